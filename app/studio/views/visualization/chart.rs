//! One port's plot: a legend with the values at the cursor, the steps, and their histogram.

use std::collections::{BTreeMap, BTreeSet};

use egui::text::LayoutJob;
use egui::{Align, Button, Label, Layout, Rect, RichText, Ui, UiBuilder};
use egui_plot::{Bar, BarChart, PlotBounds};
use quadevs_kernel::{Unit, Value};

use super::{ShownRun, count_until};
use crate::figure::plot::histogram::{Bins, Histogram};
use crate::figure::plot::steps::{Curve, value_range};
use crate::recording::{Extent, Field, MOST_FIELDS, Recording, Track};
use crate::studio::theme::sizes::plots::{CAPTION, HISTOGRAM, LEGEND_ROW, PREVIOUS_RUN_OPACITY, READING, TIME_AXIS};
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{Cursor, StepPlot, TimeView, named, pointer_tip, still_plot};
use crate::wording::{brief_number, brief_time, seconds_in};

/// How many values a chart's histograms count in one frame.
const COUNTED_PER_FRAME: usize = 150_000;

#[derive(Default)]
pub(super) struct Chart {
    /// By the field's name.
    hidden: BTreeSet<String>,
    /// By the field's number.
    histograms: BTreeMap<usize, Histogram>,
    weighs_by_time: bool,
}

/// A field as it is drawn.
struct Trace<'a> {
    number: usize,
    name: String,
    field: &'a Field,
    curve: Curve<'a>,
}

fn curve<'a>(track: &'a Track, field: &'a Field, until: i64, colour: egui::Color32) -> Curve<'a> {
    Curve {
        ticks: &track.ticks[field.first..],
        series: &field.series,
        until: track.cut.map_or(until, |cut| cut.ticks),
        colour,
        are_points: track.is_observed(),
    }
}

fn value_text(value: f64, unit: Option<Unit>) -> String {
    match unit {
        _ if value.is_nan() => "–".to_owned(),
        Some(_) if value.is_infinite() => "forever".to_owned(),
        Some(unit) => brief_time(value * seconds_in(unit)),
        None => brief_number(value),
    }
}

