//! The command line. Results go to standard output; everything else for people, to standard error.

mod check;
mod compare;
mod example;
mod experiment;
mod interruption;
mod json;
mod progress;
mod run;
mod selection;
mod serve;
mod shell_files;
mod table;
#[cfg(windows)]
mod terminal;

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand};
use quadevs_kernel::Problem;

/// A studio for discrete-event (DEVS) modelling. With no command, it opens the studio.
#[derive(Parser)]
#[command(name = "quadevs", version, args_conflicts_with_subcommands = true)]
#[command(after_help = "Exit status: 0 done; 1 the model or the run failed; 2 wrong usage or an unreadable project.")]
struct Arguments {
    /// The project to open in the studio
    project: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Parser)]
#[command(name = "quadevs")]
struct Commands {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run a simulation, and print its messages and statistics
    Run(Box<run::Arguments>),
    /// List every problem that can be found without running
    Check(check::Arguments),
    /// Run a simulation many times: replications, sweeps, sensitivity and searches
    Experiment(Box<experiment::Arguments>),
    /// Run several simulations with the same seeds, and tell whether their results differ
    Compare(Box<compare::CompareArguments>),
    /// Write the results, plots and diagram of one simulation or several as one HTML file
    Report(Box<compare::ReportArguments>),
    /// Let another simulator drive a simulation's model, by JSON lines on standard input and output
    Serve(serve::Arguments),
    /// List the built-in examples, or write one to a folder
    Example(example::Arguments),
}

/// Why a command could not do its work.
enum Refusal {
    Usage(String),
    Unreadable(Box<Problem>),
    Output(io::Error),
}

impl From<io::Error> for Refusal {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// Whether the model was free of errors.
type Outcome = Result<bool, Refusal>;

pub fn main() -> ExitCode {
    #[cfg(windows)]
    terminal::join();
    // For the packages alone, so it is no command: completions would offer even a hidden one.
    if let Some(folder) = std::env::var_os("QUADEVS_WRITE_SHELL_FILES") {
        return conclude(shell_files::write(Arguments::command(), Path::new(&folder)));
    }
    let arguments = Arguments::try_parse().unwrap_or_else(|error| {
        // The first word was taken for a project, but with more after it, it is a misspelt command.
        let is_misspelt = error.kind() == ErrorKind::ArgumentConflict
            && std::env::args_os().nth(1).is_some_and(|word| !Path::new(&word).exists());
        is_misspelt.then(|| Commands::try_parse().err()).flatten().unwrap_or(error).exit()
    });
    // Past `ulimit -f`, a write should fail like any other, and not end the program.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
    conclude(match arguments.command {
        Some(Command::Run(arguments)) => run::run(&arguments),
        Some(Command::Check(arguments)) => check::check(&arguments),
        Some(Command::Experiment(arguments)) => experiment::experiment(&arguments),
        Some(Command::Compare(arguments)) => compare::compare(&arguments),
        Some(Command::Report(arguments)) => compare::report(&arguments),
        Some(Command::Serve(arguments)) => serve::serve(&arguments),
        Some(Command::Example(arguments)) => example::example(&arguments),
        None => open_studio(arguments.project).map(|()| true).map_err(|message| {
            #[cfg(windows)]
            terminal::show_if_there_is_none(&message);
            Refusal::Usage(message)
        }),
    })
}

fn conclude(outcome: Outcome) -> ExitCode {
    match outcome {
        Ok(true) => return ExitCode::SUCCESS,
        Ok(false) => return ExitCode::FAILURE,
        // Whoever was reading, such as `head`, has seen enough.
        Err(Refusal::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Err(Refusal::Output(error)) => {
            tell(format_args!("error: The results could not be written: {error}."));
            return ExitCode::FAILURE;
        }
        Err(Refusal::Usage(message)) => tell(format_args!("error: {message}")),
        Err(Refusal::Unreadable(problem)) => tell(problem),
    }
    ExitCode::from(2)
}

fn open_studio(project: Option<PathBuf>) -> Result<(), String> {
    if let Some(missing) = project.as_ref().filter(|path| !path.exists()) {
        return Err(format!("\"{}\" is neither a project file nor a command. Try quadevs --help.", missing.display()));
    }
    crate::studio::open_window(project)
}

/// Unlike `eprintln!`, this survives a closed standard error.
fn tell(message: impl Display) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

/// Before a long run, rather than after it.
fn refuse_unless_writable(path: &std::path::Path) -> Result<(), Refusal> {
    if path.is_dir() || !std::path::absolute(path)?.parent().is_some_and(std::path::Path::is_dir) {
        return Err(Refusal::Usage(format!(
            "{} cannot be written. Name a file in a folder that exists.",
            path.display()
        )));
    }
    Ok(())
}
