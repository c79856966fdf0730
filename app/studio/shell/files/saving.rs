use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use egui::Context;
use quadevs_kernel::{Checker, Folder};

use super::{Departure, PathPurpose};
use crate::results::export::project_files::{ProjectFiles, read_at_the_start};
use crate::studio::shell::Studio;
use crate::studio::shell::dialog::{Dialog, Question};
use crate::studio::shell::notice::Notice;
use crate::studio::state::document::{Document, Origin, has_comments};

impl Studio {
    /// Saves, and departs only if that worked.
    pub(in crate::studio) fn save_then(&mut self, context: &Context, departure: Option<Departure>) {
        match self.workspace.document.path().map(Path::to_owned) {
            Some(path) => self.save_or_ask(context, path, departure, false),
            None => self.save_as_then(context, departure),
        }
    }

    pub(in crate::studio) fn save_as_then(&mut self, context: &Context, departure: Option<Departure>) {
        let name = self.workspace.document.file_name();
        self.choose_path(
            context,
            PathPurpose::to_write("Save the project", "ron", name, |studio, context, path| {
                studio.save_or_ask(context, path, departure, true)
            }),
        );
    }

    /// A path that was just chosen has been asked about, but the scripts beside it have not.
    fn save_or_ask(&mut self, context: &Context, path: PathBuf, departure: Option<Departure>, is_chosen: bool) {
        let (path, document) = (std::path::absolute(&path).unwrap_or(path), &self.workspace.document);
        let mut conflicts = self.workspace.disk.conflicts(document);
        conflicts.retain(|name| is_in_own_folder(document, &path) && !(is_chosen && *name == document.file_name()));
        let is_sibling = is_in_own_folder(document, &path) && document.path() != Some(&path);
        let edited =
            document.changed_scripts().filter(|(name, _, is_unsaved)| *is_unsaved && document.is_on_disk(name));
        let shared: Vec<&str> = edited.map(|(name, ..)| name).filter(|_| is_sibling).collect();
        let mut losses = Vec::new();
        if !conflicts.is_empty() {
            let text = format!("Another program has changed {} since you opened the project.", conflicts.join(" and "));
            losses.push(("Overwrite the changes on disk?", text));
        } else if !shared.is_empty() {
            let (scripts, original) = (shared.join(" and "), document.file_name());
            let text = format!(
                "Projects in one folder share their scripts, so {original} would also get your edits to {scripts}."
            );
            losses.push(("Change the scripts of both projects?", text));
        }
        let old_text = || Folder::of_project(&path).read_text(&document.file_name());
        if document.path() == Some(&path) && old_text().is_ok_and(|text| has_comments(&text)) {
            let text = format!(
                "{} has comments between its entries, and saving cannot keep them. Descriptions, and comments in Lua, are kept.",
                document.file_name()
            );
            losses.push(("Drop the file's comments?", text));
        }
        let Some(title) = losses.first().map(|(title, _)| *title) else {
            return self.save_to(context, path, departure);
        };
        let text = losses.into_iter().map(|(_, text)| text).collect::<Vec<_>>().join("\n\n");
        let other_way = departure.clone();
        let question = Question::new(title, text)
            .choice("Save elsewhere…", |studio, context| studio.save_as_then(context, other_way))
            .risky_choice("Overwrite", |studio, context| studio.save_to(context, path, departure));
        self.dialog = Some(Dialog::Question(question));
    }

    fn save_to(&mut self, context: &Context, path: PathBuf, departure: Option<Departure>) {
        let displaced = match write_all(&self.workspace.document, &path) {
            Ok(displaced) => displaced,
            Err(reason) => {
                let question =
                    Question::new("The project was not saved", format!("{reason}\n\nYour edits are still here."))
                        .choice("Save elsewhere…", |studio, context| studio.save_as_then(context, departure));
                self.dialog = Some(Dialog::Question(question));
                return;
            }
        };
        if !displaced.is_empty() {
            let names = displaced.join(" and ");
            self.notice = Some(Notice::refusal(format!("Saved. The project now reads that folder's own {names}.")));
            self.workspace.document.note_changed_files(displaced);
        } else if self.workspace.document.path() != Some(&path) {
            self.notice = Some(Notice::news(format!("Saved as {}", path.display())));
        }
        self.preferences.remember(&path);
        self.workspace.document.mark_saved(path);
        self.workspace.disk.agree_with(&self.workspace.document);
        departure.into_iter().for_each(|departure| self.depart(context, departure));
    }
}

