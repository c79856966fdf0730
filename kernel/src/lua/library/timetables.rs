//! Values that change in steps: `timetable`, `value_at` and `random.arrival`.
//!
//! A timetable is a plain table, `{timetable = {times}, values = {...}, period = duration}`, so that it can be sent and
//! saved. Its times are since the start, and rise. If it repeats, they are those of the period that begins at time 0.

use rand::Rng;
use rand_distr::Exp1;

use super::Functions;
use super::arguments::{Arguments, described, give};
use super::calendar::{moment, time_or_now, warn_of_rounding};
use super::random::with_stream;
use crate::calendar::Moment;
use crate::lua::host::Host;
use crate::lua::ownership::{Constants, freeze, push_copy};
use crate::lua::portable::Portable;
use crate::lua::vm::{Held, Item, Stack, Table, native};
use crate::problem::{Code, Fallible, Problem};
use crate::time::date::{DAY, ticks_in};
use crate::time::{Steps, Ticks, Unit};

const FORM: &str = "Write timetable({{\"08:00\", 3}, {\"16:00\", 1}}).";

pub(super) fn globals() -> Functions {
    vec![(c"timetable", native(make)), (c"value_at", native(value_at))]
}

pub(super) fn random_library() -> Functions {
    vec![(c"arrival", native(arrival))]
}

/// A timetable whose two lists lie on the stack.
#[derive(Clone, Copy)]
pub(super) struct Timetable<'a> {
    stack: Stack<'a>,
    times: Table,
    values: Table,
    pub(super) rows: usize,
    pub(super) period: Ticks,
}

impl<'a> Timetable<'a> {
    /// `None` if the value is no timetable. Otherwise it leaves more on the stack.
    pub(super) fn at(stack: Stack<'a>, position: i32) -> Option<Self> {
        let (table, top) = (stack.table(position)?, stack.top());
        stack.push_field(table, "timetable");
        let found = stack.table(top + 1).and_then(|times| {
            ["values", "period"].into_iter().for_each(|field| stack.push_field(table, field));
            let (values, rows) = (stack.table(top + 2)?, stack.length(times));
            let period = stack.duration(top + 3).filter(|period| *period > Ticks::ZERO)?;
            (rows > 0 && rows == stack.length(values)).then_some(Self { stack, times, values, rows, period })
        });
        if found.is_none() {
            stack.set_top(top);
        }
        found
    }

    pub(super) fn time(self, row: usize) -> Ticks {
        self.stack.push_element(self.times, row as i32 + 1);
        let time = self.stack.duration(self.stack.top()).unwrap_or(Ticks::MAXIMUM).min(Ticks::MAXIMUM);
        self.stack.pop(1);
        time
    }

    /// Before its first row, it is 0.
    pub(super) fn push_value(self, row: Option<usize>) {
        row.map_or_else(
            || self.stack.push(Held::Number(0.0)),
            |row| self.stack.push_element(self.values, row as i32 + 1),
        );
    }

    fn step(self, time: Ticks) -> (Option<usize>, Ticks) {
        let (row, left) = Steps { rows: self.rows, time_of: |row| self.time(row), period: self.period }.at(time);
        // One that was made by hand may be out of order.
        (row, left.max(Ticks(1)))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Daily,
    Weekly,
    Dates,
    Durations,
}

impl Kind {
    fn noun(self) -> &'static str {
        match self {
            Self::Daily => "a clock time",
            Self::Weekly => "a weekday with a clock time",
            Self::Dates => "a date",
            Self::Durations => "a duration",
        }
    }

    /// In nanoseconds.
    fn period(self) -> Option<i128> {
        [(Self::Daily, DAY), (Self::Weekly, 7 * DAY)]
            .into_iter()
            .find(|(kind, _)| *kind == self)
            .map(|(_, period)| period)
    }
}

fn refusal(message: String, hint: &str) -> Box<Problem> {
    Problem::new(Code::BadArgument, message, hint)
}

