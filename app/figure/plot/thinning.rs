//! What to draw where there are more values than the pixels can show.
//!
//! Taking every nth value, or the mean of each few, turns a quick rhythm into slow beats that are not there.
//! Nothing here does either.

use std::cmp::Ordering;
use std::ops::Range;

use super::steps::Curve;
use crate::figure::time_axis::TimeAxis;
use crate::results::recording::{Extent, count_near};

/// Columns in a point of width. With fewer, the gaps between a rhythm's peaks would come out of uneven depth.
const COLUMNS_PER_POINT: usize = 4;
/// The breadth of the pen, in columns.
const PEN: usize = 3 * COLUMNS_PER_POINT;

/// What a pen would cover if it drew every value: times, each with the least and the greatest value within half
/// the pen's breadth of it. They come in unbroken stretches.
pub(super) fn ranges(curve: &Curve<'_>, axis: &TimeAxis, width: f32) -> Vec<Vec<[f64; 3]>> {
    let Some(first_tick) = curve.ticks.first().map(|ticks| *ticks as f64) else { return Vec::new() };
    let (start, end) = (axis.start.max(first_tick), axis.end.min(curve.until as f64));
    let columns = f64::from(width.max(1.0)) * COLUMNS_PER_POINT as f64;
    let column = axis.length() / columns;
    // They are counted from time 0, so that the picture holds still while it is moved.
    let first = (start / column).floor() - PEN as f64;
    let count = ((end - start) / column).clamp(0.0, columns) as usize + 2 * PEN;
    let edge = |number: usize| (first + number as f64) * column;

    let (mut stretches, mut places) = (Vec::new(), Vec::new());
    for (number, covered) in extents(curve, count, edge).windows(PEN).enumerate() {
        let covered: Extent = covered.iter().copied().collect();
        if covered.is_empty() {
            stretches.push(std::mem::take(&mut places));
        } else {
            let time = edge(number + PEN / 2).max(first_tick).min(curve.until as f64);
            places.push([time, covered.low, covered.high]);
        }
    }
    stretches.push(places);
    stretches.iter().filter(|places| !places.is_empty()).map(|places| corners(places)).collect()
}

/// Of the values in each of `count` columns, which start at their `edge`.
fn extents(curve: &Curve<'_>, count: usize, edge: impl Fn(usize) -> f64) -> Vec<Extent> {
    let mut extents = Vec::with_capacity(count);
    let mut passed = curve.ticks.partition_point(|ticks| (*ticks as f64) < edge(0));
    let mut latest_count = 0;
    for number in 0..count {
        let (before, end) = (passed, edge(number + 1));
        passed = count_near(curve.ticks, before + latest_count, |ticks| (*ticks as f64) < end);
        latest_count = passed - before;
        let holds_over = !curve.are_points && before > 0 && edge(number) <= curve.until as f64;
        extents.push(curve.series.extent_of(if holds_over { before - 1 } else { before }..passed));
    }
    extents
}

/// Keeps the places where an edge turns or levels out, and one for each point of width where it runs on.
fn corners(places: &[[f64; 3]]) -> Vec<[f64; 3]> {
    let heading = |from: usize| [1, 2].map(|edge| places[from + 1][edge].total_cmp(&places[from][edge]));
    let is_kept = |at: &usize| {
        *at == 0
            || at + 1 == places.len()
            || heading(at - 1) != heading(*at)
            || heading(*at) != [Ordering::Equal; 2] && at.is_multiple_of(COLUMNS_PER_POINT)
    };
    (0..places.len()).filter(is_kept).map(|at| places[at]).collect()
}

/// All of `indices`, or `most` of them: one from each equal part, at a place that follows no rhythm.
pub(super) fn sample(indices: Range<usize>, most: usize) -> Vec<usize> {
    if indices.len() <= most {
        return indices.collect();
    }
    let start_of = |part: usize| indices.start + (indices.len() as u64 * part as u64 / most as u64) as usize;
    (0..most).map(|part| start_of(part) + scrambled(part) % (start_of(part + 1) - start_of(part))).collect()
}

/// The same for the same number, and otherwise like a random one.
fn scrambled(number: usize) -> usize {
    use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
    BuildHasherDefault::<DefaultHasher>::default().hash_one(number) as usize
}

