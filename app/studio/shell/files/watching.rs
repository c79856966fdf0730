//! Notices when another program changes the project's files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, SystemTime};

use egui::Context;
use quadevs_kernel::Project;

use crate::studio::shell::Studio;
use crate::studio::shell::dialog::{Dialog, Question};
use crate::studio::shell::notice::Notice;
use crate::studio::state::document::{Document, Edit};

/// Looking works on every system and on network folders, where notifications often do not.
const BETWEEN_LOOKS: Duration = Duration::from_millis(700);

/// A file's time and length, if it exists.
type Stamp = Option<(SystemTime, u64)>;
pub(super) type Stamps = BTreeMap<PathBuf, Stamp>;

fn stamp(path: &Path) -> Stamp {
    path.metadata().and_then(|metadata| Ok((metadata.modified()?, metadata.len()))).ok()
}

#[derive(Default)]
struct Watched {
    /// Each file as the window last saw it.
    seen: Stamps,
    has_news: bool,
}

pub(crate) struct DiskWatch {
    watched: Arc<Mutex<Watched>>,
    /// The files that a save would write, as they were when the studio last agreed with them.
    pub(super) agreed: Stamps,
}

/// The files whose text the document holds, with their names in its folder.
fn held_files(document: &Document) -> BTreeMap<PathBuf, String> {
    let with_scripts = |path: &Path| {
        document
            .changed_scripts()
            .map(|(name, ..)| (path.with_file_name(name), name.to_owned()))
            .chain([(path.to_owned(), document.file_name())])
            .collect()
    };
    document.path().map(with_scripts).unwrap_or_default()
}

impl DiskWatch {
    pub(crate) fn new(context: Context, document: &Document) -> Self {
        let mut watch = Self { watched: Arc::default(), agreed: BTreeMap::new() };
        watch.agree_with(document);
        let watched = Arc::downgrade(&watch.watched);
        std::thread::spawn(move || keep_looking(&watched, &context));
        watch
    }

    fn watched(&self) -> MutexGuard<'_, Watched> {
        self.watched.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What is on disk now has been read or written.
    pub(super) fn agree_with(&mut self, document: &Document) {
        self.agreed = held_files(document).into_keys().map(|path| (path.clone(), stamp(&path))).collect();
        self.watched().seen.extend(self.agreed.clone());
    }

    /// Takes up what an earlier studio had agreed with, for the files that the document holds.
    pub(super) fn recall(&mut self, agreed: Stamps, document: &Document) {
        let held = held_files(document);
        self.agreed.extend(agreed.into_iter().filter(|(path, _)| held.contains_key(path)));
    }

    /// The names of the files in which a save could overwrite changes that the user has not agreed to lose.
    pub(super) fn conflicts(&self, document: &Document) -> Vec<String> {
        let has_changed =
            |path: &Path| stamp(path).is_some_and(|now| self.agreed.get(path).is_some_and(|then| *then != Some(now)));
        held_files(document).into_iter().filter(|(path, _)| has_changed(path)).map(|(_, name)| name).collect()
    }

    /// Starts to watch files that are new to the project, and returns those that have changed.
    fn changes<'a>(&mut self, document: &Document, other_files: impl Iterator<Item = &'a String>) -> Vec<PathBuf> {
        let Some(folder) = document.path().and_then(Path::parent) else { return Vec::new() };
        for path in held_files(document).into_keys() {
            self.agreed.entry(path).or_insert_with_key(|path| stamp(path));
        }
        let mut watched = self.watched();
        for path in other_files.map(|name| folder.join(name)) {
            watched.seen.entry(path).or_insert_with_key(|path| stamp(path));
        }
        if !std::mem::take(&mut watched.has_news) {
            return Vec::new();
        }
        watched
            .seen
            .iter_mut()
            .filter_map(|(path, seen)| (std::mem::replace(seen, stamp(path)) != *seen).then(|| path.clone()))
            .collect()
    }
}

