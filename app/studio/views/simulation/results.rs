//! What a run found: the statistics, and every measure by component.

use egui::{Align2, Color32, FontId, Label, Rangef, Rect, RichText, Sense, Ui, WidgetInfo, WidgetType, vec2};
use quadevs_kernel::{Measure, MeasureKind, Model, Report, Value};

use super::parameters::row;
use crate::figure::plot::chart::{Form, Layer};
use crate::figure::plot::scale::padded;
use crate::figure::plot::steps::Curve;
use crate::figure::time_axis::TimeAxis;
use crate::library::{Ready, model_at};
use crate::results::recording::Extent;
use crate::results::wording::{self, exact_amount};
use crate::studio::state::focus::Choice;
use crate::studio::state::running::Results;
use crate::studio::state::scene::Scene;
use crate::studio::theme::sizes::plots::{SMALL_DOT, SMALL_PLOT, SUMMARY_WIDTH};
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{elided, heading, icon_button, named, note, small_plot};

/// Of a statistic, this many characters are shown; copying gives them all.
const SHOWN: usize = 600;
/// The summaries in the table, each with its header.
const COLUMNS: [(&str, &str); 3] = [("mean", "Mean"), ("p95", "95% below"), ("max", "Greatest")];

pub(super) fn show(ui: &mut Ui, scene: &Scene<'_>, model: &Model) {
    let results = scene.results();
    let report = results.and_then(|results| results.report.as_ref());
    let measures = report.map_or(&[][..], |report| &report.measures);
    heading(ui, "Results", |ui| {
        if let Some(report) = report.filter(|report| !report.statistics.is_empty() || !measures.is_empty())
            && icon_button(ui, icons::COPY, "Copy the results").clicked()
        {
            ui.ctx().copy_text(as_text(report));
        }
    });
    let ink = if scene.are_results_stale() { palette(ui).weak_text } else { palette(ui).strong_text };
    for statistic in &model.statistics {
        row(ui, &statistic.name, &statistic.description, |ui| {
            let value = report.and_then(|report| report.statistic(&statistic.name));
            let text = value.map_or_else(|| "–".to_owned(), |value| wording::brief(value, SHOWN));
            let ink = if value.is_some_and(|value| *value != Value::Nil) { ink } else { palette(ui).weak_text };
            ui.add_space(5.0);
            let label = named(
                ui.add(Label::new(RichText::new(text).color(ink)).wrap()),
                &format!("Statistic {}", statistic.name),
            );
            value.into_iter().for_each(|value| {
                _ = label.clone().on_hover_ui(|ui| _ = ui.monospace(wording::shortened(value, SHOWN)))
            });
        });
    }
    if let Some(results) = results.filter(|_| !measures.is_empty()) {
        table(ui, scene, results, measures, ink);
    }
    match report {
        None => note(ui, "They appear here when a run has ended."),
        Some(report) if report.error().is_some() => note(ui, "The run did not reach its end, so it has no results."),
        Some(_) if model.statistics.is_empty() && measures.is_empty() => note(
            ui,
            "Nothing was measured. In any transition, write observe(\"Wait\", value) for single values, or track(\"Queue\", value) for a level.",
        ),
        Some(_) => (),
    }
}

/// With every digit.
fn as_text(report: &Report) -> String {
    let statistics = report.statistics.iter().map(|(name, value)| format!("{name} = {}\n", wording::statistic(value)));
    let measures = report.measures.iter().flat_map(|measure| {
        exact_summaries(measure).map(|(key, value)| format!("{} / {key} = {value}\n", measure.title()))
    });
    statistics.chain(measures).collect()
}

fn exact_summaries(measure: &Measure) -> impl Iterator<Item = (&'static str, String)> {
    measure
        .summaries
        .iter()
        .filter_map(|(key, value)| Some((*key, exact_amount((*value)?, measure.is_duration && *key != "count"))))
}

/// Where the name, each summary and the plot lie across a row.
fn cells(across: Rangef) -> (Rangef, [Rangef; 3], Rangef) {
    let plot = Rangef::new(across.max - SMALL_PLOT.clamp((across.span() - 3.0 * SUMMARY_WIDTH) * 0.42), across.max);
    let start = plot.min - theme::PADDING - 3.0 * SUMMARY_WIDTH;
    let summary = |index: f32| Rangef::new(start + index * SUMMARY_WIDTH, start + (index + 1.0) * SUMMARY_WIDTH);
    (Rangef::new(across.min, start), [0.0, 1.0, 2.0].map(summary), plot)
}

fn text(ui: &Ui, row: Rect, across: Rangef, align: Align2, words: &str, font: FontId, colour: Color32) {
    let galley = elided(ui, words, font, colour, across.span());
    let place = align.align_size_within_rect(galley.size(), Rect::from_x_y_ranges(across, row.y_range()));
    ui.painter().galley(place.min, galley, colour);
}

