//! The run in progress, and the latest results of each simulation.

mod staleness;
mod worker;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::{Duration, Instant};

use quadevs_kernel::{Code, InputMessage, Print, Problem, Project, Report, RunOptions, Simulation, Stopper};
pub(crate) use staleness::runs_alike;
use worker::News;
pub(crate) use worker::Progress;

use super::document::{Document, FilesVersion};
use super::job::{Job, crash_of};
use crate::recording::{Recording, SharedRecording};
use crate::wording::advice;

pub(crate) const BETWEEN_FRAMES: Duration = Duration::from_millis(33);

/// What one run has produced so far.
pub(crate) struct Results {
    /// Tells it from every other run of the open project.
    pub(crate) id: u64,
    /// What it ran on.
    pub(crate) project: Project,
    pub(crate) simulation: Arc<Simulation>,
    /// The same, with what the user sent into it as further inputs.
    pub(crate) with_sent: Arc<Simulation>,
    files: FilesVersion,
    /// The project has changed since, in a way that could change them.
    pub(crate) is_stale: bool,
    pub(crate) progress: Progress,
    pub(crate) warnings: Vec<Problem>,
    pub(crate) recording: SharedRecording,
    /// The plots of the last run before this that recorded anything, and the tick that it came to.
    pub(crate) previous: Option<SharedRecording>,
    pub(crate) previous_reached: i64,
    pub(crate) prints: Vec<Print>,
    pub(crate) prints_left_out: usize,
    pub(crate) is_paced: bool,
    /// What the user sent into it, and why the latest attempt was refused.
    pub(crate) sent: Vec<InputMessage>,
    pub(crate) refusal: Option<String>,
    /// `None` while it runs.
    pub(crate) report: Option<Report>,
    pub(crate) wall_time: Duration,
}

impl Results {
    /// The tick that the run has come to. Its `recording` may be ahead of its progress.
    pub(crate) fn reached(&self, recording: &Recording) -> i64 {
        let last = recording.output_count().checked_sub(1).map(|rank| recording.output(rank));
        let now = self.report.as_ref().and_then(|report| report.end).or(self.progress.now);
        last.map(|(track, index)| track.ticks[index]).max(now.and_then(|now| now.ticks())).unwrap_or(0)
    }

    /// What the budget left out of its `recording`, and what to do about that.
    pub(crate) fn shortfall(&self, recording: &Recording) -> Option<String> {
        Some(format!("{} Statistics are exact. In Options, raise the limit or record less.", recording.shortfall()?))
    }

    /// What the next run shows faintly behind its own plots.
    fn into_previous(self) -> (Option<SharedRecording>, i64) {
        if self.recording.read().output_count() == 0 {
            return (self.previous, self.previous_reached);
        }
        let reached = self.reached(&self.recording.read());
        (Some(self.recording.into_plots()), reached)
    }

    /// Keeping what was sent as inputs does not make them stale.
    fn belong_to(&self, project: &Project, simulation: &Arc<Simulation>) -> bool {
        let is_alike = |ran: &Arc<Simulation>| runs_alike((&self.project, ran), (project, simulation));
        is_alike(&self.simulation) || is_alike(&self.with_sent)
    }

    /// The only files that could change them. That is not known before the end, after a failure, or of a program.
    fn files_at_stake(&self) -> Option<&BTreeSet<String>> {
        let report = self.report.as_ref().filter(|report| report.error().is_none())?;
        self.project.programs_of(&self.simulation).is_empty().then_some(&report.files_read)
    }

    /// The user sent it messages that a run of `simulation` would not get.
    pub(crate) fn has_unkept_inputs(&self, simulation: &Simulation) -> bool {
        let is_kept = |kept: &[InputMessage]| {
            kept.iter().zip(&self.sent).all(|(kept, sent)| (&kept.time, &kept.value) == (&sent.time, &sent.value))
        };
        !self.sent.is_empty() && !simulation.inputs.windows(self.sent.len()).any(is_kept)
    }

    pub(crate) fn failure(&self) -> Option<&Problem> {
        self.report.as_ref()?.error().filter(|problem| problem.code != Code::Stopped)
    }
}

struct Active {
    simulation: String,
    stopper: Stopper,
    job: Job<News>,
    start: Instant,
}

impl Drop for Active {
    fn drop(&mut self) {
        self.stopper.stop();
    }
}

#[derive(Default)]
pub(crate) struct Runs {
    /// By the simulation's name.
    results: BTreeMap<String, Results>,
    active: Option<Active>,
    /// The simulations' names at the revision that was last seen, to follow a rename.
    names: Vec<String>,
    revision: u64,
    started: u64,
}

impl Runs {
    pub(crate) fn of(&self, simulation: &str) -> Option<&Results> {
        self.results.get(simulation)
    }

    pub(crate) fn files_read(&self) -> impl Iterator<Item = &String> {
        self.results.values().flat_map(|results| &results.report).flat_map(|report| &report.files_read)
    }

