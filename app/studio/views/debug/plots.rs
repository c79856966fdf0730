//! Step plots of state variables, from the start of the run to where the debugger stands.

use std::collections::BTreeMap;

use egui::{Align, Label, Layout, Rangef, RichText, ScrollArea, Ui, vec2};
use quadevs_kernel::Duration;
use quadevs_kernel::debug::Goal;

use super::breakpoints::expression_field;
use super::{Inspection, wording};
use crate::figure::plot::over_time::TimePlot;
use crate::figure::plot::steps::Curve;
use crate::figure::time_axis::TimeAxis;
use crate::studio::state::debugging::{Plot, Watch};
use crate::studio::theme::sizes::debugger::LEAST_PLOT;
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{self, PlotView, TimeView, icon_button, named, note};

#[derive(Default)]
pub(super) struct Plots {
    /// The expression that is being typed.
    typed: String,
    time: TimeView,
    views: BTreeMap<Watch, PlotView>,
}

/// A click goes to that time.
fn draw(ui: &mut Ui, inspection: &Inspection<'_>, plots: &mut Plots, plot: &Plot, now: Duration, name: &str) {
    let (until, resolution) = (now.ticks().unwrap_or(0), now.resolution());
    let end = until.max(1) as f64 * 1.04;
    let whole = TimeAxis { resolution, origin: inspection.scene.start(), start: 0.0, end, whole: end };
    let mut axis = plots.time.part_of(whole);
    // Going back may have left nothing in view.
    if axis.start > until as f64 {
        plots.time.show_all();
        axis = whole;
    }
    let curves = [Curve {
        ticks: &plot.ticks,
        series: &plot.values,
        until,
        colour: palette(ui).simulations.accent,
        are_points: false,
        is_earlier: false,
    }];
    let steps = TimePlot {
        axis,
        curves: &curves,
        warm_up: 0,
        value_unit: plot.is_duration.then_some(resolution),
        period: None,
    };
    let across = Rangef::new(0.0, ui.available_width());
    let round_time = |place: f64| axis.snapped(across, axis.x_of(across, place.round() as i64)).clamp(0, until);
    let effect = |place: f64| format!("Click to go to {}", axis.reading(round_time(place)));
    let (name, chart) = (format!("Plot of {name}"), steps.chart(across.span()));
    let widget =
        widgets::Plot::new(&name, &chart).linked_to(&mut plots.time).cursor(Some(until)).effect_of_click(&effect);
    if let Some(place) = widget.show(ui, plots.views.entry(plot.watch.clone()).or_default()).clicked {
        inspection.go(Goal::Time(axis.time(round_time(place))));
    }
}

pub(super) fn add(inspection: &Inspection<'_>, expression: String) {
    let (watch, watches) = (
        (inspection.outline.path(inspection.snapshot.subject), expression),
        &mut inspection.watchlist.borrow_mut().watches,
    );
    watches.retain(|each| *each != watch);
    watches.insert(0, watch);
}

pub(super) fn show(ui: &mut Ui, inspection: &Inspection<'_>, plots: &mut Plots) {
    let watches = inspection.watchlist.borrow().watches.clone();
    plots.views.retain(|watch, _| watches.contains(watch));
    let room = ui.available_height() - theme::ROW - 2.0 * theme::GAP;
    let height = (room / watches.len().max(1) as f32 - theme::ROW).max(LEAST_PLOT);
    ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| {
        egui::Frame::new().inner_margin(vec2(theme::GAP, 0.0)).show(ui, |ui| {
            watches.iter().for_each(|watch| ui.push_id(watch, |ui| entry(ui, inspection, plots, watch, height)).inner);
            ui.add_space(theme::GAP);
            let hint = format!("Plot an expression of {}", inspection.outline.name(inspection.snapshot.subject));
            expression_field(ui, "Expression to plot", &hint, &mut plots.typed)
                .into_iter()
                .for_each(|typed| add(inspection, typed));
            if watches.is_empty() {
                ui.add_space(theme::GAP);
                note(ui, format!("Or click {} beside a variable. A list is plotted by its length.", icons::CHART_LINE));
            }
        });
    });
}

fn entry(ui: &mut Ui, inspection: &Inspection<'_>, plots: &mut Plots, watch: &Watch, height: f32) {
    let (snapshot, name) =
        (inspection.snapshot, format!("{}: {}", wording::path(inspection.outline, &watch.0), watch.1));
    let plot = snapshot.plots.iter().find(|plot| plot.watch == *watch).zip(snapshot.now);
    ui.allocate_ui_with_layout(vec2(ui.available_width(), theme::ROW), Layout::right_to_left(Align::Center), |ui| {
        if icon_button(ui, icons::X, &format!("Remove the plot of {name}")).clicked() {
            inspection.watchlist.borrow_mut().watches.retain(|each| each != watch);
        }
        if plot.is_some_and(|(plot, _)| plot.is_thinned) {
            let label = ui.label(RichText::new("thinned").font(theme::SMALL).weak());
            label.on_hover_text(
                "It changed too often to keep every value. The highest and lowest of each stretch are kept.",
            );
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            let text = plot.map_or_else(|| name.clone(), |(plot, now)| format!("{name} = {}", plot.latest(now)));
            named(ui.add(Label::new(RichText::new(&text).font(theme::NOTE)).truncate()), &format!("Plotted {text}"));
        });
    });
    if let Some((plot, now)) = plot {
        ui.allocate_ui(vec2(ui.available_width(), height), |ui| draw(ui, inspection, plots, plot, now, &name));
    }
    for (_, reason) in snapshot.refused_plots.iter().filter(|(each, _)| each == watch) {
        ui.add(Label::new(RichText::new(reason).font(theme::NOTE).color(palette(ui).red)).wrap());
    }
}
