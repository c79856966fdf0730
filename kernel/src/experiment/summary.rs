//! Means and intervals, in memory that does not grow with the runs.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use statrs::distribution::{ContinuousCDF, StudentsT};

use super::figures::Figure;
use super::plan::{Plan, Trial};
use super::row::Row;
use super::sensitivity::Sensitivity;
use crate::problem::Problem;
use crate::value::Value;

/// What an experiment found, besides its [`Point`]s.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// How many runs have a row.
    pub runs: u64,
    /// How many of those failed.
    pub failed: u64,
    /// How many runs a merge did not find.
    pub missing: u64,
    /// The numbers of those runs, up to a thousand stretches of them.
    pub missing_runs: Vec<RangeInclusive<u64>>,
    /// Whether it was stopped before the end.
    pub is_stopped: bool,
    /// Of a sensitivity study: an entry for each statistic that was a number, then each summary of a measure.
    pub sensitivity: Vec<Sensitivity>,
    /// Of a search, unless no point gave the statistic in all of its runs.
    pub best: Option<Point>,
    /// What may not be as intended: in the plan, in its files, or in any run.
    pub warnings: Vec<Problem>,
    /// The scripts and data that its runs read.
    pub files_read: BTreeSet<String>,
}

impl Summary {
    pub(super) fn miss(&mut self, run: u64) {
        self.missing += 1;
        let has_room = self.missing_runs.len() < 1000;
        match self.missing_runs.last_mut() {
            Some(last) if last.end() + 1 == run => *last = *last.start()..=run,
            _ => self.missing_runs.extend(has_room.then_some(run..=run)),
        }
    }
}

/// The runs with one set of parameter values.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// A value for each of [`Plan::parameters`](super::Plan::parameters).
    pub parameters: Arc<[Value]>,
    /// The numbers of the runs that were planned for it.
    pub planned: RangeInclusive<u64>,
    /// The seed of the first of them.
    pub seed: u64,
    /// How many of them have a row.
    pub runs: u64,
    /// How many of those failed.
    pub failed: u64,
    /// For each of [`Plan::statistics`](super::Plan::statistics); `None` if no run gave a number.
    pub statistics: Vec<Option<Estimate>>,
    /// Each summary of a measure that any of its runs gave, by its [name](super::Figure::name).
    pub measures: Vec<(Arc<str>, Estimate)>,
}

impl Point {
    /// A statistic's mean, if every planned run gave a number for it.
    pub fn full_mean(&self, statistic: usize) -> Option<f64> {
        self.mean_if_full(self.statistics[statistic]?)
    }

    /// The mean of one of its estimates, if every planned run had a part in it.
    pub fn mean_if_full(&self, estimate: Estimate) -> Option<f64> {
        (estimate.count == self.planned.end() - self.planned.start() + 1).then_some(estimate.mean)
    }
}

/// One statistic over the runs of one point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// How many runs gave a finite number.
    pub count: u64,
    /// Their mean.
    pub mean: f64,
    /// Their standard deviation; `None` for one run.
    pub sd: Option<f64>,
    /// Student's 95% interval for the mean; `None` for one run.
    pub ci95: Option<[f64; 2]>,
    /// The least.
    pub min: f64,
    /// The greatest.
    pub max: f64,
    /// Whether these are durations, in seconds.
    pub is_duration: bool,
}

impl Estimate {
    /// Of the finite ones among `values`, if there are any. Given the differences between pairs of runs, it is their paired interval.
    pub fn of(values: impl IntoIterator<Item = f64>, is_duration: bool) -> Option<Self> {
        let mut moments = Moments::default();
        let finite = values.into_iter().filter(|value| value.is_finite());
        finite
            .fold(None, |before, value| Some(moments.next_estimate(before, value, is_duration)))
            .map(Self::with_interval)
    }

    fn with_interval(self) -> Self {
        Self { ci95: self.sd.map(|sd| margin(sd, self.count)).map(|half| [self.mean - half, self.mean + half]), ..self }
    }
}

/// Welford's running mean and sum of squared deviations.
#[derive(Clone, Copy, Default)]
pub(super) struct Moments {
    pub(super) count: u64,
    pub(super) mean: f64,
    pub(super) squares: f64,
}

