//! A file of input messages.

use std::path::Path;

use super::numbers::{is_grouped, number};
use super::table::missing_start;
use super::{Fault, Reading, Row, Sheet, TableOptions, dates, may_be_misread, read_sheet, sheet, split_name, workbook};
use crate::calendar::{Calendar, Stamp};
use crate::files::read_chosen_file;
use crate::files::text::{decode, may_be_workbook};
use crate::problem::{Fallible, Place, Problem};
use crate::project::{InputMessage, Simulation};
use crate::syntax::{Expression, Field, Kind, Statement, StatementKind, parse_expression};
use crate::time::{Date, Unit};
use crate::value::Value;

impl InputMessage {
    /// Reads a CSV file or a workbook with the columns `time`, `port` and `value`, or with `time` and a column for each port.
    ///
    /// A time is a date, a clock time, or has its unit in its cell or in the header: `time (minutes)`. A value is a Lua literal or a
    /// `duration(...)`; anything else is text, so a file never runs code. Rows with the `direction` "output" are skipped.
    ///
    /// # Errors
    /// `bad-data` with the row, `file-access` or `too-large`.
    pub fn read_csv(path: &Path) -> Result<Vec<Self>, Box<Problem>> {
        read_file(path).map(|(messages, _)| messages)
    }

    /// Reads rows that were copied from a spreadsheet, as [`InputMessage::read_csv`] reads a file.
    /// With no header, they are a time, a port and a value, or a time and a value for `port`.
    ///
    /// # Errors
    /// `bad-data` with the row.
    pub fn from_pasted(text: &str, port: &str) -> Result<Vec<Self>, Box<Problem>> {
        let text = text.replace("\r\n", "\n");
        let first: Vec<&str> =
            text.trim_start().lines().next().unwrap_or_default().split('\t').map(str::trim).collect();
        let has_header = first.iter().any(|name| split_name(name).0.eq_ignore_ascii_case("time")) || first.len() == 1;
        let header = match first.len() {
            _ if has_header => "",
            2 => "time\t_\n",
            _ => "time\tport\tvalue\n",
        };
        let read = sheet(&format!("{header}{text}"), Reading::default()).and_then(|sheet| Ok(messages(&sheet)?.0));
        let added = usize::from(!has_header);
        let mut messages = read.map_err(|Fault(line, message, hint)| {
            Fault((line - added).max(1), message, hint).in_file("what was pasted")
        })?;
        messages
            .iter_mut()
            .filter(|_| !has_header && first.len() == 2)
            .for_each(|message| port.clone_into(&mut message.port));
        Ok(messages)
    }

    /// The cells for a message's port and value, which [`InputMessage::read_csv`] reads back as they were.
    /// A spreadsheet takes no text in them for a formula, a number or a date.
    pub fn csv_cells(port: &str, value: &Value) -> [String; 2] {
        let is_words = |text: &str| {
            text.starts_with(char::is_alphabetic)
                && !may_be_misread(text)
                && !text.contains(char::is_control)
                && !text.starts_with("duration")
                && !text.eq_ignore_ascii_case("nil")
        };
        let value = match value {
            Value::Text(text) if is_words(text) => text.to_string(),
            // So many digits would be read as an identifier.
            Value::Number(number) if number.is_finite() && number.abs() >= 1e15 => format!("{number:e}"),
            _ => value.to_lua(),
        };
        [if may_be_misread(port) { format!("'{port}") } else { port.to_owned() }, value]
    }
}

impl Simulation {
    /// As [`InputMessage::read_csv`], and refuses dates if the simulation has no start.
    ///
    /// # Errors
    /// `bad-data` with the row, `file-access` or `too-large`.
    pub fn read_inputs(&self, path: &Path) -> Result<Vec<InputMessage>, Box<Problem>> {
        match read_file(path)? {
            (_, Some((line, date))) if self.start.trim().is_empty() => {
                Err(missing_start(&path.display().to_string(), line, "time", date))
            }
            (messages, _) => Ok(messages),
        }
    }
}

/// The messages, and the first date among their times, with its line.
type Messages = (Vec<InputMessage>, Option<(usize, Date)>);

fn read_file(path: &Path) -> Fallible<Messages> {
    let (file, bytes) = (path.display().to_string(), read_chosen_file(path)?);
    let sheet = match may_be_workbook(&bytes) {
        true => workbook::read_sheet(&file, &bytes, &TableOptions::default()).map(|(sheet, _)| sheet),
        false => read_sheet(&file, &decode(&file, &bytes)?),
    };
    let read = sheet.and_then(|sheet| messages(&sheet).map_err(|fault| fault.in_file(&file)));
    // Options are for read_table.
    read.map_err(|mut problem| {
        if problem.hint.as_ref().is_some_and(|hint| hint.starts_with("Give read_table")) {
            problem.hint =
                Some("Keep one sheet, with its header in the first row, and write dates as 2026-03-02.".to_owned());
        }
        problem
    })
}

