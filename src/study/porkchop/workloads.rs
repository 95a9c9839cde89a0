//! A porkchop plot, and the bare Lambert solves that it is measured against.

use super::{Porkchop, Request, Vertical};
use crate::astro::lambert::{Branch, solve_lanes};
use crate::astro::lanes::{InstructionSet, MAX_LANES, Real, SimdKernel, Vector};
use crate::astro::time::Epoch;
use crate::astro::{DAY_S, Direction, SUN_MU_KM3_S2, YEAR_S};
use crate::bodies::{Ephemeris, Planet};
use crate::mission::Mission;

/// Earth to Mars in 2020, with every arrival after every launch, so that no cell is skipped.
fn request(points: usize) -> Request {
    let year = |year: f64| Epoch::from_tdb_s((year - 2000.0) * YEAR_S);
    let mission = Mission::new(Planet::Earth.into(), year(2020.0), year(2021.0)).then(
        Planet::Mars.into(),
        100.0,
        400.0,
    );
    let mut request = Request::whole(mission, Vertical::ArrivalDate);
    request.ranges[1][0] = request.ranges[0][1] + 10.0 * DAY_S;
    Request {
        points: [points; 2],
        ..request
    }
}

/// Computes a square plot from nothing, and gives one of its values.
pub fn plot(points: usize) -> f64 {
    let plot =
        Porkchop::compute(request(points), &Ephemeris::default()).expect("the request is valid");
    plot.value(points / 2, points / 2)
}

/// The same transfers, with the planets' positions looked up beforehand.
pub struct Solves {
    /// The times, then x, y and z, of the launches and of the arrivals.
    ends: [[Vec<f64>; 4]; 2],
}

impl Solves {
    /// Of a square plot.
    pub fn new(points: usize) -> Self {
        let request = request(points);
        let columns = |(axis, planet): (usize, Planet)| {
            let place = |index: usize| {
                let tdb_s = request.coordinate(axis, index.min(points - 1) as f64);
                let r_km = Ephemeris::default()
                    .planet_position(planet, tdb_s)
                    .expect("it is covered");
                [tdb_s, r_km.x, r_km.y, r_km.z]
            };
            let count = if axis == 0 {
                points.next_multiple_of(MAX_LANES)
            } else {
                points
            };
            [0, 1, 2, 3].map(|part| (0..count).map(|index| place(index)[part]).collect())
        };
        Self {
            ends: [(0, Planet::Earth), (1, Planet::Mars)].map(columns),
        }
    }

    /// Solves them all, and gives a sum of the velocities.
    pub fn run(&self) -> f64 {
        InstructionSet::chosen().run(self)
    }
}

impl SimdKernel for &Solves {
    type Output = f64;

    #[inline(always)]
    fn run<R: Real>(self, zero: R) -> f64 {
        let ([[launch_s, x, y, z], arrivals], mut sum) = (&self.ends, zero);
        for row in 0..arrivals[0].len() {
            let to = Vector {
                x: zero + arrivals[1][row],
                y: zero + arrivals[2][row],
                z: zero + arrivals[3][row],
            };
            for first in (0..arrivals[0].len()).step_by(R::LANES) {
                let from = Vector {
                    x: zero.load(&x[first..]),
                    y: zero.load(&y[first..]),
                    z: zero.load(&z[first..]),
                };
                let time_s = -zero.load(&launch_s[first..]) + arrivals[0][row];
                let arc = solve_lanes(
                    from,
                    to,
                    time_s,
                    SUN_MU_KM3_S2,
                    Direction::Prograde,
                    Branch::direct(zero),
                );
                sum = sum + arc.v1.x + arc.v2.x;
            }
        }
        sum.sum()
    }
}
