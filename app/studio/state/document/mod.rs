//! The open project. This is the one place where edits are applied, and with them undo and the edited mark.

mod comments;
mod edit;
mod files;
mod history;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

pub(crate) use comments::has_comments;
pub(crate) use edit::{Draft, Edit, unused_name};
pub(crate) use files::{Brought, BroughtFiles, FilesVersion, Texts};
use history::{History, Step};
use quadevs_kernel::{Problem, Project};

use super::focus::Focus;
use crate::library::examples::Example;

/// The label of the edit that lays recovered work over the saved project.
pub(crate) const RECOVERING: &str = "recovering";

#[derive(Clone)]
pub(crate) enum Origin {
    Unsaved,
    Example(&'static Example),
    File(PathBuf),
}

/// All that the user can change.
#[derive(Clone, Default)]
struct Contents {
    project: Project,
    /// The scripts that differ from what they were when the studio first changed them.
    scripts: Texts,
    /// The files that were added or came with copied models, and have not yet been saved.
    brought_files: BroughtFiles,
}

impl Contents {
    fn is_same_as(&self, other: &Self) -> bool {
        self.has_same_project_as(other) && self.scripts == other.scripts && self.brought_files == other.brought_files
    }

    fn has_same_project_as(&self, other: &Self) -> bool {
        fn same<T: PartialEq>(left: &[Arc<T>], right: &[Arc<T>]) -> bool {
            left.len() == right.len()
                && left.iter().zip(right).all(|(left, right)| Arc::ptr_eq(left, right) || left == right)
        }
        let (left, right) = (&self.project, &other.project);
        left.description == right.description
            && same(&left.models, &right.models)
            && same(&left.simulations, &right.simulations)
    }
}

pub(crate) struct Document {
    contents: Contents,
    origin: Origin,
    saved: Contents,
    /// The project's file has changed or gone since then.
    is_file_spoilt: bool,
    /// Each script that the studio has changed, as it was before, so that undo can go back past a save.
    original_scripts: Texts,
    is_edited: bool,
    history: History,
    revision: u64,
    /// How often each file has changed, other than by editing it here.
    file_changes: BTreeMap<String, u64>,
    /// What its runs have read, which code that computes a name does not show.
    files_read: BTreeSet<String>,
}

fn new_revision() -> u64 {
    static LAST: AtomicU64 = AtomicU64::new(0);
    LAST.fetch_add(1, Ordering::Relaxed) + 1
}

impl Document {
    pub(crate) fn new(project: Project, origin: Origin) -> Self {
        let contents = Contents { project, ..Contents::default() };
        Self {
            saved: contents.clone(),
            is_file_spoilt: false,
            original_scripts: Texts::new(),
            contents,
            origin,
            is_edited: false,
            history: History::default(),
            file_changes: BTreeMap::new(),
            files_read: BTreeSet::new(),
            revision: new_revision(),
        }
    }

    pub(crate) fn project(&self) -> &Project {
        &self.contents.project
    }

    pub(crate) fn origin(&self) -> &Origin {
        &self.origin
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        if let Origin::File(path) = &self.origin { Some(path) } else { None }
    }

    pub(crate) fn file_name(&self) -> String {
        match &self.origin {
            Origin::Unsaved => "untitled.ron".to_owned(),
            Origin::Example(example) => format!("{}.ron", example.name),
            Origin::File(path) => path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
        }
    }

    pub(crate) fn is_edited(&self) -> bool {
        self.is_edited
    }

    /// Whether the project's own file has edits, apart from its scripts.
    pub(crate) fn has_project_edits(&self) -> bool {
        self.is_file_spoilt || !self.contents.has_same_project_as(&self.saved)
    }

    /// Differs after every change, and between documents, so views can key their caches by it.
    pub(crate) fn revision(&self) -> u64 {
        self.revision
    }

    /// Returns the edit's warnings and its remark. One that is refused, or changes nothing, leaves no step.
    pub(crate) fn apply(
        &mut self,
        edit: Edit,
        focus: &mut Focus,
        now: f64,
    ) -> Result<(Vec<Problem>, Option<String>), Box<Problem>> {
        let Contents { project, scripts, brought_files } = self.contents.clone();
        let mut draft = Draft {
            project,
            scripts,
            focus: focus.clone(),
            folder: self.folder(),
            brought_files,
            warnings: Vec::new(),
            remark: None,
        };
        (edit.change)(&mut draft)?;
        draft.focus.settle(&draft.project);
        // A file that is brought anew owes nothing to edits of an earlier one.
        self.original_scripts.retain(|name, _| {
            draft.scripts.contains_key(name) || draft.brought_files.get(name) == self.contents.brought_files.get(name)
        });
        let stored = self.stored_folder();
        draft.scripts.retain(|name, text| {
            text != self
                .original_scripts
                .entry(name.clone())
                .or_insert_with(|| stored.read_text(name).unwrap_or_default().into())
        });
        let changed = Contents { project: draft.project, scripts: draft.scripts, brought_files: draft.brought_files };
        let focus_before = std::mem::replace(focus, draft.focus);
        if !changed.is_same_as(&self.contents) {
            let contents = std::mem::replace(&mut self.contents, changed);
            self.count_brought_changes(&contents.brought_files);
            self.history.record(
                Step { label: edit.label, contents, focus_before, focus_after: focus.clone() },
                edit.burst,
                now,
            );
            self.note_change();
        }
        Ok((draft.warnings, draft.remark))
    }

    pub(crate) fn undo_label(&self) -> Option<&'static str> {
        self.history.done.last().map(|step| step.label)
    }

    pub(crate) fn redo_label(&self) -> Option<&'static str> {
        self.history.undone.last().map(|step| step.label)
    }

    /// Whether the work that was recovered after a crash is now only to be had by Redo.
    pub(crate) fn has_undone_recovery(&self) -> bool {
        !self.is_edited && self.history.undone.iter().any(|step| step.label == RECOVERING)
    }

    /// Undoes or redoes one step, and shows the place that it changed.
    pub(crate) fn travel(&mut self, is_undo: bool, focus: &mut Focus) {
        let brought_files = self.contents.brought_files.clone();
        if let Some(place) = self.history.travel(is_undo, &mut self.contents) {
            self.count_brought_changes(&brought_files);
            *focus = place;
            self.note_change();
        }
    }

    pub(crate) fn mark_saved(&mut self, path: PathBuf) {
        self.origin = Origin::File(path);
        self.forget_stored_files();
        self.saved = self.contents.clone();
        self.mark_project_saved();
    }

    /// The project's own file is as the document has it, whatever its scripts are.
    pub(crate) fn mark_project_saved(&mut self) {
        (self.saved.project, self.is_file_spoilt) = (self.contents.project.clone(), false);
        self.history.end_burst();
        self.note_change();
    }

    /// What is on disk is no longer what was saved, so leaving must ask.
    pub(crate) fn mark_unsaved(&mut self) {
        self.is_file_spoilt = true;
        self.note_change();
    }

    fn note_change(&mut self) {
        self.is_edited = self.is_file_spoilt || !self.contents.is_same_as(&self.saved);
        self.revision = new_revision();
    }
}
