//! Missions with low-thrust legs. The islands search an [`Estimate`] made of sinusoids. A [`Drafter`]
//! relaxes its best points, and hundreds of other starts, into coarse trajectories (`survey`). [`Scvx`]
//! turns the best of those into optimal Sims-Flanagan segments by successive convexification, as below.
//! [`Shooting`] turns the segments into a thrust history that is integrated (`shooting`).
//!
//! A segment of length Δt has one impulse, in its middle. The unknowns are the dates and the positions
//! of the impulses. Lambert arcs join those, so every iterate is a whole trajectory. The mass is carried
//! as z = c ln(m₀/m), with c the electric engine's exhaust speed and cₖ that of burn k:
//!
//! ```text
//! minimise the final z   subject to   zₖ₊₁ = zₖ + (c/cₖ) Δvₖ,
//!                                     |vₖ⁺ − vₖ⁻| ≤ Δvₖ,
//!                                     Δvₖ ≤ −c ln(1 − T Δt/(c mₖ))   on a segment of full thrust T,
//! ```
//!
//! and to the boundary conditions at the encounters. The first two are convex once the velocities are
//! linear in the unknowns (`slopes`).
//!
//! 1. Cut the legs (`mesh`), fly the transcription with Lambert arcs, and price it (`transcription`).
//! 2. Linearise the velocities (`impulses`), the thrust limits (`burns`) and the boundary conditions
//!    (`boundary`). Each limit gets a slack, which is charged at a penalty.
//! 3. Add the trust region: bounds on the dates' steps, and a quadratic damping of the positions'.
//! 4. Solve that second-order cone program (`program`), fly the result, and accept it unless its
//!    merit, z plus the penalty times the excesses, is worse than that of the last few iterates.
//! 5. Adapt the trust region, and go back to 2 until the merit settles. Then shrink the region until
//!    the limits hold, and raise the penalty if they do not (`scvx`).
//!
//! The segments are those of J. A. Sims and S. N. Flanagan, "Preliminary design of low-thrust
//! interplanetary missions" (AAS 99-338). The method follows Y. Mao, M. Szmuk and B. Açıkmeşe,
//! "Successive convexification of non-convex optimal control problems and its convergence properties"
//! (IEEE CDC, 2016).

mod boundary;
mod burns;
mod estimate;
mod impulses;
mod mesh;
mod model;
mod program;
mod scvx;
mod shape;
mod shooting;
mod slopes;
mod step;
mod survey;
mod thruster;
mod transcription;

pub(crate) use estimate::Estimate;
pub(crate) use mesh::Density;
pub(crate) use scvx::Scvx;
pub(crate) use shooting::{Shooting, Unflown};
pub(crate) use survey::{Draft, Drafter, Sharpness};
pub(crate) use thruster::Launched;
