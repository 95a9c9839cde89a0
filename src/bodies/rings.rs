//! The rings of the giant planets that a picture shows. They lie in their planets' equators.

use super::planet::Planet;

/// Of a broad ring, the inner and the outer radius; of a narrow one, its radius twice.
pub(crate) struct Ring {
    pub(crate) radii_km: [f64; 2],
    /// From 0 to 1: our choice, in the order of the optical depths.
    pub(crate) brightness: f64,
}

const fn broad(inner_km: f64, outer_km: f64, brightness: f64) -> Ring {
    Ring {
        radii_km: [inner_km, outer_km],
        brightness,
    }
}

const fn narrow(radius_km: f64, brightness: f64) -> Ring {
    broad(radius_km, radius_km, brightness)
}

// The radii are those of the PDS Ring-Moon Systems Node's tables, to 100 km.
/// The edges of the main ring, which is only dust.
const JUPITER: [Ring; 2] = [narrow(122_500.0, 0.3), narrow(129_000.0, 0.3)];
/// C, B, A and F.
const SATURN: [Ring; 4] = [
    broad(74_700.0, 92_000.0, 0.35),
    broad(92_000.0, 117_600.0, 1.0),
    broad(122_200.0, 136_800.0, 0.7),
    narrow(140_200.0, 0.5),
];
/// 5, which lies between 6 and 4; α, β, γ, δ and ε.
const URANUS: [Ring; 6] = [
    narrow(42_200.0, 0.4),
    narrow(44_700.0, 0.4),
    narrow(45_700.0, 0.4),
    narrow(47_600.0, 0.5),
    narrow(48_300.0, 0.4),
    narrow(51_100.0, 0.8),
];
/// Le Verrier and Adams.
const NEPTUNE: [Ring; 2] = [narrow(53_200.0, 0.3), narrow(62_900.0, 0.4)];

/// From the planet outwards.
pub(crate) fn of(planet: Planet) -> &'static [Ring] {
    match planet {
        Planet::Jupiter => &JUPITER,
        Planet::Saturn => &SATURN,
        Planet::Uranus => &URANUS,
        Planet::Neptune => &NEPTUNE,
        _ => &[],
    }
}
