//! The man pages and shell completions that a package installs, made from the same text as `--help`.

use std::fs;
use std::path::Path;

use clap_complete::Shell;

use super::Outcome;

pub(super) fn write(mut command: clap::Command, folder: &Path) -> Outcome {
    fs::create_dir_all(folder)?;
    clap_mangen::generate_to(command.clone(), folder)?;
    for shell in [Shell::Bash, Shell::Zsh, Shell::Fish] {
        clap_complete::generate_to(shell, &mut command, "quadevs", folder)?;
    }
    Ok(true)
}
