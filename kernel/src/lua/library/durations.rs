//! Durations in Lua: light userdata that hold ticks, so they cost no memory and compare by value.

use super::Functions;
use super::arguments::{Arguments, give};
use super::text::to_text;
use crate::analysis::rounded_duration;
use crate::lua::duration_arguments::{make_duration, unit};
use crate::lua::host::Host;
use crate::lua::vm::{Held, Item, Native, Stack, native};
use crate::problem::{Code, Fallible, Problem};
use crate::tab::Tab;
use crate::time::{Ticks, TimeError};

pub(super) fn globals() -> Functions {
    vec![
        (c"duration", native(duration)),
        (c"in_units", native(in_units)),
        (c"add_to_duration", native(add)),
        (c"subtract_from_duration", native(subtract)),
    ]
}

pub(super) fn math_library() -> Functions {
    vec![
        (c"min", native(|host, stack| extreme(stack, host.features.originals.min, Ord::min))),
        (c"max", native(|host, stack| extreme(stack, host.features.originals.max, Ord::max))),
    ]
}

pub(super) fn metamethods() -> Functions {
    vec![
        (c"__add", native(add)),
        (c"__sub", native(subtract)),
        (c"__mod", native(|host, stack| combine(host, stack, "divided with a remainder by", Ticks::modulo))),
        (c"__unm", native(negate)),
        (c"__mul", native(multiply)),
        (c"__div", native(divide)),
        (c"__idiv", native(count_whole)),
        (c"__lt", native(|_, stack| compare(stack, PartialOrd::lt))),
        (c"__le", native(|_, stack| compare(stack, PartialOrd::le))),
        (c"__concat", native(concatenate)),
    ]
}

#[inline]
pub(super) fn give_duration(host: &Host, stack: Stack<'_>, result: Result<Ticks, TimeError>) -> Fallible<i32> {
    give(stack, Held::Duration(result.map_err(|error| error.explain(host.run.resolution))?))
}

fn duration(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let ticks = make_duration([stack.get(1), stack.get(2), stack.get(3)], host.run.resolution)?;
    if host.entered_tab.get().is_none_or(Tab::makes_constants) {
        warn_if_rounded(host, stack);
    }
    give(stack, Held::Duration(ticks))
}

/// A duration that is made once stands for the whole run, where the roundings of many would even out.
#[cold]
fn warn_if_rounded(host: &Host, stack: Stack<'_>) {
    if host.tab() != Some(Tab::TimeAdvance)
        && let (Item::Number(count), Ok(unit), Item::Nil) = (stack.get(1), unit(stack.get(2)), stack.get(3))
        && let Some(warning) = rounded_duration(count, unit, host.run.resolution, host.run.rounding_tolerance)
    {
        host.warn(warning, stack.site());
    }
}

fn in_units(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    match stack.get(1) {
        Item::Duration(ticks) => give(stack, Held::Number(ticks.at(host.run.resolution).in_units(unit(stack.get(2))?))),
        other => Err(Problem::new(
            Code::BadDuration,
            format!("in_units needs a duration, but was given {}.", other.noun()),
            "Make one with duration(n, \"seconds\").",
        )),
    }
}

/// The operands do not go together. One that is `nil` is a slip in Lua rather than in time.
#[cold]
pub(super) fn mismatch(left: Item<'_>, verb: &str, right: Item<'_>) -> Box<Problem> {
    let message = format!(
        "A{} cannot be {verb} {}.",
        left.noun().strip_prefix('a').map_or(format!(" {} value", left.noun()), str::to_owned),
        right.noun()
    );
    if matches!(left, Item::Nil) || matches!(right, Item::Nil) {
        return Problem::new(
            Code::Lua,
            message,
            "Something on this line has no value (nil). Check its spelling, and that it is assigned before this runs.",
        );
    }
    Problem::new(
        Code::BadDuration,
        message,
        "Give the number a unit with duration(n, \"seconds\"), or take the duration's off with in_units(d, \"seconds\").",
    )
}

