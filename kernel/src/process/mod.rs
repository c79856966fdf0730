//! The books of one process: its activities, what each waits for, and which goes next. It knows nothing of Lua.
//!
//! # How it works
//!
//! An activity is running, or has one [`Wait`] and at most one wake-up on the `agenda`. What the wake-up means follows
//! from the wait: the end of a `wait` or of a `use`, or else the end of its patience. Whoever hands an activity what it
//! waited for takes it out of its line at once, and replaces its wake-up by one for now. So nobody else can take the
//! same thing in between, and each line holds only those that really wait.
//!
//! `V` is a value of the model, and `B` is the body of an activity: whatever runs it.

mod agenda;
mod inbox;
mod resources;
mod shifts;
mod standstill;
mod stores;
pub(crate) mod view;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use agenda::{Agenda, WakeUp};
use inbox::Inbox;
pub(crate) use inbox::Received;
use resources::Resource;
pub(crate) use resources::{Request, ResourceId};
use smallvec::SmallVec;
use stores::Store;
pub(crate) use stores::StoreId;

use crate::measure::Measures;
use crate::problem::{Code, Fallible, Problem};
use crate::structure::{InstanceId, Number};
use crate::time::Ticks;

/// A place among the activities. Once one has ended, its place goes to another.
pub(crate) type ActivityId = u32;

/// A number that rises with each request, and so is its place in a line.
pub(crate) type Ticket = u64;

/// Why an activity goes on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Outcome {
    Started,
    /// What it waited for has come about.
    Done,
    /// Of the activities that it waited for, the one at this position has ended.
    Ended(u32),
    /// It has been handed an item.
    Item,
    /// It has been handed a message that came on this port, from this member or 0.
    Message(u32, Number),
    /// Its condition was met, and has to be tried once more.
    Doubtful,
    TimedOut,
    Interrupted,
}

pub(crate) enum Wait {
    /// It is running, or has ended.
    Nothing,
    /// Only for its turn.
    Turn(Outcome),
    Time,
    Ending {
        of: SmallVec<[ActivityId; 2]>,
        ticket: Ticket,
        is_join: bool,
    },
    /// While `is_met`, its wake-up stands in for that of its patience.
    Condition {
        ticket: Ticket,
        patience: Option<WakeUp>,
        is_met: bool,
    },
    Message {
        port: Option<u32>,
        ticket: Ticket,
    },
    Resource(Request),
    Repair(ResourceId),
    Room {
        store: StoreId,
        ticket: Ticket,
    },
    Item {
        store: StoreId,
        ticket: Ticket,
    },
}

pub(crate) struct Activity<B> {
    /// From 1, in the order of starting; 0 once it has ended.
    pub(crate) number: u64,
    pub(crate) wait: Wait,
    /// What it has got by `take`.
    pub(crate) holdings: SmallVec<[(ResourceId, f64); 1]>,
    pub(crate) body: B,
}

pub(crate) struct Process<V, B> {
    owner: InstanceId,
    measures: Rc<RefCell<Measures>>,
    activities: Vec<Activity<B>>,
    free_places: Vec<ActivityId>,
    started: u64,
    tickets: Ticket,
    agenda: Agenda,
    /// By the activity whose end they wait for.
    joiners: BTreeMap<(ActivityId, Ticket), ActivityId>,
    /// Those that wait for a condition.
    testers: BTreeMap<Ticket, ActivityId>,
    pub(crate) resources: Vec<Resource>,
    shifts: shifts::Shifts,
    pub(crate) stores: Vec<Store<V>>,
    names: BTreeSet<String>,
    pub(crate) inbox: Inbox<V>,
}

impl<V, B> Process<V, B> {
    pub(crate) fn new(
        owner: InstanceId,
        input_ports: usize,
        measures: Rc<RefCell<Measures>>,
        (now, chain): (Ticks, u64),
    ) -> Self {
        Self {
            owner,
            measures,
            activities: Vec::new(),
            free_places: Vec::new(),
            started: 0,
            tickets: 0,
            agenda: Agenda::new(now, chain),
            joiners: BTreeMap::new(),
            testers: BTreeMap::new(),
            resources: Vec::new(),
            shifts: shifts::Shifts::default(),
            stores: Vec::new(),
            names: BTreeSet::new(),
            inbox: Inbox::new(input_ports),
        }
    }

