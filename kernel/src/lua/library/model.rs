//! The names that a model declares, as the arguments of functions.

use super::arguments::Arguments;
use crate::lua::host::Host;
use crate::lua::ownership::{Constants, push_copy};
use crate::lua::vm::{Held, Stack};
use crate::problem::Fallible;
use crate::project::NameList;
use crate::structure::InstanceId;

/// The position of the name at `position` in one of the lists of an instance's model.
pub(super) fn declared(
    host: &Host,
    id: InstanceId,
    list: NameList,
    arguments: Arguments<'_>,
    position: i32,
) -> Fallible<usize> {
    host.run.population.model(id).find(list, &arguments.text(position)?)
}

/// The component that the first argument names.
pub(super) fn component(host: &Host, arguments: Arguments<'_>) -> Fallible<InstanceId> {
    let id = host.instance.get();
    let known = host.loaded_model(id).component_positions.get(arguments.text(1)?.as_bytes()).copied();
    Ok(host.run.population.child(id, known.map_or_else(|| declared(host, id, NameList::Components, arguments, 1), Ok)?))
}

/// Pushes a parameter or a statistic that the caller may keep and change.
pub(super) fn give_own(host: &Host, stack: Stack<'_>, value: Held) -> Fallible<i32> {
    stack.push(value);
    push_copy(host, stack, -1, Constants::Shared).map(|()| 1)
}
