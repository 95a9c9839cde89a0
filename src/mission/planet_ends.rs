//! Flights between a planet and its moon, which begin or end low over the planet and have no v∞ there.

use super::Mission;
use super::centre::Centre;
use super::route::{Arrival, Launch, Leg, USUAL_ENTRY};
use crate::astro::Direction;
use crate::bodies::Planet;

/// These always reach the Moon. A steeper orbit may save a few m/s, but costs a launcher far more.
const USUAL_INCLINATION_DEG: (f64, f64) = (0.0, 30.0);

/// The parking orbit's periapsis, an entry interface or a last periapsis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PlanetEnd {
    pub(crate) planet: Planet,
    pub(crate) radius_km: f64,
    /// Negative downwards.
    pub(crate) flight_path_rad: f64,
    /// The least and the greatest, to the planet's equator.
    pub(crate) inclination_deg: (f64, f64),
}

impl PlanetEnd {
    /// The square of the speed that escapes from there, in km²/s².
    pub(crate) fn escape_squared(&self) -> f64 {
        2.0 * self.planet.mu_km3_s2() / self.radius_km
    }
}

fn inclinations_deg(direction: Direction) -> (f64, f64) {
    match direction {
        Direction::Retrograde => (90.0, 180.0),
        _ => (0.0, 90.0),
    }
}

impl Mission {
    /// Whether it leaves Earth for the Sun's system by way of a flyby of the Moon.
    pub(crate) fn has_lunar_departure(&self) -> bool {
        let is = |encounter: usize, planet| self.body(encounter).planet() == Some(planet);
        self.legs.len() > 1
            && is(0, Planet::Earth)
            && is(1, Planet::Moon)
            && self.centre().is_sun()
            && !self.is_long_flight(0)
            && self.stay_at(1).is_none()
    }

    /// The burn that leaves a parking orbit for one of the planet's moons, if the mission begins so.
    pub(crate) fn injection(&self) -> Option<PlanetEnd> {
        let (launch, first) = (&self.launch, self.legs.first()?);
        let planet = (launch.body.planet().filter(|_| self.tour.is_none()))
            .filter(|_| self.centre().is(&launch.body) || self.has_lunar_departure())?;
        let altitude_km =
            (launch.parking_altitude_km).or(Launch::customary_parking_km(&launch.body))?;
        Some(PlanetEnd {
            planet,
            radius_km: planet.radius_km() + altitude_km,
            flight_path_rad: 0.0,
            inclination_deg: match launch.parking_inclination_deg {
                Some(stated) => stated,
                None if self.is_cislunar() && first.direction == Direction::Prograde => {
                    USUAL_INCLINATION_DEG
                }
                None => inclinations_deg(first.direction),
            },
        })
    }

    /// Where the last leg ends, if that is at the central planet.
    pub(crate) fn homecoming(&self) -> Option<PlanetEnd> {
        let (centre, last) = (self.centre(), self.legs.last()?);
        let planet = centre.planet().filter(|_| centre.is(&last.to))?;
        let surface_km = planet.radius_km();
        let (radius_km, flight_path_rad) = match self.arrival {
            Arrival::Capture { periapsis_km, .. } => (periapsis_km, 0.0),
            Arrival::Flyby | Arrival::Orbit(_) => (last.min_periapsis_km(), 0.0),
            Arrival::Rendezvous => (surface_km + USUAL_ENTRY.0, USUAL_ENTRY.1.to_radians()),
            Arrival::Entry {
                altitude_km,
                flight_path_deg,
                ..
            } => {
                // A parabola that grazes the surface has cos² γ = R/r.
                let grazing_rad = -(surface_km / (surface_km + altitude_km)).sqrt().acos();
                let angle_rad = flight_path_deg.map_or(grazing_rad, f64::to_radians);
                (surface_km + altitude_km, angle_rad)
            }
        };
        Some(PlanetEnd {
            planet,
            radius_km,
            flight_path_rad,
            inclination_deg: inclinations_deg(last.direction),
        })
    }

    /// The end at the planet of a leg that joins a planet and its moon.
    pub(crate) fn planet_end_of(&self, leg: usize) -> Option<PlanetEnd> {
        let injection = self.injection().filter(|_| leg == 0);
        injection.or_else(|| self.homecoming().filter(|_| leg + 1 == self.legs.len()))
    }

    /// How high a search lets a flyby of the Moon be on the way back to Earth, if the mission does not say.
    /// The cheapest such flight would otherwise turn back far short of the Moon.
    pub(crate) fn default_highest_flyby_km(&self) -> Option<f64> {
        /// Somewhat above Artemis II's 6,545 km.
        const USUAL_KM: f64 = 10_000.0;
        let [out, _] = &self.legs[..] else {
            return None;
        };
        let is_fixed = |leg: &Leg| leg.days.is_some_and(|(least, most)| least == most);
        let is_searched = self.is_cislunar() && !self.legs.iter().all(is_fixed);
        (is_searched && out.max_altitude_km.is_none())
            .then(|| USUAL_KM.max(2.0 * out.lowest_altitude_km()))
    }

    /// The mission with that default as its own limit.
    pub(crate) fn as_searched(&self) -> Self {
        let mut mission = self.clone();
        if let Some(altitude_km) = self.default_highest_flyby_km() {
            mission.legs[0].max_altitude_km = Some(altitude_km);
        }
        mission
    }

    /// Whether it flies between Earth and the Moon and nowhere else.
    pub(crate) fn is_cislunar(&self) -> bool {
        self.centre() == Centre::EARTH
    }
}
