//! Luau's safepoints, at which a run is stopped from another thread. Lua pays for them only while they are asked for.

use std::ffi::c_int;
use std::sync::atomic::{AtomicPtr, AtomicU8, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use mlua::ffi;

use super::{Embedding, Vm, native};
use crate::stop::StopReason;

#[derive(Debug, Default)]
pub(crate) struct Signal {
    reason: AtomicU8,
    /// The callbacks of the state while it is open. The lock keeps it from closing during a write.
    callbacks: Mutex<AtomicPtr<ffi::lua_Callbacks>>,
}

impl Signal {
    #[inline]
    pub(crate) fn reason(&self) -> Option<StopReason> {
        match self.reason.load(Ordering::Relaxed) {
            0 => None,
            1 => Some(StopReason::Asked),
            _ => Some(StopReason::Timeout),
        }
    }

    pub(crate) fn raise(&self, reason: StopReason) {
        let _ = self.reason.compare_exchange(0, reason as u8, Ordering::SeqCst, Ordering::SeqCst);
        self.ask_for_safepoints();
    }

    /// From now on, the host hears of each safepoint.
    pub(in crate::lua) fn ask_for_safepoints(&self) {
        self.set_safepoints(|| true);
    }

    /// Ends that, unless the run has been told to stop.
    pub(in crate::lua) fn pass_over_safepoints(&self) {
        self.set_safepoints(|| self.reason().is_some());
    }

    /// `are_wanted` is asked under the lock, so that a stop cannot slip in between.
    fn set_safepoints(&self, are_wanted: impl FnOnce() -> bool) {
        let mut callbacks = self.callbacks();
        if !callbacks.get_mut().is_null() {
            let callback = are_wanted().then_some(interrupt as unsafe extern "C-unwind" fn(_, _));
            // SAFETY: the state is open while we hold the lock, and lua.h lets any thread set this one field.
            unsafe { (&raw mut (**callbacks.get_mut()).interrupt).write_volatile(callback) }
        }
    }

    /// # Safety
    /// `callbacks` must stay valid until [`Self::disconnect`].
    pub(super) unsafe fn connect(&self, callbacks: *mut ffi::lua_Callbacks) {
        *self.callbacks().get_mut() = callbacks;
        if let Some(reason) = self.reason() {
            self.raise(reason);
        }
    }

    pub(super) fn disconnect(&self) {
        *self.callbacks().get_mut() = std::ptr::null_mut();
    }

    fn callbacks(&self) -> MutexGuard<'_, AtomicPtr<ffi::lua_Callbacks>> {
        self.callbacks.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

unsafe extern "C-unwind" fn interrupt(state: *mut ffi::lua_State, collector_state: c_int) {
    // The garbage collector reports here too, and may not be interrupted.
    if collector_state < 0 {
        // SAFETY: Lua code is running, so the host is set; Luau allows an error from this callback.
        unsafe { native(|host, stack| Vm::at_safepoint(host, stack).map(|()| 0)).0(state) };
    }
}
