//! The box of dates and times that a search covers, and how it grows.

use serde::{Deserialize, Serialize};

use super::{Mission, is_default};
use crate::astro::DAY_S;

/// A leg's time within this share of its range from a default bound presses on that bound.
const PRESSING_SHARE: f64 = 0.01;
/// A default that is pressed on moves out by this factor.
const WIDENING: f64 = 2.0;

/// One end of a range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum End {
    Lower,
    Upper,
}

/// Whose rules give the ranges of a search's variables, and so the meaning of a stored point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Edition {
    #[default]
    Present,
    /// That of the files which hold points but no bounds.
    First,
}

/// The launch dates and leg times that are searched.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Bounds {
    pub(crate) launch_tdb_s: (f64, f64),
    pub(crate) leg_days: Vec<(f64, f64)>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) companion: Option<Box<Self>>,
    #[serde(skip)]
    pub(crate) edition: Edition,
}

impl Bounds {
    /// The box with which a search of the mission begins.
    pub(crate) fn of(mission: &Mission) -> Self {
        Self::by(Edition::Present, mission)
    }

    pub(crate) fn by(edition: Edition, mission: &Mission) -> Self {
        let days = |leg| match edition {
            Edition::Present => mission.leg_days(leg),
            Edition::First => mission.first_edition_leg_days(leg),
        };
        let companion = mission.companion_mission();
        Self {
            edition,
            companion: companion.map(|companion| Self::by(edition, &companion).into()),
            ..Self::within_limits(mission, (0..mission.legs.len()).map(days).collect())
        }
    }

    /// What a limit on time rules out need not be searched.
    fn within_limits(mission: &Mission, mut leg_days: Vec<(f64, f64)>) -> Self {
        let (earliest_s, limits) = (mission.launch.earliest.tdb_s(), &mission.limits);
        let shortest_days: f64 = leg_days.iter().map(|days| days.0).sum();
        let spare = |limit_days: Option<f64>| {
            limit_days.map_or(f64::MAX, |days| (days - shortest_days).max(0.0))
        };
        let spare_days = spare(limits.most_days_from(mission.launch.earliest));
        for (least, most) in &mut leg_days {
            *most = most.min(*least + spare_days);
        }
        let until_latest =
            (limits.latest_arrival).map(|latest| (latest.tdb_s() - earliest_s) / DAY_S);
        let latest_s =
            (mission.launch.latest.tdb_s()).min(earliest_s + spare(until_latest) * DAY_S);
        Self {
            launch_tdb_s: (earliest_s, latest_s),
            leg_days,
            companion: None,
            edition: Edition::Present,
        }
    }

    /// The least box that holds this one and the mission's present one.
    pub(crate) fn joined_with_present(&self, mission: &Mission) -> Self {
        let join = |(leg, old): (usize, &(f64, f64))| {
            let (least, most) = mission.leg_days(leg);
            (least.min(old.0), most.max(old.1))
        };
        let companion = mission.companion_mission().zip(self.companion.as_ref());
        Self {
            companion: companion.map(|(mission, old)| old.joined_with_present(&mission).into()),
            ..Self::within_limits(
                mission,
                self.leg_days.iter().enumerate().map(join).collect(),
            )
        }
    }

    /// Whether every date is fixed.
    pub(crate) fn is_a_point(&self) -> bool {
        let mut ranges = self.leg_days.iter().chain([&self.launch_tdb_s]);
        ranges.all(|(least, most)| least == most)
            && self.companion.as_deref().is_none_or(Self::is_a_point)
    }

    /// Whether this could be a box of the mission, as one from a file may not be.
    pub(crate) fn fits(&self, mission: &Mission) -> bool {
        let is_sound = |(least, most): &(f64, f64)| least <= most && (most - least).is_finite();
        let companion_fits = match (mission.companion_mission(), &self.companion) {
            (Some(mission), Some(bounds)) => bounds.fits(&mission),
            (mission, bounds) => mission.is_none() && bounds.is_none(),
        };
        self.leg_days.len() == mission.legs.len()
            && self
                .leg_days
                .iter()
                .chain([&self.launch_tdb_s])
                .all(is_sound)
            && companion_fits
    }

    /// The end of a leg's range that a time presses on, or lies beyond.
    pub(crate) fn pressed_end(&self, leg: usize, days: f64) -> Option<End> {
        let (least, most) = self.leg_days[leg];
        // The range of a long leg dwarfs its lower bound.
        let near = |bound: f64| PRESSING_SHARE * (most - least).min(bound);
        if least == most {
            None
        } else if days >= most - near(most) {
            Some(End::Upper)
        } else {
            (days <= least + near(least)).then_some(End::Lower)
        }
    }

    /// The box with each default moved out that these leg times press on at one of these `ends`, as far
    /// as it may go.
    pub(crate) fn widened_for(
        &self,
        mission: &Mission,
        times_days: impl Iterator<Item = f64>,
        ends: &[End],
    ) -> Self {
        let mut leg_days = self.leg_days.clone();
        for (leg, days) in times_days.enumerate() {
            let ((least, most), widest) = (&mut leg_days[leg], mission.widest_leg_days(leg));
            match self
                .pressed_end(leg, days)
                .filter(|end| mission.legs[leg].days.is_none() && ends.contains(end))
            {
                Some(End::Lower) => *least = (*least / WIDENING).floor().max(widest.0).min(*least),
                Some(End::Upper) => *most = (*most * WIDENING).ceil().min(widest.1).max(*most),
                None => {}
            }
        }
        Self {
            companion: self.companion.clone(),
            ..Self::within_limits(mission, leg_days)
        }
    }
}
