//! Flight with an engine held at one setting, under a force model, forwards or backwards.
//!
//! With g the model's acceleration, u the throttle vector, and T and q the full thrust and flow, which
//! depend on the distance from the Sun and on the date:
//!
//! ```text
//! d²r/dt² = g + u T/m,    dm/dt = −|u| q.
//! ```

use nalgebra::{SMatrix, SVector};

use super::FlightError;
use super::coast::{MAX_STEPS_AT_A_PLANET, Start, SunWatch};
use super::force_model::{ForceModel, Snapshot};
use super::integrator::{Motion, Stepper, position_and_velocity, unknowns};
use crate::astro::{DAY_S, State, Vec3};
use crate::bodies::Planet;

/// Of each step's error, relative to the state.
const TOLERANCE: f64 = 1e-13;
/// Fehlberg's error estimate is blind to a force that depends on time alone, as thrust over mass does
/// far from the Sun, so no step may burn more than this share of the mass.
const MASS_SHARE_A_STEP: f64 = 0.03;
/// Mercury's pull on the Sun is such a force too.
const LONGEST_PERTURBED_STEP_S: f64 = 10.0 * DAY_S;
/// So is a corner in the thrust, nearly. A step goes this share of the way to the next one.
const SHARE_TO_A_CORNER: f64 = 0.7;
/// A step this short crosses a corner with no error that counts.
const CORNER_STEP_S: f64 = 500.0;

/// The position, the velocity and the mass.
const STATE: usize = 7;
/// The same, followed by the columns of a [`Transition`].
const WITH_TRANSITION: usize = STATE * 12;

/// How the position, velocity and mass at the end follow those at the start (seven columns), the
/// throttle vector at a fixed flow (three), and the share of the full flow (one).
pub(crate) type Transition = SMatrix<f64, STATE, 11>;

/// At full throttle.
#[derive(Clone, Copy)]
pub(crate) struct Output {
    pub thrust_kg_km_s2: f64,
    pub flow_kg_s: f64,
}

/// An engine, by the distance from the Sun and the date.
pub(crate) trait Thruster {
    fn output(&self, distance_km: f64, tdb_s: f64) -> Output;
    /// Quantities of which one passes through zero wherever the slope of the output jumps.
    fn corners(&self, distance_km: f64, tdb_s: f64) -> Vec<f64>;
}

#[derive(Clone, Copy)]
pub(crate) struct Thrusting<'a> {
    pub forces: &'a ForceModel<'a>,
    pub thruster: &'a dyn Thruster,
    /// The share of full thrust, with its direction.
    pub throttle: Vec3,
}

/// Where a flight ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reached {
    /// Heliocentric.
    pub state: State,
    pub mass_kg: f64,
    pub least_sun_distance_km: f64,
}

