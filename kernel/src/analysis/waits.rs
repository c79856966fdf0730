//! Whether a Time Advance gives the same wait whatever has happened.

use std::collections::BTreeSet;

use super::ModelCode;
use crate::syntax::{Expression, Kind, Node, StatementKind};
use crate::tab::Tab;

/// Whether Time Advance reads no state variable and no clock, and draws no random number, nor do its helpers.
pub(crate) fn has_fixed_wait(code: &ModelCode) -> bool {
    let Some((_, Ok(time_advance))) = code.tabs.iter().find(|(tab, _)| *tab == Tab::TimeAdvance) else { return false };
    let constants = code.constants();
    let (mut pending, mut seen, mut is_fixed) = (Vec::new(), BTreeSet::new(), !time_advance.body.is_empty());
    time_advance.walk(|visit| pending.extend(read_by(visit.node)));
    while let Some(read) = pending.pop().filter(|_| is_fixed) {
        is_fixed = read.as_global_field() != Some(("math", "random"));
        match read.as_global() {
            Some(name) if constants.contains(name) && seen.insert(name) => pending.extend(reads_of_helpers(code, name)),
            Some(name) if constants.contains(name) => (),
            Some("total_elapsed" | "every" | "random" | "draw" | "runscript") => is_fixed = false,
            Some("group_size" | "neighbours" | "random_neighbour") => is_fixed = false,
            // A script whose name is computed could assign any other name.
            Some(name) if code.facts.is_open && !code.facts.is_provided(name) => is_fixed = false,
            Some(name) => is_fixed = !code.facts.assigned.contains(name),
            None => (),
        }
    }
    is_fixed
}

fn read_by(node: Node<'_>) -> Option<&Expression> {
    if let Node::Read(read) = node { Some(read) } else { None }
}

/// All that is read by the functions that may be kept in the constant `name`.
fn reads_of_helpers<'a>(code: &'a ModelCode, name: &str) -> Vec<&'a Expression> {
    let mut reads = Vec::new();
    for chunk in code.tabs.iter().map(|(_, chunk)| chunk).chain(code.scripts.values()).flatten() {
        let mut has_hidden_helpers = false;
        chunk.walk(|visit| {
            let Node::Statement(statement) = visit.node else { return };
            let StatementKind::Assign(targets, values) = &statement.kind else { return };
            for value in values.iter().filter(|_| targets.iter().any(|target| target.root() == Some(name))) {
                value.walk(|inner| {
                    let Some(read) = read_by(inner.node) else { return };
                    has_hidden_helpers |= matches!(read.kind, Kind::Local(id) if chunk.locals[id].depth == 0)
                        || read.as_global() == Some("runscript");
                    reads.extend((inner.depth > 0).then_some(read));
                });
            }
        });
        // It was built from a local or a script, so any function there may be in it.
        for source in std::iter::once(chunk).chain(code.scripts.values().flatten()).filter(|_| has_hidden_helpers) {
            source.walk(|visit| reads.extend(read_by(visit.node).filter(|_| visit.depth > 0)));
        }
    }
    reads
}
