//! Distributions as values: the functions of `distribution`, and `draw`.
//!
//! One is a plain table, such as `{distribution = "exponential", mean = 5}`, so that it can be sent, copied and saved.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Functions;
use super::durations::mismatch;
use super::families::{self, Given, for_each_family, quantities};
use super::random::{give_drawn, with_stream};
use crate::lua::host::Host;
use crate::lua::ownership::{Constants, freeze, push_copy};
use crate::lua::sampling::{Distribution, Gives, Shape};
use crate::lua::vm::{Item, Reference, Stack, Table, native};
use crate::problem::{Code, Fallible, Problem};

/// The field that names the kind.
const MARK: &str = "distribution";
/// How many constant distributions are kept as they were read.
const REMEMBERED: usize = 4096;

/// Constant tables that have been read as distributions, by their address.
#[derive(Default)]
pub(super) struct KnownDistributions(RefCell<FxHashMap<usize, (Reference, Rc<Distribution>)>>);
const DEEPEST_TRUNCATION: usize = 32;

struct Family {
    name: &'static str,
    call: &'static str,
    fields: &'static [&'static str],
    /// `None` for the one that holds another.
    read: Option<fn(Given<'_>) -> Fallible<Distribution>>,
}

const TRUNCATED: Family = Family {
    name: "truncated",
    call: "distribution.truncated(d, low, high)",
    fields: &["of", "low", "high"],
    read: None,
};

macro_rules! family {
    ($family:ident $arguments:literal $fields:tt) => {
        Family {
            name: stringify!($family),
            call: concat!("distribution.", stringify!($family), $arguments),
            fields: &$fields,
            read: Some(families::$family),
        }
    };
}

macro_rules! all_families {
    ($($family:ident $name:literal $arguments:literal $fields:tt;)*) => {
        const FAMILIES: &[Family] = &[TRUNCATED, $(family!($family $arguments $fields)),*];

        pub(super) fn distribution_library() -> Functions {
            vec![
                (c"truncated", native(|host, stack| make(host, stack, &TRUNCATED))),
                $(($name, native(|host, stack| make(host, stack, &family!($family $arguments $fields))))),*
            ]
        }
    };
}
for_each_family!(all_families);

pub(super) fn globals() -> Functions {
    vec![(c"draw", native(draw))]
}

fn make(host: &Host, stack: Stack<'_>, family: &Family) -> Fallible<i32> {
    stack.set_top(family.fields.len() as i32);
    family.read(stack, 0, 0)?;
    let table = stack.push_table(0);
    stack.push_text(family.name);
    stack.set_field(table, MARK);
    for (position, field) in (1..).zip(family.fields) {
        push_copy(host, stack, position, Constants::Shared)?;
        stack.set_field(table, field);
    }
    freeze(host, stack, table, &|| stack.site()).map(|()| 1)
}

fn draw(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    stack.set_top(1);
    let Some(table) = stack.table(1) else { return Ok(1) };
    let Some(distribution) = read_distribution(host, stack, table)? else { return Ok(1) };
    if distribution.gives == Gives::Item {
        stack.push_field(table, "list");
    }
    give_drawn(host, stack, &distribution, with_stream(host, |stream| distribution.shape.sample_apart(stream)), 2)
}

/// `None` if the table is no distribution. One whose fields are wrong is an error.
#[inline]
pub(super) fn read_distribution(host: &Host, stack: Stack<'_>, table: Table) -> Fallible<Option<Rc<Distribution>>> {
    if let Some((_, known)) = host.features.distributions.0.borrow().get(&table.address) {
        return Ok(Some(Rc::clone(known)));
    }
    let Some(distribution) = read_table(stack, table, 0)?.map(Rc::new) else { return Ok(None) };
    if stack.is_frozen(table) {
        let reference = stack.reference(table.position);
        let mut known = host.features.distributions.0.borrow_mut();
        if known.len() == REMEMBERED {
            known.drain().for_each(|(_, (reference, _))| stack.release(reference));
        }
        known.insert(table.address, (reference, Rc::clone(&distribution)));
    }
    Ok(Some(distribution))
}

fn read_table(stack: Stack<'_>, table: Table, depth: usize) -> Fallible<Option<Distribution>> {
    stack.push_field(table, MARK);
    let family =
        FAMILIES.iter().find(|family| matches!(stack.get(-1), Item::Text(name) if name == family.name.as_bytes()));
    stack.pop(1);
    let (Some(family), before) = (family, stack.top()) else { return Ok(None) };
    family.fields.iter().for_each(|field| stack.push_field(table, field));
    let distribution = family.read(stack, before, depth);
    stack.set_top(before);
    distribution.map(Some)
}

impl Family {
    fn read(&self, stack: Stack<'_>, before: i32, depth: usize) -> Fallible<Distribution> {
        let given = Given { stack, call: self.call, before };
        let distribution = self.read.map_or_else(|| truncated(given, depth), |read| read(given))?;
        // A choice among numbers or durations can be truncated, and is known to give those.
        let list = stack.table(before + 1).filter(|_| distribution.gives == Gives::Item);
        Ok(match list.and_then(|list| quantities(stack, list)) {
            Some((values, gives)) => Distribution { shape: Shape::OneOf(Box::new(distribution.shape), values), gives },
            None => distribution,
        })
    }
}

fn truncated(given: Given<'_>, depth: usize) -> Fallible<Distribution> {
    let table = given.stack.table(given.before + 1).filter(|_| depth < DEEPEST_TRUNCATION);
    let inner = table.map(|table| read_table(given.stack, table, depth + 1)).transpose()?.flatten();
    let inner = inner.filter(|inner| matches!(inner.gives, Gives::Number | Gives::Duration));
    let Distribution { shape, gives } =
        inner.ok_or_else(|| given.refuse(1, "a distribution of numbers or of durations"))?;
    let bound = |argument: i32, none: f64| match (given.get(argument), gives) {
        (Item::Nil, _) => Ok(none),
        (Item::Number(number), Gives::Number) if !number.is_nan() => Ok(number),
        (Item::Duration(ticks), Gives::Duration) => Ok(ticks.to_float()),
        (Item::Number(_), Gives::Duration) => {
            Err(mismatch(Item::Duration(Default::default()), "mixed with", given.get(argument)).about(given.call))
        }
        _ => Err(given.refuse(argument, "nil, or of the kind that the distribution gives")),
    };
    let (low, high) = (bound(2, f64::NEG_INFINITY)?, bound(3, f64::INFINITY)?);
    if low > high {
        return Err(given.needs("low <= high"));
    }
    let shape = shape.truncated(low, high).ok_or_else(|| {
        let message = "The distribution almost never gives a value within the range that it is truncated to.";
        Problem::new(
            Code::BadArgument,
            message,
            "Widen the range, or choose a distribution that lies mostly within it.",
        )
    })?;
    Ok(Distribution { shape, gives })
}
