//! Finds a file's separator and its header.

use super::Fault;
use super::numbers::number;
use super::records::{Records, Row};

/// How many rows decide them.
const SAMPLE: usize = 50;

/// The separator that splits most rows, the header among them. Commas come last, as they also mark decimals.
pub(super) fn separator(text: &str) -> u8 {
    if let [b's', b'e', b'p', b'=', named @ (b',' | b';' | b'\t' | b'|'), b'\n', ..] = text.as_bytes() {
        return *named;
    }
    let text = text.trim_start_matches('\n');
    let end = text.match_indices('\n').nth(SAMPLE * 4).map_or(text.len(), |(at, _)| at);
    let split_rows = |separator: u8| {
        let sample: Vec<Row> = Records::new(&text[..end], separator).rows().take(SAMPLE).collect();
        let mut split = sample.iter().filter(|row| row.cells.len() > 1).peekable();
        // A decimal comma splits a row into just two numbers.
        let is_table = split.peek().is_some_and(|row| row.cells.len() > 2 || !is_numbers(row, false));
        let split: Vec<Row> = split.cloned().collect();
        // Bars also turn up inside the cells of one column.
        let is_in_cells = separator == b'|' && split.len() < sample.len() && !(is_table && starts_a_table(&split));
        if is_table && !is_in_cells { split.len() } else { 0 }
    };
    // One column of decimal commas splits nowhere, and so falls to the semicolon.
    [(b'|', 0), (b',', 1), (b'\t', 2), (b';', 3)]
        .into_iter()
        .map(|(separator, rank)| (split_rows(separator), rank, separator))
        .max()
        .map_or(b',', |(_, _, separator)| separator)
}

/// The row of names, below any title.
pub(super) fn header(records: &Records, separator: u8) -> Result<Row, Fault> {
    let mut rows: Vec<Row> = records.rows().take(SAMPLE).collect();
    if rows.is_empty() {
        return Err(Fault(1, "is empty, as is the whole file".to_owned(), "Start it with a row of column names."));
    }
    let width = rows.iter().skip(rows.len() / 2).map(Row::filled).max().unwrap_or(0);
    // "# of staff" may be a column's name, but only a note has another row of names below it.
    let marked = rows.iter().take_while(|row| row.cells[0].starts_with("# ")).count();
    let is_commented_out = rows.get(marked + 1).is_some_and(|row| row.cells.iter().any(|cell| is_figure(cell)))
        && !rows[marked].cells.iter().any(|cell| is_figure(cell));
    let is_note = |row: &Row| {
        row.cells[0].starts_with("sep=")
            || row.cells[0].starts_with("# ") && (width == 1 || row.cells.len() < width || is_commented_out)
    };
    let is_numbers = |row: &Row| is_numbers(row, separator != b',');
    let notes = rows.windows(2).take_while(|pair| is_note(&pair[0]) && !is_numbers(&pair[1])).count();
    let is_names = |row: &Row| row.cells.iter().all(|cell| number(cell, separator != b',').is_none());
    let titles = title_rows(&rows[notes..], width, is_names)?;
    let header = rows.swap_remove(notes + titles);
    if is_numbers(&header) {
        let message = "has only numbers, so the columns seem to have no names".to_owned();
        return Err(Fault(header.line, message, "Start the file with a row of column names."));
    }
    Ok(header)
}

