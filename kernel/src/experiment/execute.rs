//! Carries out a plan: takes each row from a file or a thread, and summarises them in order.

use std::collections::VecDeque;
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::plan::Trial;
use super::results::Results;
use super::sensitivity::Analysis;
use super::summary::Tally;
use super::workers::Workers;
use super::{Plan, Point, Row, Summary, refusal, search, too_many_columns};
use crate::file_name::plain_name;
use crate::limits::MEASURE_COLUMNS;
use crate::problem::{Fallible, Problem, nearest};
use crate::project::Study;

/// How many runs may be queued or finished behind the oldest unfinished one.
const WINDOW: usize = 8192;

/// Where an experiment's runs are made and kept. None of it changes their results.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Execution {
    /// How many threads; `None` for every core.
    pub jobs: Option<NonZero<usize>>,
    /// Only the first number's part, from 1, of that many parts: every Nth run, starting with run I.
    pub shard: Option<(u64, u64)>,
    /// Gets a row as each run ends, and is sorted at the end. A file with `.plan` added to the name says what they are runs of.
    pub csv: Option<PathBuf>,
    /// Keeps the rows that `csv` has already.
    pub resume: bool,
    /// Other CSV files of this plan, whose runs count as made.
    pub finished: Vec<PathBuf>,
    /// Makes no runs, names the missing ones, and gathers every row in `csv`.
    pub merge: bool,
    /// Starts a new `csv` with the mark by which spreadsheets know UTF-8. It trips some plain readers.
    pub byte_order_mark: bool,
}

/// Watches an experiment. `()` watches nothing, and a `Vec<Point>` collects the points.
pub trait ExperimentObserver {
    /// The next row, in the order of their numbers.
    fn row(&mut self, _row: &Row) {}

    /// The next point that has rows.
    fn point(&mut self, _point: &Point) {}

    /// How many runs are done. It is called several times a second, also while none ends.
    fn progress(&mut self, _runs: u64) {}

    /// Something may not be as intended.
    fn warning(&mut self, _warning: &Problem) {}
}

impl ExperimentObserver for () {}

impl ExperimentObserver for Vec<Point> {
    fn point(&mut self, point: &Point) {
        self.push(point.clone());
    }
}

impl Plan {
    /// Makes the runs. One that fails is a row with its error, and the rest go on.
    ///
    /// # Errors
    /// `bad-experiment` if a CSV file is of another plan or a search is sharded; `file-access` if one cannot be read or written.
    pub fn execute(
        &self,
        execution: &Execution,
        observer: &mut dyn ExperimentObserver,
    ) -> Result<Summary, Box<Problem>> {
        let study = &self.simulation.experiment.study;
        let shard = execution.shard.unwrap_or((1, 1));
        if !(1..=shard.1).contains(&shard.0) {
            return Err(refusal(format!("There is no shard {} of {}.", shard.0, shard.1), "Shards count from 1."));
        }
        if execution.shard.is_some() && matches!(study, Study::Search(_)) {
            return Err(refusal(
                "A search cannot be split into shards, as each step needs the last.",
                "Run it on one machine.",
            ));
        }
        let results = Results::open(self, execution)?;
        let jobs = execution.jobs.or(std::thread::available_parallelism().ok()).map_or(1, NonZero::get);
        std::thread::scope(|scope| {
            let workers =
                (!execution.merge).then(|| Workers::start(scope, self, jobs.min(self.runs() as usize))).transpose()?;
            let mut session = Session {
                plan: self,
                shard,
                results,
                workers,
                observer,
                summary: Summary::default(),
                done: 0,
                first_kinds: FxHashMap::default(),
                clash: None,
            };
            session.pass_on_warnings(false);
            if let Study::Search(goal) = study {
                session.summary.best = search::best(self, goal, &mut session)?;
                session.look_for_goal(&goal.statistic);
            } else {
                let is_wanted = matches!(study, Study::Sensitivity(_)) && shard.1 == 1;
                let mut analysis = is_wanted.then(|| Analysis::new(self.axes.len(), self.statistics().len()));
                session.make(self.trials(), |point| analysis.as_mut().map_or((), |analysis| analysis.add(point)))?;
                let warn = |warning| session.results.remarks.push(warning);
                session.summary.sensitivity = analysis.map(|analysis| analysis.finish(self, warn)).unwrap_or_default();
            }
            session.pass_on_warnings(true);
            session.summary.files_read =
                self.options.folder.remembered_names().iter().map(|name| plain_name(name)).collect();
            session.results.close()?;
            Ok(session.summary)
        })
    }
}

