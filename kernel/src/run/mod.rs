//! One run of one simulation: start, step, observe, finish.

mod instances;
mod listening;
mod observer;
mod options;
mod pace;
pub(crate) mod plan;
mod probing;
mod serve;
mod stop;
mod traffic;

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use instances::Instances;
pub(crate) use listening::Listener;
pub use observer::{Direction, Message, Observer, Print, Transition};
use observer::{Relay, Tally};
pub use options::RunOptions;
pub use pace::Pace;
use probing::Probing;
pub use serve::serve;
pub use stop::Stopper;
use stop::Watchdog;
pub use traffic::Traffic;
use traffic::TrafficTap;

use crate::analysis::{faults_of_declarations, unused_tabs, values_drawn_once};
use crate::calendar::Calendar;
use crate::engine::Engine;
use crate::limits::try_with_deep_stack;
use crate::lua::{Runtime, Signal, Surroundings};
use crate::measure::Measure;
use crate::problem::{Fallible, Place, Problem};
use crate::program::Launcher;
use crate::project::{Project, Simulation};
use crate::stop::{StopReason, stopped};
use crate::structure::{Catalog, Population, Structure, TOP, check_size, hash_text, mix};
use crate::time::{Duration, Ticks, Unit};
use crate::value::Value;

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
    /// In component order, and then by name; none after a failure.
    pub measures: Vec<Measure>,
    /// All of the run's [warnings](Run::warnings).
    pub warnings: Vec<Problem>,
    /// The scripts and data that it read, or tried to, by their paths within the project's folder.
    pub files_read: BTreeSet<String>,
}

impl Report {
    /// Why it failed, if it did.
    pub fn error(&self) -> Option<&Problem> {
        if let Ending::Failed(problem) = &self.ending { Some(problem) } else { None }
    }

    /// The measure with this [title](Measure::title).
    pub fn measure(&self, title: &str) -> Option<&Measure> {
        self.measures.iter().find(|measure| measure.title() == title)
    }

    /// The statistic with this name.
    pub fn statistic(&self, name: &str) -> Option<&Value> {
        self.statistics.iter().find(|(each, _)| each == name).map(|(_, value)| value)
    }
}

/// A simulation in progress. It works on a snapshot, and stays on the thread that started it.
///
/// ```
/// use quadevs_kernel::{Ending, Project, Run, RunOptions};
///
/// let project = Project::from_ron(
///     r#"Project(format: 1, models: [Atomic(name: "Clock", time_advance: "return duration(1, 'hours')")],
///         simulations: [(name: "Day", model: "Clock", end_time: "1 day")])"#,
/// )?;
/// let mut run = Run::start(&project, &project.simulations[0], &RunOptions::default());
/// run.advance(3, &mut ());
/// assert_eq!(run.now().unwrap().to_string(), "3 hours");
/// assert_eq!(run.finish(&mut ()).ending, Ending::EndTime);
/// # Ok::<(), Box<quadevs_kernel::Problem>>(())
/// ```
pub struct Run {
    machine: Option<Machine>,
    failure: Option<Box<Problem>>,
    warnings: Vec<Problem>,
    /// How many of them came from the instances.
    warnings_taken: usize,
    resolution: Option<Unit>,
    tally: Tally,
    signal: Arc<Signal>,
    watchdog: Option<Watchdog>,
    traffic: Option<TrafficTap>,
}

struct Machine {
    population: Rc<Population>,
    resolution: Unit,
    engine: Engine,
    instances: Instances,
    probing: Probing,
}

impl Run {
    /// Builds and initializes the models. If that fails, there are no steps and [`Run::finish`] says why.
    pub fn start(project: &Project, simulation: &Simulation, options: &RunOptions) -> Self {
        Self::start_with(project, simulation, options, &[])
    }

    /// `given` holds values for parameters of the top model, by position.
    fn start_with(project: &Project, simulation: &Simulation, options: &RunOptions, given: &[(usize, Value)]) -> Self {
        let signal = options.stopper.new_signal();
        let mut run = Self {
            machine: None,
            failure: None,
            warnings: Vec::new(),
            warnings_taken: 0,
            resolution: None,
            tally: Tally::default(),
            signal,
            watchdog: None,
            traffic: None,
        };
        // Once for the whole, instead of once for each thing that is compiled.
        run.failure = try_with_deep_stack(|| run.build(project, simulation, options, given)).err();
        run.take_warnings();
        run
    }

