//! Monotonic basin hopping (Leary 2000), with CMA-ES as the local descent.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::cma::Cma;
use super::method::{Method, reflected};
use crate::search::context::Context;
use crate::search::options::HoppingOptions;
use crate::search::population::{Member, Population};

/// A descent begins this much narrower than a hop, so that it stays in the basin where it lands.
const DESCENT_SHARE: f64 = 0.2;
/// A descent ends when its costs agree to this share, and a smaller gain is none.
const TOLERANCE: f64 = 1e-6;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::search) struct Hopping {
    options: HoppingOptions,
    home: Member,
    descent: Cma,
    fruitless_hops: usize,
}

impl Hopping {
    pub(super) fn new(options: HoppingOptions, first: &Population) -> Self {
        let home = first.member(first.best());
        let descent = Cma::isotropic(&home.point, options.hop * DESCENT_SHARE, first.len());
        Self {
            options,
            home,
            descent,
            fruitless_hops: 0,
        }
    }
}

impl Method for Hopping {
    fn step(&mut self, context: &mut Context<'_>) {
        if self.descent.has_settled(TOLERANCE) {
            let found = &context.counter.best;
            let gained = found.score.beats(self.home.score)
                && !found.score.is_near(self.home.score, 10.0 * TOLERANCE);
            self.fruitless_hops = if gained { 0 } else { self.fruitless_hops + 1 };
            self.home.improve(&found.point, found.score);
            // Mostly short and now and then long, so that a hop changes only some variables much.
            let hop = self.options.hop;
            let landing: Vec<_> = self
                .home
                .point
                .iter()
                .map(|x| reflected(x + hop * context.rng.random_range(-1.0_f64..1.0).powi(3)))
                .collect();
            self.descent = Cma::isotropic(&landing, hop * DESCENT_SHARE, self.population().len());
        }
        self.descent.step(context);
    }

    fn population(&self) -> &Population {
        self.descent.population()
    }

    fn admit(&mut self, migrant: &Member) -> bool {
        self.home.improve(&migrant.point, migrant.score)
    }

    fn has_converged(&self, _: usize) -> bool {
        self.fruitless_hops >= self.options.patience
    }
}
