//! Optimises one mission for every body of a catalogue.

mod filter;
mod survey;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::ops::ControlFlow;
use std::time::Duration;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::ending::Ending;
use super::error::StudyError;
use super::options::RunOptions;
use super::outcome::Outcome;
use super::pacer::{Deadline, Pacer, go_on_if};
use super::threads::on_threads;
use super::widening::wider_bounds;
use crate::astro::Vec3;
use crate::bodies::Body;
use crate::bodies::small::{Catalogue, Entry};
use crate::cost::search_score;
use crate::itinerary::Itinerary;
use crate::mission::{Bounds, Edition, Fidelity, InvalidMission, Mission};
use crate::search::Objective;
use crate::trajectory::problem::{Problem, Tables};
pub(crate) use filter::{Filter, Measure};

/// Bodies are searched in batches of about this long, between which the watcher hears of them.
const BATCH_TIME: Duration = Duration::from_millis(200);

/// One of several equal parts of a job, numbered from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Shard {
    pub(crate) number: usize,
    pub(crate) of: usize,
}

impl Shard {
    pub(crate) const WHOLE: Self = Self { number: 1, of: 1 };
}

/// What the scan made of one body.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Row {
    /// Its place in the catalogue.
    pub(crate) index: usize,
    pub(crate) body: String,
    pub(crate) class: String,
    pub(crate) diameter_km: Option<f64>,
    /// Or why there is none.
    pub(crate) best: Result<Best, String>,
}

/// The best trajectory to a body, in brief.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Best {
    pub(crate) cost: f64,
    /// The first limit that it breaks.
    pub(crate) violation: Option<String>,
    /// About what it would cost to mend all that it breaks.
    shortfall: f64,
    pub(crate) total_dv_km_s: f64,
    pub(crate) c3_km2_s2: f64,
    pub(crate) launch_tdb_s: f64,
    pub(crate) flight_days: f64,
    /// Of the first approach to the body.
    pub(crate) approach_km_s: Option<f64>,
    pub(crate) phase_angle_deg: Option<f64>,
    /// The decision vector, from which the whole itinerary follows.
    point: Vec<f64>,
    /// What the point is a share of. The first release stored none.
    #[serde(default)]
    bounds: Option<Bounds>,
    evaluations: u64,
}

impl Row {
    pub(crate) fn is_feasible(&self) -> bool {
        self.best
            .as_ref()
            .is_ok_and(|best| best.violation.is_none())
    }

    /// Feasible rows by cost, then the others by how nearly they are. No two rows of a scan tie.
    pub(crate) fn rank(&self, other: &Self) -> Ordering {
        let key = |row: &Self| {
            row.best
                .as_ref()
                .map_or([f64::INFINITY; 2], |best| [best.shortfall, best.cost])
        };
        let (ours, theirs) = (key(self), key(other));
        (other.is_feasible().cmp(&self.is_feasible()))
            .then(ours[0].total_cmp(&theirs[0]))
            .then(ours[1].total_cmp(&theirs[1]))
            .then(self.index.cmp(&other.index))
    }
}

/// The body that a scan replaces: the mission's last small body or, if it has none, its target.
pub(crate) fn stand_in(template: &Mission) -> &Body {
    template
        .bodies()
        .filter(|body| body.small().is_some())
        .last()
        .unwrap_or(template.target())
}

/// Hears of each batch of rows, in the catalogue's order. It stops the scan by breaking.
pub(crate) type ScanWatcher<'a> = &'a mut (dyn FnMut(Vec<Row>) -> ControlFlow<()> + Send);

/// A mission to be tried on the bodies of the ephemeris's catalogue, or else on the built-in ones.
pub(crate) struct Scan {
    pub(crate) template: Mission,
    pub(crate) options: RunOptions,
    /// The bodies that pass the filter, by their place in the catalogue.
    pub(crate) selected: Vec<usize>,
}

impl Scan {
    pub(crate) fn new(
        template: &Mission,
        filter: &Filter,
        options: &RunOptions,
    ) -> Result<Self, StudyError> {
        let template = Mission {
            fidelity: Fidelity::Conic,
            ..options.applied_to(template)
        };
        template.validate(&options.ephemeris)?;
        template.require_sun("a scan flies straight to asteroids and comets, about the Sun")?;
        options.validate()?;
        if template.has_low_thrust() {
            return Err(InvalidMission::because(
                "low_thrust",
                "is on for a leg; a scan takes only missions with impulsive burns",
            )
            .into());
        }
        let selected = filter
            .select(options.ephemeris.catalogue().or_well_known())
            .collect();
        Ok(Self {
            template,
            options: options.clone(),
            selected,
        })
    }

    pub(crate) fn catalogue(&self) -> &Catalogue {
        self.options.ephemeris.catalogue().or_well_known()
    }

    /// Every so many of the selected bodies, so that the shards take alike long.
    pub(crate) fn bodies_of(&self, shard: Shard) -> Vec<usize> {
        self.selected
            .iter()
            .copied()
            .skip(shard.number - 1)
            .step_by(shard.of)
            .collect()
    }

