//! Luau's threads, in which a function can wait, and native functions that a wait can pass through.

use std::ffi::{CStr, c_int};

use mlua::ffi;

use super::stack::{Stack, lua};
use super::values::Reference;
use super::{Embedding, Host, Native, Vm};
use crate::problem::Fallible;

/// It lives until it is released, or the run ends.
#[derive(Clone, Copy)]
pub(in crate::lua) struct Thread(Reference);

#[derive(Clone, Copy, PartialEq)]
pub(in crate::lua) enum Resumed {
    Waits,
    Ended,
    /// Its frames are still there, with the error on top.
    Failed,
}

/// The rest of a native function, after a call that may have waited.
#[derive(Clone, Copy)]
pub(in crate::lua) struct Continuation(ffi::lua_Continuation);

/// Wraps a Rust function, which is told whether the call succeeded.
pub(in crate::lua) fn continuation<F: Fn(&Host, Stack<'_>, bool) -> Fallible<i32> + Copy>(_: F) -> Continuation {
    const { assert!(size_of::<F>() == 0, "a continuation captures nothing") };
    unsafe extern "C-unwind" fn call<F: Fn(&Host, Stack<'_>, bool) -> Fallible<i32> + Copy>(
        state: *mut ffi::lua_State,
        status: c_int,
    ) -> c_int {
        // SAFETY: as in `native`.
        let (function, host, stack) =
            unsafe { (std::mem::zeroed::<F>(), &*Stack::new(state).thread_data().cast::<Host>(), Stack::new(state)) };
        // After a wait, the frame's limit lies below the results of the call.
        stack.make_room(1);
        function(host, stack, status == ffi::LUA_OK).unwrap_or_else(|problem| Vm::raise(host, stack, problem))
    }
    Continuation(call::<F>)
}

impl<'vm> Stack<'vm> {
    pub(in crate::lua) fn new_thread(self) -> Thread {
        let state = lua!(self.lua_newthread());
        // SAFETY: the thread has just been made, and shares this state's host.
        unsafe { ffi::lua_setthreaddata(state, self.thread_data().cast_mut()) };
        let thread = Thread(self.reference(-1));
        self.pop(1);
        thread
    }

    pub(in crate::lua) fn release_thread(self, thread: Thread) {
        self.release(thread.0);
    }

    #[inline]
    pub(in crate::lua) fn of(self, thread: Thread) -> Stack<'vm> {
        // SAFETY: a thread's object is its state, which its reference keeps open for as long as this one.
        unsafe { Stack::new(thread.0.object.cast_mut().cast()) }
    }

    /// Moves this whole frame to a thread that is not running. Returns false if it has no room.
    #[inline]
    pub(in crate::lua) fn move_all_to(self, other: Stack<'_>) -> bool {
        let has_room = lua!(other.lua_checkstack(self.top())) != 0;
        if has_room {
            lua!(self.lua_xmove(other.state, self.top()));
        }
        has_room
    }

    /// Starts the function below the values on top, or gives them to the one that waits as its results.
    #[inline]
    pub(in crate::lua) fn resume(self, from: Stack<'_>, values: c_int) -> Resumed {
        match lua!(self.lua_resume_(from.state, values)) {
            ffi::LUA_YIELD => Resumed::Waits,
            ffi::LUA_OK => Resumed::Ended,
            _ => Resumed::Failed,
        }
    }

    #[inline]
    pub(in crate::lua) fn can_wait(self) -> bool {
        lua!(self.lua_isyieldable()) != 0
    }

    /// A native function waits by returning this.
    #[inline]
    pub(in crate::lua) fn wait(self) -> c_int {
        lua!(self.lua_yield(0))
    }

    pub(in crate::lua) fn push_continued_native(self, name: &'static CStr, function: Native, rest: Continuation) {
        lua!(self.lua_pushcclosurek(function.0, name.as_ptr(), 0, Some(rest.0)));
    }

    /// Calls the function at `position` with all above it, and then the continuation. The result must be returned.
    pub(in crate::lua) fn call_and_continue(self, position: c_int) -> c_int {
        lua!(self.lua_callyieldable(self.top() - position, ffi::LUA_MULTRET))
    }

    /// As [`Self::call_and_continue`]. An error goes through the function at `handler`, and is left on top.
    pub(in crate::lua) fn try_and_continue(self, position: c_int, handler: c_int) -> c_int {
        lua!(self.lua_pcallyieldable(self.top() - position, ffi::LUA_MULTRET, handler))
    }

    /// Pushes the value of a local, from 1, of the function `level` calls up, and returns its name.
    /// A function that runs as machine code shows none.
    pub(in crate::lua) fn push_local(self, level: c_int, number: c_int) -> Option<String> {
        let name = (lua!(self.lua_checkstack(1)) != 0).then(|| lua!(self.lua_getlocal(level, number)))?;
        // SAFETY: the name belongs to a function that is on the stack.
        (!name.is_null()).then(|| unsafe { CStr::from_ptr(name) }.to_string_lossy().into_owned())
    }
}
