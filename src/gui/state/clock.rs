//! The one date that every view shows.

use crate::astro::{DAY_S, YEAR_S};
use crate::search::choice;

/// How long the whole span takes to play at the automatic pace.
const WHOLE_SPAN_S: f64 = 20.0;

choice! {
    /// How fast the clock runs.
    #[derive(Default)]
    Pace {
        #[default]
        Whole = "All in 20 s",
        Year = "1 year/s",
        Month = "1 month/s",
        Day = "1 day/s",
        Hour = "1 hour/s",
    }
}

#[derive(Default)]
pub(crate) struct Clock {
    /// Until the user sets it, the clock stays at the end, where the whole path is drawn.
    set_tdb_s: Option<f64>,
    pub(crate) playing: bool,
    pub(crate) pace: Pace,
    /// For its next step only, in seconds to the second.
    greatest_rate: Option<f64>,
}

impl Clock {
    pub(crate) fn now_s(&self, (first_s, last_s): (f64, f64)) -> f64 {
        self.set_tdb_s
            .map_or(last_s, |tdb_s| tdb_s.min(last_s).max(first_s))
    }

    pub(crate) fn is_set(&self) -> bool {
        self.set_tdb_s.is_some()
    }

    pub(crate) fn set(&mut self, tdb_s: f64) {
        self.set_tdb_s = Some(tdb_s);
    }

    /// Stands at an encounter, with a pace at which it can be watched.
    pub(crate) fn close_in(&mut self, tdb_s: f64) {
        *self = Self {
            set_tdb_s: Some(tdb_s),
            playing: false,
            pace: Pace::Hour,
            greatest_rate: None,
        };
    }

    /// Plays on from where it stands, or from the start, at the automatic pace.
    pub(crate) fn play_through(&mut self, span_s: (f64, f64)) {
        (self.playing, self.pace) = (false, Pace::Whole);
        self.play_or_halt(span_s);
    }

    /// Keeps its next step below this many seconds to the second, whatever the pace.
    pub(crate) fn slow_to(&mut self, rate: f64) {
        self.greatest_rate = Some(rate);
    }

    pub(crate) fn reset(&mut self) {
        *self = Self {
            pace: self.pace,
            ..Self::default()
        };
    }

    pub(crate) fn play_or_halt(&mut self, span_s: (f64, f64)) {
        self.playing = !self.playing;
        if self.playing && self.now_s(span_s) >= span_s.1 {
            self.set(span_s.0);
        }
    }

    /// Moves on by `elapsed_s` of the user's time.
    pub(crate) fn advance(&mut self, elapsed_s: f64, span_s: (f64, f64)) {
        let rate = (self.rate(span_s)).min(self.greatest_rate.take().unwrap_or(f64::INFINITY));
        let next_s = self.now_s(span_s) + rate * elapsed_s;
        self.set(next_s);
        if next_s >= span_s.1 {
            self.reset();
        }
    }

    /// The part of `span_s` that plays in `elapsed_s`, around where the clock stands.
    pub(crate) fn span_played_in(&self, elapsed_s: f64, span_s: (f64, f64)) -> (f64, f64) {
        if self.pace == Pace::Whole {
            return span_s;
        }
        let length_s = self.rate(span_s) * elapsed_s;
        let first_s = (self.now_s(span_s) - length_s / 2.0)
            .min(span_s.1 - length_s)
            .max(span_s.0);
        (first_s, (first_s + length_s).min(span_s.1))
    }

    fn rate(&self, span_s: (f64, f64)) -> f64 {
        match self.pace {
            Pace::Whole => (span_s.1 - span_s.0) / WHOLE_SPAN_S,
            Pace::Year => YEAR_S,
            Pace::Month => YEAR_S / 12.0,
            Pace::Day => DAY_S,
            Pace::Hour => DAY_S / 24.0,
        }
    }
}
