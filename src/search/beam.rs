//! A beam search for objectives that are built in stages, each adding variables to the one before.
//!
//! The basins of a long chain multiply with every stage, and a search of the whole cube finds a narrow
//! one only by luck. But what the later stages can do depends only on the state in which the earlier
//! ones end. So each stage keeps the cheapest point for every niche of end states (MAP-Elites: Mouret
//! and Clune, 2015), as dynamic programming would:
//!
//! 1. Extend the last stage's elites with random values of the new variables.
//! 2. Mutate the new elites, in all their variables, to wear off the noise of that sampling.
//! 3. After the last stage, descend from its best unlike elites, and go on with the better quarter.

use std::collections::HashMap;
use std::ops::ControlFlow;

use rand::RngExt;
use rayon::prelude::*;

use super::algorithms::LEAST_PENALTY;
use super::descent::Descent;
use super::objective::Objective;
use super::population::Member;
use super::random::{Stream, stream};
use super::score::Score;

/// A coarse description of the state in which a stage ends. The first two numbers matter most.
pub(crate) type Niche = [i32; 4];

/// An objective over the first variables of a longer one.
pub(crate) trait Stage: Objective {
    fn niche(&self, point: &[f64]) -> Niche;
}

/// The points that are scored between two chances to stop.
const BATCH: usize = 4096;
/// The rows that one thread takes at a time.
const ROWS_PER_TASK: usize = 256;
/// The share of the allowance that is kept for the descents.
const DESCENT_SHARE: f64 = 0.25;
/// The share of a stage that extends elites; the rest mutates them.
const EXTENDING_SHARE: f64 = 0.6;
/// A stage keeps one elite for so many of its evaluations.
const EVALUATIONS_PER_ELITE: f64 = 600.0;
/// Bounds the memory of a thorough search.
const MOST_ELITES: usize = 50_000;
/// The least and the greatest size of a mutation, as a share of a variable's range.
const MUTATIONS: (f64, f64) = (5e-4, 2e-2);
/// Two elites are alike if each of their stages ends within so many niches in the first two numbers.
const ALIKE_NICHES: u32 = 4;
/// How many descents may begin.
const DESCENTS: (u64, u64) = (4, 64);
/// CMA-ES needs about this many evaluations, times the square of the variables, to show what a basin holds.
const EVALUATIONS_TO_TELL: u64 = 80;
/// The first spread of a descent, as a share of each variable's range.
const DESCENT_SPREAD: f64 = 5e-3;

/// Hears of the evaluations so far, and may stop the search.
pub(crate) type OnProgress<'a> = &'a mut dyn FnMut(u64) -> ControlFlow<()>;

/// Good and unlike points of the last stage, within `allowance` evaluations; none after a stop.
pub(crate) fn beam_search(
    stages: &[&dyn Stage],
    seed: u64,
    allowance: u64,
    on_progress: OnProgress<'_>,
) -> ControlFlow<(), Vec<Member>> {
    let Some(whole) = stages.last() else {
        return ControlFlow::Continue(Vec::new());
    };
    let per_stage = allowance as f64 * (1.0 - DESCENT_SHARE) / stages.len() as f64;
    let width = ((per_stage / EVALUATIONS_PER_ELITE) as usize).clamp(1, MOST_ELITES);
    let batches = per_stage as usize / BATCH;
    let (mut rng, mut spent) = (stream(seed, u64::MAX - 1), 0);
    let mut parents: Vec<Vec<f64>> = vec![Vec::new()];
    for stage in stages {
        let mut elites = Elites::new(width);
        for batch in 0..batches {
            let is_extending =
                elites.all.is_empty() || (batch as f64) < EXTENDING_SHARE * batches as f64;
            let mut points = Vec::with_capacity(BATCH * stage.dimension());
            for _ in 0..BATCH {
                if is_extending {
                    extend(
                        &mut points,
                        pick(&parents, &mut rng).as_slice(),
                        stage.dimension(),
                        &mut rng,
                    );
                } else {
                    mutate(&mut points, &pick(&elites.all, &mut rng).point, &mut rng);
                }
            }
            elites.admit(*stage, &points);
            spent += BATCH as u64;
            on_progress(spent)?;
        }
        elites.prune();
        parents = elites.all.into_iter().map(|elite| elite.point).collect();
        if parents.is_empty() {
            return ControlFlow::Continue(Vec::new());
        }
    }
    let left = allowance.saturating_sub(spent);
    let affordable = left / 2 / (EVALUATIONS_TO_TELL * (whole.dimension() as u64).pow(2));
    let starts = unlike(stages, parents).take(affordable.clamp(DESCENTS.0, DESCENTS.1) as usize);
    descend(*whole, starts.collect(), seed, left, &mut |more| {
        on_progress(spent + more)
    })
}

fn pick<'a, T>(among: &'a [T], rng: &mut Stream) -> &'a T {
    &among[rng.random_range(0..among.len())]
}

