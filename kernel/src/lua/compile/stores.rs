//! The barrier: each store tests inline whether a rule could be at stake, and only then calls the host.
//!
//! In a process only constants and weak tables are at stake, so most of its stores have no test.

use super::constants_global;
use super::emitter::{Emitter, local_name};
use crate::lua::switches;
use crate::syntax::{Expression, Kind, quote};
use crate::tab::Tab;

/// The left side of an assignment, with its parts already evaluated.
enum Destination {
    Local(String),
    Variable { slot: usize, may_be_constant: bool },
    Element { table: String, key: String, key_is_plain: bool },
}

impl Destination {
    fn code(&self) -> String {
        match self {
            Self::Local(name) => name.clone(),
            Self::Variable { slot, .. } => format!("V[{slot}]"),
            Self::Element { table, key, .. } => format!("{table}[{key}]"),
        }
    }
}

fn is_table(value: &str) -> String {
    format!("type({value}) == \"table\"")
}

impl Emitter<'_, '_> {
    pub(super) fn assignment(&mut self, targets: &[Expression], values: &[Expression]) {
        if targets.iter().all(|target| matches!(target.kind, Kind::Local(_))) {
            self.list(targets);
            self.put("=");
            return self.list(values);
        }
        self.put("do");
        let destinations: Vec<Destination> =
            targets.iter().enumerate().map(|(index, target)| self.destination(target, index)).collect();
        let temporaries: Vec<String> = (0..targets.len()).map(|index| format!("v{index}")).collect();
        self.put(&format!("local {} =", temporaries.join(", ")));
        self.list(values);
        // Locals come last, as in Luau: an earlier destination may use one as its table or key.
        let mut order: Vec<usize> = (0..targets.len()).collect();
        order.sort_by_key(|index| matches!(destinations[*index], Destination::Local(_)));
        for index in order {
            let is_plain = values.get(index).is_some_and(|value| self.is_plain(value));
            self.store(&targets[index], &destinations[index], &temporaries[index], is_plain);
        }
        self.put("end");
    }

    pub(super) fn compound_assignment(&mut self, target: &Expression, operator: &str, operand: &Expression) {
        if let Kind::Local(id) = target.kind {
            self.put(&format!("{} {operator}=", local_name(id)));
            return self.expression(operand);
        }
        self.put("do");
        let destination = self.destination(target, 0);
        self.output.on(target.line);
        self.put(&format!("local v0 = {} {operator}", destination.code()));
        self.parenthesized(operand);
        self.store(target, &destination, "v0", !self.context.facts.uses_metatables);
        self.put("end");
    }

    /// `table.insert(list, value)`, which Luau compiles inline if it is left to itself.
    pub(super) fn append(&mut self, list: &Expression, value: &Expression) {
        self.put("do local t0, v0 =");
        self.expression(list);
        self.put(",");
        self.expression(value);
        self.output.about(list.line, self.chunk.describe(list));
        let tests = self.table_switch().into_iter().chain((!self.is_plain(value)).then(|| is_table("v0")));
        let tests = tests.filter(|_| !self.context.facts.is_process);
        self.guarded(&tests.collect::<Vec<_>>(), "guarded_table.insert(t0, v0)", "table.insert(t0, v0)");
        self.put("end");
    }

    fn destination(&mut self, target: &Expression, index: usize) -> Destination {
        match &target.kind {
            Kind::Global(name) => Destination::Variable {
                slot: self.context.variables.slot(name),
                may_be_constant: self.context.facts.maybe_constant.contains(name),
            },
            Kind::Index(table, key) => Destination::Element {
                table: self.operand(table, format!("t{index}")),
                key: match &key.kind {
                    Kind::Text(bytes) => quote(bytes),
                    _ => self.operand(key, format!("k{index}")),
                },
                key_is_plain: self.is_plain(key),
            },
            Kind::Local(id) => Destination::Local(local_name(*id)),
            _ => unreachable!("Luau accepts no other target"),
        }
    }

    /// Evaluates into `temporary`, except a local of this function, which Luau also reads as late as it can.
    fn operand(&mut self, expression: &Expression, temporary: String) -> String {
        match expression.kind {
            Kind::Local(id) if self.chunk.locals[id].depth == self.depth => local_name(id),
            _ => {
                self.put(&format!("local {temporary} ="));
                self.expression(expression);
                temporary
            }
        }
    }

