//! The Parallel cycle: all that are due produce their outputs, and then all that are due or have a bag make a transition.

use super::queue::{InstanceSet, Order};
use super::{Behaviour, Delivery, Engine, Event, MessageId, Watcher};
use crate::problem::Fallible;
use crate::structure::{InstanceId, Target};
use crate::time::Ticks;

const NO_BAG: u32 = u32::MAX;

/// How far the current cycle has got.
pub(super) struct Cycle {
    /// In component order.
    imminent: Vec<InstanceId>,
    /// How many of them have produced their outputs.
    produced: usize,
    /// How many messages have been routed.
    routed: MessageId,
    /// Those that have yet to make their transition.
    active: Active,
    /// The groups that get a member when the cycle has ended, each with the message for it.
    births: Vec<(InstanceId, MessageId)>,
    /// For each instance: its position in `bags`, or [`NO_BAG`].
    bag_of: Vec<u32>,
    /// Kept from cycle to cycle, so that they need no new memory.
    bags: Vec<Vec<Delivery>>,
    bags_in_use: usize,
    /// How much of its bag the first active instance has taken, if it is Classic.
    taken: usize,
}

/// A set of instances that gives them out in component order.
struct Active {
    fixed: InstanceSet,
    fixed_count: usize,
    /// Once sorted, the first is at the end.
    members: Vec<InstanceId>,
    is_sorted: bool,
}

impl Active {
    #[inline(always)]
    fn insert(&mut self, id: InstanceId) {
        if (id as usize) < self.fixed_count {
            return self.fixed.insert(id);
        }
        self.members.push(id);
        self.is_sorted = false;
    }

    #[inline(always)]
    fn first(&mut self, order: &Order) -> Option<InstanceId> {
        if self.members.is_empty() { self.fixed.first() } else { self.first_among_members(order) }
    }

    fn first_among_members(&mut self, order: &Order) -> Option<InstanceId> {
        if !std::mem::replace(&mut self.is_sorted, true) {
            self.members.sort_by(|left, right| order.compare(*right, *left));
            self.members.dedup();
        }
        self.fixed
            .first()
            .into_iter()
            .chain(self.members.last().copied())
            .min_by(|left, right| order.compare(*left, *right))
    }

    #[inline(always)]
    fn remove_first(&mut self, id: InstanceId) {
        if (id as usize) < self.fixed_count { self.fixed.remove(id) } else { _ = self.members.pop() }
    }
}

impl Cycle {
    pub(super) fn new(instances: usize) -> Self {
        Self {
            imminent: Vec::new(),
            produced: 0,
            routed: 0,
            active: Active {
                fixed: InstanceSet::new(instances),
                fixed_count: instances,
                members: Vec::new(),
                is_sorted: true,
            },
            births: Vec::new(),
            bag_of: vec![NO_BAG; instances],
            bags: Vec::new(),
            bags_in_use: 0,
            taken: 0,
        }
    }

    pub(super) fn make_room(&mut self, instances: usize) {
        self.bag_of.resize(instances, NO_BAG);
    }

    #[inline]
    fn has_transitions_left(&self) -> bool {
        self.produced < self.imminent.len() || self.active.fixed.first().is_some() || !self.active.members.is_empty()
    }

    pub(super) fn is_under_way(&self) -> bool {
        self.has_transitions_left() || !self.births.is_empty()
    }

    /// Moves the messages from `first` on to the front of each bag.
    pub(super) fn put_first(&mut self, first: MessageId) {
        self.bags[..self.bags_in_use].iter_mut().for_each(|bag| bag.sort_by_key(|delivery| delivery.message < first));
        self.births.sort_by_key(|(_, message)| *message < first);
    }

    pub(super) fn yet_to_produce(&self) -> &[InstanceId] {
        &self.imminent[self.produced..]
    }

    pub(super) fn routed(&self) -> MessageId {
        self.routed
    }

    #[inline(always)]
    fn deliver(&mut self, id: InstanceId, delivery: Delivery) {
        let position = &mut self.bag_of[id as usize];
        if *position == NO_BAG {
            *position = self.bags_in_use as u32;
            self.bags_in_use += 1;
            self.active.insert(id);
            match self.bags.get_mut(*position as usize) {
                Some(bag) => bag.clear(),
                None => self.bags.push(Vec::new()),
            }
        }
        self.bags[*position as usize].push(delivery);
    }
}

impl Engine {
    /// Makes the next transition. Returns false if none is left before the horizon.
    #[inline(always)]
    pub(super) fn parallel_step(&mut self, behaviour: &impl Behaviour, watcher: &mut impl Watcher) -> Fallible<bool> {
        while !self.produce_outputs(behaviour, watcher)? && !self.make_transition(behaviour, watcher)? {
            self.end_cycle_if_over(behaviour)?;
            let time = self.next_time();
            if time >= self.horizon {
                return Ok(false);
            }
            self.begin_cycle(time, behaviour);
            while let Some(input) = self.next_input().filter(|input| input.time == time) {
                self.inputs_taken += 1;
                behaviour.post_input(input.position, input.port, time)?;
                self.route_input(input.port, behaviour, watcher)?;
            }
            self.gather_imminent(time)?;
        }
        self.end_cycle_if_over(behaviour).map(|()| true)
    }

