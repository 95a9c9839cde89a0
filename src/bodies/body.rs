//! Anything that a mission can leave, pass or reach.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use serde::de::value::MapAccessDeserializer;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::place::{HEAT_SHIELD_AU, Place, SUN_RADIUS_KM};
use super::planet::Planet;
use super::satellite::{MoonOrbit, Satellite};
use super::small::{self, Record, SmallBody};
use crate::astro::{AU_KM, SUN_MU_KM3_S2};

/// A body that a mission can visit. Made from a [`Planet`], or parsed from a name in any case:
/// that of a planet or of a large moon of Jupiter or Saturn, or the name, number or designation of a
/// well-known asteroid or comet.
/// `Sun`, a distance such as `200 AU`, and a fixed point such as `200 AU at 75.4°, -7.5°`
/// (ecliptic longitude and latitude) are bodies too.
#[derive(Clone, Debug, PartialEq)]
pub struct Body(pub(super) Kind);

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Planet(Planet),
    Satellite(Satellite),
    Small(Arc<SmallBody>),
    /// With its name.
    Place(Arc<(Place, String)>),
}

/// A name that belongs to no body, or to several.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct UnknownBody {
    message: String,
}

impl UnknownBody {
    fn new(name: &str, nearest: Option<String>) -> Self {
        let name: String = name.trim().chars().take(60).collect();
        let message = format!(
            "unknown body {name:?}; {}llowed: {}, {}, an asteroid or comet that `grandtour bodies` lists, one from a catalogue (--catalog), Sun, a distance such as \"200 AU\", or a point such as \"200 AU at 75.4°, -7.5°\"",
            nearest.map_or("a".into(), |nearest| format!("did you mean `{nearest}`? A")),
            Planet::ALL.map(Planet::name).join(", "),
            Satellite::ALL.map(Satellite::name).join(", ")
        );
        Self { message }
    }
}

impl Body {
    /// The planet that this is, if it is one.
    pub fn planet(&self) -> Option<Planet> {
        match &self.0 {
            Kind::Planet(planet) => Some(*planet),
            _ => None,
        }
    }

    pub(crate) fn satellite(&self) -> Option<Satellite> {
        match &self.0 {
            Kind::Satellite(moon) => Some(*moon),
            _ => None,
        }
    }

    /// Whether it is a planet or a moon, and so heavy enough to turn a path.
    pub(crate) fn can_assist(&self) -> bool {
        matches!(self.0, Kind::Planet(_) | Kind::Satellite(_))
    }

    /// The mean orbit about its planet, if this is a moon. Earth's Moon is one.
    pub(crate) fn moon_orbit(&self) -> Option<MoonOrbit> {
        match &self.0 {
            Kind::Satellite(moon) => Some(moon.orbit()),
            Kind::Planet(Planet::Moon) => Some(MoonOrbit::OF_THE_MOON),
            _ => None,
        }
    }

    pub(crate) fn small(&self) -> Option<&SmallBody> {
        match &self.0 {
            Kind::Small(small) => Some(small),
            _ => None,
        }
    }

    pub(crate) fn place(&self) -> Option<Place> {
        match &self.0 {
            Kind::Place(place) => Some(place.0),
            _ => None,
        }
    }

    /// Whether it is the search that says where this is met.
    pub(crate) fn is_placed_by_search(&self) -> bool {
        matches!(self.place(), Some(Place::Sun | Place::Distance { .. }))
    }

    /// As the first release saved it, without an asteroid's number.
    pub(crate) fn without_number(&self) -> Self {
        let bare = |small: &SmallBody| {
            let record = Record {
                number: None,
                ..small.record.clone()
            };
            SmallBody::new(record).ok()
        };
        self.small().and_then(bare).map_or(self.clone(), Self::from)
    }

    /// The English name.
    pub fn name(&self) -> &str {
        match &self.0 {
            Kind::Planet(planet) => planet.name(),
            Kind::Satellite(moon) => moon.name(),
            Kind::Small(small) => &small.record.name,
            Kind::Place(place) => &place.1,
        }
    }

    /// The gravitational parameter, without any moons; zero where it is unknown.
    pub fn mu_km3_s2(&self) -> f64 {
        match &self.0 {
            Kind::Planet(planet) => planet.mu_km3_s2(),
            Kind::Satellite(moon) => moon.mu_km3_s2(),
            Kind::Small(small) => small.mu_km3_s2(),
            Kind::Place(place) if place.0 == Place::Sun => SUN_MU_KM3_S2,
            Kind::Place(_) => 0.0,
        }
    }

    /// The equatorial radius; of a moon, the mean radius.
    pub fn radius_km(&self) -> f64 {
        match &self.0 {
            Kind::Planet(planet) => planet.radius_km(),
            Kind::Satellite(moon) => moon.radius_km(),
            Kind::Small(small) => small.radius_km(),
            Kind::Place(place) if place.0 == Place::Sun => SUN_RADIUS_KM,
            Kind::Place(_) => 0.0,
        }
    }

    /// The lowest altitude of a flyby, where a mission states none.
    pub fn safe_altitude_km(&self) -> f64 {
        match &self.0 {
            Kind::Planet(planet) => planet.safe_altitude_km(),
            Kind::Satellite(moon) => moon.safe_altitude_km(),
            Kind::Place(place) if place.0 == Place::Sun => HEAT_SHIELD_AU * AU_KM - SUN_RADIUS_KM,
            Kind::Place(_) => 0.0,
            Kind::Small(small) => small.radius_km(),
        }
    }

