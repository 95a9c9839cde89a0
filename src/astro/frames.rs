//! The rotation between the ICRF (the equator of J2000) and the ecliptic of J2000.

use super::Vec3;
use super::state::State;

/// The IAU 1976 obliquity at J2000, 84381.448″, which defines the ecliptic of SPICE and Horizons.
const OBLIQUITY_COS: f64 = 0.917_482_062_069_181_8;
/// Of the same angle.
const OBLIQUITY_SIN: f64 = 0.397_777_155_931_913_7;

pub(crate) fn ecliptic_from_icrf(icrf: Vec3) -> Vec3 {
    turn_about_x(icrf, OBLIQUITY_SIN)
}

pub(crate) fn icrf_from_ecliptic(ecliptic: Vec3) -> Vec3 {
    turn_about_x(ecliptic, -OBLIQUITY_SIN)
}

fn turn_about_x(v: Vec3, sin: f64) -> Vec3 {
    Vec3::new(
        v.x,
        OBLIQUITY_COS * v.y + sin * v.z,
        OBLIQUITY_COS * v.z - sin * v.y,
    )
}

/// The axes along which a file gives its vectors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Frame {
    Icrf,
    Ecliptic,
}

impl Frame {
    /// Turns a state given in this frame into the ecliptic.
    pub(crate) fn to_ecliptic(self, state: State) -> State {
        match self {
            Self::Icrf => {
                State::from_vectors(ecliptic_from_icrf(state.r()), ecliptic_from_icrf(state.v()))
            }
            Self::Ecliptic => state,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ecliptic_pole_is_at_eighteen_hours_and_the_complement_of_the_obliquity() {
        let pole = icrf_from_ecliptic(Vec3::z());
        assert!((pole.y.atan2(pole.x).to_degrees() + 90.0).abs() < 1e-13);
        assert!((pole.z.acos().to_degrees() * 3600.0 - 84_381.448).abs() < 1e-8);
    }

    #[test]
    fn the_rotations_undo_each_other() {
        let v = Vec3::new(1.0, -2.0, 3.0);
        assert!((ecliptic_from_icrf(icrf_from_ecliptic(v)) - v).norm() < 1e-15);
    }
}
