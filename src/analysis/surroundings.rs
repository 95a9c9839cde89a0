//! What is to be seen close to a body: whence the Sun lights it, and the planet and moons of its system.

use std::f64::consts::TAU;

use crate::astro::{State, Vec3};
use crate::bodies::{Body, Ephemeris};
use crate::mission::Centre;

const ORBIT_POINTS: u32 = 240;

/// Places are from the body that is looked at, along the ecliptic axes.
pub(crate) struct Neighbour {
    pub(crate) body: Body,
    pub(crate) r_km: Vec3,
    /// Of a moon: the ellipse that it is on now. Otherwise empty.
    pub(crate) orbit_km: Vec<Vec3>,
}

/// A unit vector along the ecliptic axes.
pub(crate) fn towards_sun(body: &Body, tdb_s: f64, ephemeris: &Ephemeris) -> Option<Vec3> {
    let state = Centre::Sun.state_of(body, tdb_s, ephemeris).ok()?;
    (-state.r()).try_normalize(0.0)
}

/// The body itself, with its planet if it is a moon, and those moons of the system that the ephemeris has.
pub(crate) fn neighbours(body: &Body, tdb_s: f64, ephemeris: &Ephemeris) -> Vec<Neighbour> {
    let lone = |body: Body, r_km| Neighbour {
        body,
        r_km,
        orbit_km: Vec::new(),
    };
    let planet = (body.moon_orbit().map(|orbit| orbit.planet)).or(body.planet());
    let placed = planet.and_then(|planet| {
        let state = Centre::Planet(planet).state_of(body, tdb_s, ephemeris);
        Some((planet, -state.ok()?.r()))
    });
    let Some((planet, planet_km)) = placed else {
        return vec![lone(body.clone(), Vec3::zeros())];
    };
    let centre = Centre::Planet(planet);
    let moons = centre.moons().into_iter().filter_map(|moon| {
        let state = centre.state_of(&moon, tdb_s, ephemeris).ok()?;
        let ellipse = ellipse_km(state, planet.mu_km3_s2() + moon.mu_km3_s2());
        Some(Neighbour {
            body: moon,
            r_km: planet_km + state.r(),
            orbit_km: ellipse.map(|r_km| planet_km + r_km).collect(),
        })
    });
    Vec::from_iter([lone(planet.into(), planet_km)].into_iter().chain(moons))
}

/// r = p / (1 + e·r̂), once round from the state's own place.
fn ellipse_km(state: State, mu_km3_s2: f64) -> impl Iterator<Item = Vec3> {
    let (outwards, momentum) = (state.r().normalize(), state.r().cross(&state.v()));
    let eccentricity = state.v().cross(&momentum) / mu_km3_s2 - outwards;
    let onwards = momentum.normalize().cross(&outwards);
    (0..=ORBIT_POINTS).map(move |step| {
        let (sin, cos) = (TAU * f64::from(step) / f64::from(ORBIT_POINTS)).sin_cos();
        let way = outwards * cos + onwards * sin;
        way * momentum.norm_squared() / mu_km3_s2 / (1.0 + eccentricity.dot(&way))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bodies::{Planet, Satellite};

    #[test]
    fn from_titan_each_moon_is_on_an_orbit_of_its_own_size_about_saturn() {
        let system = neighbours(&Satellite::Titan.into(), 2e8, &Ephemeris::default());
        let (saturn, moons) = system.split_first().unwrap();
        assert_eq!(
            (saturn.body.planet(), moons.len()),
            (Some(Planet::Saturn), 5)
        );
        assert!(moons[4].r_km.norm() < 1e-6);
        for moon in moons {
            assert!((moon.orbit_km[0] - moon.r_km).norm() < 1e-3);
            let mean_km = moon.body.moon_orbit().unwrap().radius_km;
            // Titan's eccentricity, 0.029, is the greatest.
            let strays = |r_km: &Vec3| ((r_km - saturn.r_km).norm() / mean_km - 1.0).abs() > 0.031;
            assert!(!moon.orbit_km.iter().any(strays), "{}", moon.body);
        }
    }
}
