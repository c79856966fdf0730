//! Runs the real program.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

pub(crate) struct Finished {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Finished {
    pub(crate) fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}\n{}\n{}", self.stdout, self.stderr))
    }
}

/// A path within the repository.
pub(crate) fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The program, with no display, started in the repository's root. `QUADEVS_UNDER_TEST` names another build of it.
pub(crate) fn program() -> Command {
    let other = std::env::var_os("QUADEVS_UNDER_TEST");
    let mut command = Command::new(other.unwrap_or_else(|| env!("CARGO_BIN_EXE_quadevs").into()));
    command.current_dir(source("")).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    command
}

pub(crate) fn quadevs(arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Finished {
    let output = program().args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Finished { status: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
}
