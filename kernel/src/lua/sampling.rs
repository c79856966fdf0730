//! Distributions whose arguments have been checked, and draws from them. What a seed draws may never change.

use rand::{Rng, SeedableRng};
use rand_distr::{Distribution as _, Exp1, Gamma, LogNormal, Poisson, StandardNormal, Triangular, Weibull};
use rand_xoshiro::Xoshiro256PlusPlus as Stream;

use super::portable::Portable;
use crate::time::{Ticks, TimeError};

/// A range that this many draws all miss is almost never hit.
const TRIAL_DRAWS: u32 = 100_000;

/// What a draw stands for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gives {
    Number,
    /// In ticks.
    Duration,
    /// 0 or 1.
    Boolean,
    /// A position in a list, from 1.
    Item,
}

#[derive(Clone)]
pub(super) struct Distribution {
    pub(super) shape: Shape,
    pub(super) gives: Gives,
}

#[derive(Clone)]
pub(super) enum Shape {
    /// It takes nothing from the stream.
    Certain(f64),
    Uniform(f64, f64),
    Integer(i64, i64),
    Bernoulli(f64),
    Exponential(f64),
    Normal(f64, f64),
    /// The mean, and the same shape with a mean of 1.
    Lognormal(f64, LogNormal<Portable>),
    Triangular(Triangular<f64>),
    Gamma(Gamma<Portable>),
    Weibull(Weibull<Portable>),
    Poisson(Poisson<Portable>),
    /// The two ends, and two gammas, whose ratio is a beta.
    Pert(f64, f64, Box<[Gamma<Portable>; 2]>),
    /// Sorted.
    Empirical(Vec<f64>),
    /// A position up to this.
    Position(i32),
    /// A position, by the running totals of the weights.
    WeightedPosition(Vec<f64>),
    /// The value at a position that is drawn.
    OneOf(Box<Shape>, Vec<f64>),
    Truncated(Box<Shape>, f64, f64),
}

impl Distribution {
    /// A draw as a duration. Only a list can hold forever: any other infinity has overflowed.
    #[inline(always)]
    pub(super) fn ticks(&self, value: f64) -> Result<Ticks, TimeError> {
        Ticks::from_float(if matches!(self.shape, Shape::OneOf(..)) { value } else { value.min(f64::MAX) })
    }
}

impl Shape {
    /// `None` if the range is almost never hit. Finding that out takes nothing from any model's stream.
    pub(super) fn truncated(self, low: f64, high: f64) -> Option<Self> {
        let (inner, low, high) = match self {
            Self::Truncated(inner, from, to) => (inner, low.max(from), high.min(to)),
            other => (Box::new(other), low, high),
        };
        let mut stream = Stream::seed_from_u64(0);
        let is_hit = (0..TRIAL_DRAWS).any(|_| (low..=high).contains(&inner.sample_apart(&mut stream)));
        is_hit.then_some(Self::Truncated(inner, low, high))
    }

    #[inline(always)]
    pub(super) fn sample(&self, stream: &mut Stream) -> f64 {
        match self {
            Self::Certain(value) => *value,
            Self::Uniform(low, high) => low + (high - low) * stream.random::<f64>(),
            Self::Integer(low, high) => stream.random_range(*low..=*high) as f64,
            Self::Bernoulli(chance) => f64::from(u8::from(stream.random::<f64>() < *chance)),
            Self::Exponential(mean) => mean * stream.sample::<Portable, _>(Exp1).0,
            Self::Normal(mean, deviation) => mean + deviation * stream.sample::<Portable, _>(StandardNormal).0,
            Self::Lognormal(mean, of_mean_one) => mean * of_mean_one.sample(stream).0,
            Self::Triangular(triangular) => triangular.sample(stream),
            Self::Gamma(gamma) => gamma.sample(stream).0,
            Self::Weibull(weibull) => weibull.sample(stream).0,
            Self::Poisson(poisson) => poisson.sample(stream).0,
            Self::Pert(low, high, gammas) => {
                let [below, above] = [gammas[0].sample(stream).0, gammas[1].sample(stream).0];
                (low + (high - low) * (below / (below + above))).min(*high)
            }
            Self::Empirical(values) => {
                let place = stream.random::<f64>() * (values.len() - 1) as f64;
                let (low, high) = (values[place as usize], values[(place as usize + 1).min(values.len() - 1)]);
                (low + (high - low) * place.fract()).min(high)
            }
            Self::Position(length) => stream.random_range(1..=*length).into(),
            Self::WeightedPosition(totals) => {
                let total = totals[totals.len() - 1];
                let mark = total * stream.random::<f64>();
                (totals.partition_point(|reached| *reached <= mark && *reached < total) + 1) as f64
            }
            Self::OneOf(position, values) => values[position.sample_apart(stream) as usize - 1],
            // Its trial has shown that a hit comes soon enough.
            Self::Truncated(inner, low, high) => loop {
                let value = inner.sample_apart(stream);
                if (*low..=*high).contains(&value) {
                    break value;
                }
            },
        }
    }

    /// For a shape that is not known when compiling.
    #[inline(never)]
    pub(super) fn sample_apart(&self, stream: &mut Stream) -> f64 {
        self.sample(stream)
    }
}
