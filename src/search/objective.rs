//! What a search minimises.

use super::score::Score;

/// A function on the unit cube that is evaluated a batch at a time.
pub(crate) trait Objective: Sync {
    fn dimension(&self) -> usize;

    /// Scores the rows of `points`. A row's score depends on that row alone.
    fn evaluate(&self, points: &[f64], scores: &mut [Score]);

    fn score(&self, point: &[f64]) -> Score {
        let mut scores = [Score::FAILED];
        self.evaluate(point, &mut scores);
        scores[0]
    }
}
