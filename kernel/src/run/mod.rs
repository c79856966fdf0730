//! One run of one simulation: start, step, observe, finish.

mod observer;
pub(crate) mod plan;
mod stop;

use std::rc::Rc;
use std::sync::Arc;

pub use observer::{Direction, Message, Observer, Print, Transition};
use observer::{Relay, Tally};
pub use stop::Stopper;
use stop::Watchdog;

use crate::engine::Engine;
use crate::lua::{Runtime, Signal, Surroundings, stopped};
use crate::problem::{Fallible, Place, Problem};
use crate::project::{Folder, Project, Simulation};
use crate::structure::{Catalog, Structure, TOP, check_size, hash_text, mix};
use crate::time::{Duration, Unit};
use crate::value::Value;

/// What a run needs besides the project.
#[derive(Clone)]
#[non_exhaustive]
pub struct RunOptions {
    /// Where scripts and data are read from.
    pub folder: Folder,
    /// The most memory that the models' Lua may use, in MiB.
    pub memory_limit_mib: usize,
    /// The longest that the run may take by the wall clock.
    pub timeout: Option<std::time::Duration>,
    /// Keep a clone to stop the run.
    pub stopper: Stopper,
    /// Takes each printed line as it comes, also in the middle of a transition.
    pub on_print: Arc<dyn Fn(Print) + Send + Sync>,
}

impl Default for RunOptions {
    fn default() -> Self {
        Self {
            folder: Folder::default(),
            memory_limit_mib: 4096,
            timeout: None,
            stopper: Stopper::default(),
            on_print: Arc::new(drop),
        }
    }
}

/// Why a run ended.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Ending {
    /// It reached the end time with events still planned.
    EndTime,
    /// No event was left.
    NoEvents,
    /// It failed, or was stopped.
    Failed(Box<Problem>),
}

/// The results of a run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// Why it ended.
    pub ending: Ending,
    /// How far the clock got; `None` if the run failed before its resolution was known.
    pub end: Option<Duration>,
    /// The number of internal transitions.
    pub internal_transitions: u64,
    /// The number of external transitions.
    pub external_transitions: u64,
    /// A hash of the time, component and kind of every transition, and of the statistics.
    pub fingerprint: u64,
    /// The top model's statistics, in their order; none after a failure.
    pub statistics: Vec<(String, Value)>,
}

impl Report {
    /// Why it failed, if it did.
    pub fn error(&self) -> Option<&Problem> {
        if let Ending::Failed(problem) = &self.ending { Some(problem) } else { None }
    }

    /// The statistic with this name.
    pub fn statistic(&self, name: &str) -> Option<&Value> {
        self.statistics.iter().find(|(each, _)| each == name).map(|(_, value)| value)
    }
}

/// A simulation in progress. It works on a snapshot, and stays on the thread that started it.
pub struct Run {
    machine: Option<Machine>,
    failure: Option<Box<Problem>>,
    warnings: Vec<Problem>,
    resolution: Option<Unit>,
    tally: Tally,
    signal: Arc<Signal>,
    _watchdog: Option<Watchdog>,
}

struct Machine {
    structure: Rc<Structure>,
    resolution: Unit,
    engine: Engine,
    runtime: Runtime,
}

impl Run {
    /// Builds and initializes the models. If that fails, there are no steps and [`Run::finish`] says why.
    pub fn start(project: &Project, simulation: &Simulation, options: &RunOptions) -> Self {
        let signal = options.stopper.new_signal();
        let watchdog = options.timeout.map(|timeout| Watchdog::new(Arc::clone(&signal), timeout));
        let mut run = Self {
            machine: None,
            failure: None,
            warnings: Vec::new(),
            resolution: None,
            tally: Tally::default(),
            signal,
            _watchdog: watchdog,
        };
        run.failure = run.build(project, simulation, options).err();
        run
    }

