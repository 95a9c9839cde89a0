//! How fast a search may go while it is watched.

use std::time::Duration;

/// A faster pace takes several generations at a time, since no more could be drawn.
const MOST_REPORTS_PER_S: usize = 30;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Pace {
    #[default]
    Full,
    GenerationsPerS(usize),
}

impl Pace {
    /// The generations between two reports.
    pub(super) fn stride(self) -> Option<usize> {
        match self {
            Self::Full => None,
            Self::GenerationsPerS(rate) => Some(rate.div_ceil(MOST_REPORTS_PER_S)),
        }
    }

    /// The least time that so many generations must take.
    pub(super) fn time_of(self, generations: u64) -> Duration {
        match self {
            Self::Full => Duration::ZERO,
            Self::GenerationsPerS(rate) => {
                Duration::from_secs_f64(generations as f64 / rate.max(1) as f64)
            }
        }
    }
}

/// What work has done since its last report.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Advance {
    /// Its islands have moved, which takes the time that the pace sets.
    Generations(u64),
    /// A step of work that has no population, and so no pace.
    Step,
    /// Nothing that could be seen, so a step goes on.
    Unseen,
}
