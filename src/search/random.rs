//! The random streams that a seed gives.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

/// A generator whose output is fixed across versions and platforms.
pub(crate) type Stream = Xoshiro256PlusPlus;

/// The `index`-th of the independent streams that a seed gives.
pub(crate) fn stream(seed: u64, index: u64) -> Stream {
    let base = Stream::seed_from_u64(seed).next_u64();
    Stream::seed_from_u64(base.wrapping_add(index))
}
