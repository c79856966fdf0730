//! Nodes travel as the text of a small project, so they can be pasted into another window too.

use std::sync::Arc;

use quadevs_kernel::{Composition, Model, Project};

use super::changes::{Change, excerpt};
use super::grid::{Cell, Grid};

const CARRIER: &str = "Copied nodes";

pub(super) fn write(nodes: Composition) -> String {
    let (mut carrier, mut project) = (Model::coupled(CARRIER), Project::default());
    if let Some(composition) = carrier.composition_mut() {
        *composition = nodes;
    }
    project.models.push(Arc::new(carrier));
    project.to_ron()
}

pub(super) fn read(text: &str) -> Option<Composition> {
    let project = Project::from_ron(text).ok()?;
    let nodes = project.model(CARRIER)?.composition().filter(|nodes| !nodes.components.is_empty())?;
    Some(excerpt(nodes, &Grid::of(nodes), &(0..nodes.components.len()).collect()))
}

/// Adds the nodes with their top left at `wish` if they fit there, else at the first place where they do.
pub(super) fn paste(nodes: Composition, grid: &Grid, wish: Option<Cell>) -> Option<Change> {
    let shape = Grid::of(&nodes);
    let at = |[column, row]: Cell| shape.cells.iter().map(move |cell| [cell[0] + column, cell[1] + row]);
    let taken: std::collections::BTreeSet<&Cell> = grid.cells.iter().collect();
    let columns = grid.size[0].saturating_sub(shape.size[0]) + 1;
    let corners = (0..=grid.size[1]).flat_map(|row| (0..columns).map(move |column| [column, row]));
    let corner = wish.into_iter().chain(corners).find(|corner| at(*corner).all(|cell| !taken.contains(&cell)))?;
    Some(Change::Add(nodes, grid.with(at(corner))?))
}
