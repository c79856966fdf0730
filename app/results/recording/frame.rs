//! A 2D array of colours or numbers, kept at about the size of its pixels.

use std::collections::HashMap;

use quadevs_kernel::Value;

use super::Extent;
use crate::results::wording::{counted, shortened};

/// Sums of fractions can miss a limit by this much.
const SLACK: f64 = 1e-6;
/// The keys that a colour may have. A table sorts them, which puts blue first.
const KEYS: [[&str; 3]; 2] = [["blue", "green", "red"], ["b", "g", "r"]];

pub(crate) struct Frame {
    pub(crate) width: usize,
    pub(crate) height: usize,
    /// Of its numbers, or of all channels of its colours.
    pub(super) extent: Extent,
    pub(crate) cells: Cells,
    form: Form,
}

/// How a cell is written.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Number,
    Colour,
    /// A position in [`KEYS`].
    KeyedColour(usize),
}

/// Red, green and blue, or one number and two zeros.
pub(super) type Cell = [f64; 3];

pub(crate) enum Cells {
    Indexed {
        palette: Box<[Cell]>,
        indices: Box<[u8]>,
    },
    Numbers(Box<[f64]>),
    /// Too many colours for a palette. A byte is `scale` times its channel.
    Bytes {
        pixels: Box<[[u8; 3]]>,
        scale: f64,
        is_rounded: bool,
    },
}

impl Frame {
    /// `None` if the value does not start like a frame. The error says what is wrong, and where.
    pub(super) fn read(value: &Value) -> Option<Result<Self, String>> {
        let (_, form) = read_cell(first_item(first_item(value)?)?)?;
        Some(read_cells(value, form).map(|(width, cells)| Self::new(width, &cells, form)))
    }

    fn new(width: usize, cells: &[Cell], form: Form) -> Self {
        let channels = if form == Form::Number { 1 } else { 3 };
        let extent: Extent = cells.iter().flat_map(|cell| &cell[..channels]).copied().map(Extent::of).collect();
        let packed = indexed(cells).unwrap_or_else(|| {
            if form == Form::Number {
                return Cells::Numbers(cells.iter().map(|cell| cell[0]).collect());
            }
            let scale = if extent.high > 1.0 { 1.0 } else { 255.0 };
            let byte = |channel: f64| (channel * scale + 0.5) as u8;
            let is_rounded = cells.as_flattened().iter().any(|channel| f64::from(byte(*channel)) / scale != *channel);
            Cells::Bytes { pixels: cells.iter().map(|cell| cell.map(byte)).collect(), scale, is_rounded }
        });
        Self { width, height: cells.len() / width, extent, cells: packed, form }
    }

    pub(crate) fn is_heat_map(&self) -> bool {
        self.form == Form::Number
    }

    /// Whether its colours were rounded to the 256 levels of a screen.
    pub(crate) fn is_rounded(&self) -> bool {
        matches!(self.cells, Cells::Bytes { is_rounded: true, .. })
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>()
            + match &self.cells {
                Cells::Indexed { palette, indices } => size_of_val(&**palette) + indices.len(),
                Cells::Numbers(numbers) => size_of_val(&**numbers),
                Cells::Bytes { pixels, .. } => size_of_val(&**pixels),
            }
    }

    /// "40 rows of 60 colours".
    pub(crate) fn summary(&self) -> String {
        let noun = if self.is_heat_map() { "number" } else { "colour" };
        format!("{} of {}", counted(self.height as u64, "row"), counted(self.width as u64, noun))
    }

    /// Rows and columns count from 0.
    pub(crate) fn cell(&self, row: usize, column: usize) -> Value {
        let index = row * self.width + column;
        let cell = match &self.cells {
            Cells::Indexed { palette, indices } => palette[usize::from(indices[index])],
            Cells::Numbers(numbers) => [numbers[index], 0.0, 0.0],
            Cells::Bytes { pixels, scale, .. } => pixels[index].map(|byte| f64::from(byte) / scale),
        };
        let numbers = cell.into_iter().map(Value::Number);
        match self.form {
            Form::Number => Value::Number(cell[0]),
            Form::Colour => Value::List(numbers.collect()),
            Form::KeyedColour(keys) => {
                Value::Table(KEYS[keys].into_iter().map(|key| Value::Text(key.into())).zip(numbers.rev()).collect())
            }
        }
    }

    pub(super) fn to_value(&self) -> Value {
        let row = |row| Value::List((0..self.width).map(|column| self.cell(row, column)).collect());
        Value::List((0..self.height).map(row).collect())
    }
}

/// Also of an array that has holes or starts at 0, so that its fault can be explained.
fn first_item(value: &Value) -> Option<&Value> {
    match value {
        Value::List(items) => items.first(),
        Value::Table(entries) => {
            entries.first().filter(|(key, _)| matches!(key, Value::Number(0.0 | 1.0))).map(|(_, item)| item)
        }
        _ => None,
    }
}

