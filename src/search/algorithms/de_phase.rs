//! The explorer's first phase: a differential evolution that is quick to pick a basin.
//!
//! Each trial starts from one of the better members. Rows are mixed a register at a time, which may
//! run past a row's end; the next row then overwrites the excess.

use std::sync::LazyLock;

use rand::{Rng, RngExt};
use serde::{Deserialize, Serialize};

use super::cma::LEAST_PENALTY;
use crate::astro::lanes::{InstructionSet, MAX_LANES, Real, SimdKernel};
use crate::search::context::Context;
use crate::search::population::Population;
use crate::search::random::{Stream, stream};

/// The share of the members, best first, from which trials start.
const LEADING_SHARE: f64 = 0.4;
/// Each trial draws its scale F from this range.
const SCALES: (f64, f64) = (0.35, 0.85);
/// Each trial draws from this range the chance that a variable changes.
const CROSSOVER_RATES: (f64, f64) = (0.55, 0.85);

/// Uniform numbers, of which a random run decides which of a trial's variables change.
static CHANCES: LazyLock<Vec<f64>> =
    LazyLock::new(|| stream(0, 1).random_iter().take(1024).collect());

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct DePhase {
    pub(super) population: Population,
    trials: Population,
    merits: Vec<f64>,
}

/// Cuts one random word into four small draws.
struct Bits(u64);

impl Bits {
    #[inline(always)]
    fn below(&mut self, bound: usize) -> usize {
        let draw = ((self.0 & 0xffff) as usize * bound) >> 16;
        self.0 >>= 16;
        draw
    }

    #[inline(always)]
    fn within(&mut self, (low, high): (f64, f64)) -> f64 {
        low + (high - low) / 1024.0 * self.below(1024) as f64
    }
}

impl DePhase {
    pub(super) fn new(population: Population) -> Self {
        Self {
            trials: population.clone(),
            merits: population.merits(LEAST_PENALTY),
            population,
        }
    }

    pub(super) fn leader(&self) -> &[f64] {
        let best =
            (0..self.merits.len()).min_by(|&a, &b| self.merits[a].total_cmp(&self.merits[b]));
        self.population.row(best.unwrap_or(0))
    }

    pub(super) fn step(&mut self, context: &mut Context<'_>) {
        InstructionSet::chosen().run(Breeding(self, context.rng));
        context.evaluate(&mut self.trials);
        for (index, merit) in self.merits.iter_mut().enumerate() {
            let score = self.trials.scores[index];
            if score.penalised(LEAST_PENALTY) <= *merit {
                *merit = score.penalised(LEAST_PENALTY);
                self.population.set(index, self.trials.row(index), score);
            }
        }
    }
}

struct Breeding<'a>(&'a mut DePhase, &'a mut Stream);

impl SimdKernel for Breeding<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self, zero: R) {
        let Self(
            DePhase {
                population,
                trials,
                merits,
            },
            rng,
        ) = self;
        let (members, dimension, chances) = (population.len(), population.dimension, &CHANCES[..]);
        let (ranking, leaders) = (
            crate::search::algorithms::method::order_of(merits),
            (members as f64 * LEADING_SHARE).ceil() as usize,
        );
        let (parents, children) = (&mut population.points, &mut trials.points);
        parents.resize(members * dimension + MAX_LANES, 0.5);
        children.resize(members * dimension + MAX_LANES, 0.5);
        for member in 0..members {
            let (mut picks, mut controls) = (Bits(rng.next_u64()), Bits(rng.next_u64()));
            let (leader, plus) = (ranking[picks.below(leaders)], picks.below(members));
            let minus = plus + 1 + picks.below(members - 1);
            let minus = if minus < members {
                minus
            } else {
                minus - members
            };
            let (scale, rate) = (controls.within(SCALES), controls.within(CROSSOVER_RATES));
            let chances = &chances[controls.below(chances.len() - dimension - MAX_LANES)..];
            for axis in (0..dimension).step_by(R::LANES) {
                let [own, leader, plus, minus] = [
                    member * dimension,
                    leader * dimension,
                    plus * dimension,
                    minus * dimension,
                ];
                let parent = zero.load(&parents[own + axis..]);
                let difference =
                    zero.load(&parents[plus + axis..]) - zero.load(&parents[minus + axis..]);
                let mutant =
                    difference.mul_add(zero.splat(scale), zero.load(&parents[leader + axis..]));
                // Half way to a bound that it would cross.
                let mutant = R::select(
                    mutant.below(0.0),
                    parent * 0.5,
                    R::select(mutant.above(1.0), parent * 0.5 + 0.5, mutant),
                );
                R::select(zero.load(&chances[axis..]).below(rate), mutant, parent)
                    .store(&mut children[own + axis..]);
            }
        }
        parents.truncate(members * dimension);
        children.truncate(members * dimension);
    }
}
