//! Reads CSV files as people save them, and refuses what is ambiguous.

use crate::problem::{Code, Fallible, Place, Problem};

#[derive(Debug, PartialEq)]
pub(crate) enum Cell {
    Empty,
    Number(f64),
    Text(String),
}

#[derive(Debug, PartialEq)]
pub(crate) struct Sheet {
    pub(crate) header: Vec<String>,
    pub(crate) rows: Vec<Vec<Cell>>,
}

struct Row {
    line: usize,
    cells: Vec<String>,
}

impl Row {
    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

/// How many rows decide the separator and the header.
const SAMPLE: usize = 50;

pub(crate) fn read_sheet(file: &str, text: &str) -> Fallible<Sheet> {
    let refuse = |line: usize, message: String, hint: &str| {
        Problem::new(Code::BadData, format!("Row {line} of {file} {message}."), hint)
            .at(Place::default().in_file(file).on_line(line))
    };
    if text.contains('\0') {
        return Err(refuse(1, "is not text".to_owned(), "Save the file as CSV."));
    }
    let text = text.replace('\r', "\n");
    let separator = separator(&text);
    if let Some(line) = unclosed_quote(&text, separator) {
        return Err(refuse(line, "opens a quotation that never closes".to_owned(), "Close it, or remove the quote."));
    }
    let mut rows: Vec<Row> = rows(&text, separator).collect();
    rows.drain(..title_rows(&rows, separator));
    let mut rows = rows.into_iter();
    let Some(header) = rows.next() else {
        return Err(refuse(1, "is empty, as is the whole file".to_owned(), "Start it with a row of column names."));
    };
    let rows: Vec<Row> = rows.collect();
    let named: Vec<usize> = (0..header.cells.len()).filter(|column| !header.cells[*column].is_empty()).collect();
    let mut seen = std::collections::BTreeSet::new();
    if let Some(name) = named.iter().map(|column| &header.cells[*column]).find(|name| !seen.insert(*name)) {
        return Err(refuse(header.line, format!("has two columns named \"{name}\""), "Give each column its own name."));
    }
    for row in &rows {
        let is_unnamed = |column: usize| header.cells.get(column).is_none_or(String::is_empty);
        let stray = row.cells.iter().enumerate().any(|(column, cell)| !cell.is_empty() && is_unnamed(column));
        if stray || named.last().is_some_and(|last| row.cells.len() <= *last) {
            let message =
                format!("has {} cells, but the header in row {} names {}", row.cells.len(), header.line, named.len());
            let hint = "Give every column a name and every row a cell for it, and put quotes around a cell that holds the separator.";
            return Err(refuse(row.line, message, hint));
        }
    }
    let decimal_comma = uses_decimal_comma(&rows, separator).map_err(|(line, cell)| {
        let message = format!("has \"{cell}\", in which a comma or a point could mark either decimals or thousands");
        refuse(line, message, "Save the numbers without thousands separators, and with one decimal mark throughout.")
    })?;
    let convert = |mut row: Row| {
        named.iter().map(|column| cell(std::mem::take(&mut row.cells[*column]), decimal_comma)).collect()
    };
    Ok(Sheet {
        rows: rows.into_iter().map(convert).collect(),
        header: named.iter().map(|column| header.cells[*column].clone()).collect(),
    })
}

/// Visits each byte with whether it is inside a quoted cell; spaces may precede the opening quote.
fn scan_quotes(text: &str, separator: u8, mut visit: impl FnMut(u8, bool)) -> Option<usize> {
    let (mut line, mut opened, mut may_open) = (1, None, true);
    for byte in text.bytes() {
        if byte == b'"' && (opened.is_some() || may_open) {
            // A doubled quote closes and opens again.
            (opened, may_open) = (opened.xor(Some(line)), true);
        } else if opened.is_none() {
            may_open = byte == separator || byte == b'\n' || may_open && byte == b' ';
        }
        visit(byte, opened.is_some());
        line += usize::from(byte == b'\n');
    }
    opened
}

fn unclosed_quote(text: &str, separator: u8) -> Option<usize> {
    scan_quotes(text, separator, |_, _| ())
}

/// The rows that are not blank, with trimmed cells.
fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    // The parser would take a quote that follows a space for part of the text.
    let mut tidy = Vec::with_capacity(text.len() + 1);
    let mut was_quoted = false;
    scan_quotes(text, separator, |byte, quoted| {
        while quoted && !was_quoted && tidy.last() == Some(&b' ') {
            tidy.pop();
        }
        // The parser skips empty lines without counting them into the next row's position.
        if byte == b'\n' && !quoted {
            tidy.push(b' ');
        }
        tidy.push(byte);
        was_quoted = quoted;
    });
    let reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(std::io::Cursor::new(tidy));
    reader
        .into_byte_records()
        .map_while(Result::ok)
        .map(|record| Row {
            line: record.position().map_or(0, |position| position.line() as usize),
            cells: record.iter().map(|cell| String::from_utf8_lossy(cell).trim().to_owned()).collect(),
        })
        .filter(|row| row.filled() > 0)
}

/// The separator that splits most rows, the header among them. Commas come last, as they also mark decimals.
fn separator(text: &str) -> u8 {
    let end = text.match_indices('\n').nth(SAMPLE * 4).map_or(text.len(), |(at, _)| at);
    let split_rows = |separator: u8| {
        let sample: Vec<Row> = rows(&text[..end], separator).take(SAMPLE).collect();
        let mut split = sample.iter().filter(|row| row.cells.len() > 1).peekable();
        let starts_with_names = split
            .peek()
            .is_some_and(|row| row.cells.iter().any(|cell| !cell.is_empty() && number(cell, false).is_none()));
        if starts_with_names { split.count() } else { 0 }
    };
    // One column of decimal commas splits nowhere, and so falls to the semicolon.
    [(b',', 0), (b'\t', 1), (b';', 2)]
        .into_iter()
        .map(|(separator, rank)| (split_rows(separator), rank, separator))
        .max()
        .map_or(b',', |(_, _, separator)| separator)
}

