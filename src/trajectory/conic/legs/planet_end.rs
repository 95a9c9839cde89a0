//! A leg between a planet and one of its moons: up from a parking orbit, or down to an entry or a periapsis.
//!
//! Its time fixes the conic's shape (see [`Ascent`]). Its plane holds the moon, whose declination is δ, and
//! may be turned about that line by the angle φ from the least inclined one, where cos i = cos δ cos φ. One
//! variable gives the inclination i by its size, and the side by its sign.

use super::{FlownLeg, LegStart, Locate};
use crate::astro::ascent::Ascent;
use crate::astro::lanes::{MAX_LANES, Real, Vector};
use crate::astro::{State, Vec3};
use crate::itinerary::Itinerary;
use crate::mission::{PlanetEnd, equator_pole};
use crate::trajectory::conic::batch::{DecisionVector, SearchSpace, Variable};
use crate::trajectory::conic::meaning::Meaning;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Way {
    Up,
    Down,
}

#[derive(Clone)]
pub(super) struct PlanetLeg {
    leg: usize,
    way: Way,
    end: PlanetEnd,
    tilt: Variable,
}

impl PlanetLeg {
    pub(super) fn new(leg: usize, way: Way, end: PlanetEnd, space: &mut SearchSpace) -> Self {
        let tilt = Variable::new(space, Meaning::TiltShare, -1.0, 1.0);
        Self {
            leg,
            way,
            end,
            tilt,
        }
    }

    #[inline(always)]
    pub(super) fn fly<R: Real>(
        &self,
        x: DecisionVector<'_, R>,
        start: LegStart<R>,
        time_s: R,
        bodies: &impl Locate<R>,
    ) -> FlownLeg<R> {
        let end_tdb_s = start.tdb_s + time_s;
        let target = bodies.state(self.leg + 1, end_tdb_s);
        // On the way down, the planet is the centre, and at rest.
        let (moon_km, planet_at_end) = match self.way {
            Way::Up => {
                let planet = bodies.state(self.leg, end_tdb_s);
                (target.r - planet.r, planet)
            }
            Way::Down => (start.body.r, target),
        };
        let planet_at_start = if self.way == Way::Up {
            start.body
        } else {
            target
        };
        let given = [moon_km.x, moon_km.y, moon_km.z, x.read(self.tilt), time_s];
        let mut columns = [[0.0; MAX_LANES]; 5];
        for (column, value) in columns.iter_mut().zip(given) {
            value.store(column);
        }
        let ends = self.solve_lanes(&columns, R::LANES);
        let [mut departure, mut arrival] = [planet_at_start, planet_at_end];
        for (state, own) in [(&mut departure, &ends[..6]), (&mut arrival, &ends[6..])] {
            let zero = x.zero;
            state.r =
                state.r + Vector::new(zero.load(&own[0]), zero.load(&own[1]), zero.load(&own[2]));
            state.v =
                state.v + Vector::new(zero.load(&own[3]), zero.load(&own[4]), zero.load(&own[5]));
        }
        let solved = x.zero.load(&ends[12]).above(0.5);
        FlownLeg {
            is_planet_leg: true,
            ..FlownLeg::ballistic(
                (start.tdb_s, departure),
                (end_tdb_s, arrival),
                target,
                solved,
            )
        }
    }

    /// Both states from the planet, and 1 where they were found. A lane at a time, since such missions
    /// are small, and all others should not carry this code in their kernels.
    #[inline(never)]
    fn solve_lanes(&self, given: &[[f64; MAX_LANES]; 5], lanes: usize) -> [[f64; MAX_LANES]; 13] {
        let mut ends = [[1.0; MAX_LANES]; 13];
        for lane in 0..lanes {
            let [x, y, z, tilt, time_s] = given.each_ref().map(|column| column[lane]);
            let moon_km = Vec3::new(x, y, z);
            let normal = plane_normal(&self.end, moon_km, tilt);
            match conic(&self.end, self.way, moon_km, normal, time_s) {
                Some(states) => {
                    let numbers = states
                        .iter()
                        .flat_map(|state| state.r_km.into_iter().chain(state.v_km_s));
                    for (column, number) in ends.iter_mut().zip(numbers) {
                        column[lane] = number;
                    }
                }
                None => ends[12][lane] = 0.0,
            }
        }
        ends
    }

    pub(super) fn encode(&self, itinerary: &Itinerary, point: &mut [f64]) {
        let (low, moon) = match self.way {
            Way::Up => (itinerary.injection(), self.leg + 1),
            Way::Down => (itinerary.homecoming(), self.leg),
        };
        if let Some(low) = low {
            let planet = &itinerary.encounters[if self.way == Way::Up {
                self.leg
            } else {
                self.leg + 1
            }];
            let at_moon = &itinerary.encounters[moon];
            // About the Sun, the planet has moved on between the two ends.
            let planet_km =
                planet.body_state.r() + planet.body_state.v() * (at_moon.tdb_s - planet.tdb_s);
            let moon_km = at_moon.body_state.r() - planet_km;
            self.tilt
                .write(point, tilt_of(&self.end, moon_km, low.r().cross(&low.v())));
        }
    }
}

/// The states from the planet at the leg's start and at its end.
pub(crate) fn conic(
    end: &PlanetEnd,
    way: Way,
    moon_km: Vec3,
    normal: Vec3,
    time_s: f64,
) -> Option<[State; 2]> {
    let ascent = Ascent {
        mu_km3_s2: end.planet.mu_km3_s2(),
        low_km: end.radius_km,
        flight_path_rad: end.flight_path_rad.abs(),
    };
    if way == Way::Up {
        return ascent.to(moon_km, normal, time_s);
    }
    // A descent is an ascent flown backwards.
    let [low, high] = ascent.to(moon_km, -normal, time_s)?;
    Some([high, low].map(|state| State::from_vectors(state.r(), -state.v())))
}

/// Where the inclination cannot reach the moon's declination, it is the nearest that can.
pub(crate) fn plane_normal(end: &PlanetEnd, moon_km: Vec3, tilt: f64) -> Vec3 {
    let (pole, outward) = (equator_pole(end.planet), moon_km.normalize());
    let northward = pole - outward * pole.dot(&outward);
    let (least, most) = end.inclination_deg;
    let inclination_rad = (least + tilt.abs() * (most - least)).to_radians();
    let cos = (inclination_rad.cos() / northward.norm()).clamp(-1.0, 1.0);
    let sin = (1.0 - cos * cos).sqrt().copysign(tilt);
    (northward * cos + outward.cross(&northward) * sin).normalize()
}

/// The inverse of [`plane_normal`].
pub(crate) fn tilt_of(end: &PlanetEnd, moon_km: Vec3, normal: Vec3) -> f64 {
    let (pole, (least, most)) = (equator_pole(end.planet), end.inclination_deg);
    let share = (normal.angle(&pole).to_degrees() - least) / (most - least);
    let size = if least < most {
        share.clamp(1e-9, 1.0)
    } else {
        0.5
    };
    size.copysign(normal.dot(&moon_km.cross(&pole)))
}
