//! A conic may ride along with the planet that it leaves or reaches, and leave all to a burn in deep
//! space. A real spacecraft must get away, and be clear of the planet when it burns.
//!
//! Such a leg is designed again with conics before it is closed. It leaves at a brisk speed, in the
//! direction and with the time of the burn that cost least and change the leg's other end least.
//! An arrival is a departure run backwards.

use std::f64::consts::PI;

use crate::astro::flyby::LEAST_VINF_KM_S;
use crate::astro::{Revolutions, SUN_MU_KM3_S2, State, Vec3, lambert, propagate};
use crate::bodies::{Ephemeris, Planet};
use crate::itinerary::{CoastArc, Encounter, Itinerary};
use crate::mission::{Fidelity, Leg, Mission};
use crate::trajectory::conic::builder::conic_arc;

/// Directions that are tried, spread evenly over the sphere.
const DIRECTIONS: u32 = 120;
/// Times that are tried in one of the planet's years, or in the time that is scanned if that is shorter.
const TIMES_PER_YEAR: f64 = 50.0;
/// Keeps the scan of a ride of many years to some hundredths of a second.
const MAX_TIMES: f64 = 300.0;
/// The burn may move by this share of the ride: a drift of 1 km/s along Earth's orbit gains a tenth.
const SLIDE: f64 = 0.15;
/// At least this share of the leg is left after the burn.
const LEAST_REST: f64 = 0.02;
/// In spheres of influence: the burn is made farther out than this.
const CLEAR: f64 = 1.2;
/// Likewise: a path that comes back this near has an unplanned flyby.
const RETURN: f64 = 4.0;
/// What a change of the velocity at the other end counts for, since the next leg must absorb it.
const FAR_END_WEIGHT: f64 = 2.0;
/// What a km/s counts for by which the other end is too slow itself.
const SLOWNESS_WEIGHT: f64 = 10.0;

/// How far a design is changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hasten {
    /// Only on legs that have a burn.
    Gently,
    /// On any leg, which gets a burn if it has none, and at twice the speed, where the Sun's tide
    /// matters less.
    Firmly,
}

/// Leaves the gaps room to close before the least excess speed binds. At a giant planet it is the
/// speed of escape from the edge of the sphere of influence.
pub(super) fn brisk_km_s(planet: Planet) -> f64 {
    let escape_km_s = (2.0 * planet.mu_km3_s2() / planet.sphere_of_influence_km()).sqrt();
    escape_km_s.max(1.5 * LEAST_VINF_KM_S)
}

/// `start` with new arcs and excess velocities on such legs. Its burns and its cost are stale.
pub(super) fn hastened(
    mission: &Mission,
    ephemeris: &Ephemeris,
    start: &Itinerary,
    hasten: Hasten,
) -> Itinerary {
    let mut design = start.clone();
    let flights = mission
        .legs
        .iter()
        .enumerate()
        .filter(|(_, leg)| leg.stay.is_none());
    for (index, leg) in flights.filter(|_| start.fidelity != Fidelity::Continuous) {
        for (near, far) in [(index, index + 1), (index + 1, index)] {
            let first = design.arcs.partition_point(|arc| arc.leg < index);
            let count = design.arcs[first..].partition_point(|arc| arc.leg == index);
            let ride = Ride {
                hasten,
                leg,
                arcs: &design.arcs[first..first + count],
                near: &design.encounters[near],
                far: &design.encounters[far],
            };
            if (count > 1 || hasten == Hasten::Firmly)
                && let Some(arcs) = ride.redesigned(ephemeris)
            {
                let [from, to] =
                    [index, index + 1].map(|end| design.encounters[end].body_state.v());
                design.encounters[index].vinf_out_km_s = Some((arcs[0].start.v() - from).into());
                design.encounters[index + 1].vinf_in_km_s = Some((arcs[1].end.v() - to).into());
                design.arcs.splice(first..first + count, arcs);
            }
        }
    }
    design
}

/// A leg, seen from the end that may be too slow.
struct Ride<'a> {
    hasten: Hasten,
    leg: &'a Leg,
    arcs: &'a [CoastArc],
    near: &'a Encounter,
    far: &'a Encounter,
}

/// The planet, if the encounter is a departure from one or an arrival at one, and the excess speed.
fn terminal(encounter: &Encounter) -> Option<(Planet, f64)> {
    let vinf_km_s = encounter.vinf_in_km_s.xor(encounter.vinf_out_km_s)?;
    Some((encounter.body.planet()?, Vec3::from(vinf_km_s).norm()))
}

/// Point `index` of a Fibonacci lattice on the unit sphere.
fn direction(index: u32) -> Vec3 {
    let height = 1.0 - (2.0 * f64::from(index) + 1.0) / f64::from(DIRECTIONS);
    let (sin, cos) = (f64::from(index) * PI * (3.0 - 5.0_f64.sqrt())).sin_cos();
    let level = (1.0 - height * height).sqrt();
    Vec3::new(level * cos, level * sin, height)
}

