//! The controls that the views share, so that they all look and read alike.

mod buttons;
pub(crate) mod canvas;
mod fields;
pub(crate) mod lua;
mod markdown;
mod menus;
mod models;
mod page;
mod panes;
mod player;
mod plot;
mod sketch;
mod tabs;
mod time_view;
mod value;

pub(crate) use buttons::{filled_button, icon_button, icon_button_with_tip};
pub(crate) use fields::{
    TextField, choice, description, is_flushing, name_field, resolution_choice, select_all, select_range, set_flushing,
    whole_number_field,
};
pub(crate) use markdown::markdown;
pub(crate) use menus::{icon_menu, menu_item, menu_style, submenu};
pub(crate) use models::{DraggedRow, data_icon, explain_model, kind_of};
pub(crate) use page::{columns, empty_pane, form_row, heading, mark, note, page, problem_notes, warning_strip};
pub(crate) use panes::{Axis, bar, divide, pane};
pub(crate) use player::Playback;
pub(crate) use plot::{LegendEntry, Plot, PlotView, explain_range, small_plot};
pub(crate) use sketch::{Textures, paint_sketch};
pub(crate) use tabs::{TabLabel, tab_bar};
pub(crate) use time_view::{Cursor, TimeView};
pub(crate) use value::{ValueChange, ValueControl};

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
    pointer_tip_with_note(response, text, "");
}

fn pointer_tip_with_note(response: &egui::Response, text: String, note: &str) {
    let (context, anchor) = (response.ctx.clone(), egui::PopupAnchor::Pointer);
    let tip = egui::Tooltip::always_open(context, response.layer_id, response.id, anchor).gap(14.0);
    tip.show(|ui| {
        ui.add(egui::Label::new(text).extend());
        if !note.is_empty() {
            ui.add(egui::Label::new(egui::RichText::new(note).font(super::theme::SMALL).weak()).extend());
        }
    });
}
