//! The plot that fits an experiment.

use std::time::Instant;

use egui::{Label, RichText, ScrollArea, Ui};
use quadevs_kernel::{Estimate, Point, Study, Value};

use crate::figure::palette::{LIGHT, Palette};
use crate::figure::plot::{chart::Chart as Drawn, experiment as data, study};
use crate::figure::sketch::Font;
use crate::results::column::Column;
use crate::results::export::{Figure, Sheet};
use crate::results::wording::{counted, experiment as words, seconds_in, shortened, unit_for};
use crate::studio::state::experiments::ExperimentResults;
use crate::studio::state::scene::Scene;
use crate::studio::theme::sizes::experiment::INDEX_BARS;
use crate::studio::theme::{self, icons, palette};
use crate::studio::views::figure_menu;
use crate::studio::widgets::{Plot, PlotView, choice, named, note};

enum Chart {
    Nothing,
    Histogram(data::Histogram),
    Line(data::Along, Vec<(f64, Estimate)>),
    HeatMap(data::Grid),
    Bars,
    History([Vec<[f64; 2]>; 2]),
}

/// What a chart was worked out for: the experiment, how many rows and points it had, the statistic and the sides.
type Key = (Instant, usize, usize, String, [usize; 2]);

#[derive(Default)]
pub(super) struct Plots {
    statistic: Option<String>,
    /// The parameters across and up a heat map.
    sides: [usize; 2],
    /// With how many runs gave no number for it.
    chart: Option<(Key, Chart, u64)>,
    view: PlotView,
}

