//! Which part of a diagram is in view.

use egui::emath::TSTransform;
use egui::{PointerButton, Pos2, Rect, Response, Ui, Vec2};

use crate::figure::diagram::Diagram;
use crate::studio::theme;
use crate::studio::theme::sizes::diagram::{
    AROUND_DIAGRAM, COMFORTABLE_ZOOM, FOOTHOLD, LEAST_FITTED_ZOOM, LEAST_LEGIBLE_ZOOM, NODE_PANEL_WIDTH, ZOOMS,
};

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    /// All of the diagram, as long as it can be read.
    Legible,
    Whole,
    /// Where the user has put it.
    Free,
}

pub(crate) struct Camera {
    /// From the diagram to the screen.
    pub(crate) transform: TSTransform,
    pub(crate) viewport: Rect,
    mode: Mode,
    /// Of the diagram, when it was last looked at.
    bounds: Rect,
}

impl Default for Camera {
    fn default() -> Self {
        Self { transform: TSTransform::IDENTITY, viewport: Rect::NOTHING, mode: Mode::Legible, bounds: Rect::NOTHING }
    }
}

impl Camera {
    /// One that will show all of the next diagram.
    pub(crate) fn fitting() -> Self {
        Self { mode: Mode::Whole, ..Self::default() }
    }

    pub(crate) fn zoom(&self) -> f32 {
        self.transform.scaling
    }

    pub(crate) fn to_diagram(&self, point: Pos2) -> Pos2 {
        self.transform.inverse() * point
    }

    pub(crate) fn visible(&self) -> Rect {
        self.transform.inverse() * self.viewport
    }

    /// While the diagram still fits it is left alone, so that an edit moves little under the pointer.
    pub(super) fn keep_up(&mut self, viewport: Rect, diagram: &Diagram, expects_panel: bool) {
        let before = std::mem::replace(&mut self.viewport, viewport);
        // A node's panel comes and goes with a click, which must leave the diagram under the pointer.
        let is_panel = before.min == viewport.min
            && before.bottom() == viewport.bottom()
            && ((before.right() - viewport.right()).abs() - NODE_PANEL_WIDTH).abs() < 1.0;
        let (is_resized, is_edited) =
            (before != viewport && !is_panel, std::mem::replace(&mut self.bounds, diagram.bounds) != diagram.bounds);
        let (shown, zoom) = (self.transform * diagram.bounds, self.zoom_to_fit(diagram.bounds));
        let is_outgrown = is_edited && !viewport.shrink(theme::GAP / 2.0).contains_rect(shown);
        let may_fit = self.mode == Mode::Whole || (self.mode == Mode::Legible && zoom >= LEAST_FITTED_ZOOM);
        if may_fit && is_outgrown && !is_resized && zoom >= self.zoom() {
            let room = self.room();
            self.transform.translation +=
                ((room.min - shown.min).max(Vec2::ZERO) + (room.max - shown.max).min(Vec2::ZERO)).round();
        } else if may_fit && (is_resized || is_outgrown) {
            self.centre(diagram.bounds.center(), zoom);
            // Where it costs nothing, it stands clear of where that panel will be.
            let shown = self.transform * diagram.bounds;
            let (covered, spare) =
                (shown.right() - (self.room().right() - NODE_PANEL_WIDTH), shown.left() - self.room().left());
            self.transform.translation.x -= if expects_panel { covered.min(spare).max(0.0).round() } else { 0.0 };
        } else if self.mode == Mode::Legible && is_resized {
            self.show_beginning(diagram);
        } else {
            let room = viewport.shrink(FOOTHOLD.min(viewport.size().min_elem() / 2.0));
            self.transform.translation +=
                (room.min - shown.max).max(Vec2::ZERO) + (room.max - shown.min).min(Vec2::ZERO);
        }
    }

    fn room(&self) -> Rect {
        self.viewport - AROUND_DIAGRAM
    }

    fn zoom_to_fit(&self, bounds: Rect) -> f32 {
        (self.room().size() / bounds.size()).min_elem().clamp(ZOOMS.min, 1.0)
    }

    pub(crate) fn fit(&mut self, bounds: Rect) {
        self.centre(bounds.center(), self.zoom_to_fit(bounds));
        self.mode = Mode::Whole;
    }

    /// The first node from the left, with as much of the rest as there is room for.
    fn show_beginning(&mut self, diagram: &Diagram) {
        let first =
            diagram.grid.cells.iter().min().map_or(diagram.bounds.min, |cell| diagram.cell_rect(*cell).center());
        let slack = (diagram.bounds.size() - self.room().size() / COMFORTABLE_ZOOM).max(Vec2::ZERO);
        self.centre(Rect::from_center_size(diagram.bounds.center(), slack).clamp(first), COMFORTABLE_ZOOM);
    }

    fn centre(&mut self, point: Pos2, zoom: f32) {
        self.transform = TSTransform::new((self.room().center() - point * zoom).round(), zoom);
    }

    /// Moves only if `rect` is out of view, and as little as will do if it is partly in view.
    pub(crate) fn reveal(&mut self, rect: Rect) {
        let (shown, room) = (self.transform * rect, self.viewport.shrink(theme::GAP));
        if self.viewport.intersects(shown) {
            self.transform.translation +=
                (room.min - shown.min).max(Vec2::ZERO) + (room.max - shown.max).min(Vec2::ZERO);
        } else {
            self.centre(rect.center(), self.zoom());
            self.mode = Mode::Free;
        }
    }

    /// Also zooms in, if `rect` is too small to read.
    pub(crate) fn reveal_legibly(&mut self, rect: Rect) {
        if self.zoom() < LEAST_LEGIBLE_ZOOM {
            self.centre(rect.center(), COMFORTABLE_ZOOM);
            self.mode = Mode::Free;
        }
        self.reveal(rect);
    }

    pub(crate) fn zoom_by(&mut self, factor: f32, fixed: Pos2) {
        let (point, zoom) = (self.to_diagram(fixed), ZOOMS.clamp(self.zoom() * factor));
        (self.transform, self.mode) = (TSTransform::new(fixed - point * zoom, zoom), Mode::Free);
    }

    pub(crate) fn pan(&mut self, by: Vec2) {
        if by != Vec2::ZERO {
            self.transform.translation += by;
            self.mode = Mode::Free;
        }
    }

    /// Scrolling, pinching, and dragging with the middle or the right button.
    pub(super) fn follow(&mut self, ui: &Ui, canvas: &Response) {
        if canvas.dragged_by(PointerButton::Middle) || canvas.dragged_by(PointerButton::Secondary) {
            self.pan(canvas.drag_delta());
        }
        if let Some(pointer) = ui.ctx().pointer_hover_pos().filter(|_| canvas.contains_pointer()) {
            let (factor, by) = ui.input(|input| (input.zoom_delta(), input.translation_delta()));
            if factor != 1.0 {
                self.zoom_by(factor, pointer);
            }
            self.pan(by);
        }
    }
}
