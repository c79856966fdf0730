//! Which row of a timetable holds at a time.

use super::Ticks;

/// The times of a timetable's rows, which rise. If it repeats, they lie from zero to below its period.
pub(crate) struct Steps<F> {
    pub(crate) rows: usize,
    pub(crate) time_of: F,
    /// Above zero; forever if it does not repeat.
    pub(crate) period: Ticks,
}

impl<F: Fn(usize) -> Ticks> Steps<F> {
    /// The row that holds at a finite `time`, if any does yet, and how long it is until the next.
    pub(crate) fn at(&self, time: Ticks) -> (Option<usize>, Ticks) {
        let repeats = !self.period.is_forever() && self.rows > 0;
        let time = if repeats { time.0.rem_euclid(self.period.0) } else { time.0 };
        let (mut begun, mut high) = (0, self.rows);
        while begun < high {
            let middle = begun.midpoint(high);
            (begun, high) = if (self.time_of)(middle).0 <= time { (middle + 1, high) } else { (begun, middle) };
        }
        let left = match (begun < self.rows, repeats) {
            (true, _) => Ticks((self.time_of)(begun).0 - time),
            (false, true) => Ticks((self.time_of)(0).0 + self.period.0 - time),
            (false, false) => Ticks::FOREVER,
        };
        (begun.checked_sub(1).or(repeats.then(|| self.rows - 1)), left)
    }
}

/// A timetable of numbers, apart from Lua.
pub(crate) struct Levels {
    pub(crate) times: Vec<Ticks>,
    pub(crate) values: Vec<f64>,
    pub(crate) period: Ticks,
}

impl Levels {
    /// The value, and how long it is until the next row.
    pub(crate) fn at(&self, time: Ticks) -> (f64, Ticks) {
        let (row, left) =
            Steps { rows: self.times.len(), time_of: |row| self.times[row], period: self.period }.at(time);
        (row.map_or(0.0, |row| self.values[row]), left)
    }
}
