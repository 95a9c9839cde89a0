//! Near-body perturbations: what a planet's bulge, air and moons add to the pull of a point mass.

use nalgebra::Matrix3;

use super::forces;
use super::perturbations::Perturbations;
use crate::astro::Vec3;
use crate::bodies::moon_source::MoonSource;
use crate::bodies::moons::{self, MAX_MOONS, Moon};
use crate::bodies::shape::Shape;
use crate::bodies::{Planet, atmosphere};

/// Beyond this many of its orbit's radii a moon is merged with its planet. What is lost is below
/// 2e-12 km/s² and averages out; following it would only shorten the steps.
const MOON_RANGE: f64 = 16.0;
/// No atmosphere reaches this many equatorial radii.
const AIR_RADII: f64 = 2.0;

/// Lets a periapsis lie exactly on the surface.
const GRAZE_KM: f64 = 1e-3;

/// The mass at a planet's ephemeris position. That is the barycentre of the planet and its moons,
/// except for Earth, whose Moon is a body of its own.
pub(crate) fn point_mass_mu_km3_s2(planet: Planet) -> f64 {
    match planet {
        Planet::Earth => planet.mu_km3_s2(),
        _ => planet.system_mu_km3_s2(),
    }
}

/// The neighbourhood of one planet. Positions and velocities are from its ephemeris position.
#[derive(Clone, Debug)]
pub(crate) struct NearBody {
    planet: Planet,
    perturbations: Perturbations,
    pub shape: Shape,
    moons: &'static [Moon],
    source: MoonSource,
    /// The planet's, with whatever moons are not followed one by one.
    core_mu_km3_s2: f64,
    sphere_km: f64,
}

/// The three accelerations, in km/s².
#[derive(Default)]
pub(super) struct NearForces {
    pub j2: Vec3,
    pub drag: Vec3,
    pub moons: Vec3,
}

impl NearForces {
    fn sum(&self) -> Vec3 {
        self.j2 + self.drag + self.moons
    }
}

/// Where the planet and its moons are, about their barycentre.
struct Layout {
    core_km: Vec3,
    moons_km: [Vec3; MAX_MOONS],
}

impl NearBody {
    /// `sphere_km` is the sphere of influence, at whose edge J2 has faded to nothing.
    pub(super) fn within(
        planet: Planet,
        perturbations: Perturbations,
        tdb_s: f64,
        sphere_km: f64,
    ) -> Self {
        let moons = if perturbations.moons {
            moons::of(planet)
        } else {
            &[]
        };
        let moons_mu: f64 = moons.iter().map(|moon| moon.mu_km3_s2).sum();
        let core_mu_km3_s2 = point_mass_mu_km3_s2(planet) - moons_mu;
        Self {
            planet,
            perturbations,
            shape: Shape::of(planet, tdb_s),
            moons,
            source: MoonSource::default(),
            core_mu_km3_s2,
            sphere_km,
        }
    }

    pub(crate) fn new(planet: Planet, perturbations: Perturbations, tdb_s: f64) -> Self {
        Self::within(
            planet,
            perturbations,
            tdb_s,
            planet.sphere_of_influence_km(),
        )
    }

    /// The same, with the moons of the user's kernels.
    pub(crate) fn on(self, source: &MoonSource) -> Self {
        Self {
            source: source.clone(),
            ..self
        }
    }

    /// The planet's own centre, as the moons displace it for a spacecraft at `distance_km`.
    pub(crate) fn centre_km(&self, tdb_s: f64, distance_km: f64) -> Vec3 {
        self.layout(&self.moons_km(tdb_s, distance_km), distance_km)
            .core_km
    }

    /// The depth of the well at `r_km` from the planet's own centre, in km²/s²: half the square of
    /// the speed of escape. Each moon counts as if smeared round its orbit.
    pub(crate) fn potential_km2_s2(&self, r_km: Vec3) -> f64 {
        let distance_km = r_km.norm();
        let moons: f64 = self
            .moons
            .iter()
            .map(|moon| moon.mu_km3_s2 / moon.semi_major_axis_km.hypot(distance_km))
            .sum();
        let bulge = if self.perturbations.j2 {
            forces::j2_potential(self.core_mu_km3_s2, &self.shape, r_km)
        } else {
            0.0
        };
        self.core_mu_km3_s2 / distance_km + bulge + moons
    }

    pub(super) fn forces(&self, tdb_s: f64, r_km: Vec3, v_km_s: Vec3) -> NearForces {
        self.forces_among(&self.moons_km(tdb_s, r_km.norm()), r_km, v_km_s)
    }

