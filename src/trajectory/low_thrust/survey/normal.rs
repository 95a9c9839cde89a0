//! The normal equations of a Gauss-Newton step. An impulse depends on three nodes in a row and on its
//! leg's dates, so the matrix is a narrow band with a border of dates, and is solved in linear time.

use nalgebra::{DMatrix, DVector, SMatrix, SVector};

use crate::astro::Vec3;

/// The unknowns of one term: three nodes in a row, and then three dates in a row.
pub(super) const LOCAL: usize = 12;
/// Those of the nodes, and the width of the band's lower half with its diagonal.
const BAND: usize = 9;

pub(super) type Row = SVector<f64, LOCAL>;

/// The gradient and the Hessian of the terms at one node or encounter.
#[derive(Default)]
pub(super) struct Local {
    pub(super) gradient: Row,
    pub(super) hessian: SMatrix<f64, LOCAL, LOCAL>,
}

pub(super) struct Normal {
    /// Row i holds the columns from i − 8 to i.
    band: Vec<[f64; BAND]>,
    /// For each row of the band, a column for each date, and then the gradient.
    border: Vec<f64>,
    pub(super) corner: DMatrix<f64>,
    pub(super) date_gradient: DVector<f64>,
}

pub(super) struct Step {
    pub(super) nodes: Vec<Vec3>,
    pub(super) dates: DVector<f64>,
    /// The fall of the merit, to first order.
    pub(super) slope: f64,
}

impl Normal {
    pub(super) fn new(nodes: usize, dates: usize) -> Self {
        Self {
            band: vec![[0.0; BAND]; 3 * nodes],
            border: vec![0.0; 3 * nodes * (dates + 1)],
            corner: DMatrix::zeros(dates, dates),
            date_gradient: DVector::zeros(dates),
        }
    }

    /// The terms' middle node and middle date are these. Unknowns beyond either end are left out.
    pub(super) fn add(&mut self, node: usize, date: usize, local: &Local) {
        let (rows, dates) = (self.band.len(), self.date_gradient.len());
        let row_of = |slot: usize| (3 * node + slot).checked_sub(3).filter(|row| *row < rows);
        let date_of = |slot: usize| {
            (date + slot - BAND)
                .checked_sub(1)
                .filter(|date| *date < dates)
        };
        for slot in 0..BAND {
            let Some(row) = row_of(slot) else { continue };
            for other in (0..=slot).filter(|other| row_of(*other).is_some()) {
                self.band[row][BAND - 1 - (slot - other)] += local.hessian[(slot, other)];
            }
            let border = &mut self.border[row * (dates + 1)..][..=dates];
            border[dates] += local.gradient[slot];
            for other in BAND..LOCAL {
                if let Some(column) = date_of(other) {
                    border[column] += local.hessian[(slot, other)];
                }
            }
        }
        for slot in BAND..LOCAL {
            let Some(row) = date_of(slot) else { continue };
            self.date_gradient[row] += local.gradient[slot];
            for other in BAND..LOCAL {
                if let Some(column) = date_of(other) {
                    self.corner[(row, column)] += local.hessian[(slot, other)];
                }
            }
        }
    }

    /// The damped step in which the change of the first date, and of each interval after it, keeps
    /// within its bounds. None if the matrix is not positive.
    ///
    /// Cholesky's method eliminates the nodes, which leaves the Schur complement in the dates.
    pub(super) fn solve(
        &self,
        node_damping: impl Fn(usize) -> f64,
        date_damping: f64,
        bounds: &[(f64, f64)],
    ) -> Option<Step> {
        let (dates, width) = (bounds.len(), bounds.len() + 1);
        let (mut factor, mut border) = (self.band.clone(), self.border.clone());
        let mut corner = &self.corner + DMatrix::identity(dates, dates) * date_damping;
        let mut gradient = self.date_gradient.clone();
        for row in 0..factor.len() {
            let (above, own) = factor.split_at_mut(row);
            let (own, (solved, rest)) = (&mut own[0], border.split_at_mut(row * width));
            let right = &mut rest[..width];
            own[BAND - 1] += node_damping(row);
            for slot in (BAND - 1).saturating_sub(row)..BAND - 1 {
                let (back, column) = (BAND - 1 - slot, row + slot + 1 - BAND);
                let overlap: f64 = (0..slot).map(|k| own[k] * above[column][k + back]).sum();
                own[slot] = (own[slot] - overlap) / above[column][BAND - 1];
                own[BAND - 1] -= own[slot] * own[slot];
                for (value, earlier) in right.iter_mut().zip(&solved[column * width..]) {
                    *value -= own[slot] * earlier;
                }
            }
            own[BAND - 1] = Some(own[BAND - 1]).filter(|pivot| *pivot > 0.0)?.sqrt();
            right.iter_mut().for_each(|value| *value /= own[BAND - 1]);
            for (date, part) in right[..dates].iter().enumerate() {
                gradient[date] -= part * right[dates];
                for (entry, other) in corner.column_mut(date).iter_mut().zip(&*right) {
                    *entry -= part * other;
                }
            }
        }
        let moves = bounded_dates(&corner, &gradient, bounds)?;
        let pull =
            |row: &[f64]| -row[dates] - moves.iter().zip(row).map(|(a, b)| a * b).sum::<f64>();
        let mut shifts: Vec<f64> = border.chunks_exact(width).map(pull).collect();
        let mut slope = -self.date_gradient.dot(&moves);
        for (row, own) in factor.iter().enumerate().rev() {
            shifts[row] /= own[BAND - 1];
            for back in 1..BAND.min(row + 1) {
                shifts[row - back] -= own[BAND - 1 - back] * shifts[row];
            }
            slope -= self.border[row * width + dates] * shifts[row];
        }
        Some(Step {
            nodes: shifts
                .chunks_exact(3)
                .map(Vec3::from_column_slice)
                .collect(),
            dates: moves,
            slope,
        })
    }
}

