//! The default solver: Householder's iteration on T(x), after Izzo (2015), kept inside a bracket.

use std::f64::consts::PI;

use super::Direction;
use super::geometry::{Geometry, TimeCurve};
use crate::astro::lanes::{Mask, Real, Vector, rough_power};

/// A cap for the rare case that falls back on its bracket; most take two or three.
const MAX_ITERATIONS: u32 = 80;
/// Householder's step quadruples the digits, so one from this close leaves only rounding.
const TOLERANCE: f64 = 2e-4;
/// The same for Newton's step, which is all there is beside the parabola.
const NEWTON_TOLERANCE: f64 = 1e-8;

/// Which of the conics between two points is wanted.
#[derive(Clone, Copy)]
pub(crate) struct Branch<R: Real> {
    /// Whole revolutions. If the time is too short for them, as many as fit.
    pub(crate) revolutions: R,
    /// Of the two orbits with that many revolutions, the one with the larger semi-major axis.
    pub(crate) larger_orbit: R::Mask,
}

impl<R: Real> Branch<R> {
    #[inline(always)]
    pub(crate) fn direct(zero: R) -> Self {
        Self {
            revolutions: zero,
            larger_orbit: zero.above(1.0),
        }
    }
}

/// The velocities at both ends.
pub(crate) struct Solution<R: Real> {
    pub(crate) v1: Vector<R>,
    pub(crate) v2: Vector<R>,
    pub(crate) solved: R::Mask,
}

/// A root of the time equation.
pub(super) struct Root<R: Real> {
    pub(super) x: R,
    pub(super) revolutions: R,
    pub(super) converged: R::Mask,
    pub(super) iterations: u32,
}

/// Solves Lambert's problem on every lane.
#[inline(always)]
pub(crate) fn solve<R: Real>(
    r1: Vector<R>,
    r2: Vector<R>,
    time_s: R,
    mu_km3_s2: f64,
    direction: Direction,
    branch: Branch<R>,
) -> Solution<R> {
    time_s.outlined(
        #[inline(always)]
        || {
            let geometry = Geometry::new(r1, r2, time_s, mu_km3_s2, direction);
            let root = root(geometry.curve, geometry.time, branch, geometry.has_plane);
            let [v1, v2] = geometry.velocities(root.x);
            Solution {
                v1,
                v2,
                solved: root.converged & geometry.has_plane,
            }
        },
    )
}

/// Where the iteration starts, and the interval in which T(x) crosses the wanted time once.
pub(super) struct Start<R: Real> {
    pub(super) x: R,
    pub(super) low: R,
    pub(super) high: R,
    pub(super) revolutions: R,
    /// The lanes on which T rises with x.
    pub(super) rising: R::Mask,
}

#[inline(always)]
pub(super) fn root<R: Real>(
    curve: TimeCurve<R>,
    time: R,
    branch: Branch<R>,
    wanted: R::Mask,
) -> Root<R> {
    let Start {
        mut x,
        mut low,
        mut high,
        revolutions,
        rising,
    } = start(curve, time, branch);
    let (mut done, mut iterations) = (!wanted, 0);
    while iterations < MAX_ITERATIONS && !done.all() {
        let [reached, first, second, third] = curve.at(x, revolutions);
        let excess = reached - time;
        let (first2, bend) = (first * first, excess * second);
        let step = excess * (bend * 0.5 - first2)
            / (first * (first2 - bend) + third * excess * excess * (1.0 / 6.0));

        let tolerance = R::select(
            second.abs().above(0.0),
            x.splat(TOLERANCE),
            x.splat(NEWTON_TOLERANCE),
        );
        let close = excess.abs().le(time * tolerance) & bend.abs().le(first2 * TOLERANCE);
        // At a double root the step is all rounding, and there is nothing left to gain.
        let exact = excess.abs().le(time * (4.0 * f64::EPSILON));
        let root_is_above = excess.negated_if(rising).above(0.0);
        low = R::select(root_is_above, x, low);
        high = R::select(root_is_above, high, x);
        let next = x + step;
        let halved = R::select(
            high.below(f64::INFINITY),
            (low + high) * 0.5,
            x.abs() * 2.0 + 1.0,
        );
        let next = R::select(close | (low.lt(next) & next.lt(high)), next, halved);
        x = R::select(done | exact, x, next);
        done = done | close | exact;
        iterations += 1;
    }
    Root {
        x,
        revolutions,
        converged: done,
        iterations,
    }
}

