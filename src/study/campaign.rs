//! Drives a search of any objective, and decides when it has done enough.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Ending, IslandStatus, Progress, RunOptions, Stage};
use crate::search::{Archipelago, Descent, Effort, Member, Objective, Search};

const REPORT_INTERVAL: Duration = Duration::from_millis(33);
/// A search that has just gained goes on for as long again, up to this many budgets.
const MOST_BUDGETS: u64 = 3;
/// It may stop after this share of its budget, if so many runs have ended at its best cost.
const CONFIRMATION_SHARE: f64 = 0.3;
const CONFIRMATIONS: u32 = 25;
/// Polishing starts from clouds of these sizes, and ends when costs agree to the tolerance.
const POLISH_SPREADS: [f64; 4] = [1e-2, 1e-3, 1e-4, 1e-6];
const POLISH_TOLERANCE: f64 = 1e-10;

/// The evaluations that an effort gives to a problem. Basins multiply with every variable.
pub(super) fn budget(effort: Effort, dimension: usize) -> u64 {
    (effort.factor() * 6e4 * (dimension.min(30) as f64).powf(2.3)) as u64
}

/// The limits that the user puts on a run, apart from the clock.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Caps {
    pub(super) max_evaluations: Option<u64>,
    pub(super) target_cost: Option<f64>,
}

/// A search with its stopping rule.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Campaign {
    pub(super) search: Search,
    pub(super) caps: Caps,
    budget: u64,
    migrations: Option<usize>,
    polishes: bool,
    seed: u64,
    /// The evaluations and rounds done before the present budget was granted.
    granted_at: (u64, usize),
}

impl Campaign {
    pub(super) fn new(
        archipelago: &Archipelago,
        dimension: usize,
        budget: u64,
        options: &RunOptions,
    ) -> Self {
        Self {
            search: Search::new(archipelago, dimension, options.seed),
            caps: Caps {
                max_evaluations: options.max_evaluations,
                target_cost: options.target_cost,
            },
            budget,
            migrations: archipelago.migrations,
            polishes: archipelago.polish,
            seed: options.seed,
            granted_at: (0, 0),
        }
    }

    /// Grants the same budget again.
    pub(super) fn extend(&mut self) {
        self.granted_at = (self.search.evaluations(), self.search.rounds());
    }

    /// Grants another budget.
    pub(super) fn grant(&mut self, budget: u64) {
        self.budget = budget;
        self.extend();
    }

    fn spent(&self) -> u64 {
        self.search.evaluations() - self.granted_at.0
    }

    /// What the user's cap leaves, with or without the share kept back for polishing.
    fn evaluations_left(&self, keep_back: bool) -> u64 {
        self.caps.max_evaluations.map_or(u64::MAX, |most| {
            let reserve = if keep_back && self.polishes {
                (most / 20).min(100_000)
            } else {
                0
            };
            (most - reserve).saturating_sub(self.spent())
        })
    }

    fn due_budget(&self) -> u64 {
        let at_last_gain = self
            .search
            .evaluations_at_last_gain()
            .saturating_sub(self.granted_at.0);
        (2 * at_last_gain).clamp(self.budget, MOST_BUDGETS * self.budget)
    }

    fn ending(&self, has_time_limit: bool) -> Option<Ending> {
        let (search, target) = (&self.search, self.caps.target_cost);
        if !search.is_between_rounds() || search.rounds() == self.granted_at.1 {
            return None;
        }
        if target.is_some_and(|target| search.best().score.is_feasible_under(target)) {
            return Some(Ending::TargetReached);
        }
        if self.evaluations_left(true) == 0 {
            return Some(Ending::EvaluationLimit);
        }
        if target.is_some() && (has_time_limit || self.caps.max_evaluations.is_some()) {
            return None;
        }
        if let Some(migrations) = self.migrations {
            return (search.rounds() - self.granted_at.1 > migrations)
                .then_some(Ending::BudgetSpent);
        }
        let long_enough = self.spent() as f64 >= CONFIRMATION_SHARE * self.budget as f64
            && search.evaluations() >= 4 * search.evaluations_at_last_gain();
        if target.is_none() && long_enough && search.times_found() >= CONFIRMATIONS {
            return Some(Ending::Confirmed);
        }
        (self.spent() >= self.due_budget()).then_some(Ending::BudgetSpent)
    }

    /// Searches until it ends. `report` is called about thirty times a second and may stop it.
    pub(super) fn run(
        &mut self,
        objective: &dyn Objective,
        time_limit: Option<Duration>,
        report: &mut dyn FnMut(&mut Self) -> ControlFlow<()>,
    ) -> Ending {
        let started = Instant::now();
        let (mut reported, mut slice) = (None::<Instant>, 1_usize);
        loop {
            if let Some(ending) = self.ending(time_limit.is_some()) {
                return ending;
            }
            let slice_started = Instant::now();
            self.search
                .advance(objective, slice, self.evaluations_left(true));
            // Slices are as long as reporting allows, since each ends with the threads waiting for one another.
            slice = if slice_started.elapsed() < REPORT_INTERVAL {
                (slice * 2).min(1 << 20)
            } else {
                slice.div_ceil(2)
            };
            if reported.is_none_or(|reported| reported.elapsed() >= REPORT_INTERVAL) {
                if report(self).is_break() {
                    return Ending::Stopped;
                }
                reported = Some(Instant::now());
            }
            if time_limit.is_some_and(|limit| started.elapsed() >= limit) {
                return Ending::TimeLimit;
            }
        }
    }

    /// The best point after the final polish, and the evaluations that this took.
    pub(super) fn polished(&self, objective: &dyn Objective, ending: Ending) -> (Member, u64) {
        let best = self.search.best();
        if !self.polishes
            || best.score.is_failure()
            || matches!(ending, Ending::Stopped | Ending::TargetReached)
        {
            return (best.clone(), 0);
        }
        let allowance =
            self.evaluations_left(false).min(self.budget / 4 + 2000) / POLISH_SPREADS.len() as u64;
        let descend = |spread: &f64| {
            Descent::new(best.clone(), *spread, 32, self.seed, allowance)
                .settle(objective, POLISH_TOLERANCE)
        };
        let descents: Vec<_> = POLISH_SPREADS.par_iter().map(descend).collect();
        let polished = descents
            .iter()
            .map(Descent::best)
            .min_by(|a, b| a.score.rank(b.score))
            .unwrap_or(best);
        (
            polished.clone(),
            descents.iter().map(Descent::evaluations).sum(),
        )
    }

    /// A snapshot, still without an itinerary.
    pub(super) fn progress(&mut self) -> Progress {
        let fraction = match (self.migrations, self.caps.max_evaluations) {
            (Some(migrations), _) => {
                (self.search.rounds() - self.granted_at.1) as f64 / (migrations + 1) as f64
            }
            (None, most) => {
                self.spent() as f64 / self.due_budget().min(most.unwrap_or(u64::MAX)) as f64
            }
        };
        Progress {
            stage: Stage::Searching,
            fraction: fraction.min(1.0),
            evaluations: self.search.evaluations(),
            best: None,
            front: Arc::default(),
            times_found: self.search.times_found(),
            islands: self
                .search
                .islands()
                .map(|(generation, best)| IslandStatus { generation, best })
                .collect(),
            migrations: self.search.take_used_links(),
            history: Arc::new(self.search.history()),
        }
    }
}
