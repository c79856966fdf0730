//! What is taken and given back: the line, grants, pushing out, breakdowns, and the measures of all that.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::{ActivityId, Outcome, Process, Ticket, Wait};
use crate::measure::{Amount, MeasureId, MeasureKind};
use crate::problem::Fallible;
use crate::time::Ticks;

pub(crate) type ResourceId = u32;

/// The priority, as a whole number of the same order, and then the order of asking. The least goes first.
type Rank = (i64, Ticket);

#[derive(Clone, Copy)]
enum Kept {
    Wait,
    GaveUp,
    Waiting,
    Busy,
    Utilization,
}

/// In the order of [`Kept`].
const MEASURE_NAMES: [&str; 5] = ["wait", "gave up", "waiting", "busy", "utilization"];

pub(crate) struct Resource {
    pub(crate) name: String,
    pub(crate) capacity: f64,
    pub(super) greatest_capacity: f64,
    pub(crate) busy: f64,
    pub(crate) line: BTreeMap<Rank, ActivityId>,
    /// The uses that hold some of it. They are listed only from the first pushing out or breakdown on.
    served: Option<BTreeMap<Rank, ActivityId>>,
    /// They may overlap.
    pub(crate) breakdowns: u32,
    measures: [Option<MeasureId>; 5],
    /// The length of the line, the amount held and the capacity, as the measures know them.
    tracked: [f64; 3],
}

#[derive(Clone, Copy)]
pub(crate) struct Request {
    pub(crate) resource: ResourceId,
    rank: Rank,
    pub(crate) amount: f64,
    /// For a use: how long it has yet to work when it next starts.
    work: Option<Ticks>,
    may_push_out: bool,
    /// When it asked, until its first grant.
    asked: Option<Ticks>,
    pub(crate) is_served: bool,
}

impl Request {
    /// `priority` is not NaN.
    #[inline]
    pub(crate) fn new(
        resource: ResourceId,
        amount: f64,
        priority: f64,
        work: Option<Ticks>,
        may_push_out: bool,
    ) -> Self {
        // Adding zero makes -0 and 0 one priority.
        let bits = (priority + 0.0).to_bits().cast_signed();
        let rank = (if bits < 0 { bits ^ i64::MAX } else { bits }, 0);
        Self { resource, rank, amount, work, may_push_out, asked: None, is_served: false }
    }
}

impl Resource {
    #[inline]
    fn has_room_for(&self, amount: f64) -> bool {
        self.breakdowns == 0 && self.busy + amount <= self.capacity
    }
}

impl<V, B> Process<V, B> {
    pub(crate) fn add_resource(&mut self, name: &str, capacity: f64) -> Fallible<ResourceId> {
        self.claim(name, &MEASURE_NAMES)?;
        self.resources.push(Resource {
            name: name.to_owned(),
            capacity,
            greatest_capacity: capacity,
            busy: 0.0,
            line: BTreeMap::new(),
            served: None,
            breakdowns: 0,
            measures: [None; 5],
            tracked: [f64::NAN; 3],
        });
        let id = self.resources.len() as ResourceId - 1;
        self.track_levels(id).map(|()| id)
    }

    #[inline]
    fn request_of(&mut self, id: ActivityId) -> &mut Request {
        match &mut self.activities[id as usize].wait {
            Wait::Resource(request) => request,
            _ => unreachable!("each in a resource's lists has a request"),
        }
    }

    /// The running activity asks. Returns whether it has to wait, as a use always does.
    #[inline]
    pub(crate) fn ask(&mut self, id: ActivityId, mut request: Request, patience: Ticks) -> Fallible<bool> {
        (request.rank.1, request.asked) = (self.ticket(), Some(self.agenda.now));
        let resource = &mut self.resources[request.resource as usize];
        self.activities[id as usize].wait = Wait::Resource(request);
        if resource.line.is_empty() && resource.has_room_for(request.amount) {
            self.grant(id)?;
        } else {
            resource.line.insert(request.rank, id);
            self.agenda.plan(id, patience);
        }
        self.serve_line(request.resource)?;
        let wait = &mut self.activities[id as usize].wait;
        let is_granted = matches!(wait, Wait::Turn(_));
        if is_granted {
            *wait = Wait::Nothing;
            self.agenda.set(id, None);
        }
        Ok(!is_granted)
    }

