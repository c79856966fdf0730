//! Finds out how large a packed workbook is, before any of it is kept in memory.

use std::io::{self, Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::broken;
use crate::limits::{CELLS, FILE_BYTES};
use crate::problem::{Code, Fallible, Place, Problem};

pub(super) enum Packed {
    OpenDocument,
    /// `is_uncalculated` if it asks to have its formulas calculated on being opened.
    Excel {
        is_uncalculated: bool,
    },
}

pub(super) fn too_large(file: &str) -> Box<Problem> {
    let message =
        format!("{file} unpacks to more than {} MiB, or {} million cells.", FILE_BYTES >> 20, CELLS / 1_000_000);
    let hint = "Copy only the table that the model needs to a new workbook, or split it.";
    Problem::new(Code::TooLarge, message, hint).at(Place::default().in_file(file))
}

pub(super) fn inspect(file: &str, bytes: &[u8]) -> Fallible<Packed> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| broken(file, error))?;
    let mut left = FILE_BYTES;
    for position in 0..archive.len() {
        let part = archive.by_index(position).map_err(|error| broken(file, error))?;
        // The size that a part gives for itself may be false.
        let size =
            if part.size() > left { Ok(part.size()) } else { io::copy(&mut part.take(left + 1), &mut io::sink()) };
        left = left.checked_sub(size.map_err(|error| broken(file, error))?).ok_or_else(|| too_large(file))?;
    }
    let mut part = |name: &str| {
        let mut bytes = Vec::new();
        archive.by_name(name).ok()?.read_to_end(&mut bytes).ok().map(|_| bytes)
    };
    if let Some(content) = part("content.xml") {
        return if has_too_many_repeats(&content) { Err(too_large(file)) } else { Ok(Packed::OpenDocument) };
    }
    let has = |text: &[u8], mark: &str| memchr::memmem::find(text, mark.as_bytes()).is_some();
    Ok(Packed::Excel {
        is_uncalculated: part("xl/workbook.xml").is_some_and(|book| has(&book, "fullCalcOnLoad=\"1\"")),
    })
}

/// An `.ods` file can repeat one cell a million times each way.
fn has_too_many_repeats(content: &[u8]) -> bool {
    let number = |tag: &BytesStart<'_>, name: &str| {
        tag.try_get_attribute(name).ok().flatten().and_then(|count| count.value.parse::<u32>().ok())
    };
    let repeats = |tag: &BytesStart<'_>, name: &str| u64::from(number(tag, name).unwrap_or(1));
    let mut reader = quick_xml::Reader::from_reader(content);
    reader.config_mut().expand_empty_elements = true;
    let (mut rows, mut height, mut columns, mut width, mut widest) = (0_u64, 1, 0_u64, 1, 0);
    let (mut cells_before, mut cells, mut bytes, mut cell_start) = (0_u64, 0, 0_u64, None);
    loop {
        let position = reader.buffer_position();
        match reader.read_event() {
            Ok(Event::Start(tag)) => match tag.name().as_ref() {
                "table:table" => (cells_before, rows, widest) = (cells, 0, 0),
                "table:table-row" => {
                    (height, columns) = (repeats(&tag, "table:number-rows-repeated"), 0);
                    rows += height;
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    width = repeats(&tag, "table:number-columns-repeated");
                    columns += width;
                    let is_filled = tag
                        .attributes()
                        .flatten()
                        .any(|each| each.key.as_ref().contains("value") || each.key.as_ref() == "table:formula");
                    cell_start = is_filled.then_some(position);
                }
                "text:s" => {
                    bytes = bytes.saturating_add(repeats(&tag, "text:c").saturating_mul(width.saturating_mul(height)))
                }
                _ => (),
            },
            Ok(Event::End(tag))
                if tag.name().as_ref().ends_with("table-cell")
                    && let Some(start) = cell_start.take() =>
            {
                widest = columns.max(widest);
                cells = cells_before.saturating_add(rows.saturating_mul(widest));
                bytes = bytes.saturating_add((position - start).saturating_mul(width.saturating_mul(height)));
                if cells > CELLS as u64 || bytes > FILE_BYTES {
                    return true;
                }
            }
            // The workbook's reader says what is wrong, or that the content is encrypted.
            Ok(Event::Eof) | Err(_) => return false,
            Ok(_) => (),
        }
    }
}