/// The column of times.
struct Times {
    column: usize,
    unit: Option<Unit>,
    /// For each row: its line, and its date if it has one.
    dates: Vec<(usize, Option<Date>)>,
    decimal_comma: bool,
}

impl Times {
    fn new(sheet: &Sheet, column: usize) -> Result<Self, Fault> {
        let cells: Vec<(String, usize)> =
            sheet.rows().map(|mut row| (row.cells.swap_remove(column), row.line)).collect();
        let dates = dates::read("time", cells.iter().map(|(cell, line)| (cell.as_str(), *line)), None)?;
        // A column of dates may say how they are written, or their time zone, where others have a unit.
        let has_stamps = cells.first().is_some_and(|(cell, _)| Stamp::read(cell).is_some());
        let unit =
            header_unit(&sheet.header, column).or_else(|fault| if has_stamps { Ok(None) } else { Err(fault) })?;
        Ok(Self {
            column,
            unit,
            dates: cells.iter().map(|(_, line)| *line).zip(dates).collect(),
            decimal_comma: sheet.decimal_comma,
        })
    }

    fn of(&self, row: &Row) -> Result<String, Fault> {
        match self.dates.binary_search_by_key(&row.line, |(line, _)| *line).ok().and_then(|at| self.dates[at].1) {
            Some(date) => Ok(date.to_string()),
            None => time_of(row, self.column, self.unit, self.decimal_comma),
        }
    }

    fn first_date(&self) -> Option<(usize, Date)> {
        self.dates.iter().find_map(|(line, date)| Some((*line, (*date)?)))
    }
}

fn messages(sheet: &Sheet) -> Result<Messages, Fault> {
    let header = &sheet.header;
    let required = |name: &str| {
        let missing = || {
            Fault(
                header.line,
                format!("has no column \"{name}\""),
                "Name the columns time, port and value, or time and then each port.",
            )
        };
        column(header, name)?.ok_or_else(missing)
    };
    let times = Times::new(sheet, required("time")?)?;
    if header.cells.len() > 1 && column(header, "port")?.or(column(header, "value")?).is_none() {
        return Ok((messages_by_column(sheet, &times)?, times.first_date()));
    }
    let (port, value) = (required("port")?, required("value")?);
    let direction = column(header, "direction")?;
    let is_input = |row: &Row| direction.is_none_or(|column| !row.cells[column].eq_ignore_ascii_case("output"));
    let message = |row: Row| {
        let time = times.of(&row)?;
        Ok(InputMessage::new(time, port_of(&row, port)?, expression(&row.cells[value], sheet.decimal_comma)))
    };
    Ok((sheet.rows().filter(is_input).map(message).collect::<Result<_, _>>()?, times.first_date()))
}

/// A message for each cell that is not empty, on the port that its column names, with or without a unit in brackets.
fn messages_by_column(sheet: &Sheet, times: &Times) -> Result<Vec<InputMessage>, Fault> {
    let mut messages = Vec::new();
    let ports: Vec<&str> = sheet.header.cells.iter().map(|name| split_name(name).0).collect();
    if let Some(twice) = (0..ports.len()).find(|column| ports[..*column].contains(&ports[*column])) {
        let message = format!("has two columns for the port \"{}\"", ports[twice]);
        return Err(Fault(sheet.header.line, message, "Remove or rename one of them."));
    }
    for row in sheet.rows() {
        let time = times.of(&row)?;
        let cells = ports.iter().zip(&row.cells).enumerate();
        for (_, (port, cell)) in cells.filter(|(column, (_, cell))| *column != times.column && !cell.is_empty()) {
            messages.push(InputMessage::new(&time, *port, expression(cell, sheet.decimal_comma)));
        }
    }
    Ok(messages)
}

fn column(header: &Row, name: &str) -> Result<Option<usize>, Fault> {
    let mut found =
        (0..header.cells.len()).filter(|column| split_name(&header.cells[*column]).0.eq_ignore_ascii_case(name));
    match (found.next(), found.next()) {
        (only, None) => Ok(only),
        _ => Err(Fault(header.line, format!("has two columns for the {name}"), "Remove or rename one of them.")),
    }
}

fn header_unit(header: &Row, column: usize) -> Result<Option<Unit>, Fault> {
    let unknown =
        |name| Fault(header.line, format!("gives times in \"{name}\", which is not a unit of time"), TIME_ADVICE);
    split_name(&header.cells[column]).1.map(|name| Unit::named(name).ok_or_else(|| unknown(name))).transpose()
}

