//! Rows of a table that are no data: units, totals, and the header again.

use super::Fault;
use super::columns::{Column, Kind, amount, is_gap};

/// In the languages whose spreadsheets are met most.
const TOTALS: [&str; 14] = [
    "total",
    "totals",
    "subtotal",
    "sub-total",
    "sum",
    "summe",
    "gesamt",
    "totaal",
    "totale",
    "suma",
    "somme",
    "summa",
    "合計",
    "合计",
];
const SUMMARIES: [&str; 8] = ["average", "mean", "avg", "median", "min", "max", "minimum", "maximum"];

/// The positions of the rows to leave out, in order, and the warnings.
pub(super) fn find(columns: &[Column], lines: &[usize]) -> (Vec<usize>, Vec<Fault>) {
    let table = Table { columns, rows: lines.len() };
    let mut end = table.rows;
    let labelled = |row: &usize| {
        table
            .label(*row)
            .is_some_and(|label| label.split(' ').any(|word| TOTALS.contains(&word) || SUMMARIES.contains(&word)))
    };
    let closing = (1..end).rev().take(8).take_while(labelled).last().unwrap_or(end);
    let is_unlabelled = end > 2
        && columns.len() > 1
        && columns[0].cells.get(end - 1).is_empty()
        && !columns[0].cells.get(end - 2).is_empty();
    if closing < end && table.sums_up(closing, closing, true) > 0 {
        end = closing;
    } else if is_unlabelled && table.sums_up(end - 1, end - 1, false) > 0 {
        end -= 1;
    }
    let what = |row: usize| match row {
        _ if columns.iter().all(|column| column.cells.get(row) == column.name) && columns.len() > 1 => {
            Some("the header again")
        }
        0 if table.has_units() => Some("a row of units"),
        _ if row >= end || table.is_total(row) => Some("a row of totals"),
        _ => None,
    };
    let strays: Vec<(usize, &str)> = (0..table.rows).filter_map(|row| Some((row, what(row)?))).collect();
    let mut doubts = Vec::from_iter(strays.first().map(|(row, what)| {
        let others: Vec<String> = strays.iter().skip(1).take(10).map(|(row, _)| lines[*row].to_string()).collect();
        let more = match strays.len() - 1 {
            0 => String::new(),
            1 => format!(". So was row {}", others[0]),
            count => {
                format!(". So were rows {}{}", others.join(", "), if count > others.len() { " and more" } else { "" })
            }
        };
        let hint = "Remove it from the file to be rid of this warning. If it is data, give it another name.";
        Fault(lines[*row], format!("looks like {what}, and was left out{more}"), hint)
    }));
    // Data can add up by chance, so a row that has another name stays.
    if end == table.rows
        && end > 3
        && strays.last().is_none_or(|(row, _)| row + 1 < end)
        && table.label(end - 1).is_some()
        && table.sums_up(end - 1, end - 1, false) * (end - 1) >= 6
    {
        let message = "has the sums of the rows above it, but was read as data".to_owned();
        doubts.push(Fault(lines[end - 1], message, "If it is a row of totals, remove it, or name it Total."));
    }
    (strays.into_iter().map(|(row, _)| row).collect(), doubts)
}

struct Table<'a> {
    columns: &'a [Column],
    rows: usize,
}

/// The decimal mark is not known yet.
fn figure(cell: &str) -> Option<f64> {
    amount(cell, false).or_else(|| amount(cell, true))
}

impl Table<'_> {
    /// The row's first cell that is not empty, in small letters, if that is a word.
    fn label(&self, row: usize) -> Option<String> {
        let first = self.columns.iter().map(|column| column.cells.get(row)).find(|cell| !cell.is_empty())?;
        first.starts_with(char::is_alphabetic).then(|| first.trim_end_matches([':', '.', ' ']).to_lowercase())
    }

    fn is_total(&self, row: usize) -> bool {
        let is_named = |label: String| TOTALS.contains(&label.trim_start_matches("grand "));
        self.label(row).is_some_and(is_named)
            && self.columns.iter().any(|column| figure(column.cells.get(row)).is_some())
    }

    /// In how many columns `row` has the sum of the rows before `end`, or with `or_summary` their mean or an extreme.
    fn sums_up(&self, row: usize, end: usize, or_summary: bool) -> usize {
        let agrees = |column: &&Column| {
            let cell = column.cells.get(row);
            let Some(shown) = figure(cell).filter(|shown| *shown != 0.0) else { return false };
            let above: Vec<f64> = column.cells.iter().take(end).filter_map(figure).collect();
            let sum: f64 = above.iter().sum();
            let decimals = cell.split_once(['.', ',']).map_or(0, |(_, fraction)| fraction.len());
            let slack =
                if decimals == 0 { 1e-9 } else { (0.51 / libm::pow(10.0, decimals as f64)).max(shown.abs() * 1e-9) };
            let extremes = [f64::min, f64::max].map(|pick| above.iter().copied().reduce(pick).unwrap_or(f64::NAN));
            let summaries = [sum, sum / above.len() as f64, extremes[0], extremes[1]];
            above.len() > 1
                && summaries[..if or_summary { 4 } else { 1 }].iter().any(|summary| (summary - shown).abs() <= slack)
        };
        self.columns.iter().filter(agrees).count()
    }

    /// Whether the first row has only words above amounts and dates, and nothing of its own above text.
    fn has_units(&self) -> bool {
        let kind = |cell: &str| if figure(cell).is_some() { Some(Kind::Number) } else { Kind::of(cell, false) };
        let mut units = 0;
        for column in self.columns.iter().filter(|column| !is_gap(column.cells.get(0))) {
            let first = column.cells.get(0);
            let below = column.cells.iter().skip(1).take(100).find_map(kind);
            let is_unit = kind(first) == Some(Kind::Text)
                && !first
                    .replace("m2", "")
                    .replace("m3", "")
                    .replace("CO2", "")
                    .contains(|sign: char| sign.is_ascii_digit());
            match below {
                Some(Kind::Number | Kind::Date | Kind::Clock) if is_unit && !column.is_text => units += 1,
                _ if first.starts_with(['(', '[']) => (),
                _ => return false,
            }
        }
        // A dash stands for no unit.
        units > 0
            || self.columns.len() > 1 && self.columns.iter().all(|column| ["", "-"].contains(&column.cells.get(0)))
    }
}
