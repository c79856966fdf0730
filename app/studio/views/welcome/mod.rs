//! What the window offers when no project is open.

use std::path::PathBuf;

use egui::{Rect, RichText, ScrollArea, Sense, StrokeKind, Ui, WidgetInfo, WidgetType, vec2};

use crate::examples::EXAMPLES;
use crate::studio::state::command::Command;
use crate::studio::state::scene::{Action, Scene};
use crate::studio::theme::sizes::window::{CARD, WELCOME_WIDTH};
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{columns, elided, heading, note};

pub(crate) fn show(ui: &mut Ui, scene: &Scene<'_>, recent: &[PathBuf]) {
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        let room = ui.available_rect_before_wrap();
        let width = WELCOME_WIDTH.min(room.width() - 2.0 * theme::PADDING);
        let top = ((room.height() - 580.0) / 2.5).max(theme::PADDING);
        let rect = Rect::from_min_size(egui::pos2(room.center().x - width / 2.0, room.top() + top), vec2(width, 0.0));
        ui.scope_builder(egui::UiBuilder::new().max_rect(rect), |ui| {
            ui.label(RichText::new("QuaDEVS").font(theme::bold(theme::PROGRAM_NAME)).color(palette(ui).strong_text));
            ui.label(
                RichText::new("Draw a system, write a few lines for each part, and watch it run.")
                    .font(theme::TITLE)
                    .weak(),
            );
            ui.add_space(theme::PADDING);
            columns(ui, 0.55, |ui| examples(ui, scene), |ui| own_projects(ui, scene, recent));
            ui.add_space(theme::PADDING);
        });
    });
}

fn examples(ui: &mut Ui, scene: &Scene<'_>) {
    heading(ui, "Examples", |_| ());
    for (index, example) in EXAMPLES.iter().enumerate() {
        if card(ui, if index == 0 { icons::GRADUATION_CAP } else { icons::BOOK_OPEN }, example.name, example.summary) {
            scene.act(Action::OpenExample(example));
        }
    }
}

fn own_projects(ui: &mut Ui, scene: &Scene<'_>, recent: &[PathBuf]) {
    heading(ui, "Your projects", |_| ());
    for (command, summary) in
        [(Command::New, "Start from an empty page"), (Command::Open, "Or drop a .ron file on this window")]
    {
        if card(ui, command.icon(), command.label(), summary) {
            scene.command(command);
        }
    }
    ui.add_space(theme::GAP);
    heading(ui, "Recent", |_| ());
    if recent.is_empty() {
        note(ui, "Projects that you open or save will be listed here.");
    }
    for path in recent.iter().take(5) {
        let folder = path.parent().map(|folder| folder.display().to_string()).unwrap_or_default();
        if card(ui, icons::FILE_TEXT, &path.file_name().unwrap_or_default().to_string_lossy(), &folder) {
            scene.act(Action::OpenFile(path.clone()));
        }
    }
}

/// Returns whether it was clicked.
fn card(ui: &mut Ui, icon: &str, title: &str, summary: &str) -> bool {
    let colours = palette(ui);
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), CARD), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, title));
    let outline = if response.hovered() || response.has_focus() { colours.models.accent } else { colours.border };
    ui.painter().rect(rect, 8, colours.surface, (1.0, outline), StrokeKind::Inside);
    ui.painter().text(
        rect.left_center() + vec2(24.0, 0.0),
        egui::Align2::CENTER_CENTER,
        icon,
        theme::CARD_ICON,
        colours.models.accent,
    );
    for (text, font, colour, down) in
        [(title, theme::bold(theme::BODY), colours.strong_text, 8.0), (summary, theme::NOTE, colours.weak_text, 26.0)]
    {
        ui.painter().galley(rect.min + vec2(48.0, down), elided(ui, text, font, colour, rect.width() - 58.0), colour);
    }
    response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked()
}
