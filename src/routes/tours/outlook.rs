//! What the model of circles says of a real flyby: its cost-to-go, and the legs that are worth trying next.

use std::f64::consts::{PI, TAU};

use super::aim::{Arrival, Guess, GuessKind};
use super::circle::Circle;
use super::guide::{Choice, Guide};
use super::legs::{LONGEST_LEG_S, Pair};
use super::orbit::{Axes, Orbit};
use super::system::{Calendar, System};
use super::table::Table;
use crate::astro::State;

/// The returns that are tried from one flyby, and the transfers.
const GUESSES: (usize, usize) = (16, 12);
/// A real leg may need less turn than its model, so guesses reach so much further.
const OVERREACH: f64 = 1.15;
/// Samples of the pump angle within a flyby's reach, for each radian and at least.
const TRANSFER_SAMPLES: (f64, f64) = (20.0, 8.0);
/// About what a flyby that only cranks costs: periods of its moon, and km/s.
const CRANKING: (f64, f64) = (6.0, 0.004);

/// A v∞ in the terms of the model.
#[derive(Clone, Copy)]
pub(super) struct Heading {
    pub(super) moon: usize,
    pub(super) vinf_km_s: f64,
    pub(super) pump_rad: f64,
    /// Out of the plane of the moon's orbit.
    pub(super) tilt_rad: f64,
}

impl Heading {
    pub(super) fn of(arrival: &Arrival) -> Self {
        let vinf_km_s = arrival.vinf.norm();
        let [out, along, up] =
            Axes::along_velocity(arrival.moon_state).parts(arrival.vinf / vinf_km_s);
        Self {
            moon: arrival.moon,
            vinf_km_s,
            pump_rad: along.clamp(-1.0, 1.0).acos().copysign(out),
            tilt_rad: up.abs().min(1.0).asin(),
        }
    }
}

/// A guess, with what it should cost and where it should end.
pub(super) struct Prospect {
    pub(super) guess: Guess,
    pub(super) cost_km_s: f32,
    pub(super) to_go_km_s: f32,
    pub(super) vinf_km_s: f32,
}

#[derive(Clone, Copy)]
pub(super) struct Outlook<'a> {
    pub(super) system: &'a System,
    pub(super) calendar: &'a Calendar,
    pub(super) table: &'a Table,
    pub(super) guide: &'a Guide,
}

/// An orbit's first crossing of another moon's circle.
#[derive(Clone, Copy)]
struct Reach {
    pump_rad: f64,
    period_s: f64,
    time_s: f64,
    angle_rad: f64,
    vinf_km_s: f64,
    to_go_km_s: f64,
}

