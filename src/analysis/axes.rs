//! The axes along which a path is drawn, and the move of a path from one centre to another.

use nalgebra::Matrix3;

use crate::astro::{State, Vec3};
use crate::bodies::{Body, Ephemeris, Planet};
use crate::itinerary::SampledPath;
use crate::mission::{Centre, Mission, equator_pole};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum MapAxes {
    Ecliptic,
    /// A giant planet's equator, in which its moons and rings lie, with x where it rises through the ecliptic.
    Equator(Matrix3<f64>),
    /// x points at this moon, and z along its orbit's angular momentum. Lengths are not scaled, so the moon
    /// moves in and out along x.
    Rotating(Centre, Body),
}

fn from_ecliptic(x: Vec3, z: Vec3) -> Matrix3<f64> {
    Matrix3::from_columns(&[x, z.cross(&x), z]).transpose()
}

impl MapAxes {
    pub(crate) fn inertial(centre: Centre) -> Self {
        // The Moon keeps within 5° of the ecliptic, and not to Earth's equator.
        match centre
            .planet()
            .filter(|planet| *planet != Planet::Earth)
            .map(equator_pole)
        {
            Some(pole) => Self::Equator(from_ecliptic(Vec3::z().cross(&pole).normalize(), pole)),
            None => Self::Ecliptic,
        }
    }

    /// With the last moon of a flight about a planet.
    pub(crate) fn rotating(mission: &Mission) -> Option<Self> {
        let centre = mission.centre();
        let moon = mission
            .bodies()
            .filter(|body| centre.has_moon(body))
            .last()?;
        Some(Self::Rotating(centre, moon.clone()))
    }

    /// The components of an ecliptic vector; not numbers where the ephemeris lacks the moon.
    pub(crate) fn of(&self, tdb_s: f64, r_km: Vec3, ephemeris: &Ephemeris) -> Vec3 {
        match self {
            Self::Ecliptic => r_km,
            Self::Equator(turn) => turn * r_km,
            Self::Rotating(centre, moon) => match centre.state_of(moon, tdb_s, ephemeris) {
                Ok(moon) => {
                    from_ecliptic(moon.r().normalize(), moon.r().cross(&moon.v()).normalize())
                        * r_km
                }
                Err(_) => Vec3::repeat(f64::NAN),
            },
        }
    }
}

/// A state from one centre as it is from another; none where the ephemeris lacks either.
pub(crate) fn recentred_state(
    (tdb_s, state): (f64, State),
    [from, to]: [Centre; 2],
    ephemeris: &Ephemeris,
) -> Option<State> {
    if from == to {
        return Some(state);
    }
    // As an imported track was brought to the Sun, so that it comes back to its own numbers.
    let [from, to] = [from, to].map(|centre| ephemeris.centre_state(centre.naif_id(), tdb_s).ok());
    Some(state.plus(from?).minus(to?))
}

/// The same of a whole path, without the samples that cannot be moved.
pub(crate) fn recentred(
    path: &SampledPath,
    centres: [Centre; 2],
    ephemeris: &Ephemeris,
) -> SampledPath {
    let moved =
        |&(tdb_s, state): &_| Some((tdb_s, recentred_state((tdb_s, state), centres, ephemeris)?));
    let segments = path
        .segments
        .iter()
        .map(|samples| samples.iter().filter_map(moved).collect());
    SampledPath {
        segments: segments.collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moons_lie_in_the_plane_of_the_map_and_the_moon_stays_on_the_rotating_axis() {
        let (ephemeris, saturn) = (Ephemeris::default(), Centre::Planet(Planet::Saturn));
        let (titan, moon) = (&saturn.moons()[4], Body::from(Planet::Moon));
        for tdb_s in (0..40).map(|day| 1e9 + 86_400.0 * f64::from(day)) {
            let r_km = saturn.state_of(titan, tdb_s, &ephemeris).unwrap().r();
            // Its orbit is tilted by under 1° to Saturn's equator, and by 28° to the ecliptic.
            let on_map_km = MapAxes::inertial(saturn).of(tdb_s, r_km, &ephemeris);
            assert!(on_map_km.z.abs() < 0.015 * r_km.norm());
            let state = Centre::EARTH.state_of(&moon, tdb_s, &ephemeris).unwrap();
            let axes = MapAxes::Rotating(Centre::EARTH, moon.clone());
            assert!(
                (axes.of(tdb_s, state.r(), &ephemeris) - Vec3::x() * state.r().norm()).norm()
                    < 1e-6
            );
            assert!(axes.of(tdb_s, state.v(), &ephemeris).y > 0.9);
        }
    }
}
