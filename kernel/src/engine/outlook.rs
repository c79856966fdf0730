//! What the engine has planned, for whoever wants to look.

use super::{Clock, Engine, PlannedInput};
use crate::structure::InstanceId;

impl Engine {
    pub(crate) fn clock_of(&self, id: InstanceId) -> Clock {
        self.clock(id)
    }

    /// The simulation's input messages that are still to come.
    pub(crate) fn inputs_ahead(&self) -> &[PlannedInput] {
        &self.schedule.inputs[self.inputs_taken..]
    }

    pub(crate) fn is_parallel(&self) -> bool {
        self.is_parallel
    }

    /// Whether it has produced its outputs in the current Parallel cycle, and has yet to make its transition.
    pub(crate) fn is_due(&self, id: InstanceId) -> bool {
        self.timings[id as usize].is_due
    }

    /// The imminent instances of the current Parallel cycle that have yet to produce their outputs, in order.
    pub(crate) fn yet_to_produce(&self) -> &[InstanceId] {
        self.cycle.yet_to_produce()
    }
}
