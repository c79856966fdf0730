//! `--slurm`: shards as a job array, over a folder that the nodes share.

mod array;
mod options;
mod workplace;

use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use array::{Array, States, Unsubmitted};
use quadevs_kernel::{Code, Execution, ExperimentObserver, Folder, Plan, Problem, Project, Row, Study, Summary};
use workplace::Workplace;

use super::Arguments;
use super::watching::{Watcher, share};
use crate::cli::{Refusal, interruption};
use crate::results::wording::counted;

/// Above any that Slurm can be set to allow.
const MOST_TASKS: u64 = 4_000_000;
/// How long cancelled jobs get to write their last rows.
const GRACE: Duration = Duration::from_secs(10);

pub(super) fn run(
    project: &Project,
    plan: &Plan,
    shards: u64,
    arguments: &Arguments,
    watcher: &mut Watcher<'_>,
) -> Result<Summary, Refusal> {
    if let Study::Search(_) = plan.simulation().experiment.study {
        return Err(Refusal::Usage(
            "A search runs on one machine, as each step needs the last. Leave out --slurm.".to_owned(),
        ));
    }
    Array::is_available().map_err(Refusal::Usage)?;
    let unnamed = PathBuf::from(format!("quadevs-{}.csv", std::process::id()));
    let csv = arguments.place.csv.as_ref().unwrap_or(&unnamed);
    let shards = shards.min(plan.runs()).min(MOST_TASKS);
    let mut cluster =
        Cluster { workplace: Workplace::beside(csv).map_err(unusable(csv))?, plan, arguments, watcher, shards };
    let outcome = cluster.run(project);
    match &outcome {
        _ if arguments.place.csv.is_some() => (),
        Ok(summary) if summary.missing > 0 => {
            watcher.tell(format_args!(
                "The finished runs are kept. To make the rest, add --csv {} --resume.",
                csv.display()
            ));
        }
        Err(_) if cluster.workplace.folder.exists() => (),
        _ => [csv.clone(), csv.with_added_extension("plan")].iter().for_each(|file| drop(std::fs::remove_file(file))),
    }
    outcome
}

fn unusable(path: &Path) -> impl Fn(io::Error) -> Refusal + use<> {
    let path = path.display().to_string();
    move |error| Refusal::Usage(format!("The jobs' files cannot be kept at {path}: {error}."))
}

struct Cluster<'a, 'w> {
    workplace: Workplace,
    plan: &'a Plan,
    arguments: &'a Arguments,
    watcher: &'a mut Watcher<'w>,
    shards: u64,
}

/// How many runs each shard has left, from shard 1.
struct Left<'a, 'w>(Vec<u64>, &'a mut Watcher<'w>);

impl ExperimentObserver for Left<'_, '_> {
    fn row(&mut self, row: &Row) {
        let shard = (row.run - 1) % self.0.len() as u64;
        self.0[shard as usize] -= 1;
    }

    fn warning(&mut self, warning: &Problem) {
        // What no run has used is known only once they are all made.
        if warning.code != Code::UnusedParameter {
            self.1.warning(warning);
        }
    }
}

impl Cluster<'_, '_> {
    fn run(&mut self, project: &Project) -> Result<Summary, Refusal> {
        let unusable = unusable(&self.workplace.folder);
        let left = self.take_stock()?;
        self.workplace.clear().map_err(&unusable)?;
        self.plan.snapshot(&self.workplace.project()).map_err(Refusal::Unreadable)?;
        let tasks: Vec<u64> = (1..).zip(&left).filter(|(_, left)| **left > 0).map(|(shard, _)| shard).collect();
        if !tasks.is_empty() && !interruption::is_interrupted() {
            let script = self.workplace.write_script(self.shards, &self.flags()).map_err(&unusable)?;
            let array = self.submit(&script, &tasks)?;
            let done_before = self.plan.runs() - left.iter().sum::<u64>();
            let Some(states) = self.wait(&array, &tasks, done_before) else {
                return Ok(self.leave_running(&array, &tasks, done_before));
            };
            if !interruption::is_interrupted() {
                self.report_deaths(&tasks, &left, &states);
            }
        }
        // The rows are runs of the snapshot, whatever has been edited since.
        let mut options = self.arguments.selection.options();
        options.folder = Folder::of_project(&self.workplace.project());
        let merged = Plan::new(project, self.plan.simulation(), &options)
            .and_then(|plan| plan.execute(&self.merge(true), self.watcher));
        let mut summary = merged.map_err(Refusal::Unreadable)?;
        summary.is_stopped = interruption::is_interrupted();
        if summary.missing == 0 {
            self.workplace.clear().map_err(&unusable)?;
        }
        Ok(summary)
    }

    fn leave_running(&mut self, array: &Array, tasks: &[u64], done_before: u64) -> Summary {
        self.watcher
            .tell(format_args!("Slurm job {} goes on. Once it has ended, --resume gathers its rows.", array.id()));
        let mut summary = Summary::default();
        summary.runs = done_before + tasks.iter().map(|shard| self.workplace.rows(*shard)).sum::<u64>();
        (summary.is_stopped, summary.missing) = (true, self.plan.runs().saturating_sub(summary.runs).max(1));
        summary
    }

    fn merge(&self, resume: bool) -> Execution {
        let mut execution = Execution::default();
        execution.byte_order_mark = self.arguments.place.bom;
        (execution.csv, execution.resume, execution.merge) = (Some(self.workplace.csv.clone()), resume, true);
        execution.finished = if resume { self.workplace.shard_files() } else { Vec::new() };
        execution
    }

