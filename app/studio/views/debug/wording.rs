//! What the debugger has found, in a modeller's words.

use quadevs_kernel::debug::{Breakpoint, Entry, Instance, Kind, Outline, Passage, Tie, Trigger};
use quadevs_kernel::{Duration, Tab, Value};

use crate::results::wording::{short_time, value};

pub(super) const OUTSIDE: &str = "Outside";

/// The top instance goes by its model's name.
pub(super) fn path(outline: &Outline, names: &[String]) -> String {
    if names.is_empty() { outline.name(Instance::TOP).to_owned() } else { names.join(" / ") }
}

pub(super) fn full_name(outline: &Outline, instance: Option<Instance>) -> String {
    instance.map_or_else(|| OUTSIDE.to_owned(), |instance| path(outline, &outline.path(instance)))
}

pub(super) fn tab(outline: &Outline, entry: &Entry) -> Tab {
    match entry.kind {
        _ if outline.model(entry.instance).is_process() => Tab::Process,
        Kind::External => Tab::ExternalTransition,
        Kind::Confluent => Tab::ConfluentTransition,
        _ => Tab::InternalTransition,
    }
}

pub(super) fn kind(outline: &Outline, entry: &Entry) -> &'static str {
    match tab(outline, entry) {
        _ if entry.kind == Kind::Birth => "Birth",
        _ if entry.kind == Kind::Departure => "Departure",
        Tab::Process if entry.kind == Kind::External => "Incoming message",
        Tab::Process => "Activity",
        tab => tab.name(),
    }
}

/// "out → in: 5", with one name where both ports have it, and no value where it is `nil`.
fn message(outline: &Outline, passage: &Passage, shown: impl FnOnce(&Value) -> String) -> String {
    let ports = match outline.ports(passage) {
        (from, Some(to)) if from != to => format!("{from} → {to}"),
        (from, _) => from.to_owned(),
    };
    if passage.value == Value::Nil { ports } else { format!("{ports}: {}", shown(&passage.value)) }
}

/// For an arrow, where all but a small table would hide the lanes.
pub(super) fn brief_message(outline: &Outline, passage: &Passage) -> String {
    const LONGEST_TABLE: usize = 16;
    message(outline, passage, |whole| match (whole, value(whole)) {
        (Value::List(_) | Value::Table(_), text) if text.len() > LONGEST_TABLE => "{…}".to_owned(),
        (_, text) => text,
    })
}

pub(super) fn passage(outline: &Outline, passage: &Passage) -> String {
    let to = passage.to.map_or_else(|| "no one".to_owned(), |to| full_name(outline, to.instance));
    format!("{} to {to}, {}", full_name(outline, passage.from.instance), message(outline, passage, value))
}

/// Exact, and as brief as it can be.
pub(super) fn time(time: Duration) -> String {
    if time.ticks() == Some(0) { time.to_string() } else { short_time(time) }
}

pub(super) fn transition(outline: &Outline, entry: &Entry) -> String {
    format!("{} of {}", kind(outline, entry), full_name(outline, Some(entry.instance)))
}

pub(super) fn breakpoint(outline: &Outline, breakpoint: &Breakpoint) -> String {
    let name = path(outline, &breakpoint.component);
    match &breakpoint.trigger {
        Trigger::Condition(source) => format!("{name}: {source}"),
        other => format!("{name} {}", trigger(other)),
    }
}

pub(super) fn trigger(trigger: &Trigger) -> String {
    match trigger {
        Trigger::Input(port) => format!("receives on \"{port}\""),
        Trigger::Output(port) => format!("sends on \"{port}\""),
        _ => "makes a transition".to_owned(),
    }
}

pub(super) fn tie(outline: &Outline, tie: Tie) -> String {
    let reason = match tie {
        Tie::DeliveryFirst => "a message that has been sent is delivered before any other event.",
        Tie::DeliveryOrder => "messages arrive in the order sent, and each reaches its receivers in component order.",
        Tie::InputFirst => "the simulation's input messages go before Internal Transitions.",
        Tie::InputOrder => "input messages at one time go in the order listed.",
        Tie::ComponentOrder(first, second) => {
            let parent = &outline.model(outline.parent(first).unwrap_or(Instance::TOP)).name;
            let (first, second) = (outline.name(first), outline.name(second));
            &format!("{first} wins, since it stands before {second} in the component order of {parent}.")
        }
        _ => "in the Parallel cycle all that are due send first. Then the transitions follow, in component order.",
    };
    format!("A tie: {reason}")
}

/// The Lua that reads what these keys lead to, if it can be written.
pub(super) fn expression(path: &[Value]) -> Option<String> {
    let (name, keys) = path.split_first()?;
    keys.iter().try_fold(name.to_plain_text(), |table, key| {
        // A one-entry table prints its key as Lua would have it: bare only if it is a name.
        let is_name = Value::Table([(key.clone(), Value::Nil)].into())
            .to_string()
            .starts_with(&format!("{{{} =", key.to_plain_text()));
        match key {
            Value::Opaque(_) => None,
            Value::Text(name) if is_name => Some(format!("{table}.{name}")),
            _ => Some(format!("{table}[{key}]")),
        }
    })
}

/// For a narrow column: "2 Mar 08:30". `None` if the simulation has no dates.
pub(super) fn moment(start: Option<quadevs_kernel::Date>, time: Duration) -> Option<String> {
    use crate::results::wording::dates;
    dates::date_of(start, time).map(|date| format!("{} {}", dates::day(date), dates::clock(date)))
}

/// A time of the run, with its date if there is a `start`.
pub(super) fn when(start: Option<quadevs_kernel::Date>, of_event: Duration) -> String {
    crate::results::wording::dates::date_of(start, of_event).map_or_else(|| time(of_event), |date| date.to_string())
}
