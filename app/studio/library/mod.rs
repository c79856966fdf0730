//! Ready models, and models from other projects. Either is copied in, so that a project stays whole.

mod import;

use std::sync::{Arc, LazyLock};

use egui::Ui;
pub(crate) use import::{Source, ask_for_project};
use quadevs_kernel::Model;

use super::document::Edit;
use super::focus::ModelTab;
use super::lists::place_for;
use super::menu::submenu;
use super::scene::Scene;
use super::theme::icons;
use super::widgets::markdown;
use crate::examples::EXAMPLES;

/// Each shelf starts at the model that is named, and ends where the next one starts.
const SHELVES: [(&str, &str, &str); 3] = [
    ("Sources and sinks", icons::CLOCK, "Clock"),
    ("Queueing", icons::QUEUE, "Queue"),
    ("Continuous signals", icons::WAVE_SINE, "Integrator"),
];

/// The library is the atomic models of the example of that name.
pub(crate) static LIBRARY: LazyLock<Source> = LazyLock::new(|| {
    let example = EXAMPLES.iter().find(|example| example.name == "library");
    example
        .and_then(|example| Some(Source { project: example.project().ok()?, folder: example.folder() }))
        .unwrap_or_default()
});

pub(crate) fn ready_models() -> impl Iterator<Item = &'static Arc<Model>> {
    LIBRARY.project.models.iter().filter(|model| model.composition().is_none())
}

/// The library's part of the menu that creates a model.
pub(crate) fn shelves(ui: &mut Ui, scene: &Scene<'_>) {
    for (title, icon, first) in SHELVES {
        let starts_another =
            |model: &Model| model.name != first && SHELVES.iter().any(|(.., start)| *start == model.name);
        submenu(ui, icon, title, |ui| {
            for model in
                ready_models().skip_while(|model| model.name != first).take_while(|model| !starts_another(model))
            {
                if ui.button(&model.name).on_hover_ui(|ui| explain(ui, model)).clicked() {
                    scene.edit(copy_in(LIBRARY.clone(), model.name.clone()));
                }
            }
        });
    }
}

pub(crate) fn explain(ui: &mut Ui, model: &Model) {
    ui.set_width(340.0);
    markdown(ui, &model.description);
}

/// Copies a model in, with what it uses, and selects it.
fn copy_in(source: Source, name: String) -> Edit {
    Edit::plain("copying the model in", move |draft| {
        let Some(model) = source.project.model(&name) else { return };
        // It is most likely wanted in the coupled model that is being drawn.
        let is_drawing = draft.project.models.get(draft.focus.model).is_some_and(|model| model.composition().is_some());
        let position = place_for(model, &draft.project).min(if is_drawing { draft.focus.model } else { usize::MAX });
        let copied = source.copy(&name, draft, position);
        draft.focus.model = draft.project.model_index(&copied).unwrap_or_default();
        (draft.focus.model_tab, draft.focus.script) = (ModelTab::Main, None);
    })
}
