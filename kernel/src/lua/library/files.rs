//! Scripts and data from the project's folder.

use super::arguments::Arguments;
use super::{ContinuedFunctions, Functions};
use crate::analysis::functions::{READ_CSV, READ_TEXT};
use crate::data::{Cell, read_sheet};
use crate::lua::host::Host;
use crate::lua::vm::{Held, Stack, continuation, native};
use crate::problem::Fallible;

pub(super) fn globals() -> Functions {
    vec![(c"read_text", native(read_text)), (c"read_csv", native(read_csv))]
}

pub(super) fn continued_globals() -> ContinuedFunctions {
    vec![(c"runscript", native(runscript), continuation(|_, stack, _| Ok(stack.top())))]
}

fn runscript(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let id = host.instance.get();
    let script = host.loaded_model(id).script(host, stack, &Arguments(stack, "runscript(file)").text(1)?)?;
    let variables = host.instances.borrow()[id as usize].variables;
    stack.set_top(0);
    stack.push_reference(script);
    stack.push(variables.map_or(Held::Nil, Held::Object));
    Ok(stack.call_and_continue(1))
}

fn read_text(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&READ_TEXT)?;
    stack.push_text(text_of(host, &Arguments(stack, "read_text(file)").text(1)?)?);
    Ok(1)
}

fn text_of(host: &Host, file: &str) -> Fallible<String> {
    host.note_file(file);
    let (text, doubt) = host.run.folder.read_text_with_doubt(file)?;
    doubt.into_iter().for_each(|doubt| host.warn(doubt, None));
    Ok(text)
}

fn read_csv(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&READ_CSV)?;
    let file = Arguments(stack, "read_csv(file)").text(1)?;
    let sheet = read_sheet(&file, &text_of(host, &file)?)?;
    sheet.doubts(&file).for_each(|doubt| host.warn(doubt, None));
    let rows = stack.push_table(0);
    for (index, row) in (1..).zip(sheet.rows()) {
        host.check_stop()?;
        let record = stack.push_table(0);
        for (name, text) in sheet.header.cells.iter().zip(row.cells) {
            match sheet.cell(text) {
                Cell::Empty => continue,
                Cell::Number(number) => stack.push(Held::Number(number)),
                Cell::Text(text) => stack.push_text(text),
            }
            stack.set_field(record, name);
        }
        stack.set_element(rows, index);
    }
    Ok(1)
}
