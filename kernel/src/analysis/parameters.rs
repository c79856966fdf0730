//! What a model's code does with each of its parameters.

use super::ModelCode;
use crate::problem::{Code, Place, Problem, distance, listed};
use crate::project::Model;
use crate::syntax::{Expression, Node};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ParameterUse {
    Unread,
    /// It goes only to these parameters, each with the name of its component first.
    HandedOn(Vec<(String, String)>),
    MayBeRead,
}

/// For each of the model's parameters.
pub(crate) fn parameter_uses(model: &Model, code: &ModelCode) -> Vec<ParameterUse> {
    let (mut mentions, mut reads, mut handed_on) = (0, Vec::new(), Vec::new());
    for (_, chunk) in code.chunks(model) {
        chunk.walk(|visit| {
            let Node::Read(read) = visit.node else { return };
            mentions += usize::from(read.as_global() == Some("get_parameter"));
            reads.extend(parameter_read_by(read));
            if let Some(("set_parameter", [component, name, value])) = read.as_global_call()
                && let (Some(component), Some(name)) = (component.as_text(), name.as_text())
            {
                handed_on.extend(parameter_read_by(value).map(|source| (source, component, name)));
            }
        });
    }
    let are_all_named = model.command().is_none()
        && code.is_known()
        && mentions == reads.len()
        && ["get_parameter", "set_parameter"].iter().all(|name| code.facts.is_fixed(name));
    let use_of = |name: &str| {
        let parts = handed_on.iter().filter(|(source, ..)| *source == name);
        let parts: Vec<_> = parts.map(|(_, component, name)| ((*component).to_owned(), (*name).to_owned())).collect();
        match reads.iter().filter(|read| **read == name).count() {
            0 if are_all_named => ParameterUse::Unread,
            count if are_all_named && count == parts.len() => ParameterUse::HandedOn(parts),
            _ => ParameterUse::MayBeRead,
        }
    };
    model.parameters.iter().map(|parameter| use_of(&parameter.name)).collect()
}

pub(super) fn parameter_read_by(expression: &Expression) -> Option<&str> {
    if let Some(("get_parameter", [name])) = expression.as_global_call() { name.as_text() } else { None }
}

/// The warning for a value that goes nowhere. `parts` are the model's components, each with its name and its model.
pub(crate) fn unused_parameter<'a>(
    simulation: &str,
    model: &Model,
    position: usize,
    usage: Option<&ParameterUse>,
    parts: impl Iterator<Item = (&'a str, &'a Model)>,
) -> Problem {
    const OFFERED: usize = 3;
    let name = &model.parameters[position].name;
    let call = format!("get_parameter({})", crate::value::Value::Text(name.as_str().into()));
    let field = |component: &str, parameter: &str| format!("\"{parameter}\" of the node \"{component}\"");
    let mut fields: Vec<(&str, &str)> =
        parts.flat_map(|(part, model)| model.parameters.iter().map(move |each| (part, each.name.as_str()))).collect();
    fields.sort_by_key(|(part, parameter)| distance(name, parameter).min(distance(name, part) + 1));
    let hint = match usage {
        Some(ParameterUse::HandedOn(parts)) => {
            let parts: Vec<String> = parts.iter().map(|(component, name)| field(component, name)).collect();
            format!("It is handed on to {}, where nothing reads it. Read it there with get_parameter.", listed(&parts))
        }
        _ if !fields.is_empty() => {
            let fields: Vec<String> = fields.iter().take(OFFERED).map(|(part, name)| field(part, name)).collect();
            format!(
                "In Composition, type {call} into the field that it is meant for, such as {}.",
                fields.join(", or ")
            )
        }
        _ => {
            let tab = if model.is_coupled() { "Initialization" } else { "Constant Initialization" };
            format!("Read it with {call} in the {tab} of \"{}\", and use the value.", model.name)
        }
    };
    let message = format!("The parameter \"{name}\" is given a value that nothing reads, so it makes no difference.");
    let place = Place::of_simulation(simulation).in_parameter(name);
    *Problem::new(Code::UnusedParameter, message, hint).into_warning().at(place)
}
