//! Advances a run in strides that are long enough to cost nothing, and short enough to report between.

use std::time::{Duration, Instant};

use quadevs_kernel::{Observer, Run};

const LONGEST: u64 = 512;
const SLOW: Duration = Duration::from_millis(5);

pub(crate) struct Stride(u64);

impl Stride {
    pub(crate) fn new() -> Self {
        Self(1)
    }

    /// Advances for about `period`. Returns false once only `finish` is left to do.
    pub(crate) fn advance_for(&mut self, period: Duration, run: &mut Run, observer: &mut impl Observer) -> bool {
        self.repeat_for(period, |count| run.advance(count, observer))
    }

    /// Calls `advance` with a number of transitions, for about `period`. Returns false once that does.
    pub(crate) fn repeat_for(&mut self, period: Duration, mut advance: impl FnMut(u64) -> bool) -> bool {
        let start = Instant::now();
        let mut before = Duration::ZERO;
        while advance(self.0) {
            let spent = start.elapsed();
            self.0 = if spent - before > SLOW { 1 } else { LONGEST.min(self.0 * 2) };
            if spent >= period {
                return true;
            }
            before = spent;
        }
        false
    }
}

/// How much of the run is done, from 0 to 1, if it has an end time.
pub(crate) fn fraction_done(run: &Run) -> Option<f32> {
    Some((run.now()?.ticks()? as f64 / run.end_time()?.ticks()?.max(1) as f64) as f32)
}
