//! Every change that the diagram can make to its model.

use std::collections::BTreeSet;
use std::sync::Arc;

use quadevs_kernel::internal::old_blocks;
use quadevs_kernel::{Attachment, Component, Composition, GroupSize, Link, Model, NameList, Tab};

use super::clipboard::INCOMPLETE;
use super::placing::{self, Joining};
use super::settings;
use crate::figure::diagram::{Edge, Grid, Selection, Side, teams};
use crate::studio::state::document::{Edit, unused_name};
use crate::studio::state::edits::rename_entry;

/// Of a new group, and of each side of a new grid.
pub(super) const FIRST_SIZE: &str = "10";

pub(super) enum Change {
    /// The same nodes in other cells, or in another box. The text completes "Undo ...".
    Arrange(&'static str, Grid),
    /// The nodes of another coupled model, with their links and values. The grid has the cells of old and new.
    Add(Box<Model>, Grid),
    Delete(Selection),
    SetModel {
        node: usize,
        model: String,
    },
    /// A new node, which is the last in the grid.
    Place {
        model: String,
        grid: Grid,
        joining: Joining,
    },
    /// A node that has no links goes into one.
    Splice {
        node: usize,
        link: usize,
        grid: Grid,
    },
    Reorder {
        node: usize,
        to: usize,
    },
    ToggleGroup(usize),
    /// The coupled model is given the port at its end, if it lacks that.
    Link(Link),
    SetPort {
        links: Vec<usize>,
        side: Side,
        port: String,
    },
    /// As `SetPort`, to a port that the coupled model is given first.
    AddPort {
        links: Vec<usize>,
        side: Side,
        port: String,
    },
}

impl Change {
    pub(super) fn new_node(grid: Grid) -> Self {
        let mut one = Model::coupled("");
        one.composition_mut().into_iter().for_each(|inside| inside.components.push(Component::default()));
        Self::Add(Box::new(one), grid)
    }

    fn label(&self) -> &'static str {
        match self {
            Self::Arrange(label, _) => label,
            Self::Add(more, _) if more.composition().is_some_and(|inside| inside.components.len() == 1) => {
                "adding the node"
            }
            Self::Add(..) => "adding the nodes",
            Self::Place { .. } => "adding the node",
            Self::Splice { .. } => "putting the node into the link",
            Self::Delete(_) => "deleting from the diagram",
            Self::SetModel { .. } => "choosing the node's model",
            Self::Reorder { .. } => "changing the node's number",
            Self::ToggleGroup(_) => "changing whether the node is a group",
            Self::Link(_) => "linking",
            Self::SetPort { .. } => "choosing the port",
            Self::AddPort { .. } => "adding the port",
        }
    }

    /// An edit of the model at `position`, which was `drawn` on `grid`.
    /// It saves that grid too, so that a layout which was only worked out no longer shifts.
    pub(super) fn into_edit(self, position: usize, drawn: Arc<Model>, grid: Grid) -> Edit {
        Edit::plain(self.label(), move |draft| {
            let counts =
                |model: &Model| model.composition().map(|inside| (inside.components.len(), inside.links.len()));
            // After another edit of the same frame, the numbers in this one may mean something else.
            let is_as_drawn = |model: &&Arc<Model>| {
                model.name == drawn.name && counts(model).is_some() && counts(model) == counts(&drawn)
            };
            let Some(model) = draft.project.models.get(position).filter(is_as_drawn) else { return };
            let mut before = Model::clone(model);
            before.composition_mut().into_iter().for_each(|composition| grid.save_in(composition));
            let mut after = before.clone();
            let source = if let Self::Add(more, _) = &self { Some(more.clone()) } else { None };
            let renaming = self.name_to_follow(&before);
            self.apply(&mut after, &draft.project.models[..position]);
            if source.is_some_and(|source| !copy_values(&source, &mut after, &draft.project.models)) {
                draft.remark = Some(INCOMPLETE.to_owned());
            }
            if after != before {
                draft.project.models[position] = Arc::new(after);
            }
            if let Some((node, name)) = renaming {
                // If its code cannot be read, the node keeps the name that it has.
                _ = rename_entry(position, NameList::Components, node, name).apply_to(draft);
            }
        })
    }

    /// A node is named after its model, until it is given a name of its own.
    fn name_to_follow(&self, before: &Model) -> Option<(usize, String)> {
        let Self::SetModel { node, model } = self else { return None };
        let components = &before.composition()?.components;
        let Component { name, model: earlier, .. } = &components[*node];
        let stem = |name: &str| name.trim_end_matches(|sign: char| sign.is_ascii_digit()).trim_end().to_owned();
        let others = components.iter().map(|each| each.name.as_str()).filter(|other| other != name);
        (name.is_empty() || earlier != model && stem(name) == stem(earlier))
            .then(|| (*node, unused_name(model, others)))
    }

