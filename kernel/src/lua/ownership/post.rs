//! The messages of one transition, from `output` until the last of them has been delivered.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use super::sending::inspect;
use crate::lua::host::Host;
use crate::lua::switches::Switch;
use crate::lua::vm::{Held, Item, Reference, Stack, Table};
use crate::problem::Fallible;

pub(in crate::lua) struct Post {
    messages: RefCell<Vec<(u32, Held)>>,
    /// How many deliveries have begun.
    begun: Cell<usize>,
    current: Cell<Held>,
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
            begun: Cell::new(0),
            current: Cell::default(),
            in_flight: RefCell::default(),
            has_tables: Cell::new(false),
            sizes,
        }
    }

    #[inline]
    pub(in crate::lua) fn send(&self, host: &Host, stack: Stack<'_>, port: u32, position: i32) -> Fallible<()> {
        let item = stack.get(position);
        inspect(host, stack, item, |table| {
            self.in_flight.borrow_mut().insert(table.address, self.messages.borrow().len() + 1);
            self.has_tables.set(true);
            host.switches.set(Switch::GuardTables, true);
        })?;
        self.messages.borrow_mut().push((port, stack.hold(position, item)));
        Ok(())
    }

    /// Ends a delivery and begins the next, whose port it returns.
    #[inline]
    pub(in crate::lua) fn advance(&self, stack: Stack<'_>) -> Option<u32> {
        stack.release(self.current.take());
        let mut messages = self.messages.borrow_mut();
        if let Some((port, value)) = messages.get(self.begun.get()) {
            self.begun.set(self.begun.get() + 1);
            self.current.set(*value);
            return Some(*port);
        }
        messages.clear();
        self.begun.set(0);
        if self.has_tables.replace(false) {
            let mut in_flight = self.in_flight.borrow_mut();
            let used = in_flight.len();
            in_flight.clear();
            // Clearing costs the capacity, so one large message must not tax the small ones after it.
            in_flight.shrink_to(4 * used + 64);
        }
        None
    }

    #[inline]
    pub(in crate::lua) fn current(&self) -> Held {
        self.current.get()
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
