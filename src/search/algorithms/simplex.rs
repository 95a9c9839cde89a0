//! Nelder and Mead's simplex method (1965), on many simplices in step so that they fill a batch.

use serde::{Deserialize, Serialize};

use super::method::Method;
use crate::search::context::Context;
use crate::search::options::SimplexOptions;
use crate::search::population::{Member, Population};

/// Each simplex is a population of one more vertex than there are variables.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Simplices(Vec<Population>);

/// The line along which one simplex tries new points.
struct Line {
    centroid: Vec<f64>,
    worst: Member,
    /// The indices of the best, the second worst and the worst vertex.
    ranks: [usize; 3],
}

impl Line {
    fn of(simplex: &Population) -> Self {
        let (ranking, dimension) = (simplex.ranking(), simplex.dimension);
        let mean = |axis: usize| {
            ranking[..dimension]
                .iter()
                .map(|&vertex| simplex.row(vertex)[axis])
                .sum::<f64>()
                / dimension as f64
        };
        let ranks = [ranking[0], ranking[dimension - 1], ranking[dimension]];
        Self {
            centroid: (0..dimension).map(mean).collect(),
            worst: simplex.member(ranks[2]),
            ranks,
        }
    }

    /// 1 reflects the worst vertex through the centroid; −1 is that vertex.
    fn place(&self, coefficient: f64, point: &mut [f64]) {
        for ((x, middle), worst) in point.iter_mut().zip(&self.centroid).zip(&self.worst.point) {
            *x = (middle + coefficient * (middle - worst)).clamp(0.0, 1.0);
        }
    }
}

impl Simplices {
    pub(super) fn around(starts: &Population, size: f64, context: &mut Context<'_>) -> Self {
        let simplex = |start: usize| {
            let mut others = starts.picked(vec![start; starts.dimension]);
            for (axis, vertex) in others.rows_mut().enumerate() {
                vertex[axis] = (vertex[axis] + size.copysign(0.5 - vertex[axis])).clamp(0.0, 1.0);
            }
            context.evaluate(&mut others);
            starts.picked([start]).joined(&others)
        };
        Self((0..starts.len()).map(simplex).collect())
    }

    /// Each simplex's best vertex.
    pub(super) fn best(&self) -> Population {
        let mut best = Population::blank(self.0[0].dimension, 0);
        for simplex in &self.0 {
            best.push(simplex.row(simplex.best()), simplex.scores[simplex.best()]);
        }
        best
    }

    /// One batch of reflections, then one of expansions and contractions.
    pub(super) fn step(&mut self, context: &mut Context<'_>) {
        let lines: Vec<_> = self.0.iter().map(Line::of).collect();
        let mut reflections = Population::blank(self.0[0].dimension, lines.len());
        lines
            .iter()
            .zip(reflections.rows_mut())
            .for_each(|(line, point)| line.place(1.0, point));
        context.evaluate(&mut reflections);

        let mut second_tries = Vec::new();
        for (index, (line, simplex)) in lines.iter().zip(&mut self.0).enumerate() {
            let reflection = reflections.scores[index];
            let [beats_best, beats_next, beats_worst] = line
                .ranks
                .map(|vertex| reflection.beats(simplex.scores[vertex]));
            if beats_worst {
                simplex.set(line.ranks[2], reflections.row(index), reflection);
            }
            if beats_best || !beats_next {
                second_tries.push((
                    index,
                    if beats_best {
                        2.0
                    } else if beats_worst {
                        0.5
                    } else {
                        -0.5
                    },
                ));
            }
        }
        let mut seconds = Population::blank(reflections.dimension, second_tries.len());
        second_tries
            .iter()
            .zip(seconds.rows_mut())
            .for_each(|(&(index, coefficient), point)| lines[index].place(coefficient, point));
        context.evaluate(&mut seconds);

        for (row, &(index, coefficient)) in second_tries.iter().enumerate() {
            let (simplex, [best, _, worst]) = (&mut self.0[index], lines[index].ranks);
            if seconds.scores[row].beats(simplex.scores[worst]) {
                simplex.set(worst, seconds.row(row), seconds.scores[row]);
            } else if coefficient < 1.0 {
                shrink(simplex, best, context);
            }
        }
    }
}

fn shrink(simplex: &mut Population, best: usize, context: &mut Context<'_>) {
    let kept = simplex.picked([best]);
    let mut others = simplex.picked((0..simplex.len()).filter(|&vertex| vertex != best));
    for vertex in others.rows_mut() {
        vertex
            .iter_mut()
            .zip(kept.row(0))
            .for_each(|(x, anchor)| *x = (*x + anchor) / 2.0);
    }
    context.evaluate(&mut others);
    *simplex = kept.joined(&others);
}

/// One simplex from each member. The island restarts them all when the best has stopped gaining.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::search) struct MultiStart {
    options: SimplexOptions,
    simplices: Simplices,
    best: Population,
    steps: usize,
}

impl MultiStart {
    pub(super) fn new(
        options: SimplexOptions,
        first: Population,
        context: &mut Context<'_>,
    ) -> Self {
        Self {
            simplices: Simplices::around(&first, options.initial_size, context),
            options,
            best: first,
            steps: 0,
        }
    }
}

impl Method for MultiStart {
    fn step(&mut self, context: &mut Context<'_>) {
        self.simplices.step(context);
        self.best = self.simplices.best();
        self.steps += 1;
    }

    fn population(&self) -> &Population {
        &self.best
    }

    fn admit(&mut self, migrant: &Member) -> bool {
        let place = self.best.replace_worst(migrant);
        place
            .and_then(|place| self.simplices.0[place].replace_worst(migrant))
            .is_some()
    }

    fn has_converged(&self, stalled: usize) -> bool {
        self.steps >= self.options.max_steps || stalled > 40 + 20 * self.best.dimension
    }
}
