//! The cells of a workbook's sheets, as text.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{
    Data, DataRef, Dimensions, Error, Ods, OdsError, Reader, SheetType, SheetVisible, Sheets, Xls, XlsError, Xlsx,
    XlsxError,
};

use super::unpacking::{self, Packed, too_large};
use super::{broken, refusal};
use crate::data::{Fault, Row};
use crate::limits::{CELLS, FILE_BYTES};
use crate::problem::{Fallible, Problem};
use crate::time::Date;
use crate::time::date::{DAY, SECOND, clock_text};

pub(super) struct Book<'a> {
    file: &'a str,
    sheets: Sheets<Cursor<&'a [u8]>>,
    is_uncalculated: bool,
    /// Its dates count from 1904, as on old Macs.
    is_of_1904: bool,
}

#[derive(Default)]
pub(super) struct Cells {
    /// Those that are not blank. Each ends with its last cell that is not empty.
    pub(super) rows: Vec<Row>,
    /// Rows and columns count from 0.
    pub(super) merged: Vec<Dimensions>,
}

/// A row and a column, from 0.
type Position = (u32, u32);

/// Gathers cells, in any order, up to the limits.
#[derive(Default)]
struct Gathered {
    rows: BTreeMap<u32, Vec<String>>,
    cells: usize,
    bytes: u64,
    first_formula: Option<Position>,
    first_without_value: Option<Position>,
    /// Some formula has a value that is not just what a program puts there for lack of one.
    has_calculated: bool,
}

impl Gathered {
    /// Returns false once it is too much.
    fn add(&mut self, (row, column): Position, text: String) -> bool {
        if !text.is_empty() {
            let (cells, length) = (self.rows.entry(row).or_default(), column as usize + 1);
            self.cells += length.saturating_sub(cells.len());
            self.bytes += text.len() as u64;
            if self.cells > CELLS || self.bytes > FILE_BYTES {
                return false;
            }
            cells.resize(cells.len().max(length), String::new());
            cells[length - 1] = text;
        }
        true
    }

    fn note_formula(&mut self, position: Position, value: &Data, is_stand_in: bool) {
        self.first_formula.get_or_insert(position);
        self.first_without_value = self.first_without_value.or((*value == Data::Empty).then_some(position));
        self.has_calculated |= !is_stand_in;
    }
}

impl<'a> Book<'a> {
    pub(super) fn open(file: &'a str, bytes: &'a [u8]) -> Fallible<Self> {
        let (source, mut is_uncalculated) = (|| Cursor::new(bytes), false);
        let sheets = match bytes.starts_with(b"PK").then(|| unpacking::inspect(file, bytes)).transpose()? {
            Some(Packed::OpenDocument) => Ods::new(source()).map(Sheets::Ods).map_err(Error::Ods),
            Some(Packed::Excel { is_uncalculated: asks }) => {
                is_uncalculated = asks;
                Xlsx::new(source()).map(Sheets::Xlsx).map_err(Error::Xlsx)
            }
            // An encrypted .xlsx has the wrapping of an .xls.
            None if matches!(Xlsx::new(source()), Err(XlsxError::Password)) => Err(Error::Xlsx(XlsxError::Password)),
            None => Xls::new(source()).map(Sheets::Xls).map_err(Error::Xls),
        };
        let sheets = sheets.map_err(|error| explained(file, &error))?;
        let is_of_1904 = match &sheets {
            Sheets::Xlsx(book) => book.has_1904_epoch(),
            Sheets::Xls(book) => book.has_1904_epoch(),
            _ => false,
        };
        Ok(Self { file, sheets, is_uncalculated, is_of_1904 })
    }

    pub(super) fn names(&self) -> Vec<String> {
        self.sheets.sheet_names()
    }

