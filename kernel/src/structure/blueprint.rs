//! One model with its components and links resolved, or the reasons why they cannot be.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::problem::{Code, Fallible, Place, Problem, nearest};
use crate::project::{Attachment, Component, Link, LinkEnd, Model, NameList, Project};
use crate::time::Unit;

/// Stands for the coupled model itself at the end of a [`Wire`], and sorts after its components.
pub(super) const BOUNDARY: u32 = u32::MAX;

/// A resolved link: each end is a component's position and a port's.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Wire {
    pub(super) from: (u32, u32),
    pub(super) to: (u32, u32),
}

pub(crate) struct Part {
    pub(crate) blueprint: u32,
    /// How far its instance's number is from its parent's.
    pub(super) offset: u32,
    pub(super) is_group: bool,
}

pub(crate) struct Blueprint {
    pub(crate) model: Arc<Model>,
    pub(crate) parts: Vec<Part>,
    pub(super) is_atomic: bool,
    /// Sorted, which is the order of delivery, and without repeats.
    wires: Vec<Wire>,
    /// The same, each turned round, and sorted again.
    reversed_wires: Vec<Wire>,
    /// Its own, or else the finest below it.
    pub(crate) resolution: Option<Unit>,
    /// Itself and all that it holds.
    pub(super) instances: u64,
    pub(super) depth: usize,
    /// For each input port, the paths from it to an atomic instance.
    pub(super) paths_in: Vec<u64>,
    /// For each output port, the paths to it from an atomic instance.
    pub(super) paths_out: Vec<u64>,
    paths_within: u64,
}

impl Blueprint {
    pub(super) fn wires_from(&self, from: (u32, u32)) -> &[Wire] {
        starting_at(&self.wires, from)
    }

    /// The wires that end there, each turned round.
    pub(super) fn wires_back_from(&self, to: (u32, u32)) -> &[Wire] {
        starting_at(&self.reversed_wires, to)
    }

    /// Whether a link leads to the port `new` of the group at this position, whose model has so many inputs.
    pub(crate) fn has_births(&self, position: u32, inputs: usize) -> bool {
        !self.wires_back_from((position, inputs as u32)).is_empty()
    }

    pub(super) fn route_count(&self) -> u64 {
        self.paths_in.iter().chain(&self.paths_out).fold(self.paths_within, |sum, paths| sum.saturating_add(*paths))
    }
}

fn starting_at(wires: &[Wire], from: (u32, u32)) -> &[Wire] {
    let rest = &wires[wires.partition_point(|wire| wire.from < from)..];
    &rest[..rest.iter().take_while(|wire| wire.from == from).count()]
}

/// A project's models by name.
pub(crate) struct Catalog<'a> {
    project: &'a Project,
    positions: FxHashMap<&'a str, usize>,
    repeated: FxHashSet<&'a str>,
}

fn bad_structure(model: &Model, message: String, hint: impl Into<String>) -> Box<Problem> {
    Problem::new(Code::BadStructure, message, hint).at(Place::of_model(&model.name))
}

impl<'a> Catalog<'a> {
    pub(crate) fn new(project: &'a Project) -> Self {
        let (mut positions, mut repeated) = (FxHashMap::default(), FxHashSet::default());
        for (position, model) in project.models.iter().enumerate().rev() {
            if positions.insert(model.name.as_str(), position).is_some() {
                repeated.insert(model.name.as_str());
            }
        }
        Self { project, positions, repeated }
    }

    pub(crate) fn position(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied().filter(|_| !name.is_empty())
    }

    /// The position of a component's model, if the model at `user` may use it.
    pub(crate) fn usable(&self, user: usize, component: &Component) -> Option<usize> {
        self.position(&component.model).filter(|position| *position < user)
    }

    /// The positions of the model at `top` and of all that it uses, in order.
    pub(crate) fn used_by(&self, top: usize) -> Vec<usize> {
        let mut used = vec![false; top + 1];
        used[top] = true;
        for user in (0..=top).rev() {
            if used[user] {
                let components = self.project.models[user].components().iter();
                components
                    .filter_map(|component| self.usable(user, component))
                    .for_each(|position| used[position] = true);
            }
        }
        (0..=top).filter(|position| used[*position]).collect()
    }

