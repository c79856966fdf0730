//! The messages of one event or cycle, from `output` until the last of them has been delivered.

use std::cell::{Cell, Ref, RefCell};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::sending::{Constants, hold_detached, inspect, push_copy};
use crate::engine::MessageId;
use crate::lua::host::Host;
use crate::lua::switches::Switch;
use crate::lua::vm::{Held, Item, Reference, Site, Slot, Stack, Table};
use crate::problem::Fallible;
use crate::structure::{InstanceId, Number};

#[derive(Clone, Copy)]
struct Message {
    port: u32,
    value: Slot,
    /// A modifiable table that only the post holds. Each receiver gets a copy.
    is_detached: bool,
    /// The place of its sending in a chain of causes at this instant, where that matters. Otherwise 0.
    chain: u32,
    /// Its position among the addresses, from 1; or 0.
    address: u32,
}

/// The members that a message is for, and who said so where.
pub(in crate::lua) struct Address {
    pub(in crate::lua) numbers: SmallVec<[Number; 4]>,
    pub(in crate::lua) sender: InstanceId,
    pub(in crate::lua) site: Option<Site>,
}

pub(in crate::lua) struct Post {
    messages: RefCell<Vec<Message>>,
    addresses: RefCell<Vec<Address>>,
    /// How many deliveries have begun.
    begun: Cell<usize>,
    /// Some message holds a reference, or has an address.
    has_objects: Cell<bool>,
    /// For each modifiable table that was sent, the number of the last message that holds it, from 1.
    in_flight: RefCell<FxHashMap<usize, usize>>,
    has_tables: Cell<bool>,
    /// A table with weak keys: the sizes of constants that were found fit to send.
    sizes: Reference,
}

impl Post {
    pub(in crate::lua) fn new(stack: Stack<'_>) -> Self {
        let sizes = stack.push_table(0);
        let metatable = stack.push_table(0);
        stack.push_text("k");
        stack.set_field(metatable, "__mode");
        stack.set_metatable(sizes);
        let sizes = stack.reference(sizes.position);
        stack.pop(1);
        Self {
            messages: RefCell::default(),
            addresses: RefCell::default(),
            begun: Cell::new(0),
            has_objects: Cell::new(false),
            in_flight: RefCell::default(),
            has_tables: Cell::new(false),
            sizes,
        }
    }

    /// Posts the value at `position`: a table itself, or if `detached` a copy of it as it is now.
    #[inline]
    pub(in crate::lua) fn send(
        &self,
        host: &Host,
        stack: Stack<'_>,
        port: u32,
        position: i32,
        detached: bool,
    ) -> Fallible<()> {
        let item = stack.get(position);
        let is_detached = detached && matches!(item, Item::Table(table) if !stack.is_frozen(table));
        let value = if is_detached {
            hold_detached(host, stack, position)?.into()
        } else {
            inspect(host, stack, item, |table| {
                self.in_flight.borrow_mut().insert(table.address, self.messages.borrow().len() + 1);
                self.has_tables.set(true);
                host.switches.set(Switch::GuardTables, true);
            })?;
            stack.hold_slot(position)
        };
        host.switches.set(Switch::HasSent, true);
        self.has_objects.set(self.has_objects.get() || value.is_object());
        self.messages.borrow_mut().push(Message {
            port,
            value,
            is_detached,
            chain: host.processes.chain.get() as u32,
            address: 0,
        });
        Ok(())
    }

    /// Posts a value that is no table, ahead of the messages that came after the first `earlier`.
    #[inline(always)]
    pub(in crate::lua) fn send_plain(&self, port: u32, value: Slot, earlier: usize) {
        let mut messages = self.messages.borrow_mut();
        self.has_objects.set(self.has_objects.get() || value.is_object());
        messages.push(Message { port, value, is_detached: false, chain: 0, address: 0 });
        if messages.len() > earlier + 1 {
            self.put_last_first(&mut messages[earlier..]);
        }
    }

    #[cold]
    fn put_last_first(&self, messages: &mut [Message]) {
        messages.rotate_right(1);
        self.in_flight.borrow_mut().values_mut().for_each(|last| *last += 1);
    }

