//! Counts, for each modifiable table in some state, the places there that hold it.
//!
//! The rule is that a state is a tree: each modifiable table hangs from one variable of one instance, by one path.
//! Walking the state after every transition would cost its whole size, so the ledger follows the changes instead.
//!
//! 1. A store that puts a table into the state *links* it. If the table is new, all that it holds is entered too.
//! 2. A store that takes one out *unlinks* it. It stays in the ledger, and alive, so that its address is not reused.
//! 3. When the tab ends, a *sweep* removes the tables that nothing holds, and what only they held. `cycles` finds
//!    those that only hold each other.
//! 4. A table that is then held twice, or by another instance's state, is an error. Its [`Event`]s name the line.
//!
//! So a table may be in two places for a moment, as in a swap, and a transition pays only for what it touches.

use std::collections::hash_map::Entry as Slot;

use rustc_hash::FxHashMap;

use super::descent::too_deep;
use crate::limits::TABLE_DEPTH;
use crate::lua::vm::{Held, Reference, Site, Stack, Table};
use crate::problem::Fallible;
use crate::structure::InstanceId;

/// A place that holds tables: a table, by its even address, or a variable, by an odd number.
pub(super) type Holder = usize;

pub(super) fn variable_holder(slot: usize) -> Holder {
    2 * slot + 1
}

pub(super) struct Entry {
    pub(super) owner: InstanceId,
    pub(super) count: u32,
    /// Its holders added up, so that no list is needed: when `count` is 1, this is the one holder.
    pub(super) holders: Holder,
    is_touched: bool,
    has_noted_key: bool,
}

/// A store that may break a rule: it added or removed a second holder of a table, or any holder of another instance's.
pub(super) struct Event {
    pub(super) table: usize,
    pub(super) holder: Holder,
    pub(super) is_added: bool,
    pub(super) site: Option<Site>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Concern {
    Metatable,
    BadKey,
}

/// Something about a table that matters if the table is still kept when the tab ends.
pub(super) struct Note {
    pub(super) table: Anchor,
    pub(super) concern: Concern,
    pub(super) site: Option<Site>,
}

/// A table that is kept alive.
#[derive(Clone, Copy)]
pub(super) struct Anchor {
    pub(super) address: usize,
    pub(super) reference: Reference,
}

impl Anchor {
    fn new(stack: Stack<'_>, table: Table) -> Self {
        Self { address: table.address, reference: stack.reference(table.position) }
    }

    pub(super) fn release(self, stack: Stack<'_>) {
        stack.release(Held::Object(self.reference));
    }
}

#[derive(Default)]
pub(in crate::lua) struct Ledger {
    pub(super) tables: FxHashMap<usize, Entry>,
    /// How many places of the running instance hold each table of another.
    pub(super) borrowed: FxHashMap<usize, u32>,
    /// Tables whose count has changed since the last sweep.
    touched: Vec<Anchor>,
    pub(super) events: Vec<Event>,
    pub(super) notes: Vec<Note>,
    /// How much was left over by the last sweep.
    left_over: usize,
}

impl Ledger {
    #[inline]
    pub(super) fn owner(&self, table: Table) -> Option<InstanceId> {
        self.tables.get(&table.address).map(|entry| entry.owner)
    }

    #[inline]
    pub(super) fn backlog(&self) -> usize {
        self.touched.len() + self.events.len() + self.notes.len()
    }

    /// A long loop must not pile up what it lets go of.
    #[inline]
    pub(super) fn is_due_for_sweep(&self) -> bool {
        self.backlog() > 4096 + 2 * self.left_over
    }

    /// `holder`, in the state of `owner`, now holds `table`.
    pub(super) fn link(
        &mut self,
        stack: Stack<'_>,
        owner: InstanceId,
        holder: Holder,
        table: Table,
        depth: usize,
    ) -> Fallible<()> {
        if stack.is_frozen(table) {
            return Ok(());
        }
        match self.tables.entry(table.address) {
            Slot::Occupied(_) => self.recount(stack, owner, holder, table, true),
            Slot::Vacant(_) if depth == TABLE_DEPTH => return Err(too_deep("kept")),
            Slot::Vacant(slot) => {
                slot.insert(Entry { owner, count: 1, holders: holder, is_touched: false, has_noted_key: false });
                self.note_metatable(stack, table);
                stack.for_each(table, |key| {
                    self.note_key(stack, table, key);
                    stack
                        .table(key + 1)
                        .map_or(Ok(()), |inner| self.link(stack, owner, table.address, inner, depth + 1))
                })?;
            }
        }
        Ok(())
    }

    /// `holder`, in the state of `owner`, no longer holds `table`.
    #[inline]
    pub(super) fn unlink(&mut self, stack: Stack<'_>, owner: InstanceId, holder: Holder, table: Table) {
        self.recount(stack, owner, holder, table, false);
    }

