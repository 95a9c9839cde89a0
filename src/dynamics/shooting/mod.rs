//! Multiple shooting: a trajectory is cut at nodes (periapses, small bodies and deep-space burns), and
//! each arc is flown forwards from one node and backwards from the next, to meet halfway in time.
//!
//! The free variables p give node k its time tₖ and its states xₖ⁻ before and xₖ⁺ after any burn. With
//! φ(t; t₀, x₀) the flow of the force model and Φ = ∂φ/∂x₀, the gap (or defect) of arc k is
//!
//! ```text
//! gₖ(p) = Sₖ [φ(tₘ; tₖ, xₖ⁺) − φ(tₘ; tₖ₊₁, xₖ₊₁⁻)],    tₘ = (tₖ + tₖ₊₁)/2,
//! ∂φ/∂p = Φ (∂x₀/∂p − ẋ₀ ∂t₀/∂p).
//! ```
//!
//! Sₖ divides the positions by the geometric mean of √(r³/μ) at the two nodes, so that every row is in
//! km/s. There are more variables than gaps, so Newton's step is the least one in a metric M:
//!
//! ```text
//! d = argmin dᵀM d   subject to   J d = −g,    J = ∂g/∂p.
//! ```
//!
//! 1. Fly each half arc with its variational equations, and assemble g and J ([`Chain::fly`]).
//! 2. Solve the Lagrange conditions for d.
//! 3. Take λd, halving λ until the step d′ that the same J gives from there has |d′| < (1 − λ/4) |d|.
//! 4. Repeat until every gap is well within 1 km and 1e-6 km/s ([`close()`]).
//!
//! Step 3 is the natural monotonicity test of P. Deuflhard, "Newton Methods for Nonlinear Problems"
//! (Springer, 2004).

mod chain;
mod close;
mod node;

pub(crate) use chain::{Chain, FlownChain, Join, ShootingError};
pub(crate) use close::close;
pub(crate) use node::{Anchor, Duty, FreeVariable, Node, NodeKind, Periapsis, Point, Role, Sides};
