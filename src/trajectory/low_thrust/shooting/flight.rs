//! Flies each leg from both ends to its meeting point, and writes that flight down as an itinerary.

use nalgebra::SVector;

use super::controls::{Controls, Steering};
use super::setting::{Setting, Side};
use crate::astro::time::Epoch;
use crate::astro::{SUN_MU_KM3_S2, State, propagate};
use crate::cost::low_thrust::{Standing, price_thrust};
use crate::dynamics::FlightError;
use crate::dynamics::coast::{self, Accuracy, Start};
use crate::dynamics::thrust::{Reached, Thrusting, Transition};
use crate::itinerary::{Burn, CoastArc, Encounter, Gap, Itinerary, ThrustArc, ThrustHistory};
use crate::mission::{Fidelity, ThrustModel};
use crate::trajectory::conic::builder::ItineraryBuilder;
use crate::trajectory::low_thrust::mesh::Timing;
use crate::trajectory::low_thrust::thruster::Launched;
use crate::trajectory::low_thrust::transcription::{add_encounter, add_leg, idle_segment};
use crate::trajectory::stays::stay_arc;

/// One segment, as flown forwards or backwards.
#[derive(Clone)]
pub(super) struct Piece {
    /// Among its leg's segments.
    pub(super) segment: usize,
    /// The shares, the states and what the engine adds to their rates: where it sets out, and where it ends.
    pub(super) edges: [f64; 2],
    pub(super) ends: [Reached; 2],
    pub(super) own_rates: [SVector<f64, 7>; 2],
    pub(super) transition: Transition,
}

#[derive(Clone, Default)]
pub(super) struct LegFlight {
    /// The forward half and the backward one, each in the order flown.
    pub(super) halves: [Vec<Piece>; 2],
    /// The forward half's last state and mass, less the backward one's.
    pub(super) miss: SVector<f64, 7>,
    /// What turns each part of that into km/s.
    pub(super) scales: SVector<f64, 7>,
}

#[derive(Clone)]
pub(super) struct Flight {
    pub(super) controls: Controls,
    pub(super) legs: Vec<LegFlight>,
    pub(super) itinerary: Itinerary,
    pub(super) standing: Standing,
    pub(super) gap: Gap,
}

/// Why a leg could not be flown.
#[derive(Clone, Debug)]
pub(crate) struct Unflown {
    pub(crate) leg: usize,
    pub(crate) cause: FlightError,
}

impl LegFlight {
    /// In km/s.
    pub(super) fn gap(&self, steering: &Steering) -> f64 {
        let scaled = self.miss.component_mul(&self.scales);
        if steering.has_burn {
            scaled.fixed_rows::<3>(0).norm()
        } else {
            scaled.norm()
        }
    }

    /// In time order, each with its ends in time order.
    fn segments(&self) -> impl Iterator<Item = [Reached; 2]> {
        let forwards = self.halves[0].iter().map(|piece| piece.ends);
        let backwards = self.halves[1].iter().rev().map(|piece| {
            let least_sun_distance_km = piece.ends[1].least_sun_distance_km;
            [
                piece.ends[1],
                Reached {
                    least_sun_distance_km,
                    ..piece.ends[0]
                },
            ]
        });
        forwards.chain(backwards)
    }
}

impl Flight {
    /// The leg whose halves are furthest from meeting, and by how many km/s.
    pub(super) fn widest_gap(&self) -> (usize, f64) {
        let gaps = self
            .legs
            .iter()
            .zip(&self.controls.legs)
            .map(|(leg, steering)| leg.gap(steering));
        gaps.enumerate().fold(
            (0, 0.0),
            |widest, gap| if gap.1 <= widest.1 { widest } else { gap },
        )
    }
}

