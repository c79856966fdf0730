//! Scrolls by row number. egui's offset is an `f32`, which skips rows past the first two million.

use egui::{Rect, Response, Sense, Ui, WidgetInfo, WidgetType};

use crate::studio::theme::palette;
use crate::studio::theme::sizes::messages::{BAR_WIDTH, LEAST_HANDLE};

#[derive(Default)]
pub(super) struct RowScroll {
    /// The row at the top. Its fraction is scrolling that has not yet added up to a row.
    top: f64,
}

impl RowScroll {
    /// Scrolls as little as brings the row into view.
    pub(super) fn reveal(&mut self, row: usize, in_view: usize) {
        self.top = self.top.clamp((row + 1).saturating_sub(in_view.max(1)) as f64, row as f64);
    }

    /// Follows the wheel over `body`, and a bar at its right. Returns the row at the top.
    pub(super) fn show(&mut self, ui: &Ui, body: &Response, row_height: f32, in_view: usize, rows: usize) -> usize {
        if body.contains_pointer() {
            self.top -= f64::from(ui.input(|input| input.smooth_scroll_delta.y) / row_height);
        }
        let last = rows.saturating_sub(in_view) as f64;
        self.top = self.top.clamp(0.0, last);
        if last > 0.0 {
            self.bar(ui, body.rect.with_min_x(body.rect.right() - BAR_WIDTH), in_view as f32 / rows as f32, last);
        }
        self.top.round() as usize
    }

    fn bar(&mut self, ui: &Ui, rect: Rect, share: f32, last: f64) {
        let response = ui.interact(rect, ui.id().with("scroll bar"), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(WidgetType::ScrollBar, true, "Scroll the messages"));
        let length = (rect.height() * share).max(LEAST_HANDLE);
        let travel = (rect.height() - length).max(1.0);
        if response.dragged() {
            self.top += f64::from(response.drag_delta().y / travel) * last;
        }
        let handle = |top: f64| {
            let start = rect.top() + (top / last) as f32 * travel;
            Rect::from_x_y_ranges(rect.x_range(), start..=start + length)
        };
        let is_pressed = ui.input(|input| input.pointer.primary_pressed());
        if let Some(pointer) =
            response.interact_pointer_pos().filter(|at| is_pressed && !handle(self.top).contains(*at))
        {
            self.top = f64::from((pointer.y - rect.top() - length / 2.0) / travel) * last;
        }
        self.top = self.top.clamp(0.0, last);
        let colour = if response.hovered() || response.dragged() { palette(ui).weak_text } else { palette(ui).outline };
        ui.painter().rect_filled(handle(self.top).shrink(2.0), 3, colour);
    }
}
