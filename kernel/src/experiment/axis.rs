//! The values that one factor can take.

use super::refusal;
use crate::problem::{Fallible, Problem};
use crate::project::{Model, Parameter, Project, Simulation, Statistic};
use crate::run::{Run, RunOptions};
use crate::tab::Tab;
use crate::time::{Duration, Unit};
use crate::value::Value;

pub(super) enum Axis {
    List(Box<[Value]>),
    /// `first + step * n`, in whole units of the scale, so that nothing drifts.
    Steps {
        first: i128,
        step: i128,
        count: u64,
        /// The last value. A step that was computed, such as `math.pi / 4`, only nearly leads there.
        last: i128,
        scale: Scale,
    },
    Between {
        low: f64,
        high: f64,
        ticks_of: Option<Unit>,
        is_whole: bool,
    },
}

#[derive(Clone, Copy)]
pub(super) enum Scale {
    PowerOfTen(i32),
    Ticks(Unit),
}

/// Values with commas between them. If they are not Lua, they may be times as people write them: `12 min, 1 h 30 min`.
fn evaluate_list(items: &str, resolution: Unit, warnings: &mut Vec<Problem>) -> Fallible<Value> {
    evaluate(&format!("{{{items}}}"), resolution, warnings).or_else(|problem| {
        let time = |item: &str| {
            Unit::all()
                .rev()
                .find_map(|unit| Duration::parse(item.trim(), unit).ok())
                .filter(|_| item.contains(char::is_alphabetic))
        };
        let times: Option<Vec<String>> =
            items.split(',').map(|item| Some(Value::Duration(time(item)?).to_lua())).collect();
        times.map_or(Err(problem), |times| evaluate(&format!("{{{}}}", times.join(", ")), resolution, warnings))
    })
}

impl Axis {
    /// `warnings` gets the durations that were rounded.
    pub(super) fn vary(source: &str, resolution: Unit, warnings: &mut Vec<Problem>) -> Fallible<Self> {
        let call =
            source.trim().strip_prefix("range").and_then(|rest| rest.trim_start().strip_prefix('(')?.strip_suffix(')'));
        if let Some(arguments) = call {
            return Self::range(&evaluate_list(arguments, resolution, warnings)?, resolution);
        }
        let braced = source.trim().strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
        // With no space after it, a comma may be meant as a decimal mark.
        let plain = braced.or(source.contains(", ").then_some(source));
        let values = evaluate(source, resolution, warnings);
        match values
            .or_else(|problem| plain.and_then(|items| evaluate_list(items, resolution, warnings).ok()).ok_or(problem))?
        {
            Value::List(values) if !values.is_empty() => Ok(Self::List(values)),
            _ => Err(refusal(format!("`{source}` is not a list of values."), LISTS)),
        }
    }

    fn range(arguments: &Value, resolution: Unit) -> Fallible<Self> {
        let whole = match items(arguments) {
            [Value::Number(first), Value::Number(last)] => decimals([*first, *last, 1.0]),
            [Value::Number(first), Value::Number(last), Value::Number(step)] => decimals([*first, *last, *step]),
            [first, last, step] => {
                (|| Some(([ticks(first)?, ticks(last)?, ticks(step)?].map(i128::from), Scale::Ticks(resolution))))()
            }
            _ => None,
        };
        let ([first, last, step], scale) = whole.ok_or_else(|| {
            refusal(
                "range needs a first value, a last one and a step, all finite numbers of like size or all durations.",
                LISTS,
            )
        })?;
        if step == 0 {
            return Err(refusal(
                "The step of the range is 0.",
                "Give a step such as 1, or a duration of at least one tick.",
            ));
        }
        if (last - first).signum() == -step.signum() {
            return Err(refusal(
                "The range steps away from its last value.",
                "Swap its ends, or change the step's sign.",
            ));
        }
        // A number is off in its sixteenth digit, and a duration by up to half a tick for each step.
        let steps = (last - first + step / 2) / step;
        let slack = match scale {
            Scale::PowerOfTen(_) => first.abs().max(last.abs()) / 10_i128.pow(14),
            Scale::Ticks(_) => steps / 2,
        };
        let is_reached = (first + steps * step - last).abs() <= slack.min(step.abs() / 1000);
        let steps = if is_reached { steps } else { (last - first) / step };
        let (count, last) =
            (u64::try_from(steps + 1).unwrap_or(u64::MAX), if is_reached { last } else { first + steps * step });
        Ok(Self::Steps { first, step, count, last, scale })
    }

    pub(super) fn between(source: &str, resolution: Unit, warnings: &mut Vec<Problem>) -> Fallible<Self> {
        let ends = match items(&evaluate_list(source, resolution, warnings)?) {
            [Value::Number(low), Value::Number(high)] => Some((*low, *high, None)),
            [low, high] => ticks(low).zip(ticks(high)).map(|(low, high)| (low as f64, high as f64, Some(resolution))),
            _ => None,
        };
        let (low, high, ticks_of) =
            ends.filter(|(low, high, _)| low < high && (high - low).is_finite()).ok_or_else(|| {
                refusal(
                    format!("`{source}` is not a low end and a higher one."),
                    "Write two numbers or two durations, such as 0, 1.",
                )
            })?;
        Ok(Self::Between { low, high, ticks_of, is_whole: false })
    }

