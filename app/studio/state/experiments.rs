//! The experiment in progress, and the latest findings of each simulation's.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::results::column::Column;
use quadevs_kernel::{
    Execution, ExperimentObserver, Plan, Point, Problem, Project, Row, RunOptions, Simulation, Stopper, Summary,
};
use tempfile::TempDir;

use super::document::{Document, FilesVersion};
use super::job::{Job, Mailbox, crash_of};
use super::running::runs_alike;
use crate::results::wording::advice;

/// How many rows, and how many points, the window keeps. The summary and the CSV file cover them all.
const KEPT: usize = 200_000;
/// It keeps fewer, if they have more summaries of measures than this between them.
const KEPT_SUMMARIES: usize = 4_000_000;
/// Results that took this many seconds are not dropped without asking.
const WORTH_KEEPING: f64 = 60.0;
const BETWEEN_FRAMES: Duration = Duration::from_millis(100);

/// What one experiment has produced so far.
pub(crate) struct ExperimentResults {
    /// Tells it from every other, for what the view remembers.
    pub(crate) start: Instant,
    pub(crate) plan: Arc<Plan>,
    pub(crate) is_stale: bool,
    pub(crate) rows: Vec<Row>,
    pub(crate) points: Vec<Point>,
    /// The summaries of measures that any of those rows has.
    measures: Vec<Arc<str>>,
    known_measures: HashSet<Arc<str>>,
    pub(crate) done: u64,
    /// `None` while it runs.
    pub(crate) ending: Option<Result<Summary, String>>,
    pub(crate) warnings: Vec<Problem>,
    /// The simulation's name and its position, by which a rename is followed.
    owner: (String, usize),
    basis: (Project, Arc<Simulation>, FilesVersion),
    /// Holds the CSV file.
    folder: Arc<TempDir>,
    worker: Option<Worker>,
    /// When the window first and last saw it running, by its own clock; `None` before that, and once it is exported.
    busy: Option<(f64, f64)>,
}

struct Worker {
    stopper: Stopper,
    job: Job<News, Result<Summary, Box<Problem>>>,
}

impl ExperimentResults {
    pub(crate) fn summary(&self) -> Option<&Summary> {
        self.ending.as_ref()?.as_ref().ok()
    }

    /// The statistics, and then the measures' means or all of their summaries.
    pub(crate) fn columns(&self, with_all_summaries: bool) -> Vec<Column<'_>> {
        let names = self.plan.statistics().iter().map(String::as_str).chain(self.measures.iter().map(|name| &**name));
        names
            .map(|name| Column::new(&self.plan, name))
            .filter(|column| with_all_summaries || column.is_main())
            .collect()
    }

    pub(crate) fn has_measures(&self) -> bool {
        !self.measures.is_empty()
    }

    pub(crate) fn can_continue(&self) -> bool {
        !self.is_stale && self.summary().is_some_and(|summary| summary.is_stopped)
    }

    pub(crate) fn csv(&self) -> PathBuf {
        csv_in(self.folder.path())
    }

    fn collect(&mut self, now: f64) {
        let Some(worker) = &self.worker else { return };
        self.busy = Some((self.busy.map_or(now, |(since, _)| since), now));
        let has_ended = worker.job.has_ended();
        let mut news = worker.job.news();
        for row in &news.rows {
            for (position, figure) in row.measures.iter().enumerate() {
                if !self.known_measures.contains(&figure.name) {
                    let before = position.checked_sub(1).map(|before| &row.measures[before].name);
                    let place =
                        self.measures.iter().position(|name| Some(name) == before).map_or(0, |before| before + 1);
                    self.measures.insert(place, Arc::clone(&figure.name));
                    self.known_measures.insert(Arc::clone(&figure.name));
                }
            }
        }
        self.rows.append(&mut news.rows);
        self.points.append(&mut news.points);
        self.warnings.append(&mut news.warnings);
        self.done = news.done;
        drop(news);
        if let Some(worker) = self.worker.take_if(|_| has_ended) {
            let outcome = worker.job.outcome().map(|outcome| outcome.map_err(|problem| advice(&problem)));
            self.ending = Some(outcome.unwrap_or_else(|| Err(crash_of("The experiment"))));
        }
    }
}

impl Drop for ExperimentResults {
    fn drop(&mut self) {
        self.worker.iter().for_each(|worker| worker.stopper.stop());
    }
}

fn csv_in(folder: &Path) -> PathBuf {
    folder.join("rows.csv")
}

#[derive(Default)]
pub(crate) struct Experiments {
    findings: Vec<ExperimentResults>,
    revision: u64,
    simulations: usize,
}

impl Experiments {
    pub(crate) fn of(&self, simulation: &str) -> Option<&ExperimentResults> {
        self.findings.iter().find(|findings| findings.owner.0 == simulation)
    }

    /// The name of the simulation whose experiment is running.
    pub(crate) fn running(&self) -> Option<&str> {
        self.findings.iter().find(|findings| findings.worker.is_some()).map(|findings| findings.owner.0.as_str())
    }

    pub(in crate::studio) fn files_read(&self) -> impl Iterator<Item = &String> {
        self.findings.iter().filter_map(ExperimentResults::summary).flat_map(|summary| &summary.files_read)
    }

