//! Reads the arguments of a native function, and says what was wrong with them.

use std::borrow::Cow;

use crate::lua::vm::{Held, Item, Stack, Table};
use crate::problem::{Code, Fallible, Problem};

/// The arguments of a call, and how that call should look: `copy(value)`.
#[derive(Clone, Copy)]
pub(super) struct Arguments<'a>(pub(super) Stack<'a>, pub(super) &'static str);

impl<'a> Arguments<'a> {
    #[cold]
    pub(super) fn refuse(self, position: i32, wanted: &str) -> Box<Problem> {
        wrong_argument(self.1, position, wanted, self.0.get(position))
    }

    pub(super) fn text(self, position: i32) -> Fallible<Cow<'a, str>> {
        match self.0.get(position) {
            Item::Text(text) => Ok(String::from_utf8_lossy(text)),
            _ => Err(self.refuse(position, "text in quotes")),
        }
    }

    #[inline]
    pub(super) fn table(self, position: i32) -> Fallible<Table> {
        self.0.table(position).ok_or_else(|| self.refuse(position, "a table"))
    }

    /// A finite number that passes `is_fit`, which `wanted` describes.
    #[inline]
    pub(super) fn number(self, position: i32, wanted: &str, is_fit: impl FnOnce(f64) -> bool) -> Fallible<f64> {
        match self.0.get(position) {
            Item::Number(number) if number.is_finite() && is_fit(number) => Ok(number),
            _ => Err(self.refuse(position, wanted)),
        }
    }
}

pub(super) fn wrong_argument(call: &str, number: i32, wanted: &str, found: Item<'_>) -> Box<Problem> {
    Problem::without_hint(
        Code::Lua,
        format!("Argument {number} of {call} must be {wanted}, but it is {}.", described(found)),
    )
}

/// A number by its value, and anything else by its kind.
pub(super) fn described(item: Item<'_>) -> String {
    match item {
        Item::Number(number) => crate::value::Value::Number(number).to_string(),
        Item::Duration(ticks) if ticks.is_forever() => "forever".to_owned(),
        other => other.noun().to_owned(),
    }
}

/// Pushes the only result.
#[inline(always)]
pub(super) fn give(stack: Stack<'_>, value: Held) -> Fallible<i32> {
    stack.push(value);
    Ok(1)
}