    /// Grants all that can be granted, in order. It ends each change to a resource.
    #[inline]
    fn serve_line(&mut self, resource: ResourceId) -> Fallible<()> {
        while let Some((_, &id)) = self.resources[resource as usize].line.first_key_value() {
            let request = *self.request_of(id);
            let has_room = self.resources[resource as usize].has_room_for(request.amount);
            if !(has_room || request.may_push_out && self.push_out_for(&request)) {
                break;
            }
            self.resources[resource as usize].line.pop_first();
            self.grant(id)?;
        }
        self.track_levels(resource)
    }

    #[inline]
    fn grant(&mut self, id: ActivityId) -> Fallible<()> {
        let request = self.request_of(id);
        let Request { resource, rank, amount, work, asked, .. } = *request;
        (request.is_served, request.asked) = (true, None);
        self.resources[resource as usize].busy += amount;
        if let Some(work) = work {
            self.resources[resource as usize].served.iter_mut().for_each(|served| _ = served.insert(rank, id));
            self.agenda.plan(id, work);
        } else {
            let holdings = &mut self.activities[id as usize].holdings;
            match holdings.iter_mut().find(|(held, _)| *held == resource) {
                Some((_, held)) => *held += amount,
                None => holdings.push((resource, amount)),
            }
            self.give_turn(id, Outcome::Done);
        }
        let Some(asked) = asked else { return Ok(()) };
        let waited = Amount { is_duration: true, ..Amount::observed((self.agenda.now.0 - asked.0) as f64) };
        self.record(resource, Kept::Wait, waited)?;
        self.record(resource, Kept::GaveUp, Amount::observed(0.0))
    }

    /// Returns whether that made room. If it cannot, nobody is pushed out.
    fn push_out_for(&mut self, request: &Request) -> bool {
        self.list_served(request.resource);
        let resource = &self.resources[request.resource as usize];
        if resource.breakdowns > 0 {
            return false;
        }
        let (mut lacking, mut victims) =
            (resource.busy + request.amount - resource.capacity, SmallVec::<[_; 4]>::new());
        let worse = resource.served.iter().flatten().rev().take_while(|(rank, _)| rank.0 > request.rank.0);
        for (_, id) in worse.filter(|(_, id)| !self.is_time_up(**id)) {
            let Wait::Resource(running) = &self.activity(*id).wait else { continue };
            victims.push((*id, *running));
            lacking -= running.amount;
            if lacking <= 0.0 {
                break;
            }
        }
        for (id, Request { rank, amount, .. }) in victims.into_iter().filter(|_| lacking <= 0.0) {
            self.pause(id);
            self.request_of(id).is_served = false;
            let resource = &mut self.resources[request.resource as usize];
            resource.served.iter_mut().for_each(|served| _ = served.remove(&rank));
            resource.line.insert(rank, id);
            resource.busy -= amount;
        }
        lacking <= 0.0
    }

    fn is_time_up(&self, id: ActivityId) -> bool {
        self.wake_up_time(id) == Some(self.agenda.now)
    }

    /// Stops a running use, which remembers what it has left to do.
    fn pause(&mut self, id: ActivityId) {
        let left = self.wake_up_time(id).map_or(Ticks::FOREVER, |end| Ticks(end.0 - self.agenda.now.0));
        self.request_of(id).work = Some(left);
        self.agenda.set(id, None);
    }

    /// A use is over, or a request leaves the line.
    #[inline]
    pub(super) fn end_request(&mut self, request: &Request) -> Fallible<()> {
        let resource = &mut self.resources[request.resource as usize];
        if request.is_served {
            resource.served.iter_mut().for_each(|served| _ = served.remove(&request.rank));
            resource.busy -= request.amount;
        } else {
            resource.line.remove(&request.rank);
        }
        self.serve_line(request.resource)
    }

    /// How much the activity has got by `take`.
    pub(crate) fn held(&self, id: ActivityId, resource: ResourceId) -> f64 {
        self.activity(id).holdings.iter().find(|(held, _)| *held == resource).map_or(0.0, |(_, amount)| *amount)
    }

