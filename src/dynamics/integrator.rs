//! Fehlberg's adaptive Runge-Kutta pair of orders 7 and 8 (NASA TR R-287, table X).

use super::FlightError;
use crate::astro::Vec3;

/// Equations of motion whose first six unknowns are a position and a velocity.
pub(super) trait Motion<const N: usize> {
    /// Whatever depends on time alone. Several stages of a step share one.
    type Snapshot: Copy;

    fn snapshot(&self, elapsed_s: f64) -> Result<Self::Snapshot, FlightError>;

    fn rates(&self, snapshot: &Self::Snapshot, y: &[f64; N]) -> Result<[f64; N], FlightError>;
}

const STAGES: usize = 13;
/// The distinct times within a step, and which of them each stage uses.
const FRACTIONS: [f64; 10] = [
    0.0,
    2.0 / 27.0,
    1.0 / 9.0,
    1.0 / 6.0,
    5.0 / 12.0,
    0.5,
    5.0 / 6.0,
    2.0 / 3.0,
    1.0 / 3.0,
    1.0,
];
const FRACTION_OF_STAGE: [usize; STAGES] = [0, 1, 2, 3, 4, 5, 6, 3, 7, 8, 9, 0, 9];

#[rustfmt::skip]
const COUPLING: [&[f64]; STAGES] = [
    &[],
    &[2.0 / 27.0],
    &[1.0 / 36.0, 1.0 / 12.0],
    &[1.0 / 24.0, 0.0, 1.0 / 8.0],
    &[5.0 / 12.0, 0.0, -25.0 / 16.0, 25.0 / 16.0],
    &[1.0 / 20.0, 0.0, 0.0, 1.0 / 4.0, 1.0 / 5.0],
    &[-25.0 / 108.0, 0.0, 0.0, 125.0 / 108.0, -65.0 / 27.0, 125.0 / 54.0],
    &[31.0 / 300.0, 0.0, 0.0, 0.0, 61.0 / 225.0, -2.0 / 9.0, 13.0 / 900.0],
    &[2.0, 0.0, 0.0, -53.0 / 6.0, 704.0 / 45.0, -107.0 / 9.0, 67.0 / 90.0, 3.0],
    &[-91.0 / 108.0, 0.0, 0.0, 23.0 / 108.0, -976.0 / 135.0, 311.0 / 54.0, -19.0 / 60.0, 17.0 / 6.0, -1.0 / 12.0],
    &[2383.0 / 4100.0, 0.0, 0.0, -341.0 / 164.0, 4496.0 / 1025.0, -301.0 / 82.0, 2133.0 / 4100.0, 45.0 / 82.0, 45.0 / 164.0, 18.0 / 41.0],
    &[3.0 / 205.0, 0.0, 0.0, 0.0, 0.0, -6.0 / 41.0, -3.0 / 205.0, -3.0 / 41.0, 3.0 / 41.0, 6.0 / 41.0, 0.0],
    &[-1777.0 / 4100.0, 0.0, 0.0, -341.0 / 164.0, 4496.0 / 1025.0, -289.0 / 82.0, 2193.0 / 4100.0, 51.0 / 82.0, 33.0 / 164.0, 12.0 / 41.0, 0.0, 1.0],
];

/// The eighth-order solution, which is the one carried on.
#[rustfmt::skip]
const WEIGHTS: [f64; STAGES] =
    [0.0, 0.0, 0.0, 0.0, 0.0, 34.0 / 105.0, 9.0 / 35.0, 9.0 / 35.0, 9.0 / 280.0, 9.0 / 280.0, 0.0, 41.0 / 840.0, 41.0 / 840.0];

/// Enough for centuries among the inner planets.
const MAX_ATTEMPTS: usize = 200_000;

/// A step that was taken, with the snapshots that it needed.
pub(super) struct Stride<Snapshot> {
    reached_s: f64,
    snapshots: [Snapshot; FRACTIONS.len()],
}

/// An integration under way, forwards or backwards. Time is counted from its start, so that short
/// steps lose no digits to a distant epoch.
pub(super) struct Stepper<Snapshot, const N: usize> {
    pub elapsed_s: f64,
    pub y: [f64; N],
    /// At `elapsed_s`.
    pub snapshot: Snapshot,
    tolerance: f64,
    next_step_s: f64,
    attempts: usize,
}

impl<Snapshot: Copy, const N: usize> Stepper<Snapshot, N> {
    /// `tolerance` bounds each step's error, relative to the position and to the velocity.
    pub(super) fn new(
        motion: &impl Motion<N, Snapshot = Snapshot>,
        y: [f64; N],
        tolerance: f64,
    ) -> Result<Self, FlightError> {
        let snapshot = motion.snapshot(0.0)?;
        let (r_km, _) = position_and_velocity(&y);
        let (v_km_s, a_km_s2) = position_and_velocity(&motion.rates(&snapshot, &y)?);
        let time_scale_s =
            r_km.norm() / (v_km_s.norm_squared() + r_km.norm() * a_km_s2.norm()).sqrt();
        let next_step_s = 3.0 * tolerance.powf(0.125) * time_scale_s;
        Ok(Self {
            elapsed_s: 0.0,
            y,
            snapshot,
            tolerance,
            next_step_s,
            attempts: 0,
        })
    }

