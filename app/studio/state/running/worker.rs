//! The thread that runs a simulation, on a snapshot of the project.

use std::sync::Arc;
use std::time::Duration;

use quadevs_kernel::{InputMessage, Pace, Print, Problem, Project, Report, Run, RunOptions, Simulation};

use crate::results::recording::SharedRecording;
use crate::results::stride::{Stride, fraction_done};
use crate::studio::state::job::Mailbox;

const BETWEEN_REPORTS: Duration = Duration::from_millis(40);
const KEPT_PRINTS: usize = 100_000;
const LONGEST_PRINT: usize = 10_000;

#[derive(Clone, Copy, Default)]
pub(crate) struct Progress {
    pub(crate) now: Option<quadevs_kernel::Duration>,
    /// The end time in ticks, if there is one.
    pub(crate) end: Option<i64>,
    /// From 0 to 1, if the run has an end time.
    pub(crate) fraction: Option<f32>,
    pub(crate) transitions: u64,
}

impl Progress {
    fn of(run: &Run) -> Self {
        let end = run.end_time().and_then(|end| end.ticks());
        Self { now: run.now(), end, fraction: fraction_done(run), transitions: run.transitions() }
    }

    /// The clock of a paced run goes on between events.
    fn at(self, now: Option<quadevs_kernel::Duration>) -> Self {
        let ticks = now.and_then(|now| now.ticks()).zip(self.end);
        Self { now, fraction: ticks.map(|(now, end)| (now as f64 / end.max(1) as f64) as f32), ..self }
    }
}

/// What the worker has produced since the window last looked.
#[derive(Default)]
pub(super) struct News {
    pub(super) progress: Progress,
    pub(super) warnings: Vec<Problem>,
    warning_count: usize,
    pub(super) prints: Vec<Print>,
    /// In all, kept or not.
    pub(super) print_count: usize,
    pub(super) report: Option<Report>,
    /// The ports and values that the user wants sent into a paced run, and how each one fared.
    pub(super) to_send: Vec<(String, String)>,
    pub(super) sent: Vec<Result<InputMessage, Box<Problem>>>,
}

impl News {
    /// `all` are the run's warnings so far.
    fn take_warnings(&mut self, all: &[Problem]) {
        self.warnings.extend_from_slice(&all[std::mem::replace(&mut self.warning_count, all.len())..]);
    }
}

pub(super) fn work(
    project: &Project,
    simulation: &Simulation,
    mut options: RunOptions,
    mailbox: Mailbox<News>,
    mut recording: SharedRecording,
    speed: Option<f64>,
) {
    let printed = mailbox.clone();
    options.on_print = Arc::new(move |mut print| {
        let mut news = printed.open();
        news.print_count += 1;
        if news.print_count <= KEPT_PRINTS {
            if print.text.len() > LONGEST_PRINT {
                print.text = format!("{}…", &print.text[..print.text.floor_char_boundary(LONGEST_PRINT)]);
            }
            news.prints.push(print);
        }
    });

    let mut run = Run::start(project, simulation, &options);
    mailbox.open().take_warnings(run.warnings());
    let mut stride = Stride::new();
    mailbox.open().progress = Progress::of(&run);
    let takes_input = project.model(&simulation.model).is_some_and(|model| !model.inputs.is_empty());
    let pace = speed.map(Pace::new).map(|pace| if takes_input { pace.waiting_for_input() } else { pace });
    let mut has_more = true;
    while has_more {
        let progress = if let Some(pace) = &pace {
            let to_send = std::mem::take(&mut mailbox.open().to_send);
            let sent: Vec<_> = to_send.iter().map(|(port, value)| pace.send(&mut run, port, value)).collect();
            mailbox.open().sent.extend(sent);
            has_more = pace.advance(&mut run, BETWEEN_REPORTS, &mut recording);
            Progress::of(&run).at(pace.now(&run))
        } else {
            has_more = stride.advance_for(BETWEEN_REPORTS, &mut run, &mut recording);
            Progress::of(&run)
        };
        mailbox.open().progress = progress;
        mailbox.open().take_warnings(run.warnings());
    }
    let report = run.finish(&mut recording);
    mailbox.open().take_warnings(&report.warnings);
    mailbox.open().report = Some(report);
}
