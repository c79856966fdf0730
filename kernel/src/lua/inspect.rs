//! Reads an instance's variables from outside. No Lua runs, not even a metamethod, so nothing can change.

use std::convert::Infallible;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::abridged::{Abridged, Image, PREVIEW};
use super::compile::built_in_global;
use super::host::Host;
use super::runtime::Runtime;
use super::snapshot::push_value;
use super::vm::{Item, Stack, Table};
use crate::analysis::functions::is_original;
use crate::engine::MessageId;
use crate::limits::TABLE_DEPTH;
use crate::structure::InstanceId;
use crate::time::Unit;
use crate::value::{Value, is_identifier};

/// A variable, or an entry of a table.
pub(crate) struct Found {
    pub(crate) key: Value,
    pub(crate) value: Value,
    pub(crate) size: Option<usize>,
    pub(crate) is_constant: bool,
}

impl Runtime {
    pub(crate) fn resolution(&self) -> Unit {
        self.host.run.resolution
    }

    /// The start of a message's value.
    pub(crate) fn preview(&self, message: MessageId) -> Value {
        let read = |host: &Host, stack: Stack<'_>| {
            stack.push(self.host.post.value_of(message).0);
            Some(preview(host, stack, -1))
        };
        match self.host.post.value_of(message).0 {
            value if let Some(number) = value.as_number() => Value::Number(number),
            value if let Some(ticks) = value.as_duration() => Value::Duration(ticks.at(self.resolution())),
            _ => self.look(read).unwrap_or(Value::Nil),
        }
    }

    /// A copy of the state variables, with at most `budget` values from each.
    pub(crate) fn image(&self, id: InstanceId, budget: usize) -> Option<Image> {
        self.look(|host, stack| {
            let (variables, mut image) = (push_variables(host, stack, id)?, Image::new(budget));
            let names = host.loaded_model(id).variables.borrow();
            for (slot, name) in (1..).zip(names.names()).filter(|(slot, _)| !is_constant(host, id, *slot)) {
                stack.push_element(variables, slot);
                image.add(name, host, stack);
                stack.pop(1);
            }
            Some(image)
        })
    }

    /// Some of the variables, or of the entries of the table at `path`; and how many there are in all.
    pub(crate) fn entries(&self, id: InstanceId, path: &[Value], positions: Range<usize>) -> (Vec<Found>, usize) {
        let found = self.look(|host, stack| {
            let variables = push_variables(host, stack, id)?;
            let slots = own_slots(host, stack, id, variables);
            let Some((name, keys)) = path.split_first() else {
                let page = slots.iter().skip(positions.start).take(positions.len()).map(|(name, slot)| {
                    stack.push_element(variables, *slot);
                    pop_found(host, stack, name.clone(), is_constant(host, id, *slot))
                });
                return Some((page.collect(), slots.len()));
            };
            let (_, slot) = slots.iter().find(|(each, _)| each == name)?;
            stack.push_element(variables, *slot);
            let table = keys.iter().try_fold(stack.table(-1)?, |table, key| {
                push_value(stack, key);
                stack.raw_get(table);
                stack.table(-1)
            })?;
            Some(page_of(host, stack, table, positions, is_constant(host, id, *slot)))
        });
        found.unwrap_or_default()
    }

    /// If the memory limit leaves no room to look, that is no failure of the run.
    fn look<T>(&self, work: impl FnOnce(&Host, Stack<'_>) -> Option<T>) -> Option<T> {
        self.aside(|host, stack| Ok(work(host, stack))).ok().flatten()
    }
}

pub(super) fn preview(host: &Host, stack: Stack<'_>, position: i32) -> Value {
    Abridged::read(host, stack, position, &mut { PREVIEW }).to_value()
}

/// `None` if the instance has no code, or the run failed before it started.
pub(super) fn push_variables(host: &Host, stack: Stack<'_>, id: InstanceId) -> Option<Table> {
    let variables = host.instances.borrow().get(id as usize)?.variables?;
    Some(stack.push_table_reference(variables))
}

/// The places in the running instance's state that hold the table at `address`, as its code would name them.
pub(super) fn places_of(host: &Host, stack: Stack<'_>, address: usize) -> Vec<String> {
    let (id, top) = (host.instance.get(), stack.top());
    let mut search = Search { host, stack, address, seen: FxHashSet::default(), found: Vec::new() };
    if let Some(variables) = push_variables(host, stack, id) {
        for (slot, name) in (1..).zip(host.loaded_model(id).variables.borrow().names()) {
            stack.push_element(variables, slot);
            stack.table(-1).into_iter().for_each(|table| search.visit(table, name.clone(), 0));
            stack.pop(1);
        }
    }
    stack.set_top(top);
    search.found
}

