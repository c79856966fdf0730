//! Nodes travel as the text of a small project, so they can be pasted into another window too.

use std::collections::BTreeSet;
use std::sync::Arc;

use quadevs_kernel::{Model, Project};

use super::changes::{Change, excerpt, named_node};
use super::settings;
use crate::figure::diagram::{Cell, Grid};

const CARRIER: &str = "Copied nodes";
/// The description of a carrier that lacks values, and what the user is told of it.
pub(super) const INCOMPLETE: &str =
    "Some parameter values could not be copied. Set those of the new nodes in Initialization.";

/// A coupled model that holds some nodes of another, with the links between them and their parameter values.
pub(super) fn carrier(model: &Model, above: &[Arc<Model>], grid: &Grid, nodes: &BTreeSet<usize>) -> Option<Model> {
    let mut carrier = Model::coupled(CARRIER);
    *carrier.composition_mut()? = excerpt(model.composition()?, grid, nodes);
    for (name, part) in nodes.iter().filter_map(|node| named_node(model, above, *node)) {
        if !settings::copy((model, &name), (&mut carrier, &name), part) {
            INCOMPLETE.clone_into(&mut carrier.description);
        }
    }
    Some(carrier)
}

pub(super) fn write(carrier: Model) -> String {
    let mut project = Project::default();
    project.models.push(Arc::new(carrier));
    project.to_ron()
}

pub(super) fn read(text: &str) -> Option<Model> {
    let mut carrier = Project::from_ron(text).ok()?.model(CARRIER)?.clone();
    let nodes = carrier.composition_mut().filter(|nodes| !nodes.components.is_empty())?;
    *nodes = excerpt(nodes, &Grid::of(nodes), &(0..nodes.components.len()).collect());
    Some(carrier)
}

/// Adds the nodes with their top left at `wish` if they fit there, else at the first place where they do.
pub(super) fn paste(carrier: Model, grid: &Grid, wish: Option<Cell>) -> Option<Change> {
    let shape = Grid::of(carrier.composition()?);
    let at = |[column, row]: Cell| shape.cells.iter().map(move |cell| [cell[0] + column, cell[1] + row]);
    let taken: BTreeSet<&Cell> = grid.cells.iter().collect();
    let columns = grid.size[0].saturating_sub(shape.size[0]) + 1;
    let corners = (0..=grid.size[1]).flat_map(|row| (0..columns).map(move |column| [column, row]));
    let corner = wish.into_iter().chain(corners).find(|corner| at(*corner).all(|cell| !taken.contains(&cell)))?;
    Some(Change::Add(Box::new(carrier), grid.with(at(corner))?))
}
