//! Problems in a model's Lua.

use std::collections::BTreeSet;

use super::captures::Keepers;
use super::durations::Durations;
use crate::analysis::functions::{GET_MEASURE, GET_STATISTIC, model_functions};
use crate::analysis::{Facts, ModelCode, name_uses};
use crate::files::Folder;
use crate::problem::{Code, Place, Problem};
use crate::project::{Model, Project};
use crate::syntax::{Chunk, Expression, Kind, Node, StatementKind};
use crate::tab::Tab;
use crate::time::{Rounding, Unit};

pub(super) fn check(project: &Project, model: &Model, code: &ModelCode, folder: &Folder, problems: &mut Vec<Problem>) {
    let place = Place::of_model(&model.name);
    let tabs = code.tabs.iter().map(|(tab, chunk)| (place.clone().in_tab(*tab), chunk));
    let scripts = code.scripts.iter().map(|(file, chunk)| (place.clone().in_file(file), chunk));
    let mut durations = Durations::of_variables(model, code);
    let keepers = Keepers::of(code);
    let constants = sure_constants(code);
    let is_whole = tabs.clone().chain(scripts.clone()).all(|(_, chunk)| chunk.is_ok());
    for (place, chunk) in tabs.chain(scripts) {
        match chunk {
            Ok(chunk) => {
                durations.add(chunk);
                let mut inspection = Inspection {
                    project,
                    model,
                    code,
                    facts: &code.facts,
                    durations: &durations,
                    constants: &constants,
                    keepers: &keepers,
                    folder,
                    chunk,
                    place,
                    is_whole,
                    found: Vec::new(),
                };
                inspection.run();
                inspection.found.sort_by_key(|problem| problem.place.line);
                inspection.found.dedup();
                problems.extend(inspection.found);
            }
            // A script that cannot be read is reported where it is run.
            Err(problem) => problems
                .extend(matches!(problem.code, Code::Syntax | Code::OutOfMemory).then(|| Problem::clone(problem))),
        }
    }
}

struct Inspection<'a> {
    project: &'a Project,
    model: &'a Model,
    code: &'a ModelCode,
    facts: &'a Facts,
    durations: &'a Durations<'a>,
    constants: &'a BTreeSet<&'a str>,
    keepers: &'a Keepers<'a>,
    folder: &'a Folder,
    chunk: &'a Chunk,
    place: Place,
    /// All of the model's code could be read, so what it assigns is known.
    is_whole: bool,
    found: Vec<Problem>,
}

