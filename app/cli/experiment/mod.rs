//! `quadevs experiment`.

mod design;
mod printing;
mod slurm;
mod sweep_table;
mod watching;

use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;

use design::Design;
use printing::Printer;
pub(super) use printing::estimate_json;
use quadevs_kernel::{Code, Execution, Plan, Problem, Project, Summary};
use watching::Watcher;

use super::selection::{Selection, load};
use super::{Outcome, Refusal, tell};
use crate::results::export::project_files::read_at_the_start;
use crate::results::wording::counted;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    selection: Selection,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    /// Print every summary of each measure, and not only its mean
    #[arg(long)]
    all_summaries: bool,
    #[command(flatten)]
    design: Design,
    #[command(flatten)]
    place: Place,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Where to run")]
struct Place {
    /// Use this many threads [default: all cores]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    /// Write a row to this file as each run ends
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Start the CSV file with a byte-order mark, by which spreadsheets know UTF-8
    #[arg(long, requires = "csv")]
    bom: bool,
    /// Keep the rows of the --csv file, and make only the missing runs
    #[arg(long, requires = "csv")]
    resume: bool,
    /// Make only part I of N of the runs, counting from 1
    #[arg(long, value_name = "I/N", value_parser = shard, conflicts_with_all = ["merge", "slurm"])]
    shard: Option<(u64, u64)>,
    /// Run nothing: summarise these CSV files, and name the missing runs
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with = "slurm")]
    merge: Vec<PathBuf>,
    /// Submit N shards as a Slurm job array, wait for them, and merge
    #[arg(long, value_name = "N")]
    slurm: Option<NonZero<u64>>,
    /// Pass this to sbatch; may be repeated
    #[arg(long, value_name = "ARG", requires = "slurm", allow_hyphen_values = true)]
    sbatch_arg: Vec<String>,
    /// Count the runs in this CSV file as made. Slurm's jobs get it, to resume.
    #[arg(long, hide = true)]
    finished: Option<PathBuf>,
}

fn shard(text: &str) -> Result<(u64, u64), &'static str> {
    let numbers =
        text.split_once('/').and_then(|(part, parts)| part.trim().parse().ok().zip(parts.trim().parse().ok()));
    numbers
        .filter(|(part, parts)| (1..=*parts).contains(part))
        .ok_or("give a part from 1 and the number of parts, such as 2/8")
}

pub(super) fn experiment(arguments: &Arguments) -> Outcome {
    let Arguments { selection, design, place, json, all_summaries } = arguments;
    let mut project = load(&selection.project, *json)?;
    adopt_recorded_plan(&mut project, &place.merge);
    let mut simulation = selection.simulation(&project)?;
    design.apply(&mut simulation, &project, selection)?;
    let options = selection.options();
    if let Some(csv) = place.csv.as_deref().filter(|csv| csv.exists()) {
        // The file is emptied before the first run, which would be too late to find that it is read.
        let read = read_at_the_start(&project, &options.folder, std::iter::once(&simulation));
        selection.protect(&project, &simulation, &read, [csv])?;
    }
    let plan = match Plan::new(&project, &simulation, &options) {
        Ok(plan) => plan,
        Err(problem) => return refused(problem, *json),
    };
    let mut execution = Execution::default();
    (execution.jobs, execution.shard, execution.csv) = (place.jobs, place.shard, place.csv.clone());
    (execution.resume, execution.merge) = (place.resume, !place.merge.is_empty());
    execution.byte_order_mark = place.bom;
    execution.finished = place.merge.iter().chain(&place.finished).cloned().collect();

    let mut watcher =
        Watcher::new(&plan, place.shard, options.stopper.clone(), Printer::new(&plan, *json, *all_summaries));
    let outcome = match place.slurm {
        Some(shards) => slurm::run(&project, &plan, shards.get(), arguments, &mut watcher),
        None => plan.execute(&execution, &mut watcher).map_err(Refusal::Unreadable),
    };
    match (watcher.finish(), outcome) {
        (Ok(printer), Ok(summary)) => {
            printer.end(&summary)?;
            Ok(conclude(&summary, &plan, place))
        }
        (Ok(printer), Err(Refusal::Unreadable(problem))) => {
            printer.fail(&problem)?;
            refused(problem, false)
        }
        (Err(error), _) => Err(error.into()),
        (_, Err(refusal)) => Err(refusal),
    }
}

/// Shards say what plan they are parts of, so a merge needs no flags.
fn adopt_recorded_plan(project: &mut Project, shards: &[PathBuf]) {
    if let Some(recorded) = shards.iter().find_map(|csv| Plan::recorded(csv))
        && let Some(simulation) = project.simulations.iter_mut().find(|each| each.name == recorded.name)
    {
        *simulation = Arc::new(recorded);
    }
}

/// A fault of the model is a failure; any other is wrong usage.
pub(super) fn refused(problem: Box<Problem>, as_json: bool) -> Outcome {
    if as_json {
        super::selection::print_error(&problem);
    }
    if matches!(problem.code, Code::BadStructure | Code::TimeResolution) {
        tell(problem);
        return Ok(false);
    }
    Err(Refusal::Unreadable(problem))
}

/// Says what is left to do, and returns whether all went well.
fn conclude(summary: &Summary, plan: &Plan, place: &Place) -> bool {
    let resume = if place.csv.is_some() && place.merge.is_empty() && place.finished.is_none() {
        " Add --resume to make the rest."
    } else {
        ""
    };
    if summary.is_stopped {
        tell(format_args!("Stopped after {}.{resume}", counted(summary.runs, "run")));
    } else if summary.missing > 0 {
        let name = |runs: &std::ops::RangeInclusive<u64>| {
            if runs.start() == runs.end() {
                runs.start().to_string()
            } else {
                format!("{}-{}", runs.start(), runs.end())
            }
        };
        let named: Vec<String> = summary.missing_runs.iter().take(30).map(name).collect();
        let more = if named.len() < summary.missing_runs.len() { " and more" } else { "" };
        tell(format_args!("error: {} missing: {}{more}.{resume}", counted(summary.missing, "run"), named.join(", ")));
    }
    let lack = crate::results::wording::experiment::lack(plan, summary).filter(|_| place.shard.is_none());
    lack.iter().for_each(|lack| tell(format_args!("error: {lack}")));
    !summary.is_stopped && summary.missing + summary.failed == 0 && lack.is_none()
}
