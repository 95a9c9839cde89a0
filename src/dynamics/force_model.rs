//! The force model: the sum of the forces on a spacecraft anywhere in the solar system.

use nalgebra::Matrix3;

use super::near_body::{NearBody, point_mass_mu_km3_s2};
use super::perturbations::{Perturbations, PlanetSet};
use super::{FlightError, forces};
use crate::astro::{SUN_MU_KM3_S2, State, Vec3};
use crate::bodies::shape::Shape;
use crate::bodies::{Ephemeris, Planet};

/// One of the forces, for reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Force {
    Sun,
    /// Its pull on the spacecraft less its pull on the Sun.
    Planet(Planet),
    Moons,
    Radiation,
    SunJ2,
    PlanetJ2,
    Relativity,
    Drag,
}

impl Force {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Sun => "Sun",
            Self::Planet(planet) => planet.name(),
            Self::Moons => "Large moons",
            Self::Radiation => "Radiation pressure",
            Self::SunJ2 => "J2 of the Sun",
            Self::PlanetJ2 => "J2 of the planet",
            Self::Relativity => "Relativity",
            Self::Drag => "Drag",
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Attractor {
    planet: Planet,
    mu_km3_s2: f64,
    /// The sphere of influence, inside which the planet is more than a point.
    sphere_km: f64,
    /// The radius of the uniform ball that stands for it: zero, except in a draft.
    ball_km: f64,
}

impl Attractor {
    fn pull_km_s2(&self, from_planet: Vec3) -> Vec3 {
        if from_planet.norm_squared() < self.ball_km.powi(2) {
            return forces::ball(self.mu_km3_s2, self.ball_km, from_planet);
        }
        forces::point_mass(self.mu_km3_s2, from_planet)
    }

    fn gradient(&self, from_planet: Vec3) -> Matrix3<f64> {
        if from_planet.norm_squared() < self.ball_km.powi(2) {
            return Matrix3::from_diagonal_element(-self.mu_km3_s2 / self.ball_km.powi(3));
        }
        forces::point_mass_gradient(self.mu_km3_s2, from_planet)
    }

    fn is_near(&self, from_planet: Vec3) -> bool {
        from_planet.norm_squared() < self.sphere_km.powi(2)
    }
}

/// The Sun, a set of planets, and the perturbations.
///
/// Velocities and accelerations are always heliocentric. Positions are measured from a centre,
/// which is a mere change of coordinates: it keeps the digits of a close pass and alters no force.
#[derive(Clone, Debug)]
pub(crate) struct ForceModel<'a> {
    ephemeris: &'a Ephemeris,
    perturbations: Perturbations,
    planets: PlanetSet,
    attractors: Vec<Attractor>,
    sun: Shape,
    grade: Grade,
}

/// What the flights of a chain under a force model are for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Grade {
    /// A trajectory that is delivered.
    Exact,
    /// One that will be closed again, and so is flown less accurately.
    Draft,
    /// A stage on the way from patched conics, which are exact as `mass_share` vanishes. The planets
    /// are bare points with that share of their mass, and cannot be hit.
    Weakened { mass_share: f64 },
}

/// Where everything is at one time, seen from one centre.
#[derive(Clone, Copy, Default)]
pub(super) struct Snapshot {
    tdb_s: f64,
    /// Heliocentric.
    pub centre_r_km: Vec3,
    pub centre_v_km_s: Vec3,
    /// In the order of the attractors.
    planets_km: [Vec3; Planet::ALL.len()],
    /// How the planets pull the Sun.
    sun_km_s2: Vec3,
}

impl<'a> ForceModel<'a> {
    pub(crate) fn new(
        ephemeris: &'a Ephemeris,
        perturbations: Perturbations,
        planets: PlanetSet,
    ) -> Self {
        let attractor = |planet| Attractor {
            planet,
            mu_km3_s2: point_mass_mu_km3_s2(planet),
            sphere_km: planet.sphere_of_influence_km(),
            ball_km: 0.0,
        };
        Self {
            ephemeris,
            perturbations,
            planets,
            attractors: planets.iter().map(attractor).collect(),
            sun: Shape::of_sun(),
            grade: Grade::Exact,
        }
    }

