//! The continuous fidelity between Earth and the Moon, where the Moon pulls too far for any other.
//!
//! 1. Take the times and the planes of an itinerary, and a few other planes besides, since conics tell poorly
//!    on which side of the Moon's orbit the best flight lies.
//! 2. Close each such design under the real forces (`shooting`).
//! 3. Lower its cost within the mission's limits (`descent`), and keep the best.

mod descent;
mod describe;
mod shooting;

use std::ops::ControlFlow;

use super::seed::Times;
use crate::astro::Vec3;
use crate::bodies::Ephemeris;
use crate::cost::{price, search_score};
use crate::dynamics::{EarthMoon, FlightError};
use crate::itinerary::Itinerary;
use crate::mission::Mission;
use crate::trajectory::conic::legs::planet_end::Way;
use descent::Descent;
use shooting::{Shooting, plane_rad};

/// A way home is also tried this far to either side of the Moon's own plane.
const ASIDE_RAD: f64 = 0.6;
/// A later start must gain this share of the cost, so that equal answers go to the first.
const SAME_COST: f64 = 1e-7;

pub(crate) fn forces<'a>(mission: &Mission, ephemeris: &'a Ephemeris) -> EarthMoon<'a> {
    EarthMoon {
        ephemeris,
        has_j2: mission.forces.j2,
    }
}

/// The best integrated flight near `start`. `watch` hears of the best so far, and a break keeps that.
pub(crate) fn solve(
    mission: &Mission,
    ephemeris: &Ephemeris,
    start: &Itinerary,
    times: Times,
    watch: &mut dyn FnMut(Option<&Itinerary>) -> ControlFlow<()>,
) -> Result<Itinerary, FlightError> {
    let (own, searched) = (mission, mission.as_searched());
    let mission = if times == Times::Held { own } else { &searched };
    let shooting = Shooting::new(mission, forces(mission, ephemeris));
    let times_tdb_s = Vec::from_iter(start.encounters.iter().map(|met| met.tdb_s));
    let descent = Descent::new(&shooting, times);
    let (mut best, mut failure) = (None::<Itinerary>, None);
    for planes_rad in starting_planes_rad(&shooting, start) {
        if watch(best.as_ref()).is_break() {
            break;
        }
        let guess = shooting.guess(&times_tdb_s, &planes_rad);
        match guess.and_then(|design| shooting.close(design, None)) {
            Ok(closed) => {
                let shot = descent.minimise(closed, &mut || watch(best.as_ref()));
                let found = shooting.itinerary(&shot, shot.burn_km_s.abs());
                if best
                    .as_ref()
                    .is_none_or(|best| is_better(mission, &found, best))
                {
                    best = Some(found);
                }
            }
            Err(error) => failure = failure.or(Some(error)),
        }
    }
    let mut best = best.ok_or(failure.unwrap_or(FlightError::Stopped))?;
    price(own, &mut best);
    Ok(best)
}

/// The flight with these times whose prograde legs each have a given time and position from Earth in their
/// plane. Each plane is turned about the line to the Moon by the angle that is left between the two.
pub(crate) fn through(
    mission: &Mission,
    ephemeris: &Ephemeris,
    times_tdb_s: &[f64],
    waypoints: &[(f64, Vec3)],
) -> Result<Itinerary, FlightError> {
    const MAX_TURNS: usize = 20;
    const SETTLED_RAD: f64 = 1e-5;
    let shooting = Shooting::new(mission, forces(mission, ephemeris));
    // Half a turn is the same plane, flown the other way.
    let angle_rad =
        |moon_km: Vec3, r_km: Vec3| plane_rad(moon_km, r_km.cross(&moon_km)).tan().atan();
    let mut wanted_rad = Vec::new();
    for (crossing, (_, r_km)) in shooting.crossings.iter().zip(waypoints) {
        let moon = shooting.forces.moon(times_tdb_s[crossing.at_moon()])?;
        wanted_rad.push(angle_rad(moon.r(), *r_km));
    }
    let mut design = shooting.guess(times_tdb_s, &wanted_rad)?;
    for _ in 0..MAX_TURNS {
        let (shot, mut is_settled) = (shooting.close(design, None)?, true);
        design = shot.design.clone();
        for (index, (crossing, (tdb_s, _))) in shooting.crossings.iter().zip(waypoints).enumerate()
        {
            let (ends, start_tdb_s) = (shot.ends[index], times_tdb_s[crossing.at_moon()]);
            let flown = shooting
                .forces
                .trace((start_tdb_s, ends.perilune), *tdb_s)?;
            let left_rad =
                wanted_rad[index] - angle_rad(ends.moon.r(), flown[flown.len() - 1].1.r());
            design.planes_rad[index] += left_rad;
            is_settled &= left_rad.abs() < SETTLED_RAD;
        }
        if is_settled {
            return Ok(shooting.itinerary(&shot, shot.burn_km_s.abs()));
        }
    }
    Err(FlightError::Stalled)
}

fn is_better(mission: &Mission, found: &Itinerary, best: &Itinerary) -> bool {
    match (found.is_feasible(), best.is_feasible()) {
        (true, true) => found.cost < best.cost - SAME_COST * best.cost.abs(),
        (false, false) => search_score(mission, found).beats(search_score(mission, best)),
        (is_feasible, _) => is_feasible,
    }
}

/// The start's own planes first. A parking orbit of a given inclination holds the Moon in two ways, and a
/// flyby can send the way home to either side.
fn starting_planes_rad(shooting: &Shooting, start: &Itinerary) -> Vec<Vec<f64>> {
    let mut starts = vec![Vec::new()];
    for (crossing, own_rad) in shooting.crossings.iter().zip(shooting.planes_rad(start)) {
        let moon = start.encounters[crossing.at_moon()].body_state;
        let sense = own_rad.cos().signum();
        let level_rad = plane_rad(moon.r(), moon.r().cross(&moon.v()) * sense);
        let choices_rad = match crossing.way {
            // Just aside, in case the start's plane is the least inclined, where the two ways meet.
            Way::Up if shooting.mission.launch.parking_inclination_deg.is_some() => {
                let aside_rad = own_rad + 0.01_f64.copysign(own_rad) * sense;
                vec![aside_rad, -aside_rad]
            }
            Way::Down if shooting.has_flyby() => {
                vec![own_rad, level_rad + ASIDE_RAD, level_rad - ASIDE_RAD]
            }
            _ => vec![own_rad],
        };
        let longer = |planes: Vec<f64>| {
            Vec::from_iter(
                choices_rad
                    .iter()
                    .map(|rad| [&planes[..], &[*rad]].concat()),
            )
        };
        starts = starts.into_iter().flat_map(longer).collect();
    }
    starts
}
