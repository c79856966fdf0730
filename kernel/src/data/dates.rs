//! A column of dates, which as a whole settles what one alone leaves open.

use super::Fault;
use crate::calendar::{Order, Stamp};
use crate::time::Date;

const GIVE_THE_ORDER: &str =
    "Give read_table the option dates = \"day first\" or dates = \"month first\", or write dates as 2026-03-02.";

/// Each cell comes with its line. One that is no date gives `None`.
pub(super) fn read<'a>(
    column: &str,
    cells: impl Iterator<Item = (&'a str, usize)> + Clone,
    given: Option<Order>,
) -> Result<Vec<Option<Date>>, Fault> {
    let order = given.map_or_else(|| settle_order(column, cells.clone()), Ok)?;
    let mut first: Option<(Option<i128>, usize)> = None;
    let date = |(cell, line): (&str, usize)| {
        let refuse = |why: &str, hint| Fault(line, format!("has \"{cell}\" under \"{column}\", which {why}"), hint);
        let Some(stamp) = Stamp::read(cell).filter(|stamp| stamp.day.is_some()) else { return Ok(None) };
        // The order that other dates of the column have shown does not turn 02.03.2026 around.
        let order =
            if given.is_none() && stamp.day.is_some_and(|day| day.is_dotted()) { Order::DayFirst } else { order };
        let date = stamp.date(order).map_err(|why| refuse(why, "Mend the cell."))?;
        match (*first.get_or_insert((stamp.offset, line)), stamp.offset) {
            ((None, _), None) => Ok(Some(date)),
            ((Some(first), _), Some(own)) => Ok(Some(Date(date.0 - own + first))),
            ((_, other), own) => {
                let why = format!("has {} time zone, unlike row {other}", if own.is_some() { "a" } else { "no" });
                Err(refuse(&why, "Give every date an offset, or none."))
            }
        }
    };
    cells.map(date).collect()
}

fn settle_order<'a>(column: &str, cells: impl Iterator<Item = (&'a str, usize)>) -> Result<Order, Fault> {
    let (mut shown, mut open) = (None, None);
    // A year in front leaves no doubt.
    let has_year_first =
        |cell: &str| cell.as_bytes().get(..4).is_some_and(|start| start.iter().all(u8::is_ascii_digit));
    for (cell, line) in cells.filter(|(cell, _)| !has_year_first(cell)) {
        let Some(day) = Stamp::read(cell).and_then(|stamp| stamp.day) else { continue };
        if day.has_short_year {
            let message =
                format!("has \"{cell}\" under \"{column}\", in which the year could be the first or the last number");
            return Err(Fault(line, message, GIVE_THE_ORDER));
        }
        match (day.shown_order(), shown) {
            (Some(order), Some((earlier, other, its_line))) if order != earlier => {
                let message = format!(
                    "has \"{cell}\" under \"{column}\", but \"{other}\" in row {its_line} has its day and month the other way round"
                );
                return Err(Fault(line, message, "Write all dates in one way."));
            }
            (Some(order), None) => shown = Some((order, cell, line)),
            (None, _) if day.needs_order() => open = open.or(Some((cell, line))),
            _ => (),
        }
    }
    match (shown, open) {
        (None, Some((cell, line))) => {
            let message =
                format!("has \"{cell}\" under \"{column}\", and no row shows whether the day or the month comes first");
            Err(Fault(line, message, GIVE_THE_ORDER))
        }
        _ => Ok(shown.map_or(Order::DayFirst, |(order, ..)| order)),
    }
}
