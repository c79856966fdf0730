//! Local variables by the modeller's names, for the debugger.

use super::host::Host;
use super::inspect::preview;
use super::runtime::Runtime;
use super::vm::Stack;
use crate::problem::{Code, Problem};
use crate::value::Value;

/// A deep recursion has very many.
const LISTED: usize = 40;

/// From the innermost function out.
pub(crate) type Scope = Vec<(String, Value)>;

/// What the functions on `thread` have in scope. Each value is read on `stack`, which must be able to run.
pub(super) fn scope_of(host: &Host, thread: Stack<'_>, stack: Stack<'_>) -> Scope {
    let mut scope = Scope::default();
    for (level, site) in thread.sites().take(LISTED) {
        let mut count = 0;
        while let Some(generated) = thread.push_local(level, count + 1) {
            count += 1;
            let held = thread.hold_slot(-1);
            thread.pop(1);
            stack.push(held);
            stack.release(held);
            let name = host.code.listings.borrow()[site.chunk as usize].local(site.line, &generated);
            let name = name.filter(|name| name != "_" && scope.len() < LISTED);
            scope.extend(name.map(|name| (name, preview(host, stack, -1))));
            stack.pop(1);
        }
    }
    scope
}

/// While the functions that failed are still on the stack.
pub(super) fn keep_for_the_debugger(host: &Host, stack: Stack<'_>, problem: &Problem) {
    let has_room = problem.code != Code::OutOfMemory && !problem.message.contains("overflow");
    if host.run.shows_locals && has_room && !host.failure.is_under_way() {
        host.failure.locals.replace(Some((problem.place.clone(), scope_of(host, stack, stack))));
    }
}

impl Runtime {
    /// `None` if the failure was found after its tab had ended.
    pub(crate) fn take_scope_at(&self, failure: &Problem) -> Option<Scope> {
        self.host.failure.locals.take().filter(|(place, _)| *place == failure.place).map(|(_, scope)| scope)
    }
}
