//! Which part of a diagram is in view.

use egui::emath::TSTransform;
use egui::{PointerButton, Pos2, Rangef, Rect, Response, Ui, Vec2};

use crate::studio::theme;

const ZOOMS: Rangef = Rangef { min: 0.02, max: 3.0 };
/// So much of the diagram always stays in view.
const FOOTHOLD: f32 = 60.0;
/// What is led to is shown at no less than this.
const READABLE: f32 = 0.7;

pub(crate) struct Camera {
    /// From the diagram to the screen.
    pub(super) transform: TSTransform,
    pub(super) viewport: Rect,
    /// Until the user pans or zooms, the whole diagram is kept in view.
    is_fitting: bool,
}

impl Default for Camera {
    fn default() -> Self {
        Self { transform: TSTransform::IDENTITY, viewport: Rect::NOTHING, is_fitting: true }
    }
}

impl Camera {
    pub(super) fn zoom(&self) -> f32 {
        self.transform.scaling
    }

    pub(super) fn to_diagram(&self, point: Pos2) -> Pos2 {
        self.transform.inverse() * point
    }

    pub(super) fn visible(&self) -> Rect {
        self.transform.inverse() * self.viewport
    }

    /// While the diagram still fits it is left alone, so that an edit moves little under the pointer.
    pub(super) fn keep_up(&mut self, viewport: Rect, bounds: Rect) {
        let before = std::mem::replace(&mut self.viewport, viewport);
        if self.is_fitting
            && (before != viewport || !viewport.shrink(theme::GAP).contains_rect(self.transform * bounds))
        {
            return self.fit(bounds);
        }
        let (shown, room) = (self.transform * bounds, viewport.shrink(FOOTHOLD.min(viewport.size().min_elem() / 2.0)));
        self.transform.translation += (room.min - shown.max).max(Vec2::ZERO) + (room.max - shown.min).min(Vec2::ZERO);
    }

    pub(super) fn fit(&mut self, bounds: Rect) {
        let room = self.viewport.shrink(theme::PADDING).size();
        self.centre(bounds.center(), (room / bounds.size()).min_elem().clamp(ZOOMS.min, 1.0));
        self.is_fitting = true;
    }

    fn centre(&mut self, point: Pos2, zoom: f32) {
        self.transform = TSTransform::new((self.viewport.center() - point * zoom).round(), zoom);
    }

    /// Moves only if `rect` is out of view or too small to read.
    pub(super) fn reveal(&mut self, rect: Rect) {
        if self.zoom() < READABLE / 2.0 || !self.visible().contains_rect(rect) {
            self.centre(rect.center(), self.zoom().max(READABLE));
            self.is_fitting = false;
        }
    }

    /// For something new, which a fitted view will take in by itself.
    pub(super) fn reveal_unless_fitting(&mut self, rect: Rect) {
        if !self.is_fitting {
            self.reveal(rect);
        }
    }

    pub(super) fn zoom_by(&mut self, factor: f32, fixed: Pos2) {
        let (point, zoom) = (self.to_diagram(fixed), ZOOMS.clamp(self.zoom() * factor));
        (self.transform, self.is_fitting) = (TSTransform::new(fixed - point * zoom, zoom), false);
    }

    pub(super) fn pan(&mut self, by: Vec2) {
        self.transform.translation += by;
        self.is_fitting &= by == Vec2::ZERO;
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
