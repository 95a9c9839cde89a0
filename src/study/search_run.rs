//! Drives a search of any objective, and decides when it has done enough.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Instant;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::ending::Ending;
use super::options::RunOptions;
use super::pacer::{Deadline, Pacer, REPORT_INTERVAL, Stride, go_on_if};
use super::progress::{IslandStatus, Progress, Stage};
use crate::search::{Archipelago, Descent, Effort, Member, Objective, Search};

/// A search that has just gained goes on for as long again, up to this many budgets.
const MOST_BUDGETS: u64 = 3;
/// It may stop after this share of its budget, if the best cost is feasible and was found often enough.
const CONFIRMATION_SHARE: f64 = 0.3;
/// Only independent runs count, since those that begin near a known basin are bound to find it again.
const CONFIRMATIONS: u32 = 10;
/// Before this share of the budget, the best point says little of where the optimum lies.
const TELLING_SHARE: f64 = 0.1;
/// The share of a time limit that is kept back for polishing.
const POLISH_TIME_SHARE: f64 = 0.1;
/// Polishing starts from clouds of these sizes, since the width of the valley is not known.
const POLISH_SPREADS: [f64; 4] = [1e-2, 1e-3, 1e-4, 1e-6];
/// A polish ends when the costs of its cloud agree to this share.
const POLISH_TOLERANCE: f64 = 1e-10;

