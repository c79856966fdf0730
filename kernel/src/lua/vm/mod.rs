//! Luau's C interface behind a small safe one. All of the kernel's `unsafe` is in this module.
//!
//! `quadevs-luau` builds Luau, and mlua declares its interface. mlua's own calls cost more than a whole transition may.
//! Luau's errors are C++ exceptions: they unwind through Rust frames and run their destructors.
//! So whatever can allocate or call runs under [`Stack::protect`] or [`Stack::protected_call`].
#![allow(unsafe_code)]

mod calls;
mod memory;
mod signal;
mod slots;
mod stack;
mod threads;
mod values;

use std::cell::Cell;
use std::ffi::c_int;
use std::rc::Rc;
use std::sync::Arc;

pub(super) use calls::Site;
pub(super) use memory::{Memory, Shortage};
use mlua::ffi;
use quadevs_luau as _;
pub(crate) use signal::Signal;
pub(super) use stack::{Bytes, Stack, Table};
pub(super) use threads::{Continuation, Resumed, Thread, continuation};
pub(super) use values::{Handle, HandleKind, Held, Item, Reference, Slot};

use crate::problem::{Fallible, Problem};

const _: () = assert!(size_of::<usize>() == 8, "a duration is kept in a pointer-sized value");

/// The tag of the light userdata that is a duration.
const DURATION: c_int = 1;

/// What runs around the Luau state. It is implemented once, for [`Vm`], so that this module need not know the type.
pub(super) trait Embedding {
    /// What each native function is given.
    type Host;

    /// Throws a native function's problem through Lua.
    fn raise(host: &Self::Host, stack: Stack<'_>, problem: Box<Problem>) -> !;

    /// Luau has come to a call, a return or the turn of a loop, while safepoints were asked for.
    fn at_safepoint(host: &Self::Host, stack: Stack<'_>) -> Fallible<()>;
}

type Host = <Vm as Embedding>::Host;

/// One Luau state, for one run.
pub(super) struct Vm {
    state: *mut ffi::lua_State,
    memory: Rc<Memory>,
    signal: Arc<Signal>,
    /// Keeps alive what the state's thread data points to.
    host: Option<Rc<Host>>,
}

impl Vm {
    /// A state with Luau's pure libraries as its globals.
    pub(super) fn new(signal: Arc<Signal>) -> Self {
        let memory = Rc::new(Memory::unlimited(Arc::clone(&signal)));
        // SAFETY: `memory` outlives the state, and with no limit yet nothing here can throw.
        let state = unsafe {
            let state = ffi::lua_newstate(memory::allocate, Rc::as_ptr(&memory).cast_mut().cast());
            assert!(!state.is_null(), "the system has no memory for Luau");
            for open in [
                ffi::luaopen_base,
                ffi::luaopen_table,
                ffi::luaopen_string,
                ffi::luaopen_math,
                ffi::luaopen_bit32,
                ffi::luaopen_utf8,
                ffi::luaopen_buffer,
            ] {
                ffi::lua_pushcfunction(state, open);
                ffi::lua_pushstring(state, c"".as_ptr());
                ffi::lua_call(state, 1, 0);
            }
            ffi::lua_setlightuserdataname(state, DURATION, c"duration".as_ptr());
            Stack::new(state).verify_layout();
            signal.connect(ffi::lua_callbacks(state));
            state
        };
        Self { state, memory, signal, host: None }
    }

    pub(super) fn memory(&self) -> Rc<Memory> {
        Rc::clone(&self.memory)
    }

    /// Makes the libraries read-only, and from now on limits memory and lets code run.
    pub(super) fn seal(&mut self, host: Rc<Host>, memory_limit: usize) {
        // SAFETY: `self.host` keeps the pointer valid until the state is closed.
        unsafe {
            ffi::lua_setthreaddata(self.state, Rc::as_ptr(&host).cast_mut().cast());
            ffi::luaL_sandbox_(self.state);
            // Compiled models add their constants to the globals, which users' code cannot name.
            ffi::lua_setreadonly(self.state, ffi::LUA_GLOBALSINDEX, 0);
        }
        self.host = Some(host);
        self.memory.set_limit(memory_limit);
        self.signal.ask_for_safepoints();
    }

    #[inline]
    pub(super) fn stack(&self) -> Stack<'_> {
        // SAFETY: the state is open for as long as `self` is borrowed.
        unsafe { Stack::new(self.state) }
    }
}

impl Drop for Vm {
    fn drop(&mut self) {
        self.signal.disconnect();
        // SAFETY: no stack borrows `self` any more, and no other thread can reach the state.
        unsafe { ffi::lua_close(self.state) }
    }
}

/// Compiles Lua functions to machine code. Where that is not possible, they stay interpreted.
#[derive(Default)]
pub(super) struct CodeGenerator {
    is_created: Cell<bool>,
}

impl CodeGenerator {
    /// Compiles a chunk's function, and those inside it. Calls that have begun go on as they were.
    pub(super) fn compile(&self, stack: Stack<'_>, chunk: Reference) {
        stack.push_reference(chunk);
        // SAFETY: the state is open, has a generator before it is used, and has a Lua function on top.
        unsafe {
            if ffi::luau_codegen_supported() != 0 && ffi::lua_isLfunction(stack.state, -1) != 0 {
                if !self.is_created.replace(true) {
                    ffi::luau_codegen_create(stack.state);
                }
                ffi::luau_codegen_compile(stack.state, -1);
            }
        }
        stack.pop(1);
    }
}

/// A function that Lua can call.
#[derive(Clone, Copy)]
pub(super) struct Native(ffi::lua_CFunction);

/// Wraps a Rust function, which reads its arguments from the stack and counts the results that it pushed.
pub(super) fn native<F: Fn(&Host, Stack<'_>) -> Fallible<i32> + Copy>(_function: F) -> Native {
    const { assert!(size_of::<F>() == 0, "a native function captures nothing") };
    unsafe extern "C-unwind" fn call<F: Fn(&Host, Stack<'_>) -> Fallible<i32> + Copy>(
        state: *mut ffi::lua_State,
    ) -> c_int {
        // SAFETY: `F` has no size, and a value of it was given above. Code runs only once `seal` has set the host.
        let (function, host, stack) =
            unsafe { (std::mem::zeroed::<F>(), &*Stack::new(state).thread_data().cast::<Host>(), Stack::new(state)) };
        function(host, stack).unwrap_or_else(|problem| Vm::raise(host, stack, problem))
    }
    Native(call::<F>)
}
