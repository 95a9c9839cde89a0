//! Any smooth motion, resampled so that a whole batch of states is looked up in a few nanoseconds each.
//!
//! Each piece holds one polynomial for each of the six components, side by side in one cache line
//! a power, so that one lane's state is a single SIMD Horner chain and nothing needs a gather.

use std::f64::consts::PI;

use nalgebra::{SMatrix, SVector};

use super::DAY_S;
use super::lanes::{LaneState, MAX_LANES, Real, Vector};
use super::state::State;

/// Of each piece's polynomial.
const TERMS: usize = 8;
/// The length of piece that is tried first.
const LONGEST_PIECE_S: f64 = 128.0 * DAY_S;
/// Pieces this short are kept whatever their error.
const SHORTEST_PIECE_S: f64 = 0.5 * DAY_S;

/// Position and velocity, padded to a cache line.
type Row = [f64; 8];

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Piece([Row; TERMS]);

impl Piece {
    /// The state at `offset`, which runs from −1 to 1 over the piece.
    #[inline(always)]
    fn at(&self, offset: f64) -> Row {
        let mut row = self.0[TERMS - 1];
        for term in self.0[..TERMS - 1].iter().rev() {
            for (value, coefficient) in row.iter_mut().zip(term) {
                *value = *value * offset + coefficient;
            }
        }
        row
    }
}

/// A body's states over a span of time.
pub(crate) struct StateTable {
    start_s: f64,
    pieces_per_s: f64,
    pieces: Vec<Piece>,
}

impl StateTable {
    /// Samples `motion` inside the span, with pieces short enough to stay within the tolerance.
    pub(crate) fn sample<E>(
        start_s: f64,
        end_s: f64,
        tolerance_km: f64,
        motion: impl Fn(f64) -> Result<State, E>,
    ) -> Result<Self, E> {
        Self::sample_down_to(SHORTEST_PIECE_S, (start_s, end_s), tolerance_km, motion)
    }

    /// The same for what moves faster than any planet, and needs shorter pieces.
    pub(crate) fn sample_down_to<E>(
        shortest_piece_s: f64,
        (start_s, end_s): (f64, f64),
        tolerance_km: f64,
        motion: impl Fn(f64) -> Result<State, E>,
    ) -> Result<Self, E> {
        let span_s = end_s - start_s;
        let mut count = (span_s / LONGEST_PIECE_S).ceil().max(1.0) as usize;
        let fit = Fit::new();
        loop {
            let length_s = span_s / count as f64;
            let tolerance_km = if length_s > shortest_piece_s {
                tolerance_km
            } else {
                f64::INFINITY
            };
            let mut pieces = Vec::with_capacity(count);
            while pieces.len() < count {
                let index = pieces.len() as f64;
                let state_at = |offset: f64| {
                    motion((start_s + (index + 0.5 + offset / 2.0) * length_s).min(end_s))
                };
                let piece = fit.piece(state_at)?;
                // The error of interpolation at Chebyshev's nodes peaks at the middle and the ends.
                let mut error_km = 0.0_f64;
                for offset in [0.0, 1.0] {
                    let (fitted, truth) = (piece.at(offset), state_at(offset)?.r_km);
                    error_km = (0..3).fold(error_km, |worst, axis| {
                        worst.max((fitted[axis] - truth[axis]).abs())
                    });
                }
                if error_km > tolerance_km {
                    break;
                }
                pieces.push(piece);
            }
            if pieces.len() == count {
                return Ok(Self {
                    start_s,
                    pieces_per_s: if span_s > 0.0 { 1.0 / length_s } else { 0.0 },
                    pieces,
                });
            }
            count += count.div_ceil(2);
        }
    }

