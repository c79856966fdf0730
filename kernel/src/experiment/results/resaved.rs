//! Reads rows that a spreadsheet has saved again: with other separators, line ends, decimal marks and digits.

use std::fs::File;
use std::io::{self, BufRead, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::layout::{Layout, line};
use super::reader::measures_in_own_spelling;
use super::{BYTE_ORDER_MARK, other_plan};
use crate::experiment::notes::Note;
use crate::experiment::refusal;
use crate::experiment::row::{Kind, duration_cell, number};
use crate::files::read_text_file;
use crate::problem::{Fallible, Problem};

/// If the file has this header in another spelling: a copy of it in our own.
pub(super) fn respelt(path: &Path, layout: &Layout<'_>) -> Fallible<Option<NamedTempFile>> {
    let mut first = Vec::new();
    // The reader reports a file that cannot be read, or that has other columns.
    let is_read = path.is_file()
        && File::open(path).and_then(|file| io::BufReader::new(file).read_until(b'\n', &mut first)).is_ok();
    let is_cut_short = layout.header(&[]).starts_with(first.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&first));
    if !is_read || is_cut_short || measures_in_own_spelling(&first, layout).is_some() {
        return Ok(None);
    }
    let Ok(text) = read_text_file(path) else { return Ok(None) };
    let text = text.strip_prefix("sep=").and_then(|rest| rest.split_once('\n')).map_or(&*text, |(_, rest)| rest);
    let header_with = |separator: &u8| Some((*separator, layout.measures_in(&records(text, *separator, 0).next()?)?));
    let Some((separator, measures)) = b",;\t|".iter().find_map(header_with) else { return Ok(None) };
    let copy = || {
        let mut out = io::BufWriter::new(NamedTempFile::new()?);
        out.write_all(&layout.header(&measures))?;
        for cells in records(text, separator, layout.fixed.len() + measures.len() + 1).skip(1) {
            out.write_all(&line(cells.into_iter().map(with_decimal_point)))?;
        }
        out.into_inner().map_err(io::Error::from)
    };
    copy().map(Some).map_err(|error| other_plan(path, &format!("cannot be converted: {error}")))
}

/// The rows that are not blank. A spreadsheet may add or drop empty cells at their ends.
fn records(text: &str, separator: u8, width: usize) -> impl Iterator<Item = Vec<String>> {
    let reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    reader.into_records().map_while(Result::ok).filter_map(move |record| {
        let mut cells: Vec<String> = record.iter().map(|cell| cell.trim_start().replace('\n', " ")).collect();
        let filled = cells.iter().rposition(|cell| !cell.is_empty())? + 1;
        cells.resize(filled.max(width), String::new());
        Some(cells)
    })
}

fn with_decimal_point(cell: String) -> String {
    Some(cell.replacen(',', ".", 1)).filter(|pointed| pointed.parse::<f64>().is_ok()).unwrap_or(cell)
}

/// Whether a cell still stands for the setting that was written as `wanted`.
pub(super) fn is_same_setting(cell: &str, wanted: &str) -> bool {
    cell == wanted
        || number(cell).zip(number(wanted)).is_some_and(|(cell, wanted)| (cell - wanted).abs() <= 1e-8 * wanted.abs())
}

/// Puts back or takes off the mark of a duration, where the notes say what every run gave.
/// Returns whether any cell changed, or the position of one that has become something else.
pub(super) fn restore_kinds(cells: &mut [String], notes: &[Note]) -> Result<bool, usize> {
    let mut has_changed = false;
    for (position, cell) in cells.iter_mut().enumerate() {
        let gave = |kind: Kind| notes.contains(&Note::Gave(position, kind));
        let Some(found) = Kind::of(cell).filter(|found| !gave(*found)) else { continue };
        *cell = match (found, number(cell)) {
            (Kind::Number, Some(seconds)) if gave(Kind::Duration) => duration_cell(seconds),
            (Kind::Duration, Some(number)) if gave(Kind::Number) => number.to_string(),
            (Kind::Other, _) if gave(Kind::Number) || gave(Kind::Duration) => return Err(position),
            _ => continue,
        };
        has_changed = true;
    }
    Ok(has_changed)
}

pub(super) fn warning(path: &Path) -> Problem {
    let message =
        format!("{} was saved again by another program, so its numbers may have lost digits.", path.display());
    *refusal(message, "For every digit, start afresh, and open only a copy in a spreadsheet.").into_warning()
}
