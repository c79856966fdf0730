//! Why a project file cannot be read, for someone who has never heard of RON.

use ron::Error;
use ron::error::SpannedError;

use crate::problem::{Code, Place, Problem, distance, nearest};

const MEND: &str = "Mend the file at that place in a text editor.";

pub(super) fn bad_project(message: String, hint: &str, line: usize, column: usize) -> Box<Problem> {
    Problem::new(Code::BadProject, message, hint).at(Place {
        line: Some(line),
        column: Some(column),
        ..Place::default()
    })
}

/// Whether a raw text ends on this line where no text can: with more than a comma or a bracket after it.
fn ends_raw_text_early(text: &str, line: usize) -> bool {
    let mut rest = text;
    while let Some((_, inside)) = rest.split_once("r#\"") {
        let Some((_, after)) = inside.split_once("\"#") else { break };
        if !after.trim_start().starts_with([',', ')', ']', '}', '/', ':']) && after.contains("\"#") {
            let ends_on = text[..text.len() - after.len()].matches('\n').count() + 1;
            // A new field on a later line is a missing comma instead.
            return ends_on == line && !after.trim_start_matches([' ', '\t', '\r']).starts_with('\n');
        }
        rest = after;
    }
    false
}

pub(super) fn explain(error: &SpannedError, text: &str) -> Box<Problem> {
    let at = error.span.end;
    let line = text.lines().nth(at.line.saturating_sub(1)).unwrap_or_default();
    let (cause, hint) = match &error.code {
        _ if text.trim().is_empty() => {
            ("The file is empty".to_owned(), "Restore it from a copy, or start a new project.".to_owned())
        }
        _ if ["<<<<<<<", "=======", ">>>>>>>"].iter().any(|marker| line.starts_with(marker)) => (
            "It holds the marks of an unfinished merge".to_owned(),
            "Keep one version of the lines between <<<<<<< and >>>>>>>, and remove the marks.".to_owned(),
        ),
        _ if ends_raw_text_early(text, at.line) => (
            "A text between r#\" and \"# holds \"# itself, which ends it too soon".to_owned(),
            "Put one more # at each end of that text: r##\"...\"##.".to_owned(),
        ),
        Error::ExpectedNamedStructLike("Project") | Error::ExpectedDifferentStructName { expected: "Project", .. } => {
            ("It does not start with `Project(`".to_owned(), "Give the path of a project's .ron file.".to_owned())
        }
        Error::NoSuchStructField { expected, found, .. } => (
            format!("There is no field `{found}` in this place"),
            format!(
                "{}The fields here are {}. If a newer QuaDEVS saved the file, open it with that version.",
                nearest(found, expected.iter().copied())
                    .filter(|near| distance(found, near) <= found.len().div_ceil(2))
                    .map(|near| format!("Did you mean `{near}`? "))
                    .unwrap_or_default(),
                expected.join(", ")
            ),
        ),
        Error::MissingStructField { field, .. } => {
            (format!("The field `{field}` is missing"), "Add it before this closing bracket.".to_owned())
        }
        Error::DuplicateStructField { field, .. } => {
            (format!("The field `{field}` is given twice"), "Remove one.".to_owned())
        }
        Error::ExpectedString => (
            "Text in quotes was expected".to_owned(),
            "Times and Lua values go in quotes too, as in \"2 hours\" or \"5\".".to_owned(),
        ),
        Error::ExpectedComma | Error::InvalidEscape(_) => (
            error.code.to_string(),
            "Put a comma after each field. Write text that holds quotes or backslashes between r#\" and \"#."
                .to_owned(),
        ),
        Error::Eof | Error::ExpectedStringEnd => (
            "It ends inside a text or a bracket".to_owned(),
            "Close it. If the file was cut short, restore it from a copy.".to_owned(),
        ),
        Error::Message(cause) if cause.contains("newer QuaDEVS") => {
            (cause.clone(), "Update QuaDEVS, and open it again.".to_owned())
        }
        other => (other.to_string(), MEND.to_owned()),
    };
    bad_project(format!("The project cannot be read. {cause}."), &hint, at.line, at.col)
}
