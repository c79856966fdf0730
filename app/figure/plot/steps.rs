//! Numbers that hold from one time to the next, thinned to a few points for each column however many there are.

use ecolor::Color32;

use crate::figure::time_axis::TimeAxis;
use crate::recording::{Field, Series, Track};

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
}

/// The least of 1, 2, 5, 10, 20 and so on, either way, that is at least `least`.
pub(crate) fn round_number(least: f64) -> f64 {
    let decade = 10_f64.powf(least.max(1e-300).log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|digit| digit * decade).find(|number| *number >= least).unwrap_or(10.0 * decade)
}

/// The corners of the curve within the axis, in unbroken stretches. It keeps every peak.
pub(crate) fn outline(curve: &Curve<'_>, axis: &TimeAxis, columns: f32) -> Vec<Vec<[f64; 2]>> {
    let (values, column) = (curve.series.values(), axis.length() / f64::from(columns));
    let end = curve.ticks.partition_point(|ticks| *ticks as f64 <= axis.end);
    let mut index = curve.ticks.partition_point(|ticks| (*ticks as f64) < axis.start).saturating_sub(1);
    let (mut stretches, mut points) = (Vec::new(), Vec::new());
    while index < end {
        let start = curve.ticks[index] as f64;
        let limit = if start < axis.start { axis.start } else { start + column };
        let next = index + curve.ticks[index..end].partition_point(|ticks| (*ticks as f64) < limit).max(1);
        let (x, extent, last) = (start.max(axis.start), curve.series.extent_of(index..next), values[next - 1]);
        if next > index + 1 && !extent.is_empty() {
            points.extend([[x, extent.low], [x, extent.high]]);
        }
        let until = (curve.ticks.get(next).copied().unwrap_or(curve.until) as f64).min(axis.end);
        if last.is_finite() && until >= x {
            points.extend([[x, last], [until, last]]);
        } else if !points.is_empty() {
            stretches.push(std::mem::take(&mut points));
        }
        index = next;
    }
    stretches.extend((!points.is_empty()).then_some(points));
    stretches.iter_mut().for_each(Vec::dedup);
    stretches
}

/// The values within the axis. Of a crowded column it keeps the least, the greatest, and a few in between.
pub(crate) fn points(curve: &Curve<'_>, axis: &TimeAxis, columns: f32) -> Vec<[f64; 2]> {
    const IN_A_COLUMN: usize = 5;
    let (values, column) = (curve.series.values(), axis.length() / f64::from(columns));
    let end = curve.ticks.partition_point(|ticks| *ticks as f64 <= axis.end);
    let (mut index, mut points) = (curve.ticks.partition_point(|ticks| (*ticks as f64) < axis.start), Vec::new());
    while index < end {
        let start = curve.ticks[index] as f64;
        let count = curve.ticks[index..end].partition_point(|ticks| (*ticks as f64) < start + column).max(1);
        let kept = (index..index + count).step_by(count.div_ceil(IN_A_COLUMN));
        points.extend(kept.map(|each| [curve.ticks[each] as f64, values[each]]));
        if count > IN_A_COLUMN {
            let extent = curve.series.extent_of(index..index + count);
            points.extend([[start, extent.low], [start, extent.high]]);
        }
        index += count;
    }
    points
}

/// The mean over time within each column, from evenly spaced looks at it.
pub(crate) fn means(curve: &Curve<'_>, axis: &TimeAxis, columns: u32) -> Vec<[f64; 2]> {
    const LOOKS: u32 = 24;
    let time = |column: u32, look: u32| {
        axis.start + axis.length() * (f64::from(column * LOOKS + look) + 0.5) / f64::from(columns * LOOKS)
    };
    let value_at = |time: f64| {
        let latest = curve
            .ticks
            .partition_point(|ticks| *ticks as f64 <= time)
            .checked_sub(1)
            .filter(|_| time <= curve.until as f64)?;
        Some(curve.series.values()[latest]).filter(|value| value.is_finite())
    };
    let mean = |column: u32| {
        let seen: Vec<f64> = (0..LOOKS).filter_map(|look| value_at(time(column, look))).collect();
        (!seen.is_empty()).then(|| [time(column, LOOKS / 2), seen.iter().sum::<f64>() / seen.len() as f64])
    };
    (0..columns).filter_map(mean).collect()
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
        outline(&curve, &TimeAxis { resolution: Unit::SECONDS, origin: None, start, end, whole: end }, 100.0)
    }

    #[test]
    fn a_value_holds_until_the_next_and_a_missing_one_leaves_a_gap() {
        assert_eq!(
            outline_of([1.0, 2.0, f64::NAN, 3.0], 5.0, 50.0),
            [vec![[5.0, 1.0], [10.0, 1.0], [10.0, 2.0], [20.0, 2.0]], vec![[30.0, 3.0], [40.0, 3.0]]]
        );
    }

    #[test]
    fn thinning_keeps_a_single_peak_and_a_single_dip() {
        let value =
            |index: i32| [(31_337, 9.0), (77_001, -4.0)].iter().find(|(at, _)| *at == index).map_or(0.0, |odd| odd.1);
        let points = outline_of((0..100_000).map(value), 0.0, 1e6).concat();
        assert!(points.len() < 400, "{}", points.len());
        let near = |x: f64, y: f64| points.iter().any(|point| point[1] == y && (point[0] - x).abs() <= 1e4);
        assert!(near(313_370.0, 9.0) && near(770_010.0, -4.0));
    }
}
