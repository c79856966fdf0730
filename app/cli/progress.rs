//! A progress bar on standard error. It appears only on a terminal, and only once a run proves long.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const PATIENCE: Duration = Duration::from_secs(1);
const STEPS: u64 = 1000;

#[derive(Clone)]
pub(super) struct Progress {
    bar: ProgressBar,
    start: Instant,
}

impl Progress {
    pub(super) fn new() -> Self {
        Self { bar: ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::hidden()), start: Instant::now() }
    }

    /// `fraction` is `None` when the end is not known.
    pub(super) fn show(&self, fraction: Option<f32>, status: impl FnOnce() -> String) {
        if self.start.elapsed() < PATIENCE {
            return;
        }
        if self.bar.is_hidden() {
            let template =
                if fraction.is_some() { "{bar:30} {percent:>3}%  {wide_msg}" } else { "{spinner} {wide_msg}" };
            self.bar.set_style(ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()));
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.set_position((fraction.unwrap_or(0.0) * STEPS as f32) as u64);
        self.bar.set_message(status());
    }

    /// Takes the bar off the terminal while `write` prints.
    pub(super) fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        self.bar.suspend(write)
    }

    pub(super) fn clear(&self) {
        self.bar.finish_and_clear();
    }
}
