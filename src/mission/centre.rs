//! The central body: what a mission's conics go round, and its positions are measured from.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::Mission;
use crate::astro::flyby::LEAST_VINF_KM_S;
use crate::astro::frames::ecliptic_from_icrf;
use crate::astro::time::Epoch;
use crate::astro::{SUN_MU_KM3_S2, State, Vec3};
use crate::bodies::place::{Place, SUN_RADIUS_KM};
use crate::bodies::shape::Shape;
use crate::bodies::{Body, Ephemeris, EphemerisError, Planet, Satellite, centres};

/// A leg this long goes round the Sun, far from Earth, whether it ends at Earth or at the Moon.
pub(super) const LEAST_LOOP_DAYS: f64 = 100.0;

/// The axes are those of the ecliptic of J2000 about any centre.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Centre {
    #[default]
    Sun,
    /// The planet's own centre, not the barycentre that it shares with its moons.
    Planet(Planet),
}

impl Centre {
    pub(crate) const EARTH: Self = Self::Planet(Planet::Earth);
    /// The Sun, and the planets that have a moon to aim at.
    pub(crate) const ALL: [Self; 4] = [
        Self::Sun,
        Self::EARTH,
        Self::Planet(Planet::Jupiter),
        Self::Planet(Planet::Saturn),
    ];

    pub(crate) fn planet(self) -> Option<Planet> {
        match self {
            Self::Sun => None,
            Self::Planet(planet) => Some(planet),
        }
    }

    pub(crate) fn is_sun(&self) -> bool {
        *self == Self::Sun
    }

    pub(crate) fn body(self) -> Body {
        self.planet().map_or_else(|| Place::Sun.into(), Body::from)
    }

    pub(crate) fn name(self) -> &'static str {
        self.planet().map_or("Sun", Planet::name)
    }

    /// Of the body's own centre.
    pub(crate) fn naif_id(self) -> i32 {
        match self {
            Self::Sun => centres::SUN,
            Self::EARTH => Planet::Earth.naif_id(),
            Self::Planet(planet) => 100 * planet.naif_id() + 99,
        }
    }

    /// Without its moons.
    pub(crate) fn mu_km3_s2(self) -> f64 {
        self.planet().map_or(SUN_MU_KM3_S2, Planet::mu_km3_s2)
    }

    pub(crate) fn radius_km(self) -> f64 {
        self.planet().map_or(SUN_RADIUS_KM, Planet::radius_km)
    }

    /// Those that a mission can meet, from the planet outwards.
    pub(crate) fn moons(self) -> Vec<Body> {
        match self {
            Self::Sun => Vec::new(),
            Self::EARTH => vec![Planet::Moon.into()],
            Self::Planet(planet) => Vec::from_iter(Satellite::of(planet).iter().map(|&m| m.into())),
        }
    }

    /// Whether `body` is the central planet itself.
    pub(crate) fn is(self, body: &Body) -> bool {
        !self.is_sun() && body.planet() == self.planet()
    }

    pub(crate) fn has_moon(self, body: &Body) -> bool {
        (body.moon_orbit()).is_some_and(|orbit| Self::Planet(orbit.planet) == self)
    }

    /// The mean time in which a body goes round it.
    pub(crate) fn period_s(self, body: &Body) -> f64 {
        match body.moon_orbit() {
            Some(orbit) if self.has_moon(body) => orbit.period_s,
            _ if self.is(body) => f64::INFINITY,
            _ => body.period_s(),
        }
    }

    /// A body's mean distance from it. Of the planet itself, that of a low orbit.
    pub(crate) fn orbit_radius_km(self, body: &Body) -> f64 {
        match body.moon_orbit() {
            Some(orbit) if self.has_moon(body) => orbit.radius_km,
            _ if self.is(body) => body.radius_km() + body.safe_altitude_km(),
            _ => body.semi_major_axis_km(),
        }
    }

    /// Any slower, and the centre's tide decides whether the spacecraft leaves the body at all. At a moon
    /// it is half the speed of an orbit at the edge of its sphere of influence.
    pub(crate) fn least_vinf_km_s(self, body: &Body) -> f64 {
        if !self.has_moon(body) {
            return LEAST_VINF_KM_S;
        }
        (50.0 * (body.mu_km3_s2() / body.sphere_of_influence_km()).sqrt()).floor() / 100.0
    }

    pub(crate) fn state_of(
        self,
        body: &Body,
        tdb_s: f64,
        ephemeris: &Ephemeris,
    ) -> Result<State, EphemerisError> {
        let epoch = Epoch::from_tdb_s(tdb_s);
        match self {
            Self::Sun => ephemeris.state(body, epoch),
            Self::Planet(planet) => ephemeris.state_about(body, &planet.into(), epoch),
        }
    }
}

