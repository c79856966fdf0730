//! A copy of all that a plan needs, for jobs on other machines.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::Plan;
use crate::analysis::ModelCode;
use crate::file_name::parts_within;
use crate::problem::{Code, Problem};
use crate::project::Project;

/// Past this, the project is taken to lie in a folder that is not its own.
const MOST_BYTES: usize = 2 << 30;

impl Plan {
    /// Writes a project file that has only this simulation, and beside it the scripts and data that its models can read.
    /// If they compute a file's name or run a program, that is everything in their folder that is not hidden.
    ///
    /// # Errors
    /// `file-access` or `too-large`.
    pub fn snapshot(&self, project_file: &Path) -> Result<(), Box<Problem>> {
        let failed = |error: io::Error| {
            let message = format!("The project cannot be copied to {}: {error}.", project_file.display());
            Problem::new(Code::FileAccess, message, "Check the folder, its permissions and the free space.")
        };
        let too_large = || {
            let message = "The models may read any file in the project's folder, and it is too large to copy.";
            Problem::new(Code::TooLarge, message, "Move the project and its files to a folder of their own.")
        };
        let (folder, target) = (self.options.folder.forgetting(), project_file.parent().unwrap_or(Path::new("")));
        fs::create_dir_all(target).map_err(failed)?;
        let names = self.named_files().or_else(|| folder.list(target)).ok_or_else(too_large)?;
        let mut total = 0;
        // A file that cannot be read here fails the runs that need it there, as it should.
        for (name, path, bytes) in
            names.iter().filter_map(|name| Some((name, within(target, name)?, folder.read(name).ok()?)))
        {
            total += bytes.len();
            if total > MOST_BYTES {
                return Err(too_large());
            }
            path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(&path, bytes)).map_err(failed)?;
            // A program has to stay executable.
            folder
                .permissions(name)
                .map_or(Ok(()), |permissions| fs::set_permissions(&path, permissions))
                .map_err(failed)?;
        }
        Project { simulations: vec![self.simulation.clone().into()], ..self.project.clone() }
            .save(project_file)
            .map_err(failed)
    }

    /// `None` if a name is computed, or a program runs.
    fn named_files(&self) -> Option<BTreeSet<String>> {
        if !self.project.programs_of(&self.simulation).is_empty() {
            return None;
        }
        let mut names = BTreeSet::new();
        for model in &self.project.models {
            let code = ModelCode::new(model, &self.options.folder.forgetting());
            if code.facts.computes_file_names {
                return None;
            }
            names.extend(code.scripts.into_keys().chain(code.facts.data_files));
        }
        Some(names)
    }
}

fn within(folder: &Path, name: &str) -> Option<PathBuf> {
    Some(folder.join(parts_within(name)?.iter().collect::<PathBuf>()))
}
