//! The traps that depend on a simulation: durations that its resolution rounds, and values that nothing reads.

use std::collections::{BTreeMap, BTreeSet};

use crate::analysis::{
    ModelCode, ParameterUse, parameter_uses, rounded_literals, rounded_literals_in, unused_parameter,
};
use crate::problem::{Place, Problem};
use crate::project::{NameList, Project, Simulation};
use crate::structure::Catalog;
use crate::syntax::parse_expression;
use crate::time::Unit;

pub(super) struct Traps<'a> {
    project: &'a Project,
    catalog: &'a Catalog<'a>,
    /// For each model.
    codes: Vec<&'a ModelCode>,
    /// The models whose literals have been looked at, and at what resolution.
    seen: BTreeSet<(usize, Unit)>,
    /// By the positions of a model and of its parameter.
    is_read: BTreeMap<(usize, usize), bool>,
}

impl<'a> Traps<'a> {
    pub(super) fn new(project: &'a Project, catalog: &'a Catalog<'a>, codes: Vec<&'a ModelCode>) -> Self {
        Self { project, catalog, codes, seen: BTreeSet::new(), is_read: BTreeMap::new() }
    }

    pub(super) fn check(&mut self, simulation: &Simulation, top: usize, resolution: Unit, problems: &mut Vec<Problem>) {
        let (project, model) = (self.project, &self.project.models[top]);
        for used in self.catalog.used_by(top).into_iter().filter(|used| self.seen.insert((*used, resolution))) {
            problems.extend(rounded_literals(&project.models[used], self.codes[used], resolution));
        }
        for (position, parameter) in model.parameters.iter().enumerate() {
            let given = simulation.parameters.get(&parameter.name);
            let factor = simulation.experiment.factors().find(|factor| factor.parameter == parameter.name);
            let owner =
                if given.is_some() { Place::of_simulation(&simulation.name) } else { Place::of_model(&model.name) };
            let (source, place) = (given.unwrap_or(&parameter.default), owner.in_parameter(&parameter.name));
            if source.contains("duration")
                && let Ok(chunk) = parse_expression(source, &place)
            {
                let mut rounded = rounded_literals_in(&chunk, &place, resolution);
                rounded.retain(|warning| !problems.contains(warning));
                problems.extend(rounded);
            }
            if (given.is_some() || factor.is_some()) && !self.may_read(top, position) {
                let parts = model.components().iter().filter_map(|component| {
                    Some((component.name.as_str(), &*project.models[self.catalog.usable(top, component)?]))
                });
                let uses = parameter_uses(model, self.codes[top]);
                problems.push(unused_parameter(&simulation.name, model, position, uses.get(position), parts));
            }
        }
    }

    fn may_read(&mut self, owner: usize, position: usize) -> bool {
        if let Some(known) = self.is_read.get(&(owner, position)) {
            return *known;
        }
        let (project, model) = (self.project, &self.project.models[owner]);
        let is_read = match parameter_uses(model, self.codes[owner]).swap_remove(position) {
            ParameterUse::Unread => false,
            ParameterUse::MayBeRead => true,
            ParameterUse::HandedOn(parts) => parts.iter().any(|(component, name)| {
                let component = model.components().iter().find(|each| each.name == *component);
                let part = component.and_then(|component| self.catalog.usable(owner, component));
                let field =
                    part.and_then(|part| Some((part, project.models[part].find(NameList::Parameters, name).ok()?)));
                field.is_none_or(|(part, position)| self.may_read(part, position))
            }),
        };
        self.is_read.insert((owner, position), is_read);
        is_read
    }
}
