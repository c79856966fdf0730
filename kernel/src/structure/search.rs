//! Finds a message's receivers by following the links, for a run with groups, whose routes cannot be laid out before.

use super::blueprint::{BOUNDARY, Wire};
use super::groups::Number;
use super::{Instance, InstanceId, Structure, TOP, Tap, Target};
use crate::limits;

/// What the message carries, at some point of its way.
#[derive(Clone, Copy)]
struct Envelope<'a> {
    /// Sorted. It holds until the message has entered a group.
    address: Option<&'a [Number]>,
    /// The member that it last came out of, or 0.
    sender: Number,
}

pub(crate) struct Search<'a> {
    structure: &'a Structure,
    taps: &'a [Tap],
    found: &'a mut Vec<Target>,
    /// The groups in which it was for a member that has left, once for each.
    pub(crate) lost: Vec<InstanceId>,
    /// A group in which it was for a number that has never been given out.
    pub(crate) unknown: Option<(InstanceId, Number)>,
}

impl<'a> Search<'a> {
    /// Appends the receivers to `found`, in the order of delivery. `sender` may be [`Target::OUTSIDE`].
    #[inline]
    pub(crate) fn run(
        structure: &'a Structure,
        taps: &'a [Tap],
        (sender, port): (InstanceId, u32),
        address: Option<&[Number]>,
        found: &'a mut Vec<Target>,
    ) -> Self {
        let (mut search, envelope) =
            (Self { structure, taps, found, lost: Vec::new(), unknown: None }, Envelope { address, sender: 0 });
        if sender == Target::OUTSIDE {
            search.enter(TOP, port, envelope)
        } else {
            search.leave(sender, port, envelope)
        }
        search
    }

    /// It has stopped at the limit on routes.
    pub(crate) fn is_cut_short(&self) -> bool {
        self.found.len() as u64 > limits::ROUTES
    }

    #[inline]
    fn tap(&mut self, id: InstanceId, is_input: bool, port: u32) {
        // What enters a group is seen once, and not once for each member.
        let is_seen_here = |tap: &Tap| {
            !is_input || self.structure.instances[id as usize].member != id || id == TOP || tap.at.ends_in_number()
        };
        let taps = self
            .taps
            .iter()
            .filter(|tap| (tap.is_input, tap.port) == (is_input, port) && self.structure.fits(&tap.at, id));
        self.found.extend(taps.filter(|tap| is_seen_here(tap)).map(|tap| Target::outside(tap.exit)));
    }

    fn leave(&mut self, id: InstanceId, port: u32, mut envelope: Envelope<'_>) {
        if id == TOP {
            return self.found.push(Target::outside(port));
        }
        self.tap(id, false, port);
        let Instance { parent, position, member, number, .. } = self.structure.instances[id as usize];
        if member == id {
            envelope.sender = number;
        }
        self.follow(parent, (position, port), envelope);
    }

    #[inline]
    fn enter(&mut self, id: InstanceId, port: u32, envelope: Envelope<'_>) {
        self.tap(id, true, port);
        let blueprint = self.structure.blueprint(id);
        if blueprint.is_atomic {
            self.found.push(Target { instance: id, port, sender: envelope.sender });
        } else if blueprint.paths_in[port as usize] > 0 || !self.taps.is_empty() {
            self.follow(id, (BOUNDARY, port), envelope);
        }
    }

    /// Along the links of `coupled` that start at a component's port, or at its own.
    fn follow(&mut self, coupled: InstanceId, from: (u32, u32), envelope: Envelope<'_>) {
        let blueprint = self.structure.blueprint(coupled);
        for wires in blueprint.wires_from(from).chunk_by(|left, right| left.to.0 == right.to.0) {
            match wires[0].to.0 {
                _ if self.is_cut_short() => return,
                BOUNDARY => wires.iter().for_each(|wire| self.leave(coupled, wire.to.1, envelope)),
                position => {
                    let part = &blueprint.parts[position as usize];
                    if part.is_group {
                        self.enter_group(coupled + part.offset, wires, position == from.0, envelope);
                    } else {
                        wires.iter().for_each(|wire| self.enter(coupled + part.offset, wire.to.1, envelope));
                    }
                }
            }
        }
    }

    /// Each member gets it on all of its ports before the next does, as components that are drawn one by one would.
    fn enter_group(&mut self, id: InstanceId, wires: &[Wire], is_from_member: bool, envelope: Envelope<'_>) {
        let new_port = self.structure.model(id).inputs.len() as u32;
        let (to_members, to_new) = wires.split_at(wires.partition_point(|wire| wire.to.1 < new_port));
        wires.iter().for_each(|wire| self.tap(id, true, wire.to.1));
        if let Some(group) = self.structure.group(id).filter(|_| !to_members.is_empty()) {
            let inside = Envelope { address: None, ..envelope };
            let deliver = |search: &mut Self, member: InstanceId| {
                to_members.iter().for_each(|wire| search.enter(member, wire.to.1, inside));
            };
            match envelope.address {
                Some(numbers) => {
                    for number in numbers.iter().copied().filter(|number| !is_from_member || *number != envelope.sender)
                    {
                        match group.member(number) {
                            Some(member) => deliver(self, member),
                            None if number > group.last_number => self.unknown = self.unknown.or(Some((id, number))),
                            None => self.lost.push(id),
                        }
                    }
                }
                None if is_from_member => group.for_each_neighbour(envelope.sender, |_, member| deliver(self, member)),
                None => group.members().for_each(|(_, member)| deliver(self, member)),
            }
        }
        self.found.extend(to_new.iter().map(|_| Target { instance: Target::BIRTH, port: id, sender: envelope.sender }));
    }
}
