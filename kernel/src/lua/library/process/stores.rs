//! Making stores, and putting and getting their items.

use super::{Call, called, called_to_wait};
use crate::analysis::functions::process::{GET, PUT, STORE};
use crate::lua::host::Host;
use crate::lua::library::Functions;
use crate::lua::library::arguments::give;
use crate::lua::process::BYTES_PER_VALUE;
use crate::lua::vm::{HandleKind, Held, Item, Slot, Stack, native};
use crate::problem::Fallible;
use crate::process::{StoreId, Ticket};

pub(super) fn globals() -> Functions {
    vec![(c"store", native(store)), (c"put", native(put)), (c"get", native(get))]
}

impl Call<'_> {
    /// Gives an item that is held to the longest waiter that accepts it, or else keeps it.
    fn offer(self, store: StoreId, item: Slot) -> Fallible<()> {
        let process = self.stage.process;
        let getter_after = |ticket: Ticket| {
            process.borrow().stores[store as usize]
                .getters
                .range(ticket + 1..)
                .next()
                .map(|(ticket, id)| (*ticket, *id))
        };
        let mut next = getter_after(0);
        while let Some((ticket, getter)) = next {
            if self.stage.passes(getter, Some(item))? {
                self.stage.keep(getter, item);
                return process.borrow_mut().serve_getter(getter);
            }
            next = getter_after(ticket);
        }
        process.borrow_mut().keep_item(store, item)?;
        self.stage.count_value()
    }

    /// Takes the oldest item that the running activity accepts.
    fn remove_accepted(self, store: StoreId) -> Fallible<Option<Slot>> {
        let item_at = |position: usize| self.stage.process.borrow().stores[store as usize].items.get(position).copied();
        for (position, item) in (0..).map_while(item_at).enumerate() {
            if self.stage.passes(self.activity, Some(item))? {
                self.stage.host.memory.count_outside(-BYTES_PER_VALUE);
                return self.stage.process.borrow_mut().remove_item(store, position).map(|()| Some(item));
            }
        }
        Ok(None)
    }
}

fn store(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    called(host, stack, &STORE, "store(\"Shelf\", 10), or store(\"Shelf\") for no limit", |call| {
        let name = call.name()?;
        let capacity = if let Item::Nil = stack.get(2) { f64::INFINITY } else { call.capacity(2, 1.0)? };
        call.expect_no_more_than(2)?;
        let position = call.stage.process.borrow_mut().add_store(&name, capacity)?;
        call.give_handle(HandleKind::Store, position, 0)
    })
}

fn put(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    called_to_wait(host, stack, &PUT, "put(store, item, options)", |call| {
        let store = call.handle(1, HandleKind::Store)?.position;
        if let Item::Nil = stack.get(2) {
            return Err(call.refuse(2, "The item", "a value"));
        }
        let (options, item) = (call.options(3, &[])?, stack.hold_slot(2));
        if call.stage.process.borrow().stores[store as usize].has_room() {
            return call.offer(store, item).and_then(|()| give(stack, Held::Boolean(true)));
        }
        call.stage.keep(call.activity, item);
        call.stage.process.borrow_mut().wait_for_room(call.activity, store, options.patience);
        call.wait(false)
    })
}

fn get(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    called_to_wait(host, stack, &GET, "get(store, options)", |call| {
        let (store, options) = (call.handle(1, HandleKind::Store)?.position, call.options(2, &["where"])?);
        if options.has_test {
            call.stage.keep(call.activity, stack.hold_slot(-1));
        }
        let Some(item) = call.remove_accepted(store)? else {
            call.stage.process.borrow_mut().wait_for_item(call.activity, store, options.patience);
            return call.wait(true);
        };
        call.stage.keep(call.activity, Slot::NIL);
        stack.push(item);
        stack.release(item);
        let admit = || call.stage.process.borrow_mut().admit_putter(store);
        while let Some(putter) = admit()? {
            call.offer(store, call.stage.take_kept(putter, Slot::NIL))?;
        }
        Ok(1)
    })
}
