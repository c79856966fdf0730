//! `quadevs check`.

use std::io::{self, Write};
use std::path::PathBuf;

use quadevs_kernel::{Checker, Folder, Place, Problem, Project};
use serde::Serialize;

use super::selection::load;
use super::{Outcome, json};
use crate::results::wording::counted;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The project's .ron file
    project: PathBuf,
    /// Print the problems as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Entry<'a> {
    severity: &'static str,
    #[serde(flatten)]
    problem: json::ProblemJson<'a>,
}

pub(super) fn check(arguments: &Arguments) -> Outcome {
    let project = load(&arguments.project, arguments.json)?;
    let folder = Folder::of_project(&arguments.project);
    let problems = Checker::default().check(&project, &folder).problems;
    let errors = problems.iter().filter(|problem| !problem.is_warning).count() as u64;
    let warnings = problems.len() as u64 - errors;
    let written = if arguments.json {
        write_json(&problems, errors, warnings)
    } else {
        write_text(&project, &folder, &problems, errors, warnings)
    };
    // A closed pipe must not turn errors into success.
    written.or_else(|error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })?;
    Ok(errors == 0)
}

fn write_json(problems: &[Problem], errors: u64, warnings: u64) -> io::Result<()> {
    let entries = problems.iter().map(|problem| Entry {
        severity: if problem.is_warning { "warning" } else { "error" },
        problem: json::problem(problem),
    });
    writeln!(
        io::stdout(),
        "{:#}",
        serde_json::json!({"errors": errors, "warnings": warnings, "problems": entries.collect::<Vec<_>>()})
    )
}

fn write_text(project: &Project, folder: &Folder, problems: &[Problem], errors: u64, warnings: u64) -> io::Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    for problem in problems {
        writeln!(out, "{problem}")?;
        if let Some((number, line)) = source_line(project, folder, &problem.place) {
            writeln!(out, "  {number} | {}", line.trim_end())?;
        }
        writeln!(out)?;
    }
    if problems.is_empty() {
        writeln!(out, "No problems found.")?;
    } else {
        writeln!(out, "{} and {}.", counted(errors, "error"), counted(warnings, "warning"))?;
    }
    out.flush()
}

fn source_line(project: &Project, folder: &Folder, place: &Place) -> Option<(usize, String)> {
    let source = match &place.file {
        Some(file) => folder.read_text(file).ok()?,
        None => project.model(place.model.as_ref()?)?.code(place.tab?).to_owned(),
    };
    Some((place.line?, source.lines().nth(place.line? - 1)?.chars().take(200).collect()))
}
