//! The hierarchy laid flat: for each atomic output port, its receivers in the order of delivery.
//!
//! A run never passes a message through coupled models. Before it starts, each link is followed up and out of the
//! sender's coupled models, across, and down into the receiver's. The receivers that this finds are laid end to end
//! in one list, and a port is a stretch of that list. Links are sorted first, so their order in the file cannot matter.

use std::ops::Range;

use super::blueprint::BOUNDARY;
use super::{InstanceId, Number, Pattern, Structure, TOP};
use crate::limits::with_deep_stack;

/// An atomic instance's input port, or an output port of the top model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Target {
    pub(crate) instance: InstanceId,
    pub(crate) port: u32,
    /// The member that the message last came out of, or 0.
    pub(crate) sender: Number,
}

impl Target {
    pub(crate) const OUTSIDE: InstanceId = InstanceId::MAX;
    /// A group's port `new`. The group stands in place of the port.
    pub(crate) const BIRTH: InstanceId = InstanceId::MAX - 1;

    pub(super) fn outside(port: u32) -> Self {
        Self { instance: Self::OUTSIDE, port, sender: 0 }
    }
}

/// An inner port whose messages also leave the top model, by a port that the model does not have.
#[derive(Clone)]
pub(crate) struct Tap {
    pub(crate) at: Pattern,
    pub(crate) is_input: bool,
    pub(crate) port: u32,
    pub(crate) exit: u32,
}

fn taps_at(taps: &[Tap], instance: InstanceId, is_input: bool, port: u32) -> impl Iterator<Item = Target> {
    let here = taps.iter().filter(move |tap| (tap.at.node, tap.is_input, tap.port) == (instance, is_input, port));
    here.map(|tap| Target::outside(tap.exit))
}

#[derive(Default)]
pub(crate) struct Routes {
    pub(crate) targets: Vec<Target>,
    /// Where each source's targets start. The top model's input ports are the first sources.
    starts: Vec<u32>,
    /// For each instance, the source that is its first output port.
    first_source: Vec<u32>,
}

impl Routes {
    /// With groups there are none.
    pub(crate) fn new(structure: &Structure, taps: &[Tap]) -> Self {
        if structure.has_groups() {
            return Self::default();
        }
        let mut routes =
            Self { targets: Vec::new(), starts: vec![0], first_source: vec![0; structure.instances.len()] };
        let top = structure.model(TOP);
        with_deep_stack(|| {
            for port in 0..top.inputs.len() {
                descend(structure, taps, TOP, port as u32, &mut routes.targets);
                routes.starts.push(routes.targets.len() as u32);
            }
            let exits: Vec<_> = (0..top.outputs.len() as u32).map(|port| vec![Target::outside(port)]).collect();
            routes.add(structure, taps, TOP, &exits);
        });
        routes
    }

    /// The positions in `targets` for an input port of the top model.
    pub(crate) fn of_input(&self, port: u32) -> Range<usize> {
        self.starts[port as usize] as usize..self.starts[port as usize + 1] as usize
    }

    /// The positions in `targets` for an atomic instance's output port.
    #[inline]
    pub(crate) fn of_output(&self, instance: InstanceId, port: u32) -> Range<usize> {
        self.of_input(self.first_source[instance as usize] + port)
    }

    /// `exits` holds, for each output port of `id`, where a message goes after leaving by it.
    fn add(&mut self, structure: &Structure, taps: &[Tap], id: InstanceId, exits: &[Vec<Target>]) {
        if structure.is_atomic(id) {
            self.first_source[id as usize] = self.starts.len() as u32 - 1;
            for exit in exits {
                self.targets.extend(exit);
                self.starts.push(self.targets.len() as u32);
            }
            return;
        }
        let blueprint = structure.blueprint(id);
        let mut child_exits: Vec<Vec<Target>> = Vec::new();
        for position in 0..blueprint.parts.len() {
            let child = structure.child(id, position);
            let senders = &structure.blueprint(child).paths_out;
            child_exits.resize_with(senders.len(), Vec::new);
            for (port, exit) in child_exits.iter_mut().enumerate() {
                exit.clear();
                exit.extend(taps_at(taps, child, false, port as u32));
                // A port that nothing can reach was not counted against the limit on routes.
                for wire in blueprint.wires_from((position as u32, port as u32)).iter().filter(|_| senders[port] > 0) {
                    match wire.to {
                        (BOUNDARY, port) => exit.extend(&exits[port as usize]),
                        (sibling, port) => descend(structure, taps, structure.child(id, sibling as usize), port, exit),
                    }
                }
            }
            self.add(structure, taps, child, &child_exits);
        }
    }
}

/// Lists the atomic receivers behind an input port.
fn descend(structure: &Structure, taps: &[Tap], id: InstanceId, port: u32, found: &mut Vec<Target>) {
    let blueprint = structure.blueprint(id);
    let is_tapped_inside = |tap: &Tap| (id + 1..structure.end_of(id)).contains(&tap.at.node);
    found.extend(taps_at(taps, id, true, port));
    if structure.is_atomic(id) {
        found.push(Target { instance: id, port, sender: 0 });
    } else if blueprint.paths_in[port as usize] > 0 || taps.iter().any(is_tapped_inside) {
        for wire in blueprint.wires_from((BOUNDARY, port)) {
            descend(structure, taps, structure.child(id, wire.to.0 as usize), wire.to.1, found);
        }
    }
}
