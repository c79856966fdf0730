//! Reads a process from outside, for the debugger. No Lua runs.

use std::ops::Range;

use super::Stage;
use crate::lua::inspect::preview;
use crate::lua::locals::scope_of;
use crate::lua::runtime::Runtime;
use crate::process::view::{ActivityState, ProcessState, ResourceState, StoreState};
use crate::process::{ActivityId, Outcome, Wait};
use crate::structure::InstanceId;
use crate::value::Value;

/// How many of a resource's holders and waiters, and of a store's items, are listed.
const LISTED: usize = 12;

impl Runtime {
    /// With those of its activities that are at `positions`, in the order of starting.
    pub(crate) fn process_state(&self, id: InstanceId, positions: Range<usize>) -> Option<ProcessState> {
        let process = self.host.instances.borrow().get(id as usize)?.process.clone()?;
        let running = self.host.instance.replace(id);
        let state = self.aside(|host, stack| Ok(Stage { host, stack, process: &process }.state(positions)));
        self.host.instance.set(running);
        state.ok()
    }
}

impl Stage<'_> {
    fn state(self, positions: Range<usize>) -> ProcessState {
        let process = self.process.borrow();
        let mut order: Vec<(u64, ActivityId)> = process.activities().map(|(id, each)| (each.number, id)).collect();
        order.sort_unstable();
        let mut holders = vec![Vec::new(); process.resources.len()];
        for (number, activity) in order.iter().map(|(number, id)| (*number, process.activity(*id))) {
            let used = match &activity.wait {
                Wait::Resource(request) if request.is_served => Some(request.resource),
                _ => None,
            };
            for resource in activity.holdings.iter().map(|(resource, _)| *resource).chain(used) {
                let holders: &mut Vec<u64> = &mut holders[resource as usize];
                holders.extend((holders.last() != Some(&number)).then_some(number));
            }
        }
        let resources = process.resources.iter().zip(holders).map(|(resource, holders)| ResourceState {
            name: resource.name.clone(),
            capacity: resource.capacity,
            busy: resource.busy,
            is_broken: resource.breakdowns > 0,
            holder_count: holders.len(),
            holders: holders.into_iter().take(LISTED).collect(),
            waiting: resource.line.len(),
            line: resource.line.values().take(LISTED).map(|id| process.activity(*id).number).collect(),
        });
        let show = |item: &_| {
            self.stack.push(*item);
            let value = preview(self.host, self.stack, -1);
            self.stack.pop(1);
            value
        };
        let stores = process.stores.iter().map(|store| StoreState {
            name: store.name.clone(),
            capacity: store.capacity,
            count: store.items.len(),
            items: store.items.iter().take(LISTED).map(show).collect(),
        });
        let page = order.iter().skip(positions.start).take(positions.len());
        ProcessState {
            activities: page.map(|(_, id)| self.activity_state(*id)).collect(),
            activity_count: order.len(),
            resources: resources.collect(),
            stores: stores.collect(),
        }
    }

    fn activity_state(self, id: ActivityId) -> ActivityState {
        let (host, process) = (self.host, self.process.borrow());
        let activity = process.activity(id);
        let (own, started_at) = (self.stack.of(activity.body.thread), activity.body.started_at);
        let locals = scope_of(host, own, self.stack);
        let is_about_to_go_on = matches!(activity.wait, Wait::Turn(_) | Wait::Condition { is_met: true, .. });
        ActivityState {
            number: activity.number,
            function: started_at
                .and_then(|site| Some(host.code.listings.borrow()[site.chunk as usize].subject(site.line)?.into())),
            place: host.locate_site(self.site_of(id)),
            wait: self.describe_wait(id),
            until: process.wake_up_time(id).filter(|_| !is_about_to_go_on).map(|time| time.at(host.run.resolution)),
            locals,
        }
    }

    /// What an activity is doing, as the rest of a sentence about it.
    pub(super) fn describe_wait(self, id: ActivityId) -> String {
        let process = self.process.borrow();
        let resource = |id: &u32| &process.resources[*id as usize];
        let store = |id: &u32| &process.stores[*id as usize].name;
        match &process.activity(id).wait {
            Wait::Nothing => "was running".to_owned(),
            Wait::Turn(Outcome::Started) => "is about to begin".to_owned(),
            Wait::Turn(Outcome::Interrupted) => "has been interrupted".to_owned(),
            Wait::Turn(_) | Wait::Condition { is_met: true, .. } => "is about to go on".to_owned(),
            Wait::Time => "waits".to_owned(),
            Wait::Ending { of, .. } if let [only] = of[..] => {
                format!("waits for activity {} to end", process.activity(only).number)
            }
            Wait::Ending { of, .. } => format!("waits for the first of {} activities to end", of.len()),
            Wait::Condition { .. } => "waits for a condition".to_owned(),
            Wait::Message { port: None, .. } => "waits for a message".to_owned(),
            Wait::Message { port: Some(port), .. } => {
                format!("waits for a message on \"{}\"", self.host.model().inputs[*port as usize])
            }
            Wait::Resource(request) => {
                let amount = if request.amount == 1.0 {
                    String::new()
                } else {
                    format!("{} of ", Value::Number(request.amount))
                };
                let doing = match (request.is_served, resource(&request.resource).breakdowns) {
                    (false, _) => "waits for",
                    (true, 0) => "uses",
                    (true, _) => "is paused in its use of",
                };
                format!("{doing} {amount}\"{}\"", resource(&request.resource).name)
            }
            Wait::Repair(id) => format!("waits for the repair of \"{}\"", resource(id).name),
            Wait::Room { store: id, .. } => format!("waits for room in \"{}\"", store(id)),
            Wait::Item { store: id, .. } => format!("waits for an item from \"{}\"", store(id)),
        }
    }
}
