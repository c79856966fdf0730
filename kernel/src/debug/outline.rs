//! The tree of instances, and the links that a message takes through it.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::record::{Passage, Terminal};
use crate::project::{Attachment, Component, Link, Model};
use crate::run::Run;
use crate::structure::{InstanceId, Structure, TOP};

/// An instance of a model within one [`Outline`]. They sort in component order, depth first;
/// members come after all others. A member keeps its `Instance` when the debugger goes back and forth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Instance(pub(super) InstanceId);

impl Instance {
    /// The simulation's model itself.
    pub const TOP: Self = Self(TOP);
}

/// The instances of a run. It is cheap to clone, and can go to another thread.
///
/// Its methods may panic when given an instance of another outline, or a member that it does not [know](Self::knows).
#[derive(Clone)]
pub struct Outline {
    pub(super) structure: Arc<Structure>,
}

/// One coupled model on a message's way, with where the message comes from and goes to in it.
type Leg = (Instance, Attachment, Attachment);

impl Outline {
    pub(super) fn of(run: &Run) -> Option<Self> {
        Some(Self { structure: Arc::clone(&run.lua()?.population().structure()) })
    }

    /// Its name as a component, such as `People[7]` for a member; the top instance goes by its model's.
    pub fn name(&self, instance: Instance) -> &str {
        self.structure.remembered_name(instance.0)
    }

    /// False for a member that is born later in the run.
    pub fn knows(&self, instance: Instance) -> bool {
        (instance.0 as usize) < self.structure.instances.len()
    }

    /// False for a member that is born later or has left.
    pub fn exists(&self, instance: Instance) -> bool {
        self.structure.instances.get(instance.0 as usize).is_some_and(|found| !found.has_left)
    }

    /// Whether it is a group, which has members in place of a state or components.
    pub fn is_group(&self, instance: Instance) -> bool {
        self.structure.is_group(instance.0)
    }