#[inline(always)]
pub(super) fn start<R: Real>(curve: TimeCurve<R>, time: R, branch: Branch<R>) -> Start<R> {
    let minimum_energy = curve.minimum_energy_time();
    // Slow arcs: the slope at x = 0 and the growth towards x = −1. Fast arcs: exact at x = 0 and 1.
    let slow = rough_power(
        ((time - minimum_energy).at_least(0.0) * 0.75 + 1.0).at_most(1e300),
        -2.0 / 3.0,
    ) - 1.0;
    let parabolic = curve.parabolic_time();
    let fast = (minimum_energy - time) * parabolic / ((minimum_energy - parabolic) * time);
    let direct = Start {
        x: R::select(minimum_energy.lt(time), slow, fast),
        low: time.splat(-1.0),
        high: time.splat(f64::INFINITY),
        revolutions: time.splat(0.0),
        rising: time.below(0.0),
    };
    let revolutions = branch.revolutions.min((time * (1.0 / PI)).floor());
    if !revolutions.above(0.5).any() {
        return direct;
    }
    let looping = looping_start(
        curve,
        time,
        minimum_energy,
        Branch {
            revolutions,
            ..branch
        },
    );
    let loops = looping.revolutions.above(0.5);
    Start {
        x: R::select(loops, looping.x, direct.x),
        low: R::select(loops, looping.low, direct.low),
        high: R::select(loops, looping.high, direct.high),
        revolutions: looping.revolutions.only(loops),
        rising: loops & looping.rising,
    }
}

/// With whole revolutions T(x) is a valley, with the smaller orbit on its left side.
#[inline(always)]
fn looping_start<R: Real>(
    curve: TimeCurve<R>,
    time: R,
    minimum_energy: R,
    branch: Branch<R>,
) -> Start<R> {
    let (revolutions, right) = (branch.revolutions, branch.larger_orbit);
    // Above T(0) the two roots lie either side of x = 0, and the valley's floor is not needed.
    let near_floor = revolutions.above(0.5) & time.lt(revolutions * PI + minimum_energy);
    let (floor_x, floor_time, floor_curvature) = valley_floor(curve, revolutions, near_floor);
    let too_short = near_floor & time.lt(floor_time);
    let (revolutions, near_floor) = (
        R::select(too_short, revolutions - 1.0, revolutions),
        near_floor & !too_short,
    );

    let turns = revolutions.at_least(1.0) * PI;
    let ratio = rough_power(
        R::select(right, time * 8.0 / turns, (turns + PI) / (time * 8.0)),
        2.0 / 3.0,
    );
    let from_floor = ((time - floor_time) * 2.0 / floor_curvature)
        .sqrt()
        .negated_if(!right);
    let x = R::select(
        near_floor,
        floor_x + from_floor,
        (ratio - 1.0) / (ratio + 1.0),
    );
    let divide = floor_x.only(near_floor);
    let (low, high) = (
        R::select(right, divide, time.splat(-1.0)),
        R::select(right, time.splat(1.0), divide),
    );
    Start {
        x: R::select(low.le(x) & x.le(high), x, (low + high) * 0.5),
        low,
        high,
        revolutions,
        rising: right,
    }
}

/// Where T(x) is least, with T and T″ there, by Halley's method on T′.
#[inline(always)]
pub(super) fn valley_floor<R: Real>(
    curve: TimeCurve<R>,
    revolutions: R,
    wanted: R::Mask,
) -> (R, R, R) {
    let mut x = (revolutions * 2.0 + 1.0).recip() * (4.0 / (3.0 * PI));
    let (mut low, mut high) = (x.splat(0.0), x.splat(1.0));
    let (mut floor, mut done) = ((low, low, high), !wanted);
    for _ in 0..MAX_ITERATIONS {
        if done.all() {
            break;
        }
        let [time, first, second, third] = curve.at(x, revolutions);
        let step = -first * second / (second * second - first * third * 0.5);
        let least = (first * step).mul_add(x.splat(0.5), time);
        floor = (
            R::select(done, floor.0, x + step),
            R::select(done, floor.1, least),
            R::select(done, floor.2, second),
        );
        done = done | (second.above(0.0) & first.abs().lt(second * curve.y(x) * 1e-6));
        low = R::select(first.below(0.0), x, low);
        high = R::select(first.below(0.0), high, x);
        let next = x + step;
        x = R::select(low.lt(next) & next.lt(high), next, (low + high) * 0.5);
    }
    floor
}
