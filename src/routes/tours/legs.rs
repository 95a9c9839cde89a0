//! The legs of a phase-free tour, between two levels of v∞.
//!
//! A leg back to the same moon makes about M revolutions while the moon makes about N, with one tangential
//! burn at an apse, K revolutions after the periapsis nearest its start. With true anomalies f, times since
//! periapsis τ and periods P of the orbits before and after the burn, it takes
//!
//! ```text
//! T = K P₁ − τ₁ + (M − K) P₂ + τ₂,    and meets the moon if    V T = 2πN + f₂ − f₁.
//! ```
//!
//! The pump angle of the slower orbit fixes the apse, and so both orbits. It is sampled, and each whole N
//! that is crossed is a leg. With one level at both ends there is no burn: these are the resonances and the
//! non-resonant returns. A leg to another moon is the first arc that reaches its circle.

use std::f64::consts::{PI, TAU};

use super::circle::{Apse, Circle, Crossing};
use super::levels::Level;
use super::system::System;
use crate::astro::DAY_S;
use crate::routes::root::{Accuracy, root};

/// Samples of the pump angle, from 0 to π.
const PUMP_ANGLES: usize = 48;
/// Of the moon and of the spacecraft, on one leg.
pub(super) const MOST_REVOLUTIONS: f64 = 25.0;
pub(super) const LONGEST_LEG_S: f64 = 130.0 * DAY_S;
/// A burn must change v∞ by so many times its size. A poor one may still put the next flyby where it is needed.
const LEAST_LEVERAGE: f64 = 0.8;
/// In the moon's revolutions: some metres along its orbit.
const TIMING: Accuracy = Accuracy {
    tolerance: 1e-9,
    max_iterations: 16,
};

/// A leg as the graph sees it. Pump angles are positive outbound.
#[derive(Clone, Copy, Debug)]
pub(super) struct Leg {
    /// The levels at its two ends.
    pub(super) from: u16,
    pub(super) to: u16,
    pub(super) pump_out_rad: f32,
    pub(super) pump_in_rad: f32,
    pub(super) burn_km_s: f32,
    pub(super) time_s: f32,
    /// M.
    pub(super) revolutions: u8,
    /// 2K, which is odd at an apoapsis.
    pub(super) half_turns: u8,
    /// Of the slower orbit, in full precision, from which the leg is made again.
    cos_pump: f64,
}

/// The two orbits of a leg, and how it joins them.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) orbits: [Crossing; 2],
    /// 1 outbound and −1 inbound, at each end.
    pub(super) sides: [f64; 2],
    /// M and K.
    pub(super) revolutions: f64,
    pub(super) burn_after: f64,
}

impl Shape {
    /// To the burn, and from there on.
    pub(super) fn times(&self) -> [f64; 2] {
        let ([first, second], [out, back]) = (&self.orbits, self.sides);
        [
            self.burn_after * first.period - out * first.since_periapsis,
            (self.revolutions - self.burn_after) * second.period + back * second.since_periapsis,
        ]
    }

    /// The angles swept about the planet, likewise.
    pub(super) fn angles_rad(&self) -> [f64; 2] {
        let ([first, second], [out, back]) = (&self.orbits, self.sides);
        [
            self.burn_after * TAU - out * first.anomaly,
            (self.revolutions - self.burn_after) * TAU + back * second.anomaly,
        ]
    }

    /// N, which is whole if the moon is met.
    pub(super) fn moon_revolutions(&self, circle: Circle) -> f64 {
        let ([to_burn, onward], [first, second]) = (self.times(), self.angles_rad());
        (circle.speed * (to_burn + onward) - first - second) / TAU + self.revolutions
    }

    /// Along the velocity.
    pub(super) fn burn(&self) -> f64 {
        let [first, second] = self.orbits.map(|orbit| orbit.conic);
        (second.p.sqrt() - first.p.sqrt()) / first.radius(apse(2.0 * self.burn_after).cos())
    }

