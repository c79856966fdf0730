//! The functions of groups and their members.

use std::cell::RefCell;

use rand::Rng;
use rustc_hash::FxHashMap;

use super::Functions;
use super::arguments::{Arguments, described, give};
use super::model::{component, declared};
use super::random::with_stream;
use crate::analysis::functions::groups::{LEAVE, OUTPUT_TO, SET_GRID, SET_NEIGHBOURS, SET_SIZE};
use crate::lua::host::Host;
use crate::lua::ownership::Address;
use crate::lua::vm::{Held, Item, Site, Stack, native};
use crate::problem::{Code, Fallible, Problem};
use crate::project::NameList;
use crate::structure::{Grid, InstanceId, Number};
use crate::tab::Tab;

pub(in crate::lua) const BYTES_PER_NEIGHBOUR: isize = 4;

/// For each group, the highest number of a member that Initialization has named, and the line that did.
#[derive(Default)]
pub(in crate::lua) struct NamedMembers(RefCell<FxHashMap<InstanceId, (Number, Option<Site>)>>);

impl NamedMembers {
    pub(in crate::lua) fn highest(&self, group: InstanceId) -> (Number, Option<Site>) {
        self.0.borrow().get(&group).copied().unwrap_or_default()
    }

    pub(super) fn forget(&self, group: InstanceId) {
        self.0.borrow_mut().remove(&group);
    }
}

pub(super) fn globals() -> Functions {
    vec![
        (c"set_size", native(set_size)),
        (c"set_grid", native(set_grid)),
        (c"set_neighbours", native(set_neighbours)),
        (c"member", native(member)),
        (c"neighbours", native(neighbours)),
        (c"random_neighbour", native(random_neighbour)),
        (c"group_size", native(group_size)),
        (c"leave", native(leave)),
        (c"output_to", native(output_to)),
    ]
}

/// A member's number as Lua sees it, with 0 for none.
#[inline]
pub(in crate::lua) fn number_or_nil(number: Number) -> Held {
    if number == 0 { Held::Nil } else { Held::Number(number.into()) }
}

#[cold]
fn refuse(what: &str, wanted: &str, found: Item<'_>, form: &str) -> Box<Problem> {
    Problem::new(
        Code::BadArgument,
        format!("{what} must be {wanted}, but it is {}.", described(found)),
        format!("Write {form}."),
    )
}

/// The component that the first argument names, which must be a group.
pub(super) fn named_group(host: &Host, arguments: Arguments<'_>) -> Fallible<InstanceId> {
    let id = component(host, arguments)?;
    if host.run.population.is_group(id) {
        return Ok(id);
    }
    let message = format!("The component \"{}\" is not a group.", host.run.population.name(id));
    Err(Problem::new(Code::BadStructure, message, "Select its node in Composition, and make it a group."))
}

fn count(Arguments(stack, form): Arguments<'_>, position: i32, what: &str) -> Fallible<f64> {
    match stack.get(position) {
        Item::Number(count) if count >= 0.0 && count == count.floor() => Ok(count),
        other => Err(refuse(what, "a whole number from 0 up", other, form)),
    }
}

/// `None` for a whole number that no member can have.
#[inline]
fn possible_number(Arguments(stack, form): Arguments<'_>, position: i32) -> Fallible<Option<Number>> {
    match stack.get(position) {
        Item::Number(number) if number == number.floor() => {
            Ok((1.0..=Number::MAX.into()).contains(&number).then_some(number as Number))
        }
        other => Err(refuse("A member", "a whole number", other, form)),
    }
}

#[inline]
fn number(arguments: Arguments<'_>, position: i32) -> Fallible<Number> {
    possible_number(arguments, position)?.ok_or_else(|| {
        let message = format!("No member has the number {}.", described(arguments.0.get(position)));
        Problem::new(Code::UnknownMember, message, "Members are numbered from 1.")
    })
}

/// A member that Initialization names. Whether the group has it is known only when that has ended.
pub(super) fn named_member(
    host: &Host,
    arguments: Arguments<'_>,
    group: InstanceId,
    position: i32,
) -> Fallible<Number> {
    let number = number(arguments, position)?;
    let mut named = host.features.named_members.0.borrow_mut();
    let highest = named.entry(group).or_default();
    if number > highest.0 {
        *highest = (number, arguments.0.site());
    }
    Ok(number)
}

/// Gives `read` the position of each item of a list.
fn each_item(
    Arguments(stack, form): Arguments<'_>,
    position: i32,
    mut read: impl FnMut(i32) -> Fallible<()>,
) -> Fallible<()> {
    let list =
        stack.table(position).ok_or_else(|| refuse("The members", "a list of numbers", stack.get(position), form))?;
    stack.for_each(list, |key| match stack.get(key) {
        Item::Number(_) => read(key + 1),
        _ => Err(refuse("The members", "a list of numbers, with no names in it", stack.get(position), form)),
    })
}

fn set_size(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&SET_SIZE)?;
    let arguments = Arguments(stack, "set_size(group, n)");
    let (group, size) = (named_group(host, arguments)?, count(arguments, 2, "The size of a group")?);
    host.run.population.change(|structure| structure.plan_group(group, size, None)).map(|()| 0)
}

