//! One run's results, as the cells of a CSV file.

use std::sync::Arc;

use super::figures::Figure;
use crate::data::may_be_misread;
use crate::problem::Place;
use crate::run::Report;
use crate::time::Unit;
use crate::value::Value;

/// One run of an experiment.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// Its number, from 1.
    pub run: u64,
    /// Its seed.
    pub seed: u64,
    /// A value for each of [`Plan::parameters`](super::Plan::parameters).
    pub parameters: Arc<[Value]>,
    /// One line of text for each of [`Plan::statistics`](super::Plan::statistics); empty if it was not set.
    pub statistics: Vec<String>,
    /// Each summary of each measure that this run gave.
    pub measures: Vec<Figure>,
    /// Why it failed, on one line.
    pub error: Option<String>,
}

impl Row {
    /// A statistic as it is summarised: a duration in seconds, a boolean as 0 or 1. `None` unless it is finite.
    pub fn number(&self, statistic: usize) -> Option<f64> {
        number(self.statistics.get(statistic)?).filter(|number| number.is_finite())
    }

    /// Whether a statistic is a finite duration.
    pub fn is_duration(&self, statistic: usize) -> bool {
        self.statistics.get(statistic).is_some_and(|cell| Kind::of(cell) == Some(Kind::Duration))
    }

    pub(super) fn record(&mut self, report: &Report) {
        self.statistics.iter_mut().zip(&report.statistics).for_each(|(text, (_, value))| *text = cell(value));
        self.error = report.error().map(|problem| {
            let place = if problem.place == Place::default() { String::new() } else { format!(" ({})", problem.place) };
            format!("{}: {}{place}", problem.code, problem.message).replace(char::is_control, " ")
        });
    }
}

/// What a statistic's cell holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
pub(super) enum Kind {
    Number,
    Duration,
    Other,
}

impl Kind {
    /// `None` for an empty cell.
    pub(super) fn of(cell: &str) -> Option<Self> {
        let is_marked =
            || cell.split_once('.').is_some_and(|(_, places)| places.ends_with('0') && !places.contains(['e', 'E']));
        match number(cell).filter(|number| number.is_finite()) {
            Some(_) if is_marked() => Some(Self::Duration),
            Some(_) => Some(Self::Number),
            None => (!cell.is_empty()).then_some(Self::Other),
        }
    }
}

/// A plain number to every other program. No number prints with a last decimal of 0, so that marks a duration.
pub(super) fn duration_cell(seconds: f64) -> String {
    format!("{seconds}{}", if seconds.fract() == 0.0 { ".0" } else { "0" })
}

pub(super) fn number(cell: &str) -> Option<f64> {
    // A spreadsheet saves these in capitals.
    let truth = ["false", "true"].iter().position(|word| cell.eq_ignore_ascii_case(word));
    truth.map(|truth| truth as f64).or_else(|| cell.parse().ok())
}

fn cell(value: &Value) -> String {
    match value {
        Value::Nil => String::new(),
        Value::Duration(duration) if duration.ticks().is_some() => duration_cell(duration.in_units(Unit::SECONDS)),
        Value::Number(f64::NEG_INFINITY) => value.to_lua(),
        Value::Text(text) if may_be_misread(text) && !text.contains(char::is_control) => format!("'{text}"),
        Value::Text(text) => text_cell(text),
        _ => value.to_plain_text(),
    }
}

/// Text on one line, which is taken for neither a formula nor a [`number`].
pub(super) fn text_cell(text: &str) -> String {
    if text.is_empty() || text.contains(char::is_control) {
        Value::Text(text.into()).to_string()
    } else if number(text).is_some() || text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}
