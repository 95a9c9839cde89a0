//! The conic that climbs from a given radius and flight-path angle to a far point in a given time.
//!
//! Energy and angular momentum tie the low end (r, γ) to the radial speed u at the far one (R):
//!
//! ```text
//! h² (1/(r cos γ)² − 1/R²) = u² + 2μ (1/r − 1/R)
//! ```
//!
//! Kepler's equation then gives the time, which falls steadily as u rises: from for ever, where the orbit
//! would have to come back from infinity, to nothing. So one bracketed root in u is the only solution of
//! less than a revolution.

use std::f64::consts::TAU;

use super::lanes::{Real, Vector};
use super::{State, Vec3};

const MAX_ITERATIONS: usize = 80;
/// Of the time: a microsecond in a day.
const TOLERANCE: f64 = 1e-11;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ascent {
    pub(crate) mu_km3_s2: f64,
    pub(crate) low_km: f64,
    /// From 0, which makes the low end a periapsis, to under a right angle.
    pub(crate) flight_path_rad: f64,
}

impl Ascent {
    /// The states at both ends, in the plane of a unit `normal` that is square to `target_km`.
    pub(crate) fn to(&self, target_km: Vec3, normal: Vec3, time_s: f64) -> Option<[State; 2]> {
        let (mu, low_km, far_km) = (self.mu_km3_s2, self.low_km, target_km.norm());
        if !(far_km > low_km && time_s > 0.0) {
            return None;
        }
        let (sin, cos) = self.flight_path_rad.sin_cos();
        let momentum = |u: f64| {
            let rise = u * u + 2.0 * mu * (1.0 / low_km - 1.0 / far_km);
            (rise / ((low_km * cos).powi(-2) - far_km.powi(-2))).sqrt()
        };
        let low_rate_km_s = |h: f64| h / low_km * sin / cos;
        let earliness = |u: f64| {
            let h = momentum(u);
            let alpha = 2.0 / far_km - (u * u + (h / far_km).powi(2)) / mu;
            let since_s = |r_km, rate_km_s| since_periapsis_s(r_km, rate_km_s, alpha, h, mu);
            time_s / (since_s(far_km, u) - since_s(low_km, low_rate_km_s(h))) - 1.0
        };
        let escape_km_s = (2.0 * mu / far_km).sqrt();
        let u = root(
            earliness,
            [-escape_km_s, escape_km_s + 2.0 * far_km / time_s],
        )?;
        let h = momentum(u);
        let anomaly = |r_km: f64, rate_km_s: f64| (h * rate_km_s).atan2(h * h / r_km - mu);
        let swept_rad = anomaly(far_km, u) - anomaly(low_km, low_rate_km_s(h));
        let outward = target_km / far_km;
        let start = outward * swept_rad.cos() - normal.cross(&outward) * swept_rad.sin();
        let state = |up: Vec3, r_km: f64, rate_km_s: f64| {
            State::from_vectors(up * r_km, up * rate_km_s + normal.cross(&up) * (h / r_km))
        };
        Some([
            state(start, low_km, low_rate_km_s(h)),
            state(outward, far_km, u),
        ])
    }
}

/// The time until the conic through `state` falls at this angle below the horizontal, on its way down to
/// the nearest periapsis; negative once that is past. The true anomaly there is f = γ + asin(sin γ / e).
pub(crate) fn time_to_descent_s(state: State, below_rad: f64, mu_km3_s2: f64) -> f64 {
    let (mu, r_km) = (mu_km3_s2, state.r().norm());
    let (h, rate_km_s) = (
        state.r().cross(&state.v()).norm(),
        state.r().dot(&state.v()) / r_km,
    );
    let alpha = 2.0 / r_km - state.v().norm_squared() / mu;
    let e = (1.0 - h * h * alpha / mu).max(0.0).sqrt();
    let (sin, cos) = (below_rad + (below_rad.sin() / e).min(1.0).asin()).sin_cos();
    let then_s = since_periapsis_s(
        h * h / (mu * (1.0 + e * cos)),
        mu / h * e * sin,
        alpha,
        h,
        mu,
    );
    since_periapsis_s(r_km, rate_km_s.abs(), alpha, h, mu).copysign(-rate_km_s) - then_s
}

