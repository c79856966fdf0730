//! Find and replace, within the code that is shown.

use std::ops::Range;

use egui::{Key, RichText, Ui};

use super::buffer::Buffer;
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{TextField, bar, icon_button, named, select_all};

#[derive(Default)]
pub(super) struct Finder {
    pub(super) is_open: bool,
    pub(super) wants_focus: bool,
    sought: String,
    replacement: String,
    matches_case: bool,
    /// The match that was last gone to. egui drops the selection of a field that does not have the keyboard.
    current: Range<usize>,
}

impl Finder {
    pub(super) fn matches(&self, text: &str) -> Vec<Range<usize>> {
        // Lowering only ASCII keeps every position.
        let fold = |text: &str| if self.matches_case { text.to_owned() } else { text.to_ascii_lowercase() };
        if !self.is_open || self.sought.is_empty() {
            return Vec::new();
        }
        fold(text).match_indices(&fold(&self.sought)).map(|(at, found)| at..at + found.len()).collect()
    }

    /// Returns whether it moved the selection.
    pub(super) fn show(&mut self, ui: &mut Ui, buffer: &mut Buffer) -> bool {
        if buffer.selection == (self.current.end..self.current.end)
            && self.matches(&buffer.text).contains(&self.current)
        {
            buffer.selection = self.current.clone();
        }
        let before = buffer.selection.clone();
        bar(ui, palette(ui).raised, |ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            let width = ((ui.available_width() - 390.0) / 2.0).clamp(70.0, 240.0);
            self.find_controls(ui, buffer, width);
            ui.add_space(8.0);
            TextField::new("Replace with").code().hint("Replace with").width(width).edit(ui, &mut self.replacement);
            let matches = self.matches(&buffer.text);
            if ui.add_enabled(!matches.is_empty(), egui::Button::new("Replace")).clicked() {
                if matches.contains(&buffer.selection) {
                    buffer.replace(buffer.selection.clone(), &self.replacement);
                }
                self.go_to_first_from(buffer.selection.end, buffer);
            }
            if named(ui.add_enabled(!matches.is_empty(), egui::Button::new("All")), "Replace all")
                .on_hover_text("Replace all")
                .clicked()
            {
                matches.into_iter().rev().for_each(|found| buffer.replace(found, &self.replacement));
            }
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                self.is_open = !icon_button(ui, icons::X, "Close find and replace (Esc)").clicked()
                    && !ui.input(|input| input.key_pressed(Key::Escape));
            });
        });
        let has_moved = buffer.selection != before;
        if has_moved {
            self.current = buffer.selection.clone();
        }
        has_moved
    }

    fn find_controls(&mut self, ui: &mut Ui, buffer: &mut Buffer, width: f32) {
        let selected = &buffer.text[buffer.selection.clone()];
        if self.wants_focus && !selected.is_empty() && !selected.contains('\n') {
            selected.clone_into(&mut self.sought);
        }
        let field = TextField::new("Find").code().hint("Find").width(width).edit(ui, &mut self.sought);
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if std::mem::take(&mut self.wants_focus) {
            select_all(&field, &self.sought);
        } else if is_entered {
            field.request_focus();
        }
        named(ui.toggle_value(&mut self.matches_case, "Aa"), "Match case").on_hover_text("Match case");
        let is_backwards = ui.input(|input| input.modifiers.shift);
        let matches = self.matches(&buffer.text);
        if icon_button(ui, icons::ARROW_UP, "Previous match (Shift+Enter)").clicked() || is_entered && is_backwards {
            let previous = matches.iter().rfind(|found| found.start < buffer.selection.start).or(matches.last());
            buffer.selection = previous.unwrap_or(&buffer.selection).clone();
        }
        if icon_button(ui, icons::ARROW_DOWN, "Next match (Enter)").clicked() || is_entered && !is_backwards {
            self.go_to_first_from(buffer.selection.end, buffer);
        } else if field.changed() {
            self.go_to_first_from(buffer.selection.start, buffer);
        }
        let count = match matches.iter().position(|found| *found == buffer.selection) {
            Some(index) => format!("{} of {}", index + 1, matches.len()),
            None if self.sought.is_empty() => String::new(),
            None => format!("{} found", matches.len()),
        };
        named(
            ui.add_sized([66.0, 20.0], egui::Label::new(RichText::new(count).font(theme::NOTE).weak()).truncate()),
            "Matches",
        );
    }

    fn go_to_first_from(&self, start: usize, buffer: &mut Buffer) {
        let matches = self.matches(&buffer.text);
        buffer.selection =
            matches.iter().find(|found| found.start >= start).or(matches.first()).unwrap_or(&buffer.selection).clone();
    }
}
