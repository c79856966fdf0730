//! The run in progress, and the latest results of each simulation.

mod results;
mod staleness;
mod worker;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use quadevs_kernel::{Code, RunOptions, Simulation, Stopper};
pub(crate) use results::Results;
pub(crate) use staleness::runs_alike;
use worker::News;
pub(crate) use worker::Progress;

use super::document::Document;
use super::job::{Job, crash_of};
use super::preferences::Preferences;
use crate::results::recording::{Recording, SharedRecording, recorded_ports};

pub(crate) const BETWEEN_FRAMES: Duration = Duration::from_millis(33);

struct Active {
    simulation: String,
    stopper: Stopper,
    job: Job<News>,
    start: Instant,
    /// What it has produced, while the results before it are still on show.
    unseen: Option<Results>,
}

impl Drop for Active {
    fn drop(&mut self) {
        self.stopper.stop();
    }
}

/// How a run is made.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Manner {
    Plain,
    /// At so many simulated seconds for each second.
    Paced(f64),
    /// Because of a change. The results before it stay until it has ended well.
    Unseen,
}

/// A run that is younger than this may finish before a change cancels it, so that a plot can follow a slider.
const GRACE: Duration = Duration::from_millis(150);
/// For this long, a run on change is not worth a mark in the window.
const UNNOTICED: Duration = Duration::from_millis(500);

#[derive(Default)]
pub(crate) struct Runs {
    pub(crate) is_on_change: bool,
    /// The latest run chose its own tab for the results, so a better one may still be chosen.
    pub(crate) has_chosen_the_tab: bool,
    /// The revision and the simulation that were last run.
    tried: (u64, String),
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

    /// Whether a run on change has only just begun.
    pub(crate) fn is_catching_up(&self) -> bool {
        self.active.as_ref().is_some_and(|active| active.unseen.is_some() && active.start.elapsed() < UNNOTICED)
    }

    /// Whether Run on change should run this simulation now.
    pub(crate) fn is_due(&self, document: &Document, simulation: &Simulation) -> bool {
        let is_in_the_way = |active: &Active| {
            active.start.elapsed() < GRACE
                || self.of(&active.simulation).is_some_and(|results| results.is_paced && results.report.is_none())
        };
        self.is_on_change
            && (self.tried.0, &self.tried.1) != (document.revision(), &simulation.name)
            && self.of(&simulation.name).is_none_or(|results| results.is_stale)
            && !self.active.as_ref().is_some_and(is_in_the_way)
    }

    /// A run on change cancels the one before, and gives way to any other. Otherwise this does nothing while one goes on.
    pub(crate) fn start(
        &mut self,
        context: &egui::Context,
        document: &Document,
        simulation: &Arc<Simulation>,
        mut options: RunOptions,
        preferences: &Preferences,
        manner: Manner,
    ) -> std::io::Result<()> {
        if let Some(cancelled) = self.active.take_if(|active| active.unseen.is_some() || manner == Manner::Unseen) {
            self.results.retain(|name, results| *name != cancelled.simulation || results.report.is_some());
        }
        if self.active.is_some() {
            return Ok(());
        }
        options.folder = document.folder();
        let stopper = options.stopper.clone();
        let (ports, speed) = (
            &recorded_ports(document.project(), simulation),
            if let Manner::Paced(speed) = manner { Some(speed) } else { None },
        );
        let is_wanted = |port: &str| !simulation.unrecorded.iter().any(|unrecorded| unrecorded == port);
        let budget_mib = usize::try_from(preferences.recording_budget_mib).unwrap_or(usize::MAX);
        let recording = SharedRecording::new(Recording::new(ports, is_wanted, budget_mib));
        recording.take_measures(&mut options);
        recording.take_shapes(&mut options);
        let has_diagram =
            document.project().model(&simulation.model).is_some_and(|model| model.composition().is_some());
        if preferences.is_diagram_live && has_diagram {
            recording.take_traffic(&mut options);
        }
        self.tried = (document.revision(), simulation.name.clone());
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
            previous: None,
            previous_reached: 0,
            setback: None,
            prints: Vec::new(),
            prints_left_out: 0,
            is_paced: speed.is_some(),
            sent: Vec::new(),
            refusal: None,
            report: None,
            error: None,
            wall_time: Duration::ZERO,
        };
        let (project, to_run, context) = (results.project.clone(), Arc::clone(simulation), context.clone());
        let job = Job::start(move |news| {
            worker::work(&project, &to_run, options, news, recording, speed);
            context.request_repaint();
        })?;
        let mut active =
            Active { simulation: simulation.name.clone(), stopper, job, start: Instant::now(), unseen: None };
        if manner == Manner::Unseen && self.results.contains_key(&simulation.name) {
            active.unseen = Some(results);
        } else {
            self.put_on_show(simulation.name.clone(), results);
        }
        self.active = Some(active);
        Ok(())
    }

    fn put_on_show(&mut self, simulation: String, mut results: Results) {
        (results.previous, results.previous_reached) =
            self.results.remove(&simulation).map(Results::into_previous).unwrap_or_default();
        self.results.insert(simulation, results);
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
        let Some(active) = &mut self.active else { return Ok(()) };
        let Some(results) = active.unseen.as_mut().or(self.results.get_mut(&active.simulation)) else { return Ok(()) };
        let has_ended = active.job.has_ended();
        results.take_news(&mut active.job.news());
        results.wall_time = active.start.elapsed();
        if let Some(failure) = results.report.as_ref().map(|report| report.error().cloned()) {
            let (simulation, unseen) = (active.simulation.clone(), active.unseen.take());
            // Now it is known which files matter.
            (self.active, self.revision) = (None, 0);
            match (unseen, failure, self.results.get_mut(&simulation)) {
                (Some(_), Some(problem), Some(kept))
                    if kept.report.as_ref().is_some_and(|report| report.error().is_none()) =>
                {
                    kept.setback = (problem.code != Code::Stopped).then_some((self.tried.0, problem));
                }
                (Some(results), ..) => self.put_on_show(simulation, results),
                (None, ..) => (),
            }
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
            results.setback.take_if(|(revision, _)| *revision != document.revision());
            results.is_stale = results.files.differs_from(&files, results.files_at_stake())
                || simulation.is_none_or(|now| !results.belong_to(project, now));
            simulation.is_some()
        });
    }
}
