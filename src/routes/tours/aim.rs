//! Makes a guessed leg meet a real moon, for the least burn.
//!
//! The unknowns are the direction of v∞ after the flyby, the time of arrival, and the three parts of one
//! burn. Three conditions put the spacecraft at the moon: the same radius, the same plane and the same time.
//! What is left minimises
//!
//! ```text
//! |Δv|² + (a (v∞ − wanted v∞))² + (b · v∞ out of the moon's plane)²
//! ```
//!
//! on arrival, with the flyby's turn no more than the largest. The method is Gauss–Newton with Lagrange
//! multipliers, and it ends with steps of least length onto the conditions. Lambert's problem would fail
//! here, since a resonant leg has no plane and a leveraging leg is beside its double root.

use nalgebra::{SMatrix, SVector};

use super::orbit::{Axes, Orbit};
use super::system::{Calendar, System};
use super::tour::{Event, Purpose};
use crate::astro::{State, Vec3};

/// Iterations that lower the burn, and all of them.
const ITERATIONS: (usize, usize) = (6, 12);
const TOLERANCE_KM: f64 = 1e-3;
/// a, above.
const SPEED_WEIGHT: f64 = 0.6;
/// b, above. It cranks a resonance towards the moon's plane, where other legs can begin.
const TILT_WEIGHT: f64 = 0.03;
/// The trust region of an angle.
const LONGEST_STEP_RAD: f64 = 0.25;
/// A smaller burn is left out.
const NO_BURN_KM_S: f64 = 2e-5;
/// Of each unknown, for its finite difference.
const NUDGE: f64 = 1e-7;

/// A flyby on its way in.
#[derive(Clone, Copy)]
pub(super) struct Arrival {
    pub(super) moon: usize,
    pub(super) tdb_s: f64,
    pub(super) moon_state: State,
    pub(super) vinf: Vec3,
}

/// A leg as the model of circles sees it.
#[derive(Clone, Copy)]
pub(super) struct Guess {
    pub(super) moon: u8,
    pub(super) pump_rad: f32,
    pub(super) time_s: f32,
    /// About the planet, from flyby to flyby.
    pub(super) angle_rad: f32,
    pub(super) kind: GuessKind,
}

#[derive(Clone, Copy)]
pub(super) enum GuessKind {
    /// To another point in space, which fixes the plane.
    Coast,
    /// To the same point, in any plane.
    Resonance,
    Leveraging {
        /// K.
        burn_after: f32,
        /// Along the velocity.
        burn_km_s: f32,
        vinf_km_s: f32,
    },
}

/// A leg that meets its moon.
#[derive(Clone, Copy)]
pub(super) struct Aimed {
    pub(super) vinf_out: Vec3,
    pub(super) burn: Option<Event>,
    pub(super) arrival: Arrival,
}

/// The azimuth of v∞ from the moon's velocity and its elevation; the angle that the next moon has moved
/// since the guessed time; and the burn in km/s.
type Unknowns = SVector<f64, 6>;
/// The three conditions in km, then the two terms of the objective besides the burn.
type Misses = SVector<f64, 5>;

/// The first arc.
#[derive(Clone, Copy)]
struct Outbound {
    time_s: f64,
    end: State,
    axes: Axes,
}

/// The next moon at one time.
#[derive(Clone, Copy)]
struct Target {
    time_s: f64,
    state: State,
    normal: Vec3,
}

struct Aim<'a> {
    system: &'a System,
    calendar: &'a Calendar,
    from: &'a Arrival,
    guess: &'a Guess,
    axes: Axes,
    speed_km_s: f64,
    /// Of v∞ on the way in, in those axes.
    incoming: Vec3,
    cos_turn: f64,
    burn_angle_rad: f64,
    /// Of the next moon, in rad/s.
    mean_motion: f64,
}

fn direction(x: &Unknowns) -> Vec3 {
    let ((sin, cos), (up, level)) = (x[0].sin_cos(), x[1].sin_cos());
    Vec3::new(level * sin, level * cos, up)
}

