//! Epochs, frames, conics, Lambert's problem and flyby geometry. Knows nothing of which bodies exist.

pub(crate) mod ascent;
pub(crate) mod elements;
pub(crate) mod flyby;
pub(crate) mod frames;
pub(crate) mod kepler;
pub(crate) mod lambert;
pub(crate) mod lanes;
pub(crate) mod sinusoid;
mod state;
mod state_table;
pub(crate) mod time;

pub use kepler::{KeplerError, propagate};
pub(crate) use lambert::Solver;
pub use lambert::{Direction, LambertError, Revolutions, Transfer, lambert};
pub use state::State;
pub(crate) use state_table::StateTable;

pub(crate) type Vec3 = nalgebra::Vector3<f64>;

/// IAU 2012 resolution B2.
pub(crate) const AU_KM: f64 = 149_597_870.7;
pub(crate) const DAY_S: f64 = 86_400.0;
/// The Julian year.
pub(crate) const YEAR_S: f64 = 365.25 * DAY_S;
/// JPL DE440.
pub(crate) const SUN_MU_KM3_S2: f64 = 132_712_440_041.279_42;
