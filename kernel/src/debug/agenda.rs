//! What is going to happen, and why in that order.

use super::record::{Passage, Terminal};
use super::{Debugger, Instance, Outline, parts};
use crate::engine::{Engine, MessageId};
use crate::structure::{InstanceId, OrderKey};
use crate::time::{Duration, Ticks};

/// The events that are planned. Any transition may change those after it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Agenda {
    /// The first of them, in order.
    pub events: Vec<Planned>,
    /// How many there are in all.
    pub count: usize,
    /// Why the first goes before the second, if they have the same time.
    pub tie: Option<Tie>,
}

/// An event to come.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Planned {
    /// When.
    pub time: Duration,
    /// What.
    pub plan: Plan,
    /// It is at or after the end time, and so will not happen.
    pub is_too_late: bool,
}

/// What is planned.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Plan {
    /// A message that has been sent reaches an instance.
    Delivery(Passage),
    /// The simulation's input message at this position in its list.
    Input(usize),
    /// An instance's time advance ends.
    Internal(Instance),
}

/// The rule that settles a tie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tie {
    /// A message that has been sent is delivered before any other event.
    DeliveryFirst,
    /// Messages are delivered in the order sent, and each to its receivers in component order.
    DeliveryOrder,
    /// The simulation's input messages go before internal transitions.
    InputFirst,
    /// Input messages go in the order listed.
    InputOrder,
    /// The first of these two components stands before the second in the coupled model that holds both.
    ComponentOrder(Instance, Instance),
    /// In the Parallel cycle all produce their outputs, and then make their transitions in component order.
    ParallelCycle,
}

/// A plan that is cheap to list.
#[derive(Clone, Copy)]
enum Lot {
    Delivery(MessageId, Terminal),
    Input(usize),
    Internal(InstanceId),
}

/// The time, the stage within that instant, and the order within the stage.
type Rank = (Ticks, u8, OrderKey, usize);

impl Debugger {
    /// The planned events, of which at most `limit` are listed.
    pub fn agenda(&self, limit: usize) -> Agenda {
        let Some((outline, lua, engine)) = parts(&self.outline, &self.run).filter(|_| !self.is_spent()) else {
            return Agenda::default();
        };
        let mut lots = self.deliveries(outline, engine);
        let inputs = engine.inputs_ahead().iter().enumerate();
        lots.extend(inputs.map(|(order, input)| ((input.time, 2, OrderKey::new(), order), Lot::Input(input.position))));
        lots.extend(internal_transitions(outline, engine));
        let (count, wanted) = (lots.len(), limit.max(2));
        if count > wanted {
            lots.select_nth_unstable_by(wanted, |left, right| left.0.cmp(&right.0));
            lots.truncate(wanted);
        }
        lots.sort_unstable_by(|left, right| left.0.cmp(&right.0));
        let tie = match lots.as_slice() {
            [((time, ..), first), ((other, ..), second), ..] if time == other && *time < engine.end() => {
                Some(if engine.is_parallel() { Tie::ParallelCycle } else { classic_tie(outline, *first, *second) })
            }
            _ => None,
        };
        let describe = |((time, ..), lot): (Rank, Lot)| Planned {
            time: time.at(lua.resolution()),
            is_too_late: time >= engine.end(),
            plan: match lot {
                Lot::Delivery(message, to) => {
                    let from = self.tape.borrow().senders[message as usize];
                    Plan::Delivery(Passage { from, to: Some(to), value: lua.preview(message) })
                }
                Lot::Input(position) => Plan::Input(position),
                Lot::Internal(id) => Plan::Internal(Instance(id)),
            },
        };
        Agenda { events: lots.into_iter().take(limit).map(describe).collect(), count, tie }
    }

    fn deliveries(&self, outline: &Outline, engine: &Engine) -> Vec<(Rank, Lot)> {
        let tape = self.tape.borrow();
        let all = (0..tape.senders.len() as MessageId)
            .flat_map(|message| tape.receivers(message).map(move |to| (message, to)));
        let rank = |(order, (message, to)): (usize, (MessageId, Terminal))| {
            let receiver = outline.structure.order_key(to.instance?.0);
            let rank = (engine.now(), 1, if engine.is_parallel() { receiver } else { OrderKey::new() }, 1 + order);
            Some((rank, Lot::Delivery(message, to)))
        };
        let mut lots: Vec<(Rank, Lot)> = all.enumerate().filter_map(rank).collect();
        lots.sort_unstable_by(|left, right| left.0.cmp(&right.0));
        // A member that was born since these were sent may have taken some that are not listed.
        lots.split_off(tape.delivered.min(lots.len()))
    }
}

fn internal_transitions(outline: &Outline, engine: &Engine) -> impl Iterator<Item = (Rank, Lot)> {
    let yet_to_produce: rustc_hash::FxHashSet<InstanceId> = engine.yet_to_produce().iter().copied().collect();
    (0..outline.structure.instances.len() as InstanceId).filter_map(move |id| {
        let stage = match yet_to_produce.contains(&id) {
            true => 0,
            false if engine.is_due(id) => 1,
            false => 3,
        };
        let time = engine.clock_of(id).next;
        (!time.is_forever()).then(|| ((time, stage, outline.structure.order_key(id), 0), Lot::Internal(id)))
    })
}

fn classic_tie(outline: &Outline, first: Lot, second: Lot) -> Tie {
    match (first, second) {
        (Lot::Delivery(..), Lot::Delivery(..)) => Tie::DeliveryOrder,
        (Lot::Delivery(..), _) => Tie::DeliveryFirst,
        (Lot::Internal(first), Lot::Internal(second)) => {
            let side = |own: InstanceId, other: InstanceId| {
                let apart =
                    outline.ancestry(Instance(own)).take_while(|each| !outline.contains(*each, Instance(other)));
                apart.last().unwrap_or(Instance(own))
            };
            Tie::ComponentOrder(side(first, second), side(second, first))
        }
        (_, Lot::Input(_)) => Tie::InputOrder,
        _ => Tie::InputFirst,
    }
}