impl Aim<'_> {
    fn vinf_out(&self, x: &Unknowns) -> Vec3 {
        self.axes.vector(direction(x).into()) * self.speed_km_s
    }

    fn first_orbit(&self, x: &Unknowns) -> Option<Orbit> {
        let moon = self.from.moon_state;
        let state = State::from_vectors(moon.r(), moon.v() + self.vinf_out(x));
        Orbit::through(state, self.system.mu_km3_s2)
    }

    fn outbound(&self, x: &Unknowns) -> Option<Outbound> {
        let (time_s, end) = self.first_orbit(x)?.after(self.burn_angle_rad);
        Some(Outbound {
            time_s,
            end,
            axes: Axes::of(end),
        })
    }

    fn target(&self, x: &Unknowns) -> Target {
        let time_s = f64::from(self.guess.time_s) + x[2] / self.mean_motion;
        let state = (self.calendar).state(self.guess.moon.into(), self.from.tdb_s + time_s);
        Target {
            time_s,
            state,
            normal: state.r().cross(&state.v()).normalize(),
        }
    }

    fn second_orbit(&self, x: &Unknowns, out: &Outbound) -> Option<Orbit> {
        let velocity = out.end.v() + out.axes.vector([x[3], x[4], x[5]]);
        Orbit::through(
            State::from_vectors(out.end.r(), velocity),
            self.system.mu_km3_s2,
        )
    }

    /// With the v∞ on arrival.
    fn misses(&self, out: &Outbound, orbit: &Orbit, target: &Target) -> (Misses, Vec3) {
        let (moon, rest_rad) = (
            target.state,
            f64::from(self.guess.angle_rad) - self.burn_angle_rad,
        );
        let (time_s, end) = orbit.after(orbit.angle_to(moon.r(), rest_rad));
        let vinf = end.v() - moon.v();
        let tilt = TILT_WEIGHT * vinf.dot(&target.normal);
        let (speed, tilt) = match self.guess.kind {
            GuessKind::Coast => (0.0, 0.0),
            GuessKind::Resonance => (0.0, tilt),
            GuessKind::Leveraging { vinf_km_s, .. } => {
                (SPEED_WEIGHT * (vinf.norm() - f64::from(vinf_km_s)), tilt)
            }
        };
        let misses = Misses::from([
            end.r().norm() - moon.r().norm(),
            moon.r().dot(&orbit.axes.0[2]),
            (out.time_s + time_s - target.time_s) * end.v().norm(),
            speed,
            tilt,
        ]);
        (misses, vinf)
    }

    /// Moves the direction to the nearest that the flyby reaches. Says whether it then turns all it can.
    fn keep_in_reach(&self, x: &mut Unknowns) -> bool {
        let wanted = direction(x);
        let cos = wanted.dot(&self.incoming);
        if cos < self.cos_turn {
            let aside = (wanted - self.incoming * cos).normalize();
            let edge = self.incoming * self.cos_turn + aside * (1.0 - self.cos_turn.powi(2)).sqrt();
            (x[0], x[1]) = (edge.x.atan2(edge.y), edge.z.asin());
        }
        1.0 - cos > 0.99 * (1.0 - self.cos_turn)
    }

    /// The guessed pump angle, as near to the moon's plane as the flyby can crank it.
    fn first_unknowns(&self) -> Unknowns {
        let (sin, cos) = f64::from(self.guess.pump_rad).sin_cos();
        let [out, along, up] = self.incoming.into();
        let crank_in = up.atan2(out * sin.signum());
        let least_cos = (self.cos_turn - cos * along) / (sin.abs() * out.hypot(up));
        let crank = match self.guess.kind {
            GuessKind::Coast => 0.0,
            _ => (crank_in.abs() - least_cos.clamp(-1.0, 1.0).acos())
                .max(0.0)
                .copysign(crank_in),
        };
        let mut x = Unknowns::zeros();
        (x[0], x[1]) = (
            (sin * crank.cos()).atan2(cos),
            (sin.abs() * crank.sin()).asin(),
        );
        if let GuessKind::Leveraging { burn_km_s, .. } = self.guess.kind {
            x[4] = burn_km_s.into();
        }
        x
    }

    /// At the apse if it leverages. If not, where the orbit is furthest from the line to the next flyby,
    /// so that the least burn turns its plane.
    fn place_burn(&self, orbit: &Orbit) -> f64 {
        use std::f64::consts::TAU;
        let (start_rad, whole_rad) = (orbit.anomaly_rad(), f64::from(self.guess.angle_rad));
        if let GuessKind::Leveraging { burn_after, .. } = self.guess.kind {
            // A real moon's orbit may put the flyby on the other side of an apse.
            let side = f64::from(self.guess.pump_rad.signum());
            let is_across = start_rad * side < -0.25 * TAU;
            return TAU * f64::from(burn_after)
                - start_rad
                - if is_across { side * TAU } else { 0.0 };
        }
        let end_rad = start_rad + whole_rad;
        let apart_rad = (-orbit.conic.eccentricity * end_rad.cos()).acos();
        let before_end_rad = if end_rad.sin() > 0.0 {
            TAU - apart_rad
        } else {
            apart_rad
        };
        let spare_turns = ((whole_rad - before_end_rad) / TAU).floor();
        match spare_turns >= 0.0 {
            true => whole_rad - before_end_rad - TAU * (0.5 * spare_turns).round(),
            false => 0.5 * whole_rad,
        }
    }

    fn jacobian(
        &self,
        x: &Unknowns,
        at: (&Outbound, &Orbit, &Target),
        misses: &Misses,
    ) -> Option<SMatrix<f64, 5, 6>> {
        let (out, orbit, target) = at;
        let mut jacobian = SMatrix::<f64, 5, 6>::zeros();
        for unknown in 0..6 {
            let mut nudged = *x;
            // Epochs are too large to take the smallest step.
            let nudge = if unknown == 2 { 100.0 * NUDGE } else { NUDGE };
            nudged[unknown] += nudge;
            let changed = match unknown {
                0 | 1 => {
                    let out = self.outbound(&nudged)?;
                    self.misses(&out, &self.second_orbit(&nudged, &out)?, target)
                }
                2 => self.misses(out, orbit, &self.target(&nudged)),
                _ => self.misses(out, &self.second_orbit(&nudged, out)?, target),
            };
            jacobian.set_column(unknown, &((changed.0 - misses) / nudge));
        }
        Some(jacobian)
    }

    /// The gradient of the cosine of the turn.
    fn turn_gradient(&self, x: &Unknowns) -> [f64; 2] {
        let ((sin, cos), (up, level)) = (x[0].sin_cos(), x[1].sin_cos());
        [
            Vec3::new(level * cos, -level * sin, 0.0),
            Vec3::new(-up * sin, -up * cos, level),
        ]
        .map(|change| change.dot(&self.incoming))
    }

    fn solve(&mut self) -> Option<Aimed> {
        let mut x = self.first_unknowns();
        let mut is_at_edge = self.keep_in_reach(&mut x);
        self.burn_angle_rad = self.place_burn(&self.first_orbit(&x)?);
        let (mut is_lowering, mut multiplier) = (true, 0.0);
        for iteration in 0..ITERATIONS.1 {
            let burn_km_s = x.fixed_rows::<3>(3).norm();
            if iteration > 2 && burn_km_s > 1.5 * self.system.most_burn_km_s + NO_BURN_KM_S {
                return None;
            }
            let is_coast = !is_lowering && burn_km_s < NO_BURN_KM_S;
            if is_coast {
                x.fixed_rows_mut::<3>(3).fill(0.0);
            }
            let (out, target) = (self.outbound(&x)?, self.target(&x));
            let orbit = self.second_orbit(&x, &out)?;
            let (misses, vinf) = self.misses(&out, &orbit, &target);
            if !is_lowering && misses.fixed_rows::<3>(0).norm() < TOLERANCE_KM {
                return self.checked(&x, (&out, &orbit, &target), vinf);
            }
            let mut jacobian = self.jacobian(&x, (&out, &orbit, &target), &misses)?;
            if is_coast {
                jacobian.fixed_columns_mut::<3>(3).fill(0.0);
            }
            let model = Model::new(&x, &misses, &jacobian, is_lowering, multiplier);
            let (mut step, _) = model.step(None)?;
            let slack = direction(&x).dot(&self.incoming) - self.cos_turn;
            if is_at_edge && direction(&(x + step)).dot(&self.incoming) < self.cos_turn {
                (step, multiplier) = model.step(Some((self.turn_gradient(&x), slack)))?;
            }
            let longest_rad = step.fixed_rows::<3>(0).amax();
            x += step * (LONGEST_STEP_RAD / longest_rad).min(1.0);
            is_at_edge = self.keep_in_reach(&mut x);
            is_lowering &= iteration + 1 < ITERATIONS.0 && longest_rad > 2e-3;
        }
        None
    }

    /// The leg, if it keeps the limits.
    fn checked(&self, x: &Unknowns, at: (&Outbound, &Orbit, &Target), vinf: Vec3) -> Option<Aimed> {
        let ((out, orbit, target), system) = (at, self.system);
        let dv_km_s = out.axes.vector([x[3], x[4], x[5]]);
        let has_burn = dv_km_s != Vec3::zeros();
        let gap_s = match has_burn {
            true => out.time_s.min(target.time_s - out.time_s),
            false => target.time_s,
        };
        let periapsis_km = orbit
            .conic
            .periapsis()
            .min(self.first_orbit(x)?.conic.periapsis());
        let is_allowed = gap_s > system.least_gap_s
            && dv_km_s.norm() <= system.most_burn_km_s
            && periapsis_km >= system.least_periapsis_km;
        let burn_tdb_s = self.from.tdb_s + out.time_s;
        is_allowed.then(|| Aimed {
            vinf_out: self.vinf_out(x),
            burn: has_burn.then(|| Event::burn(Purpose::Leverage, burn_tdb_s, out.end, dv_km_s)),
            arrival: Arrival {
                moon: self.guess.moon.into(),
                tdb_s: self.from.tdb_s + target.time_s,
                moon_state: target.state,
                vinf,
            },
        })
    }
}

