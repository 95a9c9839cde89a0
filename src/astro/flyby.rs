//! The geometry of an instant flyby: the hyperbolas that turn one excess velocity into another.

use super::lanes::{Mask, Real, Vector};

/// Any slower, and the Sun's tide decides whether the spacecraft leaves the planet at all.
pub(crate) const LEAST_VINF_KM_S: f64 = 0.6;

/// A cap on Newton's method for the periapsis.
const MAX_ITERATIONS: usize = 60;
/// Slower than this, an excess velocity has no direction.
const LEAST_SPEED_KM_S: f64 = 1e-9;
/// Keeps the periapsis finite for no turn at all, and positive for a full reversal.
const LEAST_HALF_ANGLE: f64 = 1e-12;

/// Two excess speeds and the angle between their directions.
#[derive(Clone, Copy)]
pub(crate) struct Turn<R> {
    pub(crate) speed_in_km_s: R,
    pub(crate) speed_out_km_s: R,
    half_sin: R,
    half_cos: R,
}

impl<R: Real> Turn<R> {
    #[inline(always)]
    pub(crate) fn between(vinf_in: Vector<R>, vinf_out: Vector<R>) -> Self {
        let speed_in_km_s = vinf_in.norm().at_least(LEAST_SPEED_KM_S);
        let speed_out_km_s = vinf_out.norm().at_least(LEAST_SPEED_KM_S);
        let (a, b) = (vinf_in * speed_out_km_s, vinf_out * speed_in_km_s);
        let scale = (speed_in_km_s * speed_out_km_s * 2.0).recip();
        Self {
            speed_in_km_s,
            speed_out_km_s,
            half_sin: ((a - b).norm() * scale).at_least(LEAST_HALF_ANGLE),
            half_cos: ((a + b).norm() * scale).at_least(LEAST_HALF_ANGLE),
        }
    }

    #[inline(always)]
    pub(crate) fn angle_rad(self) -> R {
        self.half_sin.atan2(self.half_cos) * 2.0
    }

    /// e − 1 of the one hyperbola that gives the whole turn.
    #[inline(always)]
    fn eccentricity_excess(self) -> R {
        self.half_cos.squared() / (self.half_sin * (self.half_sin + 1.0))
    }

    /// The periapsis at which the incoming hyperbola alone gives the turn.
    #[inline(always)]
    pub(crate) fn unpowered_periapsis_km(self, mu_km3_s2: f64) -> R {
        self.eccentricity_excess() * mu_km3_s2 / self.speed_in_km_s.squared()
    }

    /// The periapsis that both hyperbolas share when their half turns add up to the turn.
    ///
    /// In τ = √((e − 1)/(e + 1)) of the slower hyperbola the condition is algebraic, rising and
    /// concave, so Newton's method needs neither an arcsine nor a bracket.
    #[inline(always)]
    pub(crate) fn powered_periapsis_km(self, mu_km3_s2: f64) -> R {
        let Self {
            half_sin: sin,
            half_cos: cos,
            ..
        } = self;
        let slow = self.speed_in_km_s.min(self.speed_out_km_s);
        let per_slow = slow.recip();
        let ratio = self.speed_in_km_s.max(self.speed_out_km_s) * per_slow;
        let excess = self.eccentricity_excess();
        let mut tau = (excess / (excess + ratio * 2.0)).sqrt();
        let mut done = tau.below(0.0);
        for _ in 0..MAX_ITERATIONS {
            let per_root = ((ratio * ratio - 1.0) * tau)
                .mul_add(tau, tau.splat(1.0))
                .sqrt()
                .recip();
            let divisor = cos.mul_add(tau, sin);
            let miss = (ratio * tau * per_root * divisor - (cos - sin * tau)) * divisor;
            let step =
                miss / (ratio * per_root).mul_add((per_root * divisor).squared(), tau.splat(1.0));
            let next = (tau - step).max(tau * 0.01);
            tau = R::select(done, tau, next);
            done = done | !(tau * (-tau + 1.0) * 3e-7 + 1e-15).lt(step.abs());
            if done.all() {
                break;
            }
        }
        (tau * per_slow).squared() * (2.0 * mu_km3_s2)
            / ((-tau + 1.0) * (tau + 1.0)).at_least(LEAST_HALF_ANGLE)
    }