    /// Gathers what an earlier command left, or empties the CSV file.
    fn take_stock(&mut self) -> Result<Vec<u64>, Refusal> {
        if let Some(array) = self.workplace.noted()
            && !array.states().map_err(Refusal::Usage)?.have_ended()
        {
            let (id, csv) = (array.id(), self.workplace.csv.display());
            return Err(Refusal::Usage(format!(
                "Slurm job {id} is still working on {csv}. Wait for it, or run scancel {id}, and add --resume."
            )));
        }
        let merge = self.merge(self.arguments.place.resume);
        let mut left =
            Left((1..=self.shards).map(|shard| share(self.plan.runs(), shard, self.shards)).collect(), self.watcher);
        self.plan.execute(&merge, &mut left).map_err(Refusal::Unreadable)?;
        Ok(left.0)
    }

    fn flags(&self) -> String {
        let jobs = self
            .arguments
            .place
            .jobs
            .map_or("\"${SLURM_CPUS_ON_NODE:-${SLURM_CPUS_PER_TASK:-1}}\"".to_owned(), |jobs| jobs.to_string());
        format!("--jobs {jobs} {}", self.arguments.selection.limit_flags())
    }

    fn submit(&self, script: &Path, tasks: &[u64]) -> Result<Array, Refusal> {
        let array = Array::submit(script, tasks, &self.arguments.place.sbatch_arg).map_err(
            |Unsubmitted { reason: error, may_be_running }| {
                if may_be_running || !self.workplace.shard_files().is_empty() {
                    let csv = self.workplace.csv.display();
                    return Refusal::Usage(format!(
                        "{error}\nIf squeue shows a job, let it end, and gather its rows with --csv {csv} --resume."
                    ));
                }
                let _ = self.workplace.clear();
                let hint = if error.contains("job array") {
                    "\nUse fewer shards than MaxArraySize in `scontrol show config`."
                } else {
                    ""
                };
                Refusal::Usage(format!("{error}{hint}"))
            },
        )?;
        self.watcher.tell(format_args!(
            "Submitted Slurm job {}, with {}.",
            array.id(),
            counted(tasks.len() as u64, "shard")
        ));
        if let Err(error) = self.workplace.note(&array) {
            self.watcher.tell(format_args!("warning: The job's id cannot be noted: {error}."));
        }
        Ok(array)
    }

    /// Until every task has ended. After Ctrl-C, it cancels them first. `None` if this command is killed meanwhile.
    fn wait(&mut self, array: &Array, tasks: &[u64], done_before: u64) -> Option<States> {
        let (mut known, mut obstacles) = (States::default(), Vec::new());
        let (start, mut cancelled, mut complaint) = (Instant::now(), None, String::new());
        loop {
            if cancelled.is_none() && interruption::is_interrupted() {
                if interruption::is_terminated() {
                    return None;
                }
                cancelled = Some(Instant::now());
                let id = array.id();
                self.watcher.tell(array.cancel().map_or_else(
                    |error| format!("error: Slurm job {id} may still be running. {error}"),
                    |()| format!("Cancelled Slurm job {id}."),
                ));
            }
            match array.states() {
                Ok(states) if states.have_ended() => {
                    self.workplace.forget();
                    known.add(states);
                    return Some(known);
                }
                Ok(states) => {
                    let done: u64 = tasks.iter().map(|shard| self.workplace.rows(*shard)).sum();
                    self.watcher
                        .show(done_before + done, &format!(", {} running", counted(states.running() as u64, "shard")));
                    if let Some(reason) =
                        states.obstacle().filter(|reason| !obstacles.iter().any(|told| told == reason))
                    {
                        self.watcher.tell(format_args!(
                            "warning: Slurm holds job {} back, for the reason {reason}. If that will not pass, press Ctrl-C and change --sbatch-arg.",
                            array.id()
                        ));
                        obstacles.push(reason.to_owned());
                    }
                    known.add(states);
                }
                // A busy controller may not answer, while the jobs go on.
                Err(error) if error != complaint => {
                    self.watcher.tell(format_args!("warning: {error} Still waiting."));
                    complaint = error;
                }
                Err(_) => (),
            }
            if cancelled.is_some_and(|when| when.elapsed() > GRACE) {
                return Some(known);
            }
            // Everyone shares the controller, so ask it less often as time goes on.
            let pause = cancelled
                .unwrap_or(start)
                .elapsed()
                .div_f32(10.0)
                .clamp(Duration::from_millis(250), Duration::from_secs(30));
            let until = Instant::now() + pause;
            while Instant::now() < until && interruption::is_interrupted() == cancelled.is_some() {
                std::thread::sleep(Duration::from_millis(50));
            }
        }
    }

    fn report_deaths(&mut self, tasks: &[u64], left: &[u64], states: &States) {
        let short = |shard: &u64| {
            Some((
                *shard,
                left[*shard as usize - 1].checked_sub(self.workplace.rows(*shard)).filter(|short| *short > 0)?,
            ))
        };
        let dead: Vec<(u64, u64)> = tasks.iter().filter_map(short).collect();
        for (shard, short) in dead.iter().take(10) {
            let state = states.ending(*shard).map(|state| format!(" as {state}")).unwrap_or_default();
            let (short, words) = (counted(*short, "run"), self.workplace.last_words(*shard));
            self.watcher
                .tell(format_args!("error: Shard {shard} of {} ended{state} with {short} to go.{words}", self.shards));
        }
        if !dead.is_empty() {
            let (count, folder) = (counted(dead.len() as u64, "shard"), self.workplace.folder.display());
            self.watcher.tell(format_args!("{count} did not finish. The logs are in {folder}."));
        }
    }
}
