//! Numbers that hold from one time to the next, or were observed at a time.

use std::ops::Range;

use ecolor::Color32;

use crate::figure::time_axis::TimeAxis;
use crate::results::recording::{Field, Series, Track};

#[derive(Clone, Copy)]
pub(crate) struct Curve<'a> {
    /// The time of each value.
    pub(crate) ticks: &'a [i64],
    pub(crate) series: &'a Series,
    /// How long the last value holds.
    pub(crate) until: i64,
    pub(crate) colour: Color32,
    /// Each value is a point, and does not hold until the next.
    pub(crate) are_points: bool,
    /// It is of the run before, and is drawn in dashes.
    pub(crate) is_earlier: bool,
}

impl<'a> Curve<'a> {
    /// One field of a run that has come to the tick `reached`.
    pub(crate) fn of(track: &'a Track, field: &'a Field, reached: i64, colour: Color32) -> Self {
        let (ticks, until) = (&track.ticks[field.first..], track.cut.map_or(reached, |cut| cut.ticks));
        Self { ticks, series: &field.series, until, colour, are_points: track.is_observed(), is_earlier: false }
    }

    /// The values from one time until before another, with the one that holds at the first.
    pub(super) fn indices(&self, from: f64, to: f64) -> Range<usize> {
        let before = |time: f64| self.ticks.partition_point(|ticks| (*ticks as f64) < time);
        before(from).saturating_sub(usize::from(!self.are_points))..before(to)
    }

    /// Those at its last tick count.
    pub(super) fn in_view(&self, axis: &TimeAxis) -> Range<usize> {
        self.indices(axis.start, axis.end.floor() + 1.0)
    }
}

/// The least of 1, 2, 5, 10, 20 and so on, either way, that is at least `least`.
pub(crate) fn round_number(least: f64) -> f64 {
    let decade = 10_f64.powf(least.max(1e-300).log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|digit| digit * decade).find(|number| *number >= least).unwrap_or(10.0 * decade)
}

/// Every corner of the curve within the axis, in unbroken stretches.
pub(super) fn outline(curve: &Curve<'_>, axis: &TimeAxis) -> Vec<Vec<[f64; 2]>> {
    let (mut stretches, mut points) = (Vec::new(), Vec::<[f64; 2]>::new());
    for index in curve.in_view(axis) {
        let value = curve.series.values()[index];
        let from = (curve.ticks[index] as f64).max(axis.start);
        let to = (curve.ticks.get(index + 1).copied().unwrap_or(curve.until) as f64).min(axis.end);
        if !value.is_finite() || to < from {
            stretches.push(std::mem::take(&mut points));
        } else if let [.., [_, before], [end, last]] = &mut points[..]
            && [*before, *last] == [value; 2]
        {
            *end = to;
        } else {
            points.extend([[from, value], [to, value]]);
        }
    }
    stretches.push(points);
    stretches.retain(|points| !points.is_empty());
    stretches.iter_mut().for_each(Vec::dedup);
    stretches
}

/// Every observation within the axis.
pub(super) fn points(curve: &Curve<'_>, axis: &TimeAxis) -> Vec<[f64; 2]> {
    let points = curve.in_view(axis).map(|index| [curve.ticks[index] as f64, curve.series.values()[index]]);
    points.filter(|[_, value]| value.is_finite()).collect()
}

#[cfg(test)]
mod tests {
    use quadevs_kernel::Unit;

    use super::*;

    fn outline_of(values: impl IntoIterator<Item = f64>, start: f64, end: f64) -> Vec<Vec<[f64; 2]>> {
        let mut series = Series::default();
        values.into_iter().for_each(|value| series.push(value));
        let ticks: Vec<i64> = (0..series.values().len() as i64).map(|index| index * 10).collect();
        let curve = Curve {
            ticks: &ticks,
            series: &series,
            until: ticks.len() as i64 * 10,
            colour: Color32::RED,
            are_points: false,
            is_earlier: false,
        };
        outline(&curve, &TimeAxis { resolution: Unit::SECONDS, origin: None, start, end, whole: end })
    }

    #[test]
    fn a_value_holds_until_the_next_and_a_missing_one_leaves_a_gap() {
        assert_eq!(
            outline_of([1.0, 2.0, f64::NAN, 3.0], 5.0, 50.0),
            [vec![[5.0, 1.0], [10.0, 1.0], [10.0, 2.0], [20.0, 2.0]], vec![[30.0, 3.0], [40.0, 3.0]]]
        );
    }
}