    /// The tangential burn at periapsis that changes one hyperbola into the other.
    #[inline(always)]
    pub(crate) fn periapsis_burn_km_s(self, periapsis_km: R, mu_km3_s2: f64) -> R {
        periapsis_burn_km_s(
            self.speed_in_km_s,
            self.speed_out_km_s,
            periapsis_km,
            mu_km3_s2,
        )
    }

    /// The burn at the sphere of influence that gives the part of the turn which a pass at
    /// `periapsis_km` cannot (Oldenhuis 2010, section 9.4).
    #[inline(always)]
    pub(crate) fn extra_turn_burn_km_s(self, periapsis_km: R, mu_km3_s2: f64, sphere_km: f64) -> R {
        let sin_in = half_turn_sine(self.speed_in_km_s, periapsis_km, mu_km3_s2);
        let sin_out = half_turn_sine(self.speed_out_km_s, periapsis_km, mu_km3_s2);
        let (cos_in, cos_out) = (
            (-sin_in * sin_in + 1.0).sqrt(),
            (-sin_out * sin_out + 1.0).sqrt(),
        );
        // The bisector of the two half turns, not yet of unit length.
        let (sin, cos) = (sin_in + sin_out, cos_in + cos_out);
        let missing = (self.half_sin * cos - self.half_cos * sin) / (sin * sin + cos * cos).sqrt();
        missing.at_least(0.0)
            * (self.speed_out_km_s.squared() + 2.0 * mu_km3_s2 / sphere_km).sqrt()
            * 2.0
    }
}

/// The tangential burn at periapsis that changes one excess speed into another.
#[inline(always)]
pub(crate) fn periapsis_burn_km_s<R: Real>(
    before_km_s: R,
    after_km_s: R,
    periapsis_km: R,
    mu_km3_s2: f64,
) -> R {
    let escape_squared = periapsis_km.splat(2.0 * mu_km3_s2) / periapsis_km;
    let (before, after) = (before_km_s.squared(), after_km_s.squared());
    (after - before).abs() / ((after + escape_squared).sqrt() + (before + escape_squared).sqrt())
}

/// The sine of half the turn of an unpowered pass, which is 1/e.
#[inline(always)]
pub(crate) fn half_turn_sine<R: Real>(speed_km_s: R, periapsis_km: R, mu_km3_s2: f64) -> R {
    (periapsis_km * speed_km_s * speed_km_s * (1.0 / mu_km3_s2) + 1.0).recip()
}

/// Three orthogonal unit vectors, in which a direction is given by a cone angle and a clock angle.
#[derive(Clone, Copy)]
pub(crate) struct Cone<R> {
    axis: Vector<R>,
    first: Vector<R>,
    second: Vector<R>,
}

impl<R: Real> Cone<R> {
    /// Clock angles count from `axis` × `reference`.
    #[inline(always)]
    pub(crate) fn about(axis: Vector<R>, reference: Vector<R>) -> Self {
        let axis = axis.unit();
        let first = axis.cross(reference).unit();
        Self {
            axis,
            first,
            second: axis.cross(first),
        }
    }

    #[inline(always)]
    pub(crate) fn vector(self, along: R, first: R, second: R) -> Vector<R> {
        self.axis
            .mul_add(along, self.first.mul_add(first, self.second * second))
    }

    #[inline(always)]
    pub(crate) fn direction(self, cone_sin: R, cone_cos: R, clock_rad: R) -> Vector<R> {
        let (clock_sin, clock_cos) = clock_rad.sin_cos();
        self.vector(cone_cos, cone_sin * clock_cos, cone_sin * clock_sin)
    }

