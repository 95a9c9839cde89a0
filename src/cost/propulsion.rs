//! A low-thrust spacecraft: what it can do, and what each burn takes from it.

use super::model::CostModel;
use crate::astro::{AU_KM, DAY_S, YEAR_S};
use crate::itinerary::{Burn, BurnKind};
use crate::mission::{
    Arrival, Fidelity, FlybyModel, Goal, Mission, STANDARD_GRAVITY_KM_S2, ThrustModel,
};

/// No segment is credited with burning more than this share of the mass.
const MOST_MASS_SHARE: f64 = 0.9;

/// When time is the goal, a km/s of propellant counts for this much, so that none is wasted.
const MASS_PRICE_IN_A_HURRY: f64 = 0.002;

/// What makes a burn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Source {
    Launcher,
    Chemical {
        exhaust_km_s: f64,
    },
    Electric,
    /// Nothing on board can. It is counted as if the electric engine did, and is a violation.
    Missing,
}

#[derive(Clone)]
pub(crate) struct Craft {
    /// The limits and charges that low thrust leaves as they are. Its mission counts no mass.
    pub(crate) cost_model: CostModel,
    /// With all the power that the engine can take.
    pub(crate) exhaust_km_s: f64,
    chemical_km_s: Option<f64>,
    pub(super) dry_mass_kg: Option<f64>,
    pub(crate) goal: Goal,
    /// The least and the greatest time of each leg.
    leg_days: Vec<(f64, f64)>,
    coast_days: Vec<[f64; 2]>,
}

impl Craft {
    pub(crate) fn new(mission: &Mission) -> Self {
        let chemical_km_s = mission.spacecraft.exhaust_speed_km_s();
        let mut flown = mission.clone();
        (flown.goal, flown.flyby_model) = (Goal::DeliveredMass, FlybyModel::Periapsis);
        (flown.spacecraft.isp_s, flown.spacecraft.dry_mass_kg) = (None, None);
        // With no engine to make it, the launch can only be the launcher's gift.
        if chemical_km_s.is_none() && flown.spacecraft.launcher.is_empty() {
            let stated = [flown.launch.free_c3, flown.launch.max_c3.take()];
            flown.launch.free_c3 = stated.into_iter().flatten().reduce(f64::min);
        }
        let capture_km_s = mission.low_thrust.weak_capture_km_s;
        if capture_km_s > 0.0 {
            let (least, most) = (flown.limits.arrival_speed_km_s).unwrap_or((0.0, capture_km_s));
            flown.limits.arrival_speed_km_s = Some((least, most.min(capture_km_s)));
            flown.arrival = Arrival::Flyby;
        }
        let legs = 0..mission.legs.len();
        let days = |leg: usize| {
            let ((least, most), needed) = (
                mission.widest_leg_days(leg),
                mission.least_thrusting_days(leg),
            );
            (least.max(needed), most.max(needed))
        };
        Self {
            goal: mission.goal,
            leg_days: legs.clone().map(days).collect(),
            coast_days: legs.map(|leg| mission.forced_coast_days(leg)).collect(),
            cost_model: CostModel::new(&flown, Fidelity::Conic),
            exhaust_km_s: mission.low_thrust.engine.exhaust_speed_km_s(),
            chemical_km_s,
            dry_mass_kg: mission.spacecraft.dry_mass_kg,
        }
    }

    pub(crate) fn mission(&self) -> &Mission {
        &self.cost_model.mission
    }

    /// The bounds on the time to an encounter from the one before, or for the launch from J2000.
    pub(crate) fn interval_s(&self, encounter: usize) -> (f64, f64) {
        let launch = self.mission().launch.window_tdb_s();
        encounter.checked_sub(1).map_or(launch, |leg| {
            let (least, most) = self.leg_days[leg];
            (least * DAY_S, most * DAY_S)
        })
    }

