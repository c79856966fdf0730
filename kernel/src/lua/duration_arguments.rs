//! The arguments of `duration(...)`, which both the compiler and the running function read.

use super::vm::Item;
use crate::problem::{Code, Fallible, Problem};
use crate::time::{Rounding, Ticks, Unit, to_ticks};
use crate::value::Value;

#[inline(always)]
pub(super) fn unit(item: Item<'_>) -> Fallible<Unit> {
    match item {
        Item::Text(name) => Unit::from_bytes(name),
        other => Err(Problem::new(
            Code::BadDuration,
            format!("The unit of time is {}.", other.noun()),
            "Name the unit in quotes, such as \"seconds\".",
        )),
    }
}

#[inline]
pub(in crate::lua) fn make_duration(arguments: [Item<'_>; 3], resolution: Unit) -> Fallible<Ticks> {
    let (message, hint) = match arguments {
        [Item::Number(0.0), Item::Nil, Item::Nil] => return Ok(Ticks::ZERO),
        [Item::Text(b"minimum"), Item::Nil, Item::Nil] => return Ok(Ticks(1)),
        [Item::Text(b"maximum"), Item::Nil, Item::Nil] => return Ok(Ticks::MAXIMUM),
        [Item::Text(b"forever"), Item::Nil, Item::Nil] => return Ok(Ticks::FOREVER),
        [Item::Number(count), Item::Nil, _] => {
            let count = Value::Number(count);
            (format!("The duration {count} has no unit."), format!("Add one: duration({count}, \"seconds\")."))
        }
        [Item::Number(count), name, rounding] => {
            let rounding = match rounding {
                Item::Nil => Rounding::HalfUp,
                Item::Text(name) => Rounding::named(name)?,
                other => Rounding::named(other.noun().as_bytes())?,
            };
            return to_ticks(count, unit(name)?, resolution, rounding).map_err(|error| error.explain(resolution));
        }
        [Item::Duration(_), ..] => {
            ("This value is a duration already.".to_owned(), "Use it as it is, with no call of duration().".to_owned())
        }
        [first, ..] => (
            format!(
                "A duration cannot be made from {}.",
                if let Item::Text(text) = first {
                    format!("the text \"{}\"", String::from_utf8_lossy(text))
                } else {
                    first.noun().to_owned()
                }
            ),
            "Write a number and a unit, as in duration(5, \"minutes\"), or duration(\"forever\").".to_owned(),
        ),
    };
    Err(Problem::new(Code::BadDuration, message, hint))
}
