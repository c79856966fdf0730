//! How each measure goes over time, as a mean of many runs.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use quadevs_kernel::{Duration, Estimate, MeasureKind, Plan, Reading};

use crate::figure::time_axis::round_step;
use crate::results::wording::unit_sizes;

const MOST_STRETCHES: f64 = 180.0;
/// Only so many runs, and so many measures of each, have a part, which bounds the memory.
const MOST_RUNS: u64 = 200;
const MOST_MEASURES: usize = 200;

/// How a run is cut up. A stretch goes evenly into a day, or is whole weeks, so that a rhythm of the calendar
/// meets each alike. Any other length would show beats that are not there.
#[derive(Clone, Copy)]
pub(super) struct Stretches {
    pub(super) length: Duration,
    /// In ticks. The last may be shorter.
    each: i64,
    end: i64,
}

impl Stretches {
    fn until(end: Duration) -> Option<Self> {
        let (resolution, end) = (end.resolution(), end.ticks().filter(|end| *end > 0)?);
        let least = end as f64 / MOST_STRETCHES;
        let each = match unit_sizes(resolution).find(|(unit, _)| unit.name() == "days") {
            Some((_, day)) if least > day as f64 => (least / (7 * day) as f64).ceil() as i64 * 7 * day,
            _ => round_step(resolution, least),
        };
        Some(Self { length: Duration::from_ticks(each, resolution), each, end })
    }

    fn count(self) -> usize {
        self.reached_at(self.end).ceil() as usize
    }

    /// How many lie before this tick.
    fn reached_at(self, ticks: i64) -> f64 {
        ticks as f64 / self.each as f64
    }

    /// The tick at which each starts, and that at which it ends.
    pub(super) fn edges(self) -> impl Iterator<Item = [f64; 2]> {
        let edge = move |number: usize| (number as i64 * self.each).min(self.end) as f64;
        (0..self.count()).map(move |number| [edge(number), edge(number + 1)])
    }
}

pub(super) struct Profile {
    pub(super) stretches: Stretches,
    pub(super) runs: usize,
    /// Then the first run shows it exactly.
    pub(super) is_alike_in_all: bool,
    /// For each stretch, over the runs that had a value in it. Durations are in ticks.
    pub(super) steps: Vec<Option<Estimate>>,
}

/// One measure in one run.
struct Course {
    title: String,
    /// For each stretch, the sum of the weighted values, and of their weights.
    sums: Vec<[f64; 2]>,
    /// A level's value, and the stretch with the part of it at which it was set.
    held: Option<(f64, f64)>,
}

impl Course {
    fn hold_until(&mut self, until: f64) {
        let Some((value, since)) = self.held.filter(|(value, _)| value.is_finite()) else { return };
        for (step, sums) in self.sums.iter_mut().enumerate().take(until.ceil() as usize).skip(since as usize) {
            let weight = until.min(step as f64 + 1.0) - since.max(step as f64);
            *sums = [sums[0] + value * weight, sums[1] + weight];
        }
    }
}

fn add(courses: &mut Vec<Course>, reading: Reading<'_>, stretches: Stretches) {
    if reading.number == courses.len() && courses.len() < MOST_MEASURES {
        courses.push(Course { title: reading.measure.title(), sums: vec![[0.0; 2]; stretches.count()], held: None });
    }
    let Some(course) = courses.get_mut(reading.number) else { return };
    let ticks = reading.time.ticks().unwrap_or(0);
    let step = stretches.reached_at(ticks.min(stretches.end));
    if reading.measure.kind != MeasureKind::Observed {
        course.hold_until(step);
        course.held = Some((reading.value, step));
    } else if ticks <= stretches.end && reading.value.is_finite() {
        let sums = &mut course.sums[(step as usize).min(stretches.count() - 1)];
        *sums = [sums[0] + reading.value, sums[1] + 1.0];
    }
}

fn are_alike(means: &[f64], others: &[f64]) -> bool {
    means.iter().zip(others).all(|(mean, other)| mean == other || mean.is_nan() && other.is_nan())
}

type Courses = Arc<Mutex<Vec<Course>>>;

fn open<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Each run has a lock of its own, so the threads never wait for each other.
pub(super) struct Profiles {
    stretches: Option<Stretches>,
    runs: Arc<Mutex<BTreeMap<u64, Courses>>>,
}

impl Profiles {
    /// They cover the time up to `end`. Without one, nothing is kept.
    pub(super) fn new(end: Option<Duration>) -> Self {
        Self { stretches: end.and_then(Stretches::until), runs: Arc::default() }
    }

    pub(super) fn listen_to(&self, plan: &mut Plan) {
        let (Some(stretches), runs) = (self.stretches, Arc::clone(&self.runs)) else { return };
        plan.listen(move |run| {
            let courses = (run <= MOST_RUNS).then(|| Arc::clone(open(&runs).entry(run).or_default()))?;
            Some(Arc::new(move |reading| add(&mut open(&courses), reading, stretches)))
        });
    }

    pub(super) fn forget(&self, run: u64) {
        open(&self.runs).remove(&run);
    }

    /// By the measure's title.
    pub(super) fn finish(self) -> HashMap<String, Profile> {
        let Some(stretches) = self.stretches else { return HashMap::new() };
        let mut all: HashMap<String, Vec<Vec<f64>>> = HashMap::new();
        for mut course in open(&self.runs).values().flat_map(|courses| std::mem::take(&mut *open(courses))) {
            course.hold_until(stretches.reached_at(stretches.end));
            all.entry(course.title).or_default().push(course.sums.iter().map(|[sum, weight]| sum / weight).collect());
        }
        let profile = |runs: Vec<Vec<f64>>| Profile {
            stretches,
            runs: runs.len(),
            is_alike_in_all: runs.len() > 1 && runs.iter().all(|means| are_alike(means, &runs[0])),
            // What only a few runs saw would pass for the mean of all.
            steps: (0..stretches.count())
                .map(|step| {
                    Estimate::of(runs.iter().map(|means| means[step]), false)
                        .filter(|mean| 5 * mean.count >= runs.len() as u64)
                })
                .collect(),
        };
        all.into_iter().map(|(title, runs)| (title, profile(runs))).collect()
    }
}

#[cfg(test)]
mod tests {
    use quadevs_kernel::Unit;

    use super::*;

    #[test]
    fn a_stretch_goes_evenly_into_a_day_or_is_whole_weeks() {
        const DAY: i64 = 86_400;
        for end in [1, 100, 3 * 3600, DAY, 7 * DAY, 100 * DAY, 181 * DAY, 365 * DAY, 9000 * DAY] {
            let stretches = Stretches::until(Duration::from_ticks(end, Unit::SECONDS)).unwrap();
            assert!(DAY % stretches.each == 0 || stretches.each % (7 * DAY) == 0, "{end}");
            assert!(stretches.count() <= 180 && stretches.count() as i64 >= end.min(26), "{end}");
            assert!(stretches.edges().all(|[from, to]| from < to && to <= end as f64));
        }
    }
}
