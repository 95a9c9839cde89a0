//! A local pattern search. It polls along each axis and, since a flyby's valley is seldom along one,
//! along its last move and in random directions.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::method::Method;
use crate::search::context::Context;
use crate::search::options::CompassOptions;
use crate::search::population::{Member, Population};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::search) struct Compass {
    options: CompassOptions,
    centre: Member,
    step: f64,
    last_move: Vec<f64>,
    polls: Population,
}

impl Compass {
    pub(super) fn new(options: CompassOptions, first: Population) -> Self {
        let polls = Population::blank(first.dimension, first.len().max(2 * first.dimension + 2));
        Self {
            step: options.initial_step,
            options,
            centre: first.member(first.best()),
            last_move: vec![0.0; first.dimension],
            polls,
        }
    }
}

impl Method for Compass {
    fn step(&mut self, context: &mut Context<'_>) {
        let dimension = self.polls.dimension;
        for (index, poll) in self.polls.rows_mut().enumerate() {
            let onward = if index % 2 == 0 {
                context.rng.random_range(0.0..3.0)
            } else {
                0.0
            };
            for (axis, x) in poll.iter_mut().enumerate() {
                let offset = match index {
                    _ if index >= 2 * dimension => {
                        onward * self.last_move[axis]
                            + self.step * context.rng.random_range(-1.0..1.0)
                    }
                    _ if index == 2 * axis => self.step,
                    _ if index == 2 * axis + 1 => -self.step,
                    _ => 0.0,
                };
                *x = (self.centre.point[axis] + offset).clamp(0.0, 1.0);
            }
        }
        context.evaluate(&mut self.polls);
        let best = self.polls.member(self.polls.best());
        if best.score.beats(self.centre.score) {
            self.last_move = best
                .point
                .iter()
                .zip(&self.centre.point)
                .map(|(to, from)| to - from)
                .collect();
            self.centre = best;
            self.step = (self.step / self.options.shrink.sqrt()).min(self.options.initial_step);
        } else {
            self.step *= self.options.shrink;
            self.polls.replace_worst(&self.centre);
        }
    }

    fn population(&self) -> &Population {
        &self.polls
    }

    fn admit(&mut self, migrant: &Member) -> bool {
        let better = self.centre.improve(&migrant.point, migrant.score);
        self.step = if better {
            self.options.initial_step
        } else {
            self.step
        };
        better
    }

    fn has_converged(&self, stalled: usize) -> bool {
        self.step < self.options.final_step || stalled > 200
    }
}
