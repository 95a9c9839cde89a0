//! The archipelago at work. Islands run side by side and meet only at fixed barriers, in a fixed
//! order, so one seed gives one result on any number of threads.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use super::archipelago::{Archipelago, Exchange};
use super::archive::{Archive, Start};
use super::history::{History, Series};
use super::island_state::IslandState;
use super::migration::{emigrants, immigrants};
use super::objective::Objective;
use super::population::{Member, Population};
use super::random::{Stream, stream};
use super::score::Score;
use super::snapshot::{Migrant, Snapshot};

/// A gain of a smaller share than this does not earn a search more time.
const NOTABLE_GAIN: f64 = 1e-3;

/// A search's whole state; saved and loaded, it goes on to the same result.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Search {
    #[serde(rename = "colonies")]
    islands: Vec<IslandState>,
    edges: Vec<(usize, usize)>,
    exchange: Exchange,
    rng: Stream,
    archive: Archive,
    best: Member,
    rounds: usize,
    /// The best score at its last notable gain, and the evaluations by then.
    last_gain: (Score, u64),
    /// The links along which migrants were admitted since this was last taken.
    #[serde(skip)]
    used_links: Vec<(usize, usize)>,
    /// One for each link that was used at the last barrier.
    #[serde(skip)]
    migrants: Vec<Migrant>,
}

impl Search {
    /// The objective must have at least one dimension.
    pub(crate) fn new(archipelago: &Archipelago, dimension: usize, seed: u64) -> Self {
        let start = |(settings, index): (&super::Island, u64)| {
            IslandState::new(settings.clone(), dimension, stream(seed, index))
        };
        Self {
            islands: archipelago.islands.iter().zip(1..).map(start).collect(),
            edges: archipelago.topology.edges(archipelago.islands.len()),
            exchange: archipelago.exchange,
            rng: stream(seed, 0),
            archive: Archive::default(),
            best: Member::none(dimension),
            rounds: 0,
            last_gain: (Score::FAILED, 0),
            used_links: Vec::new(),
            migrants: Vec::new(),
        }
    }

    /// Has every other island begin its next run around this point.
    pub(crate) fn hint(&mut self, point: Vec<f64>, objective: &dyn Objective) {
        let member = Member::scored(point, objective);
        self.offer(&member);
        self.archive.file(member.clone(), Start::Guided);
        for island in self.islands.iter_mut().step_by(2) {
            island.hint = Some(member.clone());
        }
    }

    /// Goes on under another objective, to whose cube `carry` takes each point. All that was found is
    /// scored again, and the islands begin new runs.
    pub(crate) fn carry_over(
        &mut self,
        objective: &dyn Objective,
        carry: impl Fn(&[f64]) -> Option<Vec<f64>>,
    ) {
        let dimension = objective.dimension();
        let carried = |member: &Member| match carry(&member.point) {
            Some(point) if !member.score.is_failure() => Member::scored(point, objective),
            _ => Member::none(dimension),
        };
        let mut found = self.basins();
        self.migrants.clear();
        for island in &mut self.islands {
            island.break_off(dimension);
            found.extend(island.take_finished().map(|(end, _)| end));
            island.best = carried(&island.best);
            // A cost that no longer holds is not progress.
            let now = island.best.score;
            let holds = |cost: f64| {
                !Score::new(cost, 0.0).beats(now)
                    || now.is_near(Score::new(cost, 0.0), NOTABLE_GAIN)
            };
            island.series.samples.retain(|sample| holds(sample.best));
        }
        (self.archive, self.best) = (Archive::default(), Member::none(dimension));
        for member in found.iter().map(carried) {
            self.offer(&member);
            self.archive.file(member, Start::Guided);
        }
        self.last_gain = (self.best.score, self.evaluations());
        if !self.best.score.is_failure() {
            self.hint(self.best.point.clone(), objective);
        }
    }

    /// Takes basins that were found outside the islands, with the evaluations that they took.
    pub(crate) fn take_in(&mut self, basins: Vec<Member>, evaluations: u64) {
        for basin in basins {
            self.offer(&basin);
            self.archive.file(basin, Start::Guided);
        }
        if let Some(first) = self.islands.first_mut() {
            first.counter.evaluations += evaluations;
        }
    }

