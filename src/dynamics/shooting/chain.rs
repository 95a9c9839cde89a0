//! Flies a chain of nodes and measures its gaps, with their derivatives by every free variable.

use nalgebra::{DMatrix, DVector, Matrix6, Vector6};
use serde::{Deserialize, Serialize};

use super::node::{FreeVariable, Node, Role, Sides};
use crate::astro::{State, Vec3};
use crate::dynamics::FlightError;
use crate::dynamics::coast::{self, Accuracy, End, Pulse, Start};
use crate::dynamics::force_model::{ForceModel, Grade};
use crate::dynamics::integrator::unknowns;

/// Nodes in time order. Arc `n` joins node `n` to node `n + 1`. One that follows an arrival is
/// a stay: it is not flown, and has no gap.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Chain {
    pub nodes: Vec<Node>,
}

/// How the two halves of an arc meet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Join {
    pub position_gap_km: f64,
    pub velocity_gap_km_s: f64,
    pub least_sun_distance_km: f64,
    /// Heliocentric, halfway through the arc's time.
    pub middle: State,
}

impl Join {
    fn of_a_stay() -> Self {
        Self {
            position_gap_km: 0.0,
            velocity_gap_km_s: 0.0,
            least_sun_distance_km: f64::INFINITY,
            middle: State::from_vectors(Vec3::zeros(), Vec3::zeros()),
        }
    }
}

/// A chain that has been flown.
#[derive(Clone, Debug)]
pub(crate) struct FlownChain {
    pub chain: Chain,
    pub joins: Vec<Join>,
    /// Six rows for each arc that is flown, in km/s: positions are divided by the arc's time scale.
    pub(super) gaps: DVector<f64>,
    /// The gaps by the free variables.
    pub jacobian: DMatrix<f64>,
}

/// Picks the state that is flown forwards or the one that is flown backwards.
type Side = fn(Sides) -> Start;

impl Chain {
    /// Each free variable with its node's index, in the order of the Jacobian's columns.
    pub(crate) fn variables(&self) -> impl Iterator<Item = (usize, FreeVariable)> {
        self.nodes
            .iter()
            .enumerate()
            .flat_map(|(index, node)| node.free.iter().map(move |&variable| (index, variable)))
    }

    /// The leg that an arc lies on, counted from 0.
    pub(crate) fn leg_of(&self, arc: usize) -> usize {
        let passed = self.nodes[1..=arc].iter();
        passed.filter(|node| node.role != Role::DeepSpace).count()
    }

    pub(crate) fn moved(&self, step: &DVector<f64>) -> Self {
        let mut moved = self.clone();
        for ((index, variable), &amount) in self.variables().zip(step) {
            moved.nodes[index].nudge(variable, amount);
        }
        moved
    }

