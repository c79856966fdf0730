//! Writes a chunk out again, statement by statement.

use super::listing::{LikelyCause, Output};
use super::{Context, built_in_global};
use crate::limits::with_deep_stack;
use crate::syntax::{Block, Chunk, Expression, Field, Function, Kind, LocalId, Statement, StatementKind, quote};
use crate::tab::Tab;

pub(super) struct Emitter<'a, 's> {
    pub(super) context: &'a mut Context<'s>,
    pub(super) output: &'a mut Output,
    pub(super) chunk: &'a Chunk,
    pub(super) tab: Option<Tab>,
    /// How many of the user's functions enclose what is being written.
    pub(super) depth: usize,
}

pub(super) fn local_name(id: LocalId) -> String {
    format!("l{id}")
}

fn local_names(ids: &[LocalId]) -> String {
    ids.iter().copied().map(local_name).collect::<Vec<_>>().join(", ")
}

impl<'a, 's> Emitter<'a, 's> {
    pub(super) fn new(
        context: &'a mut Context<'s>,
        output: &'a mut Output,
        chunk: &'a Chunk,
        tab: Option<Tab>,
    ) -> Self {
        if context.facts.is_process || context.facts.is_debugged {
            output.name_locals(chunk.locals.iter().map(|local| local.name.clone()).collect());
        }
        Self { context, output, chunk, tab, depth: 0 }
    }

    pub(super) fn emit(mut self) {
        with_deep_stack(|| self.block(&self.chunk.body));
    }

    /// The tab that is certain to be running. A function or a script could be called from any.
    /// The Process tab counts as a function, since it outlasts its transition.
    pub(super) fn running_tab(&self) -> Option<Tab> {
        self.tab.filter(|tab| self.depth == 0 && *tab != Tab::Process)
    }

    pub(super) fn put(&mut self, code: &str) {
        self.output.put(code);
    }

    fn block(&mut self, block: &Block) {
        for statement in block {
            self.output.about(statement.line, None);
            self.statement(statement);
            self.put(";");
        }
    }

    fn enclosed(&mut self, open: &str, body: &Block) {
        self.put(open);
        self.block(body);
        self.put("end");
    }

    fn statement(&mut self, Statement { line, kind, .. }: &Statement) {
        match kind {
            StatementKind::Local(names, values) => {
                self.put(&format!("local {}", local_names(names)));
                if !values.is_empty() {
                    self.put("=");
                    self.list(values);
                }
            }
            StatementKind::LocalFunction(name, function) => {
                self.function(&format!("local function {}", local_name(*name)), function)
            }
            StatementKind::Assign(targets, values) => self.assignment(targets, values),
            StatementKind::Compound(target, operator, operand) => self.compound_assignment(target, operator, operand),
            StatementKind::Call(call) => self.call_statement(call),
            StatementKind::Do(body) => self.enclosed("do", body),
            StatementKind::While(condition, body) => {
                self.put("while");
                self.expression(condition);
                self.enclosed("do", body);
            }
            StatementKind::Repeat(body, condition) => {
                self.put("repeat");
                self.block(body);
                self.put("until");
                self.expression(condition);
            }
            StatementKind::If(branches, otherwise) => {
                for (index, (condition, body)) in branches.iter().enumerate() {
                    self.put(if index == 0 { "if" } else { "elseif" });
                    self.expression(condition);
                    self.put("then");
                    self.block(body);
                }
                self.enclosed(if otherwise.is_empty() { "" } else { "else" }, otherwise);
            }
            StatementKind::NumericFor(counter, range, body) => {
                self.put(&format!("for {} =", local_name(*counter)));
                self.list(range);
                self.enclosed("do", body);
            }
            StatementKind::GenericFor(names, values, body) => self.generic_for(names, values, body),
            // The line goes along, to place the error if the result is no duration.
            StatementKind::Return(values) if self.running_tab() == Some(Tab::TimeAdvance) => {
                self.put(if values.is_empty() { "local result" } else { "local result =" });
                self.list(values);
                self.put(&format!("return result, {line}, sent_port, sent_value"));
            }
            StatementKind::Return(values) => {
                self.put("return");
                self.list(values);
            }
            StatementKind::Break => self.put("break"),
            StatementKind::Continue => self.put("continue"),
        }
    }

