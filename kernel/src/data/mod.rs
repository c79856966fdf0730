//! Reads data files as people save them, and refuses what is ambiguous.
//!
//! A CSV file or a `workbook` first becomes a [`Sheet`]: a header, and rows of text. `table` then gives each column
//! one type. A workbook's numbers and dates pass through text too, so one log gives the same rows in every format.

mod columns;
mod dates;
mod image;
mod inputs;
mod layout;
mod numbers;
mod options;
mod records;
mod rows;
mod spaces;
mod spreadsheet;
mod strays;
mod table;
mod weather;
mod workbook;

use std::collections::BTreeSet;

pub use image::Picture;
pub(crate) use image::read_image;
use numbers::{Marks, number};
pub(crate) use options::TableOptions;
pub(crate) use records::Row;
use records::{Records, unclosed_quote};
pub(crate) use rows::Datum;
pub use rows::Rows;
pub(crate) use spreadsheet::may_be_misread;
pub(crate) use table::{read_csv, read_table};
pub(crate) use weather::read_weather;
pub(crate) use workbook::sheets_with_data;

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
    body: Body,
    decimal_comma: bool,
    /// In a file of one column, the lines that hold an empty cell in quotes.
    empty_rows: BTreeSet<usize>,
    doubts: Vec<Fault>,
}

enum Body {
    Text(Records),
    /// Each has a cell for each column.
    Cells(Vec<Row>),
}

/// How to take a text apart.
#[derive(Clone, Copy, Default)]
struct Reading {
    /// The header's line, if the user has said it.
    header: Option<usize>,
    /// Whoever reads the rows judges their decimal marks.
    leaves_marks: bool,
}

impl Sheet {
    /// The rows below the header, each with a trimmed cell for each name.
    pub(crate) fn rows(&self) -> impl Iterator<Item = Row> {
        let rows: Box<dyn Iterator<Item = Row>> = match &self.body {
            Body::Text(records) => Box::new(records.all_rows()),
            Body::Cells(rows) => Box::new(rows.iter().cloned()),
        };
        let rows = rows.skip_while(|row| row.line <= self.header.line);
        rows.filter(|row| row.filled() > 0 || self.empty_rows.contains(&row.line)).map(|row| row.only(&self.named))
    }

    /// What may have been misread, though not so surely as to refuse the file.
    pub(crate) fn doubts(&self, file: &str) -> impl Iterator<Item = Box<Problem>> {
        self.doubts.iter().map(|doubt| doubt.clone().in_file(file))
    }

    /// In a file of one column, a blank line may be a missing value.
    fn gap(&self) -> Option<Fault> {
        let (mut next, mut gaps, mut rows) = (self.header.line + 1, Vec::new(), 0);
        for row in self.rows() {
            gaps.extend((row.line > next).then_some(next));
            (next, rows) = (row.line + row.cells[0].matches('\n').count() + 1, rows + 1);
        }
        let is_double_spaced = rows > 2 && gaps.len() == rows;
        let message = "is blank and was passed over, so the rows below it have moved up".to_owned();
        let hint = "If a value is missing there, write \"\" on that line. If not, remove the line.";
        gaps.first().filter(|_| !is_double_spaced).map(|line| Fault(*line, message, hint))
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
#[derive(Clone)]
struct Fault(usize, String, &'static str);

impl Fault {
    /// For a hint that is not the same each time.
    fn with_hint(self, file: &str, hint: String) -> Box<Problem> {
        Box::new(Problem { hint: Some(hint), ..*self.in_file(file) })
    }

    fn in_file(self, file: &str) -> Box<Problem> {
        let Self(line, message, hint) = self;
        let end = if message.ends_with('?') { "" } else { "." };
        Problem::new(Code::BadData, format!("Row {line} of {file} {message}{end}"), hint)
            .at(Place::default().in_file(file).on_line(line))
    }
}

pub(crate) fn read_sheet(file: &str, text: &str) -> Fallible<Sheet> {
    sheet(text, Reading::default()).map_err(|fault| fault.in_file(file))
}

fn sheet(text: &str, reading: Reading) -> Result<Sheet, Fault> {
    let mut text = text.replace('\r', "\n");
    if let Some(header @ 2..) = reading.header {
        // What stands above the header has no say in the separator.
        let start = text.match_indices('\n').nth(header - 2).map_or(text.len(), |(at, _)| at + 1);
        let blank_lines = "\n".repeat(text[..start].matches('\n').count());
        text.replace_range(..start, &blank_lines);
    }
    let separator = layout::separator(&text);
    if let Some(line) = unclosed_quote(&text, separator) {
        return Err(Fault(line, "opens a quotation that never closes".to_owned(), "Close it, or remove the quote."));
    }
    let records = Records::new(&text, separator);
    let header = match reading.header {
        Some(line) => records.rows().next().filter(|row| row.line == line).ok_or_else(|| no_header(line))?,
        None => layout::header(&records, separator)?,
    };
    if header.cells.len() == 1
        && let Some(with_tabs) = spaces::as_tabs(&text, header.line)?
    {
        return sheet(&with_tabs, reading);
    }
    let doubts = Vec::from_iter(layout::second_header(&records, &header)?);
    let named = named_columns(&header)?;
    let mut marks = Marks::default();
    let body = || records.rows().skip_while(|row| row.line <= header.line);
    let has_index = header.cells[0].is_empty() && is_index(body().map(|mut row| row.cells.swap_remove(0)));
    for mut row in body() {
        if has_index {
            row.cells[0].clear();
        }
        check_width(&row, &header, &named)?;
        row.cells.iter().filter(|_| !reading.leaves_marks).try_for_each(|cell| marks.note(row.line, cell))?;
    }
    let decimal_comma = marks.decimal_comma(separator, header.cells.len())?;
    let is_one_column = header.cells.len() == 1;
    let lines = (1..).zip(text.lines()).take_while(|_| is_one_column);
    let empty_rows = lines.filter(|(_, line)| line.trim() == "\"\"").map(|(number, _)| number).collect();
    let body = Body::Text(records);
    let mut sheet = Sheet { header: header.only(&named), named, body, decimal_comma, empty_rows, doubts };
    sheet.doubts.extend(is_one_column.then(|| sheet.gap()).flatten());
    Ok(sheet)
}

fn no_header(line: usize) -> Fault {
    Fault(
        line,
        "is empty, but the option header says that it has the columns' names".to_owned(),
        "Count rows from 1, blank ones too.",
    )
}

/// The positions of the columns that have a name.
fn named_columns(header: &Row) -> Result<Vec<usize>, Fault> {
    let named: Vec<usize> = (0..header.cells.len()).filter(|column| !header.cells[*column].is_empty()).collect();
    let mut seen = BTreeSet::new();
    if let Some(name) = named.iter().map(|column| &header.cells[*column]).find(|name| !seen.insert(*name)) {
        return Err(Fault(header.line, format!("has two columns named \"{name}\""), "Give each column its own name."));
    }
    Ok(named)
}

/// A column's name, and what follows it in brackets.
fn split_name(name: &str) -> (&str, Option<&str>) {
    let split = name.strip_suffix([')', ']']).and_then(|name| name.split_once(['(', '[']));
    split.map_or((name, None), |(name, unit)| (name.trim(), Some(unit.trim())))
}

/// Whether these are the row numbers that pandas and R put in a first column with no name.
fn is_index(mut cells: impl Iterator<Item = String>) -> bool {
    let mut seen = rustc_hash::FxHashSet::default();
    cells.all(|cell| cell.parse::<u32>().is_ok_and(|number| seen.insert(number)))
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
