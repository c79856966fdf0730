//! The parts of a page of settings.

use egui::{Align, Align2, Frame, Label, Layout, Pos2, RichText, ScrollArea, Ui, vec2};
use quadevs_kernel::Problem;

use super::with_code;
use crate::results::wording::advice;
use crate::results::wording::severity::Severity;
use crate::studio::theme::sizes::window::{BETWEEN_COLUMNS, LABEL_WIDTH};
use crate::studio::theme::{self, palette};

/// Padded content that scrolls.
pub(crate) fn page(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        Frame::new().inner_margin(vec2(theme::PADDING, 12.0)).show(ui, |ui| {
            ui.take_available_width();
            content(ui);
        });
    });
}

/// Two columns, of which the first takes `share` of the width.
pub(crate) fn columns(ui: &mut Ui, share: f32, first: impl FnOnce(&mut Ui), second: impl FnOnce(&mut Ui)) {
    let width = (ui.available_width() - BETWEEN_COLUMNS).min(1400.0);
    let column = |ui: &mut Ui, width: f32, content: Box<dyn FnOnce(&mut Ui) + '_>| {
        ui.allocate_ui_with_layout(vec2(width.floor(), 0.0), Layout::top_down(Align::Min), |ui| {
            ui.set_width(width.floor());
            content(ui);
        });
    };
    ui.horizontal_top(|ui| {
        column(ui, width * share, Box::new(first));
        ui.add_space(BETWEEN_COLUMNS - ui.spacing().item_spacing.x);
        column(ui, width * (1.0 - share), Box::new(second));
    });
}

/// A section's title, with room for buttons after it.
pub(crate) fn heading<T>(ui: &mut Ui, title: &str, buttons: impl FnOnce(&mut Ui) -> T) -> T {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        ui.label(RichText::new(title).font(theme::bold(theme::BODY)).color(palette(ui).strong_text));
        buttons(ui)
    })
    .inner
}

/// A label, and beside it a control with whatever explains it.
pub(crate) fn form_row<T>(ui: &mut Ui, label: &str, control: impl FnOnce(&mut Ui) -> T) -> T {
    ui.horizontal_top(|ui| {
        let (rect, _) = ui.allocate_exact_size(vec2(LABEL_WIDTH, theme::ROW), egui::Sense::hover());
        let galley = super::elided(ui, label, theme::BODY, palette(ui).weak_text, LABEL_WIDTH);
        ui.painter().galley(rect.left_center() - vec2(0.0, galley.size().y / 2.0), galley, palette(ui).weak_text);
        ui.vertical(control).inner
    })
    .inner
}

/// A quiet line of explanation.
pub(crate) fn note(ui: &mut Ui, text: impl Into<String>) {
    // Laid out here, since a menu would stretch each line to its full width.
    let (font, colour) = (theme::NOTE, palette(ui).weak_text);
    ui.add(Label::new(ui.painter().layout(text.into(), font, colour, ui.available_width())));
}

/// The sign of an error or a warning, which differ in shape as well as colour.
pub(crate) fn mark(ui: &Ui, centre: Pos2, severity: Severity) {
    ui.painter().text(centre, Align2::CENTER_CENTER, severity.icon(), theme::BODY, severity.colour(palette(ui)));
}

/// Problems in place, under the control that they are about.
pub(crate) fn problem_notes<'a>(ui: &mut Ui, problems: impl IntoIterator<Item = &'a Problem>) {
    for problem in problems.into_iter().take(5) {
        let severity = Severity::of(problem);
        let text = format!("{} {}", severity.icon(), advice(problem));
        ui.add(Label::new(with_code(&text, theme::NOTE.size, severity.colour(palette(ui)))).wrap());
    }
}

/// Fills a pane that has nothing to show with what to do next.
pub(crate) fn empty_pane(ui: &mut Ui, icon: &str, title: &str, advice: &str, buttons: impl FnOnce(&mut Ui)) {
    let room = ui.available_rect_before_wrap();
    let has_room_for_icon = room.height() > 190.0;
    let top = ((room.height() - if has_room_for_icon { 150.0 } else { 100.0 }) / 2.0).max(theme::GAP);
    let rect = egui::Rect::from_center_size(
        room.center(),
        vec2(room.width().min(480.0) - 2.0 * theme::PADDING, room.height()),
    );
    ui.scope_builder(egui::UiBuilder::new().max_rect(rect).layout(Layout::top_down(Align::Center)), |ui| {
        ui.add_space(top);
        if has_room_for_icon {
            ui.label(RichText::new(icon).font(theme::LARGE_ICON).weak());
        }
        ui.label(RichText::new(title).font(theme::bold(theme::SUBTITLE)).color(palette(ui).strong_text));
        ui.add(Label::new(RichText::new(advice).weak()).wrap());
        ui.add_space(4.0);
        buttons(ui);
    });
}

/// A warning across the top of what is left of `ui`, if there is one.
pub(crate) fn warning_strip(ui: &mut Ui, warning: Option<String>) {
    let Some(warning) = warning else { return };
    let text = with_code(&format!("{} {warning}", Severity::Warning.icon()), theme::NOTE.size, palette(ui).amber);
    Frame::new().fill(palette(ui).amber_ground).inner_margin(vec2(theme::GAP, 4.0)).show(ui, |ui| {
        ui.take_available_width();
        ui.add(Label::new(text).wrap());
    });
    ui.add_space(-ui.spacing().item_spacing.y);
}
