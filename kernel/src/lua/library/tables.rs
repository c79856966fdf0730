//! Every function that can change a table, put behind the barrier; and `const` and `copy`.

use std::cell::Cell;

use super::Functions;
use super::arguments::Arguments;
use crate::lua::host::Host;
use crate::lua::ownership::{Constants, freeze, permit_change, push_copy, weak_table, write};
use crate::lua::switches::Switch;
use crate::lua::vm::{Held, Item, Stack, native};
use crate::problem::{Code, Fallible, Problem};

#[derive(Default)]
pub(super) struct Loops {
    /// A run warns of that once.
    has_met_unordered_key: Cell<bool>,
}

pub(super) fn globals() -> Functions {
    vec![
        (c"const", native(constant)),
        (c"copy", native(copy)),
        (c"met_unordered_key", native(met_unordered_key)),
        (c"ordered_next", native(ordered_next)),
        (c"refuse_weak_table", native(|host, stack| Err(weak_table(host, stack.site())))),
        (c"rawset", native(rawset)),
        (c"setmetatable", native(set_metatable)),
    ]
}

pub(super) fn table_library() -> Functions {
    vec![
        (c"insert", native(insert)),
        (c"remove", native(remove)),
        (c"sort", native(sort)),
        (c"move", native(shift)),
        (c"clear", native(clear)),
        (c"freeze", native(constant)),
    ]
}

/// A loop has met a table or a function as a key. If it names no iterator, its subject is the argument.
fn met_unordered_key(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let has_own_order = matches!(stack.get(1), Item::Function) || stack.top() > 0 && stack.push_metafield(1, c"__iter");
    if !has_own_order && host.entered_tab.get().is_some() && host.is_in_process() {
        return Err(unordered_keys());
    }
    if !has_own_order && host.entered_tab.get().is_some() && !host.features.loops.has_met_unordered_key.replace(true) {
        let message = "This loop goes through keys that are tables or functions. Their order differs from run to run, and so may the results.";
        let hint = "Use names or numbers as the keys, or keep the items in a list and loop over that.";
        host.warn(Problem::new(Code::BadKey, message, hint), stack.site());
    }
    Ok(0)
}

fn unordered_keys() -> Box<Problem> {
    let message = "This goes through keys that are tables, functions or activities. Their order differs from run to run, and so could the results.";
    let hint = "Keep the items in a list too, and go through that. To see whether such a table is empty, write next(t) == nil.";
    Problem::new(Code::BadKey, message, hint)
}

/// A process's `next`.
fn ordered_next(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let results = stack.forward_to(host.features.originals.next);
    if stack.is_object(-results) { Err(unordered_keys()) } else { Ok(results) }
}

fn constant(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    stack.set_top(1);
    stack.table(1).map_or(Ok(()), |table| freeze(host, stack, table, &|| stack.site()))?;
    Ok(1)
}

fn copy(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    stack.set_top(1);
    push_copy(host, stack, 1, Constants::Copied).map(|()| 1)
}

fn rawset(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    stack.set_top(3);
    if matches!(stack.get(2), Item::Text(b"__mode")) && host.is_in_process() {
        return Err(weak_table(host, stack.site()));
    }
    write(host, stack, Arguments(stack, "rawset(table, key, value)").table(1)?, 2, 3)?;
    stack.set_top(1);
    Ok(1)
}

fn set_metatable(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let table = Arguments(stack, "setmetatable(table, metatable)").table(1)?;
    let change = permit_change(host, stack, table)?;
    stack.forward_to(host.features.originals.set_metatable);
    if stack.push_metafield(1, c"__mode") {
        return Err(weak_table(host, stack.site()));
    }
    change.sets_metatable_of(table);
    change.finish();
    stack.set_top(1);
    Ok(1)
}

