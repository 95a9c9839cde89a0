//! A flyby integrated through the planet's sphere of influence, on its own: the legs on either side
//! already account for the pull of the Sun and the other planets.

use super::coast::osculating_periapsis_km;
use super::integrator::{Motion, Stepper, position_and_velocity, unknowns};
use super::near_body::NearBody;
use super::perturbations::Perturbations;
use super::{FlightError, forces};
use crate::astro::{State, Vec3};
use crate::bodies::Planet;
use crate::bodies::moon_source::MoonSource;

/// Keeps the excess speed to about 1e-7 km/s.
const TOLERANCE: f64 = 1e-9;

/// One branch of a two-body hyperbola, by its asymptote and its plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Hyperbola {
    pub mu_km3_s2: f64,
    pub vinf_in_km_s: Vec3,
    pub periapsis_km: f64,
    /// The unit vector along the angular momentum, square to the asymptote.
    pub normal: Vec3,
}

impl Hyperbola {
    pub(crate) fn eccentricity(&self) -> f64 {
        1.0 + self.periapsis_km / self.semi_axis_km()
    }

    /// The unit vector from the planet to the periapsis.
    pub(crate) fn towards_periapsis(&self) -> Vec3 {
        let incoming = self.vinf_in_km_s.normalize();
        let cos = 1.0 / self.eccentricity();
        incoming * cos + incoming.cross(&self.normal) * (1.0 - cos * cos).sqrt()
    }

    /// The excess velocity on leaving, after a tangential burn at periapsis that makes its size `speed_km_s`.
    pub(crate) fn vinf_out_km_s(&self, speed_km_s: f64) -> Vec3 {
        let periapsis = self.towards_periapsis();
        let cos = 1.0 / (1.0 + self.periapsis_km * speed_km_s.powi(2) / self.mu_km3_s2);
        (self.normal.cross(&periapsis) * (1.0 - cos * cos).sqrt() - periapsis * cos) * speed_km_s
    }

    /// The hyperbolic anomaly, positive, at a distance from the planet.
    pub(crate) fn anomaly_at(&self, distance_km: f64) -> f64 {
        ((1.0 + distance_km / self.semi_axis_km()) / self.eccentricity())
            .max(1.0)
            .acosh()
    }

    /// The time since periapsis, and the state, at a hyperbolic anomaly.
    pub(crate) fn at(&self, anomaly: f64) -> (f64, State) {
        let (e, a_km, speed_km_s) = (
            self.eccentricity(),
            self.semi_axis_km(),
            self.vinf_in_km_s.norm(),
        );
        let (sinh, cosh) = (anomaly.sinh(), anomaly.cosh());
        let p = self.towards_periapsis();
        let q = self.normal.cross(&p) * (e * e - 1.0).sqrt();
        let r_km = (p * (e - cosh) + q * sinh) * a_km;
        let v_km_s = (q * cosh - p * sinh) * (speed_km_s / (e * cosh - 1.0));
        (
            (e * sinh - anomaly) * a_km / speed_km_s,
            State::from_vectors(r_km, v_km_s),
        )
    }

    fn semi_axis_km(&self) -> f64 {
        self.mu_km3_s2 / self.vinf_in_km_s.norm_squared()
    }
}

/// The unit normal of the plane in which `from` turns towards `to`; any will do if they are parallel.
pub(crate) fn turning_normal(from: Vec3, to: Vec3) -> Vec3 {
    [to, Vec3::z(), Vec3::x()]
        .iter()
        .find_map(|other| from.cross(other).try_normalize(1e-12))
        .unwrap_or_else(Vec3::z)
}

/// A flyby to be integrated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FlybyArc {
    pub planet: Planet,
    pub perturbations: Perturbations,
    /// When the hyperbola is at its periapsis.
    pub tdb_s: f64,
    /// Heliocentric, for the direction and strength of sunlight.
    pub planet_r_km: Vec3,
    pub hyperbola: Hyperbola,
}

/// What became of an unpowered pass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FlybyResult {
    pub periapsis_km: f64,
    pub vinf_out_km_s: f64,
}

impl FlybyArc {
    /// Integrates from the hyperbola's entry into the sphere of influence to its exit, showing
    /// `observe` the time since the nominal periapsis and the planet-centred state at every step.
    pub(crate) fn fly(
        &self,
        moons: &MoonSource,
        mut observe: impl FnMut(f64, State),
    ) -> Result<FlybyResult, FlightError> {
        let edge = self
            .hyperbola
            .anomaly_at(self.planet.sphere_of_influence_km());
        let (entry_s, entry) = self.hyperbola.at(-edge);
        let motion = FlybyMotion {
            entry_tdb_s: self.tdb_s + entry_s,
            mu_km3_s2: self.hyperbola.mu_km3_s2,
            near: NearBody::new(self.planet, self.perturbations, self.tdb_s).on(moons),
            sunlight_km_s2: forces::radiation(self.perturbations.radiation_m2_kg, self.planet_r_km),
        };
        let mut stepper = Stepper::new(&motion, unknowns(entry.r(), entry.v()), TOLERANCE)?;
        let mut closest = entry;
        let mut state = entry;
        observe(entry_s, entry);
        while stepper.elapsed_s < -2.0 * entry_s {
            stepper.advance(&motion, -2.0 * entry_s, f64::INFINITY)?;
            let (r_km, v_km_s) = position_and_velocity(&stepper.y);
            if motion.near.is_inside(stepper.snapshot, r_km) {
                return Err(FlightError::HitsPlanet(self.planet));
            }
            state = State::from_vectors(r_km, v_km_s);
            observe(entry_s + stepper.elapsed_s, state);
            if r_km.norm_squared() < closest.r().norm_squared() {
                closest = state;
            }
        }
        let energy_km2_s2 = state.v().norm_squared() - 2.0 * motion.mu_km3_s2 / state.r().norm();
        Ok(FlybyResult {
            periapsis_km: motion.periapsis_km(self.tdb_s, closest),
            vinf_out_km_s: energy_km2_s2.max(0.0).sqrt(),
        })
    }
}

struct FlybyMotion {
    entry_tdb_s: f64,
    mu_km3_s2: f64,
    near: NearBody,
    sunlight_km_s2: Vec3,
}

impl FlybyMotion {
    /// From the planet's own centre, given a state within a step of the periapsis.
    fn periapsis_km(&self, tdb_s: f64, closest: State) -> f64 {
        let r_km = closest.r() - self.near.centre_km(tdb_s, closest.r().norm());
        osculating_periapsis_km(State::from_vectors(r_km, closest.v()), self.mu_km3_s2)
    }
}

impl Motion<6> for FlybyMotion {
    type Snapshot = f64;

    fn snapshot(&self, elapsed_s: f64) -> Result<f64, FlightError> {
        Ok(self.entry_tdb_s + elapsed_s)
    }

    fn rates(&self, &tdb_s: &f64, y: &[f64; 6]) -> Result<[f64; 6], FlightError> {
        let (r_km, v_km_s) = position_and_velocity(y);
        let pull =
            forces::point_mass(self.mu_km3_s2, r_km) + self.near.acceleration(tdb_s, r_km, v_km_s);
        Ok(unknowns(v_km_s, pull + self.sunlight_km_s2))
    }
}
