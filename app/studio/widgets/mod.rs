//! The controls that the views share, so that they all look and read alike.

mod buttons;
mod fields;
mod markdown;
mod page;
mod panes;
mod tabs;

pub(crate) use buttons::{command_button, filled_button, icon_button, menu_item};
pub(crate) use fields::{TextField, choice, description, name_field, number_field, resolution_choice, select_all};
pub(crate) use markdown::markdown;
pub(crate) use page::{columns, empty_pane, form_row, heading, mark, note, page, problem_notes, warning_strip};
pub(crate) use panes::{Axis, bar, divide, pane};
pub(crate) use tabs::{TabLabel, tab_bar};

/// Gives a control the name by which screen readers, and tests, know it.
pub(crate) fn named(response: egui::Response, name: &str) -> egui::Response {
    response.ctx.accesskit_node_builder(response.id, |node| node.set_label(name));
    response
}

/// One line of text that ends in "…" rather than pass `width`.
pub(crate) fn elided(
    ui: &egui::Ui,
    text: &str,
    font: egui::FontId,
    colour: egui::Color32,
    width: f32,
) -> std::sync::Arc<egui::Galley> {
    let mut job = egui::text::LayoutJob::simple_singleline(text.chars().take(400).collect(), font, colour);
    job.wrap = egui::text::TextWrapping::truncate_at_width(width.max(0.0));
    ui.painter().layout_job(job)
}

/// Adds a text in which code stands between backticks, unless a model's own message leaves one open.
pub(crate) fn append_with_code(job: &mut egui::text::LayoutJob, text: &str, size: f32, colour: egui::Color32) {
    let pieces: Vec<&str> =
        if text.matches('`').count().is_multiple_of(2) { text.split('`').collect() } else { vec![text] };
    let fonts = [egui::FontId::proportional(size), egui::FontId::monospace(size)];
    for (piece, font) in pieces.into_iter().zip(fonts.into_iter().cycle()) {
        job.append(
            piece,
            0.0,
            egui::TextFormat { valign: egui::Align::Center, ..egui::TextFormat::simple(font, colour) },
        );
    }
}

pub(crate) fn with_code(text: &str, size: f32, colour: egui::Color32) -> egui::text::LayoutJob {
    let mut job = egui::text::LayoutJob::default();
    append_with_code(&mut job, text, size, colour);
    job
}

/// A reading that follows the pointer at once, where a tooltip would wait for it to rest.
pub(crate) fn pointer_tip(response: &egui::Response, text: String) {
    let (context, anchor) = (response.ctx.clone(), egui::PopupAnchor::Pointer);
    let tip = egui::Tooltip::always_open(context, response.layer_id, response.id, anchor).gap(14.0);
    tip.show(|ui| ui.add(egui::Label::new(text).extend()));
}
