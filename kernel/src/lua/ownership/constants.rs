//! Making tables and variables constant.

use std::rc::Rc;

use super::barrier::check_change;
use super::descent::too_deep;
use super::refusals;
use crate::limits::TABLE_DEPTH;
use crate::lua::host::Host;
use crate::lua::switches::Switch;
use crate::lua::vm::{Site, Stack, Table};
use crate::problem::Fallible;

/// Freezes a table, all that it holds, and their metatables. It is refused like a change at `site`.
pub(in crate::lua) fn freeze(
    host: &Host,
    stack: Stack<'_>,
    table: Table,
    site: &dyn Fn() -> Option<Site>,
) -> Fallible<()> {
    freeze_below(host, stack, table, site, 0)
}

fn freeze_below(
    host: &Host,
    stack: Stack<'_>,
    table: Table,
    site: &dyn Fn() -> Option<Site>,
    depth: usize,
) -> Fallible<()> {
    if stack.is_frozen(table) {
        return Ok(());
    }
    if depth == TABLE_DEPTH {
        return Err(too_deep("made constant"));
    }
    if check_change(host, stack, table, site)? {
        host.ownership.ledger.borrow_mut().tables.remove(&table.address);
    }
    stack.freeze(table);
    if let Some(metatable) = stack.push_metatable(table.position) {
        if stack.push_metafield(table.position, c"__mode") {
            return Err(refusals::weak_table(host, site()));
        }
        freeze_below(host, stack, metatable, site, depth + 1)?;
        stack.pop(1);
    }
    stack.for_each(table, |key| {
        if stack.is_object(key) {
            return Err(refusals::bad_key(host, site(), "made constant"));
        }
        stack.table(key + 1).map_or(Ok(()), |inner| freeze_below(host, stack, inner, site, depth + 1))
    })
}

/// Ends an initialization: every variable that it assigned is now constant.
pub(in crate::lua) fn make_constants(host: &Host, stack: Stack<'_>) -> Fallible<()> {
    let id = host.instance.get();
    let (model, assigned) = (host.loaded_model(id), host.ownership.new_constants.take());
    let Some(variables) = host.instances.borrow()[id as usize].variables else { return Ok(()) };
    let variables = stack.push_table_reference(variables);
    for slot in (0..assigned.len()).filter(|slot| assigned[*slot]) {
        model.ever_constant.cells().get(slot).into_iter().for_each(|flag| flag.set(1));
        stack.push_element(variables, slot as i32);
        stack.table(-1).map_or(Ok(()), |table| freeze(host, stack, table, &|| None))?;
        stack.pop(1);
    }
    // Constants may be held twice, so what was left for the verdict goes.
    host.ownership.ledger.borrow_mut().sweep(stack, id);
    host.switches.set(Switch::Unsettled, false);
    let mut usual = model.usual_constants.borrow_mut();
    if **usual != *assigned {
        *usual = assigned.into();
    }
    host.instances.borrow_mut()[id as usize].constants = Rc::clone(&usual);
    Ok(())
}
