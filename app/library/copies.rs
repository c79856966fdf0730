//! A project's copies of the ready models, as the nodes of its diagrams.

use std::collections::BTreeSet;
use std::sync::Arc;

use quadevs_kernel::internal::old_blocks;
use quadevs_kernel::{Accepts, Attachment, Code, Handover, Model, NameList, Place, Problem, Project};

use super::Ready;
use super::caption::Values;
use crate::figure::diagram::Badge;

struct Node<'a> {
    ready: &'static Ready,
    part: &'a Model,
    /// What a plain line gives each parameter, or else its default.
    values: Values<'a>,
}

/// For each node of `model` that is a ready model.
fn nodes<'a>(model: &'a Model, above: &'a [Arc<Model>]) -> Vec<Option<Node<'a>>> {
    let components = model.composition().map_or(&[][..], |inside| &inside.components);
    let copy = |name: &str| {
        let part: &Model = above.iter().find(|part| part.name == name)?;
        Some((Ready::of(part)?, part))
    };
    let copies: Vec<_> = components.iter().map(|each| copy(&each.model)).collect();
    let mut wanted = Vec::new();
    for (component, copy) in components.iter().zip(&copies) {
        if let Some((_, part)) = copy {
            wanted.extend(part.parameters.iter().map(|parameter| (component.name.as_str(), parameter.name.as_str())));
        }
    }
    let mut handovers = model.handovers_of_many(NameList::Parameters, wanted).unwrap_or_default().into_iter();
    let mut node = |(ready, part): (&'static Ready, &'a Model)| {
        let lua = part.parameters.iter().map(|parameter| match handovers.next() {
            Some(Handover::Plain(lua)) => (parameter.name.as_str(), lua),
            Some(Handover::Absent) => (parameter.name.as_str(), parameter.default.clone()),
            _ => (parameter.name.as_str(), "code".to_owned()),
        });
        Node { ready, part, values: Values(lua.collect()) }
    };
    copies.into_iter().map(|copy| copy.map(&mut node)).collect()
}

/// For each node of a coupled model.
pub(crate) fn badges(model: &Model, above: &[Arc<Model>]) -> Vec<Option<Badge>> {
    let badge = |node: Node<'_>| Badge { icon: node.ready.icon, caption: node.values.caption(&node.ready.caption) };
    nodes(model, above).into_iter().map(|node| node.map(badge)).collect()
}

/// The fields that the blocks before a node give to its items.
pub(crate) fn fields_before(model: &Model, above: &[Arc<Model>], node: usize) -> Vec<String> {
    let links = model.composition().map_or(&[][..], |inside| &inside.links);
    let (mut before, mut pending) = (BTreeSet::new(), vec![node]);
    while let Some(node) = pending.pop() {
        for link in links.iter().filter(|link| link.to.attachment == Attachment::Component(node)) {
            if let Attachment::Component(source) = link.from.attachment
                && old_blocks::carries_items(link)
                && before.insert(source)
            {
                pending.push(source);
            }
        }
    }
    let (nodes, mut names) = (nodes(model, above), BTreeSet::new());
    for node in before.into_iter().filter_map(|position| nodes.get(position)?.as_ref()) {
        for parameter in node.part.parameters.iter().filter(|parameter| parameter.accepts == Accepts::Fields) {
            names.extend(node.values.field_names(&parameter.name));
        }
    }
    names.into_iter().collect()
}

/// The model of the instance at the end of a path from `top`.
pub(crate) fn model_at<'a>(project: &'a Project, top: &str, path: &[String]) -> Option<&'a Model> {
    let mut model = project.model(top)?;
    for name in path {
        model = project.model(&model.composition()?.components[model.component_in_path(name)?].model)?;
    }
    Some(model)
}

/// What a ready model itself reports is mended at its node, not in its code. `top` is the model that ran.
pub(crate) fn moved_to_its_node(project: &Project, top: &str, problem: &Problem) -> Problem {
    let at_node = || {
        Ready::of(project.model(problem.place.model.as_ref()?)?)?;
        let (last, path) = problem.place.component.split_last()?;
        let owner = model_at(project, top, path)?;
        let mut place = Place::default();
        (place.model, place.node) = (Some(owner.name.clone()), Some(owner.component_in_path(last)?));
        (place.component, place.time) = (problem.place.component.clone(), problem.place.time);
        Some(place)
    };
    let mut moved = problem.clone();
    if let (Code::ModelError | Code::ModelWarning, Some(place)) = (problem.code, at_node()) {
        (moved.place, moved.hint) = (place, None);
    }
    moved
}
