//! The kept runs, what is ticked, and the latest comparison.

use std::collections::BTreeSet;
use std::sync::Arc;

use quadevs_kernel::{Problem, Project, RunOptions, Stopper};

use super::document::{Document, FilesVersion};
use super::job::{Job, Mailbox, crash_of};
use super::running::{BETWEEN_FRAMES, Results, runs_alike};
use crate::results::comparison::{Comparison, Design, Request, USUAL_REPLICATIONS};
use crate::results::wording::advice;

/// What the Compare tab asks for. Designs go by name.
pub(crate) enum Wish {
    Tick(String, bool),
    Keep(String),
    Forget(String),
    Replications(u64),
}

/// It is run again to be compared, with the models as they were.
pub(crate) struct Kept {
    pub(crate) design: Design,
    files: FilesVersion,
    read: Option<BTreeSet<String>>,
}

impl Kept {
    /// Whether a script or data that it read has changed, so that it can no longer be repeated.
    pub(crate) fn is_spoilt(&self, document: &Document) -> bool {
        self.files.differs_from(&document.files_version(), self.read.as_ref())
    }
}

struct Worker {
    stopper: Stopper,
    job: Job<u64, Result<Comparison, Box<Problem>>>,
    runs: u64,
}

impl Drop for Comparing {
    fn drop(&mut self) {
        self.stop();
    }
}

#[derive(Default)]
pub(crate) struct Comparing {
    pub(crate) kept: Vec<Kept>,
    ticked: BTreeSet<String>,
    replications: Option<u64>,
    worker: Option<Worker>,
    /// Or why there is none.
    pub(crate) latest: Option<Result<Arc<Comparison>, String>>,
    files: FilesVersion,
    pub(crate) is_stale: bool,
    /// The revision of the project that `is_stale` is about.
    revision: Option<u64>,
    /// The user is waiting to save its report.
    pub(in crate::studio) is_for_a_report: bool,
}

impl Comparing {
    pub(crate) fn replications(&self) -> u64 {
        self.replications.unwrap_or(USUAL_REPLICATIONS)
    }

    pub(crate) fn is_ticked(&self, name: &str) -> bool {
        self.ticked.contains(name)
    }

    /// The kept runs that are ticked, and then the simulations that are ticked or selected.
    pub(crate) fn designs(&self, document: &Document, selected: usize) -> Vec<Design> {
        let project = document.project();
        let kept = self.kept.iter().filter(|kept| self.is_ticked(&kept.design.name) && !kept.is_spoilt(document));
        let simulations = project
            .simulations
            .iter()
            .enumerate()
            .filter(|(position, each)| *position == selected || self.is_ticked(&each.name));
        let design = |(_, each): (usize, &Arc<quadevs_kernel::Simulation>)| Design {
            name: each.name.clone(),
            project: project.clone(),
            simulation: Arc::clone(each),
        };
        kept.map(|kept| kept.design.clone()).chain(simulations.map(design)).collect()
    }

    /// How many runs are done, and of how many.
    pub(crate) fn progress(&self) -> Option<(u64, u64)> {
        self.worker.as_ref().map(|worker| (*worker.job.news(), worker.runs))
    }

    pub(crate) fn comparison(&self) -> Option<&Arc<Comparison>> {
        self.latest.as_ref()?.as_ref().ok()
    }

    /// The latest, if it is what comparing these `designs` would give.
    pub(crate) fn current(&self, designs: &[Design]) -> Option<&Arc<Comparison>> {
        let is_of_them = |comparison: &&Arc<Comparison>| {
            comparison.outcomes.iter().map(|outcome| &outcome.design.name).eq(designs.iter().map(|design| &design.name))
        };
        self.comparison().filter(is_of_them).filter(|comparison| {
            !self.is_stale && !comparison.is_stopped && comparison.replications == self.replications()
        })
    }

