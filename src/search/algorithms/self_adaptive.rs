//! Self-adaptive differential evolution, jDE (Brest and others 2006).

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::differential::{cross, three_others};
use super::method::Method;
use crate::search::context::Context;
use crate::search::options::SelfAdaptiveOptions;
use crate::search::population::{Member, Population};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::search) struct SelfAdaptive {
    options: SelfAdaptiveOptions,
    population: Population,
    /// Each member's scale and crossover rate.
    controls: Vec<(f64, f64)>,
}

impl SelfAdaptive {
    pub(super) fn new(options: SelfAdaptiveOptions, population: Population) -> Self {
        Self {
            options,
            controls: vec![(0.5, 0.9); population.len()],
            population,
        }
    }
}

impl Method for SelfAdaptive {
    fn step(&mut self, context: &mut Context<'_>) {
        let (mut trials, mut tried) = (self.population.clone(), self.controls.clone());
        for (target, (trial, (scale, rate))) in trials.rows_mut().zip(&mut tried).enumerate() {
            if context.rng.random_bool(self.options.adaptation) {
                *scale = context.rng.random_range(0.1..1.0);
            }
            if context.rng.random_bool(self.options.adaptation) {
                *rate = context.rng.random();
            }
            let [base, plus, minus] = three_others(target, self.population.len(), context.rng)
                .map(|index| self.population.row(index));
            cross(trial, *rate, context.rng, |axis, _| {
                base[axis] + *scale * (plus[axis] - minus[axis])
            });
        }
        context.evaluate(&mut trials);
        for (index, controls) in tried.into_iter().enumerate() {
            if trials.scores[index].beats(self.population.scores[index]) {
                self.controls[index] = controls;
            }
        }
        self.population.keep_better(&trials);
    }

    fn population(&self) -> &Population {
        &self.population
    }

    fn admit(&mut self, migrant: &Member) -> bool {
        self.population.replace_worst(migrant).is_some()
    }

    fn has_converged(&self, stalled: usize) -> bool {
        stalled > 100 + 10 * self.population.dimension
    }
}
