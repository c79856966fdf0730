//! Holds a run to the wall clock, and takes input while it goes on.

use std::time::Instant;

use super::{Observer, Run};
use crate::engine::PlannedInput;
use crate::problem::{Code, Problem};
use crate::project::{InputMessage, NameList};
use crate::structure::TOP;
use crate::time::{Duration, Ticks, Unit};

const LOOK_FOR_STOP_EVERY: std::time::Duration = std::time::Duration::from_millis(20);
const TRANSITIONS_BETWEEN_LOOKS: u64 = 16;

/// Advances a run no faster than the wall clock, with the same results as at full speed.
///
/// Every event is timed from one starting point, so there is no drift: a run that falls behind catches up.
#[derive(Clone, Debug)]
pub struct Pace {
    /// Simulated seconds for each second.
    speed: f64,
    start: Instant,
    waits_for_input: bool,
}

impl Pace {
    /// Starts the clock now, at `speed` simulated seconds for each second.
    pub fn new(speed: f64) -> Self {
        Self { speed, start: Instant::now(), waits_for_input: false }
    }

    /// Keeps a run with no end time open after its last event, for [`Pace::send`]. [`Run::finish`] ends it.
    #[must_use]
    pub fn waiting_for_input(self) -> Self {
        Self { waits_for_input: true, ..self }
    }

    fn ticks_per_second(&self, resolution: Unit) -> f64 {
        self.speed * Unit::SECONDS.size_in(resolution)
    }

    fn clock(&self, resolution: Unit) -> Ticks {
        let passed = (self.start.elapsed().as_secs_f64() * self.ticks_per_second(resolution)) as i64;
        Ticks(passed.max(0)).min(Ticks::MAXIMUM)
    }

    /// The simulated time to show: that of the wall clock, unless the run lags behind it.
    pub fn now(&self, run: &Run) -> Option<Duration> {
        let machine = run.machine.as_ref()?;
        let engine = &machine.engine;
        let reached = self.clock(machine.resolution).min(engine.next_time()).min(engine.end());
        Some(reached.max(engine.now()).at(machine.resolution))
    }

    /// Makes each transition when it is due, for about `period`. Returns false once only [`Run::finish`] is left to do.
    pub fn advance(&self, run: &mut Run, period: std::time::Duration, observer: &mut impl Observer) -> bool {
        let (start, Some(resolution)) = (Instant::now(), run.resolution) else { return false };
        loop {
            let clock = self.clock(resolution);
            let horizon = if clock == Ticks::MAXIMUM { Ticks::FOREVER } else { Ticks(clock.0 + 1) };
            let is_behind = run.advance_before(horizon, TRANSITIONS_BETWEEN_LOOKS, observer);
            let (Some(machine), None) = (&run.machine, &run.failure) else { return false };
            let (next, end) = (machine.engine.next_time(), machine.engine.end());
            if next >= end && (clock >= end || end.is_forever() && !self.waits_for_input) {
                return false;
            }
            let left = period.saturating_sub(start.elapsed());
            if left.is_zero() {
                return true;
            }
            if !is_behind {
                let due = next.min(end).to_float() / self.ticks_per_second(resolution);
                let wait = std::time::Duration::try_from_secs_f64((due - self.start.elapsed().as_secs_f64()).max(0.0));
                std::thread::sleep(wait.unwrap_or(left).min(left).min(LOOK_FOR_STOP_EVERY));
            }
        }
    }

    /// Sends a Lua value into an input port of the top model, at the time that the wall clock has reached,
    /// or on the next tick if something has already happened on this one.
    ///
    /// Adding the returned messages to the end of the simulation's inputs, in order, repeats the run.
    ///
    /// # Errors
    /// If the port or the value is wrong, or the run is at its end. The run goes on as it was.
    pub fn send(&self, run: &mut Run, port: &str, value: &str) -> Result<InputMessage, Box<Problem>> {
        let too_late = || {
            Problem::new(Code::Stopped, "The run has reached its end, so the message was not sent.", "Run it again.")
        };
        let wanted = self.now(run).and_then(Duration::ticks).map(Ticks);
        let (Some(wanted), Some(machine), None) = (wanted, &mut run.machine, &run.failure) else {
            return Err(too_late());
        };
        let time = machine.engine.time_for_input(wanted);
        if time >= machine.engine.end() || time > Ticks::MAXIMUM {
            return Err(too_late());
        }
        let index = machine.population.model(TOP).find(NameList::Inputs, port)?;
        let position = machine.instances.lua.add_input(value, time)?;
        machine.engine.plan_input(PlannedInput { time, port: index as u32, position });
        Ok(InputMessage::new(time.at(machine.resolution).to_string(), port, value))
    }
}
