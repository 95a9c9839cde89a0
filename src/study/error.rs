//! Why a study has no outcome.

use crate::bodies::EphemerisError;
use crate::mission::InvalidMission;

/// Why a study has no outcome.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StudyError {
    /// The mission or an option has a wrong value.
    #[error(transparent)]
    Invalid(#[from] InvalidMission),
    /// A body's state is not known at a date that is needed.
    #[error(transparent)]
    Ephemeris(#[from] EphemerisError),
    /// Not one candidate could be evaluated.
    #[error("no trajectory was found: no candidate's legs could be solved; widen the leg times")]
    NoTrajectory,
    /// The search for a tour of moons reached its goal by no road.
    #[error(
        "no tour was found before the search ended; allow it more time, more days, more moons, larger burns or a lower periapsis"
    )]
    NoTour,
    /// The system refused the worker threads.
    #[error("the worker threads could not be started: {0}")]
    Threads(String),
}