impl Inspection<'_> {
    fn report(&mut self, mut problem: Box<Problem>, line: usize, is_certain: bool) {
        problem.is_warning = !is_certain;
        self.found.push(*problem.at(self.place.clone().on_line(line)));
    }

    fn run(&mut self) {
        let (mut returns, mut reported_names) = (false, Vec::new());
        self.chunk.walk(|visit| {
            let tab = self.place.tab.filter(|_| visit.depth == 0);
            let is_certain = !visit.is_conditional && tab.is_some();
            match visit.node {
                Node::Read(read) => {
                    if let Some(name) = read.as_global().filter(|name| {
                        self.is_whole && self.facts.is_never_assigned(name) && !reported_names.contains(name)
                    }) {
                        reported_names.push(name);
                        self.report(
                            Problem::new(
                                Code::NeverAssigned,
                                format!("`{name}` is never assigned, so it is always nil."),
                                self.facts.advice_for(name, self.chunk),
                            ),
                            read.line,
                            false,
                        );
                    }
                    if let Some((cause, advice)) = self.facts.missing_member(read) {
                        self.report(Problem::new(Code::NeverAssigned, cause, advice), read.line, false);
                    }
                    self.call(read, tab, is_certain);
                    self.comparison(read);
                }
                Node::Target(target)
                    if tab.is_some_and(|tab| !tab.makes_constants())
                        && let Some(name) = target.root().filter(|name| self.constants.contains(name)) =>
                {
                    // A metatable could take the write elsewhere.
                    let is_certain = is_certain && (target.as_global().is_some() || !self.facts.uses_metatables);
                    self.report(constant_write(name, self.model), target.line, is_certain);
                }
                Node::Target(target)
                    if let Some(tab) = tab.filter(|tab| tab.only_reads())
                        && let Some(name) = target.as_global() =>
                {
                    let hint = format!("Write local {name} = ..., or move the line to a transition.");
                    self.report(
                        Problem::new(
                            Code::StateWrite,
                            format!("{tab} may not assign the state variable `{name}`."),
                            hint,
                        ),
                        target.line,
                        is_certain,
                    );
                }
                Node::Statement(statement)
                    if tab == Some(Tab::TimeAdvance)
                        && let StatementKind::Return(values) = &statement.kind =>
                {
                    returns = true;
                    if values.first().is_none_or(|value| {
                        matches!(value.kind, Kind::Number(_) | Kind::Text(..) | Kind::Keyword(_) | Kind::Table(_))
                    }) {
                        self.report(not_a_duration(), statement.line, is_certain);
                    }
                }
                _ => (),
            }
        });
        if let Some(last) = self.chunk.body.last().filter(|_| self.place.tab == Some(Tab::TimeAdvance) && !returns) {
            self.report(not_a_duration(), last.line, true);
        }
        self.names();
        if self.model.is_process() {
            return;
        }
        for (name, line) in self.keepers.captured_locals(self.chunk, self.place.file.is_some()) {
            let message = format!(
                "The local `{name}` lives on inside a kept function, where the rules on changing and sharing cannot see it."
            );
            self.report(
                Problem::new(
                    Code::CapturedLocal,
                    message,
                    "Drop the word local, to make it a constant or a state variable.",
                ),
                line,
                false,
            );
        }
    }

    fn call(&mut self, call: &Expression, tab: Option<Tab>, is_certain: bool) {
        let Some((name, arguments)) = call.as_global_call().filter(|(name, _)| !self.facts.assigned.contains(*name))
        else {
            return;
        };
        let is_certain = is_certain && !self.facts.is_open;
        let function = model_functions().find(|function| function.name == name && self.model.has_built_in(name));
        let problem = match (name, arguments) {
            _ if tab.is_some()
                && let Some(function) = function.filter(|function| !function.allows(tab, self.model.formalism())) =>
            {
                Some(function.wrong_tab(tab, self.model))
            }
            ("get_statistic", _) if !self.model.is_coupled() => Some(GET_STATISTIC.wrong_kind()),
            ("get_measure", [_, _, ..]) if !self.model.is_coupled() => Some(GET_MEASURE.wrong_kind()),
            ("observe" | "track", [_]) => Some(Problem::new(
                Code::BadMeasure,
                format!("{name} needs a name and a value."),
                format!("Write {name}(\"Name\", value)."),
            ))
            .filter(|_| !arguments[0].may_give_many_values()),
            ("wait", [time, ..]) | ("use" | "break_down", [_, time, ..])
                if function.is_some()
                    && let Some(count) = time.as_number() =>
            {
                let message = format!("{name} needs a duration, and the number {count} has no unit.");
                Some(Problem::new(Code::BadDuration, message, format!("Write duration({count}, \"minutes\").")))
            }
            ("runscript", [file, ..]) => file.as_text().and_then(|file| {
                self.code.scripts.get(file)?.as_ref().err().filter(|problem| problem.code != Code::Syntax).cloned()
            }),
            (_, [file, ..]) if crate::analysis::functions::reads_data(name) => {
                file.as_text().and_then(|file| self.folder.find(file).err())
            }
            ("duration", [_, _, rounding])
                if let Some(Err(problem)) = rounding.as_text().map(|name| Rounding::named(name.as_bytes())) =>
            {
                Some(problem)
            }
            ("duration", [word])
                if word.as_text().is_some_and(|word| !["minimum", "maximum", "forever"].contains(&word)) =>
            {
                Some(Problem::new(
                    Code::BadDuration,
                    "A duration cannot be made from this text.",
                    "Write a number and a unit, as in duration(5, \"minutes\"), or duration(\"forever\").",
                ))
            }
            ("duration" | "in_units", [_, unit, ..]) => unit.as_text().and_then(|unit| unit.parse::<Unit>().err()),
            ("duration", [count]) if count.as_number().is_some_and(|count| count != 0.0) => Some(Problem::new(
                Code::BadDuration,
                "This duration has no unit.",
                "Add one, as in duration(5, \"seconds\").",
            )),
            _ => None,
        };
        problem.into_iter().for_each(|problem| self.report(problem, call.line, is_certain));
    }

    fn comparison(&mut self, expression: &Expression) {
        let Kind::Binary(left, "==" | "~=" | "<" | "<=" | ">" | ">=", right) = &expression.kind else { return };
        if [(left, right), (right, left)]
            .iter()
            .any(|(number, other)| number.as_number().is_some() && self.durations.holds(other))
        {
            let problem = Problem::new(
                Code::BadDuration,
                "A duration is compared with a plain number, which it never equals.",
                "Compare it with a duration, such as duration(0).",
            );
            self.report(problem, expression.line, false);
        }
    }

    fn names(&mut self) {
        for name_use in name_uses(self.chunk, self.facts) {
            let is_input = |name: &str| self.model.inputs.iter().any(|port| port == name);
            if name_use.is_of_either_side && name_use.name.as_text().is_some_and(is_input) {
                continue;
            }
            let owner = match name_use.component {
                None => Some(self.model),
                Some(component) => self
                    .model
                    .components()
                    .iter()
                    .find(|each| Some(each.name.as_str()) == component.as_text())
                    .and_then(|each| self.project.model(&each.model)),
            };
            if let Some(Err(problem)) =
                owner.zip(name_use.name.as_text()).map(|(owner, name)| owner.find(name_use.list, name))
            {
                self.report(
                    problem,
                    name_use.name.line,
                    name_use.is_certain && self.place.tab.is_some() && !self.facts.is_open,
                );
            }
        }
    }
}

/// The names that initialization assigns on every path.
fn sure_constants(code: &ModelCode) -> BTreeSet<&str> {
    let mut names = BTreeSet::new();
    for chunk in code.tabs.iter().filter(|(tab, _)| tab.makes_constants()).flat_map(|(_, chunk)| chunk) {
        chunk.walk(|visit| match visit.node {
            Node::Target(target) if !visit.is_conditional => names.extend(target.as_global()),
            _ => (),
        });
    }
    names
}

fn constant_write(name: &str, model: &Model) -> Box<Problem> {
    Problem::new(
        Code::ConstantWrite,
        format!("`{name}` is a constant, so it cannot be changed here."),
        format!(
            "If it has to change, give it its first value in {}, under a name that is not a constant's.",
            model.tab_for_first_state()
        ),
    )
}

fn not_a_duration() -> Box<Problem> {
    Problem::new(
        Code::BadTimeAdvance,
        "Time Advance must return a duration.",
        "End it with a line such as return duration(5, \"minutes\").",
    )
}
