//! The engine's [`Behaviour`], in Lua. All of it runs under one protected call, on an empty frame.

use std::cell::RefCell;
use std::rc::Rc;

use super::host::InstanceData;
use super::loading::LoadedModel;
use super::members::BYTES_PER_INSTANCE;
use super::ownership;
use super::process::Stage;
use super::runtime::Runtime;
use super::vm::{Held, Item, Reference, Slot};
use crate::engine::{Beginning, Behaviour, Clock, Delivery, Membership, MessageId};
use crate::problem::{Code, Fallible, Place, Problem};
use crate::process::Process;
use crate::project::Formalism;
use crate::structure::{InstanceId, TOP};
use crate::tab::Tab;
use crate::time::Ticks;
use crate::value::Value;

const NO_INPUT: [Slot; 2] = [Slot::NIL; 2];

/// An instance that has started.
#[derive(Clone, Copy)]
struct Callee<'a> {
    id: InstanceId,
    model: &'a LoadedModel,
    variables: Option<Reference>,
}

impl Runtime {
    #[inline(always)]
    fn callee(&self, id: InstanceId) -> Callee<'_> {
        let InstanceData { blueprint, variables, .. } = self.host.instances.borrow()[id as usize];
        Callee { id, model: self.host.loaded_blueprint(blueprint), variables }
    }

    /// Runs a tab and leaves its four results on the stack. Returns false if it had nothing to do.
    #[inline(always)]
    fn call(&self, callee: Callee<'_>, tab: Tab, clock: Clock, [port, value]: [Slot; 2]) -> bool {
        let (Some(function), Some(variables)) = (callee.model.entry(tab), callee.variables) else { return false };
        let stack = self.vm.stack();
        self.host.code.native_code.compile_if_due(stack);
        self.enter(callee.id, Some(tab), clock);
        self.host.formalism.set(callee.model.formalism);
        let since = Ticks::finite(clock.now.0 - clock.last.0).map_or(Slot::NIL, Slot::from);
        let left = if clock.next.is_forever() { clock.next } else { Ticks(clock.next.0 - clock.now.0) };
        stack.push_all([function.into(), variables.into(), clock.now.into(), since, left.into(), port, value]);
        stack.call(6, Some(4));
        true
    }

    /// Runs a tab that has no results. Returns whether it had anything to do.
    fn run_tab(&self, callee: Callee<'_>, tab: Tab, clock: Clock) -> bool {
        let has_code = self.call(callee, tab, clock, NO_INPUT);
        self.vm.stack().set_top(0);
        has_code
    }

    /// Runs a tab that may send, and posts the message among its results.
    #[inline(always)]
    fn call_sender(&self, callee: Callee<'_>, tab: Tab, clock: Clock) {
        let (stack, earlier) = (self.vm.stack(), self.host.post.count());
        self.call(callee, tab, clock, NO_INPUT);
        if let Some(port) = stack.index(3) {
            self.host.post.send_plain(port, stack.hold_slot(4), earlier);
        }
    }

    /// Takes the results of a call off the stack.
    #[inline(always)]
    fn time_advance(&self) -> Fallible<Ticks> {
        let stack = self.vm.stack();
        match stack.duration(1) {
            Some(ticks) if ticks >= Ticks::ZERO => {
                stack.set_top(0);
                Ok(ticks)
            }
            _ => Err(self.bad_time_advance(stack.get(1), stack.get(2))),
        }
    }

    /// As [`Self::time_advance`], after an External Transition.
    #[inline(always)]
    fn time_advance_after_input(&self, model: &LoadedModel, clock: Clock) -> Fallible<Ticks> {
        if model.may_restart_wait.get() && clock.last != clock.now && !clock.next.is_forever() {
            self.look_for_restarted_wait(model, clock);
        }
        self.time_advance()
    }

    #[cold]
    fn look_for_restarted_wait(&self, model: &LoadedModel, Clock { now, last, next }: Clock) {
        let (stack, wait) = (self.vm.stack(), Ticks(next.0 - last.0));
        if let (true, Item::Number(line)) = (stack.duration(1) == Some(wait), stack.get(2)) {
            model.may_restart_wait.set(false);
            self.host.warn_of_restarted_wait(Ticks(now.0 - last.0), wait, line as usize);
        }
    }

    /// A copy of a detached message, for one receiver. It has to be released.
    #[cold]
    fn own_copy(&self, message: MessageId) -> Fallible<Slot> {
        let stack = self.vm.stack();
        self.host.post.push_received(&self.host, stack, message)?;
        let copy = stack.hold_slot(1);
        stack.set_top(0);
        Ok(copy)
    }

    /// Gives an instance its place, and a table for its variables if it has code.
    pub(super) fn add_instance(&self, id: InstanceId, now: Ticks) -> Fallible<()> {
        self.host.check_stop()?;
        self.enter(id, None, Clock { now, ..Clock::default() });
        if !self.population().is_fixed(id) {
            self.host.streams.borrow_mut().renew(id);
            self.host.memory.count_outside(BYTES_PER_INSTANCE);
            if !self.host.memory.collect_if_due(self.vm.stack()) {
                return Err(self.host.locate(self.host.out_of_memory(), None));
            }
        }
        let (stack, model) = (self.vm.stack(), self.host.loaded_model(id));
        let variables = model.has_code().then(|| {
            let variables = stack.push_table(model.variables.borrow().names().len());
            for (slot, built_in) in &model.shadowed {
                stack.push_reference(*built_in);
                stack.set_element(variables, *slot);
            }
            stack.reference(variables.position)
        });
        stack.set_top(0);
        let blueprint = self.host.run.population.instance(id).blueprint;
        let mut instances = self.host.instances.borrow_mut();
        let length = instances.len().max(id as usize + 1);
        instances.resize_with(length, InstanceData::default);
        instances[id as usize] = InstanceData { blueprint, variables, constants: Rc::default(), process: None };
        Ok(())
    }

    /// Makes the Process tab an activity. Returns the time advance.
    fn start_process(&self, callee: Callee<'_>, now: Ticks, chain: u64) -> Fallible<Ticks> {
        let process =
            Process::new(callee.id, callee.model.input_names.len(), self.host.features.measures.shared(), (now, chain));
        self.host.instances.borrow_mut()[callee.id as usize].process = Some(Rc::new(RefCell::new(process)));
        let (Some(function), Some(variables)) = (callee.model.entry(Tab::Process), callee.variables) else {
            return Ok(Ticks::FOREVER);
        };
        self.on_stage(callee.id, Clock { now, ..Clock::default() }, |stage| {
            stage.stack.push_all([function.into(), variables.into()]);
            stage.start_first().map(|()| Ticks::ZERO)
        })
    }

    /// Makes a transition of a process.
    #[inline(never)]
    fn on_stage(
        &self,
        id: InstanceId,
        clock: Clock,
        work: impl FnOnce(Stage<'_>) -> Fallible<Ticks>,
    ) -> Fallible<Ticks> {
        let (host, stack) = (&*self.host, self.vm.stack());
        host.code.native_code.compile_if_due(stack);
        self.enter(id, Some(Tab::Process), clock);
        host.formalism.set(Formalism::Classic);
        let process = host.process_of(id).unwrap_or_else(|| unreachable!("every process has been started"));
        work(Stage { host, stack, process: &process })
    }

    #[cold]
    fn bad_time_advance(&self, result: Item<'_>, line: Item<'_>) -> Box<Problem> {
        let (returned, hint) = match result {
            Item::Duration(ticks) => (ticks.at(self.host.run.resolution).to_string(), "Time cannot run backwards. Use math.max(d, duration(0)) if a late event should happen at once.".to_owned()),
            Item::Number(number) if number.is_finite() => (format!("the number {}", Value::Number(number)), format!("Give it a unit: return duration({}, \"seconds\").", Value::Number(number))),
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
}

impl Behaviour for Runtime {
    #[inline(always)]
    fn guard<T>(&self, work: impl FnOnce() -> Fallible<T>) -> Fallible<T> {
        self.protect(|_, _| work())
    }

    #[inline(always)]
    fn membership(&self) -> &impl Membership {
        self
    }

    fn start(&self, id: InstanceId, now: Ticks, chain: u64) -> Fallible<Option<Beginning>> {
        self.add_instance(id, now)?;
        let clock = Clock { now, last: now, next: now };
        let (host, stack, callee) = (&*self.host, self.vm.stack(), self.callee(id));
        let first_tab =
            if host.run.population.is_atomic(id) { Tab::ConstantInitialization } else { Tab::Initialization };
        if self.run_tab(callee, first_tab, clock) {
            ownership::make_constants(host, stack).map_err(|problem| host.locate(problem, None))?;
            stack.set_top(0);
        }
        host.features.parameters.release(host, stack, id);
        if callee.model.is_process {
            let time_advance = self.start_process(callee, now, chain)?;
            return Ok(Some(Beginning { time_advance, elapsed: Ticks::ZERO }));
        }
        if !self.call(callee, Tab::StateInitialization, clock, NO_INPUT) {
            return Ok(None);
        }
        let time_advance = self.time_advance()?;
        let elapsed = host.features.initial_elapsed.take(host, id, time_advance)?;
        Ok(Some(Beginning { time_advance, elapsed }))
    }

    #[inline(always)]
    fn internal(&self, id: InstanceId, clock: Clock) -> Fallible<Ticks> {
        let callee = self.callee(id);
        if callee.model.is_process {
            return self.on_stage(id, clock, |stage| stage.wake());
        }
        self.call_sender(callee, Tab::InternalTransition, clock);
        self.time_advance()
    }

    #[inline(always)]
    fn external(&self, id: InstanceId, delivery: Delivery, clock: Clock) -> Fallible<Ticks> {
        let Delivery { message, port, sender } = delivery;
        let (callee, (mut value, is_detached)) = (self.callee(id), self.host.post.value_of(message));
        if callee.model.is_process {
            self.host.post.begin_delivery(message);
            return self.on_stage(id, clock, |stage| stage.receive(delivery));
        }
        if is_detached {
            value = self.own_copy(message)?;
        }
        let input = [callee.model.input_names[port as usize].into(), value];
        self.host.post.begin_delivery(message);
        self.host.features.inbox.receive(input, sender);
        self.call(callee, Tab::ExternalTransition, clock, input);
        if is_detached {
            self.vm.stack().release(value);
        }
        self.time_advance_after_input(callee.model, clock)
    }

    #[inline(always)]
    fn output(&self, id: InstanceId, clock: Clock) -> Fallible<()> {
        self.call_sender(self.callee(id), Tab::Output, clock);
        self.vm.stack().set_top(0);
        Ok(())
    }

    #[inline(always)]
    fn transition(&self, id: InstanceId, is_due: bool, bag: &[Delivery], mut clock: Clock) -> Fallible<Ticks> {
        let callee = self.callee(id);
        let is_confluent = is_due && !bag.is_empty() && callee.model.entry(Tab::ConfluentTransition).is_some();
        if is_due && !is_confluent {
            self.call(callee, Tab::InternalTransition, clock, NO_INPUT);
            let time_advance = self.time_advance()?;
            if bag.is_empty() {
                return Ok(time_advance);
            }
            let next = if time_advance.is_forever() { time_advance } else { Ticks(clock.now.0 + time_advance.0) };
            clock = Clock { last: clock.now, next, ..clock };
        }
        self.host.post.begin_delivery(bag[0].message);
        self.host.features.inbox.receive_bag(bag, callee.model.lists_inputs);
        let tab = if is_confluent { Tab::ConfluentTransition } else { Tab::ExternalTransition };
        self.call(callee, tab, clock, [Slot::NIL, Held::Number(f64::from(bag.len() as u32)).into()]);
        self.host.features.inbox.release_bag(self.vm.stack());
        if is_confluent { self.time_advance() } else { self.time_advance_after_input(callee.model, clock) }
    }

    fn post_input(&self, position: usize, port: u32, now: Ticks) -> Fallible<()> {
        self.enter(TOP, None, Clock { now, ..Clock::default() });
        let place = Place {
            input: Some(position),
            time: Some(now.at(self.host.run.resolution)),
            ..Place::of_simulation(&self.host.run.simulation)
        };
        self.evaluate_outside(&place, |host, stack| {
            self.inputs[position].push_value(host, stack);
            host.send(stack, port, -1)
        })
    }

    #[inline(always)]
    fn port_of(&self, message: MessageId) -> Option<u32> {
        self.host.post.port_of(message)
    }

    #[inline(always)]
    fn discard_messages(&self) {
        self.host.post.discard(self.vm.stack());
    }

    fn finalize(&self, id: InstanceId, clock: Clock) -> Fallible<()> {
        self.run_tab(self.callee(id), Tab::Finalization, clock);
        self.host.features.statistics.hand_to_group(&self.host, id);
        Ok(())
    }
}
