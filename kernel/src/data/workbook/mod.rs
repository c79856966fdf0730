//! Workbooks: `.xlsx`, `.xls` and `.ods`. Each cell becomes the text that a CSV file would have for it.

mod cells;
mod header;
mod unpacking;

use std::panic::{AssertUnwindSafe, catch_unwind};

use cells::Book;

use super::{Sheet, TableOptions};
use crate::problem::{Code, Fallible, Place, Problem, listed};
use crate::value::Value;

/// The chosen sheet, with its name if the workbook has others.
pub(super) fn read_sheet(file: &str, bytes: &[u8], options: &TableOptions) -> Fallible<(Sheet, Option<String>)> {
    guarded(file, || {
        let mut book = Book::open(file, bytes)?;
        let name = choose(file, &mut book, options.sheet.as_ref())?;
        let shown = Some(name.clone()).filter(|_| book.names().len() > 1);
        let sheet = book
            .cells(&name)
            .and_then(|cells| header::sheet(cells, options.header).map_err(|fault| fault.in_file(file)));
        Ok((sheet.map_err(|problem| on_sheet(problem, file, shown.as_deref()))?, shown))
    })
}

pub(crate) fn sheets_with_data(file: &str, bytes: &[u8]) -> Fallible<Vec<String>> {
    guarded(file, || Book::open(file, bytes)?.names_with_data())
}

/// Adds the sheet to where the problem's message first names the file.
pub(super) fn on_sheet(mut problem: Box<Problem>, file: &str, sheet: Option<&str>) -> Box<Problem> {
    if let Some(sheet) = sheet {
        problem.message = problem.message.replacen(file, &format!("the sheet \"{sheet}\" of {file}"), 1);
    }
    problem
}

/// The reader trusts some of the lengths that a damaged file gives.
fn guarded<T>(file: &str, read: impl FnOnce() -> Fallible<T>) -> Fallible<T> {
    catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(broken(file, "its parts do not fit together")))
}

fn refusal(file: &str, why: &str, hint: &str) -> Box<Problem> {
    Problem::new(Code::BadData, format!("{file} {why}."), hint).at(Place::default().in_file(file))
}

fn broken(file: &str, why: impl std::fmt::Display) -> Box<Problem> {
    let why: String = why.to_string().chars().take(120).collect();
    refusal(
        file,
        &format!("is damaged, or is not a workbook ({why})"),
        "Open it in a spreadsheet, and save it again as .xlsx.",
    )
}

fn choose(file: &str, book: &mut Book<'_>, wanted: Option<&Value>) -> Fallible<String> {
    let quoted = |names: &[String]| listed(&Vec::from_iter(names.iter().take(30).map(|name| format!("\"{name}\""))));
    let Some(wanted) = wanted else {
        return match &book.names_with_data()?[..] {
            [] => Err(refusal(file, "has no data on any sheet", "Fill a sheet, with a row of column names on top.")),
            [only] => Ok(only.clone()),
            several => {
                let hint = format!(
                    "Give read_table the option sheet = {}, or keep only one sheet.",
                    Value::Text(several[0].as_str().into())
                );
                Err(refusal(file, &format!("has data on several sheets: {}", quoted(several)), &hint))
            }
        };
    };
    let names = book.names();
    let found = match wanted {
        Value::Number(number) => names.get(*number as usize - 1),
        name => names.iter().find(|each| each.trim().to_lowercase() == name.to_plain_text().trim().to_lowercase()),
    };
    found.cloned().ok_or_else(|| {
        refusal(file, &format!("has no sheet {wanted}, only {}", quoted(&names)), "Ask for one of those.")
    })
}
