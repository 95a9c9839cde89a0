//! Rated points, and the order of NSGA-II (Deb and others, 2002): by front, then by crowding distance.

use std::cmp::Ordering;

/// The most that a mission may trade at once.
pub(crate) const MAX_OBJECTIVES: usize = 3;

/// A candidate's objectives, all to be minimised, and how far it is from meeting its constraints.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rating {
    /// Zero for those that a problem does not have.
    pub(crate) values: [f64; MAX_OBJECTIVES],
    pub(crate) violation: f64,
}

impl Rating {
    pub(crate) const FAILED: Self = Self {
        values: [0.0; MAX_OBJECTIVES],
        violation: f64::INFINITY,
    };

    /// Anything not finite is a failure, so that no NaN reaches a comparison.
    pub(crate) fn new(values: [f64; MAX_OBJECTIVES], violation: f64) -> Self {
        if (values.iter().sum::<f64>() + violation).is_finite() {
            Self { values, violation }
        } else {
            Self::FAILED
        }
    }

    /// Less violation decides. Otherwise it must be no worse in any objective, and better in one.
    pub(crate) fn dominates(&self, other: &Self) -> bool {
        if self.violation != other.violation {
            return self.violation < other.violation;
        }
        let ([a, b, c], [x, y, z]) = (self.values, other.values);
        a <= x && b <= y && c <= z && self.values != other.values
    }

    /// Puts each rating after all that dominate it.
    fn order(&self, other: &Self) -> Ordering {
        let key = |rating: &Self| (rating.violation, rating.values);
        key(self)
            .partial_cmp(&key(other))
            .unwrap_or(Ordering::Equal)
    }
}

/// The indices in each front, the undominated first. A repeat falls behind the rating that it repeats.
pub(super) fn fronts(ratings: &[Rating]) -> Vec<Vec<usize>> {
    let mut order: Vec<usize> = (0..ratings.len()).collect();
    order.sort_by(|&a, &b| ratings[a].order(&ratings[b]));
    let mut fronts: Vec<Vec<usize>> = Vec::new();
    for index in order {
        let this = &ratings[index];
        let hides = |other: &usize| ratings[*other].dominates(this) || ratings[*other] == *this;
        let rank = fronts.partition_point(|front| front.iter().rev().any(hides));
        match fronts.get_mut(rank) {
            Some(front) => front.push(index),
            None => fronts.push(vec![index]),
        }
    }
    fronts
}

/// For each member of a front, its crowding distance: the sum of the gaps between its neighbours,
/// as shares of each objective's range. It is infinite at the ends.
fn crowding(ratings: &[Rating], front: &[usize]) -> Vec<f64> {
    let mut crowding = vec![0.0; front.len()];
    let mut order: Vec<usize> = (0..front.len()).collect();
    for objective in 0..MAX_OBJECTIVES {
        let value = |place: usize| ratings[front[place]].values[objective];
        order.sort_by(|&a, &b| value(a).total_cmp(&value(b)));
        if let [first, .., last] = order[..]
            && value(last) > value(first)
        {
            (crowding[first], crowding[last]) = (f64::INFINITY, f64::INFINITY);
            for &[before, place, after] in order.array_windows() {
                crowding[place] += (value(after) - value(before)) / (value(last) - value(first));
            }
        }
    }
    crowding
}

/// At most so many of a front, the least crowded first. A few go at a time, as dropping all the crowded
/// ones at once would leave holes where they were.
pub(super) fn thinned(ratings: &[Rating], mut front: Vec<usize>, most: usize) -> Vec<usize> {
    loop {
        let mut ranked: Vec<_> = crowding(ratings, &front).into_iter().zip(front).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let surplus = ranked.len().saturating_sub(most);
        ranked.truncate(ranked.len() - surplus.div_ceil(3));
        front = ranked.into_iter().map(|(_, index)| index).collect();
        if front.len() <= most {
            return front;
        }
    }
}

/// The indices of the best so many, best first.
pub(super) fn survivors(ratings: &[Rating], count: usize) -> Vec<usize> {
    let mut kept = Vec::with_capacity(count);
    for front in fronts(ratings) {
        if kept.len() == count {
            break;
        }
        kept.extend(thinned(ratings, front, count - kept.len()));
    }
    kept
}

/// Several functions on the unit cube.
pub(crate) trait Objectives: Sync {
    fn dimension(&self) -> usize;
    fn rate(&self, point: &[f64]) -> Rating;
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Entry {
    pub(crate) point: Vec<f64>,
    pub(crate) rating: Rating,
}

impl Entry {
    pub(super) fn rated(point: Vec<f64>, objectives: &dyn Objectives) -> Self {
        let rating = objectives.rate(&point);
        Self { point, rating }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fronts_peel_off_with_the_infeasible_and_the_failures_last() {
        let ratings = [
            (f64::NAN, 0.0, 0.0),
            (0.0, 0.0, 0.5),
            (2.0, 2.0, 0.0),
            (1.0, 2.0, 0.0),
            (3.0, 0.0, 0.0),
            (0.0, 3.0, 0.0),
            (1.1, 1.9, 0.0),
        ]
        .map(|(a, b, violation)| Rating::new([a, b, 0.0], violation));
        assert_eq!(
            fronts(&ratings),
            [vec![5, 3, 6, 4], vec![2], vec![1], vec![0]]
        );
        let mut kept = survivors(&ratings, 3);
        kept.sort_unstable();
        assert_eq!(kept, [4, 5, 6]);
    }
}
