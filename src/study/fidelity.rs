//! Takes a conic result on to the perturbed or the continuous fidelity.

use std::ops::ControlFlow;
use std::time::Instant;

use rayon::prelude::*;

use super::campaign::Campaign;
use super::outcome::{Ending, Outcome, RunOptions};
use super::progress::Stage;
use super::refine::{RefineFailure, RefineWatcher, refine};
use super::supervisor::{Deadline, Supervisor};
use crate::bodies::Ephemeris;
use crate::cost::search_score;
use crate::itinerary::Itinerary;
use crate::mission::{Fidelity, Mission, PerturbedSearch};
use crate::search::{Descent, Member, Objective, Score};
use crate::trajectory::continuous::Times;
use crate::trajectory::perturbed;
use crate::trajectory::problem::Problem;

/// Perturbations move a cost by metres a second, so only basins this near the best can overtake it.
const RIVAL_WITHIN_KM_S: f64 = 0.05;
const MOST_BASINS: usize = 3;
/// The conic descent that learns a valley's shape stops when its costs agree to this, and the perturbed one at that.
const SHAPE_TOLERANCE: f64 = 3e-4;
const PERTURBED_TOLERANCE: f64 = 3e-6;
const PERTURBED_MEMBERS: usize = 16;
const EVALUATIONS_PER_VARIABLE: u64 = 250;

/// A mission's perturbed model, on the variables of its conic one.
pub(super) struct PerturbedProblem<'a>(pub(super) &'a Problem);

impl PerturbedProblem<'_> {
    fn itinerary(&self, point: &[f64]) -> Option<Itinerary> {
        perturbed::fly(
            self.0.mission(),
            self.0.ephemeris(),
            &self.0.itinerary(point)?,
        )
        .ok()
    }
}

impl Objective for PerturbedProblem<'_> {
    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    fn evaluate(&self, points: &[f64], scores: &mut [Score]) {
        scores.par_iter_mut().enumerate().for_each(|(row, score)| {
            let flown = self.itinerary(&points[row * self.dimension()..][..self.dimension()]);
            *score = flown.map_or(Score::FAILED, |flown| {
                search_score(self.0.mission(), &flown)
            });
        });
    }
}

pub(super) fn is_wholly_perturbed(mission: &Mission) -> bool {
    mission.fidelity == Fidelity::Perturbed
        && mission.perturbed_search == PerturbedSearch::Whole
        && !mission.has_low_thrust()
}

/// Replaces the outcome's conic itinerary by one of the mission's fidelity, or says why not.
pub(super) fn raise(
    problem: &Problem,
    campaign: &Campaign,
    outcome: &mut Outcome,
    later: &mut Supervisor<'_>,
) {
    let mission = problem.mission();
    let raised = match mission.fidelity {
        Fidelity::Conic => return,
        Fidelity::Perturbed => {
            let searches =
                problem.dimension() > 0 && !is_wholly_perturbed(mission) && !later.must_end();
            let found = searches
                .then(|| search_best_basins(problem, campaign, outcome, later))
                .flatten();
            found.map_or_else(
                || {
                    perturbed::fly(mission, problem.ephemeris(), &outcome.itinerary)
                        .map_err(|failure| failure.to_string())
                },
                Ok,
            )
        }
        Fidelity::Continuous => {
            let times = if outcome.ending == Ending::Evaluated {
                Times::Held
            } else {
                Times::Free
            };
            continuous(problem.ephemeris(), outcome, times, later)
        }
    };
    match raised {
        Ok(itinerary) => outcome.itinerary = itinerary,
        Err(cause) => outcome.fall_short_of(mission.fidelity, &cause),
    }
}

