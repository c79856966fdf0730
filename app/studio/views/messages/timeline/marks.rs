//! Single messages on the timeline: how they look, and how they are picked and moved.

use egui::{Color32, CursorIcon, Pos2, Rect, Response, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, WidgetType, pos2};
use quadevs_kernel::Direction;

use super::{LANE, MARGIN, Timeline};
use crate::studio::theme::sizes::messages::MARK_RADIUS;
use crate::studio::theme::{self, palette};
use crate::studio::views::messages::lanes::{Mark, direction_colour};
use crate::studio::views::messages::rows::Item;
use crate::studio::views::messages::{Gesture, clicking, several};
use crate::studio::widgets::{self, elided, pointer_tip};

impl Timeline<'_> {
    /// Where an input would go.
    pub(super) fn ghost(&self, ui: &Ui, lane: usize, ticks: i64) {
        if self.across.expand(1.0).contains(self.x_of(ticks)) {
            let centre = pos2(self.x_of(ticks), self.line_y(lane));
            ui.painter().add(diamond(centre, palette(ui).surface, Stroke::new(1.5, palette(ui).green)));
        }
    }

    /// Writes the values above the marks of each lane in which they all fit.
    pub(super) fn values(&self, ui: &Ui, marks: &[Mark]) {
        if self.lane_height < LANE.max {
            return;
        }
        let mut by_lane: Vec<&Mark> = marks.iter().collect();
        by_lane.sort_by_key(|mark| mark.lane);
        for lane in by_lane.chunk_by(|left, right| left.lane == right.lane) {
            let mut free = self.across.min - MARGIN;
            let labels = lane.iter().map(|mark| {
                let label =
                    elided(ui, &self.shown.messages.preview(mark.item), theme::SMALL, palette(ui).weak_text, 120.0);
                let left = (mark.x - label.size().x / 2.0).max(free).min(self.rect.right() - label.size().x);
                let fits = left >= free && left <= mark.x;
                free = left + label.size().x + 4.0;
                fits.then(|| (pos2(left, self.line_y(mark.lane) - MARK_RADIUS - 4.0 - label.size().y), label))
            });
            for (corner, label) in labels.collect::<Option<Vec<_>>>().unwrap_or_default() {
                ui.painter().galley(corner, label, palette(ui).weak_text);
            }
        }
    }

    pub(super) fn mark(&self, ui: &Ui, mark: &Mark) -> Option<Gesture> {
        let (messages, colours, painter) = (self.shown.messages, palette(ui), ui.painter());
        let (centre, direction) = (pos2(mark.x, self.line_y(mark.lane)), self.lanes[mark.lane].direction);
        let sense = if direction == Direction::Input { Sense::CLICK | Sense::DRAG } else { Sense::CLICK };
        let response = ui.interact(Rect::from_center_size(centre, Vec2::splat(12.0)), ui.id().with(mark.item), sense);
        let is_selected = self.shown.is_selected(mark.item);
        let name = || format!("Mark of {}", messages.describe(mark.item));
        response.widget_info(|| WidgetInfo::selected(WidgetType::Button, true, is_selected, name()));

        let fault = messages.fault(mark.item);
        let colour = fault.map_or(direction_colour(ui, direction), |severity| severity.colour(colours));
        painter.hline(
            mark.time_x..=(mark.x - MARK_RADIUS).max(mark.time_x),
            centre.y,
            (2.0, colour.gamma_multiply(0.5)),
        );
        if is_selected || response.hovered() {
            painter.circle(
                centre,
                MARK_RADIUS + 4.5,
                colours.selection,
                (1.0, if is_selected { colours.blue } else { colours.selection }),
            );
        }
        painter.add(match (fault, direction) {
            (Some(_), _) => Shape::circle_filled(centre, MARK_RADIUS + 1.5, colours.surface),
            (None, Direction::Input) => diamond(centre, colour, Stroke::new(1.0, colours.surface)),
            (None, _) if messages.is_fresh => Shape::circle_filled(centre, MARK_RADIUS - 0.5, colour),
            (None, _) => Shape::circle_stroke(centre, MARK_RADIUS - 1.0, (1.0, colour)),
        });
        fault.into_iter().for_each(|severity| widgets::mark(ui, centre, severity));
        if let Item::Input(place) = mark.item {
            self.drag(ui, &response, place);
        }
        let response = response.on_hover_ui(|ui| drop(ui.label(messages.describe(mark.item))));
        response.clicked().then(|| clicking(ui, mark.item))
    }

    /// The input moves when it is let go, so that the axis holds still meanwhile.
    fn drag(&self, ui: &Ui, response: &Response, place: usize) {
        let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged() || response.drag_stopped())
        else {
            return;
        };
        let (scene, axis) = (self.shown.scene, &self.shown.axis);
        let lane = self.lane_at(pointer.y).min(self.shown.model.inputs.len().saturating_sub(1));
        let ticks = axis.snapped(self.across, pointer.x);
        let (time, port) = (axis.words(ticks), self.lanes[lane].port.to_owned());
        let plan = self.shown.messages.plan;
        if let Some(by) =
            plan.ticks(place).map(|from| ticks - from).filter(|_| self.shown.several.contains(&plan.inputs[place].1))
        {
            if response.dragged() {
                for (lane, each) in self
                    .lanes
                    .iter()
                    .enumerate()
                    .filter(|(_, lane)| lane.direction == Direction::Input && !lane.is_dense(axis, self.across))
                {
                    let held = each
                        .ticks
                        .iter()
                        .zip(each.members)
                        .filter(|(_, place)| self.shown.is_selected(Item::Input(**place as usize)));
                    held.for_each(|(ticks, _)| self.ghost(ui, lane, ticks.saturating_add(by)));
                }
                pointer_tip(response, time);
            } else if !ui.input(|input| input.key_pressed(egui::Key::Escape)) {
                several::shift(self.shown, &self.shown.several, by).unwrap_or_else(|reason| scene.refuse(reason));
            }
        } else if response.dragged() {
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
            self.ghost(ui, lane, ticks);
            pointer_tip(response, time);
        } else if !ui.input(|input| input.key_pressed(egui::Key::Escape)) {
            let position = self.shown.messages.plan.inputs[place].1;
            scene.edit(scene.simulation_edit("moving an input", move |simulation| {
                if let Some(input) = simulation.inputs.get_mut(position) {
                    (input.time, input.port) = (time, port);
                }
            }));
        }
    }
}

fn diamond(centre: Pos2, fill: Color32, stroke: Stroke) -> Shape {
    let corners = [Vec2::UP, Vec2::RIGHT, Vec2::DOWN, Vec2::LEFT].map(|corner| centre + corner * (MARK_RADIUS + 2.0));
    Shape::convex_polygon(corners.into(), fill, stroke)
}
