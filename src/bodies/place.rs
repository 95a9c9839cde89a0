//! Targets that are not bodies in orbit: the Sun, a fixed point, and a distance from the Sun.

use crate::astro::{AU_KM, Vec3};

/// The nominal radius of IAU 2015 resolution B3.
pub(crate) const SUN_RADIUS_KM: f64 = 695_700.0;
/// Where a shield of absorptivity over emissivity 0.5376 reaches 450 °C (Oldenhuis 2010, chapter 10).
pub(crate) const HEAT_SHIELD_AU: f64 = 0.218;
/// From just above the Sun's surface to the inner Oort cloud.
pub(crate) const DISTANCES_AU: std::ops::RangeInclusive<f64> = 0.005..=10_000.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Place {
    /// Met at perihelion, wherever the search puts that.
    Sun,
    /// In the ecliptic frame of J2000.
    Point {
        distance_au: f64,
        longitude_deg: f64,
        latitude_deg: f64,
    },
    /// In whichever direction suits.
    Distance { distance_au: f64 },
}

impl Place {
    /// Reads `Sun`, `200 AU` or `200 AU at 66.9°, 0°`, in any case and with or without the degree signs.
    pub(super) fn parse(name: &str) -> Option<Self> {
        let name = name.trim().to_lowercase();
        if name == "sun" {
            return Some(Self::Sun);
        }
        let number = |text: &str, range: std::ops::RangeInclusive<f64>| {
            let value = text
                .trim()
                .trim_end_matches('°')
                .replace('−', "-")
                .parse()
                .ok();
            value.filter(|value| range.contains(value))
        };
        let (distance, rest) = name.split_once("au")?;
        let distance_au = number(distance, DISTANCES_AU)?;
        if rest.is_empty() {
            return Some(Self::Distance { distance_au });
        }
        let (longitude, latitude) = rest.trim().strip_prefix("at")?.split_once(',')?;
        Some(Self::Point {
            distance_au,
            longitude_deg: number(longitude, -360.0..=360.0)?,
            latitude_deg: number(latitude, -90.0..=90.0)?,
        })
    }

    /// It reads back exactly.
    pub(super) fn name(self) -> String {
        match self {
            Self::Sun => "Sun".into(),
            Self::Distance { distance_au } => format!("{distance_au} AU"),
            Self::Point {
                distance_au,
                longitude_deg,
                latitude_deg,
            } => format!("{distance_au} AU at {longitude_deg}°, {latitude_deg}°"),
        }
    }

    pub(crate) fn at(r_km: Vec3) -> Self {
        Self::Point {
            distance_au: r_km.norm() / AU_KM,
            longitude_deg: r_km.y.atan2(r_km.x).to_degrees(),
            latitude_deg: r_km.z.atan2(r_km.xy().norm()).to_degrees(),
        }
    }

    pub(crate) fn distance_km(self) -> f64 {
        match self {
            Self::Sun => 0.0,
            Self::Point { distance_au, .. } | Self::Distance { distance_au } => distance_au * AU_KM,
        }
    }

    /// None for a distance.
    pub(super) fn position_km(self) -> Option<Vec3> {
        match self {
            Self::Sun => Some(Vec3::zeros()),
            Self::Distance { .. } => None,
            Self::Point {
                longitude_deg,
                latitude_deg,
                ..
            } => {
                let (sin, cos) = longitude_deg.to_radians().sin_cos();
                let (height, level) = latitude_deg.to_radians().sin_cos();
                Some(Vec3::new(cos * level, sin * level, height) * self.distance_km())
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The nose of the bow shock in Oldenhuis 2010, section 2.1.2.
    #[test]
    fn a_point_is_read_placed_and_named() {
        let point = Place::parse(" 200au AT 75.4, −7.5°").unwrap();
        let r_au = point.position_km().unwrap() / AU_KM;
        assert!((r_au - Vec3::new(49.983, 191.886, -26.105)).norm() < 1e-3);
        assert_eq!(point.name(), "200 AU at 75.4°, -7.5°");
        assert_eq!(Place::parse(&point.name()), Some(point));
    }

    #[test]
    fn other_names_and_wild_values_are_not_places() {
        for name in [
            "2008 AU1",
            "Bauersfelda",
            "0 AU",
            "nan AU",
            "200 AU at 5",
            "200 AU at 5, 91",
        ] {
            assert_eq!(Place::parse(name), None, "{name}");
        }
    }
}