impl Plots {
    pub(super) fn show(&mut self, ui: &mut Ui, scene: &Scene<'_>, findings: &ExperimentResults) {
        let plan = &findings.plan;
        let Some(column) = self.column(findings) else {
            return note(
                ui,
                "No run has given a result so far. In any transition, write observe(\"Wait\", value) to measure something.",
            );
        };
        if self.sides[0] == self.sides[1] || self.sides.iter().any(|side| *side >= plan.parameters().len()) {
            self.sides = [0, 1];
        }
        let figures = findings.rows.iter().take(1000).filter_map(|row| plan.figure(row, column.name));
        let longest = figures.filter(|figure| figure.is_duration).map(|figure| figure.value.abs()).reduce(f64::max);
        let (name, unit) = (column.name, longest.map(unit_for));
        let (scaled, unit) = (
            Column { unit: unit.map_or(1.0, seconds_in), ..column },
            &unit.map(|unit| format!(" in {unit}")).unwrap_or_default(),
        );
        let key = (findings.start, findings.rows.len(), findings.points.len(), name.to_owned(), self.sides);
        if self.chart.as_ref().is_some_and(|((start, _, _, statistic, sides), ..)| {
            (*start, statistic.as_str(), *sides) != (findings.start, name, self.sides)
        }) {
            self.view = PlotView::default();
        }
        let (chart, lacking) = self.chart.take().filter(|(known, ..)| *known == key).map_or_else(
            || (chart(findings, scaled, self.sides), data::lacking(&findings.points, column)),
            |(_, chart, lacking)| (chart, lacking),
        );
        let title = format!("{name}{unit}");
        let drawn = drawing(findings, &chart, name, &title, palette(ui));
        ui.horizontal_top(|ui| {
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Min), |ui| {
                if let Some((_, on_screen)) = &drawn {
                    let figure = |width: f32| {
                        let on_white = drawing(findings, &chart, name, &title, &LIGHT);
                        let whole = on_white.map_or_else(|| on_screen.clone(), |(_, chart)| chart);
                        Figure::of_chart(&title, &plan.simulation().name, &self.view.applied_to(whole), width)
                    };
                    figure_menu(
                        ui,
                        scene,
                        "the experiment's plot",
                        &figure,
                        Some(&|| sheet(findings, &chart, scaled, &title)),
                    );
                }
                let room = egui::vec2(ui.available_width(), theme::ROW);
                ui.allocate_ui_with_layout(room, egui::Layout::left_to_right(egui::Align::Center), |ui| {
                    self.toolbar(ui, scene, findings, &chart, column, unit)
                });
            });
        });
        // A histogram has this in its caption.
        if lacking > 0 && !matches!(chart, Chart::Nothing | Chart::Histogram(_)) {
            let text = format!("Left out: {} in which {name} was not set, or not finite.", counted(lacking, "run"));
            ui.add(
                Label::new(
                    RichText::new(format!("{} {text}", icons::WARNING)).font(theme::NOTE).color(palette(ui).amber),
                )
                .wrap(),
            );
        }
        match drawn {
            Some((kind, bars)) if matches!(chart, Chart::Bars) => {
                let said = Vec::from_iter(bars.readings.iter().map(|(_, text)| text.as_str())).join(". ");
                let size = egui::vec2(
                    ui.available_width(),
                    ui.available_height().max(INDEX_BARS * (2 + bars.readings.len()) as f32),
                );
                ScrollArea::vertical().min_scrolled_height(0.0).show(ui, |ui| {
                    ui.allocate_ui(size, |ui| {
                        Plot::new(&format!("{kind} of {name}. {said}"), &bars).show(ui, &mut self.view)
                    })
                });
            }
            Some((kind, drawn)) => _ = Plot::new(&format!("{kind} of {name}"), &drawn).show(ui, &mut self.view),
            None if findings.ending.is_none() => note(ui, "The plot appears when enough runs have ended."),
            None => note(
                ui,
                format!(
                    "Too few runs gave \"{name}\" as a number, a duration or a boolean. Its values are under Runs."
                ),
            ),
        }
        self.chart = Some((key, chart, lacking));
    }

    /// The search's, the chosen one, or else the first that varies or at least is a number.
    fn column<'a>(&self, findings: &'a ExperimentResults) -> Option<Column<'a>> {
        let all = findings.columns(true);
        let wanted = match &findings.plan.simulation().experiment.study {
            Study::Search(goal) => Some(&goal.statistic),
            _ => self.statistic.as_ref(),
        };
        let is_number = |column: &&Column<'_>| {
            column.is_main() && findings.rows.iter().take(100).any(|row| column.number(row).is_some())
        };
        let chosen = all.iter().find(|column| wanted.is_some_and(|wanted| wanted == column.name));
        let differs = |column: &&Column<'_>| {
            let mut numbers = findings.rows.iter().take(100).filter_map(|row| column.number(row));
            column.is_main() && numbers.next().is_some_and(|first| numbers.any(|number| number != first))
        };
        chosen.or_else(|| all.iter().find(differs)).or_else(|| all.iter().find(is_number)).or(all.first()).copied()
    }

    fn toolbar(
        &mut self,
        ui: &mut Ui,
        scene: &Scene<'_>,
        findings: &ExperimentResults,
        chart: &Chart,
        column: Column<'_>,
        unit: &str,
    ) {
        let plan = &findings.plan;
        if let Study::Search(_) = plan.simulation().experiment.study {
            return best(ui, scene, findings, column);
        }
        let width = (ui.available_width() / 3.0 - 30.0).min(180.0);
        let pick = |ui: &mut Ui, name: &str, names: &[String], current: usize| {
            ui.allocate_ui(egui::vec2(width, theme::ROW), |ui| {
                choice(ui, name, &names[current], &current, names.iter().enumerate())
            })
            .inner
        };
        let names = || findings.columns(true).into_iter().map(|each| (each.name, each.name));
        // The end of a result's name tells which summary it is, so it gets what room the other menus can spare.
        let has_sides = matches!(chart, Chart::HeatMap(_)) && plan.parameters().len() > 2;
        let whole_name = Font::plain(theme::BODY.size, palette(ui).text).width_of(column.name) + 2.0 * theme::ROW;
        let room = if has_sides { width * 1.4 } else { whole_name.max(width * 1.4).min(ui.available_width()) };
        let picked = ui.allocate_ui(egui::vec2(room, theme::ROW), |ui| {
            choice(ui, "Statistic to plot", column.name, &column.name, names())
        });
        self.statistic = picked.inner.map(str::to_owned).or(self.statistic.take());
        if has_sides {
            for (side, word, name) in [(0, "by", "Parameter across"), (1, "and", "Parameter up")] {
                ui.weak(word);
                if let Some(picked) = pick(ui, name, plan.parameters(), self.sides[side]) {
                    self.sides[1 - side] =
                        if self.sides[1 - side] == picked { self.sides[side] } else { self.sides[1 - side] };
                    self.sides[side] = picked;
                }
            }
        }
        let has_intervals = plan.simulation().experiment.replications > 1;
        let caption = match (chart, findings.points.first()) {
            (Chart::Histogram(_), Some(point)) => {
                format!("Mean {}. Bars count runs.", words::estimate(column.estimate(point).as_ref(), point))
            }
            (Chart::Line(..), _) if has_intervals => format!("Mean{unit}, with its 95% interval"),
            (Chart::HeatMap(grid), _) if grid.is_averaged => format!("Mean{unit} of the points in each cell"),
            (Chart::HeatMap(_), _) if has_intervals => format!("Mean{unit}"),
            (Chart::Line(..) | Chart::HeatMap(_), _) => {
                format!("One run each{}{unit}", if unit.is_empty() { "" } else { "," })
            }
            (Chart::Bars, _) => "Share of its variance that each causes".to_owned(),
            _ => return,
        };
        if ui.available_width() > 80.0 {
            ui.add(Label::new(RichText::new(caption).font(theme::NOTE).weak()).truncate());
        }
    }
}

