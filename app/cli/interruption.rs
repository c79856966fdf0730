//! Ctrl-C asks a long command to stop in good order. A second one ends the program at once.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

static IS_INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static IS_TERMINATED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// If the system refuses, the first Ctrl-C ends the program, and finished rows are still kept.
#[cfg(unix)]
pub(super) fn listen() {
    use signal_hook::consts::{SIGINT, SIGTERM};
    static ONCE: std::sync::Once = std::sync::Once::new();
    ONCE.call_once(|| {
        let _ = signal_hook::flag::register_conditional_default(SIGINT, Arc::clone(&IS_INTERRUPTED));
        for (signal, flag) in [(SIGTERM, &IS_TERMINATED), (SIGTERM, &IS_INTERRUPTED), (SIGINT, &IS_INTERRUPTED)] {
            let _ = signal_hook::flag::register(signal, Arc::clone(flag));
        }
    });
}

/// The console is asked directly, since signal-hook's way through the C library crashes under Wine.
#[cfg(windows)]
#[allow(unsafe_code)]
pub(super) fn listen() {
    use windows_sys::Win32::System::Console::{CTRL_C_EVENT, SetConsoleCtrlHandler};
    extern "system" fn is_handled(event: u32) -> i32 {
        i32::from(event == CTRL_C_EVENT && !IS_INTERRUPTED.swap(true, Ordering::Relaxed))
    }
    // SAFETY: the handler is a plain function, and touches only an atomic.
    unsafe { SetConsoleCtrlHandler(Some(is_handled), 1) };
}

pub(super) fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}

/// By `kill` or a scheduler, and not by Ctrl-C.
pub(super) fn is_terminated() -> bool {
    IS_TERMINATED.load(Ordering::Relaxed)
}
