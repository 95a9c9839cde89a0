//! The forces on an integrated flight, and the states in which its legs begin and end.

use nalgebra::SMatrix;

use crate::astro::time::Epoch;
use crate::astro::{State, Vec3};
use crate::bodies::{Body, Ephemeris};
use crate::cost::propulsion::Craft;
use crate::dynamics::coast::{Start, relative_rates};
use crate::dynamics::shooting::NodeKind;
use crate::dynamics::small_body::integrating;
use crate::dynamics::{FlightError, ForceModel, Perturbations, PlanetSet};
use crate::itinerary::{Encounter, Itinerary};
use crate::mission::{Fidelity, Mission};
use crate::trajectory::continuous::{Plan, encounter_node, force_model};

/// A trial pass may go down to this share of its least altitude, so that the limit is crossed smoothly.
const LOWEST_ALTITUDE_SHARE: f64 = 0.5;

/// The side of an encounter. A leg's forward half leaves `After` one, and its backward half `Before` the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Before,
    After,
}

/// Whether an end at a planet is too slow to be flown from a periapsis: less than the speed of escape
/// at the sphere of influence. The Sun's tide, or a spiral, then decides the way in or out.
fn is_too_slow_to_pass(encounter: &Encounter) -> bool {
    let body = &encounter.body;
    let ([Some(vinf), None] | [None, Some(vinf)]) =
        [encounter.vinf_in_km_s, encounter.vinf_out_km_s]
    else {
        return false;
    };
    body.planet().is_some()
        && Vec3::from(vinf).norm_squared() < 2.0 * body.mu_km3_s2() / body.sphere_of_influence_km()
}

pub(super) struct Setting<'a> {
    pub(super) craft: &'a Craft,
    pub(super) ephemeris: Ephemeris,
    /// `Conic` for the Sun's pull alone.
    pub(super) fidelity: Fidelity,
    /// See [`ForceModel::draft`]. The moons would ripple the merit, and tempt the optimiser to a flyby of one.
    pub(super) is_draft: bool,
    /// By encounter: whether it is a real periapsis. Otherwise the path meets the body's centre.
    passes: Vec<bool>,
    /// The mission with its flybys' limits lowered.
    lowered: Mission,
}

impl<'a> Setting<'a> {
    pub(super) fn new(
        craft: &'a Craft,
        ephemeris: &Ephemeris,
        fidelity: Fidelity,
        start: &Itinerary,
    ) -> Self {
        let (is_perturbed, mut lowered) = (fidelity != Fidelity::Conic, craft.mission().clone());
        for (leg, met) in lowered.legs.iter_mut().zip(&start.encounters[1..]) {
            if met.turn_rad().is_some() {
                leg.min_altitude_km = Some(LOWEST_ALTITUDE_SHARE * leg.lowest_altitude_km());
            }
        }
        let passes = |met: &Encounter| {
            is_perturbed && met.body.planet().is_some() && !is_too_slow_to_pass(met)
        };
        Self {
            craft,
            ephemeris: if is_perturbed {
                integrating(ephemeris)
            } else {
                ephemeris.clone()
            },
            fidelity,
            is_draft: is_perturbed,
            passes: start.encounters.iter().map(passes).collect(),
            lowered,
        }
    }

    /// On the halves beside an encounter. A planet whose centre is met cannot pull on them, and only a
    /// flyby feels the air.
    pub(super) fn forces(&self, index: usize, encounter: &Encounter) -> ForceModel<'_> {
        if self.fidelity == Fidelity::Conic {
            return ForceModel::new(
                &self.ephemeris,
                Perturbations::default(),
                PlanetSet::default(),
            );
        }
        let all = force_model(self.craft.mission(), &self.ephemeris);
        let all = if encounter.turn_rad().is_some() {
            all
        } else {
            all.airless()
        };
        let all = match encounter.body.planet().filter(|_| !self.passes[index]) {
            Some(planet) => ForceModel::new(
                &self.ephemeris,
                all.perturbations(),
                all.planets().without_system_of(planet),
            ),
            None => all,
        };
        match self.is_draft {
            true => all.draft(
                self.craft
                    .mission()
                    .bodies()
                    .filter_map(Body::planet)
                    .collect(),
            ),
            false => all,
        }
    }

    pub(super) fn third_bodies(&self, index: usize, encounter: &Encounter) -> Vec<Body> {
        self.forces(index, encounter)
            .planets()
            .iter()
            .map(Body::from)
            .collect()
    }

    /// The state on one side of an encounter, with the radius of its periapsis if it has a real one.
    pub(super) fn end(
        &self,
        index: usize,
        encounter: &Encounter,
        side: Side,
    ) -> Result<(Start, Option<f64>), FlightError> {
        let body = encounter.body_state;
        if !self.passes[index] {
            let vinf = [encounter.vinf_in_km_s, encounter.vinf_out_km_s][side as usize];
            let state =
                State::from_vectors(body.r(), body.v() + Vec3::from(vinf.unwrap_or_default()));
            return Ok((Start::heliocentric(encounter.tdb_s, state), None));
        }
        let node = encounter_node(
            &self.lowered,
            index,
            encounter,
            body.r().norm(),
            &Plan::default(),
        );
        let sides = node.sides(&self.forces(index, encounter))?;
        let radius_km = match node.kind {
            NodeKind::Periapsis(periapsis) => Some(periapsis.radius_km),
            NodeKind::Point(_) => None,
        };
        Ok(([sides.before, sides.after][side as usize], radius_km))
    }

    /// How that state moves with the excess velocities in and out, and in the last column with the date.
    /// A later start is also one that has not yet been flown for that time, so that column is ∂x/∂t − ẋ.
    pub(super) fn end_slopes(
        &self,
        index: usize,
        encounter: &Encounter,
        side: Side,
    ) -> Result<SMatrix<f64, 6, 7>, FlightError> {
        const SPEED_STEP_KM_S: f64 = 1e-5;
        const TIME_STEP_S: f64 = 64.0;
        let mut slopes = SMatrix::<f64, 6, 7>::zeros();
        for (column, sign) in (0..7).flat_map(|column| [(column, 1.0), (column, -1.0)]) {
            let mut moved = encounter.clone();
            let step = sign
                * if column < 6 {
                    SPEED_STEP_KM_S
                } else {
                    TIME_STEP_S
                };
            match (column, &mut moved.vinf_in_km_s, &mut moved.vinf_out_km_s) {
                (0..3, Some(vinf), _) | (3..6, _, Some(vinf)) => vinf[column % 3] += step,
                (6, ..) => {
                    moved.tdb_s += step;
                    moved.body_state = self
                        .ephemeris
                        .state(&moved.body, Epoch::from_tdb_s(moved.tdb_s))?;
                }
                _ => continue,
            }
            let state = self.end(index, &moved, side)?.0.state;
            for (slope, part) in slopes
                .column_mut(column)
                .iter_mut()
                .zip(state.r_km.iter().chain(&state.v_km_s))
            {
                *slope += part / (2.0 * step);
            }
        }
        let rates = relative_rates(
            &self.forces(index, encounter),
            self.end(index, encounter, side)?.0,
        )?;
        slopes.set_column(6, &(slopes.column(6) - rates));
        Ok(slopes)
    }
}
