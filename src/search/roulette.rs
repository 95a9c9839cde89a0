//! Weighted picks among members, for parents, survivors and emigrants alike.

use rand::RngExt;

use super::random::Stream;
use super::score::Score;

/// Odds for members that are ranked best first.
pub(super) struct Roulette(pub(super) Vec<f64>);

impl Roulette {
    pub(super) fn even(members: usize) -> Self {
        Self(vec![1.0; members])
    }

    pub(super) fn by_rank(members: usize) -> Self {
        Self((0..members).map(|rank| (members - rank) as f64).collect())
    }

    /// The cheaper, the likelier: the median member has half the odds of the best.
    pub(super) fn by_cost(ranked: &[Score]) -> Self {
        let best = ranked
            .iter()
            .map(|score| score.merit())
            .fold(f64::MAX, f64::min);
        let scale = ranked
            .get(ranked.len() / 2)
            .map_or(1.0, |median| median.merit() - best)
            .clamp(1e-12, 1e12);
        let weight = |score: &Score| (scale / (scale + score.merit() - best)).max(1e-12);
        Self(ranked.iter().map(weight).collect())
    }

    /// A function that picks a rank, again and again.
    pub(super) fn wheel(mut self) -> impl Fn(&mut Stream) -> usize {
        let mut total = 0.0;
        for weight in &mut self.0 {
            total += *weight;
            *weight = total;
        }
        move |rng| {
            let mark = rng.random::<f64>() * total;
            self.0
                .partition_point(|&sum| sum <= mark)
                .min(self.0.len() - 1)
        }
    }

    /// Up to `count` different ranks (Efraimidis and Spirakis 2006).
    pub(super) fn distinct(self, count: usize, rng: &mut Stream) -> Vec<usize> {
        let key = |weight: &f64| -rng.random::<f64>().ln() / weight;
        let mut keys: Vec<_> = self.0.iter().map(key).zip(0..).collect();
        keys.sort_by(|a, b| a.0.total_cmp(&b.0));
        keys.into_iter().take(count).map(|(_, rank)| rank).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::random::stream;

    #[test]
    fn cheaper_members_have_the_better_odds_even_below_zero() {
        let ranked = [
            Score::new(-5.0, 0.0),
            Score::new(-1.0, 0.0),
            Score::new(30.0, 0.0),
            Score::FAILED,
        ];
        for roulette in [Roulette::by_cost(&ranked), Roulette::by_rank(4)] {
            let (wheel, mut rng, mut picks) = (roulette.wheel(), stream(1, 0), [0; 4]);
            (0..4000).for_each(|_| picks[wheel(&mut rng)] += 1);
            assert!(picks.is_sorted_by(|a, b| a > b), "{picks:?}");
        }
    }
}
