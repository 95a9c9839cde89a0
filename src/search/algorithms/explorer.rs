//! The default algorithm: a scout picks a basin, and CMA-ES descends it for as long as it promises.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::cma::Cma;
use super::de_phase::DePhase;
use super::method::Method;
use crate::astro::lanes::MAX_LANES;
use crate::search::context::Context;
use crate::search::population::{Member, Population};

/// Scouting lasts from the first to the second of these many generations for each variable.
const DE_GENERATIONS: (f64, f64) = (0.8, 8.0);
/// The descent begins this much narrower than the scout's population, so that it stays in the leader's basin.
const NARROWING: f64 = 0.2;
/// A descent is reviewed every so many generations, plus so many for each variable.
const REVIEW_INTERVAL: (usize, f64) = (10, 1.7);
/// It goes on while this many times its latest gain would bring it within a share of the best.
const OPTIMISM: f64 = 15.0;
const RIVAL_SHARE: f64 = 1e-3;
/// It has arrived when its costs agree to this share.
const TOLERANCE: f64 = 2e-6;

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Phase {
    #[serde(rename = "Scouting")]
    De {
        #[serde(rename = "scout")]
        de: DePhase,
        generations_left: usize,
    },
    #[serde(rename = "Descending")]
    Cma(Box<Cma>),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::search) struct Explorer {
    phase: Phase,
    /// The merit of the best basin known when it set out.
    to_beat: f64,
    /// Generations of the descent, and its best merit now and at the last review.
    generation: usize,
    merit: f64,
    reviewed_merit: f64,
    hopeless: bool,
}

impl Explorer {
    pub(super) fn new(first: Population, to_beat: f64, context: &mut Context<'_>) -> Self {
        let per_variable =
            DE_GENERATIONS.0 * (DE_GENERATIONS.1 / DE_GENERATIONS.0).powf(context.rng.random());
        let generations_left = (first.dimension as f64 * per_variable) as usize;
        let phase = Phase::De {
            de: DePhase::new(first),
            generations_left,
        };
        Self {
            phase,
            to_beat,
            generation: 0,
            merit: f64::INFINITY,
            reviewed_merit: f64::INFINITY,
            hopeless: false,
        }
    }
}

/// A descent needs fewer members than a scout, but never less than a register of them.
fn descent_from(de: &DePhase) -> Cma {
    let (leader, members) = (de.leader(), de.population.len());
    let spreads: Vec<_> = de
        .population
        .spread_about(leader)
        .iter()
        .map(|spread| (spread * NARROWING).max(1e-7))
        .collect();
    Cma::new(leader, &spreads, (members / 2).max(members.min(MAX_LANES)))
}

impl Method for Explorer {
    fn step(&mut self, context: &mut Context<'_>) {
        match &mut self.phase {
            Phase::De {
                de,
                generations_left,
            } => {
                de.step(context);
                *generations_left = generations_left.saturating_sub(1);
                if *generations_left == 0 {
                    self.phase = Phase::Cma(descent_from(de).into());
                }
            }
            Phase::Cma(cma) => {
                cma.step(context);
                self.merit = self.merit.min(cma.leading_merit);
                self.generation += 1;
                let interval = REVIEW_INTERVAL.0
                    + (REVIEW_INTERVAL.1 * cma.population().dimension as f64) as usize;
                if self.generation.is_multiple_of(interval) {
                    let gain = (self.reviewed_merit - self.merit).max(cma.merit_spread);
                    let hoped_merit = self.merit - OPTIMISM * gain;
                    self.hopeless = hoped_merit > self.to_beat + RIVAL_SHARE * self.to_beat.abs()
                        || self.merit == f64::INFINITY;
                    self.reviewed_merit = self.merit;
                }
            }
        }
    }

    fn population(&self) -> &Population {
        match &self.phase {
            Phase::De { de, .. } => &de.population,
            Phase::Cma(cma) => cma.population(),
        }
    }

    /// A migrant would pull it out of its own basin. Its island keeps them to choose where to go next.
    fn admit(&mut self, _: &Member) -> bool {
        false
    }

    fn has_converged(&self, _: usize) -> bool {
        self.hopeless || matches!(&self.phase, Phase::Cma(cma) if cma.has_settled(TOLERANCE))
    }
}