    /// The members of a group, in order of number.
    pub fn members(&self, group: Instance) -> impl DoubleEndedIterator<Item = Instance> + '_ {
        self.structure.members(group.0).map(Instance)
    }

    /// How many members a group has.
    pub fn member_count(&self, group: Instance) -> usize {
        self.structure.group(group.0).map_or(0, |group| group.count())
    }

    /// The member of a group that has this number, if it exists.
    pub fn member(&self, group: Instance, number: u32) -> Option<Instance> {
        self.structure.group(group.0)?.member(number).map(Instance)
    }

    /// The group of which it is a member itself.
    pub fn group_of(&self, instance: Instance) -> Option<Instance> {
        let is_member = self.structure.instances[instance.0 as usize].member == instance.0;
        self.structure.membership(instance.0).filter(|_| is_member).map(|(group, _)| Instance(group))
    }

    /// The names that lead to it from the top model.
    pub fn path(&self, instance: Instance) -> Vec<String> {
        self.structure.path(instance.0)
    }

    /// The instance that these names lead to.
    pub fn find(&self, path: &[String]) -> Option<Instance> {
        self.structure.find(path).map(Instance)
    }

    /// What it is an instance of.
    pub fn model(&self, instance: Instance) -> &Arc<Model> {
        self.structure.model(instance.0)
    }

    /// The coupled instance that holds it. For a member, that is the one that holds its group.
    pub fn parent(&self, instance: Instance) -> Option<Instance> {
        (instance != Instance::TOP).then(|| Instance(self.structure.instances[instance.0 as usize].parent))
    }

    /// Its components, in order.
    pub fn children(&self, instance: Instance) -> impl ExactSizeIterator<Item = Instance> + DoubleEndedIterator + '_ {
        let count = if self.is_group(instance) { 0 } else { self.structure.blueprint(instance.0).parts.len() };
        (0..count).map(move |position| Instance(self.structure.child(instance.0, position)))
    }

    /// Whether `inner` is `outer`, or inside it.
    pub fn contains(&self, outer: Instance, inner: Instance) -> bool {
        self.ancestry(inner).any(|each| each == outer || self.group_of(each) == Some(outer))
    }

    /// The position of the component of `coupled` that is `inner` or holds it.
    pub fn component_towards(&self, coupled: Instance, inner: Instance) -> Option<usize> {
        let child = self.ancestry(inner).find(|each| self.parent(*each) == Some(coupled))?;
        Some(self.structure.instances[child.0 as usize].position as usize)
    }

    /// Whether any instance is an outside program.
    pub(super) fn has_programs(&self) -> bool {
        self.structure.blueprints.iter().any(|blueprint| blueprint.model.command().is_some())
    }

    /// The names of the ports on which a message was sent and arrives.
    pub fn ports(&self, passage: &Passage) -> (&str, Option<&str>) {
        (self.sending_port(passage.from), passage.to.map(|to| self.receiving_port(to)))
    }

    /// The links that a message takes: each a coupled instance, and a position among its model's links.
    pub fn links(&self, passage: &Passage) -> Vec<(Instance, usize)> {
        passage.to.map_or_else(Vec::new, |to| self.links_between(passage.from, to))
    }

    /// Itself, then each that holds it.
    pub(super) fn ancestry(&self, instance: Instance) -> impl Iterator<Item = Instance> + '_ {
        std::iter::successors(Some(instance), |each| self.parent(*each))
    }

    pub(super) fn sending_port(&self, from: Terminal) -> &str {
        let model = self.model(from.instance.unwrap_or(Instance::TOP));
        &(if from.instance.is_some() { &model.outputs } else { &model.inputs })[from.port as usize]
    }

    pub(super) fn receiving_port(&self, to: Terminal) -> &str {
        let model = self.model(to.instance.unwrap_or(Instance::TOP));
        (if to.instance.is_some() { &model.inputs } else { &model.outputs })
            .get(to.port as usize)
            .map_or(Component::NEW, String::as_str)
    }

    pub(super) fn link(&self, coupled: Instance, position: usize) -> &Link {
        &self.links_in(coupled)[position]
    }

    fn links_in(&self, coupled: Instance) -> &[Link] {
        self.model(coupled).composition().map_or(&[], |composition| &composition.links)
    }

    pub(super) fn links_between(&self, from: Terminal, to: Terminal) -> Vec<(Instance, usize)> {
        let mut found = Vec::new();
        let (taken, _) = self.follow(from, &self.legs(from.instance, to.instance));
        let mut ports = BTreeSet::from([self.receiving_port(to)]);
        for (coupled, mut links) in taken.into_iter().rev() {
            links.retain(|link| ports.contains(self.link(coupled, *link).to.port.as_str()));
            ports = links.iter().map(|link| self.link(coupled, *link).from.port.as_str()).collect();
            found.extend(links.into_iter().map(|link| (coupled, link)));
        }
        found
    }

    /// Whether a message from inside `outer` leaves it by this port.
    pub(super) fn leaves_by(&self, from: Terminal, outer: Instance, port: &str) -> bool {
        let mut legs = self.legs(from.instance, None);
        legs.retain(|(coupled, ..)| self.contains(outer, *coupled));
        self.follow(from, &legs).1.contains(port)
    }

    /// Up from the sender to the coupled model that holds both, and down to the receiver.
    fn legs(&self, sender: Option<Instance>, receiver: Option<Instance>) -> Vec<Leg> {
        let holders = |end: Option<Instance>| end.into_iter().flat_map(|end| self.ancestry(end).skip(1));
        let holds = |coupled: Instance, end: Option<Instance>| end.is_some_and(|end| self.contains(coupled, end));
        let top = holders(sender).find(|coupled| holds(*coupled, receiver));
        let mut way: Vec<Instance> = holders(receiver).take_while(|coupled| !holds(*coupled, sender)).collect();
        way.extend(top);
        way.reverse();
        way.splice(..0, holders(sender).take_while(|coupled| !holds(*coupled, receiver)));
        let attachment = |coupled: Instance, end: Option<Instance>| {
            end.and_then(|end| self.component_towards(coupled, end)).map_or(Attachment::Boundary, Attachment::Component)
        };
        way.into_iter().map(|coupled| (coupled, attachment(coupled, sender), attachment(coupled, receiver))).collect()
    }

    /// The links that carry the message in each leg, and the ports that it has reached after the last.
    fn follow(&self, from: Terminal, legs: &[Leg]) -> (Vec<(Instance, Vec<usize>)>, BTreeSet<&str>) {
        let mut ports = BTreeSet::from([self.sending_port(from)]);
        let mut taken = Vec::new();
        for (coupled, start, end) in legs {
            let carries = |link: &Link| {
                link.from.attachment == *start && link.to.attachment == *end && ports.contains(link.from.port.as_str())
            };
            let links = self.links_in(*coupled);
            let positions: Vec<usize> = (0..links.len()).filter(|position| carries(&links[*position])).collect();
            ports = positions.iter().map(|position| links[*position].to.port.as_str()).collect();
            taken.push((*coupled, positions));
        }
        (taken, ports)
    }
}
