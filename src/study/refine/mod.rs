//! Refines an itinerary into one unbroken trajectory.

#[cfg(test)]
mod tests;
mod thrust;
#[cfg(feature = "bench")]
pub mod workloads;

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Instant;

use super::pacer::REPORT_INTERVAL;
use crate::astro::flyby::LEAST_VINF_KM_S;
use crate::bodies::{Body, Ephemeris};
use crate::dynamics::FlightError;
use crate::dynamics::small_body::integrating;
use crate::itinerary::{Gap, Itinerary};
use crate::mission::{Centre, Mission};
pub(crate) use crate::trajectory::continuous::Times;
use crate::trajectory::continuous::{
    self, News, Obstacle, Plan, Solution, Unclosed, cislunar, largest_gap,
};
use crate::trajectory::pinning;

/// Where a refinement has got to.
#[derive(Clone, Debug)]
pub(crate) struct RefineProgress {
    /// Counted from 0, through the closing of the gaps and on through the optimisation.
    pub step: usize,
    /// The largest of any arc.
    pub gap: Gap,

    /// The best so far, once the gaps are closed.
    pub best: Option<Arc<Itinerary>>,
}

impl RefineProgress {
    fn gaps_only(&self) -> Self {
        Self {
            best: None,
            ..self.clone()
        }
    }
}

/// Hears of every step, and of the same one again while the next takes long. It stops the refinement by breaking.
pub(crate) type RefineWatcher<'a> = &'a mut dyn FnMut(&RefineProgress) -> ControlFlow<()>;

/// Why there is no continuous trajectory.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum RefineFailure {
    #[error("on leg {number}, from {from} to {to}, {obstacle}")]
    Leg {
        /// Counted from 1.
        number: usize,
        from: String,
        to: String,
        obstacle: Box<Obstacle>,
    },
    #[error("a mission with a companion is conic only")]
    Companion,
    #[error(transparent)]
    Thrust(#[from] thrust::Unrefined),
    #[error("about {0}, only conics are solved")]
    Centre(Centre),
    #[error(
        "its launch, with a C3 of {0:.2} km²/s², would not escape Earth without the Moon, and only one that would can be refined"
    )]
    BoundLaunch(f64),
    #[error("no integrated flight between Earth and the Moon has these times: {0}")]
    EarthMoon(FlightError),
    #[error("it was stopped before its gaps closed")]
    Stopped,
}

/// Closes the gaps of `start`, which may be of any fidelity, and then lowers its cost within the
/// mission's limits. A stop keeps the best closed trajectory, if there is one yet.
pub(crate) fn refine(
    mission: &Mission,
    ephemeris: &Ephemeris,
    start: &Itinerary,
    times: Times,
    watcher: RefineWatcher,
) -> Result<Itinerary, RefineFailure> {
    if mission.companion.is_some() {
        return Err(RefineFailure::Companion);
    }
    if mission.is_cislunar() {
        return between_earth_and_moon(mission, ephemeris, start, times, watcher);
    }
    if start.thrust.is_some() {
        let mut report = |step, gap, best: Option<&Itinerary>| {
            let best = best.cloned().map(Arc::new);
            watcher(&RefineProgress { step, gap, best })
        };
        let refined = thrust::refine(mission, ephemeris, (start, times), &mut report)?;
        return refined.ok_or(RefineFailure::Stopped);
    }
    if !mission.centre().is_sun() {
        return Err(RefineFailure::Centre(mission.centre()));
    }
    if start.injection().is_some() && start.launch_c3() < LEAST_VINF_KM_S.powi(2) {
        return Err(RefineFailure::BoundLaunch(start.launch_c3()));
    }
    // A place does not move, so a free arrival there drifts far past any limit on the flight time.
    let times = mission.target().place().map_or(times, |_| Times::Held);
    if mission.bodies().any(Body::is_placed_by_search) {
        let mut watcher = |progress: &RefineProgress| watcher(&progress.gaps_only());
        return pinning::pinned(mission, start, |fixed, start| {
            refine(fixed, ephemeris, start, times, &mut watcher)
        });
    }
    refine_to_plan(
        mission,
        ephemeris,
        start,
        &Plan {
            times,
            ..Plan::default()
        },
        watcher,
    )
    .map(|solution| solution.itinerary)
}

fn between_earth_and_moon(
    mission: &Mission,
    ephemeris: &Ephemeris,
    start: &Itinerary,
    times: Times,
    watcher: RefineWatcher,
) -> Result<Itinerary, RefineFailure> {
    let (mut step, mut answer) = (0, ControlFlow::Continue(()));
    let solved = cislunar::solve(mission, ephemeris, start, times, &mut |best| {
        answer?;
        answer = watcher(&RefineProgress {
            step,
            gap: best.and_then(|best| best.gap).unwrap_or(largest_gap(&[])),
            best: best.cloned().map(Arc::new),
        });
        step += 1;
        answer
    });
    solved.map_err(|error| match error {
        FlightError::Stopped => RefineFailure::Stopped,
        error => RefineFailure::EarthMoon(error),
    })
}

pub(super) fn refine_to_plan(
    mission: &Mission,
    ephemeris: &Ephemeris,
    start: &Itinerary,
    plan: &Plan,
    watcher: RefineWatcher,
) -> Result<Solution, RefineFailure> {
    let ephemeris = &integrating(ephemeris);
    let mut reporter = Reporter::new(watcher);
    let solved = continuous::solve(mission, ephemeris, start, plan, &mut |news| {
        reporter.tell(news)
    });
    let place = |encounter: usize| {
        let date = start.encounters[encounter].epoch().date_text();
        format!("{} ({date})", mission.body(encounter).name())
    };
    solved.map_err(|unclosed| match unclosed {
        Unclosed::Stopped => RefineFailure::Stopped,
        Unclosed::Blocked { leg, obstacle } => RefineFailure::Leg {
            number: leg + 1,
            from: place(leg),
            to: place(leg + 1),
            obstacle: Box::new(obstacle),
        },
    })
}

/// Passes the solver's news on to a watcher, and remembers a stop.
struct Reporter<'a> {
    watcher: RefineWatcher<'a>,
    latest: Option<RefineProgress>,
    told_at: Instant,
    answer: ControlFlow<()>,
}

impl<'a> Reporter<'a> {
    fn new(watcher: RefineWatcher<'a>) -> Self {
        Self {
            watcher,
            latest: None,
            told_at: Instant::now(),
            answer: ControlFlow::Continue(()),
        }
    }

    fn tell(&mut self, news: News) -> ControlFlow<()> {
        self.answer?;
        let step = self.latest.as_ref().map_or(0, |latest| latest.step + 1);
        let progress = |joins, best: Option<&Itinerary>| RefineProgress {
            step,
            gap: largest_gap(joins),
            best: best.cloned().map(Arc::new),
        };
        match news {
            News::Working if self.told_at.elapsed() < REPORT_INTERVAL => {
                return ControlFlow::Continue(());
            }
            News::Working => {}
            News::Gaps(joins) => self.latest = Some(progress(joins, None)),
            News::Closed(joins, best) => self.latest = Some(progress(joins, Some(best))),
        }
        // No gap is known until the first flight ends.
        let outset = progress(&[], None);
        self.answer = (self.watcher)(self.latest.as_ref().unwrap_or(&outset));
        self.told_at = Instant::now();
        self.answer
    }
}
