//! What is derived from a result, as plain data, so that plots, tables and the window hold no physics.

mod approach;
mod axes;
mod budget;
mod close_up;
mod earth_view;
mod energy;
mod forces;
mod headroom;
mod orbits;
mod powered;
mod ride;
pub(crate) mod sampling;
mod scene;
mod surroundings;
mod tisserand;

pub(crate) use approach::{Aim, Approach, RingCrossing, rings_km};
pub(crate) use axes::{MapAxes, recentred, recentred_state};
pub(crate) use budget::{Budget, BudgetLine, Spending};
pub(crate) use close_up::{CloseUp, close_up};
pub(crate) use earth_view::{Conjunction, EarthView, Sighting, conjunction_deg, conjunctions};
pub(crate) use energy::{energy_about_km2_s2, escape_speed_km_s};
pub(crate) use forces::{ForceCurve, force_history};
pub(crate) use headroom::{Headroom, headroom};
pub(crate) use orbits::{Backdrop, OrbitOutline};
pub(crate) use ride::Vantage;
pub(crate) use sampling::{path, path_for_export, path_for_kernel};
pub(crate) use scene::{Design, Scene};
pub(crate) use surroundings::{neighbours, towards_sun};
pub(crate) use tisserand::OrbitShape;
