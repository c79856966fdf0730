//! Takes data files into the project. A model can read only what lies in its folder.

use std::path::{Path, PathBuf};

use egui::Context;
use quadevs_kernel::{DataPreview, Folder, Value};

use super::Studio;
use super::dialog::Dialog;
use super::files::{Departure, PathPurpose};
use super::notice::Notice;
use crate::studio::state::document::{Brought, Edit};
use crate::studio::state::focus::ShownFile;
use crate::studio::state::values::{ValueSlot, set_value};

impl Studio {
    pub(super) fn choose_file(&mut self, context: &Context, slot: ValueSlot) {
        let purpose = PathPurpose::to_read("Choose a file", "", move |studio, context, path| {
            if let Some(name) = studio.take_in(context, &path) {
                studio.apply(context, set_value(slot, Value::Text(name.into()).to_lua()));
            }
        });
        self.choose_path(context, purpose);
    }

    pub(super) fn choose_data(&mut self, context: &Context) {
        self.choose_path(
            context,
            PathPurpose::to_read("Add a data file", "", |studio, context, path| studio.add_data(context, &path)),
        );
    }

    /// What is no data is taken for a project.
    pub(super) fn take_dropped(&mut self, context: &Context, paths: Vec<PathBuf>) {
        let is_data = |path: &PathBuf| {
            DataPreview::suits(&path.file_name().unwrap_or_default().to_string_lossy())
                || path.extension().is_some_and(|end| end == "txt")
        };
        let (data, mut others): (Vec<PathBuf>, Vec<PathBuf>) = paths.into_iter().partition(is_data);
        if !others.is_empty() {
            return self.leave_for(context, Departure::File(others.swap_remove(0)));
        }
        if !self.is_open {
            self.depart(context, Departure::Empty);
        }
        data.iter().for_each(|path| self.add_data(context, path));
    }

    fn add_data(&mut self, context: &Context, path: &Path) {
        if let Some(name) = self.take_in(context, path) {
            self.workspace.focus.file = Some(ShownFile::Data(name));
        }
    }

    /// Returns what a model calls the file. If it cannot be had, a dialog says why.
    fn take_in(&mut self, context: &Context, file: &Path) -> Option<String> {
        let taken = self.copy_in(context, file);
        taken.map_err(|reason| self.dialog = Some(Dialog::failure("The file cannot be used", reason))).ok()
    }

    /// One from elsewhere is copied, but never over another. A project that has no folder yet holds it until it is saved.
    fn copy_in(&mut self, context: &Context, file: &Path) -> Result<String, String> {
        let failed = |error: std::io::Error| format!("{}: {error}.", file.display());
        let (whole, document) = (file.canonicalize().map_err(failed)?, &mut self.workspace.document);
        if !whole.is_file() {
            return Err(format!("{} is not a file.", file.display()));
        }
        let folder = document.path().and_then(|project| project.with_file_name("").canonicalize().ok());
        if let Some(inside) = folder.and_then(|folder| whole.strip_prefix(folder).ok()) {
            let name = inside.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/");
            document.note_changed_files([]);
            return Ok(name);
        }
        let name = whole.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let bytes =
            Folder::of_project(&whole).read(&name).map_err(|problem| crate::results::wording::advice(&problem))?;
        match document.folder().read(&name) {
            Ok(present) if present == bytes => return Ok(name),
            // Undo brings back one that is only held.
            present if document.is_on_disk(&name) || present.is_ok() && document.path().is_some() => {
                return Err(format!("The project's folder already has another file named {name}. Rename one of them."));
            }
            _ => (),
        }
        let news = if let Some(project) = document.path() {
            Folder::of_project(project).write(&name, &bytes).map_err(failed)?;
            document.note_changed_files([name.clone()]);
            format!("{name} was copied into the project's folder.")
        } else {
            let (held, file) = (name.clone(), Brought { bytes: bytes.into(), is_own: true });
            self.apply(context, Edit::plain("adding the file", |draft| drop(draft.brought_files.insert(held, file))));
            format!("A copy of {name} will be saved beside the project.")
        };
        self.notice = Some(Notice::news(news));
        Ok(name)
    }
}
