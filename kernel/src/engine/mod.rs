//! The order of events. It knows instances by number and messages by port, and nothing of Lua.

mod queue;

use std::ops::Range;
use std::rc::Rc;

use queue::EventQueue;

use crate::problem::{Code, Fallible, Place, Problem, listed};
use crate::project::Tab;
use crate::structure::{InstanceId, Routes, Structure, TOP, Target};
use crate::time::{Ticks, TimeError, Unit};

/// The times that an instance can ask about.
#[derive(Clone, Copy, Default)]
pub(crate) struct Clock {
    pub(crate) now: Ticks,
    /// Its last event; before the start if it began with an elapsed time.
    pub(crate) last: Ticks,
    /// Its planned internal transition, or forever.
    pub(crate) next: Ticks,
}

/// How an atomic instance begins.
pub(crate) struct Beginning {
    pub(crate) time_advance: Ticks,
    /// From zero to `time_advance`, and finite.
    pub(crate) elapsed: Ticks,
}

/// What the instances do. It also holds the messages, of which one at a time is being delivered.
pub(crate) trait Behaviour {
    /// Starts an instance, after its parent. Only an atomic one has a beginning.
    fn start(&mut self, id: InstanceId) -> Fallible<Option<Beginning>>;
    /// Returns the new time advance, and keeps the outputs for [`Self::next_output`].
    fn internal(&mut self, id: InstanceId, clock: Clock) -> Fallible<Ticks>;
    /// Receives the message being delivered, and returns the new time advance.
    fn external(&mut self, id: InstanceId, port: u32, clock: Clock) -> Fallible<Ticks>;
    /// Ends a delivery and begins that of the next output, whose port it returns.
    fn next_output(&mut self) -> Option<u32>;
    /// Begins the delivery of one of the simulation's input messages.
    fn begin_input(&mut self, position: usize, now: Ticks) -> Fallible<()>;
    /// Ends an instance, after its components.
    fn finalize(&mut self, id: InstanceId, clock: Clock) -> Fallible<()>;
}

/// Sees a run, and cannot change it.
pub(crate) trait Watcher<B> {
    /// A transition is complete. An external one has the `port` that it received on.
    fn transition(&mut self, now: Ticks, id: InstanceId, port: Option<u32>);
    /// The message being delivered enters or leaves the top model.
    fn crossing(&mut self, now: Ticks, is_input: bool, port: u32, behaviour: &B) -> Fallible<()>;
}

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
}

pub(crate) struct Engine {
    structure: Rc<Structure>,
    routes: Routes,
    schedule: Schedule,
    queue: EventQueue,
    timings: Vec<Timing>,
    now: Ticks,
    next_input: usize,
    /// Whose outputs are being delivered; [`Target::OUTSIDE`] for an input message.
    sender: Option<InstanceId>,
    /// The targets that the current message has yet to reach.
    undelivered: Range<usize>,
}

impl Engine {
    pub(crate) fn new(structure: Rc<Structure>, schedule: Schedule) -> Self {
        let instances = structure.instances.len();
        Self {
            routes: Routes::new(&structure),
            structure,
            schedule,
            queue: EventQueue::new(instances),
            timings: vec![Timing { last: Ticks::ZERO, next: Ticks::FOREVER, instant_transitions: 0 }; instances],
            now: Ticks::ZERO,
            next_input: 0,
            sender: None,
            undelivered: 0..0,
        }
    }

    pub(crate) fn now(&self) -> Ticks {
        self.now
    }

    pub(crate) fn end(&self) -> Ticks {
        self.schedule.end
    }

    pub(crate) fn has_planned_events(&self) -> bool {
        self.next_input < self.schedule.inputs.len() || self.queue.first(self.now).is_some()
    }

    pub(crate) fn start(&mut self, behaviour: &mut impl Behaviour) -> Fallible<()> {
        for id in 0..self.timings.len() as InstanceId {
            if let Some(Beginning { time_advance, elapsed }) = behaviour.start(id)? {
                self.replan(id, Ticks(-elapsed.0), time_advance);
            }
        }
        Ok(())
    }