    fn build(
        &mut self,
        project: &Project,
        simulation: &Simulation,
        options: &RunOptions,
        given: &[(usize, Value)],
    ) -> Fallible<()> {
        self.watchdog = options.timeout.map(|timeout| Watchdog::new(Arc::clone(&self.signal), timeout)).transpose()?;
        let catalog = Catalog::new(project);
        let blueprints = catalog.blueprints(plan::top_model(project, &catalog, simulation)?)?;
        let top = &blueprints[blueprints.len() - 1];
        let resolution = plan::resolution(simulation, top.resolution)?;
        self.resolution = Some(resolution);
        check_size(top)?;
        let schedule = plan::schedule(simulation, &top.model, resolution, &mut self.warnings);
        for model in blueprints.iter().map(|blueprint| &blueprint.model) {
            self.warnings.extend(faults_of_declarations(model));
        }
        self.warnings.extend(values_drawn_once(simulation));
        if let Some(error) = self.warnings.extract_if(.., |problem| !problem.is_warning).reduce(|first, _| first) {
            return Err(Box::new(error));
        }
        self.warnings.extend(blueprints.iter().flat_map(|blueprint| unused_tabs(&blueprint.model)));
        let mut structure = Structure::new(blueprints);
        if options.is_debugged {
            structure.remember_members();
        }
        let population = Rc::new(Population::new(structure));
        let launcher = self.launcher(&population, resolution, options)?;
        let (names, on_print) = (Rc::clone(&population), Arc::clone(&options.on_print));
        let surroundings = Surroundings {
            population: Rc::clone(&population),
            resolution,
            seed: simulation.seed,
            simulation: simulation.name.clone(),
            calendar: Calendar::new(simulation.start_date()?, resolution),
            warm_up: schedule.warm_up,
            max_instant_transitions: schedule.max_instant_transitions,
            shows_locals: options.is_debugged,
            is_interpreted: options.is_interpreted,
            on_measure: options.on_measure.clone(),
            on_shape: options.on_shape.clone(),
            folder: options.folder.clone(),
            memory_limit_mib: options.memory_limit_mib,
            rounding_tolerance: options.rounding_tolerance,
            signal: Arc::clone(&self.signal),
            printer: Box::new(move |now, id, text| {
                on_print(Print { time: now.at(resolution), component: names.full_name(id), text })
            }),
        };
        let runtime = Runtime::new(surroundings, simulation)?;
        given.iter().try_for_each(|(position, value)| runtime.set_top_parameter(*position, value))?;
        let instances = Instances::new(runtime, launcher);
        let probing = Probing::of_ports(project, simulation, &population, &mut self.warnings);
        let engine = Engine::new(Rc::clone(&population), schedule, &probing.taps);
        let machine = self.machine.insert(Machine { population, resolution, engine, instances, probing });
        machine.engine.start(&machine.instances)?;
        self.traffic = options.on_traffic.clone().map(|listener| TrafficTap::new(listener, &machine.instances.lua));
        machine.probing.add_variables(simulation, &machine.population, &machine.instances.lua);
        let parameters = machine.population.model(TOP).parameters.iter().enumerate();
        let given = parameters.filter(|(_, parameter)| simulation.parameters.contains_key(&parameter.name));
        machine.instances.lua.warn_of_unused_parameters(given.map(|(position, _)| position));
        Ok(())
    }

    /// `None` if the run has no program.
    fn launcher(
        &self,
        population: &Rc<Population>,
        resolution: Unit,
        options: &RunOptions,
    ) -> Fallible<Option<Launcher>> {
        let (signal, on_print) = (Arc::clone(&self.signal), Arc::clone(&options.on_print));
        let stop = Rc::new(move || signal.reason());
        let on_print = Arc::new(move |time, component, text| on_print(Print { time, component, text }));
        Launcher::new(population, resolution, &options.folder, options.allow_programs, stop, on_print)
    }

    fn take_warnings(&mut self) {
        let new = self.lua().map(|lua| lua.warnings_after(self.warnings_taken)).unwrap_or_default();
        self.warnings_taken += new.len();
        self.warnings.extend(new);
    }