/// Rows above the header: each has one cell, where the table has more.
fn title_rows(rows: &[Row], separator: u8) -> usize {
    let is_title = |row: &Row| {
        row.filled() == 1 && !row.cells[0].is_empty()
            || row.cells[0].starts_with('#') && row.cells.len() < rows[rows.len() - 1].cells.len()
    };
    let titles = rows.iter().take_while(|row| is_title(row)).count();
    let names_follow =
        rows.get(titles).is_some_and(|row| row.cells.iter().all(|cell| number(cell, separator != b',').is_none()));
    if names_follow && titles + 1 < rows.len() { titles } else { 0 }
}

/// Whether commas mark decimals, or the cell that leaves it open.
fn uses_decimal_comma(rows: &[Row], separator: u8) -> Result<bool, (usize, String)> {
    let cells = || rows.iter().flat_map(|row| row.cells.iter().map(|cell| (row.line, cell.as_str())));
    let marked =
        |mark: char| cells().filter(move |(_, cell)| cell.contains(mark) && number(cell, mark == ',').is_some());
    let unclear = |(line, cell): (usize, &str)| Err((line, cell.to_owned()));
    if let Some(found) = cells().find(|(_, cell)| {
        is_grouped(cell, ',', '.') && cell.matches([',', '.']).count() > 1
            || is_grouped(cell, '.', ',') && cell.contains(',')
    }) {
        return unclear(found);
    }
    // "1,234" could be either; "1,25" and "0,125" show the decimal mark.
    let certain = |mark: char| marked(mark).any(|(_, cell)| !is_grouped(cell, mark, ' '));
    match (marked(',').next(), marked('.').next()) {
        (Some(_), Some(point)) if separator != b',' => unclear(point),
        (Some(comma), Some(_)) => unclear(comma),
        (Some(comma), None) if separator != b';' && !certain(',') => unclear(comma),
        (None, Some(point)) if separator == b';' && rows[0].cells.len() > 1 && !certain('.') => unclear(point),
        (comma, _) => Ok(comma.is_some()),
    }
}

/// Whether the cell could be a number with `thousands` between groups of three digits.
fn is_grouped(cell: &str, thousands: char, decimal: char) -> bool {
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let (whole, fraction) = cell.split_once(decimal).unwrap_or((cell, ""));
    let Some((first, rest)) = whole.trim_start_matches(['-', '+']).split_once(thousands) else { return false };
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && digits(first)
        && digits(fraction)
        && rest.split(thousands).all(|group| group.len() == 3 && digits(group))
}

fn number(cell: &str, decimal_comma: bool) -> Option<f64> {
    let text = cell.replace('−', "-");
    let text = if decimal_comma { text.replace(',', ".") } else { text };
    let unsigned = text.trim_start_matches(['-', '+']).as_bytes();
    // Leading zeros, or more digits than a number holds, make it an identifier.
    let is_identifier =
        matches!(unsigned, [b'0', b'0'..=b'9', ..]) || unsigned.len() > 15 && unsigned.iter().all(u8::is_ascii_digit);
    text.parse().ok().filter(|number: &f64| number.is_finite() && !is_identifier)
}

fn cell(text: String, decimal_comma: bool) -> Cell {
    match number(&text, decimal_comma) {
        Some(number) => Cell::Number(number),
        None if text.is_empty() => Cell::Empty,
        None => Cell::Text(text),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_usual_form_reads_like_the_clean_file() {
        let clean = read_sheet("a.csv", "room,area,code\n\"Hall, north\",12.5,007\nOffice,9,\n").unwrap();
        assert_eq!(clean.header, ["room", "area", "code"]);
        assert_eq!(clean.rows[0], [Cell::Text("Hall, north".into()), Cell::Number(12.5), Cell::Text("007".into())]);
        assert_eq!(clean.rows[1][2], Cell::Empty);
        for form in [
            "room;area;code\nHall, north;12,5;007\nOffice;9;",
            "room\tarea\tcode\rHall, north\t12.5\t007\rOffice\t9\t\r",
            "Rooms of the east wing\n\nroom,area,code\n\n\"Hall, north\",12.5,007\n,,\nOffice,9,\n",
            "Rooms;;\nroom;area;code;\nHall, north;12,5;007;\nOffice;9;;",
            " room , area , code\n \"Hall, north\" , 12.5 , 007\nOffice , 9 , \n",
        ] {
            assert_eq!(read_sheet("a.csv", form).unwrap(), clean, "{form}");
        }
        assert_eq!(read_sheet("a.csv", "x\n1,5\n2").unwrap().rows, [[Cell::Number(1.5)], [Cell::Number(2.0)]]);
    }

    #[test]
    fn what_is_ragged_or_ambiguous_is_refused_with_its_row() {
        for (text, line) in [
            ("a,b\n\n1,2\n1,2,3", 4),
            ("a,b\n1,2\n1", 3),
            ("a,a\n1,2", 1),
            ("a,b\n1,\"x\n2,y", 2),
            ("a;b\n1,5;x\n2.5;y", 3),
            ("a,b\n\"1,234\",x", 2),
            ("a;b\n1.234,5;x", 2),
        ] {
            let problem = read_sheet("a.csv", text).unwrap_err();
            assert_eq!((problem.code, problem.place.line), (Code::BadData, Some(line)), "{text}");
        }
    }
}
