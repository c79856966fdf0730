//! Guesses which expressions are durations, from what their variables are assigned.

use std::collections::BTreeSet;

use crate::analysis::{Facts, ModelCode};
use crate::syntax::{Chunk, Expression, Kind, LocalId, Node, StatementKind};

pub(super) struct Durations<'a> {
    facts: &'a Facts,
    variables: BTreeSet<&'a str>,
    /// Of the chunk that was added last.
    locals: BTreeSet<LocalId>,
}

impl<'a> Durations<'a> {
    pub(super) fn of_variables(code: &'a ModelCode) -> Self {
        let mut durations = Self { facts: &code.facts, variables: BTreeSet::new(), locals: BTreeSet::new() };
        code.tabs.iter().flat_map(|(_, chunk)| chunk).for_each(|chunk| durations.add(chunk));
        durations
    }

    pub(super) fn add(&mut self, chunk: &'a Chunk) {
        self.locals.clear();
        chunk.walk(|visit| {
            let Node::Statement(statement) = visit.node else { return };
            match &statement.kind {
                StatementKind::Local(names, values) => {
                    let found: Vec<_> = names
                        .iter()
                        .zip(values)
                        .filter(|(_, value)| self.holds(value))
                        .map(|(name, _)| *name)
                        .collect();
                    self.locals.extend(found);
                }
                StatementKind::Assign(targets, values) => {
                    let found: Vec<_> = targets
                        .iter()
                        .zip(values)
                        .filter(|(_, value)| self.holds(value))
                        .filter_map(|(target, _)| target.as_global())
                        .collect();
                    self.variables.extend(found);
                }
                _ => (),
            }
        });
    }

    pub(super) fn holds(&self, expression: &Expression) -> bool {
        match &expression.kind {
            Kind::Call(function, arguments) => match (function.as_global(), function.as_global_field()) {
                (Some(name @ ("duration" | "elapsed" | "remaining" | "total_elapsed")), _) => {
                    !self.facts.assigned.contains(name)
                }
                (_, Some(("random", _) | ("math", "min" | "max"))) => {
                    arguments.last().is_some_and(|last| self.holds(last))
                }
                _ => false,
            },
            Kind::Binary(left, "+" | "-" | "*" | "%", right) => self.holds(left) || self.holds(right),
            Kind::Parentheses(inner) | Kind::Unary("-", inner) => self.holds(inner),
            Kind::Local(id) => self.locals.contains(id),
            Kind::Global(name) => self.variables.contains(name.as_str()),
            _ => false,
        }
    }
}
