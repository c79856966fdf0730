//! From a draft to something that can run: names resolved, instances numbered, routes flattened.
//!
//! With groups it changes during the run: `members` makes and removes instances, and `search` stands in for `routes`.

mod blueprint;
mod groups;
mod members;
mod pattern;
mod population;
mod routes;
mod search;

use std::borrow::Cow;
use std::sync::Arc;

use groups::Group;
pub(crate) use groups::{Grid, Number};
pub(crate) use members::OrderKey;
pub(crate) use pattern::Pattern;
pub(crate) use population::Population;
use rustc_hash::FxHashMap;
pub(crate) use search::Search;

pub(crate) use blueprint::{Blueprint, Catalog, settle_resolution};
pub(crate) use routes::{Routes, Tap, Target};

use crate::limits;
use crate::problem::{Code, Fallible, Place, Problem};
use crate::project::Model;

/// An instance's slot. Those of the fixed tree are numbered depth first in component order, which settles ties.
pub(crate) type InstanceId = u32;

pub(crate) const TOP: InstanceId = 0;

#[derive(Clone, Copy)]
pub(crate) struct Instance {
    /// A position in [`Structure::blueprints`].
    pub(crate) blueprint: u32,
    pub(crate) parent: InstanceId,
    /// Its position among its parent's components.
    pub(crate) position: u32,
    /// A hash of its path of names, which other components cannot change.
    pub(crate) identity: u64,
    /// What it is a copy of in the fixed tree, or else itself.
    pub(crate) node: InstanceId,
    /// The nearest member that is it or holds it, or [`TOP`]; and that member's number.
    pub(crate) member: InstanceId,
    pub(crate) number: Number,
    pub(crate) has_left: bool,
}

/// The tree of instances under one top model.
#[derive(Clone)]
pub(crate) struct Structure {
    /// The models in use, each after those that it uses.
    pub(crate) blueprints: Arc<[Blueprint]>,
    pub(crate) instances: Vec<Instance>,
    groups: FxHashMap<InstanceId, Group>,
    /// By template: the first slot of each member that has left.
    free_slots: FxHashMap<InstanceId, Vec<InstanceId>>,
    member_names: Option<FxHashMap<InstanceId, Arc<str>>>,
    /// How many instances count against the limit: those that exist, and those that are planned.
    counted: u64,
}

impl Structure {
    /// `blueprints` ends with the top model.
    pub(crate) fn new(blueprints: Vec<Blueprint>) -> Self {
        let top = blueprints.len() - 1;
        let hashes: Vec<Vec<u64>> = blueprints
            .iter()
            .map(|blueprint| blueprint.model.components().iter().map(|component| hash_text(&component.name)).collect())
            .collect();
        let mut instances = Vec::with_capacity(blueprints[top].instances as usize);
        let first = Instance {
            blueprint: top as u32,
            parent: TOP,
            position: 0,
            identity: 0,
            node: TOP,
            member: TOP,
            number: 0,
            has_left: false,
        };
        let mut pending = vec![first];
        while let Some(instance) = pending.pop() {
            let parent = instances.len() as InstanceId;
            instances.push(Instance { node: parent, ..instance });
            let parts = blueprints[instance.blueprint as usize].parts.iter().zip(&hashes[instance.blueprint as usize]);
            pending.extend(parts.enumerate().rev().map(|(position, (part, name))| Instance {
                blueprint: part.blueprint,
                parent,
                position: position as u32,
                identity: mix(instance.identity, *name),
                ..first
            }));
        }
        let (counted, (groups, free_slots, member_names)) = (instances.len() as u64 - 1, Default::default());
        Self { blueprints: blueprints.into(), instances, groups, free_slots, member_names, counted }
    }

    pub(crate) fn blueprint(&self, id: InstanceId) -> &Blueprint {
        &self.blueprints[self.instances[id as usize].blueprint as usize]
    }

    pub(crate) fn model(&self, id: InstanceId) -> &Arc<Model> {
        &self.blueprint(id).model
    }

    pub(crate) fn is_atomic(&self, id: InstanceId) -> bool {
        !self.model(id).is_coupled()
    }

