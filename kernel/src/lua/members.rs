//! What Lua does when a member of a group comes or leaves.

use std::cell::Ref;

use super::host::Host;
use super::library::{BYTES_PER_NEIGHBOUR, judge_parameter};
use super::ownership::{self, hold_detached};
use super::runtime::Runtime;
use super::vm::{Item, Stack};
use crate::engine::{Clock, Membership, MessageId};
use crate::problem::{Code, Fallible, Place, Problem};
use crate::project::NameList;
use crate::structure::{InstanceId, Number};
use crate::tab::Tab;
use crate::time::Ticks;
use crate::value::Value;

/// About what an instance takes outside Lua, with room to grow.
pub(super) const BYTES_PER_INSTANCE: isize = 256;

impl Host {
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
                self.features.parameters.set(stack, member, position, value);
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
        let (highest, site) = self.host.features.named_members.highest(group);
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
        host.features.parameters.hand_to_member(host, member, group, number);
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
        let (host, stack) = (&*self.host, self.vm.stack());
        if self.population().is_group(id) {
            host.features.forget_group(host, stack, id);
            return Ok(());
        }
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
        host.features.forget(host, stack, id, now)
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
