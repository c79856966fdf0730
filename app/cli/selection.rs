//! Which simulation a command is about, with the settings that flags override.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};

use quadevs_kernel::{Code, Date, Folder, NameList, Problem, Project, RunOptions, Simulation, Unit};

use super::{Refusal, json};
use crate::results::export::project_files::ProjectFiles;
use crate::results::wording::advice;

#[derive(clap::Args)]
pub(super) struct Selection {
    /// The project's .ron file
    pub(super) project: PathBuf,
    /// The simulation's name; needed only if the project has several
    #[arg(long, value_name = "NAME")]
    simulation: Option<String>,
    /// Use this seed for the random streams
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Let time 0 be this date, such as "2026-03-02 06:00"
    #[arg(long, value_name = "DATE", value_parser = start)]
    start: Option<String>,
    /// End at this time, such as "2 hours", a date or "forever"
    #[arg(long, value_name = "TIME", value_parser = end_time, allow_hyphen_values = true)]
    end: Option<String>,
    /// Leave this much of the start out of the measures, such as "1 hour"
    #[arg(long, value_name = "TIME", value_parser = end_time, allow_hyphen_values = true)]
    warm_up: Option<String>,
    /// Give a parameter a value, in Lua; may be repeated
    #[arg(long = "set", value_name = "NAME=EXPRESSION")]
    pub(super) settings: Vec<String>,
    /// Fail if a run takes longer than this by the wall clock
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<std::time::Duration>,
    /// Fail if the models need more memory than this
    #[arg(long, value_name = "MIB", default_value_t = RunOptions::default().memory_limit_mib as u64, value_parser = clap::value_parser!(u64).range(1..))]
    memory_limit: u64,
    /// Let the project start its programs, which run outside the sandbox
    #[arg(long)]
    allow_programs: bool,
}

fn end_time(text: &str) -> Result<String, String> {
    // Whether it fits depends on the run's resolution, and on its start.
    match Simulation::new("", "").time_of(text, Unit::SECONDS) {
        Err(problem) if problem.code != Code::TimeOverflow && start(text).is_err() => Err(advice(&problem)),
        _ => Ok(text.to_owned()),
    }
}

fn start(text: &str) -> Result<String, String> {
    text.parse::<Date>().map(|_| text.to_owned()).map_err(|problem| advice(&problem))
}

fn seconds(text: &str) -> Result<std::time::Duration, String> {
    let seconds =
        text.parse().ok().filter(|seconds: &f64| *seconds > 0.0).ok_or("give a number of seconds above zero")?;
    Ok(std::time::Duration::try_from_secs_f64(seconds).unwrap_or(std::time::Duration::MAX))
}

/// With `as_json`, a script also finds the error on standard output.
pub(super) fn load(path: &Path, as_json: bool) -> Result<Project, Refusal> {
    Project::load(path).map_err(|problem| {
        if as_json {
            print_error(&problem);
        }
        Refusal::Unreadable(problem)
    })
}

pub(super) fn print_error(problem: &Problem) {
    let _ = writeln!(std::io::stdout(), "{}", serde_json::json!({"error": json::problem(problem)}));
}

impl Selection {
    pub(super) fn simulation(&self, project: &Project) -> Result<Simulation, Refusal> {
        self.named(project, self.simulation.as_ref())
    }

    /// Those that are named, or else all. There is at least one.
    pub(super) fn simulations(&self, project: &Project, names: &[String]) -> Result<Vec<Simulation>, Refusal> {
        match names {
            [] if self.simulation.is_some() || project.simulations.is_empty() => Ok(vec![self.simulation(project)?]),
            [] => project.simulations.iter().map(|each| self.named(project, Some(&each.name))).collect(),
            _ => names.iter().map(|name| self.named(project, Some(name))).collect(),
        }
    }