impl Moments {
    pub(super) fn add(&mut self, value: f64) {
        let before = value - self.mean;
        self.count += 1;
        self.mean += before / self.count as f64;
        self.squares += before * (value - self.mean);
    }
}

/// Half the width of the 95% interval for a mean of `count` values, two or more.
pub(super) fn margin(sd: f64, count: u64) -> f64 {
    thread_local! {
        /// A quantile costs more than a small run, and the next point needs the same one.
        static LATEST: Cell<(u64, f64)> = const { Cell::new((0, 0.0)) };
    }
    if LATEST.get().0 != count {
        // Far out the quantile no longer moves, and computing it loses accuracy.
        let students = StudentsT::new(0.0, 1.0, (count - 1).min(100_000) as f64);
        let quantile = students.map_or(f64::NAN, |students| students.inverse_cdf(0.975));
        // Its last digits come from the system's mathematics, which differ.
        LATEST.set((count, (quantile * 1e9).round() / 1e9));
    }
    LATEST.get().1 * sd / (count as f64).sqrt()
}

/// A point whose rows are still coming.
pub(super) struct Tally {
    pub(super) point: Point,
    moments: Vec<Moments>,
    /// By name: the position among the point's measures, and the moments.
    measures: FxHashMap<Arc<str>, (usize, Moments)>,
    /// A later run has given a measure that the first did not.
    needs_sorting: bool,
}

impl Moments {
    /// Adds a value, and returns what follows from `before` with it.
    fn next_estimate(&mut self, before: Option<Estimate>, value: f64, is_duration: bool) -> Estimate {
        self.add(value);
        Estimate {
            count: self.count,
            mean: self.mean,
            sd: (self.count > 1).then(|| (self.squares / (self.count - 1) as f64).sqrt()),
            ci95: None,
            min: before.map_or(value, |before| before.min.min(value)),
            max: before.map_or(value, |before| before.max.max(value)),
            is_duration,
        }
    }
}

impl Tally {
    pub(super) fn new(trial: &Trial, statistics: usize) -> Self {
        let point = Point {
            parameters: Arc::clone(&trial.values),
            planned: trial.first_run..=trial.first_run + trial.runs - 1,
            seed: trial.first_seed,
            runs: 0,
            failed: 0,
            statistics: vec![None; statistics],
            measures: Vec::new(),
        };
        Self {
            point,
            moments: vec![Moments::default(); statistics],
            measures: FxHashMap::default(),
            needs_sorting: false,
        }
    }

    /// What the rows so far have given for a measure's summary.
    pub(super) fn of_measure(&self, name: &str) -> Option<Estimate> {
        Some(self.point.measures[self.measures.get(name)?.0].1)
    }

    pub(super) fn add(&mut self, row: &Row) {
        self.point.runs += 1;
        self.point.failed += u64::from(row.error.is_some());
        for (position, (estimate, moments)) in self.point.statistics.iter_mut().zip(&mut self.moments).enumerate() {
            let Some(value) = row.number(position) else { continue };
            *estimate = Some(moments.next_estimate(*estimate, value, row.is_duration(position)));
        }
        let estimates = &mut self.point.measures;
        for Figure { name, value, is_duration } in &row.measures {
            let (position, moments) =
                self.measures.entry(Arc::clone(name)).or_insert((estimates.len(), Moments::default()));
            if let Some((_, estimate)) = estimates.get_mut(*position) {
                *estimate = moments.next_estimate(Some(*estimate), *value, *is_duration);
            } else {
                estimates.push((Arc::clone(name), moments.next_estimate(None, *value, *is_duration)));
                self.needs_sorting |= self.point.runs > 1;
            }
        }
    }

    pub(super) fn finish(mut self, plan: &Plan) -> Point {
        if self.needs_sorting {
            self.point.measures.sort_by_cached_key(|(name, _)| plan.order_of(name));
        }
        let of_measures = self.point.measures.iter_mut().map(|(_, estimate)| estimate);
        for estimate in self.point.statistics.iter_mut().flatten().chain(of_measures) {
            *estimate = estimate.with_interval();
        }
        self.point
    }
}
