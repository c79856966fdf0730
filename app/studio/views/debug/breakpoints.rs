//! The list of breakpoints, under the controls that add one to the inspected instance.

use egui::{Align, Checkbox, Key, Label, Layout, RichText, ScrollArea, Ui, vec2};
use quadevs_kernel::debug::{Breakpoint, Trigger};
use quadevs_kernel::internal::ModelKind;

use super::{Inspection, wording};
use crate::studio::theme::sizes::debugger::TRIGGER_MENU;
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{TextField, choice, icon_button, named, note, problem_notes};

pub(super) fn show(ui: &mut Ui, inspection: &Inspection<'_>, condition: &mut String) {
    ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| {
        egui::Frame::new().inner_margin(theme::GAP).show(ui, |ui| {
            ui.spacing_mut().item_spacing = vec2(4.0, 4.0);
            if let Some(trigger) = form(ui, inspection, condition) {
                let breakpoint = Breakpoint::new(inspection.outline.path(inspection.snapshot.subject), trigger);
                let breakpoints = &mut inspection.watchlist.borrow_mut().breakpoints;
                breakpoints.retain(|(each, _)| *each != breakpoint);
                breakpoints.push((breakpoint, true));
            }
            list(ui, inspection);
        });
    });
}

/// A field for one line of Lua. Returns it, once, when Enter is pressed.
pub(super) fn expression_field(ui: &mut Ui, name: &str, hint: &str, text: &mut String) -> Option<String> {
    let field = TextField::new(name).hint(hint).code().edit(ui, text);
    let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    (is_entered && !text.trim().is_empty()).then(|| std::mem::take(text).trim().to_owned())
}

fn form(ui: &mut Ui, inspection: &Inspection<'_>, condition: &mut String) -> Option<Trigger> {
    let model = inspection.outline.model(inspection.snapshot.subject);
    let has_state = ModelKind::of(model).has_state_in_lua();
    let any = if inspection.outline.is_group(inspection.snapshot.subject) { "any member of " } else { "" };
    note(ui, format!("Stop when {any}{}", wording::full_name(inspection.outline, Some(inspection.snapshot.subject))));
    let shown = ui.horizontal(|ui| {
        let inputs = model.inputs.iter().cloned().map(Trigger::Input);
        let triggers =
            [Trigger::Transition].into_iter().chain(inputs).chain(model.outputs.iter().cloned().map(Trigger::Output));
        let options = triggers.map(|trigger| (Some(trigger.clone()), wording::trigger(&trigger)));
        let list = |ui: &mut Ui| choice(ui, "Stop at a transition or a port", "acts or uses a port", &None, options);
        let picked = ui.allocate_ui(vec2(TRIGGER_MENU, theme::ROW), list).inner.flatten();
        let typed = has_state.then(|| {
            ui.label(RichText::new("or").weak());
            expression_field(ui, "Condition of a new breakpoint", "such as #queue >= 3", condition)
        });
        picked.or(typed.flatten().map(Trigger::Condition))
    });
    shown.inner
}

fn list(ui: &mut Ui, inspection: &Inspection<'_>) {
    let breakpoints = &mut inspection.watchlist.borrow_mut().breakpoints;
    if breakpoints.is_empty() {
        note(
            ui,
            "Continue runs on until a breakpoint is met. A condition is Lua that reads the component's variables, and is met when it becomes true; press Enter to add it. Choose another component on the left.",
        );
    }
    breakpoints.retain_mut(|(breakpoint, is_on)| {
        let (text, row) = (wording::breakpoint(inspection.outline, breakpoint), vec2(ui.available_width(), theme::ROW));
        let shown = ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), |ui| {
            let is_removed = icon_button(ui, icons::TRASH, &format!("Remove the breakpoint {text}")).clicked();
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                named(ui.add(Checkbox::without_text(is_on)), &format!("Breakpoint {text}"));
                let ink = if *is_on { palette(ui).text } else { palette(ui).weak_text };
                ui.add(Label::new(RichText::new(&text).color(ink)).truncate());
            });
            !is_removed
        });
        let checked = inspection.snapshot.breakpoints.iter().filter(|(each, _)| each == breakpoint);
        problem_notes(ui, checked.filter_map(|(_, problem)| problem.as_deref()));
        shown.inner
    });
}