/// The quadratic program of one iteration, as its system of Karush, Kuhn and Tucker with the right side.
/// Rows 0 to 5 are the unknowns, 6 to 8 the conditions, and 9 the turn.
struct Model([[f64; 11]; 10]);

impl Model {
    fn new(
        x: &Unknowns,
        misses: &Misses,
        jacobian: &SMatrix<f64, 5, 6>,
        is_lowering: bool,
        multiplier: f64,
    ) -> Self {
        /// Of the square of a step in an angle: it keeps the system regular.
        const DAMPING: f64 = 1e-6;
        /// Brings the conditions to the size of the objective.
        const PER_KM: f64 = 1e-5;
        let mut rows = [[0.0; 11]; 10];
        for i in 0..6 {
            for j in 0..6 {
                rows[i][j] =
                    jacobian[(3, i)] * jacobian[(3, j)] + jacobian[(4, i)] * jacobian[(4, j)];
            }
            // The edge of the flyby's reach is curved.
            rows[i][i] += match i {
                0 | 1 => DAMPING + multiplier.abs(),
                2 => DAMPING,
                _ => 1.0,
            };
            if is_lowering {
                let burn = if i < 3 { 0.0 } else { x[i] };
                rows[i][10] = -burn - jacobian[(3, i)] * misses[3] - jacobian[(4, i)] * misses[4];
            }
            for condition in 0..3 {
                rows[i][6 + condition] = PER_KM * jacobian[(condition, i)];
                rows[6 + condition][i] = rows[i][6 + condition];
                rows[6 + condition][10] = -PER_KM * misses[condition];
            }
        }
        Self(rows)
    }

