//! Flight about the Sun with an engine running.

use super::FlightError;
use super::integrator::{Motion, Stepper, position_and_velocity};
use crate::astro::{SUN_MU_KM3_S2, Vec3};

/// Of each step's error, relative to the state.
const TOLERANCE: f64 = 1e-12;
/// Fehlberg's error estimate is blind to a force that depends on time alone, as thrust over mass does
/// far from the Sun, so no step may burn more than this share of the mass.
const MASS_SHARE_A_STEP: f64 = 0.03;

/// Position in km, velocity in km/s and mass in kg.
pub(crate) type Rocket = [f64; 7];

/// An engine held at one setting.
pub(crate) struct Thrusting<'a> {
    /// Full thrust in kg km/s², by the distance from the Sun in km and the seconds since the start.
    pub(crate) full_thrust: &'a dyn Fn(f64, f64) -> f64,
    pub(crate) exhaust_km_s: f64,
    /// The share of full thrust, with its direction.
    pub(crate) throttle: Vec3,
    /// The share of the full flow of propellant: the length of `throttle`, except in finite differences.
    pub(crate) flow: f64,
}

impl Thrusting<'_> {
    pub(crate) fn fly(&self, start: Rocket, time_s: f64) -> Result<Rocket, FlightError> {
        let mut stepper = Stepper::new(self, start, TOLERANCE)?;
        while stepper.elapsed_s != time_s {
            let distance_km = position_and_velocity(&stepper.y).0.norm();
            let thrust = self.flow * (self.full_thrust)(distance_km, stepper.elapsed_s);
            let longest_s = MASS_SHARE_A_STEP * stepper.y[6] * self.exhaust_km_s / thrust;
            stepper.advance(self, time_s, longest_s)?;
        }
        Ok(stepper.y)
    }
}

impl Motion<7> for Thrusting<'_> {
    type Snapshot = f64;

    fn snapshot(&self, elapsed_s: f64) -> Result<f64, FlightError> {
        Ok(elapsed_s)
    }

    fn rates(&self, elapsed_s: &f64, y: &Rocket) -> Result<Rocket, FlightError> {
        let ((r, v), mass_kg) = (position_and_velocity(y), y[6]);
        let distance_km = r.norm();
        if !(mass_kg > 0.0 && distance_km.is_finite()) {
            return Err(FlightError::Stalled);
        }
        let thrust = (self.full_thrust)(distance_km, *elapsed_s);
        let a = r * (-SUN_MU_KM3_S2 / distance_km.powi(3)) + self.throttle * (thrust / mass_kg);
        let mass_rate = -self.flow * thrust / self.exhaust_km_s;
        Ok([v.x, v.y, v.z, a.x, a.y, a.z, mass_rate])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn far_from_the_sun_it_follows_the_rocket_equation() {
        let engine = Thrusting {
            full_thrust: &|_, _| 1e-3,
            exhaust_km_s: 20.0,
            throttle: Vec3::y() * 0.5,
            flow: 0.5,
        };
        let end = engine
            .fly([1e14, 0.0, 0.0, 0.0, 1.0, 0.0, 1000.0], 2e7)
            .unwrap();
        assert!((end[6] - 500.0).abs() < 1e-9);
        assert!((end[4] - 1.0 - 20.0 * 2.0_f64.ln()).abs() < 1e-8);
    }
}
