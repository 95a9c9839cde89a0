//! Finds everything that is wrong with a mission before any of it is computed.

mod centre;
mod encounters;
mod goal;
mod limits;
mod low_thrust;
mod route;
mod search;
mod spacecraft;
#[cfg(test)]
mod tests;
mod tour;

use std::fmt;
use std::ops::RangeInclusive;

use super::{Centre, FORMAT, Mission};
use crate::bodies::Ephemeris;
use crate::search::Setting;
pub(crate) use search::MAX_SEQUENCE_FLYBYS;

pub(crate) const MAX_LEGS: usize = 24;
pub(crate) const MAX_REVS: u32 = 20;
const REVS: RangeInclusive<f64> = 0.0..=MAX_REVS as f64;
const DAYS: RangeInclusive<f64> = 0.01..=110_000.0;
const ALTITUDE_KM: RangeInclusive<f64> = 0.0..=1e8;
const SPEED_KM_S: RangeInclusive<f64> = 0.0..=1000.0;
const C3: RangeInclusive<f64> = 0.0..=10_000.0;
const MASS_KG: RangeInclusive<f64> = 0.001..=1e9;
const WEIGHT: RangeInclusive<f64> = 0.0..=1e9;

/// One wrong value.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fault {
    /// The field's path as in a mission file, with lists counted from 0: `legs[1].days`.
    pub(crate) field: String,
    /// The value and what is allowed, worded to follow the field's name.
    pub(crate) complaint: String,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.field, self.complaint)
    }
}

/// A mission that cannot be run. Its message has a line for each wrong value.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", .faults.iter().map(Fault::to_string).collect::<Vec<_>>().join("\n"))]
pub struct InvalidMission {
    pub(crate) faults: Vec<Fault>,
}

impl InvalidMission {
    pub(super) fn unless_empty(faults: Vec<Fault>) -> Result<(), Self> {
        if faults.is_empty() {
            return Ok(());
        }
        Err(Self { faults })
    }

    pub(crate) fn because(field: impl Into<String>, complaint: impl Into<String>) -> Self {
        Self {
            faults: vec![Fault {
                field: field.into(),
                complaint: complaint.into(),
            }],
        }
    }
}

impl Mission {
    /// Every wrong value, in the order of the file. Cheap enough to call on each frame.
    pub(crate) fn faults(&self, ephemeris: &Ephemeris) -> Vec<Fault> {
        let mut check = Check {
            mission: self,
            faults: Vec::new(),
        };
        check.require("format", self.format == FORMAT, || {
            format!("is {}; this version reads format {FORMAT}", self.format)
        });
        if self.tour.is_some() {
            check.tour(ephemeris);
            return check.faults;
        }
        check.launch();
        check.legs();
        check.encounters();
        check.stays();
        check.places();
        check.centre();
        check.arrival();
        check.limits();
        check.arrival_limits();
        // The span of dates means nothing while a leg's time is wrong.
        if check.faults.is_empty() {
            check.ephemeris_span(ephemeris);
        }
        check.companion(ephemeris);
        check.cost();
        check.spacecraft();
        check.margins();
        check.low_thrust();
        check.pareto();
        check.search();
        check.sequences();
        check.faults
    }

    pub(crate) fn validate(&self, ephemeris: &Ephemeris) -> Result<(), InvalidMission> {
        InvalidMission::unless_empty(self.faults(ephemeris))
    }

    /// For a study that needs positions from the Sun, for the reason that `cause` gives.
    pub(crate) fn require_sun_as_centre(&self, cause: &str) -> Result<(), InvalidMission> {
        match self.centre() {
            Centre::Sun => Ok(()),
            Centre::Planet(planet) => Err(InvalidMission::because(
                "centre",
                format!("is {planet}, but {cause}"),
            )),
        }
    }

    /// For a study whose every leg must be an arc about the Sun, for the reason that `cause` gives.
    pub(crate) fn require_sun(&self, cause: &str) -> Result<(), InvalidMission> {
        if self.has_lunar_departure() {
            let complaint =
                format!("is Moon, which is reached on an orbit about Earth, but {cause}");
            return Err(InvalidMission::because("legs[0].to", complaint));
        }
        self.require_sun_as_centre(cause)
    }
}

struct Check<'a> {
    mission: &'a Mission,
    faults: Vec<Fault>,
}

impl Check<'_> {
    /// An injection towards a moon may stay bound to the planet.
    fn c3_range(&self) -> RangeInclusive<f64> {
        let injection = self.mission.injection();
        let least = injection.map_or(*C3.start(), |end| (-0.5 * end.escape_squared()).ceil());
        least..=*C3.end()
    }

    fn refuse(&mut self, field: impl fmt::Display, complaint: String) {
        let field = field.to_string();
        self.faults.push(Fault { field, complaint });
    }

    fn require(
        &mut self,
        field: impl fmt::Display,
        holds: bool,
        complaint: impl FnOnce() -> String,
    ) {
        if !holds {
            self.refuse(field, complaint());
        }
    }

    fn within(
        &mut self,
        field: impl fmt::Display,
        value: impl Into<Option<f64>>,
        range: RangeInclusive<f64>,
    ) {
        if let Some(value) = value.into().filter(|value| !range.contains(value)) {
            self.refuse(field, format!("is {value}; it must be {}", from_to(&range)));
        }
    }

    fn at_most(&mut self, field: impl fmt::Display, number: usize, most: usize) {
        self.within(field, number as f64, 0.0..=most as f64);
    }

    fn count(&mut self, field: impl fmt::Display, count: usize, range: RangeInclusive<usize>) {
        self.require(field, range.contains(&count), || {
            format!("has {count} entries; it must have {}", from_to(&range))
        });
    }

    fn bounds(
        &mut self,
        field: impl fmt::Display,
        bounds: Option<(f64, f64)>,
        range: RangeInclusive<f64>,
    ) {
        let Some((low, high)) = bounds else { return };
        let inside = range.contains(&low) && range.contains(&high);
        self.require(&field, inside, || {
            format!("is ({low}, {high}); both must be {}", from_to(&range))
        });
        self.require(&field, !inside || low <= high, || {
            format!("is ({low}, {high}), which is reversed; the least comes first")
        });
    }

    fn settings(&mut self, parent: &str, settings: &[Setting<'_>]) {
        for setting in settings {
            if let Some(complaint) = setting.complaint() {
                self.refuse(format_args!("{parent}.{}", setting.field), complaint);
            }
        }
    }
}

fn from_to(range: &RangeInclusive<impl fmt::Display>) -> String {
    format!("from {} to {}", range.start(), range.end())
}
