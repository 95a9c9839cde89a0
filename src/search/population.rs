//! Points of the unit cube with their scores.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::objective::Objective;
use super::random::Stream;
use super::score::Score;

/// One point with its score.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Member {
    pub(crate) point: Vec<f64>,
    pub(crate) score: Score,
}

impl Member {
    pub(crate) fn scored(point: Vec<f64>, objective: &dyn Objective) -> Self {
        let score = objective.score(&point);
        Self { point, score }
    }

    /// A placeholder that anything beats.
    pub(super) fn none(dimension: usize) -> Self {
        Self {
            point: vec![0.5; dimension],
            score: Score::FAILED,
        }
    }

    /// Becomes the other point if that is better.
    pub(super) fn improve(&mut self, point: &[f64], score: Score) -> bool {
        let better = score.beats(self.score);
        if better {
            self.point.copy_from_slice(point);
            self.score = score;
        }
        better
    }
}

/// A box in which a search begins. It may leave it later.
#[derive(Clone, Debug)]
pub(super) struct Region {
    /// The least and greatest value of each variable.
    pub(super) sides: Vec<(f64, f64)>,
}

impl Region {
    pub(super) fn whole(dimension: usize) -> Self {
        Self {
            sides: vec![(0.0, 1.0); dimension],
        }
    }

    pub(super) fn around(centre: &[f64], half_width: impl IntoIterator<Item = f64>) -> Self {
        Self {
            sides: centre
                .iter()
                .zip(half_width)
                .map(|(x, half_width)| ((x - half_width).max(0.0), (x + half_width).min(1.0)))
                .collect(),
        }
    }

    pub(super) fn draw(&self, point: &mut [f64], rng: &mut Stream) {
        for (x, (low, high)) in point.iter_mut().zip(&self.sides) {
            *x = low + (high - low) * rng.random::<f64>();
        }
    }
}

/// Rows of points, stored as the objective takes them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Population {
    pub(super) dimension: usize,
    pub(super) points: Vec<f64>,
    pub(super) scores: Vec<Score>,
}

impl Population {
    pub(super) fn blank(dimension: usize, members: usize) -> Self {
        Self {
            dimension,
            points: vec![0.5; dimension * members],
            scores: vec![Score::FAILED; members],
        }
    }

    pub(super) fn len(&self) -> usize {
        self.scores.len()
    }

    #[inline]
    pub(super) fn row(&self, index: usize) -> &[f64] {
        &self.points[index * self.dimension..][..self.dimension]
    }

    #[inline]
    pub(super) fn row_mut(&mut self, index: usize) -> &mut [f64] {
        &mut self.points[index * self.dimension..][..self.dimension]
    }

    pub(super) fn rows_mut(&mut self) -> impl Iterator<Item = &mut [f64]> {
        self.points.chunks_exact_mut(self.dimension)
    }

    pub(super) fn member(&self, index: usize) -> Member {
        Member {
            point: self.row(index).to_vec(),
            score: self.scores[index],
        }
    }

    #[inline]
    pub(super) fn set(&mut self, index: usize, point: &[f64], score: Score) {
        self.row_mut(index).copy_from_slice(point);
        self.scores[index] = score;
    }

    pub(super) fn push(&mut self, point: &[f64], score: Score) {
        self.points.extend_from_slice(point);
        self.scores.push(score);
    }

    /// The members at these indices, in that order.
    pub(super) fn picked(&self, indices: impl IntoIterator<Item = usize>) -> Self {
        let mut picked = Self::blank(self.dimension, 0);
        indices
            .into_iter()
            .for_each(|index| picked.push(self.row(index), self.scores[index]));
        picked
    }

    pub(super) fn joined(&self, other: &Self) -> Self {
        Self {
            dimension: self.dimension,
            points: [&self.points[..], &other.points].concat(),
            scores: [&self.scores[..], &other.scores].concat(),
        }
    }

    /// Each member's cost plus `penalty` times its violation.
    #[inline]
    pub(super) fn merits(&self, penalty: f64) -> Vec<f64> {
        let merit = |score: &Score| score.penalised(penalty);
        self.scores.iter().map(merit).collect()
    }

    /// Indices, best first.
    pub(super) fn ranking(&self) -> Vec<usize> {
        let mut indices: Vec<_> = (0..self.len()).collect();
        indices.sort_by(|&a, &b| self.scores[a].rank(self.scores[b]));
        indices
    }

    pub(super) fn best(&self) -> usize {
        (0..self.len())
            .min_by(|&a, &b| self.scores[a].rank(self.scores[b]))
            .unwrap_or(0)
    }

    /// Each member gives way to the trial in its row, unless it is better.
    pub(super) fn keep_better(&mut self, trials: &Self) {
        for index in 0..self.len() {
            if !self.scores[index].beats(trials.scores[index]) {
                self.set(index, trials.row(index), trials.scores[index]);
            }
        }
    }

    /// The newcomer takes the worst member's place if it is better; returns that place.
    pub(super) fn replace_worst(&mut self, newcomer: &Member) -> Option<usize> {
        let worst = (0..self.len()).max_by(|&a, &b| self.scores[a].rank(self.scores[b]))?;
        newcomer.score.beats(self.scores[worst]).then(|| {
            self.set(worst, &newcomer.point, newcomer.score);
            worst
        })
    }

    /// The standard deviation of each variable about `centre`.
    pub(super) fn spread_about(&self, centre: &[f64]) -> Vec<f64> {
        let variance = |(axis, middle): (usize, &f64)| {
            (0..self.len())
                .map(|row| (self.row(row)[axis] - middle).powi(2))
                .sum::<f64>()
                / self.len() as f64
        };
        centre
            .iter()
            .enumerate()
            .map(variance)
            .map(f64::sqrt)
            .collect()
    }
}
