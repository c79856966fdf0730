//! Turns tabs into Luau functions over an instance's table of variables, `V`.
//!
//! # The rewriter
//!
//! A tab is parsed, written out again as plain Luau, and only then compiled. In a transition, `count = n` becomes about:
//!
//! ```lua
//! local v0 = l0
//! if type(v0) == "table" or type(V[1]) == "table" then set_variable(V, 1, v0) else V[1] = v0 end
//! ```
//!
//! - `emitter` renames each local, and turns each other name into an element of `V` or a built-in. So nothing that a
//!   user writes can reach the names that generated code relies on.
//! - `stores` puts a cheap test before each store, and calls the host only where a rule on tables could be at stake.
//! - `calls` works out what it can in advance, such as `duration(5, "minutes")` and the number of a port.
//! - `listing` remembers the tab and line that each generated line came from, for errors.
//!
//! Time Advance is appended to each transition, so that both together are one call into Lua.

mod calls;
mod emitter;
mod listing;
mod stores;

use std::collections::BTreeMap;
use std::sync::Arc;

use emitter::Emitter;
use listing::Output;
pub(super) use listing::{LikelyCause, Listing};

use super::switches;
use crate::analysis::functions::original_names;
use crate::analysis::{Facts, ModelCode};
use crate::limits::try_with_deep_stack;
use crate::problem::{Code, Fallible, Place, Problem};
use crate::project::Model;
use crate::syntax::{self, Chunk, Node, StatementKind};
use crate::tab::Tab;
use crate::time::{Ticks, Unit};

pub(super) struct Compiled {
    pub(super) bytecode: Vec<u8>,
    pub(super) listing: Arc<Listing>,
}

/// The position in `V` of each of a model's variables, from 1.
#[derive(Clone, Default)]
pub(super) struct Variables {
    names: Vec<String>,
    slots: BTreeMap<String, usize>,
}

impl Variables {
    pub(super) fn new(facts: &Facts) -> Self {
        let mut variables = Self::default();
        let shadowable = original_names().filter(|_| facts.is_open).map(|name| -> &str { name });
        for name in facts.assigned.iter().map(String::as_str).chain(shadowable) {
            variables.slot(name);
        }
        variables
    }

    fn slot(&mut self, name: &str) -> usize {
        *self.slots.entry(name.to_owned()).or_insert_with(|| {
            self.names.push(name.to_owned());
            self.names.len()
        })
    }

    pub(super) fn names(&self) -> &[String] {
        &self.names
    }
}

/// What code is compiled against.
pub(super) struct Context<'a> {
    pub(super) model: &'a Model,
    /// Tells this model's globals from those of the others in the run.
    pub(super) number: usize,
    pub(super) facts: &'a Facts,
    pub(super) variables: &'a mut Variables,
    pub(super) resolution: Unit,
}

/// The global that holds the built-in that users know by `name`.
pub(super) fn built_in_global(name: &str) -> &str {
    // Luau would call its own versions of these directly, past ours.
    match name {
        "table" => "guarded_table",
        "rawset" => "guarded_rawset",
        "setmetatable" => "guarded_setmetatable",
        "tostring" => "readable_tostring",
        _ => name,
    }
}

pub(super) fn duration_global(ticks: Ticks) -> String {
    format!("duration_{}", ticks.0.cast_unsigned())
}

/// The buffer that is not zero at each variable that some instance of the model has made constant.
pub(super) fn constants_global(model_number: usize) -> String {
    format!("constants_{model_number}")
}

/// The tabs that [`model`] makes a function of, in order. Some go on to run Time Advance.
pub(super) fn entry_tabs(model: &Model) -> impl Iterator<Item = Tab> {
    model.tabs().iter().copied().filter(|tab| *tab != Tab::TimeAdvance)
}

/// A chunk that returns, for each of [`entry_tabs`], a function, or `nil` if there is nothing to do.
///
/// Each takes `V`, the results of `total_elapsed`, `elapsed` and `remaining`, and those of `input`
/// or else `nil` and the size of the bag.
/// It returns the time advance, the line that gave it, and the port and value of a message that it has not posted.
pub(super) fn model(mut context: Context<'_>, code: &ModelCode) -> Fallible<Compiled> {
    let chunk = |wanted: Tab| {
        let found = code.tabs.iter().find(|(tab, _)| *tab == wanted);
        found
            .map(|(_, chunk)| chunk.as_ref().map_err(Box::clone))
            .transpose()
            .map(|chunk| chunk.filter(|chunk| !chunk.body.is_empty()))
    };
    code.tabs.iter().try_for_each(|(tab, _)| chunk(*tab).map(drop))?;
    let (model, mut output) = (context.model, Output::default());
    let place = |tab: Tab| Place::of_model(&model.name).in_tab(tab);
    for (index, tab) in entry_tabs(model).enumerate() {
        output.begin(place(tab));
        output.put(if index == 0 { "return" } else { "," });
        let plans = tab == Tab::StateInitialization || tab.is_transition();
        let body = chunk(tab)?;
        if body.is_none() && (!plans || tab == Tab::ConfluentTransition) {
            output.put("nil");
            continue;
        }
        output.put("function(V: {}, now, since, left, port, value) local sent_port, sent_value = nil, nil;");
        output.put(&if tab == Tab::Output { switches::begin_reading() } else { String::new() });
        if let Some(body) = body {
            // A `return` ends the tab, but not the transition.
            let (open, close) =
                if returns_early(body) { ("local function tab()", "end tab();") } else { ("do", "end") };
            output.put(open);
            Emitter::new(&mut context, &mut output, body, Some(tab)).emit();
            output.put(close);
            output.put(&switches::settle_if_needed());
        }
        if plans {
            output.begin(place(Tab::TimeAdvance));
            if let Some(time_advance) = chunk(Tab::TimeAdvance)? {
                output.put(&switches::begin_reading());
                output.put(if context.facts.may_use("every") { "begin_beat();" } else { "" });
                Emitter::new(&mut context, &mut output, time_advance, Some(Tab::TimeAdvance)).emit();
            } else {
                output.listing.durations.push(Ticks::FOREVER);
                output.put(&format!("return {}, nil, sent_port, sent_value", duration_global(Ticks::FOREVER)));
            }
        } else if tab == Tab::Output {
            output.put("return nil, nil, sent_port, sent_value");
        }
        output.put("end");
    }
    finish(output, context.facts)
}

