//! The functions of `random`. What a seed draws may never change.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_distr::{Distribution, Exp1, Gamma, LogNormal, Poisson, StandardNormal, Triangular, Weibull};
use rand_xoshiro::Xoshiro256PlusPlus as Stream;

use super::Functions;
use super::arguments::{Arguments, give};
use super::durations::{give_duration, mismatch};
use super::portable::Portable;
use crate::lua::host::Host;
use crate::lua::vm::{Held, Item, Stack, native};
use crate::problem::{Code, Fallible, Problem};
use crate::time::Ticks;

#[inline]
fn draw<T>(host: &Host, from: impl FnOnce(&mut Stream) -> T) -> T {
    let id = host.instance.get();
    from(host.streams.borrow_mut().started(id, host.run.structure.instances[id as usize].identity))
}

/// A seed for a program, small enough for any language's generator.
pub(in crate::lua) fn draw_seed(host: &Host) -> u32 {
    draw(host, Rng::random)
}

pub(super) fn math_library() -> Functions {
    vec![(c"random", native(math_random)), (c"randomseed", native(math_randomseed))]
}

pub(super) fn random_library() -> Functions {
    vec![
        (c"uniform", native(uniform)),
        (c"integer", native(integer)),
        (c"bernoulli", native(bernoulli)),
        (c"exponential", native(exponential)),
        (c"normal", native(normal)),
        (c"lognormal", native(lognormal)),
        (c"triangular", native(triangular)),
        (c"gamma", native(gamma)),
        (c"weibull", native(weibull)),
        (c"poisson", native(poisson)),
        (c"choice", native(choice)),
        (c"shuffled", native(shuffled)),
    ]
}

/// Whole numbers beyond this are not all doubles.
const WHOLE_LIMIT: f64 = (1_u64 << 53) as f64;

fn whole_between(host: &Host, arguments: Arguments<'_>, low: f64, high: f64) -> Fallible<i32> {
    if low > high {
        return Err(Problem::without_hint(
            Code::Lua,
            format!("{} has no whole number to choose from {low} to {high}.", arguments.1),
        ));
    }
    give(arguments.0, Held::Number(draw(host, |stream| stream.random_range(low as i64..=high as i64)) as f64))
}

fn math_random(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let arguments = Arguments(stack, "math.random");
    let bound =
        |position: i32| arguments.number(position, "a number", |bound| bound.abs() <= WHOLE_LIMIT).map(f64::trunc);
    match stack.top() {
        0 => give(stack, Held::Number(draw(host, Rng::random))),
        1 => whole_between(host, arguments, 1.0, bound(1)?),
        _ => whole_between(host, arguments, bound(1)?, bound(2)?),
    }
}

fn math_randomseed(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let seed = Arguments(stack, "math.randomseed(n)").number(1, "a number", |_| true)?;
    // Adding zero makes -0 and 0 one seed.
    draw(host, |stream| *stream = Stream::seed_from_u64((seed + 0.0).to_bits()));
    Ok(0)
}

fn integer(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let arguments = Arguments(stack, "random.integer(a, b)");
    let bound = |position: i32| {
        arguments.number(position, "a whole number", |bound| bound.fract() == 0.0 && bound.abs() <= WHOLE_LIMIT)
    };
    whole_between(host, arguments, bound(1)?, bound(2)?)
}

fn bernoulli(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let chance = Arguments(stack, "random.bernoulli(p)")
        .number(1, "a chance from 0 to 1", |chance| (0.0..=1.0).contains(&chance))?;
    give(stack, Held::Boolean(draw(host, Rng::random::<f64>) < chance))
}

fn poisson(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let mean = Arguments(stack, "random.poisson(mean)")
        .number(1, "a number from 0 to 1e15", |mean| (0.0..=1e15).contains(&mean))?;
    let count = Poisson::new(Portable(mean)).map_or(0.0, |poisson| draw(host, |stream| poisson.sample(stream).0));
    give(stack, Held::Number(count))
}

/// Draws from a distribution whose last `N` arguments, from `first` on, are all numbers or all durations.
/// `sample` gives `None` unless they meet `condition`.
#[inline(always)]
fn continuous<const N: usize>(
    host: &Host,
    arguments: Arguments<'_>,
    first: i32,
    condition: &str,
    sample: impl FnOnce([f64; N], &mut Stream) -> Option<f64>,
) -> Fallible<i32> {
    let stack = arguments.0;
    let mut values = [0.0; N];
    let mut is_duration = false;
    for (position, value) in (first..).zip(&mut values) {
        *value = match stack.get(position) {
            Item::Number(number) if number.is_finite() && !is_duration => number,
            Item::Duration(ticks) if !ticks.is_forever() && (is_duration || position == first) => {
                is_duration = true;
                ticks.to_float()
            }
            item @ (Item::Number(_) | Item::Duration(_))
                if matches!(item, Item::Duration(_)) != is_duration && position > first =>
            {
                return Err(mismatch(stack.get(first), "mixed with", item).about(arguments.1));
            }
            _ => return Err(arguments.refuse(position, "a finite number or duration")),
        };
    }
    match draw(host, |stream| sample(values, stream)) {
        None => Err(Problem::without_hint(Code::Lua, format!("{} needs {condition}.", arguments.1))),
        Some(ticks) if is_duration => give_duration(host, stack, Ticks::from_float(ticks.min(f64::MAX))),
        Some(number) => give(stack, Held::Number(number)),
    }
}

