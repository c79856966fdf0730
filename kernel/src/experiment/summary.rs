//! Means and intervals, in memory that does not grow with the runs.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::sync::Arc;

use statrs::distribution::{ContinuousCDF, StudentsT};

use super::plan::Trial;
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
    /// Of a sensitivity study: an entry for each statistic that was a number.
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
}

impl Point {
    /// A statistic's mean, if every planned run gave a number for it.
    pub fn full_mean(&self, statistic: usize) -> Option<f64> {
        let planned = self.planned.end() - self.planned.start() + 1;
        self.statistics[statistic].filter(|estimate| estimate.count == planned).map(|estimate| estimate.mean)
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
        };
        Self { point, moments: vec![Moments::default(); statistics] }
    }

    /// Whether a statistic is a duration in this row and a number in an earlier one, or the other way round.
    pub(super) fn clashes(&self, row: &Row, statistic: usize) -> bool {
        self.point.statistics[statistic].is_some_and(|before| before.is_duration != row.is_duration(statistic))
    }

    pub(super) fn add(&mut self, row: &Row) {
        self.point.runs += 1;
        self.point.failed += u64::from(row.error.is_some());
        for (position, (estimate, moments)) in self.point.statistics.iter_mut().zip(&mut self.moments).enumerate() {
            let Some(value) = row.number(position) else { continue };
            moments.add(value);
            *estimate = Some(Estimate {
                count: moments.count,
                mean: moments.mean,
                sd: (moments.count > 1).then(|| (moments.squares / (moments.count - 1) as f64).sqrt()),
                ci95: None,
                min: estimate.map_or(value, |before| before.min.min(value)),
                max: estimate.map_or(value, |before| before.max.max(value)),
                is_duration: row.is_duration(position),
            });
        }
    }

    pub(super) fn finish(mut self) -> Point {
        for estimate in self.point.statistics.iter_mut().flatten() {
            estimate.ci95 = estimate
                .sd
                .map(|sd| margin(sd, estimate.count))
                .map(|half| [estimate.mean - half, estimate.mean + half]);
        }
        self.point
    }
}