    /// Keys that are tables or functions come in the order of their addresses, so a loop that meets one warns.
    fn generic_for(&mut self, names: &[LocalId], values: &[Expression], body: &Block) {
        let is_built_in = |function: &Expression, name: &str| self.built_in(function) == Some(("", name));
        let (is_pairs, is_bare) = match values {
            [Expression { kind: Kind::Call(function, _), .. }] => (is_built_in(function, "pairs"), false),
            [only] => (false, !only.may_give_many_values()),
            [first, ..] => (is_built_in(first, "next"), false),
            [] => (false, false),
        };
        if is_bare {
            self.put("do local subject =");
            self.list(values);
            self.put(&format!("for {} in subject do", local_names(names)));
        } else {
            self.put(&format!("for {} in", local_names(names)));
            self.list(values);
            self.put("do");
        }
        if is_pairs || is_bare {
            let (key, subject) = (local_name(names[0]), if is_bare { "subject" } else { "" });
            let is_handle =
                if self.context.facts.is_process { format!("or type({key}) == \"userdata\"") } else { String::new() };
            self.put(&format!(
                "if type({key}) == \"table\" or type({key}) == \"function\" {is_handle} then met_unordered_key({subject}) end"
            ));
        }
        self.enclosed("", body);
        self.put(if is_bare { "end" } else { "" });
    }

    fn function(&mut self, head: &str, function: &Function) {
        let parameters: Vec<String> = function
            .parameters
            .iter()
            .copied()
            .map(local_name)
            .chain(function.has_varargs.then(|| "...".to_owned()))
            .collect();
        self.depth += 1;
        self.enclosed(&format!("{head}({})", parameters.join(", ")), &function.body);
        self.depth -= 1;
    }

    /// A list whose last expression may give many values.
    pub(super) fn list(&mut self, values: &[Expression]) {
        for (index, value) in values.iter().enumerate() {
            self.put(if index == 0 { "" } else { "," });
            if index + 1 < values.len() || !self.inlined_input(value) {
                self.expression(value);
            }
        }
    }

    pub(super) fn arguments(&mut self, arguments: &[Expression]) {
        self.put("(");
        self.list(arguments);
        self.put(")");
    }

    pub(super) fn expression(&mut self, expression: &Expression) {
        self.output.on(expression.line);
        match &expression.kind {
            Kind::Keyword(keyword) => self.put(keyword),
            Kind::Number(number) => self.put(number),
            Kind::Text(bytes) => self.put(&quote(bytes)),
            // A tab is given no arguments.
            Kind::Varargs => self.put(if self.depth == 0 { "table.unpack({})" } else { "..." }),
            Kind::Local(id) => self.put(&local_name(*id)),
            Kind::Global(name) => self.global(name, expression.line),
            Kind::Index(table, key) => {
                if let Some((cause, advice)) = self.context.facts.missing_member(expression) {
                    self.output.suspect(LikelyCause::Nil, key.line, format!("{cause} {advice}"));
                }
                self.called_or_indexed(table);
                self.output.on(key.line);
                // Luau recognises a library's function only after a dot.
                if let Some(name) = key.as_text().filter(|name| crate::value::is_identifier(name)) {
                    self.put(&format!(".{name}"));
                } else {
                    self.put("[");
                    self.expression(key);
                    self.put("]");
                }
            }
            Kind::Call(function, arguments) => self.call(function, arguments, true),
            Kind::Method(object, name, arguments) => {
                self.expression(object);
                self.output.about(expression.line, None);
                self.put(&format!(":{name}"));
                self.arguments(arguments);
            }
            Kind::Function(function) => self.function("function", function),
            Kind::Table(fields) => self.table(fields),
            Kind::Binary(left, operator @ ("+" | "-"), right) if self.is_duration(left) => {
                self.duration_operation(left, operator, right)
            }
            Kind::Binary(left, operator @ ("==" | "~="), right)
                if matches!(right.kind, Kind::Keyword("nil"))
                    && let Some(table) = self.emptiness_of(left) =>
            {
                self.put("next");
                self.arguments(table);
                self.put(&format!("{operator} nil"));
            }
            Kind::Unary("not", operand) if let Some(table) = self.emptiness_of(operand) => {
                self.put("not next");
                self.arguments(table);
            }
            Kind::Binary(left, operator, right) => {
                self.expression(left);
                self.put(operator);
                self.expression(right);
            }
            Kind::Unary("#", operand) if self.is_call_of("inputs", operand) => self.count_inputs(),
            Kind::Unary(operator, operand) => {
                self.put(operator);
                self.expression(operand);
            }
            Kind::Parentheses(inner) => self.parenthesized(inner),
            Kind::If(branches, otherwise) => {
                for (index, (condition, value)) in branches.iter().enumerate() {
                    self.put(if index == 0 { "if" } else { "elseif" });
                    self.expression(condition);
                    self.put("then");
                    self.expression(value);
                }
                self.put("else");
                self.expression(otherwise);
            }
            Kind::Interpolation(pieces) => {
                self.put("interpolate");
                self.arguments(pieces);
            }
        }
    }

