//! What shows only while editing: the stripes, cells, marks and squares, and what a click would do.

use std::collections::BTreeSet;

use egui::{Align2, Color32, Pos2, Rect, Vec2, pos2};

use super::{NODE_RADIUS, Pen, pin_shape};
use crate::figure::diagram::nib::Nib;
use crate::figure::diagram::{Diagram, HANDLE, HEADER, LEAST_SIZE, Line, Offset, Side, Target, Terminal, shifted};
use crate::studio::theme::sizes::diagram::{FAINT, LEAD, SOFT, TINTED};
use crate::studio::theme::{self, icons};

/// The stripes and the green cells, which lie under the nodes and links.
pub(crate) fn grid(pen: &Pen<'_>, diagram: &Diagram, has_stripes: bool, hovered: Option<Target>) {
    if !pen.is_detailed() {
        return;
    }
    let colours = pen.colours;
    for cell in diagram.green_cells(pen.visible) {
        let rect = diagram.cell_rect(cell);
        pen.fill(rect, NODE_RADIUS, colours.green.gamma_multiply(FAINT));
        pen.outline(rect, NODE_RADIUS, 1.0, colours.green.gamma_multiply(SOFT));
        pen.icon(pos2(rect.center().x, rect.top() + LEAST_SIZE.y / 2.0), icons::PLUS, 16.0, colours.green);
    }
    for line in Line::BOTH.into_iter().filter(|_| has_stripes) {
        for index in 0..=diagram.grid.size[line.axis()] {
            let stripe = diagram.blue_stripe(line, index);
            pen.hatch(stripe.shrink(2.0), colours.blue.gamma_multiply(TINTED));
            line_handle(pen, diagram.rect_of(Target::AddLine(line, index)), icons::PLUS, colours.blue);
        }
        for index in diagram.grid.removable(line) {
            pen.hatch(diagram.red_stripe(line, index).shrink(3.0), colours.red.gamma_multiply(SOFT));
            line_handle(pen, diagram.rect_of(Target::RemoveLine(line, index)), icons::MINUS, colours.red);
        }
    }
    let (band, colour) = match hovered {
        Some(Target::AddLine(line, index)) => (diagram.blue_stripe(line, index), colours.blue),
        Some(Target::RemoveLine(line, index)) => (diagram.band(line, diagram.spans[line.axis()][index]), colours.red),
        _ => return,
    };
    pen.fill(band, 0.0, colour.gamma_multiply(TINTED));
    pen.hatch(band, colour.gamma_multiply(2.0 * SOFT));
}

fn line_handle(pen: &Pen<'_>, rect: Rect, icon: &'static str, colour: Color32) {
    if rect.intersects(pen.visible) {
        pen.fill(rect, 3.0, pen.colours.diagram_node);
        pen.outline(rect, 3.0, 1.0, colour.gamma_multiply(2.0 * SOFT));
        pen.icon(rect.center(), icon, 10.0, colour);
    }
}

fn square(pen: &Pen<'_>, diagram: &Diagram, target: Target) {
    let (icon, colour) = match target {
        Target::Move(_) => (icons::ARROWS_OUT_CARDINAL, pen.colours.blue),
        Target::Group(_) => (icons::STACK, pen.colours.models.accent),
        Target::AddLine(..) => (icons::PLUS, pen.colours.blue),
        Target::Insert(_) => (icons::PLUS, pen.colours.green),
        Target::RemoveLine(..) => (icons::MINUS, pen.colours.red),
        _ => (icons::X, pen.colours.red),
    };
    pen.fill(diagram.rect_of(target), 3.0, colour);
    pen.icon(diagram.rect_of(target).center(), icon, 11.0, pen.colours.on_colour);
}

fn mark(pen: &Pen<'_>, diagram: &Diagram, terminal: Terminal, has_halo: bool) {
    let open = || diagram.rect_of(Target::Mark(terminal)).shrink(1.5);
    let shape = terminal.pin.map_or_else(open, |pin| pin_shape(&diagram.pins[pin], 4.5));
    if has_halo {
        pen.fill(shape.expand(4.0), HANDLE, pen.colours.green.gamma_multiply(SOFT));
    }
    pen.fill(shape, HANDLE / 2.0, pen.colours.green);
    if terminal.pin.is_none() {
        pen.icon(shape.center(), icons::PLUS, 9.0, pen.colours.on_colour);
    }
}

/// The green marks of every node in view, and of the box.
fn terminals(pen: &Pen<'_>, diagram: &Diagram) -> impl Iterator<Item = Terminal> {
    let shown = (0..diagram.nodes.len()).filter(|node| diagram.nodes[*node].rect.intersects(pen.visible));
    shown.map(Some).chain([None]).filter(|_| pen.is_detailed()).flat_map(|node| diagram.terminals(node))
}

