//! Takes the estimates that the islands found on to the best low-thrust trajectory.

mod design;
mod front;
mod remedy;
mod routes;
mod survey;
mod work;

use std::ops::ControlFlow;

use super::ending::Ending;
use super::options::RunOptions;
use super::outcome::Outcome;
use super::pacer::{Deadline, go_on_if};
use super::progress::Progress;
use super::search_run::SearchRun;
use super::supervisor::Supervisor;
use crate::astro::DAY_S;
use crate::cost::propulsion::Craft;
use crate::itinerary::{Itinerary, Limit, Violation};
use crate::mission::{Fidelity, ThrustModel};
use crate::trajectory::continuous::Times;
use crate::trajectory::low_thrust::Scvx;
use crate::trajectory::problem::Problem;
use design::{Brief, design, finish};
use survey::Starts;
use work::Work;

/// So many of the islands' best basins are among the survey's starts.
const ESTIMATES: usize = 8;
/// The share of the time that is left which the best trajectory may take, if a front or a refinement follows.
const FIRST_SHARE: f64 = 0.5;

/// Replaces the outcome's estimate by the best trajectory of the mission's thrust model and fidelity.
/// `start` is a trajectory that the user gave.
pub(super) fn promote(
    problem: &Problem,
    (run, start): (&SearchRun, Option<&Itinerary>),
    options: &RunOptions,
    outcome: &mut Outcome,
    supervisor: &mut Supervisor<'_>,
) {
    let mission = problem.mission();
    if mission.low_thrust.model != ThrustModel::Estimate
        && supervisor.affords(outcome.evaluations, 1)
    {
        let estimates = run.search.basins().into_iter().take(ESTIMATES);
        let paths = (start.cloned().into_iter())
            .chain(estimates.filter_map(|basin| problem.itinerary(&basin.point)));
        optimise(problem, paths.collect(), options, outcome, supervisor);
    }
    mark_if_unflown(outcome, supervisor.cut_short);
    let cause = match mission.fidelity {
        Fidelity::Conic => return,
        Fidelity::Perturbed => {
            "low thrust has no such model; ask for the continuous one, which has all the forces"
                .into()
        }
        Fidelity::Continuous => {
            let times = if outcome.ending == Ending::Evaluated {
                Times::Held
            } else {
                Times::Free
            };
            match super::fidelity::continuous(problem.ephemeris(), outcome, times, supervisor) {
                Ok(refined) => return outcome.itinerary = refined,
                Err(cause) => cause,
            }
        }
    };
    outcome.fall_short_of(mission.fidelity, &cause);
}

fn optimise(
    problem: &Problem,
    paths: Vec<Itinerary>,
    options: &RunOptions,
    outcome: &mut Outcome,
    supervisor: &mut Supervisor<'_>,
) {
    let (mission, whole) = (problem.mission(), supervisor.deadline);
    if mission.pareto.is_wanted() || mission.fidelity == Fidelity::Continuous {
        supervisor.deadline = whole.share(FIRST_SHARE);
    }
    let mut work = Work::new(
        problem.ephemeris(),
        supervisor,
        outcome.evaluations,
        options.seed,
    );
    let outlines = routes::outlines(&mut work, mission, &outcome.itinerary).unwrap_or_default();
    let brief = Brief {
        starts: &Starts { paths, outlines },
        breadth: mission.search.effort.factor(),
        wanted: 1 + options.alternatives,
        apart_s: options.alternatives_apart_days * DAY_S,
    };
    let mut designs = design(&mut work, mission, &brief).into_iter();
    if let Some(best) = designs.next() {
        (outcome.itinerary, outcome.times_found) = best;
        remedy::drop_trifles(&mut outcome.itinerary);
    }
    let feasible = designs
        .map(|design| design.0)
        .filter(Itinerary::is_feasible);
    outcome.alternatives = feasible.take(options.alternatives).collect();
    let (found, asked) = (outcome.alternatives.len(), options.alternatives);
    if found < asked {
        (outcome.warnings).push(format!(
            "only {found} of the {asked} alternatives were found feasible"
        ));
    }
    (work.supervisor.deadline, work.shown, work.span) =
        (whole, Some(outcome.itinerary.clone()), (1.0, 1.0));
    if work.supervisor.cut_short.is_none() {
        (outcome.warnings).extend(remedy::advice(&mut work, mission, &outcome.itinerary));
    }
    if mission.pareto.is_wanted() {
        outcome.front = front::trace(&mut work, mission, &outcome.itinerary, brief.breadth);
        if outcome.front.is_empty() {
            (outcome.warnings)
                .push("there is no front, as no feasible trajectory was found".into());
        }
    }
    outcome.evaluations = work.evaluations;
}

/// Optimises the thrust again on other dates, from an itinerary of nearly the same mission.
pub(super) fn reoptimise(
    problem: &Problem,
    model: &Itinerary,
    dates_tdb_s: Vec<f64>,
    go_on: &mut (dyn FnMut() -> ControlFlow<()> + Send),
) -> ControlFlow<(), Option<Itinerary>> {
    let (craft, ephemeris) = (Craft::new(problem.mission()), problem.ephemeris());
    let Some(solver) = Scvx::from_path(&craft, ephemeris, model, dates_tdb_s, design::RACE_DENSITY)
    else {
        return ControlFlow::Continue(None);
    };
    let mut watcher = |_: &Progress| go_on();
    let mut supervisor =
        Supervisor::new(Progress::default(), &mut watcher, Deadline::default(), None);
    let finished = finish(
        &mut Work::new(ephemeris, &mut supervisor, 0, 0),
        &craft,
        &solver,
    );
    go_on_if(!supervisor.is_stopped()).map_continue(|()| Some(finished))
}

/// An estimate is never feasible, and neither are segments that were to be integrated.
fn mark_if_unflown(outcome: &mut Outcome, cut_short: Option<Ending>) {
    let (asked, itinerary) = (outcome.mission.low_thrust.model, &mut outcome.itinerary);
    let reached = itinerary.thrust.as_ref().map(|thrust| thrust.model);
    if itinerary.is_feasible() && (reached != Some(asked) || asked == ThrustModel::Estimate) {
        itinerary.violations.push(Violation {
            limit: Limit::Unflown,
            leg: None,
            value: 1.0,
            allowed: 0.0,
        });
    }
    if let Some(ending) = cut_short.filter(|_| !itinerary.is_feasible()) {
        (outcome.warnings).push(format!(
            "the thrust was not optimised to the end: {}",
            ending.text()
        ));
    }
}
