//! Lua source as a small tree with its names resolved. Compiling, checking and renaming share it.

mod advice;
mod literal;
mod lower;
mod outline;
mod tree;
mod walk;

use advice::syntax_error;
pub(crate) use literal::quote;
pub use outline::Outline;
pub(crate) use tree::*;
pub(crate) use walk::Node;

use crate::limits::try_with_deep_stack;
use crate::problem::{Code, Fallible, Place, Problem};

/// Parses a tab or a script. An error is placed at its line within `place`.
pub(crate) fn parse(source: &str, place: &Place) -> Fallible<Chunk> {
    if source.trim().is_empty() {
        return Ok(Chunk::default());
    }
    let source = &without_lone_returns(source);
    let refuse = |line: usize, message: &str| syntax_error(source, line, message, place);
    if let Some(at) = source.find('\0') {
        return Err(refuse(source[..at].matches('\n').count() + 1, "The code holds an invisible null character"));
    }
    try_with_deep_stack(|| {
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

/// The two parsers differ on whether a carriage return alone ends a comment. Every byte keeps its position.
fn without_lone_returns(source: &str) -> String {
    source.split("\r\n").map(|piece| piece.replace('\r', "\n")).collect::<Vec<_>>().join("\r\n")
}

/// Parses a parameter's value or an input message, as a chunk that returns it.
pub(crate) fn parse_expression(source: &str, place: &Place) -> Fallible<Chunk> {
    let refuse = |message: String| {
        let hint = "Write one Lua value, such as 2.5, true, \"text\", {1, 2} or duration(5, \"minutes\").";
        Problem::new(Code::Syntax, message, hint).at(place.clone())
    };
    let shown = source.trim().chars().take(60).collect::<String>();
    let chunk = parse(&format!("{RETURN}{source}"), place).map_err(|problem| match problem.code {
        Code::Syntax => refuse(format!("`{shown}` is not a Lua value. {}", problem.message)),
        _ => problem,
    })?;
    match chunk.body.as_slice() {
        [Statement { kind: StatementKind::Return(values), .. }] if values.len() == 1 => Ok(chunk),
        _ if shown.is_empty() => Err(refuse("The value is empty.".to_owned())),
        _ => Err(refuse(format!("`{shown}` is not one value. Decimals take a point, not a comma."))),
    }
}

const RETURN: &str = "return ";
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
