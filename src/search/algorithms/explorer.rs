//! The default algorithm: many short runs, in each of which differential evolution (DE) picks a basin
//! and CMA-ES descends it for as long as it promises.
//!
//! Both rank points by the merit f = cost + penalty × violation. A trial of DE crosses its parent with
//!
//! ```text
//! v = x_leader + F (x_a − x_b),
//! ```
//!
//! where the leader is one of the better members, and a and b are any two. CMA-ES samples N(m, σ²C),
//! and learns m, σ and C from the ranks. With f* the merit of the best basin known, it gives up once
//!
//! ```text
//! f − OPTIMISM × gain > f* + RIVAL_SHARE × |f*|,
//! ```
//!
//! where the gain is the fall in f since the last review, or the spread of f if that is more.
//!
//! 1. Draw a population in a box that the archive chooses: the whole cube, one that spans two good
//!    basins, or a narrow one about a good basin with some variables set free (`archive`).
//! 2. Run DE for a random number of generations (`de_phase`).
//! 3. Start CMA-ES at the best member, narrower than the population's spread about it (`cma`).
//! 4. Go on until the merits agree or the run gives up.
//! 5. Go back to 1. The run's best point enters the archive, which all islands share, at the next
//!    migration (`engine`).
//!
//! DE is from R. Storn and K. Price, Journal of Global Optimization 11 (1997); CMA-ES from N. Hansen,
//! "The CMA Evolution Strategy: A Tutorial" (2016).

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::cma::Cma;
use super::de_phase::DePhase;
use super::method::Method;
use crate::astro::lanes::MAX_LANES;
use crate::search::context::Context;
use crate::search::population::{Member, Population};

/// The range of the DE phase's generations for each variable, drawn from log-uniformly.
const DE_GENERATIONS: (f64, f64) = (0.8, 8.0);
/// CMA-ES begins this much narrower than the DE population, so that it stays in the leader's basin.
const NARROWING: f64 = 0.2;
/// A descent is reviewed every so many generations, plus so many for each variable.
const REVIEW_INTERVAL: (usize, f64) = (10, 1.7);
/// A descent is credited with this many times its latest gain still to come.
const OPTIMISM: f64 = 15.0;
/// It goes on while that would bring it within this share of the best merit.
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

/// A descent needs fewer members than the DE phase, but never less than a register of them.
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
