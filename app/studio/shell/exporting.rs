//! Asks where results should go, and tells how their export went.

use std::path::PathBuf;

use egui::Context;

use super::Studio;
use super::dialog::Dialog;
use super::files::PathPurpose;
use super::notice::Notice;
use crate::results::export::{Figure, PNG_SCALE};
use crate::studio::state::exports::Export;
use crate::studio::state::running::BETWEEN_FRAMES;

impl Studio {
    pub(super) fn export(&mut self, context: &Context, export: Export) {
        let simulation = self.project().simulations.get(self.workspace.focus.simulation);
        let (title, subject, extension) = export.words();
        let stem = format!("{} {subject}", simulation.map_or("", |simulation| &simulation.name));
        let name = format!(
            "{}.{extension}",
            Vec::from_iter(stem.split(|sign: char| !sign.is_alphanumeric()).filter(|word| !word.is_empty())).join("-")
        );
        let start = move |studio: &mut Self, _: &Context, path: PathBuf| {
            studio.notice = Some(Notice::news(format!("Writing {}…", path.display())));
            studio.exports.start(export, path, studio.preferences.start_of_csv());
        };
        self.choose_path(context, PathPurpose::to_export(title, extension, name, start));
    }
    pub(super) fn copy_figure(&mut self, context: &Context, figure: &Figure) {
        self.notice = Some(match figure.pixels(PNG_SCALE) {
            Ok(image) => {
                context
                    .copy_image(egui::ColorImage::from_rgb([image.width, image.height], image.pixels.as_flattened()));
                Notice::news("Copied the figure.".to_owned())
            }
            Err(error) => Notice::refusal(format!("The figure could not be copied: {error}.")),
        });
    }

    /// Tells how the exports that have ended went.
    pub(in crate::studio) fn collect_exports(&mut self, context: &Context) {
        for (path, outcome) in self.exports.collect() {
            let path = path.display();
            match outcome {
                Ok((what, lacks)) if lacks.is_empty() => {
                    self.notice = Some(Notice::news(format!("Wrote {what} to {path}.")))
                }
                Ok((what, lacks)) => {
                    self.notice = Some(Notice::refusal(format!("Wrote {what} to {path}. {}", lacks.join(" "))))
                }
                Err(error) => {
                    self.notice = None;
                    self.dialog =
                        Some(Dialog::failure("Nothing was exported", format!("{path} cannot be written: {error}.")));
                }
            }
        }
        if self.exports.is_busy() {
            context.request_repaint_after(BETWEEN_FRAMES);
        }
    }
}
