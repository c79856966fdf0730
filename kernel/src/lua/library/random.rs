//! The functions of `random`. What a seed draws may never change.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Stream;

use super::Functions;
use super::arguments::{Arguments, give};
use super::durations::give_duration;
use super::families::{self, Given, WHOLE_LIMIT, for_each_family, whole_between};
use crate::lua::host::Host;
use crate::lua::sampling::{Distribution, Gives};
use crate::lua::vm::{Held, Stack, native};
use crate::problem::Fallible;

#[inline(always)]
pub(super) fn with_stream<T>(host: &Host, work: impl FnOnce(&mut Stream) -> T) -> T {
    let id = host.instance.get();
    work(host.streams.borrow_mut().started(id, host.run.population.instance(id).identity))
}

/// A seed for a program, small enough for any language's generator.
pub(in crate::lua) fn draw_seed(host: &Host) -> u32 {
    with_stream(host, Rng::random)
}

pub(super) fn math_library() -> Functions {
    vec![(c"random", native(math_random)), (c"randomseed", native(math_randomseed))]
}

pub(super) fn random_library() -> Functions {
    macro_rules! functions {
        ($($family:ident $name:literal $arguments:literal $fields:tt;)*) => {
            vec![(c"shuffled", native(shuffled)), $(($name, native(|host, stack| {
                let call = concat!("random.", stringify!($family), $arguments);
                give_draw(host, stack, &families::$family(Given { stack, call, before: 0 })?)
            }))),*]
        };
    }
    for_each_family!(functions)
}

/// Pushes a draw. A list to choose from is the first argument.
#[inline(always)]
fn give_draw(host: &Host, stack: Stack<'_>, distribution: &Distribution) -> Fallible<i32> {
    let id = host.instance.get();
    let identity = host.run.population.instance(id).identity;
    let value = distribution.shape.sample(host.streams.borrow_mut().started(id, identity));
    give_drawn(host, stack, distribution, value, 1)
}

/// Pushes what a draw stands for. `list` is the position of the list to choose from, if there is one.
#[inline(always)]
pub(super) fn give_drawn(host: &Host, stack: Stack<'_>, from: &Distribution, value: f64, list: i32) -> Fallible<i32> {
    match from.gives {
        Gives::Number => give(stack, Held::Number(value)),
        Gives::Duration => give_duration(host, stack, from.ticks(value)),
        Gives::Boolean => give(stack, Held::Boolean(value != 0.0)),
        Gives::Item => {
            stack.push_element(Arguments(stack, "random.choice(list)").table(list)?, value as i32);
            Ok(1)
        }
    }
}

fn math_random(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let arguments = Arguments(stack, "math.random");
    let bound =
        |position: i32| arguments.number(position, "a number", |bound| bound.abs() <= WHOLE_LIMIT).map(f64::trunc);
    let (low, high) = match stack.top() {
        0 => return give(stack, Held::Number(with_stream(host, Rng::random))),
        1 => (1.0, bound(1)?),
        _ => (bound(1)?, bound(2)?),
    };
    give_draw(host, stack, &whole_between(arguments.1, low, high)?)
}

fn math_randomseed(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let seed = Arguments(stack, "math.randomseed(n)").number(1, "a number", |_| true)?;
    // Adding zero makes -0 and 0 one seed.
    with_stream(host, |stream| *stream = Stream::seed_from_u64((seed + 0.0).to_bits()));
    Ok(0)
}

fn shuffled(host: &Host, stack: Stack<'_>) -> Fallible<i32> {
    let list = Arguments(stack, "random.shuffled(list)").table(1)?;
    let mut order: Vec<i32> = (1..=stack.length(list) as i32).collect();
    with_stream(host, |stream| order.shuffle(stream));
    let result = stack.push_table(order.len());
    for (to, from) in (1..).zip(order) {
        stack.push_element(list, from);
        stack.set_element(result, to);
    }
    Ok(1)
}