impl Setting<'_> {
    pub(super) fn fly(&self, controls: Controls) -> Result<Flight, Unflown> {
        let (craft, on) = (self.craft, |leg| move |cause| Unflown { leg, cause });
        let (mut encounters, burns) = self.encounters(&controls).map_err(on(0))?;
        let mut itinerary = Itinerary::unpriced(self.fidelity, Vec::new(), Vec::new(), Vec::new());
        let (mut legs, mut segments) = (Vec::new(), Vec::new());
        let mut mass_kg = craft
            .cost_model
            .start_mass_kg(controls.vinfs_km_s[0][1].norm_squared());
        for (leg, steering) in controls.legs.iter().enumerate() {
            mass_kg += craft.picked_up_before_kg(&burns[leg]);
            mass_kg -= craft.propellant_kg(mass_kg, &burns[leg], ThrustModel::Continuous);
            itinerary.burns.push(burns[leg].clone());
            if steering.edges.is_empty() {
                itinerary
                    .arcs
                    .push(stay_arc(leg, &encounters[leg], &encounters[leg + 1]));
                legs.push(LegFlight::default());
                continue;
            }
            let leg_flight = Leg::new(self, &controls, leg, &mut encounters).map_err(on(leg))?;
            let flown = leg_flight.fly(mass_kg).map_err(on(leg))?;
            let first_burn = itinerary.burns.len();
            add_leg(
                &craft.mission().legs[leg],
                &leg_flight.arcs(&flown).map_err(on(leg))?,
                &mut itinerary,
            );
            if craft.mission().legs[leg].low_thrust {
                segments.extend(leg_flight.thrust_arcs(&flown, &mut itinerary.burns[first_burn..]));
                mass_kg = steering.end_mass_kg;
            } else if let Some(burn) = itinerary.burns.get(first_burn) {
                mass_kg -= craft.propellant_kg(mass_kg, burn, ThrustModel::Continuous);
            }
            legs.push(flown);
        }
        itinerary.burns.extend(burns.last().cloned());
        itinerary.encounters = encounters;
        let gap = largest_gap(&legs, &controls);
        itinerary.gap = Some(gap);
        itinerary.thrust = Some(ThrustHistory {
            model: ThrustModel::Continuous,
            final_mass_kg: 0.0,
            segments,
        });
        let standing = price_thrust(craft, &mut itinerary);
        if let (Some(history), Some(final_kg)) = (&mut itinerary.thrust, itinerary.final_mass_kg) {
            history.final_mass_kg = final_kg;
        }
        Ok(Flight {
            controls,
            legs,
            itinerary,
            standing,
            gap,
        })
    }

    fn encounters(&self, controls: &Controls) -> Result<(Vec<Encounter>, Vec<Burn>), FlightError> {
        let mut builder = ItineraryBuilder::new(self.craft.mission());
        let dated = self.craft.mission().bodies().zip(&controls.dates_tdb_s);
        for ((body, &tdb_s), vinfs_km_s) in dated.zip(&controls.vinfs_km_s) {
            let state = self.ephemeris.state(body, Epoch::from_tdb_s(tdb_s))?;
            add_encounter(self.craft, &mut builder, (tdb_s, state), *vinfs_km_s);
        }
        Ok((builder.itinerary.encounters, builder.itinerary.burns))
    }
}

fn largest_gap(legs: &[LegFlight], controls: &Controls) -> Gap {
    let unburnt = legs
        .iter()
        .zip(&controls.legs)
        .filter(|(_, steering)| !steering.has_burn);
    Gap {
        position_km: legs
            .iter()
            .map(|leg| leg.miss.fixed_rows::<3>(0).norm())
            .fold(0.0, f64::max),
        velocity_km_s: unburnt
            .map(|(leg, _)| leg.miss.fixed_rows::<3>(3).norm())
            .fold(0.0, f64::max),
    }
}

/// One leg that is being flown. Each pair is for the forward half and the backward one.
struct Leg<'a> {
    setting: &'a Setting<'a>,
    controls: &'a Controls,
    index: usize,
    timing: Timing,
    starts: [Start; 2],
    encounters: [Encounter; 2],
}

