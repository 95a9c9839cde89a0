//! A mission on given dates.

use super::fidelity::adopt;
use super::refine::{Times, refine};
use super::threads::on_threads;
use super::{Ending, Outcome, RunOptions, StudyError, optimise, stale};
use crate::astro::DAY_S;
use crate::astro::time::Epoch;
use crate::dynamics::small_body;
use crate::mission::{Fidelity, InvalidMission, Mission, PerturbedSearch};
use crate::search::{Archipelago, History};

/// The itinerary with the encounters at these times, which may lie outside the mission's bounds.
///
/// Whatever the dates leave open (deep-space burns, revolutions, resonances) is still optimised.
/// At the continuous fidelity the dates are the times of periapsis.
pub fn evaluate(
    mission: &Mission,
    dates: &[Epoch],
    options: &RunOptions,
) -> Result<Outcome, StudyError> {
    let mission = options.applied_to(mission);
    mission.validate(&options.ephemeris)?;
    let mut pinned = pinned(&mission, dates, options)?;
    pinned.search = Archipelago {
        effort: mission.search.effort,
        ..Archipelago::default()
    };
    pinned.pareto.objectives.clear();
    pinned.perturbed_search = PerturbedSearch::BestBasins;
    let continuous = mission.fidelity == Fidelity::Continuous && !mission.has_low_thrust();
    let first = RunOptions {
        fidelity: continuous.then_some(Fidelity::Conic),
        alternatives: 0,
        ephemeris: if continuous {
            small_body::integrating(&options.ephemeris)
        } else {
            options.ephemeris.clone()
        },
        ..options.clone()
    };
    let found = optimise(&pinned, &first)?;
    let mut outcome = Outcome {
        mission,
        ending: Ending::Evaluated,
        times_found: 0,
        history: History::default(),
        ..found
    };
    if continuous {
        let mut carry_on = |_: &_| std::ops::ControlFlow::Continue(());
        let refined = on_threads(options, || {
            Ok(refine(
                &outcome.mission,
                &first.ephemeris,
                &outcome.itinerary,
                Times::Held,
                &mut carry_on,
            ))
        })?;
        outcome.warnings.clear();
        adopt(&mut outcome, refined.map_err(|failure| failure.to_string()));
        outcome
            .warnings
            .extend(stale::warnings(&outcome.itinerary, &first.ephemeris));
    }
    Ok(outcome)
}

/// The mission with its bounds closed on the dates.
fn pinned(mission: &Mission, dates: &[Epoch], options: &RunOptions) -> Result<Mission, StudyError> {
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
