//! Flight between Earth and the Moon, from Earth's centre in the axes of the ecliptic:
//!
//! ```text
//! r̈ = −μ r/|r|³ + J2 + Σ μₖ ((sₖ − r)/|sₖ − r|³ − sₖ/|sₖ|³),
//! ```
//!
//! where sₖ are the Moon and the Sun, and the last term is their pull on Earth itself. Both bodies are
//! points that can be passed through, so that a corrector may do so on its way to a real path.

use super::force_model::Force;
use super::integrator::{Motion, Stepper, position_and_velocity, unknowns};
use super::{FlightError, forces};
use crate::astro::ascent::time_to_descent_s;
use crate::astro::{SUN_MU_KM3_S2, State, Vec3, propagate};
use crate::bodies::shape::Shape;
use crate::bodies::{Ephemeris, Planet};

const EARTH_MU: f64 = Planet::Earth.mu_km3_s2();
const MOON_MU: f64 = Planet::Moon.mu_km3_s2();
/// Some centimetres over a leg.
const TOLERANCE: f64 = 1e-12;
/// A leg takes about a hundred, and one that is drawn a few hundred.
const MAX_STEPS: usize = 20_000;
/// Beyond this from the Moon, the conic about Earth tells well enough when Earth will be reached.
const CLEAR_OF_MOON_KM: f64 = 120_000.0;
/// So short a time is left to Kepler's equation.
const LAST_STEP_S: f64 = 1e-3;

#[derive(Clone, Copy)]
pub(crate) struct EarthMoon<'a> {
    pub(crate) ephemeris: &'a Ephemeris,
    pub(crate) has_j2: bool,
}

/// From Earth.
#[derive(Clone, Copy)]
struct Sky {
    moon_km: Vec3,
    sun_km: Vec3,
}

struct Coast<'a> {
    model: EarthMoon<'a>,
    start_tdb_s: f64,
    earth: Shape,
}

impl Coast<'_> {
    fn pulls(&self, sky: &Sky, r_km: Vec3) -> [(Force, Vec3); 4] {
        let tide =
            |mu, body_km| forces::point_mass(mu, r_km - body_km) + forces::point_mass(mu, body_km);
        let j2 = self
            .model
            .has_j2
            .then(|| forces::j2(EARTH_MU, &self.earth, r_km));
        [
            (Force::Sun, tide(SUN_MU_KM3_S2, sky.sun_km)),
            (Force::PlanetJ2, j2.unwrap_or_default()),
            (Force::Planet(Planet::Moon), tide(MOON_MU, sky.moon_km)),
            (
                Force::Planet(Planet::Earth),
                forces::point_mass(EARTH_MU, r_km),
            ),
        ]
    }
}

impl Motion<6> for Coast<'_> {
    type Snapshot = Sky;

    fn snapshot(&self, elapsed_s: f64) -> Result<Sky, FlightError> {
        let at =
            |planet| (self.model.ephemeris).planet_position(planet, self.start_tdb_s + elapsed_s);
        let earth_km = at(Planet::Earth)?;
        Ok(Sky {
            moon_km: at(Planet::Moon)? - earth_km,
            sun_km: -earth_km,
        })
    }

    fn rates(&self, sky: &Sky, y: &[f64; 6]) -> Result<[f64; 6], FlightError> {
        let (r_km, v_km_s) = position_and_velocity(y);
        Ok(unknowns(
            v_km_s,
            self.pulls(sky, r_km).iter().map(|pull| pull.1).sum(),
        ))
    }
}

fn state_of(stepper: &Stepper<Sky, 6>) -> State {
    let (r_km, v_km_s) = position_and_velocity(&stepper.y);
    State::from_vectors(r_km, v_km_s)
}

