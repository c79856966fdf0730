//! The menu bar. It has only what belongs to the whole project.

use egui::{Align, Label, Layout, MenuBar, RichText, ThemePreference, Ui};

use super::layout::Half;
use crate::library::examples::EXAMPLES;
use crate::studio::state::command::Command;
use crate::studio::state::document::{Document, Origin};
use crate::studio::state::preferences::Preferences;
use crate::studio::state::scene::{Action, Scene};
use crate::studio::theme::{self, icons, palette};
use crate::studio::views::{command_button, help};
use crate::studio::widgets::{bar, icon_button, menu_item, menu_style, submenu};

pub(super) fn document_title(document: &Document) -> String {
    match (document.is_edited(), document.origin()) {
        (true, _) => format!("{} (edited)", document.file_name()),
        (false, Origin::Example(_)) => format!("{} (example)", document.file_name()),
        (false, _) => document.file_name(),
    }
}

/// `halves` is `None` while no project is open, and otherwise holds the half that fills the window.
pub(super) fn show(ui: &mut Ui, scene: &Scene<'_>, halves: Option<Option<Half>>, preferences: &mut Preferences) {
    let is_open = halves.is_some();
    bar(ui, palette(ui).ground, |ui| {
        MenuBar::new().style(menu_style).config(egui::containers::menu::MenuConfig::new().style(menu_style)).ui(
            ui,
            |ui| {
                ui.spacing_mut().item_spacing.x = 2.0;
                ui.menu_button("File", |ui| file_menu(ui, scene, is_open, preferences));
                ui.menu_button("Edit", |ui| edit_menu(ui, scene, is_open, preferences));
                ui.menu_button("Help", |ui| help_menu(ui, scene));
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    let (icon, name, other) = if ui.visuals().dark_mode {
                        (icons::SUN, "Use the light theme", ThemePreference::Light)
                    } else {
                        (icons::MOON, "Use the dark theme", ThemePreference::Dark)
                    };
                    if icon_button(ui, icon, name).clicked() {
                        ui.ctx().set_theme(other);
                    }
                    command_button(ui, scene, Command::FindAnything, true);
                    if let Some(enlarged) = halves {
                        for (half, command) in
                            [(Half::Simulations, Command::EnlargeSimulations), (Half::Models, Command::EnlargeModels)]
                        {
                            command_button(
                                ui,
                                scene,
                                if enlarged == Some(half) { Command::ShowBothHalves } else { command },
                                true,
                            );
                        }
                        ui.add_space(theme::GAP);
                        project_controls(ui, scene);
                    }
                });
            },
        );
    });
}

fn project_controls(ui: &mut Ui, scene: &Scene<'_>) {
    let document = scene.document;
    command_button(ui, scene, Command::Save, document.is_edited() || document.path().is_none());
    command_button(ui, scene, Command::Redo, document.redo_label().is_some());
    command_button(ui, scene, Command::Undo, document.undo_label().is_some());
    ui.add_space(theme::PADDING);
    let colour = if document.is_edited() { palette(ui).strong_text } else { palette(ui).weak_text };
    let title = ui.add(Label::new(RichText::new(document_title(document)).color(colour)).truncate());
    title.on_hover_text(
        document.path().map_or_else(|| "Not saved anywhere yet".to_owned(), |path| path.display().to_string()),
    );
}

fn item(ui: &mut Ui, scene: &Scene<'_>, command: Command, is_enabled: bool) {
    labelled_item(ui, scene, command, command.label(), is_enabled);
}

fn labelled_item(ui: &mut Ui, scene: &Scene<'_>, command: Command, label: &str, is_enabled: bool) {
    if !is_enabled {
        ui.add_enabled_ui(false, |ui| menu_item(ui, command.icon(), label, &command.shortcut_text(ui.ctx())));
    } else if menu_item(ui, command.icon(), label, &command.shortcut_text(ui.ctx())).clicked() {
        scene.command(command);
    }
}

fn file_menu(ui: &mut Ui, scene: &Scene<'_>, is_open: bool, preferences: &Preferences) {
    ui.set_min_width(230.0);
    item(ui, scene, Command::New, true);
    item(ui, scene, Command::Open, true);
    if !preferences.recent.is_empty() {
        submenu(ui, icons::CLOCK_COUNTER_CLOCKWISE, "Open recent", |ui| {
            let clicked = preferences.recent.iter().filter(|path| ui.button(path.display().to_string()).clicked());
            clicked.for_each(|path| scene.act(Action::OpenFile(path.clone())));
        });
    }
    submenu(ui, icons::BOOK_OPEN, "Open an example", |ui| {
        let clicked =
            EXAMPLES.iter().filter(|example| ui.button(example.name).on_hover_text(example.summary).clicked());
        clicked.for_each(|example| scene.act(Action::OpenExample(example)));
    });
    ui.separator();
    item(ui, scene, Command::Save, is_open);
    item(ui, scene, Command::SaveAs, is_open);
    item(ui, scene, Command::Report, scene.simulation().is_some());
    ui.separator();
    item(ui, scene, Command::Close, is_open);
    item(ui, scene, Command::Quit, true);
}

fn help_menu(ui: &mut Ui, scene: &Scene<'_>) {
    ui.set_min_width(210.0);
    for (_, command) in help::TOPICS {
        item(ui, scene, command, true);
    }
    ui.separator();
    ui.label(RichText::new(concat!("  QuaDEVS ", env!("CARGO_PKG_VERSION"))).small().weak());
}

fn edit_menu(ui: &mut Ui, scene: &Scene<'_>, is_open: bool, preferences: &mut Preferences) {
    ui.set_min_width(250.0);
    for (command, step) in [(Command::Undo, scene.document.undo_label()), (Command::Redo, scene.document.redo_label())]
    {
        labelled_item(
            ui,
            scene,
            command,
            format!("{} {}", command.label(), step.unwrap_or_default()).trim_end(),
            step.is_some(),
        );
    }
    ui.separator();
    item(ui, scene, Command::Find, scene.focus.shows_code());
    item(ui, scene, Command::FindAnything, true);
    item(ui, scene, Command::DescribeProject, is_open);
    ui.separator();
    let icon = if preferences.types_paths { icons::CHECK_SQUARE } else { icons::SQUARE };
    preferences.types_paths ^= menu_item(ui, icon, "Type file paths", "")
        .on_hover_text("For a system whose file dialogs do not appear.")
        .clicked();
    submenu(ui, icons::CIRCLE_HALF, "Theme", |ui| {
        let current = ui.ctx().options(|options| options.theme_preference);
        for (theme, label) in [
            (ThemePreference::System, "As the system"),
            (ThemePreference::Light, "Light"),
            (ThemePreference::Dark, "Dark"),
        ] {
            if ui.selectable_label(theme == current, label).clicked() {
                ui.ctx().set_theme(theme);
            }
        }
    });
}
