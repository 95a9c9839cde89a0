//! Traces the front of a mission's objectives, outwards from the basins that its search found.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::campaign::Campaign;
use super::outcome::{Ending, Outcome, RunOptions};
use super::progress::Stage;
use super::supervisor::{Claimant, Share, Supervisor};
use crate::itinerary::Itinerary;
use crate::search::Objective;
use crate::search::pareto::FrontSearch;
use crate::trajectory::problem::{Criteria, Problem};

const EVALUATIONS_PER_VARIABLE: f64 = 25_000.0;
const MOST_SEEDS: u64 = 32;
const REPORT_INTERVAL: Duration = Duration::from_millis(33);

/// Fills in the outcome's front, which is conic. A stop keeps what there is of it.
pub(super) fn trace(
    problem: &Problem,
    campaign: &Campaign,
    options: &RunOptions,
    outcome: &mut Outcome,
    later: &mut Supervisor<'_>,
) {
    if problem.dimension() == 0 {
        // With nothing to vary, the one trajectory is the whole front.
        outcome.front = vec![outcome.itinerary.clone()];
        return outcome.front.retain(Itinerary::is_feasible);
    }
    let (mission, criteria) = (problem.mission(), Criteria::of(problem));
    let mut search = FrontSearch::new(&mission.search, mission.pareto.points, options.seed);
    let affordable = later
        .evaluations_left(outcome.evaluations)
        .unwrap_or(u64::MAX);
    let basins = campaign
        .search
        .basins()
        .into_iter()
        .take(affordable.min(MOST_SEEDS) as usize);
    search.offer(basins.map(|basin| basin.point), &criteria);

    let variables = (problem.dimension() * (mission.pareto.objectives.len() - 1)) as f64;
    let budget = (mission.search.effort.factor() * EVALUATIONS_PER_VARIABLE * variables) as u64;
    let share = Share::of(Claimant::Front, mission, options);
    let (deadline, mut reported) = (later.deadline.share(share.time), None::<Instant>);
    let left = share.of_evaluations(later.evaluations_left(outcome.evaluations));
    if left.is_some_and(|left| left < budget) {
        later.note(Ending::EvaluationLimit);
    }
    let budget = budget.min(left.unwrap_or(u64::MAX));
    while search.evaluations() < budget && !later.must_end_by(deadline) {
        search.advance(&criteria, budget - search.evaluations());
        if reported.is_none_or(|reported| reported.elapsed() >= REPORT_INTERVAL) {
            later.progress.front = Arc::new(itineraries(problem, &search));
            let fraction = search.evaluations() as f64 / budget as f64;
            let evaluations = outcome.evaluations + search.evaluations();
            let _ = later.report(Stage::Tracing, fraction, evaluations, &outcome.itinerary);
            reported = Some(Instant::now());
        }
    }
    outcome.evaluations += search.evaluations();
    outcome.front = itineraries(problem, &search);
    later.progress.front = Arc::new(outcome.front.clone());
    if outcome.front.is_empty() {
        let warning = "there is no front, as no feasible trajectory was found";
        outcome.warnings.push(warning.into());
    }
}

fn itineraries(problem: &Problem, search: &FrontSearch) -> Vec<Itinerary> {
    let flown = (search.front().into_iter()).filter_map(|entry| problem.itinerary(&entry.point));
    flown.filter(Itinerary::is_feasible).collect()
}