/// What only compiling can find wrong with code that has been parsed. A script might never be run.
pub(crate) fn compile_faults(source: &Model, code: &ModelCode) -> Vec<Problem> {
    let (facts, resolution) = (&code.facts, Unit::MICROSECONDS);
    let variables = &mut Variables::new(facts);
    let mut faults =
        Vec::from_iter(model(Context { model: source, number: 0, facts, variables, resolution }, code).err());
    for (file, chunk) in code.scripts.iter().filter_map(|(file, chunk)| Some((file, chunk.as_ref().ok()?))) {
        let context = Context { model: source, number: 0, facts, variables, resolution };
        faults.extend(script(context, file, chunk).err().map(Problem::into_warning));
    }
    faults.into_iter().filter(|fault| fault.code == Code::TooLarge).map(|fault| *fault).collect()
}

/// A chunk that returns the script as a function of `V`.
pub(super) fn script(mut context: Context<'_>, file: &str, chunk: &Chunk) -> Fallible<Compiled> {
    let place = Place::of_model(&context.model.name).in_file(file);
    function_of(&mut context, place, chunk)
}

/// A chunk that returns a function that returns the value. An expression has no variables.
pub(super) fn expression(source: &str, place: &Place, resolution: Unit) -> Fallible<Compiled> {
    let chunk = parse_closed_expression(source, place)?;
    let facts = Facts::of_expression(&chunk);
    let mut context = Context {
        model: &Model::atomic(""),
        number: 0,
        facts: &facts,
        variables: &mut Variables::default(),
        resolution,
    };
    function_of(&mut context, place.clone(), &chunk)
}

/// Text left without its quotes would otherwise be a silent `nil`.
pub(crate) fn parse_closed_expression(source: &str, place: &Place) -> Fallible<Chunk> {
    let chunk = syntax::parse_expression(source, place)?;
    let (facts, mut stranger) = (Facts::of_expression(&chunk), None);
    chunk.walk(|visit| match visit.node {
        Node::Read(read) => {
            stranger = stranger.or(read.as_global().filter(|name| !facts.is_provided(name) || *name == "runscript"))
        }
        Node::Target(target) => stranger = stranger.or(target.as_global()),
        Node::Statement(_) => (),
    });
    match stranger {
        None => Ok(chunk),
        Some(name) => Err(Problem::new(
            Code::UnknownName,
            format!("`{name}` has no meaning here: a value cannot use variables or scripts."),
            format!("If it is text, put it in quotes: \"{name}\"."),
        )
        .at(place.clone())),
    }
}

fn function_of(context: &mut Context<'_>, place: Place, chunk: &Chunk) -> Fallible<Compiled> {
    let mut output = Output::default();
    output.begin(place);
    output.put("return function(V)");
    Emitter::new(context, &mut output, chunk, None).emit();
    output.put("end");
    finish(output, context.facts)
}

fn returns_early(chunk: &Chunk) -> bool {
    let mut found = false;
    chunk.walk(|visit| {
        found |= visit.depth == 0
            && matches!(visit.node, Node::Statement(statement) if matches!(statement.kind, StatementKind::Return(_)))
    });
    found
}

fn finish(Output { text, listing }: Output, facts: &Facts) -> Fallible<Compiled> {
    let level = if facts.keeps_every_local { 1 } else { 2 };
    let compiler = mlua::chunk::Compiler::new().set_optimization_level(level).set_type_info_level(1);
    // In machine code, Luau's inlined `math.lerp` fuses a multiply and an add where the processor can.
    let compiler = compiler.set_disabled_builtins(["math.lerp"]);
    let compile = |names_locals: bool| compiler.clone().set_debug_level(1 + u8::from(names_locals)).compile(&text);
    // Named locals take more registers, and whatever runs must also run in the debugger.
    let for_debugger = || facts.is_debugged.then(|| compile(true).ok()).flatten();
    match try_with_deep_stack(|| Ok(for_debugger().map_or_else(|| compile(facts.is_process), Ok)))? {
        Ok(bytecode) => Ok(Compiled { bytecode, listing: Arc::new(listing) }),
        // The source itself compiled, so the added checks took it past one of Luau's limits.
        Err(error) => {
            let (line, message) = syntax::split_compile_error(&error);
            let message = format!("The code has too many locals or too much nesting in one function ({message}).");
            Err(Problem::new(Code::TooLarge, message, "Split it into smaller functions.")
                .at(listing.place(line as u32)))
        }
    }
}
