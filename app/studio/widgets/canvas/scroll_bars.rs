//! Bars that show that a diagram goes on beyond the view, and pan it when dragged.

use egui::{Rect, Sense, Ui, Vec2, WidgetInfo, WidgetType};

use super::camera::Camera;
use crate::studio::theme::palette;
use crate::studio::theme::sizes::diagram::{LEAST_SCROLL_HANDLE, SCROLL_BAR};

/// They keep clear of whatever covers the foot of the view, to a height of `covered`.
pub(crate) fn show(ui: &Ui, camera: &mut Camera, bounds: Rect, covered: f32) {
    let (view, shown) = (camera.viewport.with_max_y(camera.viewport.bottom() - covered), camera.transform * bounds);
    let whole = shown.union(view);
    for (axis, name) in ["Scroll the diagram sideways", "Scroll the diagram up or down"].into_iter().enumerate() {
        let share = view.size()[axis] / whole.size()[axis];
        if share >= 1.0 {
            continue;
        }
        let mut bar = Rect::from_min_max(view.max - Vec2::splat(SCROLL_BAR), view.max);
        let length = (view.size()[axis] * share).max(LEAST_SCROLL_HANDLE);
        let travel = (view.size()[axis] - length) / (whole.size()[axis] - view.size()[axis]);
        bar.min[axis] = view.min[axis] + (view.min[axis] - whole.min[axis]) * travel;
        bar.max[axis] = bar.min[axis] + length;
        let response = ui.interact(bar, ui.id().with(name), Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(WidgetType::ScrollBar, true, name));
        let colour = if response.hovered() || response.dragged() { palette(ui).weak_text } else { palette(ui).outline };
        ui.painter().rect_filled(bar.shrink(3.0), SCROLL_BAR / 2.0, colour);
        if response.dragged() && travel > 0.0 {
            let mut by = Vec2::ZERO;
            let (back, on) = (whole.max[axis] - view.max[axis], view.min[axis] - whole.min[axis]);
            by[axis] = (-response.drag_delta()[axis] / travel).clamp(-back, on);
            camera.pan(by);
        }
    }
}
