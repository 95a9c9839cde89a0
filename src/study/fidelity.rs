//! Takes a conic result on to the perturbed or the continuous fidelity.

use std::ops::ControlFlow;

use super::ending::Ending;
use super::options::RunOptions;
use super::outcome::Outcome;
use super::pacer::{Deadline, Pacer, go_on_if};
use super::perturbed_problem::{PerturbedProblem, is_wholly_perturbed};
use super::progress::Stage;
use super::refine::{RefineFailure, RefineWatcher, refine};
use super::search_run::SearchRun;
use super::supervisor::Supervisor;
use crate::bodies::Ephemeris;
use crate::itinerary::Itinerary;
use crate::mission::Fidelity;
use crate::search::{Descent, Member, Objective};
use crate::trajectory::continuous::Times;
use crate::trajectory::perturbed;
use crate::trajectory::problem::Problem;

/// Perturbations move a cost by metres a second, so only basins this near the best can overtake it.
const RIVAL_WITHIN_KM_S: f64 = 0.05;
/// Each takes hundreds of integrated evaluations for every variable.
const MOST_BASINS: usize = 3;
/// The conic descent that learns a valley's shape starts from a cloud of this share of each range.
const SHAPE_SPREAD: f64 = 2e-3;
/// It stops when its costs agree to this share.
const SHAPE_TOLERANCE: f64 = 3e-4;
/// The perturbed descent stops at about the noise of the integrator.
const PERTURBED_TOLERANCE: f64 = 3e-6;
/// The size of its cloud: small, since each member is integrated.
const PERTURBED_MEMBERS: usize = 16;
/// Its allowance in each basin.
const EVALUATIONS_PER_VARIABLE: u64 = 250;

/// Replaces the outcome's conic itinerary by one of the mission's fidelity, or says why not.
pub(super) fn promote(
    problem: &Problem,
    run: &SearchRun,
    outcome: &mut Outcome,
    supervisor: &mut Supervisor<'_>,
) {
    let mission = problem.mission();
    let raised = match mission.fidelity {
        Fidelity::Conic => return,
        Fidelity::Perturbed => {
            let searches =
                problem.dimension() > 0 && !is_wholly_perturbed(mission) && !supervisor.must_end();
            let found = searches
                .then(|| search_best_basins(problem, run, outcome, supervisor))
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
            continuous(problem.ephemeris(), outcome, times, supervisor)
        }
    };
    match raised {
        Ok(itinerary) => outcome.itinerary = itinerary,
        Err(cause) => return outcome.fall_short_of(mission.fidelity, &cause),
    }
    if mission.is_cislunar() {
        integrate_alternatives(problem.ephemeris(), outcome, supervisor);
    }
}

/// Between Earth and the Moon a conic runner-up could not be set beside the best, so each is integrated too.
fn integrate_alternatives(
    ephemeris: &Ephemeris,
    outcome: &mut Outcome,
    supervisor: &mut Supervisor<'_>,
) {
    let conics = std::mem::take(&mut outcome.alternatives);
    let mut all = vec![outcome.itinerary.clone()];
    for conic in &conics {
        let refined = refine(&outcome.mission, ephemeris, conic, Times::Free, &mut |_| {
            supervisor.report(
                Stage::Alternatives,
                1.0,
                outcome.evaluations,
                &outcome.itinerary,
            )?;
            go_on_if(!supervisor.must_end())
        });
        all.extend(refined.ok().filter(Itinerary::is_feasible));
    }
    let dropped = conics.len() + 1 - all.len();
    if dropped > 0 {
        outcome.warnings.push(format!(
            "{dropped} of the alternatives gave no feasible integrated flight, and are left out"
        ));
    }
    all.sort_by(|a, b| (b.is_feasible().cmp(&a.is_feasible())).then(a.cost.total_cmp(&b.cost)));
    outcome.itinerary = all.remove(0);
    outcome.alternatives = all;
}

