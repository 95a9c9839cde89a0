//! The best step under a local model: a convex problem, solved by Newton's method while its corners
//! are rounded less and less. Each |u| becomes √(|u|² + ε²), and ε falls tenfold at a time.
//!
//! Clarabel, which solves the low-thrust steps, is built for large sparse programs. This one is small
//! and dense, and is solved again for every trial damping, so it has its own solver for speed.

use nalgebra::{DMatrix, DVector};

use super::local_model::LocalModel;

/// What a unit of excess over a limit costs, with both scaled to a slope of 1.
const PENALTY: f64 = 100.0;
/// Steps aim this far inside every limit, so that closing the gaps does not carry them over.
const CLEARANCE: f64 = 4e-6;
/// The last rounding of the corners, in scaled variables.
const SHARPEST: f64 = 1e-7;
/// A corner or a limit nearer than this binds the step.
const BINDING: f64 = 1e-4;

/// The cost plus the penalties, from the scaled rows of a local model.
pub(super) fn merit(values: &DVector<f64>) -> f64 {
    values[0]
        + PENALTY
            * values
                .iter()
                .skip(1)
                .map(|excess| (excess + 0.5 * CLEARANCE).max(0.0))
                .sum::<f64>()
}

pub(super) struct Subproblem<'a> {
    pub model: &'a LocalModel,
    /// Orthonormal columns that span the steps which keep the gaps closed.
    pub basis: &'a DMatrix<f64>,
    /// Positive definite, in the coordinates of `basis`.
    pub hessian: DMatrix<f64>,
}

pub(super) struct Step {
    pub change: DVector<f64>,
    /// The model's rows after it.
    pub values: DVector<f64>,
    /// The merit's derivative by each row: 1 for the cost, then the limits' multipliers.
    pub multipliers: DVector<f64>,
    /// The merit's derivative by each variable.
    pub gradient: DVector<f64>,
    /// A norm in which it is costly to leave the corners and limits that bind.
    pub metric: DMatrix<f64>,
}

/// The model at one step, with corners rounded over `rounding`.
struct Rounded {
    rounding: f64,
    /// Each corner's vector and its length.
    corners: Vec<(DVector<f64>, f64)>,
    values: DVector<f64>,
}

impl Subproblem<'_> {
    pub(super) fn solve(&self) -> Step {
        let mut point = DVector::zeros(self.basis.ncols());
        let mut rounding = 0.1;
        while rounding > 0.5 * SHARPEST {
            for _ in 0..25 {
                let Some(better) = self.newton(&point, rounding) else {
                    break;
                };
                point = better;
            }
            rounding *= 0.1;
        }
        let change = self.basis * point;
        let rounded = self.rounded(&change, SHARPEST);
        let (multipliers, jacobian) = (rounded.multipliers(), self.jacobian(&rounded));
        Step {
            values: self.rounded(&change, 0.0).values,
            gradient: jacobian.tr_mul(&multipliers),
            metric: self.metric(&rounded, &jacobian),
            multipliers,
            change,
        }
    }

    /// None once there is nothing more to gain at this rounding.
    fn newton(&self, point: &DVector<f64>, rounding: f64) -> Option<DVector<f64>> {
        let objective = |point: &DVector<f64>| {
            self.rounded(&(self.basis * point), rounding).merit()
                + 0.5 * point.dot(&(&self.hessian * point))
        };
        let rounded = self.rounded(&(self.basis * point), rounding);
        let (multipliers, jacobian) = (rounded.multipliers(), self.jacobian(&rounded) * self.basis);
        let gradient = jacobian.tr_mul(&multipliers) + &self.hessian * point;

        let mut newton_matrix = self.hessian.clone();
        for row in 1..jacobian.nrows() {
            let slope = jacobian.row(row).transpose();
            newton_matrix.ger(rounded.limit_curvature(row), &slope, &slope, 1.0);
        }
        let weights = self.model.corner_jacobian.tr_mul(&multipliers);
        let corners = self.model.corners.iter().zip(&rounded.corners);
        for ((corner, (vector, length)), weight) in corners.zip(&weights) {
            let rows = self.basis.rows(corner.column, vector.len());
            let across = DMatrix::identity(vector.len(), vector.len())
                - vector * vector.transpose() / length.powi(2);
            newton_matrix += rows.tr_mul(&(across * rows)) * (weight / length);
        }

        let step = newton_matrix.lu().solve(&-&gradient)?;
        let (here, promised) = (objective(point), -gradient.dot(&step));
        if promised < 1e-6 * rounding {
            return None;
        }
        (0..40)
            .map(|halvings| 0.5_f64.powi(halvings))
            .find_map(|share| {
                Some(point + &step * share)
                    .filter(|trial| objective(trial) < here - 0.1 * share * promised)
            })
    }

    fn rounded(&self, change: &DVector<f64>, rounding: f64) -> Rounded {
        let mut values = &self.model.values + &self.model.jacobian * change;
        let mut corners = Vec::with_capacity(self.model.corners.len());
        let columns = self.model.corner_jacobian.column_iter();
        for (corner, column) in self.model.corners.iter().zip(columns) {
            let vector = &corner.offset + change.rows(corner.column, corner.offset.len());
            let length = vector.norm().hypot(rounding);
            values.axpy(length - corner.offset.norm(), &column, 1.0);
            corners.push((vector, length));
        }
        Rounded {
            rounding,
            corners,
            values,
        }
    }

    /// Each row by each variable, corners included.
    fn jacobian(&self, rounded: &Rounded) -> DMatrix<f64> {
        let mut jacobian = self.model.jacobian.clone();
        for (index, (corner, (vector, length))) in
            self.model.corners.iter().zip(&rounded.corners).enumerate()
        {
            jacobian.columns_mut(corner.column, vector.len()).ger(
                1.0 / length,
                &self.model.corner_jacobian.column(index),
                vector,
                1.0,
            );
        }
        jacobian
    }

    fn metric(&self, rounded: &Rounded, jacobian: &DMatrix<f64>) -> DMatrix<f64> {
        /// The weight of a move off what binds, against 1 for any other move.
        const STIFFNESS: f64 = 1e8;
        let mut metric = DMatrix::identity(jacobian.ncols(), jacobian.ncols());
        for (corner, (vector, length)) in self.model.corners.iter().zip(&rounded.corners) {
            for column in
                (corner.column..corner.column + vector.len()).filter(|_| *length < BINDING)
            {
                metric[(column, column)] += STIFFNESS;
            }
        }
        for row in (1..jacobian.nrows()).filter(|&row| rounded.values[row].abs() < BINDING) {
            let slope = jacobian.row(row).transpose();
            metric.ger(STIFFNESS, &slope, &slope, 1.0);
        }
        metric
    }
}

