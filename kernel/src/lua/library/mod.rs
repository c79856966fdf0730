//! The functions that models call, and the hooks that generated code calls.

mod arguments;
mod beat;
mod calendar;
mod clock;
mod colours;
mod control;
mod distributions;
mod durations;
mod families;
mod features;
mod files;
mod groups;
mod measures;
mod messages;
mod model;
mod originals;
mod parameters;
mod process;
mod random;
mod searching;
mod shapes;
mod statistics;
mod tables;
mod text;
mod timetables;
mod warn;

use std::ffi::CStr;

pub(super) use features::Features;
pub(super) use groups::{BYTES_PER_NEIGHBOUR, number_or_nil};
use originals::Originals;
pub(super) use parameters::{give_parameter, judge_parameter, push_parameter};
pub(super) use process::handle_metatable;
pub(super) use random::draw_seed;

use super::compile::built_in_global;
use super::ownership;
use super::vm::{Continuation, Held, Native, Stack, Table, native};

type Functions = Vec<(&'static CStr, Native)>;

/// Functions that call Lua in which an activity may wait.
type ContinuedFunctions = Vec<(&'static CStr, Native, Continuation)>;

fn add(stack: Stack<'_>, table: Table, functions: Functions) {
    for (name, function) in functions {
        stack.push_native(name, function);
        let name = name.to_string_lossy();
        stack.set_field(table, if table.position == stack.globals().position { built_in_global(&name) } else { &name });
    }
}

/// Fills the globals. Which of them a user's code can name is up to the compiler.
fn install(stack: Stack<'_>) -> Originals {
    let (top, globals) = (stack.top(), stack.globals());
    let library = |name: &str| {
        stack.push_field(globals, name);
        stack.table(-1).unwrap_or_else(|| unreachable!("Luau has the library {name}"))
    };
    let original = |library: Table, name: &str| {
        stack.push_field(library, name);
        stack.to_native(-1).unwrap_or_else(|| unreachable!("Luau has the function {name}"))
    };
    let (table, string, math) = (library("table"), library("string"), library("math"));
    let originals = Originals {
        insert: original(table, "insert"),
        remove: original(table, "remove"),
        sort: original(table, "sort"),
        clear: original(table, "clear"),
        set_metatable: original(globals, "setmetatable"),
        next: original(globals, "next"),
        format: original(string, "format"),
        pack: original(string, "pack"),
        find: original(string, "find"),
        split: original(string, "split"),
        min: original(math, "min"),
        max: original(math, "max"),
    };

    let hooks = vec![
        (c"store_element", native(ownership::store)),
        (c"set_variable", native(ownership::set_variable)),
        (c"settle", native(ownership::settle)),
    ];
    for functions in [
        hooks,
        beat::globals(),
        calendar::globals(),
        timetables::globals(),
        clock::globals(),
        control::globals(),
        durations::globals(),
        files::globals(),
        distributions::globals(),
        groups::globals(),
        measures::globals(),
        messages::globals(),
        parameters::globals(),
        process::globals(),
        shapes::globals(),
        statistics::globals(),
        tables::globals(),
        text::globals(),
        warn::globals(),
    ] {
        add(stack, globals, functions);
    }
    for (name, function, rest) in control::continued_globals().into_iter().chain(files::continued_globals()) {
        stack.push_continued_native(name, function, rest);
        stack.set_field(globals, &name.to_string_lossy());
    }
    add(stack, string, text::string_library());
    add(stack, string, searching::string_library());
    add(stack, math, durations::math_library());
    add(stack, math, random::math_library());
    add(stack, stack.push_clone(table), tables::table_library());
    stack.set_field(globals, built_in_global("table"));
    add(stack, stack.push_table(0), [random::random_library(), timetables::random_library()].concat());
    stack.set_field(globals, "random");
    add(stack, stack.push_table(0), distributions::distribution_library());
    stack.set_field(globals, "distribution");

    let metatable = stack.push_table(0);
    add(stack, metatable, durations::metamethods());
    stack.push(Held::Boolean(false));
    stack.set_field(metatable, "__metatable");
    stack.set_duration_metatable();
    stack.set_top(top);
    originals
}