/// What an orbit's inclination is measured from: at Earth the pole of J2000, and elsewhere the IAU's of then.
pub(crate) fn equator_pole(planet: Planet) -> Vec3 {
    match planet {
        Planet::Earth => ecliptic_from_icrf(Vec3::z()),
        _ => Shape::of(planet, 0.0).pole,
    }
}

/// As it stands in a sentence.
impl fmt::Display for Centre {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.planet().map_or("the Sun", Planet::name))
    }
}

impl Serialize for Centre {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl<'de> Deserialize<'de> for Centre {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        let is_named = |centre: &Self| centre.name().eq_ignore_ascii_case(name.trim());
        Self::ALL.into_iter().find(is_named).ok_or_else(|| {
            de::Error::custom(format!(
                "{name:.60} cannot be a centre; allowed: {}",
                Self::ALL.map(Self::name).join(", ")
            ))
        })
    }
}

impl Mission {
    /// The stated centre, or else [`Self::natural_centre`].
    pub(crate) fn centre(&self) -> Centre {
        self.centre.unwrap_or_else(|| self.natural_centre())
    }

    /// The planet, if the mission meets a moon of it and nothing outside its system; otherwise the Sun.
    /// A return to the planet itself goes round the Sun, as does a long leg at Earth.
    pub(crate) fn natural_centre(&self) -> Centre {
        let Some(orbit) = self.bodies().find_map(Body::moon_orbit) else {
            return Centre::Sun;
        };
        let centre = Centre::Planet(orbit.planet);
        let leaves = |leg: usize| {
            let is_return = centre.is(self.body(leg)) && centre.is(self.body(leg + 1));
            centre == Centre::EARTH && (is_return || self.is_long_flight(leg))
        };
        let is_inside = |body: &Body| centre.is(body) || centre.has_moon(body);
        match self.bodies().all(is_inside) && !(0..self.legs.len()).any(leaves) {
            true => centre,
            false => Centre::Sun,
        }
    }

    /// Whether a leg is flown, and for so long that it cannot stay near Earth.
    pub(super) fn is_long_flight(&self, leg: usize) -> bool {
        let leg = &self.legs[leg];
        leg.stay.is_none() && leg.days.is_some_and(|days| days.0 >= LEAST_LOOP_DAYS)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn centre_of(from: &str, legs: &str) -> &'static str {
        let launch = format!(r#"(body: "{from}", earliest: "2030-01-01", latest: "2030-02-01")"#);
        let text = format!("(format: 1, launch: {launch}, legs: [{legs}])");
        Mission::from_ron(&text).unwrap().centre().name()
    }

    #[test]
    fn the_default_is_the_planet_only_if_the_flight_stays_among_its_moons() {
        for (from, legs, centre) in [
            ("Ganymede", r#"(to: "Callisto")"#, "Jupiter"),
            ("Titan", r#"(to: "Titan", days: (150, 200))"#, "Saturn"),
            ("Earth", r#"(to: "Moon"), (to: "Earth")"#, "Earth"),
            ("Earth", r#"(to: "Earth")"#, "Sun"),
            ("Earth", r#"(to: "Moon"), (to: "Mars")"#, "Sun"),
            ("Earth", r#"(to: "Moon", days: (300, 400))"#, "Sun"),
            ("Earth", r#"(to: "Earth"), (to: "Moon")"#, "Sun"),
            ("Europa", r#"(to: "Titan")"#, "Sun"),
        ] {
            assert_eq!(centre_of(from, legs), centre, "{from}, {legs}");
        }
    }
}
