//! The rules on tables, the slow and obvious way: every question walks all that it concerns.

use std::collections::{BTreeMap, BTreeSet};

use quadevs_kernel::Code;

/// A table's number. Anything that is no table is `None`.
pub(super) type Item = Option<usize>;
/// The errors that would be right. Where several rules are broken at once, any may be reported.
pub(super) type Verdict<T = ()> = Result<T, BTreeSet<Code>>;

pub(super) const INSTANCES: usize = 3;

#[derive(Clone, Default)]
pub(super) struct Table {
    pub(super) fields: [Item; 2],
    pub(super) list: Vec<Item>,
    is_constant: bool,
}

#[derive(Clone, Default)]
pub(super) struct World {
    pub(super) tables: Vec<Table>,
    pub(super) states: [[Item; 3]; INSTANCES],
    pub(super) locals: [Item; 2],
    pub(super) running: usize,
    pub(super) is_reading: bool,
    pub(super) is_receiving: bool,
    /// The messages that have been sent, and not yet delivered completely.
    pub(super) in_flight: Vec<Item>,
}

fn refuse<T>(code: Code) -> Verdict<T> {
    Err([code].into())
}

impl World {
    pub(super) fn new_table(&mut self, fields: [Item; 2], list: Vec<Item>) -> Item {
        self.tables.push(Table { fields, list, is_constant: false });
        Some(self.tables.len() - 1)
    }

    fn inside(&self, table: usize) -> Vec<Item> {
        self.tables[table].fields.iter().chain(&self.tables[table].list).copied().collect()
    }

    pub(super) fn reachable(&self, roots: &[Item]) -> BTreeSet<usize> {
        let (mut found, mut pending) = (BTreeSet::new(), roots.to_vec());
        while let Some(item) = pending.pop() {
            pending
                .extend(item.filter(|table| found.insert(*table)).map(|table| self.inside(table)).unwrap_or_default());
        }
        found
    }

    fn modifiable(&self, roots: &[Item]) -> BTreeSet<usize> {
        self.reachable(roots).into_iter().filter(|table| !self.tables[*table].is_constant).collect()
    }

    fn is_foreign(&self, table: usize) -> bool {
        (0..INSTANCES).any(|other| other != self.running && self.reachable(&self.states[other]).contains(&table))
    }

    fn contains_itself(&self, table: usize) -> bool {
        self.reachable(&self.inside(table)).contains(&table)
    }

    pub(super) fn may_assign_state(&self) -> Verdict {
        if self.is_reading { refuse(Code::StateWrite) } else { Ok(()) }
    }

    pub(super) fn change(&mut self, table: usize) -> Verdict<&mut Table> {
        if self.tables[table].is_constant {
            refuse(Code::ConstantWrite)
        } else if self.is_foreign(table) {
            refuse(Code::ForeignTableWrite)
        } else if self.is_reading && self.reachable(&self.states[self.running]).contains(&table) {
            refuse(Code::StateWrite)
        } else if self.reachable(&self.in_flight).contains(&table) {
            refuse(if self.is_receiving { Code::ReceivedTableWrite } else { Code::SentTableWrite })
        } else {
            Ok(&mut self.tables[table])
        }
    }

    pub(super) fn freeze(&mut self, item: Item) -> Verdict<Item> {
        let tables = self.modifiable(&[item]);
        let refusals: BTreeSet<Code> = tables.iter().filter_map(|table| self.change(*table).err()).flatten().collect();
        tables.into_iter().for_each(|table| self.tables[table].is_constant = true);
        if refusals.is_empty() { Ok(item) } else { Err(refusals) }
    }

    fn has_end(&self, item: Item) -> Verdict {
        let is_circular = self.reachable(&[item]).into_iter().any(|table| self.contains_itself(table));
        if is_circular { refuse(Code::CircularTable) } else { Ok(()) }
    }

    pub(super) fn copy(&mut self, item: Item) -> Verdict<Item> {
        self.has_end(item)?;
        let Some(table) = item else { return Ok(None) };
        let mut copies = self.inside(table).into_iter().map(|inner| self.copy(inner)).collect::<Verdict<Vec<_>>>()?;
        let list = copies.split_off(2);
        Ok(self.new_table([copies[0], copies[1]], list))
    }

    pub(super) fn send(&mut self, item: Item) -> Verdict {
        self.has_end(item).map(|()| self.in_flight.push(item))
    }

    /// The tables that the running instance may not keep as it does, each with the reason.
    pub(super) fn wrongly_kept(&self) -> BTreeMap<usize, Code> {
        let state = self.states[self.running];
        let kept = self.modifiable(&state);
        let places: Vec<Item> = kept.iter().flat_map(|table| self.inside(*table)).chain(state).collect();
        let reason = |table: usize| match places.iter().filter(|place| **place == Some(table)).count() {
            _ if self.is_foreign(table) => Some(Code::ForeignTableStore),
            1 => None,
            _ if self.contains_itself(table) => Some(Code::CircularTable),
            _ => Some(Code::SharedTable),
        };
        kept.iter().filter_map(|table| Some((*table, reason(*table)?))).collect()
    }
}