    /// The argument of `next(t)`, which tells whether a table is empty whatever the order of its keys.
    fn emptiness_of<'e>(&self, call: &'e Expression) -> Option<&'e [Expression]> {
        let (name, arguments) = call.as_global_call()?;
        (name == "next" && arguments.len() == 1 && self.context.facts.is_fixed(name)).then_some(arguments)
    }

    pub(super) fn parenthesized(&mut self, inner: &Expression) {
        self.put("(");
        self.expression(inner);
        self.put(")");
    }

    /// Only here can a name that was added since format 1 mean the built-in, in a model whose scripts are not known.
    pub(super) fn called_or_indexed(&mut self, expression: &Expression) {
        match expression.as_global().filter(|name| self.context.facts.could_be_added(name)) {
            Some(name) if self.context.facts.assigned.contains(name) => {
                let hint = format!(
                    "This model assigns `{name}`, so here it is a variable and not QuaDEVS's own `{name}`. Give the variable another name."
                );
                self.output.suspect(LikelyCause::HiddenBuiltIn, expression.line, hint);
                self.expression(expression);
            }
            Some(name) if self.context.facts.is_open && !self.context.facts.is_process => {
                self.put("(");
                self.expression(expression);
                self.put(&format!("or {name})"));
            }
            _ => self.expression(expression),
        }
    }

    fn global(&mut self, name: &str, line: usize) {
        if self.context.facts.is_fixed(name) {
            let is_ordered = name == "next" && self.context.facts.is_process;
            return self.put(if is_ordered { "ordered_next" } else { built_in_global(name) });
        }
        if self.context.facts.is_never_assigned(name) {
            self.output.suspect(
                LikelyCause::Nil,
                line,
                format!(
                    "`{name}` is never assigned, so it is nil. {}",
                    self.context.facts.advice_for(name, self.chunk)
                ),
            );
            return self.put("(nil)");
        }
        let slot = self.context.variables.slot(name);
        let facts = self.context.facts;
        let may_be_built_in = facts.is_process && facts.could_be_added(name) && !facts.assigned.contains(name);
        self.put(&if may_be_built_in { format!("(V[{slot}] or {name})") } else { format!("V[{slot}]") });
    }

    fn table(&mut self, fields: &[Field]) {
        self.put("{");
        for field in fields {
            match field {
                Field::Positional(_) => (),
                Field::Named(name, _) => self.put(&format!("{name} =")),
                Field::Keyed(key, _) => {
                    self.put("[");
                    self.expression(key);
                    self.put("] =");
                }
            }
            self.expression(field.value());
            self.put(",");
        }
        self.put("}");
    }
}
