//! The points and the runs, as tables that sort by any column.

use std::cmp::Ordering;
use std::ops::{Range, RangeInclusive};

use egui::{Align, Button, Label, Layout, RichText, ScrollArea, Ui};
use egui_extras::{Column, TableBuilder};
use quadevs_kernel::{Point, Row, Unit, Value};

use super::repeating::repeat;
use crate::results::column::Column as ResultColumn;
use crate::results::wording::{experiment as words, grouped, shortened};
use crate::studio::state::command::Command;
use crate::studio::state::experiments::ExperimentResults;
use crate::studio::state::scene::Scene;
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{icon_button, named};

/// A cell: what it sorts by, if it is a number, and how to get its text.
struct Cell<'a>(Option<f64>, Box<dyn Fn() -> String + 'a>);

impl<'a> Cell<'a> {
    fn count(count: u64) -> Self {
        Self(Some(count as f64), Box::new(move || grouped(count)))
    }

    fn parameter(value: &'a Value) -> Self {
        let number = match value {
            Value::Number(number) => Some(*number),
            Value::Duration(duration) => Some(duration.in_units(Unit::SECONDS)),
            _ => None,
        };
        Self(number, Box::new(|| shortened(value, 200)))
    }

    /// The columns are the parameters, the statistics, then the runs and the failures.
    fn of_point(point: &'a Point, results: &[ResultColumn<'_>], column: usize) -> Self {
        let Some(statistic) = column.checked_sub(point.parameters.len()) else {
            return Self::parameter(&point.parameters[column]);
        };
        match results.get(statistic).map(|result| result.estimate(point)) {
            Some(estimate) => Self(
                estimate.map(|estimate| estimate.mean),
                Box::new(move || words::estimate(estimate.as_ref(), point)),
            ),
            None => Self::count(if statistic == results.len() { point.runs } else { point.failed }),
        }
    }

    /// The columns are the run, the seed, the parameters, the statistics and the error.
    fn of_row(row: &'a Row, results: &[ResultColumn<'a>], column: usize) -> Self {
        match (column, column.checked_sub(2 + row.parameters.len())) {
            (0, _) => Self::count(row.run),
            (1, _) => Self(Some(row.seed as f64), Box::new(|| row.seed.to_string())),
            (_, None) => Self::parameter(&row.parameters[column - 2]),
            (_, Some(statistic)) if let Some(result) = results.get(statistic).copied() => {
                Self(result.number(row), Box::new(move || words::result(row, result)))
            }
            _ => Self(None, Box::new(|| row.error.clone().unwrap_or_default())),
        }
    }
}

/// The column, and whether it descends.
type Sort = Option<(usize, bool)>;

#[derive(Default)]
pub(super) struct Table {
    sort: Sort,
    /// The positions of the lines on show, in order.
    order: Vec<usize>,
    ordered_for: Option<(Range<usize>, Sort)>,
}

