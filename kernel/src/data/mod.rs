//! Reads CSV files as people save them, and refuses what is ambiguous.

mod inputs;
mod layout;
mod numbers;
mod records;

use std::collections::BTreeSet;

use numbers::{Marks, number};
pub(crate) use records::Row;
use records::{Records, unclosed_quote};

use crate::problem::{Code, Fallible, Place, Problem};

#[derive(Debug, PartialEq)]
pub(crate) enum Cell {
    Empty,
    Number(f64),
    Text(String),
}

/// A file that was found sound. Its rows are split as they are asked for, so it takes no more memory than its text.
pub(crate) struct Sheet {
    /// The names of the columns.
    pub(crate) header: Row,
    /// The positions of the columns that have a name.
    named: Vec<usize>,
    records: Records,
    decimal_comma: bool,
}

impl Sheet {
    /// The rows below the header, each with a trimmed cell for each name.
    pub(crate) fn rows(&self) -> impl Iterator<Item = Row> {
        self.records.rows().skip_while(|row| row.line <= self.header.line).map(|row| row.only(&self.named))
    }

    /// What the text of a cell stands for in this file.
    pub(crate) fn cell(&self, text: String) -> Cell {
        match number(&text, self.decimal_comma) {
            Some(number) => Cell::Number(number),
            None if text.is_empty() => Cell::Empty,
            None => Cell::Text(text),
        }
    }
}

/// Why a file is refused: its row, the end of a sentence about that row, and what to do.
struct Fault(usize, String, &'static str);

impl Fault {
    fn in_file(self, file: &str) -> Box<Problem> {
        let Self(line, message, hint) = self;
        Problem::new(Code::BadData, format!("Row {line} of {file} {message}."), hint)
            .at(Place::default().in_file(file).on_line(line))
    }
}

pub(crate) fn read_sheet(file: &str, text: &str) -> Fallible<Sheet> {
    sheet(text).map_err(|fault| fault.in_file(file))
}

fn sheet(text: &str) -> Result<Sheet, Fault> {
    let text = text.replace('\r', "\n");
    if let Some((before, _)) = text.split_once('\0') {
        return Err(Fault(before.matches('\n').count() + 1, "is not text".to_owned(), "Save the file as CSV."));
    }
    let separator = layout::separator(&text);
    if let Some(line) = unclosed_quote(&text, separator) {
        return Err(Fault(line, "opens a quotation that never closes".to_owned(), "Close it, or remove the quote."));
    }
    let records = Records::new(&text, separator);
    let header = layout::header(&records, separator)?;
    let named: Vec<usize> = (0..header.cells.len()).filter(|column| !header.cells[*column].is_empty()).collect();
    let mut seen = BTreeSet::new();
    if let Some(name) = named.iter().map(|column| &header.cells[*column]).find(|name| !seen.insert(*name)) {
        return Err(Fault(header.line, format!("has two columns named \"{name}\""), "Give each column its own name."));
    }
    let mut marks = Marks::default();
    for row in records.rows().skip_while(|row| row.line <= header.line) {
        check_width(&row, &header, &named)?;
        row.cells.iter().try_for_each(|cell| marks.note(row.line, cell))?;
    }
    let decimal_comma = marks.decimal_comma(separator, header.cells.len())?;
    Ok(Sheet { header: header.only(&named), named, records, decimal_comma })
}

fn check_width(row: &Row, header: &Row, named: &[usize]) -> Result<(), Fault> {
    let mut columns = row.cells.iter().zip(&header.cells).zip(1..);
    if let Some(((cell, _), column)) = columns.find(|((cell, name), _)| name.is_empty() && !cell.is_empty()) {
        let message = format!("has \"{cell}\" in column {column}, which has no name in row {}", header.line);
        return Err(Fault(row.line, message, "Give every column a name, in one row."));
    }
    let is_long = row.cells.iter().skip(header.cells.len()).any(|cell| !cell.is_empty());
    if is_long || named.last().is_some_and(|last| row.cells.len() <= *last) {
        let cells = if row.cells.len() == 1 { "1 cell".to_owned() } else { format!("{} cells", row.cells.len()) };
        let message = format!("has {cells}, but the header in row {} names {}", header.line, named.len());
        let hint = "Give every row a cell for each column, and put quotes around a cell that holds the separator.";
        return Err(Fault(row.line, message, hint));
    }
    Ok(())
}
