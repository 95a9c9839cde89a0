//! CMA-ES with the active covariance update (Hansen's tutorial of 2016), on a Cholesky factor.
//!
//! Samples are stored a variable to a row, so that the matrix work runs along the members in SIMD.

use std::sync::LazyLock;

use rand::{Rng, RngExt};
use rand_distr::StandardNormal;
use serde::{Deserialize, Serialize};

use super::method::Method;
use crate::astro::lanes::{InstructionSet, MAX_LANES, Real, SimdKernel};
use crate::search::context::Context;
use crate::search::population::{Member, Population};
use crate::search::random::{Stream, stream};

/// Within this of a bound the map to the cube is a parabola, so that an optimum on the bound is a smooth one.
const MARGIN: f64 = 0.03;
/// What a unit of violation counts for at first.
pub(in crate::search) const LEAST_PENALTY: f64 = 2.0;
/// At this penalty, feasibility comes before any cost.
const MOST_PENALTY: f64 = 1e8;
/// The penalty's factor in a generation whose best is infeasible; otherwise its divisor.
const PENALTY_GROWTH: f64 = 1.15;

/// Normal deviates for a look-up: ten random bits each, where drawing one would take most of a step's time.
static NORMALS: LazyLock<[f64; 1024]> = LazyLock::new(|| {
    let mut rng = stream(0, 0);
    let mut sizes: Vec<f64> = (0..512 * 16)
        .map(|_| rng.sample::<f64, _>(StandardNormal).abs())
        .collect();
    sizes.sort_by(f64::total_cmp);
    let table: [f64; 1024] = std::array::from_fn(|index| {
        sizes[index / 2 * 16 + 8] * if index % 2 == 0 { 1.0 } else { -1.0 }
    });
    let deviation = (table.iter().map(|x| x * x).sum::<f64>() / 1024.0).sqrt();
    table.map(|x| x / deviation)
});

#[inline(always)]
fn into_cube<R: Real>(y: R) -> R {
    // Mirror about −MARGIN and 1 + MARGIN, then round both corners.
    const PERIOD: f64 = 2.0 * (1.0 + 2.0 * MARGIN);
    let shifted = y + MARGIN;
    let from_low = (shifted - (shifted * PERIOD.recip()).nearest_whole() * PERIOD).abs();
    let from_high = -from_low + PERIOD / 2.0;
    let near_high = R::select(
        from_high.below(2.0 * MARGIN),
        from_high.squared() * (-0.25 / MARGIN) + 1.0,
        from_low - MARGIN,
    );
    R::select(
        from_low.below(2.0 * MARGIN),
        from_low.squared() * (0.25 / MARGIN),
        near_high,
    )
}

fn out_of_cube(x: f64) -> f64 {
    let from_bound = |gap: f64| {
        if gap < MARGIN {
            (4.0 * MARGIN * gap.max(0.0)).sqrt() - MARGIN
        } else {
            gap
        }
    };
    if x < 0.5 {
        from_bound(x)
    } else {
        1.0 - from_bound(1.0 - x)
    }
}

/// The constants of the method, which follow from the dimension and the number of members.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Rates {
    /// By rank; negative for the worse half.
    weights: Vec<f64>,
    effective_members: f64,
    step_path: f64,
    damping: f64,
    shape_path: f64,
    rank_one: f64,
    rank_many: f64,
}

