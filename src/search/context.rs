//! An algorithm's evaluation context: its objective, its random stream and its count of evaluations.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::objective::Objective;
use super::population::{Member, Population, Region};
use super::random::Stream;
use super::score::Score;

/// Batches are split among threads in parts of this many rows; smaller ones are not worth it.
const ROWS_PER_TASK: usize = 256;

/// A count of evaluations, and the best point among them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Counter {
    pub(super) evaluations: u64,
    /// Rows beyond this count are not evaluated, and score as failures.
    pub(super) allowance: u64,
    /// The best since the algorithm last began afresh.
    pub(super) best: Member,
}

impl Counter {
    pub(super) fn new(dimension: usize) -> Self {
        Self {
            evaluations: 0,
            allowance: u64::MAX,
            best: Member::none(dimension),
        }
    }

    pub(super) fn is_spent(&self) -> bool {
        self.evaluations >= self.allowance
    }
}

pub(super) struct Context<'a> {
    pub(super) objective: &'a dyn Objective,
    pub(super) rng: &'a mut Stream,
    pub(super) counter: &'a mut Counter,
}

impl<'a> Context<'a> {
    pub(super) fn new(
        objective: &'a dyn Objective,
        rng: &'a mut Stream,
        counter: &'a mut Counter,
    ) -> Self {
        Self {
            objective,
            rng,
            counter,
        }
    }

    /// A scored population, uniform in the region.
    pub(super) fn sample(&mut self, region: &Region, members: usize) -> Population {
        let mut population = Population::blank(region.sides.len(), members);
        for point in population.rows_mut() {
            region.draw(point, self.rng);
        }
        self.evaluate(&mut population);
        population
    }

    /// Scores a whole generation as one batch.
    pub(super) fn evaluate(&mut self, population: &mut Population) {
        let Population {
            dimension,
            points,
            scores,
        } = population;
        let left = self
            .counter
            .allowance
            .saturating_sub(self.counter.evaluations);
        let count = scores
            .len()
            .min(usize::try_from(left).unwrap_or(usize::MAX));
        let (points, (scores, refused)) =
            (&points[..count * *dimension], scores.split_at_mut(count));
        refused.fill(Score::FAILED);
        if count > ROWS_PER_TASK {
            let objective = self.objective;
            let tasks = points
                .par_chunks(ROWS_PER_TASK * *dimension)
                .zip(scores.par_chunks_mut(ROWS_PER_TASK));
            tasks.for_each(|(points, scores)| objective.evaluate(points, scores));
        } else {
            self.objective.evaluate(points, scores);
        }
        self.counter.evaluations += count as u64;
        for (point, &score) in points.chunks_exact(*dimension).zip(&*scores) {
            self.counter.best.improve(point, score);
        }
    }
}
