//! Members that come and go.
//!
//! In the fixed tree, a group stands where one member would, as a *template* that never runs. Its number there is the
//! group's. A member is a copy of the template's stretch of instances, in slots after the fixed ones, so that all which
//! holds between an instance and its components holds there too. The slots of one that has left go to the next.

use std::sync::Arc;

use smallvec::SmallVec;

use super::groups::{Grid, Group, Number};
use super::{Instance, InstanceId, Structure, TOP, hash_text, mix};
use crate::limits;
use crate::problem::{Code, Fallible, Problem};

/// Instances compare by this as they stand in the component order.
pub(crate) type OrderKey = SmallVec<[u64; 2]>;

impl Structure {
    pub(crate) fn has_groups(&self) -> bool {
        self.blueprints.iter().flat_map(|blueprint| &blueprint.parts).any(|part| part.is_group)
    }

    /// Whether it is a group itself, and not one of its members.
    #[inline]
    pub(crate) fn is_group(&self, id: InstanceId) -> bool {
        let Instance { parent, position, member, .. } = self.instances[id as usize];
        id != TOP && member != id && self.blueprint(parent).parts[position as usize].is_group
    }

    /// The group of the nearest member that is the instance or holds it, and that member's number.
    #[inline]
    pub(crate) fn membership(&self, id: InstanceId) -> Option<(InstanceId, Number)> {
        let Instance { member, number, .. } = self.instances[id as usize];
        let root = &self.instances[member as usize];
        (member != TOP).then(|| (self.child(root.parent, root.position as usize), number))
    }

    /// `None` until Initialization has said something of it.
    #[inline]
    pub(crate) fn group(&self, id: InstanceId) -> Option<&Group> {
        self.groups.get(&id)
    }

    pub(crate) fn group_mut(&mut self, id: InstanceId) -> &mut Group {
        self.groups.entry(id).or_default()
    }

    pub(crate) fn members(&self, group: InstanceId) -> impl DoubleEndedIterator<Item = InstanceId> {
        self.group(group).into_iter().flat_map(Group::members).map(|(_, id)| id)
    }

    /// The group that has the most members, with their number.
    pub(crate) fn largest_group(&self) -> Option<(InstanceId, usize)> {
        self.groups.iter().map(|(id, group)| (group.count(), *id)).max().map(|(count, id)| (id, count))
    }

    /// Says how a group starts. `size` may be any number, since the limit is checked here.
    pub(crate) fn plan_group(&mut self, id: InstanceId, size: f64, grid: Option<Grid>) -> Fallible<()> {
        let (each, earlier) = (self.blueprint(id).instances, self.group(id).and_then(|group| group.first_size));
        let others = self.counted - u64::from(earlier.unwrap_or(0)) * each;
        if size * each as f64 + others as f64 > limits::INSTANCES as f64 {
            return Err(self.too_many(id, "Make it smaller, or let one atomic model hold many individuals in a table."));
        }
        self.counted = others + size as u64 * each;
        let group = self.group_mut(id);
        (group.first_size, group.grid) = (Some(size as u32), grid);
        Ok(())
    }

    /// Counts one more member than was planned against the limits.
    pub(crate) fn plan_birth(&mut self, group: InstanceId) -> Fallible<()> {
        self.counted += self.blueprint(group).instances;
        if self.counted > limits::INSTANCES {
            return Err(self.too_many(group, "Look for members that breed faster than they leave."));
        }
        if self.group(group).is_some_and(|group| group.last_number == Number::MAX) {
            let message =
                format!("The group \"{}\" has used all of its {} numbers.", self.full_name(group), Number::MAX);
            return Err(Problem::new(Code::TooLarge, message, "Make the run shorter."));
        }
        Ok(())
    }

    fn too_many(&self, group: InstanceId, hint: &str) -> Box<Problem> {
        let (name, limit) = (self.full_name(group), limits::INSTANCES / 1_000_000);
        Problem::new(
            Code::TooLarge,
            format!("The group \"{name}\" would take the run past {limit} million instances."),
            hint,
        )
    }

    /// Makes the next member, which has been planned.
    pub(crate) fn add_member(&mut self, group: InstanceId) -> InstanceId {
        let (own, length) = (self.instances[group as usize], self.blueprint(group).instances as InstanceId);
        let free = self.free_slots.get_mut(&own.node).and_then(Vec::pop);
        let member = free.unwrap_or(self.instances.len() as InstanceId);
        self.instances.resize(self.instances.len().max((member + length) as usize), own);
        let all = self.group_mut(group);
        all.add(member);
        let number = all.last_number;
        let name = member_name(self.component_name(group), number);
        let identity = mix(self.instances[own.parent as usize].identity, hash_text(&name));
        self.instances[member as usize] = Instance { identity, member, number, ..own };
        for offset in 1..length {
            let template = self.instances[(own.node + offset) as usize];
            let parent = member + (template.parent - own.node);
            let identity = mix(self.instances[parent as usize].identity, hash_text(self.component_name(template.node)));
            self.instances[(member + offset) as usize] = Instance { parent, identity, member, number, ..template };
        }
        if let Some(names) = &mut self.member_names {
            names.insert(member, name.into());
        }
        member
    }

    /// Takes a member out, with all the groups inside it.
    pub(crate) fn remove_member(&mut self, member: InstanceId) {
        let Some((group, number)) = self.membership(member) else { return };
        for id in member..self.end_of(member) {
            self.instances[id as usize].has_left = true;
            let inner: Vec<InstanceId> = self.members(id).collect();
            inner.into_iter().for_each(|inner| self.remove_member(inner));
            self.groups.remove(&id);
        }
        self.group_mut(group).remove(number);
        self.counted -= self.blueprint(member).instances;
        if self.member_names.is_none() {
            self.free_slots.entry(self.instances[member as usize].node).or_default().push(member);
        }
    }

    /// From now on no slot is used twice, so that each stays one member's for whoever looks back.
    pub(crate) fn remember_members(&mut self) {
        self.member_names = Some(Default::default());
    }

    /// As [`Self::name`], once members are remembered.
    pub(crate) fn remembered_name(&self, id: InstanceId) -> &str {
        self.member_names.as_ref().and_then(|names| names.get(&id)).map_or_else(|| self.component_name(id), Arc::as_ref)
    }

    /// Visits it and all that exists inside it, in component order. A group comes before its members.
    pub(crate) fn for_each_below(&self, root: InstanceId, visit: &mut impl FnMut(InstanceId)) {
        let mut id = root;
        while id < self.end_of(root) {
            visit(id);
            if self.is_group(id) {
                self.members(id).for_each(|member| self.for_each_below(member, visit));
            }
            id = if self.is_group(id) { self.end_of(id) } else { id + 1 };
        }
    }

    /// The members that are it or hold it, from the inside out.
    pub(crate) fn members_around(&self, id: InstanceId) -> impl Iterator<Item = &Instance> {
        let nearest = |id: InstanceId| Some(self.instances[id as usize].member).filter(|member| *member != TOP);
        let members =
            std::iter::successors(nearest(id), move |member| nearest(self.instances[*member as usize].parent));
        members.map(|member| &self.instances[member as usize])
    }

    pub(crate) fn order_key(&self, id: InstanceId) -> OrderKey {
        let mut key = OrderKey::from_elem(u64::from(self.instances[id as usize].node) << 32, 1);
        key.extend(self.members_around(id).map(|member| u64::from(member.node) << 32 | u64::from(member.number)));
        key.reverse();
        key
    }
}

pub(super) fn member_name(group: &str, number: Number) -> String {
    format!("{group}[{number}]")
}
