//! Results in words, the same on the command line and in the studio.

use quadevs_kernel::{Ending, Report, Value};

/// "1 message", "12,500 messages".
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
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