    fn build(&mut self, project: &Project, simulation: &Simulation, options: &RunOptions) -> Fallible<()> {
        let catalog = Catalog::new(project);
        let blueprints = catalog.blueprints(plan::top_model(project, &catalog, simulation)?)?;
        let top = &blueprints[blueprints.len() - 1];
        let resolution = plan::resolution(simulation, top.resolution)?;
        self.resolution = Some(resolution);
        check_size(top)?;
        let schedule = plan::schedule(simulation, &top.model, resolution, &mut self.warnings);
        if let Some(error) = self.warnings.extract_if(.., |problem| !problem.is_warning).reduce(|first, _| first) {
            return Err(Box::new(error));
        }
        let structure = Rc::new(Structure::new(blueprints));
        let (names, on_print) = (Rc::clone(&structure), Arc::clone(&options.on_print));
        let surroundings = Surroundings {
            structure: Rc::clone(&structure),
            resolution,
            seed: simulation.seed,
            folder: options.folder.clone(),
            memory_limit_mib: options.memory_limit_mib,
            signal: Arc::clone(&self.signal),
            printer: Box::new(move |now, id, text| {
                on_print(Print { time: now.at(resolution), component: names.full_name(id), text })
            }),
        };
        let runtime = Runtime::new(surroundings, simulation)?;
        let engine = Engine::new(Rc::clone(&structure), schedule);
        let machine = self.machine.insert(Machine { structure, resolution, engine, runtime });
        machine.engine.start(&mut machine.runtime)
    }

    /// What may not be as intended, such as a time that was rounded.
    pub fn warnings(&self) -> &[Problem] {
        &self.warnings
    }

    /// The simulated time; `None` if the run failed before its resolution was known.
    pub fn now(&self) -> Option<Duration> {
        Some(self.machine.as_ref().map(|machine| machine.engine.now()).unwrap_or_default().at(self.resolution?))
    }

    /// The end time, if there is one.
    pub fn end_time(&self) -> Option<Duration> {
        let machine = self.machine.as_ref()?;
        (!machine.engine.end().is_forever()).then(|| machine.engine.end().at(machine.resolution))
    }

    /// How many transitions have been made.
    pub fn transitions(&self) -> u64 {
        self.tally.internal + self.tally.external
    }

    /// Makes up to `count` transitions. Returns false once only [`Run::finish`] is left to do.
    pub fn advance(&mut self, count: u64, observer: &mut impl Observer) -> bool {
        let (Some(machine), None) = (&mut self.machine, &self.failure) else { return false };
        let mut relay =
            Relay { structure: &machine.structure, resolution: machine.resolution, tally: &mut self.tally, observer };
        let mut steps = || {
            for _ in 0..count {
                if let Some(reason) = self.signal.reason() {
                    return Err(stopped(reason)
                        .at(Place { time: Some(machine.engine.now().at(machine.resolution)), ..Place::default() }));
                }
                if !machine.engine.step(&mut machine.runtime, &mut relay)? {
                    return Ok(false);
                }
            }
            Ok(true)
        };
        steps().unwrap_or_else(|problem| {
            self.failure = Some(problem);
            false
        })
    }

    /// Makes the transitions that are left, then runs Finalization.
    pub fn finish(mut self, observer: &mut impl Observer) -> Report {
        while self.advance(u64::MAX, observer) {}
        let outcome = match (self.failure.take(), &mut self.machine) {
            (None, Some(machine)) => machine.finalize(),
            (failure, _) => Err(failure.unwrap_or_else(|| unreachable!("a run that did not fail has its machine"))),
        };
        let (ending, statistics) = outcome.unwrap_or_else(|problem| (Ending::Failed(problem), Vec::new()));
        let add =
            |hash: u64, (name, value): &(String, Value)| mix(mix(hash, hash_text(name)), hash_text(&value.to_string()));
        Report {
            ending,
            end: self.now(),
            internal_transitions: self.tally.internal,
            external_transitions: self.tally.external,
            fingerprint: statistics.iter().fold(self.tally.fingerprint, add),
            statistics,
        }
    }
}

impl Machine {
    fn finalize(&mut self) -> Fallible<(Ending, Vec<(String, Value)>)> {
        let ending = if self.engine.has_planned_events() { Ending::EndTime } else { Ending::NoEvents };
        self.engine.finalize(&mut self.runtime)?;
        let declared = self.structure.model(TOP).statistics.iter().enumerate();
        let statistics =
            declared.map(|(position, statistic)| Ok((statistic.name.clone(), self.runtime.statistic(TOP, position)?)));
        Ok((ending, statistics.collect::<Fallible<_>>()?))
    }
}
