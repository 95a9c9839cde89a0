//! What every algorithm offers its island, and the helpers that several share.

use crate::search::context::Context;
use crate::search::population::{Member, Population};

/// One run of an algorithm, from a first population to convergence.
pub(in crate::search) trait Method {
    fn step(&mut self, context: &mut Context<'_>);

    /// Its present members.
    fn population(&self) -> &Population;

    /// Takes in a migrant, if that is of use.
    fn admit(&mut self, migrant: &Member) -> bool;

    /// Whether it has nothing left to gain, given the generations since its best last improved.
    fn has_converged(&self, stalled: usize) -> bool {
        stalled > 40 + 5 * self.population().dimension
    }
}

/// The indices of merits, least first. Counting the lesser ones has no branch to mispredict,
/// which for a small population is several times faster than a sort.
#[inline(always)]
pub(super) fn order_of(merits: &[f64]) -> Vec<usize> {
    /// The largest population that is ranked by counting. A power of two, for the index bits.
    const SMALL: usize = 64;
    let mut order: Vec<_> = (0..merits.len()).collect();
    if merits.len() > SMALL {
        order.sort_by(|&a, &b| merits[a].total_cmp(&merits[b]));
        return order;
    }
    // Integers in the same order, with the index in the lowest bits to break ties.
    let mut keys = [i64::MAX; SMALL];
    for ((key, merit), index) in keys.iter_mut().zip(merits).zip(0..) {
        let bits = merit.to_bits().cast_signed();
        *key = (bits ^ ((bits >> 63) & i64::MAX)) & !(SMALL as i64 - 1) | index;
    }
    for (index, key) in keys[..merits.len()].iter().enumerate() {
        order[keys.iter().filter(|other| *other < key).count()] = index;
    }
    order
}

/// Folds a value that has left the unit interval back into it.
#[inline]
pub(super) fn reflected(x: f64) -> f64 {
    if (0.0..=1.0).contains(&x) {
        x
    } else {
        1.0 - (x.rem_euclid(2.0) - 1.0).abs()
    }
}
