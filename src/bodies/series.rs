//! Our trigonometric series for the moons of Jupiter and Saturn. assets/moons/fit.py writes them and gives the layout.
//!
//! With t in centuries, the distance from the planet's axis, the longitude and the height are each
//! P(t) + Σ Cₖ(t) cos ωₖt + Sₖ(t) sin ωₖt, where P is a cubic and the amplitudes are quadratics.

use std::sync::LazyLock;

use nalgebra::Matrix3;

use super::satellite::Satellite;
use super::shape::direction;
use crate::astro::lanes::{InstructionSet, MAX_LANES, Real, SimdKernel};
use crate::astro::{DAY_S, State, Vec3};

const CENTURY_S: f64 = 36_525.0 * DAY_S;

/// In the order of `Satellite`.
static SERIES: LazyLock<[Series; Satellite::ALL.len()]> = LazyLock::new(|| {
    let (_signature, rest) = include_bytes!("../../assets/moons/series.bin").split_at(8);
    let mut reader = Reader(rest);
    Satellite::ALL.map(|_| Series::read(&mut reader))
});

struct Series {
    span_s: (f64, f64),
    ecliptic_from_equator: Matrix3<f64>,
    /// Distance (km), longitude (rad) and height (km).
    coordinates: [Coordinate; 3],
}

struct Coordinate {
    /// By rising power.
    trend: [f64; 4],
    count: usize,
    /// The terms' rates, and then their amplitudes of cos and of sin by rising power. Zeros fill the last register.
    columns: [Vec<f64>; 7],
}

/// The first and the last second of TDB that the series was fitted for.
pub(super) fn span_s(moon: Satellite) -> (f64, f64) {
    SERIES[moon as usize].span_s
}

/// From the planet's centre. Beyond the span the amplitudes keep their last values and the longitude
/// its mean rate: the path stays continuous and on its orbit, but cannot be aimed at.
pub(super) fn state(moon: Satellite, tdb_s: f64) -> State {
    let series = &SERIES[moon as usize];
    let [(distance, outward), (longitude, turning), (height, rising)] =
        InstructionSet::chosen().run(Evaluation { series, tdb_s });
    let (sin, cos) = longitude.sin_cos();
    let forward = distance * turning;
    let r_km = Vec3::new(distance * cos, distance * sin, height);
    let slope = Vec3::new(
        outward * cos - forward * sin,
        outward * sin + forward * cos,
        rising,
    );
    let axes = series.ecliptic_from_equator;
    State::from_vectors(axes * r_km, axes * slope / CENTURY_S)
}

/// Each coordinate and its rate, a century.
struct Evaluation<'a> {
    series: &'a Series,
    tdb_s: f64,
}

impl SimdKernel for Evaluation<'_> {
    type Output = [(f64, f64); 3];

    #[inline(always)]
    fn run<R: Real>(self, zero: R) -> Self::Output {
        let (first_s, last_s) = self.series.span_s;
        let (t, held) = (
            self.tdb_s / CENTURY_S,
            self.tdb_s.clamp(first_s, last_s) / CENTURY_S,
        );
        let mut values = [(0.0, 0.0); 3];
        for (value, coordinate) in values.iter_mut().zip(&self.series.coordinates) {
            *value = coordinate.at(zero, t, held);
        }
        if t != held {
            let mean_rate = self.series.coordinates[1].trend[1];
            values[1] = (
                values[1].0 + mean_rate * (t - held),
                values[1].1 + mean_rate,
            );
        }
        values
    }
}

impl Coordinate {
    /// The phases are those of `t`, and the polynomials those of `held`.
    #[inline(always)]
    fn at<R: Real>(&self, zero: R, t: f64, held: f64) -> (f64, f64) {
        let (mut sum, mut by_phase, mut by_amplitude) = (zero, zero, zero);
        for first in (0..self.count).step_by(R::LANES) {
            let mut loaded = [zero; 7];
            for (lanes, column) in loaded.iter_mut().zip(&self.columns) {
                *lanes = zero.load(&column[first..]);
            }
            let [rate, c0, s0, c1, s1, c2, s2] = loaded;
            let (sin, cos) = (rate * t).sin_cos();
            let (c, s) = ((c2 * held + c1) * held + c0, (s2 * held + s1) * held + s0);
            sum = sum + c * cos + s * sin;
            by_phase = by_phase + rate * (s * cos - c * sin);
            by_amplitude =
                by_amplitude + (c2 * (2.0 * held) + c1) * cos + (s2 * (2.0 * held) + s1) * sin;
        }
        let [p0, p1, p2, p3] = self.trend;
        let by_polynomials = if t == held {
            (3.0 * p3 * t + 2.0 * p2) * t + p1 + by_amplitude.sum()
        } else {
            0.0
        };
        (
            ((p3 * held + p2) * held + p1) * held + p0 + sum.sum(),
            by_phase.sum() + by_polynomials,
        )
    }

