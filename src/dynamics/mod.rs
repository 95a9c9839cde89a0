//! Flight under all the forces: the integrator, the leg corrector and multiple shooting.
//! Knows nothing of missions.

pub(crate) mod coast;
pub(crate) mod corrector;
mod earth_moon;
pub(crate) mod flyby;
mod force_model;
mod forces;
mod integrator;
mod near_body;
mod perturbations;
mod shepperd;
pub(crate) mod shooting;
pub(crate) mod small_body;
#[cfg(test)]
mod tests;
pub(crate) mod thrust;

use crate::astro::KeplerError;
use crate::bodies::{EphemerisError, Planet};
pub(crate) use earth_moon::EarthMoon;
pub(crate) use force_model::{Force, ForceModel};
pub(crate) use near_body::point_mass_mu_km3_s2;
pub(crate) use perturbations::{Perturbations, PlanetSet};
pub(crate) use shepperd::transition;

/// Why a path could not be flown.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum FlightError {
    #[error("the path hits {0}")]
    HitsPlanet(Planet),
    #[error("the path hits the Sun")]
    HitsSun,
    #[error("the path never gets away from {0}")]
    Trapped(Planet),
    #[error("the path never comes down to {0}")]
    NeverReaches(Planet),
    #[error("stopped")]
    Stopped,
    #[error("the integrator cannot keep its accuracy")]
    Stalled,
    #[error("the corrector still misses by {miss_km:.3e} km")]
    Misses { miss_km: f64 },
    #[error(transparent)]
    Kepler(#[from] KeplerError),
    #[error(transparent)]
    Ephemeris(#[from] EphemerisError),
}
