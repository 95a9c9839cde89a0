//! Gives the islands starting points that are found leg by leg, when a tour is too long for them alone.

use std::ops::ControlFlow;
use std::time::Instant;

use super::campaign::{Campaign, REPORT_INTERVAL};
use super::fidelity::is_wholly_perturbed;
use super::outcome::Ending;
use super::supervisor::Deadline;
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
pub(super) fn is_due(problem: &Problem, campaign: &Campaign) -> bool {
    let (mission, search) = (problem.mission(), &problem.mission().search);
    let is_default = search.migrations.is_none()
        && (search.islands.iter()).all(|island| island.algorithm == Algorithm::Explorer);
    let is_conic_tour = mission.legs.len() >= LEAST_LEGS
        && mission.companion.is_none()
        && !(mission.has_low_thrust() || is_wholly_perturbed(mission));
    is_default
        && is_conic_tour
        && !campaign.is_seeded
        && campaign.is_telling()
        && campaign.search.times_found() < AGREEING_RUNS
        && allowance(campaign) >= LEAST_EVALUATIONS_A_LEG * mission.legs.len() as u64
}

fn allowance(campaign: &Campaign) -> u64 {
    ((campaign.capped_budget() as f64 * BUDGET_SHARE) as u64).min(campaign.evaluations_left(true))
}

/// If it is cut short, the campaign stays as it was, so that it can go on to the same result.
pub(super) fn seed(
    problem: &Problem,
    campaign: &mut Campaign,
    deadline: Deadline,
    report: &mut dyn FnMut(&mut Campaign) -> ControlFlow<()>,
) -> Result<(), Ending> {
    let prefixes = Prefix::all_of(problem);
    let stages: Vec<_> = prefixes.iter().map(|prefix| prefix as &dyn Stage).collect();
    let (mut spent, mut reported, mut ending) = (0, Instant::now(), Ending::Stopped);
    let found = beam_search(
        &stages,
        campaign.seed(),
        allowance(campaign),
        &mut |evaluations| {
            spent = evaluations;
            if deadline.has_passed() {
                ending = Ending::TimeLimit;
                return ControlFlow::Break(());
            }
            if reported.elapsed() < REPORT_INTERVAL {
                return ControlFlow::Continue(());
            }
            reported = Instant::now();
            report(campaign)
        },
    );
    let basins = found.continue_value().ok_or(ending)?;
    campaign.search.take_in(basins, spent);
    campaign.is_seeded = true;
    Ok(())
}
