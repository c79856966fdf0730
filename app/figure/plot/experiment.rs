//! What each plot shows, worked out apart from any window.

use std::collections::HashMap;

use crate::results::column::Column;
use quadevs_kernel::{Estimate, Point, Row, Unit, Value};

use crate::results::wording::experiment::rounded;
use crate::results::wording::shortened;

/// With more different values than this, a side of a heat map is cut into bins.
const MOST_STEPS: usize = 40;

pub(crate) struct Histogram {
    pub(crate) start: f64,
    pub(crate) width: f64,
    pub(crate) counts: Vec<u64>,
}

/// Bins of a round width. Those of whole numbers start at the least, so that the first holds as many as the next.
pub(crate) fn histogram(rows: &[Row], column: Column<'_>) -> Option<Histogram> {
    let values: Vec<f64> = rows.iter().filter_map(|row| column.number(row)).collect();
    let (low, high) = extent(values.iter().copied())?;
    let rough = (high - low) / (values.len() as f64).sqrt().clamp(5.0, 40.0);
    let power = 10_f64.powf(rough.log10().floor());
    let width = [1.0, 2.0, 5.0, 10.0]
        .map(|step| step * power)
        .into_iter()
        .find(|width| *width >= rough * 0.8 && width.is_normal());
    let is_whole = values.iter().all(|value| value.fract() == 0.0);
    let width = width.unwrap_or(1.0).max(if is_whole { 1.0 } else { 0.0 });
    let start = if low == high || is_whole { low - 0.5 } else { (low / width).floor() * width };
    let bin = |value: f64| (((value - start) / width) as usize).min(100);
    let mut counts = vec![0; bin(high) + 1];
    values.iter().for_each(|value| counts[bin(*value)] += 1);
    Some(Histogram { start, width, counts })
}

/// How many runs ended well, yet gave no finite number.
pub(crate) fn lacking(points: &[Point], column: Column<'_>) -> u64 {
    let counted = |point: &Point| column.estimate(point).map_or(0, |estimate| estimate.count);
    points.iter().map(|point| (point.runs - point.failed).saturating_sub(counted(point))).sum()
}

pub(crate) fn extent(values: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
    values.map(|value| (value, value)).reduce(|(low, high), (value, _)| (low.min(value), high.max(value)))
}

/// Where the points lie along one parameter.
pub(crate) struct Along {
    pub(super) places: Vec<f64>,
    /// The unit of `places`, if the values are durations.
    pub(super) unit: Option<Unit>,
    /// If the values are not quantities, they stand at 0, 1, 2 and so on under these names.
    pub(crate) names: Vec<String>,
}

pub(crate) fn along(points: &[Point], parameter: usize) -> Along {
    let values = || points.iter().map(|point| &point.parameters[parameter]);
    let numbers = values().map(|value| {
        if let Value::Number(number) = value { Some(*number).filter(|number| number.is_finite()) } else { None }
    });
    if let Some(places) = numbers.collect() {
        return Along { places, unit: None, names: Vec::new() };
    }
    let durations = values()
        .map(|value| if let Value::Duration(duration) = value { duration.ticks().map(|_| *duration) } else { None });
    if let Some(durations) = durations.collect::<Option<Vec<_>>>() {
        let fits = |unit: &Unit| durations.iter().any(|duration| duration.in_units(*unit).abs() >= 2.0);
        let unit = Unit::all().find(fits).unwrap_or(Unit::SECONDS);
        return Along {
            places: durations.iter().map(|duration| duration.in_units(unit)).collect(),
            unit: Some(unit),
            names: Vec::new(),
        };
    }
    let (mut names, mut known) = (Vec::new(), HashMap::new());
    let place = |value: &Value| {
        *known.entry(value.to_string()).or_insert_with(|| {
            names.push(shortened(value, 24));
            names.len() - 1
        }) as f64
    };
    Along { places: values().map(place).collect(), unit: None, names }
}

impl Along {
    pub(crate) fn title(&self, name: &str) -> String {
        self.unit.map_or(name.to_owned(), |unit| format!("{name} ({unit})"))
    }

