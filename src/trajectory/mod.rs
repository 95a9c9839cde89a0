//! The solvers, which turn a mission into an itinerary at each fidelity. Knows nothing of search algorithms.

pub(crate) mod conic;
pub(crate) mod continuous;
pub(crate) mod low_thrust;
pub(crate) mod perturbed;
pub(crate) mod pinning;
pub(crate) mod problem;
pub(crate) mod stays;