    /// Brings each date within its bounds, from the launch onwards.
    pub(crate) fn bound_dates(&self, dates_tdb_s: &mut [f64]) {
        let mut before_s = 0.0;
        for (encounter, date_s) in dates_tdb_s.iter_mut().enumerate() {
            let (least_s, most_s) = self.interval_s(encounter);
            *date_s = date_s.clamp(before_s + least_s, before_s + most_s);
            before_s = *date_s;
        }
    }

    /// For a shape, which thrusts all the way.
    pub(crate) fn without_forced_coasts(mut self) -> Self {
        self.coast_days.fill([0.0; 2]);
        self
    }

    /// The forced coasts at the start of a leg and at its end.
    pub(crate) fn coasts_s(&self, leg: usize) -> [f64; 2] {
        self.coast_days[leg].map(|days| days * DAY_S)
    }

    /// What the goal charges for a second of flight, in km/s, and for a km/s of z = c ln(m₀/m).
    /// Time is counted as the Δv that the engine gives in it at 1 AU.
    pub(crate) fn prices(&self) -> (f64, f64) {
        /// Stands in for an engine that is off at 1 AU, and bounds one that is all but impulsive.
        const ACCELERATIONS_KM_S2: (f64, f64) = (2e-8, 2e-6);
        if self.goal != Goal::LeastTime {
            return (0.0, 1.0);
        }
        let a_km_s2 = 1e-3 * self.thrust_n(AU_KM, 0.0) / self.mission().spacecraft.mass_kg;
        (
            a_km_s2.clamp(ACCELERATIONS_KM_S2.0, ACCELERATIONS_KM_S2.1),
            MASS_PRICE_IN_A_HURRY,
        )
    }

    /// The final z of a flight that burns nothing, which is below zero if it picks up cargo.
    pub(crate) fn idle_log_mass_km_s(&self) -> f64 {
        -self.exhaust_km_s * self.load(self.leg_days.len() - 1).ln()
    }

    /// The greatest final z that the dry mass allows, where the goal would not keep it by itself.
    pub(crate) fn most_log_mass_km_s(&self) -> Option<f64> {
        let dry_kg = self.dry_mass_kg.filter(|_| self.goal == Goal::LeastTime)?;
        Some(self.log_mass_km_s(dry_kg + self.cargo_kg(self.leg_days.len() - 1)))
    }

    /// Of a burn on `leg`, or at its end. An estimate leaves to the electric engine whatever its
    /// shapes get wrong at their ends.
    pub(crate) fn source(&self, kind: BurnKind, leg: usize, model: ThrustModel) -> Source {
        let legs = &self.mission().legs;
        let thrusts = |leg: usize| legs.get(leg).is_some_and(|leg| leg.low_thrust);
        let ends_a_shape = match kind {
            BurnKind::Thrust => return Source::Electric,
            BurnKind::Launch if !self.cost_model.launch_takes_propellant() => {
                return Source::Launcher;
            }
            BurnKind::Launch => thrusts(leg),
            kind => !kind.is_in_deep_space() && (thrusts(leg) || thrusts(leg + 1)),
        };
        match self.chemical_km_s {
            Some(exhaust_km_s) if !(ends_a_shape && model == ThrustModel::Estimate) => {
                Source::Chemical { exhaust_km_s }
            }
            _ => Source::Missing,
        }
    }

    /// The electric engine's exhaust speed over this source's: the Δv of that engine which burns as much
    /// as 1 km/s from this source.
    pub(crate) fn exhaust_ratio(&self, source: Source) -> f64 {
        match source {
            Source::Launcher => 0.0,
            Source::Chemical { exhaust_km_s } => self.exhaust_km_s / exhaust_km_s,
            Source::Electric | Source::Missing => 1.0,
        }
    }