    /// The step of each point, and the name of each step: one for each value, or else bins named by their middles.
    fn steps(&self, is_sampled: bool) -> (Vec<usize>, Vec<String>) {
        let mut distinct = self.places.clone();
        distinct.sort_by(f64::total_cmp);
        distinct.dedup();
        if distinct.len() == 1
            || !self.names.is_empty() && distinct.len() <= MOST_STEPS
            || !is_sampled && distinct.len() <= MOST_STEPS
        {
            let name = |place: &f64| self.names.get(*place as usize).cloned().unwrap_or_else(|| rounded(*place, 0.0));
            let step = |place: &f64| distinct.partition_point(|other| other < place);
            return (self.places.iter().map(step).collect(), distinct.iter().map(name).collect());
        }
        // With a power of two on each side, evenly spread samples give every cell a few.
        let count = if is_sampled { 1 << ((distinct.len().ilog2() - 1) / 2).clamp(1, 5) } else { MOST_STEPS };
        let (low, width) = (distinct[0], (distinct[distinct.len() - 1] - distinct[0]) / count as f64);
        let step = |place: &f64| (((place - low) / width) as usize).min(count - 1);
        (
            self.places.iter().map(step).collect(),
            (0..count).map(|bin| rounded(low + (bin as f64 + 0.5) * width, width)).collect(),
        )
    }
}

/// The points that gave the statistic, from left to right.
pub(crate) fn curve(points: &[Point], along: &Along, column: Column<'_>) -> Vec<(f64, Estimate)> {
    let mut curve: Vec<_> =
        along.places.iter().zip(points).filter_map(|(place, point)| Some((*place, column.estimate(point)?))).collect();
    curve.sort_by(|left, right| left.0.total_cmp(&right.0));
    curve
}

pub(crate) struct Grid {
    /// Across, then up.
    pub(crate) titles: [String; 2],
    pub(crate) steps: [Vec<String>; 2],
    /// Row by row from the bottom: the mean of the points in each cell.
    pub(crate) means: Vec<Option<f64>>,
    pub(crate) is_averaged: bool,
}

pub(crate) fn grid(points: &[Point], sides: [(&str, usize, bool); 2], column: Column<'_>) -> Grid {
    let [(across, columns, across_names), (up, rows, up_names)] = sides.map(|(name, parameter, is_sampled)| {
        let along = along(points, parameter);
        let (steps, names) = along.steps(is_sampled);
        (along.title(name), steps, names)
    });
    let mut sums = vec![(0.0, 0_u32); across_names.len() * up_names.len()];
    for ((point, step), row) in points.iter().zip(columns).zip(rows) {
        if let Some(estimate) = column.estimate(point) {
            let (sum, count) = &mut sums[row * across_names.len() + step];
            (*sum, *count) = (*sum + estimate.mean, *count + 1);
        }
    }
    Grid {
        titles: [across, up],
        steps: [across_names, up_names],
        means: sums.iter().map(|(sum, count)| (*count > 0).then(|| sum / f64::from(*count))).collect(),
        is_averaged: sums.iter().any(|(_, count)| *count > 1),
    }
}

/// The last run and the mean of each point of a search, and the steps of the best mean so far.
pub(crate) fn history(points: &[Point], column: Column<'_>, maximize: bool) -> [Vec<[f64; 2]>; 2] {
    // The finalists of a noisy search run on other seeds, so their means cannot be compared with the rest.
    let compared = points.iter().filter(|point| point.seed == points[0].seed);
    let tries: Vec<[f64; 2]> = compared
        .filter_map(|point| Some([*point.planned.end() as f64, point.mean_if_full(column.estimate(point)?)?]))
        .collect();
    let mut best: Vec<[f64; 2]> = Vec::new();
    for [run, mean] in &tries {
        match best.last().copied() {
            None => best.push([*run, *mean]),
            Some([_, before]) if (*mean > before) == maximize && *mean != before => {
                best.extend([[*run, before], [*run, *mean]])
            }
            Some(_) => (),
        }
    }
    best.extend(best.last().zip(tries.last()).map(|([_, mean], [run, _])| [*run, *mean]));
    [tries, best]
}
