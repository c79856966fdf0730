//! What is drawn around and behind the text: line numbers, and the marks of problems.

use std::ops::Range;

use egui::{Align2, Galley, Pos2, Rect, Sense, Shape, Stroke, Ui, WidgetInfo, WidgetType, pos2, vec2};
use quadevs_kernel::Problem;

use super::buffer::Buffer;
use crate::results::wording::severity::Severity;
use crate::studio::theme::sizes::code::{CODE_LINE, GUTTER, SQUIGGLE_STEP, TEXT_RISE};
use crate::studio::theme::{self, palette};
use crate::studio::widgets::{mark, problem_notes};

/// One line of the source, which may wrap into several rows.
pub(super) struct Line {
    /// From 0.
    pub(super) number: usize,
    /// Around its text.
    rect: Rect,
}

pub(super) fn visible_lines(ui: &Ui, galley: &Galley, origin: Pos2) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    // A wrapped line may begin far above the view.
    let above = galley.rows.partition_point(|row| origin.y + row.pos.y + CODE_LINE < ui.clip_rect().top());
    let first = galley.rows[..above].iter().rposition(|row| row.ends_with_newline).map_or(0, |last| last + 1);
    let mut number = galley.rows[..first].iter().filter(|row| row.ends_with_newline).count();
    for row in &galley.rows[first..] {
        let rect = Rect::from_min_size(origin + row.pos.to_vec2() - vec2(0.0, TEXT_RISE), vec2(row.size.x, CODE_LINE));
        match lines.last_mut() {
            Some(line) if line.number == number => line.rect = line.rect.union(rect),
            _ if rect.top() > ui.clip_rect().bottom() => break,
            _ => {
                let indent =
                    row.glyphs.iter().find(|glyph| !glyph.chr.is_whitespace()).map_or(0.0, |glyph| glyph.pos.x);
                lines.push(Line { number, rect: rect.with_min_x(rect.left() + indent) });
            }
        }
        number += usize::from(row.ends_with_newline);
    }
    lines
}

pub(super) fn numbers_of(lines: &[Line]) -> Range<usize> {
    lines.first().map_or(0, |line| line.number)..lines.last().map_or(0, |line| line.number + 1)
}

pub(super) struct Marks<'a> {
    pub(super) problems: &'a [&'a Problem],
    /// The line that the user went to, from 0.
    pub(super) highlighted: Option<usize>,
    pub(super) cursor: Option<usize>,
}

/// Returns the shapes that go behind the text.
pub(super) fn draw(ui: &Ui, lines: &[Line], marks: &Marks<'_>) -> Vec<Shape> {
    let (colours, across) = (palette(ui), ui.clip_rect().x_range());
    let mut behind = Vec::new();
    for line in lines {
        let problems = marks.problems.iter().copied().filter(|problem| problem.place.line == Some(line.number + 1));
        let severity = Severity::worst(problems.clone());
        let band = Rect::from_x_y_ranges(across, line.rect.y_range());
        if marks.highlighted == Some(line.number) {
            behind.push(Shape::rect_filled(band, 0, severity.unwrap_or(Severity::Warning).ground(colours)));
            let name = format!("Highlighted line {}", line.number + 1);
            ui.interact(band.with_max_x(across.min + 4.0), ui.id().with("highlighted"), Sense::hover())
                .widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, &name));
        } else if marks.cursor == Some(line.number) {
            behind.push(Shape::rect_filled(band, 0, colours.raised));
        }
        let middle = line.rect.top() + CODE_LINE / 2.0 - 0.5;
        let colour = if marks.cursor == Some(line.number) { colours.strong_text } else { colours.weak_text };
        ui.painter().text(
            pos2(across.min + GUTTER - 14.0, middle),
            Align2::RIGHT_CENTER,
            line.number + 1,
            theme::code(&theme::SMALL),
            colour,
        );
        if let Some(severity) = severity {
            mark(ui, pos2(across.min + 12.0, middle), severity);
            behind.push(squiggle(line.rect, Stroke::new(1.0, severity.colour(colours))));
            let hovered = ui.interact(band.with_max_x(line.rect.right()), ui.id().with(line.number), Sense::hover());
            hovered.on_hover_ui_at_pointer(|ui| problem_notes(ui, problems));
        }
    }
    behind
}

/// A band behind each match of the search that is in view; the selected one has an outline.
pub(super) fn match_marks(
    ui: &Ui,
    galley: &Galley,
    origin: Pos2,
    buffer: &Buffer,
    matches: &[Range<usize>],
) -> Vec<Shape> {
    if matches.is_empty() {
        return Vec::new();
    }
    let byte_at = |y: f32| buffer.byte_of(galley.cursor_from_pos(vec2(0.0, y - origin.y)).index.0);
    let in_view = byte_at(ui.clip_rect().top())..byte_at(ui.clip_rect().bottom() + CODE_LINE) + 1;
    let band = |found: &Range<usize>| {
        let [start, end] = [found.start, found.end].map(|byte| galley.pos_from_cursor(buffer.cursor_at(byte)));
        let outline = if *found == buffer.selection { Stroke::new(1.0, palette(ui).amber) } else { Stroke::NONE };
        let rect = start.union(end).translate(origin.to_vec2() - vec2(0.0, TEXT_RISE));
        egui::epaint::RectShape::new(rect, 3, palette(ui).amber.gamma_multiply(0.22), outline, egui::StrokeKind::Inside)
            .into()
    };
    matches.iter().filter(|found| in_view.contains(&found.start)).map(band).collect()
}

fn squiggle(under: Rect, stroke: Stroke) -> Shape {
    let points = (0..=(under.width().max(16.0) / SQUIGGLE_STEP) as usize)
        .map(|step| under.left_bottom() + vec2(step as f32 * SQUIGGLE_STEP, -1.0 - 2.0 * (step % 2) as f32));
    Shape::line(points.collect(), stroke)
}
