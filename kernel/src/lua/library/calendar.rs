//! Dates: `date` and `time_of`.

use super::Functions;
use super::arguments::{Arguments, described, give};
use crate::calendar::Moment;
use crate::lua::host::Host;
use crate::lua::vm::{Held, Item, Stack, native};
use crate::problem::{Code, Fallible, Problem};
use crate::time::Ticks;

pub(super) fn globals() -> Functions {
    vec![(c"date", native(date)), (c"time_of", native(time_of))]
}

/// The time since the start at `position`, or now if it is left out. A `nil` that is passed is a slip.
pub(super) fn time_or_now(host: &Host, Arguments(stack, call): Arguments<'_>, position: i32) -> Fallible<Ticks> {
    match stack.get(position) {
        _ if stack.top() < position => Ok(host.clock.get().now),
        Item::Duration(time) if !time.is_forever() => Ok(time),
        other => {
            let message = format!("The time in {call} must be a time since the start, but it is {}.", described(other));
            Err(Problem::new(
                Code::BadArgument,
                message,
                "Write one such as duration(2, \"days\") or time_of(\"2026-03-02 08:30\"), or leave it out for now.",
            ))
        }
    }
}

fn date(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let time = time_or_now(host, Arguments(stack, "date(time)"), 1)?;
    let parts = host.run.calendar.origin().after(time.at(host.run.resolution)).parts();
    let table = stack.push_record(8);
    for (name, value) in [
        ("year", parts.year as f64),
        ("month", parts.month.into()),
        ("day", parts.day.into()),
        ("hour", parts.hour.into()),
        ("minute", parts.minute.into()),
        ("second", (f64::from(parts.second) * 1e9 + f64::from(parts.nanosecond)) / 1e9),
        ("weekday", parts.weekday.into()),
        ("day_of_year", parts.day_of_year.into()),
    ] {
        stack.push(Held::Number(value));
        stack.set_field(table, name);
    }
    Ok(1)
}

fn time_of(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    // A column of dates is times already, and code should not have to know which kind of column it got.
    if let Item::Duration(time) = stack.get(1) {
        return give(stack, Held::Duration(time));
    }
    let text = Arguments(stack, "time_of(text)").text(1)?;
    let (time, is_exact) =
        host.run.calendar.ticks(&moment(host, stack, &text)?).map_err(|error| error.explain(host.run.resolution))?;
    if !is_exact {
        warn_of_rounding(host, stack, &format!("\"{text}\""));
    }
    give(stack, Held::Duration(time))
}

pub(super) fn moment(host: &Host, stack: Stack<'_>, text: &str) -> Fallible<Moment> {
    let moment = host.run.calendar.read(text).map_err(|problem| match problem.code {
        Code::BadDate => problem,
        _ => {
            let hint = "Write one such as \"2026-03-02 08:30\", \"08:30\", \"Mon 08:30\" or \"90 minutes\".";
            Problem::new(Code::BadDate, format!("\"{text}\" is neither a date nor a time."), hint)
        }
    });
    host.run.calendar.take_doubt().into_iter().for_each(|doubt| warn(host, stack, doubt));
    moment
}

pub(super) fn warn_of_rounding(host: &Host, stack: Stack<'_>, subject: &str) {
    let hint = format!("Choose a Time Resolution finer than {} if that matters.", host.run.resolution);
    warn(
        host,
        stack,
        Problem::new(Code::RoundedTime, format!("{subject} falls between two ticks, and was rounded."), hint),
    );
}

fn warn(host: &Host, stack: Stack<'_>, warning: Box<Problem>) {
    // A probe or the debugger is only looking.
    if host.entered_tab.get().is_some() || host.tab().is_none() {
        host.warn(warning, stack.site());
    }
}