    /// Blueprints of the model at `top` and of all that it uses, or the first problem among them.
    pub(crate) fn blueprints(&self, top: usize) -> Fallible<Vec<Blueprint>> {
        let used = self.used_by(top);
        let mut blueprints: Vec<Blueprint> = Vec::with_capacity(used.len());
        for position in &used {
            let mut problems = Vec::new();
            let wires = self.wires(*position, &mut problems);
            if let Some(problem) = problems.into_iter().next() {
                return Err(Box::new(problem));
            }
            let model = &self.project.models[*position];
            let parts = model
                .components()
                .iter()
                .map(|component| used.partition_point(|used| *used < self.positions[component.model.as_str()]));
            blueprints.push(assemble(model, parts, wires, &blueprints)?);
        }
        Ok(blueprints)
    }

    /// Everything that is wrong with the names, components and links of one model.
    pub(crate) fn problems(&self, position: usize) -> Vec<Problem> {
        let mut problems = Vec::new();
        self.wires(position, &mut problems);
        problems
    }

    /// For each model: its own resolution or else the finest below it, and its problem with that.
    pub(crate) fn resolutions(&self) -> Vec<(Option<Unit>, Option<Box<Problem>>)> {
        let mut found: Vec<(Option<Unit>, Option<Box<Problem>>)> = Vec::new();
        for (user, model) in self.project.models.iter().enumerate() {
            let below = model.components().iter().filter_map(|component| {
                let position = self.usable(user, component)?;
                Some((found[position].0?, component.model.as_str()))
            });
            found.push(match settle_resolution(model.time_resolution, below) {
                Ok(resolution) => (resolution, None),
                Err(problem) => (model.time_resolution, Some(problem.at(Place::of_model(&model.name)))),
            });
        }
        found
    }

    fn wires(&self, position: usize, problems: &mut Vec<Problem>) -> Vec<Wire> {
        let model = &self.project.models[position];
        self.check_names(model, problems);
        if model.command().is_some_and(|command| command.first().is_none_or(|program| program.trim().is_empty())) {
            let message = format!("The program \"{}\" has no command.", model.name);
            problems.push(*bad_structure(model, message, "Give it one, such as python3 with the argument room.py."));
        }
        let Some(composition) = model.composition() else { return Vec::new() };
        let mut part_models = Vec::with_capacity(composition.components.len());
        for (index, component) in composition.components.iter().enumerate() {
            let found = self.part_model(position, index, component).map_err(|problem| problems.push(*problem));
            problems
                .extend(found.ok().filter(|_| component.is_group).and_then(|_| self.fault_of_group(position, index)));
            part_models.push(found.ok());
        }
        let mut wires = Vec::with_capacity(composition.links.len());
        for (index, link) in composition.links.iter().enumerate() {
            match wire(model, &part_models, link) {
                Ok(wire) => wires.extend(wire),
                Err(mut problem) => {
                    problem.place.link = Some(index);
                    problems.push(*problem);
                }
            }
        }
        wires.sort_unstable();
        wires.dedup();
        wires
    }

    fn fault_of_group(&self, user: usize, index: usize) -> Option<Problem> {
        let (models, owner) = (&self.project.models, &self.project.models[user]);
        let (used, who) = (self.usable(user, &owner.components()[index])?, component_label(owner, index));
        let program = self.used_by(used).into_iter().find(|position| models[*position].command().is_some());
        let (message, hint) = match program {
            Some(program) => (
                format!("The group {who} would start the program \"{}\" for each member.", models[program].name),
                "Use one program beside the group, and link them.",
            ),
            None if models[used].inputs.iter().any(|port| port == Component::NEW) => (
                format!(
                    "The component {who} cannot be a group, since \"{}\" has an input port named \"new\".",
                    models[used].name
                ),
                "Rename that port. A group has a \"new\" of its own, which makes members.",
            ),
            None => return None,
        };
        let mut problem = bad_structure(owner, message, hint);
        problem.place.node = Some(index);
        Some(*problem)
    }

