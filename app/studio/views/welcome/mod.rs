//! What the window offers when no project is open.

mod thumbnails;

use std::path::PathBuf;

use egui::text::LayoutJob;
use egui::{Rect, RichText, ScrollArea, Sense, StrokeKind, Ui, WidgetInfo, WidgetType, vec2};

use quadevs_kernel::internal::ModelKind;

use crate::library::examples::EXAMPLES;
use crate::studio::state::command::Command;
use crate::studio::state::edits::new_model;
use crate::studio::state::scene::{Action, Scene};
use crate::studio::theme::sizes::window::{CARD, THUMBNAIL, WELCOME_WIDTH};
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{elided, heading, kind_of, named};

pub(crate) fn show(ui: &mut Ui, scene: &Scene<'_>, recent: &[PathBuf]) {
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        let room = ui.available_rect_before_wrap();
        let width = WELCOME_WIDTH.min(room.width() - 2.0 * theme::PADDING);
        let top = ((room.height() - 720.0) / 2.5).max(theme::PADDING);
        let rect = Rect::from_min_size(egui::pos2(room.center().x - width / 2.0, room.top() + top), vec2(width, 0.0));
        ui.scope_builder(egui::UiBuilder::new().max_rect(rect), |ui| {
            ui.horizontal(|ui| {
                ui.label(
                    RichText::new("QuaDEVS").font(theme::bold(theme::PROGRAM_NAME)).color(palette(ui).strong_text),
                );
                ui.add_space(theme::GAP);
                ui.label(RichText::new("Draw a system, press Run, and watch it work.").font(theme::TITLE).weak());
                ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                    for command in [Command::Open, Command::New] {
                        let button = ui.button(format!("{}  {}", command.icon(), command.label()));
                        named(button, command.label())
                            .on_hover_text(command.tooltip(ui.ctx()))
                            .clicked()
                            .then(|| scene.command(command));
                    }
                });
            });
            recent_projects(ui, scene, recent);
            ways_to_start(ui, scene);
            examples(ui, scene);
            ui.add_space(theme::PADDING);
        });
    });
}

fn recent_projects(ui: &mut Ui, scene: &Scene<'_>, recent: &[PathBuf]) {
    if recent.is_empty() {
        return;
    }
    heading(ui, "Recent", |_| ());
    ui.columns(4, |columns| {
        for (ui, path) in columns.iter_mut().zip(recent) {
            let folder = path.parent().map(|folder| folder.display().to_string()).unwrap_or_default();
            if card(ui, icons::FILE_TEXT, &path.file_name().unwrap_or_default().to_string_lossy(), &folder) {
                scene.act(Action::OpenFile(path.clone()));
            }
        }
    });
}

fn ways_to_start(ui: &mut Ui, scene: &Scene<'_>) {
    heading(ui, "Start", |_| ());
    let ways = [
        (new_model(ModelKind::Coupled), "With ready blocks", "Queues, stations and shifts, with no code"),
        (new_model(ModelKind::Process), "With a process", "A story in a few lines: come, wait, use, leave"),
        (new_model(ModelKind::Atomic), "With a model of your own", "A state that changes with each message"),
    ];
    ui.columns(ways.len(), |columns| {
        for (ui, (model, title, summary)) in columns.iter_mut().zip(ways) {
            card(ui, kind_of(&model).0, title, summary).then(|| scene.act(Action::Start(model.into())));
        }
    });
}

fn examples(ui: &mut Ui, scene: &Scene<'_>) {
    heading(ui, "Or open an example", |_| ());
    let (colours, across) = (palette(ui), ((ui.available_width() / THUMBNAIL.x) as usize).clamp(1, 5));
    ui.columns(across, |columns| {
        for (index, example) in EXAMPLES.iter().enumerate() {
            let ui = &mut columns[index % across];
            let (rect, response) =
                ui.allocate_exact_size(vec2(ui.available_width(), THUMBNAIL.y + CARD + theme::PADDING), Sense::click());
            response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, example.name));
            let outline =
                if response.hovered() || response.has_focus() { colours.models.accent } else { colours.border };
            ui.painter().rect(rect, 8, colours.surface, (1.0, outline), StrokeKind::Inside);
            let (picture, words) =
                rect.shrink(theme::GAP).split_top_bottom_at_y(rect.top() + THUMBNAIL.y + theme::GAP / 2.0);
            thumbnails::paint(ui, picture, index);
            let name = elided(ui, example.name, theme::bold(theme::BODY), colours.strong_text, words.width());
            let mut summary =
                LayoutJob::simple(example.summary.to_owned(), theme::SMALL, colours.weak_text, words.width());
            summary.wrap.max_rows = 2;
            let summary = ui.painter().layout_job(summary);
            ui.painter().galley(words.min + vec2(0.0, theme::GAP + name.size().y), summary, colours.weak_text);
            ui.painter().galley(words.min + vec2(0.0, theme::GAP - 2.0), name, colours.strong_text);
            response
                .on_hover_cursor(egui::CursorIcon::PointingHand)
                .clicked()
                .then(|| scene.act(Action::OpenExample(example)));
        }
    });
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
