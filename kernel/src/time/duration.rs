use std::fmt;

use super::{Ticks, Unit};

/// A span of simulated time, or a time since the start: whole ticks of a resolution, or forever.
///
/// It prints exactly, in the unit that suits it: "8 minutes", "48.5 seconds".
///
/// ```
/// use quadevs_kernel::{Duration, Unit};
///
/// let wait = Duration::parse("1.5 min", Unit::MICROSECONDS)?;
/// assert_eq!(wait.ticks(), Some(90_000_000));
/// assert_eq!(wait.in_units(Unit::SECONDS), 90.0);
/// assert_eq!(wait.to_string(), "90 seconds");
/// # Ok::<(), Box<quadevs_kernel::Problem>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Duration {
    ticks: Ticks,
    resolution: Unit,
}

impl Ticks {
    pub(crate) fn at(self, resolution: Unit) -> Duration {
        Duration { ticks: self, resolution }
    }
}

impl Duration {
    /// A number of ticks, cut off at 2^53 - 1 either way.
    pub fn from_ticks(ticks: i64, resolution: Unit) -> Self {
        Ticks(ticks.clamp(-Ticks::MAXIMUM.0, Ticks::MAXIMUM.0)).at(resolution)
    }

    /// The number of ticks, or `None` for forever.
    pub fn ticks(self) -> Option<i64> {
        (!self.ticks.is_forever()).then_some(self.ticks.0)
    }

    /// The length of one tick.
    pub fn resolution(self) -> Unit {
        self.resolution
    }

    /// The length in `unit`; infinity for forever.
    #[inline]
    pub fn in_units(self, unit: Unit) -> f64 {
        self.resolution.convert(self.ticks.to_float(), unit)
    }

    /// A short, rounded form, for progress: "3.25 days".
    pub fn approximately(self) -> String {
        let unit = Unit::all().find(|unit| self.in_units(*unit).abs() >= 1.0);
        match unit {
            Some(unit) if !self.ticks.is_forever() => {
                counted(&((self.in_units(unit) * 100.0).round() / 100.0).to_string(), unit)
            }
            _ => self.to_string(),
        }
    }

    /// The exact decimal count in the unit that suits it; `None` for forever.
    pub(crate) fn count_and_unit(self) -> Option<(String, Unit)> {
        let ticks = u128::from(self.ticks()?.unsigned_abs());
        if ticks == 0 {
            return Some(("0".to_owned(), Unit::SECONDS.max(self.resolution)));
        }
        // Only seconds and their thousandths divide into decimals that end.
        let (unit, size) = Unit::all().find_map(|unit| {
            let size = unit.count_of(self.resolution)?;
            (ticks >= size && (unit <= Unit::SECONDS || ticks % size == 0)).then_some((unit, size))
        })?;
        let sign = if self.ticks < Ticks::ZERO { "-" } else { "" };
        let mut count = format!("{sign}{}", ticks / size);
        if ticks % size != 0 {
            count += format!(".{:0width$}", ticks % size, width = size.ilog10() as usize).trim_end_matches('0');
        }
        Some((count, unit))
    }
}

fn counted(count: &str, unit: Unit) -> String {
    format!("{count} {}", if matches!(count, "1" | "-1") { unit.singular() } else { unit.name() })
}

impl fmt::Display for Duration {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.count_and_unit() {
            Some((count, unit)) => formatter.pad(&counted(&count, unit)),
            None => formatter.pad("forever"),
        }
    }
}
