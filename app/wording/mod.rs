//! Results in words, the same on the command line and in the studio.

pub(crate) mod experiment;

use std::fmt::{self, Write};

use quadevs_kernel::{Ending, Problem, Report, Value};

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

pub(crate) fn statistic(statistic: &Value) -> String {
    if *statistic == Value::Nil { "not set".to_owned() } else { value(statistic) }
}

pub(crate) fn ending(report: &Report) -> String {
    let end = report.end.map(|end| end.to_string()).unwrap_or_default();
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

/// To about four digits, for an axis or a legend. Whole numbers below ten million keep all of theirs.
pub(crate) fn brief_number(number: f64) -> String {
    let rounded: f64 = format!("{number:.3e}").parse().unwrap_or(number);
    match number.abs() {
        0.0 => "0".to_owned(),
        1e3..1e7 => format!("{number:.0}"),
        1e-4..1e3 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}
