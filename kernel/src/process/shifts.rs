//! Capacities that follow a timetable. A change comes before every activity at its instant.

use std::collections::{BTreeMap, BTreeSet};

use super::{Process, ResourceId};
use crate::problem::Fallible;
use crate::time::{Levels, Ticks};

#[derive(Default)]
pub(super) struct Shifts {
    /// With the time of each one's next change.
    timetables: BTreeMap<ResourceId, (Levels, Ticks)>,
    changes: BTreeSet<(Ticks, ResourceId)>,
    /// The time of the first of them, which each transition asks for.
    pub(super) next: Option<Ticks>,
}

impl<V, B> Process<V, B> {
    /// The resource already has the capacity that holds now.
    pub(crate) fn follow(&mut self, id: ResourceId, levels: Levels) {
        let greatest = &mut self.resources[id as usize].greatest_capacity;
        *greatest = levels.values.iter().copied().fold(*greatest, f64::max);
        self.plan_change(id, levels);
    }

    fn plan_change(&mut self, id: ResourceId, levels: Levels) {
        if let (_, left) = levels.at(self.agenda.now)
            && !left.is_forever()
        {
            let time = Ticks(self.agenda.now.0 + left.0.max(1));
            self.shifts.timetables.insert(id, (levels, time));
            self.shifts.changes.insert((time, id));
        }
        self.shifts.next = self.shifts.changes.first().map(|(time, _)| *time);
    }

    pub(crate) fn stop_following(&mut self, id: ResourceId) -> Option<Levels> {
        let (levels, time) = self.shifts.timetables.remove(&id)?;
        self.shifts.changes.remove(&(time, id));
        self.shifts.next = self.shifts.changes.first().map(|(time, _)| *time);
        Some(levels)
    }

    /// Whether the transition at `now` is a change of shift.
    #[inline]
    pub(crate) fn is_shift_due(&self, now: Ticks) -> bool {
        self.shifts.next == Some(now)
    }

    pub(crate) fn change_shifts(&mut self, now: Ticks) -> Fallible<()> {
        (self.agenda.now, self.agenda.chain) = (now, 1);
        while let Some(&(_, id)) = self.shifts.changes.first().filter(|(time, _)| *time == now)
            && let Some(levels) = self.stop_following(id)
        {
            let capacity = levels.at(now).0;
            self.plan_change(id, levels);
            self.set_capacity(id, capacity)?;
        }
        Ok(())
    }
}
