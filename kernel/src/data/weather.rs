//! EnergyPlus weather files (`.epw`).

use std::collections::BTreeMap;

use super::Fault;
use super::rows::{Rows, Values};
use crate::files::text::{decode, decode_in};
use crate::problem::{Code, Fallible, Problem};
use crate::time::Date;
use crate::time::date::{DAY, HOUR};

/// Each with its position in a row, and the value from which on the format means that it is missing.
const FIELDS: [(&str, usize, f64); 6] = [
    ("temperature", 6, 99.9),
    ("humidity", 8, 999.0),
    ("wind_speed", 21, 999.0),
    ("global_horizontal", 13, 9999.0),
    ("direct_normal", 14, 9999.0),
    ("diffuse_horizontal", 15, 9999.0),
];
const LEAP_YEAR: i64 = 2004;
const FETCH_AGAIN: &str = "Mend the row, or get the file again from where it came.";

/// The month, the day, and when the row's stretch begins.
type Moment = (u8, u8, i128);
/// With its line.
type Record = (usize, [f64; FIELDS.len()]);

/// The file's months are laid on the twelve that begin with the month of `start`.
pub(crate) fn read_weather(file: &str, bytes: &[u8], start: Date) -> Fallible<Rows> {
    // Only the place's name and the comments have special letters, in whatever code page.
    let text = decode(file, bytes).or_else(|_| decode_in(file, bytes, Some(encoding_rs::WINDOWS_1252)))?;
    let (mut records, step) = records(&text).map_err(|fault| fault.in_file(file))?;
    let doubt = gap(&records, step).map(|gap| *gap.in_file(file).into_warning());
    if records.range((2, 29, 0)..(3, 0, 0)).next().is_none() {
        let repeated = records.range((2, 28, 0)..(2, 29, 0)).map(|((.., clock), record)| ((2, 29, *clock), *record));
        records.extend(repeated.collect::<Vec<_>>());
    }
    let (origin, start) = (start, start.parts());
    let date = |(month, day, clock): Moment| {
        Some(Date(Date::of_day(start.year + i64::from(month < start.month), month, day)?.0 + clock))
    };
    let mut rows: Vec<(Date, Record)> =
        records.into_iter().filter_map(|(moment, record)| Some((date(moment)?, record))).collect();
    rows.sort_by_key(|(date, _)| *date);
    let ends = rows.first().zip(rows.last()).map(|((first, _), (last, _))| (*first, *last));
    let elsewhen = ends.filter(|(first, last)| !(first.0..last.0 + step).contains(&origin.0)).map(|(first, last)| {
        let message =
            format!("\"{file}\" has no weather for the start of the run, {origin}: it covers {first} to {last}.");
        let hint =
            format!("Give the simulation a start within it, in its Main tab or with --start, such as \"{first}\".");
        *Problem::new(Code::BadData, message, hint).into_warning()
    });
    let mut columns = vec![("time".to_owned(), Values::Dates(rows.iter().map(|(date, _)| Some(*date)).collect()))];
    for (position, (name, ..)) in FIELDS.into_iter().enumerate() {
        columns
            .push((name.to_owned(), Values::Numbers(rows.iter().map(|(_, (_, values))| values[position]).collect())));
    }
    Ok(Rows {
        columns,
        lines: rows.iter().map(|(_, (line, _))| *line).collect(),
        problems: doubt.into_iter().chain(elsewhen).collect(),
    })
}

