//! A random stream for each instance. What a seed draws may never change.

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus as Stream;

use crate::structure::{InstanceId, TOP, mix};

pub(super) struct Streams {
    seed: u64,
    /// Each is made at its first draw.
    instances: Vec<Option<Box<Stream>>>,
    /// For the simulation's own expressions.
    outside: Option<Box<Stream>>,
}

impl Streams {
    pub(super) fn new(seed: u64, instances: usize) -> Self {
        Self {
            seed,
            instances: vec![None; instances],
            outside: Some(Box::new(Stream::seed_from_u64(mix(mix(0, seed), u64::MAX)))),
        }
    }

    /// A slot goes to a member, which has yet to draw.
    pub(super) fn renew(&mut self, id: InstanceId) {
        self.instances.resize(self.instances.len().max(id as usize + 1), None);
        self.instances[id as usize] = None;
    }

    /// The stream of the instance whose path has the hash `identity`.
    #[inline]
    pub(super) fn started(&mut self, id: InstanceId, identity: u64) -> &mut Stream {
        let seed = self.seed;
        self.instances[id as usize].get_or_insert_with(|| Box::new(Stream::seed_from_u64(mix(mix(0, seed), identity))))
    }

    /// The simulation's own stream, to put back after a trial.
    pub(super) fn outside(&mut self) -> &mut Option<Box<Stream>> {
        &mut self.outside
    }

    /// An instance's stream, to put back after a look at it.
    pub(super) fn of(&mut self, id: InstanceId) -> &mut Option<Box<Stream>> {
        &mut self.instances[id as usize]
    }

    /// Trades the top instance's stream for the simulation's own, or back.
    pub(super) fn swap_outside(&mut self) {
        std::mem::swap(&mut self.instances[TOP as usize], &mut self.outside);
    }
}
