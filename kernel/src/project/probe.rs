//! Something inside the top model that is watched like one of its ports.

use super::model::NameList;
use super::{Model, Project, Simulation};
use crate::problem::{Code, Place, Problem};

/// What stands between the names in a path, such as `Clinic / Triage / Wait`.
pub(crate) const SEPARATOR: &str = " / ";

/// What a [`Probe`] watches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Probed {
    /// The messages that come to an input port.
    Input,
    /// Those that leave by an output port.
    Output,
    /// Each change of a state variable, or of a Lua expression over them.
    Variable,
}

impl Probed {
    pub(crate) fn list(self) -> Option<NameList> {
        match self {
            Self::Input => Some(NameList::Inputs),
            Self::Output => Some(NameList::Outputs),
            Self::Variable => None,
        }
    }

    fn word(self) -> &'static str {
        match self {
            Self::Input => "input",
            Self::Output => "output",
            Self::Variable => "variable",
        }
    }
}

/// An inner port or variable whose values come out as [messages](crate::Message). It never changes the run.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Probe {
    /// The names that lead from the top model to the instance.
    pub component: Vec<String>,
    /// Whether `name` is a port or a variable.
    pub kind: Probed,
    /// The port, or the expression.
    pub name: String,
}

impl Probe {
    /// A probe from its three parts.
    pub fn new(component: Vec<String>, kind: Probed, name: impl Into<String>) -> Self {
        Self { component, kind, name: name.into() }
    }

    /// Says that it shows nothing, for this reason.
    pub(crate) fn warning(&self, simulation: &str, reason: Box<Problem>) -> Problem {
        let message = format!("The probe \"{}\" shows nothing. {}", self.path(), reason.message);
        let warning = Problem::new(Code::UnknownName, message, "Remove it, under Probes in the simulation's Main tab.");
        *warning.into_warning().at(Place::of_simulation(simulation))
    }

    fn path(&self) -> String {
        self.component.iter().flat_map(|name| [name.as_str(), SEPARATOR]).chain([self.name.as_str()]).collect()
    }
}

impl Project {
    /// What each of a simulation's probes has as the port of its messages: `Clinic / Triage / out`.
    /// Where that could mean something else, its kind is added.
    pub fn probe_titles(&self, simulation: &Simulation) -> Vec<String> {
        let ports = self.model(&simulation.model).map_or(&[][..], |model| &model.outputs);
        let mut titles: Vec<String> = Vec::new();
        for probe in &simulation.probes {
            let mut title = probe.path();
            while ports.contains(&title) || titles.contains(&title) {
                title += &format!(" ({})", probe.kind.word());
            }
            titles.push(title);
        }
        titles
    }

    /// The components that a title such as `Clinic / Triage / Wait` leads through, each as its owner, its position
    /// there and its name as written, which may have a member's number; and what is left of the title.
    pub(crate) fn follow<'a, 't>(
        &'a self,
        top: &'a Model,
        mut title: &'t str,
    ) -> (Vec<(&'a Model, usize, &'t str)>, &'t str) {
        let (mut steps, mut owner) = (Vec::new(), Some(top));
        while let Some(model) = owner {
            let rests = model.components().iter().enumerate().filter_map(|(position, component)| {
                let end = component.name.len() + title.strip_prefix(component.name.as_str())?.find(SEPARATOR)?;
                component.number_in(&title[..end]).map(|_| (position, &title[end + SEPARATOR.len()..]))
            });
            // A name may itself hold the separator.
            let Some((position, rest)) = rests.min_by_key(|(_, rest)| rest.len()) else { break };
            steps.push((model, position, &title[..title.len() - rest.len() - SEPARATOR.len()]));
            (owner, title) = (self.model(&model.components()[position].model), rest);
        }
        (steps, title)
    }
}