    pub(super) fn pumps_rad(&self) -> [f64; 2] {
        [0, 1].map(|end| self.sides[end] * self.orbits[end].cos_pump.acos())
    }

    /// Whether it passes within `sphere` of the moon at a crossing between its two ends.
    fn passes_moon(&self, circle: Circle, sphere: f64) -> bool {
        let angles = self.angles_rad();
        (0..2).any(|end| {
            // The second orbit is followed back from its end, as its mirror image.
            let (orbit, side) = (&self.orbits[end], self.sides[end] * [1.0, -1.0][end]);
            let sin_pump = (1.0 - orbit.cos_pump.powi(2)).sqrt().max(0.2);
            let near = sphere / (TAU * sin_pump);
            let each = circle.speed * orbit.period / TAU;
            let across = -2.0 * side * (circle.speed * orbit.since_periapsis - orbit.anomaly) / TAU;
            let opposite = (-2.0 * side * orbit.anomaly, across);
            let before_rad = angles[end].min(angles[0] + angles[1] - 1e-6);
            [(0.0, 0.0), opposite].into_iter().any(|(angle, lead)| {
                let turns = (i32::from(angle <= 0.0)..).map(f64::from);
                let leads = (turns.take_while(|turn| angle + TAU * turn < before_rad))
                    .map(|turn| lead + each * turn);
                // A cast rounds far faster than `round` does on a plain x86-64.
                leads
                    .map(f64::abs)
                    .any(|lead| (lead - f64::from((lead + 0.5) as i32)).abs() < near)
            })
        })
    }
}

fn apse(half_turns: f64) -> Apse {
    match half_turns as u8 % 2 {
        0 => Apse::Periapsis,
        _ => Apse::Apoapsis,
    }
}

/// Two levels, of which the first is the slower if they are of one moon.
pub(super) struct Pair<'a> {
    system: &'a System,
    indices: [u16; 2],
    levels: [Level; 2],
    circles: [Circle; 2],
}

impl<'a> Pair<'a> {
    pub(super) fn new(system: &'a System, levels: &[Level], indices: [usize; 2]) -> Self {
        let levels = indices.map(|index| levels[index]);
        Self {
            system,
            indices: indices.map(|index| index as u16),
            levels,
            circles: levels.map(|level| Circle::of(&system.moons[level.moon], system.mu_km3_s2)),
        }
    }

    fn vinf(&self, end: usize) -> f64 {
        self.levels[end].vinf_km_s / self.circles[end].unit_km_s
    }

    fn is_coast(&self) -> bool {
        self.indices[0] == self.indices[1]
    }

    /// The slower orbit, and the faster one that shares its apse.
    pub(super) fn orbits(&self, cos_pump: f64, apse: Apse) -> Option<[Crossing; 2]> {
        let slower = self.circles[0].crossing(self.vinf(0), cos_pump)?;
        if self.is_coast() {
            return Some([slower; 2]);
        }
        let radius = slower.conic.radius(apse.cos());
        let faster = self.circles[0].crossing_from(self.vinf(1), apse, radius)?;
        Some([slower, faster])
    }

    /// Enough for a resonance within each flyby's reach, which changes the period by about 3 v δ.
    pub(super) fn most_revolutions(level: &Level, circle: Circle) -> u8 {
        let reach = 3.0 * level.vinf_km_s / circle.unit_km_s * level.turn_rad.min(1.0);
        (2.0 + 1.5 / reach).clamp(5.0, MOST_REVOLUTIONS) as u8
    }

    fn most_burn(&self) -> f64 {
        let gain_km_s = self.levels[1].vinf_km_s - self.levels[0].vinf_km_s;
        (gain_km_s / LEAST_LEVERAGE).min(self.system.most_burn_km_s) / self.circles[0].unit_km_s
    }

    fn is_clear(&self, orbit: &Crossing) -> bool {
        orbit.conic.periapsis() * self.circles[0].unit_km >= self.system.least_periapsis_km
    }