fn is_in_own_folder(document: &Document, path: &Path) -> bool {
    document.path().and_then(Path::parent) == path.parent()
}

/// Writes the project file last, so that it never names a script that is not there yet.
/// Returns the files that came with copied models, but give way to the destination's own.
fn write_all(document: &Document, path: &Path) -> Result<Vec<String>, String> {
    let (source, destination) = (document.folder(), Folder::of_project(path));
    let brought: BTreeSet<&str> = document.brought_files().map(|(name, _)| name.as_str()).collect();
    let (mut files, mut displaced) = (BTreeMap::new(), Vec::new());
    if is_in_own_folder(document, path) {
        let needed = if brought.is_empty() { BTreeSet::new() } else { companions(document) };
        let held = document.changed_scripts().filter(|(.., is_unsaved)| *is_unsaved);
        for name in brought.into_iter().filter(|name| needed.contains(*name)).chain(held.map(|(name, ..)| name)) {
            files.extend(source.read(name).ok().map(|bytes| (name.to_owned(), bytes)));
        }
    } else {
        for (name, bytes) in
            companions(document).into_iter().filter_map(|name| Some((name.clone(), source.read(&name).ok()?)))
        {
            let is_edited = document.changed_scripts().any(|(script, ..)| script == name);
            match destination.read(&name) {
                Ok(there) if there == bytes => (),
                Ok(_) if document.brought_files().any(|(each, file)| *each == name && !file.is_own) && !is_edited => {
                    displaced.push(name)
                }
                Ok(_) => {
                    return Err(format!(
                        "The project needs {name} beside it, but that folder already has another file of that name. Choose another folder."
                    ));
                }
                Err(_) => drop(files.insert(name, bytes)),
            }
        }
    }
    let refused = |file: &Path, error: std::io::Error| format!("{} cannot be written: {error}.", file.display());
    for (name, bytes) in files {
        destination.write(&name, &bytes).map_err(|error| refused(&path.with_file_name(name), error))?;
    }
    document.project().save(path).map_err(|error| refused(path, error)).map(|()| displaced)
}

/// The scripts and data that belong beside the project.
fn companions(document: &Document) -> BTreeSet<String> {
    // The studio's own check may be an edit behind.
    let findings = Checker::default().check(document.project(), &document.folder());
    let mut names: BTreeSet<String> = findings.scripts.iter().chain(findings.files_read()).cloned().collect();
    let simulations = document.project().simulations.iter().map(|simulation| &**simulation);
    names.extend(read_at_the_start(document.project(), &document.folder(), simulations));
    names.extend(document.files_read().iter().cloned());
    names.extend(document.brought_files().filter(|(_, file)| file.is_own).map(|(name, _)| name.clone()));
    if let Origin::Example(example) = document.origin() {
        names.extend(example.companions().iter().map(|(name, _)| (*name).to_owned()));
    }
    // A file can also be named in a parameter, or in a variable.
    let (text, beside) = (document.project().to_ron(), document.path().and_then(|path| path.parent()?.read_dir().ok()));
    let beside = beside.into_iter().flatten().filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    names.extend(beside.filter(|name| text.contains(&format!("\"{name}\"")) || text.contains(&format!("'{name}'"))));
    names
}

/// Why results may not be written there, if they would take the place of the project or of a file that it reads.
pub(super) fn objection_to_results(document: &Document, path: &Path) -> Option<String> {
    let (project, folder, read) = (document.project(), &document.folder(), document.files_read());
    ProjectFiles { file: document.path()?, project, folder, read }.objection(path)
}
