//! Gives a parameter a file, which has to lie in the project's folder.

use std::path::Path;

use egui::Context;
use quadevs_kernel::{Folder, Value};

use super::Studio;
use super::dialog::Dialog;
use super::files::PathPurpose;
use super::notice::Notice;
use crate::studio::state::values::{ValueSlot, set_value};

impl Studio {
    pub(super) fn choose_file(&mut self, context: &Context, slot: ValueSlot) {
        let Some(project) = self.workspace.document.path().map(Path::to_owned) else {
            self.notice = Some(Notice::refusal("Save the project first: its files are kept in its folder.".to_owned()));
            return;
        };
        let purpose = PathPurpose::to_read("Choose a file", "", move |studio, context, path| {
            match name_beside(&project, &path) {
                Ok(name) => studio.apply(context, set_value(slot, Value::Text(name.into()).to_lua())),
                Err(reason) => studio.dialog = Some(Dialog::failure("The file cannot be used", reason)),
            }
        });
        self.choose_path(context, purpose);
    }
}

/// What a model calls the file. One from elsewhere is copied in, but never over another.
fn name_beside(project: &Path, file: &Path) -> Result<String, String> {
    let failed = |error: std::io::Error| format!("{}: {error}.", file.display());
    let (folder, whole) =
        (project.canonicalize().map_err(failed)?.with_file_name(""), file.canonicalize().map_err(failed)?);
    if !whole.is_file() {
        return Err(format!("{} is not a file.", file.display()));
    }
    if let Ok(inside) = whole.strip_prefix(&folder) {
        return Ok(inside.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/"));
    }
    let name = whole.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let bytes = Folder::of_project(&whole).read(&name).map_err(|problem| problem.message)?;
    if !folder.join(&name).exists() {
        Folder::of_project(project).write(&name, &bytes).map_err(failed)?;
    } else if Folder::of_project(project).read(&name).ok() != Some(bytes) {
        return Err(format!("The project's folder already has another file named {name}. Rename one of them."));
    }
    Ok(name)
}
