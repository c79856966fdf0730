//! The side of the tab that moves: one of the run's pictures, or the frames of one port.

use egui::{Align, Label, Layout, RichText, Ui, UiBuilder, vec2};

use super::ShownRun;
use super::animation::AnimationView;
use super::picture::PictureView;
use crate::figure::picture::Moment;
use crate::results::recording::{Recording, Track};
use crate::studio::theme::sizes::plots::ANIMATION_HEADER;
use crate::studio::theme::{self, palette};
use crate::studio::widgets::{Cursor, TimeView, choice};

#[derive(Clone, Copy)]
pub(super) enum Programme<'a> {
    Picture(usize),
    Frames(&'a Track),
}

#[derive(Default)]
pub(super) struct Screen {
    /// The name of what the user chose.
    chosen: String,
    picture: PictureView,
    animation: AnimationView,
}

/// Each with its name.
fn programmes(recording: &Recording) -> Vec<(Programme<'_>, &str)> {
    let pictures = recording.shapes.pictures.iter().enumerate();
    let pictures = pictures.map(|(number, picture)| {
        (Programme::Picture(number), if picture.name.is_empty() { "Picture" } else { &*picture.name })
    });
    let ports = recording.tracks.iter().filter(|track| !track.pictures.is_empty());
    pictures.chain(ports.map(|track| (Programme::Frames(track), track.port.as_str()))).collect()
}

impl Screen {
    pub(super) fn programme<'a>(&self, recording: &'a Recording) -> Option<(Programme<'a>, &'a str)> {
        let all = programmes(recording);
        let is_sound = |(programme, _): &&(Programme<'_>, &str)| !matches!(programme, Programme::Frames(track) if !track.has_frames());
        all.iter().find(|(_, name)| *name == self.chosen).or(all.iter().find(is_sound)).or(all.first()).copied()
    }

    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        shown: &ShownRun<'_>,
        (programme, name): (Programme<'_>, &str),
        time: &TimeView,
    ) {
        let cursor = time.cursor.unwrap_or(Cursor::at(shown.reached));
        let moment = |picture| Moment { shapes: &shown.recording.shapes, picture, ticks: time.moment(shown.reached) };
        let header = ui.max_rect().with_max_y(ui.max_rect().top() + ANIMATION_HEADER);
        let builder = UiBuilder::new().max_rect(header.shrink2(vec2(theme::GAP, 0.0)));
        let mut row = ui.new_child(builder.layout(Layout::left_to_right(Align::Center)));
        self.choose(&mut row, shown.recording, name);
        row.with_layout(Layout::right_to_left(Align::Center), |ui| match programme {
            Programme::Picture(picture) => self.picture.header(ui, shown, moment(picture), time.speed()),
            Programme::Frames(track) => self.animation.header(ui, shown, track, cursor, time.speed()),
        });
        ui.advance_cursor_after_rect(header.with_max_y(header.bottom() - ui.spacing().item_spacing.y));
        match programme {
            Programme::Picture(picture) => self.picture.show(ui, shown, moment(picture)),
            Programme::Frames(track) => self.animation.show(ui, shown, track, cursor),
        }
    }

    fn choose(&mut self, ui: &mut Ui, recording: &Recording, current: &str) {
        let names = Vec::from_iter(programmes(recording).into_iter().map(|(_, name)| (name, name)));
        ui.allocate_ui_with_layout(
            vec2(ui.available_width() * 0.38, theme::ROW),
            Layout::left_to_right(Align::Center),
            |ui| {
                if names.len() == 1 {
                    ui.add(
                        Label::new(
                            RichText::new(current).font(theme::bold(theme::BODY)).color(palette(ui).strong_text),
                        )
                        .truncate(),
                    );
                } else if let Some(name) = choice(ui, "What to animate", current, &current, names) {
                    name.clone_into(&mut self.chosen);
                }
            },
        );
    }
}
