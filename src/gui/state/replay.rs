//! The last generations of a search, kept so that they can be gone through again.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::search::Objective;
use crate::study::Census;

/// The oldest censuses are dropped beyond either of these.
const MOST_CENSUSES: usize = 1000;
const MOST_BYTES: usize = 64 << 20;
/// What a member takes besides its variables.
const MEMBER_BYTES: usize = 56;

#[derive(Default)]
pub(crate) struct Replay {
    /// Oldest first.
    pub(crate) censuses: VecDeque<Arc<Census>>,
    /// Whether the last report found the members where the one before it had left them.
    pub(crate) is_still: bool,
}

impl Replay {
    pub(super) fn add(&mut self, census: Arc<Census>) {
        let last = self.censuses.back();
        self.is_still = last.is_some_and(|last| last.moment() == census.moment());
        if self.is_still {
            return;
        }
        let members = census.snapshot.islands.iter().map(Vec::len).sum::<usize>();
        let bytes = (members + census.basins.len())
            * (MEMBER_BYTES + size_of::<f64>() * census.problem.dimension());
        let room = MOST_CENSUSES.min(MOST_BYTES / bytes.max(1));
        self.censuses.push_back(census);
        (self.censuses).drain(..self.censuses.len().saturating_sub(room));
    }
}
