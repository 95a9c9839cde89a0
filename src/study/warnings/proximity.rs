//! Warns where a conic is close to a planet that does not pull on it: a return that meets its planet
//! once more on the way, and a deep-space burn that is a launch or an arrival by another name.

use std::f64::consts::TAU;

use crate::astro::time::Epoch;
use crate::astro::{DAY_S, Vec3, propagate};
use crate::bodies::{Body, Ephemeris};
use crate::itinerary::{Burn, BurnKind, Encounter, Itinerary};
use crate::mission::{Centre, Fidelity, Mission};

/// No spacecraft that comes back to its planet closes in on it faster.
const FASTEST_KM_S: f64 = 100.0;
/// Less than any crossing of a sphere of influence that matters.
const LEAST_STEP_S: f64 = 0.1 * DAY_S;
const LEAST_MOON_STEP_S: f64 = 120.0;
/// No moon strays by a greater share from its mean distance.
const MOST_ECCENTRICITY: f64 = 0.08;
/// Within this many spheres of influence, a burn is not in deep space.
const NEAR_SPHERES: f64 = 2.0;
/// A smaller burn is a correction of the launch or the approach, and belongs there.
const CORRECTION_KM_S: f64 = 0.05;

pub(crate) fn warnings(
    mission: &Mission,
    itinerary: &Itinerary,
    ephemeris: &Ephemeris,
) -> Vec<String> {
    if mission.tour.is_some() {
        return super::tours::unplanned(itinerary, ephemeris);
    }
    let date = |tdb_s| Epoch::from_tdb_s(tdb_s).date_text();
    let revisit = |(leg, planet): (usize, Body)| {
        Some(format!(
            "leg {} passes through the sphere of influence of {planet} on {}, which the conic model leaves out; make that a flyby of its own",
            leg + 1,
            date(revisit_tdb_s(&planet, leg, itinerary, ephemeris)?)
        ))
    };
    let beside_an_end = |burn: &Burn| {
        let is_near = |end: &&Encounter| {
            let is_terminal = end.vinf_in_km_s.xor(end.vinf_out_km_s).is_some();
            let state = itinerary.centre.state_of(&end.body, burn.tdb_s, ephemeris);
            let planet_km = (state.ok().map(|state| state.r()))
                .filter(|_| is_terminal && end.body.can_assist());
            let near_km = NEAR_SPHERES * end.body.sphere_of_influence_km();
            planet_km.is_some_and(|planet_km| (Vec3::from(burn.r_km) - planet_km).norm() < near_km)
        };
        Some(format!(
            "the deep-space burn of {} is made beside {}, whose pull the conic model leaves out; it only does the work of the departure or the arrival there",
            date(burn.tdb_s),
            itinerary.encounters[burn.leg..][..2]
                .iter()
                .find(is_near)?
                .body
        ))
    };
    if itinerary.fidelity != Fidelity::Conic {
        return Vec::new();
    }
    // About a planet, any of its moons may be in the way.
    let in_the_way = |leg: usize| match itinerary.centre {
        _ if mission.legs[leg].stay.is_some() => Vec::new(),
        Centre::Sun => Vec::from_iter(
            mission
                .coasts_back(leg)
                .then(|| mission.legs[leg].to.clone()),
        ),
        centre => centre.moons(),
    };
    let returns = (0..mission.legs.len())
        .flat_map(|leg| in_the_way(leg).into_iter().map(move |body| (leg, body)));
    let burns = (itinerary.burns.iter())
        .filter(|burn| burn.kind == BurnKind::DeepSpace && burn.dv_km_s > CORRECTION_KM_S);
    returns
        .filter_map(revisit)
        .chain(burns.filter_map(beside_an_end))
        .collect()
}

/// The first time inside the sphere of influence that has time outside it both before and after.
fn revisit_tdb_s(
    planet: &Body,
    leg: usize,
    itinerary: &Itinerary,
    ephemeris: &Ephemeris,
) -> Option<f64> {
    let (mut has_left, mut entered_s, centre) = (false, None, itinerary.centre);
    let least_step_s = if centre.is_sun() {
        LEAST_STEP_S
    } else {
        LEAST_MOON_STEP_S
    };
    for arc in itinerary.arcs.iter().filter(|arc| arc.leg == leg) {
        let mut tdb_s = arc.start_tdb_s;
        while tdb_s < arc.end_tdb_s {
            let craft = propagate(arc.start, tdb_s - arc.start_tdb_s, centre.mu_km3_s2()).ok()?;
            // Far from a moon's orbit, there is no need to look the moon up.
            let from_orbit_km =
                |orbit_km: f64| (craft.r().norm() - orbit_km).abs() - MOST_ECCENTRICITY * orbit_km;
            let orbit = planet.moon_orbit().filter(|_| !centre.is_sun());
            let distance_km = match orbit.map(|orbit| from_orbit_km(orbit.radius_km)) {
                Some(km) if km > 2.0 * planet.sphere_of_influence_km() => km,
                _ => (craft.r() - centre.state_of(planet, tdb_s, ephemeris).ok()?.r()).norm(),
            };
            let clear_km = distance_km - planet.sphere_of_influence_km();
            let fastest_km_s = match orbit {
                // Falling to the moon's orbit adds less than 1.5 times the moon's own speed.
                Some(orbit) => craft.v().norm() + 2.5 * TAU * orbit.radius_km / orbit.period_s,
                None => FASTEST_KM_S,
            };
            if clear_km > 0.0 && entered_s.is_some() {
                return entered_s;
            }
            has_left |= clear_km > 0.0;
            if clear_km <= 0.0 && has_left {
                entered_s.get_or_insert(tdb_s);
            }
            tdb_s += (clear_km.abs() / fastest_km_s).max(least_step_s);
        }
    }
    None
}
