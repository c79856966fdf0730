//! Undo and redo. A step is a snapshot, which shares with its neighbours all that it did not change.

use super::Contents;
use crate::studio::state::focus::Focus;

/// Typing that pauses for longer than this, in seconds, starts a new step.
const PAUSE: f64 = 1.5;

pub(super) struct Step {
    pub(super) label: &'static str,
    /// The other side of the step: what undoing, or redoing, puts back.
    pub(super) contents: Contents,
    pub(super) focus_before: Focus,
    pub(super) focus_after: Focus,
}

#[derive(Default)]
pub(super) struct History {
    pub(super) done: Vec<Step>,
    pub(super) undone: Vec<Step>,
    /// The control that made the last step, and when it last added to it.
    burst: Option<(egui::Id, f64)>,
}

impl History {
    pub(super) fn record(&mut self, step: Step, control: Option<egui::Id>, now: f64) {
        let continues = self.burst.is_some_and(|(last, time)| Some(last) == control && now - time < PAUSE);
        if !continues || self.done.last().is_none_or(|last| last.focus_after != step.focus_before) {
            self.done.push(step);
        }
        self.undone.clear();
        self.burst = control.map(|control| (control, now));
    }

    pub(super) fn end_burst(&mut self) {
        self.burst = None;
    }

    /// Swaps `contents` with the last step's, and returns the place that the step changed.
    pub(super) fn travel(&mut self, is_undo: bool, contents: &mut Contents) -> Option<Focus> {
        self.end_burst();
        let (from, to) = if is_undo { (&mut self.done, &mut self.undone) } else { (&mut self.undone, &mut self.done) };
        let mut step = from.pop()?;
        std::mem::swap(&mut step.contents, contents);
        let focus = if is_undo { &step.focus_before } else { &step.focus_after }.clone();
        to.push(step);
        Some(focus)
    }
}
