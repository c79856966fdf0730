//! The text itself, with all that is drawn around it.

use egui::text_edit::TextEditOutput;
use egui::{Event, EventFilter, Frame, Id, Margin, Shape, TextEdit, Ui};

use super::buffer::Buffer;
use super::completion::Completion;
use super::margins::{self, Marks};
use super::{Editor, Source, hint};
use crate::studio::theme::sizes::code::GUTTER;
use crate::studio::theme::{self, palette};
use crate::studio::widgets::lua::highlighted;
use crate::studio::widgets::named;

/// Lines beyond those in view that are coloured too, so that scrolling rarely lays the text out again.
const COLOURED_AHEAD: usize = 150;

impl Editor {
    /// With `has_moved`, the buffer's selection is new, and is scrolled into view.
    pub(super) fn text_area(&mut self, ui: &mut Ui, id: Id, source: &Source<'_>, buffer: &mut Buffer, has_moved: bool) {
        let behind = ui.painter().add(Shape::Noop);
        let output = self.field(ui, id, source, buffer);
        let (galley, origin) = (&output.galley, output.galley_pos);
        let response = named(output.response.response.clone(), source.name);
        if response.has_focus() || response.changed() {
            buffer.selection = Buffer::load(ui.ctx(), id, &buffer.text).selection;
        }
        let cursor = galley.pos_from_cursor(buffer.cursor_at(buffer.selection.end)).translate(origin.to_vec2());
        if has_moved {
            ui.scroll_to_rect(cursor.expand(30.0), None);
        }
        if galley.text().is_empty() {
            hint::draw(ui, origin, source.hint);
        }

        let lines = margins::visible_lines(ui, galley, origin);
        let visible = margins::numbers_of(&lines);
        if visible.start < self.coloured.start || visible.end > self.coloured.end {
            self.coloured = visible.start.saturating_sub(COLOURED_AHEAD)..visible.end + COLOURED_AHEAD;
            ui.ctx().request_repaint();
        }
        let marks = Marks {
            problems: &source.problems,
            highlighted: source.highlighted,
            cursor: response.has_focus().then(|| buffer.line_of(buffer.selection.end)),
        };
        let mut shapes = margins::draw(ui, &lines, &marks);
        shapes.extend(margins::match_marks(ui, galley, origin, buffer, &self.finder.matches(&buffer.text)));
        ui.painter().set(behind, shapes);

        if response.changed() {
            self.after_typing(ui, id, source, buffer);
        }
        if let Some(completion) = self.completion.take_if(|completion| completion.show(ui, cursor.left_bottom())) {
            completion.put_in(buffer);
            buffer.store_selection(ui.ctx(), id);
            response.request_focus();
        }
        self.completion.take_if(|_| !response.has_focus());
    }

    fn field(&mut self, ui: &mut Ui, id: Id, source: &Source<'_>, buffer: &mut Buffer) -> TextEditOutput {
        let (colours, coloured) = (palette(ui), self.coloured.start..self.coloured.end.max(COLOURED_AHEAD));
        let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
            let mut job = highlighted(text.as_str(), coloured.clone(), source.vocabulary.is_of_process(), colours);
            job.wrap.max_width = width;
            self.blocks.lay_out(ui, job)
        };
        // Escape leaves the editor, unless it has something to close first.
        let keys = EventFilter {
            tab: true,
            horizontal_arrows: true,
            vertical_arrows: true,
            escape: self.completion.is_some() || self.finder.is_open,
        };
        let frame = Frame::new().inner_margin(Margin { left: GUTTER as i8, right: 14, top: 10, bottom: 24 });
        let field = TextEdit::multiline(&mut buffer.text)
            .id(id)
            .font(theme::CODE)
            .frame(frame)
            .event_filter(keys)
            .layouter(&mut layouter);
        field.desired_width(f32::INFINITY).desired_rows(1).min_size(ui.available_size()).show(ui)
    }

    fn after_typing(&mut self, ui: &Ui, id: Id, source: &Source<'_>, buffer: &mut Buffer) {
        let has_typed = ui.input(|input| input.events.iter().any(|event| matches!(event, Event::Text(_))));
        let line = buffer.text[buffer.line_start(buffer.selection.end)..buffer.selection.end].trim_start();
        if has_typed && matches!(line, "end" | "else" | "until " | "}") {
            buffer.align_closing_line();
            buffer.store_selection(ui.ctx(), id);
        }
        self.completion = Completion::at_cursor(id, buffer, &source.vocabulary, false)
            .filter(|_| has_typed || self.completion.is_some());
    }
}
