//! Closes a first guess: by Newton's method at once, or else by continuation in the planets' masses.
//!
//! With every mass and every periapsis radius multiplied by λ, each hyperbola keeps its speeds and
//! its turn, and patched conics are exact as λ → 0. The solution is followed from there to λ = 1.

use nalgebra::{DMatrix, DVector};

use super::slow_ends::brisk_km_s;
use super::{News, Watch};
use crate::dynamics::ForceModel;
use crate::dynamics::shooting::{Chain, FlownChain, FreeVariable, NodeKind, ShootingError, close};

/// Flights of the whole chain allowed for closing a guess.
const FIRST_FLIGHTS: usize = 30;
/// The same for a stage of the continuation. One that needs more is too far from the last.
const STAGE_FLIGHTS: usize = 8;
/// The λ of the first stage.
const FIRST_SHARE: f64 = 1e-3;
/// The first step in λ. It doubles after a stage that closes, and is quartered after one that does not.
const FIRST_STEP: f64 = 0.05;
/// A step that must be smaller has met a fold, where the solution turns back.
const LEAST_STEP: f64 = 0.01;
/// Stages, closed or not. Most continuations take six.
const MAX_STAGES: usize = 20;

/// What is made costly to move while the gaps close, since it may be at its limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spared {
    Periapses,
    Times,
    /// Which takes a burn on every leg.
    Both,
}

impl Spared {
    fn metric(self, chain: &Chain) -> DMatrix<f64> {
        let weight = |(node, variable): (usize, FreeVariable)| match (
            self,
            variable,
            &chain.nodes[node].kind,
        ) {
            (Self::Periapses, FreeVariable::Radius, _) => 1e2,
            (Self::Times, FreeVariable::Time, _)
            | (Self::Both, FreeVariable::Time | FreeVariable::Radius, _) => 1e6,
            // At no excess speed, an asymptote has no direction.
            (_, FreeVariable::Speed, NodeKind::Periapsis(pass))
                if pass.vinf_km_s.norm() < 1.1 * brisk_km_s(pass.planet) =>
            {
                1e2
            }
            _ => 1.0,
        };
        DMatrix::from_diagonal(&DVector::from_vec(chain.variables().map(weight).collect()))
    }
}

pub(super) fn first_closure(
    forces: &ForceModel,
    guess: &Chain,
    spared: Spared,
    watch: Watch,
) -> Result<FlownChain, ShootingError> {
    let metric = spared.metric(guess);
    let mut close_in = |forces: &ForceModel, chain: &Chain, flights: usize| {
        close(
            forces,
            chain.clone(),
            Some(&metric),
            flights,
            &mut |joins| watch(joins.map_or(News::Working, News::Gaps)),
        )
    };
    if let result @ (Ok(_) | Err(ShootingError::Stopped)) = close_in(forces, guess, FIRST_FLIGHTS) {
        return result;
    }

    let mut chain = close_in(&forces.weakened(FIRST_SHARE), guess, FIRST_FLIGHTS)?.chain;
    let (mut share, mut step) = (FIRST_SHARE, FIRST_STEP);
    for _ in 0..MAX_STAGES {
        let next = (share + step).min(1.0);
        match close_in(&forces.weakened(next), &chain, STAGE_FLIGHTS) {
            Ok(flown) => (chain, share, step) = (flown.chain, next, 2.0 * step),
            Err(ShootingError::Stopped) => return Err(ShootingError::Stopped),
            Err(_) => step = 0.25 * (next - share),
        }
        if share == 1.0 || step < LEAST_STEP {
            break;
        }
    }
    // From a fold, Newton's method may yet land on another branch.
    close_in(forces, &chain, FIRST_FLIGHTS)
}
