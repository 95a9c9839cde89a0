//! The quick estimate that the islands search: an exponential sinusoid or a conic on each low-thrust
//! leg, with whatever is wrong at its ends charged to the electric engine.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::shape::{ShapeVariables, ShapedLeg, impulsive_nodes};
use super::transcription::{LegNodes, Transcription};
use crate::astro::flyby::{LEAST_VINF_KM_S, Turn, half_turn_sine};
use crate::astro::lanes::Vector;
use crate::astro::{DAY_S, SUN_MU_KM3_S2, StateTable};
use crate::bodies::Ephemeris;
use crate::cost::charges::{EncounterKind, arrival_dv_km_s, launch_dv_km_s};
use crate::cost::model::KM_S_PER_DAY;
use crate::cost::propulsion::{Craft, Source, full_dv_km_s};
use crate::itinerary::{BurnKind, Itinerary};
use crate::mission::{Leg, MAX_TOTAL_SEGMENTS, Mission, ThrustModel};
use crate::search::Score;
use crate::trajectory::conic::batch::{DecisionVector, SearchSpace};
use crate::trajectory::conic::flight::FlightPlan;
use crate::trajectory::conic::legs::{FlownLeg, LegStart, Locate};

/// An estimate's itinerary has this many segments for each turn that it might make about the Sun.
const SEGMENTS_A_TURN: f64 = 8.0;
/// The fewest that it has on a leg, unless the mission asks for fewer.
const LEAST_SEGMENTS: usize = 40;

/// The variables of a low-thrust mission: those of its conic plan, and two for each shape.
#[derive(Clone)]
pub(crate) struct Estimate {
    craft: Craft,
    ephemeris: Ephemeris,
    plan: FlightPlan,
    tables: Vec<Arc<StateTable>>,
    /// By leg.
    shapes: Vec<Option<ShapeVariables>>,
    pub(in crate::trajectory) space: SearchSpace,
}

impl Estimate {
    pub(in crate::trajectory) fn new(
        mission: &Mission,
        ephemeris: &Ephemeris,
        plan: &FlightPlan,
        tables: &[Arc<StateTable>],
    ) -> Self {
        let mut space = plan.space.clone();
        let shape = |leg: usize| {
            let longest_s = plan.legs[leg].time_s.high();
            let is_shaped = mission.legs[leg].low_thrust;
            is_shaped.then(|| ShapeVariables::new(mission, leg, longest_s, &mut space))
        };
        Self {
            shapes: (0..mission.legs.len()).map(shape).collect(),
            craft: Craft::new(mission).without_forced_coasts(),
            ephemeris: ephemeris.clone(),
            plan: plan.clone(),
            tables: tables.to_vec(),
            space,
        }
    }

    fn shaped(&self, point: &[f64]) -> Option<Vec<ShapedLeg>> {
        let x = DecisionVector::single(point);
        let tdb_s = x.read(self.plan.launch_tdb_s);
        let mut start = LegStart {
            tdb_s,
            body: self.tables.state(0, tdb_s),
            vinf_in: None,
        };
        let shaped = |(leg, space): (usize, &Option<ShapeVariables>)| {
            let shaped = match space {
                Some(space) => {
                    let time_s = x.read(self.plan.legs[leg].time_s);
                    let target = self.tables.state(leg + 1, start.tdb_s + time_s);
                    space.shaped(x, start, time_s, target)?
                }
                None => ShapedLeg::coasting(self.plan.legs[leg].fly(x, start, None, &self.tables)),
            };
            start = LegStart {
                tdb_s: shaped.flown.end_tdb_s,
                body: shaped.flown.target,
                vinf_in: Some(shaped.flown.arrival.v - shaped.flown.target.v),
            };
            (shaped.flown.solved && self.plan.is_covered(leg, shaped.flown.end_tdb_s))
                .then_some(shaped)
        };
        self.shapes.iter().enumerate().map(shaped).collect()
    }

