//! The island-model optimiser. It knows nothing of orbits: it sees the unit cube and a batch objective.

mod algorithms;
mod archipelago;
mod archive;
mod beam;
mod context;
mod descent;
mod engine;
mod history;
mod island_state;
mod migration;
mod objective;
pub(crate) mod options;
pub(crate) mod pareto;
mod population;
pub(crate) mod random;
mod roulette;
mod score;
mod setting;
mod snapshot;
mod subspace;
#[cfg(test)]
mod tests;
mod topology;

pub use archipelago::Effort;
pub(crate) use archipelago::{Archipelago, Island, MAX_ISLANDS, MAX_MIGRATIONS, Preset};
pub(crate) use beam::{Niche, Stage, beam_search};
pub(crate) use descent::Descent;
pub(crate) use engine::Search;
pub(crate) use history::{History, Sample, Series};
pub(crate) use objective::Objective;
pub(crate) use options::Algorithm;
pub(crate) use population::Member;
pub(crate) use score::Score;
pub(crate) use setting::{Choice, Setting, Value, choice};
pub(crate) use snapshot::{Migrant, Snapshot};
pub(crate) use subspace::Subspace;
pub(crate) use topology::Topology;
