//! The continuous fidelity: one unbroken trajectory through each real periapsis, closed by multiple
//! shooting and then optimised under the mission's own cost and limits.
//!
//! In the free variables p of a [`Chain`], with g its gaps, f the cost and cᵢ each limit's excess:
//!
//! ```text
//! minimise f(p)   subject to   g(p) = 0,   cᵢ(p) ≤ 0.
//! ```
//!
//! The method is sequential quadratic programming (SQP) along the closed trajectories. With f and each
//! cᵢ scaled to a steepest slope of 1, and Z an orthonormal basis of the null space of ∂g/∂p, a step is
//!
//! ```text
//! d = Z y,   y = argmin m̃(Z y) + ½ yᵀ(ZᵀH Z + λI) y,    m = f + ρ Σ max(0, cᵢ),
//! ```
//!
//! where m is the ℓ₁ merit, m̃ its local model, H the Lagrangian's Hessian and λ a damping.
//!
//! 1. Guess a chain from the itinerary (`seed`), after redesigning ends too slow to escape (`slow_ends`).
//! 2. Close it under a draft of the forces, by continuation in the planets' masses if Newton's method
//!    alone fails (`first_closure`).
//! 3. Model f and the cᵢ about it (`local_model`), and solve for d (`subproblem`).
//! 4. Close p + d again, and keep it if m has fallen. Set λ by the ratio of the real fall to the
//!    predicted one, and update H by damped BFGS. Go back to 3 until no gain is promised (`optimise`).
//! 5. Close the best chain under all the forces, and bring it back within its limits.
//! 6. If a limit stays broken, begin again with a correction burn on each leg (`corrections`). If
//!    nothing closes, name the physical cause (`obstacle`).
//!
//! Between Earth and the Moon, `cislunar` takes the place of all but the subproblem.
//!
//! The merit and the update are those of J. Nocedal and S. J. Wright, "Numerical Optimization"
//! (2nd edition, Springer, 2006), chapter 18.

mod air;
mod attempt;
pub(crate) mod cislunar;
mod corrections;
mod describe;
mod first_closure;
mod local_model;
mod oberth;
mod obstacle;
mod optimise;
mod seed;
mod slow_ends;
mod subproblem;

use std::ops::ControlFlow;

use super::perturbed::{perturbations_of, planets_of};
use crate::bodies::{Body, Ephemeris};
use crate::dynamics::ForceModel;
use crate::dynamics::shooting::{Chain, Join, ShootingError};
use crate::itinerary::Itinerary;
use crate::mission::Mission;
pub(crate) use describe::largest_gap;
pub(crate) use obstacle::Obstacle;
pub(super) use seed::encounter_node;
pub(crate) use seed::{Plan, PlannedBurn, Side, Times};

/// What a refinement has to tell.
#[derive(Clone, Copy)]
pub(crate) enum News<'a> {
    /// Nothing new. It comes at every step of the integrator, so that a stop is heard at once.
    Working,
    Gaps(&'a [Join]),
    /// A better itinerary.
    Closed(&'a [Join], &'a Itinerary),
}

/// Once it has broken, it must break at every later call.
pub(crate) type Watch<'a> = &'a mut dyn FnMut(News) -> ControlFlow<()>;

#[derive(Clone, Debug)]
pub(crate) struct Solution {
    pub chain: Chain,
    pub itinerary: Itinerary,
}

/// Why there is no solution.
#[derive(Clone, Debug)]
pub(crate) enum Unclosed {
    Stopped,
    Blocked { leg: usize, obstacle: Obstacle },
}

/// Every body that the mission meets pulls all the time, whatever the switches say.
pub(crate) fn force_model<'a>(mission: &Mission, ephemeris: &'a Ephemeris) -> ForceModel<'a> {
    let planets = planets_of(mission)
        .iter()
        .chain(mission.bodies().filter_map(Body::planet));
    ForceModel::new(ephemeris, perturbations_of(mission), planets.collect())
}

/// Turns an itinerary of any fidelity into a continuous one. A break from `watch` keeps the best
/// that has been closed so far.
pub(crate) fn solve(
    mission: &Mission,
    ephemeris: &Ephemeris,
    start: &Itinerary,
    plan: &Plan,
    watch: Watch,
) -> Result<Solution, Unclosed> {
    attempt::solve(
        mission,
        &force_model(mission, ephemeris),
        start,
        plan,
        watch,
    )
}

/// The itinerary of a chain that was solved before, with the gaps that it has now.
pub(crate) fn fly_again(
    mission: &Mission,
    ephemeris: &Ephemeris,
    chain: Chain,
) -> Result<Itinerary, ShootingError> {
    let forces = force_model(mission, ephemeris);
    describe::itinerary(
        mission,
        &forces,
        &chain.fly(&forces, &mut || ControlFlow::Continue(()))?,
    )
    .map_err(ShootingError::at_the_start)
}
