//! Scripts and data from the project's folder.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use super::arguments::Arguments;
use super::calendar::warn_of_rounding;
use super::{ContinuedFunctions, Functions};
use crate::analysis::functions::{READ_CSV, READ_IMAGE, READ_TABLE, READ_TEXT, READ_WEATHER};
use crate::data::{self, Cell, Datum, Rows, TableOptions, read_sheet};
use crate::file_name::plain_name;
use crate::files::Folder;
use crate::lua::host::Host;
use crate::lua::snapshot::snapshot;
use crate::lua::vm::{Held, Stack, continuation, native};
use crate::problem::{Code, Fallible, Place, Problem};
use crate::time::date::ticks_in;

/// What a pixel takes in Lua.
const BYTES_PER_PIXEL: usize = 112;

pub(in crate::lua) struct Files {
    /// The run's folder, in which a file that many instances read is taken apart once.
    folder: Folder,
    read: RefCell<BTreeSet<String>>,
}

impl Files {
    pub(super) fn new(folder: &Folder) -> Self {
        let folder = if folder.is_remembering() { folder.clone() } else { folder.remembering() };
        Self { folder, read: RefCell::default() }
    }

    pub(in crate::lua) fn note(&self, name: &str) {
        self.read.borrow_mut().insert(plain_name(name));
    }

    pub(in crate::lua) fn read_so_far(&self) -> BTreeSet<String> {
        self.read.borrow().clone()
    }
}

pub(super) fn globals() -> Functions {
    vec![
        (c"read_text", native(read_text)),
        (c"read_csv", native(read_csv)),
        (c"read_table", native(read_table)),
        (c"read_weather", native(read_weather)),
        (c"read_image", native(read_image)),
    ]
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
    host.features.files.note(file);
    let (text, doubt) = host.run.folder.read_text_with_doubt(file)?;
    doubt.into_iter().for_each(|doubt| host.warn(doubt, None));
    Ok(text)
}

fn read_csv(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&READ_CSV)?;
    let file = Arguments(stack, "read_csv(file)").text(1)?;
    read_rows_of_csv(host, stack, &file).map_err(|problem| pointing_to_weather(problem, &file))
}

/// A weather file looks like a CSV file with a broken header, and the usual hint would have the user mend it.
fn pointing_to_weather(mut problem: Box<Problem>, file: &str) -> Box<Problem> {
    if problem.code == Code::BadData && file.to_lowercase().ends_with(".epw") {
        problem.message = format!("{file} is a weather file, and not a plain table.");
        problem.hint =
            Some(format!("Read it with read_weather, as in timetable(read_weather(\"{file}\"), \"temperature\")."));
        problem.place = Place::default();
    }
    problem
}

fn read_rows_of_csv(host: &Host, stack: Stack<'_>, file: &str) -> Fallible<i32> {
    // An experiment keeps the rows for its other runs. One run has no need to hold them twice.
    if host.run.folder.is_remembering() {
        match &*parsed(host, file, "read_csv", |bytes| data::read_csv(file, bytes)) {
            Err(problem) if problem.code == Code::TooLarge => (),
            rows => return give_rows(host, stack, file, rows),
        }
    }
    let sheet = read_sheet(file, &text_of(host, file)?)?;
    sheet.doubts(file).for_each(|doubt| host.warn(doubt, None));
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

/// What `parse` makes of a file, which it is asked once for each `way`.
pub(super) fn parsed<T: Send + Sync + 'static>(
    host: &Host,
    file: &str,
    way: &str,
    parse: impl FnOnce(&[u8]) -> Fallible<T>,
) -> Arc<Fallible<T>> {
    host.features.files.note(file);
    host.features.files.folder.once(format!("{way} {file}"), || parse(&host.run.folder.read(file)?))
}