    fn read(reader: &mut Reader) -> Self {
        let trend = [(); 4].map(|()| f64::from_le_bytes(reader.take()));
        let count = u32::from_le_bytes(reader.take()) as usize;
        let mut columns = [(); 7].map(|()| vec![0.0; count.next_multiple_of(MAX_LANES)]);
        for term in 0..count {
            columns[0][term] = f64::from_le_bytes(reader.take());
            for column in &mut columns[1..] {
                column[term] = f32::from_le_bytes(reader.take()).into();
            }
        }
        Self {
            trend,
            count,
            columns,
        }
    }
}

impl Series {
    fn read(reader: &mut Reader) -> Self {
        let [first_day, last_day, ra_deg, dec_deg] =
            [(); 4].map(|()| f64::from_le_bytes(reader.take()));
        // Longitude counts from where the planet's equator rises through the ICRF's.
        let (x, z) = (direction(ra_deg + 90.0, 0.0), direction(ra_deg, dec_deg));
        Self {
            span_s: (first_day * DAY_S, last_day * DAY_S),
            ecliptic_from_equator: Matrix3::from_columns(&[x, z.cross(&x), z]),
            coordinates: [(); 3].map(|()| Coordinate::read(reader)),
        }
    }
}

struct Reader(&'static [u8]);

impl Reader {
    fn take<const N: usize>(&mut self) -> [u8; N] {
        let (field, rest) = self
            .0
            .split_first_chunk()
            .expect("the embedded series are whole");
        self.0 = rest;
        *field
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Spread over the years 1900 to 2200.
    fn times_s() -> impl Iterator<Item = f64> {
        (-100..200).map(|year| f64::from(year) * 365.2 * DAY_S)
    }

    #[test]
    fn velocity_is_the_slope_of_position_inside_the_span_and_outside() {
        for (moon, tdb_s) in times_s().flat_map(|tdb_s| Satellite::ALL.map(|moon| (moon, tdb_s))) {
            let slope = (state(moon, tdb_s + 5.0).r() - state(moon, tdb_s - 5.0).r()) / 10.0;
            assert!(
                (slope - state(moon, tdb_s).v()).norm() < 1e-5,
                "{moon} at {tdb_s}"
            );
        }
    }

    #[test]
    fn beyond_its_span_a_moon_goes_on_round_its_orbit_without_a_jump() {
        for moon in Satellite::ALL {
            let (first_s, last_s) = span_s(moon);
            for end_s in [first_s, last_s] {
                let (before, after) = (state(moon, end_s - 0.5), state(moon, end_s + 0.5));
                assert!(
                    (before.r() + before.v() - after.r()).norm() < 0.01,
                    "{moon}"
                );
            }
            let eccentricity_at_most = if moon == Satellite::Titan {
                0.031
            } else {
                0.012
            };
            for tdb_s in times_s() {
                let share = state(moon, tdb_s).r().norm() / moon.orbit().radius_km;
                assert!(
                    (share - 1.0).abs() < eccentricity_at_most,
                    "{moon} at {tdb_s}: {share}"
                );
            }
        }
    }

    #[test]
    fn every_instruction_set_gives_the_same_sums() {
        for (series, set) in SERIES.iter().flat_map(|series| {
            InstructionSet::available()
                .into_iter()
                .map(move |set| (series, set))
        }) {
            let at = |set: InstructionSet| set.run(Evaluation { series, tdb_s: 1e9 });
            for (wide, scalar) in at(set).into_iter().zip(at(InstructionSet::Scalar)) {
                assert!((wide.0 - scalar.0).abs() < 1e-6, "{}", set.name());
            }
        }
    }
}