fn set_grid(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&SET_GRID)?;
    let arguments = Arguments(stack, "set_grid(group, columns, rows, {diagonal = true, wrap = true})");
    let group = named_group(host, arguments)?;
    let (columns, rows) = (count(arguments, 2, "The number of columns")?, count(arguments, 3, "The number of rows")?);
    let size = if columns == 0.0 || rows == 0.0 { 0.0 } else { columns * rows };
    let mut grid =
        Grid { columns: columns.min(size) as u32, rows: rows.min(size) as u32, has_diagonals: false, wraps: false };
    match stack.get(4) {
        Item::Nil => (),
        Item::Table(options) => stack.for_each(options, |key| {
            match (stack.get(key), stack.get(key + 1)) {
                (Item::Text(b"diagonal"), Item::Boolean(is_on)) => grid.has_diagonals = is_on,
                (Item::Text(b"wrap"), Item::Boolean(is_on)) => grid.wraps = is_on,
                _ => {
                    let message = "A grid has only the options diagonal and wrap, and each is true or false.";
                    return Err(Problem::new(Code::BadArgument, message, format!("Write {}.", arguments.1)));
                }
            }
            Ok(())
        })?,
        other => return Err(refuse("The options", "a table", other, arguments.1)),
    }
    host.run.population.change(|structure| structure.plan_group(group, size, Some(grid))).map(|()| 0)
}

/// The group of the running instance, and its number there.
#[inline]
fn membership(host: &Host, function: &str) -> Fallible<(InstanceId, Number)> {
    host.run.population.structure().membership(host.instance.get()).ok_or_else(|| {
        let message = format!("{function}() works only in a member of a group, and this is in none.");
        Problem::new(
            Code::NotAMember,
            message,
            "Use the model in a coupled one, select its node there, and make it a group.",
        )
    })
}

fn set_neighbours(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&SET_NEIGHBOURS)?;
    host.refuse_in_test(&SET_NEIGHBOURS)?;
    let is_first = host.tab() == Some(Tab::Initialization);
    let arguments =
        Arguments(stack, if is_first { "set_neighbours(group, member, list)" } else { "set_neighbours(list)" });
    let (group, number) = match is_first {
        true => named_group(host, arguments).and_then(|group| Ok((group, named_member(host, arguments, group, 2)?)))?,
        false => membership(host, SET_NEIGHBOURS.name)?,
    };
    let mut list = Vec::new();
    each_item(arguments, if is_first { 3 } else { 1 }, |item| {
        possible_number(arguments, item).map(|number| list.extend(number))
    })?;
    host.run.population.change(|structure| {
        let group = structure.group_mut(group);
        let before = group.listed(number);
        group.is_network |= is_first;
        group.set_neighbours(number, list);
        host.memory.count_outside(BYTES_PER_NEIGHBOUR * (group.listed(number) as isize - before as isize));
    });
    Ok(0)
}

fn member(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let (group, number) = membership(host, "member")?;
    let cell = host.run.population.structure().group(group).and_then(|group| group.grid?.cell(number));
    let Some((column, row)) = cell else { return give(stack, number_or_nil(number)) };
    stack.push_all([number, column, row].map(|each| Held::Number(each.into()).into()));
    Ok(3)
}

fn neighbours(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let ((group, number), mut all) = (membership(host, "neighbours")?, smallvec::SmallVec::<[Number; 8]>::new());
    host.run
        .population
        .structure()
        .group(group)
        .inspect(|group| group.for_each_neighbour(number, |other, _| all.push(other)));
    let list = stack.push_table(all.len());
    for (index, other) in (1..).zip(all) {
        stack.push(number_or_nil(other));
        stack.set_element(list, index);
    }
    Ok(1)
}

fn random_neighbour(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let ((group, number), structure) = (membership(host, "random_neighbour")?, host.run.population.structure());
    let drawn = with_stream(host, |stream| {
        structure.group(group)?.random_neighbour(number, |below| stream.random_range(0..below))
    });
    give(stack, number_or_nil(drawn.unwrap_or(0)))
}

fn group_size(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let (group, _) = membership(host, "group_size")?;
    let count = host.run.population.structure().group(group).map_or(0, |group| group.count());
    give(stack, Held::Number(count as f64))
}

fn leave(host: &Host, _: Stack<'_>) -> Fallible<i32> {
    host.permit(&LEAVE)?;
    host.refuse_in_test(&LEAVE)?;
    membership(host, LEAVE.name)?;
    let (member, mut leavers) =
        (host.run.population.instance(host.instance.get()).member, host.run.population.leavers.borrow_mut());
    if leavers.last() != Some(&member) {
        leavers.push(member);
    }
    Ok(0)
}

fn output_to(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&OUTPUT_TO)?;
    host.refuse_in_test(&OUTPUT_TO)?;
    let arguments = Arguments(stack, "output_to(member, port, value), where member is a number or a list of them");
    let mut numbers = smallvec::SmallVec::new();
    match stack.get(1) {
        Item::Table(_) => each_item(arguments, 1, |item| number(arguments, item).map(|number| numbers.push(number)))?,
        Item::Nil => {
            let hint = "sender() and random_neighbour() give nil where there is nobody. Test for that first.";
            return Err(Problem::new(Code::BadArgument, "output_to was given nil in place of a member.", hint));
        }
        _ => numbers.push(number(arguments, 1)?),
    }
    numbers.sort_unstable();
    numbers.dedup();
    let port = declared(host, host.instance.get(), NameList::Outputs, arguments, 2)?;
    host.send(stack, port as u32, 3)?;
    host.post.address_last(Address { numbers, sender: host.instance.get(), site: stack.site() });
    Ok(0)
}
