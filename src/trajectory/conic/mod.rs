//! The patched-conic model: Lambert legs joined by instant flybys, evaluated a SIMD batch at a time.

pub(crate) mod batch;
pub(super) mod builder;
pub(super) mod flight;
mod front;
pub(crate) mod legs;
mod prefix;
mod problem;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod transfers;

pub(crate) use front::Criteria;
pub(crate) use prefix::Prefix;
pub(crate) use problem::{Exact, Problem, Tables, ephemeris_at};
