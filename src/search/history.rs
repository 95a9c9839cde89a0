//! Best, mean and worst cost by generation, in bounded memory.

use serde::{Deserialize, Serialize};

/// A history is thinned to half when it reaches this many samples.
const MAX_SAMPLES: usize = 512;
/// Most is gained early, so each doubling of the generation keeps 2 to this power samples at least.
const OCTAVE_BITS: u32 = 2;

fn is_kept(generation: u64, thinnings: u32) -> bool {
    let early = generation.max(1).ilog2().saturating_sub(OCTAVE_BITS);
    generation.trailing_zeros() >= thinnings.min(early)
}

/// The costs in one generation. The mean and the worst count a member with its violation added.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sample {
    pub(crate) generation: u64,
    /// The best feasible cost so far. Until there is one, no sample is taken.
    pub(crate) best: f64,
    pub(crate) mean: f64,
    pub(crate) worst: f64,
}

/// Samples of one population, or of all together. They are evenly spaced, but closer at the start.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Series {
    pub(crate) samples: Vec<Sample>,
    /// Every 2^thinnings-th generation is kept.
    thinnings: u32,
}

impl Series {
    /// Whether this generation would be kept, so that callers can skip the statistics.
    pub(crate) fn wants(&self, generation: u64) -> bool {
        is_kept(generation, self.thinnings)
    }

    pub(crate) fn push(&mut self, sample: Sample) {
        if !self.wants(sample.generation) {
            return;
        }
        self.samples.push(sample);
        if self.samples.len() >= MAX_SAMPLES {
            self.thinnings += 1;
            let thinnings = self.thinnings;
            self.samples
                .retain(|kept| is_kept(kept.generation, thinnings));
        }
    }

    /// The populations of `parts` taken together, at the generations of the longest.
    pub(crate) fn combined(parts: &[Self]) -> Self {
        let Some(longest) = parts
            .iter()
            .max_by_key(|part| part.samples.last().map(|last| last.generation))
        else {
            return Self::default();
        };
        let first = parts.iter().filter_map(|part| part.samples.first());
        // The longest may have become feasible late.
        let mut earlier: Vec<_> = first.map(|sample| sample.generation).collect();
        earlier.retain(|early| longest.at(*early).is_none());
        earlier.sort_unstable();
        earlier.dedup();
        let generations = longest.samples.iter().map(|sample| sample.generation);
        let samples = earlier.into_iter().chain(generations).map(|generation| {
            let latest: Vec<_> = parts
                .iter()
                .filter_map(|part| part.at(generation))
                .collect();
            Sample {
                generation,
                best: latest.iter().map(|s| s.best).fold(f64::MAX, f64::min),
                mean: latest.iter().map(|s| s.mean).sum::<f64>() / latest.len() as f64,
                worst: latest.iter().map(|s| s.worst).fold(f64::MIN, f64::max),
            }
        });
        Self {
            samples: samples.collect(),
            thinnings: longest.thinnings,
        }
    }

    fn at(&self, generation: u64) -> Option<&Sample> {
        let after = self
            .samples
            .partition_point(|sample| sample.generation <= generation);
        self.samples.get(after.checked_sub(1)?)
    }
}

/// The progress of a search, overall and by island.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct History {
    pub(crate) overall: Series,
    pub(crate) islands: Vec<Series>,
}

#[cfg(test)]
mod tests {
    use super::*;

    fn series(generations: u64, cost: f64) -> Series {
        let mut series = Series::default();
        for generation in 0..generations {
            series.push(Sample {
                generation,
                best: cost,
                mean: cost + 1.0,
                worst: cost + 2.0,
            });
        }
        series
    }

    #[test]
    fn a_long_run_keeps_a_bounded_record_with_its_first_generations() {
        let samples = series(1_000_000, 1.0).samples;
        assert!((MAX_SAMPLES / 2..MAX_SAMPLES).contains(&samples.len()));
        let first = Vec::from_iter(samples[..11].iter().map(|sample| sample.generation));
        assert_eq!(first, [0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12]);
        assert!(samples[samples.len() - 1].generation > 990_000);
    }

    #[test]
    fn islands_combine_into_best_mean_and_worst() {
        let overall = Series::combined(&[series(10, 1.0), series(5, 3.0)]);
        assert_eq!(
            overall.samples[9],
            Sample {
                generation: 9,
                best: 1.0,
                mean: 3.0,
                worst: 5.0
            }
        );
    }
}
