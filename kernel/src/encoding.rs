//! Turns a file's bytes into text, whichever way its editor saved it.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The line and column, from 1, of the first bytes that are not text.
#[derive(Debug)]
pub(crate) struct Undecodable {
    pub(crate) line: usize,
    pub(crate) column: usize,
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark. CRLF becomes LF.
pub(crate) fn decode_unicode(bytes: &[u8]) -> Result<String, Undecodable> {
    let (encoding, bytes) = detect(bytes);
    decode(encoding.unwrap_or(UTF_8), bytes)
}

/// As [`decode_unicode`], and takes an unmarked file that is not UTF-8 for Windows-1252.
pub(crate) fn decode_any(bytes: &[u8]) -> Result<String, Undecodable> {
    match detect(bytes) {
        (Some(encoding), bytes) => decode(encoding, bytes),
        (None, bytes) => decode(UTF_8, bytes).or_else(|_| decode(WINDOWS_1252, bytes)),
    }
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
    Ok(if text.contains('\r') { text.replace("\r\n", "\n") } else { text.into_owned() })
}
