//! Lambert's problem: the conic that joins two points in a given time.

mod battin;
mod bracket;
mod geometry;
mod gooding;
pub(crate) mod izzo;
mod sun;
#[cfg(test)]
mod tests;
mod universal;

use serde::{Deserialize, Serialize};

use super::Vec3;
use super::lanes::Vector;
use geometry::Geometry;
pub(crate) use izzo::{Branch, solve as solve_lanes};

/// Which way an arc goes round, seen from the north of the reference plane.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Direction {
    /// Anticlockwise, as the planets go. In an exactly polar plane, the short way.
    #[default]
    Prograde,
    /// Clockwise.
    Retrograde,
}

impl Direction {
    /// That in which `from` turns towards `to` by less than half a turn.
    pub(crate) fn short_way(from: Vec3, to: Vec3) -> Self {
        if from.cross(&to).z < 0.0 {
            Self::Retrograde
        } else {
            Self::Prograde
        }
    }
}

/// How many whole revolutions an arc makes. With one or more, two orbits take the same time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Revolutions {
    /// Less than one.
    #[default]
    Zero,
    /// This many, on the orbit with the smaller semi-major axis.
    SmallerOrbit(u32),
    /// This many, on the orbit with the larger semi-major axis.
    LargerOrbit(u32),
}

impl Revolutions {
    /// Both orbits of each number of whole revolutions from 1 to `most`.
    pub(crate) fn whole(most: u32) -> impl Iterator<Item = Self> {
        (1..=most).flat_map(|count| [Self::SmallerOrbit(count), Self::LargerOrbit(count)])
    }

    fn branch(self) -> Branch<f64> {
        match self {
            Self::Zero => Branch::direct(0.0),
            Self::SmallerOrbit(count) | Self::LargerOrbit(count) => Branch {
                revolutions: count.into(),
                larger_orbit: self == Self::LargerOrbit(count),
            },
        }
    }
}

/// A solution of Lambert's problem.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Transfer {
    /// The velocity at the first point.
    pub v1_km_s: [f64; 3],
    /// The velocity at the second point.
    pub v2_km_s: [f64; 3],
    pub(crate) iterations: u32,
}

/// Why Lambert's problem has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LambertError {
    /// A number is not finite, a position is zero, or the time or μ is not positive.
    #[error("the positions must be finite and not zero, and the time and mu finite and positive")]
    InvalidInput,
    /// The two points lie on one line through the centre.
    #[error(
        "the two positions are in line with the centre, so the plane of the transfer is undefined"
    )]
    Collinear,
    /// The time is too short for that many revolutions.
    #[error("the time is too short for that many revolutions")]
    NoSolution,
    /// The iteration ran out or left the range of floating-point numbers.
    #[error(
        "the iteration did not converge; check that the positions, the time and mu are in the same units"
    )]
    NoConvergence,
}

impl LambertError {
    /// One word for a table.
    pub(crate) fn status(self) -> &'static str {
        match self {
            Self::InvalidInput => "invalid_input",
            Self::Collinear => "collinear",
            Self::NoSolution => "no_solution",
            Self::NoConvergence => "no_convergence",
        }
    }
}

/// The conic from `r1_km` to `r2_km` in `time_s`, about a centre of parameter μ. Any consistent units do.
///
/// ```
/// use grandtour::{Direction, Revolutions, lambert};
///
/// // A quarter of the unit circle.
/// let time = std::f64::consts::FRAC_PI_2;
/// let arc = lambert([1.0, 0.0, 0.0], [0.0, 1.0, 0.0], time, 1.0, Direction::Prograde, Revolutions::Zero)?;
/// assert!((arc.v1_km_s[1] - 1.0).abs() < 1e-12);
/// # Ok::<(), grandtour::LambertError>(())
/// ```
pub fn lambert(
    r1_km: [f64; 3],
    r2_km: [f64; 3],
    time_s: f64,
    mu_km3_s2: f64,
    direction: Direction,
    revolutions: Revolutions,
) -> Result<Transfer, LambertError> {
    Solver::Izzo.solve(r1_km, r2_km, time_s, mu_km3_s2, direction, revolutions)
}

/// A method for Lambert's problem. The search uses Izzo's; the others are for comparison and teaching.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Solver {
    #[default]
    Izzo,
    Gooding,
    Battin,
    Sun,
    Universal,
}

/// The dimensionless x of a transfer, and the iterations that found it.
type Found = Result<(f64, u32), LambertError>;

impl Solver {
    pub(crate) const ALL: [Self; 5] = [
        Self::Izzo,
        Self::Gooding,
        Self::Battin,
        Self::Sun,
        Self::Universal,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Izzo => "izzo",
            Self::Gooding => "gooding",
            Self::Battin => "battin",
            Self::Sun => "sun",
            Self::Universal => "universal",
        }
    }

    pub(crate) fn solve(
        self,
        r1_km: [f64; 3],
        r2_km: [f64; 3],
        time_s: f64,
        mu_km3_s2: f64,
        direction: Direction,
        revolutions: Revolutions,
    ) -> Result<Transfer, LambertError> {
        let (r1, r2) = (Vector::from(r1_km), Vector::from(r2_km));
        let sizes = [r1.norm_squared(), r2.norm_squared(), time_s, mu_km3_s2];
        if !sizes.iter().all(|size| size.is_finite() && *size > 0.0) {
            return Err(LambertError::InvalidInput);
        }
        let geometry = Geometry::new(r1, r2, time_s, mu_km3_s2, direction);
        if !geometry.has_plane {
            return Err(LambertError::Collinear);
        }
        let method = match self {
            Self::Izzo => izzo_root,
            Self::Gooding => gooding::root,
            Self::Battin => battin::root,
            Self::Sun => sun::root,
            Self::Universal => universal::root,
        };
        let (x, iterations) = method(geometry.curve, geometry.time, revolutions.branch())?;
        let [v1_km_s, v2_km_s] = geometry.velocities(x).map(<[f64; 3]>::from);
        let finite = v1_km_s.iter().chain(&v2_km_s).all(|part| part.is_finite());
        finite
            .then_some(Transfer {
                v1_km_s,
                v2_km_s,
                iterations,
            })
            .ok_or(LambertError::NoConvergence)
    }
}

fn izzo_root(curve: geometry::TimeCurve<f64>, time: f64, branch: Branch<f64>) -> Found {
    let root = izzo::root(curve, time, branch, true);
    if root.revolutions < branch.revolutions {
        return Err(LambertError::NoSolution);
    }
    root.converged
        .then_some((root.x, root.iterations))
        .ok_or(LambertError::NoConvergence)
}
