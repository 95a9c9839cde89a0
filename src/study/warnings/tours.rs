//! What the conics of a moon tour leave out.

use crate::astro::time::Epoch;
use crate::astro::{DAY_S, Vec3, propagate};
use crate::bodies::{Ephemeris, Satellite};
use crate::itinerary::{CoastArc, Itinerary};
use crate::mission::Mission;

/// A pass within so many spheres of influence bends the path by more than a trim puts right.
const NEAR_SPHERES: f64 = 3.0;
/// Of the planet's sphere of influence. Further out, the Sun's tide changes a periapsis by some per cent.
const FAR_SHARE: f64 = 0.2;
const LEAST_STEP_S: f64 = 60.0;
/// The nearest unplanned passes are told one by one.
const MOST_TOLD: usize = 3;

const PHASE_FREE: &str = "this tour is phase-free: the moons are on circles, each wherever a leg needs it, so it has no dates, and a real one takes longer";

pub(super) fn warnings(mission: &Mission, itinerary: &Itinerary) -> Vec<String> {
    let planet = itinerary.centre.body();
    let apoapsis_km = (itinerary.burns.iter())
        .map(|burn| Vec3::from(burn.r_km).norm())
        .fold(0.0, f64::max);
    let far = (apoapsis_km > FAR_SHARE * planet.sphere_of_influence_km()).then(|| {
        format!(
            "the first orbit reaches {:.0} million km from {planet}, where the Sun, which the conics leave out, changes the burn that raises the periapsis",
            apoapsis_km / 1e6
        )
    });
    let high = (itinerary.encounters.iter())
        .filter(|met| met.turn_rad().is_some())
        .filter(|met| {
            met.periapsis_km
                .is_some_and(|km| km > met.body.sphere_of_influence_km())
        })
        .count();
    let high = (high > 0).then(|| {
        let count = if high == 1 {
            "one flyby is".into()
        } else {
            format!("{high} flybys are")
        };
        format!(
            "{count} outside the moon's sphere of influence, where an instant turn is a rough model"
        )
    });
    let phase_free = mission.is_phase_free().then(|| PHASE_FREE.to_owned());
    [phase_free, far, high].into_iter().flatten().collect()
}

/// The distance and the time of each closest approach to a moon on an arc, within `near_km`.
fn passes(
    arc: &CoastArc,
    moon: Satellite,
    near_km: f64,
    ephemeris: &Ephemeris,
) -> Option<Vec<(f64, f64)>> {
    let (mu_km3_s2, orbit_km) = (moon.planet().mu_km3_s2(), moon.orbit().radius_km);
    // The spacecraft's greatest speed, with the moon's, and some to spare.
    let energy = 0.5 * arc.start.v().norm_squared() - mu_km3_s2 / arc.start.r().norm();
    let fastest_km_s = (2.0 * (energy + mu_km3_s2 / arc.least_sun_distance_km)).sqrt();
    let closing_km_s = fastest_km_s + 1.1 * (mu_km3_s2 / orbit_km).sqrt();
    let (mut found, mut tdb_s, mut was_closing) =
        (Vec::new(), arc.start_tdb_s + LEAST_STEP_S, false);
    while tdb_s < arc.end_tdb_s - LEAST_STEP_S {
        let craft = propagate(arc.start, tdb_s - arc.start_tdb_s, mu_km3_s2).ok()?;
        let apart = craft.minus(ephemeris.satellite_state(moon, tdb_s).ok()?);
        let (distance_km, is_closing) = (apart.r().norm(), apart.r().dot(&apart.v()) < 0.0);
        if was_closing && !is_closing && distance_km < near_km {
            found.push((distance_km, tdb_s));
        }
        was_closing = is_closing;
        tdb_s += ((distance_km - near_km) / closing_km_s)
            .max(LEAST_STEP_S)
            .max(0.02 * distance_km.min(near_km) / apart.v().norm())
            .min(DAY_S);
    }
    Some(found)
}

/// The passes of any of the planet's large moons that the tour does not plan, the nearest first.
pub(crate) fn unplanned(itinerary: &Itinerary, ephemeris: &Ephemeris) -> Vec<String> {
    let moons = itinerary.centre.planet().map_or(&[][..], Satellite::of);
    let on_arc = |arc: &CoastArc| {
        let of_moon = |&moon: &Satellite| {
            let sphere_km = moon.sphere_of_influence_km();
            let found = passes(arc, moon, NEAR_SPHERES * sphere_km, ephemeris).unwrap_or_default();
            found
                .into_iter()
                .map(move |(km, tdb_s)| (km / sphere_km, km, tdb_s, moon))
        };
        Vec::from_iter(moons.iter().flat_map(of_moon))
    };
    let mut all: Vec<_> = itinerary.arcs.iter().flat_map(on_arc).collect();
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    let told = all.iter().take(MOST_TOLD).map(|(spheres, km, tdb_s, moon)| {
        format!(
            "an unplanned pass of {moon} on {}, {km:.0} km from its centre or {spheres:.1} radii of its sphere of influence, bends the path, and the conics leave that out",
            Epoch::from_tdb_s(*tdb_s).date_text()
        )
    });
    let rest = (all.len() > MOST_TOLD).then(|| {
        format!("there are {} unplanned passes in all, within {NEAR_SPHERES} radii of a sphere of influence", all.len())
    });
    told.chain(rest).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::astro::State;
    use crate::bodies::Planet;
    use crate::mission::{Centre, Fidelity};
    use crate::trajectory::conic::builder::conic_arc_about;

    /// Two days of the conic that passes this far over Callisto's pole, at 3 km/s.
    fn warnings_of_a_pass(distance_km: f64) -> Vec<String> {
        let (ephemeris, centre) = (Ephemeris::default(), Centre::Planet(Planet::Jupiter));
        let tdb_s = "2031-05-04 12:00".parse::<Epoch>().unwrap().tdb_s();
        let moon = ephemeris
            .satellite_state(Satellite::Callisto, tdb_s)
            .unwrap();
        let nearest = State::from_vectors(
            moon.r() + moon.r().cross(&moon.v()).normalize() * distance_km,
            moon.v() + moon.r().normalize() * 3.0,
        );
        let [start, end] = [-DAY_S, DAY_S].map(|time_s| {
            let state = propagate(nearest, time_s, centre.mu_km3_s2()).unwrap();
            (tdb_s + time_s, state.into())
        });
        let arcs = vec![conic_arc_about(centre, 0, start, end)];
        let itinerary = Itinerary::unpriced(Fidelity::Conic, Vec::new(), arcs, Vec::new());
        unplanned(&itinerary.about(centre), &ephemeris)
    }

    /// Callisto's sphere of influence has a radius of 37,700 km.
    #[test]
    fn a_pass_within_three_spheres_of_influence_is_told_with_its_moon_and_its_date() {
        let told = warnings_of_a_pass(75_400.0);
        assert_eq!(told.len(), 1);
        assert!(
            told[0].contains("Callisto on 2031-05-04") && told[0].contains("2.0 radii"),
            "{told:?}"
        );
        assert!(warnings_of_a_pass(120_000.0).is_empty());
    }
}
