//! The strip in which an input message is written, reordered or deleted.

use egui::{Align, Key, Label, Layout, Rect, Response, RichText, Ui};
use quadevs_kernel::{InputMessage, Simulation};

use super::debugging::debug_button;
use super::details::strip;

use super::rows::Item;
use super::{Selection, ShownMessages};
use crate::results::wording::advice;
use crate::results::wording::severity::Severity;
use crate::studio::state::scene::Scene;
use crate::studio::theme::sizes::messages::{EDITOR_FIELD, REMARK_LINE};
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{TextField, choice, icon_button};

#[derive(Default)]
pub(super) struct Editor {
    claims_focus: bool,
}

impl Editor {
    /// The value's field takes the keyboard when it is next drawn.
    pub(super) fn claim_focus(&mut self) {
        self.claims_focus = true;
    }

    /// Draws itself at the bottom of `room`, and returns its height.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        room: Rect,
        shown: &ShownMessages<'_>,
        selection: &mut Option<Selection>,
    ) -> f32 {
        let (before, place) = match (&*selection, shown.selected) {
            (Some(Selection::Draft(draft)), _) => (draft.clone(), None),
            (_, Some(Item::Input(place))) => (shown.messages.input(place).clone(), Some(place)),
            _ => return 0.0,
        };
        let position = place.map(|place| shown.messages.plan.inputs[place].1);
        let remark = remark(shown, &before, position);
        let height = theme::BAR + if remark.is_some() { REMARK_LINE } else { 0.0 };
        let mut input = before.clone();
        let (typed_in, is_done) = strip(ui, room, height, |ui| {
            let time = time_and_port(ui, shown, &mut input);
            caption(ui, "Value");
            let rest = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let is_closed = buttons(ui, shown, place, selection);
                let field = TextField::new("Value of the input").code().hint("Lua, such as 2.5, true or \"text\"");
                (field.edit(ui, &mut input.value), is_closed)
            });
            let (value, is_closed) = rest.inner;
            if std::mem::take(&mut self.claims_focus) {
                value.request_focus();
            }
            let left_by = |key| (time.lost_focus() || value.lost_focus()) && ui.input(|input| input.key_pressed(key));
            if position.is_none() && input.value.is_empty() && left_by(Key::Enter) {
                self.claims_focus = time.lost_focus();
                input.value.push_str(if time.lost_focus() { "" } else { "nil" });
            }
            let is_done = is_closed || left_by(Key::Escape) || left_by(Key::Enter) && !self.claims_focus;
            ([time, value].iter().find(|field| field.changed()).map(|field| field.id), is_done)
        });
        if let Some((severity, text)) = remark {
            let line = room.with_min_y(room.bottom() - REMARK_LINE).shrink2(egui::vec2(theme::GAP, 0.0));
            let text = RichText::new(format!("{} {text}", severity.icon())).font(theme::NOTE);
            let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(line));
            ui.add(Label::new(text.color(severity.colour(palette(&ui)))).truncate());
        }
        if input != before {
            *selection = Some(store(shown, position, input, typed_in));
        }
        selection.take_if(|_| is_done);
        height
    }
}

fn caption(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).weak());
}

fn time_and_port(ui: &mut Ui, shown: &ShownMessages<'_>, input: &mut InputMessage) -> Response {
    caption(ui, "Input at");
    let time = TextField::new("Time of the input").hint("90 seconds").width(EDITOR_FIELD).edit(ui, &mut input.time);
    caption(ui, "Port");
    let ports = shown.model.inputs.iter().map(|port| (port.as_str(), port));
    let picked = ui.allocate_ui(egui::vec2(EDITOR_FIELD, theme::ROW), |ui| {
        choice(ui, "Port of the input", &input.port, &input.port.as_str(), ports).map(str::to_owned)
    });
    if let Some(port) = picked.inner {
        input.port = port;
    }
    time
}

/// From the right. Returns whether the editor was closed.
fn buttons(ui: &mut Ui, shown: &ShownMessages<'_>, place: Option<usize>, selection: &mut Option<Selection>) -> bool {
    let (plan, scene) = (shown.messages.plan, shown.scene);
    let spacing = std::mem::replace(&mut ui.spacing_mut().item_spacing.x, 0.0);
    let mut is_closed = icon_button(ui, icons::X, "Close the input").clicked();
    place.into_iter().for_each(|place| debug_button(ui, shown, Item::Input(place)));
    let position = place.map(|place| plan.inputs[place].1);
    let mut button = |icon, name, target: Option<usize>| {
        let response = ui.add_enabled_ui(target.is_some(), |ui| icon_button(ui, icon, name)).inner;
        target.filter(|_| response.clicked())
    };
    if let Some(position) = button(icons::REPEAT, "Repeat the input, or select more", position) {
        *selection = Some(Selection::Several([position].into()));
    }
    if let Some(position) = button(icons::TRASH, "Delete the input", position) {
        delete(scene, position);
        is_closed = true;
    }
    for (icon, name, step) in [
        (icons::ARROW_RIGHT, "Send later among the inputs at this time", 1),
        (icons::ARROW_LEFT, "Send earlier among the inputs at this time", -1),
    ] {
        if let Some((other, position)) =
            button(icon, name, place.and_then(|place| plan.neighbour(place, step))).zip(position)
        {
            scene.edit(
                scene.simulation_edit("reordering inputs", move |simulation| simulation.inputs.swap(position, other)),
            );
            *selection = Some(Selection::Input(other));
        }
    }
    ui.add_space(spacing);
    is_closed
}

/// Puts the changed input into the project, unless it is a draft that still has no value.
fn store(
    shown: &ShownMessages<'_>,
    position: Option<usize>,
    input: InputMessage,
    typed_in: Option<egui::Id>,
) -> Selection {
    if position.is_none() && input.value.is_empty() {
        return Selection::Draft(input);
    }
    let label = if position.is_some() { "changing an input" } else { "adding an input" };
    let position = position.unwrap_or(shown.messages.plan.saved);
    let change = move |simulation: &mut Simulation| match simulation.inputs.get_mut(position) {
        Some(present) => *present = input,
        None => simulation.inputs.push(input),
    };
    let edit = shown.scene.simulation_edit(label, change);
    shown.scene.edit(match typed_in {
        Some(field) => edit.in_burst(field.with(position)),
        None => edit,
    });
    Selection::Input(position)
}

pub(super) fn delete(scene: &Scene<'_>, position: usize) {
    scene.edit(scene.simulation_edit("deleting an input", move |simulation| {
        if position < simulation.inputs.len() {
            simulation.inputs.remove(position);
        }
    }));
}

/// What is wrong with the input, if anything.
fn remark(shown: &ShownMessages<'_>, input: &InputMessage, position: Option<usize>) -> Option<(Severity, String)> {
    let plan = shown.messages.plan;
    let problems = shown.scene.problems_of_simulation(&plan.simulation.name);
    let problem = problems
        .filter(|problem| position.is_some() && problem.place.input == position)
        .min_by_key(|problem| problem.is_warning);
    let problem = problem.map(|problem| (Severity::of(problem), advice(problem)));
    let is_late = plan.end.is_some_and(|end| plan.read_time(&input.time) >= end);
    let late = || format!("The run ends at {}, so this message is never sent.", plan.simulation.end_time);
    problem.or_else(|| is_late.then(|| (Severity::Warning, late())))
}
