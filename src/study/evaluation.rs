//! A mission on given dates.

use std::ops::ControlFlow;

use super::ending::Ending;
use super::error::StudyError;
use super::fidelity::continuous;
use super::optimisation::Optimisation;
use super::options::RunOptions;
use super::outcome::Outcome;
use super::pacer::Deadline;
use super::progress::{Progress, Watcher};
use super::supervisor::{Claimant, Share, Supervisor};
use super::threads::on_threads;
use crate::astro::DAY_S;
use crate::astro::time::Epoch;
use crate::dynamics::small_body;
use crate::mission::{Fidelity, InvalidMission, Mission, PerturbedSearch};
use crate::search::{Archipelago, History};
use crate::trajectory::continuous::Times;

/// The itinerary with the encounters at these times, which may lie outside the mission's bounds.
///
/// Whatever the dates leave open (deep-space burns, revolutions, resonances) is still optimised.
/// At the continuous fidelity the dates are the times of periapsis.
pub fn evaluate(
    mission: &Mission,
    dates: &[Epoch],
    options: &RunOptions,
) -> Result<Outcome, StudyError> {
    on_threads(options, || {
        evaluate_watched(mission, dates, options, &mut |_| ControlFlow::Continue(()))
    })
}

pub(crate) fn evaluate_watched(
    mission: &Mission,
    dates: &[Epoch],
    options: &RunOptions,
    watcher: Watcher<'_>,
) -> Result<Outcome, StudyError> {
    let (mission, deadline) = (
        options.applied_to(mission),
        Deadline::after(options.time_limit),
    );
    mission.validate(&options.ephemeris)?;
    mission.require_own_legs()?;
    let mut pinned = pinned(&mission, dates, options)?;
    pinned.search = Archipelago {
        effort: mission.search.effort,
        ..Archipelago::default()
    };
    pinned.pareto.objectives.clear();
    pinned.perturbed_search = PerturbedSearch::BestBasins;
    let refines = mission.fidelity == Fidelity::Continuous && !mission.has_low_thrust();
    let mut first = RunOptions {
        alternatives: 0,
        ..options.clone()
    };
    if refines {
        let share = Share::of(Claimant::Search, &pinned, &first);
        first.time_limit = deadline.share(share.time).time_left();
        first.fidelity = Some(Fidelity::Conic);
        first.ephemeris = small_body::integrating(&options.ephemeris);
    }
    let found = Optimisation::new(&pinned, &first)?.run(watcher)?;
    let mut outcome = Outcome {
        mission,
        ending: Some(found.ending)
            .filter(|ending| ending.is_early())
            .unwrap_or(Ending::Evaluated),
        times_found: 0,
        history: History::default(),
        ..found
    };
    if refines {
        on_threads(options, || {
            let mut supervisor = Supervisor::new(Progress::default(), watcher, deadline, None);
            supervisor.note(outcome.ending);
            match continuous(&first.ephemeris, &outcome, Times::Held, &mut supervisor) {
                Ok(itinerary) => outcome.replace_itinerary(itinerary, &first.ephemeris),
                Err(cause) => outcome.fall_short_of(Fidelity::Continuous, &cause),
            }
            outcome.ending = supervisor.cut_short.unwrap_or(outcome.ending);
            Ok(())
        })?;
    }
    Ok(outcome)
}

/// The mission with its bounds closed on the dates.
pub(super) fn pinned(
    mission: &Mission,
    dates: &[Epoch],
    options: &RunOptions,
) -> Result<Mission, StudyError> {
    /// The shortest leg that a mission may have.
    const LEAST_DAYS: f64 = 0.01;
    let refuse = |complaint: String| Err(InvalidMission::because("dates", complaint).into());
    let bodies: Vec<_> = mission.bodies().map(|body| body.name()).collect();
    if dates.len() != bodies.len() {
        return refuse(format!(
            "has {} entries; it must have {}, for {}",
            dates.len(),
            bodies.len(),
            bodies.join(", ")
        ));
    }
    for (body, &date) in mission.bodies().zip(dates) {
        options.ephemeris.covers(body, date)?;
    }
    let mut pinned = mission.clone();
    (pinned.launch.earliest, pinned.launch.latest) = (dates[0], dates[0]);
    for (leg, ends) in pinned.legs.iter_mut().zip(dates.windows(2)) {
        let days = (ends[1].tdb_s() - ends[0].tdb_s()) / DAY_S;
        if days < LEAST_DAYS {
            return refuse(format!(
                "has {} after {}; each must be at least {LEAST_DAYS} days after the one before",
                ends[1], ends[0]
            ));
        }
        leg.days = Some((days, days));
    }
    Ok(pinned)
}
