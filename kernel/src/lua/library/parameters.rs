//! Giving parameters their values, holding each to what it accepts, and reading them.

use std::cell::RefCell;
use std::convert::Infallible;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Functions;
use super::arguments::Arguments;
use super::distributions::read_distribution;
use super::groups::{named_group, named_member};
use super::model::{component, declared, give_own};
use super::timetables::Timetable;
use crate::analysis::functions::{GET_PARAMETER, SET_PARAMETER};
use crate::analysis::{exposed_as, place_of_setting};
use crate::lua::host::Host;
use crate::lua::ownership::hold_detached;
use crate::lua::sampling::Gives;
use crate::lua::vm::{Held, Item, Site, Stack, Table, native};
use crate::problem::{Code, Fallible, Place, Problem};
use crate::project::{Accepts, NameList, Offered};
use crate::structure::{InstanceId, Number, TOP};
use crate::time::Unit;

/// An instance, and the position of one of its parameters.
type Key = (InstanceId, usize);

/// A member's number, and the position of one of its parameters.
type MemberKey = (Number, usize);

#[derive(Default)]
pub(in crate::lua) struct Parameters {
    /// Kept until the instance has started.
    values: RefCell<FxHashMap<Key, Held>>,
    /// Those that were given a value, and have not been read.
    unread: RefCell<FxHashSet<Key>>,
    /// The line that gave each value of a coupled instance, which may pass it on. The simulation's have none.
    sites: RefCell<FxHashMap<Key, Option<Site>>>,
    /// By group: what was given to single members, until they come.
    of_members: RefCell<FxHashMap<InstanceId, FxHashMap<MemberKey, Held>>>,
}

impl Parameters {
    pub(in crate::lua) fn is_unread(&self, id: InstanceId, position: usize) -> bool {
        self.unread.borrow().contains(&(id, position))
    }

    pub(in crate::lua) fn set(&self, stack: Stack<'_>, id: InstanceId, position: usize, value: Held) {
        let earlier = self.values.borrow_mut().insert((id, position), value);
        stack.release(earlier.unwrap_or_default());
    }

    /// Gives a member that has just come what was set aside for its number.
    pub(in crate::lua) fn hand_to_member(&self, host: &Host, member: InstanceId, group: InstanceId, number: Number) {
        let mut of_members = self.of_members.borrow_mut();
        let Some(given) = of_members.get_mut(&group).filter(|given| !given.is_empty()) else { return };
        for position in 0..host.run.population.model(member).parameters.len() {
            if let Some(value) = given.remove(&(number, position)) {
                self.values.borrow_mut().insert((member, position), value);
            }
        }
    }

    /// Lets go of the values of an instance that has started, or is gone.
    pub(in crate::lua) fn release(&self, host: &Host, stack: Stack<'_>, id: InstanceId) {
        for position in 0..host.run.population.model(id).parameters.len() {
            stack.release(self.values.borrow_mut().remove(&(id, position)).unwrap_or_default());
        }
    }

    pub(super) fn forget_group(&self, host: &Host, stack: Stack<'_>, group: InstanceId) {
        self.release(host, stack, group);
        let unclaimed = self.of_members.borrow_mut().remove(&group).unwrap_or_default();
        unclaimed.into_values().for_each(|value| stack.release(value));
    }
}

pub(super) fn globals() -> Functions {
    vec![(c"get_parameter", native(get_parameter)), (c"set_parameter", native(set_parameter))]
}

fn get_parameter(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&GET_PARAMETER)?;
    let id = host.instance.get();
    let position = declared(host, id, NameList::Parameters, Arguments(stack, "get_parameter(name)"), 1)?;
    push_parameter(host, stack, position)
}

/// Pushes the value of one of the running instance's parameters.
pub(in crate::lua) fn push_parameter(host: &Host, stack: Stack<'_>, position: usize) -> Fallible<i32> {
    let id = host.instance.get();
    let of_group = || {
        let own = host.run.population.instance(id);
        let group =
            (own.member == id && id != TOP).then(|| host.run.population.child(own.parent, own.position as usize))?;
        host.features.parameters.values.borrow().get(&(group, position)).copied()
    };
    let given = host.features.parameters.values.borrow().get(&(id, position)).copied().or_else(of_group);
    if let Some(value) = given {
        host.features.parameters.unread.borrow_mut().remove(&(id, position));
        return give_own(host, stack, value);
    }
    let parameter = &host.model().parameters[position];
    if parameter.default.trim().is_empty() {
        return Err(missing(host, id, &parameter.name));
    }
    host.loaded_model(id).default_of(host, stack, position)?.push_value(host, stack);
    judge_parameter(host, stack, id, position)
        .map_err(|problem| problem.at(place_of_value(host, id, position, None)))?;
    // A default that draws a random number reads the same each time.
    let value = hold_detached(host, stack, -1)?;
    host.features.parameters.values.borrow_mut().insert((id, position), value);
    Ok(1)
}

fn missing(host: &Host, id: InstanceId, name: &str) -> Box<Problem> {
    let population = &host.run.population;
    let hint = match id {
        TOP => "Give it a value in the simulation's Parameters & Statistics, or a default in the model's.".to_owned(),
        _ => format!(
            "Give it a default, or add set_parameter(\"{}\", \"{name}\", value) to the Initialization of \"{}\".",
            population.structure().component_name(id),
            population.model(population.instance(id).parent).name
        ),
    };
    Problem::new(Code::MissingParameter, format!("The parameter \"{name}\" has no value and no default."), hint)
}

