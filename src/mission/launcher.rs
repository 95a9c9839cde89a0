//! Launchers: the mass that each can send against C3, built in or the user's own.

use std::fmt;
use std::ops::Deref;

use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Mission;
use crate::bodies::Planet;
use crate::bodies::names::suggestion;

/// Every built-in launcher flies from Cape Canaveral.
const CAPE_LATITUDE_DEG: f64 = 28.5;

/// As a slice it is its curve: points (C3 in km²/s², mass in kg) by rising C3, and none for no launcher.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Launcher {
    BuiltIn(&'static Rocket),
    Own(Vec<(f64, f64)>),
}

/// A real launcher. Its curve is a planning figure, which ignores the declination.
#[derive(Debug, PartialEq)]
pub(crate) struct Rocket {
    pub(crate) name: &'static str,
    basis: Basis,
    curve: &'static [(f64, f64)],
}

#[derive(Debug, PartialEq)]
enum Basis {
    Published,
    Estimate,
}

/// Read at round values of C3 from the curves of AMAT (github.com/athulpg007/AMAT), and rounded to 5 kg.
/// AMAT checks its curves against the performance site of NASA's Launch Services Program.
#[rustfmt::skip]
pub(crate) const ROCKETS: &[Rocket; 10] = &[
    Rocket { name: "Atlas V 401", basis: Basis::Published, curve: &[
        (1.0, 2975.0), (10.0, 2430.0), (20.0, 1875.0), (30.0, 1390.0), (40.0, 980.0), (50.0, 625.0),
    ] },
    Rocket { name: "Atlas V 551", basis: Basis::Published, curve: &[
        (0.0, 6115.0), (10.0, 5050.0), (20.0, 4160.0), (30.0, 3350.0), (40.0, 2685.0), (50.0, 2125.0),
        (60.0, 1660.0), (70.0, 1240.0), (80.0, 860.0), (90.0, 535.0), (100.0, 230.0),
    ] },
    Rocket { name: "Atlas V 551 with Star 48", basis: Basis::Estimate, curve: &[
        (1.0, 5435.0), (10.0, 4735.0), (20.0, 4060.0), (30.0, 3505.0), (40.0, 2955.0), (50.0, 2510.0),
        (60.0, 2115.0), (70.0, 1790.0), (80.0, 1490.0), (90.0, 1260.0), (100.0, 1050.0),
    ] },
    Rocket { name: "Delta IV Heavy", basis: Basis::Published, curve: &[
        (0.0, 10175.0), (10.0, 8480.0), (20.0, 7025.0), (30.0, 5785.0), (40.0, 4715.0), (50.0, 3790.0),
        (60.0, 3015.0), (70.0, 2340.0), (80.0, 1735.0), (90.0, 1200.0),
    ] },
    Rocket { name: "Falcon Heavy recovered", basis: Basis::Published, curve: &[
        (1.0, 6555.0), (10.0, 5145.0), (20.0, 3835.0), (30.0, 2755.0), (40.0, 1815.0), (50.0, 1030.0),
        (60.0, 335.0),
    ] },
    Rocket { name: "Falcon Heavy expendable", basis: Basis::Published, curve: &[
        (1.0, 14715.0), (10.0, 12435.0), (20.0, 10160.0), (30.0, 8265.0), (40.0, 6625.0), (50.0, 5250.0),
        (60.0, 4100.0), (70.0, 3080.0), (80.0, 2235.0), (90.0, 1465.0), (100.0, 730.0),
    ] },
    Rocket { name: "Falcon Heavy expendable with Star 48", basis: Basis::Estimate, curve: &[
        (1.0, 12185.0), (10.0, 10585.0), (20.0, 9020.0), (30.0, 7640.0), (40.0, 6445.0), (50.0, 5430.0),
        (60.0, 4535.0), (70.0, 3775.0), (80.0, 3150.0), (90.0, 2610.0), (100.0, 2195.0),
    ] },
    Rocket { name: "Vulcan VC6", basis: Basis::Published, curve: &[
        (1.0, 10530.0), (10.0, 9060.0), (20.0, 7580.0), (30.0, 6200.0), (40.0, 5075.0), (50.0, 4065.0),
        (60.0, 3160.0), (70.0, 2380.0), (80.0, 1655.0), (90.0, 985.0), (100.0, 390.0),
    ] },
    Rocket { name: "Vulcan VC6 with Star 48", basis: Basis::Estimate, curve: &[
        (0.0, 10115.0), (10.0, 8695.0), (20.0, 7460.0), (30.0, 6385.0), (40.0, 5420.0), (50.0, 4550.0),
        (60.0, 3845.0), (70.0, 3225.0), (80.0, 2695.0), (90.0, 2270.0), (100.0, 1920.0),
    ] },
    Rocket { name: "SLS Block 1", basis: Basis::Estimate, curve: &[
        (29.0, 14870.0), (30.0, 14595.0), (40.0, 12070.0), (50.0, 9940.0), (60.0, 8180.0), (70.0, 6690.0),
        (80.0, 5415.0), (90.0, 4255.0), (100.0, 3195.0),
    ] },
];

