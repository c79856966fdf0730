//! Calls of built-ins that can be partly worked out when compiling. One that would fail is left as it is.

use super::duration_global;
use super::emitter::Emitter;
use crate::lua::library::make_duration;
use crate::lua::vm::Item;
use crate::project::Tab;
use crate::syntax::{Expression, Kind};
use crate::time::Ticks;

impl Emitter<'_, '_> {
    /// The built-in that `function` is certain to be, with its library if it has one.
    pub(super) fn built_in<'e>(&self, function: &'e Expression) -> Option<(&'e str, &'e str)> {
        let (library, name) = function.as_global_field().or(function.as_global().map(|name| ("", name)))?;
        self.setting.facts.is_fixed(if library.is_empty() { name } else { library }).then_some((library, name))
    }

    pub(super) fn call_statement(&mut self, call: &Expression) {
        match &call.kind {
            Kind::Call(function, arguments) => match (self.built_in(function), arguments.as_slice()) {
                (Some(("table", "insert")), [list, value]) if !value.may_give_many_values() => self.append(list, value),
                _ => self.call(function, arguments, false),
            },
            _ => self.expression(call),
        }
    }

    pub(super) fn call(&mut self, function: &Expression, arguments: &[Expression], is_value_used: bool) {
        let built_in = self.built_in(function);
        let subject = match built_in {
            Some(("table", "move")) => arguments.get(4).or(arguments.first()),
            Some(("table", _) | ("", "rawset" | "setmetatable" | "const" | "copy")) => arguments.first(),
            Some(("", "output" | "set_statistic" | "set_parameter")) => arguments.last(),
            _ => None,
        };
        self.output.about(function.line, subject.and_then(|subject| self.chunk.describe(subject)));
        match (built_in, arguments) {
            (Some(("", "duration")), _) if is_value_used && let Some(ticks) = self.constant_duration(arguments) => {
                self.output.listing.durations.push(ticks);
                self.put(&duration_global(ticks));
            }
            (Some(("", "output")), [port, rest @ ..]) if let Some(index) = self.output_port(port) => {
                self.put(&format!("send({index}{}", if rest.is_empty() { "" } else { "," }));
                self.list(rest);
                self.put(")");
            }
            _ => {
                self.expression(function);
                self.arguments(arguments);
            }
        }
    }

    /// Writes `input()` as the transition's own arguments, where it stands for both of its values.
    pub(super) fn inlined_input(&mut self, value: &Expression) -> bool {
        let is_input = matches!(value.as_global_call(), Some(("input", []))) && self.setting.facts.is_fixed("input");
        let inlined = is_input && self.running_tab() == Some(Tab::ExternalTransition);
        if inlined {
            self.output.listing.takes_input = true;
            self.put("port, value");
        }
        inlined
    }

    fn output_port(&self, port: &Expression) -> Option<usize> {
        let name = port.as_text()?;
        self.setting.model.outputs.iter().position(|port| port == name)
    }

    fn constant_duration(&self, arguments: &[Expression]) -> Option<Ticks> {
        let literal = |index: usize| match arguments.get(index) {
            None => Some(Item::Nil),
            Some(Expression { kind: Kind::Text(bytes, _), .. }) => Some(Item::Text(bytes)),
            Some(argument) => argument.as_number().map(Item::Number),
        };
        make_duration([literal(0)?, literal(1)?, literal(2)?], self.setting.resolution)
            .ok()
            .filter(|_| arguments.len() <= 3)
    }
}