fn set_parameter(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&SET_PARAMETER)?;
    let arguments = Arguments(stack, "set_parameter(component, name, value)");
    let id = component(host, arguments)?;
    // A fourth argument has always been passed over, and a call may give one by accident.
    if !host.run.population.is_group(id) {
        stack.set_top(3);
    }
    let position = declared(host, id, NameList::Parameters, arguments, 2)?;
    if let Item::Nil = stack.get(4) {
        stack.set_top(3);
        return give_parameter(host, stack, id, position).map(|()| 0);
    }
    let arguments = Arguments(stack, "set_parameter(group, name, value, member)");
    let number = named_member(host, arguments, named_group(host, arguments)?, 4)?;
    stack.set_top(3);
    judge_parameter(host, stack, id, position)?;
    let value = hold_detached(host, stack, 3)?;
    let mut of_members = host.features.parameters.of_members.borrow_mut();
    stack.release(of_members.entry(id).or_default().insert((number, position), value).unwrap_or_default());
    Ok(0)
}

/// Gives the value on top to an instance that has yet to start.
pub(in crate::lua) fn give_parameter(host: &Host, stack: Stack<'_>, id: InstanceId, position: usize) -> Fallible<()> {
    judge_parameter(host, stack, id, position)
        .map_err(|problem| problem.at(place_of_value(host, id, position, Some(stack.site()))))?;
    if !host.run.population.is_atomic(id) {
        host.features.parameters.sites.borrow_mut().insert((id, position), stack.site());
    }
    let value = hold_detached(host, stack, -1)?;
    // A group's members may all come later.
    if host.run.population.is_fixed(id) && !host.run.population.is_group(id) {
        host.features.parameters.unread.borrow_mut().insert((id, position));
    }
    host.features.parameters.set(stack, id, position, value);
    Ok(())
}

/// Refuses the value on top, unless the parameter accepts it.
pub(in crate::lua) fn judge_parameter(host: &Host, stack: Stack<'_>, id: InstanceId, position: usize) -> Fallible<()> {
    let parameter = &host.run.population.model(id).parameters[position];
    if parameter.accepts == Accepts::Anything {
        return Ok(());
    }
    let top = stack.top();
    let offered = match Timetable::at(stack, top) {
        Some(timetable) => {
            let value = |row| {
                timetable.push_value(Some(row));
                offered(host, stack).inspect(|_| stack.pop(1))
            };
            Offered::Timetable((0..timetable.rows).map(value).collect::<Fallible<_>>()?)
        }
        None => offered(host, stack)?,
    };
    stack.set_top(top);
    parameter.judge(&offered, &host.run.folder)
}

/// The value on top.
fn offered(host: &Host, stack: Stack<'_>) -> Fallible<Offered> {
    Ok(match stack.get(-1) {
        Item::Nil => Offered::Nil,
        Item::Boolean(value) => Offered::Boolean(value),
        Item::Number(number) => Offered::Number(number),
        Item::Duration(ticks) => {
            let duration = ticks.at(host.run.resolution);
            Offered::Duration(duration.in_units(Unit::SECONDS), duration.to_string())
        }
        Item::Text(text) => Offered::Text(String::from_utf8_lossy(text).into_owned()),
        Item::Table(table) if let Some(distribution) = read_distribution(host, stack, table)? => {
            Offered::Distribution { of_durations: distribution.gives == Gives::Duration }
        }
        Item::Table(table) => offered_table(stack, table),
        other => Offered::Other(other.noun()),
    })
}

/// Of a list, only the numbers matter.
fn offered_table(stack: Stack<'_>, table: Table) -> Offered {
    let (length, mut keys, mut names) = (stack.length(table), 0, 0);
    let Ok(()) = stack.for_each(table, |key| {
        keys += 1;
        names += usize::from(matches!(stack.get(key), Item::Text(_)));
        Ok::<(), Infallible>(())
    });
    let element = |index| {
        stack.push_element(table, index);
        let offered = match stack.get(-1) {
            Item::Number(number) => Offered::Number(number),
            other => Offered::Other(other.noun()),
        };
        stack.pop(1);
        offered
    };
    match keys {
        _ if keys == length && names == 0 => Offered::List((1..).take(length).map(element).collect()),
        _ if keys == names => Offered::Record,
        _ => Offered::Other("a table"),
    }
}

/// Where a value was written. `given` is the line that gave it, or `None` for a default.
fn place_of_value(host: &Host, id: InstanceId, position: usize, given: Option<Option<Site>>) -> Place {
    let population = &host.run.population;
    let name = &population.model(id).parameters[position].name;
    let Some(site) = given else { return Place::of_model(&population.model(id).name).in_parameter(name) };
    if id == TOP {
        return Place::of_simulation(&host.run.simulation).in_parameter(name);
    }
    let parent = population.instance(id).parent;
    let component = &population.name(id);
    match exposed_as(population.model(parent), component, name) {
        Some(own) => {
            place_of_value(host, parent, own, host.features.parameters.sites.borrow().get(&(parent, own)).copied())
        }
        None => place_of_setting(population.model(parent), component, name, host.place_of(site)),
    }
}
