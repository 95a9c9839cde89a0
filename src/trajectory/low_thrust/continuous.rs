//! Turns the segments' impulses into continuous thrust: each leg is integrated from its start with the
//! throttle and its direction held through each segment, and shooting corrects them until it joins up.

use nalgebra::SMatrix;

use super::program::{Affine, Program};
use crate::astro::{State, Vec3};
use crate::cost::low_thrust::price_thrust;
use crate::cost::propulsion::Craft;
use crate::dynamics::FlightError;
use crate::dynamics::thrust::{Rocket, Thrusting};
use crate::itinerary::{BurnKind, Gap, Itinerary, ThrustArc};
use crate::mission::{Mission, ThrustModel};

/// Corrections of one leg, after which its nearest flight is kept.
const MOST_STEPS: i32 = 12;
/// Weighs a miss in position against one in velocity: about the time in which Earth turns a radian.
const RADIAN_S: f64 = 5e6;
/// A miss this small, with its position weighed as above, ends the corrections.
const GOAL_KM_S: f64 = 2e-7;
/// The price of a miss, in units of the propellant's price.
const MISS_PRICE: f64 = 1000.0;
/// Of the throttles' changes, in the same units. It grows fourfold with each correction.
const FIRST_DAMPING: f64 = 2.0;

/// The itinerary with a continuous thrust history, and with the largest miss of any leg as its gap.
/// The throttle never passes 1, so what the engine cannot give shows as a miss.
pub(crate) fn fly_continuously(
    mission: &Mission,
    itinerary: &Itinerary,
) -> Result<Itinerary, FlightError> {
    let (craft, mut flown) = (Craft::new(mission), itinerary.clone());
    let Some(history) = &mut flown.thrust else {
        return Ok(flown);
    };
    let mut legs = history.segments.chunk_by_mut(|a, b| a.leg == b.leg);
    let mut mass_kg = craft.cost_model.start_mass_kg(itinerary.launch_c3());
    let (mut position_km, mut velocity_km_s) = (0.0_f64, 0.0_f64);
    let mut first = 0;
    for run in (itinerary.burns).chunk_by(|a, b| a.kind == BurnKind::Thrust && b.kind == a.kind) {
        mass_kg += craft.picked_up_before_kg(&run[0]);
        if run[0].kind == BurnKind::Thrust
            && let Some(segments) = legs.next()
        {
            // Each burn but the last is followed by the arc of the same index.
            let shot = Shot {
                craft: &craft,
                launch_tdb_s: itinerary.launch_tdb_s(),
                start: rocket(itinerary.arcs[first - 1].start, mass_kg),
                target: itinerary.arcs[first + run.len() - 1].end,
            };
            let end = shot.correct(segments)?;
            position_km = position_km.max((state(&end).r() - shot.target.r()).norm());
            velocity_km_s = velocity_km_s.max((state(&end).v() - shot.target.v()).norm());
            mass_kg = end[6];
        } else {
            mass_kg -= craft.propellant_kg(mass_kg, &run[0], ThrustModel::Continuous);
        }
        first += run.len();
    }
    (history.model, history.final_mass_kg) = (ThrustModel::Continuous, mass_kg);
    flown.gap = Some(Gap {
        position_km,
        velocity_km_s,
    });
    price_thrust(&craft, &mut flown);
    Ok(flown)
}

fn rocket(State { r_km: r, v_km_s: v }: State, mass_kg: f64) -> Rocket {
    [r[0], r[1], r[2], v[0], v[1], v[2], mass_kg]
}

fn state(&[x, y, z, vx, vy, vz, _]: &Rocket) -> State {
    State {
        r_km: [x, y, z],
        v_km_s: [vx, vy, vz],
    }
}

/// One leg's boundary problem.
struct Shot<'a> {
    craft: &'a Craft,
    launch_tdb_s: f64,
    start: Rocket,
    target: State,
}