    fn forces_among(&self, moons_km: &[Vec3; MAX_MOONS], r_km: Vec3, v_km_s: Vec3) -> NearForces {
        let distance_km = r_km.norm();
        let layout = self.layout(moons_km, distance_km);
        let from_core = r_km - layout.core_km;
        let mut near = NearForces::default();
        if self.perturbations.j2 {
            near.j2 = forces::j2(self.core_mu_km3_s2, &self.shape, from_core)
                * fade(distance_km / self.sphere_km);
        }
        if self.is_in_air(distance_km) {
            let density = atmosphere::density_kg_m3(self.planet, self.shape.altitude_km(from_core));
            near.drag = forces::drag(
                self.perturbations.drag_m2_kg,
                density,
                &self.shape,
                from_core,
                v_km_s,
            );
        }
        if layout.core_km != Vec3::zeros() {
            near.moons = forces::point_mass(self.core_mu_km3_s2, from_core)
                - forces::point_mass(point_mass_mu_km3_s2(self.planet), r_km);
            for (moon, position_km) in self.moons.iter().zip(layout.moons_km) {
                near.moons += forces::ball(moon.mu_km3_s2, moon.radius_km, r_km - position_km);
            }
        }
        near
    }

    pub(super) fn acceleration(&self, tdb_s: f64, r_km: Vec3, v_km_s: Vec3) -> Vec3 {
        self.forces(tdb_s, r_km, v_km_s).sum()
    }

    /// The derivatives of the acceleration by position and by velocity. Differences serve, since
    /// these forces are a few per cent of the planet's pull at most.
    pub(super) fn partials(
        &self,
        tdb_s: f64,
        r_km: Vec3,
        v_km_s: Vec3,
    ) -> (Matrix3<f64>, Matrix3<f64>) {
        let moons_km = self.moons_km(tdb_s, r_km.norm());
        let acceleration = |r_km, v_km_s| self.forces_among(&moons_km, r_km, v_km_s).sum();
        let here = acceleration(r_km, v_km_s);
        let differences = |step_km: f64, step_km_s: f64| {
            Matrix3::from_columns(&[Vec3::x(), Vec3::y(), Vec3::z()].map(|axis| {
                (acceleration(r_km + axis * step_km, v_km_s + axis * step_km_s) - here)
                    / (step_km + step_km_s)
            }))
        };
        let distance_km = r_km.norm();
        let by_velocity = if self.is_in_air(distance_km) {
            differences(0.0, 1e-5)
        } else {
            Matrix3::zeros()
        };
        (differences(distance_km * 1e-6, 0.0), by_velocity)
    }

    pub(super) fn is_inside(&self, tdb_s: f64, r_km: Vec3) -> bool {
        let distance_km = r_km.norm();
        distance_km < AIR_RADII * self.shape.equatorial_radius_km
            && self
                .shape
                .altitude_km(r_km - self.centre_km(tdb_s, distance_km))
                < -GRAZE_KM
    }

    fn is_in_air(&self, distance_km: f64) -> bool {
        self.perturbations.drag_m2_kg > 0.0
            && distance_km < AIR_RADII * self.shape.equatorial_radius_km
    }

    /// From the planet's centre; zero for a moon that is out of range of a spacecraft at `distance_km`.
    fn moons_km(&self, tdb_s: f64, distance_km: f64) -> [Vec3; MAX_MOONS] {
        let mut moons_km = [Vec3::zeros(); MAX_MOONS];
        for (moon, position_km) in self.moons.iter().zip(&mut moons_km) {
            if distance_km < MOON_RANGE * moon.semi_major_axis_km {
                *position_km = self.source.perturber_km(moon, tdb_s);
            }
        }
        moons_km
    }

    /// As the spacecraft recedes, each moon slides smoothly into the planet.
    fn layout(&self, moons_km: &[Vec3; MAX_MOONS], distance_km: f64) -> Layout {
        let mut layout = Layout {
            core_km: Vec3::zeros(),
            moons_km: *moons_km,
        };
        for (moon, position_km) in self.moons.iter().zip(&mut layout.moons_km) {
            *position_km *= fade(distance_km / (MOON_RANGE * moon.semi_major_axis_km));
            layout.core_km -= *position_km * (moon.mu_km3_s2 / point_mass_mu_km3_s2(self.planet));
        }
        layout.moons_km = layout
            .moons_km
            .map(|position_km| position_km + layout.core_km);
        layout
    }
}

/// One up to half the range and zero beyond it. A sudden end would make the path a rough function
/// of its start, and Newton's method would stall.
fn fade(share_of_range: f64) -> f64 {
    let x = (2.0 - 2.0 * share_of_range).clamp(0.0, 1.0);
    x.powi(4) * (35.0 + x * (-84.0 + x * (70.0 - 20.0 * x)))
}
