//! Links among the ready blocks that cannot be what was meant. A block is known by its ports, so that it may be
//! renamed or changed.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::problem::{Code, Place, Problem};
use crate::project::{Attachment, Link, LinkEnd, Model, NameList, Project};
use crate::structure::Catalog;

const TO_TEAM: &str = "to team";
const FROM_TEAM: &str = "from team";

struct Plant<'a> {
    model: &'a Model,
    parts: Vec<Option<&'a Model>>,
    links: &'a [Link],
}

pub(super) fn doubtful_links(project: &Project, catalog: &Catalog<'_>, position: usize) -> Vec<Problem> {
    let model = &project.models[position];
    let Some(composition) = model.composition() else { return Vec::new() };
    let part = |component| Some(&*project.models[catalog.usable(position, component)?]);
    let plant = Plant { model, parts: composition.components.iter().map(part).collect(), links: &composition.links };
    let of_teams = (0..plant.parts.len()).filter_map(|node| plant.team_fault(node));
    of_teams.chain(plant.doubled_items()).chain(plant.mixed_signals()).collect()
}

fn node_of(end: &LinkEnd) -> Option<usize> {
    if let Attachment::Component(node) = end.attachment { Some(node) } else { None }
}

fn has(ports: &[String], name: &str) -> bool {
    ports.iter().any(|port| port == name)
}

impl Plant<'_> {
    fn part(&self, node: usize) -> Option<&Model> {
        *self.parts.get(node)?
    }

    fn warning(&self, node: usize, fault: &str, hint: &str) -> Problem {
        let message = format!("\"{}\" {fault}", self.model.components()[node].name);
        let place = Place { node: Some(node), ..Place::of_model(&self.model.name) };
        *Problem::new(Code::DoubtfulLink, message, hint).into_warning().at(place)
    }

    /// What its `to team` leads to. `None` among them is the coupled model's own port.
    fn teams_of(&self, node: usize) -> BTreeSet<Option<usize>> {
        let asks = self.links.iter().filter(|link| node_of(&link.from) == Some(node) && link.from.port == TO_TEAM);
        asks.map(|link| node_of(&link.to)).collect()
    }

    fn team_fault(&self, node: usize) -> Option<Problem> {
        let part = self.part(node).filter(|part| has(&part.outputs, TO_TEAM) && part.composition().is_none())?;
        let (teams, is_giving) = (self.teams_of(node), !has(&part.inputs, FROM_TEAM));
        let answers = self.links.iter().filter(|link| node_of(&link.to) == Some(node) && link.to.port == FROM_TEAM);
        if !is_giving && teams != answers.map(|link| node_of(&link.from)).collect() {
            let hint = "Delete the link and draw it again, from \"to team\" to the Team: the link back comes with it.";
            return Some(self.warning(node, "is linked to its Team only one way, so it would wait for ever.", hint));
        }
        if teams.len() > 1 {
            let hint = "Keep one of the links. For a second Team, put a Take before it and a Give back after it.";
            return Some(self.warning(node, "is linked to several Teams, but can use only one.", hint));
        }
        let team = (*teams.first()?)?;
        if part.is_optional(NameList::Outputs, TO_TEAM) || self.may_meet_partner(node, team, is_giving) {
            return None;
        }
        Some(match is_giving {
            true => self.warning(
                node,
                "gives back to a Team from which its items took nothing.",
                "Put a Take before it, and link that to the same Team.",
            ),
            false => self.warning(
                node,
                "takes from a Team to which its items never give back.",
                "Put a Give back after it, and link that to the same Team.",
            ),
        })
    }

    /// Whether items can pass a Take before this Give back, or a Give back after this Take. Outside the coupled
    /// model, or inside a coupled node, they might.
    fn may_meet_partner(&self, start: usize, team: usize, is_giving: bool) -> bool {
        let carries_items =
            |link: &&Link| link.from.port != TO_TEAM && link.to.port != FROM_TEAM && link.to.port != "hold";
        let is_shared_outside =
            self.links.iter().any(|link| node_of(&link.to) == Some(team) && self.is_opaque(&link.from));
        let (mut seen, mut pending) = (BTreeSet::from([start]), vec![start]);
        while let Some(node) = pending.pop() {
            let ends = self
                .links
                .iter()
                .filter(carries_items)
                .map(|link| if is_giving { [&link.to, &link.from] } else { [&link.from, &link.to] });
            let next = ends.filter(|[near, _]| node_of(near) == Some(node)).filter_map(|[_, far]| node_of(far));
            pending.extend(next.filter(|next| seen.insert(*next)));
        }
        let is_partner = |node: &usize| {
            let fits = |part: &Model| {
                !part.is_optional(NameList::Outputs, TO_TEAM) && has(&part.inputs, FROM_TEAM) == is_giving
            };
            self.part(*node).is_some_and(fits) && self.teams_of(*node).contains(&Some(team))
        };
        is_shared_outside || seen.iter().any(is_partner)
    }

    fn is_opaque(&self, end: &LinkEnd) -> bool {
        node_of(end).and_then(|node| self.part(node)).is_none_or(|part| part.composition().is_some())
    }

    /// An input holds the last signal that came, so two sources would take turns there, and not add up.
    fn mixed_signals(&self) -> Vec<Problem> {
        let reads_signals = |part: &Model| part.tabs().iter().any(|tab| part.code(*tab).contains("signal.slope"));
        let mut senders: FxHashMap<&LinkEnd, &LinkEnd> = FxHashMap::default();
        let mixed = self.links.iter().filter_map(|link| {
            senders.insert(&link.to, &link.from).filter(|other| **other != link.from)?;
            let node = node_of(&link.to).filter(|node| self.part(*node).is_some_and(reads_signals))?;
            let fault = format!("gets more than one signal at \"{}\", where each replaces the other.", link.to.port);
            Some(self.warning(node, &fault, "Give each signal an input of its own. To add two, use a and b of a Sum."))
        });
        let mut mixed: Vec<Problem> = mixed.collect();
        mixed.dedup();
        mixed
    }

    /// An output that leads to two blocks gives each of them every item.
    fn doubled_items(&self) -> Vec<Problem> {
        let reads_items = |part: &Model| part.tabs().iter().any(|tab| part.code(*tab).contains(".born"));
        let mut receivers: FxHashMap<&LinkEnd, &LinkEnd> = FxHashMap::default();
        let doubled =
            self.links.iter().filter(|link| link.from.port != TO_TEAM && link.to.port == "in").filter_map(|link| {
                self.part(node_of(&link.to)?).filter(|part| reads_items(part))?;
                receivers.insert(&link.from, &link.to).filter(|other| **other != link.to)?;
                let node = node_of(&link.from).filter(|node| self.part(*node).is_some())?;
                let fault =
                    format!("sends each item by \"{}\" to more than one block, which doubles it.", link.from.port);
                Some(self.warning(
                    node,
                    &fault,
                    "To send each item one way or another, put a Split there. If copies are meant, all is well.",
                ))
            });
        let mut doubled: Vec<Problem> = doubled.collect();
        doubled.dedup();
        doubled
    }
}
