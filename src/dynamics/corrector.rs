//! Newton's method on the velocity that starts a perturbed arc, so that the arc meets its target.

use std::ops::ControlFlow;

use nalgebra::{Matrix3, Matrix6};

use super::coast::{self, Accuracy, End, Start, Trail};
use super::force_model::ForceModel;
use super::{FlightError, shepperd};
use crate::astro::{SUN_MU_KM3_S2, State, Vec3};

/// Leaves room for the integrator's own error within the 1 km that is promised.
const TOLERANCE_KM: f64 = 0.3;
/// Newton's steps, after which the arc counts as a miss.
const MAX_STEPS: usize = 10;

/// An arc to be flown from a heliocentric state, whose velocity is a guess, to a position.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Targeter {
    pub start_tdb_s: f64,
    pub start: State,
    pub end_tdb_s: f64,
    pub target_km: Vec3,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Corrected {
    pub start: State,
    pub end: End,
    pub miss_km: f64,
}

impl Targeter {
    /// From where the uncorrected arc ends to the target.
    pub(crate) fn drift_km(
        &self,
        forces: &ForceModel,
        accuracy: Accuracy,
    ) -> Result<Vec3, FlightError> {
        Ok(self.target_km
            - coast::fly(forces, self.origin(), self.end_tdb_s, accuracy)?
                .state
                .r())
    }

    /// Corrects the velocity with the two-body transition matrix, which costs no integration.
    /// Where that gains too little, as on passing a third planet, the integrated one takes over.
    pub(crate) fn correct(mut self, forces: &ForceModel) -> Result<Corrected, FlightError> {
        let accuracy = Accuracy::for_leg(self.end_tdb_s - self.start_tdb_s);
        let mut trail = Trail::default();
        let (mut last_miss_km, mut is_slow) = (f64::INFINITY, false);
        for _ in 0..MAX_STEPS {
            let end =
                coast::fly_along(forces, self.origin(), self.end_tdb_s, accuracy, &mut trail)?;
            let miss_km = self.target_km - end.state.r();
            if miss_km.norm() < TOLERANCE_KM {
                return Ok(Corrected {
                    start: self.start,
                    end,
                    miss_km: miss_km.norm(),
                });
            }
            is_slow |= miss_km.norm() > 0.05 * last_miss_km;
            last_miss_km = miss_km.norm();
            let phi = if is_slow {
                coast::fly_with_transition(
                    forces,
                    self.origin(),
                    self.end_tdb_s,
                    Accuracy::ROUGH,
                    &mut || ControlFlow::Continue(()),
                )?
                .1
            } else {
                self.two_body_transition()?
            };
            let Some(change_km_s) = position_by_velocity(&phi).lu().solve(&miss_km) else {
                break;
            };
            self.steer(change_km_s);
        }
        Err(FlightError::Misses {
            miss_km: last_miss_km,
        })
    }

    /// Removes the drift along the one direction in which the end answers most to the start.
    /// After whole revolutions that is the only one in which it answers at all.
    pub(crate) fn correct_timing(mut self, forces: &ForceModel) -> Result<State, FlightError> {
        let block = position_by_velocity(&self.two_body_transition()?);
        let drift_km = self.drift_km(forces, Accuracy::ROUGH)?;
        let direction = (0..3).fold(self.start.v(), |guess, _| {
            (block.transpose() * (block * guess)).normalize()
        });
        let effect_s = block * direction;
        self.steer(direction * (drift_km.dot(&effect_s) / effect_s.norm_squared()));
        Ok(self.start)
    }

    fn origin(&self) -> Start {
        Start::heliocentric(self.start_tdb_s, self.start)
    }

    fn steer(&mut self, change_km_s: Vec3) {
        self.start = State::from_vectors(self.start.r(), self.start.v() + change_km_s);
    }

    fn two_body_transition(&self) -> Result<Matrix6<f64>, FlightError> {
        Ok(shepperd::transition(
            self.start,
            self.end_tdb_s - self.start_tdb_s,
            SUN_MU_KM3_S2,
        )?)
    }
}

fn position_by_velocity(phi: &Matrix6<f64>) -> Matrix3<f64> {
    phi.fixed_view::<3, 3>(0, 3).into()
}
