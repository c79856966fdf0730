//! How the values of a plot are spread. It lies on its side, so that it shares the plot's axis of values.

use std::collections::BTreeMap;

use egui::{Button, Rect, RichText, Sense, Ui, WidgetInfo, WidgetType};
use quadevs_kernel::Unit;

use super::arrangement::Key;
use super::chart::Trace;
use crate::figure::plot::chart::{Form, Layer};
use crate::figure::plot::histogram::{Bins, Histogram};
use crate::figure::plot::scale::value_text;
use crate::results::recording::Extent;
use crate::studio::theme::{self, palette};
use crate::studio::widgets::{named, pointer_tip, small_plot};

/// How many values are counted in one frame.
const COUNTED_PER_FRAME: usize = 150_000;

#[derive(Default)]
pub(super) struct Histograms {
    all: BTreeMap<Key, Histogram>,
    /// Of the series that are no measures, whose kind settles it.
    weighs_by_time: bool,
}

impl Histograms {
    pub(super) fn weighing_button(&mut self, ui: &mut Ui, title: &str) {
        let (shown, other) = if self.weighs_by_time { ("time", "messages") } else { ("messages", "time") };
        let button = ui.add(Button::new(RichText::new(format!("by {shown}")).font(theme::SMALL).weak()).frame(false));
        let tooltip = format!("The share of the {shown} at each value. Click for the share of the {other}.");
        self.weighs_by_time ^= named(button, &format!("Weigh {title} by {other}")).on_hover_text(tooltip).clicked();
    }

    /// `heights` are the values from the bottom of `rect` to its top.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        (rect, heights): (Rect, Extent),
        (run, title): (u64, &str),
        traces: &[Trace<'_>],
        unit: Option<Unit>,
    ) {
        let are_whole = traces.iter().all(|trace| !trace.curve.series.has_fractions);
        let bins = Bins::covering(traces.iter().map(|trace| trace.curve.series.extent()).collect(), are_whole);
        let (mut allowance, mut shares, mut is_whole) = (COUNTED_PER_FRAME, Vec::new(), true);
        for Trace { source, curve, .. } in traces {
            let histogram = self.all.entry(source.key.clone()).or_default();
            is_whole &= histogram.catch_up(run, bins, curve, &mut allowance);
            shares
                .push(histogram.shares(curve, source.track.measure.map_or(self.weighs_by_time, |_| !curve.are_points)));
        }
        (!is_whole).then(|| ui.ctx().request_repaint());
        let longest = shares.iter().flatten().copied().fold(1e-9, f64::max);
        let mut forms = Vec::new();
        for (trace, shares) in traces.iter().zip(&shares) {
            let colour = trace.curve.colour.gamma_multiply(if is_whole { 1.0 } else { 0.4 });
            let bars = shares
                .iter()
                .enumerate()
                .map(|(bin, share)| [-0.5, 0.5].map(|side| [*share, bins.middle(bin) + side * bins.width]));
            // Filled bars would hide each other.
            if traces.len() > 1 {
                let foot = |bin: usize, side: f64| [0.0, bins.middle(bin) + side * bins.width];
                let outline = [foot(0, -0.5)]
                    .into_iter()
                    .chain(bars.flatten())
                    .chain([foot(shares.len().saturating_sub(1), 0.5)]);
                forms.push((Form::Line(outline.collect()), colour));
            } else {
                let fill = colour.gamma_multiply(0.7);
                forms.extend(bars.map(|[[_, low], high]| (Form::Box([[0.0, low], high], String::new()), fill)));
            }
        }
        small_plot(ui, rect, &Layer::unnamed(forms), [Extent { low: 0.0, high: 1.02 * longest }, heights]);
        ui.painter().vline(rect.left(), rect.y_range(), (1.0, palette(ui).outline));
        let response = ui.interact(rect, ui.id().with("histogram"), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Image, true, format!("Histogram of {title}")));
        let height_at = |y: f32| heights.low + heights.length() * f64::from((rect.bottom() - y) / rect.height());
        if let Some(bin) = response.hover_pos().and_then(|at| bins.of(height_at(at.y))) {
            let [from, to] = bins.ends(bin).map(|end| value_text(end, unit));
            let range = if from == to { from } else { format!("From {from} to {to}") };
            let line =
                |(trace, shares): (&Trace<'_>, &Vec<f64>)| format!("\n{}: {:.1}%", trace.name, shares[bin] * 100.0);
            pointer_tip(&response, format!("{range}{}", traces.iter().zip(&shares).map(line).collect::<String>()));
        }
    }
}