fn keep_looking(watched: &Weak<Mutex<Watched>>, context: &Context) {
    loop {
        std::thread::sleep(BETWEEN_LOOKS);
        let Some(watched) = watched.upgrade() else { return };
        let lock = || watched.lock().unwrap_or_else(PoisonError::into_inner);
        // A slow disk must not hold the lock, and with it the window.
        let seen = lock().seen.clone();
        if seen.iter().any(|(path, seen)| stamp(path) != *seen) && !std::mem::replace(&mut lock().has_news, true) {
            context.request_repaint();
        }
    }
}

impl Studio {
    pub(in crate::studio) fn follow_the_disk(&mut self, context: &Context) {
        let workspace = &mut self.workspace;
        let Some(project_file) = workspace.document.path().map(Path::to_owned).filter(|_| self.dialog.is_none()) else {
            return;
        };
        let files = || workspace.checking.latest.files().chain(workspace.document.files_read());
        let changed = workspace.disk.changes(&workspace.document, files());
        let held = held_files(&workspace.document);
        let others = changed.iter().filter(|file| !held.contains_key(*file));
        let others = others.filter_map(|file| file.strip_prefix(project_file.parent()?).ok()?.to_str());
        let others: Vec<String> = others.map(|name| name.replace('\\', "/")).collect();
        if !others.is_empty() {
            workspace.document.note_changed_files(others);
        }
        let mut contested = BTreeMap::new();
        for (path, name) in held.into_iter().filter(|(path, _)| changed.contains(path)) {
            let document = &mut self.workspace.document;
            let has_edits = if path == project_file {
                document.has_project_edits()
            } else {
                document.changed_scripts().any(|(script, _, is_unsaved)| script == name && is_unsaved)
            };
            // Whatever the answer, and if there is none, the window no longer shows what is on disk.
            if path == project_file {
                document.mark_unsaved()
            } else {
                document.note_stored_script(&name)
            }
            if !path.exists() {
                self.notice = Some(Notice::refusal(format!("{name} is no longer on the disk. Save to keep it.")));
            } else if has_edits {
                contested.insert(path, name);
            } else {
                self.reload(context, &path, &name);
            }
        }
        if !contested.is_empty() {
            self.dialog = Some(Dialog::Question(whose_changes_count(contested)));
        }
    }

    /// Reads the project's file or one script anew. That is one undo step, like any edit.
    fn reload(&mut self, context: &Context, path: &Path, name: &str) {
        let (document, read_at) = (&mut self.workspace.document, stamp(path));
        let reloaded = if document.path() == Some(path) {
            Project::load(path).map(|project| {
                self.apply(context, Edit::plain("reloading", |draft| draft.project = project));
                self.workspace.document.mark_project_saved();
            })
        } else {
            document.note_stored_script(name);
            document.stored_folder().read_text(name).map(|text| {
                let script = name.to_owned();
                self.apply(context, Edit::plain("reloading", |draft| drop(draft.scripts.insert(script, text.into()))));
            })
        };
        self.notice = Some(match reloaded {
            Ok(()) => {
                self.workspace.disk.agreed.insert(path.to_owned(), read_at);
                Notice::news(format!("{name} changed on disk, and was reloaded."))
            }
            Err(problem) => Notice::refusal(format!(
                "{name} changed on disk, but was not reloaded. {} ({})",
                problem.message, problem.place
            )),
        });
    }
}

/// An answer holds only for these files, as they are now.
fn whose_changes_count(files: BTreeMap<PathBuf, String>) -> Question {
    let names: Vec<&str> = files.values().map(String::as_str).collect();
    let title = format!("{} {} changed on disk", names.join(" and "), if names.len() > 1 { "have" } else { "has" });
    let text = "You have edits here that are not saved. If you reload, Undo brings them back. If you keep them, your next save replaces the other program's changes.";
    let stamps: Stamps = files.keys().map(|path| (path.clone(), stamp(path))).collect();
    Question::new(title, text)
        .choice("Keep my edits", |studio, _| studio.workspace.disk.agreed.extend(stamps))
        .choice("Reload", move |studio, context| {
            files.iter().for_each(|(path, name)| studio.reload(context, path, name))
        })
        .dismissed_by("Decide later")
}
