//! Assignments that miss their variable by a letter, or their value by a place.

use std::collections::BTreeSet;

use super::ModelCode;
use crate::problem::{Code, Problem};
use crate::project::Model;
use crate::syntax::{Kind, Node, StatementKind};

/// A warning for each variable that is assigned and never read, where one of nearly that name is read.
pub(crate) fn misspelt_names(model: &Model, code: &ModelCode) -> Vec<Problem> {
    let (mut read, mut warnings) = (BTreeSet::new(), Vec::new());
    for (_, chunk) in code.chunks(model) {
        chunk.walk(|visit| {
            if let Node::Read(used) = visit.node {
                read.extend(used.as_global());
            }
        });
    }
    let mut reported = BTreeSet::new();
    for (place, chunk) in code.chunks(model).filter(|_| code.is_known()) {
        let (mut unread, mut locals) = (Vec::new(), BTreeSet::new());
        chunk.walk(|visit| match visit.node {
            Node::Target(target) => {
                unread.extend(target.as_global().filter(|name| !read.contains(name)).map(|name| (name, target.line)));
            }
            Node::Read(used) if let Kind::Local(id) = used.kind => drop(locals.insert(chunk.locals[id].name.as_str())),
            _ => (),
        });
        for (name, line) in unread.into_iter().filter(|(name, _)| reported.insert(*name)) {
            let variables = read.iter().filter(|other| !code.facts.is_fixed(other));
            // A local of that very name is what it was copied from, as in `Total = total`, only if the case differs.
            let locals = locals.iter().filter(|local| !local.eq_ignore_ascii_case(name));
            if let Some(other) = variables.chain(locals).find(|other| is_slip(name, other)) {
                let message = format!("`{name}` is assigned here and never read, while `{other}` is read.");
                let hint = format!("Did you mean `{other}`? If not, use `{name}` somewhere, or remove it.");
                let place = place.clone().on_line(line);
                warnings.push(*Problem::new(Code::MisspeltName, message, hint).into_warning().at(place));
            }
        }
    }
    warnings
}

/// A warning for each `local value = input()`, which takes the port's name for the message.
pub(crate) fn ports_taken_for_values(model: &Model, code: &ModelCode) -> Vec<Problem> {
    let mut warnings = Vec::new();
    for (place, chunk) in code.chunks(model) {
        chunk.walk(|visit| {
            let Node::Statement(statement) = visit.node else { return };
            let StatementKind::Local(names, values) = &statement.kind else { return };
            let ([only], [value]) = (&names[..], &values[..]) else { return };
            let Some((function, _)) =
                value.as_global_call().filter(|(function, _)| !code.facts.assigned.contains(*function))
            else {
                return;
            };
            let name = &chunk.locals[*only].name;
            // With several ports, it may well be the name alone that matters.
            let is_for_value = if model.inputs.len() == 1 {
                !name.to_lowercase().contains("port") && name != "_"
            } else {
                name == "value"
            };
            if is_for_value && (function == "input" || function == "receive" && code.facts.is_process) {
                let message = format!("`{name}` gets the name of the port, and not the value of the message.");
                let hint = format!("Write local port, {name} = {function}().");
                warnings.push(
                    *Problem::new(Code::PortForValue, message, hint)
                        .into_warning()
                        .at(place.clone().on_line(value.line)),
                );
            }
        });
    }
    warnings
}

/// Names that differ in a digit, as `room1` and `room2` do, are meant to differ.
fn is_slip(name: &str, other: &str) -> bool {
    let digits = |name: &str| name.chars().filter(char::is_ascii_digit).collect::<String>();
    let is_one_letter_off = || {
        name.len().max(other.len()) >= 4
            && name.len().abs_diff(other.len()) <= 1
            && digits(name) == digits(other)
            && strsim::osa_distance(name, other) == 1
    };
    name != other && (name.eq_ignore_ascii_case(other) || is_one_letter_off())
}
