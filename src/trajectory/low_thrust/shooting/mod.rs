//! The integrated flight: a throttle vector uₖ is held through each segment, and the equations of motion
//! are integrated under the Sun's pull, or under all the forces from one real periapsis to the next.
//!
//! The unknowns p are the dates, the excess velocities, the throttles, and the mass at the end of each leg
//! (`controls`). Each leg is flown forwards from its first encounter and backwards from its last
//! (`setting`, `flight`). With x the position, velocity and mass where the halves meet:
//!
//! ```text
//! minimise the goal   subject to   x⁺(p) − x⁻(p) = 0,   |uₖ| ≤ 1,   and the mission's limits.
//! ```
//!
//! 1. Fly each segment with its variational equations, and chain their transition matrices back from the
//!    meeting point. That makes the gaps linear in p, and the problem a second-order cone program (`step`).
//! 2. Take as much of its damped step as keeps the gaps narrow, until the merit settles (`iteration`).
//! 3. Close the gaps: the damping grows as they shrink, and the step becomes Newton's least one.
//! 4. Split the segments at the switches of the thrust and where it turns fastest (`remesh`), and go back
//!    to 1 until that gains next to nothing.

mod controls;
mod flight;
mod iteration;
mod remesh;
mod setting;
mod step;

pub(crate) use flight::Unflown;
pub(crate) use iteration::Shooting;
