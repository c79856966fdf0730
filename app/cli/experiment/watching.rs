//! What is shown while an experiment goes on.

use std::io;

use quadevs_kernel::{ExperimentObserver, Plan, Point, Problem, Row, Stopper};

use super::printing::Printer;
use crate::cli::progress::Progress;
use crate::cli::{interruption, tell};
use crate::results::wording::{counted, experiment, grouped};

/// The CSV file has the errors of the rest.
const FAILURES_SHOWN: u64 = 5;

pub(super) struct Watcher<'a> {
    plan: &'a Plan,
    printer: Printer<'a>,
    progress: Progress,
    runs: u64,
    failures: u64,
    stopper: Stopper,
    warnings_told: Vec<Problem>,
    unwritten: Option<io::Error>,
}

impl<'a> Watcher<'a> {
    pub(super) fn new(plan: &'a Plan, shard: Option<(u64, u64)>, stopper: Stopper, printer: Printer<'a>) -> Self {
        interruption::listen();
        let runs = shard.map_or(plan.runs(), |(part, parts)| share(plan.runs(), part, parts));
        Self {
            plan,
            printer,
            progress: Progress::new(),
            runs,
            failures: 0,
            stopper,

            warnings_told: Vec::new(),
            unwritten: None,
        }
    }

    pub(super) fn tell(&self, message: impl std::fmt::Display) {
        self.progress.suspend(|| tell(message));
    }

    pub(super) fn show(&self, done: u64, more: &str) {
        let status = || format!("{} of {}{more}", grouped(done), counted(self.runs, "run"));
        self.progress.show(Some(done as f32 / self.runs.max(1) as f32), status);
    }

    pub(super) fn finish(self) -> io::Result<Printer<'a>> {
        self.progress.clear();
        if self.failures > FAILURES_SHOWN {
            tell(format_args!("{} more failed.", grouped(self.failures - FAILURES_SHOWN)));
        }
        self.unwritten.map_or(Ok(self.printer), Err)
    }
}

/// How many of `runs` fall to one shard.
pub(super) fn share(runs: u64, part: u64, parts: u64) -> u64 {
    runs / parts + u64::from(part <= runs % parts)
}

impl ExperimentObserver for Watcher<'_> {
    fn row(&mut self, row: &Row) {
        let Some(error) = &row.error else { return };
        self.failures += 1;
        if self.failures <= FAILURES_SHOWN {
            self.tell(format_args!("{} failed with {error}", experiment::run(self.plan, row)));
        }
    }

    fn point(&mut self, point: &Point) {
        self.printer.point(point);
        // An experiment whose results have nowhere to go ends at once.
        if self.printer.is_full()
            && let Err(error) = self.progress.suspend(|| self.printer.flush())
        {
            self.unwritten.get_or_insert(error);
            self.stopper.stop();
        }
    }

    fn progress(&mut self, runs: u64) {
        self.show(runs, "");
        if interruption::is_interrupted() {
            self.stopper.stop();
        }
    }

    fn warning(&mut self, warning: &Problem) {
        // With Slurm the files are gone through twice.
        if !self.warnings_told.contains(warning) {
            self.warnings_told.push(warning.clone());
            self.tell(warning);
        }
    }
}
