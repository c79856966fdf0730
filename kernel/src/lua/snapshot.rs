//! Copies a Lua value out of the state, for recording or printing, and back in.

use super::host::Host;
use super::ownership::Descent;
use super::vm::{Held, Item, Stack};
use crate::limits::FILE_BYTES;
use crate::problem::{Code, Fallible, Problem};
use crate::time::Ticks;
use crate::value::Value;

pub(super) fn snapshot(host: &Host, stack: Stack<'_>, position: i32) -> Fallible<Value> {
    Copier { host, stack, descent: Descent::new("printed"), text_bytes: 0 }.value(position)
}

struct Copier<'a> {
    host: &'a Host,
    stack: Stack<'a>,
    descent: Descent,
    /// Lua holds a text once however often it appears, but a copy holds it each time.
    text_bytes: u64,
}

impl Copier<'_> {
    fn value(&mut self, position: i32) -> Fallible<Value> {
        let (host, stack) = (self.host, self.stack);
        self.descent.count(1)?;
        Ok(match stack.get(position) {
            Item::Nil => Value::Nil,
            Item::Boolean(value) => Value::Boolean(value),
            Item::Number(number) => Value::Number(number),
            Item::Duration(ticks) => Value::Duration(ticks.at(host.run.resolution)),
            Item::Text(text) => Value::Text(self.text(text)?),
            Item::Function => Value::Opaque("function".into()),
            Item::Handle(handle) => host.handle_as_value(handle),
            Item::Table(table) if stack.push_metafield(table.position, c"__tostring") => {
                stack.push_copy(table.position);
                stack.call(1, Some(1));
                let Item::Text(text) = stack.get(-1) else {
                    return Err(Problem::without_hint(Code::Lua, "__tostring must return text."));
                };
                let text = self.text(text)?;
                stack.pop(1);
                Value::Opaque(text)
            }
            Item::Table(table) => {
                let mut entries = Vec::with_capacity(stack.length(table).min(1 << 20));
                self.descent.enter(host, stack, table)?;
                stack.for_each(table, |key| {
                    let key_value = match stack.get(key) {
                        Item::Number(index) => Value::Number(index),
                        Item::Text(name) => Value::Text(self.text(name)?),
                        _ => self.value(key)?,
                    };
                    entries.push((key_value, self.value(key + 1)?));
                    Fallible::Ok(())
                })?;
                self.descent.leave();
                Value::table(entries)
            }
        })
    }

    fn text(&mut self, text: &[u8]) -> Fallible<Box<str>> {
        self.text_bytes += text.len() as u64;
        if self.text_bytes >> 20 >= self.host.run.memory_limit_mib as u64 {
            return Err(self.host.out_of_memory());
        }
        if self.text_bytes > FILE_BYTES {
            let message = format!("A value with more than {} MiB of text cannot be shown.", FILE_BYTES >> 20);
            return Err(Problem::new(
                Code::TooLarge,
                message,
                "Handle it in parts. A text counts each time that it appears.",
            ));
        }
        Ok(String::from_utf8_lossy(text).into())
    }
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
