//! How a model is shown where it is offered.

use egui::Ui;
use quadevs_kernel::Model;

use super::markdown;
use crate::studio::theme::icons;

/// The icon and the name of a model's kind.
pub(crate) fn kind_of(model: &Model) -> (&'static str, &'static str) {
    match (model.composition(), model.command()) {
        (Some(_), _) => (icons::TREE_STRUCTURE, "Coupled model"),
        (_, Some(_)) => (icons::TERMINAL_WINDOW, "Program"),
        _ if model.is_process() => (icons::PATH, "Process"),
        _ => (crate::ready::icon_of(model).unwrap_or(icons::CUBE), "Atomic model"),
    }
}

pub(crate) fn explain_model(ui: &mut Ui, model: &Model) {
    ui.set_width(340.0);
    markdown(ui, &model.description);
}

/// A row of a list of models or simulations, while it is dragged.
pub(crate) struct DraggedRow {
    pub(crate) noun: &'static str,
    pub(crate) position: usize,
}

pub(crate) fn data_icon(file: &str) -> &'static str {
    match file.rsplit('.').next().unwrap_or_default().to_ascii_lowercase().as_str() {
        "png" | "jpg" | "jpeg" => icons::IMAGE,
        "epw" => icons::CLOUD_SUN,
        "txt" => icons::FILE_TEXT,
        _ => icons::TABLE,
    }
}
