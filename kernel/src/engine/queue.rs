//! The planned internal transitions: earliest first, then in instance order.

use std::cmp::Ordering;

use crate::structure::{InstanceId, OrderKey};
use crate::time::Ticks;

/// Much of a DEVS run happens with no time passing, so what is due at once skips the heap.
pub(super) struct EventQueue {
    pub(super) order: Order,
    /// Of the fixed tree only, whose numbers are its order.
    at_once: InstanceSet,
    /// A binary heap.
    later: Vec<Entry>,
    /// For each instance: its position in `later`, [`AT_ONCE`] or [`UNPLANNED`].
    positions: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Entry {
    time: Ticks,
    /// The first part of its key in the order. That decides nearly every tie, with no look at other memory.
    rank: u64,
    id: InstanceId,
}

impl Entry {
    /// Two numbers in one are compared without a branch.
    #[inline(always)]
    fn key(self) -> u128 {
        u128::from(self.time.0.cast_unsigned()) << 64 | u128::from(self.rank)
    }
}

/// The component order, members included.
pub(super) struct Order {
    pub(super) fixed: InstanceId,
    /// For each slot after the fixed ones.
    keys: Vec<OrderKey>,
}

impl Order {
    #[inline]
    pub(super) fn compare(&self, left: InstanceId, right: InstanceId) -> Ordering {
        let key = |id: InstanceId| id.checked_sub(self.fixed).map(|slot| &self.keys[slot as usize][..]);
        let fixed = |id: InstanceId| [u64::from(id) << 32];
        key(left).unwrap_or(&fixed(left)).cmp(key(right).unwrap_or(&fixed(right)))
    }

    #[inline(always)]
    fn entry(&self, time: Ticks, id: InstanceId) -> Entry {
        let rank = id.checked_sub(self.fixed).map_or(u64::from(id) << 32, |slot| self.keys[slot as usize][0]);
        Entry { time, rank, id }
    }

    #[inline(always)]
    fn is_before(&self, left: Entry, right: Entry) -> bool {
        if left.key() == right.key() {
            self.is_before_inside_a_member(left.id, right.id)
        } else {
            left.key() < right.key()
        }
    }

    #[inline(never)]
    fn is_before_inside_a_member(&self, left: InstanceId, right: InstanceId) -> bool {
        self.compare(left, right).is_lt()
    }
}

const UNPLANNED: u32 = u32::MAX;
const AT_ONCE: u32 = u32::MAX - 1;

impl EventQueue {
    pub(super) fn new(instances: usize) -> Self {
        let order = Order { fixed: instances as InstanceId, keys: Vec::new() };
        Self { order, at_once: InstanceSet::new(instances), later: Vec::new(), positions: vec![UNPLANNED; instances] }
    }

    /// Gives a slot, which has no plan, its place in the order.
    pub(super) fn add_member(&mut self, id: InstanceId, key: OrderKey) {
        self.positions.resize(self.positions.len().max(id as usize + 1), UNPLANNED);
        self.order.keys.resize(self.positions.len() - self.order.fixed as usize, OrderKey::new());
        self.order.keys[(id - self.order.fixed) as usize] = key;
    }

    /// The clock may pass `now` only when nothing is planned for it.
    #[inline(always)]
    pub(super) fn first(&self, now: Ticks) -> Option<(Ticks, InstanceId)> {
        let at_once = self.at_once.first().map(|id| Entry { time: now, rank: u64::from(id) << 32, id });
        let first = match (at_once, self.later.first().copied()) {
            (Some(at_once), Some(later)) => Some(if self.order.is_before(at_once, later) { at_once } else { later }),
            (at_once, later) => at_once.or(later),
        };
        first.map(|entry| (entry.time, entry.id))
    }

