//! Which forces act, and on what kind of spacecraft.

use crate::bodies::Planet;

/// The forces beyond point masses, and what they need to know of the spacecraft.
/// The default has them all off.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Perturbations {
    pub moons: bool,
    pub j2: bool,
    pub relativity: bool,
    /// (1 + reflectivity) × area / mass; zero switches radiation pressure off.
    pub radiation_m2_kg: f64,
    /// Drag coefficient × area / mass; zero switches drag off.
    pub drag_m2_kg: f64,
}

/// The bodies that pull as point masses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct PlanetSet(u16);

impl PlanetSet {
    /// The eight planets and the Moon.
    pub(crate) fn major() -> Self {
        Planet::ALL
            .into_iter()
            .filter(|&planet| planet != Planet::Pluto)
            .collect()
    }

    pub(crate) fn contains(self, planet: Planet) -> bool {
        self.0 & bit(planet) != 0
    }

    pub(crate) fn with(self, planet: Planet) -> Self {
        Self(self.0 | bit(planet))
    }

    /// Earth and the Moon leave together: a path from the centre of one starts deep in the pull
    /// of the other.
    pub(crate) fn without_system_of(self, planet: Planet) -> Self {
        match planet {
            Planet::Earth | Planet::Moon => Self(self.0 & !bit(Planet::Earth) & !bit(Planet::Moon)),
            _ => Self(self.0 & !bit(planet)),
        }
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = Planet> {
        Planet::ALL
            .into_iter()
            .filter(move |&planet| self.contains(planet))
    }
}

impl FromIterator<Planet> for PlanetSet {
    fn from_iter<I: IntoIterator<Item = Planet>>(planets: I) -> Self {
        planets.into_iter().fold(Self::default(), Self::with)
    }
}

fn bit(planet: Planet) -> u16 {
    1 << planet as u16
}
