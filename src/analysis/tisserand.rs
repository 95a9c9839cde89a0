//! A Tisserand graph: orbits about the centre by periapsis and energy, and the curves along which
//! flybys move them. The curves take each body's orbit for a circle in one plane.

use std::f64::consts::{PI, TAU};

use super::energy::energy_about_km2_s2;
use super::scene::Scene;
use crate::astro::State;
use crate::bodies::Body;
use crate::mission::Centre;

/// One for every two degrees by which v∞ turns.
const CURVE_POINTS: u32 = 90;

/// An orbit about the centre, whatever its orientation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OrbitShape {
    pub(crate) periapsis_km: f64,
    pub(crate) energy_km2_s2: f64,
}

impl OrbitShape {
    pub(crate) fn of(state: State, centre: Centre) -> Self {
        let mu_km3_s2 = centre.mu_km3_s2();
        let energy_km2_s2 = energy_about_km2_s2(&state, mu_km3_s2);
        let latus_km = state.r().cross(&state.v()).norm_squared() / mu_km3_s2;
        let eccentricity = (1.0 + 2.0 * energy_km2_s2 * latus_km / mu_km3_s2)
            .max(0.0)
            .sqrt();
        Self {
            periapsis_km: latus_km / (1.0 + eccentricity),
            energy_km2_s2,
        }
    }

    /// None if it escapes.
    pub(crate) fn period_s(self, centre: Centre) -> Option<f64> {
        (self.energy_km2_s2 < 0.0)
            .then(|| TAU * centre.mu_km3_s2() / (-2.0 * self.energy_km2_s2).powf(1.5))
    }

    /// Every prograde orbit that meets `body` at one excess speed, from the most energetic down.
    pub(crate) fn meeting(
        body: &Body,
        vinf_km_s: f64,
        centre: Centre,
    ) -> impl Iterator<Item = Self> + use<> {
        let radius_km = centre.orbit_radius_km(body);
        let circular_km_s = (centre.mu_km3_s2() / radius_km).sqrt();
        let velocities = (0..=CURVE_POINTS).map(move |step| {
            let (sin, cos) = (PI * f64::from(step) / f64::from(CURVE_POINTS)).sin_cos();
            [vinf_km_s * sin, circular_km_s + vinf_km_s * cos, 0.0]
        });
        velocities
            .take_while(|v_km_s| v_km_s[1] > 0.0)
            .map(move |v_km_s| {
                Self::of(
                    State {
                        r_km: [radius_km, 0.0, 0.0],
                        v_km_s,
                    },
                    centre,
                )
            })
    }
}

impl Scene {
    /// The orbit of each arc with its leg, taken half-way, where no planet is near.
    pub(crate) fn orbit_shapes(&self) -> Vec<(usize, OrbitShape)> {
        let shapes = self.design.itinerary.arcs.iter().filter_map(|arc| {
            let state = self
                .path
                .state_at(arc.start_tdb_s.midpoint(arc.end_tdb_s))?;
            Some((arc.leg, OrbitShape::of(state, self.design.itinerary.centre)))
        });
        shapes.collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::astro::{AU_KM, SUN_MU_KM3_S2};
    use crate::bodies::planet::Planet;

    /// The textbook transfer leaves Earth at 2.945 km/s and reaches Mars at 2.649 km/s.
    #[test]
    fn the_curves_of_earth_and_mars_touch_at_hohmanns_transfer() {
        let leaving = OrbitShape::meeting(&Planet::Earth.into(), 2.945, Centre::Sun)
            .next()
            .unwrap();
        let arriving = OrbitShape::meeting(&Planet::Mars.into(), 2.649, Centre::Sun)
            .last()
            .unwrap();
        let energy_km2_s2 = -SUN_MU_KM3_S2 / (2.5237 * AU_KM);
        for orbit in [leaving, arriving] {
            assert!((orbit.periapsis_km / AU_KM - 1.0).abs() < 1e-3, "{orbit:?}");
            assert!(
                (orbit.energy_km2_s2 - energy_km2_s2).abs() < 0.1,
                "{orbit:?}"
            );
        }
    }
}
