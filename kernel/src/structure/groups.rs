//! Who is in a group, and who is whose neighbour.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::InstanceId;

/// A member's number in its group, from 1. None is ever used twice.
pub(crate) type Number = u32;

const GONE: InstanceId = InstanceId::MAX;

#[derive(Clone, Copy)]
pub(crate) struct Grid {
    pub(crate) columns: u32,
    pub(crate) rows: u32,
    pub(crate) has_diagonals: bool,
    pub(crate) wraps: bool,
}

impl Grid {
    /// Its column and row, from 1, unless it came later and has no cell.
    pub(crate) fn cell(self, number: Number) -> Option<(u32, u32)> {
        (number <= self.columns * self.rows).then(|| ((number - 1) % self.columns + 1, (number - 1) / self.columns + 1))
    }

    /// In rising order.
    #[inline]
    fn around(self, number: Number) -> SmallVec<[Number; 8]> {
        let mut found = SmallVec::new();
        let Some((column, row)) = self.cell(number) else { return found };
        let step = |from: u32, by: i32, size: u32| match from.wrapping_add_signed(by) {
            0 => self.wraps.then_some(size),
            to if to > size => self.wraps.then_some(1),
            to => Some(to),
        };
        for (down, right) in [(-1, -1), (-1, 0), (-1, 1), (0, -1), (0, 1), (1, -1), (1, 0), (1, 1)] {
            if (self.has_diagonals || down * right == 0)
                && let (Some(row), Some(column)) = (step(row, down, self.rows), step(column, right, self.columns))
            {
                found.push((row - 1) * self.columns + column);
            }
        }
        if self.wraps {
            found.sort_unstable();
            found.dedup();
            found.retain(|other| *other != number);
        }
        found
    }
}

#[derive(Clone, Default)]
pub(crate) struct Group {
    /// How many members it starts with, once that has been set.
    pub(crate) first_size: Option<u32>,
    pub(crate) grid: Option<Grid>,
    /// Initialization has set somebody's neighbours, so the others have none.
    pub(crate) is_network: bool,
    /// Each is sorted, and may name members that do not exist.
    lists: FxHashMap<Number, Box<[Number]>>,
    /// By number. Those that have left are swept out when they are half of all.
    order: Vec<(Number, InstanceId)>,
    /// Where each is in `order`, unless that is just its number.
    positions: FxHashMap<Number, u32>,
    count: usize,
    /// The highest number that has been given out.
    pub(crate) last_number: Number,
}

impl Group {
    /// How many members exist.
    pub(crate) fn count(&self) -> usize {
        self.count
    }

    #[inline]
    fn position(&self, number: Number) -> Option<usize> {
        match self.order.get((number as usize).wrapping_sub(1)) {
            Some((found, _)) if *found == number => Some(number as usize - 1),
            _ => self.positions.get(&number).map(|position| *position as usize),
        }
    }

    #[inline]
    pub(crate) fn member(&self, number: Number) -> Option<InstanceId> {
        Some(self.order[self.position(number)?].1).filter(|id| *id != GONE)
    }

    /// In order of number.
    pub(crate) fn members(&self) -> impl DoubleEndedIterator<Item = (Number, InstanceId)> {
        self.order.iter().copied().filter(|(_, id)| *id != GONE)
    }

    pub(super) fn add(&mut self, id: InstanceId) {
        self.last_number += 1;
        self.count += 1;
        if self.order.len() + 1 != self.last_number as usize {
            self.positions.insert(self.last_number, self.order.len() as u32);
        }
        self.order.push((self.last_number, id));
    }

    pub(super) fn remove(&mut self, number: Number) {
        let Some(position) = self.position(number) else { return };
        self.order[position].1 = GONE;
        self.positions.remove(&number);
        self.lists.remove(&number);
        self.count -= 1;
        if self.order.len() > 2 * self.count {
            self.order.retain(|(_, id)| *id != GONE);
            let moved = (0..).zip(&self.order).filter(|(position, (number, _))| position + 1 != *number);
            self.positions = moved.map(|(position, (number, _))| (*number, position)).collect();
        }
    }

    /// How many neighbours have been set for it.
    pub(crate) fn listed(&self, number: Number) -> usize {
        self.lists.get(&number).map_or(0, |list| list.len())
    }

    pub(crate) fn set_neighbours(&mut self, number: Number, mut list: Vec<Number>) {
        list.sort_unstable();
        list.dedup();
        list.retain(|other| *other != number);
        self.lists.insert(number, list.into());
    }

    fn knows_everyone(&self, number: Number) -> bool {
        self.grid.is_none() && !self.is_network && !self.lists.contains_key(&number)
    }

    /// Those that exist, in order of number.
    #[inline]
    pub(crate) fn for_each_neighbour(&self, number: Number, mut visit: impl FnMut(Number, InstanceId)) {
        let mut each_of = |numbers: &[Number]| {
            numbers
                .iter()
                .filter_map(|other| Some((*other, self.member(*other)?)))
                .for_each(|(other, id)| visit(other, id));
        };
        match (self.lists.get(&number), self.grid) {
            (Some(list), _) => each_of(list),
            (None, Some(grid)) => each_of(&grid.around(number)),
            (None, None) if self.is_network => (),
            (None, None) => {
                self.members().filter(|(other, _)| *other != number).for_each(|(other, id)| visit(other, id))
            }
        }
    }

    /// `draw_below(n)` gives each whole number from 0 up to n with the same chance.
    pub(crate) fn random_neighbour(&self, number: Number, mut draw_below: impl FnMut(u32) -> u32) -> Option<Number> {
        if self.knows_everyone(number) {
            // At least half of the list exists, so this takes few draws.
            let mut draws = std::iter::repeat_with(|| self.order[draw_below(self.order.len() as u32) as usize]);
            return (self.count > 1)
                .then(|| draws.find(|(other, id)| *id != GONE && *other != number))?
                .map(|(other, _)| other);
        }
        let mut all = SmallVec::<[Number; 16]>::new();
        self.for_each_neighbour(number, |other, _| all.push(other));
        (!all.is_empty()).then(|| all[draw_below(all.len() as u32) as usize])
    }
}
