//! Fronts of two or three objectives: NSGA-II on each island of an archipelago, with migration at
//! fixed barriers, so that one seed gives one front on any number of threads.

mod breeding;
mod ranking;

use rand::RngExt;
use rayon::prelude::*;

use super::archipelago::Archipelago;
use super::objective::Objective;
use super::population::Member;
use super::random::{Stream, stream};
use super::snapshot::{Migrant, Snapshot};
use ranking::Entry;
pub(crate) use ranking::{MAX_OBJECTIVES, Objectives, Rating};

/// The most generations between barriers, which is also how often the front is seen to grow.
const MOST_GENERATIONS: usize = 8;
/// Keeps these islands' random streams apart from those of a search with the same seed.
const FIRST_STREAM: u64 = 1 << 32;

struct FrontIsland {
    /// Best first.
    members: Vec<Entry>,
    size: usize,
    generations: usize,
    emigrants: usize,
    rng: Stream,
    evaluations: u64,
}

impl FrontIsland {
    /// Stays within `allowance` more evaluations.
    fn evolve(&mut self, objectives: &dyn Objectives, allowance: u64) {
        let end = self.evaluations.saturating_add(allowance);
        for _ in 0..self.generations {
            let count = (end - self.evaluations).min(self.size as u64);
            let is_first = self.evaluations == 0 || self.members.is_empty();
            let child = |_| {
                let point = if is_first {
                    (0..objectives.dimension())
                        .map(|_| self.rng.random())
                        .collect()
                } else {
                    breeding::child(&self.members, &mut self.rng)
                };
                Entry::rated(point, objectives)
            };
            let children: Vec<Entry> = (0..count).map(child).collect();
            self.evaluations += count;
            self.admit(children);
        }
    }

    fn admit(&mut self, newcomers: impl IntoIterator<Item = Entry>) {
        self.members.extend(newcomers);
        let kept = ranking::survivors(&ratings(&self.members), self.size);
        self.members = picked(std::mem::take(&mut self.members), kept);
    }

    fn emigrants(&mut self) -> Vec<Entry> {
        let (count, members) = (self.emigrants.min(self.members.len()), &self.members);
        let mut any = || self.rng.random_range(0..members.len());
        (0..count)
            .map(|_| members[any().min(any())].clone())
            .collect()
    }
}

fn ratings(entries: &[Entry]) -> Vec<Rating> {
    entries.iter().map(|entry| entry.rating).collect()
}

fn picked(entries: Vec<Entry>, indices: Vec<usize>) -> Vec<Entry> {
    let mut entries: Vec<_> = entries.into_iter().map(Some).collect();
    let take = |index: usize| entries[index].take();
    indices.into_iter().filter_map(take).collect()
}

/// The search for a front. Of an island's settings it heeds the members, generations and emigrants.
pub(crate) struct FrontSearch {
    islands: Vec<FrontIsland>,
    edges: Vec<(usize, usize)>,
    /// The feasible, undominated points of all islands so far. It is kept finer than it is shown.
    archive: Vec<Entry>,
    points: usize,
    rounds: usize,
    /// The first point that went along each link at the last barrier.
    migrants: Vec<((usize, usize), Vec<f64>)>,
}

impl FrontSearch {
    /// The front will have at most `points`.
    pub(crate) fn new(archipelago: &Archipelago, points: usize, seed: u64) -> Self {
        let start = |(island, index): (&super::Island, u64)| FrontIsland {
            members: Vec::new(),
            size: island.members,
            generations: island.generations.min(MOST_GENERATIONS),
            emigrants: island.emigrants,
            rng: stream(seed, index),
            evaluations: 0,
        };
        Self {
            islands: (archipelago.islands.iter().zip(FIRST_STREAM..))
                .map(start)
                .collect(),
            edges: archipelago.topology.edges(archipelago.islands.len()),
            archive: Vec::new(),
            points,
            rounds: 0,
            migrants: Vec::new(),
        }
    }

    /// Deals points that another search found among the islands.
    pub(crate) fn offer(
        &mut self,
        points: impl IntoIterator<Item = Vec<f64>>,
        objectives: &dyn Objectives,
    ) {
        for (point, island) in points.into_iter().zip((0..self.islands.len()).cycle()) {
            self.islands[island].admit([Entry::rated(point, objectives)]);
        }
        self.gather();
    }

    /// One round of all islands, within `evaluations_left`, and the migration after it.
    pub(crate) fn advance(&mut self, objectives: &dyn Objectives, evaluations_left: u64) {
        let islands = self.islands.len() as u64;
        (self.islands.par_iter_mut().enumerate()).for_each(|(index, island)| {
            let extra = u64::from((index as u64) < evaluations_left % islands);
            island.evolve(objectives, evaluations_left / islands + extra);
        });
        self.gather();
        let offers: Vec<_> = self
            .islands
            .iter_mut()
            .map(FrontIsland::emigrants)
            .collect();
        for (to, island) in self.islands.iter_mut().enumerate() {
            let senders = self.edges.iter().filter(|edge| edge.1 == to);
            island.admit(senders.flat_map(|edge| offers[edge.0].clone()));
        }
        let first_along =
            |&link: &(usize, usize)| Some((link, offers[link.0].first()?.point.clone()));
        self.migrants = self.edges.iter().filter_map(first_along).collect();
        self.rounds += 1;
    }

