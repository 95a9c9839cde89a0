//! What a tour is asked to do: the moons, where it starts and ends, and its limits.

use std::f64::consts::TAU;

use crate::astro::flyby::half_turn_sine;
use crate::astro::{State, StateTable, Vec3};

/// A moon that may be flown by.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moon {
    pub(crate) mu_km3_s2: f64,
    /// The mean radius of its orbit.
    pub(crate) orbit_km: f64,
    /// About an oblate planet it is a little shorter than Kepler's third law gives.
    pub(crate) period_s: f64,
    /// Of a flyby, from the moon's centre.
    pub(crate) least_periapsis_km: f64,
}

impl Moon {
    pub(crate) fn speed_km_s(&self) -> f64 {
        TAU * self.orbit_km / self.period_s
    }

    /// The radius of its Hill sphere.
    pub(crate) fn sphere_km(&self) -> f64 {
        (self.mu_km3_s2 / 3.0 * (self.period_s / TAU).powi(2)).cbrt()
    }

    pub(super) fn most_turn_rad(&self, vinf_km_s: f64) -> f64 {
        2.0 * half_turn_sine(vinf_km_s, self.least_periapsis_km, self.mu_km3_s2).asin()
    }

    /// The v∞ at which the lowest flyby turns so far.
    pub(super) fn vinf_turned_by_km_s(&self, turn_rad: f64) -> f64 {
        (((0.5 * turn_rad).sin().recip() - 1.0) * self.mu_km3_s2 / self.least_periapsis_km).sqrt()
    }

    /// Where it is on its circle, in the plane z = 0.
    pub(super) fn at_longitude(&self, longitude_rad: f64) -> State {
        let (sin, cos) = longitude_rad.sin_cos();
        State::from_vectors(
            Vec3::new(cos, sin, 0.0) * self.orbit_km,
            Vec3::new(-sin, cos, 0.0) * self.speed_km_s(),
        )
    }
}

/// How a tour begins.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Start {
    /// On the way in to a flyby, in the plane of the moon's orbit. The pump angle is positive outbound.
    Flyby {
        moon: usize,
        vinf_km_s: f64,
        pump_rad: f64,
    },
    /// On a hyperbola about the planet.
    Approach {
        vinf_km_s: f64,
        /// Of v∞. If none, the best in the plane of the moons.
        direction: Option<Vec3>,
        /// Of the orbit after the capture burn.
        longest_period_s: f64,
    },
}

/// How it ends, at the goal.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Finish {
    Flyby,
    /// With a burn at the periapsis of this orbit about the moon.
    Orbit {
        periapsis_km: f64,
        eccentricity: f64,
    },
}

/// Which moon may follow which.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Succession {
    Any,
    /// Only the next in the list.
    InTurn,
}

/// Where the real moons are, in the order of the list. The z axis is the planet's pole.
pub(crate) struct Calendar {
    pub(crate) tables: Vec<StateTable>,
    /// Of the first flyby, or of the periapsis of an approach.
    pub(crate) start_tdb_s: (f64, f64),
}

impl Calendar {
    pub(super) fn state(&self, moon: usize, tdb_s: f64) -> State {
        self.tables[moon].at(tdb_s).into()
    }
}

/// A planet, its moons, and the tour that is wanted among them.
pub(crate) struct System {
    pub(crate) mu_km3_s2: f64,
    pub(crate) moons: Vec<Moon>,
    pub(crate) succession: Succession,
    pub(crate) start: Start,
    pub(crate) goal: usize,
    pub(crate) finish: Finish,
    pub(crate) most_final_vinf_km_s: f64,
    /// From the planet's centre.
    pub(crate) least_periapsis_km: f64,
    /// Between two flybys, or a flyby and a burn, once the spacecraft is captured.
    pub(crate) least_gap_s: f64,
    pub(crate) longest_s: f64,
    /// Of a burn between two flybys.
    pub(crate) most_burn_km_s: f64,
}

impl System {
    /// The last burn, or infinity if a tour cannot end here.
    pub(super) fn finish_km_s(&self, moon: usize, vinf_km_s: f64) -> f64 {
        match self.finish {
            _ if moon != self.goal || vinf_km_s > self.most_final_vinf_km_s => f64::INFINITY,
            Finish::Flyby => 0.0,
            Finish::Orbit {
                periapsis_km,
                eccentricity,
            } => {
                let circular_squared = self.moons[moon].mu_km3_s2 / periapsis_km;
                (vinf_km_s.powi(2) + 2.0 * circular_squared).sqrt()
                    - (circular_squared * (1.0 + eccentricity)).sqrt()
            }
        }
    }

    /// The other moons to which a leg may go.
    pub(super) fn successors(&self, moon: usize) -> impl Iterator<Item = usize> {
        (0..self.moons.len()).filter(move |&next| match self.succession {
            Succession::Any => next != moon,
            Succession::InTurn => next == moon + 1,
        })
    }

    /// The moons that may be met first after the capture.
    pub(super) fn first_moons(&self) -> std::ops::Range<usize> {
        match self.succession {
            Succession::Any => 0..self.moons.len(),
            Succession::InTurn => 0..1,
        }
    }
}
