//! Drafts: coarse Sims-Flanagan trajectories that take milliseconds to optimise, so that hundreds of
//! starts can be compared.
//!
//! The unknowns are those of the transcription. The propellant and the limits are smoothed into one merit,
//!
//! ```text
//! Σ (c/cₖ) √(|Δvₖ|² + ε²)  +  Σ max(0, eⱼ)² / 2s,
//! ```
//!
//! where the excesses eⱼ are those of each impulse over its segment's full thrust, and of the encounters
//! and the flight time over their limits (`merit`, `rules`). Each term is convex in a velocity, so the
//! Gauss-Newton Hessian is positive, and it is banded (`site`, `normal`).
//!
//! 1. Draw the dates, and for each leg a number of revolutions and a shape (`guess`, `blend`), or vary a good
//!    draft (`vary`).
//! 2. Lower the merit by the Levenberg-Marquardt method, with ε and s as large as a segment's Δv (`relax`).
//! 3. Shrink ε and s, and go back to 2. This is the continuation from least energy to least propellant of
//!    R. Bertrand and R. Epenoy, "New smoothing techniques for solving bang-bang optimal control
//!    problems" (Optimal Control Applications and Methods 23, 2002).

mod blend;
mod guess;
mod merit;
mod normal;
mod relax;
mod rules;
mod site;
mod vary;

pub(crate) use relax::{Draft, Drafter, Sharpness};
