//! What a trajectory costs and which limits it breaks: Δv models, cost terms, constraints and objectives.

pub(crate) mod accumulator;
mod approach;
pub(crate) mod breakdown;
pub(crate) mod charges;
pub(crate) mod low_thrust;
pub(crate) mod model;
mod objectives;
pub(crate) mod propulsion;
mod surcharge;

pub(crate) use breakdown::{margins, price, search_score};
