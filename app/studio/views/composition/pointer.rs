//! What clicks and drags do.

use egui::{PointerButton, Pos2, Rect, Response, Ui};
use quadevs_kernel::{Attachment, Link, LinkEnd};

use super::changes::{Change, is_draft, sole_port};
use super::menus::Menu;
use super::placing::{self, Joining};
use super::{Editor, Gesture};
use crate::figure::diagram::{Cell, Offset, Selection, Side, Target, Terminal};
use crate::studio::state::focus::{Choice, ModelTab};
use crate::studio::theme::sizes::diagram::LEAST_DETAILED_ZOOM;

/// What a click would act on. The preview, the tooltip and the click itself all go by it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Aim {
    /// The pointer is elsewhere.
    Away,
    Ground,
    Target(Target),
    /// Of the link that is being drawn.
    End(Terminal),
    /// The empty cell in which that link would end at a new node.
    Onward(Cell),
    /// The link that the node in hand would go into.
    Splice(usize),
    /// How far the nodes in hand would move.
    Landing(Offset),
}

impl Editor<'_> {
    /// The pointer's place in the diagram.
    pub(super) fn pointer(&self, ui: &Ui, canvas: &Response) -> Option<Pos2> {
        let pointer = canvas.interact_pointer_pos().or(ui.ctx().pointer_hover_pos().filter(|_| canvas.hovered()));
        pointer.map(|pointer| self.view.canvas.camera.to_diagram(pointer))
    }

    pub(super) fn aim(&self, ui: &Ui, canvas: &Response) -> Aim {
        let Some(point) = self.pointer(ui, canvas) else { return Aim::Away };
        let aim = match self.view.gesture {
            Gesture::None => self.target_at(point).map(Aim::Target),
            Gesture::Linking(start) => {
                let onward = self.diagram.green_cells(Rect::from_pos(point)).next().filter(|_| self.can_lead_on(start));
                self.diagram.end_at(start, point).map(Aim::End).or(onward.map(Aim::Onward))
            }
            Gesture::Moving(held) => {
                (self.diagram.link_at(point).filter(|link| self.can_splice(held, *link)).map(Aim::Splice))
                    .or_else(|| self.diagram.cell_near(point).map(|cell| self.landing(held, cell)))
            }
            Gesture::Selecting(_) | Gesture::Choosing(_) => None,
        };
        aim.unwrap_or(Aim::Ground)
    }

    /// The box's open mark has no port yet, so a link from it needs a node to name one.
    pub(super) fn can_lead_on(&self, start: Terminal) -> bool {
        start.pin.is_some() || start.edge.node.is_some()
    }

    pub(super) fn can_splice(&self, node: usize, link: usize) -> bool {
        let part = self.diagram.nodes[node].part.map(|part| &self.drawing.above[part]);
        self.view.selection.nodes.len() == 1
            && self.diagram.routes[link].joint.partner.is_none()
            && part.is_some_and(|part| placing::can_join(part, &Joining::Into(link)))
            && self.diagram.links_of(node).next().is_none()
    }

    /// The link that offers to take a new node: the only one that is selected.
    pub(super) fn open_link(&self) -> Option<usize> {
        let links = &self.view.selection.links;
        links.first().copied().filter(|link| {
            links.len() == 1 && self.diagram.routes.get(*link).is_some_and(|route| route.joint.partner.is_none())
        })
    }

    pub(super) fn landing(&self, held: usize, cell: Offset) -> Aim {
        Aim::Landing([0, 1].map(|axis| cell[axis] - self.diagram.grid.cells[held][axis].cast_signed()))
    }

    fn target_at(&self, point: Pos2) -> Option<Target> {
        if self.view.canvas.camera.zoom() >= LEAST_DETAILED_ZOOM {
            let insert =
                self.open_link().map(Target::Insert).filter(|target| self.diagram.rect_of(*target).contains(point));
            return insert.or_else(|| self.diagram.target_at(point));
        }
        self.diagram.node_at(point).map(Target::Node).or_else(|| self.diagram.link_at(point).map(Target::Link))
    }

    /// `activated` is what a screen reader has clicked.
    pub(super) fn follow_pointer(&mut self, ui: &Ui, canvas: &Response, aim: Aim, activated: Option<Aim>) {
        let extends = ui.input(|input| input.modifiers.shift || input.modifiers.command);
        if self.open_on_double_click(ui) {
            return;
        }
        if let Some(aim) = activated.or(canvas.clicked_by(PointerButton::Primary).then_some(aim)) {
            canvas.request_focus();
            self.view.last_click = self.node_held_by(aim).filter(|_| !extends).map(|node| (node, ui.ctx().time()));
            self.click(aim, extends);
        } else if canvas.drag_started_by(PointerButton::Primary) {
            canvas.request_focus();
            ui.input(|input| input.pointer.press_origin())
                .into_iter()
                .for_each(|origin| self.start_drag(origin, extends));
        } else if canvas.drag_stopped_by(PointerButton::Primary) {
            match (self.view.gesture, self.pointer(ui, canvas)) {
                (Gesture::Selecting(start), Some(end)) => {
                    self.view.selection.nodes.extend(self.nodes_in(Rect::from_two_pos(start, end)));
                    self.view.gesture = Gesture::None;
                }
                (Gesture::None, _) => (),
                _ => self.click(aim, extends),
            }
        } else if canvas.secondary_clicked() {
            let node = self
                .pointer(ui, canvas)
                .and_then(|point| self.diagram.node_at(point))
                .filter(|_| self.view.gesture == Gesture::None);
            if node.is_some_and(|node| !self.view.selection.nodes.contains(&node)) {
                self.view.selection = Selection::of(node, []);
            }
            self.view.gesture = node.map_or(Gesture::None, |node| Gesture::Choosing(Menu::Node(node)));
        }
    }

    pub(super) fn nodes_in(&self, area: Rect) -> Vec<usize> {
        (0..self.diagram.nodes.len()).filter(|node| self.diagram.nodes[*node].rect.intersects(area)).collect()
    }

    /// The node whose body or text is aimed at.
    fn node_held_by(&self, aim: Aim) -> Option<usize> {
        match aim {
            Aim::Target(
                Target::Mark(_) | Target::Delete(_) | Target::Move(_) | Target::Group(_) | Target::Watch(_),
            ) => None,
            Aim::Target(target) => self.diagram.node_of(target),
            _ => None,
        }
    }

    /// The first click may have opened a field over the node, so the second need not reach the canvas.
    fn open_on_double_click(&mut self, ui: &Ui) -> bool {
        let delay = ui.ctx().options(|options| options.input_options.max_double_click_delay);
        let second = ui.input(|input| {
            input.pointer.interact_pos().filter(|_| input.pointer.button_double_clicked(PointerButton::Primary))
        });
        let (Some(second), Some((node, time))) = (second, self.view.last_click) else { return false };
        let is_on_it = self.diagram.node_at(self.view.canvas.camera.to_diagram(second)) == Some(node);
        is_on_it && ui.ctx().time() - time <= delay && self.open(node)
    }

    /// Shows a node's model, if it has one.
    pub(super) fn open(&mut self, node: usize) -> bool {
        let Some(part) = self.diagram.nodes[node].part else { return false };
        let tab = if self.drawing.above[part].composition().is_some() { ModelTab::Composition } else { ModelTab::Main };
        self.scene.select(Choice::TabOfModel(part, tab));
        self.view.live.path.push(self.diagram.nodes[node].name.text.clone());
        (self.view.gesture, self.view.naming, self.view.last_click) = (Gesture::None, None, None);
        true
    }

    fn start_drag(&mut self, origin: Pos2, extends: bool) {
        if matches!(self.view.gesture, Gesture::Linking(_) | Gesture::Moving(_)) {
            return;
        }
        let origin = self.view.canvas.camera.to_diagram(origin);
        let target = self.target_at(origin);
        match (target, target.and_then(|target| self.diagram.node_of(target))) {
            (Some(Target::Mark(start)), _) => self.view.gesture = Gesture::Linking(start),
            (_, Some(node)) => self.pick_up(node),
            _ => {
                self.view.gesture = Gesture::Selecting(origin);
                if !extends {
                    self.view.selection = Selection::default();
                }
            }
        }
    }

    fn pick_up(&mut self, node: usize) {
        if !self.view.selection.nodes.contains(&node) {
            self.view.selection = Selection::of([node], []);
        }
        self.view.gesture = Gesture::Moving(node);
    }

    fn click(&mut self, aim: Aim, extends: bool) {
        match (std::mem::take(&mut self.view.gesture), aim) {
            (Gesture::Linking(start), Aim::End(end)) => self.link(start, end),
            (Gesture::Linking(start), Aim::Onward(cell)) => {
                self.view.gesture = Gesture::Choosing(Menu::Next(start, cell))
            }
            (Gesture::Moving(node), Aim::Splice(link)) => self.splice(node, link),
            (Gesture::Moving(_), Aim::Landing(by)) => self.move_selection(by),
            (Gesture::None, Aim::Target(target)) if extends => self.toggle(target),
            (Gesture::None, Aim::Target(target)) => self.activate(target),
            (Gesture::None, Aim::Ground) if !extends => self.view.selection = Selection::default(),
            _ => (),
        }
    }

    fn toggle(&mut self, target: Target) {
        let (set, member) = match (target, self.diagram.node_of(target)) {
            (Target::Link(link) | Target::Unlink(link), _) => (&mut self.view.selection.links, link),
            (_, Some(node)) => (&mut self.view.selection.nodes, node),
            _ => return,
        };
        if !set.remove(&member) {
            set.insert(member);
        }
    }

    fn activate(&mut self, target: Target) {
        let mut grid = self.diagram.grid.clone();
        if let Target::Node(node) | Target::Name(node) | Target::Model(node) | Target::Number(node) = target {
            self.view.selection = Selection::of([node], []);
        }
        match target {
            Target::AddLine(line, index) => {
                grid.insert(line, index);
                self.request_in_place(Change::Arrange("widening the diagram", grid));
            }
            Target::RemoveLine(line, index) => {
                grid.remove(line, index);
                self.request_in_place(Change::Arrange("narrowing the diagram", grid));
            }
            // With no model of one's own yet, a ready one is wanted, and a node without one would only be an error.
            Target::Cell(cell) if self.is_drawing_with_ready_models() => {
                self.view.gesture = Gesture::Choosing(Menu::First(cell))
            }
            Target::Cell(cell) => self.request_nodes(grid.with([cell]).map(Change::new_node)),
            Target::Node(_) => (),
            Target::Name(node) => self.view.naming = Some((node, true)),
            Target::Model(node) => self.view.gesture = Gesture::Choosing(Menu::Model(node)),
            Target::Number(node) => self.view.gesture = Gesture::Choosing(Menu::Number(node)),
            Target::Port(pin) => self.view.gesture = Gesture::Choosing(Menu::Port(pin)),
            Target::Watch(pin) => self.toggle_watching(pin),
            Target::Delete(node) => self.delete(Selection::of([node], [])),
            Target::Move(node) => self.pick_up(node),
            Target::Group(node) => self.request(Change::ToggleGroup(node), Selection::of([node], [])),
            Target::Mark(start) => self.view.gesture = Gesture::Linking(start),
            Target::Link(link) => self.view.selection = Selection::of([], [link]),
            Target::Unlink(link) => self.delete(Selection::of([], [link])),
            Target::Insert(link) => self.view.gesture = Gesture::Choosing(Menu::Into(link)),
        }
    }

    /// Then a new node is most likely another of those, so the menu opens at once.
    fn is_drawing_with_ready_models(&self) -> bool {
        let models = &self.scene.project.models;
        models
            .iter()
            .filter(|model| model.composition().is_none())
            .all(|model| crate::library::Ready::of(model).is_some())
            && models.iter().filter(|model| model.composition().is_some()).count() == 1
    }

    pub(super) fn delete(&mut self, doomed: Selection) {
        if !doomed.is_empty() {
            self.request(Change::Delete(doomed), Selection::default());
        }
    }

    pub(super) fn move_selection(&mut self, by: Offset) {
        match self.diagram.grid.moved(&self.view.selection.nodes, by) {
            Some(grid) => self.request_in_place(Change::Arrange("moving in the diagram", grid)),
            None => self.scene.refuse("Another node is in the way. Add a row or a column to make room.".to_owned()),
        }
    }

    fn splice(&mut self, node: usize, link: usize) {
        let Some(composition) = self.drawing.model.composition() else { return };
        let mut grid = self.diagram.grid.clone();
        // Its own cell is free for it.
        grid.cells[node][1] += grid.size[1];
        grid.cells[node] = placing::cell_within(&mut grid, &composition.links[link]);
        self.request(Change::Splice { node, link, grid }, Selection::of([node], []));
    }

    /// `other` is the port at the link's other end, if that is known.
    pub(super) fn end_of(&self, terminal: Terminal, other: &str) -> LinkEnd {
        let named = terminal.pin.map(|pin| self.diagram.pins[pin].label.clone());
        let sole = || {
            terminal.edge.node.and_then(|_| sole_port(terminal.edge, other, &self.drawing.model, &self.drawing.above))
        };
        LinkEnd::new(terminal.edge.attachment(), named.or_else(sole).unwrap_or_default())
    }

    fn link(&mut self, start: Terminal, end: Terminal) {
        let (model, first) = (&self.drawing.model, self.end_of(start, ""));
        let last = self.end_of(end, &first.port);
        let [mut from, mut to] = if start.edge.side == Side::Source { [first, last] } else { [last, first] };
        // The box's open mark stands for a port that is named after the other end.
        match (&from.attachment, &to.attachment) {
            (Attachment::Boundary, _) if from.port.is_empty() => from.port.clone_from(&to.port),
            (_, Attachment::Boundary) if to.port.is_empty() => to.port.clone_from(&from.port),
            _ => (),
        }
        let link = Link::new(from, to);
        if !is_draft(&link) && model.composition().is_some_and(|composition| composition.links.contains(&link)) {
            return self.scene.refuse("These two ports are linked already.".to_owned());
        }
        self.request(Change::Link(link), Selection::default());
    }
}
