//! `observe`, `track` and `get_measure`.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Functions;
use super::arguments::{Arguments, described, give};
use super::model::component;
use crate::analysis::functions::{GET_MEASURE, OBSERVE, TRACK};
use crate::lua::host::{Host, Surroundings};
use crate::lua::vm::{Held, Item, Stack, native};
use crate::measure::{Amount, Measure, MeasureId, MeasureKind, Measures};
use crate::problem::{Code, Fallible, Problem};
use crate::structure::InstanceId;
use crate::time::Ticks;

pub(in crate::lua) struct NamedMeasures {
    all: Rc<RefCell<Measures>>,
    /// By instance, and by the address of the name. Luau has one copy of each text, and these are kept alive.
    names: RefCell<FxHashMap<(InstanceId, usize), MeasureId>>,
}

impl NamedMeasures {
    pub(super) fn new(run: &Surroundings) -> Self {
        let (population, listener) = (Rc::clone(&run.population), run.on_measure.clone());
        let all = Measures::new(population, run.resolution, run.warm_up, run.memory_limit_mib, listener);
        Self { all: Rc::new(RefCell::new(all)), names: RefCell::default() }
    }

    /// For a process, whose resources measure themselves.
    pub(in crate::lua) fn shared(&self) -> Rc<RefCell<Measures>> {
        Rc::clone(&self.all)
    }

    pub(in crate::lua) fn report(&self, now: Ticks) -> Vec<Measure> {
        self.all.borrow().report(now)
    }

    pub(super) fn forget(&self, id: InstanceId, now: Ticks) -> Fallible<()> {
        self.all.borrow_mut().withdraw(id, now)
    }
}

pub(super) fn globals() -> Functions {
    vec![(c"observe", native(observe)), (c"track", native(track)), (c"get_measure", native(get_measure))]
}

fn observe(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&OBSERVE)?;
    record(host, stack, MeasureKind::Observed, 0.0)
}

fn track(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&TRACK)?;
    match stack.get(3) {
        Item::Nil => record(host, stack, MeasureKind::Level, 0.0),
        Item::Number(out_of) if out_of.is_finite() => record(host, stack, MeasureKind::Share, out_of),
        other => Err(Problem::new(
            Code::BadMeasure,
            format!("The whole of a share must be a finite number, but it is {}.", described(other)),
            "Write track(\"Utilization\", busy, servers). For a plain level, leave the third argument out.",
        )),
    }
}

#[inline(always)]
fn record(host: &Host, stack: Stack<'_>, kind: MeasureKind, out_of: f64) -> Fallible<i32> {
    let Item::Text(name) = stack.get(1) else { return Err(unnamed(stack.get(1))) };
    let (value, is_duration) = match stack.get(2) {
        Item::Number(number) if number.is_finite() => (number, false),
        Item::Duration(ticks) if !ticks.is_forever() => (ticks.0 as f64, true),
        Item::Boolean(is_true) => (f64::from(u8::from(is_true)), false),
        other => return Err(unfit(name, other)),
    };
    let amount = Amount { kind, is_duration, value, out_of };
    let owner = host.instance.get();
    let known =
        host.features.measures.names.borrow().get(&(host.run.population.node(owner), name.as_ptr().addr())).copied();
    let id = known.map_or_else(|| open(host, stack, name, amount), Ok)?;
    host.features.measures.all.borrow_mut().record(owner, id, amount, host.clock.get().now).map(|()| 0)
}

#[cold]
fn open(host: &Host, stack: Stack<'_>, name: &[u8], first: Amount) -> Fallible<MeasureId> {
    let owner = host.instance.get();
    let Ok(text) = std::str::from_utf8(name) else {
        let hint = "Do not cut a name in the middle of a letter; utf8.offset finds where letters start.";
        return Err(Problem::new(Code::BadMeasure, "The name of the measure is not valid text.", hint));
    };
    host.features.measures.all.borrow().refuse_if_reserved(owner, text)?;
    let id = host.features.measures.all.borrow_mut().open(owner, text, first, host.clock.get().now)?;
    stack.reference(1);
    host.features.measures.names.borrow_mut().insert((host.run.population.node(owner), name.as_ptr().addr()), id);
    Ok(id)
}

#[cold]
fn unnamed(name: Item<'_>) -> Box<Problem> {
    let message = format!("The name of a measure must be text, but it is {}.", name.noun());
    Problem::new(Code::BadMeasure, message, "Put the name first, in quotes: observe(\"Wait\", value).")
}

#[cold]
fn unfit(name: &[u8], value: Item<'_>) -> Box<Problem> {
    let hint = match value {
        Item::Nil => "Check the spelling of the value, and that it is assigned before this runs.",
        Item::Text(_) => "Turn it into a number with tonumber, or compare it: phase == \"busy\".",
        Item::Table(_) => "Measure one field of it, or the length of a list with #.",
        Item::Number(_) => "Look for a division by zero, and leave the call out where there is no value.",
        _ => "Leave the call out where there is no value.",
    };
    let (name, value) = (String::from_utf8_lossy(name), described(value));
    let message =
        format!("\"{name}\" can take a finite number, a finite duration or a boolean, but was given {value}.");
    Problem::new(Code::BadMeasure, message, hint)
}

fn get_measure(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&GET_MEASURE)?;
    if !host.run.population.is_fixed(host.instance.get()) {
        let message = "get_measure() cannot be called in a member of a group, whose measures are the whole group's.";
        return Err(Problem::new(
            Code::WrongTab,
            message,
            "Call get_measure(group, name) in the coupled model that holds the group.",
        ));
    }
    let found = if stack.top() < 2 {
        let name = Arguments(stack, "get_measure(name)").text(1)?;
        host.features.measures.all.borrow().find(host.instance.get(), &name)
    } else if host.model().is_coupled() {
        let arguments = Arguments(stack, "get_measure(component, name)");
        host.features.measures.all.borrow().find_within(component(host, arguments)?, &arguments.text(2)?)
    } else {
        return Err(GET_MEASURE.wrong_kind());
    };
    let Some(id) = found else { return give(stack, Held::Nil) };
    let measure = host.features.measures.all.borrow().in_ticks(id, host.clock.get().now);
    push_summary(host, stack, &measure).map(|()| 1)
}

fn push_summary(host: &Host, stack: Stack<'_>, measure: &Measure) -> Fallible<()> {
    let table = stack.push_table(0);
    let path = stack.push_table(measure.component.len());
    for (index, name) in (1..).zip(&measure.component) {
        stack.push_text(name);
        stack.set_element(path, index);
    }
    stack.set_field(table, "component");
    let unit = measure.is_duration.then_some(("unit", "seconds"));
    for (key, text) in [("name", measure.name.as_str()), ("kind", measure.kind.as_str())].into_iter().chain(unit) {
        stack.push_text(text);
        stack.set_field(table, key);
    }
    for (key, value) in measure.summaries.iter().filter_map(|(key, value)| Some((*key, (*value)?))) {
        stack.push(match measure.is_duration && key != "count" {
            true => Held::Duration(Ticks::from_float(value).map_err(|error| error.explain(host.run.resolution))?),
            false => Held::Number(value),
        });
        stack.set_field(table, key);
    }
    Ok(())
}
