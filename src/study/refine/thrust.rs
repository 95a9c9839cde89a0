//! Refines a low-thrust itinerary under all the forces.

use std::ops::ControlFlow;

use crate::bodies::Ephemeris;
use crate::cost::propulsion::Craft;
use crate::dynamics::FlightError;
use crate::itinerary::{Gap, Itinerary, Limit, Violation};
use crate::mission::{Fidelity, Mission, ThrustModel};
use crate::trajectory::continuous::Times;
use crate::trajectory::low_thrust::{Shooting, Unflown};

/// Why there is no refined flight. Legs are counted from 1.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Unrefined {
    #[error("its low thrust cannot be flown even under the Sun's pull alone")]
    Unflyable,
    #[error("on leg {0}, {1}")]
    Flight(usize, FlightError),
    #[error(
        "on leg {0}, the engines have too little in reserve to make up for the planets' pull, and the flight misses by {km:.0} km and {m_s:.1} m/s; widen its dates, or allow thrust or a deep-space burn on that leg",
        km = .1.position_km,
        m_s = 1e3 * .1.velocity_km_s
    )]
    Open(usize, Gap),
    #[error("with the planets pulling, {0}")]
    Limit(Violation),
}

/// Hears of a step's number, its largest gap and the best flight that has closed.
type Watcher<'a> = &'a mut dyn FnMut(usize, Gap, Option<&Itinerary>) -> ControlFlow<()>;

/// A stop keeps the best flight that has closed; none if there is none yet.
pub(super) fn refine(
    mission: &Mission,
    ephemeris: &Ephemeris,
    (start, times): (&Itinerary, Times),
    watcher: Watcher<'_>,
) -> Result<Option<Itinerary>, Unrefined> {
    let is_estimate =
        (start.thrust.as_ref()).is_some_and(|thrust| thrust.model == ThrustModel::Estimate);
    if is_estimate
        || start
            .violations
            .iter()
            .any(|broken| broken.limit == Limit::Thrust)
    {
        return Err(Unrefined::Unflyable);
    }
    let craft = Craft::new(mission);
    let mut shooting = Shooting::new(&craft, ephemeris, start, (Fidelity::Continuous, times))
        .map_err(|Unflown { leg, cause }| Unrefined::Flight(leg + 1, cause))?;
    for step in 0.. {
        if watcher(step, shooting.gap(), shooting.flyable()).is_break() {
            return Ok(shooting.flyable().cloned());
        }
        if shooting.has_ended() {
            break;
        }
        shooting.step();
    }
    if let (None, Some(Unflown { leg, cause })) = (shooting.flyable(), shooting.failure.clone()) {
        return Err(Unrefined::Flight(leg + 1, cause));
    }
    match (
        shooting.flyable(),
        shooting.open_leg(),
        shooting.latest().violations.first(),
    ) {
        (Some(flyable), ..) => Ok(Some(flyable.clone())),
        (None, Some(leg), _) => Err(Unrefined::Open(leg + 1, shooting.gap())),
        (None, None, Some(broken)) => Err(Unrefined::Limit(*broken)),
        (None, None, None) => Ok(Some(shooting.latest().clone())),
    }
}
