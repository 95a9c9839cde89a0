//! One budget of time and evaluations, and one stop signal, for all the stages of a run.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::ending::Ending;
use super::options::RunOptions;
use super::pacer::Deadline;
use super::progress::{Progress, Stage, Watcher};
use crate::itinerary::Itinerary;
use crate::mission::{Fidelity, Mission, PerturbedSearch, ThrustModel};

/// The stages of a run, in their order.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Claimant {
    Search,
    Alternatives,
    Front,
    /// A higher fidelity, or the thrust.
    Finish,
}

/// A stage's part of what is left of the user's limits. What it does not use passes to the next.
#[derive(Clone, Copy)]
pub(super) struct Share {
    pub(super) time: f64,
    evaluations: f64,
}

impl Share {
    pub(super) fn of(stage: Claimant, mission: &Mission, options: &RunOptions) -> Self {
        use Claimant::*;
        let total = |stages: &dyn Fn(&Claimant) -> bool| {
            let claims = [Search, Alternatives, Front, Finish]
                .into_iter()
                .filter(stages);
            claims
                .map(|stage| claim(stage, mission, options))
                .fold((0.0, 0.0), |sum, claim| (sum.0 + claim.0, sum.1 + claim.1))
        };
        let (own, all) = (
            total(&|other| *other == stage),
            total(&|other| *other >= stage),
        );
        Self {
            time: own.0 / all.0,
            evaluations: own.1 / all.1,
        }
    }

    pub(super) fn of_evaluations(self, left: Option<u64>) -> Option<u64> {
        left.map(|left| ((left as f64 * self.evaluations).ceil() as u64).min(left))
    }
}

/// The time and the evaluations that a stage asks for, where the search asks for 1 of each.
fn claim(stage: Claimant, mission: &Mission, options: &RunOptions) -> (f64, f64) {
    let is_thrusting = mission.has_low_thrust();
    match (stage, mission.fidelity) {
        (Claimant::Search, _) => (1.0, 1.0),
        (Claimant::Alternatives, _) if !is_thrusting => {
            let searches = options.alternatives as f64
                / crate::study::supervisor::RUNNER_UP_BUDGET_DIVISOR as f64;
            (searches, searches)
        }
        (Claimant::Front, _) if mission.pareto.is_wanted() => (1.0, 1.0),
        (Claimant::Finish, _) if is_thrusting => match mission.low_thrust.model {
            ThrustModel::Estimate => (0.0, 0.0),
            // A convex step is one evaluation, and takes as long as thousands of estimates.
            _ => (4.0, 0.25),
        },
        (Claimant::Finish, Fidelity::Continuous) => (1.0, 0.0),
        (Claimant::Finish, Fidelity::Perturbed)
            if mission.perturbed_search == PerturbedSearch::BestBasins =>
        {
            (1.0, 0.25)
        }
        _ => (0.0, 0.0),
    }
}

/// Keeps the watcher informed after the search, and knows whether the run may go on.
pub(super) struct Supervisor<'a> {
    pub(super) progress: Progress,
    watcher: Watcher<'a>,
    pub(super) deadline: Deadline,
    max_evaluations: Option<u64>,
    /// What ended some stage before its time.
    pub(super) cut_short: Option<Ending>,
}

impl<'a> Supervisor<'a> {
    pub(super) fn new(
        progress: Progress,
        watcher: Watcher<'a>,
        deadline: Deadline,
        max_evaluations: Option<u64>,
    ) -> Self {
        Self {
            progress,
            watcher,
            deadline,
            max_evaluations,
            cut_short: None,
        }
    }

    /// Hears how a stage ended. A stop outranks a limit.
    pub(super) fn note(&mut self, ending: Ending) {
        if ending.is_early() && !self.is_stopped() {
            self.cut_short = Some(ending);
        }
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.cut_short == Some(Ending::Stopped)
    }

    /// Whether work that remains must be left undone, for a stop or for the time.
    pub(super) fn must_end(&mut self) -> bool {
        self.must_end_by(self.deadline)
    }

    pub(super) fn must_end_by(&mut self, deadline: Deadline) -> bool {
        let is_late = deadline.has_passed();
        if is_late {
            self.note(Ending::TimeLimit);
        }
        is_late || self.is_stopped()
    }

    pub(super) fn evaluations_left(&self, spent: u64) -> Option<u64> {
        self.max_evaluations.map(|most| most.saturating_sub(spent))
    }

    /// Whether the run may make `more` evaluations than it has `spent`.
    pub(super) fn affords(&mut self, spent: u64, more: u64) -> bool {
        let has_enough = self.evaluations_left(spent).is_none_or(|left| left >= more);
        if !has_enough {
            self.note(Ending::EvaluationLimit);
        }
        has_enough && !self.must_end()
    }

    /// Breaks on a stop alone: each stage knows best where it can leave off for the time.
    pub(super) fn report(
        &mut self,
        stage: Stage,
        fraction: f64,
        evaluations: u64,
        best: &Itinerary,
    ) -> ControlFlow<()> {
        let progress = Progress {
            stage,
            fraction,
            evaluations,
            best: Some(Arc::new(best.clone())),
            migrations: Vec::new(),
            ..self.progress.clone()
        };
        if self.is_stopped() || (self.watcher)(&progress).is_break() {
            self.note(Ending::Stopped);
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }
}

/// Each runner-up gets this share of the budget, since the main search has already mapped the basins.
pub(super) const RUNNER_UP_BUDGET_DIVISOR: u64 = 4;
