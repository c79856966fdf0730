//! The order of events. It knows instances by number and messages by port, and nothing of Lua.

mod behaviour;
mod classic;
mod driven;
mod members;
mod outlook;
mod parallel;
mod queue;
mod standstill;

use std::collections::BTreeMap;
use std::rc::Rc;

pub(crate) use behaviour::{Beginning, Behaviour, Clock, Delivery, Event, Membership, MessageId, Watcher};
use classic::Round;
use parallel::Cycle;
use queue::EventQueue;

use crate::problem::{Fallible, Place};
use crate::project::{Formalism, Model};
use crate::structure::{InstanceId, Population, Routes, TOP, Tap};
use crate::tab::Tab;
use crate::time::{Ticks, TimeError, Unit};

#[derive(Clone, Copy)]
pub(crate) struct PlannedInput {
    pub(crate) time: Ticks,
    pub(crate) port: u32,
    /// Its position in the simulation's list.
    pub(crate) position: usize,
}

/// A simulation's settings, in ticks.
pub(crate) struct Schedule {
    pub(crate) resolution: Unit,
    pub(crate) end: Ticks,
    pub(crate) warm_up: Ticks,
    /// In order of time, then as listed.
    pub(crate) inputs: Vec<PlannedInput>,
    pub(crate) max_instant_transitions: u64,
}

#[derive(Clone, Copy)]
struct Timing {
    last: Ticks,
    next: Ticks,
    /// Its internal transitions at the instant `last`.
    instant_transitions: u64,
    is_parallel: bool,
    /// It has produced its outputs in this cycle, and has yet to make its transition.
    is_due: bool,
    is_process: bool,
}

impl Timing {
    fn idle(model: &Model) -> Self {
        Self {
            last: Ticks::ZERO,
            next: Ticks::FOREVER,
            instant_transitions: 0,
            is_parallel: model.formalism() == Formalism::Parallel,
            is_due: false,
            is_process: model.is_process(),
        }
    }
}

pub(crate) struct Engine {
    population: Rc<Population>,
    /// With groups, its list of targets holds only those of the latest message.
    routes: Routes,
    has_groups: bool,
    taps: Vec<Tap>,
    /// By a group's place in the fixed tree: how many messages were for members that had left, and when the first was.
    lost: BTreeMap<InstanceId, (u64, Ticks)>,
    schedule: Schedule,
    queue: EventQueue,
    timings: Vec<Timing>,
    now: Ticks,
    /// The earliest time at which nothing has happened yet.
    untouched: Ticks,
    /// No event begins at or after this.
    horizon: Ticks,
    inputs_taken: usize,
    is_parallel: bool,
    round: Round,
    cycle: Cycle,
}

impl Engine {
    pub(crate) fn new(population: Rc<Population>, schedule: Schedule, taps: &[Tap]) -> Self {
        let instances = population.fixed;
        let is_parallel = |id: InstanceId| population.model(id).formalism() == Formalism::Parallel;
        let timing = |id: InstanceId| Timing::idle(population.model(id));
        let routes = Routes::new(&population.structure(), taps);
        Self {
            routes,
            has_groups: population.has_groups,
            taps: taps.to_vec(),
            lost: BTreeMap::new(),
            queue: EventQueue::new(instances),
            timings: (TOP..instances as InstanceId).map(timing).collect(),
            now: Ticks::ZERO,
            untouched: Ticks::ZERO,
            horizon: schedule.end,
            inputs_taken: 0,
            is_parallel: is_parallel(TOP),
            round: Round::default(),
            cycle: Cycle::new(if is_parallel(TOP) { instances } else { 0 }),
            population,
            schedule,
        }
    }

    pub(crate) fn now(&self) -> Ticks {
        self.now
    }

    pub(crate) fn end(&self) -> Ticks {
        self.schedule.end
    }

    /// When something happens next, even past the end; forever if nothing is planned.
    pub(crate) fn next_time(&self) -> Ticks {
        if !self.round.undelivered.is_empty() || self.cycle.is_under_way() {
            return self.now;
        }
        let input = self.schedule.inputs.get(self.inputs_taken).map(|input| input.time);
        let internal = self.queue.first(self.now).map(|(time, _)| time);
        input.unwrap_or(Ticks::FOREVER).min(internal.unwrap_or(Ticks::FOREVER))
    }

