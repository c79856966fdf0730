//! Turns a decimal count of one unit into ticks of another, with no floating-point error.

use std::cmp::Ordering;

use super::{Ticks, TimeError, Unit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rounding {
    Floor,
    Ceil,
    HalfUp,
    HalfDown,
    HalfEven,
    HalfOdd,
}

impl Rounding {
    /// Rounds a value strictly between `below` and `below + 1`, given which side of the half it is.
    fn choose(self, below: i64, against_half: Ordering) -> i64 {
        let up = match (self, against_half) {
            (Self::Floor, _) => false,
            (Self::Ceil, _) => true,
            (_, Ordering::Less) | (Self::HalfDown, Ordering::Equal) => false,
            (_, Ordering::Greater) | (Self::HalfUp, Ordering::Equal) => true,
            (Self::HalfEven, Ordering::Equal) => below % 2 != 0,
            (Self::HalfOdd, Ordering::Equal) => below % 2 == 0,
        };
        below + i64::from(up)
    }
}

/// `digits * 10^exponent`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Decimal {
    pub(crate) negative: bool,
    pub(crate) digits: u128,
    exponent: i32,
}

impl Decimal {
    /// Leaves room in a `u128` for the largest factor of a unit.
    const DIGITS_BELOW: u128 = 10_u128.pow(30);

    pub(super) fn whole(number: i128) -> Self {
        Self { negative: number < 0, digits: number.unsigned_abs(), exponent: 0 }
    }

    /// Reads the decimal at the start of `text`, and returns the rest.
    pub(crate) fn parse(text: &str) -> Option<(Self, &str)> {
        fn split_digits(text: &str) -> (&str, &str) {
            text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
        }
        let (whole, rest) = split_digits(text.strip_prefix(['-', '+']).unwrap_or(text));
        let (fraction, mut rest) = rest.strip_prefix('.').map_or(("", rest), split_digits);
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let mut exponent = -i64::try_from(fraction.len()).ok()?;
        if let Some(signed) = rest.strip_prefix(['e', 'E']) {
            let (power, after) = split_digits(signed.strip_prefix(['-', '+']).unwrap_or(signed));
            if !power.is_empty() {
                let power = i64::from(power.parse().unwrap_or(u32::MAX));
                exponent += if signed.starts_with('-') { -power } else { power };
                rest = after;
            }
        }
        let (mut digits, mut dropped) = (0, false);
        for digit in whole.bytes().chain(fraction.bytes()) {
            if digits < Self::DIGITS_BELOW {
                digits = digits * 10 + u128::from(digit - b'0');
            } else {
                dropped |= digit != b'0';
                exponent += 1;
            }
        }
        if dropped {
            // One more digit keeps the value off a tie that it is not on.
            (digits, exponent) = (digits * 10 + 1, exponent - 1);
        }
        let exponent = exponent.clamp(-1000, 1000) as i32;
        Some((Self { negative: text.starts_with('-'), digits, exponent }, rest))
    }

    /// The ticks, and whether they are exact.
    pub(crate) fn to_ticks(self, unit: Unit, resolution: Unit, rounding: Rounding) -> Result<(Ticks, bool), TimeError> {
        if self.digits == 0 {
            return Ok((Ticks::ZERO, true));
        }
        let (factor, exponent, divisor) = unit.ratio(resolution);
        let exponent = exponent + self.exponent;
        let scaled = |value: u128| value.checked_mul(10_u128.checked_pow(exponent.unsigned_abs())?);
        let (mut numerator, mut denominator) = (self.digits * u128::from(factor), u128::from(divisor));
        if exponent >= 0 {
            numerator = scaled(numerator).ok_or(TimeError::Overflow)?;
        } else {
            // Any denominator this large leaves less than half a tick.
            denominator = scaled(denominator).unwrap_or(u128::MAX);
        }
        let whole = i64::try_from(numerator / denominator).map_err(|_| TimeError::Overflow)?;
        let whole = Ticks::finite(whole)?.0;
        let rest = numerator % denominator;
        let against_half = rest.cmp(&(denominator - rest));
        let ticks = match (rest == 0, self.negative) {
            (true, false) => whole,
            (true, true) => -whole,
            (false, false) => rounding.choose(whole, against_half),
            (false, true) => rounding.choose(-whole - 1, against_half.reverse()),
        };
        Ok((Ticks::finite(ticks)?, rest == 0))
    }
}

/// `count` units, where `count` stands for the decimal that prints for it.
pub(crate) fn to_ticks(count: f64, unit: Unit, resolution: Unit, rounding: Rounding) -> Result<Ticks, TimeError> {
    if !count.is_finite() {
        return Ticks::from_float(count);
    }
    let estimate = count * unit.size_in(resolution);
    if estimate.abs() < 1e12 {
        let below = estimate as i64 - i64::from(estimate < 0.0);
        let rest = estimate - below as f64;
        if count == count as i64 as f64 && unit >= resolution {
            return Ticks::from_float(estimate);
        }
        // The estimate is off by under 0.001 ticks, so away from a boundary it decides.
        if (0.01..0.49).contains(&rest) || (0.51..0.99).contains(&rest) {
            return Ok(Ticks(rounding.choose(below, rest.total_cmp(&0.5))));
        }
    }
    let (decimal, _) = Decimal::parse(&format!("{count:e}")).ok_or(TimeError::NotANumber)?;
    Ok(decimal.to_ticks(unit, resolution, rounding)?.0)
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn the_floating_point_shortcut_agrees_with_exact_arithmetic() {
        use Rounding::*;
        let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        let units: Vec<Unit> = Unit::all().collect();
        for _ in 0..100_000 {
            let text = format!("{}e{}", random.random_range(-99_999..99_999), random.random_range(-8..6));
            let unit = random.random_range(0..units.len());
            let resolution = (unit + random.random_range(0..6)).saturating_sub(2).min(units.len() - 1);
            let rounding = [Floor, Ceil, HalfUp, HalfDown, HalfEven, HalfOdd][random.random_range(0..6)];
            let exact = Decimal::parse(&text).unwrap().0.to_ticks(units[unit], units[resolution], rounding);
            let quick = to_ticks(text.parse().unwrap(), units[unit], units[resolution], rounding);
            assert_eq!(quick, exact.map(|(ticks, _)| ticks), "{text} {unit} {resolution} {rounding:?}");
        }
    }
}