/// The green marks, and the squares of the node and the links that are at hand.
pub(crate) fn node_controls(pen: &Pen<'_>, diagram: &Diagram, node: Option<usize>, links: impl Iterator<Item = usize>) {
    // Where a node has ports to start from, its open marks would only be clutter.
    let is_offered = |terminal: &Terminal| {
        terminal.pin.is_some_and(|pin| !diagram.pins[pin].is_tucked_away())
            || terminal.edge.node.is_none_or(|owner| Some(owner) == node || diagram.nodes[owner].part.is_none())
    };
    terminals(pen, diagram).filter(is_offered).for_each(|terminal| mark(pen, diagram, terminal, false));
    let squares = node.into_iter().flat_map(|node| [Target::Delete(node), Target::Move(node), Target::Group(node)]);
    squares
        .chain(links.map(Target::Unlink))
        .filter(|_| pen.is_detailed())
        .for_each(|target| square(pen, diagram, target));
}

/// The square that puts a node into a link.
pub(crate) fn inserting(pen: &Pen<'_>, diagram: &Diagram, link: usize) {
    square(pen, diagram, Target::Insert(link));
}

fn ghost(pen: &Pen<'_>, rect: Rect, name: &str, colour: Color32) {
    pen.fill(rect, NODE_RADIUS, pen.colours.diagram_node);
    let header = rect.with_max_y(rect.top() + HEADER);
    pen.fill_top(header, NODE_RADIUS, colour.gamma_multiply(TINTED));
    pen.outline(rect, NODE_RADIUS, 2.0, colour);
    pen.text(header.shrink(10.0), Align2::CENTER_CENTER, name, theme::bold(theme::BODY), colour);
}

/// What a click on `target` would do, over the nodes and links.
pub(crate) fn preview(pen: &Pen<'_>, diagram: &Diagram, target: Target) {
    let rect = diagram.rect_of(target);
    match target {
        Target::Cell(_) => ghost(pen, rect.with_max_y(rect.top() + LEAST_SIZE.y), "New node", pen.colours.green),
        Target::Name(_) | Target::Model(_) | Target::Port(_) => {
            pen.outline(rect.expand(1.0), 4.0, 1.0, pen.colours.blue)
        }
        Target::Watch(_) => pen.outline(rect.expand(1.0), 4.0, 1.0, pen.colours.simulations.accent),
        Target::Number(_) | Target::Move(_) | Target::Group(_) => {
            pen.outline(rect.expand(2.5), 5.0, 1.5, pen.colours.blue)
        }
        Target::Delete(_) | Target::Unlink(_) => pen.outline(rect.expand(2.5), 5.0, 1.5, pen.colours.red),
        Target::Insert(_) => pen.outline(rect.expand(2.5), 5.0, 1.5, pen.colours.green),
        Target::AddLine(..) | Target::RemoveLine(..) => square(pen, diagram, target),
        Target::Mark(terminal) => mark(pen, diagram, terminal, true),
        Target::Node(_) | Target::Link(_) => (),
    }
}

/// Lights every legal end, and draws the link as far as the pointer, or the end that it is on.
pub(crate) fn linking(pen: &Pen<'_>, diagram: &Diagram, start: Terminal, end: Option<Terminal>, pointer: Option<Pos2>) {
    let centre = |terminal: Terminal| diagram.rect_of(Target::Mark(terminal)).center();
    if let Some(far) = end.map(centre).or(pointer) {
        let (from, to) = if start.edge.side == Side::Source { (centre(start), far) } else { (far, centre(start)) };
        pen.arrow(&elbow(from, to), HANDLE / 2.0 - 2.0, 2.2, pen.colours.green, end.is_none());
    }
    mark(pen, diagram, start, false);
    terminals(pen, diagram).filter(|end| diagram.can_join(start, *end)).for_each(|end| mark(pen, diagram, end, true));
    if let Some(end) = end {
        pen.outline(diagram.rect_of(Target::Mark(end)).expand(4.0), HANDLE, 2.0, pen.colours.green);
    }
}

fn elbow(from: Pos2, to: Pos2) -> Vec<Pos2> {
    if to.x - from.x >= 2.0 * LEAD {
        return vec![from, pos2(to.x - LEAD, from.y), pos2(to.x - LEAD, to.y), to];
    }
    let (out, back, between) = (from.x + LEAD, to.x - LEAD, from.y.midpoint(to.y));
    vec![from, pos2(out, from.y), pos2(out, between), pos2(back, between), pos2(back, to.y), to]
}

/// Shows where the nodes would land; in red if they cannot.
pub(crate) fn moving(pen: &Pen<'_>, diagram: &Diagram, nodes: &BTreeSet<usize>, by: Offset, can_land: bool) {
    for node in nodes {
        pen.fill(diagram.nodes[*node].rect.expand(4.0), NODE_RADIUS, pen.colours.models.ground.gamma_multiply(0.6));
    }
    for node in nodes {
        let cell = diagram.ghost_rect(shifted(diagram.grid.cells[*node], by));
        let rect = Rect::from_min_size(
            cell.min,
            cell.size().min(Vec2::new(f32::INFINITY, diagram.nodes[*node].rect.height())),
        );
        ghost(pen, rect, &diagram.nodes[*node].name.text, if can_land { pen.colours.blue } else { pen.colours.red });
    }
}

pub(crate) fn marquee(pen: &Pen<'_>, rect: Rect) {
    pen.fill(rect, 0.0, pen.colours.blue.gamma_multiply(FAINT));
    pen.outline(rect, 0.0, 1.0, pen.colours.blue);
}
