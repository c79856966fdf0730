//! Ends runs from outside.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use crate::limits::system_has_no_memory;
use crate::lua::Signal;
use crate::problem::Fallible;
use crate::stop::StopReason;

/// Stops the runs that were given a clone of it, from any thread, even inside an endless Lua loop.
#[derive(Clone, Debug, Default)]
pub struct Stopper(Arc<Mutex<Runs>>);

#[derive(Debug, Default)]
struct Runs {
    is_stopped: bool,
    signals: Vec<Weak<Signal>>,
}

impl Stopper {
    /// Each of its runs, now and later, ends with the code `stopped`.
    pub fn stop(&self) {
        let mut runs = self.runs();
        runs.is_stopped = true;
        runs.signals.iter().filter_map(Weak::upgrade).for_each(|signal| signal.raise(StopReason::Asked));
    }

    /// Whether [`Stopper::stop`] has been called.
    pub fn is_stopped(&self) -> bool {
        self.runs().is_stopped
    }

    pub(super) fn new_signal(&self) -> Arc<Signal> {
        let (signal, mut runs) = (Arc::new(Signal::default()), self.runs());
        if runs.is_stopped {
            signal.raise(StopReason::Asked);
        }
        runs.signals.retain(|signal| signal.strong_count() > 0);
        runs.signals.push(Arc::downgrade(&signal));
        signal
    }

    fn runs(&self) -> MutexGuard<'_, Runs> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Raises a signal after a while, unless it is dropped first.
pub(super) struct Watchdog {
    _alive: mpsc::Sender<()>,
}

impl Watchdog {
    pub(super) fn new(signal: Arc<Signal>, timeout: std::time::Duration) -> Fallible<Self> {
        let (alive, dropped) = mpsc::channel();
        let started = std::thread::Builder::new().spawn(move || {
            if dropped.recv_timeout(timeout) == Err(RecvTimeoutError::Timeout) {
                signal.raise(StopReason::Timeout);
            }
        });
        started.map(|_| Self { _alive: alive }).map_err(|_| system_has_no_memory())
    }
}
