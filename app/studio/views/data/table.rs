//! The rows of a data file. Only what is in view is drawn.

use egui::{Color32, FontId, Rangef, Rect, ScrollArea, Sense, Ui, WidgetInfo, WidgetType, pos2, vec2};
use quadevs_kernel::{Problem, Rows};

use crate::results::wording::severity::Severity;
use crate::studio::theme::sizes::data::{DATA_COLUMN, DATA_HEADER, DATA_LETTER, DATA_MARGIN, DATA_ROW};
use crate::studio::theme::{self, palette};
use crate::studio::widgets::elided;

/// How many rows, spread over the table, decide a column's width.
const SAMPLE: usize = 12;
const MOST_COLUMNS: usize = 1000;

struct Column<'a> {
    name: &'a str,
    kind: &'a str,
    /// From the table's left edge.
    across: Rangef,
}

fn columns(rows: &Rows) -> Vec<Column<'_>> {
    let (count, mut left) = (rows.lines().len(), DATA_MARGIN);
    let column = |(position, (name, kind))| {
        let cells = (0..count).step_by(count.div_ceil(SAMPLE).max(1)).filter_map(|row| rows.text(row, position));
        let letters = cells.map(|text| text.chars().count()).chain([str::chars(name).count()]).max().unwrap_or(0);
        let across = Rangef::new(left, left + DATA_COLUMN.clamp(letters as f32 * DATA_LETTER + 3.0 * theme::GAP));
        left = across.max;
        Column { name, kind, across }
    };
    rows.columns().take(MOST_COLUMNS).enumerate().map(column).collect()
}

impl Column<'_> {
    fn write(&self, ui: &Ui, row: Rect, text: &str, font: FontId, colour: Color32) {
        let galley = elided(ui, text, font, colour, self.across.span() - 2.0 * theme::GAP);
        let x = if self.kind == "numbers" {
            self.across.max - theme::GAP - galley.size().x
        } else {
            self.across.min + theme::GAP
        };
        ui.painter().galley(pos2(row.left() + x, row.center().y - galley.size().y / 2.0), galley, colour);
    }
}

/// `sought` is a line of the file to bring into view.
pub(super) fn show(ui: &mut Ui, rows: &Rows, problems: &[Problem], sought: Option<usize>) {
    let (columns, lines, colours) = (columns(rows), rows.lines(), palette(ui));
    let margin = Column { name: "Row", kind: "numbers", across: Rangef::new(0.0, DATA_MARGIN) };
    let mut scroll = ScrollArea::both().auto_shrink(false).min_scrolled_height(0.0);
    if let Some(line) = sought {
        let row = lines.iter().position(|each| *each >= line).unwrap_or(lines.len());
        scroll = scroll.vertical_scroll_offset(row.saturating_sub(2) as f32 * DATA_ROW);
    }
    scroll.show_viewport(ui, |ui, view| {
        let width = columns.last().map_or(0.0, |last| last.across.max).max(view.width());
        let (_, whole) = ui.allocate_space(vec2(width, DATA_HEADER + lines.len() as f32 * DATA_ROW));
        let in_view = || columns.iter().enumerate().filter(|(_, column)| column.across.intersects(view.x_range()));
        let header = Rect::from_min_size(pos2(whole.left(), whole.top() + view.top()), vec2(width, DATA_HEADER));
        let first = (view.top() / DATA_ROW) as usize;
        for (row, line) in lines.iter().enumerate().skip(first).take((view.height() / DATA_ROW) as usize + 1) {
            let top = header.bottom() + (row - first) as f32 * DATA_ROW - view.top() % DATA_ROW;
            let rect = Rect::from_min_size(pos2(whole.left(), top), vec2(width, DATA_ROW));
            let fault = Severity::worst(
                problems
                    .iter()
                    .filter(|problem| problem.place.line == Some(*line) && !problem.message.contains("no start")),
            );
            let fill = fault.map(|severity| severity.ground(colours)).or((row % 2 == 1).then_some(colours.raised));
            ui.painter().rect_filled(rect, 0, fill.unwrap_or(colours.surface));
            margin.write(
                ui,
                rect,
                &format!("{} {line}", fault.map_or("", Severity::icon)),
                theme::SMALL,
                colours.weak_text,
            );
            for (position, column) in in_view() {
                let text = rows.text(row, position);
                column.write(
                    ui,
                    rect,
                    text.as_deref().unwrap_or("nil"),
                    theme::BODY,
                    if text.is_some() { colours.text } else { colours.weak_text },
                );
            }
            let cells = || {
                in_view().map(|(position, _)| rows.text(row, position).unwrap_or("nil".to_owned())).collect::<Vec<_>>()
            };
            name(ui, rect, row - first, || format!("Row {line}: {}", cells().join(", ")));
        }
        ui.painter().rect_filled(header, 0, colours.raised);
        ui.painter().hline(header.x_range(), header.bottom(), (1.0, colours.border));
        let (above, below) = header.shrink2(vec2(0.0, 3.0)).split_top_bottom_at_fraction(0.5);
        margin.write(ui, above, margin.name, theme::SMALL, colours.weak_text);
        for (_, column) in in_view() {
            column.write(ui, above, column.name, theme::bold(theme::BODY), colours.strong_text);
            column.write(ui, below, column.kind, theme::SMALL, colours.weak_text);
        }
        let kinds = || in_view().map(|(_, column)| format!("{} ({})", column.name, column.kind)).collect::<Vec<_>>();
        name(ui, header, usize::MAX, || format!("Columns: {}", kinds().join(", ")));
    });
}

fn name(ui: &Ui, rect: Rect, number: usize, name: impl Fn() -> String) {
    let response = ui.interact(rect, ui.id().with(number), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, name()));
}
