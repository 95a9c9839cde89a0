//! The rules by which one encounter's date is moved by hand.

use std::ops::{Range, RangeInclusive};

use crate::astro::DAY_S;
use crate::itinerary::Itinerary;
use crate::mission::Mission;

/// A date may miss a bound by this much, as when it is typed to the minute.
const SLACK_S: f64 = 60.0;

pub(crate) fn dates_s(itinerary: &Itinerary) -> Vec<f64> {
    itinerary.encounters.iter().map(|met| met.tdb_s).collect()
}

/// The move of some encounters in a row, all by the same time.
pub(crate) struct DateShift {
    pub(crate) before_s: Vec<f64>,
    pub(crate) moved: Range<usize>,
    /// The shortest leg that it leaves.
    least_leg_s: f64,
}

impl DateShift {
    /// Of one encounter. A resonant return takes whole revolutions, so its other end goes along, if the
    /// mission asks for the resonance or `flown` has one.
    pub(crate) fn of(
        mission: &Mission,
        before_s: Vec<f64>,
        encounter: usize,
        flown: Option<&Itinerary>,
    ) -> Self {
        let is_tied = |leg: &usize| {
            let (asked, found) = (
                &mission.legs[*leg],
                flown.and_then(|flown| flown.resonance_on(*leg)),
            );
            !asked.dsm && (asked.resonance.is_some() || found.is_some_and(|found| found.is_exact()))
        };
        let earlier = (0..encounter).rev().take_while(is_tied).count();
        let later = (encounter..mission.legs.len()).take_while(is_tied).count();
        Self {
            before_s,
            moved: encounter - earlier..encounter + later + 1,
            least_leg_s: DAY_S * if mission.centre().is_sun() { 1.0 } else { 0.05 },
        }
    }

    pub(crate) fn with_later_dates(mut self) -> Self {
        self.moved.end = self.before_s.len();
        self
    }

    /// The shifts with which the legs at both ends last as `leg_s` allows.
    fn shifts_s(&self, leg_s: impl Fn(usize) -> (f64, f64)) -> (f64, f64) {
        let spare_s = |leg: usize| {
            let time_s = self.before_s.get(leg + 1)? - self.before_s[leg];
            Some((leg_s(leg).0 - time_s, leg_s(leg).1 - time_s))
        };
        let free = (f64::NEG_INFINITY, f64::INFINITY);
        let before = self
            .moved
            .start
            .checked_sub(1)
            .and_then(spare_s)
            .unwrap_or(free);
        let after = spare_s(self.moved.end - 1).unwrap_or(free);
        (before.0.max(-after.1), before.1.min(-after.0))
    }

    /// Those that keep the encounters in order. Zero is always one.
    pub(crate) fn possible_s(&self) -> RangeInclusive<f64> {
        let (least_s, most_s) = self.shifts_s(|_| (self.least_leg_s, f64::INFINITY));
        least_s.min(0.0)..=most_s.max(0.0)
    }

    /// Those that keep to the mission's bounds; there may be none.
    pub(crate) fn within_bounds_s(&self, mission: &Mission) -> RangeInclusive<f64> {
        let (mut least_s, mut most_s) = self.shifts_s(|leg| leg_bounds_s(mission, leg));
        if self.moved.start == 0 {
            least_s = least_s.max(mission.launch.earliest.tdb_s() - self.before_s[0]);
            most_s = most_s.min(mission.launch.latest.tdb_s() - self.before_s[0]);
        }
        least_s..=most_s
    }

    /// All the dates, after as much of a shift as is possible.
    pub(crate) fn by(&self, shift_s: f64) -> Vec<f64> {
        let (mut dates_s, possible_s) = (self.before_s.clone(), self.possible_s());
        for date_s in &mut dates_s[self.moved.clone()] {
            *date_s += shift_s.max(*possible_s.start()).min(*possible_s.end());
        }
        dates_s
    }
}

fn leg_bounds_s(mission: &Mission, leg: usize) -> (f64, f64) {
    let (shortest, longest) = mission.leg_days(leg);
    (shortest * DAY_S, longest * DAY_S)
}

pub(crate) fn is_inside_bounds(mission: &Mission, dates_s: &[f64]) -> bool {
    let within = |value_s: f64, (least_s, most_s): (f64, f64)| {
        (least_s - SLACK_S..=most_s + SLACK_S).contains(&value_s)
    };
    let launch = &mission.launch;
    within(dates_s[0], (launch.earliest.tdb_s(), launch.latest.tdb_s()))
        && (dates_s.windows(2).enumerate())
            .all(|(leg, ends_s)| within(ends_s[1] - ends_s[0], leg_bounds_s(mission, leg)))
}