    /// The mean time of one revolution about the Sun, at [`Self::semi_major_axis_km`]; infinite for what is at rest.
    /// A moon's is that of its planet.
    pub fn period_s(&self) -> f64 {
        match &self.0 {
            Kind::Planet(planet) => planet.period_s(),
            Kind::Satellite(moon) => moon.planet().period_s(),
            Kind::Small(small) => small.period_s(),
            Kind::Place(_) => f64::INFINITY,
        }
    }

    /// The mean semi-major axis about the Sun or, for an eccentricity of 0.98 or more, the perihelion distance.
    /// A moon's is that of its planet.
    pub fn semi_major_axis_km(&self) -> f64 {
        match &self.0 {
            Kind::Planet(planet) => planet.semi_major_axis_km(),
            Kind::Satellite(moon) => moon.planet().semi_major_axis_km(),
            Kind::Small(small) => small.typical_distance_km,
            Kind::Place(place) => place.0.distance_km(),
        }
    }

    /// The radius within which motion is best described about this body.
    pub fn sphere_of_influence_km(&self) -> f64 {
        match &self.0 {
            Kind::Planet(planet) => planet.sphere_of_influence_km(),
            Kind::Satellite(moon) => moon.sphere_of_influence_km(),
            Kind::Small(small) => small.sphere_of_influence_km(),
            Kind::Place(_) => 0.0,
        }
    }
}

impl From<Planet> for Body {
    fn from(planet: Planet) -> Self {
        Self(Kind::Planet(planet))
    }
}

impl From<Satellite> for Body {
    fn from(moon: Satellite) -> Self {
        Self(Kind::Satellite(moon))
    }
}

impl From<Place> for Body {
    fn from(place: Place) -> Self {
        Self(Kind::Place(Arc::new((place, place.name()))))
    }
}

impl From<SmallBody> for Body {
    fn from(small: SmallBody) -> Self {
        Self(Kind::Small(Arc::new(small)))
    }
}

impl small::Entry {
    pub(crate) fn body(&self) -> Body {
        self.small_body().into()
    }
}

impl FromStr for Planet {
    type Err = UnknownBody;

    fn from_str(name: &str) -> Result<Self, UnknownBody> {
        let name = name.trim();
        Self::ALL
            .into_iter()
            .find(|planet| planet.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| {
                let nearest = super::names::nearest(name, Self::ALL.map(Self::name));
                UnknownBody::new(name, nearest.map(str::to_owned))
            })
    }
}

impl FromStr for Body {
    type Err = UnknownBody;

    fn from_str(name: &str) -> Result<Self, UnknownBody> {
        let by_naif_id = || {
            let lower = name.trim().to_lowercase();
            super::centres::planet(lower.strip_prefix("naif")?.trim().parse().ok()?)
        };
        let planet = (name.parse::<Planet>().ok().or_else(by_naif_id)).map(Self::from);
        if let Some(body) = planet.or_else(|| Place::parse(name).map(Self::from)) {
            return Ok(body);
        }
        // Elements that a file has given under a moon's name keep that name, as in a saved result.
        if let Some(moon) = Satellite::named(name).filter(|_| small::defined(name).is_none()) {
            small::note_namesakes_of(moon, name);
            return Ok(moon.into());
        }
        small::named(name)
            .map_err(|message| UnknownBody { message })?
            .map(Self::from)
            .ok_or_else(|| UnknownBody::new(name, small::nearest_name(name)))
    }
}

impl fmt::Display for Body {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// A small body is saved with its elements, so that the file means the same whatever catalogue is at hand.
impl Serialize for Body {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.small() {
            Some(small) => small.record.serialize(serializer),
            None => serializer.serialize_str(self.name()),
        }
    }
}

impl<'de> Deserialize<'de> for Body {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NameOrElements)
    }
}

struct NameOrElements;

impl<'de> de::Visitor<'de> for NameOrElements {
    type Value = Body;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a name in straight double quotes, such as \"Earth\", or orbital elements in round brackets")
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<Body, E> {
        name.parse().map_err(E::custom)
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Body, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_map<M: de::MapAccess<'de>>(self, fields: M) -> Result<Body, M::Error> {
        let record = Record::deserialize(MapAccessDeserializer::new(fields))?;
        SmallBody::new(record)
            .inspect(small::define)
            .map(Body::from)
            .map_err(de::Error::custom)
    }
}

impl Serialize for Planet {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl<'de> Deserialize<'de> for Planet {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?
            .parse()
            .map_err(serde::de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_read_in_any_case_and_slips_get_a_suggestion() {
        assert_eq!(" vENUS ".parse(), Ok(Body::from(Planet::Venus)));
        let refusal = "Jupitor".parse::<Body>().unwrap_err().to_string();
        assert!(refusal.contains("did you mean `Jupiter`"), "{refusal}");
        let refusal = "Ganimede".parse::<Body>().unwrap_err().to_string();
        assert!(refusal.contains("did you mean `Ganymede`"), "{refusal}");
    }

    #[test]
    fn a_moons_name_means_the_moon_unless_the_file_gave_it_elements() {
        let moon = Body::from(Satellite::Europa);
        assert_eq!(" europa".parse(), Ok(moon.clone()));
        assert_eq!("NAIF 502".parse(), Ok(moon.clone()));
        assert_eq!(serde_json::to_string(&moon).unwrap(), r#""Europa""#);
        let saved = r#"[{"name": "Europa", "number": 52, "epoch": "2026-06-09", "a_au": 3.09, "e": 0.11,
            "i_deg": 7.5, "node_deg": 128.6, "peri_deg": 343.0, "mean_anomaly_deg": 10.0}, "Europa"]"#;
        let [asteroid, again]: [Body; 2] =
            small::with_definitions(|| serde_json::from_str(saved)).unwrap();
        assert!(asteroid.small().is_some() && again == asteroid);
    }
}
