//! What tells the user about the diagram: highlights, previews, tooltips, hints and accessible names.

use egui::{CursorIcon, PopupAnchor, Rect, Response, Sense, Tooltip, Ui, WidgetInfo, WidgetType, vec2};
use quadevs_kernel::Problem;

use super::menus::Menu;
use super::pointer::Aim;
use super::{Editor, Gesture, wording};
use crate::figure::diagram::{FIRST_PORT, Offset, Selection, Side, Target, shifted};
use crate::results::wording::severity::Severity;
use crate::studio::theme::sizes::diagram::LEAST_DETAILED_ZOOM;
use crate::studio::theme::{self, palette};
use crate::studio::widgets::canvas::paint::{self, Emphasis, Pen};
use crate::studio::widgets::{elided, note, problem_notes};

impl Editor<'_> {
    fn problems(&self) -> impl Iterator<Item = &Problem> + Clone {
        self.scene.problems_of_model(&self.drawing.model.name)
    }

    fn emphasis(&self, hovered: Option<Target>) -> Emphasis {
        let diagram = self.diagram;
        let mut emphasis = Emphasis { selected: self.view.selection.clone(), is_editable: true, ..Emphasis::default() };
        let joining = |links: Vec<usize>, node: Option<usize>| {
            Selection::of(links.iter().flat_map(|link| diagram.nodes_of(*link)).chain(node), links.iter().copied())
        };
        match (hovered, hovered.and_then(|target| diagram.node_of(target))) {
            (Some(Target::Delete(node)), _) => emphasis.doomed = Selection::of([node], diagram.links_of(node)),
            (Some(Target::Unlink(link)), _) => emphasis.doomed = Selection::of([], [link]),
            (Some(Target::Link(link)), _) => emphasis.connected = joining(vec![link], None),
            (Some(Target::Port(pin) | Target::Mark(super::Terminal { pin: Some(pin), .. })), node) => {
                emphasis.connected = joining(diagram.pins[pin].links.clone(), node);
            }
            (_, Some(node)) => emphasis.connected = joining(diagram.links_of(node).collect(), Some(node)),
            _ => (),
        }
        // Two links that share a line stand out together.
        for some in [&mut emphasis.selected, &mut emphasis.connected, &mut emphasis.doomed] {
            some.links
                .extend(Vec::from_iter(some.links.iter().filter_map(|link| diagram.routes.get(*link)?.joint.partner)));
        }
        emphasis.pointed_at = hovered.and_then(|target| diagram.node_of(target));
        (emphasis.is_linking, emphasis.watched) =
            (matches!(self.view.gesture, Gesture::Linking(_)), self.watched_pins());
        // Errors come last, and so outweigh warnings.
        let (warnings, errors): (Vec<_>, Vec<_>) = self.problems().partition(|problem| problem.is_warning);
        for problem in warnings.into_iter().chain(errors) {
            emphasis.node_problems.extend(problem.place.node.map(|node| (node, Severity::of(problem))));
            emphasis.link_problems.extend(problem.place.link.map(|link| (link, Severity::of(problem))));
        }
        emphasis
    }

    fn can_land(&self, by: Offset) -> bool {
        self.diagram.grid.moved(&self.view.selection.nodes, by).is_some()
    }

    pub(super) fn paint(&self, ui: &Ui, canvas: &Response, aim: Aim) {
        let (pen, diagram) = (Pen::new(ui, &self.view.canvas.camera), self.diagram);
        let (gesture, pointer) = (self.view.gesture, self.pointer(ui, canvas));
        let hovered = if let Aim::Target(target) = aim { Some(target) } else { None };
        let is_near = pointer.is_some_and(|pointer| diagram.bounds.expand(theme::PADDING).contains(pointer));
        let offers_edits = gesture == Gesture::None && (is_near || diagram.routes.is_empty());
        let mut emphasis = self.emphasis(hovered);
        if let (Gesture::Selecting(start), Some(end)) = (gesture, pointer) {
            emphasis.selected.nodes.extend(self.nodes_in(Rect::from_two_pos(start, end)));
        }
        paint::ground(&pen, diagram);
        if let Aim::Splice(link) = aim {
            emphasis.connected.links.insert(link);
        }
        let is_leading_on = matches!(gesture, Gesture::Linking(start) if self.can_lead_on(start));
        if offers_edits || is_leading_on || matches!(gesture, Gesture::Moving(_) | Gesture::Choosing(Menu::Next(..))) {
            paint::grid(&pen, diagram, offers_edits && is_near, hovered);
        }
        paint::contents(&pen, diagram, &emphasis);
        self.liveness.iter().for_each(|liveness| liveness.paint(ui, &self.view.canvas.camera, self.drawing));
        if offers_edits {
            let link = if let Some(Target::Link(link) | Target::Unlink(link)) = hovered { Some(link) } else { None };
            let links = self.view.selection.links.iter().copied().chain(link);
            paint::node_controls(&pen, diagram, hovered.and_then(|target| diagram.node_of(target)), links);
            self.open_link().into_iter().for_each(|link| paint::inserting(&pen, diagram, link));
        }
        match (gesture, aim, pointer) {
            (Gesture::Linking(start), Aim::End(end), _) => paint::linking(&pen, diagram, start, Some(end), pointer),
            (Gesture::Linking(start), Aim::Onward(cell), _) | (Gesture::Choosing(Menu::Next(start, cell)), ..) => {
                let rect = diagram.cell_rect(cell);
                let edge = if start.edge.side == Side::Source { rect.left() } else { rect.right() };
                paint::linking(&pen, diagram, start, None, Some(egui::pos2(edge, rect.top() + FIRST_PORT as f32)));
                paint::preview(&pen, diagram, Target::Cell(cell));
            }
            (Gesture::Linking(start), ..) => paint::linking(&pen, diagram, start, None, pointer),
            (_, Aim::Splice(link), _) | (Gesture::Choosing(Menu::Into(link)), ..) => {
                paint::inserting(&pen, diagram, link)
            }
            (_, Aim::Landing(by), _) => paint::moving(&pen, diagram, &self.view.selection.nodes, by, self.can_land(by)),
            (Gesture::Selecting(start), _, Some(end)) => paint::marquee(&pen, Rect::from_two_pos(start, end)),
            (_, Aim::Target(target), _) => paint::preview(&pen, diagram, target),
            _ => (),
        }
    }

    /// What a click would do.
    fn action(&self, aim: Aim) -> Option<String> {
        match aim {
            Aim::Target(Target::Watch(pin)) if self.watched_pins().contains(&pin) => {
                Some(wording::action(self.diagram, Target::Watch(pin)).replacen("Watch", "Stop watching", 1))
            }
            Aim::Target(target) => Some(wording::action(self.diagram, target)),
            Aim::End(end) => Some(wording::ending(self.diagram, end)),
            Aim::Onward([column, row]) => Some(format!("Link to a new node in column {}, row {}", column + 1, row + 1)),
            Aim::Splice(link) => Some(format!("Put it into the link {}", wording::link(self.diagram, link))),
            Aim::Landing(by) => Some(self.landing_action(by)),
            Aim::Ground if matches!(self.view.gesture, Gesture::Linking(_)) => Some("Cancel the link".to_owned()),
            Aim::Ground if matches!(self.view.gesture, Gesture::Moving(_)) => Some("Cancel the move".to_owned()),
            Aim::Ground | Aim::Away => None,
        }
    }

    fn landing_action(&self, by: Offset) -> String {
        let (Gesture::Moving(held), grid) = (self.view.gesture, &self.diagram.grid) else { return String::new() };
        let cell = shifted(grid.cells[held], by).map(isize::cast_unsigned);
        match grid.node_in(cell) {
            _ if by == [0, 0] => "Leave it here".to_owned(),
            _ if !self.can_land(by) => "Another node is in the way".to_owned(),
            Some(other) if self.view.selection.nodes.len() == 1 => {
                format!("Swap with node {}", self.diagram.name_of(other))
            }
            _ if cell[0] >= grid.size[0] || cell[1] >= grid.size[1] => "Move here, and widen the box".to_owned(),
            _ => format!("Move to column {}, row {}", cell[0] + 1, cell[1] + 1),
        }
    }

    /// The tooltip, the cursor, and the hint at the bottom.
    pub(super) fn explain(&self, ui: &Ui, canvas: &Response, aim: Aim) {
        let hint = match self.view.gesture {
            Gesture::Linking(_) => {
                Some("Click a node or a green mark to end the link, or a green cell for a new node. Escape cancels.")
            }
            Gesture::Moving(_) => Some("Click a cell to put it down. Escape cancels."),
            _ => wording::next_step(self.diagram).filter(|_| self.liveness.is_none()),
        };
        hint.into_iter().for_each(|hint| show_hint(ui, canvas.rect, hint));
        let Some(action) = self.action(aim).filter(|_| self.view.naming.is_none()) else { return };
        ui.ctx().set_cursor_icon(match aim {
            Aim::Target(Target::Name(_)) => CursorIcon::Text,
            Aim::Target(Target::Node(_)) | Aim::Ground => CursorIcon::Default,
            Aim::Landing(_) => CursorIcon::Grabbing,
            _ => CursorIcon::PointingHand,
        });
        if !is_at_rest(ui) {
            return;
        }
        let mut tooltip =
            Tooltip::always_open(ui.ctx().clone(), ui.layer_id(), canvas.id, PopupAnchor::Pointer).gap(22.0);
        tooltip.popup = tooltip.popup.interactable(false);
        tooltip.show(|ui| {
            ui.set_max_width(ui.spacing().tooltip_width);
            ui.label(action);
            if let Aim::Target(target) = aim {
                wording::explanation(self.diagram, target).into_iter().for_each(|text| note(ui, text));
                problem_notes(ui, self.problems().filter(|problem| self.is_about(problem, target)));
                self.liveness.iter().for_each(|liveness| liveness.explain(ui, target));
            }
        });
    }

    fn is_about(&self, problem: &Problem, target: Target) -> bool {
        match target {
            Target::Node(node) => problem.place.node == Some(node),
            Target::Name(node) | Target::Model(node) => problem.place.node == Some(node) && !problem.is_warning,
            Target::Link(link) => problem.place.link == Some(link),
            Target::Port(pin) => problem.place.link.is_some_and(|link| self.diagram.pins[pin].links.contains(&link)),
            _ => false,
        }
    }

    /// Tells screen readers of all that can be clicked now, and returns what one of them has clicked.
    /// These controls lie under the canvas, which keeps the pointer to itself.
    pub(super) fn name_controls(&self, ui: &Ui) -> Option<Aim> {
        ui.ctx().accesskit_node_builder(ui.unique_id(), |_| ())?;
        let mut activated = None;
        for (target, aim) in self.offers() {
            let rect = self.view.canvas.camera.transform * self.diagram.rect_of(target);
            let response =
                ui.interact(rect.intersect(self.view.canvas.camera.viewport), ui.id().with(target), Sense::CLICK);
            let name = self.action(aim).unwrap_or_default();
            let selection = &self.view.selection;
            response.widget_info(|| match target {
                Target::Node(node) => {
                    WidgetInfo::selected(WidgetType::Button, true, selection.nodes.contains(&node), &name)
                }
                Target::Link(link) => {
                    WidgetInfo::selected(WidgetType::Button, true, selection.links.contains(&link), &name)
                }
                _ => WidgetInfo::labeled(WidgetType::Button, true, &name),
            });
            activated = activated.or(response.clicked().then_some(aim));
        }
        activated
    }

    /// Each place in view where a click does something, with what it aims at.
    fn offers(&self) -> Vec<(Target, Aim)> {
        let (diagram, camera) = (self.diagram, &self.view.canvas.camera);
        let visible = camera.visible();
        let mut targets = diagram.controls(visible);
        let is_first = |link: &usize| diagram.routes[*link].joint.partner.is_none_or(|partner| partner > *link);
        let links =
            (0..diagram.routes.len()).filter(is_first).flat_map(|link| [Target::Link(link), Target::Unlink(link)]);
        let links = links.chain(self.open_link().map(Target::Insert));
        targets.extend(links.filter(|target| diagram.rect_of(*target).intersects(visible)));
        if camera.zoom() < LEAST_DETAILED_ZOOM {
            targets.retain(|target| matches!(target, Target::Node(_) | Target::Link(_)));
        } else {
            targets.extend(diagram.green_cells(visible).map(Target::Cell));
        }
        let aim = |target: Target| match (self.view.gesture, target) {
            (Gesture::None, _) => Some(Aim::Target(target)),
            (Gesture::Linking(start), Target::Mark(end)) if diagram.can_join(start, end) => Some(Aim::End(end)),
            (Gesture::Linking(start), Target::Cell(cell)) if self.can_lead_on(start) => Some(Aim::Onward(cell)),
            (Gesture::Moving(held), Target::Link(link)) if self.can_splice(held, link) => Some(Aim::Splice(link)),
            (Gesture::Moving(held), Target::Cell(cell)) => Some(self.landing(held, cell.map(usize::cast_signed))),
            _ => None,
        };
        targets.into_iter().filter_map(|target| Some((target, aim(target)?))).collect()
    }
}

