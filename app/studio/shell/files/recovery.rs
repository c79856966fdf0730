//! Copies unsaved work aside, and offers it after a crash.
//!
//! Each studio has `NAME.json` for its copy, and holds a lock on `NAME.lock` for as long as it lives.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant, SystemTime};

use egui::Context;
use quadevs_kernel::{Folder, Project};
use serde::{Deserialize, Serialize};

use super::watching::{DiskWatch, Stamps};
use crate::library::examples::EXAMPLES;
use crate::studio::shell::dialog::{Dialog, Question};
use crate::studio::shell::{Studio, Workspace};
use crate::studio::state::document::{Brought, Document, Edit, Origin, RECOVERING};

/// Edits within this long of the first share one copy.
const GATHERING: Duration = Duration::from_secs(1);

#[derive(Serialize, Deserialize)]
struct Backup {
    file_name: String,
    path: Option<PathBuf>,
    example: Option<String>,
    /// The text of its file, so that a later version reads it as it would any project.
    project: String,
    /// Only its scripts had edits.
    #[serde(default)]
    is_project_saved: bool,
    scripts: BTreeMap<String, String>,
    /// As release 1 kept them.
    #[serde(default)]
    brought_files: BTreeMap<String, String>,
    /// Each with whether the user added it.
    #[serde(default)]
    brought_data: BTreeMap<String, (Arc<[u8]>, bool)>,
    /// The files that the edits were made to. If they have changed since, saving asks first.
    #[serde(default)]
    agreed: Stamps,
}

struct Request {
    /// `None` when nothing is unsaved.
    work: Option<(Project, Backup)>,
    /// A recovered copy, which may go once this one is safe.
    replaces: Option<Abandoned>,
}

pub(crate) struct Recovery {
    folder: PathBuf,
    worker: Option<(Sender<Request>, JoinHandle<()>)>,
    failures: Receiver<io::Error>,
    revision: u64,
    recovered: Option<Abandoned>,
}

/// The copy of a studio that ended without saving. Holding its lock keeps a second studio from offering it too.
pub(crate) struct Abandoned {
    path: PathBuf,
    time: SystemTime,
    _lock: File,
}

impl Abandoned {
    fn delete(self) {
        let path = self.path.clone();
        let _ = fs::remove_file(&path);
        drop(self);
        let _ = fs::remove_file(path.with_extension("lock"));
    }
}

fn lock_beside(copy: &Path) -> io::Result<File> {
    let lock = File::options().write(true).create(true).truncate(false).open(copy.with_extension("lock"))?;
    match lock.try_lock() {
        Err(fs::TryLockError::WouldBlock) => Err(io::ErrorKind::WouldBlock.into()),
        // Where the disk has no locks, offering too much is the lesser harm.
        _ => Ok(lock),
    }
}

impl Recovery {
    pub(crate) fn new(folder: PathBuf) -> Self {
        let ((requests, inbox), (outbox, failures)) = (mpsc::channel(), mpsc::channel());
        let started = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        let path = folder.join(format!("{started}-{}.json", std::process::id()));
        let worker = std::thread::spawn(move || keep_copying(&path, &inbox, &outbox));
        Self { folder, worker: Some((requests, worker)), failures, revision: 0, recovered: None }
    }

    /// Fails, once, if copies cannot be written.
    pub(crate) fn keep_up_with(&mut self, document: &Document, disk: &DiskWatch) -> Result<(), String> {
        if std::mem::replace(&mut self.revision, document.revision()) != document.revision()
            // The copy outlasts an Undo that only shows the difference.
            && !document.has_undone_recovery()
        {
            let copy = || Backup {
                file_name: document.file_name(),
                path: document.path().filter(|path| path.to_str().is_some()).map(Path::to_owned),
                example: if let Origin::Example(example) = document.origin() {
                    Some(example.name.to_owned())
                } else {
                    None
                },
                project: String::new(),
                is_project_saved: !document.has_project_edits(),
                agreed: disk
                    .agreed
                    .clone()
                    .into_iter()
                    .filter(|(path, _)| {
                        path.to_str().is_some() && (document.has_project_edits() || Some(&**path) != document.path())
                    })
                    .collect(),
                scripts: document
                    .changed_scripts()
                    .filter(|(.., is_unsaved)| *is_unsaved)
                    .map(|(name, text, _)| (name.to_owned(), text.to_string()))
                    .collect(),
                brought_files: BTreeMap::new(),
                brought_data: document
                    .brought_files()
                    .map(|(name, file)| (name.clone(), (Arc::clone(&file.bytes), file.is_own)))
                    .collect(),
            };
            let request = Request {
                work: document.is_edited().then(|| (document.project().clone(), copy())),
                replaces: self.recovered.take(),
            };
            self.worker.as_ref().and_then(|(requests, _)| requests.send(request).ok());
        }
        self.failures.try_recv().map_or(Ok(()), |error| {
            Err(format!("Unsaved work cannot be copied to {}: {error}. Save often.", self.folder.display()))
        })
    }

    /// The latest last.
    pub(crate) fn abandoned(&self) -> Vec<Abandoned> {
        let paths = self.folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        let copies = paths.filter(|path| path.extension().is_some_and(|extension| extension == "json"));
        let abandon = |path: PathBuf| {
            Some(Abandoned { _lock: lock_beside(&path).ok()?, time: path.metadata().ok()?.modified().ok()?, path })
        };
        let mut found: Vec<Abandoned> = copies.filter_map(abandon).collect();
        found.sort_by_key(|abandoned| abandoned.time);
        found
    }
}

