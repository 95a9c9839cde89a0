//! The members of a search at one moment, with what turns them into dates and paths.

use std::sync::Arc;

use crate::search::{Member, Search, Snapshot};
use crate::trajectory::problem::Problem;

/// What the islands are after.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Quest {
    Optimum,
    Front,
}

pub(crate) struct Census {
    /// Whose unit cube the points are in.
    pub(crate) problem: Arc<Problem>,
    pub(crate) quest: Quest,
    pub(crate) snapshot: Snapshot,
    /// The best point of each basin that is known, best first.
    pub(crate) basins: Vec<Member>,
}

impl Census {
    pub(super) fn of(search: &Search, problem: Arc<Problem>) -> Self {
        Self {
            problem,
            quest: Quest::Optimum,
            snapshot: search.snapshot(),
            basins: search.known_basins(),
        }
    }

    /// It differs between two censuses of a run if the members have moved.
    pub(crate) fn moment(&self) -> (Quest, u64) {
        (self.quest, self.snapshot.generation)
    }
}

/// A census never changes, so it need not be read to be recognised.
impl PartialEq for Census {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl std::fmt::Debug for Census {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.snapshot.fmt(f)
    }
}
