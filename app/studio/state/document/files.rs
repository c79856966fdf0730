//! The scripts and data that a document holds in memory, and how they stand to those on disk.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use quadevs_kernel::Folder;

use super::{Document, Origin};

/// Text, by the file's name in the project's folder.
pub(crate) type Texts = BTreeMap<String, Arc<str>>;

/// Files that the project's folder lacks, by name.
pub(crate) type BroughtFiles = BTreeMap<String, Brought>;

#[derive(Clone, PartialEq)]
pub(crate) struct Brought {
    pub(crate) bytes: Arc<[u8]>,
    /// The user added it. Otherwise it came with a copied model, and is saved only while some model reads it.
    pub(crate) is_own: bool,
}

/// The scripts and data at one moment, wherever they are saved.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct FilesVersion {
    changes: BTreeMap<String, u64>,
    scripts: Texts,
}

impl FilesVersion {
    /// Whether a run would find other contents in what it has `read`, or in any file if that is not known.
    pub(crate) fn differs_from(&self, other: &Self, read: Option<&BTreeSet<String>>) -> bool {
        let differs = |name: &String| {
            self.changes.get(name) != other.changes.get(name) || self.scripts.get(name) != other.scripts.get(name)
        };
        read.map_or_else(|| self != other, |read| read.iter().any(differs))
    }
}

fn with_text(folder: Folder, name: &str, text: &str) -> Folder {
    folder.with_file(name, text.as_bytes().to_vec())
}

impl Document {
    /// Each script that the studio has changed, with its text now, and whether that is still to be saved.
    pub(crate) fn changed_scripts(&self) -> impl Iterator<Item = (&str, &Arc<str>, bool)> {
        self.original_scripts.iter().map(|(name, original)| {
            let text = self.contents.scripts.get(name);
            (name.as_str(), text.unwrap_or(original), self.saved.scripts.get(name) != text)
        })
    }

    /// Each stands in only until the folder has one of that name.
    pub(crate) fn brought_files(&self) -> impl Iterator<Item = (&String, &Brought)> {
        self.contents.brought_files.iter().filter(|(name, _)| !self.is_on_disk(name))
    }

    /// A brought file that is on disk is the user's from now on, and no undo or redo may bring it again.
    pub(super) fn forget_stored_files(&mut self) {
        let stored: Vec<String> =
            self.contents.brought_files.keys().filter(|name| self.is_on_disk(name)).cloned().collect();
        let steps = self.history.done.iter_mut().chain(&mut self.history.undone);
        for contents in steps.map(|step| &mut step.contents).chain([&mut self.contents]) {
            contents.brought_files.retain(|name, _| !stored.contains(name));
        }
    }

    pub(crate) fn is_on_disk(&self, name: &str) -> bool {
        self.path().is_some_and(|path| path.with_file_name(name).exists())
    }

    /// The scripts and data that a run would read.
    pub(crate) fn folder(&self) -> Folder {
        self.changed_scripts().fold(self.stored_folder(), |folder, (name, text, _)| with_text(folder, name, text))
    }

    /// The folder without the studio's changes to scripts.
    pub(crate) fn stored_folder(&self) -> Folder {
        let own = match &self.origin {
            Origin::Unsaved => Folder::default(),
            Origin::Example(example) => example.folder(),
            Origin::File(path) => Folder::of_project(path),
        };
        self.brought_files().fold(own, |folder, (name, file)| folder.with_file(name, file.bytes.to_vec()))
    }

    /// Another program has changed a script that the studio holds: what is on disk now counts as the saved text.
    pub(crate) fn note_stored_script(&mut self, name: &str) {
        let text: Arc<str> = self.stored_folder().read_text(name).unwrap_or_default().into();
        if self.original_scripts.get(name) == Some(&text) {
            self.saved.scripts.remove(name);
        } else {
            self.saved.scripts.insert(name.to_owned(), text);
        }
        self.note_change();
    }

    /// These scripts or data files have changed on disk.
    pub(crate) fn note_changed_files(&mut self, names: impl IntoIterator<Item = String>) {
        names.into_iter().for_each(|name| *self.file_changes.entry(name).or_default() += 1);
        self.note_change();
    }

    pub(super) fn count_brought_changes(&mut self, before: &BroughtFiles) {
        let now = &self.contents.brought_files;
        for name in before.keys().chain(now.keys()).filter(|name| before.get(*name) != now.get(*name)) {
            *self.file_changes.entry(name.clone()).or_default() += 1;
        }
    }

    pub(crate) fn files_version(&self) -> FilesVersion {
        FilesVersion { changes: self.file_changes.clone(), scripts: self.contents.scripts.clone() }
    }

    pub(crate) fn files_read(&self) -> &BTreeSet<String> {
        &self.files_read
    }

    pub(crate) fn note_files_read<'a>(&mut self, names: impl Iterator<Item = &'a String>) {
        for name in names {
            if !self.files_read.contains(name) {
                self.files_read.insert(name.clone());
            }
        }
    }
}