    fn check_names(&self, model: &Model, problems: &mut Vec<Problem>) {
        if model.name.is_empty() {
            problems.push(*bad_structure(model, "A model has no name.".to_owned(), "Name it."));
        } else if self.repeated.contains(model.name.as_str()) {
            problems.push(*bad_structure(
                model,
                format!("Two models are named \"{}\".", model.name),
                "Rename one of them.",
            ));
        }
        for list in NameList::ALL {
            let (mut seen, noun) = (FxHashSet::default(), list.noun());
            for (index, name) in model.names(list).into_iter().enumerate() {
                let mut problem = if name.is_empty() {
                    bad_structure(
                        model,
                        format!("The {noun} number {} has no name.", index + 1),
                        "Name it, or delete it.",
                    )
                } else if !seen.insert(name) {
                    bad_structure(model, format!("Two {noun}s are named \"{name}\"."), "Rename one of them.")
                } else {
                    continue;
                };
                problem.place.node = (list == NameList::Components).then_some(index);
                problems.push(*problem);
            }
        }
    }

    fn part_model(&self, user: usize, index: usize, component: &Component) -> Fallible<&'a Model> {
        let models = &self.project.models;
        let agrees = |part: &Model| !part.is_coupled() || part.formalism() == models[user].formalism();
        if let Some(position) = self.usable(user, component).filter(|position| agrees(&models[*position])) {
            return Ok(&models[position]);
        }
        let (who, wanted) = (component_label(&models[user], index), &component.model);
        let (message, hint) = match self.position(wanted) {
            None if wanted.is_empty() => {
                (format!("The component {who} has no model."), "Choose its model, or delete it.".to_owned())
            }
            None => {
                let nearest = nearest(wanted, models[..user].iter().map(|model| model.name.as_str()));
                let hint = nearest.map_or("Create that model above this one.".to_owned(), |nearest| {
                    format!("Did you mean \"{nearest}\"?")
                });
                (format!("The component {who} uses \"{wanted}\", but no model has that name."), hint)
            }
            Some(position) if position == user => (
                format!("The component {who} makes \"{wanted}\" contain itself."),
                "Choose a model that is above this one in the list.".to_owned(),
            ),
            Some(position) if position < user => (
                format!(
                    "The component {who} is a {} coupled model, inside a {} one.",
                    models[position].formalism().name(),
                    models[user].formalism().name()
                ),
                format!(
                    "Give \"{wanted}\" and \"{}\" the same formalism. Atomic models may differ.",
                    models[user].name
                ),
            ),
            Some(_) => (
                format!(
                    "The component {who} uses \"{wanted}\", which is not above \"{}\" in the list.",
                    models[user].name
                ),
                format!("Move \"{wanted}\" up: a model can use only the models above it."),
            ),
        };
        let mut problem = bad_structure(&models[user], message, hint);
        problem.place.node = Some(index);
        Err(problem)
    }
}

fn component_label(model: &Model, index: usize) -> String {
    match model.components().get(index) {
        Some(component) if !component.name.is_empty() => format!("\"{}\"", component.name),
        _ => format!("number {}", index + 1),
    }
}

/// `None` if an end is on a component that has no model, which is a problem of its own.
fn wire(model: &Model, part_models: &[Option<&Model>], link: &Link) -> Fallible<Option<Wire>> {
    let refuse = |fault: String, hint: &str| {
        let label = |end: &LinkEnd, boundary: &str| match &end.attachment {
            Attachment::Boundary => boundary.to_owned(),
            Attachment::Component(index) => component_label(model, *index),
            Attachment::Unknown(name) => format!("\"{name}\""),
        };
        bad_structure(
            model,
            format!("The link from {} to {} {fault}.", label(&link.from, "the input"), label(&link.to, "the output")),
            hint,
        )
    };
    let is_group = |end: &LinkEnd| matches!(end.attachment, Attachment::Component(index) if model.components().get(index).is_some_and(|each| each.is_group));
    let resolve = |end: &LinkEnd, is_source: bool| {
        let (component, owner, is_input) = match &end.attachment {
            Attachment::Boundary => (BOUNDARY, model, is_source),
            Attachment::Component(index) if *index < part_models.len() => match part_models[*index] {
                Some(owner) => (*index as u32, owner, !is_source),
                None => return Ok(None),
            },
            _ => {
                return Err(refuse(
                    "names a component that is not there".to_owned(),
                    "Delete the link, or add a component of that name.",
                ));
            }
        };
        let (ports, noun) = if is_input { (&owner.inputs, "input") } else { (&owner.outputs, "output") };
        match ports.iter().position(|port| *port == end.port) {
            Some(port) => Ok(Some((component, port as u32))),
            None if is_input && is_group(end) && end.port == Component::NEW => {
                Ok(Some((component, ports.len() as u32)))
            }
            None if end.port.is_empty() => Err(refuse(
                format!("has no port at its {}", if is_source { "start" } else { "end" }),
                "Choose the port, or delete the link.",
            )),
            None => {
                let hint = match nearest(&end.port, ports.iter().map(String::as_str)) {
                    Some(nearest) => format!("Did you mean \"{nearest}\"?"),
                    None => format!("Add the port to \"{}\", or delete the link.", owner.name),
                };
                Err(refuse(
                    format!("uses the {noun} port \"{}\", which \"{}\" does not have", end.port, owner.name),
                    &hint,
                ))
            }
        }
    };
    if link.from.attachment == link.to.attachment && !is_group(&link.from) {
        return Err(match link.from.attachment {
            Attachment::Boundary => refuse("passes through no component".to_owned(), "Put a component between them."),
            _ => refuse(
                "joins a component to itself".to_owned(),
                "Delete it: a model reminds itself through its state and Time Advance. Only a group may be linked to itself.",
            ),
        });
    }
    Ok(resolve(&link.from, true)?.zip(resolve(&link.to, false)?).map(|(from, to)| Wire { from, to }))
}

