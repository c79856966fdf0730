//! Moves the run towards the goal: quickly while that is far off, and then a recorded step at a time.
//!
//! # The replay
//!
//! No state is ever saved. To go back, the run is started anew and made to stop earlier; results repeat, so it comes
//! the same way. A goal becomes a [`Journey`], which says whether to restart, and where to stop.
//!
//! - Far from the goal, transitions are made at full speed. Only the last [`RECORDED`] go into the record.
//! - A transition that fails leaves its state half changed. So the debugger notes the position, and replays to just
//!   before it.
//! - On arrival, the fingerprint is compared with the one recorded there before. They differ only if a program or a
//!   file has changed, and the user is told.

use super::Debugger;
use super::goal::{Halt, Journey};
use super::outline::Outline;
use super::tape::{CopyBudget, RECORDED, Tape, TapeListener};
use crate::problem::{Code, Problem};
use crate::run::Run;
use crate::structure::Routes;
use crate::time::Ticks;

impl Debugger {
    /// Makes up to `count` transitions towards the goal. Returns false once it has halted.
    pub fn advance(&mut self, count: u64) -> bool {
        let mut left = count;
        while let Some(mut journey) = self.journey.take() {
            if left == 0 {
                self.journey = Some(journey);
                return true;
            }
            let before = if journey.needs_restart { 0 } else { self.position() };
            match self.travel(&mut journey, left) {
                Some(halt) => self.halt = halt,
                None => drop(self.journey.get_or_insert(journey)),
            }
            left = left.saturating_sub(self.position().saturating_sub(before).max(1));
        }
        false
    }

    /// Goes some of the way. Returns why the journey is over, if it is; or sets another in its place.
    fn travel(&mut self, journey: &mut Journey, limit: u64) -> Option<Halt> {
        if !journey.is_under_way {
            return self.set_out(journey).err();
        }
        if journey.heeds_breakpoints && !std::mem::replace(&mut journey.is_armed, true) {
            return self.arm_breakpoints().err();
        }
        let position = self.position();
        let doomed = self.failure.as_ref().filter(|(at, _)| *at >= position);
        if let Some((_, problem)) = doomed.filter(|(at, _)| *at == position) {
            let is_in_reach = self.run.as_ref()?.engine()?.next_time() < journey.horizon;
            return Some(if is_in_reach || journey.finalizes || journey.until == position {
                Halt::BeforeFailure(problem.clone())
            } else {
                self.arrive(journey)
            });
        }
        if position == journey.until {
            return Some(self.arrive(journey));
        }
        let last = doomed.map_or(journey.until, |(at, _)| journey.until.min(*at));
        let unwatched = match journey.until {
            u64::MAX => 0,
            _ => last.saturating_sub(RECORDED as u64).min(self.plotted_until()).saturating_sub(position),
        };
        let has_stepped = self.step(unwatched.min(limit), position + 1 == last, journey.horizon);
        if let Some(problem) = self.run.as_ref()?.failure() {
            return self.back_off(Box::new(problem.clone()));
        }
        match (has_stepped, unwatched) {
            (true, 0) => self.after_step(journey),
            (true, _) => None,
            (false, 0) if journey.finalizes => self.finalize(),
            (false, 0) => Some(self.arrive(journey)),
            // The run is shorter than expected, so its last transitions went unrecorded.
            (false, _) => self.replay_here(Halt::Arrived, Halt::Arrived),
        }
    }

    fn set_out(&mut self, journey: &mut Journey) -> Result<(), Halt> {
        if journey.needs_restart {
            if !self.may_restart() {
                return Err(Halt::WouldRestartPrograms);
            }
            journey.expected = self.tape.get_mut().fingerprint_at(journey.until);
            self.restart();
            if let Some(problem) = self.run.as_ref().and_then(Run::failure).cloned() {
                if self.needs_interpreter_for_locals(&problem) {
                    return self.set_out(journey);
                }
                return Err(Halt::AfterFailure(Box::new(problem)));
            }
        }
        (journey.needs_restart, journey.is_under_way, self.waited_until) = (false, true, Ticks::ZERO);
        self.tape.get_mut().sought = journey.sought;
        self.tape.get_mut().watched.clear();
        self.sample_plots(None);
        Ok(())
    }

    pub(super) fn may_restart(&self) -> bool {
        self.may_restart_programs || !self.outline.as_ref().is_some_and(Outline::has_programs)
    }