fn table(ui: &mut Ui, scene: &Scene<'_>, results: &Results, measures: &[Measure], ink: Color32) {
    ui.spacing_mut().item_spacing.y = 0.0;
    let (colours, width) = (palette(ui), ui.available_width());
    let (_, header) = ui.allocate_space(vec2(width, theme::ROW));
    let (name, summaries, plot) = cells(header.x_range());
    for (across, (_, title)) in summaries.into_iter().zip(COLUMNS) {
        text(ui, header, across, Align2::RIGHT_CENTER, title, theme::NOTE, colours.weak_text);
    }
    text(ui, header, plot, Align2::LEFT_CENTER, "Over time", theme::NOTE, colours.weak_text);
    text(ui, header, name, Align2::LEFT_CENTER, "Measure", theme::NOTE, colours.weak_text);
    ui.painter().hline(header.x_range(), header.bottom(), (1.0, colours.border));

    for of_one in measures.chunk_by(|left, right| left.component == right.component) {
        if !of_one[0].component.is_empty() {
            let (_, rect) = ui.allocate_space(vec2(width, theme::ROW));
            if ui.is_rect_visible(rect) {
                text(
                    ui,
                    rect,
                    rect.x_range(),
                    Align2::LEFT_CENTER,
                    &of_one[0].component.join(" / "),
                    theme::bold(theme::NOTE),
                    colours.simulations.accent,
                );
            }
        }
        for measure in of_one {
            let (_, rect) = ui.allocate_space(vec2(width, theme::ROW));
            if ui.is_rect_visible(rect) {
                measure_row(ui, scene, results, measure, rect, ink);
            }
        }
    }
    ui.add_space(theme::GAP);
    if !results.simulation.warm_up.trim().is_empty() {
        note(ui, format!("These leave out the warm-up of {}.", results.simulation.warm_up));
    }
}

fn measure_row(ui: &mut Ui, scene: &Scene<'_>, results: &Results, measure: &Measure, rect: Rect, ink: Color32) {
    let (colours, title) = (palette(ui), measure.title());
    let response = ui.interact(rect, ui.id().with((&measure.component, &measure.name)), Sense::click());
    response.widget_info(|| WidgetInfo {
        current_text_value: Some(
            COLUMNS.map(|(key, _)| format!("{key} {}", wording::summary(measure, key))).join(", "),
        ),
        ..WidgetInfo::labeled(WidgetType::Button, true, format!("Measure {title}"))
    });
    if response.hovered() || response.has_focus() {
        ui.painter().rect_filled(rect.expand2(vec2(4.0, 0.0)), theme::RADIUS, colours.hovered);
    }
    let (mut name, summaries, plot) = cells(rect.x_range());
    name.min += if measure.component.is_empty() { 0.0 } else { theme::GAP };
    text(ui, rect, name, Align2::LEFT_CENTER, &measure.name, theme::BODY, colours.text);
    for (across, (key, _)) in
        summaries.into_iter().zip(COLUMNS).filter(|(_, (key, _))| measure.kind != MeasureKind::Share || *key == "mean")
    {
        text(ui, rect, across, Align2::RIGHT_CENTER, &wording::summary(measure, key), theme::BODY, ink);
    }

    let recording = results.recording.read();
    if let Some((track, field)) = recording.measure(&title).and_then(|track| Some((track, track.fields.first()?))) {
        let end = results.report.as_ref().and_then(|report| report.end?.ticks()).unwrap_or(0).max(1);
        let axis = TimeAxis {
            resolution: recording.resolution,
            origin: None,
            start: results.warm_up(recording.resolution).min(end - 1) as f64,
            end: end as f64,
            whole: end as f64,
        };
        let curve = Curve::of(track, field, end, colours.simulations.accent);
        glimpse(ui, Rect::from_x_y_ranges(plot, rect.y_range().shrink(3.0)), &curve, &axis);
    }
    if response.on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_ui(|ui| explain(ui, scene, measure)).clicked()
    {
        scene.select(Choice::Measure(title));
    }
}

fn glimpse(ui: &mut Ui, rect: Rect, curve: &Curve<'_>, axis: &TimeAxis) {
    let mut forms = curve.forms(axis, rect.width(), None);
    for (form, _) in &mut forms {
        if let Form::Dots(_, radius) = form {
            *radius = SMALL_DOT;
        }
    }
    let ranges = [Extent { low: axis.start, high: axis.end }, padded(curve.series.extent())];
    small_plot(ui, rect, &Layer::unnamed(forms), ranges);
}

fn explain(ui: &mut Ui, scene: &Scene<'_>, measure: &Measure) {
    ui.label(RichText::new(measure.title()).font(theme::bold(theme::BODY)));
    let owner =
        scene.simulation().and_then(|simulation| model_at(scene.project, &simulation.model, &measure.component));
    if let Some(meaning) = owner.and_then(Ready::of).and_then(|ready| ready.meaning(&measure.name)) {
        ui.label(meaning);
    }
    let weighing = match measure.kind {
        MeasureKind::Observed => "Each observation counts once.",
        MeasureKind::Share => "One level over another, through the whole run.",
        _ => "Each value counts for as long as it held.",
    };
    note(ui, format!("{weighing} Click to plot it."));
    egui::Grid::new("summaries").min_row_height(0.0).show(ui, |ui| {
        for (key, exact) in exact_summaries(measure) {
            ui.weak(key);
            ui.label(wording::summary(measure, key));
            ui.label(RichText::new(exact).font(theme::NOTE).weak());
            ui.end_row();
        }
    });
}
