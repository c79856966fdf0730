//! The Classic order: one event at a time, and each of its messages delivered completely before the next.

use std::ops::Range;

use super::{Behaviour, Delivery, Engine, Event, MessageId, Watcher};
use crate::problem::Fallible;
use crate::structure::{InstanceId, Target};
use crate::time::Ticks;

/// How far the messages of the current event have got.
#[derive(Default)]
pub(super) struct Round {
    sender: InstanceId,
    /// The message after the one being delivered.
    next_message: MessageId,
    /// The targets that it has yet to reach. Between steps, the first is an instance, or the event is over.
    pub(super) undelivered: Range<usize>,
}

impl Engine {
    /// Makes the next transition. Returns false if none is left before the horizon.
    #[inline(always)]
    pub(super) fn classic_step(&mut self, behaviour: &impl Behaviour, watcher: &mut impl Watcher) -> Fallible<bool> {
        while self.round.undelivered.is_empty() {
            let first = self.queue.first(self.now).filter(|(time, _)| *time < self.horizon);
            match (self.next_input(), first) {
                (Some(input), _) if first.is_none_or(|(time, _)| input.time <= time) => {
                    self.inputs_taken += 1;
                    self.reach(input.time);
                    behaviour.post_input(input.position, input.port, self.now)?;
                    self.begin_classic_input(input.port, behaviour, watcher)?;
                }
                (_, Some((time, id))) => return self.classic_internal(time, id, behaviour, watcher).map(|()| true),
                _ => return Ok(false),
            }
        }
        self.classic_external(behaviour, watcher).map(|()| true)
    }

    /// Begins to deliver the one message that has been posted from outside.
    pub(super) fn begin_classic_input(
        &mut self,
        port: u32,
        behaviour: &impl Behaviour,
        watcher: &mut impl Watcher,
    ) -> Fallible<()> {
        watcher.crossing(self.now, true, Delivery { message: 0, port, sender: 0 })?;
        let undelivered = self.targets_of(0, (Target::OUTSIDE, port), behaviour)?;
        self.round = Round { sender: Target::OUTSIDE, next_message: 1, undelivered };
        self.find_receiver(behaviour, watcher)
    }

    #[inline(always)]
    pub(super) fn classic_internal(
        &mut self,
        time: Ticks,
        id: InstanceId,
        behaviour: &impl Behaviour,
        watcher: &mut impl Watcher,
    ) -> Fallible<()> {
        let (count, clock) = self.begin_internal(time, id)?;
        let time_advance = if self.timings[id as usize].is_parallel {
            behaviour.output(id, clock)?;
            behaviour.transition(id, true, &[], clock)?
        } else {
            behaviour.internal(id, clock)?
        };
        self.replan(id, time_advance, count);
        watcher.transition(time, id, Event::Internal);
        (self.round.sender, self.round.next_message) = (id, 0);
        self.find_receiver(behaviour, watcher)
    }

    #[inline(always)]
    pub(super) fn classic_external(&mut self, behaviour: &impl Behaviour, watcher: &mut impl Watcher) -> Fallible<()> {
        let Target { instance: id, port, sender } = self.routes.targets[self.round.undelivered.start];
        self.round.undelivered.start += 1;
        let (delivery, clock) = (Delivery { message: self.round.next_message - 1, port, sender }, self.clock(id));
        let time_advance = if self.timings[id as usize].is_parallel {
            behaviour.transition(id, false, &[delivery], clock)?
        } else {
            behaviour.external(id, delivery, clock)?
        };
        self.replan(id, time_advance, self.instant_transitions(id));
        watcher.transition(self.now, id, Event::External(port));
        self.find_receiver(behaviour, watcher)
    }

    /// Goes on to the next instance that is to receive something, or to the end of the event.
    #[inline(always)]
    fn find_receiver(&mut self, behaviour: &impl Behaviour, watcher: &mut impl Watcher) -> Fallible<()> {
        loop {
            let round = &mut self.round;
            if !round.undelivered.is_empty() {
                let (Target { instance, port, sender }, message) =
                    (self.routes.targets[round.undelivered.start], round.next_message - 1);
                if instance < Target::BIRTH {
                    return Ok(());
                }
                round.undelivered.start += 1;
                match instance {
                    Target::OUTSIDE => watcher.crossing(self.now, false, Delivery { message, port, sender })?,
                    _ => self.give_birth(port, message, behaviour)?,
                }
            } else if let Some(port) = behaviour.port_of(round.next_message) {
                let (message, sender) = (round.next_message, round.sender);
                round.next_message += 1;
                self.round.undelivered = self.targets_of(message, (sender, port), behaviour)?;
            } else {
                behaviour.discard_messages();
                return if self.has_groups { self.let_leave(behaviour) } else { Ok(()) };
            }
        }
    }
}
