//! Luau's syntax errors in a modeller's words, with the likely mend.

use crate::problem::{Code, Place, Problem};

pub(super) fn syntax_error(source: &str, line: usize, message: &str, place: &Place) -> Box<Problem> {
    // An error at the end of the text belongs to its last written line.
    let line = line.min(source.trim_end().lines().count()).max(1);
    let text = source.lines().nth(line - 1).unwrap_or_default();
    let text = text.split("--").next().unwrap_or_default();
    let has_word = |word: &str| {
        text.split(|character: char| !character.is_alphanumeric() && character != '_').any(|each| each == word)
    };
    let hint = if has_word("goto") || text.trim_start().starts_with("::") {
        "This Lua has no goto. Use continue to go on to a loop's next turn, or break to leave it."
    } else if text.contains(['“', '”', '‘', '’']) {
        "Replace the curly quotes with straight ones."
    } else if message.to_lowercase().contains("malformed string") {
        "A text needs the same kind of quote at both ends, on one line."
    } else if text.contains("!=") {
        "Write ~= for \"is not equal to\"."
    } else if text.contains("&&") || text.contains("||") || message.contains("'!'") {
        "Write the words and, or and not."
    } else if message.contains("'&'") || message.contains("'|'") {
        "Write and or or. For the bits of a number, use bit32.band and bit32.bor."
    } else if text.contains("<const>") {
        "Leave out <const>. What Constant Initialization assigns is constant."
    } else if text.split(['"', '\'', '`']).step_by(2).any(|outside_quotes| !outside_quotes.is_ascii()) {
        "Outside quotes, use only the letters a to z, digits, _ and plain spaces and signs."
    } else if text.contains("++") {
        "Write n += 1 to add one."
    } else if message.contains("got '='") && (has_word("if") || has_word("elseif") || has_word("while")) {
        "Write == to compare; a single = assigns."
    } else if message.contains("Expected 'end'") {
        "Every if, for, while and function needs its own end. Note that elseif is one word."
    } else if message.contains("Exceeded") || message.contains("Out of") {
        "Split the code into smaller functions, or move long lists to a data file."
    } else {
        "Look on this line, and just before it, for a missing or extra bracket, quote, comma or keyword."
    };
    let plain = [
        ("<eof>", "the end of the code"),
        ("identifier when parsing expression", "a value"),
        ("identifier when parsing", "a"),
        ("malformed string", "a quote that is never closed"),
    ];
    let message = plain.iter().fold(message.to_owned(), |message, (jargon, words)| message.replace(jargon, words));
    Problem::new(Code::Syntax, format!("{}.", message.trim_end_matches('.')).replace("?.", "?"), hint)
        .at(place.clone().on_line(line))
}