    /// The name of the simulation that is running.
    pub(crate) fn running(&self) -> Option<&str> {
        self.active.as_ref().map(|active| active.simulation.as_str())
    }

    /// Does nothing while another run goes on.
    pub(crate) fn start(
        &mut self,
        context: &egui::Context,
        document: &Document,
        simulation: &Arc<Simulation>,
        mut options: RunOptions,
        budget_mib: usize,
        speed: Option<f64>,
    ) -> std::io::Result<()> {
        if self.active.is_some() {
            return Ok(());
        }
        options.folder = document.folder();
        let stopper = options.stopper.clone();
        let ports = document.project().model(&simulation.model).map_or(&[][..], |model| &model.outputs);
        let is_wanted = |port: &str| !simulation.unrecorded.iter().any(|unrecorded| unrecorded == port);
        let recording = SharedRecording::new(Recording::new(ports, is_wanted, budget_mib));
        let (previous, previous_reached) =
            self.results.remove(&simulation.name).map(Results::into_previous).unwrap_or_default();
        self.started += 1;
        let results = Results {
            id: self.started,
            project: document.project().clone(),
            simulation: Arc::clone(simulation),
            with_sent: Arc::clone(simulation),
            files: document.files_version(),
            is_stale: false,
            progress: Progress::default(),
            warnings: Vec::new(),
            recording: recording.clone(),
            previous,
            previous_reached,
            prints: Vec::new(),
            prints_left_out: 0,
            is_paced: speed.is_some(),
            sent: Vec::new(),
            refusal: None,
            report: None,
            wall_time: Duration::ZERO,
        };
        let (project, to_run, context) = (results.project.clone(), Arc::clone(simulation), context.clone());
        let job = Job::start(move |news| {
            worker::work(&project, &to_run, options, news, recording, speed);
            context.request_repaint();
        })?;
        self.results.insert(simulation.name.clone(), results);
        self.active = Some(Active { simulation: simulation.name.clone(), stopper, job, start: Instant::now() });
        Ok(())
    }

    /// Sends a Lua value into the paced run.
    pub(crate) fn send(&self, port: String, value: String) {
        if let Some(active) = &self.active {
            active.job.news().to_send.push((port, value));
        }
    }

    pub(crate) fn stop(&self) {
        self.active.iter().for_each(|active| active.stopper.stop());
    }

    /// Takes in the worker's news. Fails if the worker died without a report.
    pub(crate) fn collect(&mut self, context: &egui::Context) -> Result<(), String> {
        let Some((active, results)) =
            self.active.as_ref().and_then(|active| Some((active, self.results.get_mut(&active.simulation)?)))
        else {
            return Ok(());
        };
        let has_ended = active.job.has_ended();
        let mut news = active.job.news();
        results.warnings.append(&mut news.warnings);
        results.prints.append(&mut news.prints);
        for outcome in news.sent.drain(..) {
            let refusal = outcome
                .map(|input| {
                    Arc::make_mut(&mut results.with_sent).inputs.push(input.clone());
                    results.sent.push(input);
                })
                .err();
            results.refusal = refusal.map(|problem| advice(&problem));
        }
        results.prints_left_out = news.print_count - results.prints.len();
        (results.progress, results.report, results.wall_time) =
            (news.progress, news.report.take(), active.start.elapsed());
        drop(news);
        if results.report.is_some() {
            // Now it is known which files matter.
            (self.active, self.revision) = (None, 0);
        } else if has_ended {
            self.results.remove(&active.simulation);
            self.active = None;
            return Err(crash_of("The run"));
        } else {
            context.request_repaint_after(BETWEEN_FRAMES);
        }
        Ok(())
    }

    /// Follows renamed simulations, and marks results stale or fresh again.
    pub(crate) fn keep_up_with(&mut self, document: &Document) {
        if std::mem::replace(&mut self.revision, document.revision()) == document.revision() {
            return;
        }
        let (project, files) = (document.project(), document.files_version());
        let names: Vec<String> = project.simulations.iter().map(|simulation| simulation.name.clone()).collect();
        let old_names = std::mem::replace(&mut self.names, names);
        for (old, new) in old_names
            .iter()
            .zip(&self.names)
            .filter(|(old, new)| old != new && old_names.len() == self.names.len() && !self.names.contains(old))
        {
            if let Some(results) = self.results.remove(old) {
                self.results.insert(new.clone(), results);
            }
            self.active
                .iter_mut()
                .filter(|active| active.simulation == *old)
                .for_each(|active| active.simulation.clone_from(new));
        }
        self.active.take_if(|active| !self.names.contains(&active.simulation));
        self.results.retain(|name, results| {
            let simulation = project.simulations.iter().find(|simulation| simulation.name == *name);
            results.is_stale = results.files.differs_from(&files, results.files_at_stake())
                || simulation.is_none_or(|now| !results.belong_to(project, now));
            simulation.is_some()
        });
    }
}
