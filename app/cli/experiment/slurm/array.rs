//! A job array, through `sbatch`, `squeue` and `scancel`.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::process::{Command, Stdio};

/// A task in any other state may still run.
const ENDED: [&str; 10] = [
    "BOOT_FAIL",
    "CANCELLED",
    "COMPLETED",
    "DEADLINE",
    "FAILED",
    "NODE_FAIL",
    "OUT_OF_MEMORY",
    "PREEMPTED",
    "REVOKED",
    "TIMEOUT",
];

/// As `sbatch --parsable` names it: "ID", or "ID;CLUSTER".
pub(super) struct Array(pub(super) String);

/// The state of each task that Slurm still knows of, by its index.
#[derive(Default)]
pub(super) struct States(pub(super) BTreeMap<String, String>);

impl States {
    pub(super) fn have_ended(&self) -> bool {
        self.0.values().all(|state| ENDED.contains(&state.as_str()))
    }

    pub(super) fn running(&self) -> usize {
        self.0.values().filter(|state| *state == "RUNNING").count()
    }
}

impl Array {
    pub(super) fn is_available() -> Result<(), String> {
        call("sbatch", |command| command.arg("--version")).map(drop)
    }

    /// The user's arguments may replace the name and the log, but not the tasks.
    pub(super) fn submit(script: &Path, tasks: &[u64], arguments: &[String]) -> Result<Self, String> {
        let ranges = tasks
            .chunk_by(|before, after| before + 1 == *after)
            .map(|run| format!("{}-{}", run[0], run[run.len() - 1]));
        let array = format!("--array={}", ranges.collect::<Vec<_>>().join(","));
        let answer = call("sbatch", |command| {
            command
                .args(["--job-name=quadevs", "--output=/dev/null"])
                .args(arguments)
                .args(["--parsable", &array])
                .arg(script)
        })?;
        let name = answer.lines().last().unwrap_or_default().trim();
        let array = Self(name.to_owned());
        if array.id().parse::<u64>().is_ok() {
            Ok(array)
        } else {
            Err(format!("sbatch gave no job id, but \"{name}\"."))
        }
    }

    pub(super) fn id(&self) -> &str {
        self.0.split(';').next().unwrap_or_default()
    }

    fn cluster(&self) -> Option<String> {
        self.0.split_once(';').map(|(_, cluster)| format!("--clusters={cluster}"))
    }

    pub(super) fn states(&self) -> Result<States, String> {
        let listed = call("squeue", |command| {
            command
                .args(["--noheader", "--array", "--states=all", "--format=%K|%T", "--jobs", self.id()])
                .args(self.cluster())
        });
        match listed {
            // Slurm forgets a job some minutes after it ends.
            Err(error) if error.contains("Invalid job id") => Ok(States::default()),
            listed => {
                let listed = listed?;
                let tasks = listed.lines().filter_map(|line| line.trim().split_once('|'));
                Ok(States(tasks.map(|(task, state)| (task.to_owned(), state.to_owned())).collect()))
            }
        }
    }

    pub(super) fn cancel(&self) -> Result<(), String> {
        call("scancel", |command| command.args(self.cluster()).arg(self.id())).map(drop)
    }
}

fn call(program: &str, arguments: impl FnOnce(&mut Command) -> &mut Command) -> Result<String, String> {
    let mut command = Command::new(program);
    // These would filter out our job, or make scancel ask.
    for (name, _) in std::env::vars_os() {
        if ["SQUEUE_", "SCANCEL_"].iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
            command.env_remove(name);
        }
    }
    // Ctrl-C must not end sbatch before it has named the job to cancel.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    match arguments(&mut command).stdin(Stdio::null()).output() {
        Ok(output) if output.status.success() => Ok(String::from_utf8_lossy(&output.stdout).into_owned()),
        Ok(output) => Err(format!("{program} failed: {}", String::from_utf8_lossy(&output.stderr).trim())),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Err(format!(
            "{program} was not found. Use --slurm on a cluster's login node, or --shard with another scheduler."
        )),
        Err(error) => Err(format!("{program} cannot be started: {error}.")),
    }
}
