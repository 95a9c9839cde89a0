//! Chooses which points of a front to list: its hundreds differ by less than a designer cares for.

/// The round limits on time, in days, of which the first that gives few enough points is taken.
const STEPS_DAYS: [f64; 4] = [5.0, 10.0, 25.0, 50.0];
const MOST_STEPS: f64 = 40.0;
/// A slower point is listed only if it saves so much.
const LEAST_GAIN_KM_S: f64 = 5e-4;
/// A faster point is listed only if it saves so much time.
const LEAST_GAIN_DAYS: f64 = 0.5;

/// The places of those that are best at some price of time, or cheapest within a round number of days.
/// Each point is days and Δv, and the fastest comes first.
pub(super) fn worth_listing(points: &[[f64; 2]]) -> Vec<usize> {
    let slope = |a: usize, b: usize| (points[b][1] - points[a][1]) / (points[b][0] - points[a][0]);
    let mut hull: Vec<usize> = Vec::new();
    for next in 0..points.len() {
        while matches!(hull[..], [.., a, b] if slope(a, b) >= slope(b, next)) {
            hull.pop();
        }
        hull.push(next);
    }
    let span_days = points
        .last()
        .zip(points.first())
        .map_or(0.0, |(last, first)| last[0] - first[0]);
    let step_days = STEPS_DAYS
        .into_iter()
        .find(|step| span_days <= step * MOST_STEPS)
        .unwrap_or(STEPS_DAYS[3]);
    let round = |place: usize| points.get(place).map(|point| (point[0] / step_days).ceil());
    let mut listed: Vec<usize> = Vec::new();
    for place in 0..points.len() {
        let gains = listed
            .last()
            .is_none_or(|last| points[*last][1] - points[place][1] >= LEAST_GAIN_KM_S);
        let is_faster = (points.get(place + 1))
            .is_none_or(|next| next[0] - points[place][0] >= LEAST_GAIN_DAYS);
        if (is_faster && hull.contains(&place)) || (gains && round(place) != round(place + 1)) {
            listed.push(place);
        }
    }
    listed
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_hull_and_the_cheapest_within_each_round_limit_are_kept() {
        let points = [
            [101.0, 0.9],
            [102.0, 0.89],
            [104.0, 0.88],
            [111.0, 0.8799],
            [126.0, 0.5],
            [127.0, 0.499],
        ];
        assert_eq!(worth_listing(&points), [0, 2, 4, 5]);
        assert!(worth_listing(&[]).is_empty());
    }
}
