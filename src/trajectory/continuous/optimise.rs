//! Lowers the cost of a closed chain. Each step is taken along the closed trajectories and closed
//! again before it is judged, so the best so far can always be flown.

use std::ops::ControlFlow;

use nalgebra::{DMatrix, DVector};

use super::describe::itinerary;
use super::local_model::{LocalModel, measure, scaled};
use super::subproblem::{Step, Subproblem, merit};
use super::{News, Watch};
use crate::dynamics::ForceModel;
use crate::dynamics::shooting::{FlownChain, ShootingError, close};
use crate::itinerary::Itinerary;
use crate::mission::Mission;

/// In km/s or what is worth as much: a step that promises less is not taken.
const LEAST_GAIN: f64 = 1e-7;
/// In scaled variables.
const LONGEST_STEP: f64 = 0.5;
/// A step that needs more flights than this to close is too long.
const FLIGHTS_PER_STEP: usize = 7;
/// Steps of one minimisation, accepted or not.
const MAX_STEPS: usize = 120;
/// It also ends when this many steps in a row gain next to nothing.
const STALL_STEPS: usize = 12;
/// That is this share of the merit, or of 1 km/s if that is more.
const STALL_GAIN: f64 = 2e-4;
/// Most limits are regained in one step.
const MAX_RESTORING_STEPS: usize = 12;

pub(super) struct Best {
    pub flown: FlownChain,
    pub itinerary: Itinerary,
    /// The norm in which to close it again without leaving the limits and corners that bind.
    pub metric: Option<DMatrix<f64>>,
}

/// The state of the sequential quadratic programming.
struct Sqp<'a> {
    mission: &'a Mission,
    forces: &'a ForceModel<'a>,
    best: Best,
    scales: DVector<f64>,
    model: LocalModel,
    /// Of the Lagrangian, estimated from the steps so far (BFGS).
    hessian: DMatrix<f64>,
    /// Added to it, to shorten the steps while the model is poor.
    damping: f64,
}

/// Goes on until no step promises a gain, or `watch` breaks.
pub(super) fn minimise(
    mission: &Mission,
    forces: &ForceModel,
    flown: FlownChain,
    watch: Watch,
) -> Result<Best, ShootingError> {
    let mut sqp = Sqp::new(mission, forces, flown, 1e-2)?;
    let mut merits = Vec::new();
    for _ in 0..MAX_STEPS {
        merits.push(merit(&sqp.model.values));
        let is_stalled = merits.windows(STALL_STEPS).last().is_some_and(|recent| {
            recent[0] - recent[STALL_STEPS - 1] < STALL_GAIN * recent[0].abs().max(1.0)
        });
        if watch(News::Closed(&sqp.best.flown.joins, &sqp.best.itinerary)).is_break()
            || is_stalled
            || sqp.step(watch).is_break()
        {
            break;
        }
    }
    Ok(sqp.best)
}

/// Brings a chain that has been nudged over a limit back within it, by the shortest of steps.
pub(super) fn restore(
    mission: &Mission,
    forces: &ForceModel,
    flown: FlownChain,
    watch: Watch,
) -> Result<Best, ShootingError> {
    let mut sqp = Sqp::new(mission, forces, flown, 1e3)?;
    for _ in 0..MAX_RESTORING_STEPS {
        let is_within = sqp.model.values.iter().skip(1).all(|&excess| excess <= 0.0);
        if is_within || sqp.step(watch).is_break() {
            break;
        }
    }
    Ok(sqp.best)
}

impl<'a> Sqp<'a> {
    fn new(
        mission: &'a Mission,
        forces: &'a ForceModel<'a>,
        flown: FlownChain,
        damping: f64,
    ) -> Result<Self, ShootingError> {
        let model = LocalModel::at(mission, forces, &flown).map_err(ShootingError::at_the_start)?;
        let scales = model.natural_scales();
        let variables = flown.jacobian.ncols();
        Ok(Self {
            mission,
            forces,
            best: Best {
                itinerary: itinerary(mission, forces, &flown)
                    .map_err(ShootingError::at_the_start)?,
                flown,
                metric: None,
            },
            model: model.scaled(&scales),
            scales,
            hessian: DMatrix::from_diagonal_element(variables, variables, 1e-3),
            damping,
        })
    }