/// The resolution of something that sets `own` and holds the named models `below`.
pub(crate) fn settle_resolution<'a>(
    own: Option<Unit>,
    below: impl IntoIterator<Item = (Unit, &'a str)>,
) -> Fallible<Option<Unit>> {
    match (own, below.into_iter().min()) {
        (Some(own), Some((finest, name))) if finest < own => Err(Problem::new(
            Code::TimeResolution,
            format!("The Time Resolution is {own}, but \"{name}\" needs {finest}."),
            format!("Set it to {finest} or finer, or to Automatic."),
        )),
        (own, finest) => Ok(own.or(finest.map(|(unit, _)| unit))),
    }
}

/// Counts saturate: they are compared with the limits before anything is built from them.
fn assemble(
    model: &Arc<Model>,
    parts: impl Iterator<Item = usize>,
    wires: Vec<Wire>,
    earlier: &[Blueprint],
) -> Fallible<Blueprint> {
    let own_paths = u64::from(!model.is_coupled());
    let mut whole = Blueprint {
        model: Arc::clone(model),
        parts: Vec::new(),
        is_atomic: !model.is_coupled(),
        wires: Vec::new(),
        reversed_wires: wires.iter().map(|wire| Wire { from: wire.to, to: wire.from }).collect(),
        resolution: None,
        instances: 1,
        depth: 0,
        paths_in: vec![own_paths; model.inputs.len()],
        paths_out: vec![own_paths; model.outputs.len()],
        paths_within: 0,
    };
    for (index, Component { is_group, .. }) in parts.zip(model.components()) {
        let part = &earlier[index];
        whole.parts.push(Part { blueprint: index as u32, offset: whole.instances as u32, is_group: *is_group });
        whole.instances = whole.instances.saturating_add(part.instances);
        whole.depth = whole.depth.max(part.depth + 1);
        whole.paths_within = whole.paths_within.saturating_add(part.paths_within);
    }
    let part = |position: u32| &earlier[whole.parts[position as usize].blueprint as usize];
    for Wire { from, to } in &wires {
        let leaving = || part(from.0).paths_out[from.1 as usize];
        let arriving = || part(to.0).paths_in.get(to.1 as usize).copied().unwrap_or(1);
        let (total, paths) = match (from.0, to.0) {
            (BOUNDARY, _) => (&mut whole.paths_in[from.1 as usize], arriving()),
            (_, BOUNDARY) => (&mut whole.paths_out[to.1 as usize], leaving()),
            _ => (&mut whole.paths_within, leaving().saturating_mul(arriving())),
        };
        *total = total.saturating_add(paths);
    }
    let below = whole
        .parts
        .iter()
        .map(|part| &earlier[part.blueprint as usize])
        .filter_map(|part| Some((part.resolution?, part.model.name.as_str())));
    whole.resolution =
        settle_resolution(model.time_resolution, below).map_err(|problem| problem.at(Place::of_model(&model.name)))?;
    whole.reversed_wires.sort_unstable();
    whole.wires = wires;
    Ok(whole)
}