    fn named(&self, project: &Project, name: Option<&String>) -> Result<Simulation, Refusal> {
        let names =
            || project.simulations.iter().map(|simulation| format!("\n  {}", simulation.name)).collect::<String>();
        let mut matching =
            project.simulations.iter().filter(|simulation| name.is_none_or(|name| simulation.name == *name));
        let mut simulation = match (matching.next(), matching.next(), name) {
            (Some(only), None, _) => Ok(Simulation::clone(only)),
            _ if project.simulations.is_empty() => {
                Err("The project has no simulation. Add one in the studio.".to_owned())
            }
            (None, _, name) => Err(format!(
                "No simulation is named \"{}\". The project has:{}",
                name.map_or("", String::as_str),
                names()
            )),
            (_, _, Some(name)) => Err(format!("Two simulations are named \"{name}\". Rename one of them.")),
            (_, _, None) => Err(format!("Choose a simulation with --simulation NAME. The project has:{}", names())),
        }
        .map_err(Refusal::Usage)?;
        simulation.seed = self.seed.unwrap_or(simulation.seed);
        simulation.start = self.start.clone().unwrap_or(simulation.start);
        simulation.end_time = self.end.clone().unwrap_or(simulation.end_time);
        simulation.warm_up = self.warm_up.clone().unwrap_or(simulation.warm_up);
        let declared =
            project.model(&simulation.model).map(|model| model.names(NameList::Parameters)).unwrap_or_default();
        for setting in &self.settings {
            let (name, value) = split_setting(setting, &declared)
                .ok_or_else(|| Refusal::Usage(format!("--set needs NAME=EXPRESSION, but \"{setting}\" has no =.")))?;
            simulation.parameters.insert(name.to_owned(), value.to_owned());
        }
        Ok(simulation)
    }

    /// Results may replace neither the project nor a file that it may read, or that its run has `read`.
    pub(super) fn protect<'a>(
        &self,
        project: &Project,
        simulation: &Simulation,
        read: &BTreeSet<String>,
        results: impl IntoIterator<Item = &'a Path>,
    ) -> Result<(), Refusal> {
        let mut project = project.clone();
        project.simulations.push(simulation.clone().into());
        let files =
            ProjectFiles { file: &self.project, project: &project, folder: &Folder::of_project(&self.project), read };
        results.into_iter().find_map(|path| files.objection(path)).map(Refusal::Usage).map_or(Ok(()), Err)
    }

    /// The flags behind [`Self::options`], for another process. They hold no text of the user's.
    pub(super) fn limit_flags(&self) -> String {
        let timeout = self.timeout.map(|timeout| format!(" --timeout {}", timeout.as_secs_f64())).unwrap_or_default();
        let programs = if self.allow_programs { " --allow-programs" } else { "" };
        format!("--memory-limit {}{timeout}{programs}", self.memory_limit)
    }

    /// Whether a flag replaces the seed, the end time, the warm-up or a parameter.
    pub(super) fn overrides_settings(&self) -> bool {
        self.seed.is_some() || self.end.is_some() || self.warm_up.is_some() || !self.settings.is_empty()
    }

    pub(super) fn options(&self) -> RunOptions {
        let mut options = RunOptions::default();
        options.folder = Folder::of_project(&self.project);
        options.timeout = self.timeout;
        options.allow_programs = self.allow_programs;
        options.memory_limit_mib = usize::try_from(self.memory_limit).unwrap_or(usize::MAX);
        options
    }
}

/// A name may itself hold a `=`, so the declared names are tried first.
pub(super) fn split_setting<'a>(setting: &'a str, declared: &[&'a str]) -> Option<(&'a str, &'a str)> {
    let known = declared.iter().filter_map(|name| Some((*name, setting.strip_prefix(name)?.strip_prefix('=')?)));
    known
        .max_by_key(|(name, _)| name.len())
        .or_else(|| setting.split_once('=').map(|(name, value)| (name.trim(), value)))
}
