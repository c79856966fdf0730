//! String literals, to bytes and back.

/// The bytes of a long string, `[[...]]`, from the text between its brackets.
pub(super) fn long(text: &str) -> Vec<u8> {
    let text = text.replace("\r\n", "\n");
    text.strip_prefix('\n').unwrap_or(&text).into()
}

/// The bytes of a quoted string, from the text between its quotes. Luau has found it valid.
pub(super) fn unescape(text: &str) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    let mut rest = text.as_bytes();
    let take_number = |rest: &mut &[u8], radix: u32, most: usize| {
        let digits = rest.iter().take(most).map_while(|byte| char::from(*byte).to_digit(radix));
        let (length, value) = digits
            .fold((0, 0_u32), |(length, value), digit| (length + 1, value.wrapping_mul(radix).wrapping_add(digit)));
        *rest = &rest[length..];
        value
    };
    while let [first, after @ ..] = rest {
        let (b'\\', [escape, escaped @ ..]) = (first, after) else {
            bytes.push(*first);
            rest = after;
            continue;
        };
        rest = escaped;
        match escape {
            b'0'..=b'9' => {
                rest = after;
                bytes.push(take_number(&mut rest, 10, 3) as u8);
            }
            b'x' => bytes.push(take_number(&mut rest, 16, 2) as u8),
            b'u' => {
                rest = rest.get(1..).unwrap_or_default();
                push_code_point(&mut bytes, take_number(&mut rest, 16, 16));
                rest = rest.get(1..).unwrap_or_default();
            }
            b'z' => rest = &rest[rest.iter().take_while(|byte| byte.is_ascii_whitespace() || **byte == 0x0b).count()..],
            b'\r' => {
                bytes.push(b'\n');
                rest = rest.strip_prefix(b"\n").unwrap_or(rest);
            }
            _ => bytes
                .push(b"abtnvfr".iter().position(|letter| letter == escape).map_or(*escape, |index| 7 + index as u8)),
        }
    }
    bytes
}

fn push_code_point(bytes: &mut Vec<u8>, code: u32) {
    match char::from_u32(code) {
        Some(character) => bytes.extend(character.encode_utf8(&mut [0; 4]).as_bytes()),
        // Luau also encodes surrogates.
        None => bytes.extend([0xE0 | (code >> 12) as u8, 0x80 | (code >> 6 & 0x3F) as u8, 0x80 | (code & 0x3F) as u8]),
    }
}

/// A literal on one line, whatever the bytes.
pub(crate) fn quote(bytes: &[u8]) -> String {
    let escape = |byte: &u8| match byte {
        b' '..=b'~' if !b"\"\\".contains(byte) => char::from(*byte).to_string(),
        _ => format!("\\{byte:03}"),
    };
    format!("\"{}\"", bytes.iter().map(escape).collect::<String>())
}