    /// The inverse of [`Self::vector`].
    pub(crate) fn components(self, vector: Vector<R>) -> [R; 3] {
        [
            vector.dot(self.axis),
            vector.dot(self.first),
            vector.dot(self.second),
        ]
    }
}

/// The excess velocity after an unpowered pass that turns it by 2·asin(`half_sin`), at a clock angle
/// counted from `vinf_in` × `planet_velocity`.
#[inline(always)]
pub(crate) fn deflected<R: Real>(
    vinf_in: Vector<R>,
    planet_velocity: Vector<R>,
    half_sin: R,
    clock_rad: R,
) -> Vector<R> {
    let half_cos = (-half_sin * half_sin + 1.0).at_least(0.0).sqrt();
    let (sin, cos) = (half_sin * half_cos * 2.0, half_sin * half_sin * -2.0 + 1.0);
    Cone::about(vinf_in, planet_velocity).direction(sin, cos, clock_rad) * vinf_in.norm()
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;

    const EARTH_MU: f64 = 398_600.4;

    fn turn(speed_in: f64, speed_out: f64, angle_rad: f64) -> Turn<f64> {
        Turn::between(
            [speed_in, 0.0, 0.0].into(),
            [
                speed_out * angle_rad.cos(),
                speed_out * angle_rad.sin(),
                0.0,
            ]
            .into(),
        )
    }

    #[test]
    fn matches_the_earth_flyby_of_oldenhuis_figure_9_4() {
        let turn = turn(6.0, 10.0, 75.0_f64.to_radians());
        assert!((turn.powered_periapsis_km(EARTH_MU) - 4278.05).abs() < 0.01);
        assert!((turn.periapsis_burn_km_s(6684.0, EARTH_MU) - 2.3470).abs() < 1e-4);
        let sphere_km = 2.0 * EARTH_MU / 0.8627;
        assert!((turn.extra_turn_burn_km_s(6684.0, EARTH_MU, sphere_km) - 2.5325).abs() < 1e-4);
    }

    #[test]
    fn the_two_half_turns_add_up_to_the_turn() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for _ in 0..20_000 {
            let speeds = [(); 2].map(|()| 10.0_f64.powf(rng.random_range(-2.0..2.0)));
            let angle = rng.random_range(1e-4..std::f64::consts::PI - 1e-3);
            let periapsis_km = turn(speeds[0], speeds[1], angle).powered_periapsis_km(EARTH_MU);
            let sum: f64 = speeds
                .iter()
                .map(|&speed| half_turn_sine(speed, periapsis_km, EARTH_MU).asin())
                .sum();
            assert!(
                (sum - angle).abs() < 1e-9,
                "{speeds:?} through {angle}: {sum}"
            );
        }
    }

    #[test]
    fn no_turn_a_reversal_and_no_speed_stay_finite() {
        for turn in [
            turn(5.0, 6.0, 0.0),
            turn(5.0, 6.0, std::f64::consts::PI),
            turn(0.0, 6.0, 1.0),
        ] {
            let periapsis_km = turn.powered_periapsis_km(EARTH_MU);
            assert!(
                periapsis_km > 0.0
                    && (periapsis_km + turn.periapsis_burn_km_s(periapsis_km, EARTH_MU))
                        .is_finite()
            );
        }
    }

    #[test]
    fn a_deflection_keeps_the_speed_and_gives_back_its_periapsis() {
        let vinf_in = Vector::from([3.0, -4.0, 1.0]);
        let half_sin = half_turn_sine(vinf_in.norm(), 9000.0, EARTH_MU);
        let turn = Turn::between(
            vinf_in,
            deflected(vinf_in, [0.0, 30.0, 0.0].into(), half_sin, 2.0),
        );
        assert!((turn.speed_out_km_s - turn.speed_in_km_s).abs() < 1e-12);
        assert!((turn.unpowered_periapsis_km(EARTH_MU) - 9000.0).abs() < 1e-7);
    }
}
