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

/// A byte-order mark knows better than the user.
pub(crate) fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, Undecodable> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((encoding, 0));
    decode(encoding, &bytes[mark..])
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
    sound <= broken && !is_other_script && !has_unlikely_spelling(bytes)
}

/// Whether Windows-1252 would make of these bytes what no language writes, as it does of Mac Roman and code page 1250.
fn has_unlikely_spelling(bytes: &[u8]) -> bool {
    const UNASSIGNED: &[u8] = b"\x81\x8D\x8F\x90\x9D";
    // Š Œ Ž Ÿ ˆ ‡ ˜ ¡ ¿
    const NEVER_AFTER_A_SMALL_LETTER: &[u8] = b"\x8A\x8C\x8E\x9F\x88\x87\x98\xA1\xBF";
    // ƒ † ‰ ‹ › ™ £ ¥ § ¯ ³ ¹ ¼ ¾
    const NEVER_INSIDE_A_WORD: &[u8] = b"\x83\x86\x89\x8B\x9B\x99\xA3\xA5\xA7\xAF\xB3\xB9\xBC\xBE";
    let is_letter = |byte: &u8| byte.is_ascii_alphabetic() || *byte >= 0xC0 || b"\x9A\x9C\x9E".contains(byte);
    (0..bytes.len()).filter(|at| !bytes[*at].is_ascii()).any(|at| {
        let (before, after) = (at.checked_sub(1).map_or(b' ', |before| bytes[before]), bytes.get(at + 1));
        // A cubic metre may be followed by anything.
        let is_inside = is_letter(&before) && after.is_some_and(is_letter) && (before, bytes[at]) != (b'm', 0xB3);
        UNASSIGNED.contains(&bytes[at])
            || NEVER_AFTER_A_SMALL_LETTER.contains(&bytes[at])
                && (before.is_ascii_lowercase() || before.is_ascii_digit())
            || NEVER_INSIDE_A_WORD.contains(&bytes[at]) && is_inside
    })
}

/// Whether [`decode_any`] takes these bytes for Windows-1252, although they look as much like another code page.
pub(crate) fn is_doubtful(bytes: &[u8]) -> bool {
    let Some(first) = std::str::from_utf8(bytes).err().filter(|_| detect(bytes).0.is_none()) else { return false };
    let mut detector = chardetng::EncodingDetector::new();
    let start = first.valid_up_to().saturating_sub(4096);
    detector.feed(&bytes[start..bytes.len().min(start + (1 << 16))], true);
    // Š š Ž ž Ÿ are common letters of Mac Roman and 1250, and so is a dash or a quote between small letters.
    let is_rare = |run: &[u8]| {
        b"\x91\x93\x94\x95\x96\x97".contains(&run[1]) && run[0].is_ascii_lowercase() && run[2].is_ascii_lowercase()
    };
    detector.guess(None, false) != WINDOWS_1252
        || bytes.iter().any(|byte| b"\x8A\x9A\x8E\x9E\x9F".contains(byte))
        || bytes.windows(3).any(is_rare)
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