    fn apply(self, model: &mut Model, above: &[Arc<Model>]) {
        let Some(composition) = model.composition_mut() else { return };
        match self {
            Self::Arrange(_, grid) => grid.save_in(composition),
            Self::Add(more, grid) => {
                append(composition, more.composition().cloned().unwrap_or_default());
                grid.save_in(composition);
            }
            Self::Place { model: part, mut grid, joining } => {
                let node = composition.components.len();
                let name = unused_name(&part, composition.components.iter().map(|each| each.name.as_str()));
                let leads_on = above.iter().any(|model| model.name == part && !model.outputs.is_empty());
                if leads_on && matches!(&joining, Joining::To(Side::Source, end) if !old_blocks::is_for_team(&end.port))
                {
                    let cell = grid.cells[node];
                    placing::leave_room_after(&mut grid, cell);
                }
                composition.components.push(Component::new(name, part));
                grid.save_in(composition);
                placing::join(composition, node, joining, above);
            }
            Self::Splice { node, link, grid } => {
                grid.save_in(composition);
                placing::join(composition, node, Joining::Into(link), above);
            }
            Self::Delete(Selection { nodes, mut links }) => {
                let partners = teams::partners(&composition.links);
                links.extend(Vec::from_iter(links.iter().filter_map(|link| partners[*link])));
                links.iter().rev().for_each(|link| drop(composition.links.remove(*link)));
                for node in nodes.iter().rev().copied() {
                    set_size(model, node, &GroupSize::Absent);
                    named_node(model, above, node)
                        .into_iter()
                        .for_each(|(name, part)| settings::remove(model, &name, part, None));
                    model.composition_mut().into_iter().for_each(|composition| composition.remove_component(node));
                }
            }
            Self::SetModel { node, model: name } => {
                let successor = above.iter().find(|model| model.name == name).map(Arc::as_ref);
                if let Some((node, part)) = named_node(model, above, node) {
                    settings::remove(model, &node, part, successor);
                }
                model.composition_mut().into_iter().for_each(|inside| inside.components[node].model.clone_from(&name));
                fill_in_sole_ports(model, above, node);
            }
            Self::Reorder { node, to } => composition.move_component(node, to),
            Self::ToggleGroup(node) if composition.components[node].is_group => {
                let own = Attachment::Component(node);
                let needs_group = |link: &Link| {
                    link.to.attachment == own && (link.from.attachment == own || link.to.port == Component::NEW)
                };
                composition.links.retain(|link| !needs_group(link));
                set_size(model, node, &GroupSize::Absent);
                model.composition_mut().into_iter().for_each(|inside| inside.components[node].is_group = false);
            }
            Self::ToggleGroup(node) => {
                if composition.components[node].name.is_empty() {
                    let name = unused_name("Group", composition.components.iter().map(|each| each.name.as_str()));
                    composition.components[node].name = name;
                }
                composition.components[node].is_group = true;
                let name = composition.components[node].name.clone();
                if model.group_size(&name) == Ok(GroupSize::Absent) {
                    set_size(model, node, &GroupSize::Count(FIRST_SIZE.to_owned()));
                }
            }
            Self::Link(link) => {
                placing::add_link(composition, link.clone(), above);
                for (end, ports) in [(link.from, &mut model.inputs), (link.to, &mut model.outputs)] {
                    let is_new =
                        end.attachment == Attachment::Boundary && !end.port.is_empty() && !ports.contains(&end.port);
                    ports.extend(is_new.then_some(end.port));
                }
            }
            Self::SetPort { links, side, port } => {
                links.iter().for_each(|link| side.end_of_mut(&mut composition.links[*link]).port.clone_from(&port));
                links.iter().for_each(|link| {
                    let link = Some(composition.links[*link].clone()).filter(|link| !is_draft(link));
                    link.into_iter().for_each(|link| placing::add_link(composition, link, above));
                });
                drop_repeats(composition);
            }
            Self::AddPort { links, side, port } => {
                if side == Side::Source { &mut model.inputs } else { &mut model.outputs }.push(port.clone());
                Self::SetPort { links, side, port }.apply(model, above);
            }
        }
    }
}

