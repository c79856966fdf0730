//! Reads and checks the arguments of each kind of distribution, for `random` and `distribution` alike.

use rand_distr::{Gamma, LogNormal, Poisson, Triangular, Weibull};

use super::durations::mismatch;
use crate::lua::portable::Portable;
use crate::lua::sampling::{Distribution, Gives, Shape};
use crate::lua::vm::{Item, Stack, Table};
use crate::problem::{Code, Fallible, Problem};

/// Calls a macro with each kind that both libraries have: its name, its arguments in errors, and its fields.
macro_rules! for_each_family {
    ($with:ident) => {
        $with! {
            uniform c"uniform" "(a, b)" ["low", "high"];
            integer c"integer" "(a, b)" ["low", "high"];
            bernoulli c"bernoulli" "(p)" ["chance"];
            exponential c"exponential" "(mean)" ["mean"];
            normal c"normal" "(mean, sd)" ["mean", "sd"];
            lognormal c"lognormal" "(mean, sd)" ["mean", "sd"];
            triangular c"triangular" "(low, mode, high)" ["low", "mode", "high"];
            pert c"pert" "(low, mode, high)" ["low", "mode", "high"];
            gamma c"gamma" "(shape, scale)" ["shape", "scale"];
            weibull c"weibull" "(shape, scale)" ["shape", "scale"];
            poisson c"poisson" "(mean)" ["mean"];
            choice c"choice" "(list, weights)" ["list", "weights"];
            empirical c"empirical" "(list)" ["list"];
        }
    };
}
pub(super) use for_each_family;

/// Whole numbers beyond this are not all doubles.
pub(super) const WHOLE_LIMIT: f64 = (1_u64 << 53) as f64;

/// Arguments that lie on the stack above the position `before`, and how their call should look.
#[derive(Clone, Copy)]
pub(super) struct Given<'a> {
    pub(super) stack: Stack<'a>,
    pub(super) call: &'static str,
    pub(super) before: i32,
}

impl<'a> Given<'a> {
    #[inline(always)]
    pub(super) fn get(self, argument: i32) -> Item<'a> {
        self.stack.get(self.before + argument)
    }

    #[cold]
    pub(super) fn refuse(self, argument: i32, wanted: &str) -> Box<Problem> {
        super::arguments::wrong_argument(self.call, argument, wanted, self.get(argument))
    }

    #[cold]
    pub(super) fn needs(self, condition: &str) -> Box<Problem> {
        Problem::without_hint(Code::Lua, format!("{} needs {condition}.", self.call))
    }

    #[inline(always)]
    fn number(self, argument: i32, wanted: &str, is_fit: impl FnOnce(f64) -> bool) -> Fallible<f64> {
        match self.get(argument) {
            Item::Number(number) if number.is_finite() && is_fit(number) => Ok(number),
            _ => Err(self.refuse(argument, wanted)),
        }
    }

    fn table(self, argument: i32) -> Fallible<Table> {
        self.stack.table(self.before + argument).ok_or_else(|| self.refuse(argument, "a table"))
    }

    /// A distribution whose last `N` arguments, from `first` on, are all numbers or all durations.
    /// `shape` gives `None` unless they meet `condition`.
    #[inline(always)]
    fn continuous<const N: usize>(
        self,
        first: i32,
        condition: &str,
        shape: impl FnOnce([f64; N]) -> Option<Shape>,
    ) -> Fallible<Distribution> {
        let (mut values, mut is_duration) = ([0.0; N], false);
        for (argument, value) in (first..).zip(&mut values) {
            *value = match self.get(argument) {
                Item::Number(number) if number.is_finite() && !is_duration => number,
                Item::Duration(ticks) if !ticks.is_forever() && (is_duration || argument == first) => {
                    is_duration = true;
                    ticks.to_float()
                }
                item @ (Item::Number(_) | Item::Duration(_))
                    if matches!(item, Item::Duration(_)) != is_duration && argument > first =>
                {
                    return Err(mismatch(self.get(first), "mixed with", item).about(self.call));
                }
                _ => return Err(self.refuse(argument, "a finite number or duration")),
            };
        }
        let shape = shape(values).ok_or_else(|| self.needs(condition))?;
        Ok(Distribution { shape, gives: if is_duration { Gives::Duration } else { Gives::Number } })
    }
}

/// A list's values, if they are all numbers or all durations.
pub(super) fn quantities(stack: Stack<'_>, list: Table) -> Option<(Vec<f64>, Gives)> {
    let mut kind = None;
    let read = |index: i32| {
        stack.push_element(list, index);
        let found = match stack.get(-1) {
            Item::Number(number) => Some((number, Gives::Number)),
            Item::Duration(ticks) => Some((ticks.to_float(), Gives::Duration)),
            _ => None,
        };
        stack.pop(1);
        found.filter(|(_, gives)| kind.get_or_insert(*gives) == gives).map(|(value, _)| value)
    };
    (1..=stack.length(list) as i32).map(read).collect::<Option<_>>().zip(kind)
}

pub(super) fn whole_between(call: &str, low: f64, high: f64) -> Fallible<Distribution> {
    if low > high {
        let message = format!("{call} has no whole number to choose from {low} to {high}.");
        return Err(Problem::without_hint(Code::Lua, message));
    }
    Ok(Distribution { shape: Shape::Integer(low as i64, high as i64), gives: Gives::Number })
}

