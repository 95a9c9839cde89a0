//! Lowers the cost of a closed shot by SQP in its times and planes, x.
//!
//! With F the misses and y the v∞, closed shots have dy = −F_y⁻¹ F_x dx, and so any row G of the cost and the
//! limits has the slope G_x − G_y F_y⁻¹ F_x. The size of a flyby's burn is a corner of the model, on which a
//! free return sits. A step along that corner leaves it by its curvature, so each step is corrected to second
//! order before it is judged (Nocedal and Wright, section 15.6).

use std::ops::ControlFlow;

use nalgebra::{DMatrix, DVector};

use super::shooting::{Design, STEP, Shooting, Shot, differences};
use crate::astro::DAY_S;
use crate::cost::margins;
use crate::cost::model::CostModel;
use crate::dynamics::FlightError;
use crate::mission::equator_pole;
use crate::trajectory::conic::legs::planet_end::Way;
use crate::trajectory::continuous::local_model::{Corner, LocalModel, scaled};
use crate::trajectory::continuous::optimise::update_bfgs;
use crate::trajectory::continuous::seed::Times;
use crate::trajectory::continuous::subproblem::{Step, Subproblem, merit};

/// In km/s: a step that promises less is not taken.
const LEAST_GAIN: f64 = 2e-8;
/// In days or radians.
const LONGEST_STEP: f64 = 0.5;
const MAX_STEPS: usize = 60;
const CORRECTIONS: usize = 3;

#[derive(Clone, Copy)]
enum Variable {
    /// Moves this encounter, and those from here up to the other.
    Days(usize, usize),
    Plane(usize),
}

pub(super) struct Descent<'a> {
    shooting: &'a Shooting<'a>,
    variables: Vec<Variable>,
    cost_per_km_s: f64,
}

/// How everything changes along the closed shots.
struct Slopes {
    /// Its last column, that of the burn, is the corner.
    model: LocalModel,
    /// From a step in x to that step with the change of the burn.
    basis: DMatrix<f64>,
    vinfs_by_step: DMatrix<f64>,
    misses_by_vinfs: DMatrix<f64>,
}

impl<'a> Descent<'a> {
    pub(super) fn new(shooting: &'a Shooting<'a>, times: Times) -> Self {
        let (mission, legs) = (shooting.mission, shooting.mission.legs.len());
        let ranges = (0..legs).map(|leg| mission.widest_leg_days(leg));
        let ranges = std::iter::once(mission.launch.window_tdb_s()).chain(ranges);
        let free = (0..)
            .zip(ranges)
            .filter(|(_, (least, most))| least < most && times != Times::Held);
        let last = legs - usize::from(times == Times::ArrivalHeld);
        let days = free
            .filter(|(first, _)| *first <= last)
            .map(|(first, _)| Variable::Days(first, last));
        Self {
            shooting,
            variables: days
                .chain((0..shooting.crossings.len()).map(Variable::Plane))
                .collect(),
            cost_per_km_s: CostModel::new(mission, mission.fidelity).cost_per_km_s(),
        }
    }

    fn moved(&self, design: &Design, step: impl Fn(usize) -> f64) -> Design {
        let mut design = design.clone();
        for (column, variable) in self.variables.iter().enumerate() {
            match *variable {
                Variable::Plane(crossing) => design.planes_rad[crossing] += step(column),
                Variable::Days(first, last) => (design.times_tdb_s[first..=last].iter_mut())
                    .for_each(|tdb_s| *tdb_s += step(column) * DAY_S),
            }
        }
        design
    }

    /// The cost, each limit's excess, and how far each inclination is outside its default range.
    fn rows(&self, shot: &Shot, burn_km_s: f64) -> DVector<f64> {
        let (mission, itinerary) = (
            self.shooting.mission,
            self.shooting.itinerary(shot, burn_km_s),
        );
        let is_stated = |way| way == Way::Up && mission.launch.parking_inclination_deg.is_some();
        let crossings = self.shooting.crossings.iter().zip(&shot.ends);
        let directions = (crossings.filter(|(crossing, _)| !is_stated(crossing.way))).flat_map(
            |(crossing, ends)| {
                let (least, most) = crossing.end.inclination_deg;
                let normal = ends.low.r().cross(&ends.low.v());
                let angle_deg = normal
                    .angle(&equator_pole(crossing.end.planet))
                    .to_degrees();
                [least - angle_deg, angle_deg - most]
            },
        );
        let rows = [itinerary.cost]
            .into_iter()
            .chain(margins(mission, &itinerary))
            .chain(directions);
        Vec::from_iter(rows).into()
    }