/// By Kepler's equation, with α = 1/a. Infinite for a fall on an orbit that never comes back.
fn since_periapsis_s(r_km: f64, rate_km_s: f64, alpha: f64, h: f64, mu: f64) -> f64 {
    // Nearer a parabola than this, the equation has no digits left.
    let size = alpha.abs().max(1e-7 / r_km);
    let e_sin = r_km * rate_km_s * (size / mu).sqrt();
    let mean_anomaly = if alpha > 0.0 {
        e_sin.atan2(1.0 - r_km * size).rem_euclid(TAU) - e_sin
    } else if rate_km_s < 0.0 {
        f64::INFINITY
    } else {
        e_sin - (e_sin / (1.0 + h * h * size / mu).sqrt()).asinh()
    };
    mean_anomaly / (mu * size.powi(3)).sqrt()
}

/// Regula falsi with the Illinois rule, for a function that rises through zero between the two `ends`.
fn root(function: impl Fn(f64) -> f64, ends: [f64; 2]) -> Option<f64> {
    let [mut old, mut new] = ends.map(|x| (x, function(x)));
    for _ in 0..MAX_ITERATIONS {
        let x = new.0 - new.1 * (new.0 - old.0) / (new.1 - old.1);
        let next = (x, function(x));
        if next.1.abs() < TOLERANCE {
            return Some(x);
        }
        old = if next.1 * new.1 < 0.0 {
            new
        } else {
            (old.0, 0.5 * old.1)
        };
        new = next;
    }
    // Beside a parabola, rounding is what is left.
    (new.1.abs() < 1e-6).then_some(new.0)
}

/// The velocity at `r_km` on the hyperbola that leaves with the excess velocity `vinf_km_s` by the shorter
/// way round: v = (D + v∞/2) v̂∞ + (D − v∞/2) r̂, where D² = μ/(r (1 + r̂·v̂∞)) + v∞²/4.
#[inline(always)]
pub(crate) fn escape_velocity<R: Real>(
    r_km: Vector<R>,
    vinf_km_s: Vector<R>,
    mu_km3_s2: f64,
) -> Vector<R> {
    let (up, out, half) = (r_km.unit(), vinf_km_s.unit(), vinf_km_s.norm() * 0.5);
    let reach_km = (r_km.norm() * (up.dot(out) + 1.0)).at_least(1.0);
    let d = (reach_km.recip() * mu_km3_s2 + half.squared()).sqrt();
    out * (d + half) + up * (d - half)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::astro::{DAY_S, propagate};

    const EARTH_MU: f64 = 398_600.435_5;

    #[test]
    fn every_ascent_flies_again_by_keplers_equation() {
        let (target_km, normal) = (Vec3::new(0.0, 384_400.0, 0.0), Vec3::new(0.6, 0.0, 0.8));
        for flight_path_deg in [0.0_f64, 6.5, 60.0] {
            let ascent = Ascent {
                mu_km3_s2: EARTH_MU,
                low_km: 6578.0,
                flight_path_rad: flight_path_deg.to_radians(),
            };
            for step in 1..400 {
                let time_s = 0.05 * f64::from(step) * DAY_S;
                let [start, end] = ascent.to(target_km, normal, time_s).unwrap();
                let flown = propagate(start, time_s, EARTH_MU).unwrap();
                assert!((flown.r() - target_km).norm() < 0.01, "{step}");
                assert!((flown.v() - end.v()).norm() < 1e-7, "{step}");
                let angle_deg = 90.0 - start.r().angle(&start.v()).to_degrees();
                assert!((angle_deg - flight_path_deg).abs() < 1e-6, "{step}");
            }
        }
    }

    #[test]
    fn half_a_period_gives_hohmanns_ellipse() {
        let (low_km, far_km) = (6578.0, 384_400.0);
        let axis_km: f64 = (low_km + far_km) / 2.0;
        let ascent = Ascent {
            mu_km3_s2: EARTH_MU,
            low_km,
            flight_path_rad: 0.0,
        };
        let time_s = 0.5 * TAU * (axis_km.powi(3) / EARTH_MU).sqrt();
        let [start, _] = ascent.to(Vec3::x() * far_km, Vec3::z(), time_s).unwrap();
        let vis_viva_km_s = (EARTH_MU * (2.0 / low_km - 1.0 / axis_km)).sqrt();
        assert!((start.v() + Vec3::y() * vis_viva_km_s).norm() < 1e-8);
    }

    #[test]
    fn the_escape_velocity_leaves_along_the_asymptote() {
        let (r_km, vinf_km_s) = ([384_400.0, 0.0, 0.0], [1.0, 2.5, -0.7]);
        let v_km_s = escape_velocity(r_km.into(), vinf_km_s.into(), EARTH_MU).into();
        let far = propagate(State { r_km, v_km_s }, 1e11, EARTH_MU).unwrap();
        assert!((far.v() - Vec3::from(vinf_km_s)).norm() < 1e-5);
    }
}
