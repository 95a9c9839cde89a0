//! The ranked list that a sequence search fills.

use super::numbering::name;
use crate::astro::DAY_S;
use crate::itinerary::Itinerary;
use crate::mission::Mission;
use crate::study::ending::Ending;
use crate::study::graph::settle::{Settled, rank};
use crate::study::options::RunOptions;
use crate::study::outcome::Outcome;
use crate::study::tours::{FoundTour, TourProgress};

/// Each holds a whole itinerary. A map of many years needs this many.
const MOST_ROWS: usize = 1000;
/// Launches of one sequence that are further apart are different opportunities.
const SAME_OPPORTUNITY_S: f64 = 100.0 * DAY_S;
/// A dearer flight of one opportunity is listed too if it takes at most this share of the time.
const FASTER: f64 = 0.88;

/// The best trajectory of one sequence at one opportunity.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SequenceRow {
    /// `E-V-E-E-J`.
    pub(crate) route: String,
    /// Ready to open and run.
    pub(crate) mission: Mission,
    pub(crate) itinerary: Itinerary,
    /// Whether it has deep-space burns.
    pub(crate) refined: bool,
}

impl From<Settled> for SequenceRow {
    fn from(
        Settled {
            mut mission,
            itinerary,
        }: Settled,
    ) -> Self {
        (mission.name, mission.description) = (name(&mission), String::new());
        Self {
            route: mission.name.clone(),
            refined: mission.legs.iter().any(|leg| leg.dsm),
            mission,
            itinerary,
        }
    }
}

/// `Ga5-Eu2-Ga-Eu4`: each moon by two letters, with how many times running it is met.
fn tour_name(itinerary: &Itinerary) -> String {
    let runs = itinerary.encounters.chunk_by(|a, b| a.body == b.body);
    let names = runs.map(
        |run| match (run[0].body.name().get(..2).unwrap_or(""), run.len()) {
            (name, 1) => name.to_owned(),
            (name, times) => format!("{name}{times}"),
        },
    );
    Vec::from_iter(names).join("-")
}

impl From<TourProgress> for SequenceProgress {
    fn from(found: TourProgress) -> Self {
        let row = |FoundTour { mission, itinerary }| SequenceRow {
            route: tour_name(&itinerary),
            refined: mission.legs.iter().any(|leg| leg.dsm),
            mission,
            itinerary,
        };
        Self {
            total: found.tours.len() as u64,
            fraction: found.fraction,
            evaluations: found.evaluations,
            stopped: found.ending.is_early(),
            rows: found.tours.into_iter().map(row).collect(),
            ..Self::default()
        }
    }
}

impl SequenceRow {
    pub(super) fn settled(&self) -> Settled {
        Settled {
            mission: self.mission.clone(),
            itinerary: self.itinerary.clone(),
        }
    }

    fn rank(&self) -> (f64, f64) {
        rank(&self.mission, &self.itinerary)
    }

    /// Whether it leaves nothing to be said for a row that ranks no higher.
    fn outdoes(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.itinerary, &other.itinerary);
        self.route == other.route
            && (ours.launch_tdb_s() - theirs.launch_tdb_s()).abs() < SAME_OPPORTUNITY_S
            && (theirs.flight_days() > FASTER * ours.flight_days() || !theirs.is_feasible())
    }
}

/// What a sequence search has found so far.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct SequenceProgress {
    pub(crate) total: u64,
    /// The sequences of which the graph offered no route worth settling.
    pub(crate) pruned: u64,
    pub(crate) fraction: f64,
    pub(crate) evaluations: u64,
    pub(crate) stopped: bool,
    /// How many times further apart the graph's dates were than usual, if it would not have fitted.
    pub(crate) coarsening: Option<f64>,
    /// Best first, feasible before infeasible.
    pub(crate) rows: Vec<SequenceRow>,
}

impl SequenceProgress {
    /// Enters a row in its place, unless a better one of the same opportunity is there.
    pub(crate) fn enter(&mut self, row: SequenceRow) {
        let rank = row.rank();
        let place = self.rows.partition_point(|other| other.rank() <= rank);
        if !self.rows[..place].iter().any(|better| better.outdoes(&row)) {
            let mut worse = self.rows.split_off(place);
            worse.retain(|other| !row.outdoes(other));
            self.rows.push(row);
            self.rows.append(&mut worse);
            self.rows.truncate(MOST_ROWS);
        }
    }

    pub(crate) fn is_of_tours(&self) -> bool {
        (self.rows.first()).is_some_and(|row| row.mission.tour.is_some())
    }

    /// A row as a result of its own. It must not be phase-free.
    pub(crate) fn outcome(&self, row: &SequenceRow, options: &RunOptions) -> Outcome {
        let ending = match self.stopped {
            true => Ending::Stopped,
            false => Ending::BudgetSpent,
        };
        Outcome::of(row.mission.clone(), row.itinerary.clone()).found_by(
            options,
            self.evaluations,
            ending,
        )
    }

    /// What the user should know of the search itself.
    pub(crate) fn caveats(&self) -> Vec<String> {
        let nearest = self
            .rows
            .first()
            .and_then(|best| Some((best, best.itinerary.violations.first()?)));
        let unreached = nearest.map(|(best, broken)| {
            format!("no route that was found keeps the limits, so the nearest misses are listed. In the nearest, {}, {broken}", best.route)
        });
        let coarsened = self.coarsening.map(|factor| {
            format!(
                "the dates of the graph are {factor:.1} times further apart than usual, so that it fits in memory; fewer planets or a limit on time would make it finer"
            )
        });
        unreached.into_iter().chain(coarsened).collect()
    }
}