    /// Takes a point that was found outside the islands.
    pub(crate) fn offer(&mut self, member: &Member) {
        self.best.improve(&member.point, member.score);
    }

    /// Runs each island for at most `generations`, and crosses the barrier if all have reached it.
    /// How a round is sliced does not change it. A new round stays within `evaluations_left`.
    pub(crate) fn advance(
        &mut self,
        objective: &dyn Objective,
        generations: usize,
        evaluations_left: u64,
    ) {
        let threads = rayon::current_num_threads();
        self.advance_on(threads, objective, generations, evaluations_left);
    }

    /// The same, with the islands on at most so many threads.
    pub(crate) fn advance_on(
        &mut self,
        threads: usize,
        objective: &dyn Objective,
        generations: usize,
        evaluations_left: u64,
    ) {
        if self.is_between_rounds() {
            let islands = self.islands.len() as u64;
            for (island, index) in self.islands.iter_mut().zip(0..) {
                let share =
                    evaluations_left / islands + u64::from(index < evaluations_left % islands);
                island.counter.allowance = island.counter.evaluations.saturating_add(share);
                island.due = island.settings.generations;
            }
        }
        evolve_in_turns(
            threads,
            &mut self.islands,
            generations,
            objective,
            &self.archive,
        );
        if self.is_between_rounds() {
            self.cross_barrier(objective);
        }
    }

    pub(crate) fn is_between_rounds(&self) -> bool {
        self.islands.iter().all(|island| island.due == 0)
    }

    fn cross_barrier(&mut self, objective: &dyn Objective) {
        self.best = self.best().clone();
        for (found, start) in self.islands.iter_mut().flat_map(IslandState::take_finished) {
            self.archive.file(found, start);
        }
        if self.best.score.beats(self.last_gain.0)
            && !self.best.score.is_near(self.last_gain.0, NOTABLE_GAIN)
        {
            self.last_gain = (self.best.score, self.evaluations());
        }
        self.rounds += 1;
        match self.exchange {
            Exchange::Migrate => self.migrate(),
            Exchange::PoolAndDeal => self.pool_and_deal(objective),
        }
    }

    fn migrate(&mut self) {
        let offer = |island: &IslandState| match island.population() {
            Some(members) => emigrants(&island.settings, members, &mut self.rng),
            None => Vec::new(),
        };
        let offers: Vec<_> = self.islands.iter().map(offer).collect();
        self.migrants.clear();
        for (to, island) in self.islands.iter_mut().enumerate() {
            let first = self.migrants.len();
            let senders = self.edges.iter().filter(|edge| edge.1 == to);
            let pooled = senders
                .flat_map(|&(from, _)| offers[from].iter().map(move |member| (from, member)))
                .collect();
            for (from, migrant) in immigrants(&island.settings, pooled, &mut self.rng) {
                if !island.admit(migrant, &self.archive)
                    || self.migrants[first..].iter().any(|seen| seen.from == from)
                {
                    continue;
                }
                let member = migrant.clone();
                self.migrants.push(Migrant { from, to, member });
                if !self.used_links.contains(&(from, to)) {
                    self.used_links.push((from, to));
                }
            }
        }
    }

    fn pool_and_deal(&mut self, objective: &dyn Objective) {
        let empty = Population::blank(objective.dimension(), 0);
        let pool = self
            .islands
            .iter()
            .filter_map(IslandState::population)
            .fold(empty, |pool, members| pool.joined(members));
        let mut order: Vec<_> = (0..pool.len()).collect();
        // Once the pool has gathered in a basin that is done with, the islands go their own ways again.
        order.retain(|&index| !self.archive.knows(&pool.member(index)));
        order.shuffle(&mut self.rng);
        for island in &mut self.islands {
            if let Some(rest) = order.len().checked_sub(island.settings.members) {
                let hand = pool.picked(order.split_off(rest));
                island.begin_with(hand, Start::Guided, objective, &self.archive);
            }
        }
        self.used_links.clone_from(&self.edges);
    }

