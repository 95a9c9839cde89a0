//! The search for the flyby sequence: prune by energy, give every survivor a short search, keep
//! tripling the effort on the best third, and try the winners again with deep-space burns.

mod candidate;
mod routes;
#[cfg(test)]
mod tests;
mod tisserand;

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::mission_search::Widening;
use super::outcome::{RunOptions, StudyError};
use super::threads::on_threads;
use crate::astro::DAY_S;
use crate::bodies::Body;
use crate::itinerary::Itinerary;
use crate::mission::{Bounds, Goal, LegWeights, Mission, Term};
use crate::trajectory::problem::{Problem, Tables};
use candidate::{Candidate, with_burn_on};
pub(crate) use routes::count;

/// Sequences compete in groups of this many, so that memory does not grow with their number.
const COHORT: usize = 512;
const MOST_ROWS: usize = 200;
/// Evaluations for each sequence's first search, at normal effort.
const FIRST_BUDGET: f64 = 1e5;
/// Each heat keeps a third, but no fewer than this, and triples their budget.
const HEATS: u32 = 4;
const FINALISTS: usize = 12;
const BURN_BUDGETS: u64 = 8;
/// A sequence is pruned if even its ideal cost is this far above that of the last finalist so far.
const PRUNING_MARGIN_KM_S: f64 = 0.75;
/// A deep-space burn must save this much to be kept.
const WORTHWHILE_KM_S: f64 = 0.002;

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
    let template = options.applied_to(mission);
    template.validate(&options.ephemeris)?;
    template.validate_for_sequences()?;
    let total = count(&template)
        .saturating_sub(shard as u64)
        .div_ceil(shards as u64);
    let mut numbers = (shard as u64..count(&template)).step_by(shards);
    on_threads(options, || {
        let started = Instant::now();
        let mut contest = Contest {
            options,
            first_budget: (FIRST_BUDGET * template.search.effort.factor()) as u64,
            cost_per_km_s: Problem::new(&template, &options.ephemeris)?.cost_per_km_s(),
            template: &template,
            progress: SequenceProgress {
                total,
                ..SequenceProgress::default()
            },
            watcher,
            started,
            reported: started,
        };
        contest.progress.stopped = (contest.watcher)(&contest.progress).is_break();
        while !contest.progress.stopped {
            let cohort: Vec<_> = numbers.by_ref().take(COHORT).collect();
            if cohort.is_empty() {
                contest.add_burns()?;
                break;
            }
            contest.hold(&cohort)?;
        }
        let fraction = if contest.progress.stopped {
            contest.progress.fraction
        } else {
            1.0
        };
        Ok(SequenceProgress {
            fraction,
            ..contest.progress
        })
    })
}

struct Contest<'a, 'w> {
    template: &'a Mission,
    options: &'a RunOptions,
    first_budget: u64,
    cost_per_km_s: f64,
    progress: SequenceProgress,
    watcher: SequenceWatcher<'w>,
    started: Instant,
    reported: Instant,
}

impl Contest<'_, '_> {
    /// The heats' share of the whole search; deep-space burns take the rest.
    const HEATS_SHARE: f64 = 0.85;

    /// Runs the heats of one cohort.
    fn hold(&mut self, numbers: &[u64]) -> Result<(), StudyError> {
        let heat_share = Self::HEATS_SHARE * numbers.len() as f64
            / self.progress.total as f64
            / f64::from(HEATS);
        let mut candidates = self.first_heat(numbers, heat_share)?;
        for heat in 1..HEATS {
            candidates.sort_by(|a, b| a.score.merit().total_cmp(&b.score.merit()));
            candidates.truncate((candidates.len() / 3).max(FINALISTS));
            let share = heat_share / candidates.len() as f64;
            // A poor sequence presses on its bounds as a rule, so only the finalists are given wider ones.
            let widening = if heat + 1 == HEATS {
                Widening::WherePressed
            } else {
                Widening::Never
            };
            for candidate in &mut candidates {
                self.spend(
                    candidate,
                    self.first_budget * 3_u64.pow(heat),
                    widening,
                    share,
                );
                self.enter(candidate);
            }
        }
        Ok(())
    }

    /// The most promising go first, so that their costs prune the others.
    fn first_heat(
        &mut self,
        numbers: &[u64],
        heat_share: f64,
    ) -> Result<Vec<Candidate>, StudyError> {
        let ephemeris = &self.options.ephemeris;
        let missions = numbers
            .iter()
            .map(|&number| (number, routes::mission_of(self.template, number)));
        let (valid, invalid): (Vec<_>, Vec<_>) =
            missions.partition(|(_, mission)| mission.validate(ephemeris).is_ok());
        if let (true, Some((_, mission))) = (
            valid.is_empty() && self.progress.rows.is_empty(),
            invalid.first(),
        ) {
            mission.validate(ephemeris)?;
        }
        let tables = self.tables(valid.iter().map(|(_, mission)| mission))?;
        let mut ranked: Vec<_> = valid
            .into_iter()
            .map(|(number, mission)| (self.ideal_cost(&mission), number, mission))
            .collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.progress.pruned += invalid.len() as u64;
        let (share, mut candidates) = (heat_share / ranked.len() as f64, Vec::new());
        for (ideal_cost, number, mission) in ranked {
            if self.progress.stopped {
                break;
            }
            // With nothing else to show, the nearest miss is searched all the same.
            if ideal_cost >= self.cost_to_beat() && !self.progress.rows.is_empty() {
                self.progress.pruned += 1;
                self.progress.fraction += share;
                continue;
            }
            let problem =
                Problem::within(&mission, Bounds::of(&mission), ephemeris, Some(&tables))?;
            let mut candidate =
                Candidate::new(problem, self.options.seed.wrapping_add(number << 32), None);
            self.spend(&mut candidate, self.first_budget, Widening::Never, share);
            self.enter(&candidate);
            candidates.push(candidate);
        }
        Ok(candidates)
    }

