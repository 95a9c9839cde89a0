//! The statistics of one contender's trials.

/// The normal deviate of a two-sided interval of 95 %.
const Z_95: f64 = 1.96;

/// A cost is infinite where a trial had found nothing feasible.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Standing {
    pub(crate) name: &'static str,
    /// The first quartile, the median and the third quartile of the best cost, at each mark.
    pub(crate) quartiles: Vec<[f64; 3]>,
    /// How many trials have succeeded by each mark.
    pub(crate) successes: Vec<usize>,
    /// At the end of each trial, by seed.
    pub(crate) costs: Vec<f64>,
}

impl Standing {
    /// Of one trial or more, each with its cost at every mark.
    pub(super) fn of(name: &'static str, trials: &[&[f64]], success_cost: f64) -> Self {
        let marks = 0..trials.first().map_or(0, |trial| trial.len());
        let at = |mark: usize| trials.iter().map(move |trial| trial[mark]);
        let is_success = |cost: &f64| cost.is_finite() && *cost <= success_cost;
        Self {
            name,
            quartiles: (marks.clone().map(|mark| quartiles(at(mark).collect()))).collect(),
            successes: (marks.map(|mark| at(mark).filter(is_success).count())).collect(),
            costs: trials
                .iter()
                .filter_map(|trial| trial.last().copied())
                .collect(),
        }
    }

    pub(crate) fn success_count(&self) -> usize {
        self.successes.last().copied().unwrap_or(0)
    }

    pub(crate) fn last_quartiles(&self) -> [f64; 3] {
        self.quartiles.last().copied().unwrap_or([f64::INFINITY; 3])
    }

    pub(crate) fn best(&self) -> f64 {
        self.costs.iter().copied().fold(f64::INFINITY, f64::min)
    }

    /// The first mark by which half of the trials had succeeded.
    pub(crate) fn half_way_mark(&self) -> Option<usize> {
        (self.successes.iter()).position(|count| 2 * count >= self.costs.len())
    }

    /// Wilson's score interval for the chance of success, at 95 %.
    pub(crate) fn success_interval(&self) -> [f64; 2] {
        let (hits, count) = (self.success_count() as f64, self.costs.len() as f64);
        let square = Z_95 * Z_95;
        let half = Z_95 * (hits * (count - hits) / count + square / 4.0).sqrt();
        [-half, half].map(|side| ((hits + square / 2.0 + side) / (count + square)).clamp(0.0, 1.0))
    }
}

/// By linear interpolation between the order statistics, as spreadsheets do.
fn quartiles(mut costs: Vec<f64>) -> [f64; 3] {
    costs.sort_by(f64::total_cmp);
    [0.25, 0.5, 0.75].map(|share| {
        let place = share * (costs.len() - 1) as f64;
        let (below, above) = (costs[place as usize], costs[place.ceil() as usize]);
        match above.is_finite() {
            true => below + place.fract() * (above - below),
            false => above,
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quartiles_interpolate_and_rank_an_infeasible_trial_last() {
        assert_eq!(quartiles(vec![4.0, 1.0, 3.0, 2.0]), [1.75, 2.5, 3.25]);
        let none = f64::INFINITY;
        assert_eq!(quartiles(vec![none, 1.0, 3.0]), [2.0, 3.0, none]);
    }

    /// Wilson's bounds are the chances p at which the observed rate lies 1.96 deviations √(p(1 − p)/n) away.
    #[test]
    fn the_interval_s_ends_are_at_the_stated_deviate() {
        let trials = Vec::from_iter((0..25).map(|cost| [f64::from(cost)]));
        let trials = Vec::from_iter(trials.iter().map(|trial| &trial[..]));
        let standing = Standing::of("", &trials, 6.0);
        assert_eq!(
            (standing.success_count(), standing.half_way_mark()),
            (7, None)
        );
        for (p, sign) in standing.success_interval().into_iter().zip([1.0, -1.0]) {
            let deviate = (7.0 / 25.0 - p) / (p * (1.0 - p) / 25.0).sqrt();
            assert!((deviate - sign * 1.96).abs() < 1e-12);
        }
    }
}
