//! Simulated annealing on a population of independent walkers.

use rand::RngExt;
use rand_distr::StandardNormal;
use serde::{Deserialize, Serialize};

use super::method::{Method, reflected};
use crate::search::context::Context;
use crate::search::options::AnnealingOptions;
use crate::search::population::{Member, Population};

/// A walker's stride grows by this when a step is taken, and shrinks so that about one in four is.
const STRIDE_GROWTH: f64 = 1.3;
/// As a share of each variable's range. Walkers begin with it.
const LONGEST_STRIDE: f64 = 0.3;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::search) struct Annealing {
    options: AnnealingOptions,
    walkers: Population,
    strides: Vec<f64>,
    steps: usize,
}

impl Annealing {
    pub(super) fn new(options: AnnealingOptions, walkers: Population) -> Self {
        Self {
            options,
            strides: vec![LONGEST_STRIDE; walkers.len()],
            walkers,
            steps: 0,
        }
    }

    fn temperature(&self) -> f64 {
        self.options.temperature
            * self
                .options
                .cooling
                .powf((self.steps / self.options.steps_per_cooling) as f64)
    }
}

impl Method for Annealing {
    fn step(&mut self, context: &mut Context<'_>) {
        let mut trials = self.walkers.clone();
        for (trial, stride) in trials.rows_mut().zip(&self.strides) {
            for x in trial {
                *x = reflected(*x + stride * context.rng.sample::<f64, _>(StandardNormal));
            }
        }
        context.evaluate(&mut trials);
        let temperature = self.temperature();
        for (index, stride) in self.strides.iter_mut().enumerate() {
            let (old, new) = (self.walkers.scores[index], trials.scores[index]);
            let rise = if new.violation > old.violation {
                new.violation - old.violation
            } else {
                new.cost - old.cost
            };
            if new.beats(old) || context.rng.random::<f64>() < (-rise / temperature).exp() {
                self.walkers.set(index, trials.row(index), new);
                *stride = (*stride * STRIDE_GROWTH).min(LONGEST_STRIDE);
            } else {
                *stride /= STRIDE_GROWTH.cbrt();
            }
        }
        self.steps += 1;
    }

    fn population(&self) -> &Population {
        &self.walkers
    }

    fn admit(&mut self, migrant: &Member) -> bool {
        self.walkers.replace_worst(migrant).is_some()
    }

    fn has_converged(&self, stalled: usize) -> bool {
        let cost = self.walkers.scores[self.walkers.best()]
            .merit()
            .abs()
            .clamp(0.01, 1e12);
        stalled > 40 && self.temperature() < 1e-6 * cost
    }
}
