//! What is derived from a result, as plain data, so that plots, tables and the window hold no physics.

mod close_up;
mod energy;
mod forces;
mod orbits;
pub(crate) mod sampling;
mod scene;
mod tisserand;

pub(crate) use close_up::{CloseUp, close_up};
pub(crate) use energy::{energy_km2_s2, escape_speed_km_s};
pub(crate) use forces::{ForceCurve, force_history};
pub(crate) use orbits::{Backdrop, OrbitOutline};
pub(crate) use sampling::{path, path_for_export};
pub(crate) use scene::{Design, Scene};
pub(crate) use tisserand::OrbitShape;
