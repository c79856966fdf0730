//! What can be told of a parameter's value from how it is written: whether it fits, and whether it draws by mistake.

use super::rounding::literal_number;
use super::{Handover, ModelCode};
use crate::files::Folder;
use crate::problem::{Code, Fallible, Place, Problem};
use crate::project::{Accepts, Model, NameList, Offered, Parameter, Simulation};
use crate::syntax::{Expression, Field, Kind, Node, StatementKind, parse_expression};
use crate::tab::Tab;
use crate::time::Unit;
use crate::value::Value;

impl Parameter {
    /// Refuses a value that it does not accept.
    pub(crate) fn judge(&self, offered: &Offered, folder: &Folder) -> Fallible<()> {
        match (offered, &self.accepts) {
            (Offered::Nil, _) if self.default.trim() == "nil" => Ok(()),
            (Offered::Text(name), Accepts::File) => folder.find(name).map(drop).map_err(|mut problem| {
                problem.code = Code::BadParameter;
                problem.about(&format!("The parameter \"{}\"", self.name))
            }),
            _ => self.accepts.judge(&self.name, offered),
        }
    }

    /// As [`Self::judge`], if the value can be told without running it.
    pub(crate) fn judge_written(&self, value: &Expression, folder: &Folder) -> Fallible<()> {
        offered_by(value).map_or(Ok(()), |offered| self.judge(&offered, folder))
    }
}

fn offered_by(value: &Expression) -> Option<Offered> {
    Some(match &value.kind {
        Kind::Keyword("nil") => Offered::Nil,
        Kind::Keyword(truth) => Offered::Boolean(*truth == "true"),
        Kind::Text(..) => Offered::Text(value.as_text()?.to_owned()),
        Kind::Call(function, arguments) => {
            match (function.as_global(), function.as_global_field(), arguments.as_slice()) {
                (Some("duration"), _, [count]) if count.as_number() == Some(0.0) => {
                    Offered::Duration(0.0, "0 seconds".to_owned())
                }
                (Some("duration"), _, [count, unit]) => {
                    let (count, unit) = (literal_number(count)?, Unit::named(unit.as_text()?)?);
                    Offered::Duration(unit.convert(count, Unit::SECONDS), format!("{} {unit}", Value::Number(count)))
                }
                (Some("timetable"), _, [Expression { kind: Kind::Table(rows), .. }, ..]) => {
                    let value = |row: &Field| match &row.value().kind {
                        Kind::Table(cells) if matches!(cells.get(1)?, Field::Positional(_)) => {
                            offered_by(cells[1].value())
                        }
                        _ => None,
                    };
                    Offered::Timetable(rows.iter().filter_map(value).collect())
                }
                (_, Some(("distribution", _)), [.., last]) => match offered_by(last)? {
                    Offered::Number(_) => Offered::Distribution { of_durations: false },
                    Offered::Duration(..) => Offered::Distribution { of_durations: true },
                    _ => return None,
                },
                _ => return None,
            }
        }
        Kind::Table(fields) if fields.iter().all(|field| matches!(field, Field::Positional(_))) => {
            Offered::List(fields.iter().map(|field| offered_by(field.value())).collect::<Option<_>>()?)
        }
        _ => Offered::Number(literal_number(value)?),
    })
}

/// Looks at the one value in `source`, unless it cannot be read.
pub(crate) fn with_value<T>(source: &str, look: impl FnOnce(&Expression) -> Option<T>) -> Option<T> {
    let chunk = parse_expression(source, &Place::default()).ok()?;
    let StatementKind::Return(values) = &chunk.body.first()?.kind else { return None };
    look(values.first()?)
}

/// The warning for a value that calls `random` itself.
fn drawn_once(parameter: Option<&str>, value: &Expression) -> Option<Box<Problem>> {
    let mut found = None;
    value.walk(|visit| {
        if let Node::Read(Expression { kind: Kind::Call(function, _), .. }) = visit.node
            && visit.depth == 0
        {
            let is_draw = |call: &(&str, &str)| {
                matches!(*call, ("random", name) if !["shuffled", "arrival"].contains(&name))
                    || *call == ("math", "random")
            };
            found = found.or(function.as_global_field().filter(is_draw));
        }
    });
    let (library, name) = found?;
    let subject = parameter.map_or("The parameter".to_owned(), |parameter| format!("\"{parameter}\""));
    let message = format!("{subject} gets one draw of {library}.{name}, and keeps that value for the whole run.");
    let name = if library == "math" { "uniform" } else { name };
    let hint = format!(
        "For a new value each time, write distribution.{name}(...), which the model draws from with draw(). If one draw is meant, write draw(distribution.{name}(...))."
    );
    Some(Problem::new(Code::DrawnOnce, message, hint).into_warning())
}

