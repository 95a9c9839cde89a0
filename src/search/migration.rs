//! Who leaves an island, and who is let in.

use super::archipelago::{Island, Replacement, Selection};
use super::population::{Member, Population};
use super::random::Stream;
use super::roulette::Roulette;

pub(super) fn emigrants(island: &Island, population: &Population, rng: &mut Stream) -> Vec<Member> {
    let mut ranking = population.ranking();
    ranking.retain(|&index| !population.scores[index].is_failure());
    let ranked: Vec<_> = ranking
        .iter()
        .map(|&index| population.scores[index])
        .collect();
    let count = island.emigrants.min(ranked.len());
    let ranks = match island.selection {
        Selection::Best => (0..count).collect(),
        Selection::Threshold => (0..count)
            .filter(|&rank| ranked[rank].is_feasible_under(island.selection_cost))
            .collect(),
        Selection::Random => Roulette::even(ranked.len()).distinct(count, rng),
        Selection::RankWeighted => Roulette::by_rank(ranked.len()).distinct(count, rng),
        Selection::CostWeighted => Roulette::by_cost(&ranked).distinct(count, rng),
    };
    ranks
        .into_iter()
        .map(|rank| population.member(ranking[rank]))
        .collect()
}

/// Those of the pooled offers that the island's policy admits, each with the island that it comes from.
pub(super) fn immigrants<'a>(
    island: &Island,
    mut offers: Vec<(usize, &'a Member)>,
    rng: &mut Stream,
) -> Vec<(usize, &'a Member)> {
    offers.sort_by(|a, b| a.1.score.rank(b.1.score));
    match island.replacement {
        Replacement::All => {}
        Replacement::Best => offers.truncate(island.immigrants),
        Replacement::ThresholdCost => {
            offers.retain(|(_, member)| member.score.is_feasible_under(island.replacement_cost))
        }
        Replacement::ThresholdShare => {
            offers.truncate((offers.len() as f64 * island.replacement_share).ceil() as usize)
        }
        Replacement::Random => {
            let picks = Roulette::even(offers.len()).distinct(island.immigrants, rng);
            offers = picks.into_iter().map(|pick| offers[pick]).collect();
        }
    }
    offers
}

#[cfg(test)]
mod tests {
    use super::super::Score;
    use super::*;
    use crate::search::random::stream;

    /// Ten members that cost 9, 8, … 0.
    fn population() -> Population {
        let scores = (0..10)
            .rev()
            .map(|cost| Score::new(cost.into(), 0.0))
            .collect();
        Population {
            dimension: 1,
            points: vec![0.5; 10],
            scores,
        }
    }

    #[test]
    fn each_selection_sends_whom_it_says() {
        let costs = |selection, seed| -> Vec<f64> {
            let island = Island {
                selection,
                emigrants: 3,
                selection_cost: 1.5,
                ..Island::default()
            };
            emigrants(&island, &population(), &mut stream(seed, 0))
                .iter()
                .map(|member| member.score.cost)
                .collect()
        };
        assert_eq!(costs(Selection::Best, 0), [0.0, 1.0, 2.0]);
        assert_eq!(costs(Selection::Threshold, 0), [0.0, 1.0]);
        let mean = |selection| {
            (0..300)
                .flat_map(|seed| costs(selection, seed))
                .sum::<f64>()
                / 900.0
        };
        assert!((mean(Selection::Random) - 4.5).abs() < 0.3);
        assert!(mean(Selection::RankWeighted) < 3.6 && mean(Selection::CostWeighted) < 4.0);
    }

    #[test]
    fn each_replacement_admits_whom_it_says() {
        let members: Vec<_> = (0..10).map(|index| population().member(index)).collect();
        let costs = |replacement| -> Vec<f64> {
            let island = Island {
                replacement,
                immigrants: 2,
                replacement_cost: 2.0,
                replacement_share: 0.4,
                ..Island::default()
            };
            let admitted = immigrants(
                &island,
                members.iter().enumerate().collect(),
                &mut stream(1, 0),
            );
            admitted
                .iter()
                .map(|(_, member)| member.score.cost)
                .collect()
        };
        assert_eq!(costs(Replacement::Best), [0.0, 1.0]);
        assert_eq!(costs(Replacement::ThresholdCost), [0.0, 1.0, 2.0]);
        assert_eq!(costs(Replacement::ThresholdShare), [0.0, 1.0, 2.0, 3.0]);
        assert_eq!(
            (
                costs(Replacement::All).len(),
                costs(Replacement::Random).len()
            ),
            (10, 2)
        );
    }
}
