//! One folder for each thing that the user sees. A view draws from the scene, and asks it for actions.
//! None imports another; the two controls here are widgets that tell the scene themselves.

pub(crate) mod code;
pub(crate) mod composition;
pub(crate) mod console;
pub(crate) mod debug;
pub(crate) mod experiment;
pub(crate) mod help;
pub(crate) mod lists;
pub(crate) mod messages;
pub(crate) mod model;
pub(crate) mod simulation;
pub(crate) mod visualization;
pub(crate) mod welcome;

use egui::Ui;

use crate::studio::state::command::Command;
use crate::studio::state::scene::Scene;
use crate::studio::widgets::{icon_button_with_tip, whole_number_field};

/// A command as an icon, with its name and shortcut in the tooltip.
pub(crate) fn command_button(ui: &mut Ui, scene: &Scene<'_>, command: Command, is_enabled: bool) {
    let tooltip = command.tooltip(ui.ctx());
    if icon_button_with_tip(ui, command.icon(), command.label(), &tooltip, is_enabled).clicked() {
        scene.command(command);
    }
}

/// A whole number of at least `least`. Anything else is refused in a notice.
pub(super) fn number_field(ui: &mut Ui, scene: &Scene<'_>, name: &str, value: u64, least: u64) -> Option<u64> {
    whole_number_field(ui, name, value, least)?.map_err(|reason| scene.refuse(reason)).ok()
}
