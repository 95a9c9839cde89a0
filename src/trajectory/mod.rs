//! Turns a mission and a decision vector into an itinerary and its cost. Knows nothing of algorithms.

mod approach;
mod batch;
pub(crate) mod charges;
pub(crate) mod continuous;
mod criteria;
mod flight;
pub(crate) mod gtop;
mod itinerary;
mod ledger;
mod legs;
mod logbook;
pub(crate) mod low_thrust;
pub(crate) mod perturbed;
pub(crate) mod places;
mod prefix;
mod price;
mod problem;
pub(crate) mod stays;
mod surcharge;
mod tariff;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod transfers;
mod violation;

pub(crate) use criteria::Criteria;
pub use itinerary::{Burn, BurnKind, CoastArc, Encounter, Gap, Itinerary, TermCost};
pub(crate) use prefix::Prefix;
pub(crate) use price::{margins, price, search_score};
pub(crate) use problem::{Exact, Problem, Tables, ephemeris_at};
pub use violation::{Limit, Violation};
