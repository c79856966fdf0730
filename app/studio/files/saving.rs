use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use egui::Context;
use quadevs_kernel::{Checker, Folder};

use super::{Departure, PathPurpose};
use crate::studio::Studio;
use crate::studio::dialog::{Dialog, Question};
use crate::studio::document::{Document, Origin};
use crate::studio::notice::Notice;

impl Studio {
    /// Saves, and departs only if that worked.
    pub(in crate::studio) fn save_then(&mut self, context: &Context, departure: Option<Departure>) {
        match self.workspace.document.path() {
            Some(path) if self.workspace.disk.has_conflict(&self.workspace.document) => {
                let (path, other_way) = (path.to_owned(), departure.clone());
                let question = Question::new(
                    "Overwrite the changes on disk?",
                    format!(
                        "Another program has changed {} or one of its scripts since you opened it.",
                        path.display()
                    ),
                )
                .choice("Save elsewhere…", |studio, context| studio.save_as_then(context, other_way))
                .risky_choice("Overwrite", |studio, context| studio.save_to(context, path, departure));
                self.dialog = Some(Dialog::Question(question));
            }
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
        self.workspace.disk.agree_with(&self.workspace.document);
        departure.into_iter().for_each(|departure| self.depart(context, departure));
    }

    /// The project file goes last, so that it never names a script that is not there yet.
    fn write_all(&self, path: &Path) -> Result<(), String> {
        let (document, destination) = (&self.workspace.document, Folder::of_project(path));
        let refused = |file: &Path, error: std::io::Error| format!("{} cannot be written: {error}.", file.display());
        let files = if document.path().and_then(Path::parent) == path.parent() {
            let unsaved = document.changed_scripts().filter(|(.., is_unsaved)| *is_unsaved);
            unsaved.map(|(name, text, _)| (name.to_owned(), text.as_bytes().to_vec())).collect()
        } else {
            companions(document, &destination)?
        };
        for (name, bytes) in files {
            destination.write(&name, &bytes).map_err(|error| refused(&path.with_file_name(name), error))?;
        }
        document.project().save(path).map_err(|error| refused(path, error))
    }
}

/// The scripts and data that must go along to another folder. Nothing that is there may be overwritten.
fn companions(document: &Document, destination: &Folder) -> Result<Vec<(String, Vec<u8>)>, String> {
    let source = document.folder();
    // The studio's own check may be an edit behind.
    let findings = Checker::default().check(document.project(), &source);
    let mut names: BTreeSet<String> = findings.scripts.into_iter().chain(findings.named_files).collect();
    if let Origin::Example(example) = document.origin() {
        names.extend(example.companions().iter().map(|(name, _)| (*name).to_owned()));
    }
    // A file can also be named in a parameter, or in a variable.
    let (text, beside) = (document.project().to_ron(), document.path().and_then(|path| path.parent()?.read_dir().ok()));
    let beside = beside.into_iter().flatten().filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    names.extend(beside.filter(|name| text.contains(&format!("\"{name}\"")) || text.contains(&format!("'{name}'"))));
    let mut files = Vec::new();
    for (name, bytes) in names.into_iter().filter_map(|name| source.read(&name).ok().map(|bytes| (name, bytes))) {
        match destination.read(&name) {
            Ok(there) if there == bytes => (),
            Ok(_) => {
                return Err(format!(
                    "The project needs {name} beside it, but that folder already has another file of that name. Choose another folder."
                ));
            }
            Err(_) => files.push((name, bytes)),
        }
    }
    Ok(files)
}