fn uniform(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    continuous(host, Arguments(stack, "random.uniform(a, b)"), 1, "a <= b", |[low, high], stream| {
        (low <= high && (high - low).is_finite()).then(|| low + (high - low) * stream.random::<f64>())
    })
}

fn exponential(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    continuous(host, Arguments(stack, "random.exponential(mean)"), 1, "a mean of zero or more", |[mean], stream| {
        (mean >= 0.0).then(|| mean * stream.sample::<Portable, _>(Exp1).0)
    })
}

fn normal(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    continuous(
        host,
        Arguments(stack, "random.normal(mean, sd)"),
        1,
        "an sd of zero or more",
        |[mean, deviation], stream| {
            (deviation >= 0.0).then(|| mean + deviation * stream.sample::<Portable, _>(StandardNormal).0)
        },
    )
}

fn lognormal(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    continuous(
        host,
        Arguments(stack, "random.lognormal(mean, sd)"),
        1,
        "a mean above zero and an sd of zero or more",
        |[mean, deviation], stream| {
            let of_mean_one =
                LogNormal::from_mean_cv(Portable(1.0), Portable(deviation / mean)).ok().filter(|_| mean > 0.0)?;
            Some(if deviation == 0.0 { mean } else { mean * of_mean_one.sample(stream).0 })
        },
    )
}

fn triangular(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    continuous(
        host,
        Arguments(stack, "random.triangular(low, mode, high)"),
        1,
        "low <= mode <= high",
        |[low, mode, high], stream| Some(Triangular::new(low, high, mode).ok()?.sample(stream)),
    )
}

fn gamma(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let arguments = Arguments(stack, "random.gamma(shape, scale)");
    let shape = arguments.number(1, "a number above zero", |shape| shape > 0.0)?;
    continuous(host, arguments, 2, "a scale above zero", |[scale], stream| {
        Some(Gamma::new(Portable(shape), Portable(scale)).ok()?.sample(stream).0)
    })
}

fn weibull(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let arguments = Arguments(stack, "random.weibull(shape, scale)");
    let shape = arguments.number(1, "a number above zero", |shape| shape > 0.0)?;
    continuous(host, arguments, 2, "a scale above zero", |[scale], stream| {
        Some(Weibull::new(Portable(scale), Portable(shape)).ok()?.sample(stream).0)
    })
}

fn choice(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let arguments = Arguments(stack, "random.choice(list, weights)");
    let refuse = |need: &str| Problem::without_hint(Code::Lua, format!("random.choice needs {need}."));
    let list = arguments.table(1)?;
    let length = stack.length(list) as i32;
    if length == 0 {
        return Err(refuse("a list with something in it"));
    }
    let index = if let Item::Nil = stack.get(2) {
        draw(host, |stream| stream.random_range(1..=length))
    } else {
        let weights = arguments.table(2)?;
        let mut total = 0.0;
        let running_total = |index: i32| {
            stack.push_element(weights, index);
            let Item::Number(weight @ 0.0..) = stack.get(-1) else { return None };
            stack.pop(1);
            total += weight;
            Some(total)
        };
        let totals: Option<Vec<f64>> = (1..=length).map(running_total).collect();
        let totals = totals.filter(|_| stack.length(weights) as i32 == length && total > 0.0 && total.is_finite());
        let totals = totals.ok_or_else(|| refuse("one weight for each item: numbers of zero or more, not all zero"))?;
        let mark = total * draw(host, Rng::random::<f64>);
        totals.partition_point(|reached| *reached <= mark && *reached < total) as i32 + 1
    };
    stack.push_element(list, index);
    Ok(1)
}

fn shuffled(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let list = Arguments(stack, "random.shuffled(list)").table(1)?;
    let mut order: Vec<i32> = (1..=stack.length(list) as i32).collect();
    draw(host, |stream| order.shuffle(stream));
    let result = stack.push_table(order.len());
    for (to, from) in (1..).zip(order) {
        stack.push_element(list, from);
        stack.set_element(result, to);
    }
    Ok(1)
}
