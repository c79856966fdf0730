//! What is known of an experiment's runs besides their rows. The `.plan` file keeps it, for resuming and merging.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::figures::{Figure, split_name};
use super::row::Kind;
use super::{Plan, Row, refusal};
use crate::measure::SUMMARIES;
use crate::problem::{Code, Place, Problem, Warnings};
use crate::project::ModelKind;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Note {
    /// Some rows were made with the one portable library behind `math` and `random`.
    PortableArithmetic,
    /// Some were made with the system's own, as release 1 did.
    SystemArithmetic,
    /// Some run gave this kind of value for the statistic at this position.
    Gave(usize, Kind),
    /// Some run gave the measure with this title as durations, or as numbers.
    Measured(String, Kind),
    /// Some run used the value that this parameter was given.
    Used(String),
    Warned(Warning),
}

/// A warning as far as it stays true of many runs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Warning {
    code: String,
    message: String,
    hint: Option<String>,
    simulation: Option<String>,
    model: Option<String>,
    tab: Option<String>,
    file: Option<String>,
    parameter: Option<String>,
    line: Option<usize>,
}

impl Warning {
    fn of(problem: &Problem) -> Self {
        let Problem { code, message, hint, place: Place { simulation, model, tab, file, parameter, line, .. }, .. } =
            problem.clone();
        Self {
            code: code.to_string(),
            message,
            hint,
            simulation,
            model,
            tab: tab.map(|tab| tab.to_string()),
            file,
            parameter,
            line,
        }
    }

    fn to_problem(&self) -> Option<Problem> {
        let Self { code, message, hint, simulation, model, tab, file, parameter, line } = self.clone();
        let code = *Code::ALL.iter().find(|known| known.as_str() == code)?;
        let mut tabs = ModelKind::ALL.into_iter().flat_map(ModelKind::all_tabs).copied();
        let tab = tabs.find(|known| Some(known.name()) == tab.as_deref());
        let place = Place { simulation, model, tab, file, parameter, line, ..Place::default() };
        Some(Problem { code, is_warning: true, message, hint, place })
    }
}

#[derive(Default)]
pub(super) struct Notes {
    /// In the order in which they were learned.
    all: Vec<Note>,
    kinds: BTreeSet<(usize, Kind)>,
    /// By title: whether it has been numbers, and whether durations.
    measured: FxHashMap<String, [bool; 2]>,
    warnings: Warnings,
}

impl Notes {
    pub(super) fn all(&self) -> &[Note] {
        &self.all
    }

    pub(super) fn add(&mut self, note: Note) {
        let is_new = match &note {
            Note::Gave(statistic, kind) => self.kinds.insert((*statistic, *kind)),
            Note::Measured(title, kind) => {
                let kinds = self.measured.entry(title.clone()).or_default();
                !std::mem::replace(&mut kinds[usize::from(*kind == Kind::Duration)], true)
            }
            Note::Warned(warning) => warning.to_problem().is_some_and(|problem| self.warnings.add(problem)),
            note => !self.all.contains(note),
        };
        self.all.extend(is_new.then_some(note));
    }

    pub(super) fn warn(&mut self, warning: &Problem) {
        if self.warnings.is_new(warning) {
            self.add(Note::Warned(Warning::of(warning)));
        }
    }

    pub(super) fn add_measures(&mut self, row: &Row) {
        for Figure { name, is_duration, .. } in &row.measures {
            if let Some(title) = title_with_unit(name)
                && self.measured.get(title).is_none_or(|kinds| !kinds[usize::from(*is_duration)])
            {
                self.add(Note::Measured(title.to_owned(), if *is_duration { Kind::Duration } else { Kind::Number }));
            }
        }
    }

    /// Whether a measure's summary is a duration, if every run has agreed on that.
    pub(super) fn is_duration(&self, name: &str) -> Option<bool> {
        let Some(title) = title_with_unit(name) else { return Some(false) };
        self.measured.get(title).filter(|[numbers, durations]| numbers != durations).map(|kinds| kinds[1])
    }

    /// Learns from a run that has just been made.
    pub(super) fn add_run(&mut self, plan: &Plan, row: &Row, warnings: &[Problem]) {
        self.add(Note::PortableArithmetic);
        self.add_measures(row);
        for (statistic, cell) in row.statistics.iter().enumerate() {
            Kind::of(cell).into_iter().for_each(|kind| self.add(Note::Gave(statistic, kind)));
        }
        warnings.iter().for_each(|warning| self.warn(warning));
        for name in plan.parameters().iter().chain(plan.simulation.parameters.keys()).filter(|_| row.error.is_none()) {
            if !self.is_used(name) && !warnings.iter().any(|warning| unused_parameter(warning) == Some(name)) {
                self.add(Note::Used(name.clone()));
            }
        }
    }

    fn is_used(&self, parameter: &str) -> bool {
        self.all.iter().any(|note| matches!(note, Note::Used(name) if name == parameter))
    }

    /// The warnings that no later run can take back.
    pub(super) fn certain_warnings(&self) -> impl Iterator<Item = &Problem> {
        self.warnings.as_slice().iter().filter(|warning| unused_parameter(warning).is_none())
    }

    /// The others, as they stand.
    pub(super) fn closing_warnings(&self) -> impl Iterator<Item = Problem> {
        let unused = self.warnings.as_slice().iter();
        let unused = unused.filter(|warning| unused_parameter(warning).is_some_and(|name| !self.is_used(name)));
        let is_mixed = [Note::PortableArithmetic, Note::SystemArithmetic].iter().all(|note| self.all.contains(note));
        unused.cloned().chain(is_mixed.then(|| {
            let message = "Some rows were made by release 1, in which the last digit of math and random depended on the computer. Repeating such a run may now give other results.";
            *refusal(message, "They are as good a sample as the rest. For rows that repeat exactly, start afresh in another file.").into_warning()
        }))
    }
}

/// The title of a summary's measure, unless it is the count, which is never a duration.
fn title_with_unit(name: &str) -> Option<&str> {
    split_name(name).filter(|(_, summary)| SUMMARIES[*summary] != "count").map(|(title, _)| title)
}

fn unused_parameter(warning: &Problem) -> Option<&String> {
    warning.place.parameter.as_ref().filter(|_| warning.code == Code::UnusedParameter)
}
