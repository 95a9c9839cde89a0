//! Stays: legs on which the spacecraft remains at a body.

use serde::{Deserialize, Serialize};

use super::{Mission, is_default};

/// The shortest and longest stay, where a mission states none.
pub(super) const DEFAULT_DAYS: (f64, f64) = (10.0, 600.0);

/// Where the spacecraft waits. Both the burn that gets it there and the one that takes it away are charged.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Stay {
    /// Of the parking orbit's periapsis. Without one, the spacecraft matches the body's velocity.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) altitude_km: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) eccentricity: f64,
    /// Taken on board before leaving.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) pick_up_kg: f64,
}

impl Stay {
    pub(crate) const ALONGSIDE: Self = Self {
        altitude_km: None,
        eccentricity: 0.0,
        pick_up_kg: 0.0,
    };

    /// The parking orbit's lowest altitude in km, and its eccentricity.
    pub(crate) fn orbit(self) -> Option<(f64, f64)> {
        self.altitude_km
            .map(|altitude_km| (altitude_km, self.eccentricity))
    }
}

impl Mission {
    /// The stay that begins or ends at an encounter.
    pub(crate) fn stay_at(&self, encounter: usize) -> Option<Stay> {
        let stay = |leg: usize| self.legs.get(leg)?.stay;
        stay(encounter).or_else(|| stay(encounter.checked_sub(1)?))
    }

    pub(crate) fn has_stay(&self) -> bool {
        self.legs.iter().any(|leg| leg.stay.is_some())
    }
}
