//! Finds the one gap in the rules: a local that a function carries beyond its tab.

use std::collections::{BTreeMap, BTreeSet};

use crate::functions::is_built_in;
use crate::syntax::{Chunk, Expression, Function, Kind, LocalId, Node, StatementKind};

/// The name of each such local that could change or hold a modifiable table, with the line of its first use.
pub(super) fn captured_locals(chunk: &Chunk, is_script: bool) -> Vec<(&str, usize)> {
    let mut values: BTreeMap<LocalId, &Expression> = BTreeMap::new();
    let mut functions: BTreeMap<LocalId, (&Function, usize)> = BTreeMap::new();
    let mut reassigned = BTreeSet::new();
    // Expressions that may end up in the state, with how many functions enclose them.
    let mut kept: Vec<(&Expression, usize)> = Vec::new();
    chunk.walk(|visit| match visit.node {
        Node::Statement(statement) => match &statement.kind {
            StatementKind::Local(names, given) => values.extend(names.iter().copied().zip(given)),
            StatementKind::LocalFunction(name, function) => drop(functions.insert(*name, (function, visit.depth))),
            StatementKind::Assign(targets, given)
                if targets.iter().any(|target| !matches!(target.kind, Kind::Local(_))) =>
            {
                kept.extend(given.iter().map(|value| (value, visit.depth)));
            }
            StatementKind::Return(given) if is_script || visit.depth > 0 => {
                kept.extend(given.iter().map(|value| (value, visit.depth)))
            }
            _ => (),
        },
        Node::Read(Expression { kind: Kind::Call(function, arguments), .. })
            if function.as_global_field() == Some(("table", "insert")) =>
        {
            kept.extend(arguments.last().map(|value| (value, visit.depth)));
        }
        Node::Target(Expression { kind: Kind::Local(id), .. }) => drop(reassigned.insert(*id)),
        _ => (),
    });

    let mut pending: Vec<(&Function, usize)> = Vec::new();
    let mut followed = BTreeSet::new();
    let mut captured: BTreeMap<LocalId, usize> = BTreeMap::new();
    loop {
        let mut reached = Vec::new();
        if let Some((value, depth)) = kept.pop() {
            held_in(value, &mut |held| match &held.kind {
                Kind::Function(function) => pending.push((function, depth)),
                Kind::Local(id) => reached.push(*id),
                _ => (),
            });
        } else if let Some((function, depth)) = pending.pop() {
            function.walk(|visit| {
                if let Node::Read(Expression { kind: Kind::Local(id), line })
                | Node::Target(Expression { kind: Kind::Local(id), line }) = visit.node
                    && chunk.locals[*id].depth <= depth
                {
                    captured.entry(*id).or_insert(*line);
                    reached.push(*id);
                }
            });
        } else {
            break;
        }
        for id in reached.into_iter().filter(|id| followed.insert(*id)) {
            pending.extend(functions.get(&id));
            kept.extend(values.get(&id).map(|value| (*value, chunk.locals[id].depth)));
        }
    }
    let is_harmless = |id: &LocalId| {
        !reassigned.contains(id)
            && (chunk.locals[*id].is_counter
                || functions.contains_key(id)
                || values.get(id).is_some_and(|value| is_unchanging(value)))
    };
    captured
        .into_iter()
        .filter(|(id, _)| !is_harmless(id))
        .map(|(id, line)| (chunk.locals[id].name.as_str(), line))
        .collect()
}

/// Visits the parts of an expression that its value may be or hold.
fn held_in<'a>(value: &'a Expression, visit: &mut dyn FnMut(&'a Expression)) {
    match &value.kind {
        Kind::Table(fields) => fields.iter().for_each(|field| held_in(field.value(), visit)),
        Kind::Parentheses(inner) => held_in(inner, visit),
        Kind::Binary(left, "and" | "or", right) => [left, right].into_iter().for_each(|side| held_in(side, visit)),
        Kind::Call(function, arguments) if matches!(function.as_global(), Some("const" | "setmetatable")) => {
            arguments.iter().for_each(|argument| held_in(argument, visit));
        }
        _ => visit(value),
    }
}

fn is_unchanging(value: &Expression) -> bool {
    match &value.kind {
        Kind::Keyword(_)
        | Kind::Number(_)
        | Kind::Text(..)
        | Kind::Function(_)
        | Kind::Interpolation(_)
        | Kind::Unary(..) => true,
        Kind::Binary(left, "and" | "or", right) => is_unchanging(left) && is_unchanging(right),
        Kind::Binary(..) => true,
        Kind::Parentheses(inner) => is_unchanging(inner),
        Kind::Global(name) => is_built_in(name),
        Kind::Index(table, _) => is_unchanging(table),
        Kind::Call(function, _) => {
            matches!(function.as_global(), Some("const" | "duration" | "in_units"))
                || matches!(function.as_global_field(), Some(("math", _)))
        }
        _ => false,
    }
}