#[inline(always)]
fn combine(
    host: &Host,
    stack: Stack<'_>,
    verb: &str,
    operation: impl FnOnce(Ticks, Ticks) -> Result<Ticks, TimeError>,
) -> Fallible<i32> {
    match (stack.get(1), stack.get(2)) {
        (Item::Duration(left), Item::Duration(right)) => give_duration(host, stack, operation(left, right)),
        (left, right) if verb.ends_with("by") => Err(mismatch(left, verb, right)),
        (left, right) => Err(mismatch(right, verb, left)),
    }
}

fn add(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    combine(host, stack, "added to", Ticks::plus)
}

fn subtract(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    combine(host, stack, "subtracted from", Ticks::minus)
}

fn negate(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    stack.push(Held::Duration(Ticks::ZERO));
    stack.replace(1);
    subtract(host, stack)
}

fn multiply(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    match (stack.get(1), stack.get(2)) {
        (Item::Duration(ticks), Item::Number(factor)) | (Item::Number(factor), Item::Duration(ticks)) => {
            give_duration(host, stack, ticks.times(factor))
        }
        (left, right) => Err(mismatch(left, "multiplied by", right)),
    }
}

fn divide(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    match (stack.get(1), stack.get(2)) {
        (Item::Duration(ticks), Item::Number(divisor)) => give_duration(host, stack, ticks.over(divisor)),
        (Item::Duration(ticks), Item::Duration(divisor)) => {
            give(stack, Held::Number(ticks.ratio(divisor).map_err(|error| error.explain(host.run.resolution))?))
        }
        (left, right) => Err(mismatch(left, "divided by", right)),
    }
}

/// `d // d`: how many whole times one fits in the other.
fn count_whole(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    match (stack.get(1), stack.get(2)) {
        (Item::Duration(ticks), Item::Duration(divisor)) => {
            let ratio = ticks.ratio(divisor).map_err(|error| error.explain(host.run.resolution))?;
            // The rounded ratio could reach a whole number that the exact one falls short of.
            let exact = ticks
                .modulo(divisor)
                .ok()
                .filter(|_| ratio.is_finite() && !divisor.is_forever())
                .map(|rest| ((ticks.0 - rest.0) / divisor.0) as f64);
            give(stack, Held::Number(exact.unwrap_or(ratio)))
        }
        (left, right) => Err(mismatch(left, "divided with // by", right)),
    }
}

#[inline(always)]
fn compare(stack: Stack<'_>, holds: impl FnOnce(&Ticks, &Ticks) -> bool) -> Fallible<i32> {
    match (stack.get(1), stack.get(2)) {
        (Item::Duration(left), Item::Duration(right)) => give(stack, Held::Boolean(holds(&left, &right))),
        (left, right) => Err(mismatch(left, "compared with", right)),
    }
}

fn concatenate(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let mut joined = Vec::new();
    for position in 1..=2 {
        if !matches!(stack.get(position), Item::Text(_) | Item::Number(_) | Item::Duration(_)) {
            return Err(Arguments(stack, "..").refuse(position, "text, a number or a duration"));
        }
        joined.extend(to_text(host, stack, position)?.iter());
    }
    stack.push_text(joined);
    Ok(1)
}

/// Luau handles numbers inline, and comes here for anything else.
fn extreme(stack: Stack<'_>, original: Native, choose: fn(Ticks, Ticks) -> Ticks) -> Fallible<i32> {
    let items = || (1..=stack.top()).map(|position| stack.get(position));
    let Some(first) = items().find_map(|item| if let Item::Duration(ticks) = item { Some(ticks) } else { None }) else {
        return Ok(stack.forward_to(original));
    };
    let best = items().try_fold(first, |best, item| match item {
        Item::Duration(ticks) => Ok(choose(best, ticks)),
        other => Err(mismatch(Item::Duration(best), "compared with", other)),
    });
    give(stack, Held::Duration(best?))
}