pub(super) fn continuous(
    ephemeris: &Ephemeris,
    outcome: &Outcome,
    times: Times,
    supervisor: &mut Supervisor<'_>,
) -> Result<Itinerary, String> {
    let mut refined = Err(RefineFailure::Stopped);
    if !supervisor.must_end() {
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
                supervisor.report(stage, 1.0, outcome.evaluations, best)?;
                go_on_if(!supervisor.must_end())
            },
        );
    }
    refined.map_err(|failure| cause_of(&failure, supervisor.cut_short))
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
                go_on_if(cut_short.is_none())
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
    run: &SearchRun,
    outcome: &mut Outcome,
    supervisor: &mut Supervisor<'_>,
) -> Option<Itinerary> {
    let (model, mut basins) = (PerturbedProblem(problem), run.search.basins());
    let within = basins.first()?.score.merit() + RIVAL_WITHIN_KM_S * problem.cost_per_km_s();
    basins.retain(|basin| basin.score.merit() <= within);
    basins.truncate(MOST_BASINS);
    let allowance = EVALUATIONS_PER_VARIABLE * problem.dimension() as u64;
    let mut best = None::<Member>;
    for (index, basin) in basins.iter().enumerate() {
        // Each basin gets its part of the time that is left.
        let deadline = supervisor
            .deadline
            .share(1.0 / (basins.len() - index) as f64);
        let left = |spent: u64| supervisor.evaluations_left(spent).unwrap_or(u64::MAX);
        // Learning the valley with conics costs next to nothing, and saves most of the perturbed evaluations.
        let learning = (left(outcome.evaluations) / 2).min(100 * allowance);
        let mut descent = Descent::new(
            basin.clone(),
            SHAPE_SPREAD,
            PERTURBED_MEMBERS,
            outcome.seed,
            learning,
        );
        while !deadline.has_passed() && descent.step(problem, SHAPE_TOLERANCE) {}
        outcome.evaluations += descent.evaluations();
        let left = left(outcome.evaluations);
        if !supervisor.affords(outcome.evaluations, 1) {
            break;
        }
        if left < allowance {
            supervisor.note(Ending::EvaluationLimit);
        }
        descent.transfer(&model, allowance.min(left));
        if !supervisor.must_end_by(deadline) {
            let step =
                |descent: &mut Descent, _| go_on_if(descent.step(&model, PERTURBED_TOLERANCE));
            let descended = Pacer::until(deadline).run(&mut descent, step, |descent| {
                let spent = descent.evaluations();
                let fraction =
                    (index as f64 + spent as f64 / allowance as f64) / basins.len() as f64;
                supervisor.report(
                    Stage::Perturbing,
                    fraction,
                    outcome.evaluations + spent,
                    &outcome.itinerary,
                )
            });
            descended.unwrap_or_else(|ending| supervisor.note(ending));
        }
        outcome.evaluations += descent.evaluations();
        best = best
            .filter(|best| best.score.beats(descent.best().score))
            .or_else(|| Some(descent.best().clone()));
    }
    model.itinerary(&best?.point)
}

/// The best perturbed itinerary in the valley of a conic optimum.
pub(super) fn perturbed_near(
    problem: &Problem,
    point: &[f64],
    seed: u64,
    go_on: &mut dyn FnMut() -> ControlFlow<()>,
) -> ControlFlow<(), Result<Itinerary, String>> {
    let mut point = point.to_vec();
    if !point.is_empty() {
        let (model, allowance) = (
            PerturbedProblem(problem),
            EVALUATIONS_PER_VARIABLE * point.len() as u64,
        );
        let start = Member {
            score: problem.score(&point),
            point,
        };
        let mut descent = Descent::new(
            start,
            SHAPE_SPREAD,
            PERTURBED_MEMBERS,
            seed,
            100 * allowance,
        )
        .settle(problem, SHAPE_TOLERANCE);
        descent.transfer(&model, allowance);
        while descent.step(&model, PERTURBED_TOLERANCE) {
            go_on()?;
        }
        point = descent.best().point.clone();
    }
    let conic = problem
        .itinerary(&point)
        .ok_or("its legs cannot be solved".to_owned());
    ControlFlow::Continue(conic.and_then(|conic| {
        perturbed::fly(problem.mission(), problem.ephemeris(), &conic)
            .map_err(|failure| failure.to_string())
    }))
}
