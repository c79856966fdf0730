//! A model's Main and Parameters & Statistics tabs.

mod accepting;
mod declarations;
mod kind;
mod main_tab;
mod name_list;

pub(crate) use declarations::model_declarations;
use egui::Ui;
pub(crate) use main_tab::model_settings;
use quadevs_kernel::internal::ModelKind;

use crate::studio::state::edits::{create_model, new_model};

use crate::studio::state::scene::Scene;
use crate::studio::theme::{icons, palette};
use crate::studio::widgets::{empty_pane, filled_button};

pub(crate) fn no_model(ui: &mut Ui, scene: &Scene<'_>) {
    let advice = "Draw your system from ready blocks, with no code. Or tell its story as a process, or write an atomic model of one part, each in a few lines of Lua.";
    empty_pane(ui, icons::CUBE, "No models yet", advice, |ui| {
        if filled_button(ui, icons::FLOW_ARROW, "Draw with ready blocks", palette(ui).models.accent).clicked() {
            scene.edit(create_model(new_model(ModelKind::Coupled)));
        }
        if ui.button("Write a process").clicked() {
            scene.edit(create_model(new_model(ModelKind::Process)));
        }
        if ui.button("Create an atomic model").clicked() {
            scene.edit(create_model(new_model(ModelKind::Atomic)));
        }
    });
}
