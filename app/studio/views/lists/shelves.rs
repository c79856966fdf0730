//! The ready models in the menu that creates a model.

use egui::Ui;
use quadevs_kernel::Model;

use crate::studio::state::library::{LIBRARY, copy_in, ready_models};
use crate::studio::state::scene::Scene;
use crate::studio::theme::icons;
use crate::studio::widgets::{explain_model, submenu};

/// Each shelf starts at the model that is named, and ends where the next one starts.
const SHELVES: [(&str, &str, &str); 3] = [
    ("Sources and sinks", icons::CLOCK, "Clock"),
    ("Queueing", icons::QUEUE, "Queue"),
    ("Continuous signals", icons::WAVE_SINE, "Integrator"),
];

/// The library's part of the menu that creates a model.
pub(crate) fn shelves(ui: &mut Ui, scene: &Scene<'_>) {
    for (title, icon, first) in SHELVES {
        let starts_another =
            |model: &Model| model.name != first && SHELVES.iter().any(|(.., start)| *start == model.name);
        submenu(ui, icon, title, |ui| {
            for model in
                ready_models().skip_while(|model| model.name != first).take_while(|model| !starts_another(model))
            {
                if ui.button(&model.name).on_hover_ui(|ui| explain_model(ui, model)).clicked() {
                    scene.edit(copy_in(LIBRARY.clone(), model.name.clone()));
                }
            }
        });
    }
}
