//! Arithmetic on durations, in ticks of the run's resolution.

/// A duration or a time: at most [`Ticks::MAXIMUM`] either way, or forever.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Ticks(pub(crate) i64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TimeError {
    Overflow,
    NotANumber,
    NegativeForever,
    UndefinedForever,
    DivisionByZero,
}

type Checked<T> = Result<T, TimeError>;

impl Ticks {
    pub(crate) const ZERO: Self = Self(0);
    pub(crate) const MAXIMUM: Self = Self((1 << 53) - 1);
    pub(crate) const FOREVER: Self = Self(i64::MAX);

    pub(crate) fn is_forever(self) -> bool {
        self == Self::FOREVER
    }

    pub(crate) fn finite(ticks: i64) -> Checked<Self> {
        if ticks.unsigned_abs() <= Self::MAXIMUM.0.unsigned_abs() { Ok(Self(ticks)) } else { Err(TimeError::Overflow) }
    }

    /// Rounds `halfup`; infinity is forever.
    pub(crate) fn from_float(ticks: f64) -> Checked<Self> {
        if ticks.abs() <= Self::MAXIMUM.0 as f64 {
            let truncated = ticks as i64;
            let rest = ticks - truncated as f64;
            return Ok(Self(truncated + i64::from(rest >= 0.5) - i64::from(rest < -0.5)));
        }
        match ticks {
            f64::INFINITY => Ok(Self::FOREVER),
            f64::NEG_INFINITY => Err(TimeError::NegativeForever),
            _ if ticks.is_nan() => Err(TimeError::NotANumber),
            _ => Err(TimeError::Overflow),
        }
    }

    pub(crate) fn to_float(self) -> f64 {
        if self.is_forever() { f64::INFINITY } else { self.0 as f64 }
    }

    pub(crate) fn plus(self, other: Self) -> Checked<Self> {
        if self.is_forever() || other.is_forever() { Ok(Self::FOREVER) } else { Self::finite(self.0 + other.0) }
    }

    pub(crate) fn minus(self, other: Self) -> Checked<Self> {
        match (self.is_forever(), other.is_forever()) {
            (false, false) => Self::finite(self.0 - other.0),
            (true, false) => Ok(self),
            (false, true) => Err(TimeError::NegativeForever),
            (true, true) => Err(TimeError::UndefinedForever),
        }
    }

    /// Takes the divisor's sign, as `%` does for Lua's numbers.
    pub(crate) fn modulo(self, divisor: Self) -> Checked<Self> {
        if divisor == Self::ZERO {
            Err(TimeError::DivisionByZero)
        } else if divisor.is_forever() && (self.is_forever() || self < Self::ZERO) {
            Err(TimeError::UndefinedForever)
        } else if self.is_forever() {
            Ok(self)
        } else {
            let rest = self.0 % divisor.0;
            Ok(Self(if rest != 0 && (rest < 0) != (divisor.0 < 0) { rest + divisor.0 } else { rest }))
        }
    }

    pub(crate) fn times(self, factor: f64) -> Checked<Self> {
        self.scaled(factor, self.to_float() * factor, factor.is_infinite())
    }

    pub(crate) fn over(self, divisor: f64) -> Checked<Self> {
        if divisor == 0.0 {
            return Err(TimeError::DivisionByZero);
        }
        self.scaled(divisor, self.to_float() / divisor, false)
    }

    fn scaled(self, operand: f64, result: f64, operand_makes_forever: bool) -> Checked<Self> {
        if result.is_nan() && !operand.is_nan() {
            Err(TimeError::UndefinedForever)
        } else if result.is_infinite() && !self.is_forever() && !operand_makes_forever {
            Err(TimeError::Overflow)
        } else {
            Self::from_float(result)
        }
    }

    pub(crate) fn ratio(self, divisor: Self) -> Checked<f64> {
        if divisor == Self::ZERO {
            Err(TimeError::DivisionByZero)
        } else if self.is_forever() && divisor.is_forever() {
            Err(TimeError::UndefinedForever)
        } else if divisor.is_forever() {
            Ok(0.0)
        } else {
            Ok(self.to_float() / divisor.to_float())
        }
    }
}
