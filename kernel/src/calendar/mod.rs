//! The one reader of times: a span such as "90 seconds", a date, a clock time, or a weekday with a clock time.

mod spelling;

use std::cell::{Cell, RefCell};
use std::str::FromStr;

pub(crate) use spelling::{Order, Stamp};

use crate::problem::{Code, Fallible, Problem};
use crate::project::Simulation;
use crate::time::date::{DAY, ticks_in};
use crate::time::{Date, Duration, Ticks, TimeError, Unit};
use crate::written_time::WrittenTime;

const ADVICE: &str = "Write a date such as \"2026-03-02\" or \"2026-03-02 08:30\".";

/// What a text says about when.
pub(crate) enum Moment {
    Span(WrittenTime),
    Date(Date),
    /// Nanoseconds since midnight.
    Clock(i128),
    /// Nanoseconds since the midnight before Monday.
    InWeek(i128),
}

/// The dates of one run.
pub(crate) struct Calendar {
    /// `None` if the simulation sets none.
    pub(crate) start: Option<Date>,
    resolution: Unit,
    first_offset: Cell<Option<i128>>,
    /// About the text that was read last.
    doubt: RefCell<Option<Box<Problem>>>,
}

impl Calendar {
    pub(crate) fn new(start: Option<Date>, resolution: Unit) -> Self {
        Self { start, resolution, first_offset: Cell::new(None), doubt: RefCell::new(None) }
    }

    pub(crate) fn origin(&self) -> Date {
        self.start.unwrap_or_default()
    }

    pub(crate) fn read(&self, text: &str) -> Fallible<Moment> {
        self.doubt.take();
        let Some(stamp) = Stamp::read(text) else { return WrittenTime::parse(text).map(Moment::Span) };
        if stamp.day.is_none() {
            let hint = "Write one such as \"08:30\", or a span such as \"25 h 30 min\".";
            let clock = stamp.time_of_day().map_err(|why| refusal(text, why, hint))?;
            let in_week = |weekday: u8| Moment::InWeek(i128::from(weekday - 1) * DAY + clock);
            return Ok(stamp.weekday.map_or(Moment::Clock(clock), in_week));
        }
        let date = date_of(text, &stamp)?;
        if self.start.is_none() && date.parts().year != Date::default().parts().year {
            let hint = format!(
                "Give the simulation a start in its Main tab or with --start, such as \"{}\".",
                date.midnight()
            );
            self.doubt.replace(Some(refusal(
                text,
                "is counted from 1 January 2001, as the simulation has no start",
                &hint,
            )));
        }
        self.first_offset.set(self.first_offset.get().or(stamp.offset));
        if stamp.offset.is_some_and(|offset| Some(offset) != self.first_offset.get()) {
            let hint = "The calendar has no time zones. Write all dates with one offset, or let read_table read them.";
            self.doubt.replace(Some(refusal(
                text,
                "has another offset than an earlier date, and was taken as it is written",
                hint,
            )));
        }
        Ok(Moment::Date(date))
    }

    /// A warning about the text that was read last.
    pub(crate) fn take_doubt(&self) -> Option<Box<Problem>> {
        self.doubt.take().map(Problem::into_warning)
    }

    /// The time since the start, which may be negative, and whether it is exact.
    /// A clock time is on the first day, and a weekday is that day or the next such.
    pub(crate) fn ticks(&self, moment: &Moment) -> Result<(Ticks, bool), TimeError> {
        let (start, first_day) = (self.origin().0, self.origin().midnight().0);
        let date = match moment {
            Moment::Span(span) => return span.to_ticks(self.resolution),
            Moment::Date(date) => date.0,
            Moment::Clock(clock) => first_day + clock,
            Moment::InWeek(time) => first_day + (time - first_day).rem_euclid(7 * DAY),
        };
        ticks_in(date - start, self.resolution)
    }

    /// A time that the run can come to. Whether the clock holds it is the inner result.
    pub(crate) fn time_of_run(&self, text: &str) -> Fallible<Result<(Ticks, bool), TimeError>> {
        let moment = self.read(text)?;
        let ticks = self.ticks(&moment);
        if matches!(ticks, Ok((Ticks(..0), _))) || matches!(moment, Moment::Date(date) if date < self.origin()) {
            let why = format!("is before the start, {}", self.origin());
            return Err(refusal(text, &why, "Give a later time, or let the simulation start earlier."));
        }
        Ok(ticks)
    }
}

fn refusal(text: &str, why: &str, hint: &str) -> Box<Problem> {
    Problem::new(Code::BadDate, format!("\"{}\" {why}.", text.trim()), hint)
}

/// One date has no column to settle its order.
fn date_of(text: &str, stamp: &Stamp) -> Fallible<Date> {
    let day = stamp.day.ok_or_else(|| refusal(text, "has no day", ADVICE))?;
    if day.has_short_year {
        return Err(refusal(text, "has a year of only two digits", ADVICE));
    }
    if let (true, Ok(one), Ok(other)) = (day.needs_order(), stamp.date(Order::DayFirst), stamp.date(Order::MonthFirst))
    {
        return Err(refusal(
            text,
            "could have its day or its month first",
            &format!("Write \"{one}\" or \"{other}\"."),
        ));
    }
    let order = day.shown_order().unwrap_or(Order::DayFirst);
    let other_order = |why| stamp.date(Order::MonthFirst).ok().filter(|_| day.needs_order()).ok_or(why);
    stamp.date(order).or_else(other_order).map_err(|why| refusal(text, why, ADVICE))
}

/// Reads a date in any spelling that leaves no doubt. The error is `bad-date`.
impl FromStr for Date {
    type Err = Box<Problem>;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        date_of(text, &Stamp::read(text).ok_or_else(|| refusal(text, "is not a date", ADVICE))?)
    }
}

impl Simulation {
    /// The date of its time 0; `None` if it sets none.
    ///
    /// # Errors
    /// `bad-date`.
    pub fn start_date(&self) -> Result<Option<Date>, Box<Problem>> {
        let start = Some(&self.start).filter(|start| !start.trim().is_empty());
        start.map(|start| start.parse().map_err(|problem: Box<Problem>| problem.about("The start"))).transpose()
    }

    /// Reads an end time, a warm-up or an input's time, to the nearest tick: a span, a date or a clock time.
    ///
    /// # Errors
    /// `bad-duration`, `time-overflow`, or `bad-date`, also for one before the start.
    pub fn time_of(&self, text: &str, resolution: Unit) -> Result<Duration, Box<Problem>> {
        let ticks = Calendar::new(self.start_date().unwrap_or_default(), resolution).time_of_run(text)?;
        Ok(ticks.map_err(|error| error.explain(resolution))?.0.at(resolution))
    }
}
