//! Rectangles with dividers between them. Nothing drawn in one can push or overlap another.

use egui::{Align, Color32, CursorIcon, Layout, Rangef, Rect, Sense, Stroke, Ui, UiBuilder, WidgetInfo, WidgetType};

use crate::studio::theme::{self, palette};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Axis {
    /// The divider runs across.
    Horizontal,
    Vertical,
}

/// Draws `content` inside `rect`, on a fill.
pub(crate) fn pane<T>(ui: &mut Ui, name: &str, rect: Rect, fill: Color32, content: impl FnOnce(&mut Ui) -> T) -> T {
    ui.painter().rect_filled(rect, 0, fill);
    let mut inner = ui.new_child(UiBuilder::new().id_salt(name).max_rect(rect).layout(Layout::top_down(Align::Min)));
    inner.shrink_clip_rect(rect);
    content(&mut inner)
}

/// A strip of controls across the top of what is left of `ui`, with a line under it.
pub(crate) fn bar<T>(ui: &mut Ui, fill: Color32, content: impl FnOnce(&mut Ui) -> T) -> T {
    let rest = ui.available_rect_before_wrap();
    let rect = rest.with_max_y(rest.top() + theme::BAR);
    ui.painter().rect_filled(rect, 0, fill);
    ui.painter().hline(rect.x_range(), rect.bottom() - 0.5, Stroke::new(1.0, palette(ui).border));
    let inside = rect.shrink2(egui::vec2(theme::GAP, 0.0));
    let result =
        content(&mut ui.new_child(UiBuilder::new().max_rect(inside).layout(Layout::left_to_right(Align::Center))));
    ui.advance_cursor_after_rect(rect.with_max_y(rect.bottom() - ui.spacing().item_spacing.y));
    result
}

/// Splits `rect` at `offset` from its start, kept within `range`, and draws both sides.
/// Returns the new offset while the divider is dragged.
pub(crate) fn divide(
    ui: &mut Ui,
    name: &str,
    rect: Rect,
    axis: Axis,
    offset: f32,
    range: Rangef,
    sides: impl FnOnce(&mut Ui, Rect, Rect),
) -> Option<f32> {
    let within = |offset: f32| offset.min(range.max).max(range.min).round();
    let (along, cursor) =
        if axis == Axis::Horizontal { (1, CursorIcon::ResizeVertical) } else { (0, CursorIcon::ResizeHorizontal) };
    let (mut first, mut second, mut line) = (rect, rect, rect);
    let at = rect.min[along] + within(offset);
    (first.max[along], line.min[along], line.max[along], second.min[along]) = (at, at, at + 1.0, at + 1.0);
    sides(ui, first, second);

    let mut margin = egui::Vec2::ZERO;
    margin[along] = 3.0;
    let handle = ui.interact(line.expand2(margin), ui.id().with(name), Sense::DRAG).on_hover_and_drag_cursor(cursor);
    handle.widget_info(|| WidgetInfo::labeled(WidgetType::ResizeHandle, true, name));
    if handle.hovered() || handle.dragged() {
        ui.painter().rect_filled(line.expand2(margin / 3.0), 0, palette(ui).blue);
    } else {
        ui.painter().rect_filled(
            line,
            0,
            if axis == Axis::Horizontal { palette(ui).outline } else { palette(ui).border },
        );
    }
    handle.interact_pointer_pos().filter(|_| handle.dragged()).map(|pointer| within(pointer[along] - rect.min[along]))
}
