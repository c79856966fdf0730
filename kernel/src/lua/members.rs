//! What Lua keeps for groups, and lets go of when a member leaves.

use std::cell::Ref;

use rustc_hash::FxHashMap;

use super::host::Host;
use super::library::{BYTES_PER_NEIGHBOUR, judge_parameter};
use super::ownership::{self, hold_detached};
use super::runtime::Runtime;
use super::vm::{Held, Item, Site, Stack};
use crate::engine::{Clock, Membership, MessageId};
use crate::problem::{Code, Fallible, Place, Problem};
use crate::project::NameList;
use crate::structure::{InstanceId, Number};
use crate::tab::Tab;
use crate::time::Ticks;
use crate::value::Value;

/// About what an instance takes outside Lua, with room to grow.
pub(super) const BYTES_PER_INSTANCE: isize = 256;

const BYTES_PER_STATISTIC: isize = 48;

#[derive(Default)]
pub(super) struct GroupData {
    /// By a member's number and the parameter's position, until that member starts.
    pub(super) parameters: FxHashMap<(Number, usize), Held>,
    /// The highest number that Initialization has named, and the line that did.
    pub(super) highest_named: (Number, Option<Site>),
    /// The statistic's position, the member's number and the value.
    pub(super) statistics: Vec<(usize, Number, Held)>,
}

impl Host {
    /// Hands the statistics of a member that has been finalized to its group.
    pub(super) fn keep_statistics_of_member(&self, id: InstanceId) {
        let membership = self.run.population.structure().membership(id);
        let Some((group, number)) = membership.filter(|_| self.run.population.instance(id).member == id) else {
            return;
        };
        for position in 0..self.run.population.model(id).statistics.len() {
            if let Some(value) = self.statistics.borrow_mut().remove(&(id, position)) {
                self.groups.borrow_mut().entry(group).or_default().statistics.push((position, number, value));
                self.memory.count_outside(BYTES_PER_STATISTIC);
            }
        }
    }

    /// Takes the parameters out of a message to the port `new`, which is on top of the stack.
    fn read_birth(&self, stack: Stack<'_>, member: InstanceId) -> Fallible<()> {
        let hint = "Send nil, or a table of parameter values by name, such as {Energy = 5}.";
        let refuse =
            |found: &str| Problem::new(Code::BadParameter, format!("A message to the port \"new\" {found}."), hint);
        match stack.get(-1) {
            Item::Nil => Ok(()),
            Item::Table(table) => stack.for_each(table, |key| {
                let Item::Text(name) = stack.get(key) else { return Err(refuse("has a value with no name")) };
                let position = self.model().find(NameList::Parameters, &String::from_utf8_lossy(name))?;
                judge_parameter(self, stack, member, position)?;
                let value = hold_detached(self, stack, -1)?;
                stack.release(self.parameters.borrow_mut().insert((member, position), value).unwrap_or_default());
                Ok(())
            }),
            other => Err(refuse(&format!("is {}", other.noun()))),
        }
    }
}

