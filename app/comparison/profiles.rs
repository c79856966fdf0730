//! How each measure goes over time, as a mean of many runs.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use quadevs_kernel::{Duration, Estimate, MeasureKind, Plan, Reading};

/// The stretches of equal length that a run is cut into.
pub(super) const STEPS: usize = 120;
/// Only so many runs, and so many measures of each, have a part, which bounds the memory.
const MOST_RUNS: u64 = 200;
const MOST_MEASURES: usize = 200;

pub(super) struct Profile {
    pub(super) runs: usize,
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

fn add(courses: &mut Vec<Course>, reading: Reading<'_>, end: f64) {
    if reading.number == courses.len() && courses.len() < MOST_MEASURES {
        courses.push(Course { title: reading.measure.title(), sums: vec![[0.0; 2]; STEPS], held: None });
    }
    let Some(course) = courses.get_mut(reading.number) else { return };
    let step = reading.time.ticks().unwrap_or(0) as f64 / end * STEPS as f64;
    if reading.measure.kind != MeasureKind::Observed {
        course.hold_until(step);
        course.held = Some((reading.value, step));
    } else if step <= STEPS as f64 && reading.value.is_finite() {
        let sums = &mut course.sums[(step as usize).min(STEPS - 1)];
        *sums = [sums[0] + reading.value, sums[1] + 1.0];
    }
}

type Courses = Arc<Mutex<Vec<Course>>>;

fn open<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Each run has a lock of its own, so the threads never wait for each other.
pub(super) struct Profiles {
    end: Option<i64>,
    runs: Arc<Mutex<BTreeMap<u64, Courses>>>,
}

impl Profiles {
    /// They cover the time up to `end`. Without one, nothing is kept.
    pub(super) fn new(end: Option<Duration>) -> Self {
        Self { end: end.and_then(Duration::ticks).filter(|end| *end > 0), runs: Arc::default() }
    }

    pub(super) fn listen_to(&self, plan: &mut Plan) {
        let (Some(end), runs) = (self.end, Arc::clone(&self.runs)) else { return };
        plan.listen(move |run| {
            let courses = (run <= MOST_RUNS).then(|| Arc::clone(open(&runs).entry(run).or_default()))?;
            Some(Arc::new(move |reading| add(&mut open(&courses), reading, end as f64)))
        });
    }

    pub(super) fn forget(&self, run: u64) {
        open(&self.runs).remove(&run);
    }

    /// By the measure's title.
    pub(super) fn finish(self) -> HashMap<String, Profile> {
        let mut all: HashMap<String, Vec<Vec<f64>>> = HashMap::new();
        for mut course in open(&self.runs).values().flat_map(|courses| std::mem::take(&mut *open(courses))) {
            course.hold_until(STEPS as f64);
            all.entry(course.title).or_default().push(course.sums.iter().map(|[sum, weight]| sum / weight).collect());
        }
        let profile = |runs: Vec<Vec<f64>>| Profile {
            runs: runs.len(),
            // What only a few runs saw would pass for the mean of all.
            steps: (0..STEPS)
                .map(|step| {
                    Estimate::of(runs.iter().map(|means| means[step]), false)
                        .filter(|mean| 5 * mean.count >= runs.len() as u64)
                })
                .collect(),
        };
        all.into_iter().map(|(title, runs)| (title, profile(runs))).collect()
    }
}
