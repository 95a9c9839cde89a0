//! Children for NSGA-II: half by differential evolution, which follows slanted valleys, and half by
//! Deb's simulated binary crossover, which mixes variables that are independent.

use rand::RngExt;

use super::ranking::Entry;
use crate::search::random::Stream;

/// The distribution index of the crossover: the higher, the nearer a child stays to its parents.
const CROSSOVER_INDEX: f64 = 15.0;
/// The distribution index of the mutation: the higher, the shorter its steps.
const MUTATION_INDEX: f64 = 20.0;

/// `parents` are sorted best first.
pub(super) fn child(parents: &[Entry], rng: &mut Stream) -> Vec<f64> {
    let mut any = || rng.random_range(0..parents.len());
    let [base, mate] = [(); 2].map(|()| &parents[any().min(any())].point);
    let mut point = base.clone();
    if rng.random() {
        let [from, to] = [(); 2].map(|()| &parents[rng.random_range(0..parents.len())].point);
        // Short steps refine a front; long ones extend it.
        let factor = rng.random::<f64>().powi(2);
        for (x, (from, to)) in point.iter_mut().zip(from.iter().zip(to)) {
            *x += factor * (to - from);
        }
    } else {
        cross(&mut point, mate, rng);
        mutate(&mut point, rng);
    }
    point.iter_mut().for_each(|x| *x = x.clamp(0.0, 1.0));
    point
}

fn cross(point: &mut [f64], mate: &[f64], rng: &mut Stream) {
    for (x, other) in point.iter_mut().zip(mate) {
        if rng.random() {
            let draw: f64 = rng.random();
            let spread = if draw < 0.5 {
                2.0 * draw
            } else {
                0.5 / (1.0 - draw)
            };
            let side = if rng.random() { 0.5 } else { -0.5 };
            *x = x.midpoint(*other)
                + side * spread.powf((CROSSOVER_INDEX + 1.0).recip()) * (*x - other);
        }
    }
}

fn mutate(point: &mut [f64], rng: &mut Stream) {
    let chance = (point.len() as f64).recip();
    for x in point {
        if rng.random::<f64>() < chance {
            let size = 1.0 - rng.random::<f64>().powf((MUTATION_INDEX + 1.0).recip());
            *x += if rng.random() { size } else { -size };
        }
    }
}
