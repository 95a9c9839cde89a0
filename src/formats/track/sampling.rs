//! States at times of the user's choosing, from any motion.

use super::named::Track;
use crate::astro::time::Epoch;
use crate::astro::{DAY_S, State};
use crate::formats::error::FileError;

const MAX_STEPS: f64 = 1e6;

/// Something that has a state throughout a span of time, apart from any gaps.
pub(crate) trait Motion {
    fn name(&self) -> &str;
    fn span_s(&self) -> (f64, f64);
    /// None in a gap or outside the span.
    fn state(&self, tdb_s: f64) -> Result<Option<State>, FileError>;
}

impl Motion for Track {
    fn name(&self) -> &str {
        &self.name
    }

    fn span_s(&self) -> (f64, f64) {
        self.path.span_s()
    }

    fn state(&self, tdb_s: f64) -> Result<Option<State>, FileError> {
        Ok(self.path.state_at(tdb_s))
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Sampling {
    /// From the start, and at the end.
    Every {
        days: f64,
    },
    At(Epoch),
}

impl Sampling {
    pub(crate) fn of(self, motion: &impl Motion) -> Result<Track, FileError> {
        let samples = match self {
            Self::Every { days } => at_steps(motion, days)?,
            Self::At(epoch) => vec![at(motion, epoch)?],
        };
        Ok(Track::new(motion.name(), vec![samples]))
    }
}

fn at_steps(motion: &impl Motion, days: f64) -> Result<Vec<(f64, State)>, FileError> {
    let (first_s, last_s) = motion.span_s();
    let steps = ((last_s - first_s) / DAY_S / days).ceil();
    if steps > MAX_STEPS {
        return Err(FileError::because(format!(
            "a step of {days} days gives {steps:.0} rows; the limit is {MAX_STEPS}"
        )));
    }
    let times_s =
        (0..=steps as u32).map(|step| (first_s + f64::from(step) * days * DAY_S).min(last_s));
    times_s
        .filter_map(|tdb_s| Some(motion.state(tdb_s).transpose()?.map(|state| (tdb_s, state))))
        .collect()
}

fn at(motion: &impl Motion, epoch: Epoch) -> Result<(f64, State), FileError> {
    let (first_s, last_s) = motion.span_s();
    // The limits are shown to the second, and what is shown must be accepted.
    let inside_s = epoch.tdb_s().max(first_s).min(last_s);
    match motion.state(inside_s)? {
        Some(state) if (inside_s - epoch.tdb_s()).abs() <= 0.5 => Ok((inside_s, state)),
        _ => {
            let [first, last] = [first_s, last_s].map(Epoch::from_tdb_s);
            Err(FileError::because(format!(
                "the track has no state on {epoch}; apart from any gaps it covers {first} to {last}"
            )))
        }
    }
}