    pub(crate) fn child(&self, id: InstanceId, position: usize) -> InstanceId {
        id + self.blueprint(id).parts[position].offset
    }

    /// The first instance that is not `id` or inside it.
    pub(crate) fn end_of(&self, id: InstanceId) -> InstanceId {
        id + self.blueprint(id).instances as InstanceId
    }

    /// Its name as a component; the top instance goes by its model's.
    pub(crate) fn name(&self, id: InstanceId) -> Cow<'_, str> {
        match self.instances[id as usize] {
            Instance { member, number, .. } if member == id && id != TOP => {
                members::member_name(self.component_name(id), number).into()
            }
            _ => self.component_name(id).into(),
        }
    }

    /// As [`Self::name`], without a member's number.
    pub(crate) fn component_name(&self, id: InstanceId) -> &str {
        let instance = self.instances[id as usize];
        if id == TOP {
            &self.model(id).name
        } else {
            &self.model(instance.parent).components()[instance.position as usize].name
        }
    }

    pub(crate) fn path(&self, mut id: InstanceId) -> Vec<String> {
        let mut path = Vec::new();
        while id != TOP {
            path.push(self.name(id).into_owned());
            id = self.instances[id as usize].parent;
        }
        path.reverse();
        path
    }

    /// The path in one piece, for a sentence.
    pub(crate) fn full_name(&self, id: InstanceId) -> String {
        if id == TOP { self.name(id).into_owned() } else { self.path(id).join(" / ") }
    }

    /// Whether a message on this port can come from, or reach, another instance, or if `top_counts` a port of the top model.
    pub(crate) fn is_linked(&self, mut id: InstanceId, is_input: bool, port: u32, top_counts: bool) -> bool {
        let mut ports = vec![port];
        while id != TOP && !ports.is_empty() {
            let Instance { parent, position, .. } = self.instances[id as usize];
            let wires_at = if is_input { Blueprint::wires_back_from } else { Blueprint::wires_from };
            let mut outer_ports = Vec::new();
            for wire in ports.iter().flat_map(|port| wires_at(self.blueprint(parent), (position, *port))) {
                let (other, port) = wire.to;
                if other == blueprint::BOUNDARY {
                    outer_ports.push(port);
                    continue;
                }
                let other = self.blueprint(self.child(parent, other as usize));
                // Only a group's port `new` is not in these lists.
                if (if is_input { &other.paths_out } else { &other.paths_in }).get(port as usize) != Some(&0) {
                    return true;
                }
            }
            outer_ports.sort_unstable();
            outer_ports.dedup();
            (id, ports) = (parent, outer_ports);
        }
        top_counts && !ports.is_empty()
    }

    pub(crate) fn place(&self, id: InstanceId) -> Place {
        Place { component: self.path(id), ..Place::of_model(&self.model(id).name) }
    }
}

/// Refuses a top model that is past a limit, before anything of its size is built.
pub(crate) fn check_size(top: &Blueprint) -> Fallible<()> {
    let excess = if top.depth > limits::MODEL_DEPTH {
        format!("nests models more than {} deep", limits::MODEL_DEPTH)
    } else if top.instances - 1 > limits::INSTANCES {
        format!("has more than {} million component instances", limits::INSTANCES / 1_000_000)
    } else if top.route_count() > limits::ROUTES {
        format!("has more than {} million routes for messages", limits::ROUTES / 1_000_000)
    } else {
        return Ok(());
    };
    let hint = "Use fewer components: let one atomic model hold many individuals in a table.";
    Err(Problem::new(Code::TooLarge, format!("\"{}\" {excess}.", top.model.name), hint)
        .at(Place::of_model(&top.model.name)))
}

/// Folds `value` into a hash. Seeds and fingerprints rest on it, so it may never change.
#[inline]
pub(crate) fn mix(hash: u64, value: u64) -> u64 {
    let mut mixed = (hash.rotate_left(23) ^ value).wrapping_add(0x9E37_79B9_7F4A_7C15);
    mixed = (mixed ^ mixed >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    mixed ^ mixed >> 31
}

pub(crate) fn hash_text(text: &str) -> u64 {
    text.bytes().fold(text.len() as u64, |hash, byte| mix(hash, u64::from(byte)))
}
