//! The engine's [`Behaviour`], in Lua.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::failure::handle_error;
use super::host::{Host, InitialElapsed, InstanceData, Surroundings};
use super::library::{self, Streams};
use super::loading::{Expression, LoadedModel};
use super::ownership::{self, Post};
use super::snapshot::snapshot;
use super::switches::Switches;
use super::vm::{Held, Item, Reference, Stack, Vm, native};
use crate::engine::{Beginning, Behaviour, Clock};
use crate::problem::{Code, Fallible, Place, Problem};
use crate::project::{Simulation, Tab};
use crate::structure::{InstanceId, TOP};
use crate::time::Ticks;
use crate::value::Value;

/// Where the error handler stands on the outermost frame, for the whole run.
const HANDLER: i32 = 1;

pub(crate) struct Runtime {
    vm: Vm,
    host: Rc<Host>,
    trampoline: Reference,
    simulation: String,
    /// The value of each of the simulation's input messages.
    inputs: Vec<Expression>,
}

impl Runtime {
    /// Compiles the models and evaluates the simulation's parameters, whose names must be declared.
    pub(crate) fn new(run: Surroundings, simulation: &Simulation) -> Fallible<Self> {
        let mut vm = Vm::new(run.signal.clone());
        let stack = vm.stack();
        stack.push_native(c"handle_error", native(handle_error));
        let trampoline = stack.trampoline();
        let memory_limit = run.memory_limit_mib.saturating_mul(1 << 20);
        let host = Rc::new(Host {
            memory: vm.memory(),
            switches: Switches::new(stack),
            originals: library::install(stack),
            models: OnceCell::new(),
            listings: RefCell::default(),
            instances: RefCell::new(Vec::with_capacity(run.structure.instances.len())),
            instance: Cell::new(TOP),
            entered_tab: Cell::new(None),
            clock: Cell::default(),
            input_port: Cell::new(0),
            post: Post::new(stack),
            ledger: RefCell::default(),
            streams: RefCell::new(Streams::new(run.seed, run.structure.instances.len())),
            parameters: RefCell::default(),
            statistics: RefCell::default(),
            initial_elapsed: RefCell::default(),
            new_constants: RefCell::default(),
            failure: RefCell::default(),
            run,
        });
        vm.seal(Rc::clone(&host), memory_limit);
        let mut runtime = Self { vm, host, trampoline, simulation: simulation.name.clone(), inputs: Vec::new() };
        runtime.inputs = runtime.protect(|host, stack| {
            let blueprints = host.run.structure.blueprints.iter().enumerate();
            let models = blueprints.map(|(number, blueprint)| {
                host.check_stop().and_then(|()| LoadedModel::new(host, stack, number, &blueprint.model))
            });
            let _ = host.models.set(models.collect::<Fallible<_>>()?);
            compile_inputs(host, stack, simulation)
        })?;
        for (position, parameter) in runtime.host.model().parameters.iter().enumerate() {
            let Some(source) = simulation.parameters.get(&parameter.name) else { continue };
            let place = Place::of_simulation(&simulation.name).in_parameter(&parameter.name);
            runtime.evaluate_outside(&place, |host, stack| {
                Expression::new(host, stack, source, &place)?.push_value(host, stack);
                host.parameters.borrow_mut().insert((TOP, position), ownership::hold_detached(host, stack, -1)?);
                Ok(())
            })?;
        }
        Ok(runtime)
    }

    /// The message being delivered.
    pub(crate) fn message(&self) -> Fallible<Value> {
        self.value(self.host.post.current())
    }

    pub(crate) fn statistic(&self, id: InstanceId, position: usize) -> Fallible<Value> {
        let value = self.host.statistics.borrow().get(&(id, position)).copied();
        self.value(value.unwrap_or_default())
    }

    fn value(&self, value: Held) -> Fallible<Value> {
        if let Held::Number(number) = value {
            return Ok(Value::Number(number));
        }
        self.protect(|host, stack| {
            stack.push(value);
            snapshot(host, stack, -1)
        })
    }

