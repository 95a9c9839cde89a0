//! Unpowered flight under a force model, forwards or backwards, with or without its transition matrix.

use std::ops::ControlFlow;

use nalgebra::{Matrix6, Vector6};

use super::FlightError;
use super::force_model::{ForceModel, Grade, Snapshot};
use super::integrator::{Motion, Stepper, Stride, position_and_velocity, unknowns};
use crate::astro::{DAY_S, SUN_MU_KM3_S2, State, Vec3, YEAR_S};
use crate::bodies::Planet;

/// A pass takes some hundred steps. A path that takes this many about one planet is in orbit.
pub(super) const MAX_STEPS_AT_A_PLANET: usize = 4000;

/// A draft keeps this far from the centre of a planet on a pass that is not one of its nodes.
const UNPLANNED_PASS_RADII: f64 = 2.0;

/// Is called at every step of a long piece of work, which it ends by breaking.
pub(crate) type Pulse<'a> = &'a mut dyn FnMut() -> ControlFlow<()>;

/// How closely to integrate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Accuracy {
    tolerance: f64,
    /// Fehlberg's error estimate is blind to a force that depends on time alone, as Mercury's pull
    /// on the Sun does, so the step is also held to a part of Mercury's year.
    longest_step_s: f64,
}

impl Accuracy {
    /// Some tens of km over a leg: for a first look at the drift.
    pub(crate) const ROUGH: Self = Self {
        tolerance: 1e-8,
        longest_step_s: 60.0 * DAY_S,
    };
    /// A step that divided Mercury's year evenly would let its errors add up.
    const SHORT_LEG: Self = Self {
        tolerance: 1e-11,
        longest_step_s: 19.04 * DAY_S,
    };
    /// About 1e-7 km/s over a leg, for a third of the work of `FINE`.
    pub(super) const DRAFT: Self = Self {
        tolerance: 1e-10,
        longest_step_s: 60.0 * DAY_S,
    };
    /// Metres over a leg, even from a periapsis.
    pub(crate) const FINE: Self = Self {
        tolerance: 1e-13,
        longest_step_s: 10.0 * DAY_S,
    };

    /// Well under 1 km at the end of a heliocentric leg that lasts `duration_s`.
    pub(crate) fn for_leg(duration_s: f64) -> Self {
        if duration_s < 7.0 * YEAR_S {
            Self::SHORT_LEG
        } else {
            Self::FINE
        }
    }
}

/// Where a coast begins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Start {
    pub tdb_s: f64,
    /// What `state` is relative to; `None` is the Sun.
    pub centre: Option<Planet>,
    pub state: State,
}

impl Start {
    pub(crate) fn heliocentric(tdb_s: f64, state: State) -> Self {
        Self {
            tdb_s,
            centre: None,
            state,
        }
    }

    /// The heliocentric state of its centre.
    pub(crate) fn centre_state(&self, forces: &ForceModel) -> Result<State, FlightError> {
        match self.centre {
            Some(planet) => Ok(forces.ephemeris().planet_state(planet, self.tdb_s)?),
            None => Ok(State::from_vectors(Vec3::zeros(), Vec3::zeros())),
        }
    }
}

/// Where a coast ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct End {
    /// Heliocentric.
    pub state: State,
    pub least_sun_distance_km: f64,
}

/// Flies from `start` to the time `end_tdb_s`.
pub(crate) fn fly(
    forces: &ForceModel,
    start: Start,
    end_tdb_s: f64,
    accuracy: Accuracy,
) -> Result<End, FlightError> {
    Ok(run::<6>(forces, start, end_tdb_s, accuracy, None, unobserved)?.0)
}

/// The steps of a coast, as far as it keeps clear of the planets, with where the planets were.
#[derive(Default)]
pub(super) struct Trail(Vec<Stride<Snapshot>>);

/// As [`fly`], for one of several nearly equal coasts between the same two times under the same forces.
/// Looking up the planets is most of the work, and all but the first coast are spared it.
pub(super) fn fly_along(
    forces: &ForceModel,
    start: Start,
    end_tdb_s: f64,
    accuracy: Accuracy,
    trail: &mut Trail,
) -> Result<End, FlightError> {
    Ok(run::<6>(forces, start, end_tdb_s, accuracy, Some(trail), unobserved)?.0)
}

