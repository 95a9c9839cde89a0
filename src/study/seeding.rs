//! Gives the islands starting points when a tour is too long for them alone: from the graph of its dated
//! legs or, where that cannot stand for the tour or finds nothing better, from a beam search.

use std::ops::ControlFlow;

use super::ending::Ending;
use super::graph::starts::starting_points;
use super::pacer::{Deadline, Pacer};
use super::perturbed_problem::is_wholly_perturbed;
use super::search_run::SearchRun;
use crate::search::{Algorithm, Member, Objective, Stage, beam_search};
use crate::trajectory::problem::{Prefix, Problem};

/// With fewer legs, the islands find every basin by themselves.
const LEAST_LEGS: usize = 3;
/// So they do if this many independent runs agree early on.
const AGREEING_RUNS: u32 = 3;
/// The islands have at most so many evaluations to show that, at normal effort.
const MOST_EVALUATIONS_ALONE: f64 = 5e5;
/// The share of the search's budget that the starting points take.
const BUDGET_SHARE: f64 = 0.4;
/// With fewer evaluations for each leg, they would be too few to hold anything.
const LEAST_EVALUATIONS_A_LEG: u64 = 30_000;
/// With the graph's basins in hand, the islands need only so many evaluations for the square of each variable.
const SETTLING_BUDGET: f64 = 5e3;

/// Whether the search is at the point where it should be seeded. An archipelago that the user built
/// runs as it was built.
pub(super) fn is_due(problem: &Problem, run: &SearchRun) -> bool {
    let (mission, search) = (problem.mission(), &problem.mission().search);
    let is_default = search.migrations.is_none()
        && (search.islands.iter()).all(|island| island.algorithm == Algorithm::Explorer);
    let is_conic_tour = mission.legs.len() >= LEAST_LEGS
        && mission.companion.is_none()
        // Cut short at the Moon, it would be another kind of flight.
        && !(mission.has_lunar_departure() || mission.is_cislunar())
        && !(mission.has_low_thrust() || is_wholly_perturbed(mission));
    let has_tried_alone =
        || run.has_spent((MOST_EVALUATIONS_ALONE * search.effort.factor()) as u64);
    is_default
        && is_conic_tour
        && !run.is_seeded
        && (run.is_telling() || (!run.has_tried_graph && has_tried_alone()))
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
    let (mut spent, mut pacer, mut ending) = (0, Pacer::until(deadline), Ending::Stopped);
    let (seed, allowance, is_graphs_turn) = (run.seed(), allowance(run), !run.has_tried_graph);
    let on_progress = &mut |evaluations| {
        spent = evaluations;
        pacer
            .check(|| report(run))
            .map_break(|cause| ending = cause)
    };
    let found = if is_graphs_turn && !problem.mission().centre().is_sun() {
        // That graph is of legs about the Sun.
        ControlFlow::Continue(Vec::new())
    } else if is_graphs_turn {
        starting_points(problem, seed, allowance, on_progress)
    } else {
        let prefixes = Prefix::all_of(problem);
        let stages: Vec<_> = prefixes.iter().map(|prefix| prefix as &dyn Stage).collect();
        beam_search(&stages, seed, allowance, on_progress)
    };
    let basins = found.continue_value().ok_or(ending)?;
    let alone = run.search.best().score;
    let has_helped = |basin: &Member| {
        basin.score.is_feasible() && (basin.score.beats(alone) || basin.score.is_near(alone, 0.01))
    };
    run.is_seeded = !is_graphs_turn || basins.iter().any(has_helped);
    run.has_tried_graph = true;
    run.search.take_in(basins, spent);
    if is_graphs_turn && run.is_seeded {
        let factor = problem.mission().search.effort.factor();
        run.finish_within((SETTLING_BUDGET * factor * problem.dimension().pow(2) as f64) as u64);
    }
    Ok(())
}
