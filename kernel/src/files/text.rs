//! A file's text, or why it has none.

use encoding_rs::Encoding;

use super::encoding::{decode_any, decode_as, is_doubtful};
use crate::problem::{Code, Fallible, Place, Problem};

const SAVE_AS_UTF_8: &str = "Save the file as UTF-8; in a spreadsheet, as \"CSV UTF-8\".";

fn refusal(name: &str, line: usize, message: String, hint: &str) -> Box<Problem> {
    Problem::new(Code::BadData, message, hint).at(Place::default().in_file(name).on_line(line))
}

/// Whether it starts as `.xlsx` and `.ods` do, or as `.xls` does.
pub(crate) fn may_be_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0")
}

pub(crate) fn decode(name: &str, bytes: &[u8]) -> Fallible<String> {
    decode_in(name, bytes, None)
}

/// With no `encoding`, it is told from the bytes.
pub(crate) fn decode_in(name: &str, bytes: &[u8], encoding: Option<&'static Encoding>) -> Fallible<String> {
    if may_be_workbook(bytes) || bytes.starts_with(b"\x1F\x8B") || bytes.starts_with(b"%PDF-") {
        let hint = "Read a workbook with read_table. Unpack an archive, and save a document as text.";
        return Err(refusal(name, 1, format!("{name} is a workbook, a document or an archive, and not text."), hint));
    }
    if bytes.starts_with(b"\x89PNG") || bytes.starts_with(b"\xFF\xD8\xFF") {
        return Err(refusal(name, 1, format!("{name} is a picture, and not text."), "Read it with read_image."));
    }
    let known = encoding.map_or("UTF-8, UTF-16 or Windows-1252", Encoding::name);
    let not_text = |line| refusal(name, line, format!("Line {line} of {name} is not text in {known}."), SAVE_AS_UTF_8);
    let text = encoding.map_or_else(|| decode_any(bytes), |encoding| decode_as(encoding, bytes));
    let text = text.map_err(|at| not_text(at.line))?;
    match text.split_once('\0') {
        Some((before, _)) => Err(not_text(before.matches('\n').count() + 1)),
        None => Ok(text),
    }
}

/// The text, and a warning if its special letters may have been misread.
pub(crate) fn decode_with_doubt(name: &str, bytes: &[u8]) -> Fallible<(String, Option<Box<Problem>>)> {
    let text = decode(name, bytes)?;
    let is_special = |word: &&str| !word.is_ascii();
    let special_word = |(number, line)| Some((number, str::split(line, [' ', ',', ';', '\t']).find(is_special)?));
    let first = || (1..).zip(text.lines()).find_map(special_word);
    let doubt = is_doubtful(bytes).then(first).flatten().map(|(line, word)| {
        let word: String = word.chars().take(40).collect();
        let message =
            format!("{name} is not UTF-8. It was read as Windows-1252, which gives \"{word}\" and may be wrong.");
        refusal(name, line, message, SAVE_AS_UTF_8)
    });
    Ok((text, doubt))
}
