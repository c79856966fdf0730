//! The files that belong to a project, and the one rule by which results never take their place.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::time::{Duration, Instant};

use quadevs_kernel::{Checker, Folder, Project, Run, RunOptions, Simulation};

/// A saved project.
pub(crate) struct ProjectFiles<'a> {
    pub(crate) file: &'a Path,
    pub(crate) project: &'a Project,
    pub(crate) folder: &'a Folder,
    /// What its runs have read.
    pub(crate) read: &'a BTreeSet<String>,
}

impl ProjectFiles<'_> {
    /// Why results may not be written to `path`, and what to do.
    pub(crate) fn objection(&self, path: &Path) -> Option<String> {
        let whole = path.canonicalize().ok()?;
        let findings = Checker::default().check(self.project, self.folder);
        let is_beside = self.file.canonicalize().is_ok_and(|file| whole.starts_with(file.with_file_name("")));
        let what = if is_same_file(self.file, &whole) {
            "the project itself"
        } else if findings
            .named_files
            .union(self.read)
            .any(|name| is_same_file(&self.file.with_file_name(name), &whole))
        {
            "a file that the project reads"
        } else if findings.computes_file_names && is_beside && !holds_results(&whole) {
            "a file that the project may read"
        } else {
            return None;
        };
        Some(format!("{} is {what}. Name another file for the results.", path.display()))
    }
}

/// Whether both exist and are one file, by whatever links.
pub(crate) fn is_same_file(left: &Path, right: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| {
        use std::os::unix::fs::MetadataExt;
        path.metadata().map(|file| (file.dev(), file.ino())).ok()
    };
    #[cfg(not(unix))]
    let identity = |path: &Path| path.canonicalize().ok();
    identity(left).is_some_and(|left| Some(left) == identity(right))
}

/// Whether a file is empty, or starts as messages, an experiment's rows, a trace or a picture do.
fn holds_results(path: &Path) -> bool {
    let mut start = Vec::new();
    let is_read = path.is_file() && File::open(path).and_then(|file| file.take(80).read_to_end(&mut start)).is_ok();
    let start = String::from_utf8_lossy(&start);
    let start = start.trim_start_matches('\u{feff}');
    !is_read
        || start.is_empty()
        || start.contains("),direction,port,value")
        || ["run,seed,", "run;seed;", "{\"ticks\":", "GIF89a", "\u{fffd}PNG", "<svg", "<!DOCTYPE html"]
            .iter()
            .any(|mark| start.starts_with(mark))
}

/// If the project computes the names of files: those that these simulations read as they start, which is when data
/// is read. It gives up after a moment.
pub(crate) fn read_at_the_start<'a>(
    project: &Project,
    folder: &Folder,
    simulations: impl Iterator<Item = &'a Simulation>,
) -> BTreeSet<String> {
    if !Checker::default().check(project, folder).computes_file_names {
        return BTreeSet::new();
    }
    let deadline = Instant::now() + Duration::from_secs(2);
    let start = |simulation: &Simulation| {
        let mut options = RunOptions::default();
        (options.folder, options.timeout) = (folder.clone(), Some(deadline.checked_duration_since(Instant::now())?));
        let run = Run::start(project, simulation, &options);
        options.stopper.stop();
        Some(run.finish(&mut ()).files_read)
    };
    simulations.map_while(start).flatten().collect()
}
