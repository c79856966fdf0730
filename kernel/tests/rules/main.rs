//! The rules of a run: who may touch a table, what rewriting keeps, both cycles, and the ways to stop or pace it.
#![allow(clippy::unwrap_used)]

#[path = "../../benches/speed/devstone.rs"]
mod devstone;
#[allow(dead_code, reason = "shared with the other test program")]
#[path = "../kernel/fixture.rs"]
mod fixture;
mod ownership;
mod pacing;
mod parallel;
mod repeating;
mod rewriting;
mod serving;
mod stopping;
mod watching;

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// The seeds of a property test: `usual` of them, or `PROPTEST_CASES` for a longer search.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("PROPTEST_CASES").map_or(usual, |cases| cases.parse().unwrap())
}

struct Dice(Xoshiro256PlusPlus);

impl Dice {
    fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    fn below(&mut self, limit: usize) -> usize {
        self.0.random_range(0..limit)
    }

    fn chance(&mut self, of_true: f64) -> bool {
        self.0.random_bool(of_true)
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }
}
