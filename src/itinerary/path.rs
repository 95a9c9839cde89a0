//! A path as samples: of an itinerary, of a flown mission, or from another program's file.

use crate::astro::State;

/// A time and a state.
pub(crate) type Sample = (f64, State);

/// States in the ecliptic of J2000, to be joined by cubics. An itinerary's are from its centre.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct SampledPath {
    /// Time rises within a segment; between two, the state may jump or time may pass. An itinerary
    /// has one for each arc, with both of its ends.
    pub segments: Vec<Vec<Sample>>,
}

impl SampledPath {
    pub(crate) fn samples(&self) -> impl DoubleEndedIterator<Item = &Sample> {
        self.segments.iter().flatten()
    }

    /// The first and the last time.
    pub(crate) fn span_s(&self) -> (f64, f64) {
        let times_s = |end: fn(&[Sample]) -> Option<&Sample>| {
            self.segments
                .iter()
                .filter_map(move |segment| Some(end(segment)?.0))
        };
        (
            times_s(<[_]>::first).reduce(f64::min).unwrap_or(0.0),
            times_s(<[_]>::last).reduce(f64::max).unwrap_or(0.0),
        )
    }

    /// By cubic Hermite interpolation; none outside the segments. At a burn it is the state after.
    pub(crate) fn state_at(&self, tdb_s: f64) -> Option<State> {
        self.segments.iter().rev().find_map(|samples| {
            let after = samples.partition_point(|(time_s, _)| *time_s <= tdb_s);
            let before = samples.get(after.checked_sub(1)?)?;
            if before.0 == tdb_s {
                Some(before.1)
            } else {
                Some(hermite(before, samples.get(after)?, tdb_s))
            }
        })
    }
}

/// The cubic through two samples' positions and velocities.
pub(crate) fn hermite(&(from_s, from): &Sample, &(to_s, to): &Sample, tdb_s: f64) -> State {
    let (step_s, since_s) = (to_s - from_s, tdb_s - from_s);
    let mean_km_s = (to.r() - from.r()) / step_s;
    let square = (mean_km_s * 3.0 - from.v() * 2.0 - to.v()) * (since_s / step_s);
    let cube = (from.v() + to.v() - mean_km_s * 2.0) * (since_s / step_s).powi(2);
    State::from_vectors(
        from.r() + (from.v() + square + cube) * since_s,
        from.v() + square * 2.0 + cube * 3.0,
    )
}
