//! The inside of a run, for the debugger and the live diagram.

use super::instances::Instances;
use super::observer::Relay;
use super::{Machine, Observer, Run, stopped_at};
use crate::engine::{Beginning, Behaviour, Clock, Delivery, Engine, Membership, MessageId};
use crate::lua::Runtime;
use crate::problem::{Fallible, Problem};
use crate::structure::InstanceId;
use crate::time::Ticks;

/// Hears what the engine asks of the instances.
pub(crate) trait Listener {
    fn before_transition(&self, lua: &Runtime, id: InstanceId);
    /// An instance, or the simulation, may have posted messages.
    fn posted(&self, lua: &Runtime, sender: Option<InstanceId>, now: Ticks);

    /// A member has started by a message, or with none has left.
    fn member_changed(&self, lua: &Runtime, member: InstanceId, birth: Option<MessageId>, now: Ticks);
    /// The messages that it sent and received are still in the post.
    fn after_transition(&self, lua: &Runtime, id: InstanceId, is_due: bool, bag: &[Delivery], clock: Clock);
    fn discarded(&self);
}

impl Run {
    pub(crate) fn engine(&self) -> Option<&Engine> {
        Some(&self.machine.as_ref()?.engine)
    }

    pub(crate) fn lua(&self) -> Option<&Runtime> {
        Some(&self.machine.as_ref()?.instances.lua)
    }

    pub(crate) fn failure(&self) -> Option<&Problem> {
        self.failure.as_deref()
    }

    /// Of the transitions so far.
    pub(crate) fn fingerprint(&self) -> u64 {
        self.tally.fingerprint
    }

    /// Makes up to `count` transitions before `horizon`. Returns false if it made fewer.
    pub(crate) fn advance_heard(&mut self, horizon: Ticks, count: u64, listener: &impl Listener) -> bool {
        self.advance_observed(horizon, count, listener, &mut ())
    }

    #[inline(never)]
    pub(super) fn advance_observed(
        &mut self,
        horizon: Ticks,
        count: u64,
        listener: &impl Listener,
        observer: &mut dyn Observer,
    ) -> bool {
        let (Some(Machine { population, resolution, engine, instances, probing }), None) =
            (&mut self.machine, &self.failure)
        else {
            return false;
        };
        let (resolution, signal) = (*resolution, &*self.signal);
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
        engine.advance(count, horizon, &Overheard { instances, listener }, &mut relay, may_go_on).unwrap_or_else(
            |problem| {
                self.failure = Some(problem);
                false
            },
        )
    }
}

struct Overheard<'a, L> {
    instances: &'a Instances,
    listener: &'a L,
}

impl<L: Listener> Overheard<'_, L> {
    #[inline(always)]
    fn report_posted(&self, sender: Option<InstanceId>, now: Ticks) {
        self.listener.posted(&self.instances.lua, sender, now);
    }
}

impl<L: Listener> Behaviour for Overheard<'_, L> {
    #[inline(always)]
    fn guard<T>(&self, work: impl FnOnce() -> Fallible<T>) -> Fallible<T> {
        self.instances.guard(work)
    }

    #[inline(always)]
    fn membership(&self) -> &impl Membership {
        &self.instances.lua
    }

    fn note_change(&self, member: InstanceId, birth: Option<MessageId>, now: Ticks) {
        self.listener.member_changed(&self.instances.lua, member, birth, now);
    }

    fn start(&self, id: InstanceId, now: Ticks, chain: u64) -> Fallible<Option<Beginning>> {
        self.instances.start(id, now, chain)
    }

    #[inline(always)]
    fn internal(&self, id: InstanceId, clock: Clock) -> Fallible<Ticks> {
        self.listener.before_transition(&self.instances.lua, id);
        let time_advance = self.instances.internal(id, clock)?;
        self.report_posted(Some(id), clock.now);
        self.listener.after_transition(&self.instances.lua, id, true, &[], clock);
        Ok(time_advance)
    }

    #[inline(always)]
    fn external(&self, id: InstanceId, delivery: Delivery, clock: Clock) -> Fallible<Ticks> {
        self.listener.before_transition(&self.instances.lua, id);
        let time_advance = self.instances.external(id, delivery, clock)?;
        self.listener.after_transition(&self.instances.lua, id, false, &[delivery], clock);
        Ok(time_advance)
    }

    fn output(&self, id: InstanceId, clock: Clock) -> Fallible<()> {
        self.instances.output(id, clock).map(|()| self.report_posted(Some(id), clock.now))
    }

    fn transition(&self, id: InstanceId, is_due: bool, bag: &[Delivery], clock: Clock) -> Fallible<Ticks> {
        self.listener.before_transition(&self.instances.lua, id);
        let time_advance = self.instances.transition(id, is_due, bag, clock)?;
        self.listener.after_transition(&self.instances.lua, id, is_due, bag, clock);
        Ok(time_advance)
    }

    fn post_input(&self, position: usize, port: u32, now: Ticks) -> Fallible<()> {
        self.instances.post_input(position, port, now).map(|()| self.report_posted(None, now))
    }

    #[inline(always)]
    fn port_of(&self, message: MessageId) -> Option<u32> {
        self.instances.port_of(message)
    }

    #[inline(always)]
    fn discard_messages(&self) {
        self.instances.discard_messages();
        self.listener.discarded();
    }

    fn finalize(&self, id: InstanceId, clock: Clock) -> Fallible<()> {
        self.instances.finalize(id, clock)
    }
}
