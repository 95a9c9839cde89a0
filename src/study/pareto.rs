//! Traces the front of a mission's objectives, outwards from the basins that its search found.

use std::sync::Arc;

use super::census::{Census, Quest};
use super::ending::Ending;
use super::options::RunOptions;
use super::outcome::Outcome;
use super::pacer::{Pacer, go_on_if};
use super::progress::Stage;
use super::search_run::SearchRun;
use super::supervisor::{Claimant, Share, Supervisor};
use crate::itinerary::Itinerary;
use crate::search::Objective;
use crate::search::pareto::FrontSearch;
use crate::trajectory::problem::{Criteria, Problem};

/// For each objective after the first, at normal effort.
const EVALUATIONS_PER_VARIABLE: f64 = 25_000.0;
/// The front grows from this many of the search's best basins.
const MOST_SEEDS: u64 = 32;

/// Fills in the outcome's front, which is conic. A stop keeps what there is of it.
pub(super) fn trace(
    problem: &Problem,
    run: &SearchRun,
    options: &RunOptions,
    outcome: &mut Outcome,
    supervisor: &mut Supervisor<'_>,
) {
    if problem.dimension() == 0 {
        // With nothing to vary, the one trajectory is the whole front.
        outcome.front = vec![outcome.itinerary.clone()];
        return outcome.front.retain(Itinerary::is_feasible);
    }
    let (mission, criteria) = (problem.mission(), Criteria::of(problem));
    let mut search = FrontSearch::new(&mission.search, mission.pareto.points, options.seed);
    let affordable = supervisor
        .evaluations_left(outcome.evaluations)
        .unwrap_or(u64::MAX);
    let basins = run
        .search
        .basins()
        .into_iter()
        .take(affordable.min(MOST_SEEDS) as usize);
    search.offer(basins.map(|basin| basin.point), &criteria);

    let variables = (problem.dimension() * (mission.pareto.objectives.len() - 1)) as f64;
    let budget = (mission.search.effort.factor() * EVALUATIONS_PER_VARIABLE * variables) as u64;
    let share = Share::of(Claimant::Front, mission, options);
    let deadline = supervisor.deadline.share(share.time);
    let left = share.of_evaluations(supervisor.evaluations_left(outcome.evaluations));
    if left.is_some_and(|left| left < budget) {
        supervisor.note(Ending::EvaluationLimit);
    }
    let budget = budget.min(left.unwrap_or(u64::MAX));
    if !supervisor.must_end_by(deadline) {
        let step = |search: &mut FrontSearch, _| {
            if search.evaluations() < budget {
                search.advance(&criteria, budget - search.evaluations());
            }
            go_on_if(search.evaluations() < budget)
        };
        let pacer = Pacer::until(deadline).with_stride(run.stride.clone());
        let traced = pacer.run(&mut search, step, |search| {
            if let Some(census) = &mut supervisor.progress.census {
                *census = Arc::new(Census {
                    problem: census.problem.clone(),
                    quest: Quest::Front,
                    snapshot: search.snapshot(problem),
                    basins: census.basins.clone(),
                });
            }
            supervisor.progress.front = Arc::new(itineraries(problem, search));
            let fraction = search.evaluations() as f64 / budget as f64;
            let evaluations = outcome.evaluations + search.evaluations();
            supervisor.report(Stage::Tracing, fraction, evaluations, &outcome.itinerary)
        });
        traced.unwrap_or_else(|ending| supervisor.note(ending));
    }
    outcome.evaluations += search.evaluations();
    outcome.front = itineraries(problem, &search);
    supervisor.progress.front = Arc::new(outcome.front.clone());
    if outcome.front.is_empty() {
        let warning = "there is no front, as no feasible trajectory was found";
        outcome.warnings.push(warning.into());
    }
}

fn itineraries(problem: &Problem, search: &FrontSearch) -> Vec<Itinerary> {
    let flown = (search.front().into_iter()).filter_map(|entry| problem.itinerary(&entry.point));
    flown.filter(Itinerary::is_feasible).collect()
}
