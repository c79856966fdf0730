//! `read_table`: chooses a sheet's columns, and gives each one type.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::columns::{Column, decimal_comma};
use super::rows::{Rows, Texts, Values};
use super::{Body, Fault, Reading, Sheet, TableOptions, read_sheet, sheet, split_name, strays, workbook};
use crate::calendar::Stamp;
use crate::files::text::{decode_in, decode_with_doubt, may_be_workbook};
use crate::limits;
use crate::problem::{Code, Fallible, Problem, listed};
use crate::time::Date;

pub(crate) fn read_table(file: &str, bytes: &[u8], options: &TableOptions) -> Fallible<Rows> {
    if !may_be_workbook(bytes) {
        let (text, doubt) = text_of(file, bytes, options)?;
        let sheet = sheet(&text, Reading { header: options.header, leaves_marks: true });
        let mut rows = typed(file, &sheet.map_err(|fault| fault.in_file(file))?, options)?;
        rows.problems.extend(doubt.map(|doubt| *doubt.into_warning()));
        return Ok(rows);
    }
    let (sheet, name) = workbook::read_sheet(file, bytes, options)?;
    let mut rows =
        typed(file, &sheet, options).map_err(|problem| workbook::on_sheet(problem, file, name.as_deref()))?;
    let named = |problem| *workbook::on_sheet(Box::new(problem), file, name.as_deref());
    rows.problems = rows.problems.into_iter().map(named).collect();
    Ok(rows)
}

/// The rows of `read_csv`, in which each cell has a type of its own.
pub(crate) fn read_csv(file: &str, bytes: &[u8]) -> Fallible<Rows> {
    let (text, doubt) = decode_with_doubt(file, bytes)?;
    let sheet = read_sheet(file, &text)?;
    let (mut lines, mut columns) = (Vec::new(), Vec::from_iter(sheet.header.cells.iter().map(|_| Vec::new())));
    for row in sheet.rows() {
        lines.push(row.line);
        check_size(file, lines.len() * columns.len())?;
        columns.iter_mut().zip(row.cells).for_each(|(column, text)| column.push(sheet.cell(text)));
    }
    let problems = doubt.into_iter().chain(sheet.doubts(file)).map(|doubt| *doubt.into_warning()).collect();
    Ok(Rows {
        columns: sheet.header.cells.iter().cloned().zip(columns.into_iter().map(Values::Mixed)).collect(),
        lines,
        problems,
    })
}

fn text_of(file: &str, bytes: &[u8], options: &TableOptions) -> Fallible<(String, Option<Box<Problem>>)> {
    let with_option = |mut problem: Box<Problem>| {
        let more = " Or name its code page in the options, as in {encoding = \"shift_jis\"}.";
        problem.hint.iter_mut().filter(|hint| hint.starts_with("Save")).for_each(|hint| hint.push_str(more));
        problem
    };
    let (text, doubt) = match options.encoding {
        Some(_) => (decode_in(file, bytes, options.encoding)?, None),
        None => decode_with_doubt(file, bytes).map_err(with_option)?,
    };
    let start = text.trim_start().chars().take(9).collect::<String>().to_lowercase();
    if ["<?xml", "<html", "<!doctype", "<table"].iter().any(|mark| start.starts_with(mark)) {
        let hint = "Open it in a spreadsheet, and save it as .xlsx or as CSV.";
        return Err(Fault(1, "starts a web page or XML, and not a table".to_owned(), hint).in_file(file));
    }
    if options.sheet.as_ref().is_some_and(|sheet| sheet.to_string() != "1") {
        let message = format!("{file} is not a workbook, so it has no sheets to choose from.");
        return Err(Problem::new(Code::BadData, message, "Leave out the option sheet."));
    }
    Ok((text, doubt.map(with_option)))
}

pub(super) fn check_size(file: &str, cells: usize) -> Fallible<()> {
    if cells <= limits::CELLS {
        return Ok(());
    }
    let message = format!("{file} has more than {} million cells.", limits::CELLS / 1_000_000);
    Err(Problem::new(Code::TooLarge, message, "Split the file, or leave out what the model does not need."))
}

