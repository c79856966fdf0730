use egui::{Align2, Button, Color32, Response, RichText, Sense, Stroke, Ui, Vec2, WidgetInfo, WidgetType};

use super::named;
use crate::studio::theme::{self, palette};

/// A bare icon. `name` is its accessible name and its tooltip.
pub(crate) fn icon_button(ui: &mut Ui, icon: &str, name: &str) -> Response {
    bare_icon(ui, icon, name).on_hover_text(name).on_disabled_hover_text(name)
}

/// An icon whose tooltip says more than its name.
pub(crate) fn icon_button_with_tip(ui: &mut Ui, icon: &str, name: &str, tooltip: &str, is_enabled: bool) -> Response {
    let response = ui.add_enabled_ui(is_enabled, |ui| bare_icon(ui, icon, name)).inner;
    response.on_hover_text(tooltip).on_disabled_hover_text(tooltip)
}

fn bare_icon(ui: &mut Ui, icon: &str, name: &str) -> Response {
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(theme::ROW), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, ui.is_enabled(), name));
    let is_lit = response.hovered() || response.has_focus();
    if is_lit {
        ui.painter().rect_filled(rect, theme::RADIUS, palette(ui).hovered);
    }
    let colour = if is_lit { palette(ui).strong_text } else { palette(ui).weak_text };
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, icon, theme::ICON, colour);
    response
}

/// The one button of a pane or a dialog that the eye should find first.
pub(crate) fn filled_button(ui: &mut Ui, icon: &str, label: &str, fill: Color32) -> Response {
    let text = RichText::new(format!("{icon}  {label}").trim_start())
        .font(theme::bold(theme::BODY))
        .color(palette(ui).on_colour);
    named(ui.add(Button::new(text).fill(fill).stroke(Stroke::new(1.0, fill))), label)
}
