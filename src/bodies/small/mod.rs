//! Asteroids and comets: bodies that are known by their orbital elements.

mod catalogue;
mod class;
mod consultation;
pub(crate) mod designation;
mod identity;
pub(crate) mod kernels;
mod lookup;
mod record;
#[cfg(test)]
mod tests;

use std::f64::consts::TAU;
use std::fmt::Debug;

use crate::astro::elements::Orbit;
use crate::astro::{AU_KM, SUN_MU_KM3_S2, State};
pub(crate) use catalogue::{Catalogue, Entry};
pub(crate) use class::Class;
pub(crate) use consultation::{Ambiguity, Consultation, with_definitions};
pub(super) use consultation::{define, defined, named, nearest_name, note_namesakes_of};
pub(crate) use identity::Identity;
pub(crate) use record::Record;

#[cfg(feature = "gui")]
pub(crate) use record::Plane;

/// Beyond this eccentricity an orbit's size says nothing of where a mission meets the body.
const NEARLY_OPEN: f64 = 0.98;
/// Of a body whose size and brightness are both unknown.
const UNKNOWN_RADIUS_KM: f64 = 0.5;

/// A small body that a mission visits.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SmallBody {
    /// As it was given, and as it is saved.
    pub(crate) record: Record,
    pub(crate) identity: Identity,
    pub(crate) epoch_tdb_s: f64,
    /// In the ecliptic.
    pub(crate) orbit: Orbit,
    /// The semi-major axis or, on an open or nearly open orbit, the perihelion distance.
    pub(super) typical_distance_km: f64,
}

impl SmallBody {
    pub(crate) fn new(record: Record) -> Result<Self, String> {
        let elements = record.elements()?;
        let mut orbit = elements.orbit();
        orbit.state = record.plane.frame().to_ecliptic(orbit.state);
        let distance_au = if elements.e < NEARLY_OPEN {
            elements.semi_major_axis_au()
        } else {
            elements.perihelion_au()
        };
        Ok(Self {
            identity: (record.naif_id.and_then(Identity::of_naif_id))
                .unwrap_or_else(|| catalogue::identity_of(record.number, &record.name)),
            record,
            epoch_tdb_s: elements.epoch_tdb_s,
            orbit,
            typical_distance_km: distance_au * AU_KM,
        })
    }

    pub(super) fn mu_km3_s2(&self) -> f64 {
        self.record.mu_km3_s2.unwrap_or(0.0)
    }

    pub(super) fn radius_km(&self) -> f64 {
        let from_brightness = self.record.h_mag.map(|h_mag| diameter_km(h_mag) / 2.0);
        self.record
            .radius_km
            .or(from_brightness)
            .unwrap_or(UNKNOWN_RADIUS_KM)
    }

    pub(super) fn period_s(&self) -> f64 {
        TAU * (self.typical_distance_km.powi(3) / SUN_MU_KM3_S2).sqrt()
    }

    pub(super) fn sphere_of_influence_km(&self) -> f64 {
        (self.typical_distance_km * (self.mu_km3_s2() / SUN_MU_KM3_S2).powf(0.4))
            .max(self.radius_km())
    }
}

/// The diameter that goes with an absolute magnitude, at the usual assumed albedo.
fn diameter_km(h_mag: f64) -> f64 {
    const ALBEDO: f64 = 0.14;
    1329.0 / ALBEDO.sqrt() * 10.0_f64.powf(-0.2 * h_mag)
}

/// Moves small bodies by something better than their conics.
pub(crate) trait Integrator: Debug + Send + Sync {
    /// Fails with the reason, such as a collision.
    fn state(&self, body: &SmallBody, tdb_s: f64) -> Result<State, String>;
}