    /// Replaces the instance's plan.
    #[inline(always)]
    pub(super) fn plan(&mut self, id: InstanceId, time: Ticks, now: Ticks) {
        let wanted = if time == now && id < self.order.fixed {
            AT_ONCE
        } else if time.is_forever() {
            UNPLANNED
        } else {
            0
        };
        let position = self.positions[id as usize];
        match position {
            AT_ONCE | UNPLANNED if position == wanted => return,
            AT_ONCE => self.at_once.remove(id),
            UNPLANNED => (),
            _ if wanted == 0 => return self.settle(position as usize, Entry { time, ..self.later[position as usize] }),
            _ => {
                if let Some(last) = self.later.pop().filter(|last| last.id != id) {
                    self.settle(position as usize, last);
                }
            }
        }
        self.positions[id as usize] = wanted;
        match wanted {
            AT_ONCE => self.at_once.insert(id),
            UNPLANNED => (),
            _ => {
                let entry = self.order.entry(time, id);
                self.later.push(entry);
                self.settle(self.later.len() - 1, entry);
            }
        }
    }

    /// Puts `entry` into the heap, whose slot at `hole` is free.
    /// Most entries belong near the bottom, so the hole first sinks all the way, at one comparison for each level.
    #[inline]
    fn settle(&mut self, mut hole: usize, entry: Entry) {
        while let Some(left) = self.later.get(2 * hole + 1).copied() {
            let is_right = self.later.get(2 * hole + 2).is_some_and(|right| self.order.is_before(*right, left));
            let child = 2 * hole + 1 + usize::from(is_right);
            self.put(hole, self.later[child]);
            hole = child;
        }
        while hole > 0 && self.order.is_before(entry, self.later[(hole - 1) / 2]) {
            self.put(hole, self.later[(hole - 1) / 2]);
            hole = (hole - 1) / 2;
        }
        self.put(hole, entry);
    }

    #[inline]
    fn put(&mut self, position: usize, entry: Entry) {
        self.later[position] = entry;
        self.positions[entry.id as usize] = position as u32;
    }
}

/// A bit for each instance, under levels that have a bit for each word below that is not zero.
pub(super) struct InstanceSet {
    levels: [Vec<u64>; 4],
}

impl InstanceSet {
    pub(super) fn new(instances: usize) -> Self {
        const { assert!(crate::limits::INSTANCES < 64_u64.pow(4)) };
        Self { levels: std::array::from_fn(|level| vec![0; (instances >> (6 * (level + 1))) + 1]) }
    }

    #[inline]
    pub(super) fn insert(&mut self, id: InstanceId) {
        let mut index = id as usize;
        for level in &mut self.levels {
            let was_empty = level[index / 64] == 0;
            level[index / 64] |= 1 << (index % 64);
            if !was_empty {
                break;
            }
            index /= 64;
        }
    }

    #[inline]
    pub(super) fn remove(&mut self, id: InstanceId) {
        let mut index = id as usize;
        for level in &mut self.levels {
            level[index / 64] &= !(1 << (index % 64));
            if level[index / 64] != 0 {
                break;
            }
            index /= 64;
        }
    }

    #[inline]
    pub(super) fn first(&self) -> Option<InstanceId> {
        let descend = |index: usize, level: &Vec<u64>| index * 64 + level[index].trailing_zeros() as usize;
        (self.levels[3][0] != 0).then(|| self.levels.iter().rev().fold(0, descend) as InstanceId)
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn the_first_event_is_always_the_least_plan() {
        let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(3);
        let (mut queue, mut now) = (EventQueue::new(300_000), Ticks::ZERO);
        let mut plans = std::collections::BTreeMap::new();
        for _ in 0..20_000 {
            let first =
                plans.iter().map(|(id, time)| (*time, *id)).filter(|(time, _): &(Ticks, _)| !time.is_forever()).min();
            assert_eq!(queue.first(now), first);
            let id = match first {
                Some((time, id)) if random.random_bool(0.4) => {
                    now = time;
                    id
                }
                _ => random.random_range(0..60) * 4_999,
            };
            let time = if random.random_bool(0.2) { Ticks::FOREVER } else { Ticks(now.0 + random.random_range(0..4)) };
            queue.plan(id, time, now);
            plans.insert(id, time);
        }
    }
}