    /// `amount` is no more than it holds.
    pub(crate) fn release(&mut self, id: ActivityId, resource: ResourceId, amount: f64) -> Fallible<()> {
        self.activities[id as usize].holdings.retain(|(held, left)| {
            *left -= if *held == resource { amount } else { 0.0 };
            *left > 0.0
        });
        self.resources[resource as usize].busy -= amount;
        self.serve_line(resource)
    }

    pub(crate) fn set_capacity(&mut self, id: ResourceId, capacity: f64) -> Fallible<()> {
        let resource = &mut self.resources[id as usize];
        (resource.capacity, resource.greatest_capacity) = (capacity, resource.greatest_capacity.max(capacity));
        self.serve_line(id)
    }

    fn list_served(&mut self, resource: ResourceId) {
        if self.resources[resource as usize].served.is_none() {
            let uses = self.activities().filter_map(|(id, activity)| match &activity.wait {
                Wait::Resource(request) if request.resource == resource && request.is_served => {
                    Some((request.rank, id))
                }
                _ => None,
            });
            self.resources[resource as usize].served = Some(uses.collect());
        }
    }

    fn served_by(&mut self, resource: ResourceId) -> Vec<ActivityId> {
        self.list_served(resource);
        self.resources[resource as usize].served.iter().flat_map(BTreeMap::values).copied().collect()
    }

    pub(crate) fn break_down(&mut self, id: ActivityId, resource: ResourceId, time: Ticks) {
        self.resources[resource as usize].breakdowns += 1;
        if self.resources[resource as usize].breakdowns == 1 {
            for user in self.served_by(resource) {
                if !self.is_time_up(user) {
                    self.pause(user);
                }
            }
        }
        self.wait(id, Wait::Repair(resource), time);
    }

    pub(super) fn repair(&mut self, resource: ResourceId) -> Fallible<()> {
        self.resources[resource as usize].breakdowns -= 1;
        if self.resources[resource as usize].breakdowns == 0 {
            for user in self.served_by(resource) {
                if let (None, Some(left)) = (self.wake_up_time(user), self.request_of(user).work) {
                    self.agenda.plan(user, left);
                }
            }
        }
        self.serve_line(resource)
    }

    pub(super) fn note_giving_up(&mut self, resource: ResourceId) -> Fallible<()> {
        self.record(resource, Kept::GaveUp, Amount::observed(1.0))
    }

    #[inline]
    fn track_levels(&mut self, id: ResourceId) -> Fallible<()> {
        let resource = &mut self.resources[id as usize];
        let levels @ [waiting, busy, capacity] = [resource.line.len() as f64, resource.busy, resource.capacity];
        let has_utilization = capacity.is_finite() || resource.measures[Kept::Utilization as usize].is_some();
        let before = std::mem::replace(&mut resource.tracked, levels);
        if waiting != before[0] {
            self.record(id, Kept::Waiting, Amount::level(waiting))?;
        }
        if busy != before[1] {
            self.record(id, Kept::Busy, Amount::level(busy))?;
        }
        if has_utilization && levels[1..] != before[1..] {
            // Time with no limit counts for nothing.
            let (value, out_of) = if capacity.is_finite() { (busy, capacity.max(busy)) } else { (0.0, 0.0) };
            self.record(id, Kept::Utilization, Amount { kind: MeasureKind::Share, is_duration: false, value, out_of })?;
        }
        Ok(())
    }

    #[inline]
    fn record(&mut self, resource: ResourceId, kept: Kept, amount: Amount) -> Fallible<()> {
        let (resource, mut measures) = (&mut self.resources[resource as usize], self.measures.borrow_mut());
        let id = match resource.measures[kept as usize] {
            Some(id) => id,
            None => {
                let name = format!("{} {}", resource.name, MEASURE_NAMES[kept as usize]);
                *resource.measures[kept as usize].insert(measures.open(self.owner, &name, amount, self.agenda.now)?)
            }
        };
        measures.record(self.owner, id, amount, self.agenda.now)
    }
}