    pub(crate) fn best(&self) -> &Member {
        let bests = self.islands.iter().map(|island| &island.best);
        bests.fold(&self.best, |best, other| {
            if other.score.beats(best.score) {
                other
            } else {
                best
            }
        })
    }

    pub(crate) fn evaluations(&self) -> u64 {
        self.islands
            .iter()
            .map(|island| island.counter.evaluations)
            .sum()
    }

    pub(crate) fn rounds(&self) -> usize {
        self.rounds
    }

    pub(crate) fn evaluations_at_last_gain(&self) -> u64 {
        self.last_gain.1
    }

    /// How many runs have reached the best cost while knowing nothing of it. Some run found it first.
    pub(crate) fn times_found(&self) -> u32 {
        let finds = (self.archive).independent_finds(self.best().score, NOTABLE_GAIN);
        finds.max(1) as u32
    }

    /// The best point of each basin, best first, with the runs that are still under way.
    pub(crate) fn basins(&self) -> Vec<Member> {
        let mut archive = self.archive.clone();
        let runs = self.islands.iter().map(|island| &island.counter.best);
        runs.chain([self.best()])
            .for_each(|member| archive.file(member.clone(), Start::Guided));
        archive
            .basins()
            .iter()
            .map(|basin| basin.best.clone())
            .collect()
    }

    /// The best point so far, and then that of each other basin in which a run has ended.
    pub(crate) fn known_basins(&self) -> Vec<Member> {
        let filed = self.archive.basins().iter().map(|basin| &basin.best);
        let others = filed.filter(|other| *other != self.best());
        [self.best()].into_iter().chain(others).cloned().collect()
    }

    /// Each island's generation and best score.
    pub(crate) fn islands(&self) -> impl Iterator<Item = (u64, Score)> {
        self.islands
            .iter()
            .map(|island| (island.generation, island.best.score))
    }

    pub(crate) fn snapshot(&self) -> Snapshot {
        let unborn = Population::blank(self.best.point.len(), 0);
        let members = |island: usize| self.islands[island].population().unwrap_or(&unborn);
        let sizes = Vec::from_iter((0..self.islands.len()).map(|island| members(island).len()));
        let islands = || self.islands.iter();
        Snapshot {
            generation: islands().map(|island| island.generation).max().unwrap_or(0),
            rounds: self.rounds,
            generations_due: islands().map(|island| island.due).max().unwrap_or(0),
            migrants: self.migrants.clone(),
            ..Snapshot::of(&sizes, |island, index| members(island).member(index))
        }
    }

    pub(crate) fn take_used_links(&mut self) -> Vec<(usize, usize)> {
        std::mem::take(&mut self.used_links)
    }

    pub(crate) fn history(&self) -> History {
        let islands: Vec<_> = self
            .islands
            .iter()
            .map(|island| island.series.clone())
            .collect();
        History {
            overall: Series::combined(&islands),
            islands,
        }
    }
}

/// Islands differ in their work, so threads take them from a queue a short turn at a time and finish together.
fn evolve_in_turns(
    threads: usize,
    islands: &mut [IslandState],
    generations: usize,
    objective: &dyn Objective,
    archive: &Archive,
) {
    /// The turns into which an island's round is cut. It changes no result.
    const TURNS: usize = 12;
    let threads = threads.min(islands.len());
    let with_work = islands
        .iter_mut()
        .map(|island| (generations.min(island.due), island));
    let queue = Mutex::new(with_work.collect::<VecDeque<_>>());
    let waiting = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let next = || waiting().pop_front();
    let work = || {
        while let Some((left, island)) = next() {
            let turn = left.min(island.settings.generations.div_ceil(TURNS));
            island.evolve(turn, objective, archive);
            if left > turn {
                waiting().push_back((left - turn, island));
            }
        }
    };
    rayon::scope(|scope| {
        (1..threads).for_each(|_| scope.spawn(|_| work()));
        work();
    });
}
