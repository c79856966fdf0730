//! A run that can be stepped both ways, stopped at breakpoints and looked into. None of that changes its results.
//!
//! Going back replays the run from its start, which gives the same run because results repeat.
//!
//! ```
//! use quadevs_kernel::debug::{Breakpoint, Debugger, Goal, Halt, Instance, Trigger};
//! use quadevs_kernel::{Project, RunOptions, Value};
//!
//! let project = Project::from_ron(
//!     r#"Project(
//!         format: 1,
//!         models: [Atomic(name: "Bell", state_initialization: "rings = 0",
//!             time_advance: "return duration(1, 'hours')", internal_transition: "rings += 1")],
//!         simulations: [(name: "Day", model: "Bell", end_time: "1 day")],
//!     )"#,
//! )?;
//! let mut debugger = Debugger::new(&project, &project.simulations[0], &RunOptions::default());
//! debugger.set_breakpoints(vec![Breakpoint::new(Vec::new(), Trigger::Condition("rings == 12".to_owned()))]);
//! assert_eq!(debugger.go(Goal::Breakpoint), &Halt::Breakpoint(0));
//!
//! debugger.go(Goal::Back);
//! assert_eq!(debugger.evaluate(Instance::TOP, "rings")?, Value::Number(11.0));
//! # Ok::<(), Box<quadevs_kernel::Problem>>(())
//! ```

mod agenda;
mod breakpoints;
mod goal;
mod outline;
mod plots;
mod record;
mod state;
mod tape;
mod travel;

use std::cell::RefCell;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub use crate::process::view::{ActivityState, ProcessState, ResourceState, StoreState};
pub use agenda::{Agenda, Plan, Planned, Tie};
use breakpoints::Armed;
pub use breakpoints::{Breakpoint, Trigger};
use goal::Journey;
pub use goal::{Goal, Halt};
pub use outline::{Instance, Outline};
pub use plots::{Sample, Series};
pub use record::{Entry, Kind, Passage, Terminal};
pub use state::{Change, Contents, Field, Timing};
use tape::Tape;

use crate::engine::Engine;
use crate::lua::Runtime;
use crate::problem::Problem;
use crate::project::{Project, Simulation};
use crate::run::{Report, Run, RunOptions, Stopper};
use crate::time::{Duration, Ticks};
use crate::value::Value;

/// Stands between two transitions of a run. It works on a snapshot, and stays on the thread that made it.
pub struct Debugger {
    project: Project,
    simulation: Simulation,
    options: RunOptions,
    interrupter: Interrupter,
    printed: Printed,
    /// `None` until the first move.
    run: Option<Run>,
    outline: Option<Outline>,
    tape: RefCell<Tape>,
    journey: Option<Journey>,
    halt: Halt,
    /// The time that it was told to go to, if that is later than the latest transition.
    waited_until: Ticks,
    /// The position from which the next step is known to fail.
    failure: Option<(u64, Box<Problem>)>,
    locals_at_failure: Vec<(String, Value)>,
    /// Finalization has run.
    report: Option<Report>,
    may_restart_programs: bool,
    has_diverged: bool,
    breakpoints: Vec<Armed>,
    plots: Vec<plots::Plot>,
}

impl Debugger {
    /// A debugger that is aimed at the start. Nothing runs until [`Debugger::advance`] or [`Debugger::go`].
    ///
    /// The options' `stopper` and `timeout` give way to [`Debugger::interrupter`], and prints go to the record.
    pub fn new(project: &Project, simulation: &Simulation, options: &RunOptions) -> Self {
        let printed = Printed::default();
        let sink = printed.clone();
        let options = RunOptions {
            timeout: None,
            on_measure: None,
            is_debugged: true,
            on_print: Arc::new(move |print| sink.add(&print.text)),
            ..options.clone()
        };
        Self {
            project: project.clone(),
            simulation: Simulation { probes: Vec::new(), ..simulation.clone() },
            options,
            interrupter: Interrupter::default(),
            printed,
            run: None,
            outline: None,
            tape: RefCell::default(),
            journey: Some(Journey::replay(0, Halt::Arrived)),
            halt: Halt::Arrived,
            waited_until: Ticks::ZERO,
            failure: None,
            locals_at_failure: Vec::new(),
            report: None,
            may_restart_programs: true,
            has_diverged: false,
            breakpoints: Vec::new(),
            plots: Vec::new(),
        }
    }