    /// The simulations whose experiment is running, or took long and has not been exported.
    pub(crate) fn at_stake(&self) -> impl Iterator<Item = &str> {
        let is_at_stake = |findings: &&ExperimentResults| {
            findings.worker.is_some() || findings.busy.is_some_and(|(since, until)| until - since > WORTH_KEEPING)
        };
        self.findings.iter().filter(is_at_stake).map(|findings| findings.owner.0.as_str())
    }

    pub(crate) fn note_export(&mut self, csv: &Path) {
        self.findings.iter_mut().filter(|findings| findings.csv() == csv).for_each(|findings| findings.busy = None);
    }

    /// Goes on from where it was stopped, if nothing has changed since. Fails with what to tell the user.
    pub(crate) fn start(
        &mut self,
        document: &Document,
        position: usize,
        mut options: RunOptions,
    ) -> Result<(), String> {
        if let Some(other) = self.running() {
            return Err(format!("The experiment of \"{other}\" is still running."));
        }
        let (project, simulation) = (document.project(), &document.project().simulations[position]);
        let stopped = self.of(&simulation.name).filter(|findings| findings.can_continue());
        let busy = stopped.and_then(|stopped| stopped.busy);
        let (basis, folder) = match stopped {
            Some(stopped) => (stopped.basis.clone(), Arc::clone(&stopped.folder)),
            None => {
                let folder = TempDir::with_prefix("quadevs-")
                    .map_err(|error| format!("There is no place for its rows: {error}."))?;
                ((project.clone(), Arc::clone(simulation), document.files_version()), Arc::new(folder))
            }
        };
        options.folder = document.folder();
        let plan = Arc::new(Plan::new(&basis.0, &basis.1, &options).map_err(|problem| problem.message)?);
        let mut execution = Execution::default();
        (execution.csv, execution.resume) = (Some(csv_in(folder.path())), true);
        let (to_run, held) = (Arc::clone(&plan), Arc::clone(&folder));
        let work = move |mut news: Mailbox<News>| {
            let outcome = to_run.execute(&execution, &mut news);
            drop(held);
            outcome
        };
        let job = Job::start(work).map_err(|error| format!("The system refused it a thread: {error}."))?;
        self.findings.retain(|findings| findings.owner.0 != simulation.name);
        self.findings.push(ExperimentResults {
            start: Instant::now(),
            plan,
            is_stale: false,
            rows: Vec::new(),
            points: Vec::new(),
            measures: Vec::new(),
            known_measures: HashSet::new(),
            done: 0,
            ending: None,
            warnings: Vec::new(),
            owner: (simulation.name.clone(), position),
            basis,
            folder,
            busy,
            worker: Some(Worker { stopper: options.stopper, job }),
        });
        Ok(())
    }

    pub(in crate::studio) fn stop(&self) {
        self.findings.iter().flat_map(|findings| &findings.worker).for_each(|worker| worker.stopper.stop());
    }

    /// Takes in the worker's news, follows renamed simulations, and marks findings stale or fresh again.
    pub(in crate::studio) fn keep_up_with(&mut self, document: &Document, context: &egui::Context) {
        let now = context.input(|input| input.time);
        let was_running = self.running().is_some();
        self.findings.iter_mut().for_each(|findings| findings.collect(now));
        if self.running().is_some() {
            context.request_repaint_after(BETWEEN_FRAMES);
        } else if was_running {
            // Now it is known which files matter.
            self.revision = 0;
        }
        if std::mem::replace(&mut self.revision, document.revision()) == document.revision() && self.simulations > 0 {
            return;
        }
        let project = document.project();
        let may_be_renamed =
            std::mem::replace(&mut self.simulations, project.simulations.len()) == project.simulations.len();
        self.findings.retain_mut(|findings| {
            let named = project.simulations.iter().position(|simulation| simulation.name == findings.owner.0);
            let Some(position) = named.or(may_be_renamed.then_some(findings.owner.1)) else { return false };
            let (now, (then, ran, files)) = (&project.simulations[position], &findings.basis);
            let read = findings.summary().filter(|summary| summary.failed == 0).map(|summary| &summary.files_read);
            findings.is_stale = files.differs_from(&document.files_version(), read)
                || now.experiment != ran.experiment
                || !runs_alike((then, ran), (project, now));
            findings.owner = (now.name.clone(), position);
            true
        });
    }
}

/// What the worker has produced since the window last looked.
#[derive(Default)]
struct News {
    rows: Vec<Row>,
    points: Vec<Point>,
    warnings: Vec<Problem>,
    done: u64,
    /// In all, kept or not.
    row_count: usize,
    point_count: usize,
    summary_count: usize,
}

impl ExperimentObserver for Mailbox<News> {
    fn row(&mut self, row: &Row) {
        let mut news = self.open();
        news.row_count += 1;
        news.summary_count += row.measures.len();
        if news.row_count <= KEPT && news.summary_count <= KEPT_SUMMARIES {
            // A statistic can be a whole table, of which a cell shows only the start.
            let mut row = row.clone();
            row.statistics.iter_mut().for_each(|cell| *cell = cell[..cell.floor_char_boundary(330)].to_owned());
            news.rows.push(row);
        }
    }

    fn point(&mut self, point: &Point) {
        let mut news = self.open();
        news.point_count += 1;
        if news.point_count <= KEPT && (news.summary_count <= KEPT_SUMMARIES || news.point_count <= 1000) {
            news.points.push(point.clone());
        }
    }

    fn progress(&mut self, runs: u64) {
        self.open().done = runs;
    }

    fn warning(&mut self, warning: &Problem) {
        self.open().warnings.push(warning.clone());
    }
}