    /// A hidden sheet counts only if no other has data.
    pub(super) fn names_with_data(&mut self) -> Fallible<Vec<String>> {
        let mut found = Vec::new();
        for sheet in
            self.sheets.sheets_metadata().to_vec().into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet)
        {
            if self.has_data(&sheet.name).map_err(|error| explained(self.file, &error))? {
                found.push((sheet.visible == SheetVisible::Visible, sheet.name));
            }
        }
        let any_is_shown = found.iter().any(|(is_shown, _)| *is_shown);
        Ok(found.into_iter().filter(|(is_shown, _)| *is_shown == any_is_shown).map(|(_, name)| name).collect())
    }

    fn has_data(&mut self, name: &str) -> Result<bool, Error> {
        let Sheets::Xlsx(book) = &mut self.sheets else {
            return Ok(self.sheets.worksheet_range(name)?.used_cells().next().is_some());
        };
        let mut cells = book.worksheet_cells_reader(name)?;
        while let Some(cell) = cells.next_cell()? {
            if *cell.get_value() != DataRef::Empty {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn cells(&mut self, name: &str) -> Fallible<Cells> {
        let mut gathered = Gathered::default();
        let merged = self.gather(name, &mut gathered).map_err(|error| explained(self.file, &error))?;
        let merged = merged.ok_or_else(|| too_large(self.file))?;
        if let Some((row, column)) =
            gathered.first_without_value.or(gathered.first_formula.filter(|_| !gathered.has_calculated))
        {
            let message = format!("has a formula in column {} whose value was not saved with it", letters(column));
            let hint = "Open the workbook in a spreadsheet, let it calculate, and save it.";
            return Err(Fault(row as usize + 1, message, hint).in_file(self.file));
        }
        let rows: Vec<Row> =
            gathered.rows.into_iter().map(|(row, cells)| Row { line: row as usize + 1, cells }).collect();
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        if rows.len() * width > CELLS { Err(too_large(self.file)) } else { Ok(Cells { rows, merged }) }
    }

    /// Returns the merged cells, or `None` if the sheet is too large.
    fn gather(&mut self, name: &str, gathered: &mut Gathered) -> Result<Option<Vec<Dimensions>>, Error> {
        if let Sheets::Xlsx(book) = &mut self.sheets {
            let mut cells = book.worksheet_cells_reader(name)?;
            while let Some(cell) = cells.next_cell_with_formula_metadata()? {
                let value = Data::from(cell.value);
                if cell.formula.is_some() {
                    gathered.note_formula(cell.pos, &value, self.is_uncalculated && value == Data::Float(0.0));
                }
                if !gathered.add(cell.pos, text_of(&value, self.is_of_1904)) {
                    return Ok(None);
                }
            }
            drop(cells);
            return Ok(Some(book.merge_cells_by_sheet_name(name)?));
        }
        let (values, formulas) = (self.sheets.worksheet_range(name)?, self.sheets.worksheet_formula(name)?);
        let shifted = |start: Option<Position>, row: usize, column: usize| {
            start.map_or((0, 0), |start| (start.0 + row as u32, start.1 + column as u32))
        };
        for position in formulas.used_cells().map(|(row, column, _)| shifted(formulas.start(), row, column)) {
            let value = values.get_value(position).unwrap_or(&Data::Empty);
            gathered.note_formula(
                position,
                value,
                matches!((&self.sheets, value), (Sheets::Xls(_), Data::String(text)) if text.is_empty()),
            );
        }
        let fits = values.used_cells().all(|(row, column, value)| {
            gathered.add(shifted(values.start(), row, column), text_of(value, self.is_of_1904))
        });
        let merged =
            if let Sheets::Xls(book) = &self.sheets { book.merge_cells_by_sheet_name(name)? } else { Vec::new() };
        Ok(fits.then_some(merged))
    }
}

fn explained(file: &str, error: &Error) -> Box<Problem> {
    match error {
        Error::Xlsx(XlsxError::Password) | Error::Xls(XlsError::Password) | Error::Ods(OdsError::Password) => {
            refusal(file, "is protected by a password", "Open it in a spreadsheet, and save a copy with no password.")
        }
        other => broken(file, other),
    }
}

/// A column as spreadsheets name it.
pub(super) fn letters(column: u32) -> String {
    let before = (column / 26).checked_sub(1).map(letters).unwrap_or_default();
    format!("{before}{}", char::from(b'A' + (column % 26) as u8))
}

fn text_of(value: &Data, is_of_1904: bool) -> String {
    // So many digits would be read as an identifier.
    let digits = |number: f64| if number.abs() >= 1e15 { format!("{number:e}") } else { number.to_string() };
    match value {
        Data::Empty => String::new(),
        Data::Int(number) => digits(*number as f64),
        Data::Float(number) => digits(*number),
        Data::String(text) | Data::DateTimeIso(text) => text.trim().to_owned(),
        Data::Bool(truth) => truth.to_string(),
        Data::Error(_) => "#N/A".to_owned(),
        Data::DateTime(time) => serial_text(time.as_f64(), time.is_duration(), is_of_1904),
        Data::DurationIso(text) => match text.parse::<jiff::SignedDuration>() {
            Ok(span) if !span.is_negative() => clock_text(span.as_nanos()),
            _ => text.clone(),
        },
    }
}

/// Spreadsheets keep a time as a count of days, which is good to the millisecond.
fn serial_text(days: f64, is_span: bool, is_of_1904: bool) -> String {
    let nanoseconds = (days * 86_400_000.0).round() as i64 as i128 * (SECOND / 1000);
    let first_day = match days {
        0.0..3e6 if is_span || nanoseconds <= DAY => return clock_text(nanoseconds),
        0.0..3e6 if is_of_1904 => Date::of_day(1904, 1, 1),
        0.0..60.0 => Date::of_day(1899, 12, 31),
        // Day 60 is a 29 February 1900, which never was.
        61.0..3e6 => Date::of_day(1899, 12, 30),
        _ => None,
    };
    first_day.map_or_else(|| format!("day {days}"), |first| Date(first.0 + nanoseconds).to_string())
}
