//! What there is to click in a diagram, and which of it lies at a point.

use emath::{Pos2, Rangef, Rect, Vec2, pos2, vec2};

use super::grid::{Cell, Line, Offset};
use super::{Diagram, Edge, HEADER, LEAST_SIZE, MARGIN, PinKind, Side};

/// The side of a red or blue square, and of a green mark.
pub(crate) const HANDLE: f32 = 14.0;
/// The width of a blue stripe.
const STRIPE: f32 = 12.0;
/// How near the pointer must be to a link.
const REACH: f32 = 5.0;
/// From the end of a link to its red square.
const SQUARE_SETBACK: f32 = 20.0;
/// The size of a cell outside the box, with the room before it.
const OUTER_PITCH: Vec2 = vec2(LEAST_SIZE.x + 20.0, LEAST_SIZE.y + 10.0);

/// Where a link can start or end. With no pin, the port is left to be chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Terminal {
    pub(crate) edge: Edge,
    pub(crate) pin: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    /// Before the line of that number.
    AddLine(Line, usize),
    RemoveLine(Line, usize),
    Cell(Cell),
    Node(usize),
    Name(usize),
    Model(usize),
    Number(usize),
    Delete(usize),
    Move(usize),
    /// Makes the node a group, or a single component again.
    Group(usize),
    Mark(Terminal),
    /// The label of a pin.
    Port(usize),
    /// The eye after that label, on a node.
    Watch(usize),
    Link(usize),
    Unlink(usize),
    /// Puts a new node into a link. It is offered only while that link is selected.
    Insert(usize),
}

fn square(centre: Pos2) -> Rect {
    Rect::from_center_size(centre, Vec2::splat(HANDLE))
}

/// From a point to a level or upright line.
fn distance(points: &[Pos2], point: Pos2) -> f32 {
    points.windows(2).map(|ends| Rect::from_points(ends).distance_to_pos(point)).fold(f32::INFINITY, f32::min)
}

impl Diagram {
    /// Only a group may be linked to itself.
    pub(crate) fn can_join(&self, start: Terminal, end: Terminal) -> bool {
        let is_group = start.edge.node.is_some_and(|node| self.nodes[node].is_group);
        (start.edge.node != end.edge.node || is_group) && start.edge.side != end.edge.side
    }

    /// The node that a target is a part of.
    pub(crate) fn node_of(&self, target: Target) -> Option<usize> {
        match target {
            Target::Node(node) | Target::Name(node) | Target::Model(node) => Some(node),
            Target::Number(node) | Target::Delete(node) | Target::Move(node) | Target::Group(node) => Some(node),
            Target::Mark(terminal) => terminal.edge.node,
            Target::Port(pin) | Target::Watch(pin) => self.pins[pin].edge.node,
            _ => None,
        }
    }

    /// A place where a click hits the target.
    pub(crate) fn rect_of(&self, target: Target) -> Rect {
        match target {
            Target::AddLine(line, index) => self.line_handle(line, self.gaps[line.axis()][index]),
            Target::RemoveLine(line, index) => self.line_handle(line, self.spans[line.axis()][index]),
            // Links cross an empty cell only below this part.
            Target::Cell(cell) => self.cell_rect(cell).with_max_y(self.cell_rect(cell).top() + HEADER),
            Target::Node(node) => self.nodes[node].rect,
            Target::Name(node) => self.nodes[node].name_rect().expand2(vec2(3.0, 0.0)),
            Target::Model(node) if self.nodes[node].caption.is_some() => self.nodes[node].icon_rect(),
            Target::Model(node) => {
                let text = self.nodes[node].model_rect();
                Rect::from_min_max(text.min - vec2(3.0, 0.0), text.max + vec2(15.0, 1.0))
            }
            Target::Number(node) => self.nodes[node].number_rect(),
            Target::Delete(node) => square(self.nodes[node].rect.min),
            Target::Move(node) => square(self.nodes[node].rect.max + Vec2::splat(2.0)),
            Target::Group(node) => square(self.nodes[node].rect.right_top()),
            Target::Mark(Terminal { pin: Some(pin), .. }) => {
                square(self.pins[pin].at).expand2(vec2(0.0, self.pins[pin].spread() as f32 / 2.0))
            }
            Target::Mark(Terminal { edge, pin: None }) => {
                let owner = edge.node.map_or(self.frame, |node| self.nodes[node].rect);
                let x = if edge.has_inputs() { owner.left() } else { owner.right() };
                square(pos2(x, owner.top() + HEADER / 2.0 + 2.0))
            }
            Target::Port(pin) => self.pins[pin].label_rect.expand2(vec2(3.0, 0.0)),
            Target::Watch(pin) => {
                let (label, beside) = (self.pins[pin].label_rect, vec2(3.0 + HANDLE / 2.0, 0.0));
                square(if self.pins[pin].edge.has_inputs() {
                    label.right_center() + beside
                } else {
                    label.left_center() - beside
                })
            }
            Target::Link(link) => {
                Rect::from_center_size(self.near_own_end(link, SQUARE_SETBACK / 2.0), Vec2::splat(REACH))
            }
            Target::Unlink(link) => square(self.square_of(link)),
            Target::Insert(link) => square(self.square_of(link) - vec2(0.0, HANDLE + 2.0)),
        }
    }