    /// The cost is minus the spacecraft's own final mass. What its engines cannot give counts three
    /// times over but is no violation, since the segments often need far less than the shapes.
    pub(in crate::trajectory) fn score(&self, point: &[f64]) -> Score {
        let Some(legs) = self.shaped(point) else {
            return Score::FAILED;
        };
        let (craft, launch) = (&self.craft, &legs[0].flown);
        let vinf = launch.departure.v - self.tables.state(0, launch.start_tdb_s).v;
        let mut mass_kg = craft.cost_model.start_mass_kg(vinf.norm_squared());
        let (demands_km_s, mut lacking_km_s) = (self.demands_km_s(&legs, vinf.norm()), 0.0);
        for (leg, (shaped, demand)) in legs.iter().zip(demands_km_s).enumerate() {
            mass_kg += craft.pick_up_kg(leg);
            let most_km_s = self.most_dv_km_s(leg, &shaped.flown, launch.start_tdb_s, mass_kg);
            lacking_km_s += (demand.electric_km_s - most_km_s).max(0.0) * craft.load(leg);
            mass_kg *= (-(demand.electric_km_s + demand.chemical_km_s) / craft.exhaust_km_s).exp();
        }
        let kg_per_km_s = craft.mission().spacecraft.mass_kg / craft.exhaust_km_s;
        let own_kg = mass_kg - craft.cargo_kg(legs.len() - 1);
        let end_s = legs[legs.len() - 1].flown.end_tdb_s;
        let late_km_s = self.days_beyond_limits(launch.start_tdb_s, end_s) * KM_S_PER_DAY;
        Score::new(
            2.0 * lacking_km_s * kg_per_km_s - own_kg,
            late_km_s * kg_per_km_s,
        )
    }

    /// What each leg is asked for. An encounter's burn falls to the low-thrust legs beside it.
    fn demands_km_s(&self, legs: &[ShapedLeg], launch_km_s: f64) -> Vec<Demand> {
        let (craft, mission) = (&self.craft, self.craft.mission());
        let mut demands = vec![Demand::default(); legs.len()];
        let mut charge = |kind, leg: usize, dv_km_s: f64| {
            let source = craft.source(kind, leg, ThrustModel::Estimate);
            if source != Source::Missing {
                demands[leg].chemical_km_s += dv_km_s * craft.exhaust_ratio(source);
                return;
            }
            let next = (kind == BurnKind::Flyby)
                .then_some(leg + 1)
                .filter(|next| mission.legs[*next].low_thrust);
            let this = (mission.legs[leg].low_thrust || next.is_none()).then_some(leg);
            let payers = [this, next].into_iter().flatten();
            let share_km_s = dv_km_s / payers.clone().count() as f64;
            payers.for_each(|payer| demands[payer].electric_km_s += share_km_s);
        };
        let given_km_s = launch_km_s.min(mission.most_c3().unwrap_or(f64::INFINITY).sqrt());
        charge(
            BurnKind::Launch,
            0,
            launch_dv_km_s(&mission.launch, given_km_s),
        );
        let mut wrong_speed_km_s = 0.0;
        for (leg, ShapedLeg { flown, .. }) in legs.iter().enumerate() {
            if let Some(burn) = flown.burn {
                charge(
                    BurnKind::DeepSpace,
                    leg,
                    (burn.after.v - burn.before.v).norm(),
                );
            }
            let vinf_in = flown.arrival.v - flown.target.v;
            if let Some(next) = legs.get(leg + 1) {
                let vinf_out = next.flown.departure.v - flown.target.v;
                charge(
                    BurnKind::Flyby,
                    leg,
                    self.mismatch_km_s(leg, vinf_in, vinf_out),
                );
            } else {
                charge(
                    BurnKind::Arrival,
                    leg,
                    arrival_dv_km_s(mission, vinf_in.norm()),
                );
                let (least, most) = mission.limits.arrival_speed_km_s.unwrap_or((0.0, f64::MAX));
                wrong_speed_km_s = (vinf_in.norm() - vinf_in.norm().clamp(least, most)).abs();
            }
        }
        for (demand, shaped) in demands.iter_mut().zip(legs) {
            demand.electric_km_s += shaped.dv_km_s;
        }
        demands[0].electric_km_s += launch_km_s - given_km_s;
        demands[legs.len() - 1].electric_km_s += wrong_speed_km_s;
        demands
    }

