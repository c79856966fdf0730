//! The commands, through the real program.

mod check;
mod comparing;
mod examples;
mod experiment;
#[cfg(unix)]
mod keeping_files;
mod pictures;
mod pointers;
#[cfg(unix)]
mod programs;
mod results;
mod run;
mod saved_experiments;
mod serve;
#[cfg(unix)]
mod slurm;
mod sound_experiments;

use std::path::{Path, PathBuf};

use crate::command::{Finished, quadevs};

/// A project in a folder of its own, whose path has everything that a path should not have.
pub(crate) struct Scratch {
    _root: tempfile::TempDir,
    pub(crate) project: PathBuf,
}

impl Scratch {
    pub(crate) fn new(text: &str) -> Self {
        let root = tempfile::tempdir().unwrap();
        let folder = root.path().join("l'été 数据 $HOME %a");
        std::fs::create_dir(&folder).unwrap();
        let project = folder.join("mon modèle.ron");
        std::fs::write(&project, text).unwrap();
        Self { _root: root, project }
    }

    /// The path of a file beside the project.
    pub(crate) fn beside(&self, name: &str) -> String {
        text(&self.project.with_file_name(name)).to_owned()
    }

    pub(crate) fn command(&self, command: &str, flags: &[&str]) -> Finished {
        quadevs([command, text(&self.project)].iter().chain(flags))
    }
}

fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}

impl Finished {
    /// Asserts the exit status, and that standard error holds `words`.
    #[track_caller]
    pub(crate) fn says(&self, status: i32, words: &str) {
        assert!(
            self.status == status && self.stderr.contains(words),
            "exit {}\n{}\n{}",
            self.status,
            self.stdout,
            self.stderr
        );
    }
}
