//! What one run has produced so far.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use quadevs_kernel::{Code, InputMessage, Print, Problem, Project, Report, Simulation, Unit};

use super::runs_alike;
use super::worker::{News, Progress};
use crate::library::moved_to_its_node;
use crate::results::recording::{Recording, SharedRecording};
use crate::results::wording::advice;
use crate::studio::state::document::FilesVersion;

pub(crate) struct Results {
    /// Tells it from every other run of the open project.
    pub(crate) id: u64,
    /// What it ran on.
    pub(crate) project: Project,
    pub(crate) simulation: Arc<Simulation>,
    /// The same, with what the user sent into it as further inputs.
    pub(crate) with_sent: Arc<Simulation>,
    pub(in crate::studio::state) files: FilesVersion,
    /// The project has changed since, in a way that could change them.
    pub(crate) is_stale: bool,
    pub(crate) progress: Progress,
    pub(crate) warnings: Vec<Problem>,
    pub(crate) recording: SharedRecording,
    /// The plots of the last run before this that recorded anything, and the tick that it came to.
    pub(crate) previous: Option<SharedRecording>,
    pub(crate) previous_reached: i64,
    pub(crate) prints: Vec<Print>,
    pub(crate) prints_left_out: usize,
    pub(crate) is_paced: bool,
    /// What the user sent into it, and why the latest attempt was refused.
    pub(crate) sent: Vec<InputMessage>,
    pub(crate) refusal: Option<String>,
    /// `None` while it runs.
    pub(crate) report: Option<Report>,
    /// The report's, at the place where it can be mended.
    pub(crate) error: Option<Problem>,
    pub(crate) wall_time: Duration,
    /// Why Run on change could not replace them, with the revision that it tried.
    pub(crate) setback: Option<(u64, Problem)>,
}

impl Results {
    /// The tick that the run has come to. Its `recording` may be ahead of its progress.
    pub(crate) fn reached(&self, recording: &Recording) -> i64 {
        let last = recording.output_count().checked_sub(1).map(|rank| recording.output(rank));
        let now = self.report.as_ref().and_then(|report| report.end).or(self.progress.now);
        let measured = recording.measures.iter().filter_map(|track| track.ticks.last().copied()).max();
        let reached = last
            .map(|(track, index)| track.ticks[index])
            .max(measured)
            .max(now.and_then(|now| now.ticks()))
            .unwrap_or(0);
        let has_ended_well = self.report.as_ref().is_some_and(|report| report.error().is_none());
        if has_ended_well {
            recording.shapes.last_moment(&self.simulation, recording.resolution, reached)
        } else {
            reached
        }
    }

    /// The ticks that its axis of time covers: while it runs, up to its end time.
    pub(crate) fn whole(&self, reached: i64) -> i64 {
        self.progress.end.filter(|_| self.report.is_none()).unwrap_or(reached)
    }

    /// What the budget left out of its `recording`, and what to do about that.
    pub(crate) fn shortfall(&self, recording: &Recording) -> Option<String> {
        Some(format!(
            "{} Statistics and summaries are exact. In Options, raise the limit or record less.",
            recording.shortfall()?
        ))
    }

    /// What the next run shows faintly behind its own plots.
    pub(super) fn into_previous(self) -> (Option<SharedRecording>, i64) {
        let is_empty = |recording: &Recording| recording.output_count() == 0 && recording.measures.is_empty();
        if is_empty(&self.recording.read()) {
            return (self.previous, self.previous_reached);
        }
        let reached = self.reached(&self.recording.read());
        (Some(self.recording.into_plots()), reached)
    }

    /// Keeping what was sent as inputs does not make them stale.
    pub(super) fn belong_to(&self, project: &Project, simulation: &Arc<Simulation>) -> bool {
        let is_alike = |ran: &Arc<Simulation>| runs_alike((&self.project, ran), (project, simulation));
        let has_watched_all = simulation.probes.iter().all(|probe| self.simulation.probes.contains(probe));
        has_watched_all && (is_alike(&self.simulation) || is_alike(&self.with_sent))
    }

    /// The only files that could change them. That is not known before the end, after a failure, or of a program.
    pub(super) fn files_at_stake(&self) -> Option<&BTreeSet<String>> {
        let report = self.report.as_ref().filter(|report| report.error().is_none())?;
        self.project.programs_of(&self.simulation).is_empty().then_some(&report.files_read)
    }

    /// The user sent it messages that a run of `simulation` would not get.
    pub(crate) fn has_unkept_inputs(&self, simulation: &Simulation) -> bool {
        let is_kept = |kept: &[InputMessage]| {
            kept.iter().zip(&self.sent).all(|(kept, sent)| (&kept.time, &kept.value) == (&sent.time, &sent.value))
        };
        !self.sent.is_empty() && !simulation.inputs.windows(self.sent.len()).any(is_kept)
    }

    pub(crate) fn failure(&self) -> Option<&Problem> {
        let own = || self.error.as_ref().filter(|problem| problem.code != Code::Stopped);
        self.setback.as_ref().map(|(_, problem)| problem).or_else(own)
    }

    /// The ticks at the start that its measures leave out.
    pub(crate) fn warm_up(&self, resolution: Unit) -> i64 {
        self.simulation.time_of(&self.simulation.warm_up, resolution).ok().and_then(|time| time.ticks()).unwrap_or(0)
    }

    pub(super) fn take_news(&mut self, news: &mut News) {
        let placed = |problem: &Problem| moved_to_its_node(&self.project, &self.simulation.model, problem);
        self.warnings.extend(news.warnings.drain(..).map(|warning| placed(&warning)));
        self.error = news.report.as_ref().and_then(Report::error).map(placed);
        self.prints.append(&mut news.prints);
        for outcome in news.sent.drain(..) {
            self.refusal = outcome.as_ref().err().map(|problem| advice(problem));
            if let Ok(input) = outcome {
                Arc::make_mut(&mut self.with_sent).inputs.push(input.clone());
                self.sent.push(input);
            }
        }
        self.prints_left_out = news.print_count - self.prints.len();
        (self.progress, self.report) = (news.progress, news.report.take());
    }
}
