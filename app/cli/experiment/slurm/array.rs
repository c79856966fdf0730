//! A job array, through `sbatch`, `squeue` and `scancel`.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::process::{Command, Output, Stdio};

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

/// Why any job waits at times.
const USUAL_REASONS: [&str; 6] = ["", "None", "Priority", "Resources", "BeginTime", "JobArrayTaskLimit"];

/// Each task that Slurm still knows of, by its index: its state, and the reason for that.
#[derive(Default)]
pub(super) struct States(BTreeMap<String, (String, String)>);

/// Why there is no job to follow.
pub(super) struct Unsubmitted {
    pub(super) reason: String,
    /// `sbatch` reported no failure, so there may be a job all the same.
    pub(super) may_be_running: bool,
}

impl States {
    pub(super) fn have_ended(&self) -> bool {
        self.0.values().all(|(state, _)| ENDED.contains(&state.as_str()))
    }

    pub(super) fn running(&self) -> usize {
        self.0.values().filter(|(state, _)| state == "RUNNING").count()
    }

    /// Why a task waits, if that is not just for its turn.
    pub(super) fn obstacle(&self) -> Option<&str> {
        let waiting = self.0.values().filter(|(state, _)| state == "PENDING");
        waiting.map(|(_, reason)| reason.as_str()).find(|reason| !USUAL_REASONS.contains(reason))
    }

    /// Slurm forgets a task some minutes after it ends, while others may go on for days.
    pub(super) fn add(&mut self, later: Self) {
        self.0.extend(later.0);
    }

    /// How a task ended, if that was seen.
    pub(super) fn ending(&self, task: u64) -> Option<&str> {
        self.0.get(&task.to_string()).map(|(state, _)| state.as_str()).filter(|state| ENDED.contains(state))
    }
}

impl Array {
    pub(super) fn is_available() -> Result<(), String> {
        call("sbatch", |command| command.arg("--version")).map(drop)
    }

    /// The user's arguments may replace the name and the log, but not the tasks.
    pub(super) fn submit(script: &Path, tasks: &[u64], arguments: &[String]) -> Result<Self, Unsubmitted> {
        let (arguments, throttle) = super::options::sift(arguments);
        let ranges = tasks
            .chunk_by(|before, after| before + 1 == *after)
            .map(|run| format!("{}-{}", run[0], run[run.len() - 1]));
        let throttle = throttle.map(|most| format!("%{most}")).unwrap_or_default();
        let array = format!("--array={}{throttle}", ranges.collect::<Vec<_>>().join(","));
        // In a log's name, % starts a pattern. A backslash turns patterns off, and then Slurm's words go unheard.
        let folder = script.with_file_name("").display().to_string();
        let log = match folder.contains('\\') && cfg!(unix) {
            true => "--output=/dev/null".to_owned(),
            false => format!("--output={}slurm-%a.log", folder.replace('%', "%%")),
        };
        let output = output_of("sbatch", |command| {
            command.args(["--job-name=quadevs", &log]).args(arguments).args(["--parsable", &array]).arg(script)
        })
        .map_err(|reason| Unsubmitted { reason, may_be_running: false })?;
        let answer = String::from_utf8_lossy(&output.stdout);
        let named =
            answer.lines().map(|line| Self(line.trim().to_owned())).rfind(|array| array.id().parse::<u64>().is_ok());
        named.ok_or_else(|| match output.status.success() {
            true => Unsubmitted {
                reason: format!("sbatch gave no job id, but \"{}\".", answer.trim()),
                may_be_running: true,
            },
            false => Unsubmitted { reason: failure("sbatch", &output), may_be_running: false },
        })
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
                .args(["--noheader", "--array", "--states=all", "--format=%K|%T|%r", "--jobs", self.id()])
                .args(self.cluster())
        });
        match listed {
            // Slurm forgets a job some minutes after it ends.
            Err(error) if error.contains("Invalid job id") => Ok(States::default()),
            listed => {
                let listed = listed?;
                let tasks = listed.lines().filter_map(|line| line.trim().split_once('|'));
                let entry = |(task, rest): (&str, &str)| {
                    let (state, reason) = rest.split_once('|').unwrap_or((rest, ""));
                    (task.to_owned(), (state.to_owned(), reason.to_owned()))
                };
                Ok(States(tasks.map(entry).collect()))
            }
        }
    }

    pub(super) fn cancel(&self) -> Result<(), String> {
        call("scancel", |command| command.args(self.cluster()).arg(self.id())).map(drop)
    }
}

fn call(program: &str, arguments: impl FnOnce(&mut Command) -> &mut Command) -> Result<String, String> {
    let output = output_of(program, arguments)?;
    if output.status.success() {
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    } else {
        Err(failure(program, &output))
    }
}

fn failure(program: &str, output: &Output) -> String {
    format!("{program} failed: {}", String::from_utf8_lossy(&output.stderr).trim())
}

fn output_of(program: &str, arguments: impl FnOnce(&mut Command) -> &mut Command) -> Result<Output, String> {
    let mut command = Command::new(program);
    // These would filter out our job, make scancel ask, or make sbatch wait.
    command.env_remove("SBATCH_WAIT");
    for (name, _) in std::env::vars_os() {
        if ["SQUEUE_", "SCANCEL_"].iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
            command.env_remove(name);
        }
    }
    // Ctrl-C must not end sbatch before it has named the job to cancel.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    match arguments(&mut command).stdin(Stdio::null()).output() {
        Ok(output) => Ok(output),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Err(format!(
            "{program} was not found. Use --slurm on a cluster's login node, or --shard with another scheduler."
        )),
        Err(error) => Err(format!("{program} cannot be started: {error}.")),
    }
}