    fn line_handle(&self, line: Line, across: Rangef) -> Rect {
        let mut centre = self.frame.min + Vec2::splat(MARGIN / 2.0 + 2.0);
        centre[line.axis()] = across.center();
        square(centre)
    }

    /// A band over the whole box, along a line.
    pub(crate) fn band(&self, line: Line, across: Rangef) -> Rect {
        let mut band = self.frame.shrink(1.0);
        (band.min[line.axis()], band.max[line.axis()]) = (across.min, across.max);
        band
    }

    pub(crate) fn blue_stripe(&self, line: Line, index: usize) -> Rect {
        self.band(line, Rangef::point(self.gaps[line.axis()][index].center()).expand(STRIPE / 2.0))
    }

    /// The part of an empty line that lies in the margin, before its green cells.
    pub(crate) fn red_stripe(&self, line: Line, index: usize) -> Rect {
        let mut band = self.band(line, self.spans[line.axis()][index]);
        let along = 1 - line.axis();
        band.max[along] = band.min[along] + MARGIN + 2.0;
        band
    }

    /// On the stretch that no other link shares.
    fn near_own_end(&self, link: usize, setback: f32) -> Pos2 {
        let route = &self.routes[link];
        if route.joint.net == route.joint.pins[0] {
            return route.points[route.points.len() - 1] - vec2(setback, 0.0);
        }
        let is_on_box = self.pins[route.joint.pins[0]].edge.node.is_none();
        route.points[0] + vec2(setback + if is_on_box { MARGIN - 2.0 } else { 0.0 }, 0.0)
    }

    fn square_of(&self, link: usize) -> Pos2 {
        let route = &self.routes[link];
        if route.joint.pins.iter().any(|pin| self.pins[*pin].links.len() > 1) {
            return self.near_own_end(link, SQUARE_SETBACK);
        }
        // Two links may cross at their middles, but never on a level stretch of both.
        let stretches =
            route.points.windows(2).map(Rect::from_points).filter(|stretch| stretch.width() >= LEAST_SIZE.x);
        let longest = stretches.max_by_key(|stretch| stretch.width() as i32);
        longest.map_or_else(|| self.near_own_end(link, SQUARE_SETBACK), |stretch| stretch.center())
    }

    /// The green marks of a node, or of the box.
    pub(crate) fn terminals(&self, node: Option<usize>) -> Vec<Terminal> {
        let on_box = || (0..self.pins.len()).filter(|pin| self.pins[*pin].edge.node.is_none()).collect();
        let pins: Vec<usize> = node.map_or_else(on_box, |node| self.nodes[node].pins.clone());
        let declared = pins.into_iter().filter(|pin| self.pins[*pin].kind == PinKind::Declared);
        let open = Side::BOTH.map(|side| Terminal { edge: Edge { node, side }, pin: None });
        declared.map(|pin| Terminal { edge: self.pins[pin].edge, pin: Some(pin) }).chain(open).collect()
    }

    /// Whether a pin's links have another port to go to. The box can always be given one.
    fn has_choice(&self, pin: usize) -> bool {
        let this = &self.pins[pin];
        let has_sibling = |node: usize| {
            self.nodes[node].pins.iter().any(|other| *other != pin && self.pins[*other].edge == this.edge)
        };
        match this.kind {
            PinKind::Declared => !this.links.is_empty() && this.edge.node.is_none_or(has_sibling),
            kind => kind == PinKind::Missing,
        }
    }

    /// The targets that lie in `area` and are hit by their [rect](Self::rect_of) alone. The topmost come first.
    pub(crate) fn controls(&self, area: Rect) -> Vec<Target> {
        let mut targets = Vec::new();
        for (node, _) in self.nodes.iter().enumerate().filter(|(_, node)| node.rect.expand(HANDLE).intersects(area)) {
            targets.extend(self.terminals(Some(node)).into_iter().map(Target::Mark));
            targets.extend(
                [Target::Delete, Target::Move, Target::Group, Target::Number, Target::Name, Target::Model]
                    .map(|part| part(node)),
            );
            targets.extend(self.nodes[node].pins.iter().copied().filter(|pin| self.has_choice(*pin)).map(Target::Port));
            targets
                .extend(self.terminals(Some(node)).into_iter().filter_map(|terminal| terminal.pin).map(Target::Watch));
            targets.push(Target::Node(node));
        }
        targets.extend(self.terminals(None).into_iter().map(Target::Mark));
        let on_box = (0..self.pins.len()).filter(|pin| self.pins[*pin].edge.node.is_none());
        targets.extend(on_box.filter(|pin| self.has_choice(*pin)).map(Target::Port));
        for line in Line::BOTH {
            targets.extend((0..=self.grid.size[line.axis()]).map(|index| Target::AddLine(line, index)));
            targets.extend(self.grid.removable(line).into_iter().map(|index| Target::RemoveLine(line, index)));
        }
        targets.retain(|target| self.rect_of(*target).intersects(area));
        targets
    }

