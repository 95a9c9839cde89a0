//! The rotations from the ICRF (the equator of J2000) and other inertial frames to the ecliptic of J2000.

use nalgebra::Rotation3;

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

/// Of an ecliptic vector, in the equator of J2000. The right ascension is from 0 to 360.
pub(crate) fn right_ascension_and_declination_deg(ecliptic: Vec3) -> (f64, f64) {
    let v = icrf_from_ecliptic(ecliptic);
    (
        v.y.atan2(v.x).to_degrees().rem_euclid(360.0),
        latitude_deg(v, Vec3::z()),
    )
}

/// The angle of a vector above the equator of a unit `pole`.
pub(crate) fn latitude_deg(v: Vec3, pole: Vec3) -> f64 {
    v.dot(&pole).atan2(v.cross(&pole).norm()).to_degrees()
}

fn turn_about_x(v: Vec3, sin: f64) -> Vec3 {
    Vec3::new(
        v.x,
        OBLIQUITY_COS * v.y + sin * v.z,
        OBLIQUITY_COS * v.z - sin * v.y,
    )
}

/// NAIF's built-in inertial frames, in the order of their numbers. Each has the rotation vector, in
/// radians, of the matrix that the SPICE toolkit N0067 gives from it to J2000.
#[rustfmt::skip]
const NAIF_FRAMES: [(&str, [f64; 3]); 21] = [
    ("J2000", [0.0, 0.0, 0.0]),
    ("B1950", [2.334285674706072e-09, -0.0048591241604307054, 0.011179214975727257]),
    ("FK4", [-3.849610246289443e-09, -0.004859124171952931, 0.011181760242545016]),
    ("DE-118", [-3.926761709869487e-09, -0.0048591241720966506, 0.01118179199777865]),
    ("DE-96", [-2.503287760421315e-09, -0.004859124169444825, 0.011181206101597835]),
    ("DE-102", [7.335400476857216e-10, -0.004859124163413819, 0.01117987383622351]),
    ("DE-108", [-3.290114899850148e-09, -0.004859124170910659, 0.011181529956499597]),
    ("DE-111", [-4.591677758777005e-09, -0.004859124173335244, 0.011182065674563146]),
    ("DE-114", [-4.17824014462378e-09, -0.004859124172565109, 0.011181895505295903]),
    ("DE-122", [-3.927350652339672e-09, -0.004859124172097749, 0.01118179224018501]),
    ("DE-125", [-4.443264256246637e-09, -0.004859124173058788, 0.011182004588159522]),
    ("DE-130", [-3.846076591467494e-09, -0.004859124171946349, 0.011181758788106837]),
    ("GALACTIC", [1.174260665061153, -0.4769204746146532, -1.699213219174585]),
    ("DE-200", [0.0, 0.0, 0.0]),
    ("DE-202", [0.0, 0.0, 0.0]),
    ("MARSIAU", [0.6094273255142302, 0.269304214701599, 0.802212359001235]),
    ("ECLIPJ2000", [0.40909280422232897, 0.0, 0.0]),
    ("ECLIPB1950", [0.40920109945940575, -0.002503827089548022, 0.012016972530325562]),
    ("DE-140", [1.2333003395230169e-08, -0.004859072471051913, 0.01118204718062276]),
    ("DE-142", [1.2085255307647171e-08, -0.004859072995613089, 0.011182046792265659]),
    ("DE-143", [4.591469501771106e-09, -0.004859061823150908, 0.011182051349839423]),
];

/// The axes along which a file gives its vectors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Frame {
    Icrf,
    Ecliptic,
    /// By its index among NAIF's inertial frames.
    OtherInertial(usize),
}

impl Frame {
    /// None for a frame that turns, or that a frames kernel defines.
    pub(crate) fn from_naif_id(id: i32) -> Option<Self> {
        match id {
            1 => Some(Self::Icrf),
            17 => Some(Self::Ecliptic),
            2..=21 => Some(Self::OtherInertial(id as usize - 1)),
            _ => None,
        }
    }

    /// By the name that NAIF, CCSDS, GMAT or STK gives it, whatever the case and the punctuation.
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        let plain = |name: &str| {
            name.to_ascii_uppercase()
                .replace(|c: char| !c.is_ascii_alphanumeric(), "")
        };
        match plain(name).as_str() {
            "ICRF" | "ICRF1" | "ICRF2" | "ICRF3" | "ICRS" | "GCRF" | "EME2000" | "EMEJ2000"
            | "MJ2000EQ" | "ICRFJ2000" | "ICRFJ20000" | "EQUATORJ2000" | "J2000EQUATOR" => {
                Some(Self::Icrf)
            }
            "EMO2000" | "MJ2000EC" | "J2000ECLIPTIC" | "ECLIPTICJ2000" | "ECLIPTICOFJ2000"
            | "ECLIPTICOFJ20000" | "ECLIPTIC" => Some(Self::Ecliptic),
            name => (1..)
                .zip(NAIF_FRAMES)
                .find(|(_, (known, _))| plain(known) == name)
                .and_then(|(id, _)| Self::from_naif_id(id)),
        }
    }

    /// Turns a state given in this frame into the ecliptic.
    pub(crate) fn to_ecliptic(self, state: State) -> State {
        match self {
            Self::Icrf => {
                State::from_vectors(ecliptic_from_icrf(state.r()), ecliptic_from_icrf(state.v()))
            }
            Self::Ecliptic => state,
            Self::OtherInertial(index) => {
                let to_icrf = Rotation3::new(Vec3::from(NAIF_FRAMES[index].1));
                Self::Icrf.to_ecliptic(State::from_vectors(
                    to_icrf * state.r(),
                    to_icrf * state.v(),
                ))
            }
        }
    }
}

/// The lesser angle about the z axis from one position to another; positive anticlockwise.
pub(crate) fn longitude_change_rad(from: Vec3, to: Vec3) -> f64 {
    from.xy().perp(&to.xy()).atan2(from.xy().dot(&to.xy()))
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
