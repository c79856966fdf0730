//! Step plots of state variables, from the start of the run to where the debugger stands.

use egui::{Align, Label, Layout, RichText, ScrollArea, Ui, vec2};
use quadevs_kernel::debug::{Goal, Outline};
use quadevs_kernel::{Duration, Value};

use super::breakpoints::expression_field;
use super::worker::Watch;
use super::{Stand, wording};
use crate::recording::Series;
use crate::studio::theme::{self, icons, palette};
use crate::studio::time_axis::TimeAxis;
use crate::studio::visualization::{Curve, StepPlot};
use crate::studio::widgets::{icon_button, named, note};

const LEAST_HEIGHT: f32 = 110.0;

/// A series in the form that is drawn.
pub(super) struct Plot {
    watch: Watch,
    ticks: Vec<i64>,
    values: Series,
    is_duration: bool,
    is_thinned: bool,
}

impl Plot {
    pub(super) fn new(outline: &Outline, series: quadevs_kernel::debug::Series) -> Self {
        let mut values = Series::default();
        series.samples.iter().for_each(|sample| values.push(sample.value));
        Self {
            watch: (outline.path(series.instance), series.expression),
            ticks: series.samples.iter().map(|sample| sample.time.ticks().unwrap_or(0)).collect(),
            values,
            is_duration: series.is_duration,
            is_thinned: series.is_thinned,
        }
    }

    fn latest(&self, now: Duration) -> String {
        match self.values.values().last().copied().filter(|value| !value.is_nan()) {
            None => "no number".to_owned(),
            Some(ticks) if self.is_duration && ticks.is_infinite() => "forever".to_owned(),
            Some(ticks) if self.is_duration => Duration::from_ticks(ticks as i64, now.resolution()).to_string(),
            Some(number) => Value::Number(number).to_string(),
        }
    }

    /// A click goes to that time.
    fn show(&self, ui: &mut Ui, stand: &Stand<'_>, now: Duration, name: &str) {
        let (until, resolution) = (now.ticks().unwrap_or(0), now.resolution());
        let end = until.max(1) as f64;
        let axis = TimeAxis { resolution, start: 0.0, end: end * 1.04, whole: end };
        let curves =
            [Curve { ticks: &self.ticks, series: &self.values, until, colour: palette(ui).simulations.accent }];
        let plot =
            StepPlot { axis, curves: &curves, cursor: Some(until), value_unit: self.is_duration.then_some(resolution) };
        let (response, across) = plot.show(ui, &format!("Plot of {name}"));
        if let Some(time) =
            response.hover_pos().map(|pointer| axis.time(axis.snapped(across, pointer.x).clamp(0, until)))
            && response.on_hover_text_at_pointer(format!("Click to go to {time}")).clicked()
        {
            stand.go(Goal::Time(time));
        }
    }
}

pub(super) fn add(stand: &Stand<'_>, expression: String) {
    let (watch, watches) =
        ((stand.outline.path(stand.sight.subject), expression), &mut stand.marks.borrow_mut().watches);
    watches.retain(|each| *each != watch);
    watches.insert(0, watch);
}

pub(super) fn show(ui: &mut Ui, stand: &Stand<'_>, typed: &mut String) {
    let watches = stand.marks.borrow().watches.clone();
    let room = ui.available_height() - theme::ROW - 2.0 * theme::GAP;
    let height = (room / watches.len().max(1) as f32 - theme::ROW).max(LEAST_HEIGHT);
    ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| {
        egui::Frame::new().inner_margin(vec2(theme::GAP, 0.0)).show(ui, |ui| {
            watches.iter().for_each(|watch| ui.push_id(watch, |ui| entry(ui, stand, watch, height)).inner);
            ui.add_space(theme::GAP);
            let hint = format!("Plot an expression of {}", stand.outline.name(stand.sight.subject));
            expression_field(ui, "Expression to plot", &hint, typed).into_iter().for_each(|typed| add(stand, typed));
            if watches.is_empty() {
                ui.add_space(theme::GAP);
                note(ui, format!("Or click {} beside a variable. A list is plotted by its length.", icons::CHART_LINE));
            }
        });
    });
}

fn entry(ui: &mut Ui, stand: &Stand<'_>, watch: &Watch, height: f32) {
    let (sight, name) = (stand.sight, format!("{}: {}", wording::path(stand.outline, &watch.0), watch.1));
    let plot = sight.plots.iter().find(|plot| plot.watch == *watch).zip(sight.now);
    ui.allocate_ui_with_layout(vec2(ui.available_width(), theme::ROW), Layout::right_to_left(Align::Center), |ui| {
        if icon_button(ui, icons::X, &format!("Remove the plot of {name}")).clicked() {
            stand.marks.borrow_mut().watches.retain(|each| each != watch);
        }
        if plot.is_some_and(|(plot, _)| plot.is_thinned) {
            let label = ui.label(RichText::new("thinned").font(theme::SMALL).weak());
            label.on_hover_text(
                "It changed too often to keep every value. The highest and lowest of each stretch are kept.",
            );
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            let text = plot.map_or_else(|| name.clone(), |(plot, now)| format!("{name} = {}", plot.latest(now)));
            named(ui.add(Label::new(RichText::new(&text).size(12.0)).truncate()), &format!("Plotted {text}"));
        });
    });
    if let Some((plot, now)) = plot {
        ui.allocate_ui(vec2(ui.available_width(), height), |ui| plot.show(ui, stand, now, &name));
    }
    for (_, reason) in sight.refused_plots.iter().filter(|(each, _)| each == watch) {
        ui.add(Label::new(RichText::new(reason).size(12.0).color(palette(ui).red)).wrap());
    }
}
