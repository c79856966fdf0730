//! Expressions over an instance's variables that can change nothing: the debugger's conditions and plots.
//!
//! One runs under the rules of Time Advance, and the instance's random stream is put back afterwards.
//! Those rules do not cover a local that a function has captured. So in a model that has such a local,
//! the expression sees only a copy of the plain data, and none of the model's functions.

use super::abridged::Abridged;
use super::compile::{self, Context};
use super::host::Host;
use super::inspect::{is_untouched_built_in, push_variables};
use super::loading::{load, returned_function};
use super::runtime::Runtime;
use super::snapshot::push_value;
use super::switches::Switch;
use super::vm::{Reference, Stack, Table};
use crate::analysis::{Facts, ModelCode};
use crate::engine::Clock;
use crate::limits::MESSAGE_VALUES;
use crate::problem::{Code, Fallible, Place, Problem};
use crate::structure::InstanceId;
use crate::syntax::{self, Chunk, Kind, Node};
use crate::time::Ticks;
use crate::value::Value;

/// It is good for the run that compiled it, and for any instance of the same model.
pub(crate) struct Query {
    function: Reference,
    /// The variables to copy, if it may not see the real ones.
    copied: Option<Vec<String>>,
}

impl Runtime {
    pub(crate) fn compile_query(&self, id: InstanceId, source: &str) -> Fallible<Query> {
        let chunk = syntax::parse_expression(source, &Place::default()).map_err(|mut problem| {
            problem.hint = Some("Write one Lua expression, such as #queue > 3 or phase == \"red\".".to_owned());
            problem
        })?;
        let compiled = self.aside(|host, stack| {
            let (model, loaded) = (host.run.population.model(id), host.loaded_model(id));
            let code = ModelCode::new(model, &host.run.folder);
            let names = names_in(&chunk, &loaded.prepared.facts)?;
            // Nothing guards the stores of a process's functions.
            let is_copied =
                if model.is_process() { !only_looks(&chunk, &code.facts) } else { has_captured_locals(&code) };
            let context = Context {
                model,
                number: host.run.population.instance(id).blueprint as usize,
                facts: &loaded.prepared.facts,
                variables: &mut loaded.variables.borrow_mut(),
                resolution: host.run.resolution,
            };
            load(host, stack, &compile::script(context, "expression", &chunk)?);
            Ok(Query { function: returned_function(stack), copied: is_copied.then_some(names) })
        });
        compiled.map_err(|problem| problem.at(Place::default()))
    }

    /// The value, abridged to `budget`.
    pub(crate) fn evaluate(&self, query: &Query, id: InstanceId, now: Ticks, mut budget: usize) -> Fallible<Value> {
        let stream = self.host.streams.borrow_mut().of(id).clone();
        self.enter(id, None, Clock { now, ..Clock::default() });
        let guards = [Switch::GuardTables, Switch::GuardVariables, Switch::Reading];
        guards.into_iter().for_each(|switch| self.host.switches.set(switch, true));
        let value = self.aside(|host, stack| {
            let variables = push_variables(host, stack, id).unwrap_or_else(|| stack.push_table(0));
            query.copied.iter().try_for_each(|names| push_plain_copy(host, stack, id, variables, names))?;
            stack.push_reference(query.function);
            stack.insert(-2);
            stack.call(1, Some(1));
            Ok(Abridged::read(host, stack, -1, &mut budget).to_value())
        });
        self.enter(id, None, Clock { now, ..Clock::default() });
        *self.host.streams.borrow_mut().of(id) = stream;
        value.map_err(|problem| reworded(problem, query))
    }