    /// Its rows are not yet scaled.
    fn slopes(&self, shot: &Shot) -> Result<Slopes, FlightError> {
        let (count, size_km_s) = (self.variables.len(), shot.burn_km_s.abs());
        let nudged = |column| {
            self.moved(
                &shot.design,
                |other| if other == column { STEP } else { 0.0 },
            )
        };
        let by_step = (0..count).map(|column| self.shooting.fly(nudged(column)));
        let (by_step, by_vinfs) = (
            by_step.collect::<Result<Vec<_>, _>>()?,
            self.shooting.neighbours(shot)?,
        );
        let both = |values: &dyn Fn(&Shot) -> DVector<f64>| {
            [&by_step, &by_vinfs].map(|shots| differences(shot, shots, values))
        };
        let [misses_by_step, misses_by_vinfs] = both(&|shot| shot.misses_km_s.clone());
        let vinfs_by_step =
            (misses_by_vinfs.clone().lu().solve(&-misses_by_step)).ok_or(FlightError::Stalled)?;
        let closed = |values: &dyn Fn(&Shot) -> DVector<f64>| {
            let [direct, through_vinfs] = both(values);
            direct + through_vinfs * &vinfs_by_step
        };
        let mut basis = DMatrix::identity(count + 1, count);
        basis
            .row_mut(count)
            .copy_from(&closed(&|shot| DVector::from_element(1, shot.burn_km_s)));
        let values = self.rows(shot, size_km_s);
        let by_size =
            ((self.rows(shot, size_km_s + STEP) - &values) / STEP).map(|slope| slope.max(0.0));
        Ok(Slopes {
            model: LocalModel {
                jacobian: closed(&|shot| self.rows(shot, size_km_s))
                    .resize_horizontally(count + 1, 0.0),
                corners: vec![Corner {
                    column: count,
                    offset: DVector::from_element(1, shot.burn_km_s),
                }],
                corner_jacobian: DMatrix::from_columns(&[by_size]),
                values,
            },
            basis,
            vinfs_by_step,
            misses_by_vinfs,
        })
    }

    /// Goes on until no step promises a gain, or `watch` breaks.
    pub(super) fn minimise(
        &self,
        mut shot: Shot,
        watch: &mut dyn FnMut() -> ControlFlow<()>,
    ) -> Shot {
        let Ok(mut slopes) = self.slopes(&shot) else {
            return shot;
        };
        let count = self.variables.len();
        let identity = DMatrix::<f64>::identity(count, count);
        let (mut hessian, mut damping) = (&identity * 1e-3, 1e-2);
        let mut scales = slopes.model.natural_scales();
        scales[0] = 1.0 / self.cost_per_km_s;
        for _ in 0..MAX_STEPS {
            let model = slopes.model.clone().scaled(&scales);
            let solve = |model: &LocalModel, damping: f64| {
                Subproblem {
                    model,
                    basis: &slopes.basis,
                    hessian: &hessian + &identity * damping,
                }
                .solve()
            };
            let mut step = solve(&model, damping);
            while step.change.amax() > LONGEST_STEP && damping < 1e6 {
                damping *= 3.0;
                step = solve(&model, damping);
            }
            let (here, change) = (
                merit(&model.values),
                step.change.rows(0, count).into_owned(),
            );
            let promised = here - merit(&step.values) - 0.5 * change.dot(&(&hessian * &change));
            if promised.is_nan() || promised < LEAST_GAIN || watch().is_break() {
                break;
            }
            let trial = self.corrected(
                &shot,
                &slopes,
                (&model, &scales),
                &step,
                promised,
                |model| solve(model, damping),
            );
            let achieved =
                (trial.as_ref()).map_or(f64::NEG_INFINITY, |(.., there)| (here - there) / promised);
            damping = match achieved {
                0.7.. => (damping / 4.0).max(1e-6),
                0.25.. => damping,
                _ => (damping * 4.0).max(promised / change.norm_squared()),
            };
            let Some((next, change, _)) = trial.filter(|_| achieved > 0.0) else {
                continue;
            };
            let Ok(next_slopes) = self.slopes(&next) else {
                return next;
            };
            let gradient = |slopes: &Slopes| {
                let mut by_column =
                    (slopes.model.jacobian).tr_mul(&step.multipliers.component_mul(&scales));
                by_column[count] = step.gradient[count];
                slopes.basis.tr_mul(&by_column)
            };
            update_bfgs(
                &mut hessian,
                &change,
                gradient(&next_slopes) - gradient(&slopes),
            );
            (shot, slopes) = (next, next_slopes);
        }
        shot
    }

    /// The best closed shot after a step and its corrections, with the step that led there and its merit.
    fn corrected(
        &self,
        shot: &Shot,
        slopes: &Slopes,
        (model, scales): (&LocalModel, &DVector<f64>),
        step: &Step,
        promised: f64,
        solve: impl Fn(&LocalModel) -> Step,
    ) -> Option<(Shot, DVector<f64>, f64)> {
        let (count, mut whole) = (self.variables.len(), step.change.clone());
        let mut best: Option<(Shot, DVector<f64>, f64)> = None;
        for _ in 0..=CORRECTIONS {
            let change = whole.rows(0, count).into_owned();
            let mut design = self.moved(&shot.design, |column| change[column]);
            design.vinfs_km_s += &slopes.vinfs_by_step * &change;
            let Ok(next) = self
                .shooting
                .close(design, Some(slopes.misses_by_vinfs.clone()))
            else {
                break;
            };
            let values = scaled(&self.rows(&next, next.burn_km_s.abs()), scales);
            let there = merit(&values);
            if best.as_ref().is_some_and(|best| best.2 <= there) {
                break;
            }
            // The same slopes, shifted so that the model is right where the step has landed.
            let mut shifted = model.clone();
            let offset = next.burn_km_s - whole[count];
            shifted.corners[0].offset[0] = offset;
            shifted.values = values
                - &model.jacobian * &whole
                - model.corner_jacobian.column(0) * (next.burn_km_s.abs() - offset.abs());
            best = Some((next, change, there));
            if merit(&model.values) - there > 0.9 * promised {
                break;
            }
            whole = solve(&shifted).change;
            if whole.amax() > 2.0 * LONGEST_STEP {
                break;
            }
        }
        best
    }
}