impl Thrusting<'_> {
    pub(crate) fn fly(
        self,
        start: Start,
        mass_kg: f64,
        end_tdb_s: f64,
    ) -> Result<Reached, FlightError> {
        Ok(self
            .run::<STATE>(start, mass_kg, end_tdb_s, &mut |_, _| {})?
            .0)
    }

    pub(crate) fn fly_with_transition(
        self,
        start: Start,
        mass_kg: f64,
        end_tdb_s: f64,
    ) -> Result<(Reached, Transition), FlightError> {
        let (reached, y) =
            self.run::<WITH_TRANSITION>(start, mass_kg, end_tdb_s, &mut |_, _| {})?;
        Ok((reached, Transition::from_column_slice(&y[STATE..])))
    }

    /// The time, the heliocentric state and the mass at the start and after every step, in the order flown.
    pub(crate) fn trace(
        self,
        start: Start,
        mass_kg: f64,
        end_tdb_s: f64,
    ) -> Result<Vec<(f64, Reached)>, FlightError> {
        let mut steps = Vec::new();
        self.run::<STATE>(start, mass_kg, end_tdb_s, &mut |tdb_s, at| {
            steps.push((tdb_s, at))
        })?;
        Ok(steps)
    }

    /// What the engine adds to the rates of the position, the velocity and the mass.
    pub(crate) fn own_rates(self, tdb_s: f64, r_km: Vec3, mass_kg: f64) -> SVector<f64, STATE> {
        let output = self.thruster.output(r_km.norm(), tdb_s);
        let mut rates = unknowns(
            Vec3::zeros(),
            self.throttle * (output.thrust_kg_km_s2 / mass_kg),
        );
        rates[6] = -self.throttle.norm() * output.flow_kg_s;
        rates.into()
    }

    fn longest_step_s(self, tdb_s: f64, at: Reached, time_sign: f64) -> f64 {
        /// For the rates at which the corners come nearer.
        const AHEAD_S: f64 = 1000.0;
        let mut longest_s = match self.forces.planets().iter().next() {
            Some(_) => LONGEST_PERTURBED_STEP_S,
            None => f64::INFINITY,
        };
        if self.throttle == Vec3::zeros() {
            return longest_s;
        }
        let (r_km, ahead_s) = (at.state.r(), AHEAD_S * time_sign);
        let flow_kg_s = self.throttle.norm() * self.thruster.output(r_km.norm(), tdb_s).flow_kg_s;
        let ahead_km = (r_km + at.state.v() * ahead_s).norm();
        let now = self.thruster.corners(r_km.norm(), tdb_s);
        for (now, then) in now
            .into_iter()
            .zip(self.thruster.corners(ahead_km, tdb_s + ahead_s))
        {
            let until_s = AHEAD_S * now / (now - then);
            if until_s > 0.0 {
                longest_s = longest_s.min((SHARE_TO_A_CORNER * until_s).max(CORNER_STEP_S));
            }
        }
        longest_s.min(MASS_SHARE_A_STEP * at.mass_kg / flow_kg_s)
    }

    /// Never inlined: a loop like this one, inlined twice into its caller, was miscompiled by Rust 1.95
    /// (LLVM 22.1), which spilled two registers that each held two numbers as if they held one.
    /// `.ci/narrow_spills.py` looks for that anywhere in the program.
    #[inline(never)]
    fn run<const N: usize>(
        self,
        start: Start,
        mass_kg: f64,
        end_tdb_s: f64,
        observe: &mut dyn FnMut(f64, Reached),
    ) -> Result<(Reached, [f64; N]), FlightError> {
        let mut motion = Powered {
            engine: self,
            start_tdb_s: start.tdb_s,
            centre: start.centre,
        };
        let centre_km_s = start.centre_state(self.forces)?.v();
        let mut y: [f64; N] = unknowns(start.state.r(), start.state.v() + centre_km_s);
        y[6] = mass_kg;
        // The identity, where there is a transition matrix.
        (y.iter_mut().skip(STATE).step_by(STATE + 1).take(STATE)).for_each(|one| *one = 1.0);

        let duration_s = end_tdb_s - start.tdb_s;
        let (mut stepper, mut sun) = (
            Stepper::new(&motion, y, TOLERANCE)?,
            SunWatch::new(duration_s),
        );
        let mut steps_at_a_planet = 0;
        loop {
            let ((snapshot, tdb_s), (r_km, v_km_s)) =
                (stepper.snapshot, position_and_velocity(&stepper.y));
            let state = State::from_vectors(r_km + snapshot.centre_r_km, v_km_s);
            let centre = self.forces.nearest_centre(&snapshot, r_km)?;
            sun.see(state, centre);
            let reached = Reached {
                state,
                mass_kg: stepper.y[6],
                least_sun_distance_km: sun.least_km,
            };
            observe(tdb_s, reached);
            if stepper.elapsed_s == duration_s {
                return Ok((reached, stepper.y));
            }
            if centre != motion.centre {
                motion.centre = centre;
                stepper.snapshot.0 = self.forces.snapshot(centre, tdb_s)?;
                stepper.y[..3]
                    .copy_from_slice((state.r() - stepper.snapshot.0.centre_r_km).as_slice());
            }
            steps_at_a_planet += usize::from(centre.is_some());
            if let Some(planet) = centre.filter(|_| steps_at_a_planet > MAX_STEPS_AT_A_PLANET) {
                return Err(FlightError::Trapped(planet));
            }
            let longest_s = self.longest_step_s(tdb_s, reached, duration_s.signum());
            stepper.advance(&motion, duration_s, longest_s)?;
        }
    }
}

/// The position is from the centre and the velocity is heliocentric, as on a coast.
struct Powered<'a> {
    engine: Thrusting<'a>,
    start_tdb_s: f64,
    centre: Option<Planet>,
}