fn read_table(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&READ_TABLE)?;
    stack.set_top(2);
    let file = Arguments(stack, "read_table(file, options)").text(1)?;
    let options = TableOptions::new(&snapshot(host, stack, 2)?)?;
    let rows = parsed(host, &file, &format!("{options:?}"), |bytes| data::read_table(&file, bytes, &options));
    let sound = (*rows).as_ref().ok().filter(|rows| rows.problems.iter().all(|problem| problem.is_warning));
    match sound.filter(|_| host.run.calendar.start.is_none()).and_then(|rows| rows.missing_start(&file)) {
        Some(problem) => Err(problem),
        None => give_rows(host, stack, &file, &rows).map_err(|problem| pointing_to_weather(problem, &file)),
    }
}

fn read_weather(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&READ_WEATHER)?;
    let (file, start) = (Arguments(stack, "read_weather(file)").text(1)?, host.run.calendar.origin());
    let rows = parsed(host, &file, &format!("read_weather {start}"), |bytes| data::read_weather(&file, bytes, start));
    give_rows(host, stack, &file, &rows)
}

fn give_rows(host: &Host, stack: Stack<'_>, file: &str, rows: &Fallible<Rows>) -> Fallible<i32> {
    let rows = rows.as_ref().map_err(Box::clone)?;
    if let Some(error) = rows.problems.iter().find(|problem| !problem.is_warning) {
        return Err(Box::new(error.clone()));
    }
    rows.problems.iter().for_each(|doubt| host.warn(Box::new(doubt.clone()), None));
    let (start, resolution, mut rounded) = (host.run.calendar.origin(), host.run.resolution, None);
    let (names, list) = (stack.push_table(rows.columns().len()), stack.push_table(rows.lines().len()));
    for (index, (name, _)) in (1..).zip(rows.columns()) {
        stack.push_text(name);
        stack.set_element(names, index);
    }
    for (row, line) in rows.lines().iter().enumerate() {
        host.check_stop()?;
        let record = stack.push_record(rows.columns().len().min(64) as i32);
        for column in 0..rows.columns().len() {
            stack.push_element(names, column as i32 + 1);
            match rows.datum(row, column) {
                Datum::Nothing => {
                    stack.pop(1);
                    continue;
                }
                Datum::Number(number) => stack.push(Held::Number(number)),
                Datum::Text(text) => stack.push_text(text),
                Datum::Truth(truth) => stack.push(Held::Boolean(truth)),
                Datum::Date(date) => {
                    let refuse = |error: crate::time::TimeError| {
                        error
                            .explain(resolution)
                            .about(&format!("Row {line} of {file} has {date}, and the start is {start}"))
                    };
                    let (time, is_exact) = ticks_in(date.0 - start.0, resolution).map_err(refuse)?;
                    rounded = rounded.or((!is_exact).then_some(line));
                    stack.push(Held::Duration(time));
                }
            }
            stack.raw_set(record);
        }
        stack.set_element(list, row as i32 + 1);
    }
    rounded.into_iter().for_each(|line| warn_of_rounding(host, stack, &format!("The date in row {line} of {file}")));
    Ok(1)
}

fn read_image(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    host.permit(&READ_IMAGE)?;
    let file = Arguments(stack, "read_image(file)").text(1)?;
    let picture = parsed(host, &file, "read_image", |bytes| data::read_image(&file, bytes));
    let picture = (*picture).as_ref().map_err(Box::clone)?;
    let [width, height] = picture.size();
    if (width * height * BYTES_PER_PIXEL) >> 20 >= host.run.memory_limit_mib {
        let mut problem = host.out_of_memory().about(&format!("{file} has {width} by {height} pixels"));
        problem.hint = Some("Scale it down, to one pixel for each cell of the model.".to_owned());
        return Err(problem);
    }
    let rows = stack.push_table(height);
    for row in 0..height {
        host.check_stop()?;
        let pixels = stack.push_table(width);
        for column in 0..width {
            let pixel = stack.push_table(3);
            for (index, channel) in (1..).zip(picture.pixel(row, column)) {
                stack.push(Held::Number(channel));
                stack.set_element(pixel, index);
            }
            stack.set_element(pixels, column as i32 + 1);
        }
        stack.set_element(rows, row as i32 + 1);
    }
    Ok(1)
}
