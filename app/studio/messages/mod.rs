//! The Messages tab: what entered and left the top model, as a table.

use egui::{RichText, Ui};
use egui_extras::{Column, TableBuilder};

use super::scene::Scene;
use super::theme::{self, icons};
use super::widgets::{empty_pane, note};

#[derive(Default)]
pub(crate) struct MessagesView {}

impl MessagesView {
    pub(crate) fn show(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        let Some(results) = scene.results().filter(|results| !results.messages.is_empty()) else {
            return empty_pane(
                ui,
                icons::ENVELOPE_SIMPLE,
                "No messages yet",
                "Press Run to see what the model receives and sends.",
                |_| (),
            );
        };
        egui::Frame::new().inner_margin(theme::GAP).show(ui, |ui| {
            if results.messages_left_out > 0 {
                note(ui, format!("The last {} messages were not kept.", results.messages_left_out));
            }
            let table = TableBuilder::new(ui)
                .striped(true)
                .auto_shrink(false)
                .cell_layout(egui::Layout::left_to_right(egui::Align::Center));
            let table = table.columns(Column::exact(130.0).clip(true), 3).column(Column::remainder().clip(true));
            let table = table.header(theme::ROW, |mut row| {
                for title in ["Time", "Direction", "Port", "Value"] {
                    row.col(|ui| drop(ui.label(RichText::new(title).font(theme::bold(12.0)))));
                }
            });
            table.body(|body| {
                body.rows(22.0, results.messages.len(), |mut row| {
                    let message = &results.messages[row.index()];
                    for text in [
                        message.time.to_string(),
                        message.direction.as_str().to_owned(),
                        message.port.clone(),
                        crate::wording::value(&message.value),
                    ] {
                        row.col(|ui| drop(ui.label(text)));
                    }
                });
            });
        });
    }
}
