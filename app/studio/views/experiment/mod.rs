//! The Experiment tab: the plan on the left, and what it found on the right.

mod plots;
mod repeating;
mod settings;
mod tables;

use std::ops::RangeInclusive;
use std::time::Instant;

use egui::{Align, Frame, Label, Layout, ProgressBar, RichText, Ui};
use plots::Plots;
use quadevs_kernel::{Plan, Problem, RunOptions, Simulation, Study};
use tables::Table;

use crate::results::column::Column;
use crate::results::wording::{counted, experiment as words, grouped};
use crate::studio::state::command::Command;
use crate::studio::state::experiments::ExperimentResults;
use crate::studio::state::scene::Scene;
use crate::studio::theme::sizes::experiment::SETTINGS_WIDTHS;
use crate::studio::theme::{self, icons, palette};
use crate::studio::views::command_button;
use crate::studio::widgets::{
    Axis, TabLabel, bar, divide, empty_pane, filled_button, named, note, page, pane, problem_notes, tab_bar,
};

#[derive(Clone, Copy, Default, PartialEq)]
enum Page {
    #[default]
    Plot,
    Points,
    Runs,
}

/// The number of runs, or why there are none.
type Preview = Result<u64, Box<Problem>>;

#[derive(Default)]
pub(crate) struct ExperimentView {
    settings_width: f32,
    /// With the revision and the simulation that it is for.
    preview: Option<((u64, usize), Preview)>,
    page: Page,
    /// The tables have every summary of each measure, and not only its mean.
    has_all_summaries: bool,
    plots: Plots,
    shown: Shown,
}

/// What is remembered of one experiment's findings.
#[derive(Default)]
struct Shown {
    start: Option<Instant>,
    points: Table,
    runs: Table,
    only_runs: Option<RangeInclusive<u64>>,
}

impl ExperimentView {
    pub(crate) fn show(&mut self, ui: &mut Ui, scene: &Scene<'_>, simulation: &Simulation) {
        let Some(model) = scene.project.model(&simulation.model) else {
            return page(ui, |ui| note(ui, "Choose this simulation's model in its Main tab first."));
        };
        let key = (scene.document.revision(), scene.focus.simulation);
        let preview = self.preview.take().filter(|(known, _)| *known == key).map_or_else(
            || Plan::new(scene.project, simulation, &RunOptions::default()).map(|plan| plan.runs()),
            |(_, preview)| preview,
        );
        let (findings, surface) = (scene.experiments.of(&simulation.name), palette(ui).surface);
        let (room, width) = (ui.available_rect_before_wrap(), self.settings_width);
        let widths = SETTINGS_WIDTHS.intersection((0.0..=(room.width() / 2.0).max(SETTINGS_WIDTHS.min)).into());
        let moved = divide(
            ui,
            "Divider beside the experiment's plan",
            room,
            Axis::Vertical,
            width.max(room.width() * 0.3),
            widths,
            |ui, left, right| {
                pane(ui, "plan", left, surface, |ui| {
                    bar(ui, surface, |ui| {
                        start_button(ui, scene, simulation, findings, preview.as_ref().ok().copied())
                    });
                    page(ui, |ui| {
                        settings::show(ui, scene, simulation, model, preview.as_ref().err().map(Box::as_ref))
                    });
                });
                pane(ui, "findings", right, surface, |ui| match findings {
                    Some(findings) => self.findings(ui, scene, findings),
                    None if matches!(preview, Ok(2..)) => {
                        empty_pane(ui, icons::FLASK, "The experiment is ready", READY, |_| ())
                    }
                    None => empty_pane(ui, icons::FLASK, "One run is only one case", ADVICE, |_| ()),
                });
            },
        );
        (self.settings_width, self.preview) = (moved.unwrap_or(width), Some((key, preview)));
    }

    fn findings(&mut self, ui: &mut Ui, scene: &Scene<'_>, findings: &ExperimentResults) {
        if self.shown.start != Some(findings.start) {
            self.shown = Shown { start: Some(findings.start), ..Shown::default() };
        }
        bar(ui, palette(ui).surface, |ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                command_button(ui, scene, Command::ExportExperiment, findings.summary().is_some());
                ui.add_space(4.0);
                status(ui, findings);
                let labels =
                    [(Page::Plot, "Plot"), (Page::Points, "Summary"), (Page::Runs, "Runs")].map(TabLabel::plain);
                if let Some(page) = tab_bar(ui, "Experiment", &palette(ui).simulations, &labels, &self.page) {
                    (self.page, self.shown.only_runs) = (page, None);
                }
            });
        });
        Frame::new().inner_margin(egui::vec2(12.0, theme::GAP)).show(ui, |ui| {
            remarks(ui, findings, self.page);
            if self.page != Page::Plot
                && findings.has_measures()
                && ui.checkbox(&mut self.has_all_summaries, "All summaries of the measures").changed()
            {
                (self.shown.points, self.shown.runs) = Default::default();
            }
            let mut columns = findings.columns(self.has_all_summaries);
            // The results that differ between the points lead. While runs still come, the columns hold still.
            if findings.ending.is_some() && self.page != Page::Plot {
                let differs = |column: &Column<'_>| {
                    let mut means = findings
                        .points
                        .iter()
                        .take(200)
                        .map(|point| column.estimate(point).map(|estimate| estimate.mean));
                    means.next().is_some_and(|first| means.any(|mean| mean != first))
                };
                columns.sort_by_cached_key(|column| !differs(column));
            }
            let columns = &columns;
            match self.page {
                Page::Plot => self.plots.show(ui, scene, findings),
                Page::Points => {
                    if let Some(point) = self.shown.points.points(ui, findings, columns) {
                        (self.page, self.shown.only_runs) = (Page::Runs, Some(point.planned.clone()));
                    }
                }
                Page::Runs => self.shown.runs.runs(ui, scene, findings, columns, self.shown.only_runs.as_ref()),
            }
        });
    }
}

