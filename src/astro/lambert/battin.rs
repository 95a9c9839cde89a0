//! Battin's method (Battin and Vaughan 1984): successive substitution in Gauss's two equations.
//!
//! His unknown is w = tan²(ΔE/4). The substitution has no form for the larger of two looping orbits,
//! so with whole revolutions the same equations are solved inside a bracket instead.

use std::f64::consts::PI;

use super::bracket::{branch_interval, halley};
use super::geometry::TimeCurve;
use super::izzo::Branch;
use super::{Found, LambertError};

/// Generous, since successive substitution converges more slowly than Newton's method.
const MAX_ITERATIONS: u32 = 200;
/// The relative step at which the iteration has converged.
const TOLERANCE: f64 = 1e-13;

pub(super) fn root(curve: TimeCurve<f64>, time: f64, branch: Branch<f64>) -> Found {
    if branch.revolutions > 0.0 {
        return looping_root(curve, time, branch);
    }
    let (l, m) = parameters(curve, time);
    let mut w = if time > curve.parabolic_time() {
        l
    } else {
        0.0
    };
    for iteration in 1..=MAX_ITERATIONS {
        let xi = xi(w);
        let denominator = (1.0 + 2.0 * w + l) * (4.0 * w + xi * (3.0 + w));
        let h1 = (l + w).powi(2) * (1.0 + 3.0 * w + xi) / denominator;
        let h2 = m * (w - l + xi) / denominator;
        let y = largest_cubic_root(1.0 + h1, h2);
        // (l + w)(1 + w) = m/y², solved for w + l so that nothing cancels.
        let (product, middle) = (m / (y * y), (1.0 - l) / 2.0);
        let radical = (middle * middle + product).sqrt();
        let (next, w_plus_l) = if middle > 0.0 {
            (
                product / (radical + middle) - l,
                product / (radical + middle),
            )
        } else {
            (product / (radical - middle) - 1.0, radical - middle)
        };
        if (next - w).abs() <= TOLERANCE * (1.0 + next.abs()).min(w_plus_l.max(next.abs())) {
            return Ok((lancaster_x(l, next, w_plus_l), iteration));
        }
        w = next;
    }
    Err(LambertError::NoConvergence)
}

/// Battin's ℓ, which depends on the shape alone, and m, which holds the time.
fn parameters(curve: TimeCurve<f64>, time: f64) -> (f64, f64) {
    let sum = 1.0 + curve.lambda;
    (
        ((1.0 - curve.lambda) / sum).powi(2),
        4.0 * time * time / sum.powi(6),
    )
}

fn lancaster_x(l: f64, w: f64, w_plus_l: f64) -> f64 {
    (l.sqrt() - w) / (w_plus_l * (1.0 + w)).sqrt()
}

/// Battin's ξ: a continued fraction near the parabola, and its closed form elsewhere.
fn xi(w: f64) -> f64 {
    if w.abs() > 0.5 {
        let root = w.abs().sqrt();
        let ratio = if w > 0.0 { root.atan() } else { root.atanh() } / root;
        return 4.0 * w * (1.0 - ratio) / ((3.0 + w) * ratio - 3.0);
    }
    let s = (1.0 + w).sqrt() + 1.0;
    let eta = w / (s * s);
    let tail = (4..=20).rev().fold(1.0, |tail, n| {
        1.0 + f64::from(n * n) / f64::from(4 * n * n - 1) * eta / tail
    });
    8.0 * s / (3.0 + 1.0 / (5.0 + eta + 9.0 / 7.0 * eta / tail))
}

/// The largest root of y³ − a·y² − b.
fn largest_cubic_root(a: f64, b: f64) -> f64 {
    let argument = 1.0 + 13.5 * b / a.powi(3);
    let cosine = if argument >= 1.0 {
        (argument.acosh() / 3.0).cosh()
    } else {
        (argument.max(-1.0).acos() / 3.0).cos()
    };
    a / 3.0 * (1.0 + 2.0 * cosine)
}

/// Gauss's equations with whole revolutions, solved for the time and iterated in x.
fn looping_root(curve: TimeCurve<f64>, time: f64, branch: Branch<f64>) -> Found {
    let (interval, lambda) = (branch_interval(curve, time, branch)?, curve.lambda);
    let (l, _) = parameters(curve, time);
    halley(&interval, interval.x, time, |x| {
        let (y, energy) = (curve.y(x), 1.0 - x * x);
        let quarter_angle = (energy.sqrt() * (y - lambda * x)).atan2(x * y + lambda * energy) / 2.0;
        let (root_w, w) = (quarter_angle.tan(), quarter_angle.tan().powi(2));
        let product = (l + w) * (1.0 + w);
        let swept = branch.revolutions * PI / 2.0 + quarter_angle;
        let ratio = 1.0 + product * (swept / root_w - 1.0 / (1.0 + w)) / (2.0 * w);
        let [_, first, second, _] = curve.at(x, branch.revolutions);
        [
            ratio * product.sqrt() * (1.0 + lambda).powi(3) / 2.0,
            first,
            second,
        ]
    })
}