impl Rounded {
    /// A limit's excess with its clearance, and the rounded size of that.
    fn excess(&self, row: usize) -> (f64, f64) {
        let excess = self.values[row] + CLEARANCE;
        (excess, excess.hypot(self.rounding))
    }

    fn merit(&self) -> f64 {
        // Far inside a limit, excess + size would be all rounding error.
        let ramp = |(excess, size): (f64, f64)| {
            if excess > 0.0 {
                excess + size
            } else {
                self.rounding.powi(2) / (size - excess)
            }
        };
        let excesses = (1..self.values.len()).map(|row| self.excess(row));
        self.values[0] + 0.5 * PENALTY * excesses.map(ramp).sum::<f64>()
    }

    fn multipliers(&self) -> DVector<f64> {
        DVector::from_fn(self.values.len(), |row, _| match self.excess(row) {
            _ if row == 0 => 1.0,
            (excess, size) => 0.5 * PENALTY * (1.0 + excess / size),
        })
    }

    fn limit_curvature(&self, row: usize) -> f64 {
        0.5 * PENALTY * self.rounding.powi(2) / self.excess(row).1.powi(3)
    }
}

#[cfg(test)]
mod tests {
    use super::super::local_model::Corner;
    use super::*;

    /// Minimises |x + 0.3| + 0.5 x − y, with y ≤ 0.2 and a little curvature.
    #[test]
    fn the_step_lands_on_a_corner_and_just_inside_a_limit() {
        let model = LocalModel {
            values: DVector::from_vec(vec![0.3, -0.2]),
            jacobian: DMatrix::from_row_slice(2, 2, &[0.5, -1.0, 0.0, 1.0]),
            corners: vec![Corner {
                column: 0,
                offset: DVector::from_element(1, 0.3),
            }],
            corner_jacobian: DMatrix::from_row_slice(2, 1, &[1.0, 0.0]),
        };
        let basis = DMatrix::identity(2, 2);
        let step = Subproblem {
            model: &model,
            basis: &basis,
            hessian: &basis * 1e-3,
        }
        .solve();
        assert!((step.change[0] + 0.3).abs() < 1e-6, "{}", step.change);
        assert!(
            (0.2 - 1e-5..0.2).contains(&step.change[1]),
            "{}",
            step.change
        );
        assert!((step.values[0] + 0.35).abs() < 1e-5 && (step.multipliers[1] - 1.0).abs() < 1e-2);
    }
}