    /// The state on each lane. A time outside the span gives that of the nearer end.
    #[inline(always)]
    pub(crate) fn at<R: Real>(&self, time_s: R) -> LaneState<R> {
        time_s.outlined(
            #[inline(always)]
            || {
                let last = self.pieces.len() - 1;
                let place = ((time_s - self.start_s) * self.pieces_per_s)
                    .at_least(0.0)
                    .at_most(self.pieces.len() as f64);
                let index = place.floor().at_most(last as f64);
                let (indices, offsets) = (index.lanes(), ((place - index) * 2.0 - 1.0).lanes());
                let mut rows = [[0.0; 8]; MAX_LANES];
                for lane in 0..R::LANES {
                    rows[lane] =
                        self.pieces[(indices[lane] as u32 as usize).min(last)].at(offsets[lane]);
                }
                LaneState {
                    r: vector(time_s, &rows, 0),
                    v: vector(time_s, &rows, 3),
                }
            },
        )
    }
}

#[inline(always)]
fn vector<R: Real>(like: R, rows: &[Row; MAX_LANES], first: usize) -> Vector<R> {
    let mut columns = [[0.0; MAX_LANES]; 3];
    for (axis, column) in columns.iter_mut().enumerate() {
        for lane in 0..R::LANES {
            column[lane] = rows[lane][first + axis];
        }
    }
    Vector {
        x: like.load(&columns[0]),
        y: like.load(&columns[1]),
        z: like.load(&columns[2]),
    }
}

/// Interpolation at Chebyshev's nodes.
struct Fit {
    nodes: SVector<f64, TERMS>,
    powers_from_values: SMatrix<f64, TERMS, TERMS>,
}

impl Fit {
    fn new() -> Self {
        let nodes = SVector::<f64, TERMS>::from_fn(|node, _| {
            (PI * (node as f64 + 0.5) / TERMS as f64).cos()
        });
        let mut matrix =
            SMatrix::<f64, TERMS, TERMS>::from_fn(|node, power| nodes[node].powi(power as i32));
        let invertible = matrix.try_inverse_mut();
        debug_assert!(invertible, "the nodes are distinct");
        Self {
            nodes,
            powers_from_values: matrix,
        }
    }

    fn piece<E>(&self, state_at: impl Fn(f64) -> Result<State, E>) -> Result<Piece, E> {
        let mut values = SMatrix::<f64, TERMS, 8>::zeros();
        for (node, &offset) in self.nodes.iter().enumerate() {
            let state = state_at(offset)?;
            for (column, &value) in state.r_km.iter().chain(&state.v_km_s).enumerate() {
                values[(node, column)] = value;
            }
        }
        // Fitting the change from one node keeps rounding in proportion to the change.
        let origin = values.row(0).into_owned();
        let changes = SMatrix::<f64, TERMS, 8>::from_fn(|node, column| {
            values[(node, column)] - origin[column]
        });
        let mut powers = self.powers_from_values * changes;
        powers.set_row(0, &(powers.row(0) + origin));
        Ok(Piece(powers.transpose().into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::astro::{AU_KM, SUN_MU_KM3_S2, YEAR_S, propagate};

    #[test]
    fn follows_an_eccentric_orbit_within_its_tolerance() {
        let start = State {
            r_km: [0.3 * AU_KM, 0.0, 0.0],
            v_km_s: [0.0, 62.0, 9.0],
        };
        let motion = |time_s| propagate(start, time_s, SUN_MU_KM3_S2);
        let table = StateTable::sample(0.0, 2.0 * YEAR_S, 0.01, motion).unwrap();
        for step in 0..=1000 {
            let time_s = f64::from(step) / 500.0 * YEAR_S;
            let (fitted, truth) = (State::from(table.at(time_s)), motion(time_s).unwrap());
            assert!(
                (fitted.r() - truth.r()).norm() < 0.02 && (fitted.v() - truth.v()).norm() < 1e-6,
                "at {time_s}"
            );
        }
    }

    #[test]
    fn a_span_of_one_instant_gives_that_state() {
        let state = State {
            r_km: [1.0, 2.0, 3.0],
            v_km_s: [4.0, 5.0, 6.0],
        };
        let table = StateTable::sample(7.0, 7.0, 0.01, |_| Ok::<_, ()>(state)).unwrap();
        assert_eq!(State::from(table.at(7.0)), state);
    }
}
