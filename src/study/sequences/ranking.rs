//! The ranked list that a sequence search fills.

use crate::itinerary::Itinerary;
use crate::mission::Mission;

/// Each holds a whole itinerary, and nobody reads further.
const MOST_ROWS: usize = 200;

/// One sequence's best trajectory.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SequenceRow {
    /// `E-V-E-E-J`.
    pub(crate) route: String,
    /// Ready to open and run.
    pub(crate) mission: Mission,
    pub(crate) itinerary: Itinerary,
    /// Whether deep-space burns improved it.
    pub(crate) refined: bool,
}

/// What a sequence search has found so far.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct SequenceProgress {
    pub(crate) total: u64,
    pub(crate) pruned: u64,
    pub(crate) fraction: f64,
    pub(crate) evaluations: u64,
    pub(crate) stopped: bool,
    /// Best first, feasible before infeasible.
    pub(crate) rows: Vec<SequenceRow>,
}

impl SequenceProgress {
    /// Enters a row in its place, instead of any other of the same route.
    pub(crate) fn enter(&mut self, row: SequenceRow) {
        let rank = |row: &SequenceRow| (!row.itinerary.is_feasible(), row.itinerary.cost);
        self.rows.retain(|other| other.route != row.route);
        let place = self.rows.partition_point(|other| rank(other) <= rank(&row));
        self.rows.insert(place, row);
        self.rows.truncate(MOST_ROWS);
    }
}
