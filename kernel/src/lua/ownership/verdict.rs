//! Judges what a tab has kept, when it ends.

use super::ledger::{Concern, Holder, Ledger, Note, variable_holder};
use super::{freeze, refusals};
use crate::lua::host::Host;
use crate::lua::inspect::places_of;
use crate::lua::switches::Switch;
use crate::lua::vm::{Reference, Site, Stack};
use crate::problem::{Fallible, Problem};
use crate::structure::InstanceId;
use crate::tab::Tab;

pub(in crate::lua) fn settle(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let id = host.instance.get();
    host.switches.set(Switch::Unsettled, false);
    let mut ledger = host.ownership.ledger.borrow_mut();
    ledger.sweep(stack, id);
    if !ledger.notes.is_empty() {
        let notes = std::mem::take(&mut ledger.notes);
        drop(ledger);
        notes.into_iter().try_for_each(|note| follow_up(host, stack, &note))?;
        ledger = host.ownership.ledger.borrow_mut();
        // A table that has just become constant may be held anywhere.
        ledger.sweep(stack, id);
    }
    match ledger.events.first() {
        Some(event) if !host.tab().is_some_and(Tab::makes_constants) => {
            Err(violation(host, stack, &ledger, event.table))
        }
        _ => Ok(0),
    }
}

/// Strikes off the tables of an instance that has left. Their addresses will go to other tables.
pub(in crate::lua) fn let_go_of_state(host: &Host, stack: Stack<'_>, id: InstanceId, variables: Reference) {
    let (variables, mut ledger) = (stack.push_table_reference(variables), host.ownership.ledger.borrow_mut());
    let Ok(()) = stack.for_each(variables, |key| {
        if let (Some(slot), Some(table)) = (stack.index(key), stack.table(key + 1)) {
            ledger.unlink(stack, id, variable_holder(slot as usize), table);
        }
        Ok::<(), std::convert::Infallible>(())
    });
    stack.pop(1);
    if ledger.backlog() > 0 {
        ledger.sweep(stack, id);
    }
}

fn follow_up(host: &Host, stack: Stack<'_>, note: &Note) -> Fallible<()> {
    let table = stack.push_table_reference(note.table.reference);
    match note.concern {
        Concern::Metatable if stack.push_metafield(table.position, c"__mode") => {
            return Err(refusals::weak_table(host, note.site));
        }
        Concern::Metatable => stack
            .push_metatable(table.position)
            .map_or(Ok(()), |metatable| freeze(host, stack, metatable, &|| note.site))?,
        Concern::BadKey => {
            stack.for_each(table, |key| {
                if stack.is_object(key) { Err(refusals::bad_key(host, note.site, "kept")) } else { Ok(()) }
            })?;
            host.ownership.ledger.borrow_mut().forget_noted_key(table.address);
        }
    }
    stack.set_top(table.position - 1);
    note.table.release(stack);
    Ok(())
}

/// Why the state may not hold the table at `address` as it does.
#[cold]
fn violation(host: &Host, stack: Stack<'_>, ledger: &Ledger, address: usize) -> Box<Problem> {
    let (id, owner) = (host.instance.get(), ledger.tables[&address].owner);
    // Replays who holds it, oldest first. Of a table of its own, the first place is not on record.
    let mut places: Vec<(Option<Holder>, Option<Site>)> = Vec::from_iter((owner == id).then_some((None, None)));
    for event in ledger.events.iter().filter(|event| event.table == address) {
        if event.is_added {
            places.push((Some(event.holder), event.site));
        } else if !places.is_empty() {
            places.remove(places.iter().rposition(|(holder, _)| *holder == Some(event.holder)).unwrap_or(0));
        }
    }
    let site = places.get(usize::from(owner == id)).and_then(|(_, site)| *site);
    if owner != id {
        refusals::foreign_table_store(host, site, owner)
    } else if ledger.anchor_of(address).is_some_and(|table| ledger.contains_itself(stack, id, table)) {
        refusals::circular_table(host, site, "kept")
    } else {
        refusals::shared_table(host, site, &places_of(host, stack, address))
    }
}
