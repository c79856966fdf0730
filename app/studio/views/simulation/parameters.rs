//! A simulation's Parameters & Statistics tab: values that go in on the left, and results that come out on the right.

use egui::{Align, Label, Layout, RichText, Ui};
use quadevs_kernel::{Model, Parameter, Simulation};

use crate::studio::state::scene::{Action, Scene};
use crate::studio::state::values::{ValueSlot, set_value};
use crate::studio::theme::sizes::window::{NAME_BESIDE_CONTROL, NAME_SHARE, NO_PARAMETERS};
use crate::studio::theme::{self, icons, palette};
use crate::studio::views::value_field;
use crate::studio::widgets::{ValueControl, heading, icon_button, note, page, pane, problem_notes};

/// Each side scrolls by itself, so that a slider and a result far down the list can be seen together.
pub(crate) fn parameters_and_statistics(ui: &mut Ui, scene: &Scene<'_>, simulation: &Simulation) {
    let Some(model) = scene.project.model(&simulation.model) else {
        return page(ui, |ui| note(ui, "Choose this simulation's model in its Main tab first."));
    };
    let (room, colours) = (ui.available_rect_before_wrap(), palette(ui));
    let share = if model.parameters.is_empty() && simulation.parameters.is_empty() {
        (NO_PARAMETERS / room.width()).min(0.38)
    } else if room.width() * 0.45 > NAME_BESIDE_CONTROL + 2.0 * theme::PADDING {
        0.45
    } else {
        0.38
    };
    let (left, right) = room.split_left_right_at_fraction(share);
    pane(ui, "parameters", left, colours.surface, |ui| page(ui, |ui| parameters(ui, scene, simulation, model)));
    pane(ui, "results", right, colours.surface, |ui| page(ui, |ui| super::results::show(ui, scene, model)));
    ui.painter().vline(right.left(), right.y_range(), (1.0, colours.border));
}

/// A name, and beside it a value.
pub(super) fn row(ui: &mut Ui, name: &str, description: &str, value: impl FnOnce(&mut Ui)) {
    let size = egui::vec2(ui.available_width() * NAME_SHARE, theme::ROW);
    ui.horizontal_top(|ui| {
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            let label = ui.add(Label::new(name).truncate());
            if !description.is_empty() {
                label.on_hover_text(description);
            }
        });
        ui.vertical(value);
    });
}

fn parameters(ui: &mut Ui, scene: &Scene<'_>, simulation: &Simulation, model: &Model) {
    heading(ui, "Parameters", |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let mut is_on = scene.runs.is_on_change;
            let tick = ui.checkbox(&mut is_on, "Run on change");
            if tick.on_hover_text("Runs the simulation again whenever you change a value or edit a model.").changed() {
                scene.act(Action::RunOnChange(is_on));
            }
        });
    });
    // A value whose parameter is gone is shown with its error, so that it can be cleared.
    let strays =
        simulation.parameters.keys().filter(|name| model.parameters.iter().all(|parameter| parameter.name != **name));
    let strays: Vec<Parameter> = strays.map(Parameter::new).collect();
    if model.parameters.is_empty() && strays.is_empty() {
        note(
            ui,
            format!(
                "\"{}\" has no parameters. {}",
                model.name,
                match model.composition() {
                    Some(_) => "To try values here, select a node and click the arrow beside one of its fields.",
                    None => "Declare them in the model's own Parameters & Statistics tab.",
                }
            ),
        );
    }
    for parameter in model.parameters.iter().chain(&strays) {
        if ui.available_width() >= NAME_BESIDE_CONTROL {
            row(ui, &parameter.name, &parameter.description, |ui| value(ui, scene, simulation, parameter));
        } else {
            let label = ui.add(Label::new(RichText::new(&parameter.name).font(theme::NOTE)).truncate());
            label.on_hover_text(if parameter.description.is_empty() {
                &parameter.name
            } else {
                &parameter.description
            });
            ui.add_space(-4.0);
            value(ui, scene, simulation, parameter);
        }
    }
}

fn value(ui: &mut Ui, scene: &Scene<'_>, simulation: &Simulation, parameter: &Parameter) {
    let Parameter { name, default, accepts, .. } = parameter;
    let (label, given) = (format!("Value of {name}"), simulation.parameters.get(name));
    let (slot, has_default) = (ValueSlot::Simulation { parameter: name.clone() }, !default.trim().is_empty());
    // The room for the button is always kept, so that nothing moves under a slider that is being dragged.
    ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        let width = ui.available_width() - theme::ROW;
        ui.allocate_ui_with_layout(egui::vec2(width, theme::ROW), Layout::top_down(Align::Min), |ui| {
            ui.set_width(width);
            let control =
                ValueControl { name: &label, accepts, lua: given.map_or("", String::as_str), default, fields: &[] };
            value_field(ui, scene, control, slot.clone(), if has_default { default } else { "a value, in Lua" });
        });
        if given.is_some() && has_default {
            let reset = icon_button(ui, icons::ARROW_COUNTER_CLOCKWISE, &format!("Give {name} its default again"));
            if reset.on_hover_text(RichText::new(default).font(theme::INLINE_CODE)).clicked() {
                scene.edit(set_value(slot, String::new()));
            }
        }
    });
    problem_notes(
        ui,
        scene.problems_of_simulation(&simulation.name).filter(|problem| problem.place.parameter.as_ref() == Some(name)),
    );
}
