//! Links among the ready blocks that cannot be what was meant.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::old_blocks::{self, TeamUse};
use crate::problem::{Code, Place, Problem};
use crate::project::{Attachment, Link, LinkEnd, Model, Project};
use crate::structure::Catalog;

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
        let asks = self.links.iter().filter(|link| node_of(&link.from) == Some(node) && old_blocks::is_request(link));
        asks.map(|link| node_of(&link.to)).collect()
    }

    fn team_fault(&self, node: usize) -> Option<Problem> {
        let team_use = TeamUse::of(self.part(node)?)?;
        let (teams, is_giving) = (self.teams_of(node), team_use == TeamUse::GivesBack);
        let answers = self.links.iter().filter(|link| node_of(&link.to) == Some(node) && old_blocks::is_answer(link));
        if !is_giving && teams != answers.map(|link| node_of(&link.from)).collect() {
            let hint = "Delete the link and draw it again, from \"to team\" to the Team: the link back comes with it.";
            return Some(self.warning(node, "is linked to its Team only one way, so it would wait for ever.", hint));
        }
        if teams.len() > 1 {
            let hint = "Keep one of the links. For a second Team, put a Take before it and a Give back after it.";
            return Some(self.warning(node, "is linked to several Teams, but can use only one.", hint));
        }
        let team = (*teams.first()?)?;
        if team_use == TeamUse::Borrows || self.may_meet_partner(node, team, is_giving) {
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
        let is_shared_outside =
            self.links.iter().any(|link| node_of(&link.to) == Some(team) && self.is_opaque(&link.from));
        let (mut seen, mut pending) = (BTreeSet::from([start]), vec![start]);
        while let Some(node) = pending.pop() {
            let ends = self
                .links
                .iter()
                .filter(|link| old_blocks::carries_items(link))
                .map(|link| if is_giving { [&link.to, &link.from] } else { [&link.from, &link.to] });
            let next = ends.filter(|[near, _]| node_of(near) == Some(node)).filter_map(|[_, far]| node_of(far));
            pending.extend(next.filter(|next| seen.insert(*next)));
        }
        let partner = if is_giving { TeamUse::Takes } else { TeamUse::GivesBack };
        let is_partner = |node: &usize| {
            self.part(*node).and_then(TeamUse::of) == Some(partner) && self.teams_of(*node).contains(&Some(team))
        };
        is_shared_outside || seen.iter().any(is_partner)
    }

    fn is_opaque(&self, end: &LinkEnd) -> bool {
        node_of(end).and_then(|node| self.part(node)).is_none_or(Model::is_coupled)
    }

    /// An input holds the last signal that came, so two sources would take turns there, and not add up.
    fn mixed_signals(&self) -> Vec<Problem> {
        let mut problems = Vec::new();
        for (input, _) in forks(self.links.iter().map(|link| (&link.to, &link.from))) {
            if let Some(node) = node_of(input)
                && self.part(node).is_some_and(old_blocks::takes_signals)
            {
                let fault = format!("gets more than one signal at \"{}\", where each replaces the other.", input.port);
                let hint = "Give each signal an input of its own. To add two, use a and b of a Sum.";
                problems.push(self.warning(node, &fault, hint));
            }
        }
        problems
    }

    /// An output that leads to two blocks gives each of them every item.
    fn doubled_items(&self) -> Vec<Problem> {
        let takes_items = |input: &&&LinkEnd| {
            let part = node_of(input).and_then(|node| self.part(node));
            part.is_some_and(|part| old_blocks::takes_items(part, &input.port))
        };
        let links = self.links.iter().filter(|link| old_blocks::carries_items(link));
        let mut problems = Vec::new();
        for (output, inputs) in forks(links.map(|link| (&link.from, &link.to))) {
            if let Some(node) = node_of(output).filter(|node| self.part(*node).is_some())
                && inputs.iter().filter(takes_items).nth(1).is_some()
            {
                let fault = format!("sends each item by \"{}\" to more than one block, which doubles it.", output.port);
                let hint = "To send each item one way or another, put a Split there. If copies are meant, all is well.";
                problems.push(self.warning(node, &fault, hint));
            }
        }
        problems
    }
}

/// Each near end that is paired with several far ones, with those, in the order of the links.
fn forks<'a>(pairs: impl Iterator<Item = (&'a LinkEnd, &'a LinkEnd)>) -> Vec<(&'a LinkEnd, Vec<&'a LinkEnd>)> {
    let mut forks: Vec<(&LinkEnd, Vec<&LinkEnd>)> = Vec::new();
    let (mut positions, mut seen) = (FxHashMap::default(), FxHashSet::default());
    for (near, far) in pairs.filter(|pair| seen.insert(*pair)) {
        let position = *positions.entry(near).or_insert(forks.len());
        if position == forks.len() {
            forks.push((near, Vec::new()));
        }
        forks[position].1.push(far);
    }
    forks.retain(|(_, far)| far.len() > 1);
    forks
}