    #[inline]
    pub(crate) fn activity(&self, id: ActivityId) -> &Activity<B> {
        &self.activities[id as usize]
    }

    #[inline]
    pub(crate) fn body_mut(&mut self, id: ActivityId) -> &mut B {
        &mut self.activities[id as usize].body
    }

    /// Those that have not ended, in no order.
    pub(crate) fn activities(&self) -> impl Iterator<Item = (ActivityId, &Activity<B>)> {
        (0..).zip(&self.activities).filter(|(_, activity)| activity.number != 0)
    }

    pub(crate) fn wake_up_time(&self, id: ActivityId) -> Option<Ticks> {
        self.agenda.of(id).map(|wake_up| wake_up.time)
    }

    #[inline]
    pub(crate) fn time_advance(&mut self) -> Ticks {
        let wake_up = self.agenda.first().map_or(Ticks::FOREVER, |(_, time)| time);
        let next = wake_up.min(self.shifts.next.unwrap_or(Ticks::FOREVER));
        if next.is_forever() { next } else { Ticks(next.0 - self.agenda.now.0) }
    }

    /// How many wake-ups and messages at this instant have led to the present transition.
    #[inline]
    pub(crate) fn chain(&self) -> u64 {
        self.agenda.chain
    }

    fn ticket(&mut self) -> Ticket {
        self.tickets += 1;
        self.tickets
    }

    #[inline]
    pub(crate) fn start(&mut self, body: B) -> (ActivityId, u64) {
        self.started += 1;
        let activity = Activity { number: self.started, wait: Wait::Nothing, holdings: SmallVec::new(), body };
        let id = self.free_places.pop().unwrap_or(self.activities.len() as ActivityId);
        match self.activities.get_mut(id as usize) {
            Some(place) => *place = activity,
            None => self.activities.push(activity),
        }
        self.give_turn(id, Outcome::Started);
        (id, self.started)
    }

    #[inline]
    fn give_turn(&mut self, id: ActivityId, outcome: Outcome) {
        self.wait(id, Wait::Turn(outcome), Ticks::ZERO);
    }

    #[inline(always)]
    fn wait(&mut self, id: ActivityId, wait: Wait, at_most: Ticks) {
        self.activities[id as usize].wait = wait;
        self.agenda.plan(id, at_most);
    }

    /// Ends a wait, and plans that the activity goes on.
    fn hand_over(&mut self, id: ActivityId, outcome: Outcome) -> Fallible<()> {
        let wait = std::mem::replace(&mut self.activities[id as usize].wait, Wait::Nothing);
        self.give_turn(id, outcome);
        self.leave_line(wait)
    }

    #[inline]
    fn leave_line(&mut self, wait: Wait) -> Fallible<()> {
        match wait {
            Wait::Nothing | Wait::Turn(_) | Wait::Time => (),
            Wait::Ending { of, ticket, .. } => of.into_iter().for_each(|id| _ = self.joiners.remove(&(id, ticket))),
            Wait::Condition { ticket, .. } => _ = self.testers.remove(&ticket),
            Wait::Message { port, ticket } => _ = self.inbox.receivers.remove(&(port, ticket)),
            Wait::Resource(request) => return self.end_request(&request),
            Wait::Repair(resource) => return self.repair(resource),
            Wait::Room { store, ticket } => _ = self.stores[store as usize].putters.remove(&ticket),
            Wait::Item { store, ticket } => _ = self.stores[store as usize].getters.remove(&ticket),
        }
        Ok(())
    }

    /// Moves on to the first wake-up. After [`Outcome::Doubtful`], [`Self::settle_doubt`] must follow.
    #[inline]
    pub(crate) fn wake(&mut self) -> Fallible<(ActivityId, Outcome)> {
        let id = self.agenda.take_first();
        let wait = &mut self.activities[id as usize].wait;
        let outcome = match wait {
            Wait::Turn(outcome) => *outcome,
            Wait::Condition { is_met: true, .. } => return Ok((id, Outcome::Doubtful)),
            Wait::Time | Wait::Repair(_) => Outcome::Done,
            Wait::Resource(request) if request.is_served => Outcome::Done,
            _ => Outcome::TimedOut,
        };
        if matches!(wait, Wait::Turn(_) | Wait::Time) {
            *wait = Wait::Nothing;
            return Ok((id, outcome));
        }
        let wait = std::mem::replace(wait, Wait::Nothing);
        if let (Wait::Resource(request), Outcome::TimedOut) = (&wait, outcome) {
            self.note_giving_up(request.resource)?;
        }
        self.leave_line(wait).map(|()| (id, outcome))
    }