    /// Adds the legs back to the moon, both ways between the two levels.
    pub(super) fn returns(&self, legs: &mut Vec<Leg>) {
        let apses = [Apse::Apoapsis, Apse::Periapsis];
        for apse in apses.into_iter().take(if self.is_coast() { 1 } else { 2 }) {
            let is_wanted = |orbits: &[Crossing; 2]| {
                let burn = orbits[1].conic.p.sqrt() - orbits[0].conic.p.sqrt();
                burn.abs() <= self.most_burn() * orbits[0].conic.radius(apse.cos())
                    && orbits.iter().all(|orbit| self.is_clear(orbit))
            };
            let mut last = None;
            for sample in 0..=PUMP_ANGLES {
                // The ends stay clear of the orbits that only touch the circle.
                let pump_rad = (PI * sample as f64 / PUMP_ANGLES as f64).clamp(1e-3, PI - 1e-3);
                let next = (self.orbits(pump_rad.cos(), apse)).map(|orbits| (pump_rad, orbits));
                if let (Some(a), Some(b)) = (std::mem::replace(&mut last, next), next)
                    && (is_wanted(&a.1) || is_wanted(&b.1))
                {
                    self.between([a, b], apse, legs);
                }
            }
        }
    }

    /// The first and the last K that keep the burn away from both flybys. Those between add little.
    fn burn_places(&self, shape: &Shape, apse: Apse) -> impl Iterator<Item = f64> + use<> {
        let offset = 0.25 - 0.25 * apse.cos();
        let gap = self.system.least_gap_s / self.circles[0].unit_s();
        let ([first, second], [out, back]) = (&shape.orbits, shape.sides);
        let earliest = ((gap + out * first.since_periapsis) / first.period - offset).ceil();
        let spare = (gap - back * second.since_periapsis) / second.period;
        let latest = (shape.revolutions - spare - offset).floor();
        let (places, count) = match self.is_coast() {
            true => ([0.0; 2], 1),
            false => ([earliest, latest], (latest - earliest + 1.0) as usize),
        };
        places
            .into_iter()
            .take(count)
            .map(move |whole| whole + offset)
    }

