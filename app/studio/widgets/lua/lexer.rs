//! Splits Lua into tokens for colouring. Unlike a parser, it accepts whatever is half typed.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Token {
    Name,
    Keyword,
    Number,
    Text,
    Comment,
    /// Spaces and punctuation.
    Other,
}

pub(crate) const KEYWORDS: [&str; 22] = [
    "and", "break", "continue", "do", "else", "elseif", "end", "false", "for", "function", "if", "in", "local", "nil",
    "not", "or", "repeat", "return", "then", "true", "until", "while",
];

pub(crate) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// The tokens cover the source, with no gaps.
pub(crate) fn tokens(source: &str) -> impl Iterator<Item = (Token, Range<usize>)> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let (token, length) = next_token(source.get(start..).filter(|rest| !rest.is_empty())?);
        start += length;
        Some((token, start - length..start))
    })
}

fn next_token(rest: &str) -> (Token, usize) {
    let bytes = rest.as_bytes();
    let run = |is_part: &dyn Fn(u8) -> bool| 1 + bytes[1..].iter().take_while(|byte| is_part(**byte)).count();
    match bytes {
        [b'-', b'-', ..] => (
            Token::Comment,
            long_bracket(&rest[2..]).map_or_else(|| rest.find('\n').unwrap_or(rest.len()), |length| length + 2),
        ),
        [b'[', ..] => long_bracket(rest).map_or((Token::Other, 1), |length| (Token::Text, length)),
        [b'"' | b'\'' | b'`', ..] => (Token::Text, quoted(bytes)),
        [b'0'..=b'9', ..] => {
            let continues =
                |pair: &[u8]| is_word_byte(pair[1]) || pair[1] == b'.' || matches!(pair, [b'e' | b'E', b'-' | b'+']);
            (Token::Number, 1 + bytes.windows(2).take_while(|pair| continues(pair)).count())
        }
        [first, ..] if is_word_byte(*first) => {
            let length = run(&is_word_byte);
            (if KEYWORDS.contains(&&rest[..length]) { Token::Keyword } else { Token::Name }, length)
        }
        _ => (Token::Other, run(&|byte| !is_word_byte(byte) && !b"-[\"'`".contains(&byte))),
    }
}

/// The length of a `[==[ ... ]==]` at the start of `rest`. One that is not closed runs to the end.
fn long_bracket(rest: &str) -> Option<usize> {
    let inside = rest.strip_prefix('[')?;
    let level = inside.bytes().take_while(|byte| *byte == b'=').count();
    let closing = inside[level..].starts_with('[').then(|| format!("]{}]", &inside[..level]))?;
    Some(rest.find(&closing).map_or(rest.len(), |at| at + closing.len()))
}

/// A string that is not closed ends with its line.
fn quoted(bytes: &[u8]) -> usize {
    let mut is_escaped = false;
    for (index, byte) in bytes.iter().enumerate().skip(1) {
        match *byte {
            _ if std::mem::take(&mut is_escaped) => (),
            b'\\' => is_escaped = true,
            b'\n' => return index,
            quote if quote == bytes[0] => return index + 1,
            _ => (),
        }
    }
    bytes.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_typed_code_is_split_without_gaps() {
        let source = "if é1 then --[[ a\nb ]] x = 1e-3 .. \"q\\\"é -- c\nend -- d\n[=[";
        let found: Vec<_> = tokens(source).map(|(token, range)| (token, &source[range])).collect();
        assert_eq!(found.iter().map(|(_, text)| *text).collect::<String>(), source);
        for expected in [
            (Token::Keyword, "then"),
            (Token::Comment, "--[[ a\nb ]]"),
            (Token::Number, "1e-3"),
            (Token::Text, "\"q\\\"é -- c"),
            (Token::Comment, "-- d"),
            (Token::Text, "[=["),
        ] {
            assert!(found.contains(&expected), "{expected:?} in {found:?}");
        }
    }
}