impl Outlook<'_> {
    fn circle(&self, moon: usize) -> Circle {
        Circle::of(&self.system.moons[moon], self.system.mu_km3_s2)
    }

    /// The pump angle that gives the same period at another speed.
    fn same_period(&self, moon: usize, vinf_km_s: f64, (other_km_s, pump_rad): (f64, f64)) -> f64 {
        let circle = self.circle(moon);
        let other = (other_km_s / circle.unit_km_s, pump_rad.cos());
        let cos = circle.cos_pump_of_same_period(vinf_km_s / circle.unit_km_s, other);
        let angle_rad = cos.clamp(-1.0, 1.0).acos();
        (if pump_rad.abs() > PI {
            TAU - angle_rad
        } else {
            angle_rad
        })
        .copysign(pump_rad)
    }

    /// The pump angles of a level whose periods a flyby reaches.
    fn reach(&self, heading: &Heading, level: usize, turn_rad: f64) -> (f32, f32) {
        let speed_km_s = self.table.levels[level].vinf_km_s;
        let end = |pump_rad| {
            self.same_period(heading.moon, speed_km_s, (heading.vinf_km_s, pump_rad)) as f32
        };
        (
            end(heading.pump_rad - turn_rad),
            end(heading.pump_rad + turn_rad),
        )
    }

    /// The guide knows no tilt, which takes a share of each flyby's turn until it is cranked away.
    fn tilt_km_s(&self, heading: &Heading, turn_rad: f64) -> f64 {
        let flybys = heading.tilt_rad / turn_rad;
        let leg_s = CRANKING.0 * self.system.moons[heading.moon].period_s;
        (self.guide.prices.time_km_s2 * leg_s + CRANKING.1) * flybys * flybys / (1.0 + flybys)
    }

    /// Δv and the price of time, from here to the end.
    pub(super) fn cost_to_go_km_s(&self, heading: &Heading) -> f64 {
        /// A level that is this much worse than its neighbour has only lost a leg that lies between them.
        const MOST_JUMP_KM_S: f64 = 0.05;
        let finish_km_s = self.system.finish_km_s(heading.moon, heading.vinf_km_s);
        let Some(levels) = self.table.levels_around(heading.moon, heading.vinf_km_s) else {
            return finish_km_s;
        };
        let turn_rad = self.system.moons[heading.moon].most_turn_rad(heading.vinf_km_s);
        let [slow, fast] = levels.map(|level| {
            let best = self.guide.best(level, self.reach(heading, level, turn_rad));
            best.map_or(f64::INFINITY, |choice| choice.value.into())
        });
        let (slow, fast) = (
            slow.min(fast + MOST_JUMP_KM_S),
            fast.min(slow + MOST_JUMP_KM_S),
        );
        let [low, high] = levels.map(|level| self.table.levels[level].vinf_km_s);
        let onward = match high > low {
            true => slow + (fast - slow) * (heading.vinf_km_s - low) / (high - low),
            // Beyond the table, a burn would have to make up the difference.
            false => slow + (heading.vinf_km_s - low).abs(),
        };
        finish_km_s.min(onward + self.tilt_km_s(heading, turn_rad))
    }

    /// The table's best legs back to the same moon, from the levels on either side.
    pub(super) fn returns(&self, heading: &Heading, prospects: &mut Vec<Prospect>) {
        let Some([slow, fast]) = self.table.levels_around(heading.moon, heading.vinf_km_s) else {
            return;
        };
        let turn_rad =
            (OVERREACH * self.system.moons[heading.moon].most_turn_rad(heading.vinf_km_s)).min(PI);
        let mut choices: Vec<&Choice> = Vec::new();
        for level in slow..=fast {
            let is_return = |choice: &&Choice| {
                self.table.levels[usize::from(choice.leg.to)].moon == heading.moon
            };
            // A leg that ends on the other side of the planet must lie in the moon's plane.
            let spare_rad = (turn_rad.powi(2) - heading.tilt_rad.powi(2)).sqrt();
            let is_across =
                |choice: &&Choice| choice.leg.pump_out_rad * choice.leg.pump_in_rad < 0.0;
            let reached = |turn_rad| {
                (self
                    .guide
                    .choices(level, self.reach(heading, level, turn_rad)))
                .filter(is_return)
            };
            choices.extend(reached(turn_rad).filter(|choice| !is_across(choice)));
            if spare_rad > 0.0 {
                choices.extend(reached(spare_rad).filter(is_across));
            }
        }
        choices.sort_by(|a, b| a.value.total_cmp(&b.value));
        // A coast is the same leg at both levels.
        let is_same = |a: &Choice, b: &Choice| {
            let key = |choice: &Choice| {
                let leg = &choice.leg;
                let end = (leg.from != leg.to).then_some((leg.to, leg.half_turns));
                (
                    end,
                    leg.revolutions,
                    leg.pump_out_rad > 0.0,
                    leg.pump_in_rad > 0.0,
                )
            };
            key(a) == key(b) && (a.leg.time_s - b.leg.time_s).abs() < 0.02 * a.leg.time_s
        };
        let is_new = |place: &usize| {
            !choices[..*place]
                .iter()
                .any(|other| is_same(other, choices[*place]))
        };
        let best = (0..choices.len()).filter(is_new).take(GUESSES.0);
        prospects.extend(best.filter_map(|place| self.prospect(heading, choices[place])));
    }

    fn prospect(&self, heading: &Heading, choice: &Choice) -> Option<Prospect> {
        let (leg, levels) = (&choice.leg, &self.table.levels);
        let (shape, circle) = (leg.shape(self.system, levels)?, self.circle(heading.moon));
        let [from_km_s, to_km_s] =
            [leg.from, leg.to].map(|level| levels[usize::from(level)].vinf_km_s);
        let pump_rad = self.same_period(
            heading.moon,
            heading.vinf_km_s,
            (from_km_s, leg.pump_out_rad.into()),
        );
        let kind = match (leg.from == leg.to, shape.sides[0] == shape.sides[1]) {
            (true, true) => GuessKind::Resonance,
            (true, false) => GuessKind::Coast,
            (false, _) => GuessKind::Leveraging {
                burn_after: shape.burn_after as f32,
                burn_km_s: (shape.burn() * circle.unit_km_s) as f32,
                vinf_km_s: to_km_s as f32,
            },
        };
        let cost_km_s = leg.burn_km_s + self.guide.prices.time_km_s2 as f32 * leg.time_s;
        Some(Prospect {
            guess: Guess {
                moon: heading.moon as u8,
                pump_rad: (pump_rad.abs().max(0.02) as f32).copysign(leg.pump_out_rad),
                time_s: leg.time_s,
                angle_rad: shape.angles_rad().iter().sum::<f64>() as f32,
                kind,
            },
            cost_km_s,
            to_go_km_s: choice.value - cost_km_s,
            vinf_km_s: to_km_s as f32,
        })
    }

    fn reaches(&self, orbit: &Orbit, pump_rad: f64, moon: usize) -> Option<[Reach; 2]> {
        let body = &self.system.moons[moon];
        orbit.apses_km().contains(&body.orbit_km).then(|| {
            [1.0, -1.0].map(|side| {
                let angle_rad = side * orbit.anomaly_at_rad(body.orbit_km) - orbit.anomaly_rad();
                let (time_s, there) = orbit.after(angle_rad);
                let [radial, transverse, _] = Axes::of(there).parts(there.v());
                let heading = Heading {
                    moon,
                    vinf_km_s: radial.hypot(transverse - body.speed_km_s()),
                    pump_rad: radial.atan2(transverse - body.speed_km_s()),
                    tilt_rad: 0.0,
                };
                Reach {
                    pump_rad,
                    period_s: orbit.period_s,
                    time_s,
                    angle_rad,
                    vinf_km_s: heading.vinf_km_s,
                    to_go_km_s: self.cost_to_go_km_s(&heading),
                }
            })
        })
    }

    /// The best coasts that find another moon at the crossing of its orbit, after any number of revolutions.
    pub(super) fn transfers(
        &self,
        from: &Arrival,
        heading: &Heading,
        prospects: &mut Vec<Prospect>,
    ) {
        let (system, first) = (self.system, prospects.len());
        let turn_rad =
            (OVERREACH * system.moons[from.moon].most_turn_rad(heading.vinf_km_s)).min(PI);
        let samples = (2.0 * turn_rad * TRANSFER_SAMPLES.0).max(TRANSFER_SAMPLES.1) as usize;
        let axes = Axes::along_velocity(from.moon_state);
        let orbits: Vec<_> = (0..=samples)
            .map(|sample| {
                let pump_rad =
                    heading.pump_rad + turn_rad * (2.0 * sample as f64 / samples as f64 - 1.0);
                let vinf = axes.vector([pump_rad.sin(), pump_rad.cos(), 0.0]) * heading.vinf_km_s;
                let state = State::from_vectors(from.moon_state.r(), from.moon_state.v() + vinf);
                let orbit = Orbit::through(state, system.mu_km3_s2)?;
                (orbit.conic.periapsis() >= system.least_periapsis_km).then_some((orbit, pump_rad))
            })
            .collect();
        let most_revolutions = self
            .table
            .levels_around(from.moon, heading.vinf_km_s)
            .map_or(0, |[level, _]| {
                Pair::most_revolutions(&self.table.levels[level], self.circle(from.moon))
            });
        for moon in system.successors(from.moon) {
            let [x, y, _] =
                Axes::of(from.moon_state).parts(self.calendar.state(moon, from.tdb_s).r());
            let mut last = None;
            for sample in &orbits {
                let next =
                    sample.and_then(|(orbit, pump_rad)| self.reaches(&orbit, pump_rad, moon));
                if let (Some(a), Some(b)) = (std::mem::replace(&mut last, next), next) {
                    for side in 0..2 {
                        self.phased(
                            [a[side], b[side]],
                            (moon, y.atan2(x)),
                            most_revolutions,
                            prospects,
                        );
                    }
                }
            }
        }
        let value = |prospect: &Prospect| prospect.cost_km_s + prospect.to_go_km_s;
        prospects[first..].sort_by(|a, b| value(a).total_cmp(&value(b)));
        prospects.truncate(first + GUESSES.1);
    }

    /// Adds the orbits between two samples at whose crossing the moon is too, if it now leads by an angle.
    fn phased(
        &self,
        [a, mut b]: [Reach; 2],
        (moon, lead_rad): (usize, f64),
        most_revolutions: u8,
        prospects: &mut Vec<Prospect>,
    ) {
        if !(a.to_go_km_s + b.to_go_km_s).is_finite() {
            return;
        }
        // Past apoapsis the anomaly of the start wraps round.
        let wraps = ((a.angle_rad - b.angle_rad) / TAU).round();
        (b.angle_rad, b.time_s) = (b.angle_rad + wraps * TAU, b.time_s + wraps * b.period_s);
        let moon_period_s = self.system.moons[moon].period_s;
        for revolutions in (0..=most_revolutions).map(f64::from) {
            let times_s = [a, b].map(|end| end.time_s + revolutions * end.period_s);
            if times_s[0].min(times_s[1]) > LONGEST_LEG_S {
                break;
            }
            let lag = |end: &Reach, time_s: f64| {
                time_s / moon_period_s + (lead_rad - end.angle_rad) / TAU
            };
            let (from, to) = (lag(&a, times_s[0]), lag(&b, times_s[1]));
            for whole in from.min(to).ceil() as i32..=from.max(to).floor() as i32 {
                let share = (f64::from(whole) - from) / (to - from);
                let mix = |a: f64, b: f64| a + (b - a) * share;
                let (time_s, pump_rad) = (mix(times_s[0], times_s[1]), mix(a.pump_rad, b.pump_rad));
                prospects.extend(
                    (self.system.least_gap_s..LONGEST_LEG_S)
                        .contains(&time_s)
                        .then(|| Prospect {
                            guess: Guess {
                                moon: moon as u8,
                                pump_rad: pump_rad as f32,
                                time_s: time_s as f32,
                                angle_rad: (mix(a.angle_rad, b.angle_rad) + TAU * revolutions)
                                    as f32,
                                kind: GuessKind::Coast,
                            },
                            cost_km_s: (self.guide.prices.time_km_s2 * time_s) as f32,
                            to_go_km_s: mix(a.to_go_km_s, b.to_go_km_s) as f32,
                            vinf_km_s: mix(a.vinf_km_s, b.vinf_km_s) as f32,
                        }),
                );
            }
        }
    }
}
