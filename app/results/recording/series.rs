//! A growing list of numbers that knows the least and the greatest of any stretch at once.

use std::ops::Range;

/// How many summaries of one level make one of the next.
const FAN: usize = 8;

/// The least and the greatest of some finite numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Extent {
    pub(crate) low: f64,
    pub(crate) high: f64,
}

impl Extent {
    pub(crate) const EMPTY: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY };

    pub(crate) fn of(number: f64) -> Self {
        if number.is_finite() { Self { low: number, high: number } } else { Self::EMPTY }
    }

    pub(crate) fn with(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub(crate) fn length(self) -> f64 {
        self.high - self.low
    }

    /// Made at least `least` long, and moved until it lies within `whole`. `None` if it is as long as that.
    pub(crate) fn fitted_into(self, whole: Self, least: f64) -> Option<Self> {
        let length = self.length().max(least);
        let low = (self.low - (length - self.length()) / 2.0).min(whole.high - length).max(whole.low);
        // Moving a stretch changes its last digits.
        (length < whole.length() * (1.0 - 1e-9)).then_some(Self { low, high: low + length })
    }

    pub(crate) fn is_empty(self) -> bool {
        self.low > self.high
    }
}

impl FromIterator<Self> for Extent {
    fn from_iter<I: IntoIterator<Item = Self>>(extents: I) -> Self {
        extents.into_iter().fold(Self::EMPTY, Self::with)
    }
}

#[derive(Default)]
pub(crate) struct Series {
    values: Vec<f64>,
    /// Each summarizes the whole blocks of the one before.
    levels: Vec<Vec<Extent>>,
    pub(crate) has_fractions: bool,
}

impl Series {
    /// With its share of the summaries.
    pub(super) const BYTES_PER_VALUE: usize = size_of::<f64>() + size_of::<Extent>().div_ceil(FAN - 1);

    /// NaN stands for no value.
    pub(crate) fn push(&mut self, value: f64) {
        self.values.push(value);
        self.has_fractions |= value.is_finite() && value != value as i64 as f64;
        let (mut level, mut count) = (0, self.values.len());
        while count.is_multiple_of(FAN) {
            let summary = self.scan(level, count - FAN..count);
            if level == self.levels.len() {
                self.levels.push(Vec::new());
            }
            self.levels[level].push(summary);
            (level, count) = (level + 1, count / FAN);
        }
    }

    pub(crate) fn values(&self) -> &[f64] {
        &self.values
    }

    pub(crate) fn extent(&self) -> Extent {
        self.extent_of(0..self.values.len())
    }

    pub(crate) fn extent_of(&self, mut range: Range<usize>) -> Extent {
        let (mut extent, mut level) = (Extent::EMPTY, 0);
        loop {
            let blocks = range.start.div_ceil(FAN)..range.end / FAN;
            if blocks.is_empty() {
                return extent.with(self.scan(level, range));
            }
            extent = extent.with(self.scan(level, range.start..blocks.start * FAN));
            extent = extent.with(self.scan(level, blocks.end * FAN..range.end));
            (level, range) = (level + 1, blocks);
        }
    }

    fn scan(&self, level: usize, range: Range<usize>) -> Extent {
        match level.checked_sub(1) {
            None => self.values[range].iter().copied().map(Extent::of).collect(),
            Some(level) => self.levels[level][range].iter().copied().collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_extent_of_any_stretch_is_that_of_its_finite_values() {
        let mut series = Series::default();
        (0..1100_u32)
            .for_each(|index| series.push(if index % 13 == 0 { f64::NAN } else { f64::from(index * 7919 % 1013) }));
        for start in (0..1100).step_by(7) {
            for end in (start..=1100).step_by(11) {
                assert_eq!(series.extent_of(start..end), series.scan(0, start..end), "{start}..{end}");
            }
        }
    }
}
