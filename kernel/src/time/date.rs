//! Days of the Gregorian calendar, and times on them.

use std::fmt;

use jiff::{SignedDuration, civil};

use super::{Decimal, Duration, Rounding, Ticks, TimeError, Unit};

pub(crate) const SECOND: i128 = 1_000_000_000;
pub(crate) const HOUR: i128 = 3600 * SECOND;
pub(crate) const DAY: i128 = 24 * HOUR;

const FIRST_DAY: civil::Date = civil::date(2001, 1, 1);
/// After 400 years, the calendar repeats with its weekdays.
const DAYS_OF_A_CYCLE: i128 = 146_097;
/// It keeps sums, and years, from overflowing.
const FARTHEST: i128 = 10_i128.pow(34);

/// A date with its time of day, to the nanosecond. There are no time zones, and no clock changes.
///
/// The default is the start of a simulation that sets none: midnight before Monday, 1 January 2001.
///
/// ```
/// use quadevs_kernel::{Date, Duration, Unit};
///
/// let start: Date = "28 Feb 2024 6:00 AM".parse()?;
/// let later = start.after(Duration::parse("43 hours", Unit::SECONDS)?);
/// assert_eq!(later.to_string(), "2024-03-01 01:00");
/// assert_eq!(later.parts().weekday, 5);
/// # Ok::<(), Box<quadevs_kernel::Problem>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date(
    /// Nanoseconds since the default.
    pub(crate) i128,
);

/// What a calendar and a clock show at a [`Date`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DateParts {
    /// Such as 2026.
    pub year: i64,
    /// January is 1.
    pub month: u8,
    /// Of the month, from 1.
    pub day: u8,
    /// From 0 to 23.
    pub hour: u8,
    /// From 0 to 59.
    pub minute: u8,
    /// From 0 to 59.
    pub second: u8,
    /// The rest of the second.
    pub nanosecond: u32,
    /// Monday is 1.
    pub weekday: u8,
    /// 1 January is 1.
    pub day_of_year: u16,
}

impl Date {
    /// The midnight with which a day begins, if there is such a day.
    pub fn of_day(year: i64, month: u8, day: u8) -> Option<Self> {
        let years = year.checked_sub(2001)?;
        let date = civil::Date::new(2001 + years.rem_euclid(400) as i16, month.try_into().ok()?, day.try_into().ok()?);
        let within_cycle = date.ok()?.duration_since(FIRST_DAY).as_nanos();
        Some(Self(i128::from(years.div_euclid(400)) * DAYS_OF_A_CYCLE * DAY + within_cycle))
    }

    /// The date so much later. Forever counts as nothing.
    #[must_use]
    pub fn after(self, time: Duration) -> Self {
        let (ticks, resolution) = (i128::from(time.ticks().unwrap_or(0)), time.resolution());
        let nanoseconds = match resolution.count_of(Unit::NANOSECONDS) {
            Some(size) => ticks.saturating_mul(size as i128),
            None => ticks.div_euclid(Unit::NANOSECONDS.count_of(resolution).unwrap_or(1) as i128),
        };
        Self(self.0.saturating_add(nanoseconds).clamp(-FARTHEST, FARTHEST))
    }

    /// The time since `start`, to the nearest tick; `None` if the clock cannot hold it.
    pub fn since(self, start: Self, resolution: Unit) -> Option<Duration> {
        Some(ticks_in(self.0 - start.0, resolution).ok()?.0.at(resolution))
    }

    /// Its year, month, day and so on.
    pub fn parts(self) -> DateParts {
        let (days, clock) = (self.0.div_euclid(DAY), self.0.rem_euclid(DAY));
        let within_cycle = SignedDuration::from_hours(24 * days.rem_euclid(DAYS_OF_A_CYCLE) as i64);
        let date = FIRST_DAY.checked_add(within_cycle).unwrap_or(FIRST_DAY);
        DateParts {
            year: i64::from(date.year()) + 400 * days.div_euclid(DAYS_OF_A_CYCLE) as i64,
            month: date.month() as u8,
            day: date.day() as u8,
            hour: (clock / HOUR) as u8,
            minute: (clock % HOUR / (60 * SECOND)) as u8,
            second: (clock / SECOND % 60) as u8,
            nanosecond: (clock % SECOND) as u32,
            weekday: days.rem_euclid(7) as u8 + 1,
            day_of_year: date.day_of_year() as u16,
        }
    }

    pub(crate) fn midnight(self) -> Self {
        Self(self.0 - self.0.rem_euclid(DAY))
    }
}

/// The nearest tick to so many nanoseconds, and whether it is exact.
pub(crate) fn ticks_in(nanoseconds: i128, resolution: Unit) -> Result<(Ticks, bool), TimeError> {
    Decimal::whole(nanoseconds).to_ticks(Unit::NANOSECONDS, resolution, Rounding::HalfUp)
}

/// "08:30", with seconds and their fraction only if there are any.
pub(crate) fn clock_text(nanoseconds: i128) -> String {
    let (seconds, fraction) = (nanoseconds / SECOND, nanoseconds % SECOND);
    let minutes = format!("{:02}:{:02}", seconds / 3600, seconds / 60 % 60);
    match (seconds % 60, fraction) {
        (0, 0) => minutes,
        (seconds, 0) => format!("{minutes}:{seconds:02}"),
        (seconds, _) => format!("{minutes}:{seconds:02}.{fraction:09}").trim_end_matches('0').to_owned(),
    }
}

/// "2026-03-02 08:30". It reads back as it was.
impl fmt::Display for Date {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let DateParts { year, month, day, .. } = self.parts();
        out.pad(&format!("{year:04}-{month:02}-{day:02} {}", clock_text(self.0.rem_euclid(DAY))))
    }
}
