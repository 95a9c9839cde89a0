//! A spiral whose osculating orbit changes steadily from one orbit into another. It suits any number of
//! revolutions, and inclined or eccentric ends.
//!
//! With s the share of the longitude swept, the plane's normal, the eccentricity vector e and ln p are
//! linear in s. A bulge b sin πs is added to ln p, so that the flight takes the time that it has:
//!
//! ```text
//! r = p / (1 + e·r̂),    dt/dλ = ρ² / h_z,    h = √(μ p),
//! ```
//!
//! where λ is the longitude and ρ the distance from the ecliptic's pole.

use std::f64::consts::{PI, TAU};

use crate::astro::frames::longitude_change_rad;
use crate::astro::{Direction, SUN_MU_KM3_S2, State, Vec3};

/// Points in each revolution at which the time is summed.
const POINTS_A_TURN: f64 = 24.0;
/// The least and the greatest bulge. What they cannot do for the time, a uniform change of pace does.
const BULGES: (f64, f64) = (-0.8, 1.5);
/// An end's orbit is replaced by a circle if it is more eccentric than this, or its normal is further than
/// about 70° from the pole.
const MOST_ECCENTRICITY: f64 = 0.9;
const LEAST_NORMAL_Z: f64 = 0.35;

#[derive(Clone, Copy)]
struct Orbit {
    /// Scaled to a z of 1, whichever way the orbit goes.
    normal: Vec3,
    eccentricity: Vec3,
    log_p: f64,
}

impl Orbit {
    fn through(state: State, sense: f64) -> Self {
        let (r_km, momentum) = (state.r(), state.r().cross(&state.v()));
        let eccentricity = state.v().cross(&momentum) / SUN_MU_KM3_S2 - r_km.normalize();
        if eccentricity.norm() < MOST_ECCENTRICITY
            && sense * momentum.z > LEAST_NORMAL_Z * momentum.norm()
        {
            return Self {
                normal: momentum / momentum.z,
                eccentricity,
                log_p: (momentum.norm_squared() / SUN_MU_KM3_S2).ln(),
            };
        }
        let tilt = r_km.xy() * (-r_km.z / r_km.xy().norm_squared());
        Self {
            normal: tilt.push(1.0),
            eccentricity: Vec3::zeros(),
            log_p: r_km.norm().ln(),
        }
    }
}

pub(super) struct Blend {
    ends: [Orbit; 2],
    first_rad: f64,
    sweep_rad: f64,
    bulge: f64,
    /// The share of the time that has passed at even shares of the longitude.
    times: Vec<f64>,
}

/// Of the way from one place to another, apart from whole revolutions.
pub(super) fn part_revolution(from_km: Vec3, to_km: Vec3, direction: Direction) -> f64 {
    (sense(direction) * longitude_change_rad(from_km, to_km) / TAU).rem_euclid(1.0)
}

fn sense(direction: Direction) -> f64 {
    match direction {
        Direction::Prograde => 1.0,
        Direction::Retrograde => -1.0,
    }
}

impl Blend {
    pub(super) fn new(
        [from, to]: [State; 2],
        direction: Direction,
        whole_revolutions: u32,
        time_s: f64,
    ) -> Self {
        let revolutions =
            part_revolution(from.r(), to.r(), direction) + f64::from(whole_revolutions);
        let mut blend = Self {
            ends: [from, to].map(|end| Orbit::through(end, sense(direction))),
            first_rad: from.r().y.atan2(from.r().x),
            sweep_rad: sense(direction) * TAU * revolutions,
            bulge: 0.0,
            times: Vec::new(),
        };
        let points = (POINTS_A_TURN * revolutions.max(0.5)).ceil() as usize;
        let sample = |index: usize| {
            let share = (index as f64 + 0.5) / points as f64;
            let (r_km, orbit) = blend.at(share);
            let momentum_z = (SUN_MU_KM3_S2 * orbit.log_p.exp()).sqrt() / orbit.normal.norm();
            (
                r_km.xy().norm_squared() / momentum_z * TAU * revolutions / points as f64,
                1.5 * (PI * share).sin(),
            )
        };
        // Each point's time, and the slope of its logarithm by the bulge.
        let samples: Vec<(f64, f64)> = (0..points).map(sample).collect();
        let times_s = |bulge: f64| {
            samples
                .iter()
                .map(move |(time_s, slope)| time_s * (bulge * slope).exp())
        };
        for _ in 0..3 {
            let whole_s: f64 = times_s(blend.bulge).sum();
            let slope: f64 = times_s(blend.bulge)
                .zip(&samples)
                .map(|(time_s, sample)| time_s * sample.1)
                .sum();
            blend.bulge =
                (blend.bulge + (time_s / whole_s).ln() * whole_s / slope).clamp(BULGES.0, BULGES.1);
        }
        let (whole_s, mut passed) = (times_s(blend.bulge).sum::<f64>(), 0.0);
        let shares = times_s(blend.bulge).map(|time_s| {
            passed += time_s / whole_s;
            passed
        });
        blend.times = std::iter::once(0.0).chain(shares).collect();
        blend
    }

    fn at(&self, share: f64) -> (Vec3, Orbit) {
        let [from, to] = self.ends;
        let orbit = Orbit {
            normal: from.normal.lerp(&to.normal, share),
            eccentricity: from.eccentricity.lerp(&to.eccentricity, share),
            log_p: from.log_p + (to.log_p - from.log_p) * share + self.bulge * (PI * share).sin(),
        };
        let (sin, cos) = (self.first_rad + share * self.sweep_rad).sin_cos();
        let outwards =
            Vec3::new(cos, sin, -orbit.normal.x * cos - orbit.normal.y * sin).normalize();
        (
            outwards * (orbit.log_p.exp() / (1.0 + orbit.eccentricity.dot(&outwards))),
            orbit,
        )
    }

    /// After a share of the time.
    pub(super) fn place_km(&self, time_share: f64) -> Vec3 {
        let last = self.times.len() - 1;
        let after = (self.times.partition_point(|time| *time < time_share)).clamp(1, last);
        let (from, to) = (self.times[after - 1], self.times[after]);
        self.at((after as f64 - (to - time_share) / (to - from)) / last as f64)
            .0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::astro::{AU_KM, YEAR_S, propagate};

    #[test]
    fn between_two_states_of_one_orbit_it_is_that_orbit() {
        let from = State::from_vectors(
            Vec3::new(AU_KM, 0.0, 0.1 * AU_KM),
            Vec3::new(4.0, 32.0, 9.0),
        );
        let (time_s, coast) = (4.0 * YEAR_S, |time_s| {
            propagate(from, time_s, SUN_MU_KM3_S2).unwrap()
        });
        // Its period is 1.76 years.
        let blend = Blend::new([from, coast(time_s)], Direction::Prograde, 2, time_s);
        for share in [0.0, 0.2, 0.55, 0.9, 1.0] {
            assert!((blend.place_km(share) - coast(share * time_s).r()).norm() < 0.01 * AU_KM);
        }
    }
}
