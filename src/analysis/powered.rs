//! Flies the integrated thrust of an itinerary again.

use crate::astro::State;
use crate::bodies::{Body, Ephemeris};
use crate::cost::propulsion::Craft;
use crate::dynamics::coast::Start;
use crate::dynamics::thrust::Thrusting;
use crate::dynamics::{FlightError, ForceModel, Perturbations};
use crate::itinerary::{CoastArc, Itinerary, Sample, ThrustArc};
use crate::mission::{Fidelity, Mission};
use crate::trajectory::low_thrust::Launched;
use crate::trajectory::perturbed::perturbations_of;

/// Half of a segment, flown from one of the segment's ends to its middle, and so never towards a periapsis.
pub(super) struct HalfSegment<'a> {
    thruster: Launched<'a>,
    forces: ForceModel<'a>,
    segment: &'a ThrustArc,
    from: Start,
    mass_kg: f64,
    to_tdb_s: f64,
}

impl<'a> HalfSegment<'a> {
    /// The one or two that an arc of a low-thrust leg spans, in time order.
    pub(super) fn all_of(
        (mission, craft): (&Mission, &'a Craft),
        ephemeris: &'a Ephemeris,
        itinerary: &'a Itinerary,
        arc: &CoastArc,
    ) -> Vec<Self> {
        let segments = itinerary.thrust_segments();
        let next = segments.partition_point(|segment| {
            segment.middle_tdb_s() < arc.start_tdb_s.midpoint(arc.end_tdb_s)
        });
        let [before, after] = [next.wrapping_sub(1), next]
            .map(|index| segments.get(index).filter(|one| one.leg == arc.leg));
        let edge = match after {
            Some(after) => Start::heliocentric(after.start_tdb_s, after.start),
            None => Start::heliocentric(arc.end_tdb_s, arc.end),
        };
        let half = |segment: &'a ThrustArc, mass_kg: f64, to_tdb_s: f64| {
            // A segment feels the bodies of the arc that begins in its middle.
            let later = itinerary
                .arcs
                .iter()
                .find(|other| other.start_tdb_s == to_tdb_s);
            let planets = later
                .unwrap_or(arc)
                .third_bodies
                .iter()
                .filter_map(Body::planet)
                .collect();
            let nearer = arc.leg + usize::from(after.is_none());
            let forces = match itinerary.fidelity {
                Fidelity::Conic => ForceModel::new(ephemeris, Perturbations::default(), planets),
                _ => ForceModel::new(ephemeris, perturbations_of(mission), planets),
            };
            Self {
                thruster: Launched {
                    craft,
                    launch_tdb_s: itinerary.launch_tdb_s(),
                },
                forces: if itinerary.encounters[nearer].turn_rad().is_some() {
                    forces
                } else {
                    forces.airless()
                },
                segment,
                from: edge,
                mass_kg,
                to_tdb_s,
            }
        };
        let backwards = before.map(|segment| half(segment, segment.end_mass_kg, arc.start_tdb_s));
        let forwards = after.map(|segment| half(segment, segment.start_mass_kg, arc.end_tdb_s));
        backwards.into_iter().chain(forwards).collect()
    }

    fn with_engine<T>(&self, fly: impl FnOnce(Thrusting<'_>) -> T) -> T {
        fly(Thrusting {
            forces: &self.forces,
            thruster: &self.thruster,
            throttle: self.segment.throttle.into(),
        })
    }

    /// The integrator's steps, in time order.
    pub(super) fn samples(&self) -> Result<Vec<Sample>, FlightError> {
        let steps =
            self.with_engine(|engine| engine.trace(self.from, self.mass_kg, self.to_tdb_s))?;
        let mut samples: Vec<Sample> = steps
            .into_iter()
            .map(|(tdb_s, at)| (tdb_s, at.state))
            .collect();
        // The last step lands on the end but for rounding, and may be too short to interpolate.
        samples.dedup_by(|next, kept| {
            let is_short = (next.0 - kept.0).abs() < 1.0 && kept.0 != self.from.tdb_s;
            *kept = if is_short { *next } else { *kept };
            is_short
        });
        if let Some(last) = samples.last_mut() {
            last.0 = self.to_tdb_s;
        }
        samples.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(samples)
    }

    pub(super) fn state_at(&self, tdb_s: f64) -> Result<State, FlightError> {
        Ok(self
            .with_engine(|engine| engine.fly(self.from, self.mass_kg, tdb_s))?
            .state)
    }
}
