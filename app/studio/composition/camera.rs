//! Which part of a diagram is in view.

use egui::emath::TSTransform;
use egui::epaint::MarginF32;
use egui::{PointerButton, Pos2, Rangef, Rect, Response, Ui, Vec2};

use super::geometry::Diagram;
use crate::studio::theme;

const ZOOMS: Rangef = Rangef { min: 0.02, max: 3.0 };
/// So much of the diagram always stays in view.
const FOOTHOLD: f32 = 60.0;
/// Below this zoom, text is hard to read.
const LEAST_LEGIBLE: f32 = 0.55;
/// For a diagram that is too large to be read whole.
const COMFORTABLE: f32 = 0.8;
/// Around a fitted diagram, with a line below it for the hint.
const BORDER: MarginF32 =
    MarginF32 { left: theme::PADDING, right: theme::PADDING, top: theme::GAP, bottom: theme::ROW };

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
    pub(super) transform: TSTransform,
    pub(super) viewport: Rect,
    mode: Mode,
}

impl Default for Camera {
    fn default() -> Self {
        Self { transform: TSTransform::IDENTITY, viewport: Rect::NOTHING, mode: Mode::Legible }
    }
}

impl Camera {
    /// One that will show all of the next diagram.
    pub(super) fn fitting() -> Self {
        Self { mode: Mode::Whole, ..Self::default() }
    }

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
    pub(super) fn keep_up(&mut self, viewport: Rect, diagram: &Diagram) {
        let is_resized = std::mem::replace(&mut self.viewport, viewport) != viewport;
        let (shown, zoom) = (self.transform * diagram.bounds, self.zoom_to_fit(diagram.bounds));
        let is_outgrown = !viewport.shrink(theme::GAP / 2.0).contains_rect(shown);
        let may_fit = self.mode == Mode::Whole || (self.mode == Mode::Legible && zoom >= LEAST_LEGIBLE);
        if may_fit && (is_resized || is_outgrown) {
            self.centre(diagram.bounds.center(), zoom);
        } else if self.mode == Mode::Legible && is_resized {
            self.show_beginning(diagram);
        } else {
            let room = viewport.shrink(FOOTHOLD.min(viewport.size().min_elem() / 2.0));
            self.transform.translation +=
                (room.min - shown.max).max(Vec2::ZERO) + (room.max - shown.min).min(Vec2::ZERO);
        }
    }

    fn room(&self) -> Rect {
        self.viewport - BORDER
    }

    fn zoom_to_fit(&self, bounds: Rect) -> f32 {
        (self.room().size() / bounds.size()).min_elem().clamp(ZOOMS.min, 1.0)
    }

    pub(super) fn fit(&mut self, bounds: Rect) {
        self.centre(bounds.center(), self.zoom_to_fit(bounds));
        self.mode = Mode::Whole;
    }

    /// The first node from the left, with as much of the rest as there is room for.
    fn show_beginning(&mut self, diagram: &Diagram) {
        let first =
            diagram.grid.cells.iter().min().map_or(diagram.bounds.min, |cell| diagram.cell_rect(*cell).center());
        let slack = (diagram.bounds.size() - self.room().size() / COMFORTABLE).max(Vec2::ZERO);
        self.centre(Rect::from_center_size(diagram.bounds.center(), slack).clamp(first), COMFORTABLE);
    }

    fn centre(&mut self, point: Pos2, zoom: f32) {
        self.transform = TSTransform::new((self.room().center() - point * zoom).round(), zoom);
    }

    /// Moves only if `rect` is out of view.
    pub(super) fn reveal(&mut self, rect: Rect) {
        if !self.visible().contains_rect(rect) {
            self.centre(rect.center(), self.zoom());
            self.mode = Mode::Free;
        }
    }

    /// Also zooms in, if `rect` is too small to read.
    pub(super) fn reveal_legibly(&mut self, rect: Rect) {
        if self.zoom() < LEAST_LEGIBLE {
            self.centre(rect.center(), COMFORTABLE);
            self.mode = Mode::Free;
        }
        self.reveal(rect);
    }

    pub(super) fn zoom_by(&mut self, factor: f32, fixed: Pos2) {
        let (point, zoom) = (self.to_diagram(fixed), ZOOMS.clamp(self.zoom() * factor));
        (self.transform, self.mode) = (TSTransform::new(fixed - point * zoom, zoom), Mode::Free);
    }

    pub(super) fn pan(&mut self, by: Vec2) {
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