impl Membership for Runtime {
    #[inline]
    fn address_of(&self, message: MessageId) -> Option<Ref<'_, [Number]>> {
        self.host.post.address_of(message).map(|address| Ref::map(address, |address| &address.numbers[..]))
    }

    fn unknown_member(&self, message: MessageId, group: InstanceId, number: Number) -> Box<Problem> {
        let last = self.population().structure().group(group).map_or(0, |group| group.last_number);
        let problem = unknown_member(&self.population().full_name(group), Value::Number(number.into()), last);
        let Some(address) = self.host.post.address_of(message) else { return problem };
        self.host.instance.set(address.sender);
        self.host.locate(problem, address.site)
    }

    #[inline]
    fn chain_of(&self, message: MessageId, least: u64) -> u64 {
        self.host.post.lengthen_chain(message, least)
    }

    fn check_group(&self, group: InstanceId) -> Fallible<u32> {
        let (structure, own) = (self.population().structure(), self.population().instance(group));
        let name = structure.name(group);
        let Some(size) = structure.group(group).and_then(|group| group.first_size) else {
            let place = Place { node: Some(own.position as usize), ..structure.place(own.parent) };
            return Err(crate::analysis::group_without_size(&name).at(place));
        };
        let (highest, site) = self.host.groups.borrow().get(&group).map(|data| data.highest_named).unwrap_or_default();
        if highest > size
            && !structure.blueprint(own.parent).has_births(own.position, structure.model(group).inputs.len())
        {
            self.enter(own.parent, Some(Tab::Initialization), self.host.clock.get());
            return Err(self.host.locate(unknown_member(&name, Value::Number(highest.into()), size), site));
        }
        Ok(size)
    }

    fn admit(&self, member: InstanceId, birth: Option<MessageId>, now: Ticks) -> Fallible<()> {
        let (host, stack) = (&*self.host, self.vm.stack());
        let Some((group, number)) = self.population().structure().membership(member) else { return Ok(()) };
        if let Some(data) = host.groups.borrow_mut().get_mut(&group).filter(|data| !data.parameters.is_empty()) {
            let positions = 0..self.population().model(member).parameters.len();
            let own = positions
                .filter_map(|position| Some(((member, position), data.parameters.remove(&(number, position))?)));
            host.parameters.borrow_mut().extend(own);
        }
        let Some(message) = birth else { return Ok(()) };
        self.enter(member, None, Clock { now, ..Clock::default() });
        stack.push(host.post.value_of(message).0);
        let read = host.read_birth(stack, member);
        stack.set_top(0);
        read.map_err(|problem| {
            let own = self.population().instance(member);
            let (node, component) = (Some(own.position as usize), self.population().path(member));
            problem.at(Place {
                node,
                component,
                time: Some(now.at(host.run.resolution)),
                ..self.population().place(own.parent)
            })
        })
    }

    fn forget(&self, id: InstanceId, now: Ticks) -> Fallible<()> {
        let (host, stack, model) = (&*self.host, self.vm.stack(), self.population().model(id));
        (0..model.parameters.len()).for_each(|position| {
            stack.release(host.parameters.borrow_mut().remove(&(id, position)).unwrap_or_default())
        });
        if self.population().is_group(id) {
            let GroupData { parameters, statistics, .. } = host.groups.borrow_mut().remove(&id).unwrap_or_default();
            host.memory.count_outside(-BYTES_PER_STATISTIC * statistics.len() as isize);
            parameters
                .into_values()
                .chain(statistics.into_iter().map(|(.., value)| value))
                .for_each(|value| stack.release(value));
            return Ok(());
        }
        (0..model.statistics.len()).for_each(|position| {
            stack.release(host.statistics.borrow_mut().remove(&(id, position)).unwrap_or_default())
        });
        let (variables, process) = {
            let data = &mut host.instances.borrow_mut()[id as usize];
            (data.variables.take(), data.process.take())
        };
        if let Some(process) = process {
            super::process::let_go(host, stack, &process.borrow());
        }
        if let Some(variables) = variables {
            ownership::let_go_of_state(host, stack, id, variables);
            stack.release(variables);
        }
        let structure = self.population().structure();
        let own_list = structure.membership(id).filter(|_| structure.instances[id as usize].member == id);
        let listed = own_list.and_then(|(group, number)| Some(structure.group(group)?.listed(number)));
        host.memory.count_outside(-BYTES_PER_INSTANCE - BYTES_PER_NEIGHBOUR * listed.unwrap_or(0) as isize);
        host.beats.borrow_mut().offered.remove(&id);
        if let Some(shapes) = host.shapes.borrow_mut().shown.remove(&id) {
            host.tell_of_hidden(shapes.into_values(), now);
        }
        host.measures.borrow_mut().withdraw(id, now)
    }
}

pub(super) fn unknown_member(group: &str, number: Value, last: Number) -> Box<Problem> {
    let hint = match last {
        0 => "It has had no members yet.".to_owned(),
        _ => format!(
            "Its members have had the numbers from 1 to {last}. member(), sender() and random_neighbour() give such numbers."
        ),
    };
    Problem::new(Code::UnknownMember, format!("The group \"{group}\" has never had a member number {number}."), hint)
}
