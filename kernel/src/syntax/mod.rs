//! Lua source as a small tree with its names resolved. Compiling, checking and renaming share it.

mod literal;
mod lower;
mod tree;
mod walk;

pub(crate) use literal::quote;
pub(crate) use tree::*;
pub(crate) use walk::Node;

use crate::limits::with_deep_stack;
use crate::problem::{Code, Fallible, Place, Problem};

/// Parses a tab or a script. An error is placed at its line within `place`.
pub(crate) fn parse(source: &str, place: &Place) -> Fallible<Chunk> {
    if source.trim().is_empty() {
        return Ok(Chunk::default());
    }
    let refuse = |line: usize, message: &str| syntax_error(source, line, message, place);
    if let Some(at) = source.find('\0') {
        return Err(refuse(source[..at].matches('\n').count() + 1, "The code holds an invisible null character"));
    }
    with_deep_stack(|| {
        // Luau has the last word on what is valid, and it limits nesting, which full_moon does not.
        if let Err(error) = mlua::chunk::Compiler::new().set_optimization_level(0).compile(source) {
            let (line, message) = split_compile_error(&error);
            return Err(refuse(line, &message));
        }
        let tree = full_moon::parse_fallible(source, full_moon::LuaVersion::luau()).into_result();
        let tree =
            tree.map_err(|errors| refuse(errors.first().map_or(1, |error| error.range().0.line()), UNSUPPORTED))?;
        lower::chunk(&tree).map_err(|line| refuse(line, UNSUPPORTED))
    })
}

/// Parses a parameter's value or an input message, as a chunk that returns it.
pub(crate) fn parse_expression(source: &str, place: &Place) -> Fallible<Chunk> {
    let refuse = |message: String| {
        let hint = "Write one Lua value, such as 2.5, true, \"text\", {1, 2} or duration(5, \"minutes\").";
        Problem::new(Code::Syntax, message, hint).at(place.clone())
    };
    let shown = source.trim().chars().take(60).collect::<String>();
    let chunk = parse(&format!("return {source}"), place)
        .map_err(|problem| refuse(format!("`{shown}` is not a Lua value. {}", problem.message)))?;
    match chunk.body.as_slice() {
        [Statement { kind: StatementKind::Return(values), .. }] if values.len() == 1 => Ok(chunk),
        _ if shown.is_empty() => Err(refuse("The value is empty.".to_owned())),
        _ => Err(refuse(format!("`{shown}` is not one value. Decimals take a point, not a comma."))),
    }
}

const UNSUPPORTED: &str = "This form of Luau is not supported";

/// The line and the message in Luau's "12: message".
pub(crate) fn split_compile_error(error: &mlua::Error) -> (usize, String) {
    let text = match error {
        mlua::Error::SyntaxError { message, .. } => message.clone(),
        other => other.to_string(),
    };
    let split = text.split_once(": ").and_then(|(line, message)| Some((line.parse().ok()?, message.to_owned())));
    split.unwrap_or((1, text))
}

fn syntax_error(source: &str, line: usize, message: &str, place: &Place) -> Box<Problem> {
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
    let message = message.replace("<eof>", "the end of the code");
    Problem::new(Code::Syntax, format!("{}.", message.trim_end_matches('.')).replace("?.", "?"), hint)
        .at(place.clone().on_line(line))
}
