//! What is derived from a result, as plain data, so that plots, tables and the window hold no physics.

mod close_up;
mod forces;
pub(crate) mod sampling;
mod scene;
mod tisserand;

pub(crate) use close_up::{CloseUp, close_up};
pub(crate) use forces::{ForceCurve, force_history};
pub(crate) use sampling::{path, path_for_export};
pub(crate) use scene::{Design, Orbit, Reading, Scene};
pub(crate) use tisserand::OrbitShape;
