//! Where a trajectory is sound, but could not be launched, commanded or survived as it stands.

use crate::analysis::{Approach, Sighting, conjunction_deg, rings_km};
use crate::astro::propagate;
use crate::astro::time::Epoch;
use crate::itinerary::{Burn, BurnKind, Itinerary};
use crate::mission::{Mission, equator_pole};

/// A smaller burn can be moved out of a conjunction for next to nothing.
const NOTABLE_BURN_KM_S: f64 = 0.005;

pub(crate) fn warnings(mission: &Mission, itinerary: &Itinerary) -> Vec<String> {
    let encounters = 1..itinerary.encounters.len();
    let mut warnings: Vec<_> = encounters
        .filter_map(|index| through_rings(mission, itinerary, index))
        .collect();
    warnings.extend((0..mission.legs.len()).find_map(|leg| coast_through_rings(itinerary, leg)));
    warnings.extend(too_heavy(mission, itinerary));
    warnings.extend(beyond_the_site(mission, itinerary));
    if mission.limits.min_sun_earth_probe_deg.is_none() && !mission.is_cislunar() {
        warnings.extend(
            itinerary
                .burns
                .iter()
                .filter_map(|burn| in_conjunction(mission, burn)),
        );
    }
    warnings
}

fn through_rings(mission: &Mission, itinerary: &Itinerary, index: usize) -> Option<String> {
    let (met, aim) = (
        &itinerary.encounters[index],
        Approach::at(mission, itinerary, index)?.aim?,
    );
    let crossing = aim.ring_crossing.filter(|crossing| crossing.is_in_rings)?;
    let (inner_km, outer_km) = crossing.rings_km;
    let remedy = match crossing.clear_aim_km {
        Some([t_km, r_km]) => format!(
            "aimed at B·T {t_km:.0} km and B·R {r_km:.0} km instead, it clears them for the same Δv"
        ),
        None => "a higher periapsis clears them".to_owned(),
    };
    Some(format!(
        "at {} on {} the path crosses the ring plane at {:.0} km, inside the rings ({inner_km} to {outer_km} km); {remedy}",
        met.body,
        met.epoch().date_text(),
        crossing.radius_km
    ))
}

/// Of a flight about a planet with rings.
fn coast_through_rings(itinerary: &Itinerary, leg: usize) -> Option<String> {
    /// Of the turn between two looks.
    const STEP_RAD: f64 = 0.02;
    const MAX_STEPS: usize = 100_000;
    let planet = itinerary.centre.planet()?;
    let ((inner_km, outer_km), pole) = (rings_km(planet)?, equator_pole(planet));
    for arc in (itinerary.arcs_on(leg)).filter(|arc| arc.least_sun_distance_km < outer_km) {
        let (mut tdb_s, mut state) = (arc.start_tdb_s, arc.start);
        for _ in 0..MAX_STEPS {
            let step_s =
                (STEP_RAD * state.r().norm() / state.v().norm()).min(arc.end_tdb_s - tdb_s);
            if step_s <= 0.0 {
                break;
            }
            let next = propagate(state, step_s, planet.mu_km3_s2()).ok()?;
            let [from_km, to_km] = [state, next].map(|state| state.r().dot(&pole));
            let radius_km = state
                .r()
                .lerp(&next.r(), from_km / (from_km - to_km))
                .norm();
            if from_km * to_km < 0.0 && (inner_km..outer_km).contains(&radius_km) {
                return Some(format!(
                    "leg {} crosses the ring plane on {} at {radius_km:.0} km, inside the rings ({inner_km} to {outer_km} km); limits: (min_periapsis_km: {outer_km}) keeps outside them",
                    leg + 1,
                    Epoch::from_tdb_s(tdb_s).date_text()
                ));
            }
            (tdb_s, state) = (tdb_s + step_s, next);
        }
    }
    None
}

/// Where the goal is mass, the wet mass is only a cap, and the launcher is meant to set what leaves.
fn too_heavy(mission: &Mission, itinerary: &Itinerary) -> Option<String> {
    let (craft, c3) = (&mission.spacecraft, itinerary.launch_c3());
    let sent_kg = craft.launcher.mass_kg(c3)?;
    (!mission.seeks_mass() && sent_kg <= craft.mass_kg - 1.0).then(|| {
        format!(
            "at a C3 of {c3:.2} km²/s² {} sends {sent_kg:.0} kg, {:.0} kg less than the wet mass (mass_kg), so the spacecraft is taken to leave that much lighter",
            craft.launcher.name(),
            craft.mass_kg - sent_kg
        )
    })
}

fn beyond_the_site(mission: &Mission, itinerary: &Itinerary) -> Option<String> {
    let (dla_deg, latitude_deg) = (
        itinerary.launch_dla_deg()?,
        mission.site_latitude_deg()?.abs(),
    );
    (dla_deg.abs() > latitude_deg + 0.005).then(|| {
        format!(
            "the DLA of {dla_deg:.2}° is beyond the launch site's latitude of {latitude_deg}°, so the launcher cannot fly due east and sends less than its curve says; declination_deg: (-{latitude_deg}, {latitude_deg}) keeps within it"
        )
    })
}

/// A burn at perihelion cannot be anywhere else, so places are left out.
fn in_conjunction(mission: &Mission, burn: &Burn) -> Option<String> {
    let angle_deg = Sighting::of(mission.centre(), burn.tdb_s, burn.r_km).sun_earth_probe_deg?;
    let body = mission.body(burn.leg + usize::from(burn.kind != BurnKind::Launch));
    let event = match burn.kind {
        _ if angle_deg >= conjunction_deg(mission) => return None,
        BurnKind::DeepSpace | BurnKind::Trim if burn.dv_km_s > NOTABLE_BURN_KM_S => {
            format!("the burn of {:.0} m/s", 1e3 * burn.dv_km_s)
        }
        kind if kind.is_in_deep_space() || body.place().is_some() => return None,
        BurnKind::Flyby => format!("the flyby of {body}"),
        BurnKind::Launch | BurnKind::Departure => format!("the departure from {body}"),
        _ => format!("the arrival at {body}"),
    };
    Some(format!(
        "{event} on {} is {angle_deg:.1}° from the Sun as seen from Earth, where no command gets through; limits: (min_sun_earth_probe_deg: 3) keeps clear of it",
        Epoch::from_tdb_s(burn.tdb_s).date_text()
    ))
}
