//! A table whose columns have their types.

use super::Cell;
use crate::problem::Problem;
use crate::time::Date;
use crate::value::Value;

/// The rows of a data file, as models get them.
pub struct Rows {
    pub(super) columns: Vec<(String, Values)>,
    /// For each row, where it is in the file.
    pub(super) lines: Vec<usize>,
    /// With an error among them, no model gets the rows. A column that is at fault is kept as text, to be shown.
    pub(crate) problems: Vec<Problem>,
}

pub(super) enum Values {
    /// NaN where there is none.
    Numbers(Vec<f64>),
    Dates(Vec<Option<Date>>),
    Clocks(Texts),
    Texts(Texts),
    Truths(Vec<Option<bool>>),
    /// As `read_csv` gives them.
    Mixed(Vec<Cell>),
}

/// What one cell holds.
pub(crate) enum Datum<'a> {
    Nothing,
    Number(f64),
    Date(Date),
    Text(&'a str),
    Truth(bool),
}

/// Many short texts in one piece of memory.
#[derive(Clone, Default)]
pub(super) struct Texts {
    joined: String,
    ends: Vec<u32>,
}

impl Texts {
    pub(super) fn push(&mut self, text: &str) {
        self.joined.push_str(text);
        self.ends.push(self.joined.len() as u32);
    }

    pub(super) fn get(&self, row: usize) -> &str {
        &self.joined[row.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..self.ends[row] as usize]
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.ends.len()).map(|row| self.get(row))
    }
}

impl<T: AsRef<str>> FromIterator<T> for Texts {
    fn from_iter<I: IntoIterator<Item = T>>(texts: I) -> Self {
        let mut all = Self::default();
        texts.into_iter().for_each(|text| all.push(text.as_ref()));
        all
    }
}

impl Rows {
    /// For each row, its number in the file, from 1.
    pub fn lines(&self) -> &[usize] {
        &self.lines
    }

    /// Each column's name, and its type in words: "numbers", "dates", "clock times", "text", "true or false" or "mixed".
    pub fn columns(&self) -> impl ExactSizeIterator<Item = (&str, &'static str)> {
        self.columns.iter().map(|(name, values)| {
            let kind = match values {
                Values::Numbers(_) => "numbers",
                Values::Dates(_) => "dates",
                Values::Clocks(_) => "clock times",
                Values::Texts(_) => "text",
                Values::Truths(_) => "true or false",
                Values::Mixed(_) => "mixed",
            };
            (name.as_str(), kind)
        })
    }

    /// A cell as text; `None` where a model gets `nil`. Rows and columns count from 0.
    ///
    /// # Panics
    /// If there is no such cell.
    pub fn text(&self, row: usize, column: usize) -> Option<String> {
        match self.datum(row, column) {
            Datum::Nothing => None,
            Datum::Number(number) => Some(Value::Number(number).to_string()),
            Datum::Date(date) => Some(date.to_string()),
            Datum::Text(text) => Some(text.to_owned()),
            Datum::Truth(truth) => Some(truth.to_string()),
        }
    }

    pub(crate) fn datum(&self, row: usize, column: usize) -> Datum<'_> {
        match &self.columns[column].1 {
            Values::Numbers(numbers) if numbers[row].is_nan() => Datum::Nothing,
            Values::Numbers(numbers) => Datum::Number(numbers[row]),
            Values::Dates(dates) => dates[row].map_or(Datum::Nothing, Datum::Date),
            Values::Clocks(texts) | Values::Texts(texts) if texts.get(row).is_empty() => Datum::Nothing,
            Values::Clocks(texts) | Values::Texts(texts) => Datum::Text(texts.get(row)),
            Values::Truths(truths) => truths[row].map_or(Datum::Nothing, Datum::Truth),
            Values::Mixed(cells) => match &cells[row] {
                Cell::Empty => Datum::Nothing,
                Cell::Number(number) => Datum::Number(*number),
                Cell::Text(text) => Datum::Text(text),
            },
        }
    }

    /// The first date in the first column of dates.
    pub fn first_date(&self) -> Option<Date> {
        self.find_first_date().map(|(.., date)| date)
    }

    /// With the name of its column, and its line.
    pub(super) fn find_first_date(&self) -> Option<(&str, usize, Date)> {
        self.columns.iter().find_map(|(name, values)| {
            let Values::Dates(dates) = values else { return None };
            dates.iter().zip(&self.lines).find_map(|(date, line)| Some((name.as_str(), *line, (*date)?)))
        })
    }
}