impl<'a> Leg<'a> {
    /// Notes in the encounters the periapses that are flown.
    fn new(
        setting: &'a Setting<'a>,
        controls: &'a Controls,
        index: usize,
        encounters: &mut [Encounter],
    ) -> Result<Self, FlightError> {
        let mut start = |encounter: usize, side| {
            let met = &mut encounters[encounter];
            let (start, radius_km) = setting.end(encounter, met, side)?;
            // A flyby that would pass lower than it is flown must still be seen to break its limit.
            let asked_km = met.periapsis_km.filter(|_| met.turn_rad().is_some());
            met.periapsis_km = radius_km
                .map(|km| asked_km.map_or(km, |asked| asked.min(km)))
                .or(met.periapsis_km);
            Ok::<_, FlightError>(start)
        };
        Ok(Self {
            starts: [start(index, Side::After)?, start(index + 1, Side::Before)?],
            encounters: [index, index + 1].map(|at| encounters[at].clone()),
            timing: Timing::of(setting.craft, index, &controls.dates_tdb_s),
            setting,
            controls,
            index,
        })
    }

    fn steering(&self) -> &'a Steering {
        &self.controls.legs[self.index]
    }

    fn fly(&self, start_mass_kg: f64) -> Result<LegFlight, FlightError> {
        let (steering, craft) = (self.steering(), self.setting.craft);
        let is_thrusting = craft.mission().legs[self.index].low_thrust;
        let end_mass_kg = if is_thrusting {
            steering.end_mass_kg
        } else {
            start_mass_kg
        };
        let forwards = (0..steering.meeting).map(|segment| (segment, [segment, segment + 1]));
        let backwards = (steering.meeting..steering.throttles.len())
            .rev()
            .map(|segment| (segment, [segment + 1, segment]));
        let halves = [
            self.half(0, start_mass_kg, forwards.collect())?,
            self.half(1, end_mass_kg, backwards.collect())?,
        ];
        let [Some(ahead), Some(behind)] = halves
            .each_ref()
            .map(|half| half.last().map(|piece| piece.ends[1]))
        else {
            return Err(FlightError::Stalled);
        };
        let parts = |at: Reached| {
            SVector::from_iterator(
                at.state
                    .r_km
                    .into_iter()
                    .chain(at.state.v_km_s)
                    .chain([at.mass_kg]),
            )
        };
        let mut scales = SVector::<f64, 7>::from_element(1.0);
        scales
            .fixed_rows_mut::<3>(0)
            .fill((SUN_MU_KM3_S2 / ahead.state.r().norm().powi(3)).sqrt());
        scales[6] = craft.exhaust_km_s / ahead.mass_kg;
        Ok(LegFlight {
            halves,
            miss: parts(ahead) - parts(behind),
            scales,
        })
    }

    /// Flies segments in a row, each from one of its edges to the other.
    fn half(
        &self,
        half: usize,
        mut mass_kg: f64,
        segments: Vec<(usize, [usize; 2])>,
    ) -> Result<Vec<Piece>, FlightError> {
        let forces = self
            .setting
            .forces(self.index + half, &self.encounters[half]);
        let thruster = Launched {
            craft: self.setting.craft,
            launch_tdb_s: self.controls.dates_tdb_s[0],
        };
        let mut start = self.starts[half];
        let centre = start.centre_state(&forces)?;
        let mut state =
            State::from_vectors(centre.r() + start.state.r(), centre.v() + start.state.v());
        let piece = |(segment, edges): (usize, [usize; 2])| {
            let edges = edges.map(|edge| self.steering().edges[edge]);
            let engine = Thrusting {
                forces: &forces,
                thruster: &thruster,
                throttle: self.steering().throttles[segment],
            };
            let end_s = self.timing.tdb_s(edges[1]);
            let (end, transition) = engine.fly_with_transition(start, mass_kg, end_s)?;
            let first = Reached {
                state,
                mass_kg,
                ..end
            };
            let own_rates = [(start.tdb_s, first), (end_s, end)]
                .map(|(tdb_s, at)| engine.own_rates(tdb_s, at.state.r(), at.mass_kg));
            (start, state, mass_kg) = (
                Start::heliocentric(end_s, end.state),
                end.state,
                end.mass_kg,
            );
            Ok(Piece {
                segment,
                edges,
                ends: [first, end],
                own_rates,
                transition,
            })
        };
        segments.into_iter().map(piece).collect()
    }

    /// For low thrust, the coast through the flown state at each edge, from the middle of one segment to
    /// that of the next.
    fn arcs(&self, flown: &LegFlight) -> Result<Vec<CoastArc>, FlightError> {
        let (steering, segments) = (self.steering(), flown.segments().collect::<Vec<_>>());
        let times_s: Vec<f64> = steering
            .edges
            .iter()
            .map(|edge| self.timing.tdb_s(*edge))
            .collect();
        let bodies = [0, 1].map(|half| {
            self.setting
                .third_bodies(self.index + half, &self.encounters[half])
        });
        let arc = |half: usize,
                   [start_tdb_s, end_tdb_s]: [f64; 2],
                   [start, end]: [State; 2],
                   least_km: f64| CoastArc {
            leg: self.index,
            start_tdb_s,
            end_tdb_s,
            start,
            end,
            least_sun_distance_km: least_km,
            third_bodies: bodies[half].clone(),
        };
        if !self.setting.craft.mission().legs[self.index].low_thrust {
            let between = |first: usize, last: usize| {
                let least_km = segments[first][1]
                    .least_sun_distance_km
                    .min(segments[last][1].least_sun_distance_km);
                arc(
                    first,
                    [times_s[first], times_s[last + 1]],
                    [segments[first][0].state, segments[last][1].state],
                    least_km,
                )
            };
            return Ok(if steering.has_burn {
                vec![between(0, 0), between(1, 1)]
            } else {
                vec![between(0, 1)]
            });
        }
        let forces = [0, 1].map(|half| {
            self.setting
                .forces(self.index + half, &self.encounters[half])
        });
        let last = segments.len();
        let through = |edge: usize| {
            let half = usize::from(edge > steering.meeting);
            let at = edge
                .checked_sub(1)
                .map_or(segments[0][0], |before| segments[before][1]);
            let start = match edge {
                0 => self.starts[0],
                _ if edge == last => self.starts[1],
                _ => Start::heliocentric(times_s[edge], at.state),
            };
            let span_s = [edge.saturating_sub(1), last.min(edge + 1)]
                .map(|other| times_s[edge].midpoint(times_s[other]));
            let coast = |tdb_s: f64| match self.setting.fidelity {
                _ if tdb_s == start.tdb_s => Ok::<_, FlightError>(at.state),
                Fidelity::Conic => Ok(propagate(at.state, tdb_s - start.tdb_s, SUN_MU_KM3_S2)?),
                _ => Ok(coast::fly(&forces[half], start, tdb_s, Accuracy::FINE)?.state),
            };
            Ok(arc(
                half,
                span_s,
                [coast(span_s[0])?, coast(span_s[1])?],
                at.least_sun_distance_km,
            ))
        };
        (0..=last).map(through).collect()
    }

    /// Gives each burn the Δv of the mass that its segment has burnt.
    fn thrust_arcs(&self, flown: &LegFlight, burns: &mut [Burn]) -> Vec<ThrustArc> {
        let (craft, steering) = (self.setting.craft, self.steering());
        let thrust_arc = |(index, ([start, end], burn)): (usize, ([Reached; 2], &mut Burn))| {
            let edges = [steering.edges[index], steering.edges[index + 1]];
            let idle = idle_segment(craft, &self.controls.dates_tdb_s, burn, edges, start.state);
            burn.dv_km_s = craft.exhaust_at_km_s(idle.isp_s) * (start.mass_kg / end.mass_kg).ln();
            ThrustArc {
                start_mass_kg: start.mass_kg,
                end_mass_kg: end.mass_kg,
                throttle: steering.throttles[index].into(),
                ..idle
            }
        };
        flown
            .segments()
            .zip(burns)
            .enumerate()
            .map(thrust_arc)
            .collect()
    }
}
