//! One folder for each thing that the user sees. A view draws from the scene, and asks it for actions.
//! None imports another; the controls here are widgets that tell the scene themselves.

pub(crate) mod code;
pub(crate) mod composition;
pub(crate) mod console;
pub(crate) mod data;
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
use crate::studio::state::scene::{Action, Scene};
use crate::studio::state::values::{ValueSlot, set_value};
use crate::studio::widgets::{TextField, ValueChange, ValueControl, icon_button_with_tip, whole_number_field};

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

/// Passes on what the user did with a parameter's control.
pub(super) fn obey_value(scene: &Scene<'_>, slot: ValueSlot, change: Option<ValueChange>) {
    match change {
        Some(ValueChange::Set(lua)) => scene.edit_first(set_value(slot, lua)),
        Some(ValueChange::Slide(lua, control)) => scene.edit(set_value(slot, lua).in_burst(control)),
        Some(ValueChange::Refuse(reason)) => scene.refuse(reason),
        Some(ValueChange::ChooseFile) => scene.act(Action::ChooseFile(slot)),
        None => (),
    }
}

/// A parameter's control, whose Lua takes effect as it is typed.
pub(super) fn value_field(ui: &mut Ui, scene: &Scene<'_>, control: ValueControl<'_>, slot: ValueSlot, hint: &str) {
    let change = control.show(ui, |ui| {
        let (text, field) = TextField::new(control.name).code().hint(hint).show(ui, control.lua)?;
        Some(ValueChange::Slide(text, field))
    });
    obey_value(scene, slot, change);
}