const TIME_ADVICE: &str = "Write a date, a clock time, or a number and a unit such as 90 seconds. The unit may be in the header: time (minutes).";

fn time_of(row: &Row, column: usize, unit: Option<Unit>, decimal_comma: bool) -> Result<String, Fault> {
    let cell = &row.cells[column];
    let refuse = |why: &str| Fault(row.line, format!("has the time \"{cell}\", {why}"), TIME_ADVICE);
    let count =
        cell.split(|character: char| character.is_alphabetic() || character.is_whitespace()).next().unwrap_or_default();
    if count != cell && is_grouped(count, if decimal_comma { '.' } else { ',' }, ' ') {
        return Err(refuse("in which the mark could stand for either decimals or thousands"));
    }
    if is_clock_time(count) {
        let message = format!("has the time \"{cell}\". Is that {}:{} on a clock?", &count[..2], &count[2..4]);
        let hint = "If so, write it as 07:30. If it is a count, leave out the zeros in front.";
        return Err(Fault(row.line, message, hint));
    }
    let mut time = cell.replace(',', ".");
    if time.parse::<f64>().is_ok_and(|count| count.is_finite() && count != 0.0) {
        time = format!("{time} {}", unit.ok_or_else(|| refuse("which has no unit"))?);
    }
    let is_time = (time.starts_with(|first: char| first.is_ascii_digit() || first == '.')
        || Stamp::read(&time).is_some())
        && Calendar::new(None, Unit::SECONDS).read(&time).is_ok();
    if is_time { Ok(time) } else { Err(refuse("which is not a time since the start")) }
}

/// As in 0730 or 073000.
fn is_clock_time(count: &str) -> bool {
    matches!(count.as_bytes(), [b'0', _, b'0'..=b'5', _] | [b'0', _, b'0'..=b'5', _, b'0'..=b'5', _])
        && count.parse::<u32>().is_ok_and(|number| number > 0)
}

fn port_of(row: &Row, column: usize) -> Result<&str, Fault> {
    let cell = row.cells[column].as_str();
    if cell.is_empty() {
        return Err(Fault(row.line, "has no port".to_owned(), "Name an input port in every row."));
    }
    // An apostrophe kept a spreadsheet from misreading the name.
    Ok(cell.strip_prefix('\'').filter(|name| may_be_misread(name)).unwrap_or(cell))
}

/// Lua that gives the cell's value.
fn expression(cell: &str, decimal_comma: bool) -> String {
    if let Some(number) = number(cell, decimal_comma) {
        return Value::Number(number).to_string();
    }
    let is_enclosed = |(open, close): (&str, &str)| cell.starts_with(open) && cell.ends_with(close);
    let unsigned = cell.trim_start_matches('-');
    // This rules out identifiers such as 007, and words after a literal that Lua would take for a comment.
    let may_be_literal =
        [("{", "}"), ("\"", "\""), ("'", "'"), ("[[", "]]"), ("duration", ")")].into_iter().any(is_enclosed)
            || unsigned.starts_with("0x") && unsigned.bytes().all(|byte| byte.is_ascii_alphanumeric());
    match cell {
        "" => "nil".to_owned(),
        "nil" | "1e999" | "-1e999" | "(0/0)" => cell.to_owned(),
        // A spreadsheet saves these in capitals.
        _ if ["true", "false"].iter().any(|word| cell.eq_ignore_ascii_case(word)) => cell.to_ascii_lowercase(),
        _ if may_be_literal && parses_as_literal(cell) => cell.to_owned(),
        _ => Value::Text(cell.into()).to_string(),
    }
}

fn parses_as_literal(source: &str) -> bool {
    parse_expression(source, &Place::default()).is_ok_and(|chunk| {
        matches!(&*chunk.body, [Statement { kind: StatementKind::Return(values), .. }] if values.iter().all(is_literal))
    })
}

fn is_literal(expression: &Expression) -> bool {
    match &expression.kind {
        Kind::Keyword(_) | Kind::Number(_) | Kind::Text(..) => true,
        Kind::Unary(operator, operand) => operator.trim() == "-" && matches!(operand.kind, Kind::Number(_)),
        // NaN, which has no literal of its own.
        Kind::Parentheses(inner) => {
            matches!(&inner.kind, Kind::Binary(left, "/", right) if [left, right].iter().all(|side| side.as_number() == Some(0.0)))
        }
        Kind::Table(fields) => fields.iter().all(|field| match field {
            Field::Keyed(key, value) => is_literal(key) && is_literal(value),
            field => is_literal(field.value()),
        }),
        _ => matches!(expression.as_global_call(), Some(("duration", arguments)) if arguments.iter().all(is_literal)),
    }
}
