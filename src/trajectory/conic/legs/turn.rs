//! An unpowered flyby whose turn the search chooses.

use super::angle_variable;
use crate::astro::flyby::{Cone, deflected, half_turn_sine};
use crate::astro::lanes::{Real, Vector};
use crate::cost::model::SEARCH_PERIAPSIS_FACTOR;
use crate::mission::Leg;
use crate::trajectory::conic::batch::{DecisionVector, SearchSpace, Variable};
use crate::trajectory::conic::meaning::Meaning;

/// The turn is a share of the most that the lowest pass gives, so no value is too low.
#[derive(Clone)]
pub(crate) struct FreeTurn {
    share: Variable,
    clock_rad: Variable,
    mu_km3_s2: f64,
    lowest_km: f64,
}

impl FreeTurn {
    /// At the end of a leg.
    pub(crate) fn new(leg: &Leg, space: &mut SearchSpace) -> Self {
        Self {
            share: Variable::new(space, Meaning::TurnShare, 1e-3, 1.0),
            clock_rad: angle_variable(space, Meaning::TurnPlane, 0.0),
            mu_km3_s2: leg.to.mu_km3_s2(),
            lowest_km: leg.min_periapsis_km() * SEARCH_PERIAPSIS_FACTOR.powi(2),
        }
    }

    /// The outgoing excess velocity, and the periapsis in km.
    #[inline(always)]
    pub(crate) fn fly<R: Real>(
        &self,
        x: DecisionVector<'_, R>,
        vinf_in: Vector<R>,
        planet_velocity: Vector<R>,
    ) -> (Vector<R>, R) {
        let (speed, mu) = (vinf_in.norm(), self.mu_km3_s2);
        let half_sin = x.read(self.share) * half_turn_sine(speed, speed.splat(self.lowest_km), mu);
        (
            deflected(vinf_in, planet_velocity, half_sin, x.read(self.clock_rad)),
            (-half_sin + 1.0) * mu / (half_sin * speed * speed),
        )
    }

    pub(crate) fn encode(
        &self,
        [vinf_in, vinf_out]: [Vector<f64>; 2],
        planet_velocity: Vector<f64>,
        point: &mut [f64],
    ) {
        let [_, first, second] = Cone::about(vinf_in, planet_velocity).components(vinf_out);
        let half_sin = (vinf_out.unit() - vinf_in.unit()).norm() / 2.0;
        let most = half_turn_sine(vinf_in.norm(), self.lowest_km, self.mu_km3_s2);
        self.share.write(point, half_sin / most);
        self.clock_rad.write(point, second.atan2(first));
    }
}