fn read_cell(value: &Value) -> Option<(Cell, Form)> {
    use Value::{Number, Text};
    match value {
        Number(number) => Some(([*number, 0.0, 0.0], Form::Number)),
        Value::List(items) => match **items {
            [Number(red), Number(green), Number(blue)] => Some(([red, green, blue], Form::Colour)),
            _ => None,
        },
        Value::Table(entries) => match &**entries {
            [(Text(first), Number(blue)), (Text(second), Number(green)), (Text(third), Number(red))] => {
                let keys = KEYS.iter().position(|keys| *keys == [&**first, second, third])?;
                Some(([*red, *green, *blue], Form::KeyedColour(keys)))
            }
            _ => None,
        },
        _ => None,
    }
}

/// The width, and the cells row by row.
fn read_cells(value: &Value, form: Form) -> Result<(usize, Vec<Cell>), String> {
    let (mut width, mut cells) = (None, Vec::new());
    let widest = if form == Form::Number { width_with_holes(value) } else { None };
    for (row, values) in (1..).zip(list(value, || "The frame".to_owned(), "row")?) {
        let filled = with_holes(values, widest);
        let values = list(filled.as_ref().unwrap_or(values), || format!("Row {row}"), "cell")?;
        let width = *width.get_or_insert(values.len());
        if values.len() != width {
            return Err(format!("Row {row} has {}, but row 1 has {width}.", counted(values.len() as u64, "cell")));
        }
        for (column, value) in (1..).zip(values) {
            let wrong = |why: &str| format!("Row {row}, column {column} is {}, {why}.", quoted(value));
            let is_channel = |channel: &f64| (-SLACK..=255.0 + SLACK).contains(channel);
            cells.push(match read_cell(value) {
                Some((cell, found)) if found == form && (form == Form::Number || cell.iter().all(is_channel)) => cell,
                Some((_, found)) if found == form => return Err(wrong("but colours go from 0 to 1, or to 255")),
                _ if form == Form::Number => return Err(wrong("which is not a number")),
                _ => return Err(wrong("which is not a {red, green, blue} like the first cell")),
            });
        }
    }
    Ok((width.unwrap_or(1), cells))
}

/// The columns of a row that has gaps, or `None` if it has other keys.
fn columns(entries: &[(Value, Value)]) -> Option<Vec<usize>> {
    /// Past this, a key is a mistake rather than a column.
    const WIDEST: f64 = 4096.0;
    let column = |(key, _): &(Value, Value)| match key {
        Value::Number(column) if column.fract() == 0.0 && (1.0..=WIDEST).contains(column) => Some(*column as usize),
        _ => None,
    };
    entries.iter().map(column).collect()
}

/// Of a heat map in which some row has a gap. Its rows may then end early too.
fn width_with_holes(frame: &Value) -> Option<usize> {
    let Value::List(rows) = frame else { return None };
    let gapped = rows
        .iter()
        .filter_map(|row| if let Value::Table(entries) = row { columns(entries)?.into_iter().max() } else { None })
        .max()?;
    Some(
        rows.iter()
            .fold(gapped, |widest, row| if let Value::List(cells) = row { widest.max(cells.len()) } else { widest }),
    )
}

/// The row with NaN for each nil.
fn with_holes(row: &Value, width: Option<usize>) -> Option<Value> {
    let mut cells = vec![Value::Number(f64::NAN); width?];
    match row {
        Value::List(given) => cells[..given.len()].clone_from_slice(given),
        Value::Table(entries) => columns(entries)?
            .into_iter()
            .zip(entries.iter())
            .for_each(|(column, (_, cell))| cells[column - 1] = cell.clone()),
        _ => return None,
    }
    Some(Value::List(cells.into()))
}

fn list<'a>(value: &'a Value, subject: impl Fn() -> String, part: &str) -> Result<&'a [Value], String> {
    let entries = match value {
        Value::List(items) => return Ok(items),
        Value::Table(entries) => entries,
        _ => return Err(format!("{} is {}, not a list of {part}s.", subject(), quoted(value))),
    };
    let stray = entries.iter().zip(1_u32..).find(|((key, _), index)| *key != Value::Number(f64::from(*index)));
    let (key, index) = stray.map_or((&Value::Nil, 1), |((key, _), index)| (key, index));
    Err(format!("{} has the key {} where {part} {index} should be. Number them from 1, with no gaps.", subject(), key))
}

pub(super) fn quoted(value: &Value) -> String {
    if *value == Value::Nil { value.to_string() } else { shortened(value, 40) }
}

/// `None` if there are more than 256 different cells.
fn indexed(cells: &[Cell]) -> Option<Cells> {
    let (mut palette, mut known, mut indices) = (Vec::new(), HashMap::new(), Vec::with_capacity(cells.len()));
    for run in cells.chunk_by(|left, right| left.map(f64::to_bits) == right.map(f64::to_bits)) {
        let index = *known.entry(run[0].map(f64::to_bits)).or_insert_with(|| {
            palette.push(run[0]);
            palette.len() - 1
        });
        indices.extend(std::iter::repeat_n(u8::try_from(index).ok()?, run.len()));
    }
    Some(Cells::Indexed { palette: palette.into(), indices: indices.into() })
}