/// As [`fly`], with the derivative of the end's state by the start's.
pub(crate) fn fly_with_transition(
    forces: &ForceModel,
    start: Start,
    end_tdb_s: f64,
    accuracy: Accuracy,
    pulse: Pulse,
) -> Result<(End, Matrix6<f64>), FlightError> {
    let (end, y) = run::<42>(forces, start, end_tdb_s, accuracy, None, |_, _| pulse())?;
    Ok((end, Matrix6::from_column_slice(&y[6..])))
}

/// The times and heliocentric states of the start and of every step, in the order flown.
/// The steps crowd where the path bends, so cubic interpolation between them is good to some tens of km.
pub(crate) fn trace(
    forces: &ForceModel,
    start: Start,
    end_tdb_s: f64,
) -> Result<Vec<(f64, State)>, FlightError> {
    let mut samples = Vec::new();
    run::<6>(
        forces,
        start,
        end_tdb_s,
        Accuracy::FINE,
        None,
        |tdb_s, state| {
            samples.push((tdb_s, state));
            ControlFlow::Continue(())
        },
    )?;
    Ok(samples)
}

/// The rate of change of `start`'s own state: its velocity and acceleration relative to its centre.
pub(crate) fn relative_rates(
    forces: &ForceModel,
    start: Start,
) -> Result<Vector6<f64>, FlightError> {
    /// For the central difference that gives the planet's acceleration.
    const STEP_S: f64 = 64.0;
    let snapshot = forces.snapshot(start.centre, start.tdb_s)?;
    let mut a_km_s2 = forces.acceleration(
        &snapshot,
        start.state.r(),
        start.state.v() + snapshot.centre_v_km_s,
    )?;
    if let Some(planet) = start.centre {
        let velocity = |offset_s| {
            forces
                .ephemeris()
                .planet_state(planet, start.tdb_s + offset_s)
                .map(|state| state.v())
        };
        a_km_s2 -= (velocity(STEP_S)? - velocity(-STEP_S)?) / (2.0 * STEP_S);
    }
    Ok(unknowns::<6>(start.state.v(), a_km_s2).into())
}

/// The position is from the centre and the velocity is heliocentric. With N = 42 the transition
/// matrix follows by columns; a change of centre leaves it as it is.
struct Coasting<'a> {
    forces: &'a ForceModel<'a>,
    start_tdb_s: f64,
    centre: Option<Planet>,
}

impl<const N: usize> Motion<N> for Coasting<'_> {
    type Snapshot = Snapshot;

    fn snapshot(&self, elapsed_s: f64) -> Result<Snapshot, FlightError> {
        self.forces
            .snapshot(self.centre, self.start_tdb_s + elapsed_s)
    }

    fn rates(&self, snapshot: &Snapshot, y: &[f64; N]) -> Result<[f64; N], FlightError> {
        let (r_km, v_km_s) = position_and_velocity(y);
        let mut rates = unknowns(
            v_km_s - snapshot.centre_v_km_s,
            self.forces.acceleration(snapshot, r_km, v_km_s)?,
        );
        if N > 6 {
            let (by_position, by_velocity) = self.forces.partials(snapshot, r_km, v_km_s)?;
            for (column, rate) in y
                .as_chunks::<6>()
                .0
                .iter()
                .zip(rates.as_chunks_mut::<6>().0)
                .skip(1)
            {
                let (dr, dv) = position_and_velocity(column);
                *rate = unknowns(dv, by_position * dr + by_velocity * dv);
            }
        }
        Ok(rates)
    }
}

fn unobserved(_: f64, _: State) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

