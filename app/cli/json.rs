//! The shapes of the JSON that scripts rely on.

use quadevs_kernel::{Direction, Duration, Message, Problem, Transition, Value};
use serde::Serialize;

#[derive(Serialize)]
pub(super) struct ProblemJson<'a> {
    code: &'static str,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    hint: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    simulation: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    model: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tab: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    parameter: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    column: Option<usize>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    component: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    ticks: Option<i64>,
}

pub(super) fn problem(problem: &Problem) -> ProblemJson<'_> {
    let place = &problem.place;
    ProblemJson {
        code: problem.code.as_str(),
        message: &problem.message,
        hint: problem.hint.as_deref(),
        simulation: place.simulation.as_deref(),
        model: place.model.as_deref(),
        tab: place.tab.map(|tab| tab.name()),
        file: place.file.as_deref(),
        parameter: place.parameter.as_deref(),
        line: place.line,
        column: place.column,
        component: &place.component,
        ticks: place.time.and_then(Duration::ticks),
    }
}

#[derive(Serialize)]
pub(super) struct MessageJson<'a> {
    ticks: Option<i64>,
    direction: &'static str,
    port: &'a str,
    value: &'a Value,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    probe: bool,
}

pub(super) fn message(message: &Message) -> MessageJson<'_> {
    MessageJson {
        ticks: message.time.ticks(),
        direction: Direction::as_str(message.direction),
        port: &message.port,
        value: &message.value,
        probe: message.is_probe,
    }
}

#[derive(Serialize)]
pub(super) struct TransitionJson<'a> {
    ticks: Option<i64>,
    component: Vec<String>,
    model: &'a str,
    kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    port: Option<&'a str>,
}

pub(super) fn transition(transition: Transition<'_>) -> TransitionJson<'_> {
    TransitionJson {
        ticks: transition.time().ticks(),
        component: transition.component(),
        model: transition.model(),
        kind: transition.kind(),
        port: transition.port(),
    }
}

/// Names and values as one object, in their order.
pub(super) struct Named<'a>(pub(super) &'a [(String, Value)]);

impl Serialize for Named<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}
