//! Lines of items, and the activities that wait to put or to get one.
//!
//! Which getter accepts an item is a question to the model, so the caller asks it and then says what to do.

use std::collections::{BTreeMap, VecDeque};

use super::{ActivityId, Outcome, Process, Ticket, Wait};
use crate::measure::{Amount, MeasureId};
use crate::problem::Fallible;
use crate::time::Ticks;

pub(crate) type StoreId = u32;

const COUNT: &str = "count";

pub(crate) struct Store<V> {
    pub(crate) name: String,
    pub(crate) capacity: f64,
    pub(crate) items: VecDeque<V>,
    pub(crate) putters: BTreeMap<Ticket, ActivityId>,
    pub(crate) getters: BTreeMap<Ticket, ActivityId>,
    count: MeasureId,
}

impl<V> Store<V> {
    pub(crate) fn has_room(&self) -> bool {
        (self.items.len() as f64) < self.capacity
    }
}

impl<V, B> Process<V, B> {
    pub(crate) fn add_store(&mut self, name: &str, capacity: f64) -> Fallible<StoreId> {
        self.claim(name, &[COUNT])?;
        let title = format!("{name} {COUNT}");
        let count = self.measures.borrow_mut().open(self.owner, &title, Amount::level(0.0), self.agenda.now)?;
        let (items, putters, getters) = Default::default();
        self.stores.push(Store { name: name.to_owned(), capacity, items, putters, getters, count });
        let id = self.stores.len() as StoreId - 1;
        self.track_count(id).map(|()| id)
    }

    fn track_count(&self, store: StoreId) -> Fallible<()> {
        let Store { items, count, .. } = &self.stores[store as usize];
        self.measures.borrow_mut().record(self.owner, *count, Amount::level(items.len() as f64), self.agenda.now)
    }

    pub(crate) fn keep_item(&mut self, store: StoreId, item: V) -> Fallible<()> {
        self.stores[store as usize].items.push_back(item);
        self.track_count(store)
    }

    pub(crate) fn remove_item(&mut self, store: StoreId, position: usize) -> Fallible<()> {
        self.stores[store as usize].items.remove(position);
        self.track_count(store)
    }

    pub(crate) fn wait_for_room(&mut self, id: ActivityId, store: StoreId, patience: Ticks) {
        let ticket = self.ticket();
        self.stores[store as usize].putters.insert(ticket, id);
        self.wait(id, Wait::Room { store, ticket }, patience);
    }

    pub(crate) fn wait_for_item(&mut self, id: ActivityId, store: StoreId, patience: Ticks) {
        let ticket = self.ticket();
        self.stores[store as usize].getters.insert(ticket, id);
        self.wait(id, Wait::Item { store, ticket }, patience);
    }

    /// If there is room, lets the first putter go on. Its item must be put.
    pub(crate) fn admit_putter(&mut self, store: StoreId) -> Fallible<Option<ActivityId>> {
        let store = &self.stores[store as usize];
        let first = store.putters.values().next().copied().filter(|_| store.has_room());
        first.map(|id| self.hand_over(id, Outcome::Done).map(|()| id)).transpose()
    }

    /// Lets a getter go on, which has been given its item.
    pub(crate) fn serve_getter(&mut self, id: ActivityId) -> Fallible<()> {
        self.hand_over(id, Outcome::Item)
    }
}