    fn recount(&mut self, stack: Stack<'_>, owner: InstanceId, holder: Holder, table: Table, is_added: bool) {
        // A table that has become constant is no longer in the ledger.
        let Some(entry) = self.tables.get_mut(&table.address) else { return };
        let step = if is_added { 1 } else { -1 };
        if entry.owner == owner {
            let places_before = entry.count;
            entry.count = entry.count.saturating_add_signed(step);
            entry.holders =
                if is_added { entry.holders.wrapping_add(holder) } else { entry.holders.wrapping_sub(holder) };
            if !std::mem::replace(&mut entry.is_touched, true) {
                self.touched.push(Anchor::new(stack, table));
            }
            if places_before.max(entry.count) < 2 {
                return;
            }
        } else {
            let places = self.borrowed.entry(table.address).or_default();
            *places = places.saturating_add_signed(step);
        }
        self.events.push(Event {
            table: table.address,
            holder,
            is_added,
            site: if is_added { stack.site() } else { None },
        });
    }

    /// Notes a kept table's metatable, unless it is constant already.
    #[inline]
    pub(super) fn note_metatable(&mut self, stack: Stack<'_>, table: Table) {
        if let Some(metatable) = stack.push_metatable(table.position) {
            if !stack.is_frozen(metatable) || stack.push_metafield(table.position, c"__mode") {
                self.notes.push(Note {
                    table: Anchor::new(stack, table),
                    concern: Concern::Metatable,
                    site: stack.site(),
                });
            }
            stack.set_top(metatable.position - 1);
        }
    }

    /// Notes a kept table's key, if it is a table or a function.
    #[inline]
    pub(super) fn note_key(&mut self, stack: Stack<'_>, table: Table, key: i32) {
        if stack.is_object(key)
            && self
                .tables
                .get_mut(&table.address)
                .is_some_and(|entry| !std::mem::replace(&mut entry.has_noted_key, true))
        {
            self.notes.push(Note { table: Anchor::new(stack, table), concern: Concern::BadKey, site: stack.site() });
        }
    }

    pub(super) fn forget_noted_key(&mut self, address: usize) {
        self.tables.entry(address).and_modify(|entry| entry.has_noted_key = false);
    }

    /// Takes a table out of the ledger, with its hold on the tables inside it.
    pub(super) fn strike_off(&mut self, stack: Stack<'_>, owner: InstanceId, anchor: Anchor) {
        self.tables.remove(&anchor.address);
        let table = stack.push_table_reference(anchor.reference);
        let Ok(()) = stack.for_each(table, |key| {
            stack.table(key + 1).into_iter().for_each(|inner| self.unlink(stack, owner, table.address, inner));
            Ok::<(), std::convert::Infallible>(())
        });
        stack.pop(1);
    }

    /// Strikes off all that the state of `owner` has let go. Afterwards only tables held twice are still touched.
    pub(super) fn sweep(&mut self, stack: Stack<'_>, owner: InstanceId) {
        let mut suspects = self.release_unheld(stack, owner);
        if !suspects.is_empty() {
            self.strike_off_cycles(stack, owner, &suspects);
            suspects.extend(self.release_unheld(stack, owner));
        }
        for anchor in suspects {
            match self.tables.get_mut(&anchor.address) {
                Some(entry) if entry.count > 1 && !entry.is_touched => {
                    entry.is_touched = true;
                    self.touched.push(anchor);
                }
                _ => anchor.release(stack),
            }
        }
        if !self.borrowed.is_empty() {
            self.borrowed.retain(|_, places| *places > 0);
        }
        let Self { tables, borrowed, events, notes, .. } = self;
        events.retain(|event| {
            borrowed.contains_key(&event.table) || tables.get(&event.table).is_some_and(|entry| entry.count > 1)
        });
        notes
            .extract_if(.., |note| !tables.contains_key(&note.table.address))
            .for_each(|note| note.table.release(stack));
        self.left_over = self.backlog();
    }

    /// Returns the touched tables that are still held, but not plainly by one path from a variable.
    fn release_unheld(&mut self, stack: Stack<'_>, owner: InstanceId) -> Vec<Anchor> {
        let mut suspects = Vec::new();
        while let Some(anchor) = self.touched.pop() {
            let count = self.tables.get_mut(&anchor.address).map(|entry| {
                entry.is_touched = false;
                entry.count
            });
            match count {
                Some(0) => self.strike_off(stack, owner, anchor),
                Some(_) if !self.hangs_from_variable(anchor.address) => {
                    suspects.push(anchor);
                    continue;
                }
                _ => (),
            }
            anchor.release(stack);
        }
        suspects
            .extract_if(.., |anchor| {
                !self.tables.contains_key(&anchor.address) || self.hangs_from_variable(anchor.address)
            })
            .for_each(|anchor| anchor.release(stack));
        suspects
    }

    fn hangs_from_variable(&self, mut address: Holder) -> bool {
        for _ in 0..=TABLE_DEPTH {
            match self.tables.get(&address) {
                Some(entry) if entry.count == 1 => address = entry.holders,
                _ => break,
            }
        }
        address % 2 == 1
    }

    /// The anchor of a table that is held twice, after a sweep.
    pub(super) fn anchor_of(&self, address: usize) -> Option<Anchor> {
        self.touched.iter().copied().find(|anchor| anchor.address == address)
    }
}
