//! Warns of a conic return that meets its planet once more on the way, where nothing pulls on it.

use crate::astro::time::Epoch;
use crate::astro::{DAY_S, SUN_MU_KM3_S2, propagate};
use crate::bodies::{Body, Ephemeris};
use crate::itinerary::Itinerary;
use crate::mission::{Fidelity, Mission};

/// No spacecraft that comes back to its planet closes in on it faster.
const FASTEST_KM_S: f64 = 100.0;
/// Less than any crossing of a sphere of influence that matters.
const LEAST_STEP_S: f64 = 0.1 * DAY_S;

pub(crate) fn warnings(
    mission: &Mission,
    itinerary: &Itinerary,
    ephemeris: &Ephemeris,
) -> Vec<String> {
    let warning = |(leg, tdb_s): (usize, f64)| {
        format!(
            "leg {} passes through the sphere of influence of {} on {}, which the conic model leaves out; make that a flyby of its own",
            leg + 1,
            mission.legs[leg].to,
            Epoch::from_tdb_s(tdb_s).date_text()
        )
    };
    revisits(mission, itinerary, ephemeris)
        .map(warning)
        .collect()
}

/// Each such leg, with the time of the meeting.
pub(in crate::study) fn revisits(
    mission: &Mission,
    itinerary: &Itinerary,
    ephemeris: &Ephemeris,
) -> impl Iterator<Item = (usize, f64)> {
    (0..mission.legs.len())
        .filter(|leg| itinerary.fidelity == Fidelity::Conic && mission.coasts_back(*leg))
        .filter_map(|leg| {
            let planet = &mission.legs[leg].to;
            Some((leg, revisit_tdb_s(planet, leg, itinerary, ephemeris)?))
        })
}

/// The first time inside the sphere of influence that has time outside it both before and after.
fn revisit_tdb_s(
    planet: &Body,
    leg: usize,
    itinerary: &Itinerary,
    ephemeris: &Ephemeris,
) -> Option<f64> {
    let (mut has_left, mut entered_s) = (false, None);
    for arc in itinerary.arcs.iter().filter(|arc| arc.leg == leg) {
        let mut tdb_s = arc.start_tdb_s;
        while tdb_s < arc.end_tdb_s {
            let craft = propagate(arc.start, tdb_s - arc.start_tdb_s, SUN_MU_KM3_S2).ok()?;
            let body = ephemeris.state(planet, Epoch::from_tdb_s(tdb_s)).ok()?;
            let clear_km = (craft.r() - body.r()).norm() - planet.sphere_of_influence_km();
            if clear_km > 0.0 && entered_s.is_some() {
                return entered_s;
            }
            has_left |= clear_km > 0.0;
            if clear_km <= 0.0 && has_left {
                entered_s.get_or_insert(tdb_s);
            }
            tdb_s += (clear_km.abs() / FASTEST_KM_S).max(LEAST_STEP_S);
        }
    }
    None
}
