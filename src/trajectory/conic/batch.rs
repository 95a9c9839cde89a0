//! Carries a batch of decision vectors through a model, a SIMD register at a time.

use super::meaning::Meaning;
use crate::astro::lanes::{InstructionSet, MAX_LANES, Real, SimdKernel};
use crate::search::Score;

/// One decision variable: a share of its range, read from the decision vector.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Variable {
    /// None if the range is a single value, which then takes no dimension of the search.
    pub(super) column: Option<usize>,
    pub(super) low: f64,
    span: f64,
}

/// The lowest value, the span and the meaning of each column of a decision vector.
#[derive(Clone, Debug, Default)]
pub(crate) struct SearchSpace(Vec<(f64, f64, Meaning)>);

impl SearchSpace {
    pub(crate) fn dimension(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn columns(&self) -> &[(f64, f64, Meaning)] {
        &self.0
    }

    /// The point with the values that `point` has under `other` ranges of the same variables.
    pub(crate) fn taking_over(&self, other: &Self, point: &[f64]) -> Vec<f64> {
        let columns = self.0.iter().zip(&other.0).zip(point);
        columns
            .map(
                |((new, old), &share)| match (new.0, new.1) == (old.0, old.1) {
                    true => share,
                    false => ((old.0 + share * old.1 - new.0) / new.1).clamp(0.0, 1.0),
                },
            )
            .collect()
    }
}

impl Variable {
    /// Takes the next column of `space`.
    pub(crate) fn new(space: &mut SearchSpace, meaning: Meaning, low: f64, high: f64) -> Self {
        let (column, span) = ((high > low).then_some(space.dimension()), high - low);
        space.0.extend(column.map(|_| (low, span, meaning)));
        Self { column, low, span }
    }

    /// A range within which the model itself finds the value. It reads as the lowest.
    pub(crate) fn unsearched(low: f64, high: f64) -> Self {
        Self {
            column: None,
            low,
            span: high - low,
        }
    }

    pub(crate) fn high(self) -> f64 {
        self.low + self.span
    }

    /// Stores the nearest value in range.
    pub(crate) fn write(self, point: &mut [f64], value: f64) {
        if let Some(column) = self.column
            && value.is_finite()
        {
            point[column] = ((value - self.low) / self.span).clamp(0.0, 1.0);
        }
    }
}

/// The decision vectors of one register, a column for each variable.
#[derive(Clone, Copy)]
pub(crate) struct DecisionVector<'a, R> {
    pub(crate) zero: R,
    columns: &'a [f64],
}

impl<'a> DecisionVector<'a, f64> {
    pub(crate) fn single(point: &'a [f64]) -> Self {
        Self {
            zero: 0.0,
            columns: point,
        }
    }
}

impl<R: Real> DecisionVector<'_, R> {
    #[inline(always)]
    pub(crate) fn read(&self, variable: Variable) -> R {
        match variable.column {
            Some(column) => {
                self.zero.load(&self.columns[column * R::LANES..]) * variable.span + variable.low
            }
            None => self.zero + variable.low,
        }
    }
}

/// A cost that is written once for every lane width.
pub(crate) trait LaneModel {
    /// The cost and the violation on each lane; a cost that is not finite is a failure.
    fn score<R: Real>(&self, x: DecisionVector<'_, R>) -> (R, R);
}

/// The most variables that a model has.
const MAX_DIMENSION: usize = 128;

/// Scores the rows of `points`, which lie in the unit cube.
pub(crate) fn evaluate(
    model: &impl LaneModel,
    set: InstructionSet,
    points: &[f64],
    scores: &mut [Score],
) {
    if !scores.is_empty() {
        set.run(Batch {
            model,
            points,
            scores,
        });
    }
}

struct Batch<'a, M> {
    model: &'a M,
    points: &'a [f64],
    scores: &'a mut [Score],
}

impl<M: LaneModel> SimdKernel for Batch<'_, M> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self, zero: R) {
        let dimension = self.points.len() / self.scores.len();
        let mut columns = [0.0; MAX_DIMENSION * MAX_LANES];
        for (group, scores) in self.scores.chunks_mut(R::LANES).enumerate() {
            for lane in 0..R::LANES {
                // Spare lanes repeat the last row, so that they ask for no extra iteration.
                let row = group * R::LANES + lane.min(scores.len() - 1);
                let point = &self.points[row * dimension..][..dimension];
                for (column, value) in columns.chunks_exact_mut(R::LANES).zip(point) {
                    column[lane] = *value;
                }
            }
            let (costs, violations) = self.model.score(DecisionVector {
                zero,
                columns: &columns,
            });
            let (costs, violations) = (costs.lanes(), violations.lanes());
            for (lane, score) in scores.iter_mut().enumerate() {
                *score = Score::new(costs[lane], violations[lane]);
            }
        }
    }
}
