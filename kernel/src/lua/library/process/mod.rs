//! The functions of a process. Each reads all its arguments first, so that a refused call has changed nothing.

mod activities;
mod arguments;
mod handles;
mod resources;
mod stores;

pub(in crate::lua) use handles::handle_metatable;

use super::Functions;
use crate::analysis::functions::ModelFunction;
use crate::lua::host::Host;
use crate::lua::process::Stage;
use crate::lua::vm::Stack;
use crate::problem::{Code, Fallible, Problem};
use crate::process::ActivityId;

pub(super) fn globals() -> Functions {
    [activities::globals(), resources::globals(), stores::globals()].concat()
}

/// A call from the running activity.
#[derive(Clone, Copy)]
struct Call<'a> {
    stage: Stage<'a>,
    activity: ActivityId,
    /// How the call should look: `take(resource, options)`.
    form: &'static str,
}

#[inline(always)]
fn called(
    host: &Host,
    stack: Stack<'_>,
    function: &ModelFunction,
    form: &'static str,
    work: impl FnOnce(Call<'_>) -> Fallible<i32>,
) -> Fallible<i32> {
    host.permit(function)?;
    host.refuse_in_test(function)?;
    let process = host.process_of(host.instance.get()).unwrap_or_else(|| unreachable!("only a process has this tab"));
    work(Call { stage: Stage { host, stack, process: &process }, activity: host.processes.running.get(), form })
}

/// As [`called`], for a function that may wait. Where Lua cannot, it fails even if it would not have had to.
#[inline(always)]
fn called_to_wait(
    host: &Host,
    stack: Stack<'_>,
    function: &ModelFunction,
    form: &'static str,
    work: impl FnOnce(Call<'_>) -> Fallible<i32>,
) -> Fallible<i32> {
    called(host, stack, function, form, |call| if stack.can_wait() { work(call) } else { Err(cannot_wait(function)) })
}

#[cold]
fn cannot_wait(function: &ModelFunction) -> Box<Problem> {
    let message = format!(
        "{}() cannot wait here: Lua cannot pause inside a metamethod, or in a function that one of its libraries calls, such as a sort's comparison.",
        function.name
    );
    Problem::new(Code::CannotWait, message, "Wait before or after that call, or use a loop of your own in its place.")
}

impl Call<'_> {
    /// Pauses the activity, once its wait is in the books. The result must be returned.
    #[inline]
    fn wait(self, wants_value: bool) -> Fallible<i32> {
        self.stage.process.borrow_mut().body_mut(self.activity).wants_value = wants_value;
        Ok(self.stage.stack.wait())
    }
}
