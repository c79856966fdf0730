//! The file beside a CSV file that says what its rows are runs of.
//!
//! It is a project file that holds the simulation. In place of the models, and of each file that they read, it has a
//! comment with a hash. More comments at its end hold the [`Note`]s.

use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};

use super::{other_plan, unwritable};
use crate::experiment::notes::{Note, Notes};
use crate::experiment::{Plan, refusal};
use crate::problem::{Fallible, Problem};
use crate::project::{Project, Simulation};
use crate::structure::mix;

const FILE_MARK: &str = "// file ";
const NOTE_MARK: &str = "// note ";

pub(super) struct Record {
    path: PathBuf,
    file: File,
    listed: Vec<String>,
    notes_written: usize,
}

impl Record {
    /// Holds the record, so that no second experiment writes to the same CSV file.
    pub(super) fn lock(csv: &Path) -> Fallible<Self> {
        let path = path_for(csv);
        let file = File::options()
            .create(true)
            .write(true)
            .truncate(false)
            .open(&path)
            .map_err(|error| unwritable(csv, &error))?;
        // Some shared file systems have no locks, which is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(refusal(
                format!("Another experiment is writing to {}.", csv.display()),
                "Wait for it, or name another file.",
            ));
        }
        Ok(Self { path, file, listed: Vec::new(), notes_written: 0 })
    }

    pub(super) fn write(&mut self, plan: &Plan, notes: &Notes) -> Fallible<()> {
        let simulation = Project { simulations: vec![essence(&plan.simulation).into()], ..Project::default() };
        let text = format!(
            "// What the CSV file holds runs of. Keep it to resume or merge.\n{}\n{}",
            models_line(plan),
            simulation.to_ron()
        );
        self.file
            .set_len(0)
            .and_then(|()| self.file.write_all(text.as_bytes()))
            .map_err(|error| unwritable(&self.path, &error))?;
        self.add_news(plan, notes)
    }

    /// Adds the notes, and the scripts and data that were read, since the last time.
    pub(super) fn add_news(&mut self, plan: &Plan, notes: &Notes) -> Fallible<()> {
        for note in &notes.all()[self.notes_written..] {
            let line = format!("{NOTE_MARK}{}\n", serde_json::json!(note));
            self.file.write_all(line.as_bytes()).map_err(|error| unwritable(&self.path, &error))?;
            self.notes_written += 1;
        }
        for name in plan.options.folder.remembered_names() {
            if !self.listed.contains(&name) {
                let line =
                    format!("{FILE_MARK}{} {}\n", file_hash(plan, &name), ron::to_string(&name).unwrap_or_default());
                self.file.write_all(line.as_bytes()).map_err(|error| unwritable(&self.path, &error))?;
                self.listed.push(name);
            }
        }
        Ok(())
    }
}

impl Plan {
    /// The simulation, with its experiment, that a CSV file holds runs of, if its `.plan` file is there.
    pub fn recorded(csv: &Path) -> Option<Simulation> {
        simulation_in(&fs::read_to_string(path_for(csv)).ok()?)
    }
}

fn simulation_in(text: &str) -> Option<Simulation> {
    Some(Simulation::clone(Project::from_ron(text).ok()?.simulations.first()?))
}

/// Refuses a CSV file of another project or plan. Returns its notes, if it has a record.
pub(super) fn verify(plan: &Plan, csv: &Path, remarks: &mut Vec<Problem>) -> Fallible<Option<Vec<Note>>> {
    let text = fs::read_to_string(path_for(csv)).unwrap_or_default();
    let Some(recorded) = simulation_in(&text) else {
        let message = format!(
            "{} is missing, so it is not known whether the models changed since those runs.",
            path_for(csv).display()
        );
        if csv.exists() {
            remarks.push(*refusal(message, "Keep each .plan file beside its CSV file.").into_warning());
        }
        return Ok(None);
    };
    if recorded != essence(&plan.simulation) {
        let part = if recorded.experiment == plan.simulation.experiment { "simulation's settings" } else { "plan" };
        return Err(other_plan(csv, &format!("was written before the {part} changed")));
    }
    if text.lines().nth(1) != Some(&models_line(plan)) {
        return Err(other_plan(csv, "was written before the project's models changed"));
    }
    let mut comments: Vec<&str> = text.lines().rev().take_while(|line| line.starts_with("//")).collect();
    comments.reverse();
    for (recorded, name) in comments.iter().filter_map(|line| line.strip_prefix(FILE_MARK)?.split_once(' ')) {
        let name: String = ron::from_str(name).unwrap_or_default();
        if file_hash(plan, &name) != recorded {
            return Err(other_plan(csv, &format!("was written before {name} changed")));
        }
    }
    Ok(Some(comments.iter().filter_map(|line| serde_json::from_str(line.strip_prefix(NOTE_MARK)?).ok()).collect()))
}

fn path_for(csv: &Path) -> PathBuf {
    csv.with_added_extension("plan")
}

fn essence(simulation: &Simulation) -> Simulation {
    Simulation { description: String::new(), probes: Vec::new(), ..simulation.clone() }
}

fn models_line(plan: &Plan) -> String {
    let models = Project { models: plan.project.models.clone(), ..Project::default() };
    format!("// models {}", hash(models.to_ron().as_bytes()))
}

fn file_hash(plan: &Plan, name: &str) -> String {
    plan.options.folder.read(name).map_or_else(|_| "unreadable".to_owned(), |bytes| hash(&bytes))
}

fn hash(bytes: &[u8]) -> String {
    format!("{:016x}", bytes.iter().fold(bytes.len() as u64, |hash, byte| mix(hash, u64::from(*byte))))
}