impl Drop for Recovery {
    /// The last request is carried out, also when the window ends in a panic.
    fn drop(&mut self) {
        if let Some((requests, worker)) = self.worker.take() {
            drop(requests);
            let _ = worker.join();
        }
    }
}

fn keep_copying(path: &Path, requests: &Receiver<Request>, failures: &Sender<io::Error>) {
    let (mut lock, mut has_failed) = (None, false);
    while let Ok(Request { mut work, replaces }) = requests.recv() {
        let (deadline, mut replaced) = (Instant::now() + GATHERING, Vec::from_iter(replaces));
        while work.is_some()
            && let Some(later) =
                deadline.checked_duration_since(Instant::now()).and_then(|left| requests.recv_timeout(left).ok())
        {
            work = later.work;
            replaced.extend(later.replaces);
        }
        let done = match work {
            Some((project, copy)) => write(path, &mut lock, &Backup { project: project.to_ron(), ..copy }),
            None => {
                lock.take().into_iter().for_each(|lock| {
                    Abandoned { path: path.to_owned(), time: SystemTime::now(), _lock: lock }.delete()
                });
                Ok(())
            }
        };
        match done {
            Ok(()) => replaced.into_iter().for_each(Abandoned::delete),
            Err(error) if !std::mem::replace(&mut has_failed, true) => drop(failures.send(error)),
            Err(_) => (),
        }
    }
}

fn write(path: &Path, lock: &mut Option<File>, copy: &Backup) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    if lock.is_none() {
        *lock = Some(lock_beside(path)?);
    }
    Folder::of_project(path).write(&path.file_name().unwrap_or_default().to_string_lossy(), &serde_json::to_vec(copy)?)
}

impl Studio {
    /// Asks about each copy in turn. One that is neither taken nor declined is offered at the next start.
    pub(in crate::studio) fn offer_recovery(&mut self, mut copies: Vec<Abandoned>) {
        let Some(abandoned) = copies.pop() else { return };
        let copy = fs::read(&abandoned.path).ok().and_then(|bytes| serde_json::from_slice::<Backup>(&bytes).ok());
        // What this version cannot read is left for one that can.
        let Some((project, copy)) = copy.and_then(|copy| Some((Project::from_ron(&copy.project).ok()?, copy))) else {
            return self.offer_recovery(copies);
        };
        let age = indicatif::HumanDuration(abandoned.time.elapsed().unwrap_or_default());
        let place = copy.path.as_ref().map_or_else(
            || "It had not been saved anywhere.".to_owned(),
            |path| format!("The project is {}.", path.display()),
        );
        let question = Question::new(
            format!("Recover your edits to {}?", copy.file_name),
            format!("QuaDEVS ended before they were saved. It kept a copy, made {age} ago.\n\n{place}"),
        );
        // Exactly one of the answers is run.
        let pending = std::rc::Rc::new(std::cell::Cell::new(Some((abandoned, copies))));
        let (on_discard, on_later) = (pending.clone(), pending.clone());
        let question = question
            .choice("Recover", move |studio, context| {
                studio.recover(context, project, copy, pending.take().map(|(abandoned, _)| abandoned))
            })
            .risky_choice("Discard", move |studio, _| {
                if let Some((abandoned, others)) = on_discard.take() {
                    abandoned.delete();
                    studio.offer_recovery(others);
                }
            })
            .dismissed_by("Ask next time")
            .after_dismissal(move |studio, _| {
                studio.offer_recovery(on_later.take().map(|(_, others)| others).unwrap_or_default())
            });
        self.dialog = Some(Dialog::Question(question));
    }

    /// Opens what was saved, and lays the copy over it as one edit, so that Undo shows the difference.
    fn recover(&mut self, context: &Context, project: Project, copy: Backup, abandoned: Option<Abandoned>) {
        let example = EXAMPLES.iter().find(|example| Some(example.name) == copy.example.as_deref());
        let (saved, origin) = match (copy.path, example) {
            (Some(path), _) => (Project::load(&path).ok(), Origin::File(path)),
            (None, Some(example)) => (example.project().ok(), Origin::Example(example)),
            (None, None) => (None, Origin::Unsaved),
        };
        let project = saved.clone().filter(|_| copy.is_project_saved).unwrap_or(project);
        (self.workspace, self.is_open) = (Workspace::new(context, saved.unwrap_or_default(), origin), true);
        let scripts = copy.scripts.into_iter().map(|(name, text)| (name, text.into())).collect();
        let texts = copy.brought_files.into_iter().map(|(name, text)| (name, (text.into_bytes().into(), false)));
        let brought_files =
            texts.chain(copy.brought_data).map(|(name, (bytes, is_own))| (name, Brought { bytes, is_own })).collect();
        self.apply(
            context,
            Edit::plain(RECOVERING, |draft| {
                (draft.project, draft.scripts, draft.brought_files) = (project, scripts, brought_files)
            }),
        );
        self.workspace.disk.recall(copy.agreed, &self.workspace.document);
        if let Some(recovery) = &mut self.recovery {
            recovery.recovered = abandoned;
        }
    }
}
