//! The editor of Lua code.

mod buffer;
mod highlight;
mod indentation;
mod lexer;
mod margins;

use std::collections::HashMap;
use std::ops::Range;

use buffer::Buffer;
use egui::{Event, Frame, Id, Key, Margin, Modifiers, ScrollArea, Shape, TextEdit, Ui};
use highlight::highlighted;
use margins::{GUTTER, Marks};
use quadevs_kernel::{Model, Place, Problem, Tab};

use super::scene::Scene;
use super::theme::{self, palette};
use super::widgets::named;

/// Lines beyond those in view that are coloured too, so that scrolling rarely lays the text out again.
const COLOURED_AHEAD: usize = 150;

/// The code that is being edited.
struct Source<'a> {
    /// Its accessible name.
    name: &'a str,
    text: &'a str,
    problems: Vec<&'a Problem>,
    /// Where the user was sent, if that is in this code.
    highlighted: Option<&'a Place>,
}

#[derive(Default)]
pub(crate) struct Editor {
    /// For each piece of code that has been shown, its text as the editor left it.
    last_seen: HashMap<Id, String>,
    coloured: Range<usize>,
}

impl Editor {
    pub(crate) fn show_tab(&mut self, ui: &mut Ui, scene: &Scene<'_>, model: &Model, tab: Tab) {
        let is_here = |place: &Place| place.tab == Some(tab) && place.model.as_ref() == Some(&model.name);
        let source = Source {
            name: &format!("Code of {tab}"),
            text: model.code(tab),
            problems: scene.problems_of_model(&model.name).filter(|problem| is_here(&problem.place)).collect(),
            highlighted: scene.highlighted.filter(|place| is_here(place)),
        };
        if let Some((text, field)) = self.show(ui, scene, &source) {
            scene.edit(scene.model_edit("typing", move |model| model.set_code(tab, text)).in_burst(field));
        }
    }

    /// Returns the new text, and the id by which a burst of typing is one undo step.
    fn show(&mut self, ui: &mut Ui, scene: &Scene<'_>, source: &Source<'_>) -> Option<(String, Id)> {
        let id = ui.make_persistent_id(source.name);
        let mut buffer = Buffer::load(ui.ctx(), id, source.text);
        let highlighted_line = source.highlighted.and_then(|place| place.line?.checked_sub(1));
        let mut has_moved = true;
        if let Some(line) = highlighted_line.filter(|_| scene.has_just_arrived) {
            buffer.go_to_line(line);
            ui.memory_mut(|memory| memory.request_focus(id));
        } else if let Some(before) = self.last_seen.get(&id).filter(|before| *before != source.text) {
            // Undo changed it, and should show where.
            buffer.go_to_change_from(before);
        } else {
            has_moved = ui.memory(|memory| memory.has_focus(id)) && take_keys(ui, &mut buffer);
        }
        if has_moved {
            buffer.store_selection(ui.ctx(), id);
        }
        ScrollArea::vertical()
            .auto_shrink(false)
            .animated(false)
            .show(ui, |ui| self.text_area(ui, id, source, &mut buffer, has_moved, highlighted_line));
        self.last_seen.insert(id, buffer.text.clone());
        (buffer.text != source.text).then_some((buffer.text, id))
    }

    fn text_area(
        &mut self,
        ui: &mut Ui,
        id: Id,
        source: &Source<'_>,
        buffer: &mut Buffer,
        has_moved: bool,
        highlighted_line: Option<usize>,
    ) {
        let behind = ui.painter().add(Shape::Noop);
        let (colours, coloured) = (palette(ui), self.coloured.start..self.coloured.end.max(COLOURED_AHEAD));
        let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
            let mut job = highlighted(text.as_str(), coloured.clone(), colours);
            job.wrap.max_width = width;
            ui.painter().layout_job(job)
        };
        let frame = Frame::new().inner_margin(Margin { left: GUTTER as i8, right: 14, top: 8, bottom: 24 });
        let field = TextEdit::multiline(&mut buffer.text)
            .id(id)
            .font(theme::CODE)
            .frame(frame)
            .lock_focus(true)
            .layouter(&mut layouter);
        let output = field.desired_width(f32::INFINITY).desired_rows(1).min_size(ui.available_size()).show(ui);
        let response = named(output.response.response, source.name);
        if response.changed() || !has_moved {
            buffer.selection = Buffer::load(ui.ctx(), id, &buffer.text).selection;
        } else {
            let cursor = output.galley.pos_from_cursor(buffer.cursor_at(buffer.selection.end));
            ui.scroll_to_rect(cursor.translate(output.galley_pos.to_vec2()).expand(30.0), None);
        }

        let lines = margins::visible_lines(ui, &output.galley, output.galley_pos);
        let visible = margins::numbers_of(&lines);
        if visible.start < coloured.start || visible.end > coloured.end {
            self.coloured = visible.start.saturating_sub(COLOURED_AHEAD)..visible.end + COLOURED_AHEAD;
            ui.ctx().request_repaint();
        }
        let cursor = response.has_focus().then(|| buffer.line_of(buffer.selection.end));
        let marks = Marks { problems: &source.problems, highlighted: highlighted_line, cursor };
        ui.painter().set(behind, margins::draw(ui, &lines, &marks));
    }
}

/// Acts on Enter and Tab before the text field can. Returns whether it did.
fn take_keys(ui: &Ui, buffer: &mut Buffer) -> bool {
    let is_ours = |event: &Event| {
        matches!(
            event,
            Event::Key { key: Key::Enter | Key::Tab, pressed: true, modifiers: Modifiers::NONE | Modifiers::SHIFT, .. }
        )
    };
    let is_plain_typing = |event: &Event| match event {
        Event::Key { key, pressed: true, modifiers, .. } => {
            !modifiers.command && (*key == Key::Space || key.symbol_or_name().len() == 1)
        }
        Event::Paste(_) | Event::Cut | Event::Ime(_) => false,
        _ => true,
    };
    ui.input_mut(|input| {
        // What was typed before them in this frame must go in first. Other keys are left, in order, to the field.
        let plain = input.events.iter().take_while(|event| is_ours(event) || is_plain_typing(event)).count();
        let Some(last) = input.events[..plain].iter().rposition(is_ours) else { return false };
        for event in input.events.extract_if(..=last, |event| is_ours(event) || matches!(event, Event::Text(_))) {
            match event {
                Event::Text(text) => buffer.replace(buffer.selection.clone(), &text),
                Event::Key { key: Key::Enter, .. } => buffer.break_line(),
                Event::Key { modifiers, .. } => buffer.shift(modifiers.shift),
                _ => (),
            }
        }
        true
    })
}