/// Writes a group's plain line. Where other code sets its size, that is left to its author.
fn set_size(model: &mut Model, node: usize, size: &GroupSize) {
    let group = model.composition().and_then(|inside| inside.components.get(node)).filter(|each| each.is_group);
    if let Some(name) = group.map(|group| group.name.clone()) {
        _ = model.set_group_size(&name, size);
    }
}

/// Gives the last nodes of `model` the parameter values of those in `source`. Returns false if some stayed behind.
fn copy_values(source: &Model, model: &mut Model, all: &[Arc<Model>]) -> bool {
    let count = |model: &Model| model.composition().map_or(0, |inside| inside.components.len());
    let (first, mut is_whole) = (count(model) - count(source), source.description != INCOMPLETE);
    for node in 0..count(source) {
        is_whole &= match (named_node(source, all, node), named_node(model, all, first + node)) {
            (Some((original, part)), Some((copy, _))) => settings::copy((source, &original), (model, &copy), part),
            _ => source.code(Tab::Initialization).trim().is_empty(),
        };
    }
    is_whole
}

fn append(composition: &mut Composition, more: Composition) {
    let first = composition.components.len();
    for mut component in more.components {
        if !component.name.is_empty() {
            component.name = unused_name(&component.name, composition.components.iter().map(|each| each.name.as_str()));
        }
        composition.components.push(component);
    }
    for mut link in more.links {
        for end in [&mut link.from, &mut link.to] {
            if let Attachment::Component(node) = &mut end.attachment {
                *node += first;
            }
        }
        composition.links.push(link);
    }
}

/// A node's name and model, if it has both.
pub(super) fn named_node<'a>(model: &Model, above: &'a [Arc<Model>], node: usize) -> Option<(String, &'a Model)> {
    let component = model.composition()?.components.get(node).filter(|component| !component.name.is_empty())?;
    Some((component.name.clone(), above.iter().find(|part| part.name == component.model)?))
}

/// The model whose ports are on an edge.
pub(super) fn owner<'a>(edge: Edge, model: &'a Model, above: &'a [Arc<Model>]) -> Option<&'a Model> {
    let Some(node) = edge.node else { return Some(model) };
    let name = &model.composition()?.components.get(node)?.model;
    above.iter().map(Arc::as_ref).find(|part| part.name == *name && !name.is_empty())
}

/// Of a node. `other` is the port at the link's other end.
pub(super) fn sole_port(edge: Edge, other: &str, model: &Model, above: &[Arc<Model>]) -> Option<String> {
    placing::fitting_port(owner(edge, model, above)?, edge.side, other)
}

fn fill_in_sole_ports(model: &mut Model, above: &[Arc<Model>], node: usize) {
    let ports = Side::BOTH.map(|side| (side, sole_port(Edge { node: Some(node), side }, "", model, above)));
    let Some(composition) = model.composition_mut() else { return };
    for (side, port) in ports {
        let ends = composition.links.iter_mut().map(|link| side.end_of_mut(link));
        let open = ends.filter(|end| end.attachment == Attachment::Component(node) && end.port.is_empty());
        open.for_each(|end| end.port = port.clone().unwrap_or_default());
    }
    drop_repeats(composition);
}

/// A second link between the same two ports carries nothing, and would lie hidden under the first.
fn drop_repeats(composition: &mut Composition) {
    let mut seen = std::collections::HashSet::new();
    composition.links.retain(|link| is_draft(link) || seen.insert((link.from.clone(), link.to.clone())));
}

pub(super) fn is_draft(link: &Link) -> bool {
    link.from.port.is_empty() || link.to.port.is_empty()
}

/// Some nodes, with the links between them, moved to the top left.
pub(super) fn excerpt(composition: &Composition, grid: &Grid, nodes: &BTreeSet<usize>) -> Composition {
    let order = Vec::from_iter(nodes.iter().copied());
    let corner = [0, 1].map(|axis| order.iter().map(|node| grid.cells[*node][axis]).min().unwrap_or(0));
    let mut excerpt = Composition::default();
    for node in &order {
        let (mut component, [column, row]) = (composition.components[*node].clone(), grid.cells[*node]);
        component.cell = Some(((column - corner[0]) as u32, (row - corner[1]) as u32));
        excerpt.components.push(component);
    }
    let renumbered = |link: &Link| {
        let mut link = link.clone();
        for end in [&mut link.from, &mut link.to] {
            let Attachment::Component(node) = &mut end.attachment else { return None };
            *node = order.binary_search(node).ok()?;
        }
        Some(link)
    };
    excerpt.links = composition.links.iter().filter_map(renumbered).collect();
    excerpt
}
