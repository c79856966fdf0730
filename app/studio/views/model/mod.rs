//! A model's Main and Parameters & Statistics tabs.

mod accepting;
mod declarations;
mod kind;
mod main_tab;
mod name_list;

pub(crate) use declarations::model_declarations;
use egui::Ui;
pub(crate) use main_tab::model_settings;
use quadevs_kernel::Model;

use crate::studio::state::edits::{create_model, first_process};
use crate::studio::state::focus::{Choice, ModelTab};
use crate::studio::state::scene::Scene;
use crate::studio::theme::{icons, palette};
use crate::studio::widgets::{empty_pane, filled_button};

pub(crate) fn no_model(ui: &mut Ui, scene: &Scene<'_>) {
    let advice = "A model describes how one part of your system behaves. Write an atomic one in a few lines of Lua, tell its story as a process, or draw a coupled one from ready models, with no code.";
    empty_pane(ui, icons::CUBE, "No models yet", advice, |ui| {
        if filled_button(ui, icons::PLUS, "Create an atomic model", palette(ui).models.accent).clicked() {
            scene.edit(create_model(Model::atomic("Model")));
        }
        if ui.button("Write a process").clicked() {
            scene.edit(create_model(first_process()));
        }
        if ui.button("Draw a coupled model").clicked() {
            scene.edit(create_model(Model::coupled("System")));
            scene.select(Choice::ModelTab(ModelTab::Composition));
        }
    });
}
