//! Finds the table on a sheet, below any title and headings.

use std::collections::BTreeSet;

use super::cells::{Cells, letters};
use crate::data::layout::is_figure;
use crate::data::numbers::number;
use crate::data::{Body, Fault, Row, Sheet, is_index, named_columns, no_header};

/// How many rows decide which is the header.
const SAMPLE: usize = 60;
const GIVE_THE_ROW: &str = "Give read_table the header's row, as in {header = 3}.";

pub(super) fn sheet(Cells { mut rows, merged }: Cells, given: Option<usize>) -> Result<Sheet, Fault> {
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    rows.iter_mut().for_each(|row| row.cells.resize(width, String::new()));
    // A cell that is merged downwards stands in each of its rows.
    let mut filled_lines = BTreeSet::new();
    for area in merged.iter().filter(|area| area.end.0 > area.start.0 && (area.start.1 as usize) < width) {
        let (column, lines) = (area.start.1 as usize, area.start.0 as usize + 1..=area.end.0 as usize + 1);
        let Ok(top) = rows.binary_search_by_key(lines.start(), |row| row.line) else { continue };
        let text = rows[top].cells[column].clone();
        for row in rows[top + 1..]
            .iter_mut()
            .take_while(|row| lines.contains(&row.line) && row.cells[column].is_empty() && !text.is_empty())
        {
            row.cells[column].clone_from(&text);
            filled_lines.insert(row.line);
        }
    }
    let position = match given {
        Some(line) => rows.binary_search_by_key(&line, |row| row.line).map_err(|_| no_header(line))?,
        None => find_header(&rows[..rows.len().min(SAMPLE)])?,
    };
    let mut body = rows.split_off(position + 1);
    let header = rows.swap_remove(position);
    if header.cells[0].is_empty() && is_index(body.iter().map(|row| row.cells[0].clone())) {
        body.iter_mut().for_each(|row| row.cells[0].clear());
    }
    for row in &body {
        if let Some(column) =
            (0..width).find(|column| header.cells[*column].is_empty() && !row.cells[*column].is_empty())
        {
            let message = format!(
                "has \"{}\" in column {}, which has no name in row {}",
                row.cells[column],
                letters(column as u32),
                header.line
            );
            return Err(Fault(
                row.line,
                message,
                "Give every column a name, and move notes to another sheet. If the header is another row, give its number as the option header.",
            ));
        }
    }
    let doubts = Vec::from_iter(filled_lines.range(header.line + 1..).next().map(|line| {
        let message = "shares a merged cell with the row above it, and was given that cell's value too".to_owned();
        Fault(*line, message, "Unmerge the cells, and give each row its own value.")
    }));
    let named = named_columns(&header)?;
    Ok(Sheet {
        header: header.only(&named),
        named,
        body: Body::Cells(body),
        decimal_comma: false,
        empty_rows: BTreeSet::new(),
        doubts,
    })
}

/// The first row that has a name for every column in use below it.
fn find_header(rows: &[Row]) -> Result<usize, Fault> {
    let empty = || Fault(1, "is empty, as is the whole sheet".to_owned(), "Start it with a row of column names.");
    let widest = rows.iter().map(Row::filled).max().ok_or_else(empty)?;
    let has_figures = |row: &Row| row.cells.iter().any(|cell| is_figure(cell));
    let names_all = |position: &usize| {
        let (row, below) = (&rows[*position], &rows[position + 1..]);
        let has_index = is_index(below.iter().map(|row| row.cells[0].clone()));
        let is_named = |column: usize| !row.cells[column].is_empty() || column == 0 && has_index;
        (0..row.cells.len()).all(|column| is_named(column) || below.iter().all(|other| other.cells[column].is_empty()))
    };
    let first_of_several = rows.iter().position(|row| row.filled() > 1).unwrap_or(0);
    let is_set_apart = |position: usize| position > 0 && rows[position].line > rows[position - 1].line + 1;
    let mut position = (0..rows.len()).find(names_all).unwrap_or(0);
    if position > 0
        && (has_figures(&rows[position]) && position > first_of_several && !is_set_apart(position)
            || position + 1 == rows.len())
    {
        // That row is data, so the header lacks a name, which the caller reports.
        return Ok(first_of_several);
    }
    // Notes that are as wide as the table can be told from it only by the words above its figures.
    let first_figures = rows.iter().skip(position + 1).position(has_figures).map(|at| at + position + 1);
    let later = (position + 1..rows.len() - 1).find(|later| {
        is_set_apart(*later)
            && !has_figures(&rows[*later])
            && rows[*later].filled() == widest
            && has_figures(&rows[later + 1])
    });
    match later {
        Some(later) if widest == 1 && first_figures == Some(later + 1) => position = later,
        Some(later) => {
            let message =
                format!("could be the header under a title, or data under the header in row {}", rows[position].line);
            return Err(Fault(rows[later].line, message, GIVE_THE_ROW));
        }
        None => (),
    }
    let header = &rows[position];
    if position > first_of_several && !is_set_apart(position) && first_figures.is_none() {
        let message =
            format!("could be the header, or data under a header with gaps in row {}", rows[first_of_several].line);
        return Err(Fault(header.line, message, GIVE_THE_ROW));
    }
    if header.cells.iter().all(|cell| cell.is_empty() || number(cell, false).is_some()) {
        let message = "has only numbers, so the columns seem to have no names".to_owned();
        return Err(Fault(header.line, message, "Start the table with a row of column names."));
    }
    Ok(position)
}
