//! The search for a moon tour: poses it to `routes`, keeps its time, and records the front that comes back.

mod onward;
mod pose;
mod record;
mod thinning;

use std::ops::ControlFlow;
use std::time::Duration;

use super::ending::Ending;
use super::error::StudyError;
use super::options::RunOptions;
use super::outcome::Outcome;
use super::pacer::{Deadline, Pacer};
use super::threads::on_threads;
use crate::astro::DAY_S;
use crate::mission::{InvalidMission, Mission, PosedTour};
use crate::routes::tours::{self, MOST_IN_A_SLICE, Progress, Settings};
pub(crate) use onward::{planet_reached, tour_after, usual_goal};
pub(crate) use record::FoundTour;

/// A report carries the whole front, so it comes less often than a search's.
const REPORT_INTERVAL: Duration = Duration::from_millis(250);

/// What a tour search has found so far.
#[derive(Clone, Debug)]
pub(crate) struct TourProgress {
    pub(crate) fraction: f64,
    pub(crate) evaluations: u64,
    pub(crate) ending: Ending,
    /// The front, best first. If none keeps the limits, the nearest miss.
    pub(crate) tours: Vec<FoundTour>,
}

pub(crate) type TourWatcher<'a> = &'a mut (dyn FnMut(&TourProgress) -> ControlFlow<()> + Send);

impl TourProgress {
    fn of(posed: PosedTour<'_>, progress: &Progress, ending: Ending) -> Self {
        // An insertion at the very first flyby is no tour.
        let mut front: Vec<_> = progress
            .tours()
            .filter(|tour| tour.events.len() > 1)
            .collect();
        let most_days = posed.mission.limits.max_days.unwrap_or(f64::INFINITY);
        front.truncate(
            front
                .partition_point(|tour| tour.time_s() <= most_days * DAY_S)
                .max(1),
        );
        let points: Vec<_> = front
            .iter()
            .map(|tour| [tour.time_s() / DAY_S, tour.dv_km_s()])
            .collect();
        let listed = thinning::worth_listing(&points).into_iter();
        let mut tours: Vec<_> = listed
            .map(|place| record::record(posed, front[place]))
            .collect();
        let rank =
            |tour: &FoundTour| (!tour.itinerary.is_feasible(), tour.itinerary.cost.to_bits());
        tours.sort_by_key(rank);
        tours.truncate(
            tours
                .partition_point(|tour| tour.itinerary.is_feasible())
                .max(1),
        );
        Self {
            fraction: progress.fraction,
            evaluations: progress.evaluations,
            ending,
            tours,
        }
    }
}

/// Stopped, it keeps what it has. It draws no random numbers, so the seed changes nothing.
pub(crate) fn search(
    mission: &Mission,
    options: &RunOptions,
    watcher: TourWatcher<'_>,
) -> Result<TourProgress, StudyError> {
    let (mission, deadline) = (
        options.applied_to(mission),
        Deadline::after(options.time_limit),
    );
    mission.validate(&options.ephemeris)?;
    options.validate()?;
    let posed =
        (mission.posed_tour()).ok_or_else(|| InvalidMission::because("tour", "is missing"))?;
    let system = pose::system(posed, &options.ephemeris);
    let settings = Settings {
        price_km_s2: 1e-3 * posed.settings.price_m_s_per_day / DAY_S,
        effort: mission.search.effort.factor(),
    };
    on_threads(options, || {
        let calendar =
            (!mission.is_phase_free()).then(|| pose::calendar(posed, &system, &options.ephemeris));
        let (mut pacer, mut ending) =
            (Pacer::every(REPORT_INTERVAL, deadline), Ending::BudgetSpent);
        let mut go_on = |progress: &Progress| {
            let mut verdict = pacer.check(|| watcher(&TourProgress::of(posed, progress, ending)));
            if options
                .max_evaluations
                .is_some_and(|most| progress.evaluations + MOST_IN_A_SLICE > most)
            {
                verdict = ControlFlow::Break(Ending::EvaluationLimit);
            }
            verdict.map_break(|cause| ending = cause)
        };
        let found = tours::search(
            &system,
            calendar.transpose()?.as_ref(),
            settings,
            &mut go_on,
        );
        Ok(TourProgress::of(posed, &found, ending))
    })
}

/// The best dated tour.
pub(crate) fn best(
    mission: &Mission,
    options: &RunOptions,
    watcher: TourWatcher<'_>,
) -> Result<Outcome, StudyError> {
    if mission.is_phase_free() {
        let complaint = "is PhaseFree, and a tour without dates is no trajectory to save or to export; make it Dated";
        return Err(InvalidMission::because("tour.model", complaint).into());
    }
    let found = search(mission, options, watcher)?;
    let best = found.tours.first().ok_or(StudyError::NoTour)?;
    let outcome = Outcome::of(best.mission.clone(), best.itinerary.clone());
    Ok(outcome.found_by(options, found.evaluations, found.ending))
}
