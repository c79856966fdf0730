//! From a draft to something that can run: names resolved, instances numbered, routes flattened.

mod blueprint;
mod routes;

use std::sync::Arc;

pub(crate) use blueprint::{Blueprint, Catalog, settle_resolution};
pub(crate) use routes::{Routes, Tap, Target};

use crate::limits;
use crate::problem::{Code, Fallible, Place, Problem};
use crate::project::{Model, NameList};

/// An instance, numbered depth first in component order, which is the order that settles ties.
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
}

/// The tree of instances under one top model.
pub(crate) struct Structure {
    /// The models in use, each after those that it uses.
    pub(crate) blueprints: Vec<Blueprint>,
    pub(crate) instances: Vec<Instance>,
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
        let mut pending = vec![Instance { blueprint: top as u32, parent: TOP, position: 0, identity: 0 }];
        while let Some(instance) = pending.pop() {
            let parent = instances.len() as InstanceId;
            instances.push(instance);
            let parts = blueprints[instance.blueprint as usize].parts.iter().zip(&hashes[instance.blueprint as usize]);
            pending.extend(parts.enumerate().rev().map(|(position, (part, name))| Instance {
                blueprint: part.blueprint,
                parent,
                position: position as u32,
                identity: mix(instance.identity, *name),
            }));
        }
        Self { blueprints, instances }
    }

    pub(crate) fn blueprint(&self, id: InstanceId) -> &Blueprint {
        &self.blueprints[self.instances[id as usize].blueprint as usize]
    }

    pub(crate) fn model(&self, id: InstanceId) -> &Arc<Model> {
        &self.blueprint(id).model
    }

    pub(crate) fn is_atomic(&self, id: InstanceId) -> bool {
        self.model(id).composition().is_none()
    }

    pub(crate) fn child(&self, id: InstanceId, position: usize) -> InstanceId {
        id + self.blueprint(id).parts[position].offset
    }

    /// The first instance that is not `id` or inside it.
    pub(crate) fn end_of(&self, id: InstanceId) -> InstanceId {
        id + self.blueprint(id).instances as InstanceId
    }

    /// Its name as a component; the top instance goes by its model's.
    pub(crate) fn name(&self, id: InstanceId) -> &str {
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
            path.push(self.name(id).to_owned());
            id = self.instances[id as usize].parent;
        }
        path.reverse();
        path
    }

    /// The path in one piece, for a sentence.
    pub(crate) fn full_name(&self, id: InstanceId) -> String {
        if id == TOP { self.name(id).to_owned() } else { self.path(id).join(" / ") }
    }

    /// Whether a message on this port can come from, or reach, another instance or a port of the top model.
    pub(crate) fn is_linked(&self, mut id: InstanceId, is_input: bool, port: u32) -> bool {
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
                if (if is_input { &other.paths_out } else { &other.paths_in })[port as usize] > 0 {
                    return true;
                }
            }
            outer_ports.sort_unstable();
            outer_ports.dedup();
            (id, ports) = (parent, outer_ports);
        }
        !ports.is_empty()
    }

    /// The instance that these names lead to from the top model.
    pub(crate) fn find(&self, path: &[String]) -> Fallible<InstanceId> {
        path.iter().try_fold(TOP, |id, name| Ok(self.child(id, self.model(id).find(NameList::Components, name)?)))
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
