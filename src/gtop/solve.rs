//! The default search on ESA's GTOP problems.

use super::Gtop;
use crate::search::{Archipelago, Objective};
use crate::study::pacer::Deadline;
use crate::study::search_run::{SearchRun, budget};
use crate::study::threads::on_threads;
use crate::study::{Ending, RunOptions, StudyError, Watcher};

/// The best that a search found.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Solution {
    pub(crate) cost: f64,
    /// In the problem's own units and order.
    pub(crate) x: Vec<f64>,
    pub(crate) evaluations: u64,
    pub(crate) times_found: u32,
    pub(crate) ending: Ending,
}

/// The search is told the problem's bounds and its objective, and nothing else.
pub(crate) fn solve(
    problem: Gtop,
    options: &RunOptions,
    watcher: Watcher<'_>,
) -> Result<Solution, StudyError> {
    on_threads(options, || {
        let model = problem.model();
        let budget = budget(options.effort.unwrap_or_default(), model.dimension());
        let mut run = SearchRun::new(&Archipelago::default(), model.dimension(), budget, options);
        let polished = run.run(model, Deadline::after(options.time_limit), &mut |run| {
            watcher(&run.progress())
        });
        let x = model.variables(&polished.members[0].point);
        Ok(Solution {
            cost: problem.evaluate(&x),
            x,
            evaluations: run.evaluations() + polished.evaluations,
            times_found: run.search.times_found(),
            ending: polished.ending,
        })
    })
}