    /// The earliest time from `wanted` on at which a new input would be handled as if it had always been planned.
    pub(crate) fn time_for_input(&self, wanted: Ticks) -> Ticks {
        wanted.max(self.untouched)
    }

    /// Adds an input that is listed after all others, at a time from [`Self::time_for_input`].
    pub(crate) fn plan_input(&mut self, input: PlannedInput) {
        let inputs = &mut self.schedule.inputs;
        inputs.insert(inputs.partition_point(|other| other.time <= input.time), input);
    }

    pub(crate) fn start(&mut self, behaviour: &impl Behaviour) -> Fallible<()> {
        behaviour.guard(|| self.start_below(TOP, 0, behaviour))
    }

    /// Makes up to `count` transitions, asking `may_go_on` before each. Returns false if none is left before `horizon`.
    #[inline(always)]
    pub(crate) fn advance(
        &mut self,
        count: u64,
        horizon: Ticks,
        behaviour: &impl Behaviour,
        watcher: &mut impl Watcher,
        may_go_on: impl Fn(Ticks) -> Fallible<()>,
    ) -> Fallible<bool> {
        self.horizon = horizon.min(self.schedule.end);
        behaviour.guard(|| {
            for _ in 0..count {
                may_go_on(self.now)?;
                let has_stepped = match self.is_parallel {
                    true => self.parallel_step(behaviour, watcher)?,
                    false => self.classic_step(behaviour, watcher)?,
                };
                if !has_stepped {
                    return Ok(false);
                }
            }
            Ok(true)
        })
    }

    #[inline(always)]
    fn next_input(&self) -> Option<PlannedInput> {
        self.schedule.inputs.get(self.inputs_taken).filter(|input| input.time < self.horizon).copied()
    }

    #[inline(always)]
    fn reach(&mut self, time: Ticks) {
        (self.now, self.untouched) = (time, Ticks(time.0 + 1));
    }

    /// Moves the clock to an internal transition. Returns how many the instance will then have made at that instant.
    #[inline(always)]
    fn begin_internal(&mut self, time: Ticks, id: InstanceId) -> Fallible<(u64, Clock)> {
        if time > Ticks::MAXIMUM {
            return Err(TimeError::Overflow.explain(self.schedule.resolution).at(self.time_advance_of(id)));
        }
        self.reach(time);
        let count = self.instant_transitions(id) + 1;
        // A process may have any number of activities at one instant, and finds a loop among them by itself.
        if count > self.schedule.max_instant_transitions && !self.timings[id as usize].is_process {
            return Err(self.zero_time_loop(id));
        }
        Ok((count, self.clock(id)))
    }

    /// How many internal transitions the instance has made at this instant.
    #[inline(always)]
    fn instant_transitions(&self, id: InstanceId) -> u64 {
        let timing = &self.timings[id as usize];
        if timing.last == self.now { timing.instant_transitions } else { 0 }
    }

    #[inline(always)]
    fn clock(&self, id: InstanceId) -> Clock {
        let Timing { last, next, .. } = self.timings[id as usize];
        Clock { now: self.now, last, next }
    }

    #[inline(always)]
    fn replan(&mut self, id: InstanceId, time_advance: Ticks, instant_transitions: u64) {
        self.plan(id, self.now, time_advance, instant_transitions);
    }

    #[inline(always)]
    fn plan(&mut self, id: InstanceId, last: Ticks, time_advance: Ticks, instant_transitions: u64) {
        let next = if time_advance.is_forever() { time_advance } else { Ticks(last.0 + time_advance.0) };
        let timing = &mut self.timings[id as usize];
        (timing.last, timing.next, timing.instant_transitions) = (last, next, instant_transitions);
        self.queue.plan(id, next, self.now);
    }

    /// Moves the clock to the end time, if there is one, and finalizes each instance after its components.
    pub(crate) fn finalize(&mut self, behaviour: &impl Behaviour) -> Fallible<()> {
        if !self.schedule.end.is_forever() {
            self.now = self.schedule.end;
        }
        behaviour.guard(|| self.finalize_below(TOP, behaviour).map(drop))
    }

    fn time_advance_of(&self, id: InstanceId) -> Place {
        let tab =
            self.population.model(id).tabs().iter().copied().find(|tab| matches!(tab, Tab::TimeAdvance | Tab::Process));
        Place { time: Some(self.now.at(self.schedule.resolution)), tab, ..self.population.place(id) }
    }
}