    pub(crate) fn fly(
        self,
        forces: &ForceModel,
        pulse: Pulse,
    ) -> Result<FlownChain, ShootingError> {
        let arcs = self.nodes.len().saturating_sub(1);
        let flights = self.nodes[..arcs].iter().filter(|node| !node.begins_stay());
        let mut gaps = DVector::zeros(6 * flights.count());
        let mut jacobian = DMatrix::zeros(gaps.len(), self.variables().count());
        let mut joins = Vec::with_capacity(arcs);
        let (mut row, mut column) = (0, 0);
        for (arc, (from, to)) in self.nodes.iter().zip(self.nodes.iter().skip(1)).enumerate() {
            if to.tdb_s - from.tdb_s < 1.0 {
                return Err(ShootingError::OutOfOrder { arc });
            }
            if from.begins_stay() {
                joins.push(Join::of_a_stay());
                column += from.free.len();
                continue;
            }
            let middle_tdb_s = from.tdb_s.midpoint(to.tdb_s);
            let mut half = |node, side| {
                half_arc(forces, node, side, middle_tdb_s, pulse).map_err(|cause| match cause {
                    FlightError::Stopped => ShootingError::Stopped,
                    _ => ShootingError::Flight { arc, cause },
                })
            };
            let (ahead, by_from) = half(from, |sides| sides.after)?;
            let (behind, by_to) = half(to, |sides| sides.before)?;

            let (dr_km, dv_km_s) = (
                ahead.state.r() - behind.state.r(),
                ahead.state.v() - behind.state.v(),
            );
            let per_s = 1.0 / (from.time_scale_s() * to.time_scale_s()).sqrt();
            let scale = Vector6::new(per_s, per_s, per_s, 1.0, 1.0, 1.0);
            gaps.fixed_rows_mut::<6>(row)
                .copy_from_slice(&unknowns::<6>(dr_km * per_s, dv_km_s));
            for (offset, derivative) in by_from
                .into_iter()
                .chain(by_to.into_iter().map(|derivative| -derivative))
                .enumerate()
            {
                jacobian
                    .fixed_view_mut::<6, 1>(row, column + offset)
                    .copy_from(&derivative.component_mul(&scale));
            }
            row += 6;
            column += from.free.len();
            joins.push(Join {
                middle: ahead.state,
                position_gap_km: dr_km.norm(),
                velocity_gap_km_s: dv_km_s.norm(),
                least_sun_distance_km: ahead
                    .least_sun_distance_km
                    .min(behind.least_sun_distance_km),
            });
        }
        Ok(FlownChain {
            chain: self,
            joins,
            gaps,
            jacobian,
        })
    }
}

/// Flies one side of a node to `end_tdb_s`. Also gives the end's derivative by each free variable.
fn half_arc(
    forces: &ForceModel,
    node: &Node,
    side: Side,
    end_tdb_s: f64,
    pulse: Pulse,
) -> Result<(End, Vec<Vector6<f64>>), FlightError> {
    // Leaving and entering an atmosphere are the business of the launcher and the heat shield.
    let forces = if matches!(node.role, Role::Departure | Role::Arrival) {
        &forces.airless()
    } else {
        forces
    };
    let start = side(node.sides(forces)?);
    let accuracy = match forces.grade() {
        Grade::Exact => Accuracy::FINE,
        Grade::Draft | Grade::Weakened { .. } => Accuracy::DRAFT,
    };
    let (end, phi): (End, Matrix6<f64>) =
        coast::fly_with_transition(forces, start, end_tdb_s, accuracy, pulse)?;
    let rates = coast::relative_rates(forces, start)?;
    let derivative = |&variable: &FreeVariable| {
        /// For central differences, in scaled variables.
        const STEP: f64 = 1e-5;
        // Starting later is the same as starting on time from further back along the path.
        let equivalent = |amount: f64| -> Result<Vector6<f64>, FlightError> {
            let mut nudged = node.clone();
            nudged.nudge(variable, amount);
            let state = side(nudged.sides(forces)?).state;
            Ok(Vector6::from(unknowns::<6>(state.r(), state.v()))
                - rates * (nudged.tdb_s - node.tdb_s))
        };
        Ok(phi * (equivalent(STEP)? - equivalent(-STEP)?) / (2.0 * STEP))
    };
    Ok((
        end,
        node.free
            .iter()
            .map(derivative)
            .collect::<Result<_, FlightError>>()?,
    ))
}

/// Why a chain is not closed.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum ShootingError {
    #[error("{cause}")]
    Flight { arc: usize, cause: FlightError },
    #[error("it ends before it begins")]
    OutOfOrder { arc: usize },
    #[error("its halves stay {:.3e} km and {:.3e} km/s apart", join.position_gap_km, join.velocity_gap_km_s)]
    Open { arc: usize, join: Join },
    #[error("stopped")]
    Stopped,
}

impl ShootingError {
    /// For a failure that belongs to no one arc.
    pub(crate) fn at_the_start(cause: FlightError) -> Self {
        Self::Flight { arc: 0, cause }
    }
}
