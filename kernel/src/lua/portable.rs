//! A number for `rand_distr` whose functions come from `libm`, so that a draw has the same bits on every system.

use std::num::FpCategory;
use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use num_traits::{Float, FloatConst, Num, NumCast, One, ToPrimitive, Zero};
use rand::{Rng, RngCore};
use rand_distr::{Distribution, Exp1, Open01, OpenClosed01, StandardNormal, StandardUniform};

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) struct Portable(pub(super) f64);

/// Where the ziggurats of `rand_distr` end. Beyond, it takes the system's logarithm, so those draws are worked out again.
const EXPONENTIAL_TAIL: f64 = 7.697_117_470_131_05;
const NORMAL_TAIL: f64 = 3.654_152_885_361_009;

impl Distribution<Portable> for Exp1 {
    #[inline]
    fn sample<R: Rng + ?Sized>(&self, stream: &mut R) -> Portable {
        let mut recorder = Recorder { stream, last: [0; 2] };
        let value: f64 = recorder.sample(self);
        Portable(if value < EXPONENTIAL_TAIL {
            value
        } else {
            EXPONENTIAL_TAIL - libm::log(Replay(recorder.last[1]).random())
        })
    }
}

impl Distribution<Portable> for StandardNormal {
    #[inline]
    fn sample<R: Rng + ?Sized>(&self, stream: &mut R) -> Portable {
        let mut recorder = Recorder { stream, last: [0; 2] };
        let value: f64 = recorder.sample(self);
        if value.abs() < NORMAL_TAIL {
            return Portable(value);
        }
        Portable((NORMAL_TAIL - libm::log(Replay(recorder.last[0]).sample(Open01)) / NORMAL_TAIL).copysign(value))
    }
}

/// Keeps the last two words that it passed on.
struct Recorder<'a, R: ?Sized> {
    stream: &'a mut R,
    last: [u64; 2],
}

/// Gives one word again.
struct Replay(u64);

macro_rules! words_only {
    () => {
        fn next_u32(&mut self) -> u32 {
            (self.next_u64() >> 32) as u32
        }

        fn fill_bytes(&mut self, bytes: &mut [u8]) {
            bytes.fill_with(|| self.next_u32() as u8);
        }
    };
}

impl<R: Rng + ?Sized> RngCore for Recorder<'_, R> {
    #[inline]
    fn next_u64(&mut self) -> u64 {
        self.last = [self.last[1], self.stream.next_u64()];
        self.last[1]
    }

    words_only!();
}

impl RngCore for Replay {
    fn next_u64(&mut self) -> u64 {
        self.0
    }

    words_only!();
}

macro_rules! uniform {
    ($($kind:ident)*) => {$(
        impl Distribution<Portable> for $kind {
            fn sample<R: Rng + ?Sized>(&self, stream: &mut R) -> Portable {
                Portable(stream.sample(self))
            }
        }
    )*};
}
uniform!(Open01 OpenClosed01 StandardUniform);

