//! Where everything of a diagram is, at a zoom of 1. Columns and rows grow to fit their nodes, and the room
//! between them grows to fit its links.
//!
//! # How links are routed
//!
//! The gaps between columns are *gutters*, and those between rows are *channels*. Links that leave one port, or
//! only enter one, form a *net* and may share lines; no two nets ever do.
//!
//! 1. `grid` gives each node a cell, from the file or else by `layered`.
//! 2. `pins` finds where links end, and which net each belongs to.
//! 3. `lanes` takes each link across: straight through empty cells if it can, and else along a channel.
//! 4. `tracks` orders the upright stretches within each gutter, so that few cross and none overlap.
//! 5. Each gap is made as wide as its tracks need, and `routing` turns the result into corners.
//!
//! Since the gaps give way, routing needs no search and cannot fail.

mod grid;
mod hit;
mod lanes;
mod layered;
pub(crate) mod look;
pub(crate) mod nib;
mod node;
mod pins;
mod routing;
mod selection;
pub(crate) mod teams;
#[cfg(test)]
pub(crate) mod tests;
mod tracks;

use std::collections::BTreeMap;
use std::sync::Arc;

use emath::{Pos2, Rangef, Rect, Vec2, pos2, vec2};
pub(crate) use grid::{Cell, Grid, Line, Offset, shifted};
pub(crate) use hit::{HANDLE, Target, Terminal};
pub(crate) use node::{Badge, HEADER, LEAST_SIZE, Label, Lettering, Node};
pub(super) use pins::Joint;
pub(crate) use pins::{Edge, Pin, PinKind, Side};
use quadevs_kernel::{Composition, Model};
use routing::{Heights, Router};
pub(crate) use selection::Selection;

/// Between parallel lines. Every level line but a dogleg is at a whole number of these.
const LANE: i32 = 10;
const PORT_ROW: i32 = 2 * LANE;
/// Below a node's top.
pub(crate) const FIRST_PORT: i32 = 48;
/// The box's top, which puts the ports on the lanes.
const TOP: i32 = 2;
const LEAST_CHANNEL: i32 = 30;
/// From the row above to a channel's first track.
const FIRST_TRACK: i32 = 18;
/// From a node to the nearest track of a gutter: room for an arrowhead and a link's red square.
const STUB: f32 = 30.0;
/// Just inside the box, where the grid has its handles and no link turns.
pub(super) const MARGIN: f32 = 20.0;

/// The width of a text.
pub(super) type TextWidth<'a> = &'a dyn Fn(&str, Lettering) -> f32;

pub(crate) struct Route {
    pub(crate) joint: Joint,
    /// From the source to the target. Each stretch is level or upright.
    pub(crate) points: Vec<Pos2>,
    pub(crate) bounds: Rect,
}

pub(crate) struct Diagram {
    pub(crate) grid: Grid,
    /// The coupled model's box.
    pub(crate) frame: Rect,
    /// The box with the names of its ports.
    pub(crate) bounds: Rect,
    /// The extent of each column, and of each row.
    pub(crate) spans: [Vec<Rangef>; 2],
    /// The room before each column and row, and after the last.
    pub(super) gaps: [Vec<Rangef>; 2],
    pub(crate) nodes: Vec<Node>,
    pub(crate) pins: Vec<Pin>,
    pub(crate) routes: Vec<Route>,
}

