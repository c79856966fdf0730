//! Copies a Lua value out of the state, for recording or printing, and back in.

use super::host::Host;
use super::ownership::Descent;
use super::vm::{Held, Item, Stack};
use crate::problem::{Code, Fallible, Problem};
use crate::time::Ticks;
use crate::value::Value;

pub(super) fn snapshot(host: &Host, stack: Stack<'_>, position: i32) -> Fallible<Value> {
    copy_out(host, stack, position, &mut Descent::new("printed"))
}

fn copy_out(host: &Host, stack: Stack<'_>, position: i32, descent: &mut Descent) -> Fallible<Value> {
    descent.count(1)?;
    Ok(match stack.get(position) {
        Item::Nil => Value::Nil,
        Item::Boolean(value) => Value::Boolean(value),
        Item::Number(number) => Value::Number(number),
        Item::Duration(ticks) => Value::Duration(ticks.at(host.run.resolution)),
        Item::Text(text) => Value::Text(String::from_utf8_lossy(text).into()),
        Item::Function => Value::Opaque("function".into()),
        Item::Table(table) if stack.push_metafield(table.position, c"__tostring") => {
            stack.push_copy(table.position);
            stack.call(1, Some(1));
            let Item::Text(text) = stack.get(-1) else {
                return Err(Problem::without_hint(Code::Lua, "__tostring must return text."));
            };
            let text = String::from_utf8_lossy(text).into();
            stack.pop(1);
            Value::Opaque(text)
        }
        Item::Table(table) => {
            let mut entries = Vec::with_capacity(stack.length(table).min(1 << 20));
            descent.enter(host, stack, table)?;
            stack.for_each(table, |key| {
                let key_value = match stack.get(key) {
                    Item::Number(index) => Value::Number(index),
                    Item::Text(name) => Value::Text(String::from_utf8_lossy(name).into()),
                    _ => copy_out(host, stack, key, descent)?,
                };
                entries.push((key_value, copy_out(host, stack, key + 1, descent)?));
                Fallible::Ok(())
            })?;
            descent.leave();
            Value::table(entries)
        }
    })
}

/// Pushes a value from outside. `Opaque` is never one.
pub(super) fn push_value(stack: Stack<'_>, value: &Value) {
    match value {
        Value::Nil | Value::Opaque(_) => stack.push(Held::Nil),
        Value::Boolean(value) => stack.push(Held::Boolean(*value)),
        Value::Number(number) => stack.push(Held::Number(*number)),
        Value::Duration(duration) => stack.push(Held::Duration(duration.ticks().map_or(Ticks::FOREVER, Ticks))),
        Value::Text(text) => stack.push_text(&**text),
        Value::List(items) => {
            let list = stack.push_table(items.len());
            for (index, item) in (1..).zip(items) {
                push_value(stack, item);
                stack.set_element(list, index);
            }
        }
        Value::Table(entries) => {
            let table = stack.push_table(0);
            for (key, value) in entries {
                push_value(stack, key);
                push_value(stack, value);
                stack.raw_set(table);
            }
        }
    }
}