/// All of `items`, or about `most` of them: the lowest and the highest of each equal part, in their order.
pub(super) fn extremes<T: Copy>(items: &[T], most: usize, height: impl Fn(&T) -> f64) -> Vec<T> {
    if items.len() <= most {
        return items.to_vec();
    }
    let mut kept = Vec::new();
    for part in items.chunks(items.len().div_ceil(most / 2)) {
        let by_height = |left: &usize, right: &usize| height(&part[*left]).total_cmp(&height(&part[*right]));
        let lowest = (0..part.len()).min_by(by_height).unwrap_or_default();
        let highest = (0..part.len()).max_by(by_height).unwrap_or_default();
        kept.push(part[lowest.min(highest)]);
        if lowest != highest {
            kept.push(part[lowest.max(highest)]);
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use quadevs_kernel::Unit;

    use super::*;
    use crate::figure::plot::chart::Form;
    use crate::results::recording::Series;

    /// One value at each tick.
    fn forms(count: i64, width: f32, are_points: bool, value: impl Fn(i64) -> f64) -> Vec<Form> {
        let (ticks, mut series) = (Vec::from_iter(0..count), Series::default());
        ticks.iter().for_each(|tick| series.push(value(*tick)));
        let colour = ecolor::Color32::RED;
        let curve = Curve { ticks: &ticks, series: &series, until: count, colour, are_points, is_earlier: false };
        let axis = TimeAxis { resolution: Unit::SECONDS, origin: None, start: 0.0, end: count as f64, whole: 1.0 };
        curve.forms(&axis, width, None).into_iter().map(|(form, _)| form).collect()
    }

    #[test]
    fn a_few_more_values_than_pixels_are_all_drawn() {
        let thermostat = |tick: i64| 19.5 + (tick % 7) as f64 / 6.0;
        let [Form::Line(corners)] = &forms(1008, 957.0, false, thermostat)[..] else { panic!("no one line") };
        let steps = (0..1008).flat_map(|tick| [tick, tick + 1].map(|at| [at as f64, thermostat(tick)]));
        assert_eq!(*corners, Vec::from_iter(steps));
    }

    #[test]
    fn a_rhythm_that_is_too_quick_to_see_is_an_even_band_with_no_beats() {
        for (period, width) in [2, 3, 7, 23, 24].into_iter().flat_map(|period| [(period, 333.0), (period, 957.0)]) {
            for are_points in [false, true] {
                let drawn = forms(8760, width, are_points, |tick| (tick % period) as f64);
                let [Form::Range(places)] = &drawn[..] else { panic!("no one range") };
                let inside = places.iter().filter(|[at, ..]| (60.0..8700.0).contains(at));
                assert!(inside.clone().all(|place| place[1..] == [0.0, (period - 1) as f64]), "{period} {width}");
                assert!(places.iter().any(|place| place[1..] == [0.0, (period - 1) as f64]));
            }
        }
    }

    #[test]
    fn a_slower_rhythm_reaches_its_true_height_in_every_cycle() {
        for period in [40, 44, 52, 100, 168, 400] {
            let wave = |tick: i64| (TAU * (tick % period) as f64 / period as f64).cos();
            let [Form::Range(places)] = &forms(8760, 957.0, false, wave)[..] else { panic!("no one range") };
            assert_eq!(Form::Range(places.clone()).extent(1), Extent { low: -1.0, high: 1.0 });
            for peak in (period..8700).step_by(period as usize) {
                let after = places.partition_point(|[at, ..]| *at < peak as f64);
                assert_eq!([places[after - 1][2], places[after][2]], [1.0; 2], "{period} {peak}");
            }
        }
    }

    #[test]
    fn the_gaps_between_the_teeth_of_a_saw_are_of_one_depth() {
        let [Form::Range(places)] = &forms(89_000, 845.0, false, |tick| (tick % 1000) as f64)[..] else { panic!() };
        let depth = |tooth: i32| {
            let within = places.iter().filter(|[at, ..]| (at / 1000.0) as i32 == tooth);
            Extent::of(within.map(|[_, _, high]| *high).fold(f64::INFINITY, f64::min))
        };
        let depths: Extent = (1..88).map(depth).collect();
        assert!(depths.high < 350.0 && depths.length() < 30.0, "{depths:?}");
    }

    #[test]
    fn one_peak_one_dip_and_a_gap_among_a_million_values_stay_where_they_are() {
        let value = |tick: i64| match tick {
            313_370 => 9.0,
            500_000..600_000 => f64::NAN,
            770_010 => -4.0,
            _ => 0.0,
        };
        let [Form::Range(before), Form::Range(after)] = &forms(1_000_000, 500.0, false, value)[..] else {
            panic!("not two ranges")
        };
        for [at, low, high] in before.iter().chain(after) {
            assert_eq!(*high, if (at - 313_370.0).abs() < 3000.0 { 9.0 } else { 0.0 }, "{at}");
            assert_eq!(*low, if (at - 770_010.0).abs() < 3000.0 { -4.0 } else { 0.0 }, "{at}");
            assert!(!(504_000.0..596_000.0).contains(at));
        }
        assert!(before.iter().any(|[_, _, high]| *high == 9.0) && after.iter().any(|[_, low, _]| *low == -4.0));
    }

    #[test]
    fn a_sample_meets_every_phase_of_a_rhythm_alike() {
        for period in [2, 24, 100] {
            let mut counts = vec![0; period];
            sample(0..3000 * period, 3000).into_iter().for_each(|index| counts[index % period] += 1);
            assert!(counts.iter().all(|count| (1000..6000).contains(&(count * period))), "{counts:?}");
        }
    }

    #[test]
    fn the_extremes_of_a_zigzag_are_a_zigzag() {
        let kept = extremes(&Vec::from_iter(0..10_000), 100, |number| f64::from(number % 2));
        assert!(kept.len() == 100 && kept.is_sorted() && kept.chunks(2).all(|pair| pair[0] % 2 != pair[1] % 2));
    }
}