    /// The change of velocity between two legs that the body's pull does not give.
    fn mismatch_km_s(&self, leg: usize, vinf_in: Vector<f64>, vinf_out: Vector<f64>) -> f64 {
        let rules = &self.craft.cost_model.flybys[leg];
        if rules.kind != EncounterKind::GravityAssist {
            return rules.pass(vinf_in, vinf_out).1;
        }
        let turn = Turn::between(vinf_in, vinf_out);
        let (before, after) = (turn.speed_in_km_s, turn.speed_out_km_s);
        let half_sine = half_turn_sine(
            before.midpoint(after),
            rules.min_periapsis_km,
            rules.mu_km3_s2,
        );
        let missing_rad = (turn.angle_rad() - 2.0 * half_sine.asin()).max(0.0);
        let too_slow_km_s = 2.0 * (LEAST_VINF_KM_S - before.max(after)).max(0.0);
        (after - before).hypot(2.0 * (before * after).sqrt() * (missing_rad / 2.0).sin())
            + too_slow_km_s
    }

    fn most_dv_km_s(&self, leg: usize, flown: &FlownLeg<f64>, launch_s: f64, mass_kg: f64) -> f64 {
        if self.shapes[leg].is_none() {
            return 0.0;
        }
        let distance_km = flown.departure.r.norm().midpoint(flown.arrival.r.norm());
        let age_s = flown.start_tdb_s.midpoint(flown.end_tdb_s) - launch_s;
        let (craft, time_s) = (&self.craft, flown.end_tdb_s - flown.start_tdb_s);
        full_dv_km_s(
            craft.thrust_n(distance_km, age_s),
            craft.exhaust_km_s,
            time_s,
            mass_kg,
        )
    }

    fn days_beyond_limits(&self, launch_s: f64, arrival_s: f64) -> f64 {
        let (limits, days) = (&self.craft.mission().limits, (arrival_s - launch_s) / DAY_S);
        // The segments meet a fixed flight time exactly; the estimate need only come near it.
        const NEAR_DAYS: f64 = 20.0;
        let beyond = [
            limits.max_days.map(|most| days - most),
            limits.min_days.map(|least| least - NEAR_DAYS - days),
            (limits.latest_arrival).map(|latest| (arrival_s - latest.tdb_s()) / DAY_S),
        ];
        beyond.into_iter().flatten().map(|days| days.max(0.0)).sum()
    }

    /// The shapes as impulses.
    pub(in crate::trajectory) fn itinerary(&self, point: &[f64]) -> Option<Itinerary> {
        let (legs, mission) = (self.shaped(point)?, self.craft.mission());
        let leg_nodes = |(shaped, spec): (&ShapedLeg, &Leg)| match spec {
            _ if spec.low_thrust => {
                let ends = [shaped.flown.departure.r, shaped.flown.arrival.r];
                let nearest_km = ends[0].norm().min(ends[1].norm());
                let time_s = shaped.flown.end_tdb_s - shaped.flown.start_tdb_s;
                let turns = time_s * (SUN_MU_KM3_S2 / nearest_km.powi(3)).sqrt() / TAU;
                let most = MAX_TOTAL_SEGMENTS / mission.legs.len();
                let usual = ((turns * SEGMENTS_A_TURN) as usize)
                    .max(LEAST_SEGMENTS)
                    .min(most);
                shaped.cut(mission.low_thrust.segments.unwrap_or(usual))
            }
            _ if spec.stay.is_some() => Some(LegNodes::default()),
            _ => impulsive_nodes(&shaped.flown),
        };
        let ends = legs.iter().map(|shaped| shaped.flown.end_tdb_s);
        let design = Transcription {
            dates_tdb_s: [legs[0].flown.start_tdb_s]
                .into_iter()
                .chain(ends)
                .collect(),
            legs: (legs.iter().zip(&mission.legs).map(leg_nodes)).collect::<Option<_>>()?,
        };
        let flown = design.fly(&self.craft, &self.ephemeris, ThrustModel::Estimate)?;
        Some(flown.itinerary)
    }
}

/// Both in km/s of the electric engine.
#[derive(Clone, Copy, Default)]
struct Demand {
    electric_km_s: f64,
    chemical_km_s: f64,
}