impl Shot<'_> {
    /// Leaves the segments as on the nearest flight that it finds, and returns that flight's end.
    fn correct(&self, segments: &mut [ThrustArc]) -> Result<Rocket, FlightError> {
        let mut trial = segments.to_vec();
        let mut end = self.fly(&mut trial)?;
        let mut best = end;
        segments.clone_from_slice(&trial);
        let size = |end: &Rocket| {
            self.miss_km_s(end)
                .iter()
                .map(|x| x * x)
                .sum::<f64>()
                .sqrt()
        };
        for step in 0..MOST_STEPS {
            if size(&best) < GOAL_KM_S {
                break;
            }
            let steered = self.steer(&mut trial, &end, FIRST_DAMPING * 4.0_f64.powi(step));
            let Some(reached) = steered.and_then(|()| self.fly(&mut trial).ok()) else {
                break;
            };
            end = reached;
            if size(&end) < size(&best) {
                best = end;
                segments.clone_from_slice(&trial);
            }
        }
        Ok(best)
    }

    fn miss_km_s(&self, end: &Rocket) -> [f64; 6] {
        let target = rocket(self.target, 0.0);
        std::array::from_fn(|row| (end[row] - target[row]) / if row < 3 { RADIAN_S } else { 1.0 })
    }

    /// Brings each throttle within its limit, and notes the states and masses that are reached.
    ///
    /// Inlined twice into `correct`, it is miscompiled by Rust 1.95 (LLVM 22.1): two registers that each
    /// hold two numbers of `start` are spilled as if they held one, so the second flight begins with z and
    /// vy at zero. `.ci/narrow_spills.py` looks for that anywhere in the program.
    #[inline(never)]
    fn fly(&self, segments: &mut [ThrustArc]) -> Result<Rocket, FlightError> {
        let mut now = self.start;
        for segment in segments {
            // The solver leaves dust on the throttle of a coast, and rounding may pass 1.
            let share = segment.throttle_share();
            let scale = if share < 1e-9 {
                0.0
            } else {
                (1.0 - 1e-15) / share.max(1.0)
            };
            segment.throttle = segment.throttle.map(|part| part * scale);
            (segment.start, segment.start_mass_kg) = (state(&now), now[6]);
            now = self.through(segment, now, controls(segment))?;
            segment.end_mass_kg = now[6];
        }
        Ok(now)
    }

    fn through(
        &self,
        segment: &ThrustArc,
        start: Rocket,
        [x, y, z, flow]: [f64; 4],
    ) -> Result<Rocket, FlightError> {
        let age_s = segment.start_tdb_s - self.launch_tdb_s;
        let engine = Thrusting {
            full_thrust: &|distance_km, since_s| {
                1e-3 * self.craft.thrust_n(distance_km, age_s + since_s)
            },
            exhaust_km_s: self.craft.exhaust_km_s,
            throttle: Vec3::new(x, y, z),
            flow,
        };
        engine.fly(start, segment.time_s())
    }

    /// How a segment's end follows its start (seven columns) and its controls (four).
    fn jacobian(&self, segment: &ThrustArc) -> Option<SMatrix<f64, 7, 11>> {
        let start = rocket(segment.start, segment.start_mass_kg);
        let end = self.through(segment, start, controls(segment)).ok()?;
        let mut jacobian = SMatrix::zeros();
        for column in 0..11 {
            let (mut start, mut controls) = (start, controls(segment));
            let (value, step) = match column {
                0..3 => (&mut start[column], 100.0),
                3..6 => (&mut start[column], 3e-5),
                6 => (&mut start[column], 1e-5 * segment.start_mass_kg),
                _ => (&mut controls[column - 7], 1e-3),
            };
            *value += step;
            let moved = self.through(segment, start, controls).ok()?;
            for row in 0..7 {
                jacobian[(row, column)] = (moved[row] - end[row]) / step;
            }
        }
        Some(jacobian)
    }

    /// Changes the throttles so as to end the miss, with as little propellant and change as may be.
    fn steer(&self, segments: &mut [ThrustArc], end: &Rocket, damping: f64) -> Option<()> {
        let full_km_s = |segment: &ThrustArc| {
            1e-3 * segment.full_thrust_n * segment.time_s() / segment.start_mass_kg
        };
        let unit_km_s = segments.iter().map(full_km_s).fold(1e-12, f64::max);
        let mut program = Program::default();
        let mut miss = self
            .miss_km_s(end)
            .map(|part| Affine::from(part / unit_km_s));
        let mut onwards = SMatrix::<f64, 6, 7>::identity() / unit_km_s;
        onwards.rows_mut(0, 3).unscale_mut(RADIAN_S);
        let mut throttles = Vec::new();
        for segment in segments.iter().rev() {
            let effect = onwards * self.jacobian(segment)?;
            onwards = effect.fixed_columns::<7>(0).into();
            let weight = (full_km_s(segment) / unit_km_s).max(1e-3);
            let changes =
                [1.0, 1.0, 1.0, 0.0].map(|damped| program.damped(damped * damping * weight));
            for (row, part) in miss.iter_mut().enumerate() {
                for (column, change) in changes.iter().enumerate() {
                    *part = std::mem::take(part).plus(effect[(row, 7 + column)], change);
                }
            }
            let now = controls(segment);
            let [x, y, z, flow]: [Affine; 4] = std::array::from_fn(|i| changes[i].clone() + now[i]);
            let throttle = [x, y, z];
            program.bound_length(&throttle, &flow);
            program.charge(weight, &flow.change());
            program.require_non_negative(&flow * -1.0 + 1.0);
            throttles.push(throttle);
        }
        let size = program.length_of(&miss);
        program.charge(MISS_PRICE, &size);
        let unknowns = program.solve()?.unknowns;
        for (segment, throttle) in segments.iter_mut().rev().zip(throttles) {
            segment.throttle = throttle.map(|part| part.at(&unknowns));
        }
        Some(())
    }
}

/// The throttle and the flow of propellant.
fn controls(segment: &ThrustArc) -> [f64; 4] {
    let [x, y, z] = segment.throttle;
    [x, y, z, segment.throttle_share()]
}
