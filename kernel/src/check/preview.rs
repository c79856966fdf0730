//! Shows a data file as the project's models will get it.

use crate::analysis::ModelCode;
use crate::analysis::functions::reads_data;
use crate::data::{self, Picture, Rows, TableOptions};
use crate::file_name::plain_name;
use crate::files::Folder;
use crate::files::text::{decode_with_doubt, may_be_workbook};
use crate::problem::{Fallible, Problem};
use crate::project::Project;
use crate::syntax::{Expression, Field, Kind, Node};
use crate::time::Date;
use crate::value::Value;

/// One way in which a data file is read.
#[non_exhaustive]
pub struct DataPreview {
    /// The call that reads it so.
    pub call: String,
    /// The model that makes this call; `None` if it is only a suggestion.
    pub model: Option<String>,
    /// The sheet, if one has to be named.
    pub sheet: Option<String>,
    /// What the call gives, as far as it can be told.
    pub contents: Contents,
    /// Why the call would fail, and its warnings.
    pub problems: Vec<Problem>,
}

/// What a data file holds.
#[non_exhaustive]
pub enum Contents {
    /// It cannot be read.
    Nothing,
    /// From `read_table`, `read_csv` or `read_weather`.
    Rows(Rows),
    /// From `read_image`.
    Picture(Picture),
    /// From `read_text`, or of a table that cannot be taken apart.
    Text(String),
}

struct Call {
    function: String,
    options: Value,
    model: Option<String>,
}

impl DataPreview {
    /// Whether a file of this name is a table, a weather file or a picture.
    pub fn suits(name: &str) -> bool {
        // Office programs keep a lock file beside what they have open.
        usual_function(name).is_some() && !name.starts_with(['.', '~'])
    }

    /// Each way in which the project's code reads the file. If none does, the usual way, for each sheet with data.
    /// `start` is that of the simulation, if it has one.
    pub fn of(project: &Project, folder: &Folder, file: &str, start: Option<Date>) -> Vec<Self> {
        let (bytes, mut calls) = (folder.read(file), calls_in(project, folder, file));
        if calls.is_empty() {
            let function = usual_function(file).unwrap_or("read_text");
            let workbook = bytes.as_ref().ok().filter(|bytes| function == "read_table" && may_be_workbook(bytes));
            let sheets =
                workbook.and_then(|bytes| data::sheets_with_data(file, bytes).ok()).filter(|sheets| sheets.len() > 1);
            let option = |sheet: String| Value::table(vec![(Value::Text("sheet".into()), Value::Text(sheet.into()))]);
            let options = sheets.map_or(vec![Value::Nil], |sheets| sheets.into_iter().take(50).map(option).collect());
            calls.extend(options.into_iter().map(|options| Call {
                function: function.to_owned(),
                options,
                model: None,
            }));
        }
        calls.into_iter().map(|call| Self::new(call, file, &bytes, start)).collect()
    }

    fn new(call: Call, file: &str, bytes: &Fallible<Vec<u8>>, start: Option<Date>) -> Self {
        let read = bytes.as_ref().map_err(Box::clone).and_then(|bytes| call.read(file, bytes, start));
        let (contents, problems) = read.unwrap_or_else(|problem| {
            let text = bytes.as_ref().ok().and_then(|bytes| decode_with_doubt(file, bytes).ok());
            (text.map_or(Contents::Nothing, |(text, _)| Contents::Text(text)), vec![*problem])
        });
        let options = if call.options == Value::Nil { String::new() } else { format!(", {}", call.options) };
        Self {
            call: format!("{}({}{options})", call.function, Value::Text(file.into())),
            sheet: TableOptions::new(&call.options)
                .ok()
                .and_then(|options| options.sheet)
                .map(|sheet| sheet.to_plain_text()),
            model: call.model,
            contents,
            problems,
        }
    }
}

impl Call {
    fn read(&self, file: &str, bytes: &[u8], start: Option<Date>) -> Fallible<(Contents, Vec<Problem>)> {
        let mut rows = match self.function.as_str() {
            "read_image" => return Ok((Contents::Picture(data::read_image(file, bytes)?), Vec::new())),
            "read_table" => data::read_table(file, bytes, &TableOptions::new(&self.options)?)?,
            "read_csv" => data::read_csv(file, bytes)?,
            "read_weather" => data::read_weather(file, bytes, start.unwrap_or_default())?,
            _ => {
                let (text, doubt) = decode_with_doubt(file, bytes)?;
                return Ok((Contents::Text(text), Vec::from_iter(doubt.map(|doubt| *doubt.into_warning()))));
            }
        };
        let mut problems = std::mem::take(&mut rows.problems);
        problems.extend(
            rows.missing_start(file)
                .filter(|_| start.is_none() && self.function == "read_table")
                .map(|problem| *problem),
        );
        Ok((Contents::Rows(rows), problems))
    }
}

fn usual_function(file: &str) -> Option<&'static str> {
    match file.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
        "csv" | "tsv" | "xlsx" | "xlsm" | "xls" | "ods" => Some("read_table"),
        "epw" => Some("read_weather"),
        "png" | "jpg" | "jpeg" => Some("read_image"),
        _ => None,
    }
}

/// The calls that name the file, and whose options are plainly written.
fn calls_in(project: &Project, folder: &Folder, file: &str) -> Vec<Call> {
    let mut calls: Vec<Call> = Vec::new();
    for model in &project.models {
        let code = ModelCode::new(model, folder);
        for (_, chunk) in code.chunks(model) {
            chunk.walk(|visit| {
                if let Node::Read(read) = visit.node
                    && let Some((function, [name, rest @ ..])) = read.as_global_call()
                    && reads_data(function)
                    && name.as_text().is_some_and(|name| plain_name(name) == file)
                    && let Some(options) = rest.first().map_or(Some(Value::Nil), literal)
                    && !calls.iter().any(|known| known.function == function && known.options == options)
                {
                    calls.push(Call { function: function.to_owned(), options, model: Some(model.name.clone()) });
                }
            });
        }
    }
    calls
}

fn literal(expression: &Expression) -> Option<Value> {
    let Kind::Table(fields) = &expression.kind else {
        return expression.as_text().map(|text| Value::Text(text.into())).or(expression.as_number().map(Value::Number));
    };
    let entry = |(field, position): (&Field, u32)| match field {
        Field::Keyed(key, value) => literal(key).zip(literal(value)),
        Field::Named(name, value) => Some((Value::Text(name.as_str().into()), literal(value)?)),
        field => Some((Value::Number(position.into()), literal(field.value())?)),
    };
    fields.iter().zip(1..).map(entry).collect::<Option<_>>().map(Value::table)
}
