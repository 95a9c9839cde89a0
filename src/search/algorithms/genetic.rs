//! A real-coded genetic algorithm with STOpS's ways of selecting and mating.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::method::{Method, reflected};
use super::simplex::Simplices;
use crate::search::context::Context;
use crate::search::options::{GeneticOptions, Mating, ParentSelection};
use crate::search::population::{Member, Population};
use crate::search::random::Stream;
use crate::search::roulette::Roulette;

/// The edge of the simplex that polishes a child.
const POLISH_SIZE: f64 = 0.02;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::search) struct Genetic {
    options: GeneticOptions,
    population: Population,
}

impl Genetic {
    pub(super) fn new(options: GeneticOptions, population: Population) -> Self {
        Self {
            options,
            population,
        }
    }

    /// Each rank's odds of becoming a parent.
    fn odds(&self, ranked: &Population) -> Roulette {
        let (options, members) = (&self.options, ranked.len());
        match options.selection {
            ParentSelection::Random => Roulette::even(members),
            ParentSelection::Natural => Roulette::even(options.keep.min(members)),
            ParentSelection::RankWeighted => Roulette::by_rank(members),
            ParentSelection::CostWeighted => Roulette::by_cost(&ranked.scores),
            ParentSelection::Threshold => {
                let under = ranked
                    .scores
                    .iter()
                    .filter(|score| score.is_feasible_under(options.threshold_cost))
                    .count();
                Roulette::even(if under < 2 { members } else { under })
            }
            ParentSelection::Tournament => {
                // The chance that the best of the tournament has this rank or a worse one.
                let at_least = |rank: usize| {
                    (1.0 - rank as f64 / members as f64).powi(options.tournament_size as i32)
                };
                Roulette(
                    (0..members)
                        .map(|rank| at_least(rank) - at_least(rank + 1))
                        .collect(),
                )
            }
        }
    }

    fn mate(&self, child: &mut [f64], father: &[f64], rng: &mut Stream) {
        match self.options.mating {
            Mating::Uniform => {
                for (gene, other) in child.iter_mut().zip(father) {
                    *gene = if rng.random() { *other } else { *gene };
                }
            }
            Mating::Blend => {
                let overshoot = self.options.overshoot;
                for (gene, other) in child.iter_mut().zip(father) {
                    *gene = reflected(
                        *gene + (other - *gene) * rng.random_range(-overshoot..=1.0 + overshoot),
                    );
                }
            }
            Mating::RandomPoints => {
                let mut from_father = vec![false; child.len()];
                for _ in 0..self.options.crossover_points {
                    let cut = rng.random_range(0..child.len());
                    from_father[cut..]
                        .iter_mut()
                        .for_each(|side| *side = !*side);
                }
                for ((gene, other), from_father) in child.iter_mut().zip(father).zip(from_father) {
                    *gene = if from_father { *other } else { *gene };
                }
            }
        }
    }
}

impl Method for Genetic {
    fn step(&mut self, context: &mut Context<'_>) {
        let (options, ranked) = (
            &self.options,
            self.population.picked(self.population.ranking()),
        );
        let kept = if options.selection == ParentSelection::Natural {
            options.keep
        } else {
            0
        };
        let survivors = options.elites.max(kept).min(ranked.len() - 2);
        let pick = self.odds(&ranked).wheel();
        let mut children = Population::blank(ranked.dimension, ranked.len() - survivors);
        for child in children.rows_mut() {
            child.copy_from_slice(ranked.row(pick(context.rng)));
            if context.rng.random_bool(options.crossover) {
                self.mate(child, ranked.row(pick(context.rng)), context.rng);
            }
            for gene in child {
                if context.rng.random_bool(options.mutation) {
                    *gene = context.rng.random();
                }
            }
        }
        context.evaluate(&mut children);
        if options.polish_steps > 0 {
            let mut simplices = Simplices::around(&children, POLISH_SIZE, context);
            (0..options.polish_steps).for_each(|_| simplices.step(context));
            children = simplices.best();
        }
        self.population = ranked.picked(0..survivors).joined(&children);
    }

    fn population(&self) -> &Population {
        &self.population
    }

    fn admit(&mut self, migrant: &Member) -> bool {
        self.population.replace_worst(migrant).is_some()
    }

    fn has_converged(&self, stalled: usize) -> bool {
        // Wagner's rule for the hybrid, whose generations cost far more.
        stalled
            > if self.options.polish_steps > 0 {
                25
            } else {
                100
            }
    }
}
