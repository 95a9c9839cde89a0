//! Lambert's problem in the dimensionless form of Lancaster and Blanchard, which the solvers share.
//!
//! With chord c and semi-perimeter s, the shape is λ = ±√(1 − c/s), negative the long way round.
//! The unknown x has x² = 1 − s/2a, and the time is T = t·√(2μ/s³), as in Izzo (2015).

use std::f64::consts::PI;

use super::Direction;
use crate::astro::lanes::{Mask, Real, Vector, polynomial};

/// Below this sine of the transfer angle, rounding decides the plane.
const COLLINEAR_SINE: f64 = 1e-14;
/// Within this |1 − x²| of the parabola, the closed form of T(x) cancels and a series takes over.
const SERIES_RANGE: f64 = 0.02;
/// Within this, the second and third derivatives are lost in rounding.
const HIGHER_DERIVATIVE_RANGE: f64 = 1e-3;
/// Within this the first is lost too, and its limit at the parabola is used.
const FIRST_DERIVATIVE_RANGE: f64 = 1e-7;

/// The hypergeometric series ₂F₁(3, 1; 5/2; z) of Battin's time equation.
const HYPERGEOMETRIC: [f64; 10] = {
    let mut terms = [1.0; 10];
    let mut n = 1;
    while n < terms.len() {
        terms[n] = terms[n - 1] * (2.0 + n as f64) / (1.5 + n as f64);
        n += 1;
    }
    terms
};

/// The triangle of the centre and the two ends.
pub(crate) struct Geometry<R: Real> {
    pub(super) curve: TimeCurve<R>,
    /// The dimensionless flight time.
    pub(super) time: R,
    /// The lanes whose ends and centre define a plane.
    pub(super) has_plane: R::Mask,
    ends: [Vector<R>; 2],
    per_radius: [R; 2],
    /// The unit angular momentum of the transfer.
    normal: Vector<R>,
    /// √(μs/2), (r₁ − r₂)/c and √(1 − ρ²).
    gamma: R,
    rho: R,
    sigma: R,
}

impl<R: Real> Geometry<R> {
    #[inline(always)]
    pub(super) fn new(
        r1: Vector<R>,
        r2: Vector<R>,
        time_s: R,
        mu_km3_s2: f64,
        direction: Direction,
    ) -> Self {
        let chord_vector = r2 - r1;
        let (radius1, radius2, chord) = (r1.norm(), r2.norm(), chord_vector.norm());
        let (cross, dot, radii) = (r1.cross(r2), r1.dot(r2), radius1 * radius2);
        let cross_norm = cross.norm();
        let semi_perimeter = (radius1 + radius2 + chord) * 0.5;
        let (per_s, per_chord, per_radii) = (semi_perimeter.recip(), chord.recip(), radii.recip());

        // √(r₁r₂) times the half angle's sine and cosine. The smaller would cancel, so it comes from their product.
        let larger = ((radii + dot.abs()) * 0.5).sqrt();
        let smaller = cross_norm * 0.5 / larger;
        let obtuse = dot.below(0.0);
        let (half_cos, half_sin) = (
            R::select(obtuse, smaller, larger),
            R::select(obtuse, larger, smaller),
        );
        let long_way = match direction {
            Direction::Prograde => cross.z.below(0.0),
            Direction::Retrograde => !cross.z.below(0.0),
        };
        let gamma = (semi_perimeter * (mu_km3_s2 / 2.0)).sqrt();
        Self {
            curve: TimeCurve {
                lambda: (half_cos * per_s).negated_if(long_way),
                chord_ratio: chord * per_s,
            },
            time: time_s * gamma * per_s * per_s * 2.0,
            has_plane: (radii * COLLINEAR_SINE).lt(cross_norm),
            ends: [r1, r2],
            per_radius: [radius2 * per_radii, radius1 * per_radii],
            normal: cross * cross_norm.recip().negated_if(long_way),
            gamma,
            rho: (radius1 - radius2) * per_chord,
            sigma: half_sin * per_chord * 2.0,
        }
    }

    /// The velocities at both ends of the conic with this x.
    #[inline(always)]
    pub(super) fn velocities(&self, x: R) -> [Vector<R>; 2] {
        let (lambda, y) = (self.curve.lambda, self.curve.y(x));
        let (difference, sum) = (lambda * y - x, lambda.mul_add(y, x));
        let radial = [
            difference - self.rho * sum,
            -self.rho.mul_add(sum, difference),
        ];
        let transverse = self.sigma * self.curve.eta(-x, y);
        [
            self.velocity(0, radial[0], transverse),
            self.velocity(1, radial[1], transverse),
        ]
    }

