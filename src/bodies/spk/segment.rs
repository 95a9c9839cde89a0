//! One segment of a kernel: finds the record for an instant, whatever the segment's type.

use super::daf::{Daf, Summary, whole};
use super::{KernelError, curves};
use crate::astro::frames::Frame;
use crate::astro::{State, Vec3};

/// The most states that a kernel may ask to interpolate at once.
const MAX_WINDOW: usize = 32;
/// The longest Chebyshev record that a kernel may claim.
const MAX_RECORD_WORDS: usize = 2000;
const DAMAGED: KernelError = KernelError::Damaged("a segment is shorter than its own counts say");

pub(super) struct Segment {
    pub(super) summary: Summary,
    /// None for a type that we do not read, which is an error only if the segment is needed.
    records: Option<Records>,
}

/// `count` records of `words` words each, from the segment's first word.
#[derive(Clone, Copy)]
struct Records {
    count: usize,
    words: usize,
    times: Times,
    curve: Curve,
}

#[derive(Clone, Copy)]
enum Times {
    Even {
        start_s: f64,
        step_s: f64,
    },
    /// One for each record, after the records.
    Listed,
}

#[derive(Clone, Copy)]
enum Curve {
    Chebyshev { series: usize },
    Differences { size: usize },
    States { window: usize, fit: Fit },
    TwoBody { mu_km3_s2: f64 },
}

#[derive(Clone, Copy)]
enum Fit {
    Lagrange,
    Hermite,
    /// Position and velocity are separate Hermite curves, each with its own slope.
    DoubleHermite,
}

impl Records {
    fn read(daf: &Daf, summary: &Summary) -> Result<Option<Self>, KernelError> {
        let length = summary.end - summary.begin;
        let [fourth, third, second, last] =
            daf.array(summary.end.checked_sub(4).ok_or(DAMAGED)?)?;
        let even = Times::Even {
            start_s: fourth,
            step_s: third,
        };
        let states =
            |window, fit| whole(window, 1, MAX_WINDOW).map(|window| Curve::States { window, fit });
        let chebyshev = |series| {
            whole(second, 2 + series, MAX_RECORD_WORDS)
                .map(|words| (words, even, Curve::Chebyshev { series }))
        };
        let differences = |size| (4 * size + 11, Times::Listed, Curve::Differences { size });
        let (words, times, curve) = match summary.kind {
            1 => differences(15),
            21 => differences(whole(second, 1, curves::MAX_DIFFERENCES)?),
            2 => chebyshev(3)?,
            3 => chebyshev(6)?,
            5 => (6, Times::Listed, Curve::TwoBody { mu_km3_s2: second }),
            8 => (6, even, states(second + 1.0, Fit::Lagrange)?),
            9 => (6, Times::Listed, states(second + 1.0, Fit::Lagrange)?),
            12 => (6, even, states(second + 1.0, Fit::Hermite)?),
            13 => (6, Times::Listed, states(second + 1.0, Fit::Hermite)?),
            18 if third == 0.0 => (12, Times::Listed, states(second, Fit::DoubleHermite)?),
            18 if third == 1.0 => (6, Times::Listed, states(second, Fit::Lagrange)?),
            _ => return Ok(None),
        };
        let count = whole(last, 1, length)?;
        if count * (words + usize::from(matches!(times, Times::Listed))) > length {
            return Err(DAMAGED);
        }
        Ok(Some(Self {
            count,
            words,
            times,
            curve,
        }))
    }
}

impl Segment {
    pub(super) fn read(daf: &Daf, summary: Summary) -> Result<Self, KernelError> {
        Ok(Self {
            summary,
            records: Records::read(daf, &summary)?,
        })
    }

    pub(super) fn covers(&self, tdb_s: f64) -> bool {
        (self.summary.start_s..=self.summary.end_s).contains(&tdb_s)
    }

    fn reader<'a>(&self, daf: &'a Daf) -> Result<Reader<'a>, KernelError> {
        let Summary {
            target,
            kind,
            begin,
            ..
        } = self.summary;
        let records = self
            .records
            .ok_or(KernelError::UnsupportedType { target, kind })?;
        Ok(Reader {
            daf,
            begin,
            records,
            shrinks_window_at_ends: kind == 18,
        })
    }

    /// Relative to the segment's centre, in the ecliptic.
    pub(super) fn state(&self, daf: &Daf, tdb_s: f64) -> Result<State, KernelError> {
        let frame = match self.summary.frame {
            1 => Frame::Icrf,
            17 => Frame::Ecliptic,
            frame => {
                return Err(KernelError::UnsupportedFrame {
                    target: self.summary.target,
                    frame,
                });
            }
        };
        let state = self.reader(daf)?.state(tdb_s)?;
        if !state.is_finite() {
            return Err(KernelError::Damaged("a record gives no finite state"));
        }
        Ok(frame.to_ecliptic(state))
    }

    /// The times of the records, thinned to about `most`: they crowd where the motion is fast.
    pub(super) fn knots_s(&self, daf: &Daf, most: usize) -> Result<Vec<f64>, KernelError> {
        let reader = self.reader(daf)?;
        let count = reader.records.count;
        (0..count)
            .step_by(count.div_ceil(most.max(1)))
            .map(|index| reader.time_s(index))
            .collect()
    }
}

