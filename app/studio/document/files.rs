//! The scripts and data that a document holds in memory, and how they stand to those on disk.

use std::collections::BTreeMap;
use std::sync::Arc;

use quadevs_kernel::Folder;

use super::{Document, Origin};

/// Text, by the file's name in the project's folder.
pub(crate) type Texts = BTreeMap<String, Arc<str>>;

/// Equal for as long as a run would read the same scripts and data, wherever they are saved.
#[derive(Clone, PartialEq)]
pub(crate) struct FilesVersion(u64, Texts);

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

    /// The files that came with copied models. Each stands in only until the folder has one of that name.
    pub(crate) fn brought_files(&self) -> impl Iterator<Item = (&String, &Arc<str>)> {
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
        self.brought_files().fold(own, |folder, (name, text)| with_text(folder, name, text))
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

    /// A script or a data file has changed on disk.
    pub(crate) fn note_folder_change(&mut self) {
        self.folder_changes += 1;
        self.note_change();
    }

    pub(crate) fn files_version(&self) -> FilesVersion {
        FilesVersion(self.folder_changes, self.contents.scripts.clone())
    }
}
