//! Asks for a path: in the system's dialog where there is one, and typed where there is not.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egui::Context;

use super::saving::objection_to_results;
use crate::studio::shell::Studio;
use crate::studio::shell::dialog::{Dialog, Question};
use crate::studio::shell::notice::Notice;

/// With no portal and no zenity, rfd answers as if the user had cancelled, but sooner than anyone could.
const QUICKEST_CANCEL: Duration = Duration::from_millis(400);

type UsePath = Box<dyn FnOnce(&mut Studio, &Context, PathBuf)>;

/// What a path is wanted for.
pub(crate) struct PathPurpose {
    title: &'static str,
    extension: &'static str,
    /// The name to suggest, if the file is to be written.
    new_name: Option<String>,
    then: UsePath,
}

impl PathPurpose {
    pub(crate) fn to_read(
        title: &'static str,
        extension: &'static str,
        then: impl FnOnce(&mut Studio, &Context, PathBuf) + 'static,
    ) -> Self {
        Self { title, extension, new_name: None, then: Box::new(then) }
    }

    /// The user is asked before an existing file is replaced.
    pub(crate) fn to_write(
        title: &'static str,
        extension: &'static str,
        name: String,
        then: impl FnOnce(&mut Studio, &Context, PathBuf) + 'static,
    ) -> Self {
        Self { title, extension, new_name: Some(name), then: Box::new(then) }
    }

    /// As [`Self::to_write`], for results, which may not replace the project or what it reads.
    pub(crate) fn to_export(
        title: &'static str,
        extension: &'static str,
        name: String,
        then: impl FnOnce(&mut Studio, &Context, PathBuf) + 'static,
    ) -> Self {
        Self::to_write(title, extension, name, |studio, context, path| {
            match objection_to_results(&studio.workspace.document, &path) {
                Some(reason) => studio.dialog = Some(Dialog::failure("Nothing was exported", reason)),
                None => then(studio, context, path),
            }
        })
    }

    /// Whether the name ends as such a file's does. A dot alone, as in "Plant v1.2", makes no ending.
    fn suits(&self, path: &Path) -> bool {
        let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        ending == self.extension || [("csv", "txt"), ("html", "htm")].contains(&(self.extension, &ending))
    }

    /// The dialog's title and its button.
    pub(crate) fn words(&self) -> (&'static str, &'static str) {
        (self.title, if self.new_name.is_some() { "Save" } else { "Open" })
    }
}

impl Studio {
    pub(crate) fn choose_path(&mut self, context: &Context, purpose: PathPurpose) {
        let known = self
            .workspace
            .document
            .path()
            .or(self.preferences.recent.first().map(PathBuf::as_path))
            .and_then(Path::parent);
        let folder = known
            .filter(|folder| folder.is_dir())
            .map(Path::to_owned)
            .or_else(|| std::env::current_dir().ok())
            .unwrap_or_default();
        if self.setup.uses_system_dialogs && !self.preferences.types_paths {
            let dialog = rfd::FileDialog::new().set_title(purpose.title).set_directory(&folder);
            let dialog = if purpose.extension.is_empty() {
                dialog
            } else {
                dialog.add_filter(purpose.extension, &[purpose.extension])
            };
            let start = Instant::now();
            match purpose
                .new_name
                .as_ref()
                .map_or_else(|| dialog.clone().pick_file(), |name| dialog.clone().set_file_name(name).save_file())
            {
                // The system has asked about replacing that very file.
                Some(path) if purpose.suits(&path) => return (purpose.then)(self, context, path),
                Some(path) => return self.use_typed_path(context, purpose, path),
                // A dialog that failed slowly looks just the same.
                None if start.elapsed() > QUICKEST_CANCEL => {
                    let advice = "No file was chosen. If no dialog appeared, tick Edit > Type file paths.";
                    return self.notice = Some(Notice::refusal(advice.to_owned()));
                }
                None => (),
            }
        }
        let suggestion = folder.join(purpose.new_name.as_deref().unwrap_or_default());
        self.dialog = Some(Dialog::path(purpose, &suggestion));
    }

    pub(in crate::studio) fn use_typed_path(&mut self, context: &Context, purpose: PathPurpose, mut path: PathBuf) {
        let Some(name) = &purpose.new_name else { return (purpose.then)(self, context, path) };
        if path.is_dir() {
            path.push(name);
        } else if !purpose.suits(&path) {
            path.add_extension(purpose.extension);
        }
        if let Some(folder) = path.parent().filter(|folder| !folder.as_os_str().is_empty() && !folder.exists()) {
            let question = Question::new("Create the folder?", format!("{} does not exist.", folder.display()));
            let folder = folder.to_owned();
            self.dialog = Some(Dialog::Question(question.choice("Create it", move |studio, context| {
                // If this fails, so does the writing, which says why.
                let _ = std::fs::create_dir_all(folder);
                (purpose.then)(studio, context, path)
            })));
            return;
        }
        if !path.exists() {
            return (purpose.then)(self, context, path);
        }
        let question = Question::new("Replace the file?", format!("{} already exists.", path.display()));
        self.dialog = Some(Dialog::Question(
            question.risky_choice("Replace", |studio, context| (purpose.then)(studio, context, path)),
        ));
    }
}
