//! The wide search: Jones's DIRECT. It cuts the space into boxes, and keeps cutting those that are large or good.

use std::collections::BTreeMap;

use super::{Landscape, Spot};

/// Finer than this is left to the descent, and would only chase noise.
const MOST_CUTS_ALONG_AN_AXIS: usize = 6;

struct Cell {
    centre: Spot,
    cost: f64,
    /// Into thirds, along each axis in turn.
    cuts: usize,
}

pub(super) struct Boxes {
    axes: usize,
    cells: Vec<Cell>,
}

impl Boxes {
    pub(super) fn new(axes: usize) -> Self {
        Self { axes, cells: Vec::new() }
    }

    /// Tries about `count` more spots.
    pub(super) fn divide(&mut self, landscape: &mut impl Landscape, count: u64) -> Option<()> {
        if self.cells.is_empty() {
            let centre = vec![0.5; self.axes];
            let cost = landscape.costs(std::slice::from_ref(&centre))?[0];
            self.cells.push(Cell { centre, cost, cuts: 0 });
        }
        let wanted = self.cells.len() + count as usize;
        while self.cells.len() < wanted {
            let chosen = Some(self.promising()).filter(|chosen| !chosen.is_empty())?;
            let spots: Vec<Spot> =
                chosen.iter().flat_map(|cell| [-1.0, 1.0].map(|side| self.beside(&self.cells[*cell], side))).collect();
            let costs = landscape.costs(&spots)?;
            chosen.iter().for_each(|cell| self.cells[*cell].cuts += 1);
            for (position, (centre, cost)) in spots.into_iter().zip(costs).enumerate() {
                self.cells.push(Cell { centre, cost, cuts: self.cells[chosen[position / 2]].cuts });
            }
        }
        Some(())
    }

    /// The best spot that `is_wanted`, with its cost.
    pub(super) fn best(&self, is_wanted: impl Fn(&Spot) -> bool) -> Option<(Spot, f64)> {
        let wanted = self.cells.iter().filter(|cell| cell.cost.is_finite() && is_wanted(&cell.centre));
        wanted.min_by(|left, right| left.cost.total_cmp(&right.cost)).map(|cell| (cell.centre.clone(), cell.cost))
    }

    fn side(&self, cuts: usize, axis: usize) -> f64 {
        let along_axis = cuts / self.axes + usize::from(axis < cuts % self.axes);
        1.0 / f64::from(3_u32.pow(along_axis as u32))
    }

    fn beside(&self, cell: &Cell, direction: f64) -> Spot {
        let (axis, mut spot) = (cell.cuts % self.axes, cell.centre.clone());
        spot[axis] += direction * self.side(cell.cuts + 1, axis);
        spot
    }

    /// The boxes that would hold the least cost for some steepness of the landscape: the lower convex hull of cost
    /// against size.
    fn promising(&self) -> Vec<usize> {
        let worst =
            self.cells.iter().map(|cell| cell.cost).filter(|cost| cost.is_finite()).reduce(f64::max).unwrap_or(0.0);
        let mut best_by_cuts: BTreeMap<usize, usize> = BTreeMap::new();
        for (position, cell) in
            self.cells.iter().enumerate().filter(|(_, cell)| cell.cuts < MOST_CUTS_ALONG_AN_AXIS * self.axes)
        {
            let best = best_by_cuts.entry(cell.cuts).or_insert(position);
            if cell.cost < self.cells[*best].cost {
                *best = position;
            }
        }
        let mut hull: Vec<(f64, f64, usize)> = Vec::new();
        for (cuts, position) in best_by_cuts {
            let size = (0..self.axes).map(|axis| self.side(cuts, axis)).map(|side| side * side).sum::<f64>().sqrt();
            let cost = self.cells[position].cost.min(worst);
            if hull.last().is_some_and(|(_, larger, _)| *larger <= cost) {
                continue;
            }
            while let [.., far, near] = hull[..]
                && (near.1 - cost) * (far.0 - size) > (far.1 - cost) * (near.0 - size)
            {
                hull.pop();
            }
            hull.push((size, cost, position));
        }
        hull.into_iter().map(|(_, _, position)| position).collect()
    }
}
