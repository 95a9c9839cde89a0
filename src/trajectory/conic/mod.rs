//! The patched-conic model: Lambert legs joined by instant flybys, evaluated a SIMD batch at a time.

pub(crate) mod batch;
pub(crate) mod builder;
pub(super) mod flight;
pub(crate) mod legs;
pub(crate) mod meaning;
pub(super) mod tables;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod transfers;
