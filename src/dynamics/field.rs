//! The sum of the forces on a spacecraft anywhere in the solar system.

use nalgebra::Matrix3;

use super::model::{Model, PlanetSet};
use super::surroundings::{Surroundings, point_mass_mu_km3_s2};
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
    reach_km: f64,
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

    fn reaches(&self, from_planet: Vec3) -> bool {
        from_planet.norm_squared() < self.reach_km.powi(2)
    }
}

/// The Sun, a set of planets, and the lesser forces of a model.
///
/// Velocities and accelerations are always heliocentric. Positions are measured from a centre,
/// which is a mere change of coordinates: it keeps the digits of a close pass and alters no force.
#[derive(Clone, Debug)]
pub(crate) struct Field<'a> {
    ephemeris: &'a Ephemeris,
    model: Model,
    planets: PlanetSet,
    attractors: Vec<Attractor>,
    sun: Shape,
    grade: Grade,
}

/// What the flights of a chain through a field are for.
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
#[derive(Clone, Copy)]
pub(super) struct Scene {
    tdb_s: f64,
    /// Heliocentric.
    pub centre_r_km: Vec3,
    pub centre_v_km_s: Vec3,
    /// In the order of the attractors.
    planets_km: [Vec3; Planet::ALL.len()],
    /// How the planets pull the Sun.
    sun_km_s2: Vec3,
}

impl<'a> Field<'a> {
    pub(crate) fn new(ephemeris: &'a Ephemeris, model: Model, planets: PlanetSet) -> Self {
        let attractor = |planet| Attractor {
            planet,
            mu_km3_s2: point_mass_mu_km3_s2(planet),
            reach_km: planet.sphere_of_influence_km(),
            ball_km: 0.0,
        };
        Self {
            ephemeris,
            model,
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
        let mut field = self.clone();
        (field.model.moons, field.grade) = (false, Grade::Draft);
        for attractor in &mut field.attractors {
            if attractor.planet == Planet::Moon && !met.contains(Planet::Moon) {
                (attractor.ball_km, attractor.reach_km) = (attractor.reach_km, 0.0);
            }
        }
        field
    }

    /// The same as a stage of a continuation.
    pub(crate) fn weakened(&self, mass_share: f64) -> Self {
        let model = Model {
            radiation_m2_kg: self.model.radiation_m2_kg * mass_share,
            ..Model::default()
        };
        let mut field = Self {
            model,
            ..self.clone()
        };
        for attractor in &mut field.attractors {
            attractor.mu_km3_s2 *= mass_share;
        }
        field.grade = Grade::Weakened { mass_share };
        field
    }

    pub(super) fn grade(&self) -> Grade {
        self.grade
    }

    /// None unless the field is weakened.
    pub(super) fn mass_share(&self) -> Option<f64> {
        match self.grade {
            Grade::Weakened { mass_share } => Some(mass_share),
            Grade::Exact | Grade::Draft => None,
        }
    }

    pub(crate) fn ephemeris(&self) -> &'a Ephemeris {
        self.ephemeris
    }

    pub(crate) fn model(&self) -> Model {
        self.model
    }

    pub(crate) fn planets(&self) -> PlanetSet {
        self.planets
    }

    /// The same without drag.
    pub(crate) fn airless(&self) -> Self {
        Self {
            model: Model {
                drag_m2_kg: 0.0,
                ..self.model
            },
            ..self.clone()
        }
    }

    /// `centre` is `None` for the Sun.
    pub(super) fn scene(&self, centre: Option<Planet>, tdb_s: f64) -> Result<Scene, FlightError> {
        let mut scene = Scene {
            tdb_s,
            centre_r_km: Vec3::zeros(),
            centre_v_km_s: Vec3::zeros(),
            planets_km: [Vec3::zeros(); Planet::ALL.len()],
            sun_km_s2: Vec3::zeros(),
        };
        if let Some(planet) = centre {
            let state = self.ephemeris.planet_state(planet, tdb_s)?;
            (scene.centre_r_km, scene.centre_v_km_s) = (state.r(), state.v());
        }
        for (attractor, from_centre_km) in self.attractors.iter().zip(&mut scene.planets_km) {
            let r_km = if centre == Some(attractor.planet) {
                scene.centre_r_km
            } else {
                self.ephemeris.planet_position(attractor.planet, tdb_s)?
            };
            *from_centre_km = r_km - scene.centre_r_km;
            scene.sun_km_s2 -= forces::point_mass(attractor.mu_km3_s2, r_km);
        }
        Ok(scene)
    }

