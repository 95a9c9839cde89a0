//! Differential evolution (Storn and Price 1997) with STOpS's choices of base, scale and survivors.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::method::{Method, reflected};
use crate::search::context::Context;
use crate::search::options::{BaseVector, DifferentialOptions, Scaling, Survivors};
use crate::search::population::{Member, Population};
use crate::search::random::Stream;
use crate::search::roulette::Roulette;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::search) struct Differential {
    options: DifferentialOptions,
    population: Population,
}

/// Three different members, none of them `target`. A population has at least four.
pub(super) fn three_others(target: usize, members: usize, rng: &mut Stream) -> [usize; 3] {
    let mut picked = [target; 3];
    for slot in 0..3 {
        let mut pick = rng.random_range(0..members);
        while pick == target || picked.contains(&pick) {
            pick = (pick + 1) % members;
        }
        picked[slot] = pick;
    }
    picked
}

/// Replaces one variable, and each other with the chance `rate`, by the mutant's.
pub(super) fn cross(
    trial: &mut [f64],
    rate: f64,
    rng: &mut Stream,
    mut mutant: impl FnMut(usize, &mut Stream) -> f64,
) {
    let forced = rng.random_range(0..trial.len());
    for (axis, value) in trial.iter_mut().enumerate() {
        if axis == forced || rng.random::<f64>() < rate {
            *value = reflected(mutant(axis, rng));
        }
    }
}

impl Differential {
    pub(super) fn new(options: DifferentialOptions, population: Population) -> Self {
        Self {
            options,
            population,
        }
    }

    fn trials(&self, rng: &mut Stream) -> Population {
        let Self {
            options,
            population,
        } = self;
        let best = population.row(population.best());
        let draw_scale = |rng: &mut Stream| {
            options.scale + (options.max_scale - options.scale) * rng.random::<f64>()
        };
        let mut trials = population.clone();
        for (target, trial) in trials.rows_mut().enumerate() {
            let [random, plus, minus] =
                three_others(target, population.len(), rng).map(|index| population.row(index));
            let towards_best = match options.base {
                BaseVector::Random => 0.0,
                BaseVector::Best => 1.0,
                BaseVector::Blend => rng.random(),
            };
            let scale = if options.scaling == Scaling::Dither {
                draw_scale(rng)
            } else {
                options.scale
            };
            cross(trial, options.crossover, rng, |axis, rng| {
                let scale = if options.scaling == Scaling::Jitter {
                    draw_scale(rng)
                } else {
                    scale
                };
                random[axis]
                    + towards_best * (best[axis] - random[axis])
                    + scale * (plus[axis] - minus[axis])
            });
        }
        trials
    }
}

impl Method for Differential {
    fn step(&mut self, context: &mut Context<'_>) {
        let mut trials = self.trials(context.rng);
        context.evaluate(&mut trials);
        if self.options.survivors == Survivors::Pairwise {
            return self.population.keep_better(&trials);
        }
        let (members, pool) = (trials.len(), self.population.joined(&trials));
        let ranking = pool.ranking();
        let mut ranks: Vec<_> = (0..pool.len()).collect();
        match self.options.survivors {
            Survivors::Pairwise | Survivors::Natural => {}
            Survivors::Weighted => {
                ranks = Roulette::by_rank(pool.len()).distinct(members, context.rng)
            }
            Survivors::Tournament => ranks.sort_by_cached_key(|&rank| {
                (0..self.options.opponents)
                    .filter(|_| context.rng.random_range(0..pool.len()) < rank)
                    .count()
            }),
        }
        self.population = pool.picked(ranks[..members].iter().map(|&rank| ranking[rank]));
    }

    fn population(&self) -> &Population {
        &self.population
    }

    fn admit(&mut self, migrant: &Member) -> bool {
        self.population.replace_worst(migrant).is_some()
    }
}