    /// The running activity has come to its end.
    #[inline]
    pub(crate) fn finish(&mut self, id: ActivityId) -> Fallible<()> {
        while let Some((resource, amount)) = self.activities[id as usize].holdings.first().copied() {
            self.release(id, resource, amount)?;
        }
        while !self.joiners.is_empty()
            && let Some((_, &joiner)) = self.joiners.range((id, 0)..=(id, Ticket::MAX)).next()
        {
            let Wait::Ending { of, .. } = &self.activity(joiner).wait else { unreachable!("it is among the joiners") };
            let position = of.iter().position(|each| *each == id).unwrap_or_default();
            self.hand_over(joiner, Outcome::Ended(position as u32))?;
        }
        self.activities[id as usize].number = 0;
        self.free_places.push(id);
        Ok(())
    }

    #[inline]
    pub(crate) fn wait_for_time(&mut self, id: ActivityId, time: Ticks) {
        self.wait(id, Wait::Time, time);
    }

    /// None of those that it waits for has ended.
    pub(crate) fn wait_for_ending(&mut self, id: ActivityId, of: &[ActivityId], is_join: bool, patience: Ticks) {
        let ticket = self.ticket();
        self.joiners.extend(of.iter().map(|other| ((*other, ticket), id)));
        self.wait(id, Wait::Ending { of: of.into(), ticket, is_join }, patience);
    }

    pub(crate) fn can_interrupt(&self, id: ActivityId) -> bool {
        !matches!(self.activity(id).wait, Wait::Nothing | Wait::Turn(_))
    }

    pub(crate) fn interrupt(&mut self, id: ActivityId) -> Fallible<()> {
        self.hand_over(id, Outcome::Interrupted)
    }

    pub(crate) fn wait_for_condition(&mut self, id: ActivityId, patience: Ticks) {
        let ticket = self.ticket();
        self.testers.insert(ticket, id);
        self.agenda.plan(id, patience);
        self.activities[id as usize].wait = Wait::Condition { ticket, patience: self.agenda.of(id), is_met: false };
    }

    #[inline]
    pub(crate) fn has_testers(&self) -> bool {
        !self.testers.is_empty()
    }

    /// The first after `ticket` whose condition has not been met.
    #[inline]
    pub(crate) fn tester_after(&self, ticket: Ticket) -> Option<(Ticket, ActivityId)> {
        let mut later = self.testers.range(ticket + 1..).map(|(ticket, id)| (*ticket, *id));
        later.find(|(_, id)| matches!(self.activity(*id).wait, Wait::Condition { is_met: false, .. }))
    }

    pub(crate) fn meet_condition(&mut self, id: ActivityId) {
        if let Wait::Condition { is_met, .. } = &mut self.activities[id as usize].wait {
            *is_met = true;
            self.agenda.plan(id, Ticks::ZERO);
        }
    }

    /// If its condition no longer holds, it keeps its place and its patience.
    pub(crate) fn settle_doubt(&mut self, id: ActivityId, holds: bool) {
        let wait = &mut self.activities[id as usize].wait;
        let Wait::Condition { ticket, patience, is_met } = wait else { return };
        if holds {
            self.testers.remove(ticket);
            *wait = Wait::Nothing;
        } else {
            *is_met = false;
            self.agenda.set(id, *patience);
        }
    }

    /// Takes a name for a resource or a store, and the names of the measures that it keeps.
    fn claim(&mut self, name: &str, measures: &[&str]) -> Fallible<()> {
        if self.names.contains(name) {
            let message = format!("This process has a resource or a store named \"{name}\" already.");
            let hint = "Make each one once, before the activities that use it, and give each a name of its own.";
            return Err(Problem::new(Code::BadArgument, message, hint));
        }
        self.names.insert(name.to_owned());
        measures.iter().try_for_each(|end| self.measures.borrow_mut().reserve(self.owner, format!("{name} {end}")))
    }
}
