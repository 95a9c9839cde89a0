//! Halley's iteration inside a bracket, for the solvers that are there for comparison.

use super::geometry::TimeCurve;
use super::izzo::{Branch, Start, start};
use super::{Found, LambertError};

/// Enough for bisection alone to reach rounding.
const MAX_ITERATIONS: u32 = 100;

/// The interval of x that holds the wanted branch's root, with a first guess.
pub(super) fn branch_interval(
    curve: TimeCurve<f64>,
    time: f64,
    branch: Branch<f64>,
) -> Result<Start<f64>, LambertError> {
    let interval = start(curve, time, branch);
    if interval.revolutions < branch.revolutions {
        Err(LambertError::NoSolution)
    } else {
        Ok(interval)
    }
}

/// Solves T(u) = `time` in the interval, given T, T′ and T″. A step that leaves the interval halves it instead.
pub(super) fn halley(
    interval: &Start<f64>,
    guess: f64,
    time: f64,
    curve: impl Fn(f64) -> [f64; 3],
) -> Found {
    // Halley's step triples the digits.
    const TOLERANCE: f64 = 1e-6;
    let (mut low, mut high) = (interval.low, interval.high);
    let mut u = if low < guess && guess < high {
        guess
    } else {
        interval.x
    };
    for iteration in 1..=MAX_ITERATIONS {
        let [reached, first, second] = curve(u);
        let excess = reached - time;
        let next = u - 2.0 * excess * first / (2.0 * first * first - excess * second);
        if excess.abs() <= TOLERANCE * time && (excess * second).abs() <= TOLERANCE * first * first
        {
            return Ok((next, iteration));
        }
        if (excess > 0.0) == interval.rising {
            high = u;
        } else {
            low = u;
        }
        if high - low <= 4.0 * f64::EPSILON * u.abs() {
            return Ok((u, iteration));
        }
        u = match (low < next && next < high, high.is_finite()) {
            (true, _) => next,
            (false, true) => (low + high) / 2.0,
            (false, false) => 2.0 * u.abs() + 1.0,
        };
    }
    Err(LambertError::NoConvergence)
}