struct Search<'a> {
    host: &'a Host,
    stack: Stack<'a>,
    address: usize,
    seen: FxHashSet<usize>,
    found: Vec<String>,
}

impl Search<'_> {
    fn visit(&mut self, table: Table, path: String, depth: usize) {
        if table.address == self.address {
            return self.found.push(path);
        }
        if depth == TABLE_DEPTH || self.stack.is_frozen(table) || !self.seen.insert(table.address) {
            return;
        }
        let Ok(()) = self.stack.for_each(table, |key| {
            if let Some(inner) = self.stack.table(key + 1) {
                let path = match Abridged::key(self.host, self.stack, key) {
                    Value::Text(name) if is_identifier(&name) => format!("{path}.{name}"),
                    key => format!("{path}[{key}]"),
                };
                self.visit(inner, path, depth + 1);
            }
            Ok::<(), Infallible>(())
        });
    }
}

fn is_constant(host: &Host, id: InstanceId, slot: i32) -> bool {
    host.instances.borrow()[id as usize].constants.get(slot as usize) == Some(&true)
}

/// Whether the value on top is still the built-in that a variable of this name starts as.
pub(super) fn is_untouched_built_in(stack: Stack<'_>, name: &str) -> bool {
    if !is_original(name) {
        return false;
    }
    stack.push_field(stack.globals(), built_in_global(name));
    let is_same = match (stack.get(-2), stack.get(-1)) {
        (Item::Table(own), Item::Table(built_in)) => own.address == built_in.address,
        (Item::Text(own), Item::Text(built_in)) => own == built_in,
        (Item::Function, Item::Function) => stack.to_native(-2).is_some(),
        _ => false,
    };
    stack.pop(1);
    is_same
}

/// The names and slots of the instance's own variables: the state, then the constants, each by name.
fn own_slots(host: &Host, stack: Stack<'_>, id: InstanceId, variables: Table) -> Vec<(Value, i32)> {
    let names = host.loaded_model(id).variables.borrow();
    let mut slots: Vec<(i32, &String)> = (1..).zip(names.names()).collect();
    slots.retain(|(slot, name)| {
        stack.push_element(variables, *slot);
        let is_own = !is_untouched_built_in(stack, name);
        stack.pop(1);
        is_own
    });
    slots.sort_by_key(|(slot, name)| (is_constant(host, id, *slot), *name));
    slots.into_iter().map(|(slot, name)| (Value::Text(name.as_str().into()), slot)).collect()
}

fn page_of(
    host: &Host,
    stack: Stack<'_>,
    table: Table,
    positions: Range<usize>,
    is_constant: bool,
) -> (Vec<Found>, usize) {
    // Each key goes with its place in the table's own order, by which it is found again even if it is not UTF-8.
    let mut keys = Vec::new();
    let Ok(()) = stack.for_each(table, |key| {
        keys.push((Abridged::key(host, stack, key), keys.len()));
        Ok::<(), Infallible>(())
    });
    keys.sort_by(|(left, _), (right, _)| left.order_as_key(right));
    let count = keys.len();
    let mut wanted: Vec<(Value, usize)> = keys.into_iter().skip(positions.start).take(positions.len()).collect();
    wanted.sort_by_key(|(_, place)| std::cmp::Reverse(*place));
    let (mut found, mut place) = (Vec::new(), 0);
    let Ok(()) = stack.for_each(table, |_| {
        found.extend(wanted.pop_if(|(_, at)| *at == place).map(|(key, _)| pop_found(host, stack, key, is_constant)));
        place += 1;
        Ok::<(), Infallible>(())
    });
    found.sort_by(|left, right| left.key.order_as_key(&right.key));
    (found, count)
}

fn pop_found(host: &Host, stack: Stack<'_>, key: Value, is_constant: bool) -> Found {
    // Not Lua's `#`, which remembers its answer, and so could change the next one for a list with holes.
    let size = stack.table(-1).map(|table| {
        let mut size = 0;
        let Ok(()) = stack.for_each(table, |_| {
            size += 1;
            Ok::<(), Infallible>(())
        });
        size
    });
    let value = preview(host, stack, -1);
    stack.pop(1);
    Found { key, value, size, is_constant }
}