    fn between(&self, ends: [(f64, [Crossing; 2]); 2], apse: Apse, legs: &mut Vec<Leg>) {
        let circle = self.circles[0];
        let most_moon = (LONGEST_LEG_S / circle.unit_s() / TAU).min(MOST_REVOLUTIONS);
        for sides in [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]] {
            for revolutions in 1..=Self::most_revolutions(&self.levels[0], circle) {
                let plain = Shape {
                    orbits: ends[0].1,
                    sides,
                    revolutions: revolutions.into(),
                    burn_after: 0.0,
                };
                for burn_after in self.burn_places(&plain, apse) {
                    let shape = |orbits| Shape {
                        orbits,
                        burn_after,
                        ..plain
                    };
                    let [a, b] = ends.map(|end| shape(end.1).moon_revolutions(circle));
                    let at = |pump_rad: f64| self.orbits(pump_rad.cos(), apse).map(shape);
                    for whole in (a.min(b) + 1.0) as u32..=a.max(b).min(most_moon) as u32 {
                        let whole = f64::from(whole);
                        let bracket = [(ends[0].0, a - whole), (ends[1].0, b - whole)];
                        let miss = |shape: &Shape| shape.moon_revolutions(circle) - whole;
                        if let Some((_, found)) = root(bracket, at, miss, TIMING) {
                            self.enter(&found, legs);
                        }
                    }
                }
            }
        }
    }

    fn enter(&self, shape: &Shape, legs: &mut Vec<Leg>) {
        let (circle, system) = (self.circles[0], self.system);
        let [to_burn_s, onward_s] = shape.times().map(|time| time * circle.unit_s());
        let gap_s = match self.is_coast() {
            true => to_burn_s + onward_s,
            false => to_burn_s.min(onward_s),
        };
        let sphere = system.moons[self.levels[0].moon].sphere_km() / circle.unit_km;
        let burn = shape.burn().abs();
        if gap_s <= system.least_gap_s
            || burn > self.most_burn()
            || !shape.orbits.iter().all(|orbit| self.is_clear(orbit))
            || shape.passes_moon(circle, sphere)
        {
            return;
        }
        let [pump_out_rad, pump_in_rad] = shape.pumps_rad().map(|pump| pump as f32);
        let leg = Leg {
            from: self.indices[0],
            to: self.indices[1],
            pump_out_rad,
            pump_in_rad,
            burn_km_s: (burn * circle.unit_km_s) as f32,
            time_s: (to_burn_s + onward_s) as f32,
            revolutions: shape.revolutions as u8,
            half_turns: (2.0 * shape.burn_after) as u8,
            cos_pump: shape.orbits[0].cos_pump,
        };
        legs.push(leg);
        // Flown backwards and mirrored, it is a leg from the faster level to the slower.
        legs.extend((!self.is_coast()).then(|| Leg {
            from: leg.to,
            to: leg.from,
            pump_out_rad: -leg.pump_in_rad,
            pump_in_rad: -leg.pump_out_rad,
            half_turns: 2 * leg.revolutions - leg.half_turns,
            ..leg
        }));
    }

    fn transfer(&self, sides: [f64; 2]) -> Option<Shape> {
        let [here, there] = self.circles;
        let mut orbits = here.crossings_to(self.vinf(0), there, self.vinf(1))?;
        // Times are in the units of the first moon.
        orbits[1].since_periapsis *= there.unit_s() / here.unit_s();
        (orbits[1].conic, orbits[1].period) = (orbits[0].conic, orbits[0].period);
        let mut shape = Shape {
            orbits,
            sides,
            revolutions: 0.0,
            burn_after: 0.0,
        };
        let lacking = self.system.least_gap_s / here.unit_s() - shape.times().iter().sum::<f64>();
        shape.revolutions = (lacking / orbits[0].period).ceil().max(0.0);
        self.is_clear(&orbits[0]).then_some(shape)
    }

    /// Adds the legs from the first level to the second, which is of another moon.
    pub(super) fn transfers(&self, legs: &mut Vec<Leg>) {
        let all_sides = [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]];
        for shape in all_sides
            .into_iter()
            .map_while(|sides| self.transfer(sides))
        {
            let [pump_out_rad, pump_in_rad] = shape.pumps_rad().map(|pump| pump as f32);
            let time_s = shape.times().iter().sum::<f64>() * self.circles[0].unit_s();
            legs.extend((time_s <= LONGEST_LEG_S).then_some(Leg {
                from: self.indices[0],
                to: self.indices[1],
                pump_out_rad,
                pump_in_rad,
                burn_km_s: 0.0,
                time_s: time_s as f32,
                revolutions: shape.revolutions as u8,
                half_turns: 0,
                cos_pump: shape.orbits[0].cos_pump,
            }));
        }
    }
}

impl Leg {
    /// In full precision, and in the units of the moon that it leaves.
    pub(super) fn shape(&self, system: &System, levels: &[Level]) -> Option<Shape> {
        let (from, to) = (usize::from(self.from), usize::from(self.to));
        let sides = [self.pump_out_rad, self.pump_in_rad].map(|pump| pump.signum().into());
        if levels[from].moon != levels[to].moon {
            return Pair::new(system, levels, [from, to]).transfer(sides);
        }
        let pair = Pair::new(system, levels, [from.min(to), from.max(to)]);
        let [slower, faster] = pair.orbits(self.cos_pump, apse(self.half_turns.into()))?;
        Some(Shape {
            orbits: if from <= to {
                [slower, faster]
            } else {
                [faster, slower]
            },
            sides,
            revolutions: self.revolutions.into(),
            burn_after: 0.5 * f64::from(self.half_turns),
        })
    }
}
