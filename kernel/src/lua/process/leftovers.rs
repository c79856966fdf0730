//! The warnings about what a process has left undone at the end of a run.

use std::collections::BTreeMap;

use super::{Stage, line_in};
use crate::engine::Clock;
use crate::lua::runtime::Runtime;
use crate::problem::{Code, Problem, listed};
use crate::structure::InstanceId;
use crate::tab::Tab;
use crate::time::Ticks;

/// How many lines one warning names.
const NAMED: usize = 8;

impl Runtime {
    /// `has_run_out` is whether no event was left.
    pub(crate) fn warn_of_leftovers(&self, now: Ticks, has_run_out: bool) {
        for id in 0..self.host.instances.borrow().len() as InstanceId {
            let Some(process) = self.host.process_of(id) else { continue };
            self.enter(id, Some(Tab::Process), Clock { now, ..Clock::default() });
            let stage = Stage { host: &self.host, stack: self.vm.stack(), process: &process };
            stage.warn_of_stuck(has_run_out);
            stage.warn_of_unread(has_run_out);
        }
    }
}

impl Stage<'_> {
    fn warn_of_stuck(self, has_run_out: bool) {
        let process = self.process.borrow();
        let stuck = if has_run_out { process.left_waiting() } else { process.deadlocked() };
        let mut lines = BTreeMap::new();
        for id in &stuck {
            let place = self.host.place_of(self.site_of(*id));
            lines.entry((place.file, place.tab, place.line)).or_insert((*id, 0)).1 += 1;
        }
        let Some(&(first, _)) = lines.values().next() else { return };
        let describe = |&(id, count): &(_, usize)| {
            let (place, wait) = (line_in(&self.host.place_of(self.site_of(id))), self.describe_wait(id));
            format!("{count} at {place} ({}{wait})", if count > 1 { "the first " } else { "" })
        };
        let mut named: Vec<String> = lines.values().take(NAMED).map(describe).collect();
        named.extend((lines.len() > NAMED).then(|| format!("some at {} more lines", lines.len() - NAMED)));
        let who = if stuck.len() == 1 { "An activity" } else { "Activities" };
        let when = if has_run_out { "still waited when the events ran out" } else { "could never go on" };
        let hint = "Look for activities that each hold what another needs, a missing release or get, or an amount above the capacity. Taking resources in one order everywhere prevents a deadlock.";
        self.host
            .warn(Problem::new(Code::Stuck, format!("{who} {when}: {}.", listed(&named)), hint), self.site_of(first));
    }

    fn warn_of_unread(self, has_run_out: bool) {
        let process = self.process.borrow();
        for (port, count, is_heeded) in process.inbox.unread().filter(|(.., is_heeded)| has_run_out || !is_heeded) {
            let port = &self.host.model().inputs[port];
            let messages = if count == 1 { "1 message".to_owned() } else { format!("{count} messages") };
            let hint = match is_heeded {
                true => "Call receive in a loop, so that it takes every message.".to_owned(),
                false => format!("Start an activity that calls receive(\"{port}\") in a loop, or remove the link."),
            };
            let message = format!("The process never received {messages} that came to \"{port}\".");
            self.host.warn(Problem::new(Code::UnreadMessages, message, hint), None);
        }
    }
}
