//! A run whose clock and inputs come from outside, so that the top model is one simulator among others.

use super::{Behaviour, Engine, Watcher};
use crate::problem::Fallible;
use crate::time::Ticks;

impl Engine {
    /// The first half of the event at [`Self::next_time`]: the top model's outputs cross its boundary.
    pub(crate) fn give_outputs(&mut self, behaviour: &impl Behaviour, watcher: &mut impl Watcher) -> Fallible<()> {
        let Some((time, id)) = self.queue.first(self.now) else { return Ok(()) };
        behaviour.guard(|| {
            if !self.is_parallel {
                self.classic_internal(time, id, behaviour, watcher)?;
                return self.deliver_all(behaviour, watcher);
            }
            self.begin_cycle(time, behaviour);
            self.gather_imminent(time)?;
            while self.produce_outputs(behaviour, watcher)? {}
            Ok(())
        })
    }

    /// The second half of an event, or a whole external one. `post` posts the message for each of `ports`.
    pub(crate) fn take_inputs(
        &mut self,
        time: Ticks,
        ports: &[u32],
        post: impl Fn(usize) -> Fallible<()>,
        behaviour: &impl Behaviour,
        watcher: &mut impl Watcher,
    ) -> Fallible<()> {
        behaviour.guard(|| {
            if !self.is_parallel {
                self.reach(time);
                return ports.iter().enumerate().try_for_each(|(position, port)| {
                    post(position)?;
                    self.begin_classic_input(*port, behaviour, watcher)?;
                    self.deliver_all(behaviour, watcher)
                });
            }
            if !self.cycle.is_under_way() {
                self.begin_cycle(time, behaviour);
            }
            let first = self.cycle.routed();
            for (position, port) in ports.iter().enumerate() {
                post(position)?;
                self.route_input(*port, behaviour, watcher)?;
            }
            self.cycle.put_first(first);
            while self.make_transition(behaviour, watcher)? {}
            self.end_cycle_if_over(behaviour)
        })
    }

    fn deliver_all(&mut self, behaviour: &impl Behaviour, watcher: &mut impl Watcher) -> Fallible<()> {
        while !self.round.undelivered.is_empty() {
            self.classic_external(behaviour, watcher)?;
        }
        Ok(())
    }

    pub(crate) fn set_end(&mut self, end: Ticks) {
        self.schedule.end = end;
    }
}