impl Ride<'_> {
    fn is_departure(&self) -> bool {
        self.near.tdb_s < self.far.tdb_s
    }

    /// None if the near end is fast enough, or the leg is too short to get clear of it.
    fn redesigned(&self, ephemeris: &Ephemeris) -> Option<[CoastArc; 2]> {
        let (planet, _) = terminal(self.near).filter(|(_, speed)| *speed < LEAST_VINF_KM_S)?;
        let sphere_km = planet.sphere_of_influence_km();
        let speed_km_s = match self.hasten {
            Hasten::Gently => brisk_km_s(planet),
            Hasten::Firmly => 2.0 * brisk_km_s(planet),
        };
        let leg_s = self.far.tdb_s - self.near.tdb_s;
        let (earliest_s, latest_s) = match self.arcs {
            [before, _] => {
                let ride_s = (before.end_tdb_s - self.near.tdb_s).abs();
                let slide_s = (SLIDE * ride_s).max(3.0 * sphere_km / speed_km_s);
                (ride_s - slide_s, ride_s + slide_s)
            }
            _ => (0.0, leg_s.abs()),
        };
        let latest_s = latest_s.min((1.0 - LEAST_REST) * leg_s.abs());
        let step_s = (latest_s.min(planet.period_s()) / TIMES_PER_YEAR).max(latest_s / MAX_TIMES);
        let planet_path: Vec<(f64, Vec3)> = (1..=(latest_s / step_s) as u32)
            .map(|step| (f64::from(step) * step_s).copysign(leg_s))
            .map_while(|coast_s| {
                Some((
                    coast_s,
                    ephemeris
                        .planet_position(planet, self.near.tdb_s + coast_s)
                        .ok()?,
                ))
            })
            .collect();

        let mut best: Option<(f64, [CoastArc; 2])> = None;
        for index in 0..DIRECTIONS {
            let body = self.near.body_state;
            let leaving = State::from_vectors(body.r(), body.v() + direction(index) * speed_km_s);
            let mut last_km = 0.0;
            for &(coast_s, planet_km) in &planet_path {
                let burn = propagate(leaving, coast_s, SUN_MU_KM3_S2).ok()?;
                let distance_km = (burn.r() - planet_km).norm();
                if distance_km < last_km && distance_km < RETURN * sphere_km {
                    break;
                }
                last_km = distance_km;
                if coast_s.abs() < earliest_s || distance_km < CLEAR * sphere_km {
                    continue;
                }
                for (score, rest) in self.rests(self.near.tdb_s + coast_s, burn) {
                    if best.as_ref().is_none_or(|best| score < best.0) {
                        best = Some((
                            score,
                            self.joined(leaving, self.near.tdb_s + coast_s, burn, rest),
                        ));
                    }
                }
            }
        }
        best.map(|(_, arcs)| arcs)
    }

    /// Lambert's arcs between the burn and the far end: each one's score in km/s, and its velocities there.
    fn rests(&self, tdb_s: f64, burn: State) -> impl Iterator<Item = (f64, [Vec3; 2])> {
        let turns = Revolutions::whole(self.leg.max_revs);
        turns.chain([Revolutions::Zero]).filter_map(move |turns| {
            let (far, time_s) = (self.far.body_state, (self.far.tdb_s - tdb_s).abs());
            let solve = |from: State, to: State| {
                lambert(
                    from.r_km,
                    to.r_km,
                    time_s,
                    SUN_MU_KM3_S2,
                    self.leg.direction,
                    turns,
                )
                .ok()
            };
            let (velocities, was_km_s) = if self.is_departure() {
                (
                    solve(burn, far).map(|arc| [arc.v1_km_s, arc.v2_km_s])?,
                    self.arcs.last()?.end.v(),
                )
            } else {
                (
                    solve(far, burn).map(|arc| [arc.v2_km_s, arc.v1_km_s])?,
                    self.arcs.first()?.start.v(),
                )
            };
            let [at_burn, at_far] = velocities.map(Vec3::from);
            let slowness_km_s = terminal(self.far).map_or(0.0, |(planet, _)| {
                (brisk_km_s(planet) - (at_far - far.v()).norm()).max(0.0)
            });
            let score = (at_burn - burn.v()).norm()
                + FAR_END_WEIGHT * (at_far - was_km_s).norm()
                + SLOWNESS_WEIGHT * slowness_km_s;
            Some((score, [at_burn, at_far]))
        })
    }

    /// The two arcs, in time order.
    fn joined(
        &self,
        leaving: State,
        tdb_s: f64,
        burn: State,
        [at_burn, at_far]: [Vec3; 2],
    ) -> [CoastArc; 2] {
        let mut ends = [
            (self.near.tdb_s, leaving),
            (tdb_s, burn),
            (tdb_s, State::from_vectors(burn.r(), at_burn)),
            (
                self.far.tdb_s,
                State::from_vectors(self.far.body_state.r(), at_far),
            ),
        ];
        if !self.is_departure() {
            ends.reverse();
        }
        let ends = ends.map(|(tdb_s, state)| (tdb_s, state.into()));
        [0, 2].map(|first| conic_arc(self.arcs[0].leg, ends[first], ends[first + 1]))
    }
}
