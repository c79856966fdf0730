//! What a coupled model leaves undone for its components. It may be meant, so these are warnings.

use rustc_hash::FxHashSet;

use crate::analysis::ModelCode;
use crate::analysis::name_uses;
use crate::problem::{Code, Place, Problem};
use crate::project::{Attachment, Component, NameList, Project};
use crate::structure::Catalog;

pub(super) fn unlinked_ports(project: &Project, catalog: &Catalog<'_>, position: usize, problems: &mut Vec<Problem>) {
    let model = &project.models[position];
    let Some(composition) = model.composition() else { return };
    let ends = composition.links.iter().flat_map(|link| [(true, &link.from), (false, &link.to)]);
    let linked: FxHashSet<_> = ends.map(|(is_source, end)| (is_source, &end.attachment, end.port.as_str())).collect();
    let parts = composition.components.iter().enumerate().filter_map(|(index, component)| {
        Some((Some(index), &component.name, &project.models[catalog.usable(position, component)?]))
    });
    for (node, name, owner) in std::iter::once((None, &model.name, model)).chain(parts) {
        let attachment = node.map_or(Attachment::Boundary, Attachment::Component);
        for (list, is_source) in [(NameList::Inputs, node.is_none()), (NameList::Outputs, node.is_some())] {
            let is_lacking =
                |port: &&str| !linked.contains(&(is_source, &attachment, *port)) && !owner.is_optional(list, port);
            for port in owner.names(list).into_iter().filter(is_lacking) {
                let problem = Problem::new(
                    Code::UnlinkedPort,
                    format!("The {} \"{port}\" of \"{name}\" has no link.", list.noun()),
                    "Link it in Composition. If it may go unused, mark it optional in its model's Main tab.",
                );
                problems.push(*problem.into_warning().at(Place { node, ..Place::of_model(&model.name) }));
            }
        }
    }
}

pub(super) fn unset_parameters(
    project: &Project,
    catalog: &Catalog<'_>,
    position: usize,
    code: &ModelCode,
    problems: &mut Vec<Problem>,
) {
    let (model, mut set) = (&project.models[position], FxHashSet::default());
    for chunk in code.tabs.iter().map(|(_, chunk)| chunk).chain(code.scripts.values()) {
        let Some(chunk) = chunk.as_ref().ok().filter(|_| code.facts.is_fixed("set_parameter")) else { return };
        let uses = name_uses(chunk, &code.facts).into_iter().filter(|each| each.list == NameList::Parameters);
        // A name that is built at run time is `None`, and could be any.
        set.extend(uses.filter_map(|each| Some((each.component?.as_text(), each.name.as_text()))));
    }
    for (node, component) in model.components().iter().enumerate().filter(|(_, each)| !each.name.is_empty()) {
        let parameters =
            catalog.usable(position, component).into_iter().flat_map(|used| &project.models[used].parameters);
        for parameter in parameters.filter(|parameter| parameter.default.trim().is_empty()) {
            let (owner, name) = (component.name.as_str(), parameter.name.as_str());
            let ways = [(Some(owner), Some(name)), (Some(owner), None), (None, Some(name)), (None, None)];
            let is_new = |link: &crate::project::Link| {
                link.to.attachment == Attachment::Component(node) && link.to.port == Component::NEW
            };
            let may_come_at_birth =
                component.is_group && model.composition().is_some_and(|inside| inside.links.iter().any(is_new));
            if !may_come_at_birth && !ways.iter().any(|way| set.contains(way)) {
                let problem = Problem::new(
                    Code::MissingParameter,
                    format!("The parameter \"{name}\" of \"{owner}\" is never set, and has no default."),
                    "Select the node in Composition and type a value, or call set_parameter in Initialization.",
                );
                problems.push(*problem.into_warning().at(Place { node: Some(node), ..Place::of_model(&model.name) }));
            }
        }
    }
}
