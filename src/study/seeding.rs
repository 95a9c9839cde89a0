//! Gives the islands starting points that are found leg by leg, when a tour is too long for them alone.

use std::ops::ControlFlow;

use super::ending::Ending;
use super::pacer::{Deadline, Pacer};
use super::perturbed_problem::is_wholly_perturbed;
use super::search_run::SearchRun;
use crate::search::{Algorithm, Stage, beam_search};
use crate::trajectory::problem::{Prefix, Problem};

/// With fewer legs, the islands find every basin by themselves.
const LEAST_LEGS: usize = 3;
/// So they do if this many independent runs agree early on.
const AGREEING_RUNS: u32 = 3;
/// The share of the search's budget that the beam takes.
const BUDGET_SHARE: f64 = 0.4;
/// With fewer evaluations for each leg, the beam would be too narrow to hold anything.
const LEAST_EVALUATIONS_A_LEG: u64 = 30_000;

/// Whether the search is at the point where it should be seeded. An archipelago that the user built
/// runs as it was built.
pub(super) fn is_due(problem: &Problem, run: &SearchRun) -> bool {
    let (mission, search) = (problem.mission(), &problem.mission().search);
    let is_default = search.migrations.is_none()
        && (search.islands.iter()).all(|island| island.algorithm == Algorithm::Explorer);
    let is_conic_tour = mission.legs.len() >= LEAST_LEGS
        && mission.companion.is_none()
        && !(mission.has_low_thrust() || is_wholly_perturbed(mission));
    is_default
        && is_conic_tour
        && !run.is_seeded
        && run.is_telling()
        && run.search.times_found() < AGREEING_RUNS
        && allowance(run) >= LEAST_EVALUATIONS_A_LEG * mission.legs.len() as u64
}

fn allowance(run: &SearchRun) -> u64 {
    ((run.capped_budget() as f64 * BUDGET_SHARE) as u64).min(run.evaluations_left(true))
}

/// If it is cut short, the search run stays as it was, so that it can go on to the same result.
pub(super) fn seed(
    problem: &Problem,
    run: &mut SearchRun,
    deadline: Deadline,
    report: &mut dyn FnMut(&mut SearchRun) -> ControlFlow<()>,
) -> Result<(), Ending> {
    let prefixes = Prefix::all_of(problem);
    let stages: Vec<_> = prefixes.iter().map(|prefix| prefix as &dyn Stage).collect();
    let (mut spent, mut pacer, mut ending) = (0, Pacer::until(deadline), Ending::Stopped);
    let (seed, allowance) = (run.seed(), allowance(run));
    let found = beam_search(&stages, seed, allowance, &mut |evaluations| {
        spent = evaluations;
        pacer
            .check(|| report(run))
            .map_break(|cause| ending = cause)
    });
    let basins = found.continue_value().ok_or(ending)?;
    run.search.take_in(basins, spent);
    run.is_seeded = true;
    Ok(())
}
