//! Guesses which expressions are durations, from what their variables are assigned.

use std::collections::BTreeSet;

use crate::analysis::{Facts, ModelCode};
use crate::project::Model;
use crate::syntax::{Chunk, Expression, Kind, LocalId, Node, StatementKind};

pub(super) struct Durations<'a> {
    model: &'a Model,
    facts: &'a Facts,
    variables: BTreeSet<&'a str>,
    /// Of the chunk that was added last.
    locals: BTreeSet<LocalId>,
}

impl<'a> Durations<'a> {
    pub(super) fn of_variables(model: &'a Model, code: &'a ModelCode) -> Self {
        let mut durations = Self { model, facts: &code.facts, variables: BTreeSet::new(), locals: BTreeSet::new() };
        code.tabs.iter().flat_map(|(_, chunk)| chunk).for_each(|chunk| durations.add(chunk));
        durations
    }

    pub(super) fn add(&mut self, chunk: &'a Chunk) {
        self.locals.clear();
        chunk.walk(|visit| {
            let Node::Statement(statement) = visit.node else { return };
            match &statement.kind {
                StatementKind::Local(names, values) => {
                    for (name, value) in names.iter().zip(values) {
                        self.locals.extend(self.holds(value).then_some(*name));
                    }
                }
                StatementKind::Assign(targets, values) => {
                    targets.iter().zip(values).for_each(|(target, value)| self.assign(target, value));
                }
                _ => (),
            }
        });
    }

    fn assign(&mut self, target: &'a Expression, value: &Expression) {
        let is_converted = matches!(value.as_global_call(), Some(("in_units", _)));
        match &target.kind {
            Kind::Global(name) if self.holds(value) => drop(self.variables.insert(name)),
            Kind::Global(name) if is_converted => drop(self.variables.remove(name.as_str())),
            Kind::Local(id) if !self.holds(value) => drop(self.locals.remove(id)),
            _ => (),
        }
    }

    pub(super) fn holds(&self, expression: &Expression) -> bool {
        match &expression.kind {
            Kind::Call(function, arguments) => match (function.as_global(), function.as_global_field()) {
                (Some(name @ ("duration" | "elapsed" | "remaining" | "total_elapsed")), _) => {
                    !self.facts.assigned.contains(name)
                }
                (Some("get_parameter"), _) => self.model.parameters.iter().any(|parameter| {
                    arguments.first().and_then(Expression::as_text) == Some(&parameter.name)
                        && parameter.default.trim().starts_with("duration(")
                        && !parameter.default.contains('/')
                }),
                (_, Some(("random", _) | ("math", "min" | "max"))) => {
                    arguments.last().is_some_and(|last| self.holds(last))
                }
                _ => false,
            },
            Kind::Binary(left, "+" | "-" | "*" | "%", right) => self.holds(left) || self.holds(right),
            Kind::Binary(left, "/", right) => self.holds(left) && right.as_number().is_some(),
            Kind::Parentheses(inner) | Kind::Unary("-", inner) => self.holds(inner),
            Kind::Local(id) => self.locals.contains(id),
            Kind::Global(name) => self.variables.contains(name.as_str()),
            _ => false,
        }
    }
}