    /// What may not be as intended, such as a time that was rounded. More are added as the run goes on.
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

    /// How many transitions have been made. A confluent one counts as an internal and an external one.
    pub fn transitions(&self) -> u64 {
        self.tally.internal + self.tally.external
    }

    /// Makes up to `count` transitions. Returns false once only [`Run::finish`] is left to do.
    pub fn advance(&mut self, count: u64, observer: &mut impl Observer) -> bool {
        self.advance_before(Ticks::FOREVER, count, observer)
    }

    fn advance_before(&mut self, horizon: Ticks, count: u64, observer: &mut dyn Observer) -> bool {
        let (Some(Machine { population, resolution, engine, instances, probing }), None) =
            (&mut self.machine, &self.failure)
        else {
            return false;
        };
        let (resolution, signal) = (*resolution, &*self.signal);
        probing.begin(&instances.lua, engine.now(), observer);
        if let Some(tap) = self.traffic.take().filter(|tap| tap.is_wanted.get()) {
            let has_more = self.advance_observed(horizon, count, &tap, observer);
            self.traffic = Some(tap);
            self.take_warnings();
            return has_more;
        }
        let wants_transitions = observer.wants_transitions();
        let mut relay = Relay {
            population,
            resolution,
            lua: &instances.lua,
            probing,
            tally: &mut self.tally,
            observer,
            wants_transitions,
        };
        let may_go_on =
            |now: Ticks| signal.reason().map_or(Ok(()), |reason| Err(stopped_at(reason, now.at(resolution))));
        let outcome = engine.advance(count, horizon, instances, &mut relay, may_go_on);
        self.take_warnings();
        outcome.unwrap_or_else(|problem| {
            self.failure = Some(problem);
            false
        })
    }

    /// Makes the transitions that are left, then runs Finalization.
    pub fn finish(mut self, observer: &mut impl Observer) -> Report {
        while self.advance(u64::MAX, observer) {}
        self.conclude()
    }

    /// Runs Finalization. Afterwards the run may only be looked at.
    pub(crate) fn conclude(&mut self) -> Report {
        let outcome = match (self.failure.take(), &mut self.machine) {
            (None, Some(machine)) => machine.finalize(),
            (failure, _) => Err(failure.unwrap_or_else(|| unreachable!("a run that did not fail has its machine"))),
        };
        let (ending, statistics) = outcome.unwrap_or_else(|problem| (Ending::Failed(problem), Vec::new()));
        let finished = self.machine.as_ref().filter(|_| !matches!(ending, Ending::Failed(_)));
        let measures = finished.map(|machine| machine.instances.lua.measures(machine.engine.now())).unwrap_or_default();
        self.lua().into_iter().for_each(Runtime::give_model_warnings);
        self.take_warnings();
        let add =
            |hash: u64, (name, value): &(String, Value)| mix(mix(hash, hash_text(name)), hash_text(&value.to_string()));
        Report {
            ending,
            end: self.now(),
            internal_transitions: self.tally.internal,
            external_transitions: self.tally.external,
            fingerprint: statistics.iter().fold(self.tally.fingerprint, add),
            statistics,
            measures,
            warnings: self.warnings.clone(),
            files_read: self.lua().map(Runtime::files_read).unwrap_or_default(),
        }
    }
}

#[cold]
fn stopped_at(reason: StopReason, time: Duration) -> Box<Problem> {
    stopped(reason).at(Place { time: Some(time), ..Place::default() })
}

impl Machine {
    fn finalize(&mut self) -> Fallible<(Ending, Vec<(String, Value)>)> {
        let ending = if self.engine.next_time().is_forever() { Ending::NoEvents } else { Ending::EndTime };
        let end = if ending == Ending::EndTime { self.engine.end() } else { self.engine.now() };
        self.engine.lost_messages().for_each(|warning| self.instances.lua.warn(warning));
        self.instances.lua.warn_of_leftovers(end, ending == Ending::NoEvents);
        self.engine.finalize(&self.instances)?;
        let declared = self.population.model(TOP).statistics.iter().enumerate();
        let statistics = declared
            .map(|(position, statistic)| Ok((statistic.name.clone(), self.instances.lua.statistic(TOP, position)?)));
        Ok((ending, statistics.collect::<Fallible<_>>()?))
    }
}
