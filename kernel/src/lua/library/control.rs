//! Raising errors and catching them.

use super::Functions;
use super::text::to_text;
use crate::lua::failure::{handle_error, is_catchable, with_position};
use crate::lua::host::Host;
use crate::lua::vm::{Held, Item, Stack, native};
use crate::problem::{Code, Fallible, Problem};

pub(super) fn globals() -> Functions {
    vec![(c"error", native(error)), (c"pcall", native(pcall)), (c"xpcall", native(xpcall))]
}

fn error(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let wants_position = !matches!(stack.get(2), Item::Number(0.0));
    stack.set_top(1);
    let message = String::from_utf8_lossy(&to_text(host, stack, 1)?).into_owned();
    let is_blank = message.trim().is_empty() || matches!(stack.get(1), Item::Nil);
    let shown = if is_blank { "The model called error() with no message." } else { &message };
    let problem = host.locate(Problem::without_hint(Code::ModelError, shown), stack.site());
    match stack.get(1) {
        Item::Text(_) if wants_position => stack.push_text(with_position(&problem.place, &message)),
        _ => stack.push_copy(1),
    }
    host.record(problem);
    stack.throw()
}

/// Calls the function at `position` with all above it. That position and those above then hold the success and the results.
fn attempt(host: &Host, stack: Stack<'_>, position: i32) -> Fallible<bool> {
    stack.set_top(stack.top().max(position));
    stack.push_native(c"handle_error", native(handle_error));
    stack.insert(position);
    let tab = host.entered_tab.get();
    let succeeded = stack.protected_call(stack.top() - position - 1, None, position);
    if !succeeded {
        let problem = host.take_failure();
        if !is_catchable(&problem) {
            host.record(problem);
            stack.throw();
        }
        // The error may have come out of a parameter's default.
        host.entered_tab.set(tab);
    }
    stack.push(Held::Boolean(succeeded));
    stack.replace(position);
    Ok(succeeded)
}

fn pcall(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    attempt(host, stack, 1)?;
    Ok(stack.top())
}

/// The handler runs after the stack has unwound, which only `debug` could tell.
fn xpcall(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    stack.set_top(stack.top().max(2));
    stack.push_copy(1);
    stack.push_copy(2);
    stack.replace(1);
    stack.replace(2);
    if attempt(host, stack, 2)? {
        return Ok(stack.top() - 1);
    }
    stack.push_copy(1);
    stack.insert(3);
    attempt(host, stack, 3)?;
    stack.set_top(4);
    stack.replace(3);
    Ok(2)
}
