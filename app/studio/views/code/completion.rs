//! The list of suggestions under the cursor.

use egui::{Area, Frame, Id, Key, Modifiers, Order, Pos2, RichText, Sense, Ui, WidgetInfo, WidgetType, vec2};

use super::buffer::Buffer;
use super::suggestions::{Suggestion, Vocabulary};
use crate::studio::theme::sizes::code::COMPLETION_WIDTH;
use crate::studio::theme::{self, palette};
use crate::studio::widgets::{elided, note};

const ROWS: usize = 7;

pub(super) struct Completion {
    /// The code that it belongs to, and where the cursor stood.
    pub(super) anchor: (Id, usize),
    typed: usize,
    suggestions: Vec<Suggestion>,
    chosen: usize,
    /// Enter takes a suggestion only after the arrows have moved to it, so that it never spoils a new line.
    has_moved: bool,
}

impl Completion {
    pub(super) fn at_cursor(id: Id, buffer: &Buffer, vocabulary: &Vocabulary<'_>, was_asked: bool) -> Option<Self> {
        let cursor = buffer.selection.end;
        let (typed, suggestions) = vocabulary.suggest(&buffer.text[buffer.line_start(cursor)..cursor], was_asked);
        (buffer.selection.is_empty() && !suggestions.is_empty()).then_some(Self {
            anchor: (id, cursor),
            typed,
            suggestions,
            chosen: 0,
            has_moved: was_asked,
        })
    }

    /// Returns true when the chosen suggestion is to be put in.
    pub(super) fn take_keys(&mut self, ui: &Ui) -> bool {
        ui.input_mut(|input| {
            // Text typed in this very frame has not narrowed the list yet.
            if input.events.iter().any(|event| matches!(event, egui::Event::Text(_))) {
                return false;
            }
            let count = self.suggestions.len();
            for (key, step) in [(Key::ArrowDown, 1), (Key::ArrowUp, count - 1)] {
                if input.consume_key(Modifiers::NONE, key) {
                    (self.chosen, self.has_moved) = ((self.chosen + step) % count, true);
                }
            }
            input.consume_key(Modifiers::NONE, Key::Tab)
                || self.has_moved && input.consume_key(Modifiers::NONE, Key::Enter)
        })
    }

    pub(super) fn put_in(&self, buffer: &mut Buffer) {
        let (text, cursor) = (&self.suggestions[self.chosen].text, self.anchor.1);
        let has_closing =
            text.chars().last().is_some_and(|last| "\"'(".contains(last) && buffer.text[cursor..].starts_with(last));
        buffer.replace(cursor - self.typed..cursor + usize::from(has_closing), text);
    }

    /// Returns true when a suggestion was clicked.
    pub(super) fn show(&mut self, ui: &Ui, below: Pos2) -> bool {
        let colours = palette(ui);
        let area = Area::new(self.anchor.0.with("completion")).order(Order::Foreground).fade_in(false);
        let shown = area.fixed_pos(below - vec2(self.typed as f32 * 7.8 + 12.0, -2.0)).show(ui.ctx(), |ui| {
            Frame::popup(ui.style()).show(ui, |ui| {
                ui.set_width(COMPLETION_WIDTH);
                ui.spacing_mut().item_spacing.y = 0.0;
                let mut clicked = None;
                for (index, suggestion) in
                    self.suggestions.iter().enumerate().skip((self.chosen + 1).saturating_sub(ROWS)).take(ROWS)
                {
                    let (rect, response) = ui.allocate_exact_size(vec2(COMPLETION_WIDTH, 22.0), Sense::CLICK);
                    response.widget_info(|| {
                        WidgetInfo::labeled(WidgetType::Button, true, format!("Suggestion {}", suggestion.label))
                    });
                    if index == self.chosen || response.hovered() {
                        ui.painter().rect_filled(
                            rect,
                            theme::RADIUS,
                            if index == self.chosen { colours.selection } else { colours.hovered },
                        );
                    }
                    ui.painter().galley(
                        rect.min + vec2(5.0, 3.5),
                        elided(ui, &suggestion.label, theme::CODE, colours.strong_text, COMPLETION_WIDTH - 44.0),
                        colours.text,
                    );
                    if index == self.chosen {
                        ui.painter().text(
                            rect.right_center() - vec2(6.0, 0.0),
                            egui::Align2::RIGHT_CENTER,
                            "Tab",
                            theme::SMALL,
                            colours.weak_text,
                        );
                    }
                    clicked = clicked.or(response.clicked().then_some(index));
                }
                if self.suggestions.len() > ROWS {
                    ui.label(
                        RichText::new(format!("  {} of {}", self.chosen + 1, self.suggestions.len())).small().weak(),
                    );
                }
                ui.separator();
                Frame::new().inner_margin(vec2(5.0, 2.0)).show(ui, |ui| note(ui, &self.suggestions[self.chosen].help));
                clicked
            })
        });
        self.chosen = shown.inner.inner.unwrap_or(self.chosen);
        shown.inner.inner.is_some()
    }
}
