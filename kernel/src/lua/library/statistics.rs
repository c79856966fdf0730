//! Setting statistics, and reading those of components.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::Functions;
use super::arguments::Arguments;
use super::groups::number_or_nil;
use super::model::{component, declared, give_own};
use crate::analysis::functions::{GET_STATISTIC, SET_STATISTIC};
use crate::lua::host::Host;
use crate::lua::ownership::hold_detached;
use crate::lua::vm::{Held, Stack, native};
use crate::problem::Fallible;
use crate::project::NameList;
use crate::structure::{InstanceId, Number};

/// About what one of a member takes outside Lua.
const BYTES_PER_STATISTIC: isize = 48;

#[derive(Default)]
pub(in crate::lua) struct Statistics {
    /// By instance and position.
    values: RefCell<FxHashMap<(InstanceId, usize), Held>>,
    /// By group. They outlast the members that set them.
    of_members: RefCell<FxHashMap<InstanceId, Vec<OfMember>>>,
}

struct OfMember {
    position: usize,
    member: Number,
    value: Held,
}

impl Statistics {
    /// `nil` if it has not been set.
    pub(in crate::lua) fn get(&self, id: InstanceId, position: usize) -> Held {
        self.values.borrow().get(&(id, position)).copied().unwrap_or_default()
    }

    pub(in crate::lua) fn set(&self, stack: Stack<'_>, id: InstanceId, position: usize, value: Held) {
        let earlier = self.values.borrow_mut().insert((id, position), value);
        stack.release(earlier.unwrap_or_default());
    }

    /// If the instance that has been finalized is a member, its group keeps its statistics.
    pub(in crate::lua) fn hand_to_group(&self, host: &Host, id: InstanceId) {
        let population = &host.run.population;
        let membership = population.structure().membership(id);
        let Some((group, member)) = membership.filter(|_| population.instance(id).member == id) else { return };
        for position in 0..population.model(id).statistics.len() {
            if let Some(value) = self.values.borrow_mut().remove(&(id, position)) {
                self.of_members.borrow_mut().entry(group).or_default().push(OfMember { position, member, value });
                host.memory.count_outside(BYTES_PER_STATISTIC);
            }
        }
    }

    pub(super) fn forget(&self, host: &Host, stack: Stack<'_>, id: InstanceId) {
        for position in 0..host.run.population.model(id).statistics.len() {
            stack.release(self.values.borrow_mut().remove(&(id, position)).unwrap_or_default());
        }
    }

    pub(super) fn forget_group(&self, host: &Host, stack: Stack<'_>, group: InstanceId) {
        let kept = self.of_members.borrow_mut().remove(&group).unwrap_or_default();
        for statistic in kept {
            host.memory.count_outside(-BYTES_PER_STATISTIC);
            stack.release(statistic.value);
        }
    }
}

pub(super) fn globals() -> Functions {
    vec![(c"get_statistic", native(get_statistic)), (c"set_statistic", native(set_statistic))]
}

fn get_statistic(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&GET_STATISTIC)?;
    if !host.model().is_coupled() {
        return Err(GET_STATISTIC.wrong_kind());
    }
    let arguments = Arguments(stack, "get_statistic(component, name)");
    let id = component(host, arguments)?;
    let position = declared(host, id, NameList::Statistics, arguments, 2)?;
    if host.run.population.is_group(id) {
        return give_those_of_members(host, stack, id, position);
    }
    give_own(host, stack, host.features.statistics.get(id, position))
}

/// Pushes a table of the members' values of a statistic, by number.
fn give_those_of_members(host: &Host, stack: Stack<'_>, group: InstanceId, position: usize) -> Fallible<i32> {
    let table = stack.push_table(0);
    let of_members = host.features.statistics.of_members.borrow();
    for statistic in of_members.get(&group).into_iter().flatten().filter(|each| each.position == position) {
        stack.push(number_or_nil(statistic.member));
        give_own(host, stack, statistic.value)?;
        stack.replace(-2);
        stack.raw_set(table);
    }
    Ok(1)
}

fn set_statistic(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&SET_STATISTIC)?;
    let id = host.instance.get();
    let position = declared(host, id, NameList::Statistics, Arguments(stack, "set_statistic(name, value)"), 1)?;
    stack.set_top(2);
    host.features.statistics.set(stack, id, position, hold_detached(host, stack, 2)?);
    Ok(0)
}
