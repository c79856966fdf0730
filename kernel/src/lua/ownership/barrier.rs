//! The slow path of every store: checks the rules, and keeps the ledger.

use super::ledger::{Holder, variable_holder};
use super::refusals;
use crate::lua::host::Host;
use crate::lua::switches::Switch;
use crate::lua::vm::{Item, Site, Stack, Table};
use crate::problem::{Code, Fallible, Problem};

/// Permission to change a table or a variable. What goes in and out must be reported through it.
pub(in crate::lua) struct Change<'a> {
    host: &'a Host,
    stack: Stack<'a>,
    /// `None` for a table that is in no state.
    holder: Option<Holder>,
}

impl Change<'_> {
    pub(in crate::lua) fn is_to_state(&self) -> bool {
        self.holder.is_some()
    }

    #[inline]
    pub(in crate::lua) fn takes_in(&self, position: i32) -> Fallible<()> {
        match self.holder.and_then(|holder| Some((holder, self.stack.table(position)?))) {
            Some((holder, table)) => {
                self.host.ownership.ledger.borrow_mut().link(self.stack, self.host.instance.get(), holder, table, 0)
            }
            None => Ok(()),
        }
    }

    #[inline]
    pub(in crate::lua) fn lets_go(&self, position: i32) {
        if let Some((holder, table)) = self.holder.and_then(|holder| Some((holder, self.stack.table(position)?))) {
            self.host.ownership.ledger.borrow_mut().unlink(self.stack, self.host.instance.get(), holder, table);
        }
    }

    pub(in crate::lua) fn sets_metatable_of(&self, table: Table) {
        if self.is_to_state() {
            self.host.ownership.ledger.borrow_mut().note_metatable(self.stack, table);
        }
    }

    /// Call this once the table and the ledger agree again.
    #[inline]
    pub(in crate::lua) fn finish(self) {
        if self.is_to_state() {
            let mut ledger = self.host.ownership.ledger.borrow_mut();
            if ledger.is_due_for_sweep() {
                ledger.sweep(self.stack, self.host.instance.get());
            }
            self.host.switches.set(Switch::Unsettled, ledger.backlog() > 0);
        }
    }
}

#[inline]
pub(in crate::lua) fn permit_change<'a>(host: &'a Host, stack: Stack<'a>, table: Table) -> Fallible<Change<'a>> {
    let is_state = check_change(host, stack, table, &|| stack.site())?;
    Ok(Change { host, stack, holder: is_state.then_some(table.address) })
}

/// Returns whether the table is in the running instance's state.
#[inline]
pub(super) fn check_change(
    host: &Host,
    stack: Stack<'_>,
    table: Table,
    site: &dyn Fn() -> Option<Site>,
) -> Fallible<bool> {
    let owner = host.ownership.ledger.borrow().owner(table);
    Err(match owner {
        None if stack.is_frozen(table) => refusals::constant_table_write(host, site()),
        Some(owner) if owner != host.instance.get() => refusals::foreign_table_write(host, site(), owner),
        Some(_) if host.switches.is_on(Switch::Reading) => refusals::table_write_while_reading(host, site()),
        _ if !host.post.is_in_flight(table) => return Ok(owner.is_some()),
        _ if host.post.is_delivering() => refusals::received_table_write(host, site()),
        _ => refusals::sent_table_write(host, site()),
    })
}

/// `rawset(table, key, value)`, with the key and the value at these positive positions.
pub(in crate::lua) fn write(host: &Host, stack: Stack<'_>, table: Table, key: i32, value: i32) -> Fallible<()> {
    let change = permit_change(host, stack, table)?;
    stack.push_copy(key);
    stack.raw_get(table);
    stack.push_copy(key);
    stack.push_copy(value);
    // This refuses a nil key, which `pcall` may catch, so the ledger comes after.
    stack.raw_set(table);
    change.lets_go(-1);
    stack.pop(1);
    if change.is_to_state() && stack.is_object(key) && !matches!(stack.get(value), Item::Nil) {
        host.ownership.ledger.borrow_mut().note_key(stack, table, key);
    }
    change.takes_in(value)?;
    change.finish();
    Ok(())
}

/// `store_element(table, key, value)` is `table[key] = value`, `__newindex` included.
pub(in crate::lua) fn store(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    /// Luau's own limit on a chain of `__newindex` tables.
    const LONGEST_CHAIN: usize = 100;
    for _ in 0..LONGEST_CHAIN {
        let Some(table) = stack.table(1) else {
            // Luau words the error.
            stack.set_with_metamethods(1);
            return Ok(0);
        };
        let is_redirected = stack.has_metatable(table) && {
            stack.push_copy(2);
            stack.raw_get(table);
            matches!(stack.get(-1), Item::Nil) && stack.push_metafield(1, c"__newindex")
        };
        if !is_redirected {
            return write(host, stack, table, 2, 3).map(|()| 0);
        }
        if let Item::Function = stack.get(-1) {
            (1..=3).for_each(|position| stack.push_copy(position));
            stack.call(3, Some(0));
            return Ok(0);
        }
        stack.replace(1);
        stack.set_top(3);
    }
    Err(Problem::without_hint(Code::Lua, "The chain of __newindex tables has no end."))
}

/// `set_variable(V, slot, value)` is `V[slot] = value`.
pub(in crate::lua) fn set_variable(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let (Some(variables), Item::Number(slot)) = (stack.table(1), stack.get(2)) else {
        unreachable!("only generated code calls this")
    };
    let (slot, id) = (slot as usize, host.instance.get());
    let name = || host.loaded_model(id).variables.borrow().names()[slot - 1].clone();
    if host.instances.borrow()[id as usize].constants.get(slot) == Some(&true) {
        return Err(refusals::constant_write(host, &name()));
    }
    match host.tab() {
        Some(tab) if tab.only_reads() => return Err(refusals::variable_write_while_reading(tab, &name())),
        Some(tab) if tab.makes_constants() => {
            let mut constants = host.ownership.new_constants.borrow_mut();
            let length = constants.len().max(slot + 1);
            constants.resize(length, false);
            constants[slot] = true;
        }
        _ => (),
    }
    let change = Change { host, stack, holder: (!host.loaded_model(id).is_process).then(|| variable_holder(slot)) };
    stack.push_element(variables, slot as i32);
    change.lets_go(4);
    stack.push_copy(3);
    stack.set_element(variables, slot as i32);
    change.takes_in(3)?;
    change.finish();
    Ok(0)
}
