//! Long jobs, with progress and cancelling. Knows nothing of windows or terminals.

mod alternatives;
pub(crate) mod campaign;
pub(crate) mod encounters;
mod evaluation;
mod fidelity;
pub(crate) mod flown;
mod mission_search;
mod narrowing;
mod opportunity;
mod optimisation;
pub(crate) mod outcome;
mod pareto;
pub(crate) mod porkchop;
pub(crate) mod progress;
pub(crate) mod refine;
pub(crate) mod scan;
mod seeding;
pub(crate) mod sequences;
pub(crate) mod supervisor;
#[cfg(test)]
mod tests;
pub(crate) mod threads;
mod thrust;
pub(crate) mod warnings;

pub use evaluation::evaluate;
pub(crate) use evaluation::evaluate_watched;
pub(crate) use opportunity::next_opportunity;
pub use optimisation::optimise;
pub(crate) use optimisation::{Checkpoint, Optimisation};
pub(crate) use outcome::{Ending, evidence_text};
pub use outcome::{Outcome, RunOptions, StudyError};
pub(crate) use progress::{Progress, Stage, Watcher};
pub(crate) use warnings::stale;
