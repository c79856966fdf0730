//! Calls of built-ins that can be partly worked out when compiling. One that would fail is left as it is.

use super::duration_global;
use super::emitter::Emitter;
use crate::analysis::functions::{ELAPSED, INPUT, INPUTS, ModelFunction, OUTPUT, REMAINING};
use crate::analysis::rounded_literal;
use crate::lua::duration_arguments::make_duration;
use crate::lua::switches;
use crate::lua::vm::Item;
use crate::syntax::{Expression, Kind};
use crate::time::Ticks;

impl Emitter<'_, '_> {
    /// The built-in that `function` is certain to be, with its library if it has one.
    pub(super) fn built_in<'e>(&self, function: &'e Expression) -> Option<(&'e str, &'e str)> {
        let (library, name) = function.as_global_field().or(function.as_global().map(|name| ("", name)))?;
        self.context.facts.is_fixed(if library.is_empty() { name } else { library }).then_some((library, name))
    }

    pub(super) fn call_statement(&mut self, call: &Expression) {
        match &call.kind {
            Kind::Call(function, arguments) => match (self.built_in(function), arguments.as_slice()) {
                (Some(("table", "insert")), [list, value]) if !value.may_give_many_values() => self.append(list, value),
                (Some(("", "output")), [port, value])
                    if self.is_sure_to_allow(&OUTPUT)
                        && let Some(port) = self.output_port(port) =>
                {
                    self.send(port, value, function.line)
                }
                _ => self.call(function, arguments, false),
            },
            _ => self.expression(call),
        }
    }

    pub(super) fn call(&mut self, function: &Expression, arguments: &[Expression], is_value_used: bool) {
        let built_in = self.built_in(function);
        let subject = match built_in {
            Some(("table", "move")) => arguments.get(4).or(arguments.first()),
            Some(("table", _) | ("", "rawset" | "setmetatable" | "const" | "copy" | "start")) => arguments.first(),
            Some(("", "output" | "set_statistic" | "set_parameter")) => arguments.last(),
            _ => None,
        };
        self.output.about(function.line, subject.and_then(|subject| self.chunk.describe(subject)));
        match (built_in, arguments) {
            (Some(("", "duration")), _) if is_value_used && let Some(ticks) = self.constant_duration(arguments) => {
                self.output.listing.durations.push(ticks);
                self.put(&duration_global(ticks));
            }
            (Some(("", "start")), _) if !is_value_used => {
                self.put("start_unseen");
                self.arguments(arguments);
            }
            (Some(("", "total_elapsed")), []) if is_value_used && self.running_tab().is_some() => self.put("now"),
            (Some(("", "remaining")), []) if is_value_used && self.is_sure_to_allow(&REMAINING) => self.put("left"),
            // `since` is nil if it overflows.
            (Some(("", "elapsed")), []) if is_value_used && self.is_sure_to_allow(&ELAPSED) => {
                self.put("(since or elapsed())")
            }
            (Some(("", "output")), [port, rest @ ..]) if let Some(index) = self.output_port(port) => {
                self.put(&format!("send({index}{}", if rest.is_empty() { "" } else { "," }));
                self.list(rest);
                self.put(")");
            }
            _ => {
                self.called_or_indexed(function);
                self.arguments(arguments);
            }
        }
    }

    /// Writes `input()` as the transition's own arguments, where it stands for both of its values.
    pub(super) fn inlined_input(&mut self, value: &Expression) -> bool {
        let inlined = self.is_call_of("input", value) && self.is_sure_to_allow(&INPUT);
        self.put(if inlined { "port, value" } else { "" });
        inlined
    }

    pub(super) fn is_duration(&self, value: &Expression) -> bool {
        let Kind::Call(function, _) = &value.kind else { return false };
        matches!(self.built_in(function), Some(("", "duration" | "elapsed" | "remaining" | "total_elapsed")))
    }

    /// Calls the metamethod of a duration directly, which is quicker than having Luau find it.
    pub(super) fn duration_operation(&mut self, duration: &Expression, operator: &str, other: &Expression) {
        self.put(if operator == "+" { "(add_to_duration(" } else { "(subtract_from_duration(" });
        self.expression(duration);
        self.put(",");
        self.parenthesized(other);
        self.put("))");
    }

    /// `#inputs()`, which is an argument unless the code could have changed the list.
    pub(super) fn count_inputs(&mut self) {
        let is_given = self.is_sure_to_allow(&INPUTS) && !self.context.facts.lists_inputs();
        self.put(if is_given { "value" } else { "count_inputs()" });
    }

    /// Whether it is a call of that built-in, with no arguments.
    pub(super) fn is_call_of(&self, name: &str, value: &Expression) -> bool {
        matches!(value.as_global_call(), Some((called, [])) if called == name) && self.context.facts.is_fixed(name)
    }

    fn is_sure_to_allow(&self, function: &ModelFunction) -> bool {
        function.allows(self.running_tab(), self.context.model.formalism())
    }

    /// A tab's first message leaves with its results, which saves a call, unless it has to be inspected.
    fn send(&mut self, port: usize, value: &Expression, line: usize) {
        self.put("do local v0 =");
        self.expression(value);
        self.output.about(line, self.chunk.describe(value));
        let is_object = if self.is_plain(value) { "" } else { "or type(v0) == \"table\" or type(v0) == \"function\"" };
        self.put(&format!(
            "if sent_port or {} {is_object} then send({port}, v0) else sent_port, sent_value = {port}, v0 end end",
            switches::has_sent()
        ));
    }

    fn output_port(&self, port: &Expression) -> Option<usize> {
        let name = port.as_text()?;
        self.context.model.outputs.iter().position(|port| port == name)
    }

    fn constant_duration(&self, arguments: &[Expression]) -> Option<Ticks> {
        // A tab's literals have been looked at. Those of an expression or a script warn when they run.
        if self.tab.is_none() && rounded_literal(arguments, self.context.resolution, 0.0).is_some() {
            return None;
        }
        let literal = |index: usize| match arguments.get(index) {
            None => Some(Item::Nil),
            Some(Expression { kind: Kind::Text(bytes), .. }) => Some(Item::Text(bytes)),
            Some(argument) => argument.as_number().map(Item::Number),
        };
        make_duration([literal(0)?, literal(1)?, literal(2)?], self.context.resolution)
            .ok()
            .filter(|_| arguments.len() <= 3)
    }
}
