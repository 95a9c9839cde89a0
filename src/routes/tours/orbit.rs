//! An ellipse in space, followed by the angle that it sweeps. Unlike a time, that needs no iteration.

use std::f64::consts::TAU;

use super::circle::MOST_ECCENTRICITY;
use crate::astro::{State, Vec3};
use crate::routes::conic::{Conic, difference};

/// Radial, transverse and normal.
#[derive(Clone, Copy)]
pub(super) struct Axes(pub(super) [Vec3; 3]);

impl Axes {
    pub(super) fn of(state: State) -> Self {
        let (radial, normal) = (
            state.r().normalize(),
            state.r().cross(&state.v()).normalize(),
        );
        Self([radial, normal.cross(&radial), normal])
    }

    /// Turned in the plane so that the second axis is along the velocity.
    pub(super) fn along_velocity(state: State) -> Self {
        let (along, normal) = (
            state.v().normalize(),
            state.r().cross(&state.v()).normalize(),
        );
        Self([along.cross(&normal), along, normal])
    }

    pub(super) fn vector(&self, [first, second, third]: [f64; 3]) -> Vec3 {
        self.0[0] * first + self.0[1] * second + self.0[2] * third
    }

    pub(super) fn parts(&self, vector: Vec3) -> [f64; 3] {
        [
            vector.dot(&self.0[0]),
            vector.dot(&self.0[1]),
            vector.dot(&self.0[2]),
        ]
    }
}

/// An ellipse and a point on it, from which angles are counted.
#[derive(Clone, Copy)]
pub(super) struct Orbit {
    /// In km, with time multiplied by √μ.
    pub(super) conic: Conic,
    pub(super) axes: Axes,
    pub(super) period_s: f64,
    anomaly: (f64, f64),
    since_periapsis_s: f64,
    root_mu: f64,
}

impl Orbit {
    pub(super) fn through(state: State, mu_km3_s2: f64) -> Option<Self> {
        let (axes, root_mu) = (Axes::of(state), mu_km3_s2.sqrt());
        let [radial, transverse, _] = axes.parts(state.v() / root_mu);
        let (conic, anomaly) = Conic::through(state.r().norm(), [radial, transverse]);
        (conic.eccentricity < MOST_ECCENTRICITY).then(|| Self {
            conic,
            axes,
            period_s: conic.period() / root_mu,
            anomaly,
            since_periapsis_s: conic.time(anomaly) / root_mu,
            root_mu,
        })
    }

    /// The true anomaly of its first point.
    pub(super) fn anomaly_rad(&self) -> f64 {
        self.anomaly.0.atan2(self.anomaly.1)
    }

    /// The time to sweep an angle, and the state there.
    pub(super) fn after(&self, angle_rad: f64) -> (f64, State) {
        let (sin, cos) = angle_rad.sin_cos();
        let anomaly = difference(self.anomaly, (-sin, cos));
        let part_s = self.conic.time(anomaly) / self.root_mu - self.since_periapsis_s;
        let whole = (angle_rad / TAU).floor() + f64::from(part_s < 0.0);
        let (radial, transverse) = (
            self.axes.vector([cos, sin, 0.0]),
            self.axes.vector([-sin, cos, 0.0]),
        );
        let [outward, onward] = self.conic.velocity(anomaly);
        let state = State::from_vectors(
            radial * self.conic.radius(anomaly.1),
            (radial * outward + transverse * onward) * self.root_mu,
        );
        (part_s + whole * self.period_s, state)
    }

    /// The angle to the direction of a point, with the whole turns that bring it nearest to `about_rad`.
    pub(super) fn angle_to(&self, point_km: Vec3, about_rad: f64) -> f64 {
        let [x, y, _] = self.axes.parts(point_km);
        let angle_rad = y.atan2(x);
        angle_rad + TAU * ((about_rad - angle_rad) / TAU).round()
    }

    /// The true anomaly at which it passes a radius outbound or, if it never does, of the nearest apse.
    pub(super) fn anomaly_at_rad(&self, radius_km: f64) -> f64 {
        let cos = (self.conic.p / radius_km - 1.0) / self.conic.eccentricity;
        cos.clamp(-1.0, 1.0).acos()
    }

    pub(super) fn apses_km(&self) -> std::ops::RangeInclusive<f64> {
        self.conic.radius(1.0)..=self.conic.radius(-1.0)
    }
}
