//! Times as dates, in a simulation that has a start.

use quadevs_kernel::{Date, Duration, Unit};

const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
pub(crate) const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/// The date of a time, if there is a `start` and a date can say it exactly.
pub(crate) fn date_of(start: Option<Date>, time: Duration) -> Option<Date> {
    let date = start?.after(time);
    let is_exact = date.since(start?, time.resolution()) == Some(time) && time.in_units(Unit::SECONDS).is_finite();
    Some(date).filter(|date| is_exact && date.parts().year <= 9999)
}

/// The time of an event, exactly: "2026-03-02 08:30", or with no `start` as [`super::time`].
pub(crate) fn when(start: Option<Date>, time: Duration) -> String {
    date_of(start, time).map_or_else(|| super::time(time), |date| date.to_string())
}

/// "2 Mar".
pub(crate) fn day(date: Date) -> String {
    let parts = date.parts();
    format!("{} {}", parts.day, MONTHS[usize::from(parts.month) - 1])
}

/// "08:30", and more digits only if it has them.
pub(crate) fn clock(date: Date) -> String {
    date.to_string().rsplit(' ').next().unwrap_or_default().to_owned()
}

pub(crate) fn weekday(date: Date) -> &'static str {
    WEEKDAYS[usize::from(date.parts().weekday) - 1]
}

/// "Mon 2 Mar 08:30", to the second.
pub(crate) fn reading(date: Date) -> String {
    format!("{} {} {}", weekday(date), day(date), clock(date).split('.').next().unwrap_or_default())
}

/// "Mon 2 Mar 2026, 08:30".
pub(crate) fn in_full(date: Date) -> String {
    format!("{} {} {}, {}", weekday(date), day(date), date.parts().year, clock(date))
}