    /// With the multiplier of the turn, if its gradient and its slack are given. Gauss's elimination.
    fn step(&self, turn: Option<([f64; 2], f64)>) -> Option<(Unknowns, f64)> {
        let mut rows = self.0;
        match turn {
            None => rows[9][9] = 1.0,
            Some(([azimuth, elevation], slack)) => {
                (rows[0][9], rows[1][9]) = (azimuth, elevation);
                (rows[9][0], rows[9][1], rows[9][10]) = (azimuth, elevation, -slack);
            }
        }
        for column in 0..10 {
            let size = |row: &usize| rows[*row][column].abs().to_bits();
            let largest = (column..10).max_by_key(size)?;
            rows.swap(column, largest);
            let pivot = rows[column];
            for row in &mut rows[column + 1..] {
                let factor = row[column] / pivot[column];
                row.iter_mut()
                    .zip(pivot)
                    .for_each(|(value, taken)| *value -= factor * taken);
            }
        }
        let mut solution = [0.0; 10];
        for i in (0..10).rev() {
            let known: f64 = (i + 1..10).map(|j| rows[i][j] * solution[j]).sum();
            solution[i] = (rows[i][10] - known) / rows[i][i];
        }
        let is_finite = solution.iter().all(|part| part.is_finite());
        is_finite.then(|| (Unknowns::from_column_slice(&solution[..6]), solution[9]))
    }
}

/// None if the iteration fails, or its leg breaks a limit.
pub(super) fn aim(
    system: &System,
    calendar: &Calendar,
    from: &Arrival,
    guess: &Guess,
) -> Option<Aimed> {
    let (axes, speed_km_s) = (Axes::along_velocity(from.moon_state), from.vinf.norm());
    // A hair above the least altitude, which rounding must not break.
    let turn_rad = system.moons[from.moon].most_turn_rad(speed_km_s) * (1.0 - 1e-7);
    Aim {
        system,
        calendar,
        from,
        guess,
        axes,
        speed_km_s,
        incoming: Vec3::from(axes.parts(from.vinf)) / speed_km_s,
        cos_turn: turn_rad.cos(),
        burn_angle_rad: 0.0,
        mean_motion: std::f64::consts::TAU / system.moons[usize::from(guess.moon)].period_s,
    }
    .solve()
}
