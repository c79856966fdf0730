//! Tables that hold each other keep their counts up after the state has let them all go.
//!
//! Trial deletion finds them: among the tables below the suspects, one is alive if something
//! outside that set holds it, or a living one does.

use rustc_hash::FxHashMap;

use super::ledger::{Anchor, Ledger};
use crate::lua::vm::Stack;
use crate::structure::InstanceId;

/// The tables of one state that can be reached from some roots, and who holds whom among them.
struct Graph {
    tables: Vec<Anchor>,
    inside: Vec<Vec<usize>>,
}

impl Graph {
    fn below(ledger: &Ledger, stack: Stack<'_>, owner: InstanceId, roots: &[Anchor]) -> Self {
        let mut graph = Self { tables: Vec::new(), inside: Vec::new() };
        let mut numbers = FxHashMap::default();
        let mut number = |tables: &mut Vec<Anchor>, position: i32| {
            let table = stack.table(position).filter(|table| ledger.owner(*table) == Some(owner))?;
            Some(*numbers.entry(table.address).or_insert_with(|| {
                tables.push(Anchor { address: table.address, reference: stack.reference(position) });
                tables.len() - 1
            }))
        };
        for root in roots {
            stack.push_reference(root.reference);
            number(&mut graph.tables, -1);
            stack.pop(1);
        }
        while let Some(anchor) = graph.tables.get(graph.inside.len()) {
            let mut inside = Vec::new();
            let Ok(()) = stack.for_each(stack.push_table_reference(anchor.reference), |key| {
                inside.extend(number(&mut graph.tables, key + 1));
                Ok::<(), std::convert::Infallible>(())
            });
            stack.pop(1);
            graph.inside.push(inside);
        }
        graph
    }

    fn release(self, stack: Stack<'_>) {
        self.tables.into_iter().for_each(|anchor| anchor.release(stack));
    }
}

impl Ledger {
    pub(super) fn strike_off_cycles(&mut self, stack: Stack<'_>, owner: InstanceId, suspects: &[Anchor]) {
        let graph = Graph::below(self, stack, owner, suspects);
        let mut held_from_outside: Vec<u32> =
            graph.tables.iter().map(|anchor| self.tables[&anchor.address].count).collect();
        graph
            .inside
            .iter()
            .flatten()
            .for_each(|held| held_from_outside[*held] = held_from_outside[*held].saturating_sub(1));
        let mut is_alive = vec![false; graph.tables.len()];
        let mut pending: Vec<usize> = (0..graph.tables.len()).filter(|table| held_from_outside[*table] > 0).collect();
        while let Some(table) = pending.pop() {
            if !std::mem::replace(&mut is_alive[table], true) {
                pending.extend(&graph.inside[table]);
            }
        }
        for (anchor, _) in graph.tables.iter().zip(is_alive).filter(|(_, is_alive)| !is_alive) {
            self.strike_off(stack, owner, *anchor);
        }
        graph.release(stack);
    }

    pub(super) fn contains_itself(&self, stack: Stack<'_>, owner: InstanceId, table: Anchor) -> bool {
        let graph = Graph::below(self, stack, owner, &[table]);
        let found = graph.inside.iter().flatten().any(|held| *held == 0);
        graph.release(stack);
        found
    }
}
