//! Turns a file's bytes into text, whichever way its editor saved it.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The line and column, from 1, of the first bytes that are not text.
#[derive(Debug)]
pub(crate) struct Undecodable {
    pub(crate) line: usize,
    pub(crate) column: usize,
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark. Line ends become LF.
pub(crate) fn decode_unicode(bytes: &[u8]) -> Result<String, Undecodable> {
    let (encoding, bytes) = detect(bytes);
    decode(encoding.unwrap_or(UTF_8), bytes)
}

/// As [`decode_unicode`], and takes an unmarked file that is not UTF-8 for Windows-1252.
pub(crate) fn decode_any(bytes: &[u8]) -> Result<String, Undecodable> {
    match detect(bytes) {
        (Some(encoding), bytes) => decode(encoding, bytes),
        (None, bytes) => {
            decode(UTF_8, bytes).or_else(|at| if is_western(bytes) { decode(WINDOWS_1252, bytes) } else { Err(at) })
        }
    }
}

/// Any bytes decode as Windows-1252, so damaged UTF-8 and other code pages have to be told by their looks.
fn is_western(bytes: &[u8]) -> bool {
    let sound: usize =
        bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|each| !each.is_ascii()).count()).sum();
    let broken = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    // The guess is unsure among Latin alphabets, which seldom have four special letters in a row.
    let is_other_script = bytes.windows(4).position(|run| run.iter().all(|byte| !byte.is_ascii())).is_some_and(|at| {
        let mut detector = chardetng::EncodingDetector::new();
        detector.feed(&bytes[at.saturating_sub(4096)..bytes.len().min(at + 4096)], true);
        detector.guess(None, false) != WINDOWS_1252
    });
    sound <= broken && !is_other_script
}

fn detect(bytes: &[u8]) -> (Option<&'static Encoding>, &[u8]) {
    match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, mark)), _) => (Some(encoding), &bytes[mark..]),
        (None, [1..=255, 0, ..]) => (Some(UTF_16LE), bytes),
        (None, [0, 1..=255, ..]) => (Some(UTF_16BE), bytes),
        _ => (None, bytes),
    }
}

fn decode(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, Undecodable> {
    let (text, malformed) = encoding.decode_without_bom_handling(bytes);
    if malformed {
        let before = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        let column = before.chars().rev().take_while(|character| *character != '\n').count() + 1;
        return Err(Undecodable { line: before.matches('\n').count() + 1, column });
    }
    Ok(match (text.contains('\r'), text.contains('\n')) {
        (true, true) => text.replace("\r\n", "\n"),
        (true, false) => text.replace('\r', "\n"),
        (false, _) => text.into_owned(),
    })
}
