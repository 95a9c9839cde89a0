//! An ellipse in its own plane, in units in which μ is 1. An angle is its sine and its cosine.

use std::f64::consts::TAU;

/// An ellipse, with angles counted from its periapsis or, if its eccentricity is negative, its apoapsis.
#[derive(Clone, Copy)]
pub(super) struct Conic {
    pub(super) p: f64,
    pub(super) eccentricity: f64,
}

impl Conic {
    /// The conic with this radial and transverse velocity at a radius, and the sine and cosine of its true
    /// anomaly there.
    pub(super) fn through(r: f64, [radial, transverse]: [f64; 2]) -> (Self, (f64, f64)) {
        let momentum = r * transverse;
        let (e_sin, e_cos) = (momentum * radial, momentum * momentum / r - 1.0);
        let eccentricity = e_sin.hypot(e_cos).max(1e-9);
        let conic = Self {
            p: momentum * momentum,
            eccentricity,
        };
        (conic, (e_sin / eccentricity, e_cos / eccentricity))
    }

    pub(super) fn period(self) -> f64 {
        let axis = self.p / (1.0 - self.eccentricity.powi(2));
        TAU * axis * axis.sqrt()
    }

    pub(super) fn radius(self, cos: f64) -> f64 {
        self.p / (1.0 + self.eccentricity * cos)
    }

    pub(super) fn periapsis(self) -> f64 {
        self.p / (1.0 + self.eccentricity.abs())
    }

    /// Radial and transverse.
    pub(super) fn velocity(self, (sin, cos): (f64, f64)) -> [f64; 2] {
        [self.eccentricity * sin, 1.0 + self.eccentricity * cos].map(|part| part / self.p.sqrt())
    }

    /// The time since the angle was zero, by Kepler's equation.
    pub(super) fn time(self, (sin, cos): (f64, f64)) -> f64 {
        let e = self.eccentricity;
        let (y, x) = ((1.0 - e * e).sqrt() * sin, e + cos);
        let eccentric = y.atan2(x) + if y < 0.0 { TAU } else { 0.0 };
        (eccentric - e * y / (1.0 + e * cos)) * self.period() / TAU
    }
}

/// The sine and cosine of a − b.
pub(super) fn difference(a: (f64, f64), b: (f64, f64)) -> (f64, f64) {
    (a.0 * b.1 - a.1 * b.0, a.1 * b.1 + a.0 * b.0)
}
