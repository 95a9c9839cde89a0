//! The first flybys of a dated tour: the one that is given, or those that a capture can reach.
//!
//! After the capture burn, a second at apoapsis ρ leaves that apse where it is, and so fixes the ellipse
//! through a moon at a radius r and an angle φ from it: p = ρ r (1 − cos φ) / (ρ − r cos φ). The period of
//! the first orbit is then changed until the spacecraft gets there with the moon.

use std::collections::BTreeMap;
use std::f64::consts::PI;
use std::ops::ControlFlow;

use rayon::prelude::*;

use super::aim::Arrival;
use super::capture::{Approach, Approaches, PERIOD_SHARES};
use super::orbit::{Axes, Orbit};
use super::system::{Calendar, Start, System};
use super::tour::Event;
use crate::astro::{State, Vec3};

/// The dates of a given first flyby are this share of the moon's period apart, and at most so many.
const DATES: (f64, usize) = (0.05, 200);
/// A moon's places on its orbit, at the flyby after the capture.
const PHASES: usize = 96;
/// One capture is kept in each cell of v∞, so wide.
const CELL_KM_S: f64 = 0.12;
const MAX_ITERATIONS: usize = 12;
const TOLERANCE_S: f64 = 1e-5;

/// A tour as far as its first flyby.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    pub(super) start_tdb_s: f64,
    pub(super) dv_km_s: f64,
    pub(super) arrival: Arrival,
    /// With the period after the burn, and the velocity after the next one.
    capture: Option<(Approach, f64, Vec3)>,
}

impl Opening {
    /// Those before the flyby.
    pub(super) fn events(&self, mu_km3_s2: f64) -> Option<Vec<Event>> {
        self.capture
            .map_or(Some(Vec::new()), |(approach, period_s, raised)| {
                approach.events(period_s, raised, mu_km3_s2)
            })
    }
}

pub(super) fn openings(
    system: &System,
    calendar: &Calendar,
    go_on: &mut dyn FnMut() -> ControlFlow<()>,
) -> ControlFlow<(), Vec<Opening>> {
    match system.start {
        Start::Flyby {
            moon,
            vinf_km_s,
            pump_rad,
        } => {
            let (first_s, last_s) = calendar.start_tdb_s;
            let steps = (((last_s - first_s) / (DATES.0 * system.moons[moon].period_s)) as usize)
                .min(DATES.1);
            let opening = |step: usize| {
                let tdb_s = first_s + (last_s - first_s) * step as f64 / steps.max(1) as f64;
                let moon_state = calendar.state(moon, tdb_s);
                let vinf =
                    Axes::along_velocity(moon_state).vector([pump_rad.sin(), pump_rad.cos(), 0.0])
                        * vinf_km_s;
                Opening {
                    start_tdb_s: tdb_s,
                    dv_km_s: 0.0,
                    arrival: Arrival {
                        moon,
                        tdb_s,
                        moon_state,
                        vinf,
                    },
                    capture: None,
                }
            };
            ControlFlow::Continue((0..=steps).map(opening).collect())
        }
        Start::Approach {
            vinf_km_s,
            direction,
            longest_period_s,
        } => {
            let approaches = Approaches {
                system,
                vinf_km_s,
                direction,
                longest_period_s,
            }
            .dated(calendar);
            let mut openings = Vec::new();
            for moon in system.first_moons() {
                go_on()?;
                openings.extend(captures(
                    system,
                    calendar,
                    &approaches,
                    moon,
                    longest_period_s,
                ));
            }
            ControlFlow::Continue(openings)
        }
    }
}

fn captures(
    system: &System,
    calendar: &Calendar,
    approaches: &[Approach],
    moon: usize,
    longest_period_s: f64,
) -> Vec<Opening> {
    let cheapest = |share: &f64| {
        let mut cells = BTreeMap::new();
        for (approach, phase) in approaches
            .iter()
            .flat_map(|approach| (0..PHASES).map(move |phase| (approach, phase)))
        {
            let early_s = system.moons[moon].period_s * phase as f64 / PHASES as f64;
            let tdb_s = approach.tdb_s + share * longest_period_s - early_s;
            let met = (moon, tdb_s, calendar.state(moon, tdb_s));
            if let Some(opening) = capture(system, approach, met, longest_period_s) {
                let parts = Axes::of(met.2).parts(opening.arrival.vinf);
                let kept = cells
                    .entry(parts.map(|part| (part / CELL_KM_S).floor() as i32))
                    .or_insert(opening);
                if opening.dv_km_s < kept.dv_km_s {
                    *kept = opening;
                }
            }
        }
        cells.into_values().collect::<Vec<_>>()
    };
    PERIOD_SHARES.par_iter().flat_map_iter(cheapest).collect()
}

fn capture(
    system: &System,
    approach: &Approach,
    (moon, tdb_s, moon_state): (usize, f64, State),
    longest_period_s: f64,
) -> Option<Opening> {
    let (mu, target) = (system.mu_km3_s2, moon_state.r());
    let apse = -approach.periapsis.r().normalize();
    let normal = apse.cross(&target).try_normalize(1e-9)?;
    let across = (normal * normal.z.signum()).cross(&apse);
    let (mut period_s, r_km, along_km) = (tdb_s - approach.tdb_s, target.norm(), target.dot(&apse));
    for _ in 0..MAX_ITERATIONS {
        let apoapsis = approach.apoapsis(period_s, mu);
        let apse_km = Some(apoapsis.r().norm()).filter(|apse_km| *apse_km > r_km)?;
        let raised =
            across * ((mu * apse_km * (r_km - along_km) / (apse_km - along_km)).sqrt() / apse_km);
        let orbit = Orbit::through(State::from_vectors(apoapsis.r(), raised), mu)?;
        if orbit.conic.periapsis() < system.least_periapsis_km {
            return None;
        }
        let (falling_s, there) = orbit.after(orbit.angle_to(target, PI));
        let late_s = approach.tdb_s + 0.5 * period_s + falling_s - tdb_s;
        if late_s.abs() < TOLERANCE_S {
            return (period_s <= longest_period_s).then(|| Opening {
                start_tdb_s: approach.start_tdb_s(),
                dv_km_s: approach.burn(period_s, mu).burn_km_s() + (raised - apoapsis.v()).norm(),
                arrival: Arrival {
                    moon,
                    tdb_s,
                    moon_state,
                    vinf: there.v() - moon_state.v(),
                },
                capture: Some((*approach, period_s, raised)),
            });
        }
        // Both halves grow with the first period, the second as its own axis does.
        period_s -= late_s / (0.5 + 0.5 * (orbit.period_s / period_s).cbrt());
    }
    None
}
