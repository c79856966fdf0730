//! The dense lists that the columns of the Debug tab are made of.

use std::ops::Range;

use egui::{
    Align, Align2, Color32, FontId, Layout, Rangef, Rect, Response, ScrollArea, Sense, Ui, UiBuilder, WidgetInfo,
    WidgetType, pos2, vec2,
};

use crate::studio::theme::sizes::debugger::COLUMN_HEADER;
use crate::studio::theme::{self, palette};
use crate::studio::widgets::{elided, note};

/// The top of a column.
pub(super) fn header<T>(ui: &mut Ui, content: impl FnOnce(&mut Ui) -> T) -> T {
    ui.spacing_mut().item_spacing.y = 0.0;
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), COLUMN_HEADER));
    ui.painter().hline(rect.x_range(), rect.bottom() - 0.5, (1.0, palette(ui).border));
    let inside = UiBuilder::new().max_rect(rect.shrink2(vec2(theme::GAP, 0.0)));
    content(&mut ui.new_child(inside.layout(Layout::left_to_right(Align::Center))))
}

/// A quiet explanation, with a margin.
pub(super) fn aside(ui: &mut Ui, text: impl Into<String>) {
    egui::Frame::new().inner_margin(vec2(theme::GAP, 6.0)).show(ui, |ui| note(ui, text));
}

/// Scrolls `count` rows, and brings the `revealed` one into view. `draw` gets those in view, and the place of each.
pub(super) fn list(
    ui: &mut Ui,
    height: f32,
    count: usize,
    revealed: Option<usize>,
    draw: impl FnOnce(&mut Ui, Range<usize>, &dyn Fn(usize) -> Rect),
) {
    let area = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).animated(false);
    area.show_viewport(ui, |ui, viewport| {
        let (_, all) = ui.allocate_space(vec2(ui.available_width(), count as f32 * height));
        let place =
            |row: usize| Rect::from_min_size(all.min + vec2(0.0, row as f32 * height), vec2(all.width(), height));
        if let Some(row) = revealed {
            ui.scroll_to_rect(place(row), None);
            ui.ctx().request_repaint();
        }
        let row_at = |y: f32| (y.max(0.0) as usize).min(count);
        draw(ui, row_at(viewport.top() / height)..row_at((viewport.bottom() / height).ceil()), &place);
    });
}

/// A row that can be clicked, on its `ground` if it has one.
pub(super) fn row(ui: &Ui, rect: Rect, index: usize, ground: Option<Color32>, name: impl Fn() -> String) -> Response {
    let response = ui.interact(rect, ui.id().with(index), Sense::click());
    response.widget_info(|| WidgetInfo::selected(WidgetType::SelectableLabel, true, ground.is_some(), name()));
    let is_lit = response.contains_pointer() || response.has_focus();
    if let Some(ground) = ground.or(is_lit.then_some(palette(ui).raised)) {
        ui.painter().rect_filled(rect, 0, ground);
    }
    response
}

/// An icon in a row, `left` from the window's edge, that is a button of its own.
pub(super) fn icon(ui: &Ui, row: &Response, left: f32, icon: &str, colour: Color32, name: &str) -> Response {
    let rect = Rect::from_x_y_ranges(left..=left + 18.0, row.rect.y_range());
    let response = ui.interact(rect, row.id.with(icon), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, name));
    let colour = if response.hovered() || response.has_focus() { palette(ui).strong_text } else { colour };
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, icon, theme::BODY, colour);
    response.on_hover_text(name)
}

/// One line of text within `across`, level with the middle of `row`. Returns where it ends.
pub(super) fn text(ui: &Ui, row: Rect, across: Rangef, text: &str, font: FontId, colour: Color32) -> f32 {
    if across.span() < theme::GAP {
        return across.min;
    }
    let galley = elided(ui, text, font, colour, across.span());
    let size = galley.size();
    ui.painter().galley(pos2(across.min, row.center().y - size.y / 2.0), galley, colour);
    across.min + size.x
}