impl Rates {
    fn new(dimension: usize, members: usize) -> Self {
        let n = dimension as f64;
        let raw: Vec<_> = (1..=members)
            .map(|rank| ((members + 1) as f64 / 2.0 / rank as f64).ln())
            .collect();
        let sums = |part: &[f64]| {
            (
                part.iter().sum::<f64>().abs(),
                part.iter().sum::<f64>().powi(2) / part.iter().map(|w| w * w).sum::<f64>(),
            )
        };
        let ((better_sum, effective), (worse_sum, worse_effective)) =
            (sums(&raw[..members / 2]), sums(&raw[members / 2..]));
        let rank_one = 2.0 / ((n + 1.3).powi(2) + effective);
        let rank_many = (2.0 * (effective - 1.75 + 1.0 / effective)
            / ((n + 2.0).powi(2) + effective))
            .min(0.9 - rank_one);
        let worse_scale = (1.0 + rank_one / rank_many)
            .min(1.0 + 2.0 * worse_effective / (effective + 2.0))
            .min((1.0 - rank_one - rank_many) / (n * rank_many));
        let step_path = (effective + 2.0) / (n + effective + 5.0);
        Self {
            weights: raw
                .iter()
                .map(|&w| {
                    if w > 0.0 {
                        w / better_sum
                    } else {
                        w * worse_scale / worse_sum
                    }
                })
                .collect(),
            effective_members: effective,
            step_path,
            damping: 1.0
                + step_path
                + 2.0 * (((effective - 1.0) / (n + 1.0)).sqrt() - 1.0).max(0.0),
            shape_path: (4.0 + effective / n) / (n + 4.0 + 2.0 * effective / n),
            rank_one,
            rank_many,
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::search) struct Cma {
    rates: Rates,
    mean: Vec<f64>,
    step_size: f64,
    /// Lower triangles of square matrices, by rows.
    covariance: Vec<f64>,
    factor: Vec<f64>,
    step_path: Vec<f64>,
    shape_path: Vec<f64>,
    /// A row for each variable, padded to whole registers: the normal deviates, and those shaped by the factor.
    deviates: Vec<f64>,
    offsets: Vec<f64>,
    samples: Population,
    generation: usize,
    /// Grows while the best sample is infeasible, until feasibility comes first.
    penalty: f64,
    /// The merit of this generation's best, and by how much its median is worse.
    pub(super) leading_merit: f64,
    pub(super) merit_spread: f64,
    degenerate: bool,
}

impl Cma {
    /// A round cloud about `centre`.
    pub(in crate::search) fn isotropic(centre: &[f64], spread: f64, members: usize) -> Self {
        Self::new(centre, &vec![spread; centre.len()], members)
    }

    /// A cloud about `centre` with a standard deviation for each variable.
    pub(super) fn new(centre: &[f64], spreads: &[f64], members: usize) -> Self {
        let dimension = centre.len();
        let mut factor = vec![0.0; dimension * dimension];
        for (axis, (&x, &spread)) in centre.iter().zip(spreads).enumerate() {
            let inward = (x + spread.copysign(0.5 - x)).clamp(0.0, 1.0);
            factor[axis * (dimension + 1)] =
                (out_of_cube(inward) - out_of_cube(x)).abs().max(1e-12);
        }
        let table = vec![0.0; dimension * members.next_multiple_of(MAX_LANES)];
        Self {
            rates: Rates::new(dimension, members),
            mean: centre.iter().map(|&x| out_of_cube(x)).collect(),
            step_size: 1.0,
            covariance: factor.iter().map(|x| x * x).collect(),
            factor,
            step_path: vec![0.0; dimension],
            shape_path: vec![0.0; dimension],
            deviates: table.clone(),
            offsets: table,
            samples: Population::blank(dimension, members),
            generation: 0,
            penalty: LEAST_PENALTY,
            leading_merit: f64::INFINITY,
            merit_spread: f64::INFINITY,
            degenerate: false,
        }
    }

    /// Whether the better half of a generation agrees to this share of its cost, or it can go no further.
    pub(in crate::search) fn has_settled(&self, share: f64) -> bool {
        let decided = self.penalty >= MOST_PENALTY
            || self.samples.scores.iter().any(|score| score.is_feasible());
        let agreed =
            self.generation > 5 && self.merit_spread <= share * self.leading_merit.abs().max(0.01);
        (decided && agreed) || self.degenerate || self.generation > 1000 + 500 * self.mean.len()
    }

    pub(in crate::search) fn widen(&mut self, factor: f64) {
        self.step_size *= factor;
        (self.merit_spread, self.degenerate) = (f64::INFINITY, false);
    }

    fn stride(&self) -> usize {
        self.deviates.len() / self.mean.len()
    }

    #[inline(always)]
    fn sample<R: Real>(&mut self, zero: R, rng: &mut Stream) {
        let normals = &*NORMALS;
        for four in self.deviates.chunks_exact_mut(4) {
            let bits = rng.next_u64();
            for (slot, deviate) in four.iter_mut().enumerate() {
                *deviate = normals[(bits >> (16 * slot)) as usize % normals.len()];
            }
        }
        let (dimension, stride, members) = (self.mean.len(), self.stride(), self.samples.len());
        for first in (0..members).step_by(R::LANES) {
            for axis in 0..dimension {
                let mut offset = zero;
                for (&entry, deviates) in self.factor[axis * dimension..][..=axis]
                    .iter()
                    .zip(self.deviates.chunks_exact(stride))
                {
                    offset = zero
                        .load(&deviates[first..])
                        .mul_add(zero.splat(entry), offset);
                }
                offset.store(&mut self.offsets[axis * stride + first..]);
                let values = into_cube(offset * self.step_size + self.mean[axis]).lanes();
                for (point, &value) in self.samples.points[first * dimension..]
                    .chunks_exact_mut(dimension)
                    .zip(&values[..R::LANES])
                {
                    point[axis] = value;
                }
            }
        }
    }

    /// Each member's weight, in the order of the members, padded with zeros.
    #[inline(always)]
    fn weigh(&mut self) -> Vec<f64> {
        let merits = self.samples.merits(self.penalty);
        let ranked = crate::search::algorithms::method::order_of(&merits);
        self.leading_merit = merits[ranked[0]];
        self.merit_spread = merits[ranked[ranked.len() / 2]] - self.leading_merit;
        let feasible = self.samples.scores[ranked[0]].is_feasible();
        let growth = if feasible {
            PENALTY_GROWTH.recip()
        } else {
            PENALTY_GROWTH
        };
        self.penalty = (self.penalty * growth).clamp(LEAST_PENALTY, MOST_PENALTY);
        let mut weights = vec![0.0; self.stride()];
        for (&member, &weight) in ranked.iter().zip(&self.rates.weights) {
            weights[member] = weight;
        }
        weights
    }

    #[inline(always)]
    fn learn<R: Real>(&mut self, zero: R) {
        let (dimension, stride, mut weights) = (self.mean.len(), self.stride(), self.weigh());
        let (n, rates) = (dimension as f64, &self.rates);
        let mut scratch: Vec<_> = weights.iter().map(|weight| weight.max(0.0)).collect();
        let gain = |rate: f64| (rate * (2.0 - rate) * rates.effective_members).sqrt();
        let (step_gain, shape_gain) = (gain(rates.step_path), gain(rates.shape_path));
        for (path, deviates) in self
            .step_path
            .iter_mut()
            .zip(self.deviates.chunks_exact(stride))
        {
            *path = (1.0 - rates.step_path) * *path + step_gain * dot(zero, deviates, &scratch);
        }
        let path_ratio = self.step_path.iter().map(|x| x * x).sum::<f64>().sqrt()
            / (n.sqrt() * (1.0 - 0.25 / n));
        // While the step size is catching up, the shape is not stretched as well.
        let shape_gain = if path_ratio < 1.4 + 2.0 / (n + 1.0) {
            shape_gain
        } else {
            0.0
        };
        for ((mean, path), offsets) in self
            .mean
            .iter_mut()
            .zip(&mut self.shape_path)
            .zip(self.offsets.chunks_exact(stride))
        {
            let shift = dot(zero, offsets, &scratch);
            *mean += self.step_size * shift;
            *path = (1.0 - rates.shape_path) * *path + shape_gain * shift;
        }
        self.step_size *= (rates.step_path / rates.damping * (path_ratio - 1.0))
            .min(1.0)
            .exp();

        let decay = 1.0 - rates.rank_one - rates.rank_many * rates.weights.iter().sum::<f64>();
        for first in (0..stride).step_by(R::LANES) {
            let mut length_squared = zero + 1e-30;
            for deviates in self.deviates.chunks_exact(stride) {
                length_squared = zero.load(&deviates[first..]).squared() + length_squared;
            }
            // Scaling the negative weights so keeps the covariance positive.
            let weight = zero.load(&weights[first..]) * rates.rank_many;
            R::select(weight.below(0.0), weight * n / length_squared, weight)
                .store(&mut weights[first..]);
        }
        for (row, offsets) in self.offsets.chunks_exact(stride).enumerate() {
            for ((product, offset), weight) in scratch.iter_mut().zip(offsets).zip(&weights) {
                *product = offset * weight;
            }
            let along = rates.rank_one * self.shape_path[row];
            let entries = self.covariance[row * dimension..][..=row].iter_mut();
            for ((entry, others), path) in entries
                .zip(self.offsets.chunks_exact(stride))
                .zip(&self.shape_path)
            {
                *entry = decay * *entry + along * path + dot(zero, others, &scratch);
            }
        }
        self.generation += 1;
        // The shape changes by about this much a generation, so the factor need not follow each one.
        if self
            .generation
            .is_multiple_of((0.15 / (rates.rank_one + rates.rank_many)).ceil() as usize)
        {
            self.factorise();
        }
    }

    /// Cholesky's factorisation.
    #[inline(always)]
    fn factorise(&mut self) {
        let dimension = self.mean.len();
        let (mut widest, mut reciprocals) = (0.0_f64, Vec::with_capacity(dimension));
        for row in 0..dimension {
            let (above, current) = self.factor.split_at_mut(row * dimension);
            let covariance = &mut self.covariance[row * dimension..][..=row];
            for (column, (earlier, reciprocal)) in
                above.chunks_exact(dimension).zip(&reciprocals).enumerate()
            {
                let known: f64 = current[..column]
                    .iter()
                    .zip(earlier)
                    .map(|(a, b)| a * b)
                    .sum();
                current[column] = (covariance[column] - known) * reciprocal;
            }
            let explained: f64 = current[..row].iter().map(|x| x * x).sum();
            covariance[row] = covariance[row].max(explained * (1.0 + 1e-14)).max(1e-300);
            current[row] = (covariance[row] - explained).sqrt();
            reciprocals.push(current[row].recip());
            widest = widest.max(covariance[row]);
        }
        let extent = self.step_size * widest.sqrt();
        self.degenerate =
            !(1e-13..1e3).contains(&extent) || !reciprocals.iter().all(|x: &f64| x.is_finite());
    }
}

#[inline(always)]
fn dot<R: Real>(zero: R, a: &[f64], b: &[f64]) -> f64 {
    let mut sum = zero;
    for (a, b) in a.chunks_exact(R::LANES).zip(b.chunks_exact(R::LANES)) {
        sum = zero.load(a).mul_add(zero.load(b), sum);
    }
    sum.sum()
}

struct Generation<'a, 'b>(&'a mut Cma, &'a mut Context<'b>);

impl SimdKernel for Generation<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self, zero: R) {
        let Self(cma, context) = self;
        cma.sample(zero, context.rng);
        context.evaluate(&mut cma.samples);
        cma.learn(zero);
    }
}

impl Method for Cma {
    fn step(&mut self, context: &mut Context<'_>) {
        if !self.degenerate {
            InstructionSet::chosen().run(Generation(self, context));
        }
    }

    fn population(&self) -> &Population {
        &self.samples
    }

    /// A cloud has no member to replace: it moves to a migrant that beats all its samples.
    fn admit(&mut self, migrant: &Member) -> bool {
        let better = migrant
            .score
            .beats(self.samples.scores[self.samples.best()]);
        if better {
            *self = Self::isotropic(&migrant.point, 0.01, self.samples.len());
            self.samples.set(0, &migrant.point, migrant.score);
        }
        better
    }

    fn has_converged(&self, _: usize) -> bool {
        self.has_settled(1e-9)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_map_to_the_cube_stays_inside_it_and_has_an_inverse() {
        for step in 0..=1000 {
            let x = f64::from(step) / 1000.0;
            assert!((into_cube(out_of_cube(x)) - x).abs() < 1e-14);
            assert!((0.0..=1.0).contains(&into_cube(20.0 * x - 10.0)));
        }
    }
}