fn typed(file: &str, sheet: &Sheet, options: &TableOptions) -> Fallible<Rows> {
    let mut columns: Vec<Column> = sheet.header.cells.iter().map(|name| Column::new(normalised(name).into())).collect();
    let mut lines = Vec::new();
    for row in sheet.rows() {
        lines.push(row.line);
        check_size(file, lines.len() * columns.len())?;
        columns.iter_mut().zip(&row.cells).for_each(|(column, cell)| column.cells.push(&normalised(cell)));
    }
    refuse_data_as_header(sheet.header.line, &columns).map_err(|fault| fault.in_file(file))?;
    let find = |columns: &[Column], name: &str| find_column(file, sheet.header.line, columns, name);
    for name in &options.text {
        let position = find(&columns, name)?;
        columns[position].is_text = true;
    }
    let chosen: Vec<(String, usize)> = match &options.columns {
        Some(names) => names.iter().map(|name| Ok((name.clone(), find(&columns, name)?))).collect::<Fallible<_>>()?,
        None => columns.iter().enumerate().map(|(position, column)| (column.name.clone(), position)).collect(),
    };

    let (strays, mut doubts) = strays::find(&columns, &lines);
    let is_kept = |row: &usize| strays.binary_search(row).is_err();
    doubts.extend(sheet.doubts.iter().filter(|doubt| strays.iter().all(|row| lines[*row] != doubt.0)).cloned());
    if !strays.is_empty() {
        for column in &mut columns {
            column.cells = (0..lines.len()).filter(is_kept).map(|row| column.cells.get(row)).collect::<Texts>();
        }
        lines = (0..lines.len()).filter(is_kept).map(|row| lines[row]).collect();
    }

    let decimal_comma = match &sheet.body {
        Body::Text(records) => {
            let wanted = chosen.iter().map(|(_, position)| &columns[*position]);
            decimal_comma(wanted, &lines, records.separator, columns.len()).map_err(|fault| fault.in_file(file))?
        }
        Body::Cells(_) => false,
    };
    let mut problems = Vec::new();
    let mut values = |column: &Column| {
        column.values(file, &lines, decimal_comma, options.dates).unwrap_or_else(|problem| {
            problems.push(*problem);
            Values::Texts(column.cells.clone())
        })
    };
    let typed: Vec<Values> = chosen.iter().map(|(_, position)| values(&columns[*position])).collect();
    doubts.extend(
        chosen.iter().zip(&typed).filter_map(|((_, at), values)| day_numbers(&columns[*at].name, values, &lines)),
    );
    let columns = chosen.into_iter().map(|(name, _)| name).zip(typed).collect();
    problems.extend(doubts.into_iter().map(|doubt| *doubt.in_file(file).into_warning()));
    Ok(Rows { columns, lines, problems })
}

/// A spreadsheet's dates are such numbers once their format is lost. Nothing says from which year they count.
fn day_numbers(name: &str, values: &Values, lines: &[usize]) -> Option<Fault> {
    const FROM_1980_TO_2060: std::ops::Range<f64> = 29_221.0..58_441.0;
    let Values::Numbers(numbers) = values else { return None };
    let is_of_dates =
        ["time", "date", "day", "datetime", "timestamp"].iter().any(|usual| name.eq_ignore_ascii_case(usual));
    let first =
        numbers.first().filter(|_| is_of_dates && numbers.iter().all(|number| FROM_1980_TO_2060.contains(number)))?;
    let message =
        format!("has {first} under \"{name}\", which was read as a number, but may be a spreadsheet's count of days");
    Some(Fault(
        lines[0],
        message,
        "If these are dates, format them as dates and save again. If not, put their unit after the name, in brackets.",
    ))
}

impl Rows {
    /// The error for dates that have no start to be counted from.
    pub(crate) fn missing_start(&self, file: &str) -> Option<Box<Problem>> {
        self.find_first_date().map(|(column, line, date)| missing_start(file, line, column, date))
    }
}

pub(super) fn missing_start(file: &str, line: usize, column: &str, first: Date) -> Box<Problem> {
    let message = format!("has a date under \"{column}\", but the simulation has no start to count it from");
    let hint = format!("Give it one in its Main tab or with --start. The column's first date is \"{first}\".");
    Fault(line, message, "").with_hint(file, hint)
}

/// Composed letters, plain spaces, and nothing that has no width.
fn normalised(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let visible = text
        .nfc()
        .filter(|sign| !matches!(sign, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}'));
    visible
        .map(|sign| if sign.is_whitespace() && !sign.is_ascii() { ' ' } else { sign })
        .collect::<String>()
        .trim()
        .to_owned()
        .into()
}

fn refuse_data_as_header(line: usize, columns: &[Column]) -> Result<(), Fault> {
    let is_stamp = |text: &str| Stamp::read(text).is_some();
    let mut seen = std::collections::BTreeSet::new();
    for Column { name, cells, .. } in columns {
        if is_stamp(name) && cells.iter().next().is_some_and(is_stamp) {
            let message = format!("has \"{name}\", so it seems to be data, and the columns to have no names");
            return Err(Fault(line, message, "Start the table with a row of column names."));
        }
        if !seen.insert(name) {
            return Err(Fault(line, format!("has two columns named \"{name}\""), "Give each column its own name."));
        }
    }
    Ok(())
}

/// The closest fit wins: the very name, then whatever its letter case and spacing, then without its unit.
fn find_column(file: &str, header: usize, columns: &[Column], wanted: &str) -> Fallible<usize> {
    fn folded(name: &str) -> String {
        name.chars().filter(|sign| !sign.is_whitespace() && *sign != '_').flat_map(char::to_lowercase).collect()
    }
    let quoted = |positions: &[usize]| {
        listed(&Vec::from_iter(positions.iter().take(30).map(|at| format!("\"{}\"", columns[*at].name))))
    };
    let (wanted, all) = (normalised(wanted), Vec::from_iter(0..columns.len()));
    let fits: [&dyn Fn(&str) -> bool; 3] = [&|name| name == wanted, &|name| folded(name) == folded(&wanted), &|name| {
        folded(split_name(name).0) == folded(&wanted)
    }];
    for fits in fits {
        match &Vec::from_iter(all.iter().copied().filter(|at| fits(&columns[*at].name)))[..] {
            [] => (),
            [only] => return Ok(*only),
            several => {
                let message = format!("has {}, and \"{wanted}\" could mean each", quoted(several));
                return Err(Fault(header, message, "Ask for one by its whole name.").in_file(file));
            }
        }
    }
    let message = format!("has no column \"{wanted}\", only {}", quoted(&all));
    Err(Fault(
        header,
        message,
        "Ask for one of those. If that row is not the header, give its number as the option header.",
    )
    .in_file(file))
}
