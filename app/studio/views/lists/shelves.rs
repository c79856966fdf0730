//! The ready models in the menu that creates a model.

use egui::Ui;

use crate::library::{Ready, SHELVES};
use crate::studio::state::library::{LIBRARY, copy_in};
use crate::studio::state::scene::Scene;
use crate::studio::widgets::{explain_model, menu_item, submenu};

pub(crate) fn shelves(ui: &mut Ui, scene: &Scene<'_>) {
    for shelf in SHELVES.iter() {
        submenu(ui, shelf.icon, shelf.title, |ui| {
            for Ready { model, icon, .. } in &shelf.models {
                if menu_item(ui, icon, &model.name, "").on_hover_ui(|ui| explain_model(ui, model)).clicked() {
                    scene.edit(copy_in(LIBRARY.clone(), model.name.clone()));
                }
            }
        });
    }
}
