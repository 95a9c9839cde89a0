//! The search for the flyby sequence. The graph of `routes` finds the basins of each launch season, a
//! short descent settles each, and the best are then given more effort and tried with deep-space burns.

mod board;
mod neighbourhood;
mod numbering;
mod ranking;
mod shortlist;
mod stages;
#[cfg(test)]
mod tests;

use std::ops::ControlFlow;

use super::error::StudyError;
use super::graph::RouteGraph;
use super::options::RunOptions;
use super::threads::on_threads;
use super::tours::{self, TourProgress};
use crate::mission::Mission;
use crate::trajectory::problem::ephemeris_at;
use board::Board;
pub(crate) use numbering::count;
pub(crate) use ranking::{SequenceProgress, SequenceRow};
use stages::Stages;

pub(crate) type SequenceWatcher<'a> =
    &'a mut (dyn FnMut(&SequenceProgress) -> ControlFlow<()> + Send);

/// Searches every sequence that `mission.sequences` allows. Stopped, it keeps what it has.
pub(crate) fn search(
    mission: &Mission,
    options: &RunOptions,
    watcher: SequenceWatcher<'_>,
) -> Result<SequenceProgress, StudyError> {
    search_shard(mission, options, (0, 1), watcher)
}

/// The same for every `shards`-th sequence, beginning with number `shard`, counted from 0.
pub(crate) fn search_shard(
    mission: &Mission,
    options: &RunOptions,
    (shard, shards): (usize, usize),
    watcher: SequenceWatcher<'_>,
) -> Result<SequenceProgress, StudyError> {
    if mission.tour.is_some() {
        let mut watch = |found: &TourProgress| watcher(&found.clone().into());
        return tours::search(mission, options, &mut watch).map(Into::into);
    }
    let template = options.applied_to(mission);
    template.validate(&options.ephemeris)?;
    template.validate_for_sequences()?;
    let shard = (shard as u64, shards as u64);
    let total = count(&template).saturating_sub(shard.0).div_ceil(shard.1);
    on_threads(options, || {
        let ephemeris = ephemeris_at(template.fidelity, &options.ephemeris);
        let graph = RouteGraph::of_any_sequence(&template, &ephemeris)?;
        let board = Board::new(&template, options, &graph.tables, total, watcher);
        let stages = Stages {
            template: &template,
            graph: &graph,
            board: &board,
            shard,
        };
        let is_finished = stages.run().is_continue();
        Ok(board.close(is_finished))
    })
}
