//! How the designs differ: in a sentence and in a table.

use std::sync::Arc;

use egui::{Align, Grid, Label, Layout, RichText, ScrollArea, Ui, vec2};
use quadevs_kernel::Value;

use super::plots::Plots;
use crate::results::comparison::Comparison;
use crate::results::comparison::words::HOW_TO_READ;
use crate::results::export::Sheet;
use crate::results::wording::counted;
use crate::studio::state::command::Command;
use crate::studio::state::exports::Export;
use crate::studio::state::scene::{Action, Scene};
use crate::studio::theme::sizes::experiment::{RESULT_NAME, WHOLE_COMPARISON};
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{TabLabel, bar, icon_button, named, note, page, problem_notes, tab_bar};

/// The table shows no more results than this, and a report has them all.
const MOST_ROWS: usize = 300;

#[derive(Clone, Copy, Default, PartialEq)]
enum Page {
    #[default]
    Results,
    Plots,
}

#[derive(Default)]
pub(super) struct Findings {
    page: Page,
    has_all_summaries: bool,
    plots: Plots,
}

impl Findings {
    /// `is_current` if it is of the designs that are ticked, as they are now.
    pub(super) fn show(&mut self, ui: &mut Ui, scene: &Scene<'_>, comparison: &Arc<Comparison>, is_current: bool) {
        bar(ui, palette(ui).surface, |ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let report = ui.button(format!("{}  {}", Command::Report.icon(), Command::Report.label()));
                let report = named(report, "Save the report")
                    .on_hover_text("One HTML file with the results, the diagram and the plots.");
                report.clicked().then(|| scene.command(Command::Report));
                if icon_button(ui, icons::FILE_CSV, "Save the results as CSV").clicked() {
                    let export = Export::Data { name: "comparison".to_owned(), sheet: sheet(comparison) };
                    scene.act(Action::Export(export));
                }
                let status = match is_current {
                    true => RichText::new(comparison.seeds()).weak(),
                    false => RichText::new(format!("{} Stale: compare again", icons::CLOCK_COUNTER_CLOCKWISE))
                        .color(palette(ui).amber),
                };
                named(ui.add(Label::new(status.font(theme::NOTE)).truncate()), "State of the comparison");
                let labels = [(Page::Results, "Results"), (Page::Plots, "Plots")].map(TabLabel::plain);
                self.page =
                    tab_bar(ui, "Comparison", &palette(ui).simulations, &labels, &self.page).unwrap_or(self.page);
            });
        });
        match self.page {
            Page::Results => page(ui, |ui| self.results(ui, comparison)),
            Page::Plots => self.plots.show(ui, scene, comparison),
        }
    }

    fn results(&mut self, ui: &mut Ui, comparison: &Comparison) {
        let colours = palette(ui);
        comparison
            .failures()
            .into_iter()
            .for_each(|line| _ = ui.label(RichText::new(line).font(theme::NOTE).color(colours.red)));
        problem_notes(ui, comparison.outcomes.iter().flat_map(|outcome| &outcome.warnings));
        let (names, settings, headlines) =
            (comparison.ranked(self.has_all_summaries), comparison.settings(), comparison.headlines());
        for other in usize::from(comparison.outcomes.len() > 1)..comparison.outcomes.len() {
            if let Some(headline) = other.checked_sub(1).map(|other| &headlines[other]) {
                ui.label(RichText::new(headline).font(theme::bold(theme::BODY)).color(colours.strong_text));
            }
            let shown = |value: &str| if value.is_empty() { "none".to_owned() } else { value.to_owned() };
            let differing = settings.iter().filter(|(_, values)| values[0] != values[other]);
            let differing =
                Vec::from_iter(differing.map(|(name, values)| {
                    format!("{name}: {} in place of {}", shown(&values[other]), shown(&values[0]))
                }));
            (!differing.is_empty()).then(|| ui.label(differing.join(". ")));
            ScrollArea::horizontal()
                .id_salt(other)
                .show(ui, |ui| table(ui, comparison, other, &names[..names.len().min(MOST_ROWS)]));
            ui.add_space(theme::GAP);
        }
        if names.len() > MOST_ROWS {
            note(
                ui,
                format!(
                    "{} are left out here. The CSV file has them all.",
                    counted((names.len() - MOST_ROWS) as u64, "more result")
                ),
            );
        }
        ui.checkbox(&mut self.has_all_summaries, "All summaries of the measures");
        comparison.remarks().into_iter().for_each(|remark| note(ui, remark));
        note(ui, HOW_TO_READ);
    }
}

/// The first design beside another, or alone.
fn table(ui: &mut Ui, comparison: &Comparison, other: usize, names: &[&str]) {
    let (first, design, colours) = (&comparison.outcomes[0], &comparison.outcomes[other], palette(ui));
    let columns: &[usize] = match other {
        0 => &[0, 1],
        _ if ui.clip_rect().width() < WHOLE_COMPARISON => &[0, 4, 3, 1, 2],
        _ => &[0, 1, 2, 3, 4],
    };
    Grid::new(other)
        .striped(true)
        .min_row_height(theme::ROW - theme::GAP)
        .spacing(vec2(theme::PADDING, theme::GAP / 2.0))
        .max_col_width(RESULT_NAME)
        .show(ui, |ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            let titles = ["Result", &first.design.name, &design.design.name, "Difference", "In words"];
            columns.iter().for_each(|column| _ = ui.label(RichText::new(titles[*column]).font(theme::NOTE).weak()));
            ui.end_row();
            for name in names {
                let ([mean, ..], is_clear) = (first.cells(name), design.differs_clearly(name));
                let cells = Vec::from_iter([name.to_string(), mean].into_iter().chain(design.cells(name)));
                for &column in columns {
                    let (text, title) = (RichText::new(&cells[column]).font(theme::NOTE), titles[column]);
                    let text = if is_clear && column > 2 {
                        text.font(theme::bold(theme::NOTE)).color(colours.simulations.accent)
                    } else {
                        text
                    };
                    let label = if column == 4 { egui::Label::new(text).wrap() } else { egui::Label::new(text) };
                    named(ui.add(label), &format!("{title} for {name}"));
                }
                ui.end_row();
            }
        });
}

fn sheet(comparison: &Comparison) -> Sheet {
    let titles =
        ["design", "result", "unit", "runs", "mean", "low", "high", "difference", "difference low", "difference high"];
    let mut rows = Vec::new();
    for outcome in &comparison.outcomes {
        for (name, finding) in outcome.names.iter().map(|name| (name, &outcome.findings[name])) {
            let unit = if finding.estimate.is_duration { Value::Text("seconds".into()) } else { Value::Nil };
            let figures = [Some(finding.estimate), finding.difference].into_iter().flatten().flat_map(|estimate| {
                let [low, high] = estimate.ci95.unwrap_or([f64::NAN; 2]);
                [estimate.mean, low, high]
            });
            let mut row = vec![Value::Text(outcome.design.name.as_str().into()), Value::Text((**name).into()), unit];
            row.extend([finding.estimate.count as f64].into_iter().chain(figures).map(Value::Number));
            row.resize(titles.len(), Value::Nil);
            rows.push(row);
        }
    }
    Sheet { titles: titles.map(String::from).into(), rows: Box::new(rows.into_iter()) }
}