    /// One table for each body, over all the dates on which any of the missions could meet it.
    fn tables<'m>(
        &self,
        missions: impl Iterator<Item = &'m Mission>,
    ) -> Result<Tables, StudyError> {
        let mut latest_s: Vec<(&Body, f64)> = Vec::new();
        for mission in missions {
            let mut end_s = mission.launch.latest.tdb_s();
            for (encounter, body) in mission.bodies().enumerate() {
                end_s += encounter
                    .checked_sub(1)
                    .map_or(0.0, |leg| mission.leg_days(leg).1 * DAY_S);
                match latest_s.iter_mut().find(|(known, _)| *known == body) {
                    Some((_, latest)) => *latest = latest.max(end_s),
                    None => latest_s.push((body, end_s)),
                }
            }
        }
        let mut tables = Tables::default();
        for (body, end_s) in latest_s {
            let (first, last) = self.options.ephemeris.span(body);
            let covered = |tdb_s: f64| tdb_s.clamp(first.tdb_s(), last.tdb_s());
            tables.cover(
                body,
                (
                    covered(self.template.launch.earliest.tdb_s()),
                    covered(end_s),
                ),
                &self.options.ephemeris,
            )?;
        }
        Ok(tables)
    }

    fn ideal_cost(&self, mission: &Mission) -> f64 {
        let shortest_days: f64 = (0..mission.legs.len())
            .map(|leg| mission.leg_days(leg).0)
            .sum();
        let too_long = mission
            .limits
            .max_days
            .is_some_and(|most| shortest_days > most);
        // A small body's orbit is too far from a circle for the graph, so no tour with one is pruned.
        match (
            too_long,
            mission.bodies().all(|body| body.planet().is_some()),
        ) {
            (true, _) => f64::INFINITY,
            (false, true) => tisserand::least_cost(mission),
            (false, false) => 0.0,
        }
    }

    /// In the terms of [`tisserand::least_cost`].
    fn cost_to_beat(&self) -> f64 {
        let last_finalist = self
            .progress
            .rows
            .get(FINALISTS - 1)
            .map(|row| &row.itinerary)
            .filter(|last| last.is_feasible());
        // A reward for energy can outweigh any Δv.
        let rewards = self
            .template
            .cost
            .in_force(Term::Energy, &LegWeights::default())
            > 0.0;
        match (last_finalist, self.template.goal) {
            (Some(last), Goal::DeliveredMass) => last.total_dv_km_s() + PRUNING_MARGIN_KM_S,
            (Some(last), Goal::LeastCost) if !rewards => {
                last.cost + PRUNING_MARGIN_KM_S * self.cost_per_km_s
            }
            _ => f64::INFINITY,
        }
    }

    /// Tries a burn on each leg of the best rows in turn, and keeps those that pay.
    fn add_burns(&mut self) -> Result<(), StudyError> {
        let best: Vec<_> = self
            .progress
            .rows
            .iter()
            .take(self.template.sequences.refine)
            .cloned()
            .collect();
        let share = (1.0 - Self::HEATS_SHARE)
            / best.iter().map(|row| row.mission.legs.len()).sum::<usize>() as f64;
        for mut row in best {
            for leg in 0..row.mission.legs.len() {
                if self.progress.stopped {
                    return Ok(());
                }
                let problem = Problem::new(&with_burn_on(&row, leg), &self.options.ephemeris)?;
                let mut candidate =
                    Candidate::new(problem, self.options.seed, Some(&row.itinerary));
                self.spend(
                    &mut candidate,
                    BURN_BUDGETS * self.first_budget,
                    Widening::Never,
                    share,
                );
                let to_beat = if row.itinerary.is_feasible() {
                    row.itinerary.cost - WORTHWHILE_KM_S * self.cost_per_km_s
                } else {
                    f64::MAX
                };
                if let Some(better) = candidate
                    .row(&self.options.ephemeris)
                    .filter(|_| candidate.score.is_feasible_under(to_beat))
                {
                    row = better;
                    self.progress.enter(row.clone());
                }
            }
        }
        Ok(())
    }

    fn enter(&mut self, candidate: &Candidate) {
        if let Some(row) = candidate.row(&self.options.ephemeris) {
            self.progress.enter(row);
        }
    }

    /// Gives a candidate more effort, unless the search has been stopped.
    fn spend(&mut self, candidate: &mut Candidate, budget: u64, widening: Widening, share: f64) {
        if !self.progress.stopped {
            let left = (self.options.max_evaluations)
                .map(|most| most.saturating_sub(self.progress.evaluations));
            self.progress.stopped = candidate
                .search((budget, left), widening, &mut |evaluations| {
                    self.count(evaluations)
                })
                .is_break();
            self.progress.fraction += share;
        }
    }

    fn count(&mut self, evaluations: u64) -> ControlFlow<()> {
        self.progress.evaluations += evaluations;
        let out_of_time = self
            .options
            .time_limit
            .is_some_and(|limit| self.started.elapsed() >= limit);
        if out_of_time
            || self
                .options
                .max_evaluations
                .is_some_and(|most| self.progress.evaluations >= most)
        {
            return ControlFlow::Break(());
        }
        if self.reported.elapsed() >= Duration::from_millis(100) {
            (self.watcher)(&self.progress)?;
            self.reported = Instant::now();
        }
        ControlFlow::Continue(())
    }
}
