//! Raising errors and catching them.

use super::text::to_text;
use super::{ContinuedFunctions, Functions};
use crate::lua::failure::{handle_error, is_catchable, with_position};
use crate::lua::host::Host;
use crate::lua::vm::{Held, Item, Stack, continuation, native};
use crate::problem::{Code, Fallible, Problem};

pub(super) fn globals() -> Functions {
    vec![(c"error", native(error))]
}

pub(super) fn continued_globals() -> ContinuedFunctions {
    vec![(c"pcall", native(pcall), continuation(after_pcall)), (c"xpcall", native(xpcall), continuation(after_xpcall))]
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

/// Lets the error on top go on its way, unless a model may catch it.
fn catch(host: &Host, stack: Stack<'_>) {
    let problem = host.take_failure();
    if !is_catchable(&problem) || host.processes.has_failed_test.get() {
        host.record(problem);
        stack.throw();
    }
}

fn pcall(_: &Host, stack: Stack<'_>) -> Fallible<i32> {
    stack.set_top(stack.top().max(1));
    stack.push_native(c"handle_error", native(handle_error));
    stack.insert(1);
    Ok(stack.try_and_continue(2, 1))
}

fn after_pcall(host: &Host, stack: Stack<'_>, has_succeeded: bool) -> Fallible<i32> {
    if !has_succeeded {
        catch(host, stack);
        stack.insert(2);
        stack.set_top(2);
    }
    stack.push(Held::Boolean(has_succeeded));
    stack.replace(1);
    Ok(stack.top())
}

/// The frame holds our handler or nothing, the model's, and whether that has yet to be called; then the call.
/// The model's handler runs after the stack has unwound, which only `debug` could tell.
fn xpcall(_: &Host, stack: Stack<'_>) -> Fallible<i32> {
    stack.set_top(stack.top().max(2));
    stack.push_copy(2);
    stack.push_copy(1);
    stack.replace(2);
    stack.replace(1);
    stack.push(Held::Boolean(true));
    stack.insert(2);
    if stack.can_wait() {
        // Luau cannot begin a call from the frame that has caught an error in a thread, so an inner pcall catches it.
        stack.push_continued_native(c"pcall", native(pcall), continuation(after_pcall));
        stack.insert(3);
        stack.push(Held::Nil);
        stack.insert(1);
        return Ok(stack.call_and_continue(4));
    }
    stack.push_native(c"handle_error", native(handle_error));
    stack.insert(1);
    Ok(stack.try_and_continue(4, 1))
}

fn after_xpcall(host: &Host, stack: Stack<'_>, has_succeeded: bool) -> Fallible<i32> {
    let is_first_call = matches!(stack.get(3), Item::Boolean(true));
    if let Item::Nil = stack.get(1) {
        if let Item::Boolean(true) = stack.get(4) {
            return Ok(stack.top() - 3);
        }
        stack.replace(4);
        stack.push_native(c"handle_error", native(handle_error));
        stack.replace(1);
    } else if has_succeeded && is_first_call {
        return Ok(stack.top() - 2);
    } else if !has_succeeded {
        catch(host, stack);
        stack.insert(4);
    }
    stack.set_top(4);
    if !is_first_call {
        return Ok(2);
    }
    stack.push(Held::Boolean(false));
    stack.replace(3);
    stack.push_copy(2);
    stack.insert(4);
    Ok(stack.try_and_continue(4, 1))
}