struct Reader<'a> {
    daf: &'a Daf,
    begin: usize,
    records: Records,
    shrinks_window_at_ends: bool,
}

impl Reader<'_> {
    fn time_s(&self, index: usize) -> Result<f64, KernelError> {
        match self.records.times {
            Times::Even { start_s, step_s } => Ok(start_s + index as f64 * step_s),
            Times::Listed => Ok(self
                .daf
                .array::<1>(self.begin + self.records.count * self.records.words + index)?[0]),
        }
    }

    /// How many records have a time before `tdb_s`.
    fn count_before(&self, tdb_s: f64) -> Result<usize, KernelError> {
        if let Times::Even { start_s, step_s } = self.records.times {
            return Ok((((tdb_s - start_s) / step_s + 1.0) as usize).min(self.records.count));
        }
        let (mut low, mut high) = (0, self.records.count);
        while low < high {
            let middle = low.midpoint(high);
            if self.time_s(middle)? < tdb_s {
                low = middle + 1
            } else {
                high = middle
            }
        }
        Ok(low)
    }

    fn with_records<T>(
        &self,
        first: usize,
        count: usize,
        use_words: impl FnOnce(&[f64]) -> T,
    ) -> Result<T, KernelError> {
        let words = self.records.words;
        self.daf
            .with_words(self.begin + first * words, count * words, use_words)
    }

    fn state(&self, tdb_s: f64) -> Result<State, KernelError> {
        let before = self.count_before(tdb_s)?;
        match self.records.curve {
            Curve::Chebyshev { series } => {
                self.with_records(before.saturating_sub(1), 1, |record| {
                    curves::chebyshev(record, series, tdb_s)
                })
            }
            // These records are listed by the time at which they end.
            Curve::Differences { size } => {
                self.with_records(before.min(self.records.count - 1), 1, |record| {
                    curves::differences(record, size, tdb_s)
                })?
            }
            Curve::TwoBody { mu_km3_s2 } => {
                let [earlier, later] =
                    [before.saturating_sub(1), before.min(self.records.count - 1)]
                        .map(|index| self.sample(index));
                curves::two_body([earlier?, later?], mu_km3_s2, tdb_s)
            }
            Curve::States { window, fit } => {
                self.interpolate(self.window(before, window, tdb_s)?, fit, tdb_s)
            }
        }
    }

    fn sample(&self, index: usize) -> Result<(f64, State), KernelError> {
        let [x, y, z, vx, vy, vz] = self.daf.array(self.begin + index * self.records.words)?;
        Ok((
            self.time_s(index)?,
            State {
                r_km: [x, y, z],
                v_km_s: [vx, vy, vz],
            },
        ))
    }

    /// An even window is centred on the interval that holds `tdb_s`, an odd one on the nearest state.
    fn window(
        &self,
        before: usize,
        size: usize,
        tdb_s: f64,
    ) -> Result<std::ops::Range<usize>, KernelError> {
        let count = self.records.count;
        let (earlier, later) = (before.saturating_sub(1), before.min(count - 1));
        let is_nearer_earlier =
            size % 2 == 1 && tdb_s - self.time_s(earlier)? < self.time_s(later)? - tdb_s;
        let middle = if is_nearer_earlier { earlier } else { later };
        if self.shrinks_window_at_ends {
            return Ok(middle.saturating_sub(size / 2)..(middle + size.div_ceil(2)).min(count));
        }
        let first = middle
            .saturating_sub(size / 2)
            .min(count.saturating_sub(size));
        Ok(first..(first + size).min(count))
    }

    fn interpolate(
        &self,
        window: std::ops::Range<usize>,
        fit: Fit,
        tdb_s: f64,
    ) -> Result<State, KernelError> {
        let offsets_s = window
            .clone()
            .map(|index| Ok(self.time_s(index)? - tdb_s))
            .collect::<Result<Vec<_>, KernelError>>()?;
        self.with_records(window.start, window.len(), |words| {
            let curve = |value_at: usize, slope_at: Option<usize>| {
                curves::polynomial(offsets_s.iter().zip(words.chunks(self.records.words)).map(
                    |(offset_s, record)| {
                        let vector = |at: usize| Vec3::from_column_slice(&record[at..at + 3]);
                        (*offset_s, vector(value_at), slope_at.map(vector))
                    },
                ))
            };
            let (r, v) = match fit {
                Fit::Lagrange => (curve(0, None).0, curve(3, None).0),
                Fit::Hermite => curve(0, Some(3)),
                Fit::DoubleHermite => (curve(0, Some(3)).0, curve(6, Some(9)).0),
            };
            State::from_vectors(r, v)
        })
    }
}
