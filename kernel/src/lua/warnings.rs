//! The traps that only a run can see.

use std::collections::BTreeSet;

use super::host::Host;
use super::runtime::Runtime;
use super::vm::Site;
use crate::analysis::{self, ParameterUse};
use crate::problem::{Code, Place, Problem};
use crate::project::NameList;
use crate::structure::{InstanceId, TOP};
use crate::tab::Tab;
use crate::time::Ticks;

impl Host {
    /// Gives a warning about the running instance.
    #[cold]
    pub(super) fn warn(&self, problem: Box<Problem>, site: Option<Site>) {
        self.warnings.borrow_mut().add(*self.locate(problem.into_warning(), site));
    }

    /// A message came `elapsed` into the running instance's `wait`, which then began anew.
    #[cold]
    pub(super) fn warn_of_restarted_wait(&self, elapsed: Ticks, wait: Ticks, line: usize) {
        let (elapsed, wait) = (elapsed.at(self.run.resolution), wait.at(self.run.resolution));
        let message = format!(
            "A message arrived {elapsed} into a wait of {wait}, and Time Advance started the whole wait again. Each message puts off the Internal Transition, so it runs late or never."
        );
        let hint = "For a steady beat, put every(...) around the duration that Time Advance returns. If a message should start the wait again, keep the wait in a state variable and return that.";
        let place = Place::default().in_tab(Tab::TimeAdvance).on_line(line);
        self.warn(Problem::new(Code::RestartedWait, message, hint).at(place), None);
    }

    /// Whether the value that an instance was given reached any code that could use it.
    fn has_used(&self, id: InstanceId, position: usize) -> bool {
        let population = &self.run.population;
        let model = population.model(id);
        let has_used_part = |(component, name): &(String, String)| {
            let part = population.child(id, model.find(NameList::Components, component).ok()?);
            Some(self.has_used(part, population.model(part).find(NameList::Parameters, name).ok()?))
        };
        !self.features.parameters.is_unread(id, position)
            && match self.loaded_model(id).prepared.parameter_uses.get(position) {
                Some(ParameterUse::HandedOn(parts)) => parts.iter().any(|part| has_used_part(part) != Some(false)),
                Some(ParameterUse::Unread) => !population.is_group(id),
                _ => true,
            }
    }
}

impl Runtime {
    pub(crate) fn warn(&self, warning: Problem) {
        self.host.warnings.borrow_mut().add(warning);
    }

    /// Adds what the models have given to `warn`, each with how often.
    pub(crate) fn give_model_warnings(&self) {
        for warning in self.host.features.model_warnings.take() {
            self.warn(warning);
        }
    }

    /// The warnings after the first `known`.
    #[inline]
    pub(crate) fn warnings_after(&self, known: usize) -> Vec<Problem> {
        self.host.warnings.borrow().as_slice().get(known..).unwrap_or_default().to_vec()
    }

    /// Once every instance has started, warns of each of the `given` parameters of the top model that was not used.
    pub(crate) fn warn_of_unused_parameters(&self, given: impl Iterator<Item = usize>) {
        let population = &self.host.run.population;
        for position in given.filter(|position| !self.host.has_used(TOP, *position)) {
            let (model, uses) = (population.model(TOP), &self.host.loaded_model(TOP).prepared.parameter_uses);
            let parts = (0..model.components().len()).map(|part| population.model(population.child(TOP, part)));
            let parts = model.components().iter().zip(parts).map(|(part, model)| (part.name.as_str(), &**model));
            self.warn(analysis::unused_parameter(
                &self.host.run.simulation,
                model,
                position,
                uses.get(position),
                parts,
            ));
        }
    }

    /// The scripts and data that have been read.
    pub(crate) fn files_read(&self) -> BTreeSet<String> {
        self.host.features.files.read_so_far()
    }
}