    fn restart(&mut self) {
        // The old run goes first, so that neither its memory nor its programs are there twice.
        (self.run, self.report, self.may_restart_programs) = (None, None, false);
        self.options.stopper = self.interrupter.renew();
        let run = Run::start(&self.project, &self.simulation, &self.options);
        self.outline = Outline::of(&run).or(self.outline.take());
        let routes = self.tape.get_mut().routes.take();
        let routes = routes.or_else(|| self.outline.as_ref().map(|outline| Routes::new(&outline.structure, &[])));
        let may_differ = self.has_diverged || self.outline.as_ref().is_some_and(Outline::has_programs);
        self.failure.take_if(|_| may_differ);
        self.plots.iter_mut().for_each(|plot| plot.restart(may_differ));
        self.breakpoints.iter_mut().for_each(|breakpoint| breakpoint.disarm());
        *self.tape.get_mut() = Tape::new(routes);
        self.run = Some(run);
    }

    /// Makes `unwatched` transitions, or if that is 0 one that is recorded. Returns false if it ran out of events.
    fn step(&mut self, unwatched: u64, is_last: bool, horizon: Ticks) -> bool {
        let (Some(run), tape) = (&mut self.run, self.tape.get_mut()) else { return false };
        tape.is_recording = unwatched == 0;
        if is_last {
            tape.copy_budget = CopyBudget::full();
        }
        self.printed.take();
        // While an outline is held, a birth or a departure would have to copy it.
        self.outline = None;
        let has_stepped = run.advance_heard(horizon, unwatched.max(1), &TapeListener::over(&self.tape));
        self.outline = Outline::of(run);
        self.tape.get_mut().close_step(has_stepped, run.fingerprint(), self.printed.take());
        has_stepped
    }

    fn after_step(&mut self, journey: &Journey) -> Option<Halt> {
        let tape = self.tape.get_mut();
        let (instance, has_found) = (tape.latest.instance, tape.latest.is_sought);
        self.sample_plots(Some(instance));
        if has_found {
            return Some(Halt::Arrived);
        }
        if journey.heeds_breakpoints { self.met_breakpoint() } else { None }
    }

    fn arrive(&mut self, journey: &Journey) -> Halt {
        let fingerprint = self.run.as_ref().map(Run::fingerprint);
        self.has_diverged |= journey.expected.is_some_and(|expected| Some(expected) != fingerprint);
        self.waited_until = journey.waits_until;
        match self.tape.get_mut().sought {
            Some(sought) if sought.message.is_none() => Halt::MessageNotFound,
            _ => journey.arrival.clone(),
        }
    }

    fn finalize(&mut self) -> Option<Halt> {
        let report = self.run.as_mut()?.conclude();
        self.tape.get_mut().before = None;
        let failure = report.error().cloned();
        self.report = Some(report);
        failure.map_or(Some(Halt::Finished), |problem| self.back_off(Box::new(problem)))
    }

    /// A step failed half done, so the way to just before it is a replay.
    fn back_off(&mut self, problem: Box<Problem>) -> Option<Halt> {
        if self.needs_interpreter_for_locals(&problem) {
            self.journey = Some(Journey { finalizes: true, ..Journey::replay(self.position() + 1, Halt::Arrived) });
            return None;
        }
        // An interrupted transition may be tried again.
        if problem.code != Code::Stopped {
            self.failure = Some((self.position(), problem.clone()));
        }
        self.replay_here(Halt::BeforeFailure(problem.clone()), Halt::AfterFailure(problem))
    }

    /// Keeps the locals at a failure. Optimised code hides some, so the next start is to fail once more without it.
    fn needs_interpreter_for_locals(&mut self, failure: &Problem) -> bool {
        let scope = self.run.as_ref().and_then(Run::lua).and_then(|lua| lua.take_scope_at(failure));
        let repeats = failure.code != Code::Stopped && !self.outline.as_ref().is_some_and(Outline::has_programs);
        self.options.is_interpreted = scope.is_some() && repeats && !self.options.is_interpreted;
        self.locals_at_failure = scope.unwrap_or_default();
        self.options.is_interpreted
    }

    fn replay_here(&mut self, arrival: Halt, otherwise: Halt) -> Option<Halt> {
        if !self.may_restart() {
            return Some(otherwise);
        }
        self.journey = Some(Journey::replay(self.position(), arrival));
        None
    }
}