    pub(super) fn acceleration(
        &self,
        scene: &Scene,
        r_km: Vec3,
        v_km_s: Vec3,
    ) -> Result<Vec3, FlightError> {
        let from_sun = r_km + scene.centre_r_km;
        let mut sum = forces::radiation(self.model.radiation_m2_kg, from_sun) - scene.sun_km_s2;
        if self.model.j2 {
            sum += forces::j2(SUN_MU_KM3_S2, &self.sun, from_sun);
        }
        if self.model.relativity {
            sum += forces::relativity(from_sun, v_km_s);
        }
        for (attractor, from_planet) in self.seen_from_planets(scene, r_km) {
            sum += attractor.pull_km_s2(from_planet);
            if let Some(near) = self.surroundings(attractor, scene, from_planet) {
                sum += near.acceleration(
                    scene.tdb_s,
                    from_planet,
                    self.relative_velocity(attractor, scene, v_km_s)?,
                );
            }
        }
        Ok(sum + forces::point_mass(SUN_MU_KM3_S2, from_sun))
    }

    /// The derivatives of the acceleration by position and by velocity. Those of the Sun's J2 and
    /// of relativity, 1e-7 of the whole, are left out.
    pub(super) fn partials(
        &self,
        scene: &Scene,
        r_km: Vec3,
        v_km_s: Vec3,
    ) -> Result<(Matrix3<f64>, Matrix3<f64>), FlightError> {
        let mu_less_light =
            SUN_MU_KM3_S2 - forces::radiation(self.model.radiation_m2_kg, Vec3::x()).x;
        let mut by_position = forces::point_mass_gradient(mu_less_light, r_km + scene.centre_r_km);
        let mut by_velocity = Matrix3::zeros();
        for (attractor, from_planet) in self.seen_from_planets(scene, r_km) {
            by_position += attractor.gradient(from_planet);
            if let Some(near) = self.surroundings(attractor, scene, from_planet) {
                let partials = near.partials(
                    scene.tdb_s,
                    from_planet,
                    self.relative_velocity(attractor, scene, v_km_s)?,
                );
                by_position += partials.0;
                by_velocity += partials.1;
            }
        }
        Ok((by_position, by_velocity))
    }

    /// The planet in whose sphere of influence `r_km` lies. Fails inside a planet or the Sun.
    pub(super) fn nearest_centre(
        &self,
        scene: &Scene,
        r_km: Vec3,
    ) -> Result<Option<Planet>, FlightError> {
        if (r_km + scene.centre_r_km).norm() < self.sun.equatorial_radius_km {
            return Err(FlightError::HitsSun);
        }
        let mut centre = None;
        for (attractor, from_planet) in self.seen_from_planets(scene, r_km) {
            if let Some(near) = self.surroundings(attractor, scene, from_planet)
                && near.is_inside(scene.tdb_s, from_planet)
            {
                return Err(FlightError::HitsPlanet(attractor.planet));
            }
            if attractor.reaches(from_planet) {
                centre = Some(attractor.planet);
            }
        }
        Ok(centre)
    }

    /// The size, in km/s², of each force that acts on a heliocentric state.
    pub(crate) fn sizes(&self, tdb_s: f64, state: State) -> Result<Vec<(Force, f64)>, FlightError> {
        let (r_km, v_km_s) = (state.r(), state.v());
        let scene = self.scene(None, tdb_s)?;
        let mut parts = vec![
            (Force::Sun, forces::point_mass(SUN_MU_KM3_S2, r_km)),
            (
                Force::Radiation,
                forces::radiation(self.model.radiation_m2_kg, r_km),
            ),
        ];
        parts.extend(
            self.model
                .j2
                .then(|| (Force::SunJ2, forces::j2(SUN_MU_KM3_S2, &self.sun, r_km))),
        );
        parts.extend(
            self.model
                .relativity
                .then(|| (Force::Relativity, forces::relativity(r_km, v_km_s))),
        );
        for (attractor, from_planet) in self.seen_from_planets(&scene, r_km) {
            let mu = attractor.mu_km3_s2;
            let pull =
                forces::point_mass(mu, from_planet) + forces::point_mass(mu, r_km - from_planet);
            parts.push((Force::Planet(attractor.planet), pull));
            if let Some(near) = self.surroundings(attractor, &scene, from_planet) {
                let near = near.forces(
                    tdb_s,
                    from_planet,
                    self.relative_velocity(attractor, &scene, v_km_s)?,
                );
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
        scene: &'s Scene,
        r_km: Vec3,
    ) -> impl Iterator<Item = (&'s Attractor, Vec3)> {
        self.attractors
            .iter()
            .zip(&scene.planets_km)
            .map(move |(attractor, planet_km)| (attractor, r_km - planet_km))
    }

    fn surroundings(
        &self,
        attractor: &Attractor,
        scene: &Scene,
        from_planet: Vec3,
    ) -> Option<Surroundings> {
        (self.mass_share().is_none() && attractor.reaches(from_planet)).then(|| {
            Surroundings::with_reach(
                attractor.planet,
                self.model,
                scene.tdb_s,
                attractor.reach_km,
            )
        })
    }

    fn relative_velocity(
        &self,
        attractor: &Attractor,
        scene: &Scene,
        v_km_s: Vec3,
    ) -> Result<Vec3, FlightError> {
        Ok(v_km_s
            - self
                .ephemeris
                .planet_state(attractor.planet, scene.tdb_s)?
                .v())
    }
}
