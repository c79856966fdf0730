//! `every`: a wait that messages do not start again.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Functions;
use super::arguments::give;
use crate::analysis::functions::EVERY;
use crate::engine::Clock;
use crate::lua::host::Host;
use crate::lua::vm::{Held, Item, Stack, native};
use crate::problem::{Code, Fallible, Problem};
use crate::structure::InstanceId;
use crate::tab::Tab;
use crate::time::Ticks;

#[derive(Default)]
pub(super) struct Beats {
    /// What `every` gave in each instance's latest Time Advance, which need not have returned any of it.
    offered: RefCell<FxHashMap<InstanceId, SmallVec<[Ticks; 2]>>>,
    /// For the running Time Advance: what is left of the wait, if a message has cut into one that `every` gave.
    left: Cell<Option<Ticks>>,
}

impl Beats {
    pub(super) fn forget(&self, id: InstanceId) {
        self.offered.borrow_mut().remove(&id);
    }
}

pub(super) fn globals() -> Functions {
    vec![(c"every", native(every)), (c"begin_beat", native(begin_beat))]
}

/// Comes first in the Time Advance of a model that uses `every`.
fn begin_beat(host: &Host, _: Stack<'_>) -> Fallible<i32> {
    let (Clock { now, last, next }, beats) = (host.clock.get(), &host.features.beats);
    let offered = beats.offered.borrow_mut().get_mut(&host.instance.get()).map(std::mem::take).unwrap_or_default();
    let is_cut = host.entered_tab.get() == Some(Tab::ExternalTransition)
        && !next.is_forever()
        && offered.contains(&Ticks(next.0 - last.0));
    beats.left.set(is_cut.then(|| Ticks(next.0 - now.0)));
    Ok(0)
}

fn every(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&EVERY)?;
    let Item::Duration(period) = stack.get(1) else {
        let message = format!("every needs a duration, but was given {}.", stack.get(1).noun());
        return Err(Problem::new(Code::BadDuration, message, "Write every(duration(5, \"minutes\"))."));
    };
    // The debugger's expressions run as Time Advance does, and may change nothing.
    if host.entered_tab.get().is_none() {
        return give(stack, Held::Duration(period));
    }
    let beats = &host.features.beats;
    let wait = beats.left.get().unwrap_or(period);
    beats.offered.borrow_mut().entry(host.instance.get()).or_default().push(wait);
    give(stack, Held::Duration(wait))
}