    /// Makes the next transition. Returns false if none is left before the end.
    #[inline]
    pub(crate) fn step<B: Behaviour>(&mut self, behaviour: &mut B, watcher: &mut impl Watcher<B>) -> Fallible<bool> {
        loop {
            if let Some(index) = self.undelivered.next() {
                let Target { instance, port } = self.routes.targets[index];
                if instance == Target::OUTSIDE {
                    watcher.crossing(self.now, false, port, behaviour)?;
                    continue;
                }
                let time_advance = behaviour.external(instance, port, self.clock(instance))?;
                self.replan(instance, self.now, time_advance);
                watcher.transition(self.now, instance, Some(port));
                return Ok(true);
            }
            if let Some(sender) = self.sender {
                if let Some(port) = behaviour.next_output() {
                    self.undelivered = self.routes.of_output(sender, port);
                    continue;
                }
                self.sender = None;
            }
            let input = self.schedule.inputs.get(self.next_input).filter(|input| input.time < self.schedule.end);
            let internal = self.queue.first(self.now).filter(|(time, _)| *time < self.schedule.end);
            match (input.copied(), internal) {
                (Some(input), _) if internal.is_none_or(|(time, _)| input.time <= time) => {
                    (self.now, self.next_input) = (input.time, self.next_input + 1);
                    behaviour.begin_input(input.position, self.now)?;
                    watcher.crossing(self.now, true, input.port, behaviour)?;
                    (self.sender, self.undelivered) = (Some(Target::OUTSIDE), self.routes.of_input(input.port));
                }
                (_, Some((time, id))) => {
                    self.internal(time, id, behaviour)?;
                    watcher.transition(self.now, id, None);
                    return Ok(true);
                }
                _ => return Ok(false),
            }
        }
    }

    #[inline]
    fn internal(&mut self, time: Ticks, id: InstanceId, behaviour: &mut impl Behaviour) -> Fallible<()> {
        if time > Ticks::MAXIMUM {
            return Err(TimeError::Overflow.explain(self.schedule.resolution).at(self.time_advance_of(id)));
        }
        self.now = time;
        let timing = self.timings[id as usize];
        let count = if timing.last == time { timing.instant_transitions + 1 } else { 1 };
        if count > self.schedule.max_instant_transitions {
            return Err(self.zero_time_loop(id));
        }
        let time_advance = behaviour.internal(id, self.clock(id))?;
        self.replan(id, time, time_advance);
        self.timings[id as usize].instant_transitions = count;
        self.sender = Some(id);
        Ok(())
    }

    #[inline]
    fn clock(&self, id: InstanceId) -> Clock {
        let Timing { last, next, .. } = self.timings[id as usize];
        Clock { now: self.now, last, next }
    }

    #[inline]
    fn replan(&mut self, id: InstanceId, last: Ticks, time_advance: Ticks) {
        let next = if time_advance.is_forever() { time_advance } else { Ticks(last.0 + time_advance.0) };
        let timing = &mut self.timings[id as usize];
        let instant_transitions = if timing.last == last { timing.instant_transitions } else { 0 };
        *timing = Timing { last, next, instant_transitions };
        self.queue.plan(id, next, self.now);
    }

    /// Moves the clock to the end time, if there is one, and finalizes each instance after its components.
    pub(crate) fn finalize(&mut self, behaviour: &mut impl Behaviour) -> Fallible<()> {
        if !self.schedule.end.is_forever() {
            self.now = self.schedule.end;
        }
        // Each open instance, with the latest last event and the earliest next one found inside it.
        let mut open: Vec<(InstanceId, Option<Ticks>, Ticks)> = Vec::new();
        for id in TOP..self.timings.len() as InstanceId {
            let Clock { last, next, .. } = self.clock(id);
            open.push((id, self.structure.is_atomic(id).then_some(last), next));
            while let Some((done, last, next)) = open.pop_if(|(open, ..)| self.structure.end_of(*open) == id + 1) {
                behaviour.finalize(done, Clock { now: self.now, last: last.unwrap_or_default(), next })?;
                if let Some(parent) = open.last_mut() {
                    (parent.1, parent.2) = (parent.1.max(last), parent.2.min(next));
                }
            }
        }
        Ok(())
    }

    fn time_advance_of(&self, id: InstanceId) -> Place {
        Place { time: Some(self.now.at(self.schedule.resolution)), ..self.structure.place(id).in_tab(Tab::TimeAdvance) }
    }

    #[cold]
    fn zero_time_loop(&self, id: InstanceId) -> Box<Problem> {
        const NAMED: usize = 12;
        let limit = self.schedule.max_instant_transitions;
        // A bystander makes a transition or two at this instant; a member of the loop, very many.
        let is_looping =
            |timing: &Timing| timing.last == self.now && timing.instant_transitions > (limit / 100).clamp(1, 100);
        let members: Vec<InstanceId> = (TOP..)
            .zip(&self.timings)
            .filter(|(each, timing)| *each == id || is_looping(timing))
            .map(|(id, _)| id)
            .collect();
        let mut names: Vec<String> =
            members.iter().take(NAMED).map(|id| format!("\"{}\"", self.structure.full_name(*id))).collect();
        names.extend((members.len() > NAMED).then(|| format!("{} more", members.len() - NAMED)));
        Problem::new(
            Code::ZeroTimeLoop,
            format!("Time stands still: after {limit} internal transitions at one instant, {} still went on.", listed(&names)),
            "Let a Time Advance in the loop return more than duration(0); a duration under half a tick also rounds to 0. If so many are intended, raise the limit in the simulation's Options.",
        )
        .at(self.time_advance_of(id))
    }
}