    /// The same for a draft. Shown a moon, an optimiser would steer for a gravity assist that the
    /// design does not have. So the large moons are left out, and unless the Moon is among the
    /// bodies that are `met`, its mass is spread through its sphere of influence.
    pub(crate) fn draft(&self, met: PlanetSet) -> Self {
        let mut forces = self.clone();
        (forces.perturbations.moons, forces.grade) = (false, Grade::Draft);
        for attractor in &mut forces.attractors {
            if attractor.planet == Planet::Moon && !met.contains(Planet::Moon) {
                (attractor.ball_km, attractor.sphere_km) = (attractor.sphere_km, 0.0);
            }
        }
        forces
    }

    /// The same as a stage of a continuation.
    pub(crate) fn weakened(&self, mass_share: f64) -> Self {
        let perturbations = Perturbations {
            radiation_m2_kg: self.perturbations.radiation_m2_kg * mass_share,
            ..Perturbations::default()
        };
        let mut forces = Self {
            perturbations,
            ..self.clone()
        };
        for attractor in &mut forces.attractors {
            attractor.mu_km3_s2 *= mass_share;
        }
        forces.grade = Grade::Weakened { mass_share };
        forces
    }

    pub(super) fn grade(&self) -> Grade {
        self.grade
    }

    /// None unless the forces are weakened.
    pub(super) fn mass_share(&self) -> Option<f64> {
        match self.grade {
            Grade::Weakened { mass_share } => Some(mass_share),
            Grade::Exact | Grade::Draft => None,
        }
    }