    pub(in crate::studio) fn files_read(&self) -> impl Iterator<Item = &String> {
        self.comparison().into_iter().flat_map(|comparison| &comparison.files_read)
    }

    /// `results` are of the selected simulation. Fails with what to tell the user.
    pub(in crate::studio) fn grant(
        &mut self,
        wish: Wish,
        project: &Project,
        results: Option<&Results>,
    ) -> Result<(), String> {
        match wish {
            Wish::Tick(name, true) => drop(self.ticked.insert(name)),
            Wish::Tick(name, false) => drop(self.ticked.remove(&name)),
            Wish::Replications(count) => self.replications = Some(count),
            Wish::Forget(name) => {
                self.ticked.remove(&name);
                self.kept.retain(|kept| kept.design.name != name);
                self.revision = None;
            }
            Wish::Keep(name) => {
                let mut names = project
                    .simulations
                    .iter()
                    .map(|each| &each.name)
                    .chain(self.kept.iter().map(|kept| &kept.design.name));
                if names.any(|taken| *taken == name) {
                    return Err(format!("\"{name}\" is taken. Keep the run under another name."));
                }
                let results = results.ok_or("Run the simulation first.")?;
                self.ticked.insert(name.clone());
                self.kept.push(Kept {
                    design: Design {
                        name,
                        project: results.project.clone(),
                        simulation: Arc::clone(&results.with_sent),
                    },
                    files: results.files.clone(),
                    read: results.report.as_ref().map(|report| report.files_read.clone()),
                });
            }
        }
        Ok(())
    }

    pub(in crate::studio) fn start(
        &mut self,
        document: &Document,
        designs: Vec<Design>,
        mut options: RunOptions,
        recording_mib: usize,
    ) {
        self.stop();
        // What has been compared stays ticked when another simulation is selected.
        self.ticked.extend(designs.iter().filter(|_| designs.len() > 1).map(|design| design.name.clone()));
        options.folder = document.folder();
        let recording_mib = Some(recording_mib.div_ceil(designs.len().max(1)));
        let request = Request { designs, replications: self.replications(), options, jobs: None, recording_mib };
        let (stopper, runs) = (request.options.stopper.clone(), request.runs());
        let job = Job::start(move |done: Mailbox<u64>| request.make(&mut |runs| *done.open() = runs));
        self.latest = job.as_ref().err().map(|error| Err(format!("The system refused it a thread: {error}.")));
        (self.worker, self.files, self.is_stale) =
            (job.ok().map(|job| Worker { stopper, job, runs }), document.files_version(), false);
    }

    pub(in crate::studio) fn stop(&self) {
        self.worker.iter().for_each(|worker| worker.stopper.stop());
    }

    pub(in crate::studio) fn keep_up_with(&mut self, document: &Document, context: &egui::Context) {
        if let Some(worker) = self.worker.take_if(|worker| worker.job.has_ended()) {
            let outcome = worker.job.outcome().map(|outcome| outcome.map(Arc::new).map_err(|problem| advice(&problem)));
            (self.latest, self.revision) = (Some(outcome.unwrap_or_else(|| Err(crash_of("The comparison")))), None);
        } else if self.worker.is_some() {
            context.request_repaint_after(BETWEEN_FRAMES);
        }
        if self.revision.replace(document.revision()) == Some(document.revision()) {
            return;
        }
        let Some(comparison) = self.comparison() else { return };
        let project = document.project();
        let is_current = |Design { name, project: then, simulation: ran }: &Design| {
            self.kept.iter().any(|kept| Arc::ptr_eq(&kept.design.simulation, ran) && kept.design.name == *name)
                || project.simulations.iter().any(|now| now.name == *name && runs_alike((then, ran), (project, now)))
        };
        self.is_stale = self.files.differs_from(
            &document.files_version(),
            Some(&comparison.files_read).filter(|_| !comparison.has_failures()),
        ) || !comparison.outcomes.iter().all(|outcome| is_current(&outcome.design));
    }
}
