//! How a model is shown where it is offered.

use egui::Ui;
use quadevs_kernel::Model;
use quadevs_kernel::internal::ModelKind;

use super::markdown;
use crate::library::Ready;
use crate::studio::theme::icons;

/// The icon and the name of a model's kind.
pub(crate) fn kind_of(model: &Model) -> (&'static str, &'static str) {
    let kind = ModelKind::of(model);
    let icon = match kind {
        ModelKind::Process => icons::PATH,
        ModelKind::Atomic => Ready::of(model).map_or(icons::CUBE, |ready| ready.icon),
        ModelKind::Coupled => icons::TREE_STRUCTURE,
        ModelKind::Program => icons::TERMINAL_WINDOW,
    };
    (icon, kind.traits().title)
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