fn run<const N: usize>(
    forces: &ForceModel,
    start: Start,
    end_tdb_s: f64,
    accuracy: Accuracy,
    mut trail: Option<&mut Trail>,
    mut observe: impl FnMut(f64, State) -> ControlFlow<()>,
) -> Result<(End, [f64; N]), FlightError> {
    let mut coasting = Coasting {
        forces,
        start_tdb_s: start.tdb_s,
        centre: start.centre,
    };
    let mut y: [f64; N] = unknowns(
        start.state.r(),
        start.state.v() + start.centre_state(forces)?.v(),
    );
    // The identity, where there is a transition matrix.
    y.iter_mut()
        .skip(6)
        .step_by(7)
        .for_each(|diagonal| *diagonal = 1.0);

    let duration_s = end_tdb_s - start.tdb_s;
    let mut stepper = Stepper::new(&coasting, y, accuracy.tolerance)?;
    let (mut sun, mut steps) = (SunWatch::new(duration_s), 0);
    let (mut steps_at_entry, mut last_km) = (0, 0.0);
    loop {
        let (r_km, v_km_s) = position_and_velocity(&stepper.y);
        let state = State::from_vectors(r_km + stepper.snapshot.centre_r_km, v_km_s);
        let centre = forces.nearest_centre(&stepper.snapshot, r_km)?;
        if observe(start.tdb_s + stepper.elapsed_s, state).is_break() {
            return Err(FlightError::Stopped);
        }
        sun.see(state, centre);
        if stepper.elapsed_s == duration_s {
            return Ok((
                End {
                    state,
                    least_sun_distance_km: sun.least_km,
                },
                stepper.y,
            ));
        }
        // A draft is flown away from its own periapses, so a fall is a pass that no limit watches.
        let was_km = std::mem::replace(&mut last_km, r_km.norm());
        if let (Some(planet), Grade::Draft) = (coasting.centre, forces.grade())
            && last_km < was_km.min(UNPLANNED_PASS_RADII * planet.radius_km())
        {
            return Err(FlightError::HitsPlanet(planet));
        }
        if centre != coasting.centre {
            (coasting.centre, steps_at_entry) = (centre, steps);
            stepper.snapshot = forces.snapshot(centre, start.tdb_s + stepper.elapsed_s)?;
            stepper.y[..3].copy_from_slice((state.r() - stepper.snapshot.centre_r_km).as_slice());
        }
        if let Some(planet) = centre.filter(|_| steps - steps_at_entry > MAX_STEPS_AT_A_PLANET) {
            return Err(FlightError::Trapped(planet));
        }
        trail = trail.filter(|_| centre.is_none());
        match &mut trail {
            Some(Trail(strides))
                if steps < strides.len() && stepper.retrace(&coasting, &strides[steps])? => {}
            Some(Trail(strides)) => {
                strides.truncate(steps);
                strides.push(stepper.advance(&coasting, duration_s, accuracy.longest_step_s)?);
            }
            None => {
                stepper.advance(&coasting, duration_s, accuracy.longest_step_s)?;
            }
        }
        steps += 1;
    }
}

/// Finds the least distance from the Sun, which mostly falls between two steps.
pub(super) struct SunWatch {
    pub(super) least_km: f64,
    time_sign: f64,
    was_falling: bool,
}

impl SunWatch {
    pub(super) fn new(duration_s: f64) -> Self {
        Self {
            least_km: f64::INFINITY,
            time_sign: duration_s.signum(),
            was_falling: false,
        }
    }

    pub(super) fn see(&mut self, state: State, centre: Option<Planet>) {
        let (r_km, v_km_s) = (state.r(), state.v());
        let is_falling = self.time_sign * r_km.dot(&v_km_s) < 0.0;
        self.least_km = self.least_km.min(r_km.norm());
        if self.was_falling && !is_falling && centre.is_none() {
            self.least_km = self
                .least_km
                .min(osculating_periapsis_km(state, SUN_MU_KM3_S2));
        }
        self.was_falling = is_falling;
    }
}

pub(crate) fn osculating_periapsis_km(state: State, mu_km3_s2: f64) -> f64 {
    let momentum = state.r().cross(&state.v());
    let eccentricity = (state.v().cross(&momentum) / mu_km3_s2 - state.r().normalize()).norm();
    momentum.norm_squared() / (mu_km3_s2 * (1.0 + eccentricity))
}
