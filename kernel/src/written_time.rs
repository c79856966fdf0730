//! Reads times and units as people write them, and says what is wrong with one.

use std::str::FromStr;

use smallvec::{SmallVec, smallvec};

use crate::problem::{Code, Fallible, Problem, distance, nearest};
use crate::time::{Decimal, Duration, Rounding, Ticks, TimeError, Unit};

/// A time as people write it: "90 seconds", "1.5h", "1 h 30 min", "0" or "forever", which has no parts.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct WrittenTime(SmallVec<[(Decimal, Unit); 1]>);

impl WrittenTime {
    pub(crate) fn parse(text: &str) -> Fallible<Self> {
        let text = text.trim();
        let refuse = |reason: &str| {
            let hint = "Write a number and a unit, such as \"90 seconds\" or \"1.5 hours\".";
            Err(Problem::new(Code::BadDuration, format!("\"{text}\" {reason}."), hint))
        };
        if text.eq_ignore_ascii_case("forever") {
            return Ok(Self(SmallVec::new()));
        }
        match Decimal::parse(text).map(|(count, unit)| (count, unit.trim_start())) {
            None => refuse("is not a time"),
            Some((count, _)) if count.negative && count.digits != 0 => refuse("is before the start"),
            Some((count, "")) if count.digits == 0 => Ok(Self(smallvec![(count, Unit::SECONDS)])),
            Some((_, "")) => refuse("has no unit"),
            Some((_, unit)) if unit.starts_with(',') => refuse("has a comma, where decimals take a point"),
            Some((_, unit)) if unit.starts_with(['.', ':']) => refuse("is not a time"),
            Some((count, unit)) => match unit.parse() {
                Ok(unit) => Ok(Self(smallvec![(count, unit)])),
                Err(problem) => Self::in_several_units(text).ok_or(problem),
            },
        }
    }

    /// Each unit must be finer than the one before.
    fn in_several_units(mut text: &str) -> Option<Self> {
        let mut parts: SmallVec<[(Decimal, Unit); 1]> = SmallVec::new();
        while !text.is_empty() {
            let (count, rest) = Decimal::parse(text).filter(|(count, _)| !count.negative)?;
            let rest = rest.trim_start();
            let (name, rest) = rest.split_at(rest.find(|letter: char| !letter.is_alphabetic()).unwrap_or(rest.len()));
            let unit = Unit::named(name).filter(|unit| parts.last().is_none_or(|(_, before)| unit < before))?;
            parts.push((count, unit));
            text = rest.trim_start();
        }
        Some(Self(parts))
    }

    /// To about fifteen digits; infinity for forever.
    pub(crate) fn seconds(&self) -> f64 {
        let finest_that_holds = Unit::all().rev().find_map(|unit| Some(self.to_ticks(unit).ok()?.0.at(unit)));
        finest_that_holds.map_or(f64::INFINITY, |time| time.in_units(Unit::SECONDS))
    }

    /// The nearest tick (`halfup`), and whether it is exact.
    pub(crate) fn to_ticks(&self, resolution: Unit) -> Result<(Ticks, bool), TimeError> {
        let start = if self.0.is_empty() { Ticks::FOREVER } else { Ticks::ZERO };
        self.0.iter().try_fold((start, true), |(sum, was_exact), (count, unit)| {
            let (ticks, is_exact) = count.to_ticks(*unit, resolution, Rounding::HalfUp)?;
            Ok((sum.plus(ticks)?, was_exact && is_exact))
        })
    }
}

impl Duration {
    /// Reads a time as a project writes it ("90 seconds", "1 h 30 min", "0", "forever"), to the nearest tick.
    ///
    /// # Errors
    /// `bad-duration` or `time-overflow`.
    pub fn parse(text: &str, resolution: Unit) -> Result<Self, Box<Problem>> {
        let (ticks, _) = WrittenTime::parse(text)?.to_ticks(resolution).map_err(|error| error.explain(resolution))?;
        Ok(ticks.at(resolution))
    }
}

