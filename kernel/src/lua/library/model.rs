//! Messages, the clock, statistics and warnings.

use super::Functions;
use super::arguments::{Arguments, give};
use super::durations::give_duration;
use super::groups::{give_statistics, number_or_nil};
use super::text::to_text;
use crate::analysis::functions::{
    ELAPSED, GET_STATISTIC, INPUT, INPUTS, OUTPUT, REMAINING, SET_ELAPSED, SET_STATISTIC,
};
use crate::lua::host::{Host, InitialElapsed, ModelWarnings};
use crate::lua::ownership::{Constants, hold_detached, push_copy};
use crate::lua::vm::{Held, Item, Stack, native};
use crate::problem::{Code, Fallible, Problem};
use crate::project::NameList;
use crate::structure::InstanceId;
use crate::tab::Tab;

pub(super) fn globals() -> Functions {
    vec![
        (c"input", native(input)),
        (c"inputs", native(inputs)),
        (c"count_inputs", native(count_inputs)),
        (c"output", native(output)),
        (c"send", native(send)),
        (c"elapsed", native(elapsed)),
        (c"remaining", native(remaining)),
        (c"total_elapsed", native(|host, stack| give(stack, Held::Duration(host.clock.get().now)))),
        (c"set_elapsed", native(set_elapsed)),
        (c"is_linked", native(is_linked)),
        (c"warn", native(warn)),
        (c"get_statistic", native(get_statistic)),
        (c"set_statistic", native(set_statistic)),
    ]
}

/// The position of the name at `position` in one of the lists of an instance's model.
pub(super) fn declared(
    host: &Host,
    id: InstanceId,
    list: NameList,
    arguments: Arguments<'_>,
    position: i32,
) -> Fallible<usize> {
    host.run.population.model(id).find(list, &arguments.text(position)?)
}

/// The component that the first argument names.
pub(super) fn component(host: &Host, arguments: Arguments<'_>) -> Fallible<InstanceId> {
    let id = host.instance.get();
    let known = host.loaded_model(id).component_positions.get(arguments.text(1)?.as_bytes()).copied();
    Ok(host.run.population.child(id, known.map_or_else(|| declared(host, id, NameList::Components, arguments, 1), Ok)?))
}

fn input(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&INPUT)?;
    stack.push_all(host.input.get());
    Ok(2)
}

/// Each call in one transition gives the same list.
fn inputs(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&INPUTS)?;
    if let Some(known) = host.bag_table.get() {
        return give(stack, Held::Object(known));
    }
    let (bag, names) = (host.bag.borrow(), &host.loaded_model(host.instance.get()).input_names);
    let list = stack.push_table(bag.len());
    for (index, delivery) in (1..).zip(bag.iter()) {
        let entry = stack.push_record(2);
        stack.push_all([host.entry_keys[0], names[delivery.port as usize].into()]);
        stack.raw_set(entry);
        stack.push(host.entry_keys[1]);
        host.post.push_received(host, stack, delivery.message)?;
        stack.raw_set(entry);
        if delivery.sender != 0 {
            stack.push_all([host.entry_keys[2], number_or_nil(delivery.sender).into()]);
            stack.raw_set(entry);
        }
        stack.set_element(list, index);
    }
    host.bag_table.set(Some(stack.reference(list.position)));
    Ok(1)
}

/// `#inputs()`, which needs no list.
fn count_inputs(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&INPUTS)?;
    let count = match host.bag_table.get() {
        Some(list) => stack.length(stack.push_table_reference(list)),
        None => host.bag_length.get(),
    };
    give(stack, Held::Number(count as f64))
}

fn output(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&OUTPUT)?;
    host.refuse_in_test(&OUTPUT)?;
    let port = declared(host, host.instance.get(), NameList::Outputs, Arguments(stack, "output(port, value)"), 1)?;
    host.send(stack, port as u32, 2).map(|()| 0)
}