#[inline(always)]
pub(super) fn integer(given: Given<'_>) -> Fallible<Distribution> {
    let bound =
        |argument| given.number(argument, "a whole number", |bound| bound.fract() == 0.0 && bound.abs() <= WHOLE_LIMIT);
    whole_between(given.call, bound(1)?, bound(2)?)
}

#[inline(always)]
pub(super) fn bernoulli(given: Given<'_>) -> Fallible<Distribution> {
    let chance = given.number(1, "a chance from 0 to 1", |chance| (0.0..=1.0).contains(&chance))?;
    Ok(Distribution { shape: Shape::Bernoulli(chance), gives: Gives::Boolean })
}

pub(super) fn poisson(given: Given<'_>) -> Fallible<Distribution> {
    let mean = given.number(1, "a number from 0 to 1e15", |mean| (0.0..=1e15).contains(&mean))?;
    Ok(Distribution {
        shape: Poisson::new(Portable(mean)).map_or(Shape::Certain(0.0), Shape::Poisson),
        gives: Gives::Number,
    })
}

#[inline(always)]
pub(super) fn uniform(given: Given<'_>) -> Fallible<Distribution> {
    given.continuous(1, "a <= b", |[low, high]| {
        (low <= high && (high - low).is_finite()).then_some(Shape::Uniform(low, high))
    })
}

#[inline(always)]
pub(super) fn exponential(given: Given<'_>) -> Fallible<Distribution> {
    given.continuous(1, "a mean of zero or more", |[mean]| (mean >= 0.0).then_some(Shape::Exponential(mean)))
}

#[inline(always)]
pub(super) fn normal(given: Given<'_>) -> Fallible<Distribution> {
    given.continuous(1, "an sd of zero or more", |[mean, sd]| (sd >= 0.0).then_some(Shape::Normal(mean, sd)))
}

pub(super) fn lognormal(given: Given<'_>) -> Fallible<Distribution> {
    given.continuous(1, "a mean above zero and an sd of zero or more", |[mean, sd]| {
        let of_mean_one = LogNormal::from_mean_cv(Portable(1.0), Portable(sd / mean)).ok().filter(|_| mean > 0.0)?;
        Some(if sd == 0.0 { Shape::Certain(mean) } else { Shape::Lognormal(mean, of_mean_one) })
    })
}

pub(super) fn triangular(given: Given<'_>) -> Fallible<Distribution> {
    given.continuous(1, "low <= mode <= high", |[low, mode, high]| {
        Triangular::new(low, high, mode).ok().map(Shape::Triangular)
    })
}

pub(super) fn pert(given: Given<'_>) -> Fallible<Distribution> {
    given.continuous(1, "low <= mode <= high", |[low, mode, high]| {
        let gamma = |side: f64| Gamma::new(Portable(1.0 + 4.0 * (side / (high - low))), Portable(1.0)).ok();
        match (low..=high).contains(&mode) && (high - low).is_finite() {
            true if low == high => Some(Shape::Certain(low)),
            true => Some(Shape::Pert(low, high, Box::new([gamma(mode - low)?, gamma(high - mode)?]))),
            false => None,
        }
    })
}

pub(super) fn gamma(given: Given<'_>) -> Fallible<Distribution> {
    let shape = Portable(given.number(1, "a number above zero", |shape| shape > 0.0)?);
    given.continuous(2, "a scale above zero", |[scale]| Gamma::new(shape, Portable(scale)).ok().map(Shape::Gamma))
}

pub(super) fn weibull(given: Given<'_>) -> Fallible<Distribution> {
    let shape = Portable(given.number(1, "a number above zero", |shape| shape > 0.0)?);
    given.continuous(2, "a scale above zero", |[scale]| Weibull::new(Portable(scale), shape).ok().map(Shape::Weibull))
}

pub(super) fn choice(given: Given<'_>) -> Fallible<Distribution> {
    let length = given.stack.length(given.table(1)?);
    if length == 0 {
        return Err(given.needs("a list with something in it"));
    }
    if let Item::Nil = given.get(2) {
        return Ok(Distribution { shape: Shape::Position(length as i32), gives: Gives::Item });
    }
    let is_fit = |(weights, gives): &(Vec<f64>, Gives)| {
        let total: f64 = weights.iter().sum();
        *gives == Gives::Number
            && weights.len() == length
            && weights.iter().all(|weight| *weight >= 0.0)
            && total > 0.0
            && total.is_finite()
    };
    let weights = quantities(given.stack, given.table(2)?).filter(is_fit);
    let (mut totals, _) =
        weights.ok_or_else(|| given.needs("one weight for each item: numbers of zero or more, not all zero"))?;
    (1..length).for_each(|position| totals[position] += totals[position - 1]);
    Ok(Distribution { shape: Shape::WeightedPosition(totals), gives: Gives::Item })
}

pub(super) fn empirical(given: Given<'_>) -> Fallible<Distribution> {
    let list = quantities(given.stack, given.table(1)?)
        .filter(|(values, _)| values.iter().all(|value| value.abs() < f64::MAX / 2.0));
    let (mut values, gives) = list.ok_or_else(|| given.needs("a list of finite numbers, or of finite durations"))?;
    values.sort_by(f64::total_cmp);
    Ok(Distribution { shape: Shape::Empirical(values), gives })
}
