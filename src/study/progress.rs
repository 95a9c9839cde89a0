//! What a running study tells its watcher.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::census::Census;
use crate::itinerary::Itinerary;
use crate::search::{History, Score};

/// The part of a study that is under way.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Stage {
    #[default]
    Searching,
    /// Looking for the runners-up.
    Alternatives,
    /// Going on, perturbed, around the best basins.
    Perturbing,
    /// Optimising the segments of low-thrust legs.
    Thrusting,
    /// Spreading from the best basins along a Pareto front.
    Tracing,
    /// Multiple shooting, with the largest gaps between arcs that remain.
    Refining {
        position_gap_km: f64,
        velocity_gap_km_s: f64,
    },
}

impl Stage {
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Searching => "searching",
            Self::Alternatives => "finding alternatives",
            Self::Perturbing => "perturbing",
            Self::Thrusting => "optimising the thrust",
            Self::Tracing => "tracing the front",
            Self::Refining { .. } => "refining",
        }
    }
}

/// Where one island has got to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct IslandStatus {
    pub(crate) generation: u64,
    /// The best that it has held since the search began.
    pub(crate) best: Score,
}

/// A snapshot of a running study, cheap to clone. Watchers get about thirty a second.
#[derive(Clone, Debug, Default)]
pub(crate) struct Progress {
    pub(crate) stage: Stage,
    /// From 0 to 1, of the search's budget. A search may end early.
    pub(crate) fraction: f64,
    pub(crate) evaluations: u64,
    pub(crate) best: Option<Arc<Itinerary>>,
    /// Empty until a front is being traced.
    pub(crate) front: Arc<Vec<Itinerary>>,
    pub(crate) times_found: u32,
    pub(crate) islands: Vec<IslandStatus>,
    /// The links (from, to), counted from 0, along which a migrant was admitted since the last snapshot.
    pub(crate) migrations: Vec<(usize, usize)>,
    pub(crate) history: Arc<History>,
    /// Only of a search that has been given a stride.
    pub(crate) census: Option<Arc<Census>>,
}

/// Hears of progress. It pauses the study by blocking and stops it, keeping the best, by breaking.
pub(crate) type Watcher<'a> = &'a mut (dyn FnMut(&Progress) -> ControlFlow<()> + Send);