/// Whether the pointer has been still for long enough, and has moved since its last click.
fn is_at_rest(ui: &Ui) -> bool {
    let (now, pointer, since_click) =
        ui.input(|input| (input.time, input.pointer.hover_pos(), input.pointer.time_since_last_click()));
    // egui's own measure misses a pointer that jumps, as a pen's does.
    let still = ui.data_mut(|data| {
        let (place, since) = data.get_temp_mut_or(ui.id().with("rest"), (pointer, now));
        if *place != pointer {
            (*place, *since) = (pointer, now);
        }
        (now - *since) as f32
    });
    let wait = ui.style().interaction.tooltip_delay - still;
    if wait > 0.0 {
        ui.ctx().request_repaint_after_secs(wait);
    }
    wait <= 0.0 && still < since_click
}

fn show_hint(ui: &Ui, viewport: Rect, hint: &str) {
    let (colours, painter) = (palette(ui), ui.painter_at(viewport));
    let galley = elided(ui, hint, theme::BODY, colours.weak_text, viewport.width() - 2.0 * theme::PADDING);
    let corner = viewport.left_bottom() + vec2(theme::PADDING, -(theme::ROW + galley.size().y) / 2.0);
    let rect = Rect::from_min_size(corner, galley.size());
    painter.rect_filled(rect.expand2(vec2(theme::GAP, 3.0)), theme::RADIUS, colours.surface);
    painter.galley(corner, galley, colours.weak_text);
    ui.interact(rect, ui.id().with("hint"), Sense::empty())
        .widget_info(|| WidgetInfo::labeled(WidgetType::Label, true, hint));
}
