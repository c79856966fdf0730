//! Notices when another program changes the project's files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, SystemTime};

use egui::Context;
use quadevs_kernel::Project;

use crate::studio::Studio;
use crate::studio::dialog::{Dialog, Question};
use crate::studio::document::{Document, Edit};
use crate::studio::notice::Notice;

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

/// The files whose text the document holds.
fn held_files(document: &Document) -> Vec<PathBuf> {
    let with_scripts = |path: &Path| {
        document
            .changed_scripts()
            .map(|(name, ..)| path.with_file_name("").join(name))
            .chain([path.to_owned()])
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

    /// What is on disk now has been read, written or declined.
    pub(super) fn agree_with(&mut self, document: &Document) {
        self.agreed = held_files(document).into_iter().map(|path| (path.clone(), stamp(&path))).collect();
        self.watched().seen = self.agreed.clone();
    }

    /// Whether a save would overwrite something that the user has not been asked about.
    pub(super) fn has_conflict(&self, document: &Document) -> bool {
        held_files(document)
            .iter()
            .any(|path| stamp(path).is_some_and(|now| self.agreed.get(path).is_some_and(|then| *then != Some(now))))
    }

    /// Starts to watch files that are new to the project, and returns those that have changed.
    fn changes<'a>(&mut self, document: &Document, other_files: impl Iterator<Item = &'a String>) -> Vec<PathBuf> {
        let Some(folder) = document.path().and_then(Path::parent) else { return Vec::new() };
        for path in held_files(document) {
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
        let Some(path) = workspace.document.path().map(Path::to_owned).filter(|_| self.dialog.is_none()) else {
            return;
        };
        let changed = workspace.disk.changes(&workspace.document, workspace.checking.latest.files());
        let (held, name) = (held_files(&workspace.document), workspace.document.file_name());
        if changed.iter().any(|file| !held.contains(file)) {
            workspace.document.note_folder_change();
        }
        if !changed.iter().any(|file| held.contains(file)) {
            return;
        }
        if !path.exists() {
            workspace.document.mark_unsaved();
            self.notice = Some(Notice::refusal(format!("{name} is no longer on the disk. Save to keep the project.")));
        } else if workspace.document.is_edited() {
            let text = "You have edits here that are not saved. If you reload, Undo brings them back. If you keep them, your next save replaces the other program's changes.";
            let question =
                Question::new(format!("{name} has changed on disk"), text).choice("Keep my edits", |studio, _| {
                    studio.workspace.document.mark_unsaved();
                    studio.workspace.disk.agree_with(&studio.workspace.document);
                });
            self.dialog = Some(Dialog::Question(
                question.choice("Reload", |studio, context| studio.reload(context, path)).dismissed_by("Decide later"),
            ));
        } else {
            self.reload(context, path);
        }
    }

    /// One undo step, like any edit.
    fn reload(&mut self, context: &Context, path: PathBuf) {
        let (document, name) = (&self.workspace.document, self.workspace.document.file_name());
        match Project::load(&path) {
            Ok(project) => {
                let stored = document.stored_folder();
                let scripts = document
                    .changed_scripts()
                    .map(|(name, ..)| (name.to_owned(), stored.read_text(name).unwrap_or_default().into()))
                    .collect();
                self.apply(
                    context,
                    Edit::plain("reloading", |draft| (draft.project, draft.scripts) = (project, scripts)),
                );
                self.workspace.document.mark_saved(path);
                self.workspace.disk.agree_with(&self.workspace.document);
                self.notice = Some(Notice::news(format!("{name} changed on disk, and was reloaded.")));
            }
            Err(problem) => {
                self.workspace.document.mark_unsaved();
                let reason =
                    format!("{name} changed on disk, but was not reloaded. {} ({})", problem.message, problem.place);
                self.notice = Some(Notice::refusal(reason));
            }
        }
    }
}
