//! The upper right quadrant: the tabs of the selected model.

use egui::Ui;

use super::layout::Views;
use crate::results::wording::severity::Severity;
use crate::studio::state::focus::{Choice, ModelTab, ShownFile};
use crate::studio::state::preferences::Preferences;
use crate::studio::state::scene::Scene;
use crate::studio::theme::palette;
use crate::studio::views::model::{model_declarations, model_settings, no_model};
use crate::studio::widgets::{TabLabel, bar, page, tab_bar};

pub(super) fn show(ui: &mut Ui, scene: &Scene<'_>, views: &mut Views, preferences: &mut Preferences) {
    match &scene.focus.file {
        Some(ShownFile::Script(file)) => return views.editor.show_script(ui, scene, file),
        Some(ShownFile::Data(file)) => return views.data.show(ui, scene, file),
        None => (),
    }
    let Some(model) = scene.model() else { return no_model(ui, scene) };
    let problems = scene.problems_of_model(&model.name).filter(|problem| problem.place.file.is_none());
    let label = |tab: ModelTab| TabLabel {
        name: tab.name().to_owned(),
        has_code: match tab {
            ModelTab::Code(tab) => Some(!model.code(tab).trim().is_empty()),
            ModelTab::Composition => model.composition().map(|composition| !composition.components.is_empty()),
            _ => None,
        },
        severity: Severity::worst(problems.clone().filter(|problem| ModelTab::of(&problem.place) == tab)),
        tab,
    };
    let (labels, tint): (Vec<_>, _) = (ModelTab::all_of(model).into_iter().map(label).collect(), &palette(ui).models);
    if let Some(tab) = bar(ui, tint.ground, |ui| tab_bar(ui, "Model", tint, &labels, &scene.focus.model_tab)) {
        scene.select(Choice::ModelTab(tab));
    }
    ui.push_id((scene.focus.model, scene.focus.model_tab.name()), |ui| match scene.focus.model_tab {
        ModelTab::Main => page(ui, |ui| model_settings(ui, scene, model)),
        ModelTab::Declarations => page(ui, |ui| model_declarations(ui, scene, model)),
        ModelTab::Code(tab) => views.editor.show_tab(ui, scene, model, tab),
        ModelTab::Composition => views.composition.show(ui, scene, &mut views.time, &mut preferences.is_diagram_live),
    });
}
