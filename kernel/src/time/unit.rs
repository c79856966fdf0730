use std::fmt;

/// A unit of time, from megayears down to 1e-36 seconds. A finer unit is the lesser.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unit(u8);

/// A unit is `factor * 10^exponent` seconds.
struct Definition {
    plural: &'static str,
    short: &'static [&'static str],
    factor: u32,
    exponent: i32,
}

const fn unit(plural: &'static str, short: &'static [&'static str], factor: u32, exponent: i32) -> Definition {
    Definition { plural, short, factor, exponent }
}

const UNITS: [Definition; 19] = [
    unit("1e-36 seconds", &[], 1, -36),
    unit("1e-33 seconds", &[], 1, -33),
    unit("1e-30 seconds", &[], 1, -30),
    unit("1e-27 seconds", &[], 1, -27),
    unit("1e-24 seconds", &[], 1, -24),
    unit("1e-21 seconds", &[], 1, -21),
    unit("1e-18 seconds", &[], 1, -18),
    unit("femtoseconds", &["fs", "1e-15 seconds"], 1, -15),
    unit("picoseconds", &["ps", "1e-12 seconds"], 1, -12),
    unit("nanoseconds", &["ns", "1e-9 seconds"], 1, -9),
    unit("microseconds", &["us", "µs", "μs", "1e-6 seconds"], 1, -6),
    unit("milliseconds", &["ms", "msec", "1e-3 seconds"], 1, -3),
    unit("seconds", &["s", "sec", "secs"], 1, 0),
    unit("minutes", &["min", "mins"], 6, 1),
    unit("hours", &["h", "hr", "hrs"], 36, 2),
    unit("days", &["d"], 864, 2),
    unit("years", &["y", "yr", "yrs"], 31536, 3),
    unit("kiloyears", &["kyr"], 31536, 6),
    unit("megayears", &["Myr"], 31536, 9),
];

impl Unit {
    /// The resolution of a run in which no model sets one.
    pub const MICROSECONDS: Self = Self(10);
    pub(super) const NANOSECONDS: Self = Self(9);
    pub(crate) const HOURS: Self = Self(14);
    /// Seconds.
    pub const SECONDS: Self = Self(12);

    /// Every unit, coarsest first.
    pub fn all() -> impl DoubleEndedIterator<Item = Self> {
        (0..UNITS.len() as u8).rev().map(Self)
    }

    /// The name, in the plural.
    pub fn name(self) -> &'static str {
        self.definition().plural
    }

    fn definition(self) -> &'static Definition {
        &UNITS[usize::from(self.0)]
    }

    pub(crate) fn singular(self) -> &'static str {
        self.name().trim_end_matches('s')
    }

    pub(crate) fn index(self) -> usize {
        usize::from(self.0)
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        let is = |full: &str| name.eq_ignore_ascii_case(full) || name.eq_ignore_ascii_case(&full[..full.len() - 1]);
        Self::all().find(|unit| {
            let Definition { plural, short, .. } = unit.definition();
            // Short forms keep their case: "Ms" is not "ms".
            is(plural) || short.iter().any(|short| *short == name || short.starts_with("1e") && is(short))
        })
    }

    /// `self / other` as `numerator * 10^exponent / denominator`.
    pub(super) fn ratio(self, other: Self) -> (u32, i32, u32) {
        let (this, other) = (self.definition(), other.definition());
        (this.factor, this.exponent - other.exponent, other.factor)
    }

    /// How many of `finer` make one of `self`, if that is a whole number that fits.
    pub(crate) fn count_of(self, finer: Self) -> Option<u128> {
        let (numerator, exponent, denominator) = self.ratio(finer);
        let power = 10_u128.checked_pow(u32::try_from(exponent).ok()?)?;
        (self >= finer).then_some(power.checked_mul(u128::from(numerator))? / u128::from(denominator))
    }

    /// So many of `self`, in `other`.
    #[inline]
    pub(crate) fn convert(self, count: f64, other: Self) -> f64 {
        // Dividing by a whole number gives the nearest double; multiplying by its inverse may not.
        if other >= self { count / other.size_in(self) } else { count * self.size_in(other) }
    }

    /// How many of `other` make one of `self`, to the nearest double.
    pub(crate) fn size_in(self, other: Self) -> f64 {
        static SIZES: std::sync::LazyLock<[[f64; UNITS.len()]; UNITS.len()]> = std::sync::LazyLock::new(|| {
            std::array::from_fn(|this| {
                std::array::from_fn(|other| {
                    let (numerator, exponent, denominator) = Unit(this as u8).ratio(Unit(other as u8));
                    format!("{numerator}e{exponent}").parse::<f64>().unwrap_or(f64::NAN) / f64::from(denominator)
                })
            })
        });
        SIZES[self.index()][other.index()]
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl fmt::Debug for Unit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
