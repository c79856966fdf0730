//! Which cell each node is in. A cell holds one node, and the room between cells belongs to the links.

use std::collections::BTreeSet;

use quadevs_kernel::Composition;

use super::layered;

/// A column and a row.
pub(crate) type Cell = [usize; 2];
/// A step across the grid, or a cell that may lie outside it.
pub(crate) type Offset = [isize; 2];

const EMPTY_SIZE: Cell = [3, 2];
/// A file that asks for more empty lines than this gets none.
const MOST_SPARE_LINES: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Line {
    Column,
    Row,
}

impl Line {
    pub(crate) const BOTH: [Self; 2] = [Self::Column, Self::Row];

    /// The coordinate that counts such lines.
    pub(crate) fn axis(self) -> usize {
        self as usize
    }

    pub(crate) fn noun(self) -> &'static str {
        ["column", "row"][self.axis()]
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Grid {
    pub(crate) size: Cell,
    /// One for each component, all different, and all within `size`.
    pub(crate) cells: Vec<Cell>,
}

impl Grid {
    /// The saved geometry as far as it is sound, and a place for every node that has none.
    pub(crate) fn of(composition: &Composition) -> Self {
        let pair = |(column, row): (u32, u32)| [column as usize, row as usize];
        let mut taken = BTreeSet::new();
        let saved = composition.components.iter().map(|component| component.cell.map(pair));
        let saved: Vec<Option<Cell>> = saved.map(|cell| cell.filter(|cell| taken.insert(*cell))).collect();
        if taken.is_empty() && !saved.is_empty() {
            return Self::tidy(composition);
        }
        let least = if saved.is_empty() { EMPTY_SIZE } else { [1, 1] };
        let mut grid = Self::around(saved.iter().flatten().copied().collect(), composition.grid.map_or(least, pair));
        Line::BOTH.into_iter().for_each(|line| grid.squeeze_if_vast(line));
        let spare: Vec<Cell> = grid.free_cells().take(saved.len() - taken.len()).collect();
        let (mut placed, mut spare) = (grid.cells.into_iter(), spare.into_iter());
        let cells = saved.iter().filter_map(|cell| if cell.is_some() { placed.next() } else { spare.next() });
        Self::around(cells.collect(), grid.size)
    }

    /// A layered layout, left to right.
    pub(crate) fn tidy(composition: &Composition) -> Self {
        let least = if composition.components.is_empty() { EMPTY_SIZE } else { [1, 1] };
        Self::around(layered::cells(composition), least)
    }

    fn around(cells: Vec<Cell>, least: Cell) -> Self {
        let extent =
            |axis: usize| cells.iter().map(|cell| cell[axis].saturating_add(1)).fold(least[axis].max(1), usize::max);
        Self { size: [extent(0), extent(1)], cells }
    }

    fn squeeze_if_vast(&mut self, line: Line) {
        let axis = line.axis();
        if self.size[axis] > self.cells.len() + MOST_SPARE_LINES {
            let used = Vec::from_iter(self.cells.iter().map(|cell| cell[axis]).collect::<BTreeSet<_>>());
            self.cells.iter_mut().for_each(|cell| cell[axis] = used.partition_point(|used| *used < cell[axis]));
            self.size[axis] = used.len().max(1);
        }
    }

    pub(crate) fn save_in(&self, composition: &mut Composition) {
        let pair = |[column, row]: Cell| Some((column as u32, row as u32));
        composition.grid = pair(self.size);
        composition.components.iter_mut().zip(&self.cells).for_each(|(component, cell)| component.cell = pair(*cell));
    }

    /// In reading order, and on into new rows without end.
    pub(crate) fn free_cells(&self) -> impl Iterator<Item = Cell> + use<> {
        let (taken, columns): (BTreeSet<Cell>, _) = (self.cells.iter().copied().collect(), self.size[0]);
        (0..).map(move |index| [index % columns, index / columns]).filter(move |cell| !taken.contains(cell))
    }

    pub(crate) fn node_in(&self, cell: Cell) -> Option<usize> {
        self.cells.iter().position(|taken| *taken == cell)
    }

    /// The empty lines, unless that is the only one.
    pub(crate) fn removable(&self, line: Line) -> Vec<usize> {
        let (axis, used): (_, BTreeSet<usize>) =
            (line.axis(), self.cells.iter().map(|cell| cell[line.axis()]).collect());
        (0..self.size[axis]).filter(|index| self.size[axis] > 1 && !used.contains(index)).collect()
    }

    pub(crate) fn insert(&mut self, line: Line, before: usize) {
        let axis = line.axis();
        self.size[axis] += 1;
        self.cells.iter_mut().for_each(|cell| cell[axis] += usize::from(cell[axis] >= before));
    }

    /// The line must be [removable](Self::removable).
    pub(crate) fn remove(&mut self, line: Line, index: usize) {
        let axis = line.axis();
        self.size[axis] -= 1;
        self.cells.iter_mut().for_each(|cell| cell[axis] -= usize::from(cell[axis] > index));
    }

    /// With more nodes, growing as needed. `None` if one of the cells is taken.
    pub(crate) fn with(&self, more: impl IntoIterator<Item = Cell>) -> Option<Self> {
        Self::around(self.cells.iter().copied().chain(more).collect(), self.size).if_sound()
    }

    /// With `nodes` moved, growing on any side as needed. A lone node swaps with one in its way; several are stopped.
    pub(crate) fn moved(&self, nodes: &BTreeSet<usize>, by: Offset) -> Option<Self> {
        let mut cells: Vec<Offset> = self.cells.iter().map(|cell| cell.map(usize::cast_signed)).collect();
        for node in nodes {
            let (from, to) = (cells[*node], shifted(self.cells[*node], by));
            cells.iter_mut().filter(|cell| nodes.len() == 1 && **cell == to).for_each(|cell| *cell = from);
            cells[*node] = to;
        }
        let growth = [0, 1].map(|axis| -cells.iter().map(|cell| cell[axis]).fold(0, isize::min));
        let cells = cells.iter().map(|cell| [0, 1].map(|axis| (cell[axis] + growth[axis]).cast_unsigned()));
        Self::around(cells.collect(), shifted(self.size, growth).map(isize::cast_unsigned)).if_sound()
    }

    fn if_sound(self) -> Option<Self> {
        (self.cells.iter().collect::<BTreeSet<_>>().len() == self.cells.len()).then_some(self)
    }
}

pub(crate) fn shifted(cell: Cell, by: Offset) -> Offset {
    [0, 1].map(|axis| cell[axis].cast_signed() + by[axis])
}
