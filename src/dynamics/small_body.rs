//! Moves small bodies from the epoch of their elements under the pull of the planets.

use std::sync::{Arc, Mutex, PoisonError};

use super::FlightError;
use super::coast::{self, Accuracy, Start};
use super::force_model::ForceModel;
use super::perturbations::{Perturbations, PlanetSet};
use crate::astro::elements::Orbit;
use crate::astro::{DAY_S, State};
use crate::bodies::Ephemeris;
use crate::bodies::small::{Integrator, SmallBody};

/// States are kept this far apart, and any other is flown from the one on the epoch's side of it.
/// A state is thus the same whatever was asked before.
const KNOT_S: f64 = 12.0 * DAY_S;

/// The same ephemeris, but with its small bodies integrated instead of on conics.
pub(crate) fn integrating(ephemeris: &Ephemeris) -> Ephemeris {
    ephemeris.or_integrator(|| {
        Arc::new(Perturbed {
            planets: ephemeris.clone(),
            runs: Mutex::default(),
        })
    })
}

#[derive(Debug)]
struct Perturbed {
    planets: Ephemeris,
    runs: Mutex<Vec<Run>>,
}

/// A body's states on one side of its epoch.
#[derive(Debug)]
struct Run {
    /// The orbit, its epoch and the signed time between knots.
    key: (Orbit, f64, f64),
    knots: Vec<State>,
}

impl Perturbed {
    fn follow(&self, body: &SmallBody, tdb_s: f64) -> Result<State, FlightError> {
        let perturbations = Perturbations {
            relativity: true,
            j2: true,
            ..Perturbations::default()
        };
        let forces = ForceModel::new(&self.planets, perturbations, PlanetSet::major());
        let step_s = KNOT_S.copysign(tdb_s - body.epoch_tdb_s);
        let time_of = |knot: usize| body.epoch_tdb_s + knot as f64 * step_s;
        let fly = |knot: usize, state: State, to_s: f64| {
            coast::fly(
                &forces,
                Start::heliocentric(time_of(knot), state),
                to_s,
                Accuracy::FINE,
            )
            .map(|end| end.state)
        };
        let (wanted, key) = (
            ((tdb_s - body.epoch_tdb_s) / step_s) as usize,
            (body.orbit, body.epoch_tdb_s, step_s),
        );

        let mut runs = self.runs.lock().unwrap_or_else(PoisonError::into_inner);
        let index = runs
            .iter()
            .position(|run| run.key == key)
            .unwrap_or(runs.len());
        if index == runs.len() {
            runs.push(Run {
                key,
                knots: vec![body.orbit.state_at(body.epoch_tdb_s)?],
            });
        }
        let knots = &mut runs[index].knots;
        for last in knots.len() - 1..wanted {
            knots.push(fly(last, knots[last], time_of(last + 1))?);
        }
        let start = knots[wanted];
        drop(runs);
        fly(wanted, start, tdb_s)
    }
}

impl Integrator for Perturbed {
    fn state(&self, body: &SmallBody, tdb_s: f64) -> Result<State, String> {
        self.follow(body, tdb_s).map_err(|error| error.to_string())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::astro::time::Epoch;
    use crate::bodies::{Body, Planet};

    #[test]
    fn apophis_passes_earth_in_2029_as_jpl_predicts() {
        // JPL: about 38,000 km from the centre at 21:46 TDB. Its thermal drift, left out here, is worth some hundred km.
        let (ephemeris, apophis) = (
            integrating(&Ephemeris::default()),
            "Apophis".parse::<Body>().unwrap(),
        );
        let evening_s = "2029-04-13 21:00 TDB".parse::<Epoch>().unwrap().tdb_s();
        let distance_km = |minute: &i32| {
            let epoch = Epoch::from_tdb_s(evening_s + 60.0 * f64::from(*minute));
            let [body, earth] =
                [&apophis, &Planet::Earth.into()].map(|body| ephemeris.state(body, epoch).unwrap());
            (body.r() - earth.r()).norm()
        };
        let nearest = (0..90)
            .min_by(|a, b| distance_km(a).total_cmp(&distance_km(b)))
            .unwrap();
        assert!(
            (distance_km(&nearest) - 38_040.0).abs() < 20.0,
            "{}",
            distance_km(&nearest)
        );
        assert!((nearest - 46).abs() <= 2, "{nearest}");
    }
}