    #[inline(always)]
    fn velocity(&self, end: usize, radial: R, transverse: R) -> Vector<R> {
        let (r, scale) = (self.ends[end], self.gamma * self.per_radius[end].squared());
        r.mul_add(radial * scale, self.normal.cross(r) * (transverse * scale))
    }
}

/// The flight time as a function of x, for one triangle.
#[derive(Clone, Copy)]
pub(super) struct TimeCurve<R> {
    pub(super) lambda: R,
    /// c/s = 1 − λ², kept apart because it cancels when the chord is short.
    pub(super) chord_ratio: R,
}

impl<R: Real> TimeCurve<R> {
    #[inline(always)]
    pub(super) fn y(self, x: R) -> R {
        (self.lambda * x)
            .mul_add(self.lambda * x, self.chord_ratio)
            .sqrt()
    }

    /// y − λx, without cancellation.
    #[inline(always)]
    fn eta(self, x: R, y: R) -> R {
        let product = self.lambda * x;
        let sum = y + product.abs();
        R::select(product.above(0.0), self.chord_ratio / sum, sum)
    }

    /// The time of the minimum-energy ellipse, x = 0, without whole revolutions.
    #[inline(always)]
    pub(super) fn minimum_energy_time(self) -> R {
        let sine = self.chord_ratio.sqrt();
        self.lambda.mul_add(sine, sine.atan2(self.lambda))
    }

    #[inline(always)]
    pub(super) fn parabolic_time(self) -> R {
        (-self.lambda.squared() * self.lambda + 1.0) * (2.0 / 3.0)
    }

    /// T(x) and its first three derivatives. Where the higher ones cannot be had they are zero.
    #[inline(always)]
    pub(super) fn at(self, x: R, revolutions: R) -> [R; 4] {
        let Self {
            lambda,
            chord_ratio,
        } = self;
        let (y, energy) = (self.y(x), (-x + 1.0) * (x + 1.0));
        let (eta, root) = (self.eta(x, y), energy.abs().sqrt());
        let (per_y, per_root) = (y.recip(), root.recip());
        let per_energy = (per_root * per_root).copysign(energy);

        let (sine, cosine) = (eta * root, x.mul_add(y, lambda * energy));
        let open = energy.below(0.0);
        let mut psi = revolutions * PI;
        if !open.all() {
            psi = psi + sine.atan2(cosine);
        }
        if open.any() {
            psi = R::select(open, arsinh(sine), psi);
        }
        let mut time = psi.mul_add(per_root, lambda * eta - x * chord_ratio) * per_energy;
        let parabolic = energy.abs().below(SERIES_RANGE) & x.above(0.0) & revolutions.below(0.5);
        let near_parabola = parabolic.any();
        if near_parabola {
            let series = polynomial((-x.mul_add(eta, lambda) + 1.0) * 0.5, HYPERGEOMETRIC);
            time = R::select(
                parabolic,
                eta * (eta * eta * series * (2.0 / 3.0) + lambda * 2.0),
                time,
            );
        }

        let lambda2_y2 = (lambda * per_y).squared();
        let bend = chord_ratio * lambda * lambda2_y2 * per_y;
        let first =
            (time * x * 3.0 - (lambda * x).mul_add(chord_ratio, eta) * per_y * 2.0) * per_energy;
        let second = (time * 3.0 + x * first * 5.0 + bend * 2.0) * per_energy;
        let third = (x * second * 7.0 + first * 8.0 - bend * lambda2_y2 * x * 6.0) * per_energy;
        if !near_parabola {
            return [time, first, second, third];
        }
        let limit = (lambda.squared().squared() * lambda - 1.0) * 0.4;
        let first = R::select(
            parabolic & energy.abs().below(FIRST_DERIVATIVE_RANGE),
            limit,
            first,
        );
        let known = !(parabolic & energy.abs().below(HIGHER_DERIVATIVE_RANGE));
        [time, first, second.only(known), third.only(known)]
    }
}

/// For arguments that are not negative; small ones keep their digits.
#[inline(always)]
fn arsinh<R: Real>(x: R) -> R {
    let series = x * polynomial(x * x, [1.0, -1.0 / 6.0, 3.0 / 40.0, -15.0 / 336.0]);
    R::select(
        x.below(0.01),
        series,
        (x + x.mul_add(x, x.splat(1.0)).sqrt()).ln(),
    )
}