/// Looks for another row of names below `header`. Gives a doubt, or refuses where that row is plainly the true header.
pub(super) fn second_header(records: &Records, header: &Row) -> Result<Option<Fault>, Fault> {
    const LEAST_ROWS_FOR_DOUBT: usize = 5;
    let rows: Vec<Row> = records.rows().skip_while(|row| row.line <= header.line).take(SAMPLE).collect();
    let is_gap =
        |cell: &str| ["", "-", "?", "na", "n/a", "#n/a", "nan", "null", "none"].contains(&&*cell.to_lowercase());
    let is_names = |row: &Row| row.filled() > 1 && !row.cells.iter().any(|cell| is_figure(cell));
    let Some(at) = rows.iter().rposition(is_names).filter(|at| at + 1 < rows.len()) else { return Ok(None) };
    let (names, below) = (&rows[at], &rows[at + 1..]);
    let heads_figures = |column: &usize| {
        let cells = || below.iter().filter_map(|row| row.cells.get(*column)).filter(|cell| !is_gap(cell));
        !is_gap(&names.cells[*column]) && cells().next().is_some() && cells().all(|cell| is_figure(cell))
    };
    let headed: Vec<usize> = (0..names.cells.len()).filter(heads_figures).collect();
    let message = format!("has names above figures, like a header, but row {} was taken for that", header.line);
    let hint = "Keep one row of column names. Remove what stands above it, or start each such line with \"# \".";
    let fault = Fault(names.line, message, hint);
    match headed[..] {
        // A row of units, or the header again, can be skipped by the model.
        [0, _, ..] if at > 0 && names.cells != header.cells => Err(fault),
        [_, _, ..] => Ok(Some(fault).filter(|_| at == 0 || names.cells == header.cells)),
        [_] => Ok(Some(fault).filter(|_| below.len() >= LEAST_ROWS_FOR_DOUBT)),
        [] => Ok(None),
    }
}

pub(super) fn is_figure(cell: &str) -> bool {
    cell.trim_start_matches(['-', '−', '+', '.']).starts_with(char::is_numeric)
}

fn is_numbers(row: &Row, decimal_comma: bool) -> bool {
    row.cells.iter().all(|cell| cell.is_empty() || number(cell, decimal_comma).is_some())
}

/// Whether the first of these rows is plainly a header, and not one more row of text that happens to be split.
fn starts_a_table(rows: &[Row]) -> bool {
    let has_figures = |row: &Row| row.cells.iter().any(|cell| is_figure(cell));
    let is_wide_and_even = rows[0].filled() > 2 && rows.iter().all(|row| row.cells.len() == rows[0].cells.len());
    is_wide_and_even || !has_figures(&rows[0]) && rows.iter().any(has_figures)
}

fn title_rows(rows: &[Row], width: usize, is_names: impl Fn(&Row) -> bool) -> Result<usize, Fault> {
    // Single cells above a row of several names.
    let lone = rows.iter().take_while(|row| row.filled() == 1 && !row.cells[0].is_empty()).count();
    let lone = if rows.get(lone).is_some_and(&is_names) && lone + 1 < rows.len() { lone } else { 0 };
    // Anything that a blank row sets apart from a table that starts with names.
    let follows = |row: usize| {
        let breaks: usize = rows[row - 1].cells.iter().map(|cell| cell.matches('\n').count()).sum();
        rows[row].line == rows[row - 1].line + breaks + 1
    };
    let apart = (lone + 1..rows.len().saturating_sub(1)).find(|row| !follows(*row));
    let apart = apart.filter(|row| is_names(&rows[*row]) && rows[*row].filled() >= width && follows(row + 1));
    let unclear = |row: usize, other: usize| {
        let message =
            format!("could be the header under a title, or data under the header in row {}", rows[other].line);
        Err(Fault(
            rows[row].line,
            message,
            "Remove any title and blank rows, or start each line of the title with \"# \". If this row is data, give each column a name, and put quotes around a cell that holds a separator.",
        ))
    };
    let has_numbers_from = |row: usize| rows.len() > row && !rows[row..].iter().any(&is_names);
    match apart {
        Some(row)
            if rows[lone..row].iter().all(|title| title.filled() < rows[row].filled())
                && rows[lone].cells.len() < rows[row].cells.len() =>
        {
            Ok(row)
        }
        Some(row) if width == 1 && rows[..row].iter().all(&is_names) && has_numbers_from(row + 1) => Ok(row),
        Some(row) if row == lone + 1 && (width == 1 || has_numbers_from(row + 1)) => unclear(row, lone),
        _ if rows[lone].filled() == 1 && rows.len() > 3 && is_names(&rows[1]) && has_numbers_from(2) => {
            unclear(1, lone)
        }
        _ if lone > 0 && (1..=lone).all(follows) && !starts_a_table(&rows[lone..]) => unclear(lone, 0),
        _ => Ok(lone),
    }
}