impl Table {
    /// Returns the point whose runs the user asked to see.
    pub(super) fn points<'a>(
        &mut self,
        ui: &mut Ui,
        findings: &'a ExperimentResults,
        results: &[ResultColumn<'_>],
    ) -> Option<&'a Point> {
        let names =
            findings.plan.parameters().iter().map(String::as_str).chain(results.iter().map(|result| result.name));
        let titles: Vec<&str> = names.chain(["Runs", "Failed"]).collect();
        let mut opened = None;
        let cell = |line: usize, column: usize| Cell::of_point(&findings.points[line], results, column);
        let pinned = findings.plan.parameters().len();
        self.show(ui, "point", (&titles, pinned), 0..findings.points.len(), 1, cell, |ui, line| {
            if icon_button(ui, icons::LIST_BULLETS, &format!("Show the runs of point {}", line + 1)).clicked() {
                opened = Some(&findings.points[line]);
            }
        });
        opened
    }

    pub(super) fn runs(
        &mut self,
        ui: &mut Ui,
        scene: &Scene<'_>,
        findings: &ExperimentResults,
        results: &[ResultColumn<'_>],
        only: Option<&RangeInclusive<u64>>,
    ) {
        let names =
            findings.plan.parameters().iter().map(String::as_str).chain(results.iter().map(|result| result.name));
        let rows = &findings.rows;
        let error = rows.iter().any(|row| row.error.is_some()).then_some("Error");
        let titles: Vec<&str> = ["Run", "Seed"].into_iter().chain(names).chain(error).collect();
        let before = |run: u64| rows.partition_point(|row| row.run < run);
        let lines = only.map_or(0..rows.len(), |runs| before(*runs.start())..before(runs.end() + 1));
        let ways = [(Command::Run, "Repeat"), (Command::Debug, "Debug")];
        self.show(
            ui,
            "run",
            (&titles, 2 + findings.plan.parameters().len()),
            lines,
            ways.len(),
            |line, column| Cell::of_row(&rows[line], results, column),
            |ui, line| {
                for (command, verb) in ways {
                    if icon_button(ui, command.icon(), &format!("{verb} run {}", rows[line].run)).clicked() {
                        repeat(scene, findings, &rows[line], command);
                    }
                }
            },
        );
    }

    #[expect(clippy::too_many_arguments)]
    fn show<'a>(
        &mut self,
        ui: &mut Ui,
        noun: &str,
        (titles, pinned): (&[&str], usize),
        lines: Range<usize>,
        button_count: usize,
        cell: impl Fn(usize, usize) -> Cell<'a>,
        mut buttons: impl FnMut(&mut Ui, usize),
    ) {
        self.sort = self.sort.filter(|(column, _)| *column < titles.len());
        self.arrange(lines, &cell);
        let width = |column: usize| {
            let texts = self.order.iter().take(30).map(|line| cell(*line, column).1().chars().count());
            let wanted = texts.fold(titles[column].chars().count() + 3, usize::max) as f32 * 7.2 + 4.0;
            if titles[column] == "Error" { 600.0 } else { wanted.min(260.0) }
        };
        let widths: Vec<f32> = (0..titles.len()).map(width).collect();
        let shown = self.columns_in_view(ui, &widths, pinned, theme::ROW * button_count as f32);
        let in_view = || shown.iter().map(|column| (*column, &titles[*column]));
        let (red, mut sort) = (palette(ui).red, self.sort);
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let table = TableBuilder::new(ui)
                .id_salt((noun, titles, &shown))
                .striped(true)
                .auto_shrink(false)
                .min_scrolled_height(0.0);
            let table = table
                .cell_layout(Layout::left_to_right(Align::Center))
                .column(Column::exact(theme::ROW * button_count as f32));
            let table =
                shown.iter().fold(table, |table, column| table.column(Column::exact(widths[*column]).clip(true)));
            let table = table.header(theme::ROW, |mut row| {
                row.col(|_| ());
                for (column, title) in in_view() {
                    row.col(|ui| header(ui, title, column, &mut sort));
                }
            });
            table.body(|body| {
                body.rows(theme::ROW, self.order.len(), |mut row| {
                    let (place, line) = (row.index() + 1, self.order[row.index()]);
                    row.col(|ui| {
                        ui.spacing_mut().item_spacing.x = 0.0;
                        buttons(ui, line);
                    });
                    for (column, title) in in_view() {
                        let Cell(number, text) = cell(line, column);
                        let text = text();
                        let is_time = text
                            .split(" (")
                            .next()
                            .and_then(|figure| figure.rsplit_once(' '))
                            .is_some_and(|(_, last)| last.starts_with(char::is_alphabetic));
                        let is_red = *title == "Error" || text == words::FAILED;
                        let text = if is_red { RichText::new(text).color(red) } else { RichText::new(text) };
                        row.col(|ui| {
                            let label = named(ui.add(Label::new(text).truncate()), &format!("{title} in line {place}"));
                            let unit = if is_time { " seconds" } else { "" };
                            number.into_iter().for_each(|number| {
                                _ = label.clone().on_hover_ui(|ui| _ = ui.label(format!("{number}{unit}")))
                            });
                        });
                    }
                });
            });
        });
        self.sort = sort;
    }

    /// The first `pinned`, if they leave room, and as many others as fit. A scroll bar above the table chooses which.
    fn columns_in_view(&self, ui: &mut Ui, widths: &[f32], pinned: usize, buttons: f32) -> Vec<usize> {
        let (gap, room) = (ui.spacing().item_spacing.x, ui.available_width() - buttons - theme::PADDING);
        let length = |widths: &[f32]| widths.iter().map(|width| width + gap).sum::<f32>();
        let pinned = (0..=pinned).rfind(|count| length(&widths[..*count]) < 0.6 * room).unwrap_or(0);
        let (rest, room) = (&widths[pinned..], room - length(&widths[..pinned]));
        let (mut hidden, mut left) = (0, length(rest));
        while left > room && hidden + 1 < rest.len() {
            (left, hidden) = (left - rest[hidden] - gap, hidden + 1);
        }
        let mut first = 0;
        if hidden > 0 {
            let whole = ui.available_rect_before_wrap();
            let turned =
                if ui.rect_contains_pointer(whole) { ui.input(|input| input.smooth_scroll_delta.x) } else { 0.0 };
            ui.style_mut().spacing.scroll =
                egui::style::ScrollStyle { foreground_color: false, ..egui::style::ScrollStyle::solid() };
            let step = length(rest) / rest.len() as f32;
            let bar = ScrollArea::horizontal().id_salt("columns").auto_shrink([false, true]).show(ui, |ui| {
                ui.scroll_with_delta_animation(egui::vec2(turned, 0.0), egui::style::ScrollAnimation::none());
                ui.allocate_space(egui::vec2(whole.width() + hidden as f32 * step, 1.0));
            });
            first = ((bar.state.offset.x / step).round() as usize).min(hidden);
        }
        let mut used = 0.0;
        let fitting = (pinned + first..widths.len()).take_while(|column| {
            let start = used;
            used += widths[*column] + gap;
            start < room
        });
        (0..pinned).chain(fitting).collect()
    }

    /// Numbers come first whichever way it sorts, then text, then empty cells.
    fn arrange<'a>(&mut self, lines: Range<usize>, cell: impl Fn(usize, usize) -> Cell<'a>) {
        let wanted = Some((lines.clone(), self.sort));
        if std::mem::replace(&mut self.ordered_for, wanted.clone()) == wanted {
            return;
        }
        let Some((column, descends)) = self.sort else { return self.order = lines.collect() };
        let key = |Cell(number, text): Cell<'a>| number.ok_or_else(text);
        let mut keyed: Vec<_> = lines.map(|line| (key(cell(line, column)), line)).collect();
        let directed = |order: Ordering| if descends { order.reverse() } else { order };
        keyed.sort_by(|(left, _), (right, _)| match (left, right) {
            (Ok(left), Ok(right)) => directed(left.total_cmp(right)),
            (Err(left), Err(right)) => left.is_empty().cmp(&right.is_empty()).then(directed(left.cmp(right))),
            _ => left.is_err().cmp(&right.is_err()),
        });
        self.order = keyed.into_iter().map(|(_, line)| line).collect();
    }
}

fn header(ui: &mut Ui, title: &str, column: usize, sort: &mut Sort) {
    let descends = sort.filter(|(sorted, _)| *sorted == column).map(|(_, descends)| descends);
    let arrow = descends.map_or("", |descends| if descends { icons::CARET_DOWN } else { icons::CARET_UP });
    let text = RichText::new(format!("{title} {arrow}")).font(theme::bold(theme::NOTE)).color(palette(ui).strong_text);
    let name = format!("Sort by {title}");
    if named(ui.add(Button::new(text).frame(false).truncate()), &name).on_hover_text(&name).clicked() {
        *sort = Some((column, descends == Some(false)));
    }
}
