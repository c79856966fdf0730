//! The colour of a shape, and the cells of a grid.

use csscolorparser::NAMED_COLORS;

use super::shapes::{misspelt, refusal};
use crate::lua::host::Host;
use crate::lua::vm::{Item, Stack, Table};
use crate::problem::{Code, Fallible, Problem};
use crate::shapes::ShapeField;

const LIKE_A_COLOUR: &str = "Write a name such as \"red\", or \"#ff8000\", or {1, 0.5, 0}.";
const MOST_CELLS: usize = 4096 * 4096;
/// Sums of fractions can miss a limit by this much.
const SLACK: f64 = 1e-6;

pub(super) fn colour(stack: Stack<'_>, position: i32, subject: impl Fn() -> String) -> Fallible<[u8; 3]> {
    let (channels, is_scaled) = channels(stack, position, subject)?;
    Ok(bytes(channels, if is_scaled || exceeds_one(channels) { 1.0 } else { 255.0 }))
}

fn exceeds_one(channels: [f64; 3]) -> bool {
    channels.iter().any(|channel| *channel > 1.0 + SLACK)
}

fn bytes(channels: [f64; 3], scale: f64) -> [u8; 3] {
    channels.map(|channel| (channel * scale).round() as u8)
}

/// Red, green and blue as they were written, and whether they are sure to go up to 255.
fn channels(stack: Stack<'_>, position: i32, subject: impl Fn() -> String) -> Fallible<([f64; 3], bool)> {
    match stack.get(position) {
        Item::Text([b'#', digits @ ..]) => {
            let digits: Option<Vec<u32>> = digits.iter().take(7).map(|digit| char::from(*digit).to_digit(16)).collect();
            match digits.as_deref() {
                Some(six @ [_, _, _, _, _, _]) => Ok(([0, 2, 4].map(|at| f64::from(six[at] * 16 + six[at + 1])), true)),
                Some(&[red, green, blue]) => Ok(([red, green, blue].map(|digit| f64::from(digit * 17)), true)),
                _ => Err(Problem::new(
                    Code::BadArgument,
                    format!("{} must have six hexadecimal digits after its #.", subject()),
                    LIKE_A_COLOUR,
                )),
            }
        }
        Item::Text(name) => {
            let known = std::str::from_utf8(name).ok().and_then(|name| NAMED_COLORS.get(name.into()));
            let known = known.ok_or_else(|| misspelt("colour", name, NAMED_COLORS.keys().map(|name| name.as_str())))?;
            Ok((known.map(f64::from), true))
        }
        Item::Table(table) if count_keys(stack, table) == 3 => {
            let mut channels = [0.0; 3];
            for ((channel, index), name) in channels.iter_mut().zip(1..).zip(["red", "green", "blue"]) {
                stack.push_element(table, index);
                for key in [name, &name[..1]] {
                    if matches!(stack.get(-1), Item::Nil) {
                        stack.pop(1);
                        stack.push_field(table, key);
                    }
                }
                *channel = match stack.get(-1) {
                    Item::Number(level) if (-SLACK..=255.0 + SLACK).contains(&level) => level,
                    other => {
                        return Err(refusal(
                            &format!("{}'s {name}", subject()),
                            "from 0 to 1, or to 255",
                            other,
                            LIKE_A_COLOUR,
                        ));
                    }
                };
                stack.pop(1);
            }
            Ok((channels, false))
        }
        other => Err(refusal(&subject(), "a name, or three numbers", other, LIKE_A_COLOUR)),
    }
}

pub(super) fn count_keys(stack: Stack<'_>, table: Table) -> usize {
    let mut count = 0;
    let Ok(()) = stack.for_each(table, |_| {
        count += 1;
        Ok::<(), std::convert::Infallible>(())
    });
    count
}

/// Calls `visit` with the row, the column and the position of each cell that is not `nil`. Both count from 0.
fn each_cell(
    host: &Host,
    stack: Stack<'_>,
    rows: Table,
    mut visit: impl FnMut(usize, usize, i32) -> Fallible<()>,
) -> Fallible<()> {
    let hint = "Write a list of rows, each a list of cells, numbered from 1.";
    let index = |key: i32, what: &str| match stack.get(key) {
        Item::Number(index) if index >= 1.0 && index.fract() == 0.0 && index <= MOST_CELLS as f64 => {
            Ok(index as usize - 1)
        }
        other => Err(refusal(&format!("The number of a {what} of cells"), "a whole number from 1 up", other, hint)),
    };
    stack.for_each(rows, |key| {
        host.check_stop()?;
        let row = index(key, "row")?;
        let cells = stack
            .table(key + 1)
            .ok_or_else(|| refusal(&format!("Row {} of cells", row + 1), "a list", stack.get(key + 1), hint))?;
        stack.for_each(cells, |key| visit(row, index(key, "column")?, key + 1))
    })
}

pub(super) fn cells(host: &Host, stack: Stack<'_>, rows: Table) -> Fallible<ShapeField> {
    let (mut height, mut width, mut are_numbers) = (0, 0, None);
    let (mut numbers, mut colours, mut is_to_255) = (Vec::new(), Vec::new(), false);
    let is_watched = host.run.on_shape.is_some();
    each_cell(host, stack, rows, |row, column, position| {
        (height, width) = (height.max(row + 1), width.max(column + 1));
        if height * width > MOST_CELLS {
            return Err(Problem::new(
                Code::TooLarge,
                "A grid may have at most 4096 times 4096 cells.",
                "Show it in a coarser form.",
            ));
        }
        let (cell, subject) = (stack.get(position), || format!("The cell in row {}, column {}", row + 1, column + 1));
        match (cell, *are_numbers.get_or_insert(matches!(cell, Item::Number(_)))) {
            (Item::Number(number), true) => numbers.extend(is_watched.then_some((row, column, number))),
            (_, true) => return Err(refusal(&subject(), "a number like the others", cell, "Write nil for a hole.")),
            _ => {
                let (channels, is_scaled) = channels(stack, position, subject)?;
                is_to_255 |= !is_scaled && exceeds_one(channels);
                colours.extend(is_watched.then_some((row, column, (channels, is_scaled))));
            }
        }
        Ok(())
    })?;
    let count = if is_watched { height * width } else { 0 };
    if are_numbers == Some(true) {
        let mut cells = vec![f64::NAN; count];
        numbers.into_iter().for_each(|(row, column, number)| cells[row * width + column] = number);
        return Ok(ShapeField::NumberCells(width, cells.into()));
    }
    let mut cells = vec![[0; 4]; count];
    for (row, column, (channels, is_scaled)) in colours {
        let [red, green, blue] = bytes(channels, if is_scaled || is_to_255 { 1.0 } else { 255.0 });
        cells[row * width + column] = [red, green, blue, 255];
    }
    Ok(ShapeField::ColourCells(width, cells.into()))
}