/// `output` with a port that the compiler has looked up.
fn send(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&OUTPUT)?;
    host.refuse_in_test(&OUTPUT)?;
    let Item::Number(port) = stack.get(1) else { unreachable!("only generated code calls this") };
    host.send(stack, port as u32, 2).map(|()| 0)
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
    if !host.run.population.is_atomic(id) {
        let message =
            format!("\"{}\" is a coupled model, which has no elapsed time of its own.", host.run.population.name(id));
        return refuse(message, "Pass it a parameter, and call set_elapsed in its own Initialization.");
    }
    if host.run.population.model(id).command().is_some() {
        let message = format!("\"{}\" is a program, which keeps its own time.", host.run.population.name(id));
        return refuse(message, "Pass it a parameter instead.");
    }
    if host.run.population.model(id).is_process() {
        let message = format!("\"{}\" is a process, whose story begins when it starts.", host.run.population.name(id));
        return refuse(message, "Pass it a parameter instead.");
    }
    let Item::Duration(elapsed) = given else {
        return refuse(
            format!("set_elapsed needs a duration, but was given {}.", given.noun()),
            "Write a duration such as duration(10, \"seconds\").",
        );
    };
    let mut times = host.initial_elapsed.borrow_mut();
    if is_from_parent || times.get(&id).is_none_or(|time| !time.is_from_parent) {
        times.insert(id, InitialElapsed { elapsed, is_from_parent, site: stack.site() });
    }
    Ok(0)
}

/// Pushes a parameter or a statistic that the caller may keep and change.
pub(super) fn give_own(host: &Host, stack: Stack<'_>, value: Held) -> Fallible<i32> {
    stack.push(value);
    push_copy(host, stack, -1, Constants::Shared).map(|()| 1)
}

fn is_linked(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let (model, name) = (host.model(), Arguments(stack, "is_linked(port)").text(1)?);
    let top_counts = match stack.get(2) {
        Item::Nil => true,
        Item::Text(b"inside") => false,
        _ => {
            let hint = "Leave it out, or write \"inside\" to count only links to other instances.";
            return Err(Problem::new(Code::BadArgument, "is_linked cannot use its second argument.", hint));
        }
    };
    let sides = [(true, &model.inputs), (false, &model.outputs)].into_iter();
    let ports = sides.filter_map(|(is_input, ports)| Some((is_input, ports.iter().position(|port| *port == name)?)));
    let answers = ports.map(|(is_input, port)| {
        host.run.population.structure().is_linked(host.instance.get(), is_input, port as u32, top_counts)
    });
    let known = || model.inputs.iter().chain(&model.outputs).map(String::as_str);
    let answer = answers.max().ok_or_else(|| Problem::unknown_name("port", &name, &model.name, known()))?;
    give(stack, Held::Boolean(answer))
}

fn warn(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    const LONGEST: usize = 1000;
    // A probe or the debugger is only looking.
    if host.entered_tab.get().is_none() && host.tab().is_some() {
        return Ok(0);
    }
    let site = stack.site();
    if !host.model_warnings.borrow().by_site.contains_key(&site) {
        let text: String = String::from_utf8_lossy(&to_text(host, stack, 1)?).chars().take(LONGEST).collect();
        let is_blank = text.trim().is_empty() || matches!(stack.get(1), Item::Nil);
        let message = if is_blank { "The model called warn() with no message." } else { &text };
        let warning = *host.locate(Problem::without_hint(Code::ModelWarning, message).into_warning(), site);
        let ModelWarnings { counted, by_site } = &mut *host.model_warnings.borrow_mut();
        let line = |Problem { place, .. }: &Problem| (place.model.clone(), place.tab, place.file.clone(), place.line);
        let position = counted.iter().position(|(known, _)| line(known) == line(&warning)).unwrap_or(counted.len());
        counted.extend((position == counted.len()).then_some((warning, 0)));
        by_site.insert(site, position);
    }
    let ModelWarnings { counted, by_site } = &mut *host.model_warnings.borrow_mut();
    counted[by_site[&site]].1 += 1;
    Ok(0)
}

fn get_statistic(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&GET_STATISTIC)?;
    if host.model().composition().is_none() {
        return Err(GET_STATISTIC.wrong_kind());
    }
    let arguments = Arguments(stack, "get_statistic(component, name)");
    let id = component(host, arguments)?;
    let position = declared(host, id, NameList::Statistics, arguments, 2)?;
    if host.run.population.is_group(id) {
        return give_statistics(host, stack, id, position);
    }
    let value = host.statistics.borrow().get(&(id, position)).copied();
    give_own(host, stack, value.unwrap_or_default())
}

fn set_statistic(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&SET_STATISTIC)?;
    let id = host.instance.get();
    let position = declared(host, id, NameList::Statistics, Arguments(stack, "set_statistic(name, value)"), 1)?;
    stack.set_top(2);
    let value = hold_detached(host, stack, 2)?;
    stack.release(host.statistics.borrow_mut().insert((id, position), value).unwrap_or_default());
    Ok(0)
}
