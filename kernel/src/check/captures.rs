//! Finds the one gap in the rules: a local that a function carries beyond its tab.

use std::collections::{BTreeMap, BTreeSet};

use crate::analysis::ModelCode;
use crate::analysis::functions::is_original;
use crate::syntax::{Chunk, Expression, Function, Kind, LocalId, Node, StatementKind};

/// The functions that may keep an argument: each one's last name, and that argument's position.
pub(super) struct Keepers<'a>(BTreeSet<(&'a str, usize)>);

/// Where one chunk's values go. Each `usize` is how many functions enclose the value.
#[derive(Default)]
struct Flow<'a> {
    values: BTreeMap<LocalId, Vec<(&'a Expression, usize)>>,
    functions: BTreeMap<LocalId, (&'a Function, usize)>,
    reassigned: BTreeSet<LocalId>,
    named: Vec<(&'a str, &'a Function)>,
    /// What may end up in the state.
    kept: Vec<(&'a Expression, usize)>,
}

impl<'a> Keepers<'a> {
    pub(super) fn of(code: &'a ModelCode) -> Self {
        let mut keepers = Self([("insert", 1), ("insert", 2), ("rawset", 2)].into());
        // One helper may hand its argument to another.
        loop {
            let known = keepers.0.len();
            for chunk in code.tabs.iter().map(|(_, chunk)| chunk).chain(code.scripts.values()).flatten() {
                let flow = Flow::new(chunk, false, &keepers);
                let (kept, _) = flow.follow(chunk);
                for (name, function) in flow.named {
                    let parameters = function.parameters.iter().enumerate();
                    keepers
                        .0
                        .extend(parameters.filter(|(_, id)| kept.contains(id)).map(|(position, _)| (name, position)));
                }
            }
            if keepers.0.len() == known {
                return keepers;
            }
        }
    }

    /// The name of each such local that could change or hold a modifiable table, with the line of its first use.
    pub(super) fn captured_locals(&self, chunk: &'a Chunk, is_script: bool) -> Vec<(&'a str, usize)> {
        let flow = Flow::new(chunk, is_script, self);
        let is_harmless = |id: &LocalId| {
            !flow.reassigned.contains(id)
                && (chunk.locals[*id].is_counter
                    || flow.functions.contains_key(id)
                    || flow.values.get(id).is_some_and(|values| values.iter().all(|(value, _)| is_unchanging(value))))
        };
        let captured = flow.follow(chunk).1.into_iter().filter(|(id, _)| !is_harmless(id));
        captured.map(|(id, line)| (chunk.locals[id].name.as_str(), line)).collect()
    }
}

impl<'a> Flow<'a> {
    fn new(chunk: &'a Chunk, is_script: bool, keepers: &Keepers<'a>) -> Self {
        let mut flow = Self::default();
        chunk.walk(|visit| match visit.node {
            Node::Statement(statement) => flow.statement(chunk, &statement.kind, visit.depth, is_script),
            Node::Read(read) if let Some(("setmetatable", [table, metatable])) = read.as_global_call() => {
                // What is made of a table constructor is followed from where it goes.
                if !matches!(table.kind, Kind::Table(_)) {
                    flow.store(table, (metatable, visit.depth));
                }
            }
            Node::Read(read) => {
                let (name, first, arguments) = match &read.kind {
                    Kind::Call(function, arguments) => (last_name(chunk, function), 0, arguments),
                    Kind::Method(_, name, arguments) => (Some(name.as_str()), 1, arguments),
                    _ => return,
                };
                let is_kept = |position: &usize| name.is_some_and(|name| keepers.0.contains(&(name, *position)));
                let kept = (first..).zip(arguments).filter(|(position, _)| is_kept(position));
                flow.kept.extend(kept.map(|(_, value)| (value, visit.depth)));
            }
            Node::Target(Expression { kind: Kind::Local(id), .. }) => drop(flow.reassigned.insert(*id)),
            Node::Target(_) => (),
        });
        flow
    }

    fn statement(&mut self, chunk: &'a Chunk, statement: &'a StatementKind, depth: usize, is_script: bool) {
        let mut name = |name: Option<&'a str>, value: &'a Expression| {
            if let (Some(name), Kind::Function(function)) = (name, &value.kind) {
                self.named.push((name, function));
            }
        };
        match statement {
            StatementKind::Local(ids, given) => {
                for (id, value) in ids.iter().zip(given) {
                    name(Some(&chunk.locals[*id].name), value);
                    self.values.entry(*id).or_default().push((value, depth));
                }
            }
            StatementKind::LocalFunction(id, function) => {
                self.named.push((&chunk.locals[*id].name, function));
                self.functions.insert(*id, (function, depth));
            }
            StatementKind::Assign(targets, given) => {
                targets.iter().zip(given).for_each(|(target, value)| name(last_name(chunk, target), value));
                targets.iter().zip(given).for_each(|(target, value)| self.store(target, (value, depth)));
            }
            StatementKind::Return(given) if is_script || depth > 0 => {
                self.kept.extend(given.iter().map(|value| (value, depth)));
            }
            _ => (),
        }
    }

    fn store(&mut self, target: &Expression, value: (&'a Expression, usize)) {
        match target.kind {
            Kind::Local(id) => self.values.entry(id).or_default().push(value),
            _ => self.kept.push(value),
        }
    }

    /// The locals whose values may be kept; and those that a kept function uses, each with the line.
    fn follow(&self, chunk: &Chunk) -> (BTreeSet<LocalId>, BTreeMap<LocalId, usize>) {
        let (mut kept, mut pending) = (self.kept.clone(), Vec::<(&Function, usize)>::new());
        let (mut followed, mut captured) = (BTreeSet::new(), BTreeMap::new());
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
                    if let Node::Read(Expression { kind: Kind::Local(id), line, .. })
                    | Node::Target(Expression { kind: Kind::Local(id), line, .. }) = visit.node
                        && chunk.locals[*id].depth <= depth
                    {
                        captured.entry(*id).or_insert(*line);
                        reached.push(*id);
                    }
                });
            } else {
                return (followed, captured);
            }
            for id in reached.into_iter().filter(|id| followed.insert(*id)) {
                pending.extend(self.functions.get(&id));
                kept.extend(self.values.get(&id).into_iter().flatten());
            }
        }
    }
}

