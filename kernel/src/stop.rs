//! Why a run is ended from outside.

use std::rc::Rc;

use crate::problem::{Code, Problem};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum StopReason {
    Asked = 1,
    Timeout = 2,
}

#[cold]
pub(crate) fn stopped(reason: StopReason) -> Box<Problem> {
    match reason {
        StopReason::Asked => Problem::new(
            Code::Stopped,
            "The run was stopped before its end.",
            "If it seemed stuck, look for an endless loop at this place.",
        ),
        StopReason::Timeout => Problem::new(
            Code::Timeout,
            "The run took longer than its time limit.",
            "Look for an endless loop, set an end time, or allow it more time.",
        ),
    }
}

/// Asks whether the run has been told to stop.
pub(crate) type StopCheck = Rc<dyn Fn() -> Option<StopReason>>;