    pub(crate) fn ephemeris(&self) -> &'a Ephemeris {
        self.ephemeris
    }

    pub(crate) fn perturbations(&self) -> Perturbations {
        self.perturbations
    }

    pub(crate) fn planets(&self) -> PlanetSet {
        self.planets
    }

    /// The same without drag.
    pub(crate) fn airless(&self) -> Self {
        Self {
            perturbations: Perturbations {
                drag_m2_kg: 0.0,
                ..self.perturbations
            },
            ..self.clone()
        }
    }

    /// The velocity relative to a planet.
    fn relative(&self, planet: Planet, tdb_s: f64, v_km_s: Vec3) -> Result<Vec3, FlightError> {
        Ok(v_km_s - self.ephemeris.planet_state(planet, tdb_s)?.v())
    }

    /// `centre` is `None` for the Sun.
    pub(super) fn snapshot(
        &self,
        centre: Option<Planet>,
        tdb_s: f64,
    ) -> Result<Snapshot, FlightError> {
        let mut snapshot = Snapshot {
            tdb_s,
            ..Snapshot::default()
        };
        if let Some(planet) = centre {
            let state = self.ephemeris.planet_state(planet, tdb_s)?;
            (snapshot.centre_r_km, snapshot.centre_v_km_s) = (state.r(), state.v());
        }
        for (attractor, from_centre_km) in self.attractors.iter().zip(&mut snapshot.planets_km) {
            let r_km = if centre == Some(attractor.planet) {
                snapshot.centre_r_km
            } else {
                self.ephemeris.planet_position(attractor.planet, tdb_s)?
            };
            *from_centre_km = r_km - snapshot.centre_r_km;
            snapshot.sun_km_s2 -= forces::point_mass(attractor.mu_km3_s2, r_km);
        }
        Ok(snapshot)
    }

    pub(super) fn acceleration(
        &self,
        snapshot: &Snapshot,
        r_km: Vec3,
        v_km_s: Vec3,
    ) -> Result<Vec3, FlightError> {
        let from_sun = r_km + snapshot.centre_r_km;
        let mut sum =
            forces::radiation(self.perturbations.radiation_m2_kg, from_sun) - snapshot.sun_km_s2;
        if self.perturbations.j2 {
            sum += forces::j2(SUN_MU_KM3_S2, &self.sun, from_sun);
        }
        if self.perturbations.relativity {
            sum += forces::relativity(from_sun, v_km_s);
        }
        for (attractor, from_planet) in self.seen_from_planets(snapshot, r_km) {
            sum += attractor.pull_km_s2(from_planet);
            if let Some(near) = self.near_body(attractor, snapshot, from_planet) {
                let v_km_s = self.relative(attractor.planet, snapshot.tdb_s, v_km_s)?;
                sum += near.acceleration(snapshot.tdb_s, from_planet, v_km_s);
            }
        }
        Ok(sum + forces::point_mass(SUN_MU_KM3_S2, from_sun))
    }

    /// The derivatives of the acceleration by position and by velocity. Those of the Sun's J2 and
    /// of relativity, 1e-7 of the whole, are left out.
    pub(super) fn partials(
        &self,
        snapshot: &Snapshot,
        r_km: Vec3,
        v_km_s: Vec3,
    ) -> Result<(Matrix3<f64>, Matrix3<f64>), FlightError> {
        let mu_less_light =
            SUN_MU_KM3_S2 - forces::radiation(self.perturbations.radiation_m2_kg, Vec3::x()).x;
        let mut by_position =
            forces::point_mass_gradient(mu_less_light, r_km + snapshot.centre_r_km);
        let mut by_velocity = Matrix3::zeros();
        for (attractor, from_planet) in self.seen_from_planets(snapshot, r_km) {
            by_position += attractor.gradient(from_planet);
            if let Some(near) = self.near_body(attractor, snapshot, from_planet) {
                let v_km_s = self.relative(attractor.planet, snapshot.tdb_s, v_km_s)?;
                let partials = near.partials(snapshot.tdb_s, from_planet, v_km_s);
                by_position += partials.0;
                by_velocity += partials.1;
            }
        }
        Ok((by_position, by_velocity))
    }

    /// The planet in whose sphere of influence `r_km` lies. Fails inside a planet or the Sun.
    pub(super) fn nearest_centre(
        &self,
        snapshot: &Snapshot,
        r_km: Vec3,
    ) -> Result<Option<Planet>, FlightError> {
        if (r_km + snapshot.centre_r_km).norm() < self.sun.equatorial_radius_km {
            return Err(FlightError::HitsSun);
        }
        let mut centre = None;
        for (attractor, from_planet) in self.seen_from_planets(snapshot, r_km) {
            if let Some(near) = self.near_body(attractor, snapshot, from_planet)
                && near.is_inside(snapshot.tdb_s, from_planet)
            {
                return Err(FlightError::HitsPlanet(attractor.planet));
            }
            if attractor.is_near(from_planet) {
                centre = Some(attractor.planet);
            }
        }
        Ok(centre)
    }

    /// The size, in km/s², of each force that acts on a heliocentric state.
    pub(crate) fn sizes(&self, tdb_s: f64, state: State) -> Result<Vec<(Force, f64)>, FlightError> {
        let (r_km, v_km_s) = (state.r(), state.v());
        let snapshot = self.snapshot(None, tdb_s)?;
        let mut parts = vec![
            (Force::Sun, forces::point_mass(SUN_MU_KM3_S2, r_km)),
            (
                Force::Radiation,
                forces::radiation(self.perturbations.radiation_m2_kg, r_km),
            ),
        ];
        if self.perturbations.j2 {
            parts.push((Force::SunJ2, forces::j2(SUN_MU_KM3_S2, &self.sun, r_km)));
        }
        if self.perturbations.relativity {
            parts.push((Force::Relativity, forces::relativity(r_km, v_km_s)));
        }
        for (attractor, from_planet) in self.seen_from_planets(&snapshot, r_km) {
            let mu = attractor.mu_km3_s2;
            let pull =
                forces::point_mass(mu, from_planet) + forces::point_mass(mu, r_km - from_planet);
            parts.push((Force::Planet(attractor.planet), pull));
            if let Some(near) = self.near_body(attractor, &snapshot, from_planet) {
                let v_km_s = self.relative(attractor.planet, tdb_s, v_km_s)?;
                let near = near.forces(tdb_s, from_planet, v_km_s);
                parts.extend([
                    (Force::PlanetJ2, near.j2),
                    (Force::Drag, near.drag),
                    (Force::Moons, near.moons),
                ]);
            }
        }
        Ok(parts
            .into_iter()
            .map(|(force, part)| (force, part.norm()))
            .filter(|part| part.1 > 0.0)
            .collect())
    }

    fn seen_from_planets<'s>(
        &'s self,
        snapshot: &'s Snapshot,
        r_km: Vec3,
    ) -> impl Iterator<Item = (&'s Attractor, Vec3)> {
        self.attractors
            .iter()
            .zip(&snapshot.planets_km)
            .map(move |(attractor, planet_km)| (attractor, r_km - planet_km))
    }

    fn near_body(
        &self,
        attractor: &Attractor,
        snapshot: &Snapshot,
        from_planet: Vec3,
    ) -> Option<NearBody> {
        (self.mass_share().is_none() && attractor.is_near(from_planet)).then(|| {
            NearBody::within(
                attractor.planet,
                self.perturbations,
                snapshot.tdb_s,
                attractor.sphere_km,
            )
            .on(self.ephemeris.moons())
        })
    }
}