/// The `push` of `Queue.push`.
fn last_name<'a>(chunk: &'a Chunk, function: &'a Expression) -> Option<&'a str> {
    match &function.kind {
        Kind::Local(id) => Some(&chunk.locals[*id].name),
        Kind::Index(_, key) => key.as_text(),
        _ => function.as_global(),
    }
}

/// Visits the parts of an expression that its value may be or hold.
fn held_in<'a>(value: &'a Expression, visit: &mut dyn FnMut(&'a Expression)) {
    match &value.kind {
        Kind::Table(fields) => fields.iter().for_each(|field| held_in(field.value(), visit)),
        Kind::Parentheses(inner) => held_in(inner, visit),
        Kind::If(branches, otherwise) => {
            branches.iter().map(|(_, value)| value).chain([&**otherwise]).for_each(|value| held_in(value, visit))
        }
        Kind::Binary(left, "and" | "or", right) => [left, right].into_iter().for_each(|side| held_in(side, visit)),
        Kind::Call(function, arguments) if matches!(function.as_global(), Some("const" | "copy" | "setmetatable")) => {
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
        Kind::Global(name) => is_original(name),
        Kind::Index(table, _) => is_unchanging(table),
        Kind::Call(function, _) => {
            matches!(function.as_global(), Some("const" | "duration" | "in_units"))
                || matches!(function.as_global_field(), Some(("math", _)))
        }
        _ => false,
    }
}
