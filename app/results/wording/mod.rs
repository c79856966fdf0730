//! Results in words, the same on the command line and in the studio.

pub(crate) mod dates;
pub(crate) mod experiment;
mod numbers;
pub(crate) mod severity;

use std::fmt::{self, Write};

pub(crate) use numbers::{
    brief_amount, brief_number, brief_time, exact_amount, seconds_in, short_name, short_time, unit_for, unit_sizes,
};
use quadevs_kernel::{Duration, Ending, Measure, Problem, Report, Value};

/// "1 message", "12,500 messages".
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// What happened, and what to do.
pub(crate) fn advice(problem: &Problem) -> String {
    format!("{} {}", problem.message, problem.hint.as_deref().unwrap_or_default()).trim_end().to_owned()
}

pub(crate) fn grouped(count: u64) -> String {
    indicatif::HumanCount(count).to_string()
}

/// As a Lua literal, except that a duration on its own reads "8 minutes".
pub(crate) fn value(value: &Value) -> String {
    if let Value::Duration(duration) = value { duration.to_string() } else { value.to_string() }
}

/// As [`statistic`], to about four digits, and cut off after about `limit` bytes.
pub(crate) fn brief(value: &Value, limit: usize) -> String {
    shortened(&numbers::rounded(value, &mut { limit }), limit)
}

/// As [`brief`], but `nil` is itself.
pub(crate) fn brief_value(value: &Value, limit: usize) -> String {
    if *value == Value::Nil { value.to_string() } else { brief(value, limit) }
}

/// The time of an event. It is exact, since events may be a tick apart.
pub(crate) fn time(time: Duration) -> String {
    if numbers::reads_well(time) { time.to_string() } else { short_time(time) }
}

/// One summary of a measure, or a dash where it has none.
pub(crate) fn summary(measure: &Measure, key: &str) -> String {
    measure.summary(key).map_or("–".to_owned(), |value| brief_amount(value, measure.is_duration && key != "count"))
}

pub(crate) fn statistic(statistic: &Value) -> String {
    if *statistic == Value::Nil { "not set".to_owned() } else { value(statistic) }
}

pub(crate) fn ending(report: &Report) -> String {
    let end = report.end.map(time).unwrap_or_default();
    let transitions = counted(report.internal_transitions + report.external_transitions, "transition");
    match report.ending {
        Ending::EndTime => format!("Reached the end time, {end}, after {transitions}."),
        Ending::NoEvents => format!("Ended at {end} with no events left, after {transitions}."),
        _ => format!("Ended early, after {transitions}."),
    }
}

/// As [`statistic`], cut off after about `limit` bytes. It costs no more than that, however large the value.
pub(crate) fn shortened(value: &Value, limit: usize) -> String {
    struct Bounded(String, usize);

    impl fmt::Write for Bounded {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            let fits = text.floor_char_boundary(self.1 - self.0.len());
            self.0.push_str(&text[..fits]);
            if fits == text.len() { Ok(()) } else { Err(fmt::Error) }
        }
    }

    if matches!(value, Value::Nil | Value::Duration(_)) {
        return statistic(value);
    }
    let mut text = Bounded(String::new(), limit);
    if write!(text, "{value}").is_ok() { text.0 } else { text.0 + "…" }
}
