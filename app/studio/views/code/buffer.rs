//! Text with a selection, counted in bytes. egui counts in characters.

use std::ops::Range;

use egui::text::{CCursor, CCursorRange};
use egui::{Context, Id, TextEdit};

pub(super) struct Buffer {
    pub(super) text: String,
    pub(super) selection: Range<usize>,
}

impl Buffer {
    pub(super) fn load(context: &Context, id: Id, text: &str) -> Self {
        let characters = TextEdit::load_state(context, id)
            .and_then(|state| state.cursor.char_range())
            .map(|range| range.as_sorted_char_range());
        let mut buffer = Self { text: text.to_owned(), selection: text.len()..text.len() };
        if let Some(range) = characters {
            buffer.selection = buffer.byte_of(range.start.0)..buffer.byte_of(range.end.0);
        }
        buffer
    }

    pub(super) fn byte_of(&self, character: usize) -> usize {
        // `Chars` skips many at a time, which `CharIndices` does not.
        let mut rest = self.text.chars();
        character.checked_sub(1).and_then(|last| rest.nth(last));
        self.text.len() - rest.as_str().len()
    }

    pub(super) fn cursor_at(&self, byte: usize) -> CCursor {
        CCursor::new(self.text[..byte].chars().count())
    }

    pub(super) fn store_selection(&self, context: &Context, id: Id) {
        let mut state = TextEdit::load_state(context, id).unwrap_or_default();
        state.cursor.set_char_range(Some(CCursorRange::two(
            self.cursor_at(self.selection.start),
            self.cursor_at(self.selection.end),
        )));
        state.store(context, id);
    }

    /// Leaves the cursor after what was put in.
    pub(super) fn replace(&mut self, range: Range<usize>, with: &str) {
        self.selection = range.start + with.len()..range.start + with.len();
        self.text.replace_range(range, with);
    }

    pub(super) fn line_start(&self, byte: usize) -> usize {
        self.text[..byte].rfind('\n').map_or(0, |at| at + 1)
    }

    pub(super) fn line_end(&self, byte: usize) -> usize {
        self.text[byte..].find('\n').map_or(self.text.len(), |at| byte + at)
    }

    /// The line, counted from 0, that holds this byte.
    pub(super) fn line_of(&self, byte: usize) -> usize {
        self.text.as_bytes()[..byte].iter().filter(|byte| **byte == b'\n').count()
    }

    /// Puts the cursor at the end of a line, counted from 0.
    pub(super) fn go_to_line(&mut self, line: usize) {
        let end = self.text.match_indices('\n').nth(line).map_or(self.text.len(), |(at, _)| at);
        self.selection = end..end;
    }

    /// Puts the cursor at the end of what differs from `before`.
    pub(super) fn go_to_change_from(&mut self, before: &str) {
        let same_start = self.text.bytes().zip(before.bytes()).take_while(|(now, then)| now == then).count();
        let same_end = self.text.as_bytes()[same_start..]
            .iter()
            .rev()
            .zip(before.as_bytes()[same_start..].iter().rev())
            .take_while(|(now, then)| now == then)
            .count();
        let end = self.text.ceil_char_boundary(self.text.len() - same_end);
        self.selection = end..end;
    }
}
