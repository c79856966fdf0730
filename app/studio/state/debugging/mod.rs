//! The run in the debugger, and what the user has set up for it.
//!
//! A `worker` thread holds the kernel's debugger, and hands each place that it stops at to the window as a [`Snapshot`].

mod renames;
mod session;
mod snapshot;
mod worker;

use std::collections::BTreeMap;

use quadevs_kernel::RunOptions;
use quadevs_kernel::debug::{Breakpoint, Goal, Instance};
use renames::Renames;
pub(crate) use session::Session;
pub(crate) use snapshot::{Interest, Line, PAGE, Plot, Snapshot};
pub(crate) use worker::{Order, Watch};

use super::document::Document;
use super::job::crash_of;

/// Opens the selected simulation in the debugger.
#[derive(Clone)]
pub(crate) enum Request {
    /// Moves on in the run that is open, edited since or not; starts one if there is none.
    Move(Goal),
    /// Goes there in a run of the project as it is now.
    Visit(Goal),
    /// As `Visit`, and then looks at the instance that these names lead to.
    Meet(Goal, Vec<String>),
    /// Starts a new run, and goes there.
    Afresh(Goal),
    /// Goes to just before the failure of a run that had made this many transitions.
    Failure(u64),
}

/// What the user has set up for one top model. It goes by names, and so outlasts runs and edits.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Watchlist {
    /// Each with whether it is switched on.
    pub(crate) breakpoints: Vec<(Breakpoint, bool)>,
    pub(crate) watches: Vec<Watch>,
}

impl Watchlist {
    fn enabled(&self) -> Vec<Breakpoint> {
        self.breakpoints.iter().filter(|(_, is_on)| *is_on).map(|(breakpoint, _)| breakpoint.clone()).collect()
    }
}

/// A change to the debugger that is open.
pub(crate) enum Adjustment {
    Watch(Watchlist),
    Look(Interest),
    /// The rows of the tree that are in view.
    Time(Vec<Instance>),
    /// Goes where it refused to, starting the programs again.
    Restart,
    Close,
}

#[derive(Default)]
pub(crate) struct Debugging {
    session: Option<Session>,
    /// By the top model's name.
    watchlists: BTreeMap<String, Watchlist>,
    renames: Renames,
    pub(crate) interest: Interest,
    /// The instances whose times the worker reports.
    pub(crate) timed: Vec<Instance>,
    /// The instance to look at once the debugger has arrived.
    pub(crate) awaited: Option<Vec<String>>,
}

impl Debugging {
    /// The run that is open, if it is of the simulation at this position.
    pub(crate) fn session_of(&self, simulation: usize) -> Option<&Session> {
        self.session.as_ref().filter(|session| session.position() == simulation)
    }

    pub(crate) fn watchlist_of(&self, session: &Session) -> Watchlist {
        self.watchlists.get(&session.simulation.model).cloned().unwrap_or_default()
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.session.as_ref().is_some_and(|session| {
            session.is_busy()
                || self.awaited.is_some()
                    && session.snapshot.as_ref().is_some_and(|snapshot| snapshot.outline.is_some())
        })
    }

    pub(crate) fn pause(&mut self, now: f64) {
        self.session.iter_mut().for_each(|session| session.pause(now));
    }

    /// Follows the project through edits, and takes in the worker's news. Fails if the worker has died.
    pub(crate) fn keep_up_with(&mut self, document: &Document, context: &egui::Context) -> Result<(), String> {
        self.renames.keep_up_with(document.project(), document.revision());
        self.follow_edits(document);
        if let Some(outline) = self
            .session
            .as_ref()
            .filter(|session| !session.is_busy())
            .and_then(|session| session.snapshot.as_ref()?.outline.as_ref())
            && let Some(path) = self.awaited.take()
        {
            self.adjust(Adjustment::Look(Interest { chosen: outline.find(&path), ..self.interest.clone() }));
        }
        if self.session.is_none() {
            self.renames.apply_to(&mut self.watchlists);
        }
        self.session
            .take_if(|session| session.collect(context).is_err())
            .map_or(Ok(()), |_| Err(crash_of("The debugger")))
    }

    /// Closes the run if its simulation has been deleted.
    pub(crate) fn follow_edits(&mut self, document: &Document) {
        self.session.take_if(|session| !session.keep_up_with(document));
    }

    pub(crate) fn go(&mut self, goal: Goal) {
        if let Some(session) = &mut self.session {
            session.order(Order::Go(goal));
        }
    }

    pub(crate) fn adjust(&mut self, adjustment: Adjustment) {
        let Some(session) = &mut self.session else { return };
        match adjustment {
            Adjustment::Watch(watchlist) => {
                let known = self.watchlists.entry(session.simulation.model.clone()).or_default();
                if watchlist.breakpoints != known.breakpoints {
                    session.order(Order::Breakpoints(watchlist.enabled()));
                }
                if watchlist.watches != known.watches {
                    session.order(Order::Plots(watchlist.watches.clone()));
                }
                *known = watchlist;
            }
            Adjustment::Look(interest) => {
                self.interest = interest.clone();
                session.order(Order::Look(interest));
            }
            Adjustment::Time(instances) => {
                self.timed.clone_from(&instances);
                session.order(Order::Time(instances));
            }
            Adjustment::Restart => session.order(Order::Restart),
            Adjustment::Close => self.session = None,
        }
    }

    /// Opens a new run of the simulation at this position, in place of any other, and sends it to the goals in turn.
    pub(crate) fn start(
        &mut self,
        context: &egui::Context,
        document: &Document,
        simulation: usize,
        options: RunOptions,
        goals: Vec<Goal>,
    ) -> std::io::Result<()> {
        // Instances are numbered anew in each run.
        (self.session, self.interest, self.timed) = Default::default();
        self.renames.keep_up_with(document.project(), document.revision());
        self.renames.apply_to(&mut self.watchlists);
        let watchlist = self.watchlists.entry(document.project().simulations[simulation].model.clone()).or_default();
        let orders = [Order::Breakpoints(watchlist.enabled()), Order::Plots(watchlist.watches.clone())];
        let orders = orders.into_iter().chain(goals.into_iter().map(Order::Go)).collect();
        self.session = Some(Session::start(context, document, simulation, options, orders)?);
        Ok(())
    }
}
