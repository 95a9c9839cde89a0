//! Finds every route of flybys at once, by dynamic programming over dated legs about any central body.
//!
//! A node is a body on a date. A label is one way of arriving there: its v∞ and its cost so far.
//!
//! 1. Visit the nodes in time order (`sweep`), keeping the cheapest labels in each cell of v∞ (`label`).
//! 2. List the legs that leave a node: Lambert arcs (`transfers`), returns with and without a leveraging
//!    burn (`returns`), and resonances (`resonances`).
//! 3. Give each leg the labels that a flyby can turn onto it most cheaply (`flyby`).
//! 4. Trace back from the ends, and recover the dearer routes that cheaper ones hid (`trace`).
//!
//! All sequences share this work, so it hardly grows with the number of flybys. Costs are in km/s, and
//! carry the noise of the grid: they show where the basins are, and an optimiser must settle each.
//!
//! A tour of moons has too many flybys for a grid of dates, and `tours` has a search of its own for it.
//!
//! The method follows D. Landau, S. Campagnola and E. Pellegrini, "Star Searches for Patched-Conic
//! Trajectories", Journal of the Astronautical Sciences 69 (2022).

mod conic;
mod expand;
mod flyby;
mod graph;
mod grid;
mod label;
mod leg;
mod pruning;
mod resonances;
mod returns;
mod root;
mod sweep;
#[cfg(test)]
mod tests;
pub(crate) mod tours;
mod trace;
mod transfers;

pub(crate) use graph::{Ends, Exit, Goal, Graph, Link, LinkKind, Station};
pub(crate) use leg::LegKind;
pub(crate) use returns::ReturnTable;
pub(crate) use sweep::{Pass, Swept, sweep};
pub(crate) use trace::Route;
