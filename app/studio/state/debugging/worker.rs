//! The thread on which the debugger lives, so that no replay or model can hold up the window.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, TryRecvError};
use std::time::Duration;

use quadevs_kernel::debug::{Breakpoint, Debugger, Goal, Halt, Instance, Interrupter, Timing};

use super::snapshot::{Interest, Snapshot};
use crate::results::stride::Stride;
use crate::results::wording::advice;
use crate::studio::state::job::Mailbox;

const BETWEEN_REPORTS: Duration = Duration::from_millis(30);
/// A key that is held down must not pile up moves.
const MOST_WAITING: usize = 3;

/// An expression to plot, and the names that lead to its instance.
pub(crate) type Watch = (Vec<String>, String);

pub(crate) enum Order {
    Go(Goal),
    /// Goes where it refused to, starting the programs again.
    Restart,
    Pause,
    Breakpoints(Vec<Breakpoint>),
    Plots(Vec<Watch>),
    Look(Interest),
    /// The rows of the tree that are in view.
    Time(Vec<Instance>),
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Progress {
    pub(crate) position: u64,
    pub(crate) fraction: Option<f32>,
}

/// What the worker has for the window.
#[derive(Default)]
pub(super) struct News {
    pub(super) interrupter: Interrupter,
    /// An interrupt takes it back, so that the replay to before that transition is not paused in its turn.
    pub(super) is_pause_wanted: bool,
    pub(super) snapshot: Option<Snapshot>,
    pub(super) timings: Option<Vec<(Instance, Timing)>>,
    /// `None` while it stands still.
    pub(super) progress: Option<Progress>,
    /// How many orders have been carried out to their end.
    pub(super) obeyed: u64,
}

pub(super) struct Worker {
    debugger: Debugger,
    mailbox: Mailbox<News>,
    goals: VecDeque<Goal>,
    latest_goal: Goal,
    is_moving: bool,
    moves: u64,
    breakpoints: Vec<Breakpoint>,
    /// Each with why it cannot be plotted, once that has been tried.
    watches: Vec<(Watch, Option<Result<(), String>>)>,
    interest: Interest,
    timed: Vec<Instance>,
    is_snapshot_old: bool,
}

impl Worker {
    pub(super) fn new(debugger: Debugger, mailbox: Mailbox<News>) -> Self {
        mailbox.open().interrupter = debugger.interrupter();
        Self {
            debugger,
            mailbox,
            goals: VecDeque::new(),
            latest_goal: Goal::Position(0),
            is_moving: true,
            moves: 0,
            breakpoints: Vec::new(),
            watches: Vec::new(),
            interest: Interest::default(),
            timed: Vec::new(),
            is_snapshot_old: true,
        }
    }

    /// Works until the window hangs up.
    pub(super) fn work(mut self, orders: &Receiver<Order>, wake_window: impl Fn()) {
        let (mut taken, mut stride) = (0, Stride::new());
        loop {
            let order = match orders.try_recv() {
                Ok(order) => order,
                Err(TryRecvError::Disconnected) => return,
                Err(TryRecvError::Empty) if self.is_moving || self.begin_move() => {
                    self.go_on(&mut stride);
                    wake_window();
                    continue;
                }
                Err(TryRecvError::Empty) => {
                    self.report(taken);
                    wake_window();
                    let Ok(order) = orders.recv() else { return };
                    order
                }
            };
            taken += 1;
            self.take(order);
        }
    }

    fn take(&mut self, order: Order) {
        self.is_snapshot_old |= !matches!(order, Order::Time(_));
        match order {
            Order::Go(goal) => self.goals.extend((self.goals.len() < MOST_WAITING).then_some(goal)),
            Order::Restart => {
                self.debugger.allow_one_restart();
                self.goals.push_front(self.latest_goal.clone());
            }
            Order::Pause => {
                self.goals.clear();
                if std::mem::take(&mut self.mailbox.open().is_pause_wanted) {
                    self.debugger.pause();
                }
            }
            Order::Breakpoints(breakpoints) => {
                self.debugger.set_breakpoints(breakpoints.clone());
                self.breakpoints = breakpoints;
            }
            Order::Plots(wanted) => self.keep_plots(wanted),
            Order::Look(interest) => self.interest = interest,
            Order::Time(instances) => self.timed = instances,
        }
    }

    fn keep_plots(&mut self, wanted: Vec<Watch>) {
        for ((path, expression), _) in self.watches.extract_if(.., |(watch, _)| !wanted.contains(watch)) {
            if let Some(instance) = self.debugger.outline().and_then(|outline| outline.find(&path)) {
                self.debugger.remove_plot(instance, &expression);
            }
        }
        for watch in wanted {
            if self.watches.iter().all(|(known, _)| *known != watch) {
                self.watches.push((watch, None));
            }
        }
    }

    /// Returns false if there is nowhere to go.
    fn begin_move(&mut self) -> bool {
        for ((path, expression), outcome) in self.watches.iter_mut().filter(|(_, outcome)| outcome.is_none()) {
            let found = self
                .debugger
                .outline()
                .and_then(|outline| outline.find(path).map(|found| (found, outline.is_group(found))));
            *outcome = Some(match found {
                Some((_, true)) => Err("A group has no variables. Choose one of its members.".to_owned()),
                Some((instance, _)) => self.debugger.add_plot(instance, expression).map_err(|problem| advice(&problem)),
                None => Err("There was no such component or member when this plot was to begin.".to_owned()),
            });
            self.is_moving = true;
        }
        if !self.is_moving
            && let Some(goal) = self.goals.pop_front()
        {
            self.debugger.aim(goal.clone());
            (self.latest_goal, self.is_moving, self.moves) = (goal, true, self.moves + 1);
        }
        self.is_moving
    }

    fn go_on(&mut self, stride: &mut Stride) {
        self.report_progress();
        self.is_moving = stride.repeat_for(BETWEEN_REPORTS, |count| self.debugger.advance(count));
        if !self.is_moving {
            (*stride, self.is_snapshot_old) = (Stride::new(), true);
            if *self.debugger.halt() == Halt::WouldRestartPrograms {
                self.goals.clear();
            }
        }
    }

    fn report_progress(&self) {
        let progress = Progress { position: self.debugger.position(), fraction: self.debugger.fraction_done() };
        self.mailbox.open().progress = Some(progress);
    }

    fn report(&mut self, obeyed: u64) {
        let refused = self.watches.iter().filter_map(|(watch, outcome)| Some((watch.clone(), outcome.clone()?.err()?)));
        let snapshot = std::mem::take(&mut self.is_snapshot_old)
            .then(|| Snapshot::new(&self.debugger, self.moves, &self.interest, &self.breakpoints, refused.collect()));
        let timings = self.timed.iter().filter_map(|instance| Some((*instance, self.debugger.timing(*instance)?)));
        let timings = Some(timings.collect());
        let mut news = self.mailbox.open();
        (news.snapshot, news.timings, news.progress, news.obeyed) =
            (snapshot.or(news.snapshot.take()), timings, None, obeyed);
    }
}