pub(super) fn continuous(
    ephemeris: &Ephemeris,
    outcome: &Outcome,
    times: Times,
    later: &mut Supervisor<'_>,
) -> Result<Itinerary, String> {
    let mut refined = Err(RefineFailure::Stopped);
    if !later.must_end() {
        refined = refine(
            &outcome.mission,
            ephemeris,
            &outcome.itinerary,
            times,
            &mut |progress| {
                let stage = Stage::Refining {
                    position_gap_km: progress.gap.position_km,
                    velocity_gap_km_s: progress.gap.velocity_km_s,
                };
                let best = progress.best.as_deref().unwrap_or(&outcome.itinerary);
                later.report(stage, 1.0, outcome.evaluations, best)?;
                if later.must_end() {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            },
        );
    }
    refined.map_err(|failure| cause_of(&failure, later.cut_short))
}

fn cause_of(failure: &RefineFailure, cut_short: Option<Ending>) -> String {
    match (failure, cut_short) {
        (RefineFailure::Stopped, Some(Ending::TimeLimit)) => {
            "the time limit was reached before its gaps closed".into()
        }
        _ => failure.to_string(),
    }
}

impl Outcome {
    /// Makes a finished result continuous, within the options' time limit. A failure leaves the
    /// itinerary as it was, with a warning, and gives the cause.
    pub(crate) fn refine(
        &mut self,
        times: Times,
        options: &RunOptions,
        watcher: RefineWatcher<'_>,
    ) -> Result<(), String> {
        let (deadline, mut cut_short) = (Deadline::after(options.time_limit), None);
        let refined = refine(
            &self.mission,
            &options.ephemeris,
            &self.itinerary,
            times,
            &mut |progress| {
                watcher(progress)?;
                cut_short = deadline.has_passed().then_some(Ending::TimeLimit);
                cut_short.map_or(ControlFlow::Continue(()), |_| ControlFlow::Break(()))
            },
        );
        match refined {
            Ok(itinerary) => {
                self.replace_itinerary(itinerary, &options.ephemeris);
                self.mission.fidelity = Fidelity::Continuous;
                Ok(())
            }
            Err(failure) => {
                let cause = cause_of(&failure, cut_short);
                self.fall_short_of(Fidelity::Continuous, &cause);
                Err(cause)
            }
        }
    }
}

/// Descends each of the best conic basins again under the perturbed model.
fn search_best_basins(
    problem: &Problem,
    campaign: &Campaign,
    outcome: &mut Outcome,
    later: &mut Supervisor<'_>,
) -> Option<Itinerary> {
    let (model, mut basins) = (PerturbedProblem(problem), campaign.search.basins());
    let within = basins.first()?.score.merit() + RIVAL_WITHIN_KM_S * problem.cost_per_km_s();
    basins.retain(|basin| basin.score.merit() <= within);
    basins.truncate(MOST_BASINS);
    let allowance = EVALUATIONS_PER_VARIABLE * problem.dimension() as u64;
    let (mut best, mut reported) = (None::<Member>, Instant::now());
    for (index, basin) in basins.iter().enumerate() {
        // Each basin gets its part of the time that is left.
        let deadline = later.deadline.share(1.0 / (basins.len() - index) as f64);
        let left = |spent: u64| later.evaluations_left(spent).unwrap_or(u64::MAX);
        // Learning the valley with conics costs next to nothing, and saves most of the perturbed evaluations.
        let learning = (left(outcome.evaluations) / 2).min(100 * allowance);
        let mut descent = Descent::new(
            basin.clone(),
            2e-3,
            PERTURBED_MEMBERS,
            outcome.seed,
            learning,
        );
        while !deadline.has_passed() && descent.step(problem, SHAPE_TOLERANCE) {}
        outcome.evaluations += descent.evaluations();
        let left = left(outcome.evaluations);
        if !later.affords(outcome.evaluations, 1) {
            break;
        }
        if left < allowance {
            later.note(Ending::EvaluationLimit);
        }
        descent.transfer(&model, allowance.min(left));
        while !later.must_end_by(deadline) && descent.step(&model, PERTURBED_TOLERANCE) {
            if reported.elapsed().as_millis() > 30 {
                let fraction = (index as f64 + descent.evaluations() as f64 / allowance as f64)
                    / basins.len() as f64;
                let _ = later.report(
                    Stage::Perturbing,
                    fraction,
                    outcome.evaluations + descent.evaluations(),
                    &outcome.itinerary,
                );
                reported = Instant::now();
            }
        }
        outcome.evaluations += descent.evaluations();
        best = best
            .filter(|best| best.score.beats(descent.best().score))
            .or_else(|| Some(descent.best().clone()));
    }
    model.itinerary(&best?.point)
}
