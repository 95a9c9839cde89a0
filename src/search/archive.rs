//! The distinct basins that the islands have found, and the boxes that new runs draw from them.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::algorithms::LEAST_PENALTY;
use super::population::{Member, Region};
use super::random::Stream;
use super::score::Score;

/// The basins that are kept; the worst give way.
const CAPACITY: usize = 100;
/// Two runs whose costs agree to this share have found the same optimum, whatever their idle variables say.
const SAME_COST: f64 = 2e-5;
/// Points are in one basin if their variables differ by less than this, for each variable that there is.
const BASIN_SIZE: f64 = 0.005;

/// The chance that a new run begins in the whole cube, and not about a basin.
const ANYWHERE: f64 = 0.12;
/// The chance that a box's centre takes each variable from either of two basins.
const MIXED: f64 = 0.25;
/// The chance that a box stretches from its centre to another basin.
const SPANNING: f64 = 0.3;
/// The chance that this other basin is that of the island's last migrant.
const TO_MIGRANT: f64 = 0.2;
/// In any other box, up to this share of the variables has its whole range.
const MOST_FREED: f64 = 0.6;
/// The range of the box's half width in the remaining variables, drawn from log-uniformly.
const HALF_WIDTHS: (f64, f64) = (0.008, 0.16);

/// The best point known in one basin.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Basin {
    pub(super) best: Member,
}

/// Whether a run's end is evidence about where other runs would end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) enum Start {
    /// It began anywhere in the cube, and took in no migrant.
    Independent,
    /// It was led by what had been found before.
    #[default]
    Guided,
}

/// Basins, best first.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Archive {
    basins: Vec<Basin>,
    /// The best scores at which independent runs have ended, best first.
    #[serde(default)]
    independent_ends: Vec<Score>,
}

fn are_neighbours(a: &[f64], b: &[f64]) -> bool {
    let mean_square = a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>() / a.len() as f64;
    mean_square < (BASIN_SIZE * a.len().min(30) as f64).powi(2)
}

impl Archive {
    pub(super) fn basins(&self) -> &[Basin] {
        &self.basins
    }

    pub(super) fn best_merit(&self) -> f64 {
        self.basins.first().map_or(f64::INFINITY, |basin| {
            basin.best.score.penalised(LEAST_PENALTY)
        })
    }

    /// How many independent runs have ended within a share of this score.
    pub(super) fn independent_finds(&self, score: Score, share: f64) -> usize {
        let ends = self.independent_ends.iter();
        ends.filter(|end| score.is_near(**end, share)).count()
    }

    fn basin_of(&self, member: &Member) -> Option<usize> {
        self.basins.iter().position(|basin| {
            basin.best.score.is_near(member.score, SAME_COST)
                || are_neighbours(&basin.best.point, &member.point)
        })
    }

    /// Whether the member lies in a basin that has been descended at least as far.
    pub(super) fn knows(&self, member: &Member) -> bool {
        let known = self
            .basin_of(member)
            .map(|index| self.basins[index].best.score);
        known.is_some_and(|known| {
            !member.score.beats(known) || known.is_near(member.score, SAME_COST)
        })
    }

    /// Takes the end of a run.
    pub(super) fn file(&mut self, found: Member, start: Start) {
        if start == Start::Independent && !found.score.is_failure() {
            let ends = &mut self.independent_ends;
            ends.insert(
                ends.partition_point(|end| end.beats(found.score)),
                found.score,
            );
            ends.truncate(CAPACITY);
        }
        let too_poor = self
            .basins
            .get(CAPACITY - 1)
            .is_some_and(|last| last.best.score.beats(found.score));
        if too_poor || found.score.is_failure() {
            return;
        }
        if let Some(index) = self.basin_of(&found) {
            if !found.score.beats(self.basins[index].best.score) {
                return;
            }
            self.basins.remove(index);
        }
        let place = self
            .basins
            .partition_point(|basin| !found.score.beats(basin.best.score));
        self.basins.insert(place, Basin { best: found });
        self.basins.truncate(CAPACITY);
    }

    /// A basin's point, the better the likelier.
    fn pick(&self, rng: &mut Stream) -> &[f64] {
        &self.basins[(rng.random::<f64>().powi(3) * self.basins.len() as f64) as usize]
            .best
            .point
    }

    /// Where the next run begins: between two basins, in one with a few variables set free, or (none) anywhere.
    pub(super) fn next_region(
        &self,
        dimension: usize,
        migrant: Option<&Member>,
        rng: &mut Stream,
    ) -> Option<Region> {
        if self.basins.len() < 2 || rng.random_bool(ANYWHERE) {
            return None;
        }
        let mut centre = self.pick(rng).to_vec();
        if rng.random_bool(MIXED) {
            for (own, other) in centre.iter_mut().zip(self.pick(rng)) {
                *own = if rng.random() { *other } else { *own };
            }
        }
        if rng.random_bool(SPANNING) {
            let other = match migrant {
                Some(migrant) if rng.random_bool(TO_MIGRANT) => &migrant.point,
                _ => self.pick(rng),
            };
            let stretch = rng.random_range(1.0..2.0);
            return Some(Region::around(
                &centre,
                centre
                    .iter()
                    .zip(other)
                    .map(|(a, b)| stretch * (a - b).abs() + HALF_WIDTHS.0),
            ));
        }
        let near = HALF_WIDTHS.0 * (HALF_WIDTHS.1 / HALF_WIDTHS.0).powf(rng.random());
        let freed = rng.random_range(0.0..MOST_FREED);
        Some(Region::around(
            &centre,
            (0..dimension).map(|_| if rng.random_bool(freed) { 1.0 } else { near }),
        ))
    }
}