    fn step(&mut self, watch: Watch) -> ControlFlow<()> {
        let basis = null_space(&self.best.flown.jacobian);
        if basis.ncols() == 0 {
            return ControlFlow::Break(());
        }
        let step = self.propose(&basis, watch)?;
        let here = merit(&self.model.values);
        let promised =
            here - merit(&step.values) - 0.5 * step.change.dot(&(&self.hessian * &step.change));
        self.best.metric = Some(step.metric.clone());
        if promised.is_nan() || promised < LEAST_GAIN {
            return ControlFlow::Break(());
        }
        let trial = self.try_step(&step, watch);
        watch(News::Working)?;
        let achieved = trial
            .as_ref()
            .map_or(f64::NEG_INFINITY, |(_, _, there)| (here - there) / promised);
        self.damping = match achieved {
            0.7.. => (self.damping / 4.0).max(1e-6),
            0.25.. => self.damping,
            _ => (self.damping * 4.0).max(promised / step.change.norm_squared()),
        };
        if let Some((flown, itinerary, _)) = trial.filter(|_| achieved > 0.0) {
            let Ok(model) = LocalModel::at(self.mission, self.forces, &flown) else {
                return ControlFlow::Break(());
            };
            let model = model.scaled(&self.scales);
            self.learn(&basis, &step, &flown, &model);
            (self.best.flown, self.best.itinerary, self.model) = (flown, itinerary, model);
        }
        ControlFlow::Continue(())
    }

    /// Raises the damping until the step is short enough.
    fn propose(&mut self, basis: &DMatrix<f64>, watch: Watch) -> ControlFlow<(), Step> {
        let along = basis.tr_mul(&(&self.hessian * basis));
        loop {
            watch(News::Working)?;
            let hessian =
                &along + DMatrix::from_diagonal_element(along.nrows(), along.nrows(), self.damping);
            let step = Subproblem {
                model: &self.model,
                basis,
                hessian,
            }
            .solve();
            if step.change.amax() <= LONGEST_STEP || self.damping > 1e6 {
                return ControlFlow::Continue(step);
            }
            self.damping *= 3.0;
        }
    }

    /// The closed chain after a step, with its itinerary and its merit.
    fn try_step(&self, step: &Step, watch: Watch) -> Option<(FlownChain, Itinerary, f64)> {
        let moved = self.best.flown.chain.moved(&step.change);
        let flown = close(
            self.forces,
            moved,
            Some(&step.metric),
            FLIGHTS_PER_STEP,
            &mut |_| watch(News::Working),
        )
        .ok()?;
        let itinerary = itinerary(self.mission, self.forces, &flown).ok()?;
        let merit = merit(&scaled(
            &measure(self.mission, self.forces, &flown.chain, &itinerary),
            &self.scales,
        ));
        Some((flown, itinerary, merit))
    }

    /// Updates the Hessian from how the Lagrangian's gradient changed along the step.
    fn learn(&mut self, basis: &DMatrix<f64>, step: &Step, flown: &FlownChain, model: &LocalModel) {
        let before = &self.best.flown.jacobian;
        let Some(gap_multipliers) = (before * before.transpose())
            .lu()
            .solve(&-(before * &step.gradient))
        else {
            return;
        };
        let change = (&flown.jacobian - before).tr_mul(&gap_multipliers)
            + (&model.jacobian - &self.model.jacobian).tr_mul(&step.multipliers);
        let observed = basis * basis.tr_mul(&change);
        update_bfgs(&mut self.hessian, &step.change, observed);
    }
}

/// Powell's damped BFGS update, from the `observed` change of a gradient along a step.
pub(super) fn update_bfgs(hessian: &mut DMatrix<f64>, step: &DVector<f64>, observed: DVector<f64>) {
    let expected = &*hessian * step;
    let (observed_along, expected_along) = (observed.dot(step), expected.dot(step));
    let trust = if observed_along >= 0.2 * expected_along {
        1.0
    } else {
        0.8 * expected_along / (expected_along - observed_along)
    };
    let blend = observed * trust + &expected * (1.0 - trust);
    // A change square to the step says nothing of the curvature along it, and would blow the update up.
    if blend.dot(step) > 1e-3 * blend.norm() * step.norm() {
        hessian.ger(1.0 / blend.dot(step), &blend, &blend, 1.0);
        hessian.ger(-1.0 / expected_along, &expected, &expected, 1.0);
    }
}

/// An orthonormal basis of the steps that leave the gaps as they are.
fn null_space(jacobian: &DMatrix<f64>) -> DMatrix<f64> {
    let (rows, variables) = jacobian.shape();
    let square = jacobian.transpose().resize_horizontally(variables, 0.0);
    square.qr().q().remove_columns(0, rows.min(variables))
}