    #[inline(always)]
    pub(in crate::lua) fn count(&self) -> usize {
        self.messages.borrow().len()
    }

    #[inline(always)]
    pub(in crate::lua) fn port_of(&self, message: MessageId) -> Option<u32> {
        self.messages.borrow().get(message as usize).map(|message| message.port)
    }

    /// The value, which no model may be given if it is detached.
    #[inline(always)]
    pub(in crate::lua) fn value_of(&self, message: MessageId) -> (Slot, bool) {
        let Message { value, is_detached, .. } = self.messages.borrow()[message as usize];
        (value, is_detached)
    }

    /// Raises a message's place in its chain to `least`, and returns it.
    #[inline]
    pub(in crate::lua) fn lengthen_chain(&self, message: MessageId, least: u64) -> u64 {
        let chain = &mut self.messages.borrow_mut()[message as usize].chain;
        *chain = (*chain).max(least as u32);
        u64::from(*chain)
    }

    /// Addresses the message that has just been posted.
    pub(in crate::lua) fn address_last(&self, address: Address) {
        let mut addresses = self.addresses.borrow_mut();
        addresses.push(address);
        self.has_objects.set(true);
        self.messages.borrow_mut().last_mut().into_iter().for_each(|last| last.address = addresses.len() as u32);
    }

    #[inline]
    pub(in crate::lua) fn address_of(&self, message: MessageId) -> Option<Ref<'_, Address>> {
        let position = self.messages.borrow()[message as usize].address.checked_sub(1)?;
        Some(Ref::map(self.addresses.borrow(), |addresses| &addresses[position as usize]))
    }

    /// Pushes the value as a receiver gets it.
    #[inline]
    pub(in crate::lua) fn push_received(&self, host: &Host, stack: Stack<'_>, message: MessageId) -> Fallible<()> {
        let (value, is_detached) = self.value_of(message);
        stack.push(value);
        if is_detached {
            push_copy(host, stack, -1, Constants::Shared)?;
            stack.replace(-2);
        }
        Ok(())
    }

    #[inline(always)]
    pub(in crate::lua) fn begin_delivery(&self, message: MessageId) {
        self.begun.set(message as usize + 1);
    }

    #[inline(always)]
    pub(in crate::lua) fn discard(&self, stack: Stack<'_>) {
        if self.has_objects.replace(false) {
            self.release_objects(stack);
        }
        self.messages.borrow_mut().clear();
        self.begun.set(0);
    }

    fn release_objects(&self, stack: Stack<'_>) {
        self.messages.borrow().iter().for_each(|message| stack.release(message.value));
        self.addresses.borrow_mut().clear();
        if self.has_tables.replace(false) {
            let mut in_flight = self.in_flight.borrow_mut();
            let used = in_flight.len();
            in_flight.clear();
            // Clearing costs the capacity, so one large message must not tax the small ones after it.
            in_flight.shrink_to(4 * used + 64);
        }
    }

    #[inline]
    pub(in crate::lua) fn has_tables_in_flight(&self) -> bool {
        self.has_tables.get()
    }

    #[inline]
    pub(super) fn is_in_flight(&self, table: Table) -> bool {
        self.has_tables.get()
            && self.in_flight.borrow().get(&table.address).is_some_and(|last| *last >= self.begun.get())
    }

    /// False while the sender is still running.
    pub(super) fn is_delivering(&self) -> bool {
        self.begun.get() > 0
    }

    pub(super) fn remembered_size(&self, stack: Stack<'_>, constant: Table) -> Option<u64> {
        let sizes = stack.push_table_reference(self.sizes);
        stack.push_copy(constant.position);
        stack.raw_get(sizes);
        let size = if let Item::Number(size) = stack.get(-1) { Some(size as u64) } else { None };
        stack.pop(2);
        size
    }

    pub(super) fn remember_size(&self, stack: Stack<'_>, constant: Table, size: u64) {
        let sizes = stack.push_table_reference(self.sizes);
        stack.push_copy(constant.position);
        stack.push(Held::Number(size as f64));
        stack.raw_set(sizes);
        stack.pop(1);
    }
}
