//! How a curve's values are spread, by messages and by time. Millions are counted a part in each frame.

use super::steps::{Curve, round_number};
use crate::results::recording::Extent;

const MOST_BINS: f64 = 24.0;
/// In widths. 0.3 belongs to the bin that starts there, though 0.3 / 0.1 is just under 3.
const ON_THE_EDGE: f64 = 1e-9;

/// Bins of a round width, so that they seldom change while a run goes on.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Bins {
    /// The lower edge of the first.
    start: f64,
    are_whole: bool,
    pub(crate) width: f64,
    pub(super) count: usize,
}

impl Bins {
    /// Bins of whole numbers start at the least of them, and each holds equally many. Others have round edges.
    pub(crate) fn covering(values: Extent, are_whole: bool) -> Self {
        if values.is_empty() {
            return Self::default();
        }
        let span = values.high / MOST_BINS - values.low / MOST_BINS;
        let least = if span > 0.0 { span } else { values.high.abs().max(1.0) / MOST_BINS };
        let width = round_number(if are_whole { span.max(1.0) } else { least });
        let start = if are_whole { values.low - 0.5 } else { (values.low / width + ON_THE_EDGE).floor() * width };
        let bins = Self { start, are_whole, width, count: 0 };
        Self { count: bins.position(values.high).clamp(0.0, 2.0 * MOST_BINS) as usize + 1, ..bins }
    }

    fn position(&self, value: f64) -> f64 {
        value / self.width - self.start / self.width + ON_THE_EDGE
    }

    pub(crate) fn middle(&self, bin: usize) -> f64 {
        self.start + (bin as f64 + 0.5) * self.width
    }

    /// Its edges, or its first and last whole number.
    pub(crate) fn ends(&self, bin: usize) -> [f64; 2] {
        let half = self.width / 2.0 - if self.are_whole { 0.5 } else { 0.0 };
        [self.middle(bin) - half, self.middle(bin) + half]
    }

    pub(crate) fn of(&self, value: f64) -> Option<usize> {
        let bin = self.position(value);
        (bin >= 0.0 && (bin as usize) < self.count).then_some(bin as usize)
    }
}

#[derive(Default)]
pub(crate) struct Histogram {
    /// The run, and the bins, that the counts are for.
    subject: (u64, Bins),
    messages: Vec<u64>,
    /// How long the values were held, all but the last.
    ticks: Vec<i64>,
    counted: usize,
}

impl Histogram {
    /// Counts at most `allowance` more values, and takes them off it. Returns whether all are counted.
    pub(crate) fn catch_up(&mut self, run: u64, bins: Bins, curve: &Curve<'_>, allowance: &mut usize) -> bool {
        if self.subject != (run, bins) {
            *self =
                Self { subject: (run, bins), messages: vec![0; bins.count], ticks: vec![0; bins.count], counted: 0 };
        }
        let values = curve.series.values();
        let end = (values.len() - 1).min(self.counted + *allowance);
        for (value, times) in values[self.counted..end].iter().zip(curve.ticks[self.counted..].windows(2)) {
            if let Some(bin) = bins.of(*value) {
                self.messages[bin] += 1;
                self.ticks[bin] += times[1] - times[0];
            }
        }
        *allowance -= end - std::mem::replace(&mut self.counted, end);
        end == values.len() - 1
    }

    /// The share of each bin, from 0 to 1.
    pub(crate) fn shares(&self, curve: &Curve<'_>, by_time: bool) -> Vec<f64> {
        let (mut weights, last): (Vec<f64>, f64) = if by_time {
            (self.ticks.iter().map(|ticks| *ticks as f64).collect(), (curve.until - curve.ticks[self.counted]) as f64)
        } else {
            (self.messages.iter().map(|count| *count as f64).collect(), 1.0)
        };
        self.subject.1.of(curve.series.values()[self.counted]).into_iter().for_each(|bin| weights[bin] += last);
        let total = weights.iter().sum::<f64>().max(1.0);
        weights.into_iter().map(|weight| weight / total).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::results::recording::Series;

    #[test]
    fn evenly_spread_values_fill_their_bins_evenly() {
        for (first, count, step) in
            [(0, 100, 1.0), (1, 100, 1.0), (-7, 40, 1.0), (3, 9, 1.0), (0, 100, 0.1), (0, 20, 0.1)]
        {
            let values: Vec<f64> = (first..first + count).map(|value| f64::from(value) * step).collect();
            let bins = Bins::covering(values.iter().copied().map(Extent::of).collect(), step == 1.0);
            let mut counts = vec![0; bins.count];
            values.iter().for_each(|value| counts[bins.of(*value).unwrap()] += 1);
            assert!(counts.iter().all(|each| *each == counts[0]), "{first} {count} {step}: {counts:?}");
        }
    }

    #[test]
    fn shares_count_messages_or_time_however_the_work_is_split() {
        let mut series = Series::default();
        [0.0, 20.0, f64::NAN, 0.0, 20.0].into_iter().for_each(|value| series.push(value));
        let curve = Curve {
            ticks: &[0, 1, 3, 50, 51],
            series: &series,
            until: 55,
            colour: ecolor::Color32::RED,
            are_points: false,
            is_earlier: false,
        };
        let (bins, mut histogram) = (Bins::covering(series.extent(), true), Histogram::default());
        assert!(!histogram.catch_up(1, bins, &curve, &mut 3));
        assert!(histogram.catch_up(1, bins, &curve, &mut 3));
        let ends = |by_time| Some(histogram.shares(&curve, by_time)).map(|shares| (shares[0], shares[20]));
        assert_eq!((ends(false), ends(true)), (Some((0.5, 0.5)), Some((0.25, 0.75))));
    }
}
