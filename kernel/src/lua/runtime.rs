//! The Lua of one run.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::failure::{Failure, handle_error};
use super::host::{Host, Surroundings};
use super::library::{self, Features};
use super::loading::{Expression, LoadedCode, LoadedModel};
use super::ownership::{self, Ownership, Post};
use super::process::Processes;
use super::streams::Streams;
use super::switches::Switches;
use super::vm::{Reference, Stack, Vm, native};
use crate::engine::Clock;
use crate::problem::{Fallible, Place};
use crate::project::{Formalism, Simulation};
use crate::structure::{InstanceId, Population, TOP};
use crate::tab::Tab;
use crate::time::Ticks;

pub(crate) struct Runtime {
    pub(super) vm: Vm,
    pub(super) host: Rc<Host>,
    trampoline: Reference,
    handler: Reference,
    /// The value of each of the simulation's input messages.
    pub(super) inputs: Vec<Expression>,
}

impl Runtime {
    /// Compiles the models and evaluates the simulation's parameters, whose names must be declared.
    pub(crate) fn new(run: Surroundings, simulation: &Simulation) -> Fallible<Self> {
        let mut vm = Vm::new(run.signal.clone());
        let stack = vm.stack();
        stack.push_native(c"handle_error", native(handle_error));
        let (handler, trampoline) = (stack.reference(-1), stack.trampoline());
        stack.set_top(0);
        let memory_limit = run.memory_limit_mib.saturating_mul(1 << 20);
        let host = Rc::new(Host {
            is_parallel_cycle: run.population.model(TOP).formalism() == Formalism::Parallel,
            memory: vm.memory(),
            code: LoadedCode::default(),
            instances: RefCell::new(Vec::with_capacity(run.population.fixed)),
            instance: Cell::new(TOP),
            entered_tab: Cell::new(None),
            formalism: Cell::default(),
            clock: Cell::default(),
            switches: Switches::new(stack),
            features: Features::install(stack, &run),
            post: Post::new(stack),
            ownership: Ownership::default(),
            streams: RefCell::new(Streams::new(run.seed, run.population.fixed)),
            processes: Processes::new(stack, library::handle_metatable(stack)),
            warnings: RefCell::default(),
            failure: Failure::default(),
            run,
        });
        vm.seal(Rc::clone(&host), memory_limit);
        let mut runtime = Self { vm, host, trampoline, handler, inputs: Vec::new() };
        runtime.inputs = runtime.protect(|host, stack| {
            let blueprints = host.run.population.blueprints.iter().enumerate();
            let models = blueprints.map(|(number, blueprint)| {
                host.check_stop().and_then(|()| LoadedModel::new(host, stack, number, &blueprint.model))
            });
            let _ = host.code.models.set(models.collect::<Fallible<_>>()?);
            compile_inputs(host, stack, simulation)
        })?;
        for (position, parameter) in runtime.host.model().parameters.iter().enumerate() {
            let Some(source) = simulation.parameters.get(&parameter.name) else { continue };
            let place = Place::of_simulation(&simulation.name).in_parameter(&parameter.name);
            runtime.evaluate_outside(&place, |host, stack| {
                Expression::new(host, stack, source, &place)?.push_value(host, stack);
                library::give_parameter(host, stack, TOP, position)
            })?;
        }
        Ok(runtime)
    }

    #[inline]
    pub(crate) fn population(&self) -> &Population {
        &self.host.run.population
    }

    /// Runs work that may allocate or call Lua, on a fresh frame.
    #[inline(always)]
    pub(super) fn protect<T>(&self, work: impl FnOnce(&Host, Stack<'_>) -> Fallible<T>) -> Fallible<T> {
        let result = self.vm.stack().protect(self.trampoline, self.handler, |stack| work(&self.host, stack));
        result.unwrap_or_else(|| Err(self.host.take_failure()))
    }

    /// Runs the simulation's own Lua, which has a random stream apart from every model's.
    pub(super) fn evaluate_outside(
        &self,
        place: &Place,
        work: impl FnOnce(&Host, Stack<'_>) -> Fallible<()>,
    ) -> Fallible<()> {
        self.host.streams.borrow_mut().swap_outside();
        let result = self.protect(work);
        self.host.streams.borrow_mut().swap_outside();
        result.map_err(|problem| problem.at(place.clone()))
    }

    #[inline(always)]
    pub(super) fn enter(&self, id: InstanceId, tab: Option<Tab>, clock: Clock) {
        let host = &*self.host;
        host.instance.set(id);
        host.entered_tab.set(tab);
        host.clock.set(clock);
        host.switches.begin_tab(host.post.has_tables_in_flight(), tab.is_some_and(Tab::makes_constants));
    }

    /// Adds the value of an input message to a run under way, and returns its position.
    /// It is tried out first, so that a slip in it is refused instead of ending the run.
    pub(crate) fn add_input(&mut self, source: &str, now: Ticks) -> Fallible<usize> {
        self.enter(TOP, None, Clock { now, ..Clock::default() });
        let (place, stream) =
            (Place::of_simulation(&self.host.run.simulation), self.host.streams.borrow_mut().outside().clone());
        let mut added = None;
        let tried = self.evaluate_outside(&place, |host, stack| {
            added.insert(Expression::new(host, stack, source, &place)?).push_value(host, stack);
            ownership::hold_detached(host, stack, -1).map(|value| stack.release(value))
        });
        *self.host.streams.borrow_mut().outside() = stream;
        self.inputs.extend(tried.map(|()| added)?);
        Ok(self.inputs.len() - 1)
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
