//! The wake-ups of a process, in order of time and then of planning.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::ActivityId;
use crate::time::Ticks;

#[derive(Clone, Copy)]
pub(crate) struct WakeUp {
    pub(super) time: Ticks,
    order: u64,
    /// Its place in a chain of causes at one instant, from 1.
    chain: u64,
}

/// The time and the order as one number, which is compared without a branch.
type Entry = (u128, ActivityId);

impl WakeUp {
    #[inline]
    fn rank(self) -> u128 {
        u128::from(self.time.0.cast_unsigned()) << 64 | u128::from(self.order)
    }
}

pub(super) struct Agenda {
    pub(super) now: Ticks,
    /// The place in its chain of what is happening now.
    pub(super) chain: u64,
    /// For each activity.
    planned: Vec<Option<WakeUp>>,
    /// An entry that no longer agrees with `planned` is dropped when it comes up.
    heap: BinaryHeap<Reverse<Entry>>,
    plans_made: u64,
}

impl Agenda {
    pub(super) fn new(now: Ticks, chain: u64) -> Self {
        Self { now, chain, planned: Vec::new(), heap: BinaryHeap::new(), plans_made: 0 }
    }

    #[inline]
    pub(super) fn of(&self, id: ActivityId) -> Option<WakeUp> {
        self.planned.get(id as usize).copied().flatten()
    }

    /// Replaces the activity's wake-up. After forever, there is none.
    #[inline]
    pub(super) fn plan(&mut self, id: ActivityId, after: Ticks) {
        self.plans_made += 1;
        let (order, chain) = (self.plans_made, if after == Ticks::ZERO { self.chain + 1 } else { 1 });
        self.set(id, (!after.is_forever()).then(|| WakeUp { time: Ticks(self.now.0 + after.0), order, chain }));
    }

    #[inline(always)]
    pub(super) fn set(&mut self, id: ActivityId, wake_up: Option<WakeUp>) {
        if self.planned.len() <= id as usize {
            self.planned.resize(id as usize + 1, None);
        }
        self.planned[id as usize] = wake_up;
        if let Some(wake_up) = wake_up {
            self.heap.push(Reverse((wake_up.rank(), id)));
        }
        if self.heap.len() > 2 * self.planned.len() + 16 {
            self.drop_replaced();
        }
    }

    /// Long patiences that are seldom reached would otherwise pile up.
    #[cold]
    fn drop_replaced(&mut self) {
        let planned = (0..).zip(&self.planned).filter_map(|(id, wake_up)| Some((id, (*wake_up)?)));
        self.heap = planned.map(|(id, wake_up)| Reverse((wake_up.rank(), id))).collect();
    }

    #[inline]
    pub(super) fn first(&mut self) -> Option<(ActivityId, Ticks)> {
        loop {
            let Reverse((rank, id)) = *self.heap.peek()?;
            if let Some(wake_up) = self.of(id).filter(|wake_up| wake_up.order == rank as u64) {
                return Some((id, wake_up.time));
            }
            self.heap.pop();
        }
    }

    /// Moves the clock to the first wake-up.
    #[inline]
    pub(super) fn take_first(&mut self) -> ActivityId {
        let first = self.first().and_then(|(id, _)| Some((id, self.planned[id as usize].take()?)));
        let Some((id, wake_up)) = first else { unreachable!("only a process that has a wake-up is due") };
        self.heap.pop();
        (self.now, self.chain) = (wake_up.time, wake_up.chain);
        id
    }
}
