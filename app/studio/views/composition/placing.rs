//! Placing and linking a node in one step, and choosing the ports that a link most likely means.

use std::sync::Arc;

use quadevs_kernel::internal::old_blocks;
use quadevs_kernel::{Attachment, Composition, Link, LinkEnd, Model, NameList};

use crate::figure::diagram::{Cell, Grid, Line, Side};

/// A longer line of nodes is better continued in the next row.
const COMFORTABLE_COLUMNS: usize = 5;

/// How a node is joined up as it is placed.
#[derive(Clone)]
pub(super) enum Joining {
    /// By a link of which this is the other end, and that end's side.
    To(Side, LinkEnd),
    /// Between the ends of this link, in its place.
    Into(usize),
    Alone,
}

fn ports(part: &Model, side: Side) -> (&[String], NameList) {
    if side == Side::Target { (&part.inputs, NameList::Inputs) } else { (&part.outputs, NameList::Outputs) }
}

/// The port on one side of a node that a link from or to the port `other` must mean, if there is no doubt.
pub(super) fn fitting_port(part: &Model, side: Side, other: &str) -> Option<String> {
    let (all, list) = ports(part, side);
    if let Some(answering) = old_blocks::answering_port(other)
        && all.iter().any(|port| port == answering)
    {
        return Some(answering.to_owned());
    }
    let is_main = |port: &&String| !part.is_optional(list, port) && !old_blocks::is_for_team(port);
    match (all, &Vec::from_iter(all.iter().filter(is_main))[..]) {
        ([only], _) | (_, &[only]) => Some(only.clone()),
        _ => None,
    }
}

/// Whether a node of this model can be joined so.
pub(super) fn can_join(part: &Model, joining: &Joining) -> bool {
    match joining {
        Joining::Alone => true,
        Joining::To(Side::Source, _) => !part.inputs.is_empty(),
        Joining::To(Side::Target, _) => !part.outputs.is_empty(),
        Joining::Into(_) => !part.inputs.is_empty() && !part.outputs.is_empty(),
    }
}

/// Adds a link, and the one back if it leads to a Team.
pub(super) fn add_link(composition: &mut Composition, link: Link, above: &[Arc<Model>]) {
    let has_port = |end: &LinkEnd, side: Side| {
        let Attachment::Component(node) = end.attachment else { return false };
        let part =
            above.iter().find(|part| composition.components.get(node).is_some_and(|node| node.model == part.name));
        part.is_some_and(|part| ports(part, side).0.contains(&end.port))
    };
    let back = old_blocks::partner(&link)
        .filter(|back| has_port(&back.from, Side::Source) && has_port(&back.to, Side::Target));
    for link in [link].into_iter().chain(back) {
        if super::changes::is_draft(&link) || !composition.links.contains(&link) {
            composition.links.push(link);
        }
    }
}

pub(super) fn join(composition: &mut Composition, node: usize, joining: Joining, above: &[Arc<Model>]) {
    let Some(part) = above.iter().find(|part| part.name == composition.components[node].model) else { return };
    let own = |side: Side, other: &LinkEnd| {
        let port = fitting_port(part, side, &other.port).or_else(|| ports(part, side).0.first().cloned());
        LinkEnd::new(Attachment::Component(node), port.unwrap_or_default())
    };
    let (from, to) = match joining {
        Joining::Alone => (None, None),
        Joining::To(Side::Source, end) => (Some(end), None),
        Joining::To(Side::Target, end) => (None, Some(end)),
        Joining::Into(link) => {
            let link = composition.links.remove(link);
            (Some(link.from), Some(link.to))
        }
    };
    let arriving = from.map(|from| Link::new(from.clone(), own(Side::Target, &from)));
    let leaving = to.map(|to| Link::new(own(Side::Source, &to), to));
    arriving.into_iter().chain(leaving).for_each(|link| add_link(composition, link, above));
}

/// Keeps a free cell at hand for the node that is to follow the one in `cell`.
pub(super) fn leave_room_after(grid: &mut Grid, cell: Cell) {
    if cell[0] + 1 == grid.size[0] && grid.size[0] < COMFORTABLE_COLUMNS {
        grid.insert(Line::Column, grid.size[0]);
    } else if grid.cells.len() == grid.size[0] * grid.size[1] {
        grid.insert(Line::Row, grid.size[1]);
    }
}

/// A free cell on the way of a link, for which the grid may get another column.
pub(super) fn cell_within(grid: &mut Grid, link: &Link) -> Cell {
    let cell = |end: &LinkEnd| {
        if let Attachment::Component(node) = end.attachment { grid.cells.get(node).copied() } else { None }
    };
    let wanted = match (cell(&link.from), cell(&link.to)) {
        (Some([column, row]), Some([next, other])) if next > column => {
            [column + 1, if other == row { row } else { other }]
        }
        (Some([column, row]), _) => [column + 1, row],
        (None, Some([_, row])) => [0, row],
        (None, None) => [0, 0],
    };
    if wanted[0] == grid.size[0] || grid.node_in(wanted).is_some() {
        grid.insert(Line::Column, wanted[0]);
    }
    wanted
}
