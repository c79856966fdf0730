//! The strip that shows a selected output, whose value can be opened up.

use egui::{Align, Button, CollapsingHeader, Label, Layout, Popup, PopupCloseBehavior, Rect, RichText, ScrollArea, Ui};
use quadevs_kernel::Value;

use super::debugging::debug_button;
use super::rows::Item;
use super::{Selection, ShownMessages};
use crate::results::wording::{grouped, shortened};
use crate::studio::theme::sizes::messages::VALUE_TREE;
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{bar, icon_button, named, note, pane};

/// A longer list is opened in parts of this many entries, or of this many parts.
const PART: usize = 100;
const LONGEST_LINE: usize = 60;
const LONGEST_TEXT: usize = 5000;

#[derive(Default)]
pub(super) struct Details {
    /// The value that was last opened, and its rank.
    opened: Option<(usize, Value)>,
}

/// A row of controls on a raised ground, `height` high at the bottom of `room`.
pub(super) fn strip<T>(ui: &mut Ui, room: Rect, height: f32, content: impl FnOnce(&mut Ui) -> T) -> T {
    let (rect, colours) = (room.with_min_y(room.bottom() - height), palette(ui));
    let result = pane(ui, "strip", rect, colours.raised, |ui| {
        ui.shrink_clip_rect(rect.with_max_y(rect.top() + theme::BAR - 1.0));
        bar(ui, colours.raised, content)
    });
    ui.painter().hline(rect.x_range(), rect.top() + 0.5, (1.0, colours.border));
    result
}

impl Details {
    /// Draws itself at the bottom of `room`, and returns its height.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        room: Rect,
        shown: &ShownMessages<'_>,
        rank: usize,
        selection: &mut Option<Selection>,
    ) -> f32 {
        let (messages, item) = (shown.messages, Item::Output(rank));
        let (track, index) = messages.recording.output(rank);
        strip(ui, room, theme::BAR, |ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                selection.take_if(|_| icon_button(ui, icons::X, "Close the output").clicked());
                if icon_button(ui, icons::COPY, "Copy the value").clicked() {
                    ui.ctx().copy_text(track.value(index).to_string());
                }
                debug_button(ui, shown, item);
                let expand = named(ui.add(Button::new(format!("{}  Expand", icons::TREE_VIEW))), "Expand the value");
                Popup::from_toggle_button_response(&expand)
                    .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
                    .show(|ui| {
                        self.opened.take_if(|(opened, _)| *opened != rank);
                        let (_, value) = self.opened.get_or_insert_with(|| (rank, track.value(index)));
                        if track.frame(index).is_some_and(|frame| frame.is_rounded()) {
                            note(ui, "These colours were recorded to 256 levels.");
                        }
                        whole_value(ui, value);
                    });
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    let number =
                        messages.position_in_run(item).map(|position| format!("Message {}", grouped(position + 1)));
                    ui.label(RichText::new(number.as_deref().unwrap_or("Of the last run")).weak());
                    named(ui.add(Label::new(messages.describe(item)).truncate()), "Selected output");
                });
            });
        });
        theme::BAR
    }
}

fn whole_value(ui: &mut Ui, value: &Value) {
    ui.set_width(VALUE_TREE.x);
    ui.spacing_mut().interact_size.y = 18.0;
    ui.spacing_mut().item_spacing.y = 2.0;
    ScrollArea::vertical().max_height(VALUE_TREE.y).min_scrolled_height(VALUE_TREE.y).auto_shrink([false, true]).show(
        ui,
        |ui| match entry_count(value) {
            0 => leaf(ui, "", value),
            count => entries(ui, value, 0..count),
        },
    );
}

fn entry_count(value: &Value) -> usize {
    match value {
        Value::List(items) => items.len(),
        Value::Table(entries) => entries.len(),
        _ => 0,
    }
}

fn leaf(ui: &mut Ui, prefix: &str, value: &Value) {
    let text = if *value == Value::Nil { value.to_string() } else { shortened(value, LONGEST_TEXT) };
    ui.add(Label::new(RichText::new(format!("{prefix}{text}")).monospace()).wrap().selectable(true));
}

fn entries(ui: &mut Ui, table: &Value, range: std::ops::Range<usize>) {
    if range.len() > PART {
        let step = PART.pow((range.len() - 1).ilog(PART));
        for start in range.clone().step_by(step) {
            let end = range.end.min(start + step);
            ui.collapsing(format!("Entries {} to {end}", start + 1), |ui| entries(ui, table, start..end));
        }
        return;
    }
    for index in range {
        let (key, value) = match table {
            Value::List(items) => (format!("[{}]", index + 1), &items[index]),
            Value::Table(entries) => (entries[index].0.to_plain_text(), &entries[index].1),
            _ => return,
        };
        match entry_count(value) {
            0 => leaf(ui, &format!("{key} = "), value),
            count => {
                let title = RichText::new(format!("{key} = {}", shortened(value, LONGEST_LINE))).monospace();
                CollapsingHeader::new(title).id_salt(index).show(ui, |ui| entries(ui, value, 0..count));
            }
        }
    }
}
