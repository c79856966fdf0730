//! `quadevs example`.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Outcome, Refusal};
use crate::library::examples::{EXAMPLES, Example};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The example to write; without it, the examples are listed
    name: Option<String>,
    /// Where to write it; nothing there is overwritten
    #[arg(default_value = ".")]
    folder: PathBuf,
}

pub(super) fn example(arguments: &Arguments) -> Outcome {
    let list = || {
        EXAMPLES.iter().map(|example| format!("{:15} {}", example.name, example.summary)).collect::<Vec<_>>().join("\n")
    };
    let Some(name) = &arguments.name else {
        writeln!(io::stdout(), "{}", list())?;
        return Ok(true);
    };
    let example = EXAMPLES.iter().find(|example| example.name == name);
    let example =
        example.ok_or_else(|| Refusal::Usage(format!("No example is named \"{name}\". There are:\n{}", list())))?;
    write(example, &arguments.folder).map_err(Refusal::Usage)?;
    writeln!(io::stdout(), "{}", arguments.folder.join(example.files[0].0).display())?;
    Ok(true)
}

fn write(example: &Example, folder: &Path) -> Result<(), String> {
    let files = || example.files.iter().map(|(name, bytes)| (folder.join(name), bytes));
    if let Some((taken, _)) = files().find(|(path, _)| path.symlink_metadata().is_ok()) {
        return Err(format!("{} already exists, so nothing was written. Name another folder.", taken.display()));
    }
    fs::create_dir_all(folder).map_err(|error| format!("The folder {} cannot be made: {error}.", folder.display()))?;
    files().try_for_each(|(path, bytes)| {
        fs::File::create_new(&path)
            .and_then(|mut file| file.write_all(bytes))
            .map_err(|error| format!("{} cannot be written: {error}.", path.display()))
    })
}