    /// As [`Self::protect`], for work whose failure is none of the run's.
    pub(super) fn aside<T>(&self, work: impl FnOnce(&Host, Stack<'_>) -> Fallible<T>) -> Fallible<T> {
        let shortage = self.host.memory.shortage.take();
        let result = self.protect(work);
        self.host.memory.shortage.set(shortage);
        result
    }
}

/// The variables that an expression names. A slip in one would otherwise be a silent `nil`.
fn names_in(chunk: &Chunk, facts: &Facts) -> Fallible<Vec<String>> {
    let mut names = Vec::new();
    chunk.walk(|visit| {
        if let Node::Read(used) | Node::Target(used) = visit.node {
            names.extend(used.as_global().map(str::to_owned));
        }
    });
    if names.iter().any(|name| name == "runscript") {
        return Err(Problem::new(Code::WrongTab, "An expression cannot run a script.", "Read the variables instead."));
    }
    match names.iter().find(|name| facts.is_never_assigned(name)) {
        Some(name) => {
            let advice = Some(facts.advice_for(name, chunk)).filter(|advice| advice.starts_with("Did you mean"));
            let hint = advice.unwrap_or_else(|| format!("If it is text, put it in quotes: \"{name}\"."));
            Err(Problem::new(Code::UnknownName, format!("The component has no variable `{name}`."), hint))
        }
        None => Ok(names),
    }
}

/// Whether no function of the model can run, and nothing can be changed.
fn only_looks(chunk: &Chunk, facts: &Facts) -> bool {
    let mut only_looks = !facts.uses_metatables;
    chunk.walk(|visit| {
        let Node::Read(read) = visit.node else { return };
        only_looks &= match &read.kind {
            Kind::Call(function, _) => {
                let name = function.as_global().or(function.as_global_field().map(|(library, _)| library));
                let harmless = ["math", "duration", "in_units", "total_elapsed", "type", "tonumber", "next"];
                name.is_some_and(|name| harmless.contains(&name) && facts.is_fixed(name))
            }
            other => !matches!(other, Kind::Method(..) | Kind::Function(_)),
        };
    });
    only_looks
}

fn has_captured_locals(code: &ModelCode) -> bool {
    let mut found = code.facts.is_open;
    for chunk in code.tabs.iter().map(|(_, chunk)| chunk).chain(code.scripts.values()).flatten() {
        chunk.walk(|visit| {
            if let Node::Read(used) | Node::Target(used) = visit.node {
                found |= matches!(used.kind, Kind::Local(id) if chunk.locals[id].depth < visit.depth);
            }
        });
    }
    found
}

/// Pushes a stand-in for `variables` that has the named ones, without their functions and metatables.
fn push_plain_copy(host: &Host, stack: Stack<'_>, id: InstanceId, variables: Table, names: &[String]) -> Fallible<()> {
    let (copy, all) = (stack.push_table(0), host.loaded_model(id).variables.borrow());
    for (slot, name) in (1..).zip(all.names()).filter(|(_, name)| names.contains(name)) {
        stack.push_element(variables, slot);
        if !is_untouched_built_in(stack, name) {
            let mut budget = MESSAGE_VALUES as usize;
            let value = Abridged::read(host, stack, -1, &mut budget).to_value();
            if budget == 0 {
                let message = format!("`{name}` is too large for an expression.");
                return Err(Problem::new(Code::TooLarge, message, "Use a smaller variable."));
            }
            stack.pop(1);
            push_value(stack, &value);
        }
        stack.set_element(copy, slot);
    }
    Ok(())
}

/// The rules speak of Time Advance, which the user did not write.
fn reworded(mut problem: Box<Problem>, query: &Query) -> Box<Problem> {
    match problem.code {
        Code::StateWrite | Code::ConstantWrite => {
            problem.message = "An expression may only read, but this one tries to change a variable.".to_owned();
            problem.hint = Some("Leave out the call or the assignment that changes it.".to_owned());
        }
        Code::WrongTab => {
            problem.message = problem.message.replacen("in Time Advance,", "in an expression,", 1);
            problem.hint = Some("Read the component's variables, or total_elapsed().".to_owned());
        }
        Code::Lua if query.copied.is_some() && problem.message.contains("call") => {
            let hint = "A call of this model's functions could change it, as it is a process or they share a `local`. Read its variables instead.";
            problem.hint = Some(hint.to_owned());
        }
        _ => (),
    }
    problem.at(Place::default())
}
