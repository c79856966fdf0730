//! The thread that runs a simulation, on a snapshot of the project.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use quadevs_kernel::{Message, Observer, Print, Problem, Project, Report, Run, RunOptions, Simulation};

use crate::stride::{Stride, fraction_done};

const BETWEEN_REPORTS: Duration = Duration::from_millis(40);
const KEPT_PRINTS: usize = 100_000;
const LONGEST_PRINT: usize = 10_000;
const KEPT_MESSAGES: usize = 5_000_000;

#[derive(Clone, Copy, Default)]
pub(crate) struct Progress {
    pub(crate) now: Option<quadevs_kernel::Duration>,
    /// From 0 to 1, if the run has an end time.
    pub(crate) fraction: Option<f32>,
    pub(crate) transitions: u64,
}

/// What the worker has produced since the window last looked.
#[derive(Default)]
pub(super) struct News {
    pub(super) progress: Progress,
    pub(super) warnings: Vec<Problem>,
    pub(super) messages: Vec<Message>,
    pub(super) prints: Vec<Print>,
    /// In all, kept or not.
    pub(super) print_count: usize,
    pub(super) message_count: usize,
    pub(super) report: Option<Report>,
}

#[derive(Clone, Default)]
pub(super) struct Mailbox(Arc<Mutex<News>>);

impl Mailbox {
    pub(super) fn open(&self) -> MutexGuard<'_, News> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Observer for Mailbox {
    fn message(&mut self, message: Message) {
        let mut news = self.open();
        news.message_count += 1;
        if news.message_count <= KEPT_MESSAGES {
            news.messages.push(message);
        }
    }
}

pub(super) fn work(project: &Project, simulation: &Simulation, mut options: RunOptions, mut mailbox: Mailbox) {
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
    mailbox.open().warnings = run.warnings().to_vec();
    let mut stride = Stride::new();
    loop {
        let has_more = stride.advance_for(BETWEEN_REPORTS, &mut run, &mut mailbox);
        mailbox.open().progress =
            Progress { now: run.now(), fraction: fraction_done(&run), transitions: run.transitions() };
        if !has_more {
            break;
        }
    }
    let report = run.finish(&mut mailbox);
    mailbox.open().report = Some(report);
}
