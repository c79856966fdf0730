//! The time since and until a transition, and the time that a model has spent in its first state.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::Functions;
use super::arguments::{Arguments, give};
use super::durations::give_duration;
use super::model::component;
use crate::analysis::functions::{ELAPSED, REMAINING, SET_ELAPSED};
use crate::lua::host::Host;
use crate::lua::vm::{Held, Item, Site, Stack, native};
use crate::problem::{Code, Fallible, Problem};
use crate::project::ModelKind;
use crate::structure::InstanceId;
use crate::tab::Tab;
use crate::time::Ticks;

/// What `set_elapsed` has given to instances that have yet to start.
#[derive(Default)]
pub(in crate::lua) struct InitialElapsed(RefCell<FxHashMap<InstanceId, Given>>);

struct Given {
    elapsed: Ticks,
    is_from_parent: bool,
    site: Option<Site>,
}

impl InitialElapsed {
    /// For an instance whose first state lasts `time_advance`.
    pub(in crate::lua) fn take(&self, host: &Host, id: InstanceId, time_advance: Ticks) -> Fallible<Ticks> {
        let Some(Given { elapsed, site, .. }) = self.0.borrow_mut().remove(&id) else {
            return Ok(Ticks::ZERO);
        };
        if (Ticks::ZERO..=time_advance.min(Ticks::MAXIMUM)).contains(&elapsed) {
            return Ok(elapsed);
        }
        let (elapsed, time_advance) = (elapsed.at(host.run.resolution), time_advance.at(host.run.resolution));
        let message = format!(
            "\"{}\" cannot have spent {elapsed} in a state that lasts {time_advance}.",
            host.run.population.name(id)
        );
        let hint = "Give set_elapsed a finite duration from zero up to the first time advance.";
        Err(host.locate(Problem::new(Code::BadInitialElapsed, message, hint), site))
    }
}

pub(super) fn globals() -> Functions {
    vec![
        (c"elapsed", native(elapsed)),
        (c"remaining", native(remaining)),
        (c"total_elapsed", native(|host, stack| give(stack, Held::Duration(host.clock.get().now)))),
        (c"set_elapsed", native(set_elapsed)),
    ]
}

fn elapsed(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&ELAPSED)?;
    let clock = host.clock.get();
    give_duration(host, stack, clock.now.minus(clock.last))
}

fn remaining(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&REMAINING)?;
    let clock = host.clock.get();
    give_duration(host, stack, clock.next.minus(clock.now))
}

fn set_elapsed(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&SET_ELAPSED)?;
    let refuse = |message: String, hint: &str| Err(Problem::new(Code::BadInitialElapsed, message, hint));
    let is_from_parent = host.tab() == Some(Tab::Initialization);
    let (id, given) = match (is_from_parent, stack.get(1)) {
        (true, Item::Text(_)) => (component(host, Arguments(stack, "set_elapsed(component, duration)"))?, stack.get(2)),
        (true, _) => {
            return refuse(
                "A coupled model has no elapsed time of its own.".to_owned(),
                "Name a component: set_elapsed(\"Component\", d).",
            );
        }
        (false, given) => (host.instance.get(), given),
    };
    if host.run.population.is_group(id) {
        let message =
            format!("\"{}\" is a group, whose members each have their own elapsed time.", host.run.population.name(id));
        return refuse(message, "Call set_elapsed(d) in the State Initialization of its model.");
    }
    let obstacle = match host.run.population.model(id).kind() {
        ModelKind::Atomic => None,
        ModelKind::Coupled => Some((
            "a coupled model, which has no elapsed time of its own",
            "Pass it a parameter, and call set_elapsed in its own Initialization.",
        )),
        ModelKind::Program => Some(("a program, which keeps its own time", "Pass it a parameter instead.")),
        ModelKind::Process => Some(("a process, whose story begins when it starts", "Pass it a parameter instead.")),
    };
    if let Some((what, hint)) = obstacle {
        return refuse(format!("\"{}\" is {what}.", host.run.population.name(id)), hint);
    }
    let Item::Duration(elapsed) = given else {
        return refuse(
            format!("set_elapsed needs a duration, but was given {}.", given.noun()),
            "Write a duration such as duration(10, \"seconds\").",
        );
    };
    let mut times = host.features.initial_elapsed.0.borrow_mut();
    if is_from_parent || times.get(&id).is_none_or(|time| !time.is_from_parent) {
        times.insert(id, Given { elapsed, is_from_parent, site: stack.site() });
    }
    Ok(0)
}