/// The evaluations that an effort gives to a problem. Basins multiply with every variable.
pub(crate) fn budget(effort: Effort, dimension: usize) -> u64 {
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
pub(crate) struct SearchRun {
    pub(crate) search: Search,
    pub(super) caps: Caps,
    budget: u64,
    migrations: Option<usize>,
    polishes: bool,
    seed: u64,
    /// The evaluations and rounds done before the present budget was granted.
    granted_at: (u64, usize),
    /// What earlier budgets have taken from the present cap.
    #[serde(default)]
    capped_before: u64,
    /// The evaluations of the polishes that came before a renewal.
    #[serde(default)]
    polished_before: u64,
    /// Whether it has had all its starting points.
    #[serde(default)]
    pub(super) is_seeded: bool,
    /// Whether it has had those of the route graph, be they of use or not.
    #[serde(default)]
    pub(super) has_tried_graph: bool,
    /// That of a watcher who follows the members.
    #[serde(skip)]
    pub(super) stride: Option<Stride>,
}

/// What a polish leaves.
pub(crate) struct Polished {
    /// The search's best point and the end of each descent, best first.
    pub(crate) members: Vec<Member>,
    pub(crate) evaluations: u64,
    /// The search's, unless the polish was cut short.
    pub(crate) ending: Ending,
}

impl SearchRun {
    pub(crate) fn new(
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
            capped_before: 0,
            polished_before: 0,
            is_seeded: false,
            has_tried_graph: false,
            stride: None,
        }
    }

    /// Grants the same budget and the same cap again.
    pub(super) fn extend(&mut self) {
        self.granted_at = (self.search.evaluations(), self.search.rounds());
        self.capped_before = 0;
    }

    /// Grants the same budget again, within what a polish has left of the cap.
    pub(super) fn renew(&mut self, polishing: u64) {
        let capped = self.capped_before + self.spent() + polishing;
        self.extend();
        (self.capped_before, self.polished_before) = (capped, self.polished_before + polishing);
    }

    /// All but those of the last polish.
    pub(crate) fn evaluations(&self) -> u64 {
        self.search.evaluations() + self.polished_before
    }

    /// Those that were made before the present cap was granted.
    pub(super) fn spent_before_cap(&self) -> u64 {
        self.evaluations()
            .saturating_sub(self.capped_before + self.spent())
    }

    pub(super) fn seed(&self) -> u64 {
        self.seed
    }

    /// Cuts the budget, if need be, to so many more evaluations.
    pub(super) fn finish_within(&mut self, evaluations: u64) {
        if self.spent() + evaluations < self.budget {
            self.budget = evaluations;
            self.renew(0);
        }
    }

    /// Whether it is at a barrier, with so many evaluations of its budget behind it.
    pub(super) fn has_spent(&self, evaluations: u64) -> bool {
        self.has_finished_a_round() && self.spent() >= evaluations
    }

    fn spent(&self) -> u64 {
        self.search.evaluations() - self.granted_at.0
    }

    /// What the user's cap leaves, with or without the share kept back for polishing.
    pub(super) fn evaluations_left(&self, keep_back: bool) -> u64 {
        self.caps.max_evaluations.map_or(u64::MAX, |most| {
            let reserve = if keep_back && self.polishes {
                (most / 20).min(100_000)
            } else {
                0
            };
            (most - reserve).saturating_sub(self.capped_before + self.spent())
        })
    }

    fn due_budget(&self) -> u64 {
        let at_last_gain = self
            .search
            .evaluations_at_last_gain()
            .saturating_sub(self.granted_at.0);
        (2 * at_last_gain).clamp(self.budget, MOST_BUDGETS * self.budget)
    }

    fn has_finished_a_round(&self) -> bool {
        self.search.is_between_rounds() && self.search.rounds() > self.granted_at.1
    }

    /// Whether it is at a barrier, and far enough on for its best point to be taken seriously.
    pub(super) fn is_telling(&self) -> bool {
        self.has_finished_a_round()
            && self.spent() as f64 >= TELLING_SHARE * self.capped_budget() as f64
    }

    pub(super) fn capped_budget(&self) -> u64 {
        self.budget
            .min(self.caps.max_evaluations.unwrap_or(u64::MAX))
    }

    fn ending(&self, has_time_limit: bool) -> Option<Ending> {
        let (search, target) = (&self.search, self.caps.target_cost);
        if !self.has_finished_a_round() {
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
        let is_agreed = search.best().score.is_feasible() && search.times_found() >= CONFIRMATIONS;
        if target.is_none() && long_enough && is_agreed {
            return Some(Ending::Confirmed);
        }
        (self.spent() >= self.due_budget()).then_some(Ending::BudgetSpent)
    }

    /// The part of the time to a deadline that the islands get.
    pub(super) fn before_polish(&self, deadline: Deadline) -> Deadline {
        deadline.share(if self.polishes {
            1.0 - POLISH_TIME_SHARE
        } else {
            1.0
        })
    }

    /// Searches and polishes. `report` is called about thirty times a second and may stop it.
    pub(crate) fn run(
        &mut self,
        objective: &dyn Objective,
        deadline: Deadline,
        report: &mut dyn FnMut(&mut Self) -> ControlFlow<()>,
    ) -> Polished {
        let ending = self.search_until(objective, self.before_polish(deadline), &|_| false, report);
        self.polish(
            objective,
            ending.unwrap_or(Ending::Stopped),
            deadline,
            report,
        )
    }

    /// Searches until it ends or, with no ending, until it is at a barrier where it `pauses`.
    pub(super) fn search_until(
        &mut self,
        objective: &dyn Objective,
        deadline: Deadline,
        pauses: &dyn Fn(&Self) -> bool,
        report: &mut dyn FnMut(&mut Self) -> ControlFlow<()>,
    ) -> Option<Ending> {
        let step = |run: &mut Self, slice| {
            let ending = run.ending(deadline.time_left().is_some());
            if ending.is_some() || pauses(run) {
                return ControlFlow::Break(ending);
            }
            run.search
                .advance(objective, slice, run.evaluations_left(true));
            ControlFlow::Continue(())
        };
        Pacer::until(deadline)
            .with_stride(self.stride.clone())
            .run(self, step, report)
            .unwrap_or_else(Some)
    }

    /// Descends from the best point, a slice at a time so that a stop or the deadline is heard.
    pub(super) fn polish(
        &mut self,
        objective: &dyn Objective,
        ending: Ending,
        deadline: Deadline,
        report: &mut dyn FnMut(&mut Self) -> ControlFlow<()>,
    ) -> Polished {
        let best = self.search.best().clone();
        let is_wanted = self.polishes
            && !best.score.is_failure()
            && !deadline.has_passed()
            && !matches!(ending, Ending::Stopped | Ending::TargetReached);
        let allowance =
            self.evaluations_left(false).min(self.budget / 4 + 2000) / POLISH_SPREADS.len() as u64;
        let spreads = POLISH_SPREADS.iter().filter(|_| is_wanted);
        let mut descents: Vec<_> = spreads
            .map(|spread| Descent::new(best.clone(), *spread, 32, self.seed, allowance))
            .collect();
        let goes_on = |descent: &mut Descent| {
            let started = Instant::now();
            while descent.step(objective, POLISH_TOLERANCE) {
                if started.elapsed() >= REPORT_INTERVAL / 2 {
                    return true;
                }
            }
            false
        };
        let step = |_: &mut Self, _| {
            go_on_if(
                descents
                    .par_iter_mut()
                    .map(goes_on)
                    .reduce(|| false, |a, b| a | b),
            )
        };
        let cut_short = Pacer::until(deadline).run(self, step, report).err();
        let mut members: Vec<_> = descents
            .iter()
            .map(Descent::best)
            .cloned()
            .chain([best])
            .collect();
        members.sort_by(|a, b| a.score.rank(b.score));
        Polished {
            members,
            evaluations: descents.iter().map(Descent::evaluations).sum(),
            ending: cut_short.unwrap_or(ending),
        }
    }

    /// A snapshot, still without an itinerary.
    pub(crate) fn progress(&mut self) -> Progress {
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
            evaluations: self.evaluations(),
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
            census: None,
        }
    }
}