/// With how long a row lasts.
fn records(text: &str) -> Result<(BTreeMap<Moment, Record>, i128), Fault> {
    let mut lines = (1..).zip(text.lines());
    let is_last_of_head = |(_, line): &(usize, &str)| {
        line.trim_start_matches([' ', '"']).to_ascii_uppercase().starts_with("DATA PERIODS")
    };
    let Some((head, periods)) = lines.by_ref().take(50).find(is_last_of_head) else {
        let message = "does not start an EnergyPlus weather file, whose head ends with DATA PERIODS".to_owned();
        return Err(Fault(1, message, "Give read_weather an .epw file. Read other tables with read_table."));
    };
    let per_hour = periods
        .split(',')
        .nth(2)
        .and_then(|count| count.trim().parse::<u8>().ok())
        .filter(|count| 60_u8.checked_rem(*count) == Some(0));
    let per_hour =
        per_hour.ok_or_else(|| Fault(head, "does not say how many rows make an hour".to_owned(), FETCH_AGAIN))?;
    let mut records = BTreeMap::new();
    for (line, text) in lines.filter(|(_, text)| text.contains(|sign: char| sign != ',' && !sign.is_whitespace())) {
        let (moment, values) = record(text, per_hour).map_err(|why| Fault(line, why, FETCH_AGAIN))?;
        if let Some((earlier, _)) = records.insert(moment, (line, values)) {
            let hint = "Keep one year in the file, with each hour once.";
            return Err(Fault(line, format!("is for the same day and hour as row {earlier}"), hint));
        }
    }
    if records.is_empty() {
        return Err(Fault(head, "is the last, so the file has no weather".to_owned(), FETCH_AGAIN));
    }
    Ok((records, HOUR / i128::from(per_hour)))
}

fn record(text: &str, per_hour: u8) -> Result<(Moment, [f64; FIELDS.len()]), String> {
    let cells: Vec<&str> = text.split(',').map(str::trim).collect();
    if cells.len() < 22 {
        return Err(format!("has only {} of the 22 or more values of a weather row", cells.len()));
    }
    let whole = |position: usize, what: &str, least: u8, most: u8| {
        let number = cells[position].parse().ok().filter(|number| (least..=most).contains(number));
        number.ok_or_else(|| format!("has \"{}\" as its {what}", cells[position]))
    };
    let (month, day, hour) = (whole(1, "month", 1, 12)?, whole(2, "day", 1, 31)?, whole(3, "hour", 1, 24)?);
    Date::of_day(LEAP_YEAR, month, day)
        .ok_or_else(|| format!("has day {day} of month {month}, which does not exist"))?;
    // The hour and the minute say when the row's stretch ends.
    let minutes = if per_hour == 1 { 0 } else { whole(4, "minute", 60 / per_hour, 60)? - 60 / per_hour };
    let mut values = [f64::NAN; FIELDS.len()];
    for (value, (name, position, missing)) in
        values.iter_mut().zip(FIELDS).filter(|(_, field)| !cells[field.1].is_empty())
    {
        let number = cells[position].parse().ok().filter(|number: &f64| number.is_finite());
        let number = number.ok_or_else(|| format!("has \"{}\" as its {name}", cells[position]))?;
        // Some converters write the mark with a minus.
        *value = if number.abs() >= missing { f64::NAN } else { number };
    }
    Ok(((month, day, i128::from(hour - 1) * HOUR + i128::from(minutes) * HOUR / 60), values))
}

/// A row that does not follow the one above it.
fn gap(records: &BTreeMap<Moment, Record>, step: i128) -> Option<Fault> {
    let time = |(month, day, clock): Moment| Date::of_day(LEAP_YEAR, month, day).unwrap_or_default().0 + clock;
    let mut rows: Vec<(usize, Moment)> = records.iter().map(|(moment, (line, _))| (*line, *moment)).collect();
    rows.sort_unstable();
    let follows = |before: Moment, after: Moment| {
        let between = (time(after) - time(before)).rem_euclid(366 * DAY);
        between == step || between == step + DAY && after == (3, 1, 0)
    };
    let hint = "If the file should have every hour, get it again from where it came.";
    match rows.windows(2).find(|pair| !follows(pair[0].1, pair[1].1)) {
        Some(pair) => {
            Some(Fault(pair[1].0, "does not follow the row above it in time, so hours are missing".to_owned(), hint))
        }
        None => rows.last().filter(|(_, last)| last.2 + step != DAY && rows.len() > 24).map(|(line, _)| {
            Fault(*line, "is the last, in the middle of a day, so the file may have been cut short".to_owned(), hint)
        }),
    }
}