/// Minimises a quadratic of the dates by the active-set method, in the intervals between them.
fn bounded_dates(
    hessian: &DMatrix<f64>,
    gradient: &DVector<f64>,
    bounds: &[(f64, f64)],
) -> Option<DVector<f64>> {
    let count = bounds.len();
    let sums = DMatrix::from_fn(count, count, |row, column| f64::from(column <= row));
    let (hessian, gradient) = (sums.tr_mul(hessian) * &sums, sums.tr_mul(gradient));
    let mut moves = DVector::zeros(count);
    // An interval that is on a bound and pressed against it is held from the outset.
    let is_held = |index: usize, moves: &DVector<f64>, slope: f64| {
        let (least, most) = bounds[index];
        (moves[index] <= least && slope >= 0.0) || (moves[index] >= most && slope <= 0.0)
    };
    let mut free: Vec<usize> = (0..count)
        .filter(|i| !is_held(*i, &moves, gradient[*i]))
        .collect();
    while !free.is_empty() {
        let slopes = (&hessian * &moves + &gradient).select_rows(&free);
        let step = -hessian
            .select_rows(&free)
            .select_columns(&free)
            .cholesky()?
            .solve(&slopes);
        let room = |(slot, &index): (usize, &usize)| {
            let bound = if step[slot] < 0.0 {
                bounds[index].0
            } else {
                bounds[index].1
            };
            (slot, ((bound - moves[index]) / step[slot]).abs().min(1.0))
        };
        let (slot, share) = free
            .iter()
            .enumerate()
            .map(room)
            .min_by(|a, b| a.1.total_cmp(&b.1))?;
        for (index, change) in free.iter().zip(&step) {
            moves[*index] += share * change;
        }
        if share >= 1.0 {
            break;
        }
        free.remove(slot);
    }
    Some(sums * moves)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_banded_step_is_that_of_the_whole_matrix() {
        let (nodes, dates) = (5, 3);
        let size = 3 * nodes + dates;
        let (mut normal, mut whole, mut gradient) = (
            Normal::new(nodes, dates),
            DMatrix::identity(size, size),
            DVector::zeros(size),
        );
        for node in 1..nodes - 1 {
            let row = Row::from_fn(|slot, _| ((7 * node + 3 * slot) as f64).sin());
            let local = Local {
                gradient: row * 0.5,
                hessian: row * row.transpose(),
            };
            normal.add(node, 1, &local);
            let mut spread = DVector::zeros(size);
            spread
                .rows_mut(3 * node - 3, BAND)
                .copy_from(&row.rows(0, BAND));
            spread.rows_mut(3 * nodes, 3).copy_from(&row.rows(BAND, 3));
            whole += &spread * spread.transpose();
            gradient += spread * 0.5;
        }
        let exact = -whole.cholesky().unwrap().solve(&gradient);
        let step = normal.solve(|_| 1.0, 1.0, &[(-9.0, 9.0); 3]).unwrap();
        let ours = DVector::from_iterator(
            size,
            step.nodes.iter().flatten().chain(&step.dates).copied(),
        );
        assert!(
            (ours - &exact).norm() < 1e-12 && (step.slope + gradient.dot(&exact)).abs() < 1e-12
        );

        let held = normal
            .solve(|_| 1.0, 1.0, &[(0.0, 0.0), (-9.0, 9.0), (0.0, 0.0)])
            .unwrap();
        assert!(held.dates[0] == 0.0 && held.dates[1] == held.dates[2] && held.dates[1] != 0.0);
    }
}