    /// Takes one step towards `end_s`, no longer than `longest_s`, and lands on it exactly.
    pub(super) fn advance(
        &mut self,
        motion: &impl Motion<N, Snapshot = Snapshot>,
        end_s: f64,
        longest_s: f64,
    ) -> Result<Stride<Snapshot>, FlightError> {
        let left_s = end_s - self.elapsed_s;
        while self.attempts < MAX_ATTEMPTS && self.next_step_s > 1e-6 {
            self.attempts += 1;
            let allowed_s = self.next_step_s.min(longest_s);
            let reached_s = if allowed_s < left_s.abs() {
                self.elapsed_s + allowed_s.copysign(left_s)
            } else {
                end_s
            };
            let step_s = reached_s - self.elapsed_s;
            let mut stride = Stride {
                reached_s,
                snapshots: [self.snapshot; FRACTIONS.len()],
            };
            for (snapshot, fraction) in stride.snapshots.iter_mut().zip(FRACTIONS).skip(1) {
                *snapshot = motion.snapshot(self.elapsed_s + fraction * step_s)?;
            }
            let (y, error) = self.attempt(motion, &stride)?;
            let growth = (0.85 * (self.tolerance / error).sqrt().sqrt().sqrt()).clamp(0.1, 4.0);
            if error <= self.tolerance {
                // A step cut short to land on the end says nothing about the next.
                if reached_s != end_s {
                    self.next_step_s = step_s.abs() * growth;
                }
                self.accept(&stride, y);
                return Ok(stride);
            }
            self.next_step_s = step_s.abs() * growth;
        }
        Err(FlightError::Stalled)
    }

    /// Takes a step of an earlier, nearly equal flight again, which spares working out its snapshots.
    /// False, with nothing done, if that step is too long for this flight.
    pub(super) fn retrace(
        &mut self,
        motion: &impl Motion<N, Snapshot = Snapshot>,
        stride: &Stride<Snapshot>,
    ) -> Result<bool, FlightError> {
        let (y, error) = self.attempt(motion, stride)?;
        let is_accurate = error <= 2.0 * self.tolerance;
        if is_accurate {
            self.next_step_s = self
                .next_step_s
                .max((stride.reached_s - self.elapsed_s).abs());
            self.accept(stride, y);
        }
        Ok(is_accurate)
    }

    fn accept(&mut self, stride: &Stride<Snapshot>, y: [f64; N]) {
        (self.elapsed_s, self.y, self.snapshot) =
            (stride.reached_s, y, stride.snapshots[FRACTIONS.len() - 1]);
    }

    fn attempt(
        &self,
        motion: &impl Motion<N, Snapshot = Snapshot>,
        stride: &Stride<Snapshot>,
    ) -> Result<([f64; N], f64), FlightError> {
        let (step_s, snapshots) = (stride.reached_s - self.elapsed_s, &stride.snapshots);
        let mut rates = [[0.0; N]; STAGES];
        for stage in 0..STAGES {
            let y = self.moved(COUPLING[stage], &rates, step_s);
            rates[stage] = motion.rates(&snapshots[FRACTION_OF_STAGE[stage]], &y)?;
        }
        let y = self.moved(&WEIGHTS, &rates, step_s);
        let error: [f64; 6] = std::array::from_fn(|i| {
            41.0 / 840.0 * step_s * (rates[0][i] + rates[10][i] - rates[11][i] - rates[12][i])
        });
        // Against the start: a step that has blown up is accurate enough against its own end.
        let ((r_error, v_error), (r_km, v_km_s)) = (
            position_and_velocity(&error),
            position_and_velocity(&self.y),
        );
        let relative = (r_error.norm_squared() / r_km.norm_squared()
            + v_error.norm_squared() / v_km_s.norm_squared())
        .sqrt();
        Ok((y, relative))
    }

    fn moved(&self, weights: &[f64], rates: &[[f64; N]; STAGES], step_s: f64) -> [f64; N] {
        let mut slope = [0.0; N];
        for (&weight, rate) in weights
            .iter()
            .zip(rates)
            .filter(|(weight, _)| **weight != 0.0)
        {
            for (sum, rate) in slope.iter_mut().zip(rate) {
                *sum += weight * rate;
            }
        }
        for (value, start) in slope.iter_mut().zip(&self.y) {
            *value = start + step_s * *value;
        }
        slope
    }
}

#[inline]
pub(super) fn position_and_velocity<const N: usize>(y: &[f64; N]) -> (Vec3, Vec3) {
    (Vec3::new(y[0], y[1], y[2]), Vec3::new(y[3], y[4], y[5]))
}

/// A position and a velocity, followed by zeros.
#[inline]
pub(super) fn unknowns<const N: usize>(r: Vec3, v: Vec3) -> [f64; N] {
    let mut y = [0.0; N];
    y[..6].copy_from_slice(&[r.x, r.y, r.z, v.x, v.y, v.z]);
    y
}