    fn protect<T>(&self, work: impl FnOnce(&Host, Stack<'_>) -> Fallible<T>) -> Fallible<T> {
        let result = self.vm.stack().protect(self.trampoline, HANDLER, |stack| work(&self.host, stack));
        result.unwrap_or_else(|| Err(self.host.take_failure()))
    }

    /// Runs the simulation's own Lua, which has a random stream apart from every model's.
    fn evaluate_outside(&self, place: &Place, work: impl FnOnce(&Host, Stack<'_>) -> Fallible<()>) -> Fallible<()> {
        self.host.streams.borrow_mut().swap_outside();
        let result = self.protect(work);
        self.host.streams.borrow_mut().swap_outside();
        result.map_err(|problem| problem.at(place.clone()))
    }

    #[inline]
    fn enter(&self, id: InstanceId, tab: Option<Tab>, clock: Clock) {
        let host = &*self.host;
        host.instance.set(id);
        host.entered_tab.set(tab);
        host.clock.set(clock);
        host.switches.begin_tab(host.post.has_tables_in_flight(), tab.is_some_and(Tab::makes_constants));
    }

    /// Pushes the tab's function and the instance's variables, unless the tab has nothing to do.
    #[inline]
    fn push_call(&self, id: InstanceId, tab: Tab, clock: Clock) -> Option<&LoadedModel> {
        let model = self.host.loaded_model(id);
        let (function, variables) = (model.entry(tab)?, self.host.instances.borrow()[id as usize].variables?);
        self.enter(id, Some(tab), clock);
        let stack = self.vm.stack();
        stack.push_reference(function);
        stack.push_reference(variables);
        Some(model)
    }

    /// Runs a tab that has no Time Advance after it. Returns whether it had anything to do.
    fn run_tab(&self, id: InstanceId, tab: Tab, clock: Clock) -> Fallible<bool> {
        let has_code = self.push_call(id, tab, clock).is_some();
        if has_code && !self.vm.stack().protected_call(1, Some(0), HANDLER) {
            return Err(self.host.take_failure());
        }
        Ok(has_code)
    }

    /// Calls what [`Self::push_call`] pushed, and reads the time advance that it returns.
    #[inline]
    fn transition(&self, arguments: i32) -> Fallible<Ticks> {
        let stack = self.vm.stack();
        if !stack.protected_call(arguments, Some(2), HANDLER) {
            return Err(self.host.take_failure());
        }
        match stack.get(HANDLER + 1) {
            Item::Duration(ticks) if ticks >= Ticks::ZERO => {
                stack.set_top(HANDLER);
                Ok(ticks)
            }
            result => Err(self.bad_time_advance(result, stack.get(HANDLER + 2))),
        }
    }

    #[cold]
    fn bad_time_advance(&self, result: Item<'_>, line: Item<'_>) -> Box<Problem> {
        let (returned, hint) = match result {
            Item::Duration(ticks) => (ticks.at(self.host.run.resolution).to_string(), "Time cannot run backwards. Use math.max(d, duration(0)) if a late event should happen at once.".to_owned()),
            Item::Number(number) => (format!("the number {}", Value::Number(number)), format!("Give it a unit: return duration({}, \"seconds\").", Value::Number(number))),
            other => (other.noun().to_owned(), "End every path with a line such as return duration(5, \"minutes\"), or return duration(\"forever\") to wait for input.".to_owned()),
        };
        let mut problem = Problem::new(
            Code::BadTimeAdvance,
            format!("Time Advance must return a duration of zero or more, but it returned {returned}."),
            hint,
        );
        problem.place = Place::default().in_tab(Tab::TimeAdvance);
        if let Item::Number(line) = line {
            problem.place.line = Some(line as usize);
        }
        self.host.locate(problem, None)
    }

    fn initial_elapsed(&self, id: InstanceId, time_advance: Ticks) -> Fallible<Ticks> {
        let Some(InitialElapsed { elapsed, site, .. }) = self.host.initial_elapsed.borrow_mut().remove(&id) else {
            return Ok(Ticks::ZERO);
        };
        if (Ticks::ZERO..=time_advance.min(Ticks::MAXIMUM)).contains(&elapsed) {
            return Ok(elapsed);
        }
        let (elapsed, time_advance) = (elapsed.at(self.host.run.resolution), time_advance.at(self.host.run.resolution));
        let message = format!(
            "\"{}\" cannot have spent {elapsed} in a state that lasts {time_advance}.",
            self.host.run.structure.name(id)
        );
        let hint = "Give set_elapsed a finite duration from zero up to the first time advance.";
        Err(self.host.locate(Problem::new(Code::BadInitialElapsed, message, hint), site))
    }
}

fn compile_inputs(host: &Host, stack: Stack<'_>, simulation: &Simulation) -> Fallible<Vec<Expression>> {
    let mut known: FxHashMap<&str, Expression> = FxHashMap::default();
    let mut place = Place::of_simulation(&simulation.name);
    let mut inputs = Vec::with_capacity(simulation.inputs.len());
    for (position, input) in simulation.inputs.iter().enumerate() {
        host.check_stop()?;
        place.input = Some(position);
        let expression = known
            .get(input.value.as_str())
            .copied()
            .map_or_else(|| Expression::new(host, stack, &input.value, &place), Ok)?;
        known.insert(&input.value, expression);
        inputs.push(expression);
    }
    Ok(inputs)
}

impl Behaviour for Runtime {
    fn start(&mut self, id: InstanceId) -> Fallible<Option<Beginning>> {
        self.host.check_stop()?;
        let model = self.host.loaded_model(id);
        self.enter(id, None, Clock::default());
        let new_variables = |_: &Host, stack: Stack<'_>| {
            let variables = stack.push_table(model.variables.borrow().names().len());
            for (slot, built_in) in &model.shadowed {
                stack.push_reference(*built_in);
                stack.set_element(variables, *slot);
            }
            Ok(stack.reference(variables.position))
        };
        let variables = model.has_code().then(|| self.protect(new_variables)).transpose()?;
        self.host.instances.borrow_mut().push(InstanceData { variables, constants: Rc::default() });

        let is_atomic = self.host.run.structure.is_atomic(id);
        if self.run_tab(
            id,
            if is_atomic { Tab::ConstantInitialization } else { Tab::Initialization },
            Clock::default(),
        )? {
            self.protect(|host, stack| {
                ownership::make_constants(host, stack).map_err(|problem| host.locate(problem, None))
            })?;
        }
        for position in 0..self.host.model().parameters.len() {
            self.vm.stack().release(self.host.parameters.borrow_mut().remove(&(id, position)).unwrap_or_default());
        }
        if self.push_call(id, Tab::StateInitialization, Clock::default()).is_none() {
            return Ok(None);
        }
        let time_advance = self.transition(1)?;
        Ok(Some(Beginning { time_advance, elapsed: self.initial_elapsed(id, time_advance)? }))
    }

    #[inline]
    fn internal(&mut self, id: InstanceId, clock: Clock) -> Fallible<Ticks> {
        self.push_call(id, Tab::InternalTransition, clock);
        self.transition(1)
    }

    #[inline]
    fn external(&mut self, id: InstanceId, port: u32, clock: Clock) -> Fallible<Ticks> {
        self.host.input_port.set(port);
        match self.push_call(id, Tab::ExternalTransition, clock) {
            Some(model) if model.takes_input => {
                self.vm.stack().push_reference(model.input_names[port as usize]);
                self.vm.stack().push(self.host.post.current());
                self.transition(3)
            }
            _ => self.transition(1),
        }
    }

    #[inline]
    fn next_output(&mut self) -> Option<u32> {
        self.host.post.advance(self.vm.stack())
    }

    fn begin_input(&mut self, position: usize, now: Ticks) -> Fallible<()> {
        self.enter(TOP, None, Clock { now, ..Clock::default() });
        let place = Place {
            input: Some(position),
            time: Some(now.at(self.host.run.resolution)),
            ..Place::of_simulation(&self.simulation)
        };
        self.evaluate_outside(&place, |host, stack| {
            self.inputs[position].push_value(host, stack);
            host.post.send(host, stack, 0, -1)
        })?;
        self.next_output();
        Ok(())
    }

    fn finalize(&mut self, id: InstanceId, clock: Clock) -> Fallible<()> {
        self.run_tab(id, Tab::Finalization, clock).map(drop)
    }
}