    fn store(&mut self, target: &Expression, destination: &Destination, value: &str, value_is_plain: bool) {
        self.output.about(target.line, self.chunk.describe(target));
        let direct = format!("{} = {value}", destination.code());
        let mut tests = Vec::from_iter((!value_is_plain).then(|| is_table(value)));
        match destination {
            Destination::Local(_) => self.put(&direct),
            Destination::Variable { slot, may_be_constant } if self.context.facts.is_process => {
                let checked = format!("set_variable(V, {slot}, {value})");
                if self.context.facts.is_open {
                    return self.put(&checked);
                }
                let tests = [switches::variables_are_guarded(), self.is_constant(*slot)];
                self.guarded(if *may_be_constant { &tests } else { &[] }, &checked, &direct);
            }
            Destination::Element { key, .. } if self.context.facts.is_process => {
                let may_weaken = self.context.facts.uses_metatables && (!key.starts_with('"') || key == "\"__mode\"");
                self.guarded(
                    may_weaken.then(|| format!("{key} == \"__mode\"")).as_slice(),
                    "refuse_weak_table()",
                    &direct,
                );
            }
            Destination::Variable { slot, may_be_constant } => {
                let checked = format!("set_variable(V, {slot}, {value})");
                let tab = self.running_tab();
                if self.context.facts.is_open || tab.is_some_and(|tab| tab.makes_constants() || tab.only_reads()) {
                    return self.put(&checked);
                }
                tests.extend(tab.is_none().then(switches::variables_are_guarded));
                tests.extend(may_be_constant.then(|| self.is_constant(*slot)));
                tests.push(is_table(&destination.code()));
                self.guarded(&tests, &checked, &direct);
            }
            Destination::Element { table, key, key_is_plain } => {
                tests.extend(self.table_switch());
                tests.extend(
                    (!key_is_plain).then(|| format!("type({key}) ~= \"number\" and type({key}) ~= \"string\"")),
                );
                tests.push(if self.context.facts.uses_metatables {
                    // Reading could run __index, and storing a new key could run __newindex.
                    let old = format!("rawget({table}, {key})");
                    format!(
                        "{} and (if {old} == nil then getmetatable({table}) ~= nil else {})",
                        is_table(table),
                        is_table(&old)
                    )
                } else {
                    is_table(&destination.code())
                });
                self.guarded(&tests, &format!("store_element({table}, {key}, {value})"), &direct);
            }
        }
    }

    fn is_constant(&self, slot: usize) -> String {
        format!("buffer.readu8({}, {slot}) ~= 0", constants_global(self.context.number))
    }

    /// The test for a tab that may not write or a message in flight, unless neither can be the case.
    fn table_switch(&self) -> Option<String> {
        let is_free = self
            .running_tab()
            .is_some_and(|tab| tab.makes_constants() || matches!(tab, Tab::StateInitialization | Tab::Finalization));
        (!is_free).then(switches::tables_are_guarded)
    }

    fn guarded(&mut self, tests: &[String], checked: &str, direct: &str) {
        if tests.is_empty() {
            self.put(direct);
        } else {
            self.put(&format!("if {} then {checked} else {direct} end", tests.join(" or ")));
        }
    }

    /// Whether the value is certain to be neither a table nor a function.
    pub(super) fn is_plain(&self, expression: &Expression) -> bool {
        match &expression.kind {
            Kind::Keyword(_) | Kind::Number(_) | Kind::Text(..) | Kind::Interpolation(_) | Kind::Unary("not", _) => {
                true
            }
            Kind::Binary(_, "==" | "~=" | "<" | "<=" | ">" | ">=", _) => true,
            Kind::Binary(_, "and", right) => self.is_plain(right),
            Kind::Binary(left, "or", right) => self.is_plain(left) && self.is_plain(right),
            Kind::Binary(..) | Kind::Unary(..) => !self.context.facts.uses_metatables,
            Kind::Parentheses(inner) => self.is_plain(inner),
            Kind::If(branches, otherwise) => {
                branches.iter().all(|(_, value)| self.is_plain(value)) && self.is_plain(otherwise)
            }
            Kind::Local(id) => self.chunk.locals[*id].is_counter,
            Kind::Call(function, _) => matches!(
                self.built_in(function),
                Some(
                    ("random", "exponential" | "uniform" | "normal" | "integer" | "bernoulli")
                        | ("math", _)
                        | ("", "duration" | "elapsed" | "remaining" | "total_elapsed" | "in_units")
                )
            ),
            _ => false,
        }
    }
}
