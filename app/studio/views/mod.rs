//! One folder for each thing that the user sees. A view draws from the scene, and asks it for actions.
//! None imports another; the controls here are widgets that tell the scene themselves.

pub(crate) mod code;
pub(crate) mod compare;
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

use crate::results::export::{FIGURE_WIDTH, Figure, Format, Sheet};
use crate::studio::state::command::Command;
use crate::studio::state::exports::Export;
use crate::studio::state::scene::{Action, Scene};
use crate::studio::state::values::{ValueSlot, set_value};
use crate::studio::theme::icons;
use crate::studio::widgets::{
    TextField, ValueChange, ValueControl, icon_button_with_tip, icon_menu, menu_item, whole_number_field,
};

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

/// The camera beside every figure. `figure` draws it at a width, and `sheet` has the numbers behind it.
pub(super) fn figure_menu(
    ui: &mut Ui,
    scene: &Scene<'_>,
    name: &str,
    figure: &dyn Fn(f32) -> Figure,
    sheet: Option<&dyn Fn() -> Sheet>,
) {
    icon_menu(ui, icons::CAMERA, &format!("Save {name}"), |ui| {
        let id = egui::Id::new("width of figures");
        let mut width = ui.data(|data| data.get_temp(id)).unwrap_or(FIGURE_WIDTH);
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (share, label) in [(0.6, "Small"), (1.0, "Medium"), (1.5, "Large")] {
                let size = (share * FIGURE_WIDTH).round();
                ui.selectable_value(&mut width, size, label)
                    .on_hover_text(format!("{size} points wide. A PNG has two pixels for each."));
            }
        });
        ui.data_mut(|data| data.insert_temp(id, width));
        ui.separator();
        let mut item = |icon, label| menu_item(ui, icon, label, "").clicked().then(|| ui.close()).is_some();
        for (icon, label, format) in
            [(icons::FILE_SVG, "Save as SVG…", Format::Svg), (icons::FILE_PNG, "Save as PNG…", Format::Png)]
        {
            item(icon, label).then(|| scene.act(Action::Export(Export::Figure(figure(width), format))));
        }
        item(icons::COPY, "Copy as a picture").then(|| scene.act(Action::Copy(figure(width))));
        if let Some(sheet) = sheet.filter(|_| item(icons::FILE_CSV, "Save its data as CSV…")) {
            scene.act(Action::Export(Export::Data { name: figure(width).title, sheet: sheet() }));
        }
    });
}
