//! The ways in which a command fails, and their exit codes.

use std::process::ExitCode;

use super::stderr::note;
use crate::bodies::EphemerisError;
use crate::formats::{Access, FileError};
use crate::study::StudyError;
use crate::study::scan::Shard;

pub(super) enum Failure {
    Input(String),
    Infeasible(String),
    Other(String),
}

impl Failure {
    pub(super) fn input(cause: impl ToString) -> Self {
        Self::Input(cause.to_string())
    }

    pub(super) fn report(self) -> ExitCode {
        let (code, kind, message) = match self {
            Self::Other(message) => (1, "error", message),
            Self::Input(message) => (2, "error", message),
            Self::Infeasible(message) => (3, "infeasible", message),
        };
        for line in message.lines() {
            note(format_args!("{kind}: {line}"));
        }
        ExitCode::from(code)
    }
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        match error.access() {
            Access::Reading => Self::input(error),
            Access::Writing => Self::Other(error.to_string()),
        }
    }
}

impl From<EphemerisError> for Failure {
    fn from(error: EphemerisError) -> Self {
        Self::input(error)
    }
}

impl From<StudyError> for Failure {
    fn from(error: StudyError) -> Self {
        match error {
            StudyError::Invalid(_) | StudyError::Ephemeris(_) => Self::input(error),
            StudyError::NoTrajectory | StudyError::NoTour => Self::Infeasible(error.to_string()),
            _ => Self::Other(error.to_string()),
        }
    }
}

impl Failure {
    /// That one shard has nothing feasible is no failure of the job.
    pub(super) fn unless_of_a_shard(self, shard: Option<Shard>) -> Result<(), Self> {
        match (self, shard) {
            (Self::Infeasible(_), Some(_)) => Ok(()),
            (failure, _) => Err(failure),
        }
    }
}