/// With what kind of plot it is. `title` is the result's `name` with its unit.
fn drawing(
    findings: &ExperimentResults,
    chart: &Chart,
    name: &str,
    title: &str,
    colours: &Palette,
) -> Option<(&'static str, Drawn)> {
    let parameters = findings.plan.parameters();
    Some(match chart {
        Chart::Nothing => return None,
        Chart::Histogram(histogram) => ("Histogram", study::histogram(histogram, title, colours)),
        Chart::Line(along, curve) => {
            ("Line plot", study::curve(curve, along, [&along.title(&parameters[0]), title], colours))
        }
        Chart::HeatMap(grid) => ("Heat map", study::heat_map(grid, title, colours)),
        Chart::History(history) => ("Best so far", study::history(history, title, colours)),
        Chart::Bars => {
            let sensitivity = findings.summary()?.sensitivity.iter().find(|each| each.statistic == name)?;
            ("Sensitivity bars", study::bars(parameters, sensitivity, colours))
        }
    })
}

/// The numbers behind a plot.
fn sheet(findings: &ExperimentResults, chart: &Chart, column: Column<'_>, title: &str) -> Sheet {
    let (parameters, number) = (findings.plan.parameters(), Value::Number);
    let (titles, rows): (Vec<&str>, Vec<Vec<Value>>) = match chart {
        Chart::Histogram(_) => {
            let rows = findings
                .rows
                .iter()
                .map(|row| vec![number(row.run as f64), column.number(row).map_or(Value::Nil, number)]);
            (vec!["run", title], rows.collect())
        }
        Chart::Bars => {
            let all = findings
                .summary()
                .into_iter()
                .flat_map(|summary| &summary.sensitivity)
                .filter(|each| each.statistic == column.name);
            let indices = all.flat_map(|each| parameters.iter().zip(each.first.iter().zip(&each.total)));
            let rows = indices.map(|(name, (first, total))| {
                vec![Value::Text(name.as_str().into()), number(first.value), number(total.value)]
            });
            (vec!["parameter", "first order", "total"], rows.collect())
        }
        _ => {
            let rows = findings.points.iter().map(|point| {
                let estimate = column.estimate(point);
                let [low, high] = estimate.and_then(|estimate| estimate.ci95).unwrap_or([f64::NAN; 2]);
                point
                    .parameters
                    .iter()
                    .cloned()
                    .chain([estimate.map_or(f64::NAN, |estimate| estimate.mean), low, high].map(number))
                    .collect()
            });
            (parameters.iter().map(String::as_str).chain([title, "low", "high"]).collect(), rows.collect())
        }
    };
    Sheet { titles: titles.into_iter().map(str::to_owned).collect(), rows: Box::new(rows.into_iter()) }
}

fn chart(findings: &ExperimentResults, column: Column<'_>, sides: [usize; 2]) -> Chart {
    let (experiment, names, points) =
        (&findings.plan.simulation().experiment, findings.plan.parameters(), &findings.points);
    match (&experiment.study, names.len()) {
        (Study::Sensitivity(_), _) => Chart::Bars,
        (_, 0) => data::histogram(&findings.rows, column).map_or(Chart::Nothing, Chart::Histogram),
        _ if points.iter().all(|point| column.estimate(point).is_none()) => Chart::Nothing,
        (Study::Search(goal), _) => Chart::History(data::history(points, column, goal.maximize)),
        (_, 1) => {
            let along = data::along(points, 0);
            let curve = data::curve(points, &along, column);
            Chart::Line(along, curve)
        }
        _ => Chart::HeatMap(data::grid(
            points,
            sides.map(|side| (names[side].as_str(), side, side >= experiment.vary.len())),
            column,
        )),
    }
}

/// What a search found, and a button that makes it the simulation's.
fn best(ui: &mut Ui, scene: &Scene<'_>, findings: &ExperimentResults, column: Column<'_>) {
    let plan = &findings.plan;
    let name = column.name;
    let Some(best): Option<&Point> = findings.summary().and_then(|summary| summary.best.as_ref()) else {
        return note(ui, format!("The line is the best {name} so far, and the dots are tries."));
    };
    let values = plan
        .parameters()
        .iter()
        .zip(best.parameters.iter())
        .map(|(name, value)| format!("{name} = {}", shortened(value, 60)));
    // The plot shows the seeds that the search was lucky or unlucky with.
    let is_retried = findings.rows.first().is_some_and(|first| first.seed != best.seed);
    let seeds = if is_retried { " on fresh seeds" } else { "" };
    let text = format!(
        "Best {name}: {}{seeds}, at {}",
        words::estimate(column.estimate(best).as_ref(), best),
        values.collect::<Vec<_>>().join(", ")
    );
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Min), |ui| {
        if let Some(row) = findings.rows.iter().find(|row| best.planned.contains(&row.run))
            && ui.button("Use these values").on_hover_text("Gives them to this simulation's parameters.").clicked()
        {
            let mut values = plan.simulation_of(row).parameters;
            values.retain(|name, _| plan.parameters().contains(name));
            scene.edit(
                scene.simulation_edit("using the best values", |simulation| simulation.parameters.extend(values)),
            );
        }
        ui.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| {
            ui.add_space(4.0);
            let label = ui.add(Label::new(RichText::new(text).color(palette(ui).strong_text)).wrap());
            named(label, "Best found").on_hover_text(format!(
                "Over {}. The line is the best so far, and the dots are tries.",
                counted(best.runs, "run")
            ));
        });
    });
}
