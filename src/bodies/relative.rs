//! States that are measured from a body other than the Sun.

use super::body::Body;
use super::ephemeris::{Ephemeris, EphemerisError};
use super::moons;
use super::place::Place;
use super::planet::Planet;
use super::satellite::Satellite;
use crate::astro::time::Epoch;
use crate::astro::{State, Vec3};

impl Ephemeris {
    /// The state of `body` from the centre of `centre` itself, never from the barycentre that it shares
    /// with its moons. The axes are ecliptic.
    ///
    /// Seen from outside its system a planet is that barycentre, so from the Sun this is [`Self::state`].
    pub(crate) fn state_about(
        &self,
        body: &Body,
        centre: &Body,
        epoch: Epoch,
    ) -> Result<State, EphemerisError> {
        if centre.place() == Some(Place::Sun) {
            return self.state(body, epoch);
        }
        let system = |body: &Body| body.satellite().map(Satellite::planet).or(body.planet());
        if system(body).is_some() && system(body) == system(centre) {
            let from_planet = |body: &Body| match body.satellite() {
                Some(moon) => self.satellite_state(moon, epoch.tdb_s()),
                None => Ok(State::from_vectors(Vec3::zeros(), Vec3::zeros())),
            };
            return Ok(from_planet(body)?.minus(from_planet(centre)?));
        }
        let origin = match centre.planet() {
            Some(planet) => self.planet_centre_state(planet, epoch.tdb_s())?,
            None => self.state(centre, epoch)?,
        };
        Ok(self.state(body, epoch)?.minus(origin))
    }

    /// From the centre of its planet.
    pub(crate) fn satellite_state(
        &self,
        moon: Satellite,
        tdb_s: f64,
    ) -> Result<State, EphemerisError> {
        self.require_span(&moon.into(), tdb_s)?;
        Ok(moons::satellite_state(moon, tdb_s))
    }

    /// The heliocentric state of the planet's own centre, where `planet_state` gives its system's barycentre.
    pub(crate) fn planet_centre_state(
        &self,
        planet: Planet,
        tdb_s: f64,
    ) -> Result<State, EphemerisError> {
        if planet == Planet::Pluto {
            return Err(EphemerisError::NoCentre(planet.into()));
        }
        let barycentre = self.planet_state(planet, tdb_s)?;
        Ok(barycentre.minus(moons::barycentre_from_planet(planet, tdb_s)))
    }
}
