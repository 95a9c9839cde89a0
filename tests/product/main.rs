//! Tests of the whole product, through its binary and its public API.

#![allow(
    clippy::unwrap_used,
    reason = "helpers of tests should fail loudly too"
)]

mod bad_input;
mod bounds;
mod budget;
mod centres;
mod earth_moon;
mod encounters;
mod exports;
mod fronts;
mod geometry;
mod identities;
mod imports;
mod interruptions;
mod kernels;
mod launch_period;
mod layers;
mod lookups;
mod loopholes;
mod low_thrust;
mod manual;
mod margins;
mod moon_tours;
mod moons;
mod operations;
mod outer_targets;
mod overwriting;
mod questions;
mod random_missions;
mod reference_files;
mod refinement;
mod routes;
mod runs;
#[cfg(unix)]
mod signals;
mod small_bodies;
mod stored_files;
mod support;
mod trials;
