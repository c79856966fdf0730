//! Work on a thread of its own, which leaves its news where the window can pick it up.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

/// Luau's own recursion needs more than a thread's default.
const STACK: usize = 16 << 20;

/// What a job has produced since the window last looked, and what the window has left for it.
#[derive(Default)]
pub(super) struct Mailbox<News>(Arc<Mutex<News>>);

impl<News> Clone for Mailbox<News> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<News> Mailbox<News> {
    /// The other side waits while this is held.
    pub(super) fn open(&self) -> MutexGuard<'_, News> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Dropping it does not stop the work: its owner does that first.
pub(super) struct Job<News, Outcome = ()> {
    mailbox: Mailbox<News>,
    thread: JoinHandle<Outcome>,
}

impl<News: Default + Send + 'static, Outcome: Send + 'static> Job<News, Outcome> {
    pub(super) fn start(work: impl FnOnce(Mailbox<News>) -> Outcome + Send + 'static) -> io::Result<Self> {
        let mailbox = Mailbox::default();
        let theirs = mailbox.clone();
        Ok(Self { mailbox, thread: thread::Builder::new().stack_size(STACK).spawn(move || work(theirs))? })
    }

    pub(super) fn news(&self) -> MutexGuard<'_, News> {
        self.mailbox.open()
    }

    /// Ask this before reading the news, so that none can come in between.
    pub(super) fn has_ended(&self) -> bool {
        self.thread.is_finished()
    }

    /// Waits for the end. `None` if the work panicked.
    pub(super) fn outcome(self) -> Option<Outcome> {
        self.thread.join().ok()
    }
}

/// What to tell the user when the job that was doing `what` has panicked.
pub(super) fn crash_of(what: &str) -> String {
    format!("{what} ended because of a fault in QuaDEVS itself. Your project is unharmed.")
}
