//! The orbits that are drawn behind a trajectory.

use crate::astro::{DAY_S, Vec3, YEAR_S};
use crate::bodies::{Body, Ephemeris, Planet};
use crate::itinerary::Itinerary;
use crate::mission::{Centre, Mission};

/// A chord of so many to a turn strays from its circle by less than a ten-thousandth of the radius.
const ORBIT_POINTS: usize = 240;
/// Orbits change so slowly that they are drawn for the nearest multiple of this time.
const DECADE_S: f64 = 10.0 * YEAR_S;

/// Which orbits go with a mission: those of the planets and of its own bodies, or of its planet's moons.
#[derive(Clone, PartialEq)]
pub(crate) struct Backdrop {
    centre: Centre,
    bodies: Vec<Body>,
    tdb_s: f64,
}

impl Backdrop {
    pub(crate) fn of(mission: &Mission) -> Self {
        let centre = mission.centre();
        if !centre.is_sun() {
            let tdb_s = mission.launch.earliest.tdb_s();
            return Self {
                centre,
                bodies: centre.moons(),
                tdb_s,
            };
        }
        let planets = &Planet::ALL[..=Planet::Neptune as usize];
        let mut bodies: Vec<Body> = planets.iter().map(|&planet| planet.into()).collect();
        for body in mission.bodies() {
            if !bodies.contains(body) && body.place().is_none() {
                bodies.push(body.clone());
            }
        }
        let tdb_s = (mission.launch.earliest.tdb_s() / DECADE_S).round() * DECADE_S;
        Self {
            centre,
            bodies,
            tdb_s,
        }
    }

    /// The same for a design. The Moon's orbit changes from month to month, so it is drawn as it is then.
    pub(crate) fn of_design(mission: &Mission, itinerary: &Itinerary) -> Self {
        let mut backdrop = Self::of(mission);
        if backdrop.centre == Centre::EARTH {
            let middle_s = itinerary.launch_tdb_s().midpoint(itinerary.arrival_tdb_s());
            backdrop.tdb_s = (middle_s / DAY_S).round() * DAY_S;
        }
        backdrop
    }

    pub(crate) fn outlines(&self, ephemeris: &Ephemeris) -> Vec<OrbitOutline> {
        let outline = |body: &Body| OrbitOutline {
            body: body.clone(),
            points_km: outline_km(self.centre, body, self.tdb_s, ephemeris),
        };
        self.bodies.iter().map(outline).collect()
    }
}

pub(crate) struct OrbitOutline {
    pub(crate) body: Body,
    pub(crate) points_km: Vec<Vec3>,
}

/// One revolution about the centre, or as much of one as the ephemeris has. A small body is on its conic.
fn outline_km(centre: Centre, body: &Body, tdb_s: f64, ephemeris: &Ephemeris) -> Vec<Vec3> {
    if let Some(small) = body.small() {
        return small.orbit.outline_km();
    }
    let (first, last) = ephemeris.span(body);
    let length_s = centre.period_s(body).min(last.tdb_s() - first.tdb_s());
    let start_s = (tdb_s - length_s / 2.0)
        .min(last.tdb_s() - length_s)
        .max(first.tdb_s());
    let times_s =
        (0..=ORBIT_POINTS).map(|step| start_s + length_s * step as f64 / ORBIT_POINTS as f64);
    let states = times_s.filter_map(|tdb_s| centre.state_of(body, tdb_s, ephemeris).ok());
    let mut points_km: Vec<_> = states.map(|state| state.r()).collect();
    if length_s == centre.period_s(body) {
        points_km.extend(points_km.first().copied());
    }
    points_km
}