/// Pushes a row's time and its value. They may be the fields `time` and `column`, as in the rows of a file.
fn push_row(stack: Stack<'_>, rows: Table, number: i32, column: Option<&str>) -> Fallible<()> {
    let top = stack.top();
    stack.push_element(rows, number);
    let found = stack.get(-1).noun();
    let row = stack
        .table(top + 1)
        .ok_or_else(|| refusal(format!("Row {number} of the timetable is {found}, and not {{time, value}}."), FORM))?;
    for (index, name) in [(1, "time"), (2, column.unwrap_or("value"))] {
        if stack.length(row) > 0 && column.is_none() {
            stack.push_element(row, index)
        } else {
            stack.push_field(row, name)
        }
        if let Item::Nil = stack.get(-1) {
            let hint =
                format!("{FORM} Of a file's rows, name a column that has no gaps: timetable(rows, \"temperature\").");
            return Err(refusal(format!("Row {number} of the timetable has no {name}."), &hint));
        }
    }
    if stack.length(row) > 2 {
        return Err(refusal(
            format!("Row {number} of the timetable has more than a time and a value."),
            "A value holds until the next row, so give each change a row of its own.",
        ));
    }
    Ok(())
}

/// The time at `position`.
fn time_of_row(host: &Host, stack: Stack<'_>, position: i32, number: i32) -> Fallible<(Kind, Ticks)> {
    let text = match stack.get(position) {
        Item::Duration(time) if !time.is_forever() => return Ok((Kind::Durations, time)),
        Item::Text(text) if !text.trim_ascii().eq_ignore_ascii_case(b"forever") => String::from_utf8_lossy(text),
        other => {
            let hint = "Write a time such as \"08:00\", \"Mon 08:00\", \"2026-03-02\" or duration(10, \"minutes\").";
            return Err(refusal(format!("Row {number} of the timetable has {} as its time.", described(other)), hint));
        }
    };
    let moment = moment(host, stack, &text)?;
    let kind = match moment {
        Moment::Clock(_) => Kind::Daily,
        Moment::InWeek(_) => Kind::Weekly,
        Moment::Date(_) => Kind::Dates,
        Moment::Span(_) => Kind::Durations,
    };
    let (time, is_exact) = host.run.calendar.ticks(&moment).map_err(|error| error.explain(host.run.resolution))?;
    if !is_exact {
        warn_of_rounding(host, stack, &format!("\"{text}\""));
    }
    Ok((kind, time))
}

fn period_of(host: &Host, given: Item<'_>, kind: Kind) -> Fallible<Ticks> {
    let resolution = host.run.resolution;
    match (given, kind.period()) {
        (Item::Nil, None) => Ok(Ticks::FOREVER),
        (Item::Nil, Some(own)) => match ticks_in(own, resolution).map_err(|error| error.explain(resolution))? {
            (period, true) => Ok(period),
            _ => Err(refusal(
                format!("A timetable of clock times cannot repeat in ticks of {resolution}."),
                "Choose a finer Time Resolution.",
            )),
        },
        (Item::Duration(period), _) if kind == Kind::Durations && period > Ticks::ZERO => Ok(period),
        _ if kind == Kind::Durations => {
            let message =
                format!("The period of a timetable must be a duration above zero, but it is {}.", described(given));
            Err(refusal(message, "Write one such as duration(15, \"minutes\")."))
        }
        _ => {
            let hint = "Leave it out: clock times repeat daily, weekdays weekly, and dates never.";
            Err(refusal("Only a timetable of durations takes a period.".to_owned(), hint))
        }
    }
}