    pub(crate) fn propellant_kg(&self, mass_kg: f64, burn: &Burn, model: ThrustModel) -> f64 {
        let exhaust_ratio = self.exhaust_ratio(self.source(burn.kind, burn.leg, model));
        -mass_kg * (-burn.dv_km_s * exhaust_ratio / self.exhaust_km_s).exp_m1()
    }

    /// What comes on board during a leg.
    pub(crate) fn pick_up_kg(&self, leg: usize) -> f64 {
        let stay = self.mission().legs[leg].stay;
        stay.map_or(0.0, |stay| stay.pick_up_kg)
    }

    /// What has come on board just before a burn.
    pub(crate) fn picked_up_before_kg(&self, burn: &Burn) -> f64 {
        match burn.kind {
            BurnKind::Departure => self.pick_up_kg(burn.leg),
            _ => 0.0,
        }
    }

    /// All that has come on board by the end of a leg.
    pub(crate) fn cargo_kg(&self, leg: usize) -> f64 {
        (0..=leg).map(|leg| self.pick_up_kg(leg)).sum()
    }

    /// How much more a km/s costs by the end of a leg than it does with no cargo.
    pub(crate) fn load(&self, leg: usize) -> f64 {
        1.0 + self.cargo_kg(leg) / self.mission().spacecraft.mass_kg
    }

    /// z = c ln(m₀/m): the Δv of the electric engine that burns the wet mass down to this.
    pub(crate) fn log_mass_km_s(&self, mass_kg: f64) -> f64 {
        self.exhaust_km_s * (self.mission().spacecraft.mass_kg / mass_kg).ln()
    }

    pub(crate) fn power_kw(&self, distance_km: f64, age_s: f64) -> Option<f64> {
        let engine = &self.mission().low_thrust.engine;
        engine.power_kw(distance_km / AU_KM, age_s / YEAR_S)
    }

    /// None if it is the same at any power.
    pub(crate) fn throttled_isp_s(&self, distance_km: f64, age_s: f64) -> Option<f64> {
        let engine = &self.mission().low_thrust.engine;
        let exhaust_km_s = engine.throttled_exhaust_km_s(distance_km / AU_KM, age_s / YEAR_S)?;
        Some(exhaust_km_s / STANDARD_GRAVITY_KM_S2)
    }

    /// The exhaust speed at what [`Self::throttled_isp_s`] gives.
    pub(crate) fn exhaust_at_km_s(&self, isp_s: Option<f64>) -> f64 {
        isp_s.map_or(self.exhaust_km_s, |isp_s| isp_s * STANDARD_GRAVITY_KM_S2)
    }

    /// See [`crate::mission::Engine::thrust_bounds_n`].
    pub(crate) fn thrust_bounds_n(&self, distance_km: f64, age_s: f64) -> [f64; 3] {
        let low_thrust = &self.mission().low_thrust;
        let bounds = low_thrust
            .engine
            .thrust_bounds_n(distance_km / AU_KM, age_s / YEAR_S);
        bounds.map(|thrust_n| thrust_n * low_thrust.duty_cycle)
    }

    pub(crate) fn thrust_n(&self, distance_km: f64, age_s: f64) -> f64 {
        let low_thrust = &self.mission().low_thrust;
        (low_thrust.engine).thrust_n(distance_km / AU_KM, age_s / YEAR_S) * low_thrust.duty_cycle
    }
}

/// The share of a mass that a thrust burns in a time.
pub(crate) fn burnt_share(thrust_n: f64, exhaust_km_s: f64, time_s: f64, mass_kg: f64) -> f64 {
    (1e-3 * thrust_n * time_s / (exhaust_km_s * mass_kg)).min(MOST_MASS_SHARE)
}

/// The Δv of burning that share.
pub(crate) fn full_dv_km_s(thrust_n: f64, exhaust_km_s: f64, time_s: f64, mass_kg: f64) -> f64 {
    -exhaust_km_s * (-burnt_share(thrust_n, exhaust_km_s, time_s, mass_kg)).ln_1p()
}
