//! `quadevs run`. Messages are written as they come, so memory does not grow with them.

mod drawings;
mod files;
mod printing;
mod streamed;

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use drawings::Drawings;
use files::FileArguments;
use printing::Printer;
use quadevs_kernel::{Message, Observer, Pace, Run, Stopper, Transition};
use streamed::StreamedFile;

use super::progress::Progress;
use super::selection::{Selection, load, print_error};
use super::{Outcome, Refusal, json, tell};
use crate::results::export::MessageWriter;
use crate::results::stride::{Stride, fraction_done};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    selection: Selection,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    /// Watch an inner port or variable like an output, such as "Triage / out"; may be repeated
    #[arg(long, value_name = "PATH")]
    probe: Vec<String>,
    /// Neither keep nor print the messages
    #[arg(long)]
    no_messages: bool,
    #[command(flatten)]
    files: FileArguments,
    /// Write one JSON line for each transition to this file
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Hold the run to the wall clock, at this many simulated seconds for each second
    #[arg(long, value_name = "SPEED", value_parser = speed)]
    real_time: Option<f64>,
}

fn speed(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|speed: &f64| speed.is_finite() && *speed > 0.0)
        .ok_or("give a number above zero, such as 1 or 60")
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let project = load(&arguments.selection.project, arguments.json)?;
    let files = &arguments.files;
    let (mut simulation, mut options) = (arguments.selection.simulation(&project)?, arguments.selection.options());
    for path in &arguments.probe {
        let probe = project.find_probe(&simulation, path, &options.folder).map_err(|problem| {
            arguments.json.then(|| print_error(&problem));
            Refusal::Unreadable(problem)
        })?;
        simulation.probes.extend((!simulation.probes.contains(&probe)).then_some(probe));
    }
    files.refuse_clashes(arguments.trace.as_deref())?;
    let results = || files.results().chain(arguments.trace.as_deref());
    arguments.selection.protect(&project, &simulation, &BTreeSet::new(), results())?;
    let old_files: Vec<_> = results().filter(|path| path.exists()).collect();
    files.replace_inputs(&mut simulation, arguments.json)?;
    let drawings = files.drawings(&project, &simulation, &mut options)?;
    let csv = files.csv_file()?;
    let trace = arguments.trace.as_deref().map(StreamedFile::create).transpose()?;
    let progress = Progress::new();
    let shown = progress.clone();
    options.on_print = Arc::new(move |print| {
        shown.suspend(|| {
            tell(format_args!("[{}] {}: {}", crate::results::wording::time(print.time), print.component, print.text))
        })
    });

    let mut run = Run::start(&project, &simulation, &options);
    run.warnings().iter().for_each(tell);
    let mut warnings_told = run.warnings().len();
    let printer =
        Printer::begin(arguments.json, !arguments.no_messages, &project, &simulation, &run, progress.clone())?;
    let csv = csv.map(|file| files::csv_writer(file, &run)).transpose()?;
    let mut outputs = Outputs { printer, trace, csv, drawings, stopper: options.stopper.clone(), failure: None };
    let (mut stride, pace) = (Stride::new(), arguments.real_time.map(Pace::new));
    // Whoever reads a paced run wants each message when it happens.
    while match &pace {
        Some(pace) => pace.advance(&mut run, Duration::from_millis(5), &mut outputs),
        None => stride.advance_for(Duration::from_millis(100), &mut run, &mut outputs),
    } {
        let flushed = outputs.printer.flush();
        outputs.note(flushed);
        let told = std::mem::replace(&mut warnings_told, run.warnings().len());
        run.warnings()[told..].iter().for_each(|warning| progress.suspend(|| tell(warning)));
        let now = run.now().map(|now| now.approximately()).unwrap_or_default();
        progress.show(fraction_done(&run), || format!("{now} simulated, {} transitions", run.transitions()));
    }
    let report = run.finish(&mut outputs);
    progress.clear();

    outputs.failure.map_or(Ok(()), Err)?;
    let protected = arguments.selection.protect(&project, &simulation, &report.files_read, old_files);
    if protected.is_ok() {
        outputs.trace.map_or(Ok(()), StreamedFile::finish)?;
        outputs.csv.map_or(Ok(()), |csv| csv.finish()?.finish())?;
    }
    outputs.printer.end(&report)?;
    report.warnings[warnings_told..].iter().for_each(tell);
    protected?;
    report.error().into_iter().for_each(tell);
    let is_drawn = outputs.drawings.map_or(Ok(true), |drawings| drawings.write(&simulation, report.end))?;
    Ok(report.error().is_none() && is_drawn)
}

struct Outputs {
    printer: Printer,
    trace: Option<StreamedFile>,
    csv: Option<MessageWriter<StreamedFile>>,
    drawings: Option<Drawings>,
    stopper: Stopper,
    failure: Option<io::Error>,
}

impl Outputs {
    /// A run whose results have nowhere to go ends at once.
    fn note(&mut self, written: io::Result<()>) {
        if let Err(error) = written {
            self.failure.get_or_insert(error);
            self.stopper.stop();
        }
    }
}

impl Observer for Outputs {
    fn wants_messages(&self) -> bool {
        self.printer.wants_messages()
            || self.csv.is_some()
            || self.drawings.as_ref().is_some_and(Drawings::wants_messages)
    }

    fn message(&mut self, message: Message) {
        let written = self.printer.message(&message);
        let written = self.csv.as_mut().map_or(Ok(()), |csv| csv.message(&message)).and(written);
        self.note(written);
        if let Some(drawings) = &self.drawings {
            drawings.take(&message);
        }
    }

    fn wants_transitions(&self) -> bool {
        self.trace.is_some()
    }

    fn transition(&mut self, transition: Transition<'_>) {
        if let Some(trace) = &mut self.trace {
            let written = serde_json::to_writer(&mut *trace, &json::transition(transition))
                .map_err(io::Error::from)
                .and_then(|()| trace.write_all(b"\n"));
            self.note(written);
        }
    }
}