fn make(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    stack.set_top(2);
    let rows = stack.table(1).filter(|rows| stack.length(*rows) > 0);
    let rows = rows.ok_or_else(|| refusal("A timetable needs a list of one or more rows.".to_owned(), FORM))?;
    let column =
        if let Item::Text(name) = stack.get(2) { Some(String::from_utf8_lossy(name).into_owned()) } else { None };
    let (mut order, mut first) = (Vec::with_capacity(stack.length(rows)), None);
    for number in 1..=stack.length(rows) as i32 {
        host.check_stop()?;
        push_row(stack, rows, number, column.as_deref())?;
        let (kind, time) = time_of_row(host, stack, 4, number)?;
        stack.set_top(2);
        if let Some(first) = first.replace(kind).filter(|first| *first != kind) {
            let message =
                format!("Row {number} of the timetable has {}, but row 1 has {}.", kind.noun(), Kind::noun(first));
            return Err(refusal(message, "Write all of its times in one way."));
        }
        order.push((time, number));
    }
    let kind = first.unwrap_or(Kind::Durations);
    let period = period_of(host, if column.is_some() { Item::Nil } else { stack.get(2) }, kind)?;
    for (time, number) in order.iter_mut().filter(|_| !period.is_forever()) {
        if kind == Kind::Durations && !(Ticks::ZERO..period).contains(time) {
            let message =
                format!("Row {number} of the timetable lies outside its period of {}.", period.at(host.run.resolution));
            return Err(refusal(message, "Give each row a time from 0 to below the period."));
        }
        time.0 = time.0.rem_euclid(period.0);
    }
    order.sort_unstable();
    if let Some([(_, one), (_, other)]) = order.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err(refusal(
            format!("Rows {one} and {other} of the timetable are for the same time."),
            "Keep one of them.",
        ));
    }

    let (table, times, values) = (stack.push_record(3), stack.push_table(order.len()), stack.push_table(order.len()));
    for (index, (time, number)) in (1..).zip(order) {
        stack.push(Held::Duration(time));
        stack.set_element(times, index);
        push_row(stack, rows, number, column.as_deref())?;
        push_copy(host, stack, -1, Constants::Shared)?;
        stack.set_element(values, index);
        stack.set_top(values.position);
    }
    stack.push(Held::Duration(period));
    ["period", "values", "timetable"].into_iter().for_each(|field| stack.set_field(table, field));
    freeze(host, stack, table, &|| stack.site()).map(|()| 1)
}

fn value_at(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let time = time_or_now(host, Arguments(stack, "value_at(v, time)"), 2)?;
    stack.set_top(1);
    let left = Timetable::at(stack, 1).map_or(Ticks::FOREVER, |timetable| {
        let (row, left) = timetable.step(time);
        timetable.push_value(row);
        left
    });
    super::durations::give_duration(host, stack, if left.is_forever() { Ok(left) } else { Ticks::finite(left.0) })
        .map(|_| 2)
}

/// The rate on top, which it pops.
fn pop_rate(stack: Stack<'_>) -> Fallible<f64> {
    let rate = match stack.get(-1) {
        Item::Number(rate) if rate >= 0.0 && rate.is_finite() => Ok(rate),
        other => {
            let message =
                format!("A rate of arrivals must be a number of zero or more, but it is {}.", described(other));
            Err(refusal(message, "Give random.arrival how many come in an hour, or a timetable of such numbers."))
        }
    };
    stack.pop(1);
    rate
}

/// Draws how many arrivals are to be expected until the next one, and finds when so many have added up.
fn arrival(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    stack.set_top(1);
    let hour = Unit::HOURS.size_in(host.run.resolution);
    let mut owed = hour * with_stream(host, |stream| stream.sample::<Portable, _>(Exp1).0);
    // One that comes after the clock's last tick never comes.
    let give_wait = |ticks: f64| give(stack, Held::Duration(Ticks::from_float(ticks).unwrap_or(Ticks::FOREVER)));
    let Some(timetable) = Timetable::at(stack, 1) else { return give_wait(owed / pop_rate(stack)?) };
    let (now, mut waited, mut in_period, mut steps) = (host.clock.get().now.0, 0, 0.0, 0);
    while waited <= Ticks::MAXIMUM.0 {
        let (row, left) = timetable.step(Ticks(now + waited));
        timetable.push_value(row);
        let rate = pop_rate(stack)?;
        if left.is_forever() || owed < rate * left.to_float() {
            // Rounding may not carry it into the next step, whose rate could be zero.
            return give_wait(waited as f64 + (owed / rate).min(left.to_float() - 1.0).round());
        }
        (owed, waited) = (owed - rate * left.to_float(), waited + left.0);
        // The first step is only part of its row. Those after it make a period, of which many may be passed at once.
        in_period += if steps > 0 { rate * left.to_float() } else { 0.0 };
        steps += 1;
        if steps == timetable.rows + 1 && !timetable.period.is_forever() {
            let periods = (owed / in_period).floor();
            if in_period == 0.0 || periods * timetable.period.to_float() > Ticks::MAXIMUM.to_float() {
                break;
            }
            (owed, waited) = ((owed - periods * in_period).max(0.0), waited + periods as i64 * timetable.period.0);
        }
        host.check_stop()?;
    }
    give(stack, Held::Duration(Ticks::FOREVER))
}