impl Chart {
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        shown: &ShownRun<'_>,
        time: &mut TimeView,
        (track, of_durations): (&Track, bool),
        previous: Option<&Recording>,
    ) {
        let fields = track.fields.iter().enumerate().filter(|(_, field)| field.is_duration == of_durations);
        let mut traces: Vec<Trace<'_>> = (fields.zip(palette(ui).series.iter().cycle()))
            .map(|((number, field), colour)| Trace {
                number,
                name: field.key.to_plain_text(),
                field,
                curve: curve(track, field, shown.reached, *colour),
            })
            .collect();
        let value_unit = of_durations.then_some(shown.axis.resolution);
        let happened = count_until(track, time.cursor.unwrap_or(Cursor::at(shown.reached)));
        ui.add_space(4.0);
        ui.spacing_mut().interact_size.y = LEGEND_ROW;
        let legend = ui.horizontal_wrapped(|ui| self.legend(ui, track, &traces, happened, value_unit));
        let body = ui
            .max_rect()
            .with_min_y((legend.response.rect.bottom() + 2.0).min(ui.max_rect().bottom() - 2.0 * TIME_AXIS));
        let (steps, bars) = body.split_left_right_at_x(body.right() - HISTOGRAM.clamp(body.width() * 0.16));
        let child = |ui: &mut Ui, rect: Rect| {
            ui.new_child(UiBuilder::new().max_rect(rect).layout(Layout::left_to_right(Align::Min)))
        };
        traces.retain(|trace| !self.hidden.contains(&trace.name));

        let previous = previous.filter(|previous| previous.resolution == shown.axis.resolution);
        let earlier = traces.iter().filter_map(|trace| {
            let track = previous?.counterpart(track)?;
            let field =
                track.fields.iter().find(|field| field.key == trace.field.key && field.is_duration == of_durations)?;
            Some(curve(
                track,
                field,
                shown.results.previous_reached,
                trace.curve.colour.gamma_multiply(PREVIOUS_RUN_OPACITY),
            ))
        });
        let curves: Vec<Curve<'_>> = earlier.chain(traces.iter().map(|trace| trace.curve)).collect();
        let warm_up = track.measure.map_or(0, |_| shown.results.warm_up(shown.axis.resolution));
        let plot = StepPlot {
            axis: shown.axis,
            warm_up,
            curves: &curves,
            cursor: time.cursor.map(|cursor| cursor.ticks),
            value_unit,
        };
        let behind = if curves.len() > traces.len() { ", with the previous run behind it" } else { "" };
        let mut place = child(ui, steps);
        // Its last label may reach under the histogram, as far as the caption.
        place.shrink_clip_rect(Rect::everything_left_of(bars.right() - CAPTION));
        let (response, across) = plot.show(&mut place, &format!("Plot of {}{behind}", track.port));
        time.follow_gestures(&response, &shown.axis, across, false);
        if let Some(pointer) = response.interact_pointer_pos() {
            time.cursor = Some(Cursor::at((shown.axis.ticks_at(across, pointer.x).round() as i64).min(shown.reached)));
        }
        let (bars, caption) =
            bars.with_min_x(bars.left() + theme::GAP).split_top_bottom_at_y(bars.bottom() - TIME_AXIS);
        let caption = UiBuilder::new().max_rect(caption).layout(Layout::right_to_left(Align::Min));
        if track.measure.is_some() {
            self.weighs_by_time = !track.is_observed();
        } else {
            self.weighing_button(&mut ui.new_child(caption), &track.port);
        }
        self.histogram(&mut child(ui, bars), shown, &track.port, &traces, &plot);
    }

    /// A click on a field hides it, or shows it again.
    fn legend(&mut self, ui: &mut Ui, track: &Track, traces: &[Trace<'_>], happened: usize, unit: Option<Unit>) {
        let colours = palette(ui);
        ui.label(RichText::new(&track.port).font(theme::bold(theme::BODY)).color(colours.strong_text));
        for Trace { name, field, curve, .. } in traces {
            let value = happened.checked_sub(field.first + 1).map_or(f64::NAN, |index| field.series.values()[index]);
            let (value, is_hidden) = (value_text(value, unit), self.hidden.contains(name));
            if field.key == Value::Nil {
                named(ui.label(RichText::new(value).color(curve.colour)), &format!("Value of {}", track.port));
                continue;
            }
            let mut text = LayoutJob::default();
            let format = |colour| egui::TextFormat::simple(theme::NOTE, colour);
            let (icon, ink) =
                if is_hidden { (icons::EYE_SLASH, colours.weak_text) } else { (icons::MINUS, curve.colour) };
            text.append(&format!("{icon} {name}"), 0.0, format(ink));
            let width = ui.painter().layout_job(text.clone()).size().x + READING;
            text.append(&value, 4.0, format(colours.text));
            let button = named(
                ui.add(Button::new((text, egui::Atom::grow())).frame(false).min_size(egui::vec2(width, LEGEND_ROW))),
                &format!("Field {name} of {}: {value}", track.port),
            );
            if button.on_hover_text(if is_hidden { "Show it" } else { "Hide it" }).clicked()
                && !self.hidden.remove(name)
            {
                self.hidden.insert(name.clone());
            }
        }
        if track.has_more_fields {
            ui.add(Label::new(
                RichText::new(format!("Only the first {MOST_FIELDS} fields are plotted")).font(theme::NOTE).weak(),
            ));
        }
    }

    fn weighing_button(&mut self, ui: &mut Ui, port: &str) {
        let (shown, other) = if self.weighs_by_time { ("time", "messages") } else { ("messages", "time") };
        let button = ui.add(Button::new(RichText::new(format!("by {shown}")).font(theme::SMALL).weak()).frame(false));
        let tooltip = format!("The share of the {shown} at each value. Click for the share of the {other}.");
        self.weighs_by_time ^= named(button, &format!("Weigh {port} by {other}")).on_hover_text(tooltip).clicked();
    }

    /// It lies on its side, so that it shares the plot's axis of values.
    fn histogram(&mut self, ui: &mut Ui, shown: &ShownRun<'_>, port: &str, traces: &[Trace<'_>], plot: &StepPlot<'_>) {
        let are_whole = traces.iter().all(|trace| !trace.curve.series.has_fractions);
        let bins = Bins::covering(traces.iter().map(|trace| trace.curve.series.extent()).collect(), are_whole);
        let (mut allowance, mut shares, mut is_whole) = (COUNTED_PER_FRAME, Vec::new(), true);
        for trace in traces {
            let histogram = self.histograms.entry(trace.number).or_default();
            is_whole &= histogram.catch_up(shown.results.id, bins, &trace.curve, &mut allowance);
            shares.push(histogram.shares(&trace.curve, self.weighs_by_time));
        }
        if !is_whole {
            ui.ctx().request_repaint();
            ui.multiply_opacity(0.4);
        }
        let (Extent { low, high }, longest) =
            (value_range(plot.curves), shares.iter().flatten().copied().fold(1e-9, f64::max));
        let name = format!("Histogram of {port}");
        let shown = still_plot(&name, ui).show_axes(false).show_grid(false).show(ui, |plot| {
            plot.set_plot_bounds(PlotBounds::from_min_max([0.0, low], [longest, high]));
            for (trace, shares) in traces.iter().zip(&shares) {
                let fill = trace.curve.colour.gamma_multiply(if traces.len() > 1 { 0.45 } else { 0.7 });
                let bar = |(bin, share): (usize, &f64)| {
                    Bar::new(bins.middle(bin), *share).width(bins.width).fill(fill).stroke(egui::Stroke::NONE)
                };
                plot.bar_chart(
                    BarChart::new("", shares.iter().enumerate().map(bar).collect()).horizontal().allow_hover(false),
                );
            }
        });
        let area = shown.transform.frame();
        ui.painter().vline(area.left(), area.y_range(), (1.0, palette(ui).outline));
        let response = named(shown.response, &name);
        if let Some(bin) = response.hover_pos().and_then(|at| bins.of(shown.transform.value_from_position(at).y)) {
            let [from, to] = bins.ends(bin).map(|end| value_text(end, plot.value_unit));
            let range = if from == to { from } else { format!("From {from} to {to}") };
            let line = |(trace, shares): (&Trace<'_>, &Vec<f64>)| {
                let name = if trace.field.key == Value::Nil { port } else { &trace.name };
                format!("\n{name}: {:.1}%", shares[bin] * 100.0)
            };
            pointer_tip(&response, format!("{range}{}", traces.iter().zip(&shares).map(line).collect::<String>()));
        }
    }
}
