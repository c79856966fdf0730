//! The messages that have come to a process, and the activities that wait for one.

use std::collections::{BTreeMap, VecDeque};

use super::{ActivityId, Outcome, Process, Ticket, Wait};
use crate::problem::Fallible;
use crate::structure::Number;
use crate::time::Ticks;

pub(crate) struct Received<V> {
    pub(crate) port: u32,
    pub(crate) value: V,
    /// The member that it came out of, or 0.
    pub(crate) sender: Number,
}

pub(crate) struct Inbox<V> {
    /// For each port, oldest first.
    kept: Vec<VecDeque<(Ticket, Received<V>)>>,
    /// For each port, whether an activity has ever asked for it.
    is_heeded: Vec<bool>,
    /// By the port that they wait on, or `None` for any.
    pub(super) receivers: BTreeMap<(Option<u32>, Ticket), ActivityId>,
}

impl<V> Inbox<V> {
    pub(super) fn new(ports: usize) -> Self {
        let kept = (0..ports).map(|_| VecDeque::new()).collect();
        Self { kept, is_heeded: vec![false; ports], receivers: BTreeMap::new() }
    }

    /// Takes the oldest message on the port, or on any.
    pub(crate) fn take(&mut self, port: Option<u32>) -> Option<Received<V>> {
        match port {
            Some(port) => self.is_heeded[port as usize] = true,
            None => self.is_heeded.fill(true),
        }
        let fronts = (0..).zip(&self.kept).filter_map(|(port, kept)| Some((kept.front()?.0, port)));
        let port = port.or_else(|| Some(fronts.min()?.1))?;
        self.kept[port as usize].pop_front().map(|(_, message)| message)
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = &V> {
        self.kept.iter().flatten().map(|(_, message)| &message.value)
    }

    /// Each port that has messages: its position, their number, and whether it has ever been received from.
    pub(crate) fn unread(&self) -> impl Iterator<Item = (usize, usize, bool)> {
        let ports = self.kept.iter().enumerate().filter(|(_, kept)| !kept.is_empty());
        ports.map(|(port, kept)| (port, kept.len(), self.is_heeded[port]))
    }
}

impl<V: Copy, B> Process<V, B> {
    pub(crate) fn wait_for_message(&mut self, id: ActivityId, port: Option<u32>, patience: Ticks) {
        let ticket = self.ticket();
        self.inbox.receivers.insert((port, ticket), id);
        self.wait(id, Wait::Message { port, ticket }, patience);
    }

    /// Keeps a message, or else returns the longest waiter, which must be given the value.
    /// `chain` is the place of its cause in a chain at this instant.
    pub(crate) fn deliver(&mut self, message: Received<V>, now: Ticks, chain: u64) -> Fallible<Option<ActivityId>> {
        (self.agenda.now, self.agenda.chain) = (now, chain);
        let first = |port: Option<u32>| self.inbox.receivers.range((port, 0)..=(port, Ticket::MAX)).next();
        let waiters = [first(Some(message.port)), first(None)].into_iter().flatten();
        if let Some((_, id)) = waiters.map(|((_, ticket), id)| (*ticket, *id)).min() {
            return self.hand_over(id, Outcome::Message(message.port, message.sender)).map(|()| Some(id));
        }
        let ticket = self.ticket();
        self.inbox.kept[message.port as usize].push_back((ticket, message));
        Ok(None)
    }
}
