//! The open project. This is the one place where edits are applied, and with them undo and the edited mark.

mod edit;
mod history;
mod usage;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

pub(crate) use edit::{Draft, Edit, unused_name};
use history::{History, Step};
use quadevs_kernel::{Folder, Problem, Project};
pub(crate) use usage::with_what_it_uses;

use super::focus::Focus;
use crate::examples::Example;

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
    scripts: BTreeMap<String, Arc<str>>,
}

impl Contents {
    fn is_same_as(&self, other: &Self) -> bool {
        fn same<T: PartialEq>(left: &[Arc<T>], right: &[Arc<T>]) -> bool {
            left.len() == right.len()
                && left.iter().zip(right).all(|(left, right)| Arc::ptr_eq(left, right) || left == right)
        }
        let (left, right) = (&self.project, &other.project);
        left.description == right.description
            && same(&left.models, &right.models)
            && same(&left.simulations, &right.simulations)
            && self.scripts == other.scripts
    }
}

/// Equal for as long as a run would read the same scripts and data, wherever they are saved.
#[derive(Clone, PartialEq)]
pub(crate) struct FilesVersion(u64, BTreeMap<String, Arc<str>>);

pub(crate) struct Document {
    contents: Contents,
    origin: Origin,
    /// `None` once the file has gone from the disk.
    saved: Option<Contents>,
    /// Each script that the studio has changed, as it was before, so that undo can go back past a save.
    original_scripts: BTreeMap<String, Arc<str>>,
    is_edited: bool,
    history: History,
    revision: u64,
    folder_changes: u64,
}

fn new_revision() -> u64 {
    static LAST: AtomicU64 = AtomicU64::new(0);
    LAST.fetch_add(1, Ordering::Relaxed) + 1
}

impl Document {
    pub(crate) fn new(project: Project, origin: Origin) -> Self {
        let contents = Contents { project, scripts: BTreeMap::new() };
        Self {
            saved: Some(contents.clone()),
            original_scripts: BTreeMap::new(),
            contents,
            origin,
            is_edited: false,
            history: History::default(),
            folder_changes: 0,
            revision: new_revision(),
        }
    }

    pub(crate) fn project(&self) -> &Project {
        &self.contents.project
    }

    /// Each script that the studio has changed, with its text now, and whether that is still to be saved.
    pub(crate) fn changed_scripts(&self) -> impl Iterator<Item = (&str, &Arc<str>, bool)> {
        self.original_scripts.iter().map(|(name, original)| {
            let text = self.contents.scripts.get(name);
            (
                name.as_str(),
                text.unwrap_or(original),
                self.saved.as_ref().is_none_or(|saved| saved.scripts.get(name) != text),
            )
        })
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

    /// The scripts and data that a run would read.
    pub(crate) fn folder(&self) -> Folder {
        self.changed_scripts()
            .fold(self.stored_folder(), |folder, (name, text, _)| folder.with_file(name, text.as_bytes().to_vec()))
    }

    /// The folder without the studio's changes to scripts.
    pub(crate) fn stored_folder(&self) -> Folder {
        match &self.origin {
            Origin::Unsaved => Folder::default(),
            Origin::Example(example) => example.folder(),
            Origin::File(path) => Folder::of_project(path),
        }
    }

    pub(crate) fn is_edited(&self) -> bool {
        self.is_edited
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
        let Contents { project, scripts } = self.contents.clone();
        let mut draft =
            Draft { project, scripts, focus: focus.clone(), folder: self.folder(), warnings: Vec::new(), remark: None };
        (edit.change)(&mut draft)?;
        draft.focus.settle(&draft.project);
        let stored = self.stored_folder();
        draft.scripts.retain(|name, text| {
            text != self
                .original_scripts
                .entry(name.clone())
                .or_insert_with(|| stored.read_text(name).unwrap_or_default().into())
        });
        let changed = Contents { project: draft.project, scripts: draft.scripts };
        let focus_before = std::mem::replace(focus, draft.focus);
        if !changed.is_same_as(&self.contents) {
            let contents = std::mem::replace(&mut self.contents, changed);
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

    /// Undoes or redoes one step, and shows the place that it changed.
    pub(crate) fn travel(&mut self, is_undo: bool, focus: &mut Focus) {
        if let Some(place) = self.history.travel(is_undo, &mut self.contents) {
            *focus = place;
            self.note_change();
        }
    }

    pub(crate) fn mark_saved(&mut self, path: PathBuf) {
        (self.origin, self.saved) = (Origin::File(path), Some(self.contents.clone()));
        self.history.end_burst();
        self.note_change();
    }

    /// What is on disk is no longer what was saved, so leaving must ask.
    pub(crate) fn mark_unsaved(&mut self) {
        self.saved = None;
        self.note_change();
    }

    /// A script or a data file has changed on disk.
    pub(crate) fn note_folder_change(&mut self) {
        self.folder_changes += 1;
        self.note_change();
    }

    pub(crate) fn files_version(&self) -> FilesVersion {
        FilesVersion(self.folder_changes, self.contents.scripts.clone())
    }

    fn note_change(&mut self) {
        self.is_edited = self.saved.as_ref().is_none_or(|saved| !self.contents.is_same_as(saved));
        self.revision = new_revision();
    }
}