    /// Members come and go once every transition of the cycle has been made.
    #[inline(always)]
    pub(super) fn end_cycle_if_over(&mut self, behaviour: &impl Behaviour) -> Fallible<()> {
        if !self.has_groups || self.cycle.has_transitions_left() {
            return Ok(());
        }
        for (group, message) in std::mem::take(&mut self.cycle.births) {
            self.give_birth(group, message, behaviour)?;
        }
        self.let_leave(behaviour)
    }

    pub(super) fn begin_cycle(&mut self, time: Ticks, behaviour: &impl Behaviour) {
        behaviour.discard_messages();
        self.cycle.imminent.clear();
        (self.cycle.produced, self.cycle.routed, self.cycle.bags_in_use) = (0, 0, 0);
        if time <= Ticks::MAXIMUM {
            self.reach(time);
        }
    }

    #[inline]
    pub(super) fn gather_imminent(&mut self, time: Ticks) -> Fallible<()> {
        while let Some((_, id)) = self.queue.first(self.now).filter(|(first, _)| *first == time) {
            self.begin_internal(time, id)?;
            self.queue.plan(id, Ticks::FOREVER, time);
            self.cycle.imminent.push(id);
        }
        Ok(())
    }

    /// Routes the message that has just been posted from outside.
    pub(super) fn route_input(
        &mut self,
        port: u32,
        behaviour: &impl Behaviour,
        watcher: &mut impl Watcher,
    ) -> Fallible<()> {
        watcher.crossing(self.now, true, Delivery { message: self.cycle.routed, port, sender: 0 })?;
        self.route((Target::OUTSIDE, port), behaviour, watcher)
    }

    #[inline(always)]
    fn route(
        &mut self,
        from: (InstanceId, u32),
        behaviour: &impl Behaviour,
        watcher: &mut impl Watcher,
    ) -> Fallible<()> {
        let message = self.cycle.routed;
        self.cycle.routed += 1;
        let targets = self.targets_of(message, from, behaviour)?;
        for Target { instance, port, sender } in self.routes.targets[targets].iter().copied() {
            match instance {
                Target::OUTSIDE => watcher.crossing(self.now, false, Delivery { message, port, sender })?,
                Target::BIRTH => self.cycle.births.push((port, message)),
                _ => self.cycle.deliver(instance, Delivery { message, port, sender }),
            }
        }
        Ok(())
    }

    /// Goes through the imminent instances. Returns true after a Classic one, since that made a transition.
    #[inline(always)]
    pub(super) fn produce_outputs(&mut self, behaviour: &impl Behaviour, watcher: &mut impl Watcher) -> Fallible<bool> {
        while let Some(id) = self.cycle.imminent.get(self.cycle.produced).copied() {
            self.cycle.produced += 1;
            let (is_parallel, clock) = (self.timings[id as usize].is_parallel, self.clock(id));
            if is_parallel {
                behaviour.output(id, clock)?;
                self.timings[id as usize].is_due = true;
                self.cycle.active.insert(id);
            } else {
                let time_advance = behaviour.internal(id, clock)?;
                self.replan(id, time_advance, self.instant_transitions(id) + 1);
                watcher.transition(self.now, id, Event::Internal);
            }
            while let Some(port) = behaviour.port_of(self.cycle.routed) {
                self.route((id, port), behaviour, watcher)?;
            }
            if !is_parallel {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Makes a transition of the first active instance. Returns false if the cycle is over.
    #[inline(always)]
    pub(super) fn make_transition(&mut self, behaviour: &impl Behaviour, watcher: &mut impl Watcher) -> Fallible<bool> {
        let Some(id) = self.cycle.active.first(&self.queue.order) else { return Ok(false) };
        let (clock, timing, cycle) = (self.clock(id), &mut self.timings[id as usize], &mut self.cycle);
        let is_due = std::mem::take(&mut timing.is_due);
        let bag = cycle.bags.get(cycle.bag_of[id as usize] as usize).map_or(&[][..], |bag| &bag[cycle.taken..]);
        let event = match bag.first() {
            None => Event::Internal,
            Some(first) if is_due => Event::Confluent(first.port),
            Some(first) => Event::External(first.port),
        };
        let time_advance = if timing.is_parallel {
            behaviour.transition(id, is_due, bag, clock)?
        } else {
            behaviour.external(id, bag[0], clock)?
        };
        if timing.is_parallel || bag.len() == 1 {
            (cycle.taken, cycle.bag_of[id as usize]) = (0, NO_BAG);
            cycle.active.remove_first(id);
        } else {
            cycle.taken += 1;
        }
        self.replan(id, time_advance, self.instant_transitions(id) + u64::from(is_due));
        watcher.transition(self.now, id, event);
        Ok(true)
    }
}