fn extend(points: &mut Vec<f64>, parent: &[f64], dimension: usize, rng: &mut Stream) {
    points.extend(parent);
    points.extend((parent.len()..dimension).map(|_| rng.random::<f64>()));
}

/// Moves about half of the variables.
fn mutate(points: &mut Vec<f64>, elite: &[f64], rng: &mut Stream) {
    let size = MUTATIONS.0 * (MUTATIONS.1 / MUTATIONS.0).powf(rng.random());
    points.extend(elite.iter().map(|value| {
        let draw: f64 = rng.random_range(-2.0..2.0);
        (value + if draw.abs() < 1.0 { draw * size } else { 0.0 }).clamp(0.0, 1.0)
    }));
}

struct Elite {
    niche: Niche,
    merit: f64,
    point: Vec<f64>,
}

/// The best point of each of the best niches.
struct Elites {
    width: usize,
    all: Vec<Elite>,
    places: HashMap<Niche, usize>,
    /// Of those that the last pruning kept, if it dropped any.
    worst_merit: f64,
}

impl Elites {
    fn new(width: usize) -> Self {
        Self {
            width,
            all: Vec::new(),
            places: HashMap::new(),
            worst_merit: f64::INFINITY,
        }
    }

    fn admit(&mut self, stage: &dyn Stage, points: &[f64]) {
        let dimension = stage.dimension();
        let contenders = |points: &[f64]| {
            let mut scores = vec![Score::FAILED; points.len() / dimension];
            stage.evaluate(points, &mut scores);
            let merits = scores
                .into_iter()
                .map(|score| score.penalised(LEAST_PENALTY));
            let rows = points.chunks_exact(dimension).zip(merits);
            rows.filter(|(_, merit)| *merit < self.worst_merit)
                .map(|(point, merit)| Elite {
                    niche: stage.niche(point),
                    merit,
                    point: point.to_vec(),
                })
                .collect::<Vec<_>>()
        };
        let tasks: Vec<_> = points
            .par_chunks(ROWS_PER_TASK * dimension)
            .map(contenders)
            .collect();
        for elite in tasks.into_iter().flatten() {
            let place = *self.places.entry(elite.niche).or_insert(self.all.len());
            match self.all.get_mut(place) {
                Some(holder) if holder.merit <= elite.merit => {}
                Some(holder) => *holder = elite,
                None => self.all.push(elite),
            }
        }
        if self.all.len() > self.width + self.width / 8 {
            self.prune();
        }
    }

    /// Leaves the best, best first.
    fn prune(&mut self) {
        self.all.sort_by(|a, b| a.merit.total_cmp(&b.merit));
        if self.all.len() > self.width {
            self.worst_merit = self.all[self.width].merit;
            self.all.truncate(self.width);
        }
        self.places = self.all.iter().map(|elite| elite.niche).zip(0..).collect();
    }
}

/// Those of these points that are not like an earlier one.
fn unlike(stages: &[&dyn Stage], points: Vec<Vec<f64>>) -> impl Iterator<Item = Vec<f64>> {
    let mut taken: Vec<Vec<i32>> = Vec::new();
    points.into_iter().filter(move |point| {
        let niches = stages
            .iter()
            .map(|stage| stage.niche(&point[..stage.dimension()]));
        let marks: Vec<_> = niches.flat_map(|niche| [niche[0], niche[1]]).collect();
        let is_alike = |other: &Vec<i32>| {
            marks
                .iter()
                .zip(other)
                .all(|(a, b)| a.abs_diff(*b) <= ALIKE_NICHES)
        };
        let is_new = !taken.iter().any(is_alike);
        taken.extend(is_new.then_some(marks));
        is_new
    })
}

/// Half of the allowance goes to all the descents, and half to the better quarter of them.
fn descend(
    objective: &dyn Objective,
    starts: Vec<Vec<f64>>,
    seed: u64,
    allowance: u64,
    on_progress: OnProgress<'_>,
) -> ControlFlow<(), Vec<Member>> {
    /// Of each descent: few, so that many can be afforded.
    const MEMBERS: usize = 16;
    /// A descent ends when its costs agree to this share.
    const TOLERANCE: f64 = 1e-6;
    /// Generations between two chances to stop.
    const SLICE: u64 = 20;
    let begin = |point: Vec<f64>| {
        let start = Member::scored(point, objective);
        Descent::new(start, DESCENT_SPREAD, MEMBERS, seed, u64::MAX)
    };
    let mut descents: Vec<_> = starts.into_iter().map(begin).collect();
    for going_on in [descents.len(), descents.len().div_ceil(4)] {
        for _ in 0..allowance / 2 / (going_on.max(1) * MEMBERS) as u64 / SLICE {
            descents[..going_on].par_iter_mut().for_each(|descent| {
                (0..SLICE).all(|_| descent.step(objective, TOLERANCE));
            });
            on_progress(descents.iter().map(Descent::evaluations).sum())?;
        }
        descents.sort_by(|a, b| a.best().score.merit().total_cmp(&b.best().score.merit()));
    }
    ControlFlow::Continue(descents.iter().map(Descent::best).cloned().collect())
}