impl Rocket {
    /// Case, spaces and hyphens do not matter.
    pub(crate) fn named(name: &str) -> Option<&'static Self> {
        let key = |name: &str| {
            name.to_lowercase()
                .replace(|c: char| !c.is_alphanumeric(), "")
        };
        ROCKETS.iter().find(|rocket| key(rocket.name) == key(name))
    }

    /// The error suggests the nearest name.
    pub(crate) fn named_or_advice(name: &str) -> Result<&'static Self, String> {
        Self::named(name).ok_or_else(|| {
            let known = suggestion(name, ROCKETS.iter().map(|rocket| rocket.name));
            format!("unknown launcher {name:?}; {known}")
        })
    }

    /// How far its curve can be trusted, and whose it is.
    pub(crate) fn source(&self) -> &'static str {
        match self.basis {
            Basis::Published => {
                "planning figures from AMAT, which follows NASA's Launch Services Program"
            }
            Basis::Estimate => "planning figures from AMAT, which are estimates for this launcher",
        }
    }
}

impl Launcher {
    pub(crate) fn clear(&mut self) {
        *self = Self::default();
    }

    /// The mass that it can send, or none beyond the curve. Short of the curve it is that of the first point.
    pub(crate) fn mass_kg(&self, c3: f64) -> Option<f64> {
        let after = self.iter().position(|point| point.0 >= c3)?;
        let (from, to) = (self[after.saturating_sub(1)], self[after]);
        Some(match after {
            0 => to.1,
            _ => from.1 + (to.1 - from.1) * (c3 - from.0) / (to.0 - from.0),
        })
    }

    /// The greatest C3 at which it can send this mass, if it can at all.
    pub(crate) fn most_c3_for(&self, mass_kg: f64) -> Option<f64> {
        let last = self.iter().rposition(|point| point.1 >= mass_kg)?;
        let from = self[last];
        Some(self.get(last + 1).map_or(from.0, |to| {
            from.0 + (to.0 - from.0) * (from.1 - mass_kg) / (from.1 - to.1)
        }))
    }

    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::BuiltIn(rocket) => rocket.name,
            Self::Own(_) => "the launcher",
        }
    }
}

impl Mission {
    /// The stated latitude of the launch site, or else that of a built-in launcher's.
    pub(crate) fn site_latitude_deg(&self) -> Option<f64> {
        let is_built_in = matches!(self.spacecraft.launcher, Launcher::BuiltIn(_));
        (self.launch.site_latitude_deg)
            .or(is_built_in.then_some(CAPE_LATITUDE_DEG))
            .filter(|_| self.launch.body.planet() == Some(Planet::Earth))
    }
}

impl Default for Launcher {
    fn default() -> Self {
        Self::Own(Vec::new())
    }
}

impl From<Vec<(f64, f64)>> for Launcher {
    fn from(curve: Vec<(f64, f64)>) -> Self {
        Self::Own(curve)
    }
}

impl Deref for Launcher {
    type Target = [(f64, f64)];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        match self {
            Self::BuiltIn(rocket) => rocket.curve,
            Self::Own(curve) => curve,
        }
    }
}

impl Serialize for Launcher {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::BuiltIn(rocket) => rocket.name.serialize(serializer),
            Self::Own(curve) => curve.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Launcher {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NameOrCurve)
    }
}

struct NameOrCurve;

impl<'de> Visitor<'de> for NameOrCurve {
    type Value = Launcher;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a launcher's name in quotes, or a list [(C3, kg), …]")
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<Launcher, E> {
        let rocket = Rocket::named_or_advice(name).map_err(E::custom)?;
        Ok(Launcher::BuiltIn(rocket))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut points: A) -> Result<Launcher, A::Error> {
        let curve = std::iter::from_fn(|| points.next_element().transpose());
        curve.collect::<Result<_, _>>().map(Launcher::Own)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_curve_falls_as_c3_rises() {
        for rocket in ROCKETS {
            let falls = |a: &(f64, f64), b: &(f64, f64)| a.0 < b.0 && a.1 > b.1;
            assert!(rocket.curve.is_sorted_by(falls), "{}", rocket.name);
            assert_eq!(Rocket::named(&rocket.name.to_uppercase()), Some(rocket));
        }
    }

    #[test]
    fn a_curve_is_interpolated_and_never_extrapolated() {
        let launcher = Launcher::from(vec![(10.0, 500.0), (20.0, 300.0)]);
        let masses = [0.0, 10.0, 12.5, 20.0, 20.001].map(|c3| launcher.mass_kg(c3));
        let expected = [Some(500.0), Some(500.0), Some(450.0), Some(300.0), None];
        assert_eq!(masses, expected);
    }

    /// Juno's 3625 kg flew on an Atlas V 551 at a C3 of 31.1, and Europa Clipper's 5.8 t on an expendable
    /// Falcon Heavy at about 41. Planning figures hold reserves that a mission can negotiate away.
    #[test]
    fn the_curves_are_near_what_real_missions_were_given() {
        for (name, c3, flown_kg) in [
            ("Atlas V 551", 31.1, 3625.0),
            ("Falcon Heavy expendable", 41.0, 5800.0),
        ] {
            let sent_kg = Launcher::BuiltIn(Rocket::named(name).unwrap()).mass_kg(c3);
            assert!((sent_kg.unwrap() / flown_kg - 1.0).abs() < 0.15, "{name}");
        }
    }
}
