//! A lone local descent, for polishing a point outside the islands.

use super::algorithms::Cma;
use super::algorithms::Method;
use super::context::{Context, Counter};
use super::objective::Objective;
use super::population::Member;
use super::random::{Stream, stream};

/// CMA-ES from one point.
pub(crate) struct Descent {
    cma: Cma,
    rng: Stream,
    counter: Counter,
}

impl Descent {
    /// `spread` is the first standard deviation, as a share of each variable's range.
    pub(crate) fn new(
        start: Member,
        spread: f64,
        members: usize,
        seed: u64,
        allowance: u64,
    ) -> Self {
        let cma = Cma::isotropic(&start.point, spread, members);
        Self {
            cma,
            rng: stream(seed, u64::MAX),
            counter: Counter {
                evaluations: 0,
                allowance,
                best: start,
            },
        }
    }

    /// One generation; false, with nothing done, once costs agree to `tolerance` or the allowance is spent.
    pub(crate) fn step(&mut self, objective: &dyn Objective, tolerance: f64) -> bool {
        let goes_on = !self.counter.is_spent() && !self.cma.has_settled(tolerance);
        if goes_on {
            self.cma.step(&mut Context::new(
                objective,
                &mut self.rng,
                &mut self.counter,
            ));
        }
        goes_on
    }

    pub(crate) fn settle(mut self, objective: &dyn Objective, tolerance: f64) -> Self {
        while self.step(objective, tolerance) {}
        self
    }

    /// Goes on under another objective that is much like the first, with the valley's shape already learnt.
    pub(crate) fn transfer(&mut self, objective: &dyn Objective, allowance: u64) {
        self.cma.widen(2.0);
        self.counter.best.score = objective.score(&self.counter.best.point);
        (self.counter.evaluations, self.counter.allowance) = (1, allowance);
    }

    pub(crate) fn best(&self) -> &Member {
        &self.counter.best
    }

    pub(crate) fn evaluations(&self) -> u64 {
        self.counter.evaluations
    }
}