fn source_drawn_once(parameter: &str, source: &str, owner: Place) -> Option<Problem> {
    let warning = with_value(source.contains("random").then_some(source)?, |value| drawn_once(Some(parameter), value))?;
    Some(*warning.at(owner.in_parameter(parameter)))
}

/// A model's declarations that are unsound, and its defaults that are drawn once.
pub(crate) fn faults_of_declarations(model: &Model) -> impl Iterator<Item = Problem> {
    model.parameters.iter().flat_map(|Parameter { name, default, accepts, .. }| {
        let unsound =
            accepts.check(name).err().map(|problem| *problem.at(Place::of_model(&model.name).in_parameter(name)));
        unsound.into_iter().chain(source_drawn_once(name, default, Place::of_model(&model.name)))
    })
}

pub(crate) fn values_drawn_once(simulation: &Simulation) -> impl Iterator<Item = Problem> {
    let values = simulation.parameters.iter();
    values.filter_map(|(name, source)| source_drawn_once(name, source, Place::of_simulation(&simulation.name)))
}

/// A call of `set_parameter`. Its names are `None` if they are built at run time.
pub(crate) struct Setting<'a> {
    pub(crate) component: Option<&'a str>,
    pub(crate) parameter: Option<&'a str>,
    pub(crate) value: &'a Expression,
    pub(crate) is_certain: bool,
    line: Place,
}

impl Setting<'_> {
    pub(crate) fn place(&self, model: &Model) -> Place {
        match self.component.zip(self.parameter) {
            Some((component, parameter)) => place_of_setting(model, component, parameter, self.line.clone()),
            None => self.line.clone(),
        }
    }
}

pub(crate) fn settings<'a>(model: &Model, code: &'a ModelCode) -> Vec<Setting<'a>> {
    let mut settings = Vec::new();
    for (place, chunk) in code.chunks(model).filter(|_| !code.facts.assigned.contains("set_parameter")) {
        chunk.walk(|visit| {
            if let Node::Read(read) = visit.node
                && let Some(("set_parameter", [component, parameter, value])) = read.as_global_call()
            {
                let is_certain = !visit.is_conditional && place.tab == Some(Tab::Initialization);
                let line = place.clone().on_line(read.line);
                settings.push(Setting {
                    component: component.as_text(),
                    parameter: parameter.as_text(),
                    value,
                    is_certain,
                    line,
                });
            }
        });
    }
    settings
}

pub(crate) fn settings_drawn_once(model: &Model, code: &ModelCode) -> Vec<Problem> {
    let settings = settings(model, code).into_iter().filter(|_| !code.facts.assigned.contains("random"));
    settings
        .filter_map(|setting| Some(*drawn_once(setting.parameter, setting.value)?.at(setting.place(model))))
        .collect()
}

/// The text in a node's field, if one plain line of Initialization gives it.
fn field_text(model: &Model, component: &str, parameter: &str) -> Option<String> {
    let found = model.handovers(NameList::Parameters, component, &[parameter]).ok()?.pop()?;
    if let Handover::Plain(text) = found { Some(text) } else { None }
}

/// A `line` that sets a component's parameter, with the node's field if that stands for the line.
pub(crate) fn place_of_setting(model: &Model, component: &str, parameter: &str, line: Place) -> Place {
    match field_text(model, component, parameter).filter(|_| line.tab.is_some()) {
        Some(_) => Place { node: model.find(NameList::Components, component).ok(), ..line.in_parameter(parameter) },
        None => line,
    }
}

/// The position of the model's own parameter that a node's field only passes on.
pub(crate) fn exposed_as(model: &Model, component: &str, parameter: &str) -> Option<usize> {
    with_value(&field_text(model, component, parameter)?, |value| {
        model.find(NameList::Parameters, super::parameters::parameter_read_by(value)?).ok()
    })
}