    /// A row depends on its body alone: not on the others, the threads, or any stop between.
    pub(crate) fn run(
        &self,
        mut bodies: &[usize],
        watcher: ScanWatcher<'_>,
    ) -> Result<(), StudyError> {
        let tables = self.shared_tables()?;
        on_threads(&self.options, || {
            let step = |(): &mut (), slice: usize| {
                let size = (slice * rayon::current_num_threads()).min(bodies.len());
                let batch = bodies.split_off(..size).unwrap_or_default().par_iter();
                go_on_if(size > 0)?;
                watcher(batch.map(|index| self.row(*index, &tables)).collect())
            };
            // The rows are the report, and whoever hears of them can tell whether all have come.
            let pacer = Pacer::every(BATCH_TIME, Deadline::after(self.options.time_limit));
            let _ = pacer.run(&mut (), step, |()| ControlFlow::Continue(()));
            Ok(())
        })
    }

    /// The tables of the bodies that every mission of the scan meets on the same dates.
    fn shared_tables(&self) -> Result<Tables, StudyError> {
        let (template, mut tables) = (&self.template, Tables::default());
        let origin = &template.launch.body;
        // A later encounter's dates depend on the body wherever a leg has its default bounds.
        if origin != stand_in(template)
            && template.bodies().filter(|body| *body == origin).count() == 1
        {
            let window_s = (
                template.launch.earliest.tdb_s(),
                template.launch.latest.tdb_s(),
            );
            tables.cover(origin, window_s, &self.options.ephemeris)?;
        }
        Ok(tables)
    }

    fn mission_for(&self, entry: &Entry) -> Mission {
        let mut mission = self.template.clone();
        mission.replace_body(stand_in(&self.template), &entry.body());
        mission.name = format!("{}: {}", self.template.name, entry.label())
            .trim_start_matches(": ")
            .to_owned();
        mission
    }

    fn row(&self, index: usize, tables: &Tables) -> Row {
        let entry = &self.catalogue().entries[index];
        Row {
            index,
            body: entry.label(),
            class: entry.class().name().to_owned(),
            diameter_km: entry.diameter_km(),
            best: self.best(entry, tables).map_err(|error| error.to_string()),
        }
    }

    fn best(&self, entry: &Entry, tables: &Tables) -> Result<Best, StudyError> {
        let (mission, ephemeris) = (self.mission_for(entry), &self.options.ephemeris);
        mission.validate(ephemeris)?;
        let mut problem = Problem::within(&mission, Bounds::of(&mission), ephemeris, Some(tables))?;
        let (mut best, mut evaluations) = survey::search(&problem, &self.options);
        while let Some(bounds) = wider_bounds(&problem, &best.point)
            && let Ok(wider) = Problem::within(&mission, bounds, ephemeris, Some(tables))
        {
            let (found, spent) = survey::search(&wider, &self.options);
            evaluations += spent;
            if !found.score.beats(best.score) {
                break;
            }
            (problem, best) = (wider, found);
        }
        let point = best.point;
        let itinerary = problem.itinerary(&point).ok_or(StudyError::NoTrajectory)?;
        let approach = itinerary
            .encounters
            .iter()
            .skip(1)
            .find(|encounter| encounter.body.name() == &*entry.name);
        Ok(Best {
            cost: itinerary.cost,
            violation: itinerary.violations.first().map(ToString::to_string),
            shortfall: if itinerary.is_feasible() {
                0.0
            } else {
                search_score(&mission, &itinerary).violation
            },
            total_dv_km_s: itinerary.total_dv_km_s(),
            c3_km2_s2: itinerary.launch_c3(),
            launch_tdb_s: itinerary.launch_tdb_s(),
            flight_days: itinerary.flight_days(),
            approach_km_s: approach
                .and_then(|approach| Some(Vec3::from(approach.vinf_in_km_s?).norm())),
            phase_angle_deg: approach.and_then(|approach| approach.phase_angle_deg()),
            point,
            bounds: Some(problem.bounds().clone()),
            evaluations,
        })
    }

    /// A row of this scan as a whole result.
    pub(crate) fn outcome(&self, row: &Row) -> Result<Outcome, StudyError> {
        let (Ok(best), Some(entry)) = (&row.best, self.catalogue().entries.get(row.index)) else {
            return Err(StudyError::NoTrajectory);
        };
        let (mission, ephemeris) = (self.mission_for(entry), &self.options.ephemeris);
        let bounds = (best.bounds.clone()).unwrap_or_else(|| Bounds::by(Edition::First, &mission));
        if !bounds.fits(&mission) {
            return Err(StudyError::NoTrajectory);
        }
        let problem = Problem::within(&mission, bounds.clone(), ephemeris, None)?;
        let fits = best.point.len() == problem.dimension();
        let itinerary: Itinerary = fits
            .then(|| problem.itinerary(&best.point))
            .flatten()
            .ok_or(StudyError::NoTrajectory)?;
        Ok(Outcome {
            seed: self.options.seed,
            evaluations: best.evaluations,
            ending: Ending::BudgetSpent,
            bounds: Some(Bounds {
                edition: Edition::Present,
                ..bounds
            }),
            ..Outcome::of(mission, itinerary)
        }
        .reviewed(ephemeris))
    }
}