    /// Goes all the way to a goal, and says why it stopped.
    pub fn go(&mut self, goal: Goal) -> &Halt {
        self.aim(goal);
        while self.advance(u64::MAX) {}
        &self.halt
    }

    /// Why it last stopped.
    pub fn halt(&self) -> &Halt {
        &self.halt
    }

    /// If it has halted at a failure: the local variables at the failing line, from the innermost function out.
    pub fn locals_at_failure(&self) -> &[(String, Value)] {
        if matches!(self.halt, Halt::BeforeFailure(_) | Halt::AfterFailure(_)) { &self.locals_at_failure } else { &[] }
    }

    /// How many transitions have been made. A confluent one counts once.
    pub fn position(&self) -> u64 {
        self.tape.borrow().position
    }

    /// The simulated time; `None` if the run has not started, or could not.
    pub fn now(&self) -> Option<Duration> {
        let of_run = self.run.as_ref()?.now()?;
        let own = self.tape.borrow().time.max(self.waited_until).at(of_run.resolution());
        Some(if self.report.is_some() { of_run } else { own })
    }

    /// The instances, with the members of this moment; `None` if the run has not started, or its models could not be built.
    pub fn outline(&self) -> Option<&Outline> {
        self.outline.as_ref()
    }

    /// What happened in about the last thousand transitions, oldest first.
    pub fn record(&self) -> Vec<Entry> {
        self.tape.borrow().record.iter().cloned().collect()
    }

    /// The results, while it stands after Finalization.
    pub fn report(&self) -> Option<&Report> {
        self.report.as_ref()
    }

    /// Lets the next replay start the run's programs again. Without this it halts with [`Halt::WouldRestartPrograms`].
    pub fn allow_one_restart(&mut self) {
        self.may_restart_programs = true;
    }

    /// Whether a replay went differently from the run before it, as a program or an edited file can make it.
    pub fn has_diverged(&self) -> bool {
        self.has_diverged
    }

    /// Keep a clone to get out of a transition that does not end.
    pub fn interrupter(&self) -> Interrupter {
        self.interrupter.clone()
    }
}

/// Breaks off the debugger's transition from another thread, which then fails with the code `stopped`.
#[derive(Clone, Debug, Default)]
pub struct Interrupter(Arc<Mutex<Stopper>>);

impl Interrupter {
    /// Interrupts the current run. A later replay is not affected.
    pub fn interrupt(&self) {
        lock(&self.0).stop();
    }

    fn renew(&self) -> Stopper {
        let stopper = Stopper::default();
        *lock(&self.0) = stopper.clone();
        stopper
    }
}

/// The start of what has been printed since it was last taken.
#[derive(Clone, Default)]
struct Printed(Arc<Mutex<String>>);

impl Printed {
    fn add(&self, line: &str) {
        const KEPT_BYTES: usize = 2_000;
        let mut text = lock(&self.0);
        if let Some(room) = KEPT_BYTES.checked_sub(text.len()) {
            text.push_str(&line[..line.floor_char_boundary(room)]);
            text.push_str(if line.len() < room { "\n" } else { "…" });
        }
    }

    fn take(&self) -> String {
        std::mem::take(&mut lock(&self.0))
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// As [`parts`], for an instance that runs at this moment: no group, and no member that has left or is yet to come.
fn parts_of(debugger: &Debugger, instance: Instance) -> Option<(&Outline, &Runtime, &Engine)> {
    parts(&debugger.outline, &debugger.run)
        .filter(|(outline, ..)| outline.exists(instance) && !outline.is_group(instance))
}

/// What there is to look into, once a run has been built.
fn parts<'a>(outline: &'a Option<Outline>, run: &'a Option<Run>) -> Option<(&'a Outline, &'a Runtime, &'a Engine)> {
    Some((outline.as_ref()?, run.as_ref()?.lua()?, run.as_ref()?.engine()?))
}
