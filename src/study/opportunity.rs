//! Finds the next time that the planets stand as they did for a result.

use super::ending::Ending;
use super::error::StudyError;
use super::narrowing::{midnight_before, narrow_legs};
use super::optimisation::Optimisation;
use super::options::RunOptions;
use super::outcome::Outcome;
use super::pacer::Deadline;
use super::progress::Watcher;
use crate::astro::DAY_S;
use crate::itinerary::Itinerary;
use crate::mission::{Fidelity, InvalidMission, Mission, synodic_days};
use crate::search::Effort;
use crate::trajectory::problem::Problem;

/// A shift is tried if no planet is further than this share of a turn from its old place among the others.
const ALIGNED_TURNS: f64 = 0.125;
/// Each shift that is tried is a whole search.
const MOST_TRIES: usize = 8;
/// An opportunity is a like one if it costs no more than this share extra, plus the worth of so many km/s.
const COST_ALLOWANCE: (f64, f64) = (0.25, 0.5);
/// Its legs are within this share of the old ones' times.
const LEG_TIME_FREEDOM: f64 = 0.35;
/// Each try may take this share of what is left of the user's limits, so that the last search has some too.
const TRY_SHARE: f64 = 0.15;

/// The first later opportunity with about the cost of `like`; failing that, the best of those tried.
pub(crate) fn next_opportunity(
    mission: &Mission,
    like: &Itinerary,
    options: &RunOptions,
    watcher: Watcher<'_>,
) -> Result<Outcome, StudyError> {
    mission.validate(&options.ephemeris)?;
    mission.require_sun(
        "the next opportunity is sought in the planets' years; move the launch window instead",
    )?;
    if !mission
        .bodies()
        .eq(like.encounters.iter().map(|encounter| &encounter.body))
    {
        return Err(InvalidMission::because(
            "legs",
            "are not those of the result; run the mission again first",
        )
        .into());
    }
    let worth = Problem::new(mission, &options.ephemeris)?.cost_per_km_s();
    let allowed_cost = like.cost + COST_ALLOWANCE.0 * like.cost.abs() + COST_ALLOWANCE.1 * worth;
    let (deadline, mut spent) = (Deadline::after(options.time_limit), 0);
    let within = |share: f64, spent: u64| RunOptions {
        time_limit: deadline.share(share).time_left(),
        max_evaluations: (options.max_evaluations)
            .map(|most| ((most.saturating_sub(spent) as f64 * share) as u64).max(1)),
        ..options.clone()
    };
    let mut best: Option<Outcome> = None;
    for later in later_missions(mission, like, options) {
        let survey = RunOptions {
            fidelity: Some(Fidelity::Conic),
            effort: Some(Effort::Quick),
            alternatives: 0,
            ..within(TRY_SHARE, spent)
        };
        let outcome = Optimisation::new(&later, &survey)?.run(watcher)?;
        spent += outcome.evaluations;
        let rank = |outcome: &Outcome| (!outcome.itinerary.is_feasible(), outcome.itinerary.cost);
        let (stopped, alike) = (
            outcome.ending == Ending::Stopped,
            rank(&outcome) <= (false, allowed_cost),
        );
        let outcome = Outcome {
            mission: later,
            ..outcome
        };
        let kept = best
            .take()
            .filter(|best| rank(best) < rank(&outcome))
            .unwrap_or(outcome);
        if stopped {
            return Ok(Outcome {
                ending: Ending::Stopped,
                ..kept
            });
        }
        best = Some(kept);
        if alike || deadline.has_passed() {
            break;
        }
    }
    let best = best.ok_or_else(|| {
        InvalidMission::because(
            "launch.latest",
            "leaves no room for a later opportunity before the ephemeris ends",
        )
    })?;
    let mut optimisation = Optimisation::new(&best.mission, &within(1.0, spent))?;
    optimisation.start_from(&best.itinerary)?;
    let mut outcome = optimisation.run(watcher)?;
    outcome.evaluations += spent;
    if outcome.itinerary.cost > allowed_cost {
        outcome
            .warnings
            .push("no later alignment that was tried is as good; this is the best of them".into());
    }
    Ok(outcome)
}

/// The mission moved by whole synodic periods of its first two bodies, where the others line up too.
fn later_missions(mission: &Mission, like: &Itinerary, options: &RunOptions) -> Vec<Mission> {
    let origin = &mission.launch.body;
    let synodic_s = synodic_days(
        mission.centre(),
        origin,
        mission
            .bodies()
            .find(|body| *body != origin)
            .unwrap_or(origin),
    ) * DAY_S;
    let misalignment_turns = |shift_s: f64| {
        let drifts = mission.bodies().map(|body| {
            shift_s / mission.centre().period_s(body) - shift_s / mission.centre().period_s(origin)
        });
        drifts
            .map(|turns| (turns - turns.round()).abs())
            .fold(0.0, f64::max)
    };
    let mut shifted: Vec<_> = (1..)
        .map(|periods| f64::from(periods) * synodic_s)
        .map(|shift_s| {
            (
                misalignment_turns(shift_s),
                moved(mission, like, shift_s, synodic_s),
            )
        })
        .take_while(|(_, later)| later.validate(&options.ephemeris).is_ok())
        .collect();
    let best_turns = shifted
        .iter()
        .map(|(turns, _)| *turns)
        .fold(f64::MAX, f64::min);
    let mut tries = 0;
    shifted.retain(|&(turns, _)| {
        tries += usize::from(turns <= ALIGNED_TURNS);
        turns == best_turns || (turns <= ALIGNED_TURNS && tries <= MOST_TRIES)
    });
    shifted.into_iter().map(|(_, later)| later).collect()
}

fn moved(mission: &Mission, like: &Itinerary, shift_s: f64, synodic_s: f64) -> Mission {
    let (mut later, launch_s) = (mission.clone(), like.launch_tdb_s() + shift_s);
    (later.launch.earliest, later.launch.latest) = (
        midnight_before(launch_s - synodic_s / 4.0),
        midnight_before(launch_s + synodic_s / 4.0),
    );
    later.limits.latest_arrival = mission
        .limits
        .latest_arrival
        .map(|latest| midnight_before(latest.tdb_s() + shift_s + synodic_s / 4.0));
    narrow_legs(&mut later, like, LEG_TIME_FREEDOM);
    later
}
