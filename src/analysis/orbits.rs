//! The orbits that are drawn behind a trajectory.

use crate::astro::time::Epoch;
use crate::astro::{Vec3, YEAR_S};
use crate::bodies::{Body, Ephemeris, Planet};
use crate::mission::Mission;

/// A chord of so many to a turn strays from its circle by less than a ten-thousandth of the radius.
const ORBIT_POINTS: usize = 240;
/// Orbits change so slowly that they are drawn for the nearest multiple of this time.
const DECADE_S: f64 = 10.0 * YEAR_S;

/// Which orbits go with a mission: those of the planets and of its own bodies.
#[derive(Clone, PartialEq)]
pub(crate) struct Backdrop {
    bodies: Vec<Body>,
    tdb_s: f64,
}

impl Backdrop {
    pub(crate) fn of(mission: &Mission) -> Self {
        let planets = &Planet::ALL[..=Planet::Neptune as usize];
        let mut bodies: Vec<Body> = planets.iter().map(|&planet| planet.into()).collect();
        for body in mission.bodies() {
            if !bodies.contains(body) && body.place().is_none() {
                bodies.push(body.clone());
            }
        }
        let tdb_s = (mission.launch.earliest.tdb_s() / DECADE_S).round() * DECADE_S;
        Self { bodies, tdb_s }
    }

    pub(crate) fn outlines(&self, ephemeris: &Ephemeris) -> Vec<OrbitOutline> {
        let outline = |body: &Body| OrbitOutline {
            body: body.clone(),
            points_km: outline_km(body, self.tdb_s, ephemeris),
        };
        self.bodies.iter().map(outline).collect()
    }
}

pub(crate) struct OrbitOutline {
    pub(crate) body: Body,
    pub(crate) points_km: Vec<Vec3>,
}

/// One revolution about the Sun, or as much of one as the ephemeris has. A small body is on its conic.
fn outline_km(body: &Body, tdb_s: f64, ephemeris: &Ephemeris) -> Vec<Vec3> {
    if let Some(small) = body.small() {
        return small.orbit.outline_km();
    }
    let (first, last) = ephemeris.span(body);
    let length_s = body.period_s().min(last.tdb_s() - first.tdb_s());
    let start_s = (tdb_s - length_s / 2.0)
        .min(last.tdb_s() - length_s)
        .max(first.tdb_s());
    let times_s =
        (0..=ORBIT_POINTS).map(|step| start_s + length_s * step as f64 / ORBIT_POINTS as f64);
    let states = times_s.filter_map(|tdb_s| ephemeris.state(body, Epoch::from_tdb_s(tdb_s)).ok());
    let mut points_km: Vec<_> = states.map(|state| state.r()).collect();
    if length_s == body.period_s() {
        points_km.extend(points_km.first().copied());
    }
    points_km
}
