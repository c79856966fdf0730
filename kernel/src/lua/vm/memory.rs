//! Counts what Luau allocates, and holds it to the limit.
//!
//! Luau cannot collect garbage inside an allocation. So one that passes the limit is let through, and the next
//! safepoint collects and then judges what is really in use.

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::ffi::c_void;
use std::ptr;
use std::sync::Arc;

use mlua::ffi;

use super::Signal;
use super::stack::{Stack, lua};

#[derive(Clone, Copy, PartialEq)]
pub(in crate::lua) enum Shortage {
    /// The run's own limit was passed.
    Limit,
    /// The system had no more to give.
    System,
}

pub(in crate::lua) struct Memory {
    used: Cell<usize>,
    limit: Cell<usize>,
    /// Past this, garbage is collected at the next safepoint.
    collect_above: Cell<usize>,
    is_collection_due: Cell<bool>,
    signal: Arc<Signal>,
    pub(in crate::lua) shortage: Cell<Option<Shortage>>,
}

impl Memory {
    pub(super) fn unlimited(signal: Arc<Signal>) -> Self {
        Self {
            used: Cell::new(0),
            limit: Cell::new(usize::MAX),
            collect_above: Cell::new(usize::MAX),
            is_collection_due: Cell::new(false),
            signal,
            shortage: Cell::new(None),
        }
    }

    pub(super) fn set_limit(&self, bytes: usize) {
        self.limit.set(bytes);
        self.collect_above.set(bytes);
    }

    /// Counts memory that the host keeps for the models, or with a negative number gives it back.
    #[inline]
    pub(in crate::lua) fn count_outside(&self, bytes: isize) {
        self.used.set(self.used.get().saturating_add_signed(bytes));
        self.permits(0, self.used.get());
    }

    /// For a safepoint. Returns whether what is in use is within the limit.
    #[inline]
    pub(in crate::lua) fn collect_if_due(&self, stack: Stack<'_>) -> bool {
        !self.is_collection_due.get() || self.collect(stack)
    }

    #[cold]
    fn collect(&self, stack: Stack<'_>) -> bool {
        lua!(stack.lua_gc(ffi::LUA_GCCOLLECT, 0));
        self.is_collection_due.set(false);
        let (used, limit) = (self.used.get(), self.limit.get());
        // A run that lives just under its limit must not collect for every allocation.
        self.collect_above.set(limit.max(used.min(limit).saturating_add(limit / 16)));
        self.shortage.set(self.shortage.get().or((used > limit).then_some(Shortage::Limit)));
        used <= limit
    }

    /// Whether one block may grow to `size`, which makes `used` in all.
    #[inline]
    fn permits(&self, size: usize, used: usize) -> bool {
        if used <= self.collect_above.get() {
            return true;
        }
        if !self.is_collection_due.replace(true) {
            self.signal.ask_for_safepoints();
        }
        size <= self.limit.get() && used / 2 <= self.limit.get()
    }
}

pub(super) unsafe extern "C" fn allocate(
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
            _ if new_size > old_size && !memory.permits(new_size, used) => {
                memory.shortage.set(Some(Shortage::Limit));
                return ptr::null_mut();
            }
            Ok(layout) if block.is_null() => alloc::alloc(layout),
            Ok(_) => alloc::realloc(block.cast(), old_layout, new_size),
            Err(_) => ptr::null_mut(),
        };
        if moved.is_null() {
            memory.shortage.set(Some(Shortage::System));
        } else {
            memory.used.set(used);
        }
        moved.cast()
    }
}