const READY: &str = "Press Run experiment. Its plot and tables fill in here as the runs end.";
const ADVICE: &str = "Raise Replications to see how much the results depend on luck. Give a parameter a list of values to see what it changes.";

fn start_button(
    ui: &mut Ui,
    scene: &Scene<'_>,
    simulation: &Simulation,
    findings: Option<&ExperimentResults>,
    runs: Option<u64>,
) {
    let colours = palette(ui);
    let (command, label, fill) = match scene.experiments.running() {
        Some(running) if running == simulation.name => (Command::Stop, "Stop experiment", colours.red),
        _ if findings.is_some_and(ExperimentResults::can_continue) => {
            (Command::RunExperiment, "Continue experiment", colours.simulations.accent)
        }
        _ => (Command::RunExperiment, Command::RunExperiment.label(), colours.simulations.accent),
    };
    ui.add_space(theme::PADDING - theme::GAP);
    let button = ui
        .add_enabled_ui(runs.is_some() || command == Command::Stop, |ui| filled_button(ui, command.icon(), label, fill))
        .inner;
    if button.on_hover_text(command.tooltip(ui.ctx())).on_disabled_hover_text("Mend the plan below first.").clicked() {
        scene.command(command);
    }
    if let Some(runs) = runs {
        let most = if matches!(simulation.experiment.study, Study::Search(_)) { "up to " } else { "" };
        named(
            ui.add(Label::new(RichText::new(format!("{most}{}", counted(runs, "run"))).weak()).truncate()),
            "Planned runs",
        );
    }
}

fn status(ui: &mut Ui, findings: &ExperimentResults) {
    let colours = palette(ui);
    let (text, colour) = match &findings.ending {
        None => {
            let fraction = findings.done as f32 / findings.plan.runs() as f32;
            ui.visuals_mut().extreme_bg_color = colours.border;
            ui.add(ProgressBar::new(fraction).desired_width(80.0).desired_height(6.0).fill(colours.simulations.accent));
            ui.add_space(6.0);
            (format!("{} of {}", grouped(findings.done), counted(findings.plan.runs(), "run")), colours.weak_text)
        }
        Some(_) if findings.is_stale => {
            (format!("{} Stale: run it again", icons::CLOCK_COUNTER_CLOCKWISE), colours.amber)
        }
        Some(Err(_)) => ("It could not finish".to_owned(), colours.red),
        Some(Ok(summary)) if summary.is_stopped => {
            (format!("Stopped after {}", counted(summary.runs, "run")), colours.amber)
        }
        Some(Ok(summary)) if summary.failed > 0 => {
            (format!("{} of {} failed", grouped(summary.failed), counted(summary.runs, "run")), colours.red)
        }
        Some(Ok(summary)) => (format!("{} done", counted(summary.runs, "run")), colours.weak_text),
    };
    named(
        ui.add(Label::new(RichText::new(text).font(theme::NOTE).color(colour)).truncate()),
        "Progress of the experiment",
    );
}

/// What the user should know before believing the page.
fn remarks(ui: &mut Ui, findings: &ExperimentResults, page: Page) {
    let failure = findings.summary().filter(|summary| summary.failed > 0 && page == Page::Plot).and_then(|_| {
        findings
            .rows
            .iter()
            .find_map(|row| Some(format!("{} failed with {}", words::run(&findings.plan, row), row.error.as_ref()?)))
    });
    let ending = findings.ending.as_ref().and_then(|ending| {
        ending.as_ref().map_or_else(|reason| Some(reason.clone()), |summary| words::lack(&findings.plan, summary))
    });
    for text in failure.into_iter().chain(ending) {
        ui.add(Label::new(RichText::new(text).font(theme::NOTE).color(palette(ui).red)).truncate());
    }
    problem_notes(ui, &findings.warnings);
    let kept = findings.rows.len() as u64;
    if findings.summary().is_some_and(|summary| summary.runs > kept) {
        note(ui, format!("The window keeps the first {}. Export has every run.", counted(kept, "run")));
    }
}
