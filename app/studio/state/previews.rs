//! Reads the selected data file on a thread of its own, and again whenever that could give something else.

use quadevs_kernel::{DataPreview, Date};

use super::document::Document;
use super::focus::{Focus, ShownFile};
use super::job::Job;

/// The file, the document's revision, and the selected simulation's start.
type Subject = (String, u64, Option<Date>);

#[derive(Default)]
pub(crate) struct Previews {
    job: Option<(Subject, Job<(), Vec<DataPreview>>)>,
    latest: Option<(Subject, Vec<DataPreview>)>,
    /// How many have come, so that a view can tell a new one.
    pub(crate) count: u64,
}

impl Previews {
    /// They may be an edit behind. There are none if reading the file has crashed.
    pub(crate) fn of(&self, file: &str) -> Option<&[DataPreview]> {
        self.latest.as_ref().filter(|((shown, ..), _)| shown == file).map(|(_, previews)| &previews[..])
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    pub(crate) fn keep_up_with(&mut self, document: &Document, focus: &Focus, context: &egui::Context) {
        if let Some((subject, job)) = self.job.take_if(|(_, job)| job.has_ended()) {
            (self.latest, self.count) = (Some((subject, job.outcome().unwrap_or_default())), self.count + 1);
        }
        let start =
            document.project().simulations.get(focus.simulation).and_then(|simulation| simulation.start_date().ok()?);
        match &focus.file {
            Some(ShownFile::Data(file)) => self.ask(document, (file.clone(), document.revision(), start)),
            _ => self.latest = None,
        }
        if self.is_busy() {
            context.request_repaint_after(std::time::Duration::from_millis(30));
        }
    }

    fn ask(&mut self, document: &Document, subject: Subject) {
        if self.job.is_none() && self.latest.as_ref().is_none_or(|(known, _)| *known != subject) {
            let (project, folder, (file, _, start)) = (document.project().clone(), document.folder(), subject.clone());
            self.job =
                Job::start(move |_| DataPreview::of(&project, &folder, &file, start)).ok().map(|job| (subject, job));
        }
    }
}