macro_rules! operators {
    ($($kind:ident $method:ident)*) => {$(
        impl $kind for Portable {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )*};
}
operators!(Add add Sub sub Mul mul Div div Rem rem);

/// Methods of `f64` that are exact, and so the same everywhere.
macro_rules! exact {
    (constants $from:ident: $($name:ident)*) => {$(
        fn $name() -> Self {
            Self(<f64 as $from>::$name())
        }
    )*};
    ($output:ty, $wrap:expr, $from:ident: $($name:ident($($argument:ident),*))*) => {$(
        fn $name(self $(, $argument: Self)*) -> $output {
            $wrap(<f64 as $from>::$name(self.0 $(, $argument.0)*))
        }
    )*};
}

macro_rules! from_libm {
    ($($name:ident($($argument:ident),*) = $function:ident)*) => {$(
        fn $name(self $(, $argument: Self)*) -> Self {
            Self(libm::$function(self.0 $(, $argument.0)*))
        }
    )*};
}

impl Float for Portable {
    exact!(constants Float: nan infinity neg_infinity neg_zero min_value min_positive_value max_value epsilon);
    exact!(bool, bool::from, Float: is_nan() is_infinite() is_finite() is_normal() is_sign_positive() is_sign_negative());
    exact!(FpCategory, FpCategory::from, Float: classify());
    exact!((u64, i16, i8), std::convert::identity, Float: integer_decode());
    exact!(Self, Self, Float: floor() ceil() round() trunc() fract() abs() signum() recip() sqrt() max(other) min(other));
    from_libm! {
        mul_add(factor, term) = fma  powf(power) = pow  exp() = exp  exp2() = exp2  ln() = log  log2() = log2
        log10() = log10  abs_sub(other) = fdim  cbrt() = cbrt  hypot(other) = hypot  sin() = sin  cos() = cos
        tan() = tan  asin() = asin  acos() = acos  atan() = atan  atan2(other) = atan2  exp_m1() = expm1
        ln_1p() = log1p  sinh() = sinh  cosh() = cosh  tanh() = tanh  asinh() = asinh  acosh() = acosh  atanh() = atanh
    }

    fn powi(self, power: i32) -> Self {
        self.powf(Self(power.into()))
    }

    fn log(self, base: Self) -> Self {
        self.ln() / base.ln()
    }

    fn sin_cos(self) -> (Self, Self) {
        (self.sin(), self.cos())
    }
}

impl FloatConst for Portable {
    exact!(constants FloatConst: E FRAC_1_PI FRAC_1_SQRT_2 FRAC_2_PI FRAC_2_SQRT_PI FRAC_PI_2 FRAC_PI_3 FRAC_PI_4);
    exact!(constants FloatConst: FRAC_PI_6 FRAC_PI_8 LN_10 LN_2 LOG10_E LOG2_E PI SQRT_2);
}

impl Neg for Portable {
    type Output = Self;
    exact!(Self, Self, Neg: neg());
}

impl Zero for Portable {
    exact!(constants Zero: zero);

    fn is_zero(&self) -> bool {
        self.0 == 0.0
    }
}

impl One for Portable {
    exact!(constants One: one);
}

impl Num for Portable {
    type FromStrRadixErr = <f64 as Num>::FromStrRadixErr;

    fn from_str_radix(text: &str, radix: u32) -> Result<Self, Self::FromStrRadixErr> {
        f64::from_str_radix(text, radix).map(Self)
    }
}

impl ToPrimitive for Portable {
    fn to_i64(&self) -> Option<i64> {
        self.0.to_i64()
    }

    fn to_u64(&self) -> Option<u64> {
        self.0.to_u64()
    }

    fn to_f64(&self) -> Option<f64> {
        Some(self.0)
    }
}

impl NumCast for Portable {
    fn from<T: ToPrimitive>(number: T) -> Option<Self> {
        number.to_f64().map(Self)
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_xoshiro::Xoshiro256PlusPlus as Stream;

    use super::*;

    fn agrees_to_the_last_digit<D: Distribution<f64> + Distribution<Portable> + Copy>(distribution: D, tail: f64) {
        let (mut ours, mut theirs, mut in_tail) = (Stream::seed_from_u64(1), Stream::seed_from_u64(1), 0);
        for _ in 0..500_000 {
            let (Portable(got), wanted): (_, f64) = (ours.sample(distribution), theirs.sample(distribution));
            assert!(got.to_bits().abs_diff(wanted.to_bits()) <= 1, "{got} {wanted}");
            in_tail += (got.abs() >= tail) as usize;
        }
        assert!(in_tail > 50);
    }

    #[test]
    fn the_tails_are_those_of_the_crate() {
        agrees_to_the_last_digit(Exp1, EXPONENTIAL_TAIL);
        agrees_to_the_last_digit(StandardNormal, NORMAL_TAIL);
    }
}
