//! Names the instances that keep time from passing.

use std::collections::BTreeMap;

use super::{Engine, Timing};
use crate::problem::{Code, Problem, listed};
use crate::structure::{InstanceId, TOP};

impl Engine {
    /// `id` is the first to pass the limit.
    #[cold]
    pub(super) fn zero_time_loop(&self, id: InstanceId) -> Box<Problem> {
        const NAMED: usize = 12;
        let limit = self.schedule.max_instant_transitions;
        // A bystander makes a transition or two at this instant; a member of the loop, very many.
        let is_busy =
            |timing: &Timing| timing.last == self.now && timing.instant_transitions > (limit / 100).clamp(1, 100);
        let busy = (TOP..).zip(&self.timings).filter(|(each, timing)| *each == id || is_busy(timing));
        let busy: Vec<InstanceId> =
            busy.map(|(id, _)| id).filter(|id| !self.population.instance(*id).has_left).collect();
        let members = if self.has_groups { busy } else { self.without_listeners(&busy) };
        let mut names: Vec<String> =
            members.iter().take(NAMED).map(|id| format!("\"{}\"", self.population.full_name(*id))).collect();
        names.extend((members.len() > NAMED).then(|| format!("{} more", members.len() - NAMED)));
        Problem::new(
            Code::ZeroTimeLoop,
            format!("Time stands still: after {limit} internal transitions at one instant, {} still went on.", listed(&names)),
            "Let a Time Advance in the loop return more than duration(0); a duration under half a tick also rounds to 0. If so many are intended, raise the limit in the simulation's Options.",
        )
        .at(self.time_advance_of(members.first().copied().filter(|_| !members.contains(&id)).unwrap_or(id)))
    }

    /// Leaves out each that is kept busy by another, and from which no message leads back into the loop.
    fn without_listeners(&self, busy: &[InstanceId]) -> Vec<InstanceId> {
        let mut senders: BTreeMap<InstanceId, Vec<InstanceId>> = busy.iter().map(|id| (*id, Vec::new())).collect();
        let mut receivers: BTreeMap<InstanceId, usize> = busy.iter().map(|id| (*id, 0)).collect();
        for (id, count) in &mut receivers {
            let ports = 0..self.population.model(*id).outputs.len() as u32;
            for target in ports.flat_map(|port| &self.routes.targets[self.routes.of_output(*id, port)]) {
                *count += senders.get_mut(&target.instance).map(|senders| senders.push(*id)).iter().count();
            }
        }
        let mut pending = busy.to_vec();
        while let Some(id) = pending.pop() {
            if receivers.get(&id) == Some(&0) && !senders[&id].is_empty() {
                receivers.remove(&id);
                senders[&id].iter().for_each(|sender| _ = receivers.entry(*sender).and_modify(|count| *count -= 1));
                pending.extend(&senders[&id]);
            }
        }
        receivers.into_keys().collect()
    }
}
