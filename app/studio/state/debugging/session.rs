//! One run in the debugger, as the window holds it.

use std::sync::Arc;
use std::sync::mpsc::{self, Sender};

use quadevs_kernel::debug::{Debugger, Instance, Timing};
use quadevs_kernel::{Project, RunOptions, Simulation};

use super::snapshot::Snapshot;
use super::worker::{News, Order, Progress, Worker};
use crate::studio::state::document::{Document, FilesVersion};
use crate::studio::state::job::Job;
use crate::studio::state::running::runs_alike;

/// A move that is over sooner than this shows no progress, so that stepping does not flicker.
const PATIENCE: f64 = 0.2;

pub(crate) struct Session {
    /// What it runs on.
    pub(crate) project: Project,
    pub(crate) simulation: Arc<Simulation>,
    files: FilesVersion,
    /// The simulation's name and position in the project as it is now.
    name: String,
    position: usize,
    revision: u64,
    /// The project has changed since, in a way that could change the run.
    pub(crate) is_stale: bool,
    pub(crate) snapshot: Option<Snapshot>,
    pub(crate) timings: Vec<(Instance, Timing)>,
    /// Only while it has been busy for long enough to say so.
    pub(crate) progress: Option<Progress>,
    busy_since: Option<f64>,
    /// When it was asked to pause, until it has.
    paused_at: Option<f64>,
    orders: Sender<Order>,
    ordered: u64,
    obeyed: u64,
    job: Job<News>,
}

impl Session {
    pub(super) fn start(
        context: &egui::Context,
        document: &Document,
        position: usize,
        mut options: RunOptions,
        first_orders: Vec<Order>,
    ) -> std::io::Result<Self> {
        options.folder = document.folder();
        let project = document.project().clone();
        let simulation = Arc::clone(&project.simulations[position]);
        let ((orders, received), ordered) = (mpsc::channel(), first_orders.len() as u64);
        first_orders.into_iter().for_each(|order| drop(orders.send(order)));
        let (to_run, context) = (project.clone(), context.clone());
        let job = Job::start(move |news| {
            let debugger = Debugger::new(&to_run, &to_run.simulations[position], &options);
            Worker::new(debugger, news).work(&received, || context.request_repaint());
        })?;
        Ok(Self {
            name: simulation.name.clone(),
            project,
            simulation,
            files: document.files_version(),
            position,
            revision: document.revision(),
            is_stale: false,
            snapshot: None,
            timings: Vec::new(),
            progress: None,
            busy_since: None,
            paused_at: None,
            orders,
            ordered,
            obeyed: 0,
            job,
        })
    }

    /// The position of its simulation in the project.
    pub(super) fn position(&self) -> usize {
        self.position
    }

    pub(super) fn order(&mut self, order: Order) {
        self.ordered += u64::from(self.orders.send(order).is_ok());
    }

    pub(super) fn is_busy(&self) -> bool {
        self.obeyed < self.ordered
    }

    /// Pauses between two transitions; or if that has been asked for in vain, breaks off the one that is running.
    pub(super) fn pause(&mut self, now: f64) {
        if self.is_stuck(now) {
            let mut news = self.job.news();
            (news.is_pause_wanted, self.paused_at) = (false, None);
            news.interrupter.interrupt();
        } else if self.is_busy() {
            self.paused_at.get_or_insert(now);
            self.job.news().is_pause_wanted = true;
            self.order(Order::Pause);
        }
    }

    pub(crate) fn is_stuck(&self, now: f64) -> bool {
        self.paused_at.is_some_and(|then| now - then > PATIENCE)
    }

    /// Takes in the worker's news. Fails if the worker has died.
    pub(super) fn collect(&mut self, context: &egui::Context) -> Result<(), ()> {
        let mut news = self.job.news();
        self.snapshot = news.snapshot.take().or(self.snapshot.take());
        self.timings = news.timings.take().unwrap_or_else(|| std::mem::take(&mut self.timings));
        self.obeyed = news.obeyed;
        if self.obeyed < self.ordered {
            let since = *self.busy_since.get_or_insert(context.time());
            self.progress = news.progress.filter(|_| context.time() - since > PATIENCE);
            context.request_repaint_after_secs(PATIENCE as f32 / 2.0);
        } else {
            (self.progress, self.busy_since, self.paused_at) = (None, None, None);
        }
        if self.job.has_ended() { Err(()) } else { Ok(()) }
    }

    /// Follows its simulation through edits. Returns false once that has been deleted.
    pub(super) fn keep_up_with(&mut self, document: &Document) -> bool {
        if std::mem::replace(&mut self.revision, document.revision()) == document.revision() {
            return true;
        }
        let project = document.project();
        let is_new_name = |name: &str| {
            name == self.simulation.name || self.project.simulations.iter().all(|known| known.name != name)
        };
        let renamed =
            project.simulations.get(self.position).filter(|now| is_new_name(&now.name)).map(|_| self.position);
        let Some(position) = project.simulations.iter().position(|now| now.name == self.name).or(renamed) else {
            return false;
        };
        let simulation = &project.simulations[position];
        (self.position, self.name) = (position, simulation.name.clone());
        self.is_stale = self.files != document.files_version()
            || !runs_alike((&self.project, &self.simulation), (project, simulation));
        true
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.job.news().interrupter.interrupt();
    }
}
