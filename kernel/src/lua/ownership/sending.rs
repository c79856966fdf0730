//! What may pass from one instance to another, and copies that share nothing.

use super::{Descent, refusals};
use crate::lua::host::Host;
use crate::lua::vm::{Held, Item, Stack, Table};
use crate::problem::Fallible;

/// A constant inside a message is worth remembering from this many values up.
const REMEMBERED_FROM: u64 = 32;
/// A remembered size is `values * LEVELS + height`.
const LEVELS: u64 = 256;

/// Checks that a value can be sent, and shows `modifiable` each table in it that is not constant.
#[inline]
pub(super) fn inspect(
    host: &Host,
    stack: Stack<'_>,
    item: Item<'_>,
    mut modifiable: impl FnMut(Table),
) -> Fallible<()> {
    match item {
        Item::Function | Item::Handle(_) => Err(refusals::unsendable(host, stack.site(), item.noun())),
        Item::Table(table) => {
            inspect_table(host, stack, table, &mut Descent::new("passed on"), &mut modifiable).map(drop)
        }
        _ => Ok(()),
    }
}

/// Returns how many levels the table has.
fn inspect_table(
    host: &Host,
    stack: Stack<'_>,
    table: Table,
    descent: &mut Descent,
    modifiable: &mut dyn FnMut(Table),
) -> Fallible<usize> {
    let is_constant = stack.is_frozen(table);
    if !is_constant {
        modifiable(table);
    } else if let Some(size) = host.post.remembered_size(stack, table) {
        let height = (size % LEVELS) as usize;
        descent.check_depth(height)?;
        descent.count(size / LEVELS)?;
        return Ok(height);
    }
    if stack.has_metatable(table) {
        return Err(refusals::unsendable(host, stack.site(), "a table with a metatable"));
    }
    descent.enter(host, stack, table)?;
    let (before, mut height) = (descent.counted, 1);
    stack.for_each(table, |key| {
        if stack.is_object(key) {
            return Err(refusals::bad_key(host, stack.site(), "passed on"));
        }
        if stack.is_object(key + 1) {
            let inner = stack
                .table(key + 1)
                .ok_or_else(|| refusals::unsendable(host, stack.site(), stack.get(key + 1).noun()))?;
            height = height.max(1 + inspect_table(host, stack, inner, descent, modifiable)?);
        }
        descent.count(1)
    })?;
    descent.leave();
    let values = descent.counted - before;
    if is_constant && values >= REMEMBERED_FROM {
        host.post.remember_size(stack, table, values * LEVELS + height as u64);
    }
    Ok(height)
}

/// What a copy does with the constant tables that it meets.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::lua) enum Constants {
    Copied,
    Shared,
}

/// Pushes a deep copy that is a tree.
pub(in crate::lua) fn push_copy(host: &Host, stack: Stack<'_>, position: i32, constants: Constants) -> Fallible<()> {
    match stack.table(position) {
        Some(table) => copy_table(host, stack, table, constants, &mut Descent::new("copied")),
        None => {
            stack.push_copy(position);
            Ok(())
        }
    }
}

fn copy_table(
    host: &Host,
    stack: Stack<'_>,
    table: Table,
    constants: Constants,
    descent: &mut Descent,
) -> Fallible<()> {
    if constants == Constants::Shared && stack.is_frozen(table) {
        stack.push_copy(table.position);
        return Ok(());
    }
    // Only tables count: a state may be larger than a message, but copying must end.
    descent.count(1)?;
    descent.enter(host, stack, table)?;
    let clone = stack.push_clone(table);
    stack.for_each(clone, |key| {
        if let Some(inner) = stack.table(key + 1) {
            stack.push_copy(key);
            copy_table(host, stack, inner, constants, descent)?;
            stack.raw_set(clone);
        }
        Fallible::Ok(())
    })?;
    descent.leave();
    Ok(())
}

/// Holds a parameter or a statistic as it is now, beyond the reach of whoever gave it.
pub(in crate::lua) fn hold_detached(host: &Host, stack: Stack<'_>, position: i32) -> Fallible<Held> {
    inspect(host, stack, stack.get(position), drop)?;
    push_copy(host, stack, position, Constants::Shared)?;
    let held = stack.hold(-1, stack.get(-1));
    stack.pop(1);
    Ok(held)
}
