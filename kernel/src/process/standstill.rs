//! Finds the activities that will never go on.

use std::collections::BTreeSet;

use super::{ActivityId, Process, Ticket, Wait};

impl<V, B> Process<V, B> {
    /// For when no event is left: those that wait in `take`, `use`, `put` or `join`.
    pub(crate) fn left_waiting(&self) -> Vec<ActivityId> {
        let is_blocked = |wait: &Wait| match wait {
            Wait::Resource(request) => !request.is_served || self.resources[request.resource as usize].breakdowns > 0,
            Wait::Ending { is_join, .. } => *is_join,
            other => matches!(other, Wait::Room { .. }),
        };
        self.activities().filter(|(_, activity)| is_blocked(&activity.wait)).map(|(id, _)| id).collect()
    }

    /// Those that no future could help: they wait for each other, or for more than their resource has ever had.
    ///
    /// It suspects all that wait without a patience. One is cleared if the others that are still suspected leave enough
    /// for it, or if it waits for the end of one that is not suspected. What it holds then counts as free.
    pub(crate) fn deadlocked(&self) -> Vec<ActivityId> {
        let is_suspect = |id: ActivityId| match &self.activity(id).wait {
            _ if self.wake_up_time(id).is_some() => false,
            Wait::Resource(request) => !request.is_served,
            other => matches!(other, Wait::Ending { .. }),
        };
        let mut suspects: BTreeSet<ActivityId> =
            self.activities().map(|(id, _)| id).filter(|id| is_suspect(*id)).collect();
        let mut available: Vec<f64> = self.resources.iter().map(|resource| resource.greatest_capacity).collect();
        let mut requests: Vec<Vec<(f64, ActivityId)>> = vec![Vec::new(); available.len()];
        let mut cleared = Vec::new();
        for (id, activity) in suspects.iter().map(|id| (*id, self.activity(*id))) {
            activity.holdings.iter().for_each(|(resource, amount)| available[*resource as usize] -= amount);
            match &activity.wait {
                Wait::Resource(request) => requests[request.resource as usize].push((request.amount, id)),
                Wait::Ending { of, .. } if !of.iter().all(|other| suspects.contains(other)) => cleared.push(id),
                _ => (),
            }
        }
        let clear = |requests: &mut Vec<(f64, ActivityId)>, available: f64, cleared: &mut Vec<ActivityId>| {
            cleared
                .extend(std::iter::from_fn(|| requests.pop_if(|(amount, _)| *amount <= available)).map(|(_, id)| id));
        };
        for (requests, available) in requests.iter_mut().zip(&available) {
            requests.sort_by(|left, right| right.0.total_cmp(&left.0));
            clear(requests, *available, &mut cleared);
        }
        while let Some(id) = cleared.pop() {
            if suspects.remove(&id) {
                cleared.extend(self.joiners.range((id, 0)..=(id, Ticket::MAX)).map(|(_, joiner)| *joiner));
                for (resource, amount) in
                    self.activity(id).holdings.iter().map(|(held, amount)| (*held as usize, amount))
                {
                    available[resource] += amount;
                    clear(&mut requests[resource], available[resource], &mut cleared);
                }
            }
        }
        suspects.into_iter().collect()
    }
}