impl<const N: usize> Motion<N> for Powered<'_> {
    type Snapshot = (Snapshot, f64);

    fn snapshot(&self, elapsed_s: f64) -> Result<Self::Snapshot, FlightError> {
        let tdb_s = self.start_tdb_s + elapsed_s;
        Ok((self.engine.forces.snapshot(self.centre, tdb_s)?, tdb_s))
    }

    fn rates(
        &self,
        (snapshot, tdb_s): &Self::Snapshot,
        y: &[f64; N],
    ) -> Result<[f64; N], FlightError> {
        /// Relative, for the slope of the output by the distance.
        const STEP: f64 = 1e-7;
        let Thrusting {
            forces,
            thruster,
            throttle,
        } = self.engine;
        let ((r_km, v_km_s), mass_kg) = (position_and_velocity(y), y[6]);
        let from_sun_km = r_km + snapshot.centre_r_km;
        let distance_km = from_sun_km.norm();
        if !(mass_kg > 0.0 && distance_km.is_finite()) {
            return Err(FlightError::Stalled);
        }
        let (output, share) = (thruster.output(distance_km, *tdb_s), throttle.norm());
        let full_km_s2 = output.thrust_kg_km_s2 / mass_kg;
        let mut rates = unknowns(
            v_km_s - snapshot.centre_v_km_s,
            forces.acceleration(snapshot, r_km, v_km_s)? + throttle * full_km_s2,
        );
        rates[6] = -share * output.flow_kg_s;
        if N == STATE {
            return Ok(rates);
        }
        let (by_position, by_velocity) = forces.partials(snapshot, r_km, v_km_s)?;
        let farther = thruster.output(distance_km * (1.0 + STEP), *tdb_s);
        let outwards = from_sun_km / (distance_km * distance_km * STEP);
        let stronger_km_s2 = (farther.thrust_kg_km_s2 - output.thrust_kg_km_s2) / mass_kg;
        let columns = (y.as_chunks::<STATE>().0.iter()).zip(rates.as_chunks_mut::<STATE>().0);
        for (index, (column, rate)) in columns.skip(1).enumerate() {
            let (dr, dv) = position_and_velocity(column);
            let steps_out = outwards.dot(&dr);
            let da_km_s2 = stronger_km_s2 * steps_out - full_km_s2 * column[6] / mass_kg;
            *rate = unknowns(
                dv,
                by_position * dr + by_velocity * dv + throttle * da_km_s2,
            );
            rate[6] = -share * (farther.flow_kg_s - output.flow_kg_s) * steps_out;
            match index {
                7..10 => rate[index - 4] += full_km_s2,
                10 => rate[6] -= output.flow_kg_s,
                _ => {}
            }
        }
        Ok(rates)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::astro::AU_KM;
    use crate::bodies::Ephemeris;
    use crate::dynamics::{Perturbations, PlanetSet};

    /// Its thrust falls with the square of the distance beyond `level_km`.
    struct Solar {
        level_km: f64,
    }

    impl Thruster for Solar {
        fn output(&self, distance_km: f64, _: f64) -> Output {
            let thrust_kg_km_s2 = 1e-3 * (self.level_km / distance_km).powi(2).min(1.0);
            Output {
                thrust_kg_km_s2,
                flow_kg_s: thrust_kg_km_s2 / 20.0,
            }
        }

        fn corners(&self, distance_km: f64, _: f64) -> Vec<f64> {
            vec![distance_km - self.level_km]
        }
    }

    fn with_engine<T>(level_km: f64, throttle: Vec3, work: impl Fn(Thrusting<'_>) -> T) -> T {
        let ephemeris = Ephemeris::default();
        work(Thrusting {
            forces: &ForceModel::new(&ephemeris, Perturbations::default(), PlanetSet::default()),
            thruster: &Solar { level_km },
            throttle,
        })
    }

    fn start(r_km: Vec3, v_km_s: Vec3) -> Start {
        Start::heliocentric(0.0, State::from_vectors(r_km, v_km_s))
    }

    #[test]
    fn far_from_the_sun_it_follows_the_rocket_equation() {
        let far = start(Vec3::x() * 1e14, Vec3::y());
        let end = with_engine(1e15, Vec3::y() * 0.5, |engine| {
            engine.fly(far, 1000.0, 2e7).unwrap()
        });
        assert!((end.mass_kg - 500.0).abs() < 1e-9);
        assert!((end.state.v().y - 1.0 - 20.0 * 2.0_f64.ln()).abs() < 1e-8);
    }

    #[test]
    fn a_flight_across_a_corner_retraces_itself() {
        let from = start(Vec3::x() * AU_KM, Vec3::new(8.0, 30.0, 1.0));
        let back = with_engine(1.1 * AU_KM, Vec3::y(), |engine| {
            let end = engine.fly(from, 1000.0, 4e6).unwrap();
            assert!(end.state.r().norm() > 1.15 * AU_KM);
            engine
                .fly(Start::heliocentric(4e6, end.state), end.mass_kg, 0.0)
                .unwrap()
        });
        assert!((back.state.r() - from.state.r()).norm() < 0.01);
        assert!((back.mass_kg - 1000.0).abs() < 1e-7);
    }

    #[test]
    fn the_transition_matrix_foretells_a_nearby_flight() {
        let (r_km, v_km_s, throttle) = (
            Vec3::x() * AU_KM,
            Vec3::new(3.0, 31.0, 1.0),
            Vec3::new(0.3, 0.6, 0.2),
        );
        let end = |engine: Thrusting<'_>, from, mass_kg| {
            let (end, transition) = engine.fly_with_transition(from, mass_kg, 5e6).unwrap();
            let mut y: [f64; STATE] = unknowns(end.state.r(), end.state.v());
            y[6] = end.mass_kg;
            (SVector::from(y), transition)
        };
        let (now, transition) = with_engine(1e8, throttle, |engine| {
            end(engine, start(r_km, v_km_s), 1000.0)
        });
        let (dr, dv, du) = (
            Vec3::new(300.0, -200.0, 100.0),
            Vec3::new(1e-4, 2e-5, -5e-5),
            Vec3::new(1e-4, 0.0, -2e-4),
        );
        let (then, _) = with_engine(1e8, throttle + du, |engine| {
            end(engine, start(r_km + dr, v_km_s + dv), 1000.1)
        });
        let flow = (throttle + du).norm() - throttle.norm();
        let changes = dr
            .iter()
            .chain(&dv)
            .chain(&[0.1])
            .chain(&du)
            .copied()
            .chain([flow]);
        let foretold = transition * SVector::<f64, 11>::from_iterator(changes);
        for row in 0..STATE {
            assert!(
                (foretold[row] / (then[row] - now[row]) - 1.0).abs() < 2e-3,
                "row {row}"
            );
        }
    }
}
