//! Checks the project on a thread of its own after each change, so typing never waits for it.

use std::collections::{BTreeSet, HashMap};
use std::sync::mpsc;

use quadevs_kernel::{Checker, Findings, Folder, Problem, Project, Unit, Variables};

use super::document::Document;

/// The findings for one revision, by name, since positions may have changed since.
#[derive(Default)]
pub(crate) struct Checked {
    revision: u64,
    project: Project,
    findings: Findings,
    by_model: HashMap<String, Vec<usize>>,
    by_simulation: HashMap<String, Vec<usize>>,
}

impl Checked {
    fn new(revision: u64, project: Project, findings: Findings) -> Self {
        let mut checked = Self { revision, project, findings, ..Self::default() };
        checked.findings.problems.sort_by_key(|problem| problem.is_warning);
        for (index, problem) in checked.findings.problems.iter().enumerate() {
            for (name, lists) in
                [(&problem.place.model, &mut checked.by_model), (&problem.place.simulation, &mut checked.by_simulation)]
            {
                name.iter().for_each(|name| lists.entry(name.clone()).or_default().push(index));
            }
        }
        checked
    }

    /// Errors first.
    pub(crate) fn problems(&self) -> &[Problem] {
        &self.findings.problems
    }

    fn listed<'a>(&'a self, indices: Option<&'a Vec<usize>>) -> impl Iterator<Item = &'a Problem> + Clone {
        indices.into_iter().flatten().map(|index| &self.findings.problems[*index])
    }

    pub(crate) fn of_model<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a Problem> + Clone + use<'a> {
        self.listed(self.by_model.get(name))
    }

    pub(crate) fn of_simulation<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a Problem> + Clone + use<'a> {
        self.listed(self.by_simulation.get(name))
    }

    /// Whether the check shows what a run reported.
    pub(crate) fn has_found(&self, reported: &Problem) -> bool {
        let place = &reported.place;
        let nearby = self.listed(place.model.as_ref().and_then(|name| self.by_model.get(name)));
        let mut nearby =
            nearby.chain(self.listed(place.simulation.as_ref().and_then(|name| self.by_simulation.get(name))));
        nearby.any(|found| is_same_fault(found, reported))
    }

    pub(crate) fn variables(&self, model: &str) -> Option<&Variables> {
        self.findings.variables.get(self.project.model_index(model)?)
    }

    pub(crate) fn scripts(&self) -> &BTreeSet<String> {
        &self.findings.scripts
    }

    pub(crate) fn data_files(&self) -> &BTreeSet<String> {
        &self.findings.data_files
    }

    /// The scripts and the data files.
    pub(crate) fn files(&self) -> impl Iterator<Item = &String> {
        self.findings.scripts.iter().chain(self.findings.files_read()).chain(self.data_files())
    }

    /// The resolution that a simulation would run at.
    pub(crate) fn resolution(&self, simulation: &str) -> Option<Unit> {
        *self.findings.resolutions.get(self.project.simulations.iter().position(|each| each.name == simulation)?)?
    }
}

/// A run adds the component and the time to what a check can know.
pub(crate) fn is_same_fault(found: &Problem, reported: &Problem) -> bool {
    let (here, there) = (&found.place, &reported.place);
    (found.code, found.is_warning) == (reported.code, reported.is_warning)
        && (&here.model, &here.simulation, here.tab, &here.file, here.line)
            == (&there.model, &there.simulation, there.tab, &there.file, there.line)
        && (&here.parameter, here.node, here.link, here.input)
            == (&there.parameter, there.node, there.link, there.input)
}

pub(crate) struct Checking {
    requests: mpsc::Sender<(u64, Project, Folder)>,
    answers: mpsc::Receiver<Checked>,
    requested: u64,
    pub(crate) latest: Checked,
}

impl Checking {
    pub(crate) fn new(context: egui::Context) -> Self {
        let (requests, inbox) = mpsc::channel::<(u64, Project, Folder)>();
        let (outbox, answers) = mpsc::channel();
        std::thread::spawn(move || {
            let mut checker = Checker::default();
            while let Ok(first) = inbox.recv() {
                let (revision, project, folder) = inbox.try_iter().last().unwrap_or(first);
                let findings = checker.check(&project, &folder);
                let _ = outbox.send(Checked::new(revision, project, findings));
                context.request_repaint();
            }
        });
        Self { requests, answers, requested: 0, latest: Checked::default() }
    }

    pub(crate) fn keep_up_with(&mut self, document: &Document) {
        if let Some(checked) = self.answers.try_iter().last() {
            self.latest = checked;
        }
        if self.requested != document.revision() {
            self.requested = document.revision();
            let _ = self.requests.send((self.requested, document.project().clone(), document.folder()));
        }
    }

    pub(crate) fn is_behind(&self, document: &Document) -> bool {
        self.latest.revision != document.revision()
    }
}