    /// A range then gives each whole number within it equally often.
    pub(super) fn in_whole_numbers(self) -> Self {
        match self {
            Self::Between { low, high, ticks_of: None, .. } if low.ceil() <= high => {
                Self::Between { low: low.ceil(), high: high.floor(), ticks_of: None, is_whole: true }
            }
            other => other,
        }
    }

    /// How many values it has, unless it is continuous.
    pub(super) fn count(&self) -> Option<u64> {
        match self {
            Self::List(values) => Some(values.len() as u64),
            Self::Steps { count, .. } => Some(*count),
            Self::Between { .. } => None,
        }
    }

    pub(super) fn nth(&self, position: u64) -> Value {
        match self {
            Self::List(values) => values[position as usize].clone(),
            Self::Steps { first, step, count, last, scale } => {
                match (if position + 1 == *count { *last } else { first + step * i128::from(position) }, scale) {
                    (whole, Scale::PowerOfTen(power)) => {
                        Value::Number(format!("{whole}e{power}").parse().unwrap_or(f64::NAN))
                    }
                    (whole, Scale::Ticks(resolution)) => {
                        Value::Duration(Duration::from_ticks(whole as i64, *resolution))
                    }
                }
            }
            Self::Between { .. } => unreachable!("a continuous range has no count"),
        }
    }

    /// The value at a fraction of the way along.
    pub(super) fn at(&self, fraction: f64) -> Value {
        let Self::Between { low, high, ticks_of, is_whole } = *self else {
            let count = self.count().unwrap_or(1);
            return self.nth(((fraction * count as f64) as u64).min(count - 1));
        };
        if is_whole {
            return Value::Number((low + fraction * (high - low + 1.0)).floor().clamp(low, high) + 0.0);
        }
        let value = low + fraction * (high - low);
        if let Some(resolution) = ticks_of {
            return Value::Duration(Duration::from_ticks(value.round() as i64, resolution));
        }
        // Seven digits of the range are plenty, and easier to read and type than seventeen.
        let places =
            (7 - decimal(high - low).map_or(0, |(digits, power)| power + digits.ilog10() as i32)).max(0) as usize;
        Value::Number(format!("{value:.places$}").parse().unwrap_or(value).clamp(low, high) + 0.0)
    }
}

const LISTS: &str = "Write a list such as {1, 2, 5}, or steps such as range(0.2, 0.3, 0.025).";

fn items(value: &Value) -> &[Value] {
    if let Value::List(items) = value { items } else { &[] }
}

fn ticks(value: &Value) -> Option<i64> {
    if let Value::Duration(duration) = value { duration.ticks() } else { None }
}

/// The digits and the power of ten of the decimal that prints for a number.
fn decimal(number: f64) -> Option<(i128, i32)> {
    let text = format!("{number:e}");
    let (digits, power) = text.split_once('e')?;
    let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
    Some((digits.replace('.', "").parse().ok()?, power.parse::<i32>().ok()? - places))
}

/// The numbers as whole multiples of one power of ten.
fn decimals(numbers: [f64; 3]) -> Option<([i128; 3], Scale)> {
    let [first, last, step] = numbers.map(decimal);
    let parts = [first?, last?, step?];
    let least = parts.iter().filter(|(digits, _)| *digits != 0).map(|(_, power)| *power).min().unwrap_or(0);
    let [first, last, step] = parts.map(|(digits, power)| {
        let scale = if digits == 0 { 1 } else { 10_i128.checked_pow((power - least).unsigned_abs())? };
        digits.checked_mul(scale).filter(|whole| whole.abs() < i128::MAX / 4)
    });
    Some(([first?, last?, step?], Scale::PowerOfTen(least)))
}

/// Gives an expression to a model that reports it back, so it means just what it would as a parameter's value.
fn evaluate(source: &str, resolution: Unit, warnings: &mut Vec<Problem>) -> Fallible<Value> {
    let mut model = Model::atomic("Values");
    model.parameters.push(Parameter::new("values"));
    model.statistics.push(Statistic::new("values"));
    model.set_code(Tab::ConstantInitialization, "values = get_parameter('values')");
    model.set_code(Tab::Finalization, "set_statistic('values', values)");
    let mut simulation = Simulation::new("", &model.name);
    simulation.time_resolution = Some(resolution);
    simulation.parameters.insert("values".to_owned(), source.to_owned());
    let project = Project { models: vec![model.into()], ..Project::default() };
    // The differences between the values are what is studied, so even a slight rounding counts.
    let (timeout, rounding_tolerance) = (Some(std::time::Duration::from_secs(5)), 1e-6);
    let options = RunOptions { timeout, rounding_tolerance, ..RunOptions::default() };
    let mut report = Run::start(&project, &simulation, &options).finish(&mut ());
    warnings.append(&mut report.warnings);
    match report.error() {
        Some(problem) => Err(Box::new(problem.clone())),
        None => Ok(report.statistics.swap_remove(0).1),
    }
}
