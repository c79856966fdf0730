//! Durations that the Time Resolution changes.

use super::ModelCode;
use crate::problem::{Code, Place, Problem};
use crate::project::Model;
use crate::syntax::{Chunk, Expression, Kind, Node};
use crate::time::{Rounding, Unit, to_ticks};
use crate::value::Value;

/// By what share of itself a duration may change with no warning.
pub(crate) const ROUNDING_TOLERANCE: f64 = 0.01;

/// The warning for `duration(count, unit)`, if the resolution changes it by more than the share `tolerance`.
pub(crate) fn rounded_duration(count: f64, unit: Unit, resolution: Unit, tolerance: f64) -> Option<Box<Problem>> {
    let change = |resolution: Unit| {
        let ticks = to_ticks(count, unit, resolution, Rounding::HalfUp).ok()?;
        let wanted = count * unit.size_in(resolution);
        Some((ticks, ((ticks.to_float() - wanted) / wanted).abs()))
    };
    let (ticks, _) = change(resolution).filter(|(_, change)| *change > tolerance.max(1e-12))?;
    let holds = |most: f64| {
        Unit::all().find(|finer| *finer < resolution && change(*finer).is_some_and(|(_, change)| change <= most))
    };
    // A third of a second is exact at no resolution, and the finest would leave no room for the run.
    let near = holds(tolerance.min(1e-3));
    let exact = holds(1e-12).filter(|exact| near.is_some_and(|near| near.index() <= exact.index() + 1));
    let message = format!(
        "duration({}, \"{unit}\") becomes {}, since the Time Resolution is {resolution}.",
        Value::Number(count),
        ticks.at(resolution)
    );
    let finer = exact.or(near).map_or("a finer one".to_owned(), |finer| finer.to_string());
    let hint = format!(
        "Set the simulation's Time Resolution to {finer}. If rounding is meant, name it: duration(n, unit, \"halfup\")."
    );
    Some(Problem::new(Code::RoundedTime, message, hint).into_warning())
}

/// As [`rounded_duration`], for the arguments of `duration`, if they are a number and a unit as written.
pub(crate) fn rounded_literal(arguments: &[Expression], resolution: Unit, tolerance: f64) -> Option<Box<Problem>> {
    let [count, unit] = arguments else { return None };
    rounded_duration(literal_number(count)?, Unit::named(unit.as_text()?)?, resolution, tolerance)
}

/// A number, or arithmetic on nothing but numbers, such as `1 / 3`.
pub(super) fn literal_number(expression: &Expression) -> Option<f64> {
    match &expression.kind {
        Kind::Parentheses(inner) => literal_number(inner),
        Kind::Unary(operator, inner) if operator.trim() == "-" => Some(-literal_number(inner)?),
        Kind::Binary(left, "*", right) => Some(literal_number(left)? * literal_number(right)?),
        Kind::Binary(left, "/", right) => Some(literal_number(left)? / literal_number(right)?),
        _ => expression.as_number(),
    }
}

pub(crate) fn rounded_literals_in(chunk: &Chunk, place: &Place, resolution: Unit) -> Vec<Problem> {
    let mut warnings = Vec::new();
    chunk.walk(|visit| {
        if let Node::Read(read) = visit.node
            && let Some(("duration", arguments)) = read.as_global_call()
            && let Some(warning) = rounded_literal(arguments, resolution, ROUNDING_TOLERANCE)
        {
            warnings.push(*warning.at(place.clone().on_line(read.line)));
        }
    });
    warnings
}

pub(crate) fn rounded_literals(model: &Model, code: &ModelCode, resolution: Unit) -> Vec<Problem> {
    let chunks = code.chunks(model).filter(|_| !code.facts.assigned.contains("duration"));
    chunks.flat_map(|(place, chunk)| rounded_literals_in(chunk, &place, resolution)).collect()
}
