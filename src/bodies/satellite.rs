//! The moons of Jupiter and Saturn that a mission can aim at, and their constants.

use super::planet::Planet;
use crate::astro::DAY_S;

/// Earth's Moon is not among these: it is in the planets' ephemeris, as [`Planet::Moon`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Satellite {
    Io,
    Europa,
    Ganymede,
    Callisto,
    Enceladus,
    Tethys,
    Dione,
    Rhea,
    Titan,
}

/// A moon's mean orbit about its planet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct MoonOrbit {
    pub planet: Planet,
    /// The mean distance. The planet's bulge makes it up to 0.06 % more than Kepler's law gives for the period.
    pub radius_km: f64,
    /// Sidereal.
    pub period_s: f64,
}

impl MoonOrbit {
    pub(super) const OF_THE_MOON: Self = Self {
        planet: Planet::Earth,
        radius_km: 384_400.0,
        period_s: 27.321_661 * DAY_S,
    };
}

struct Constants {
    name: &'static str,
    naif_id: i32,
    /// JPL's, as in NAIF's gm_de440.tpc.
    mu_km3_s2: f64,
    /// Mean. IAU 2015.
    radius_km: f64,
    /// Our choice, after published tours. Titan's is clear of its air.
    safe_altitude_km: f64,
    orbit_radius_km: f64,
    period_days: f64,
}

/// In the order of `Satellite`.
#[rustfmt::skip]
const CONSTANTS: [Constants; 9] = [
    Constants { name: "Io",        naif_id: 501, mu_km3_s2: 5_959.915, radius_km: 1_821.6, safe_altitude_km: 100.0,   orbit_radius_km: 421_800.0,   period_days: 1.769_137_8 },
    Constants { name: "Europa",    naif_id: 502, mu_km3_s2: 3_202.712, radius_km: 1_560.8, safe_altitude_km: 100.0,   orbit_radius_km: 671_100.0,   period_days: 3.551_181_0 },
    Constants { name: "Ganymede",  naif_id: 503, mu_km3_s2: 9_887.833, radius_km: 2_631.2, safe_altitude_km: 100.0,   orbit_radius_km: 1_070_400.0, period_days: 7.154_553_2 },
    Constants { name: "Callisto",  naif_id: 504, mu_km3_s2: 7_179.283, radius_km: 2_410.3, safe_altitude_km: 200.0,   orbit_radius_km: 1_882_700.0, period_days: 16.689_017 },
    Constants { name: "Enceladus", naif_id: 602, mu_km3_s2: 7.210_367, radius_km: 252.1,   safe_altitude_km: 25.0,    orbit_radius_km: 238_040.0,   period_days: 1.370_218_1 },
    Constants { name: "Tethys",    naif_id: 603, mu_km3_s2: 41.213_53, radius_km: 531.1,   safe_altitude_km: 50.0,    orbit_radius_km: 294_670.0,   period_days: 1.887_802_5 },
    Constants { name: "Dione",     naif_id: 604, mu_km3_s2: 73.116_07, radius_km: 561.4,   safe_altitude_km: 50.0,    orbit_radius_km: 377_420.0,   period_days: 2.736_915_6 },
    Constants { name: "Rhea",      naif_id: 605, mu_km3_s2: 153.941_8, radius_km: 763.8,   safe_altitude_km: 50.0,    orbit_radius_km: 527_070.0,   period_days: 4.517_502_7 },
    Constants { name: "Titan",     naif_id: 606, mu_km3_s2: 8_978.137, radius_km: 2_574.7, safe_altitude_km: 1_000.0, orbit_radius_km: 1_221_870.0, period_days: 15.945_448 },
];

impl Satellite {
    /// Jupiter's and then Saturn's, each from the planet outwards.
    pub(crate) const ALL: [Self; 9] = [
        Self::Io,
        Self::Europa,
        Self::Ganymede,
        Self::Callisto,
        Self::Enceladus,
        Self::Tethys,
        Self::Dione,
        Self::Rhea,
        Self::Titan,
    ];

    /// From the planet outwards.
    pub(crate) fn of(planet: Planet) -> &'static [Self] {
        match planet {
            Planet::Jupiter => &Self::ALL[..4],
            Planet::Saturn => &Self::ALL[4..],
            _ => &[],
        }
    }

    /// By its name in any case, or as in `NAIF 502`.
    pub(crate) fn named(text: &str) -> Option<Self> {
        let text = text.trim().to_lowercase();
        let id = (text.strip_prefix("naif")).and_then(|id| id.trim().parse().ok());
        (Self::ALL.into_iter())
            .find(|moon| moon.name().eq_ignore_ascii_case(&text) || id == Some(moon.naif_id()))
    }

    const fn constants(self) -> &'static Constants {
        &CONSTANTS[self as usize]
    }

    pub(crate) const fn name(self) -> &'static str {
        self.constants().name
    }

    pub(crate) const fn naif_id(self) -> i32 {
        self.constants().naif_id
    }

    pub(crate) const fn planet(self) -> Planet {
        match self {
            Self::Io | Self::Europa | Self::Ganymede | Self::Callisto => Planet::Jupiter,
            _ => Planet::Saturn,
        }
    }

    pub(crate) const fn mu_km3_s2(self) -> f64 {
        self.constants().mu_km3_s2
    }

    pub(crate) const fn radius_km(self) -> f64 {
        self.constants().radius_km
    }

    /// The lowest altitude of a flyby, where a mission states none.
    pub(crate) const fn safe_altitude_km(self) -> f64 {
        self.constants().safe_altitude_km
    }

    pub(crate) const fn orbit(self) -> MoonOrbit {
        MoonOrbit {
            planet: self.planet(),
            radius_km: self.constants().orbit_radius_km,
            period_s: self.constants().period_days * DAY_S,
        }
    }

    /// Laplace's radius, against the planet.
    pub(crate) fn sphere_of_influence_km(self) -> f64 {
        self.orbit().radius_km * (self.mu_km3_s2() / self.planet().mu_km3_s2()).powf(0.4)
    }
}

impl std::fmt::Display for Satellite {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bodies::shape::Shape;

    /// A circular orbit in the equator has n² a³ = (μ + μₘ) (1 + 1.5 J2 (R/a)²).
    #[test]
    fn the_table_follows_the_enum_and_keplers_third_law_about_an_oblate_planet() {
        for moon in Satellite::ALL {
            assert_eq!(moon.name(), format!("{moon:?}"));
            assert!(Satellite::of(moon.planet()).contains(&moon));
            let (orbit, shape) = (moon.orbit(), Shape::of(moon.planet(), 0.0));
            let bulge = 1.5 * shape.j2 * (shape.equatorial_radius_km / orbit.radius_km).powi(2);
            let mu_km3_s2 = (moon.planet().mu_km3_s2() + moon.mu_km3_s2()) * (1.0 + bulge);
            let kepler_s = std::f64::consts::TAU * (orbit.radius_km.powi(3) / mu_km3_s2).sqrt();
            assert!((orbit.period_s / kepler_s - 1.0).abs() < 2e-4, "{moon}");
        }
    }
}
