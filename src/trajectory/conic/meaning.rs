//! What a decision variable stands for, in the words and the units of those who watch a search.

use crate::astro::{AU_KM, DAY_S};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Meaning {
    /// In seconds of TDB.
    Launch,
    LegTime,
    Branch,
    DepartureSpeed,
    DepartureLongitude,
    DepartureLatitudeSine,
    CoastShare,
    TurnShare,
    TurnPlane,
    ConeAngle,
    EndLongitude,
    EndLatitude,
    LogPerihelion,
    DiveTilt,
    TiltShare,
    /// Of the low-thrust leg with this index.
    Revolutions(usize),
    Winding(usize),
    /// A benchmark's, which is known by its place.
    Unnamed,
}

impl Meaning {
    /// Its name within a leg, and the unit of [`Self::shown`].
    pub(crate) fn texts(self) -> (&'static str, &'static str) {
        match self {
            Self::Launch => ("launch", ""),
            Self::LegTime => ("time", "days"),
            Self::Branch => ("branch", ""),
            Self::DepartureSpeed => ("v∞ out", "km/s"),
            Self::DepartureLongitude => ("longitude of v∞", "deg"),
            Self::DepartureLatitudeSine => ("latitude of v∞", "deg"),
            Self::CoastShare => ("time to the DSM", "%"),
            Self::TurnShare => ("flyby's turn", "% of the most"),
            Self::TurnPlane => ("flyby's plane", "deg"),
            Self::ConeAngle => ("angle on the cone", "deg"),
            Self::EndLongitude => ("longitude of the end", "deg"),
            Self::EndLatitude => ("latitude of the end", "deg"),
            Self::LogPerihelion => ("perihelion", "AU"),
            Self::DiveTilt => ("tilt", "deg"),
            Self::TiltShare => ("tilt", "% of the most"),
            Self::Revolutions(_) => ("revolutions", ""),
            Self::Winding(_) => ("winding of the shape", ""),
            Self::Unnamed => ("variable", ""),
        }
    }

    /// Of a value as the model reads it.
    pub(crate) fn shown(self, value: f64) -> f64 {
        match self {
            Self::LegTime => value / DAY_S,
            Self::DepartureLatitudeSine => value.clamp(-1.0, 1.0).asin().to_degrees(),
            Self::LogPerihelion => value.exp() / AU_KM,
            Self::CoastShare | Self::TurnShare | Self::TiltShare => 100.0 * value,
            Self::DepartureLongitude
            | Self::TurnPlane
            | Self::ConeAngle
            | Self::EndLongitude
            | Self::EndLatitude
            | Self::DiveTilt => value.to_degrees(),
            Self::Launch
            | Self::Branch
            | Self::DepartureSpeed
            | Self::Revolutions(_)
            | Self::Winding(_)
            | Self::Unnamed => value,
        }
    }
}
