//! What the user has done to a plot: its zoom, and the series that are hidden.

use std::collections::BTreeSet;

use super::gestures::Gestures;
use crate::figure::plot::chart::{Chart, Layer};
use crate::figure::plot::scale::Scale;
use crate::results::recording::Extent;
use crate::studio::widgets::TimeView;

/// The least that can be in view, as a share of the scale's greatest number. Labels still differ there.
const CLOSEST: f64 = 1e-9;

#[derive(Default)]
pub(crate) struct PlotView {
    /// Across, then up. `None` shows all. The zoom on time is the [`TimeView`]'s.
    zoom: [Option<Extent>; 2],
    pub(super) hidden: BTreeSet<String>,
    pub(super) gestures: Gestures,
    /// The time view's count of returns to the whole, when this plot last saw it.
    returns: u64,
}

impl PlotView {
    /// The chart as it is seen, for a file.
    pub(crate) fn applied_to(&self, mut chart: Chart) -> Chart {
        let [across, up] = self.ranges(&chart);
        chart.scales = [chart.scales[0].showing(across), chart.scales[1].showing(up)];
        chart.layers.retain(|layer| self.shows(layer));
        chart
    }

    pub(super) fn shows(&self, layer: &Layer) -> bool {
        !self.hidden.contains(&layer.name)
    }

    pub(super) fn is_zoomed(&self) -> bool {
        self.zoom != [None, None]
    }

    pub(super) fn ranges(&self, chart: &Chart) -> [Extent; 2] {
        [0, 1].map(|side| {
            let scale = &chart.scales[side];
            self.zoom[side].and_then(|wanted| within(wanted, scale)).unwrap_or_else(|| scale.range())
        })
    }

    /// When the time view returns to the whole run, so does each of its plots.
    pub(super) fn follow(&mut self, time: &TimeView) {
        if std::mem::replace(&mut self.returns, time.returns()) != time.returns() {
            self.zoom = [None, None];
        }
    }

    pub(super) fn show(
        &mut self,
        chart: &Chart,
        before: [Extent; 2],
        wanted: [Extent; 2],
        time: Option<&mut TimeView>,
    ) {
        if wanted[0] != before[0] {
            match (time, &chart.scales[0]) {
                (Some(time), Scale::Time(axis)) => time.show_stretch(axis, wanted[0]),
                (_, scale) => self.zoom[0] = within(wanted[0], scale),
            }
        }
        if wanted[1] != before[1] {
            self.zoom[1] = within(wanted[1], &chart.scales[1]);
        }
    }

    pub(super) fn show_all(&mut self, time: Option<&mut TimeView>) {
        self.zoom = [None, None];
        if let Some(time) = time {
            time.show_all();
        }
    }
}

/// The stretch of the scale that comes nearest to the wanted one. `None` is all of it.
fn within(wanted: Extent, scale: &Scale) -> Option<Extent> {
    let whole = scale.range();
    let least = match scale {
        Scale::Numbers { unit: None, .. } => CLOSEST * whole.low.abs().max(whole.high.abs()),
        _ => 1.0,
    };
    wanted.fitted_into(whole, least)
}
