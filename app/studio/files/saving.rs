use std::path::{Path, PathBuf};

use egui::Context;

use super::{Departure, PathPurpose};
use crate::studio::Studio;
use crate::studio::dialog::{Dialog, Question};
use crate::studio::document::Origin;
use crate::studio::notice::Notice;

impl Studio {
    /// Saves, and departs only if that worked.
    pub(in crate::studio) fn save_then(&mut self, context: &Context, departure: Option<Departure>) {
        match self.workspace.document.path() {
            Some(path) => self.save_to(context, path.to_owned(), departure),
            None => self.save_as_then(context, departure),
        }
    }

    pub(in crate::studio) fn save_as_then(&mut self, context: &Context, departure: Option<Departure>) {
        let name = self.workspace.document.file_name();
        self.choose_path(
            context,
            PathPurpose::to_write("Save the project", "ron", name, |studio, context, path| {
                studio.save_to(context, path, departure)
            }),
        );
    }

    fn save_to(&mut self, context: &Context, path: PathBuf, departure: Option<Departure>) {
        let path = std::path::absolute(&path).unwrap_or(path);
        if let Err(reason) = self.write_all(&path) {
            let question =
                Question::new("The project was not saved", format!("{reason}\n\nYour edits are still here."))
                    .choice("Save elsewhere…", |studio, context| studio.save_as_then(context, departure));
            self.dialog = Some(Dialog::Question(question));
            return;
        }
        if self.workspace.document.path() != Some(&path) {
            self.notice = Some(Notice::news(format!("Saved as {}", path.display())));
        }
        self.preferences.remember(&path);
        self.workspace.document.mark_saved(path);
        departure.into_iter().for_each(|departure| self.depart(context, departure));
    }

    fn write_all(&self, path: &Path) -> Result<(), String> {
        let document = &self.workspace.document;
        if let Origin::Example(example) = document.origin() {
            for (name, text) in example.companions() {
                std::fs::write(path.with_file_name(name), text).map_err(|error| error.to_string())?;
            }
        }
        document.project().save(path).map_err(|error| format!("{} cannot be written: {error}.", path.display()))
    }
}
