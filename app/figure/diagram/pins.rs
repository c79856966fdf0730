//! The places where links end: each declared port, and each end whose port is missing.

use std::collections::BTreeMap;

use emath::{Pos2, Rect};
use quadevs_kernel::{Attachment, Component, Composition, Link, LinkEnd, Model, NameList};

use super::{LANE, PORT_ROW, teams};

/// Which end of a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Side {
    Source,
    Target,
}

impl Side {
    pub(crate) const BOTH: [Self; 2] = [Self::Source, Self::Target];

    pub(crate) fn end_of(self, link: &Link) -> &LinkEnd {
        if self == Self::Source { &link.from } else { &link.to }
    }

    pub(crate) fn end_of_mut(self, link: &mut Link) -> &mut LinkEnd {
        if self == Self::Source { &mut link.from } else { &mut link.to }
    }
}

/// One upright edge of a node, or of the box: links only leave it, or only arrive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge {
    /// `None` is the box.
    pub(crate) node: Option<usize>,
    pub(crate) side: Side,
}

impl Edge {
    /// Seen from inside, the box's inputs are where links start. Inputs are always on the left.
    pub(crate) fn has_inputs(self) -> bool {
        self.node.is_none() == (self.side == Side::Source)
    }

    pub(crate) fn noun(self) -> &'static str {
        if self.has_inputs() { "input" } else { "output" }
    }

    pub(crate) fn attachment(self) -> Attachment {
        self.node.map_or(Attachment::Boundary, Attachment::Component)
    }

    /// As [`Self::ports_of`], and for a group also `new`.
    pub(crate) fn all_ports<'a>(
        self,
        owner: &'a Model,
        around: &Composition,
    ) -> impl Iterator<Item = &'a str> + use<'a> {
        let has_new = self.has_inputs() && self.node.is_some_and(|node| around.components[node].is_group);
        self.ports_of(owner).iter().map(String::as_str).chain(has_new.then_some(Component::NEW))
    }

    pub(crate) fn ports_of(self, owner: &Model) -> &[String] {
        if self.has_inputs() { &owner.inputs } else { &owner.outputs }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum PinKind {
    Declared,
    /// The port is yet to be chosen, or the model lacks it.
    Missing,
    /// On a component that is not there. It is drawn on the box.
    Stray,
}

pub(crate) struct Pin {
    pub(crate) edge: Edge,
    pub(crate) kind: PinKind,
    pub(crate) label: String,
    pub(crate) links: Vec<usize>,
    is_optional: bool,
    /// From the top. Each arrives by a line of its own, so that two nets never seem joined.
    pub(super) nets: Vec<usize>,
    /// The height of its first line: below the node's top, or in the diagram for a pin of the box.
    pub(super) offset: i32,
    /// The middle of its lines, on the edge.
    pub(crate) at: Pos2,
    pub(crate) label_rect: Rect,
}

impl Pin {
    fn new(edge: Edge, kind: PinKind, label: String) -> Self {
        let (links, nets) = (Vec::new(), Vec::new());
        Self {
            edge,
            kind,
            label,
            links,
            is_optional: false,
            nets,
            offset: 0,
            at: Pos2::ZERO,
            label_rect: Rect::NOTHING,
        }
    }

    /// It is shown only while its node is pointed at, or a link is being drawn.
    pub(crate) fn is_tucked_away(&self) -> bool {
        self.is_optional && self.links.is_empty() && self.edge.node.is_some()
    }

    /// From its first line to its last.
    pub(crate) fn spread(&self) -> i32 {
        self.nets.len().saturating_sub(1) as i32 * LANE
    }

    /// From its first line to that of the next pin.
    pub(super) fn height(&self) -> i32 {
        self.spread() + PORT_ROW
    }

    pub(super) fn offset_of(&self, net: usize) -> i32 {
        self.offset + self.nets.iter().position(|each| *each == net).unwrap_or(0) as i32 * LANE
    }
}

/// How a link is joined up.
#[derive(Clone, Copy)]
pub(crate) struct Joint {
    /// The source's pin and the target's.
    pub(crate) pins: [usize; 2],
    /// Links that fan out of one pin, or else only into one, may share lines. That pin's number names their net.
    pub(crate) net: usize,
    /// The link that runs the other way along the same line.
    pub(crate) partner: Option<usize>,
}

/// All pins, each edge's in the order in which they are drawn, and the joint of each link.
pub(super) fn collect(model: &Model, parts: &[Option<&Model>], composition: &Composition) -> (Vec<Pin>, Vec<Joint>) {
    let links = &composition.links;
    let (mut pins, mut known) = (Vec::new(), BTreeMap::new());
    let partners = teams::partners(links);
    let is_answer = |link: usize| teams::is_answer(&links[link], partners[link]);
    // For each port with links, whether any of them is drawn.
    let mut linked: BTreeMap<(Edge, &str), bool> = BTreeMap::new();
    for (index, side) in (0..links.len()).flat_map(|link| Side::BOTH.map(|side| (link, side))) {
        if let LinkEnd { attachment: Attachment::Component(node), port, .. } = side.end_of(&links[index]) {
            *linked.entry((Edge { node: Some(*node), side }, port)).or_default() |= !is_answer(index);
        }
    }
    let owners = parts.iter().enumerate().filter_map(|(node, part)| Some((Some(node), (*part)?)));
    for (node, owner) in owners.chain([(None, model)]) {
        for edge in Side::BOTH.map(|side| Edge { node, side }) {
            // Of optional ports that are numbered, two are shown, or one more than are in use.
            let number =
                |port: &str| port.parse::<usize>().ok().filter(|_| node.is_some() && is_optional(edge, owner, port));
            let in_use = edge.ports_of(owner).iter().filter(|port| linked.contains_key(&(edge, port)));
            let highest = in_use.filter_map(|port| number(port)).fold(1, usize::max).saturating_add(1);
            let is_shown = |port: &&str| {
                !port.is_empty()
                    && linked.get(&(edge, *port)) != Some(&false)
                    && number(port).is_none_or(|number| number <= highest)
            };
            for port in edge.all_ports(owner, composition).filter(is_shown) {
                known.entry((edge, port)).or_insert(pins.len());
                let is_optional = !edge.ports_of(owner).iter().any(|declared| declared == port)
                    || is_optional(edge, owner, port) && number(port).is_none_or(|number| number > 2);
                pins.push(Pin { is_optional, ..Pin::new(edge, PinKind::Declared, port.to_owned()) });
            }
        }
    }
    let mut ends = Vec::with_capacity(links.len());
    for (index, link) in links.iter().enumerate() {
        ends.push(Side::BOTH.map(|side| {
            if is_answer(index) {
                return 0;
            }
            let (end, fresh) = (side.end_of(link), undeclared(side.end_of(link), side, parts.len()));
            let is_shared = fresh.kind == PinKind::Missing && !end.port.is_empty();
            let pin = if is_shared { *known.entry((fresh.edge, &end.port)).or_insert(pins.len()) } else { pins.len() };
            pins.extend((pin == pins.len()).then_some(fresh));
            pins[pin].links.push(index);
            pin
        }));
    }
    let joint = |link: usize| {
        let ends = ends[partners[link].filter(|_| is_answer(link)).unwrap_or(link)];
        Joint { pins: ends, net: ends[usize::from(pins[ends[0]].links.len() == 1)], partner: partners[link] }
    };
    let joints = (0..links.len()).map(joint).collect();
    (pins, joints)
}

fn is_optional(edge: Edge, owner: &Model, port: &str) -> bool {
    owner.is_optional(if edge.has_inputs() { NameList::Inputs } else { NameList::Outputs }, port)
}

fn undeclared(end: &LinkEnd, side: Side, nodes: usize) -> Pin {
    let label = if end.port.is_empty() { "port".to_owned() } else { format!("{}?", end.port) };
    let on = |node: Option<usize>| Edge { node, side };
    match &end.attachment {
        Attachment::Boundary => Pin::new(on(None), PinKind::Missing, label),
        Attachment::Component(node) if *node < nodes => Pin::new(on(Some(*node)), PinKind::Missing, label),
        Attachment::Component(_) => Pin::new(on(None), PinKind::Stray, label),
        Attachment::Unknown(name) => Pin::new(on(None), PinKind::Stray, format!("{name}? {}", end.port)),
    }
}