impl Unit {
    /// As `parse`, and quick for the usual names.
    #[inline(always)]
    pub(crate) fn from_bytes(name: &[u8]) -> Result<Self, Box<Problem>> {
        if name == b"seconds" {
            return Ok(Self::SECONDS);
        }
        Self::all()
            .find(|unit| unit.name().as_bytes() == name)
            .map_or_else(|| String::from_utf8_lossy(name).parse(), Ok)
    }
}

impl FromStr for Unit {
    type Err = Box<Problem>;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        Self::named(name).ok_or_else(|| {
            let is_near = |known: &&str| distance(name, known) <= known.len() / 3;
            let hint = match nearest(name, Self::all().map(Self::name)).filter(is_near) {
                Some(nearest) => format!("Did you mean \"{nearest}\"?"),
                None => "Use one unit, such as years, days, hours, minutes, seconds or milliseconds.".to_owned(),
            };
            Problem::new(Code::BadDuration, format!("\"{name}\" is not a unit of time."), hint)
        })
    }
}

impl Rounding {
    pub(crate) fn named(name: &[u8]) -> Fallible<Self> {
        Ok(match name {
            b"floor" => Self::Floor,
            b"ceil" => Self::Ceil,
            b"halfup" => Self::HalfUp,
            b"halfdown" => Self::HalfDown,
            b"halfeven" => Self::HalfEven,
            b"halfodd" => Self::HalfOdd,
            _ => {
                return Err(Problem::new(
                    Code::BadDuration,
                    format!("\"{}\" is not a way of rounding.", String::from_utf8_lossy(name)),
                    "Use \"floor\", \"ceil\", \"halfup\", \"halfdown\", \"halfeven\" or \"halfodd\".",
                ));
            }
        })
    }
}

impl TimeError {
    pub(crate) fn explain(self, resolution: Unit) -> Box<Problem> {
        let (message, hint) = match self {
            Self::Overflow => {
                let longest = Ticks::MAXIMUM.at(resolution).approximately();
                return Problem::new(
                    Code::TimeOverflow,
                    format!("At a Time Resolution of {resolution}, no time or duration can exceed about {longest}."),
                    "Choose a coarser Time Resolution, or use duration(\"forever\") if you mean never.",
                );
            }
            Self::NotANumber => (
                "A duration cannot be made from NaN (not a number).",
                "Look for 0 / 0, or the square root or logarithm of a negative number.",
            ),
            Self::NegativeForever => {
                ("The result would be minus forever, which is not a duration.", "Test for duration(\"forever\") first.")
            }
            Self::UndefinedForever => (
                "This calculation with forever has no answer (forever minus forever, over forever, or times 0).",
                "Test for duration(\"forever\") first.",
            ),
            Self::DivisionByZero => ("A duration was divided by zero.", "Test the divisor first."),
        };
        Problem::new(Code::BadDuration, message, hint)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_printed_duration_reads_back_exactly() {
        for resolution in Unit::all() {
            for ticks in [0, 1, 7, 60, 90, 1000, 48_500, 86_400, 1_234_567, Ticks::MAXIMUM.0] {
                let text = Ticks(ticks).at(resolution).to_string();
                assert_eq!(WrittenTime::parse(&text).unwrap().to_ticks(resolution), Ok((Ticks(ticks), true)), "{text}");
            }
        }
    }

    #[test]
    fn several_units_add_up_if_each_is_finer_than_the_last() {
        let seconds = |text: &str| WrittenTime::parse(text).ok().map(|time| time.seconds());
        assert_eq!(["1 h 30 min", "1h30min", "2 days 0.5 s"].map(seconds), [5400.0, 5400.0, 172_800.5].map(Some));
        assert_eq!(["1 h 30", "30 min 1 h", "1 h 1 h", "1 h -5 min", "1 h and 5 min"].map(seconds), [None; 5]);
    }

    #[test]
    fn digits_beyond_the_kept_ones_still_break_a_tie() {
        let ticks = |text: &str| WrittenTime::parse(text).unwrap().to_ticks(Unit::SECONDS);
        assert_eq!(ticks("0.4999999999999999999999999999999999999999 s"), Ok((Ticks(0), false)));
        assert_eq!(ticks("1.0000000000000000000000000000000000000001 s"), Ok((Ticks(1), false)));
        assert_eq!(ticks("1e99999999999 s"), Err(TimeError::Overflow));
    }
}
