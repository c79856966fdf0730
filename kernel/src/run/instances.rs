//! Hands each call of the engine to Lua or to a program.

use std::cell::{RefCell, RefMut};
use std::collections::BTreeMap;

use crate::engine::{Beginning, Behaviour, Clock, Delivery, Membership, MessageId};
use crate::lua::Runtime;
use crate::problem::Fallible;
use crate::program::{Launcher, Simulator};
use crate::structure::InstanceId;
use crate::time::Ticks;

/// All the instances of a run. Lua holds the messages, parameters and statistics of the programs too.
pub(crate) struct Instances {
    pub(crate) lua: Runtime,
    programs: RefCell<BTreeMap<InstanceId, Simulator>>,
    launcher: Option<Launcher>,
}

impl Instances {
    /// A run with programs needs a `launcher`.
    pub(crate) fn new(lua: Runtime, launcher: Option<Launcher>) -> Self {
        Self { lua, programs: RefCell::default(), launcher }
    }

    #[inline(always)]
    fn is_program(&self, id: InstanceId) -> bool {
        self.launcher.as_ref().is_some_and(|launcher| launcher.is_program(id))
    }

    fn program(&self, id: InstanceId) -> RefMut<'_, Simulator> {
        RefMut::map(self.programs.borrow_mut(), |programs| {
            programs.get_mut(&id).unwrap_or_else(|| unreachable!("every program has been started"))
        })
    }

    #[cold]
    fn output_of_program(&self, id: InstanceId, now: Ticks) -> Fallible<()> {
        self.program(id).output(now)?.iter().try_for_each(|(port, value)| self.lua.post(*port, value))
    }

    #[cold]
    fn transition_of_program(&self, id: InstanceId, is_due: bool, bag: &[Delivery], now: Ticks) -> Fallible<Ticks> {
        let inputs = bag.iter().map(|delivery| Ok((delivery.port, self.lua.message(delivery.message)?)));
        self.program(id).transition(now, is_due, &inputs.collect::<Fallible<Vec<_>>>()?)
    }
}

impl Behaviour for Instances {
    #[inline(always)]
    fn guard<T>(&self, work: impl FnOnce() -> Fallible<T>) -> Fallible<T> {
        self.lua.guard(work)
    }

    fn start(&self, id: InstanceId, now: Ticks, chain: u64) -> Fallible<Option<Beginning>> {
        let Some(launcher) = self.launcher.as_ref().filter(|launcher| launcher.is_program(id)) else {
            return self.lua.start(id, now, chain);
        };
        let (seed, parameters) = self.lua.start_foreign(id)?;
        let mut program = launcher.launch(id)?;
        let time_advance = program.initialize(seed, &parameters)?;
        self.programs.borrow_mut().insert(id, program);
        Ok(Some(Beginning { time_advance, elapsed: Ticks::ZERO }))
    }

    #[inline(always)]
    fn internal(&self, id: InstanceId, clock: Clock) -> Fallible<Ticks> {
        self.lua.internal(id, clock)
    }

    #[inline(always)]
    fn external(&self, id: InstanceId, delivery: Delivery, clock: Clock) -> Fallible<Ticks> {
        self.lua.external(id, delivery, clock)
    }

    #[inline(always)]
    fn output(&self, id: InstanceId, clock: Clock) -> Fallible<()> {
        if self.is_program(id) {
            return self.output_of_program(id, clock.now);
        }
        self.lua.output(id, clock)
    }

    #[inline(always)]
    fn transition(&self, id: InstanceId, is_due: bool, bag: &[Delivery], clock: Clock) -> Fallible<Ticks> {
        if self.is_program(id) {
            return self.transition_of_program(id, is_due, bag, clock.now);
        }
        self.lua.transition(id, is_due, bag, clock)
    }

    fn post_input(&self, position: usize, port: u32, now: Ticks) -> Fallible<()> {
        self.lua.post_input(position, port, now)
    }

    #[inline(always)]
    fn port_of(&self, message: MessageId) -> Option<u32> {
        self.lua.port_of(message)
    }

    #[inline(always)]
    fn discard_messages(&self) {
        self.lua.discard_messages();
    }

    /// A member is never a program.
    #[inline(always)]
    fn membership(&self) -> &impl Membership {
        &self.lua
    }

    fn finalize(&self, id: InstanceId, clock: Clock) -> Fallible<()> {
        if !self.is_program(id) {
            return self.lua.finalize(id, clock);
        }
        let statistics = self.program(id).finalize(clock.now)?;
        self.program(id).end().into_iter().for_each(|warning| self.lua.warn(warning));
        statistics.iter().try_for_each(|(position, value)| self.lua.set_statistic(id, *position, value))
    }
}
