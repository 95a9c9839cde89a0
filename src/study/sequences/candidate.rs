//! One sequence under search, which can be given more effort again and again.

use std::ops::ControlFlow;

use super::ranking::SequenceRow;
use super::routes::route;
use crate::astro::DAY_S;
use crate::bodies::Ephemeris;
use crate::itinerary::Itinerary;
use crate::mission::Mission;
use crate::search::{Archipelago, Objective, Score};
use crate::study::mission_search::MissionSearch;
use crate::study::narrowing::{midnight_before, narrow_legs};
use crate::study::options::RunOptions;
use crate::study::pacer::{Deadline, go_on_if};
use crate::study::search_run::SearchRun;
use crate::study::warnings::proximity;
use crate::study::widening::Widening;
use crate::trajectory::problem::Problem;

/// When burns are added, the launch stays this near the ballistic one's (Wagner 2014).
const LAUNCH_FREEDOM_DAYS: f64 = 45.0;
/// Each leg then stays within this share of its time.
const LEG_FREEDOM: f64 = 0.15;

pub(super) struct Candidate {
    search: MissionSearch,
    pub(super) score: Score,
    pub(super) itinerary: Option<Itinerary>,
}

impl Candidate {
    pub(super) fn new(problem: Problem, seed: u64, like: Option<&Itinerary>) -> Self {
        let run = SearchRun::new(
            &Archipelago::default(),
            problem.dimension(),
            1,
            &RunOptions {
                seed,
                ..RunOptions::default()
            },
        );
        let mut search = MissionSearch { problem, run };
        if let Some(like) = like {
            search.start_from(like);
        }
        Self {
            search,
            score: Score::FAILED,
            itinerary: None,
        }
    }

    /// Searches for about `budget` more evaluations and never more than `most`, telling `spent` of each lot.
    pub(super) fn search(
        &mut self,
        (budget, most): (u64, Option<u64>),
        widening: Widening,
        spent: &mut dyn FnMut(u64) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let run = &mut self.search.run;
        let mut counted = run.evaluations();
        run.grant(budget);
        run.caps.max_evaluations = most;
        let found = self
            .search
            .run(Deadline::default(), widening, &mut |_, run| {
                let before = std::mem::replace(&mut counted, run.evaluations());
                spent(counted - before)
            });
        let MissionSearch { problem, run } = &mut self.search;
        if problem.dimension() > 0 {
            run.search.offer(&found.best);
        }
        (self.score, self.itinerary) = (found.best.score, problem.itinerary(&found.best.point));
        spent(run.evaluations() - counted + found.polishing)?;
        go_on_if(!found.ending.is_early())
    }

    /// None for a trajectory that is near a planet where its route has no encounter.
    pub(super) fn row(&self, ephemeris: &Ephemeris) -> Option<SequenceRow> {
        let mission = self.search.problem.mission().clone();
        let itinerary = (self.itinerary.clone())
            .filter(|itinerary| proximity::warnings(&mission, itinerary, ephemeris).is_empty())?;
        let refined = mission.legs.iter().any(|leg| leg.dsm);
        Some(SequenceRow {
            route: route(&mission),
            itinerary,
            mission,
            refined,
        })
    }
}

/// The row's mission with a deep-space burn on one more leg, and its bounds drawn in around the row's dates.
pub(super) fn with_burn_on(row: &SequenceRow, leg: usize) -> Mission {
    let mut mission = row.mission.clone();
    mission.legs[leg].dsm = true;
    if row.refined {
        return mission;
    }
    let launch = &mut mission.launch;
    let [first, last] = [-1.0, 1.0].map(|side| {
        midnight_before(row.itinerary.launch_tdb_s() + side * LAUNCH_FREEDOM_DAYS * DAY_S)
    });
    launch.earliest = if first > launch.earliest {
        first
    } else {
        launch.earliest
    };
    launch.latest = if last < launch.latest {
        last
    } else {
        launch.latest
    };
    narrow_legs(&mut mission, &row.itinerary, LEG_FREEDOM);
    mission
}