fn insert(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let table = Arguments(stack, "table.insert(list, value)").table(1)?;
    let change = permit_change(host, stack, table)?;
    let value = stack.top();
    if !change.is_to_state() || value < 2 {
        return Ok(stack.forward_to(host.features.originals.insert));
    }
    // Outside the list, Luau shifts nothing and overwrites.
    if value == 3
        && let Some(index) = stack.integer(2)
        && (index < 1 || index as usize > stack.length(table))
    {
        stack.push(Held::Number(f64::from(index)));
        return write(host, stack, table, 4, 3).map(|()| 0);
    }
    let item = stack.table(value).map(|table| Held::Object(stack.reference(table.position)));
    stack.forward_to(host.features.originals.insert);
    if let Some(item) = item {
        stack.push(item);
        stack.release(item);
        change.takes_in(-1)?;
        change.finish();
    }
    Ok(0)
}

fn remove(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let table = Arguments(stack, "table.remove(list, position)").table(1)?;
    if host.switches.is_on(Switch::GuardTables) {
        permit_change(host, stack, table)?;
    }
    let is_done = match stack.get(2) {
        Item::Nil => stack.remove_in_place(table, None),
        Item::Number(position) => stack.remove_in_place(table, Some(position)),
        _ => false,
    };
    let results = if is_done { 1 } else { stack.forward_to(host.features.originals.remove) };
    if results == 1 && stack.is_object(-1) {
        let change = permit_change(host, stack, table)?;
        change.lets_go(-1);
        change.finish();
    }
    Ok(results)
}

/// Sorting only swaps, so the ledger does not change.
fn sort(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    /// Luau can be stopped only in a Lua function, so from this length up each other comparison looks for a stop.
    const LONG: usize = 512;
    let list = Arguments(stack, "table.sort(list, is_before)").table(1)?;
    permit_change(host, stack, list)?;
    if stack.length(list) >= LONG && (matches!(stack.get(2), Item::Nil) || stack.is_native(2)) {
        stack.set_top(2);
        stack.push_capturing_native(c"is_before", native(stoppable_comparison));
    }
    stack.forward_to(host.features.originals.sort);
    // The comparison may have sent or frozen the list on the way.
    permit_change(host, stack, list).map(|_| 0)
}

fn stoppable_comparison(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.check_stop()?;
    stack.push_captured();
    if let Item::Nil = stack.get(3) {
        stack.push(Held::Boolean(stack.is_less(1, 2)));
    } else {
        stack.insert(1);
        stack.call(2, Some(1));
    }
    Ok(1)
}

/// `table.move`, one store at a time, so that it keeps the ledger and can be stopped.
fn shift(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let arguments = Arguments(stack, "table.move(from, first, last, index, to)");
    stack.set_top(5);
    let source = arguments.table(1)?;
    let destination = if let Item::Nil = stack.get(5) { source } else { arguments.table(5)? };
    let whole = |position: i32| {
        stack.integer(position).map(i64::from).ok_or_else(|| arguments.refuse(position, "a whole number"))
    };
    let (first, last, start) = (whole(2)?, whole(3)?, whole(4)?);
    let count = last - first + 1;
    if start + count - 1 > i64::from(i32::MAX) {
        return Err(arguments.refuse(4, "small enough for every element to fit"));
    }
    let goes_backwards = source.address == destination.address && (first + 1..=last).contains(&start);
    for step in 0..count {
        host.check_stop()?;
        let offset = if goes_backwards { count - 1 - step } else { step };
        stack.push(Held::Number((start + offset) as f64));
        stack.push_element(source, (first + offset) as i32);
        write(host, stack, destination, 6, 7)?;
        stack.set_top(5);
    }
    stack.push_copy(destination.position);
    Ok(1)
}

fn clear(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let table = Arguments(stack, "table.clear(table)").table(1)?;
    let change = permit_change(host, stack, table)?;
    if change.is_to_state() {
        stack.for_each(table, |key| {
            change.lets_go(key + 1);
            Fallible::Ok(())
        })?;
    }
    stack.forward_to(host.features.originals.clear);
    change.finish();
    Ok(0)
}
