//! `quadevs compare` and `quadevs report`.

use std::io::{self, Write};
use std::num::NonZero;
use std::path::PathBuf;

use quadevs_kernel::{Project, replace_file};
use serde_json::{Map, Value as Json, json};

use super::experiment::{estimate_json, refused};
use super::interruption;
use super::progress::Progress;
use super::selection::{Selection, load};
use super::table::Table;
use super::{Outcome, Refusal, refuse_unless_writable, tell};
use crate::results::comparison::words::{HOW_TO_READ, verdict};
use crate::results::comparison::{Comparison, Design, MOST_REPLICATIONS, Request, USUAL_REPLICATIONS};
use crate::results::wording::{counted, grouped};

#[derive(clap::Args)]
#[command(mut_arg("simulation", |flag| flag.hide(true).conflicts_with("simulations")))]
struct Designs {
    #[command(flatten)]
    selection: Selection,
    /// The simulations; the first is what the others are compared with [default: all]
    #[arg(value_name = "SIMULATION")]
    simulations: Vec<String>,
    /// Run each with this many seeds [default: as the first one's experiment, or else 30 to compare and 1 to report]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=MOST_REPLICATIONS))]
    replications: Option<u64>,
    /// Use this many threads [default: all cores]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
}

#[derive(clap::Args)]
pub(super) struct CompareArguments {
    #[command(flatten)]
    designs: Designs,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    /// Print every summary of each measure
    #[arg(long)]
    all_summaries: bool,
}

#[derive(clap::Args)]
pub(super) struct ReportArguments {
    #[command(flatten)]
    designs: Designs,
    /// The HTML file to write
    #[arg(long, value_name = "FILE")]
    output: PathBuf,
}

impl Designs {
    fn request(&self, project: &Project, usual_replications: u64) -> Result<Request, Refusal> {
        let simulations = self.selection.simulations(project, &self.simulations)?;
        let saved =
            Some(simulations[0].experiment.replications).filter(|count| (2..=MOST_REPLICATIONS).contains(count));
        let designs = simulations.into_iter().map(|simulation| Design {
            name: simulation.name.clone(),
            project: project.clone(),
            simulation: simulation.into(),
        });
        let replications = self.replications.or(saved).unwrap_or(usual_replications);
        Ok(Request {
            designs: designs.collect(),
            replications,
            options: self.selection.options(),
            jobs: self.jobs,
            recording_mib: None,
        })
    }
}

/// With a progress bar, until Ctrl-C. It tells of failures and warnings.
fn make(request: &Request) -> Result<Comparison, Box<quadevs_kernel::Problem>> {
    let bar = Progress::new();
    interruption::listen();
    let made = request.make(&mut |done| {
        bar.show(Some(done as f32 / request.runs() as f32), || {
            format!("{} of {}", grouped(done), counted(request.runs(), "run"))
        });
        interruption::is_interrupted().then(|| request.options.stopper.stop());
    });
    bar.clear();
    let comparison = made?;
    for outcome in &comparison.outcomes {
        outcome.warnings.iter().for_each(|warning| tell(format_args!("{}: {warning}", outcome.design.name)));
    }
    comparison.failures().iter().for_each(tell);
    Ok(comparison)
}

pub(super) fn compare(arguments: &CompareArguments) -> Outcome {
    let project = load(&arguments.designs.selection.project, arguments.json)?;
    let request = arguments.designs.request(&project, USUAL_REPLICATIONS)?;
    if request.designs.len() < 2 {
        return Err(Refusal::Usage(
            "Name at least two simulations to compare. For one, use quadevs experiment.".to_owned(),
        ));
    }
    let comparison = match make(&request) {
        Ok(comparison) => comparison,
        Err(problem) => return refused(problem, arguments.json),
    };
    let text = if arguments.json {
        format!("{:#}\n", as_json(&comparison))
    } else {
        as_text(&comparison, arguments.all_summaries)
    };
    io::stdout().write_all(text.as_bytes())?;
    Ok(!comparison.is_stopped && !comparison.has_failures())
}

pub(super) fn report(ReportArguments { designs, output }: &ReportArguments) -> Outcome {
    let (selection, project) = (&designs.selection, load(&designs.selection.project, false)?);
    let mut request = designs.request(&project, 1)?;
    request.recording_mib = Some(request.options.memory_limit_mib.div_ceil(request.designs.len()));
    let protect = |read| {
        request
            .designs
            .iter()
            .try_for_each(|design| selection.protect(&project, &design.simulation, read, [output.as_path()]))
    };
    let none = Default::default();
    refuse_unless_writable(output).and_then(|()| protect(&none))?;
    let comparison = match make(&request) {
        Ok(comparison) if comparison.is_stopped => return Ok(false),
        Ok(comparison) => comparison,
        Err(problem) => return refused(problem, false),
    };
    protect(&comparison.files_read)?;
    if comparison.outcomes.iter().all(|outcome| outcome.failed == outcome.runs) {
        tell("error: Every run failed, so no report was written.");
        return Ok(false);
    }
    let file = selection.project.file_name().unwrap_or_default().to_string_lossy();
    replace_file(output, |out| out.write_all(crate::results::export::report(&comparison, &file).as_bytes()))?;
    Ok(!comparison.has_failures())
}

fn as_json(comparison: &Comparison) -> Json {
    let simulations = comparison.outcomes.iter().enumerate().map(|(position, outcome)| {
        let statistics = outcome.names.iter().map(|name| {
            let (finding, mut entry) = (&outcome.findings[name], estimate_json(&outcome.findings[name].estimate));
            if let Some(difference) = &finding.difference {
                (entry["difference"], entry["difference_ci95"]) = (json!(difference.mean), json!(difference.ci95));
                (entry["pairs"], entry["verdict"]) = (json!(difference.count), json!(verdict(difference)));
            }
            (name.to_string(), entry)
        });
        json!({
            "name": outcome.design.name,
            "runs": outcome.runs,
            "failed": outcome.failed,
            "failures": Vec::from_iter(outcome.failures.iter().map(|(seed, error)| json!({"seed": seed, "error": error}))),
            "warnings": Vec::from_iter(outcome.warnings.iter().map(super::json::problem)),
            "not_compared": comparison.unshared(position),
            "statistics": Map::from_iter(statistics),
        })
    });
    let mut all = json!({"replications": comparison.replications, "seed": comparison.seed, "simulations": Vec::from_iter(simulations)});
    if comparison.is_stopped {
        all["interrupted"] = json!(true);
    }
    all
}

fn as_text(comparison: &Comparison, with_all_summaries: bool) -> String {
    let (first, mut text) = (&comparison.outcomes[0], format!("{}\n", comparison.seeds()));
    for ((position, other), headline) in comparison.outcomes.iter().enumerate().skip(1).zip(comparison.headlines()) {
        let titles = ["", &first.design.name, &other.design.name, "Difference"].map(String::from).into();
        let settings = comparison.settings().into_iter().filter(|(_, values)| values[0] != values[position]);
        let settings = settings.map(|(name, values)| vec![name, values[0].clone(), values[position].clone()]);
        let results = comparison.ranked(with_all_summaries).into_iter().map(|name| {
            let [mean, ..] = first.cells(name);
            [name.to_owned(), mean].into_iter().chain(other.cells(name)).collect()
        });
        text += &format!("\n{headline}\n{}", Table::of([titles].into_iter().chain(settings).chain(results)));
    }
    text.extend(comparison.remarks().iter().map(|remark| format!("\n{remark}")));
    format!("{text}\n{HOW_TO_READ}\n")
}