pub(super) struct Session<'a> {
    plan: &'a Plan,
    shard: (u64, u64),
    results: Results<'a>,
    workers: Option<Workers>,
    observer: &'a mut dyn ExperimentObserver,
    summary: Summary,
    done: u64,
    /// For each statistic and summary: the first run that gave a figure, and whether that was a duration.
    first_kinds: FxHashMap<Arc<str>, (u64, bool)>,
    /// Figures that cannot be averaged together.
    clash: Option<Box<Problem>>,
}

/// What has been asked for and not yet summarised, in order.
#[derive(Default)]
struct Window {
    tallies: VecDeque<Tally>,
    /// Each run's number, and its row once it has one.
    rows: VecDeque<(u64, Option<Row>)>,
    /// The last run that was asked for.
    asked: u64,
}

impl Session<'_> {
    /// Whether the runs so far all have their rows.
    pub(super) fn is_whole(&self) -> bool {
        !self.summary.is_stopped && self.summary.missing == 0
    }

    /// Gets the rows of these trials, and gives a point for each trial in turn, up to a stop.
    pub(super) fn make(
        &mut self,
        trials: impl Iterator<Item = Trial>,
        mut on_point: impl FnMut(Point),
    ) -> Fallible<()> {
        let mut window = Window::default();
        let (part, parts) = self.shard;
        'trials: for trial in trials {
            window.tallies.push_back(Tally::new(&trial, self.plan.statistics().len()));
            let first = ((u128::from(part) + u128::from(parts) - u128::from(trial.first_run % parts))
                % u128::from(parts)) as u64;
            for offset in (first..trial.runs).step_by(parts as usize) {
                self.ask(&trial, offset, &mut window)?;
                // A merge never waits, and still has to report and to stop.
                if self.workers.is_none() && (self.done + self.summary.missing).is_multiple_of(WINDOW as u64) {
                    self.advance(&mut window, &mut on_point)?;
                }
                while window.rows.len() >= WINDOW && !self.summary.is_stopped {
                    self.advance(&mut window, &mut on_point)?;
                }
                if self.summary.is_stopped {
                    break 'trials;
                }
            }
            window.asked = trial.first_run + trial.runs - 1;
            if window.rows.is_empty() || window.tallies.len() >= WINDOW {
                self.summarise(&mut window, &mut on_point);
            }
        }
        while self.unfinished() > 0 {
            self.advance(&mut window, &mut on_point)?;
        }
        // After a stop, finished rows may stand behind ones that will never come.
        let asked = window.rows.len();
        window.rows.retain(|(_, row)| row.is_some());
        self.summary.is_stopped |= window.rows.len() < asked;
        window.asked = u64::MAX;
        self.summarise(&mut window, &mut on_point);
        self.refuse_clash()
    }

    fn refuse_clash(&mut self) -> Fallible<()> {
        self.clash.take().map_or(Ok(()), |clash| self.results.flush(u64::MAX).and(Err(clash)))
    }

    /// Tells the observer of those that are new. Only `at_the_end` is it known what no run has used.
    fn pass_on_warnings(&mut self, at_the_end: bool) {
        let Results { notes, remarks, .. } = &self.results;
        let closing: Vec<Problem> = if at_the_end { notes.closing_warnings().collect() } else { Vec::new() };
        for warning in self.plan.warnings.iter().chain(notes.certain_warnings()).chain(remarks).chain(&closing) {
            if !self.summary.warnings.contains(warning) {
                self.observer.warning(warning);
                self.summary.warnings.push(warning.clone());
            }
        }
    }

    /// Within a point they would be averaged, and in a search or a sensitivity study weighed against each other.
    fn look_for_clash(&mut self, row: &Row, tally: &Tally) {
        let plan = self.plan;
        let statistics = plan.statistics().iter().enumerate().filter(|(position, _)| row.number(*position).is_some());
        let statistics = statistics
            .map(|(position, name)| (name.as_str(), row.is_duration(position), tally.point.statistics[position]));
        let measures =
            row.measures.iter().map(|figure| (&*figure.name, figure.is_duration, tally.of_measure(&figure.name)));
        for (name, is_duration, of_point) in statistics.chain(measures) {
            let Some((first_run, was_duration)) = self.first_kinds.get(name).copied() else {
                self.first_kinds.insert(name.into(), (row.run, is_duration));
                continue;
            };
            let is_within_point = of_point.is_some_and(|before| before.is_duration != is_duration);
            if was_duration == is_duration && !is_within_point {
                continue;
            }
            let [here, there] = if is_duration { ["duration", "number"] } else { ["number", "duration"] };
            let other =
                if is_within_point { "an earlier run of that point".to_owned() } else { format!("run {first_run}") };
            let message = format!(
                "The statistic \"{name}\" is a {here} in run {} and a {there} in {other}, so they cannot be averaged or compared.",
                row.run
            );
            let problem = refusal(
                message,
                "Give it the same kind of value in every run, such as duration(0) in place of 0, or leave it unset where there is none.",
            );
            if is_within_point
                || matches!(self.plan.simulation.experiment.study, Study::Search(_) | Study::Sensitivity(_))
            {
                self.clash.get_or_insert(problem);
            } else if !self.results.remarks.iter().any(|known| known.hint == problem.hint) {
                self.results.remarks.push(*problem.into_warning());
            }
        }
        if self.first_kinds.len() > plan.statistics().len() + MEASURE_COLUMNS {
            self.clash.get_or_insert_with(too_many_columns);
        }
    }

    /// Warns of a search for a measure that no run has given.
    fn look_for_goal(&mut self, goal: &str) {
        let has_results = self.summary.runs > self.summary.failed;
        if has_results
            && !self.first_kinds.contains_key(goal)
            && !self.plan.statistics().iter().any(|name| name == goal)
        {
            let mut known: Vec<&str> = self.first_kinds.keys().map(|name| &**name).collect();
            known.sort_unstable();
            let hint = nearest(goal, known)
                .map_or("Record one with observe or track.".to_owned(), |near| format!("Did you mean \"{near}\"?"));
            self.results
                .remarks
                .push(*refusal(format!("No run has a measure with the summary \"{goal}\"."), hint).into_warning());
        }
    }

    fn unfinished(&self) -> usize {
        self.workers.as_ref().map_or(0, |workers| workers.unfinished)
    }

    fn ask(&mut self, trial: &Trial, offset: u64, window: &mut Window) -> Fallible<()> {
        let mut row = Row {
            run: trial.first_run + offset,
            seed: trial.first_seed.wrapping_add(offset),
            parameters: Arc::clone(&trial.values),
            statistics: vec![String::new(); self.plan.statistics().len()],
            measures: Vec::new(),
            error: None,
        };
        window.asked = row.run;
        if self.results.recall(&mut row)? {
            self.done += 1;
            window.rows.push_back((row.run, Some(row)));
        } else if let Some(workers) = &mut self.workers {
            window.rows.push_back((row.run, None));
            workers.give(row);
        } else {
            self.summary.miss(row.run);
        }
        Ok(())
    }

    /// Takes in what has finished, and summarises all that is next in order.
    fn advance(&mut self, window: &mut Window, on_point: &mut impl FnMut(Point)) -> Fallible<()> {
        let workers = self.workers.as_mut().filter(|workers| workers.unfinished > 0);
        for (row, warnings) in workers.map(Workers::collect).unwrap_or_default() {
            self.results.notes.add_run(self.plan, &row, &warnings);
            self.done += 1;
            self.results.keep(&row);
            let position = window.rows.partition_point(|(run, _)| *run < row.run);
            window.rows[position].1 = Some(row);
        }
        self.summarise(window, on_point);
        self.results.flush(window.rows.front().map_or(u64::MAX, |(run, _)| *run))?;
        self.refuse_clash()?;
        self.pass_on_warnings(false);
        self.observer.progress(self.done);
        self.summary.is_stopped = self.plan.options.stopper.is_stopped();
        Ok(())
    }

    fn summarise(&mut self, window: &mut Window, on_point: &mut impl FnMut(Point)) {
        while self.clash.is_none() {
            let next = window.rows.front().map_or(window.asked.saturating_add(1), |(run, _)| *run);
            if let Some(point) = window
                .tallies
                .pop_front_if(|tally| *tally.point.planned.end() < next)
                .map(|tally| tally.finish(self.plan))
            {
                if point.runs > 0 {
                    self.observer.point(&point);
                }
                on_point(point);
            } else if let Some((_, Some(row))) = window.rows.pop_front_if(|(_, row)| row.is_some()) {
                self.summary.runs += 1;
                self.summary.failed += u64::from(row.error.is_some());
                self.look_for_clash(&row, &window.tallies[0]);
                window.tallies[0].add(&row);
                self.observer.row(&row);
            } else {
                return;
            }
        }
    }
}
