//! Newton's method on the gaps of a chain, moving its variables as little as it can.

use std::ops::ControlFlow;

use nalgebra::{DMatrix, DVector, Dyn, LU};

use super::chain::{Chain, FlownChain, Join, ShootingError};
use crate::dynamics::force_model::{ForceModel, Grade};

/// The gap in position that is promised of a closed arc.
const CLOSED_KM: f64 = 1.0;
/// The gap in velocity that is promised of a closed arc.
const CLOSED_KM_S: f64 = 1e-6;
/// The share of those gaps that is aimed for: 1e-6 km/s alone grows to 100 km over three years.
const AIM: f64 = 0.01;
/// In scaled variables. A draft is closed once Newton's step is this short: its gaps, which long
/// arcs magnify, are then the integrator's noise.
const DRAFT_STEP: f64 = 1e-6;
/// The same under weakened forces, whose solution is only the next guess.
const STAGE_STEP: f64 = 1e-3;
/// A step this much shorter than the last shows that Newton's method has begun to converge.
const CONVERGING: f64 = 0.1;
/// In scaled variables; beyond it the derivatives say little.
const LONGEST_STEP: f64 = 1.5;
/// A step that is no good at a hundredth of its length points the wrong way.
const MAX_HALVINGS: usize = 8;

/// Sees the joins at the outset and after every step, and `None` all through each flight.
pub(crate) type GapWatch<'a> = &'a mut dyn FnMut(Option<&[Join]>) -> ControlFlow<()>;

impl Join {
    /// At most 1 when closed.
    fn openness(&self) -> f64 {
        (self.position_gap_km / CLOSED_KM).max(self.velocity_gap_km_s / CLOSED_KM_S)
    }
}

impl FlownChain {
    fn widest(&self) -> Option<(usize, Join)> {
        self.joins
            .iter()
            .copied()
            .enumerate()
            .max_by(|a, b| a.1.openness().total_cmp(&b.1.openness()))
    }

    fn openness(&self) -> f64 {
        self.widest().map_or(0.0, |(_, join)| join.openness())
    }
}

/// Closes the gaps by steps that are least in the norm `metric` (the identity by default). It gives
/// up after `max_flights` flights of the chain, unless it is converging by then.
pub(crate) fn close(
    forces: &ForceModel,
    chain: Chain,
    metric: Option<&DMatrix<f64>>,
    max_flights: usize,
    watch: GapWatch,
) -> Result<FlownChain, ShootingError> {
    let mut flown = chain.fly(forces, &mut || watch(None))?;
    let (mut flights_left, mut last_length) = (max_flights, 0.0);
    let short_enough = match forces.grade() {
        Grade::Exact => 0.0,
        Grade::Draft => DRAFT_STEP,
        Grade::Weakened { .. } => STAGE_STEP,
    };
    loop {
        if watch(Some(&flown.joins)).is_break() {
            return Err(ShootingError::Stopped);
        }
        if flown.openness() < AIM {
            return Ok(flown);
        }
        let solver = LeastStep::new(&flown.jacobian, metric);
        let Some(step) = solver.closing(&flown.gaps) else {
            break;
        };
        if step.amax() < short_enough {
            flown.chain = flown.chain.moved(&step);
            return Ok(flown);
        }
        if step.amax() < CONVERGING * last_length {
            flights_left = flights_left.max(1);
        }
        last_length = step.amax();
        match damped_step(forces, &flown, &solver, &step, &mut flights_left, watch)? {
            Some(better) => flown = better,
            None => break,
        }
    }
    match flown.widest() {
        Some((arc, join)) if join.openness() > 1.0 => Err(ShootingError::Open { arc, join }),
        _ => Ok(flown),
    }
}

/// Halves Newton's step until the next one, taken with the same derivatives, is shorter.
/// Unlike the size of the gaps, that test does not depend on how they are weighed (Deuflhard).
fn damped_step(
    forces: &ForceModel,
    flown: &FlownChain,
    solver: &LeastStep,
    step: &DVector<f64>,
    flights_left: &mut usize,
    watch: GapWatch,
) -> Result<Option<FlownChain>, ShootingError> {
    let mut share = (LONGEST_STEP / step.amax()).min(1.0);
    for _ in 0..(*flights_left).min(MAX_HALVINGS) {
        *flights_left -= 1;
        let is_nearer = |trial: &FlownChain| {
            let next = solver.closing(&trial.gaps);
            next.is_some_and(|next| next.norm() < (1.0 - 0.25 * share) * step.norm())
        };
        match flown
            .chain
            .moved(&(step * share))
            .fly(forces, &mut || watch(None))
        {
            Ok(trial) if is_nearer(&trial) => return Ok(Some(trial)),
            Err(ShootingError::Stopped) => return Err(ShootingError::Stopped),
            // Already closed, so what is left is the integrator's noise.
            _ if flown.openness() <= 1.0 => break,
            _ => share *= 0.5,
        }
    }
    Ok(None)
}

/// Minimises dᵀMd subject to Jd = −gaps, through the conditions of Lagrange.
struct LeastStep {
    variables: usize,
    factors: LU<f64, Dyn, Dyn>,
}

impl LeastStep {
    fn new(jacobian: &DMatrix<f64>, metric: Option<&DMatrix<f64>>) -> Self {
        let (rows, variables) = jacobian.shape();
        let mut system = DMatrix::zeros(variables + rows, variables + rows);
        let mut corner = system.view_mut((0, 0), (variables, variables));
        match metric {
            Some(metric) => corner.copy_from(metric),
            None => corner.fill_with_identity(),
        }
        system
            .view_mut((variables, 0), (rows, variables))
            .copy_from(jacobian);
        system
            .view_mut((0, variables), (variables, rows))
            .copy_from(&jacobian.transpose());
        Self {
            variables,
            factors: system.lu(),
        }
    }

    fn closing(&self, gaps: &DVector<f64>) -> Option<DVector<f64>> {
        let solution = self
            .factors
            .solve(&(-gaps).insert_rows(0, self.variables, 0.0))?;
        Some(solution.rows(0, self.variables).into_owned()).filter(|step| step.norm().is_finite())
    }
}
