//! How the legs that use the electric engine are modelled.

use serde::{Deserialize, Serialize};

use super::engine::Engine;
use super::route::Arrival;
use super::{Mission, is_default};
use crate::search::{Setting, Value, choice};

/// On one leg.
pub(crate) const MAX_SEGMENTS: usize = 200;
/// In a whole itinerary. A result file holds no more than a thousand arcs.
pub(crate) const MAX_TOTAL_SEGMENTS: usize = 900;
/// What the first release stored for a mission that gave no number of segments.
pub(crate) const FIRST_EDITION_SEGMENTS: usize = 40;

choice! {
    /// How far a low-thrust design is taken.
    #[derive(Default)]
    ThrustModel {
        /// Exponential sinusoids alone, which heed neither the thrust limit nor the ends' velocities.
        Estimate = "Sinusoid estimate",
        /// An impulse in the middle of each segment, after Sims and Flanagan.
        Segments = "Sims-Flanagan",
        /// The segments, and then a continuous thrust history that is integrated.
        #[default]
        Continuous = "Continuous thrust",
    }
}

/// What the legs marked `low_thrust` share.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct LowThrust {
    pub(crate) engine: Engine,
    /// The share of the time for which the engine may run.
    pub(crate) duty_cycle: f64,
    /// On each leg. Without it the mesh is chosen and refined by the program.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) segments: Option<usize>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) coast_after_launch_days: f64,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) coast_before_flyby_days: f64,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) coast_after_flyby_days: f64,
    /// A rendezvous at the last body is complete at this v∞.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) weak_capture_km_s: f64,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) model: ThrustModel,
}

impl Default for LowThrust {
    fn default() -> Self {
        Self {
            engine: Engine::default(),
            duty_cycle: 1.0,
            segments: None,
            coast_after_launch_days: 0.0,
            coast_before_flyby_days: 0.0,
            coast_after_flyby_days: 0.0,
            weak_capture_km_s: 0.0,
            model: ThrustModel::default(),
        }
    }
}

impl LowThrust {
    pub(crate) fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![
            Setting::new(
                "duty_cycle",
                "Duty cycle",
                "The share of the time for which the engine may run. Designs often keep a tenth for talking to Earth.",
                Value::Real(&mut self.duty_cycle, 0.01..=1.0),
            ),
            Setting::new(
                "coast_after_launch_days",
                "Coast after launch, days",
                "The engine stays off while the spacecraft is checked out. Real missions take 30 to 100 days.",
                Value::Real(&mut self.coast_after_launch_days, 0.0..=1000.0),
            ),
            Setting::new(
                "coast_before_flyby_days",
                "Coast before flybys, days",
                "The engine stays off so that the approach can be tracked and corrected. 30 days is usual.",
                Value::Real(&mut self.coast_before_flyby_days, 0.0..=1000.0),
            ),
            Setting::new(
                "coast_after_flyby_days",
                "Coast after flybys, days",
                "The engine stays off until the new orbit has been measured. 7 days is usual.",
                Value::Real(&mut self.coast_after_flyby_days, 0.0..=1000.0),
            ),
            Setting::new(
                "weak_capture_km_s",
                "Weak capture, km/s",
                "A rendezvous may end with this much v∞, which the Sun's tide or a spiral at the body takes away.",
                Value::Real(&mut self.weak_capture_km_s, 0.0..=5.0),
            ),
            Setting::new(
                "model",
                "Model",
                "Where to stop: at the shaped estimate, at the optimised segments, or at the integrated thrust history.",
                Value::Choice(&mut self.model),
            ),
        ]
    }
}

impl Mission {
    /// Such a mission is optimised for its final mass, unless its goal is the least time.
    pub(crate) fn has_low_thrust(&self) -> bool {
        self.legs.iter().any(|leg| leg.low_thrust)
    }

    /// For how long the engine must be off at the start of a leg, and at its end.
    pub(crate) fn forced_coast_days(&self, leg: usize) -> [f64; 2] {
        let settings = &self.low_thrust;
        let is_flyby = |encounter: usize| match encounter == self.legs.len() {
            true => self.arrival == Arrival::Flyby,
            false => self.stay_at(encounter).is_none(),
        };
        let first = match leg {
            0 => settings.coast_after_launch_days,
            _ if is_flyby(leg) => settings.coast_after_flyby_days,
            _ => 0.0,
        };
        let last = Some(settings.coast_before_flyby_days).filter(|_| is_flyby(leg + 1));
        match self.legs[leg].low_thrust {
            true => [first, last.unwrap_or(0.0)],
            false => [0.0; 2],
        }
    }

    /// The least time of a leg that leaves room to thrust between its forced coasts.
    pub(crate) fn least_thrusting_days(&self, leg: usize) -> f64 {
        let coast_days: f64 = self.forced_coast_days(leg).iter().sum();
        if coast_days > 0.0 {
            coast_days + 1.0
        } else {
            0.0
        }
    }
}
