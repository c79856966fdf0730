//! A number that may follow a timetable: a small table with a row for each change.

use egui::{RichText, Ui};
use quadevs_kernel::{Date, Simulation, Unit, Value};

use super::{ValueChange, one_row, typed};
use crate::literal;
use crate::results::wording::dates::WEEKDAYS;
use crate::studio::theme::sizes::window::SLIDER_FIELD;
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{TextField, icon_button, named};

/// A longer one stays Lua.
const MOST_ROWS: usize = 60;

/// A time as it is written, and the Lua of a number.
type Row = (String, String);

pub(super) fn read(lua: &str) -> Option<Vec<Row>> {
    let [list] = literal::arguments(lua, "timetable")?[..] else { return None };
    let row = |lua: &str| match literal::items(lua)?[..] {
        [time, value] => Some((literal::text(time)?, literal::number(value).map(|_| value.to_owned())?)),
        _ => None,
    };
    literal::items(list).filter(|rows| rows.len() <= MOST_ROWS)?.into_iter().map(row).collect()
}

fn write(rows: &[Row]) -> ValueChange {
    let rows: Vec<String> =
        rows.iter().map(|(time, value)| format!("{{{}, {value}}}", Value::Text(time.as_str().into()))).collect();
    ValueChange::Set(format!("timetable({{{}}})", rows.join(", ")))
}

/// `fixed` draws the control of a plain number.
pub(super) fn show(
    ui: &mut Ui,
    name: &str,
    lua: &str,
    fixed: impl FnOnce(&mut Ui) -> Option<ValueChange>,
) -> Option<ValueChange> {
    let Some(rows) = read(lua) else {
        return one_row(ui, |ui| {
            let is_asked = icon_button(ui, icons::CALENDAR_DOTS, &format!("Follow a timetable: {name}")).clicked();
            let value = if lua.is_empty() { "1" } else { lua };
            fixed(ui).or(is_asked.then(|| write(&["08:00", "16:00"].map(|time| (time.to_owned(), value.to_owned())))))
        });
    };
    ui.spacing_mut().item_spacing.y = 2.0;
    let mut change = None;
    for position in 0..rows.len() {
        change = one_row(ui, |ui| row(ui, name, &rows, position)).or(change);
    }
    ui.horizontal_wrapped(|ui| {
        let add = named(ui.add_enabled(rows.len() < MOST_ROWS, egui::Button::new(format!("{} Row", icons::PLUS))), &format!("Add a row: {name}"));
        if add.clicked() {
            change = Some(write(&[&rows[..], &[next_row(&rows)]].concat()));
        }
        let (words, colour) = match summary(&rows) {
            Ok(words) => (words, palette(ui).weak_text),
            Err(words) => (words, palette(ui).red),
        };
        ui.label(RichText::new(words).font(theme::NOTE).color(colour)).on_hover_text(
            "Each value holds from its time until the next row. Times such as 08:00 repeat daily, and Mon 08:00 weekly. Dates, and spans such as 2 h, do not repeat.",
        );
    });
    change
}

/// From the right.
fn row(ui: &mut Ui, name: &str, rows: &[Row], position: usize) -> Option<ValueChange> {
    ui.spacing_mut().item_spacing.x = 2.0;
    let (number, (time, value)) = (position + 1, &rows[position]);
    let with = |row: Row| write(&[&rows[..position], &[row], &rows[number..]].concat());
    let removed =
        icon_button(ui, icons::X, &format!("Remove row {number}: {name}")).clicked().then(|| match rows.len() {
            1 => ValueChange::Set(value.clone()),
            _ => write(&[&rows[..position], &rows[number..]].concat()),
        });
    let to_number = |typed: &str| {
        literal::typed_number(typed)
            .ok()
            .filter(|lua| literal::number(lua).is_some())
            .ok_or_else(|| format!("\"{typed}\" is not a number."))
    };
    let shown = literal::number(value).map(literal::number_text).unwrap_or_default();
    let new_value =
        typed(ui, TextField::new(&format!("Number in row {number}: {name}")).width(SLIDER_FIELD), &shown, to_number);
    let new_time =
        typed(ui, TextField::new(&format!("Time in row {number}: {name}")).hint("08:00"), time, checked_time);
    match (new_time, new_value) {
        (Some(ValueChange::Set(time)), _) => Some(with((time, value.clone()))),
        (_, Some(ValueChange::Set(value))) => Some(with((time.clone(), value))),
        (time, value) => time.or(value).or(removed),
    }
}

fn checked_time(typed: &str) -> Result<String, String> {
    let is_sound = typed.parse::<Date>().is_ok() || seconds(typed).is_some();
    let refusal = || format!("\"{typed}\" is not a time. Write one such as 08:00, Mon 08:00, 2026-03-02 08:00 or 2 h.");
    if is_sound { Ok(typed.to_owned()) } else { Err(refusal()) }
}

/// Since a Monday's midnight.
fn seconds(time: &str) -> Option<f64> {
    Some(Simulation::new("", "").time_of(time, Unit::MICROSECONDS).ok()?.in_units(Unit::SECONDS))
        .filter(|seconds| seconds.is_finite())
}

fn repetition(time: &str) -> &'static str {
    match time {
        _ if time.parse::<Date>().is_ok() => "Follows these dates",
        _ if time.starts_with(char::is_alphabetic) => "Repeats weekly",
        _ if time.contains(':') || time.to_lowercase().ends_with('m') => "Repeats daily",
        _ => "Counts from the start",
    }
}

fn summary(rows: &[Row]) -> Result<&'static str, &'static str> {
    let kind = repetition(&rows[0].0);
    let times: Vec<Option<f64>> = rows.iter().map(|(time, _)| seconds(time)).collect();
    match rows {
        _ if rows.iter().any(|(time, _)| repetition(time) != kind) => Err("Write all times in one way"),
        _ if (0..rows.len()).any(|row| times[row].is_some() && times[..row].contains(&times[row])) => {
            Err("Two rows have one time")
        }
        _ => Ok(kind),
    }
}

/// At a time that no row has, if an obvious one is free.
fn next_row(rows: &[Row]) -> Row {
    let (last, value) = rows[rows.len() - 1].clone();
    let hour = seconds(&last).map_or(0, |seconds| (seconds / 3600.0) as usize);
    let mut later = (hour + 1..hour + 168).filter_map(|hour| match repetition(&last) {
        "Repeats daily" => Some(format!("{:02}:00", hour % 24)),
        "Repeats weekly" => Some(format!("{} {:02}:00", WEEKDAYS[hour / 24 % 7], hour % 24)),
        "Counts from the start" => Some(format!("{hour} h")),
        _ => None,
    });
    (
        later
            .find(|time| rows.iter().all(|(taken, _)| seconds(taken) != seconds(time)))
            .unwrap_or_else(|| last.clone()),
        value,
    )
}
