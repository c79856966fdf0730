//! The type of one column.

use super::numbers::{Marks, number};
use super::rows::{Texts, Values};
use super::{Fault, dates};
use crate::calendar::{Order, Stamp};
use crate::problem::Fallible;
use crate::time::date::clock_text;
use crate::value::Value;

pub(super) struct Column {
    pub(super) name: String,
    pub(super) cells: Texts,
    /// The option `text` names it.
    pub(super) is_text: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Number,
    Date,
    Clock,
    /// Digits that are no amount, such as 007.
    Code,
    Truth,
    Text,
}

impl Kind {
    const ALL: [Self; 6] = [Self::Number, Self::Date, Self::Clock, Self::Code, Self::Truth, Self::Text];

    /// `None` for a gap.
    pub(super) fn of(cell: &str, decimal_comma: bool) -> Option<Self> {
        Some(match cell {
            _ if amount(cell, decimal_comma).is_some() => Self::Number,
            _ if is_gap(cell) => return None,
            _ if cell.bytes().all(|byte| byte.is_ascii_digit()) => Self::Code,
            _ if truth(cell).is_some() => Self::Truth,
            _ => match Stamp::read(cell) {
                Some(Stamp { day: Some(_), .. }) => Self::Date,
                Some(Stamp { weekday: None, .. }) => Self::Clock,
                _ => Self::Text,
            },
        })
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Number => "numbers",
            Self::Date => "dates",
            Self::Clock => "clock times",
            Self::Code | Self::Truth | Self::Text => "text",
        }
    }
}

pub(super) fn is_gap(cell: &str) -> bool {
    ["", "-", "–", "—", "−", "NA", "n/a", "NaN"].iter().any(|gap| cell.eq_ignore_ascii_case(gap)) || is_error(cell)
}

/// As spreadsheets show them, in English and in the languages that most often change them.
fn is_error(cell: &str) -> bool {
    const PLAIN: [&str; 7] = ["N/A", "NV", "N/D", "N/B", "N/V", "GETTING_DATA", "DATA"];
    let is_name =
        |name: &str| name.len() > 2 && name.chars().all(|sign| sign.is_uppercase() || "/0_¡¿!?".contains(sign));
    cell.strip_prefix('#').is_some_and(|name| PLAIN.contains(&name) || name.ends_with(['!', '?']) && is_name(name))
        || cell.strip_prefix("Err:").is_some_and(|code| code.parse::<u16>().is_ok())
}

fn truth(cell: &str) -> Option<bool> {
    [false, true].into_iter().find(|truth| cell.eq_ignore_ascii_case(if *truth { "true" } else { "false" }))
}

fn without_percent(cell: &str) -> Option<&str> {
    cell.strip_suffix('%').map(str::trim_end)
}

pub(super) fn amount(cell: &str, decimal_comma: bool) -> Option<f64> {
    let Some(percent) = without_percent(cell) else { return number(cell, decimal_comma) };
    // Dividing would not always give the double that a spreadsheet stores.
    format!("{}e-2", number(percent, decimal_comma)?).parse().ok()
}

/// Whether commas mark the decimals, by the columns that may be numbers.
pub(super) fn decimal_comma<'a>(
    columns: impl Iterator<Item = &'a Column>,
    lines: &[usize],
    separator: u8,
    width: usize,
) -> Result<bool, Fault> {
    let mut marks = Marks::default();
    for column in columns.filter(|column| !column.is_text) {
        let mut cells = column.cells.iter().zip(lines);
        cells.try_for_each(|(cell, line)| marks.note(*line, without_percent(cell).unwrap_or(cell)))?;
    }
    marks.decimal_comma(separator, width)
}

impl Column {
    pub(super) fn new(name: String) -> Self {
        Self { name, cells: Texts::default(), is_text: false }
    }

    pub(super) fn values(
        &self,
        file: &str,
        lines: &[usize],
        decimal_comma: bool,
        order: Option<Order>,
    ) -> Fallible<Values> {
        let cells = self.cells.iter();
        let as_text = || Values::Texts(cells.clone().map(|cell| if is_error(cell) { "" } else { cell }).collect());
        if self.is_text {
            return Ok(as_text());
        }
        let number = |cell| amount(cell, decimal_comma).or_else(|| is_gap(cell).then_some(f64::NAN));
        if let Some(numbers) = cells.clone().map(number).collect() {
            return Ok(Values::Numbers(numbers));
        }
        let kinds: Vec<Option<Kind>> = cells.clone().map(|cell| Kind::of(cell, decimal_comma)).collect();
        let counts = Kind::ALL.map(|kind| (kinds.iter().filter(|each| **each == Some(kind)).count(), kind));
        let found: Vec<Kind> = counts.iter().filter(|(count, _)| *count > 0).map(|(_, kind)| *kind).collect();
        let is_digits = |cell: &str| is_gap(cell) || cell.bytes().all(|byte| byte.is_ascii_digit());
        let refuse = |Fault(line, message, hint)| {
            Fault(line, message, "").with_hint(file, format!("{hint} {}", self.text_advice()))
        };
        match found[..] {
            [Kind::Date] => {
                dates::read(&self.name, cells.zip(lines.iter().copied()), order).map(Values::Dates).map_err(refuse)
            }
            [Kind::Clock] => cells
                .zip(lines)
                .map(|(cell, line)| self.clock(cell, *line))
                .collect::<Result<_, _>>()
                .map(Values::Clocks)
                .map_err(refuse),
            [Kind::Truth] => Ok(Values::Truths(cells.map(truth).collect())),
            [Kind::Code | Kind::Truth | Kind::Text, ..] => Ok(as_text()),
            [Kind::Number, Kind::Code] if cells.clone().all(is_digits) => Ok(as_text()),
            _ => {
                // Of equals, the first kind is the usual one.
                let usual = counts.iter().rev().max_by_key(|(count, _)| *count).map_or(Kind::Text, |(_, kind)| *kind);
                let row =
                    kinds.iter().position(|kind| kind.is_some_and(|kind| kind.noun() != usual.noun())).unwrap_or(0);
                let cell: String = self.cells.get(row).chars().take(60).collect();
                let message = format!("has \"{cell}\" under \"{}\", where other rows have {}", self.name, usual.noun());
                Err(refuse(Fault(lines[row], message, "Mend or empty the cell, or remove the row.")))
            }
        }
    }

    fn text_advice(&self) -> String {
        format!(
            "To keep the column as text, give read_table the option text = {{{}}}.",
            Value::Text(self.name.as_str().into())
        )
    }

    fn clock(&self, cell: &str, line: usize) -> Result<String, Fault> {
        let clock = Stamp::read(cell).map(|stamp| stamp.span()).transpose();
        let refuse =
            |why| Fault(line, format!("has \"{cell}\" under \"{}\", which {why}", self.name), "Mend the cell.");
        Ok(clock.map_err(refuse)?.map(clock_text).unwrap_or_default())
    }
}