impl Diagram {
    /// `above` are the models that `model` may use. `badges` go by node, and may be fewer.
    pub(crate) fn new(model: &Model, above: &[Arc<Model>], badges: &[Option<Badge>], width_of: TextWidth<'_>) -> Self {
        let none = Composition::default();
        let composition = model.composition().unwrap_or(&none);
        let grid = Grid::of(composition);
        let mut nodes = nodes(composition, above, badges, width_of);
        let parts: Vec<Option<&Model>> = nodes.iter().map(|node| node.part.map(|part| &*above[part])).collect();
        let (mut pins, joints) = pins::collect(model, &parts, composition);
        routing::order_arrivals(&mut pins, &joints, &grid);
        for (index, pin) in pins.iter_mut().enumerate() {
            let width = node::text_width(width_of, &pin.label, Lettering::Detail);
            pin.label_rect = Rect::from_min_size(Pos2::ZERO, vec2(width, 16.0));
            pin.edge.node.into_iter().for_each(|node| nodes[node].pins.push(index));
        }
        let sizes: Vec<Vec2> = nodes.iter().map(|node| node.arrange(&mut pins)).collect();

        let mut router = Router::new(&grid, &pins, &joints);
        let channels = router.channel_tracks().iter().map(|tracks| (LEAST_CHANNEL + *tracks as i32 * LANE) as f32);
        let (rows, channels) = alternate(TOP as f32 + MARGIN, channels, &extents(&grid, &sizes, Line::Row));
        let heights = Heights {
            rows: rows.iter().map(|row| row.min as i32).collect(),
            channels: channels.iter().map(|channel| channel.min as i32 + FIRST_TRACK).collect(),
        };
        let lowest_pins = Side::BOTH.map(|side| router.place_box_pins(&mut pins, side, &heights) as f32);
        let gutters = router.fill_gutters(&pins, &heights).iter();
        let gutters = gutters.map(|tracks| 2.0 * STUB + (tracks.saturating_sub(1) as i32 * LANE) as f32);
        let (columns, gutters) = alternate(MARGIN, gutters, &extents(&grid, &sizes, Line::Column));

        let bottom = lowest_pins.into_iter().fold(channels[grid.size[1]].max, f32::max);
        let frame = Rect::from_min_max(pos2(0.0, TOP as f32), pos2(gutters[grid.size[0]].max, bottom));
        for ((node, [column, row]), size) in nodes.iter_mut().zip(&grid.cells).zip(&sizes) {
            let top = rows[*row].min;
            node.place(Rect::from_x_y_ranges(columns[*column], top..=top + size.y), &mut pins);
        }
        let mut bounds = frame;
        for pin in pins.iter_mut().filter(|pin| pin.edge.node.is_none()) {
            let (x, outward) = if pin.edge.has_inputs() { (frame.left(), -1.0) } else { (frame.right(), 1.0) };
            node::place_pin(pin, pos2(x, 0.0), outward);
            bounds |= pin.label_rect;
        }
        let route = |(link, joint): (usize, &Joint)| {
            let points = router.points(link, &pins, &heights, &gutters);
            Route { joint: *joint, bounds: Rect::from_points(&points), points }
        };
        let routes = joints.iter().enumerate().map(route).collect();
        Self { grid, frame, bounds, spans: [columns, rows], gaps: [gutters, channels], nodes, pins, routes }
    }

    pub(crate) fn cell_rect(&self, [column, row]: Cell) -> Rect {
        Rect::from_x_y_ranges(self.spans[0][column], self.spans[1][row])
    }

    /// The cells that reach into `area`.
    pub(super) fn cells_in(&self, area: Rect) -> impl Iterator<Item = Cell> + use<> {
        let [columns, rows] = [0, 1].map(|axis| {
            let spans = &self.spans[axis];
            spans.partition_point(|span| span.max < area.min[axis])
                ..spans.partition_point(|span| span.min <= area.max[axis])
        });
        rows.flat_map(move |row| columns.clone().map(move |column| [column, row]))
    }

    /// A node's name, or its number while it has none.
    pub(crate) fn name_of(&self, node: usize) -> String {
        let name = &self.nodes[node].name;
        if name.is_missing { (node + 1).to_string() } else { name.text.clone() }
    }

    /// The nodes at the ends of a link.
    pub(crate) fn nodes_of(&self, link: usize) -> impl Iterator<Item = usize> {
        self.routes[link].joint.pins.into_iter().filter_map(|pin| self.pins[pin].edge.node)
    }

    pub(crate) fn links_of(&self, node: usize) -> impl Iterator<Item = usize> {
        self.nodes[node].pins.iter().flat_map(|pin| self.pins[*pin].links.iter().copied())
    }
}

fn nodes(
    composition: &Composition,
    above: &[Arc<Model>],
    badges: &[Option<Badge>],
    width_of: TextWidth<'_>,
) -> Vec<Node> {
    let named = above.iter().enumerate().rev().filter(|(_, model)| !model.name.is_empty());
    let positions: BTreeMap<&str, usize> = named.map(|(position, model)| (model.name.as_str(), position)).collect();
    let components = composition.components.iter().enumerate();
    components
        .map(|(index, each)| {
            Node::new(
                index,
                each,
                positions.get(each.model.as_str()).copied(),
                badges.get(index).cloned().flatten(),
                width_of,
            )
        })
        .collect()
}

/// The width of each column, or the height of each row.
fn extents(grid: &Grid, sizes: &[Vec2], line: Line) -> Vec<f32> {
    let axis = line.axis();
    let mut extents = vec![LEAST_SIZE[axis]; grid.size[axis]];
    grid.cells.iter().zip(sizes).for_each(|(cell, size)| extents[cell[axis]] = extents[cell[axis]].max(size[axis]));
    extents
}

/// Lays a gap, a span, a gap and so on end to end, and returns the spans and the gaps.
fn alternate(start: f32, gaps: impl Iterator<Item = f32>, extents: &[f32]) -> (Vec<Rangef>, Vec<Rangef>) {
    let mut at = start;
    let mut take = |length: f32| {
        at += length;
        Rangef::new(at - length, at)
    };
    let (mut spans, mut rooms) = (Vec::new(), Vec::new());
    for (index, gap) in gaps.enumerate() {
        rooms.push(take(gap));
        spans.extend(extents.get(index).map(|extent| take(*extent)));
    }
    (spans, rooms)
}
