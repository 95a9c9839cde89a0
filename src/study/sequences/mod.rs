//! The search for the flyby sequence: prune by energy, rank the survivors by successive halving
//! (a short search for each, then three times the effort on the best third), and try the winners again with deep-space burns.

mod candidate;
mod ranking;
mod routes;
#[cfg(test)]
mod tests;
mod tisserand;

use std::ops::ControlFlow;
use std::time::Duration;

use super::error::StudyError;
use super::options::RunOptions;
use super::pacer::{Deadline, Pacer, go_on_if};
use super::threads::on_threads;
use super::widening::Widening;
use crate::astro::DAY_S;
use crate::bodies::Body;
use crate::mission::{Bounds, Goal, LegWeights, Mission, Term};
use crate::trajectory::problem::{Problem, Tables};
use candidate::{Candidate, with_burn_on};
pub(crate) use ranking::{SequenceProgress, SequenceRow};
pub(crate) use routes::count;

/// Sequences compete in groups of this many, so that memory does not grow with their number.
const COHORT: usize = 512;
/// A report carries the whole ranking, so it comes less often than a search's.
const REPORT_INTERVAL: Duration = Duration::from_millis(100);
/// Evaluations for each sequence's first search, at normal effort.
const FIRST_BUDGET: f64 = 1e5;
/// Each round keeps the best third, and triples their budget.
const ROUNDS: u32 = 4;
/// No round keeps fewer.
const FINALISTS: usize = 12;
/// A trial of one deep-space burn gets this many first budgets.
const BURN_BUDGETS: u64 = 8;
/// A sequence is pruned if even its ideal cost is this far above that of the last finalist so far.
const PRUNING_MARGIN_KM_S: f64 = 0.75;
/// A deep-space burn must save this much to be kept.
const WORTHWHILE_KM_S: f64 = 0.002;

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
        let mut halving = Halving {
            options,
            first_budget: (FIRST_BUDGET * template.search.effort.factor()) as u64,
            cost_per_km_s: Problem::new(&template, &options.ephemeris)?.cost_per_km_s(),
            template: &template,
            progress: SequenceProgress {
                total,
                ..SequenceProgress::default()
            },
            watcher,
            pacer: Pacer::every(REPORT_INTERVAL, Deadline::after(options.time_limit)),
        };
        halving.progress.stopped = (halving.watcher)(&halving.progress).is_break();
        while !halving.progress.stopped {
            let cohort: Vec<_> = numbers.by_ref().take(COHORT).collect();
            if cohort.is_empty() {
                halving.add_burns()?;
                break;
            }
            halving.run_rounds(&cohort)?;
        }
        let fraction = if halving.progress.stopped {
            halving.progress.fraction
        } else {
            1.0
        };
        Ok(SequenceProgress {
            fraction,
            ..halving.progress
        })
    })
}

struct Halving<'a, 'w> {
    template: &'a Mission,
    options: &'a RunOptions,
    first_budget: u64,
    cost_per_km_s: f64,
    progress: SequenceProgress,
    watcher: SequenceWatcher<'w>,
    pacer: Pacer,
}

impl Halving<'_, '_> {
    /// The rounds' share of the whole search; deep-space burns take the rest.
    const ROUNDS_SHARE: f64 = 0.85;

    /// Runs the rounds of one cohort.
    fn run_rounds(&mut self, numbers: &[u64]) -> Result<(), StudyError> {
        let round_share = Self::ROUNDS_SHARE * numbers.len() as f64
            / self.progress.total as f64
            / f64::from(ROUNDS);
        let mut candidates = self.first_round(numbers, round_share)?;
        for round in 1..ROUNDS {
            candidates.sort_by(|a, b| a.score.merit().total_cmp(&b.score.merit()));
            candidates.truncate((candidates.len() / 3).max(FINALISTS));
            let share = round_share / candidates.len() as f64;
            // A poor sequence presses on its bounds as a rule, so only the finalists are given wider ones.
            let widening = if round + 1 == ROUNDS {
                Widening::WherePressed
            } else {
                Widening::Never
            };
            for candidate in &mut candidates {
                self.spend(
                    candidate,
                    self.first_budget * 3_u64.pow(round),
                    widening,
                    share,
                );
                self.enter(candidate);
            }
        }
        Ok(())
    }

    /// The most promising go first, so that their costs prune the others.
    fn first_round(
        &mut self,
        numbers: &[u64],
        round_share: f64,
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
        let (share, mut candidates) = (round_share / ranked.len() as f64, Vec::new());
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
        let share = (1.0 - Self::ROUNDS_SHARE)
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
        let most = self.options.max_evaluations;
        go_on_if(most.is_none_or(|most| self.progress.evaluations < most))?;
        self.pacer
            .check(|| (self.watcher)(&self.progress))
            .map_break(drop)
    }
}