impl<'a> EarthMoon<'a> {
    fn coast(self, start_tdb_s: f64) -> Coast<'a> {
        Coast {
            model: self,
            start_tdb_s,
            earth: Shape::of(Planet::Earth, start_tdb_s),
        }
    }

    /// From Earth.
    pub(crate) fn moon(self, tdb_s: f64) -> Result<State, FlightError> {
        let at = |planet| self.ephemeris.planet_state(planet, tdb_s);
        Ok(at(Planet::Moon)?.minus(at(Planet::Earth)?))
    }

    /// The size of each force, in km/s². Those of the Sun and the Moon are less their pull on Earth.
    pub(crate) fn sizes(self, tdb_s: f64, r_km: Vec3) -> Result<Vec<(Force, f64)>, FlightError> {
        let coast = self.coast(tdb_s);
        let pulls = coast.pulls(&coast.snapshot(0.0)?, r_km);
        Ok(pulls.map(|(force, pull)| (force, pull.norm())).into())
    }

    /// The times and states of the start and of every step, forwards or backwards. No step turns more than
    /// about two degrees about either body, which draws as a smooth curve.
    pub(crate) fn trace(
        self,
        (start_tdb_s, start): (f64, State),
        end_tdb_s: f64,
    ) -> Result<Vec<(f64, State)>, FlightError> {
        const STEP_RAD: f64 = 0.035;
        let (coast, end_s) = (self.coast(start_tdb_s), end_tdb_s - start_tdb_s);
        let mut stepper = Stepper::new(&coast, unknowns(start.r(), start.v()), TOLERANCE)?;
        let mut samples = vec![(start_tdb_s, start)];
        while stepper.elapsed_s != end_s {
            if samples.len() > MAX_STEPS {
                return Err(FlightError::Stalled);
            }
            let (tdb_s, state) = samples[samples.len() - 1];
            let turning_s = |state: State| state.r().norm() / state.v().norm();
            let longest_s =
                STEP_RAD * turning_s(state).min(turning_s(state.minus(self.moon(tdb_s)?)));
            stepper.advance(&coast, end_s, longest_s)?;
            samples.push((start_tdb_s + stepper.elapsed_s, state_of(&stepper)));
        }
        Ok(samples)
    }

    /// Flies from near the Moon until the path falls towards Earth at `below_rad` under the horizontal, and
    /// gives the time that this took and the state there. A negative `longest_s` flies backwards.
    pub(crate) fn fall_to_earth(
        self,
        (start_tdb_s, start): (f64, State),
        below_rad: f64,
        longest_s: f64,
    ) -> Result<(f64, State), FlightError> {
        let (coast, sense) = (self.coast(start_tdb_s), longest_s.signum());
        let mut stepper = Stepper::new(&coast, unknowns(start.r(), start.v()), TOLERANCE)?;
        let mut is_falling = false;
        for _ in 0..MAX_STEPS {
            let state = state_of(&stepper);
            let ahead = State::from_vectors(state.r(), state.v() * sense);
            is_falling |= ahead.r().dot(&ahead.v()) < 0.0
                && (state.r() - stepper.snapshot.moon_km).norm() > CLEAR_OF_MOON_KM;
            let mut end_s = longest_s;
            if is_falling {
                let left_s = sense * time_to_descent_s(ahead, below_rad, EARTH_MU);
                end_s = stepper.elapsed_s + left_s;
                // Deep inside Earth, J2 would only throw the corrector off.
                if left_s.abs() < LAST_STEP_S || state.r().norm() < 0.5 * Planet::Earth.radius_km()
                {
                    return Ok((end_s, propagate(state, left_s, EARTH_MU)?));
                }
            }
            if stepper.elapsed_s.abs() >= longest_s.abs() || !end_s.is_finite() {
                return Err(FlightError::NeverReaches(Planet::Earth));
            }
            stepper.advance(&coast, end_s, f64::INFINITY)?;
        }
        Err(FlightError::Trapped(Planet::Moon))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::astro::DAY_S;
    use crate::astro::frames::ecliptic_from_icrf;
    use crate::astro::time::Epoch;
    use crate::itinerary::SampledPath;

    /// The radius and the time of the perilune that follows a state in the equator of J2000, less `expected`.
    fn perilune(date: &str, r_km: [f64; 3], v_km_s: [f64; 3], expected: &str) -> (f64, f64) {
        let [start_s, expected_s] =
            [date, expected].map(|date| date.parse::<Epoch>().unwrap().tdb_s());
        let [r_km, v_km_s] = [r_km, v_km_s].map(|vector| ecliptic_from_icrf(vector.into()));
        let model = EarthMoon {
            ephemeris: &Ephemeris::default(),
            has_j2: true,
        };
        let start = (start_s, State::from_vectors(r_km, v_km_s));
        let path = SampledPath {
            segments: vec![model.trace(start, expected_s + 0.1 * DAY_S).unwrap()],
        };
        let at = |late_s: f64| {
            let (craft, moon) = (
                path.state_at(expected_s + late_s),
                model.moon(expected_s + late_s),
            );
            ((craft.unwrap().r() - moon.unwrap().r()).norm(), late_s)
        };
        let near = (-1200..1200).map(|step| at(0.5 * f64::from(step)));
        near.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
    }

    /// The state is NASA's, after the injection. The perilune is that of another integrator, on DE440.
    #[test]
    fn artemis_iis_coast_reaches_its_perilune() {
        let (radius_km, late_s) = perilune(
            "2026-04-03 02:02:48.802",
            [-34_915.489, -19_847.336, -11_409.150],
            [-2.229_495_9, -3.078_691_0, -1.705_749_2],
            "2026-04-06 23:02:37",
        );
        assert!(
            (radius_km - 8328.6).abs() < 0.5 && late_s.abs() < 2.0,
            "{radius_km}, {late_s}"
        );
    }

    /// Likewise, from NASA's postflight analysis.
    #[test]
    fn apollo_8s_coast_reaches_its_perilune() {
        let (radius_km, late_s) = perilune(
            "1968-12-22 00:47:15.2 TDB",
            [92_760.531, -62_469.892, -4222.943],
            [2.201_268_1, -0.808_462_0, -0.414_594_0],
            "1968-12-24 10:02:05 TDB",
        );
        assert!(
            (radius_km - 1856.4).abs() < 0.5 && late_s.abs() < 2.0,
            "{radius_km}, {late_s}"
        );
    }
}