    pub(crate) fn green_cells(&self, area: Rect) -> impl Iterator<Item = Cell> + use<> {
        let taken: std::collections::BTreeSet<Cell> = self.grid.cells.iter().copied().collect();
        self.cells_in(area).filter(move |cell| !taken.contains(cell))
    }

    pub(crate) fn target_at(&self, point: Pos2) -> Option<Target> {
        let spot = Rect::from_pos(point);
        (self.controls(spot).first().copied())
            .or_else(|| self.square_at(point).map(Target::Unlink))
            .or_else(|| self.link_at(point).map(Target::Link))
            .or_else(|| self.green_cells(spot).next().map(Target::Cell))
            .or_else(|| Line::BOTH.into_iter().find_map(|line| self.stripe_at(line, point)))
    }

    pub(crate) fn node_at(&self, point: Pos2) -> Option<usize> {
        self.nodes.iter().position(|node| node.rect.contains(point))
    }

    fn nearest_link(&self, point: Pos2, reach: f32, distance: impl Fn(usize) -> f32) -> Option<usize> {
        let near = (0..self.routes.len()).filter(|link| self.routes[*link].bounds.expand(reach).contains(point));
        let reached = near.map(|link| (distance(link), link)).filter(|(distance, _)| *distance <= reach);
        reached.min_by(|first, second| first.0.total_cmp(&second.0)).map(|(_, link)| link)
    }

    pub(crate) fn link_at(&self, point: Pos2) -> Option<usize> {
        self.nearest_link(point, REACH, |link| distance(&self.routes[link].points, point))
    }

    fn square_at(&self, point: Pos2) -> Option<usize> {
        self.nearest_link(point, HANDLE / 2.0, |link| (self.square_of(link) - point).abs().max_elem())
    }

    fn stripe_at(&self, line: Line, point: Pos2) -> Option<Target> {
        let red = self.grid.removable(line).into_iter().find(|index| self.red_stripe(line, *index).contains(point));
        let blue = || (0..=self.grid.size[line.axis()]).find(|index| self.blue_stripe(line, *index).contains(point));
        red.map(|index| Target::RemoveLine(line, index)).or_else(|| blue().map(|index| Target::AddLine(line, index)))
    }

    /// Where a link from `start` would end. All of a node counts, and all of the box's edge.
    pub(crate) fn end_at(&self, start: Terminal, point: Pos2) -> Option<Terminal> {
        let node = self.nodes.iter().position(|node| node.rect.expand(HANDLE).contains(point));
        let ends: Vec<Terminal> = self.terminals(node).into_iter().filter(|end| self.can_join(start, *end)).collect();
        let reach = |end: &Terminal| {
            let mark = self.rect_of(Target::Mark(*end));
            match end.pin {
                Some(pin) => mark.union(self.pins[pin].label_rect).expand2(vec2(HANDLE / 2.0, 2.0)),
                None if node.is_some() => Rect::EVERYTHING,
                None => Rect::from_x_y_ranges(mark.x_range().expand(HANDLE), self.frame.y_range()),
            }
        };
        ends.into_iter().find(|end| reach(end).contains(point))
    }

    /// The cell nearest to a point, which may be one step outside the box.
    pub(crate) fn cell_near(&self, point: Pos2) -> Option<Offset> {
        let along = |axis: usize| match point[axis] {
            at if at < self.frame.min[axis] => -1,
            at if at > self.frame.max[axis] => self.grid.size[axis].cast_signed(),
            at => self.gaps[axis][1..self.grid.size[axis]].partition_point(|gap| gap.center() < at).cast_signed(),
        };
        self.frame.expand2(OUTER_PITCH).contains(point).then(|| [along(0), along(1)])
    }

    /// Where a cell is, or would be if the box grew.
    pub(crate) fn ghost_rect(&self, cell: Offset) -> Rect {
        let [x, y] = [0, 1].map(|axis| {
            let (size, pitch) = (LEAST_SIZE[axis], OUTER_PITCH[axis]);
            let start = match (cell[axis], cell[axis] - self.grid.size[axis].cast_signed()) {
                (before @ ..0, _) => self.frame.min[axis] + before as f32 * pitch,
                (_, past @ 0..) => self.frame.max[axis] + (past + 1) as f32 * pitch - size,
                (inside, _) => return self.spans[axis][inside.cast_unsigned()],
            };
            Rangef::new(start, start + size)
        });
        Rect::from_x_y_ranges(x, y)
    }
}