    /// Its members have the scores that `cost` gives them.
    pub(crate) fn snapshot(&self, cost: &dyn Objective) -> Snapshot {
        let sizes = Vec::from_iter(self.islands.iter().map(|island| island.members.len()));
        let generations = self.islands.iter().map(|island| island.generations);
        let migrant = |&((from, to), ref point): &(_, Vec<f64>)| {
            let member = Member::scored(point.clone(), cost);
            Migrant { from, to, member }
        };
        Snapshot {
            generation: (self.rounds * generations.max().unwrap_or(0)) as u64,
            rounds: self.rounds,
            migrants: self.migrants.iter().map(migrant).collect(),
            ..Snapshot::of(&sizes, |island, index| {
                Member::scored(self.islands[island].members[index].point.clone(), cost)
            })
        }
    }

    fn gather(&mut self) {
        let members = self.islands.iter().flat_map(|island| &island.members);
        let feasible = members.filter(|member| member.rating.violation == 0.0);
        self.archive.extend(feasible.cloned());
        let ratings = ratings(&self.archive);
        let front = ranking::fronts(&ratings).into_iter().next();
        let kept = ranking::thinned(&ratings, front.unwrap_or_default(), 4 * self.points);
        self.archive = picked(std::mem::take(&mut self.archive), kept);
    }

    pub(crate) fn evaluations(&self) -> u64 {
        self.islands.iter().map(|island| island.evaluations).sum()
    }

    /// By the first objective, least first.
    pub(crate) fn front(&self) -> Vec<&Entry> {
        let all = (0..self.archive.len()).collect();
        let kept = ranking::thinned(&ratings(&self.archive), all, self.points);
        let mut front: Vec<_> = kept.into_iter().map(|index| &self.archive[index]).collect();
        front.sort_by(|a, b| a.rating.values[0].total_cmp(&b.rating.values[0]));
        front
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Problem(usize, fn(&[f64]) -> Rating);

    impl Objectives for Problem {
        fn dimension(&self) -> usize {
            self.0
        }

        fn rate(&self, point: &[f64]) -> Rating {
            self.1(point)
        }
    }

    fn front(problem: &Problem, evaluations: u64) -> Vec<[f64; 3]> {
        let mut search = FrontSearch::new(&Archipelago::default(), 100, 1);
        while search.evaluations() < evaluations {
            search.advance(problem, evaluations - search.evaluations());
        }
        assert_eq!(search.evaluations(), evaluations);
        search
            .front()
            .iter()
            .map(|entry| entry.rating.values)
            .collect()
    }

    fn kursawe(point: &[f64]) -> Rating {
        let x: Vec<f64> = point.iter().map(|share| 10.0 * share - 5.0).collect();
        let near = x
            .windows(2)
            .map(|x| -10.0 * (-0.2 * x[0].hypot(x[1])).exp());
        let wavy = x.iter().map(|x| x.abs().powf(0.8) + 5.0 * x.powi(3).sin());
        Rating::new([near.sum(), wavy.sum(), 0.0], 0.0)
    }

    /// The true front is the point (−20, 0) and three curves, on which one, two and all three of the
    /// variables lie in the trough of the sine near −1.15, with the rest at zero.
    #[test]
    fn the_kursawe_front_shows_all_its_branches() {
        let front = front(&Problem(3, kursawe), 60_000);
        assert!(
            front[0][0] < -19.98 && front[0][1].abs() < 0.1,
            "{:?}",
            front[0]
        );
        for branch in [-19.1..-17.9, -17.1..-15.8, -15.7..-14.4] {
            let count = front.iter().filter(|f| branch.contains(&f[0])).count();
            assert!(count >= 10, "{count} points in {branch:?}");
        }
        assert!(front.iter().all(|f| !(-19.9..-19.15).contains(&f[0])));
        assert!((front[front.len() - 1][1] + 11.627).abs() < 0.01);
    }

    #[test]
    fn three_objectives_meet_the_sphere_that_constrains_them() {
        let outside = |x: &[f64]| {
            let radius = x.iter().map(|x| x * x).sum::<f64>().sqrt();
            Rating::new([x[0], x[1], x[2]], (0.8 - radius).max(0.0))
        };
        let front = front(&Problem(3, outside), 40_001);
        let radii = front.iter().map(|f| f[0].hypot(f[1]).hypot(f[2]));
        assert!(front.len() == 100 && radii.clone().all(|radius| radius >= 0.8));
        assert!(radii.sum::<f64>() / 100.0 < 0.83);
    }
}
