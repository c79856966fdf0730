//! Where the debugger can be sent, and what each goal asks of the run.

use super::Debugger;
use super::tape::{CopyBudget, Sought};
use crate::problem::Problem;
use crate::run::Direction;
use crate::structure::TOP;
use crate::time::{Duration, Ticks};

/// Where to go. Breakpoints stop `Instant`, `Breakpoint`, and a `Time` that lies ahead.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Goal {
    /// One transition on; after the last one, through Finalization.
    Step,
    /// One transition back.
    Back,
    /// To the end of this instant, or of the next one if this one is over.
    Instant,
    /// To just after everything that happens at this time, which has the run's resolution.
    Time(Duration),
    /// To just after this many transitions.
    Position(u64),
    /// On to the next breakpoint, or else through Finalization.
    Breakpoint,
    /// To just after the transition that sent an output of the top model, or the first that received an input.
    Message {
        /// When it crossed.
        time: Duration,
        /// Which way.
        direction: Direction,
        /// The name of the port.
        port: String,
        /// How many crossed that port before it at the same time.
        earlier: usize,
    },
}

/// Why the debugger stopped.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Halt {
    /// It is at its goal, or as near as the run goes.
    Arrived,
    /// By [`Debugger::pause`].
    Paused,
    /// The latest transition met the breakpoint at this position in the list.
    Breakpoint(usize),
    /// The breakpoint at this position names nothing, or its condition failed.
    BadBreakpoint(usize, Box<Problem>),
    /// The next step fails. The state is as it was just before.
    BeforeFailure(Box<Problem>),
    /// The start failed, or a step that cannot be taken back without restarting programs. The state is as that left it.
    AfterFailure(Box<Problem>),
    /// Finalization has run.
    Finished,
    /// It did not move, since that needs [`Debugger::allow_one_restart`].
    WouldRestartPrograms,
    /// The run has no such message.
    MessageNotFound,
}

/// A move in progress.
pub(super) struct Journey {
    pub(super) needs_restart: bool,
    /// It ends at this position, or before the first event at `horizon`, whichever comes first.
    pub(super) until: u64,
    pub(super) horizon: Ticks,
    pub(super) finalizes: bool,
    pub(super) heeds_breakpoints: bool,
    pub(super) sought: Option<Sought>,
    /// The time to show on arrival, if that is later than the latest transition.
    pub(super) waits_until: Ticks,
    pub(super) arrival: Halt,
    /// The fingerprint that an earlier run had at `until`.
    pub(super) expected: Option<u64>,
    pub(super) is_under_way: bool,
    pub(super) is_armed: bool,
}

impl Journey {
    fn onwards() -> Self {
        Self {
            needs_restart: false,
            until: u64::MAX,
            horizon: Ticks::FOREVER,
            finalizes: false,
            heeds_breakpoints: false,
            sought: None,
            waits_until: Ticks::ZERO,
            arrival: Halt::Arrived,
            expected: None,
            is_under_way: false,
            is_armed: false,
        }
    }

    pub(super) fn replay(until: u64, arrival: Halt) -> Self {
        Self { needs_restart: true, until, arrival, ..Self::onwards() }
    }

    fn through(time: Ticks, end: Ticks) -> Self {
        let waits_until = if time.min(end).is_forever() { Ticks::ZERO } else { time.min(end) };
        Self { horizon: Ticks(time.0.saturating_add(1)), waits_until, ..Self::onwards() }
    }
}

impl Debugger {
    /// Sets the goal of [`Debugger::advance`], in place of any other. A run that has not started is started first.
    pub fn aim(&mut self, goal: Goal) {
        while self.run.is_none() && self.advance(1) {}
        self.journey = self.plan(goal);
        self.tape.get_mut().copy_budget = CopyBudget::full();
    }

    /// Gives up the goal, and stands where it has got to.
    pub fn pause(&mut self) {
        let Some(run) = &self.run else { return };
        match (self.journey.take(), run.failure()) {
            (Some(_), Some(problem)) => self.halt = Halt::AfterFailure(Box::new(problem.clone())),
            (Some(journey), None) if journey.is_under_way => self.halt = Halt::Paused,
            _ => (),
        }
    }

    /// How much of the way to the goal is done, from 0 to 1, if that can be told.
    pub fn fraction_done(&self) -> Option<f32> {
        let (journey, engine) = (self.journey.as_ref()?, self.run.as_ref()?.engine()?);
        let last = journey.horizon.min(engine.end());
        let (done, all) = match journey.until {
            _ if journey.needs_restart => (0.0, 1.0),
            u64::MAX if last.is_forever() => return None,
            u64::MAX => (engine.now().to_float(), last.to_float()),
            until => (self.position() as f64, until as f64),
        };
        Some((done / all.max(1.0)) as f32)
    }

    /// Whether the run has failed or ended, and so can only be replaced.
    pub(super) fn is_spent(&self) -> bool {
        self.report.is_some() || self.run.as_ref().is_some_and(|run| run.failure().is_some())
    }

    /// `None` if there is no way to go.
    fn plan(&self, goal: Goal) -> Option<Journey> {
        let Some(engine) = self.run.as_ref()?.engine() else { return Some(Journey::replay(0, Halt::Arrived)) };
        let (position, is_spent) = (self.position(), self.is_spent());
        let ticks = |time: Duration| time.ticks().map_or(Ticks::FOREVER, Ticks);
        let to_position = |until: u64| Journey {
            needs_restart: is_spent || until < position,
            ..Journey::replay(until, Halt::Arrived)
        };
        Some(match goal {
            Goal::Step | Goal::Instant | Goal::Breakpoint if is_spent => return None,
            Goal::Step => Journey { until: position + 1, finalizes: true, ..Journey::onwards() },
            Goal::Breakpoint => Journey { finalizes: true, heeds_breakpoints: true, ..Journey::onwards() },
            Goal::Instant => Journey {
                finalizes: engine.next_time() >= engine.end(),
                heeds_breakpoints: true,
                ..Journey::through(engine.next_time(), engine.end())
            },
            Goal::Back => to_position(position.saturating_sub(u64::from(!is_spent))),
            Goal::Position(until) => to_position(until),
            Goal::Time(time) => {
                let needs_restart = is_spent || ticks(time) < engine.now();
                Journey {
                    needs_restart,
                    heeds_breakpoints: !needs_restart,
                    ..Journey::through(ticks(time), engine.end())
                }
            }
            Goal::Message { time, direction, port, earlier } => {
                let top = self.outline.as_ref()?.structure.model(TOP);
                let ports = if direction == Direction::Input { &top.inputs } else { &top.outputs };
                let port = ports.iter().position(|name| *name == port).map_or(u32::MAX, |port| port as u32);
                let time = ticks(time);
                Journey {
                    needs_restart: is_spent || time < engine.time_for_input(Ticks::ZERO),
                    sought: Some(Sought { time, direction, port, earlier, message: None }),
                    ..Journey::through(time, engine.end())
                }
            }
        })
    }
}
