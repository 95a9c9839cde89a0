//! A low-thrust spacecraft: what it can do, and what each burn takes from it.

use super::model::CostModel;
use crate::astro::{AU_KM, YEAR_S};
use crate::itinerary::{Burn, BurnKind};
use crate::mission::{Fidelity, FlybyModel, Goal, Mission, ThrustModel};

/// No segment is credited with burning more than this share of the mass.
const MOST_MASS_SHARE: f64 = 0.9;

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
    pub(crate) exhaust_km_s: f64,
    chemical_km_s: Option<f64>,
    pub(super) dry_mass_kg: Option<f64>,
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
        Self {
            cost_model: CostModel::new(&flown, Fidelity::Conic),
            exhaust_km_s: mission.low_thrust.engine.exhaust_speed_km_s(),
            chemical_km_s,
            dry_mass_kg: mission.spacecraft.dry_mass_kg,
        }
    }

    pub(crate) fn mission(&self) -> &Mission {
        &self.cost_model.mission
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
        let engine = self.mission().low_thrust.engine;
        engine.power_kw(distance_km / AU_KM, age_s / YEAR_S)
    }

    /// See [`crate::mission::low_thrust::Engine::thrust_bounds_n`].
    pub(crate) fn thrust_bounds_n(&self, distance_km: f64, age_s: f64) -> [f64; 3] {
        let low_thrust = &self.mission().low_thrust;
        let bounds = low_thrust
            .engine
            .thrust_bounds_n(distance_km / AU_KM, age_s / YEAR_S);
        bounds.map(|thrust_n| thrust_n * low_thrust.duty_cycle)
    }

    pub(crate) fn thrust_n(&self, distance_km: f64, age_s: f64) -> f64 {
        let low_thrust = &self.mission().low_thrust;
        let engine = low_thrust.engine;
        engine.thrust_n(distance_km / AU_KM, age_s / YEAR_S) * low_thrust.duty_cycle
    }

    /// The share of a mass that a thrust burns in a time.
    pub(crate) fn burnt_share(&self, thrust_n: f64, time_s: f64, mass_kg: f64) -> f64 {
        (1e-3 * thrust_n * time_s / (self.exhaust_km_s * mass_kg)).min(MOST_MASS_SHARE)
    }

    /// The Δv of burning that share.
    pub(crate) fn dv_km_s(&self, burnt_share: f64) -> f64 {
        -self.exhaust_km_s * (-burnt_share).ln_1p()
    }
}
