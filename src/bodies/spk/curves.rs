//! The curves that SPK records describe, as set out in NAIF's "SPK Required Reading".

use std::f64::consts::PI;

use super::KernelError;
use super::daf::whole;
use crate::astro::{State, Vec3, propagate};

/// A record of type 2 (three series: position) or type 3 (six: position and velocity).
pub(super) fn chebyshev(record: &[f64], series: usize, tdb_s: f64) -> State {
    let (middle_s, half_s, coefficients) = (record[0], record[1], &record[2..]);
    let terms = coefficients.len() / series;
    let x = (tdb_s - middle_s) / half_s;
    let term =
        |first: usize, k: usize| Vec3::from_fn(|axis, _| coefficients[(first + axis) * terms + k]);
    let (mut r, mut v) = (Vec3::zeros(), Vec3::zeros());
    let (mut previous, mut t, mut previous_dt, mut dt) = (x, 1.0, 1.0 / half_s, 0.0);
    for k in 0..terms {
        r += term(0, k) * t;
        v += if series == 6 {
            term(3, k) * t
        } else {
            term(0, k) * dt
        };
        (previous_dt, dt) = (dt, 2.0 * (t / half_s + x * dt) - previous_dt);
        (previous, t) = (t, 2.0 * x * t - previous);
    }
    State::from_vectors(r, v)
}

/// Type 5: the conics through the two nearest states, blended by a cosine.
pub(super) fn two_body(
    samples: [(f64, State); 2],
    mu_km3_s2: f64,
    tdb_s: f64,
) -> Result<State, KernelError> {
    let [earlier, later] = samples.map(|(time_s, state)| {
        propagate(state, tdb_s - time_s, mu_km3_s2)
            .map_err(|_| KernelError::Damaged("a state in it has no orbit"))
    });
    let (earlier, later, step_s) = (earlier?, later?, samples[1].0 - samples[0].0);
    if step_s == 0.0 {
        return Ok(earlier);
    }
    let (sin, cos) = (PI * (tdb_s - samples[0].0) / step_s).sin_cos();
    let (weight, weight_rate) = ((1.0 - cos) / 2.0, sin * PI / (2.0 * step_s));
    let apart_km = later.r() - earlier.r();
    Ok(State::from_vectors(
        earlier.r() + apart_km * weight,
        earlier.v().lerp(&later.v(), weight) + apart_km * weight_rate,
    ))
}

/// The longest difference table that a kernel may claim.
pub(super) const MAX_DIFFERENCES: usize = 50;

/// A record of type 1 or 21: a state, and the acceleration as modified divided differences, which
/// are the weights of a Newton polynomial over the integrator's past steps.
pub(super) fn differences(record: &[f64], size: usize, tdb_s: f64) -> Result<State, KernelError> {
    let elapsed_s = tdb_s - record[0];
    let (steps_s, rest) = record[1..].split_at(size);
    let (reference, rest) = rest.split_at(6);
    let (weights, orders) = rest.split_at(3 * size);
    let orders = [
        whole(orders[1], 0, size)?,
        whole(orders[2], 0, size)?,
        whole(orders[3], 0, size)?,
    ];

    let mut v = Vec3::from_fn(|axis, _| reference[2 * axis + 1]);
    let mut r = Vec3::from_fn(|axis, _| reference[2 * axis]) + v * elapsed_s;
    // The basis polynomial, in powers of the fraction of the elapsed time.
    let mut basis = [0.0; MAX_DIFFERENCES + 1];
    basis[0] = 1.0;
    for k in 0..orders.into_iter().max().unwrap_or(0) {
        let weight = Vec3::from_fn(|axis, _| {
            if k < orders[axis] {
                weights[axis * size + k]
            } else {
                0.0
            }
        });
        for (power, coefficient) in (0..).map(f64::from).zip(&basis[..=k]) {
            let integral = coefficient * elapsed_s / (power + 1.0);
            v += weight * integral;
            r += weight * (integral * elapsed_s / (power + 2.0));
        }
        let root_s = k.checked_sub(1).map_or(0.0, |earlier| steps_s[earlier]);
        for power in (0..=k + 1).rev() {
            let raised = power.checked_sub(1).map_or(0.0, |lower| basis[lower]);
            basis[power] = (raised * elapsed_s + basis[power] * root_s) / steps_s[k];
        }
    }
    Ok(State::from_vectors(r, v))
}

/// Value and slope, at time zero, of the polynomial through `(time, value, slope)` nodes. It matches
/// the slopes that are given (Hermite), or only the values (Lagrange).
pub(super) fn polynomial(nodes: impl Iterator<Item = (f64, Vec3, Option<Vec3>)>) -> (Vec3, Vec3) {
    let mut table: Vec<(f64, Vec3, Option<Vec3>)> = Vec::new();
    for (time, value, slope) in nodes {
        table.push((time, value, None));
        table.extend(slope.map(|_| (time, value, slope)));
    }
    for order in 1..table.len() {
        for row in (order..table.len()).rev() {
            let divided =
                || (table[row].1 - table[row - 1].1) / (table[row].0 - table[row - order].0);
            table[row].1 = table[row].2.filter(|_| order == 1).unwrap_or_else(divided);
        }
    }
    table.iter().rfold(
        (Vec3::zeros(), Vec3::zeros()),
        |(value, slope), (time, difference, _)| (difference - value * *time, value - slope * *time),
    )
}
