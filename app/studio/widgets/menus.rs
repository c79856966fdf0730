//! The look of menus.

use egui::{Button, Response, Ui};

use super::named;
use crate::studio::theme::{self, icons};

pub(crate) fn menu_style(style: &mut egui::Style) {
    egui::containers::menu::menu_style(style);
    style.spacing.button_padding = egui::vec2(theme::GAP, 3.0);
    style.spacing.item_spacing.y = 2.0;
    style.wrap_mode = Some(egui::TextWrapMode::Extend);
}

pub(crate) fn submenu(ui: &mut Ui, icon: &str, label: &str, content: impl FnOnce(&mut Ui)) {
    let button = egui::Button::new(format!("{icon}   {label}")).right_text(icons::CARET_RIGHT);
    named(egui::containers::menu::SubMenuButton::from_button(button).ui(ui, content).0, label);
}

pub(crate) fn menu_item(ui: &mut Ui, icon: &str, label: &str, shortcut: &str) -> Response {
    named(ui.add(Button::new(format!("{icon}   {label}")).shortcut_text(shortcut)), label)
}

/// An icon that opens a menu, which stays open until an item closes it or the user clicks elsewhere.
pub(crate) fn icon_menu(ui: &mut Ui, icon: &str, name: &str, content: impl FnOnce(&mut Ui)) {
    let button = super::icon_button(ui, icon, name);
    egui::Popup::menu(&button)
        .style(menu_style)
        .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside)
        .show(content);
}
