//! Luau's C interface behind a small safe one. All of the kernel's `unsafe` is in this module.
//!
//! mlua builds and links Luau, but its own calls cost more than a whole transition may.
//! Luau's errors are C++ exceptions: they unwind through Rust frames and run their destructors.
//! So whatever can allocate or call runs under [`Stack::protect`] or [`Stack::protected_call`].
#![allow(unsafe_code)]

mod calls;
mod signal;
mod slots;
mod stack;
mod values;

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::ptr;
use std::rc::Rc;
use std::sync::Arc;

pub(super) use calls::Site;
use mlua::ffi;
pub(crate) use signal::{Signal, StopReason};
pub(super) use stack::{Bytes, Stack, Table};
pub(super) use values::{Held, Item, Reference, Slot};

use super::host::Host;
use crate::problem::Fallible;

const _: () = assert!(size_of::<usize>() == 8, "a duration is kept in a pointer-sized value");

/// The tag of the light userdata that is a duration.
const DURATION: c_int = 1;

/// One Luau state, for one run.
pub(super) struct Vm {
    state: *mut ffi::lua_State,
    memory: Rc<Memory>,
    signal: Arc<Signal>,
    /// Keeps alive what the state's thread data points to.
    host: Option<Rc<Host>>,
}

pub(super) struct Memory {
    used: Cell<usize>,
    limit: Cell<usize>,
    pub(super) is_exhausted: Cell<bool>,
}

impl Vm {
    /// A state with Luau's pure libraries as its globals.
    pub(super) fn new(signal: Arc<Signal>) -> Self {
        let memory =
            Rc::new(Memory { used: Cell::new(0), limit: Cell::new(usize::MAX), is_exhausted: Cell::new(false) });
        // SAFETY: `memory` outlives the state, and with no limit yet nothing here can throw.
        let state = unsafe {
            let state = ffi::lua_newstate(allocate, Rc::as_ptr(&memory).cast_mut().cast());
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
        self.memory.limit.set(memory_limit);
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
        function(host, stack).unwrap_or_else(|problem| host.raise(stack, problem))
    }
    Native(call::<F>)
}

unsafe extern "C" fn allocate(
    memory: *mut c_void,
    block: *mut c_void,
    old_size: usize,
    new_size: usize,
) -> *mut c_void {
    const ALIGNMENT: usize = 16;
    // SAFETY: Luau passes back the `Memory` that it was given, and each block with the size that it asked for.
    unsafe {
        let memory = &*memory.cast::<Memory>();
        let old_size = if block.is_null() { 0 } else { old_size };
        let old_layout = Layout::from_size_align_unchecked(old_size, ALIGNMENT);
        let used = (memory.used.get() - old_size).saturating_add(new_size);
        let moved = match Layout::from_size_align(new_size, ALIGNMENT) {
            _ if new_size == 0 => {
                if !block.is_null() {
                    alloc::dealloc(block.cast(), old_layout);
                }
                memory.used.set(used);
                return ptr::null_mut();
            }
            _ if new_size > old_size && used > memory.limit.get() => ptr::null_mut(),
            Ok(layout) if block.is_null() => alloc::alloc(layout),
            Ok(_) => alloc::realloc(block.cast(), old_layout, new_size),
            Err(_) => ptr::null_mut(),
        };
        if moved.is_null() {
            memory.is_exhausted.set(true);
        } else {
            memory.used.set(used);
        }
        moved.cast()
    }
}
