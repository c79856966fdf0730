//! What the pointer has asked of a plot.
//!
//! egui_plot zooms and moves it. This adds what it lacks: a flat box that zooms one axis, a box that ends outside
//! the plot, and a click that is told from the first half of a double one.

use egui::{PointerButton, Pos2, Rect, Response, Ui};
use egui_plot::PlotTransform;

use super::items::{bounds_of, ranges_of};
use crate::results::recording::Extent;
use crate::studio::theme::palette;
use crate::studio::theme::sizes::plots::{BOX_OPACITY, LEAST_BOX};

pub(super) enum Gesture {
    Nothing,
    /// At this place along the first side.
    Click(f64),
    /// What a box takes in.
    Box([Extent; 2]),
    /// What is in view after a small move or zoom.
    Show([Extent; 2]),
    SeeAll,
}

#[derive(Default)]
pub(super) struct Gestures {
    box_start: Option<Pos2>,
    /// A click that a second may yet follow: its place, and when it is taken for a single one.
    waiting_click: Option<(f64, f64)>,
}

impl Gestures {
    /// `before` is what egui_plot was given to show, and `after` what it has shown.
    pub(super) fn read(
        &mut self,
        ui: &Ui,
        response: &Response,
        before: [Extent; 2],
        after: &PlotTransform,
        is_zoomed: bool,
    ) -> Gesture {
        let given = PlotTransform::new(*after.frame(), bounds_of(before), false);
        let pointer = ui.input(|input| input.pointer.clone());
        let at = pointer.interact_pos().unwrap_or_default();
        let is_moved = ranges_of(after) != before;
        if response.drag_stopped_by(PointerButton::Primary) && is_moved {
            ui.ctx().request_discard("the box is read anew");
        }

        if response.dragged_by(PointerButton::Primary) {
            self.box_start = pointer.press_origin();
            if let Some(chosen) = self.box_start.and_then(|start| chosen_rect(start, at, *after.frame())) {
                ui.painter().rect_filled(chosen, 0.0, palette(ui).blue.gamma_multiply(BOX_OPACITY));
            }
            return Gesture::Nothing;
        }
        let box_start = self.box_start.take();
        if pointer.primary_clicked() && response.hovered() {
            return self.click(ui, given.value_from_position(at).x, is_zoomed);
        }
        match box_start {
            Some(start) => match chosen_rect(start, at, *after.frame()).filter(|_| pointer.primary_released()) {
                Some(chosen) => Gesture::Box(ranges_in(chosen, &given)),
                None => Gesture::Nothing,
            },
            None if is_moved => Gesture::Show(ranges_of(after)),
            None => self.waiting_click(ui),
        }
    }

    fn click(&mut self, ui: &Ui, place: f64, is_zoomed: bool) -> Gesture {
        if !is_zoomed {
            return Gesture::Click(place);
        }
        if self.waiting_click.take().is_some() {
            return Gesture::SeeAll;
        }
        let delay = ui.ctx().options(|options| options.input_options.max_double_click_delay);
        self.waiting_click = Some((place, ui.input(|input| input.time) + delay));
        self.waiting_click(ui)
    }

    fn waiting_click(&mut self, ui: &Ui) -> Gesture {
        let Some((place, due)) = self.waiting_click else { return Gesture::Nothing };
        let left = due - ui.input(|input| input.time);
        if left > 0.0 {
            ui.ctx().request_repaint_after_secs(left as f32);
            return Gesture::Nothing;
        }
        self.waiting_click = None;
        Gesture::Click(place)
    }
}

/// What a drag takes in. A side along which it has hardly moved is kept whole.
fn chosen_rect(start: Pos2, end: Pos2, frame: Rect) -> Option<Rect> {
    let dragged = Rect::from_two_pos(frame.clamp(start), frame.clamp(end));
    let (is_wide, is_high) = (dragged.width() >= LEAST_BOX, dragged.height() >= LEAST_BOX);
    let across = if is_wide { dragged.x_range() } else { frame.x_range() };
    let up = if is_high { dragged.y_range() } else { frame.y_range() };
    (is_wide || is_high).then(|| Rect::from_x_y_ranges(across, up))
}

fn ranges_in(rect: Rect, transform: &PlotTransform) -> [Extent; 2] {
    let [low, high] = [rect.left_bottom(), rect.right_top()].map(|corner| transform.value_from_position(corner));
    let ([across, up], frame) = (ranges_of(transform), transform.frame());
    [
        if rect.x_range() == frame.x_range() { across } else { Extent { low: low.x, high: high.x } },
        if rect.y_range() == frame.y_range() { up } else { Extent { low: low.y, high: high.y } },
    ]
}
