//! The threads that make runs.

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, Scope};
use std::time::Duration;

use super::figures::Names;
use super::{Plan, Row, refusal};
use crate::limits::DEEP_STACK;
use crate::problem::{Code, Fallible, Problem};
use crate::project::Simulation;
use crate::run::{Run, RunOptions};

/// A row with its run's warnings; `None` for a run that was stopped.
type Outcome = Option<(Row, Vec<Problem>)>;

pub(super) struct Workers {
    queue: Sender<Row>,
    outcomes: Receiver<thread::Result<Outcome>>,
    count: usize,
    pub(super) unfinished: usize,
}

impl Workers {
    pub(super) fn start<'scope>(scope: &'scope Scope<'scope, '_>, plan: &'scope Plan, count: usize) -> Fallible<Self> {
        let ((queue, waiting), (finished, outcomes)) = (mpsc::channel(), mpsc::channel());
        let waiting = Arc::new(Mutex::new(waiting));
        for _ in 0..count {
            let (waiting, finished) = (Arc::clone(&waiting), finished.clone());
            // With a stack this deep, no run has to map one of its own, which would make the threads take turns.
            let builder = thread::Builder::new().name("experiment".to_owned()).stack_size(DEEP_STACK);
            builder.spawn_scoped(scope, move || work(plan, &waiting, &finished)).map_err(|error| {
                refusal(format!("{count} threads cannot be started: {error}."), "Ask for fewer jobs.")
            })?;
        }
        Ok(Self { queue, outcomes, count, unfinished: 0 })
    }

    /// Queues a row that has no results yet.
    pub(super) fn give(&mut self, row: Row) {
        self.unfinished += usize::from(self.queue.send(row).is_ok());
    }

    /// Waits a moment at most, and returns the rows that have finished.
    pub(super) fn collect(&mut self) -> Vec<(Row, Vec<Problem>)> {
        // Waking for each of many small runs would take a core from them.
        if self.unfinished > 256 * self.count {
            thread::sleep(Duration::from_millis(10));
        }
        let first = self.outcomes.recv_timeout(Duration::from_millis(50)).ok();
        let outcomes: Vec<_> = first.into_iter().chain(self.outcomes.try_iter()).collect();
        self.unfinished -= outcomes.len();
        outcomes.into_iter().filter_map(|outcome| outcome.unwrap_or_else(|cause| panic::resume_unwind(cause))).collect()
    }
}

/// A scheduler signals every process of a job, so a program may die a moment before the stop arrives.
/// Only a thread's first such failure waits for that, as a program that always fails should do so quickly.
fn is_stop_on_its_way(plan: &Plan, has_waited: &mut bool) -> bool {
    let pauses = if std::mem::replace(has_waited, true) { 1 } else { 25 };
    (0..pauses).any(|_| {
        thread::sleep(Duration::from_millis(20));
        plan.options.stopper.is_stopped()
    })
}

fn work(plan: &Plan, waiting: &Mutex<Receiver<Row>>, finished: &Sender<thread::Result<Outcome>>) {
    let mut simulation = Simulation { probes: Vec::new(), ..plan.simulation.clone() };
    let (mut names, mut has_waited) = (Names::default(), false);
    let mut make = |mut row: Row| {
        if plan.options.stopper.is_stopped() {
            return None;
        }
        plan.aim(&mut simulation, &row);
        let listener = plan.listeners.as_ref().and_then(|listeners| listeners(row.run));
        let own = listener.map(|listener| RunOptions { on_measure: Some(listener), ..plan.options.clone() });
        let report = Run::start(&plan.project, &simulation, own.as_ref().unwrap_or(&plan.options)).finish(&mut ());
        row.record(&report);
        row.measures = plan.figures_of(&report.measures, &mut names);
        let is_cut_short = report.error().is_some_and(|problem| match problem.code {
            Code::ProgramFailed => is_stop_on_its_way(plan, &mut has_waited),
            code => code == Code::Stopped,
        });
        (!is_cut_short).then_some((row, report.warnings))
    };
    let next = || waiting.lock().ok()?.recv().ok();
    while let Some(row) = next() {
        if finished.send(panic::catch_unwind(AssertUnwindSafe(|| make(row)))).is_err() {
            return;
        }
    }
}
