//! One search of a comparison, with its best cost noted at fixed counts of evaluations.

use crate::search::{Archipelago, Objective, Search};

pub(super) struct Trial {
    search: Search,
    /// The best feasible cost at each of the marks that have been passed; infinite if there was none.
    pub(super) costs: Vec<f64>,
    /// The evaluations at the last barrier.
    at_barrier: u64,
}

impl Trial {
    pub(super) fn new(archipelago: &Archipelago, dimension: usize, seed: u64) -> Self {
        Self {
            search: Search::new(archipelago, dimension, seed),
            costs: Vec::new(),
            at_barrier: 0,
        }
    }

    fn cost(&self) -> f64 {
        let score = self.search.best().score;
        if score.is_feasible() {
            score.cost
        } else {
            f64::INFINITY
        }
    }

    /// Does one generation. The last of the `marks` is the budget; returns whether that is spent.
    pub(super) fn advance(&mut self, objective: &dyn Objective, marks: &[u64]) -> bool {
        let (before, budget) = (self.cost(), marks.last().copied().unwrap_or(0));
        let left = budget - self.search.evaluations();
        self.search.advance_on(1, objective, 1, left);
        let (after, spent) = (self.cost(), self.search.evaluations());
        // Islands that have converged for good may evaluate nothing more.
        let is_idle = self.search.is_between_rounds()
            && std::mem::replace(&mut self.at_barrier, spent) == spent;
        let passed = marks[self.costs.len()..].iter();
        // A mark within the generation gets no credit for it.
        let costs = passed.take_while(|mark| **mark <= spent || is_idle);
        (self.costs).extend(costs.map(|mark| if *mark < spent { before } else { after }));
        self.costs.len() == marks.len()
    }
}
