//! A mission's weights and limits, in the form in which the accumulator applies them.

use super::charges::FlybyRules;
use crate::astro::Vec3;
use crate::astro::lanes::Real;
use crate::bodies::Planet;
use crate::mission::{
    Centre, Fidelity, FlybyModel, Goal, Leg, LegWeights, Mission, PlanetEnd, Term, equator_pole,
};

/// How far inside its limits a search stays, so that its result keeps them on the exact ephemeris
/// and with its dates rounded to the second.
const SEARCH_SLACK_KM_S: f64 = 1e-5;
/// A search keeps a flyby's periapsis this factor above its limit, for the same reason.
pub(crate) const SEARCH_PERIAPSIS_FACTOR: f64 = 1.0 + 1e-5;

/// A mission's weights and limits, looked up once.
#[derive(Clone)]
pub(crate) struct CostModel {
    pub(crate) mission: Mission,
    pub(crate) centre: Centre,
    /// The centre's.
    pub(crate) mu_km3_s2: f64,
    pub(crate) injection: Option<PlanetEnd>,
    pub(crate) homecoming: Option<PlanetEnd>,
    /// By encounter: see [`Centre::least_vinf_km_s`].
    pub(super) least_vinf_km_s: Vec<f64>,
    pub(crate) flybys: Vec<FlybyRules>,
    /// By leg: see [`Mission::coasts_back`].
    pub(super) coasts_back: Vec<bool>,
    /// Whether the first leg could otherwise wait beside the planet, and so dodge the launch window.
    pub(super) launch_must_escape: bool,
    /// By leg, then by term.
    pub(super) weights: Vec<[f64; Term::WEIGHTED.len()]>,
    pub(super) altitude_is_a_limit: bool,
    pub(super) slack_km_s: f64,
    /// What a pass at the lowest altitude costs more than a far one. Only a search that breaks ties sets it.
    pub(crate) low_pass_cost: f64,
    /// A v∞ to arrive with, and what each km/s from it costs. Only a fit to a sketch sets it.
    pub(crate) aim: Option<([f64; 3], f64)>,
    pub(super) synodic_period_days: f64,
    /// Earth's pole, or that of the planet of an injection.
    pub(super) north: Vec3,
}

impl CostModel {
    pub(crate) fn new(mission: &Mission, fidelity: Fidelity) -> Self {
        let weight = |term, leg: &LegWeights| match mission.goal {
            Goal::LeastCost => mission.cost.in_force(term, leg),
            Goal::DeliveredMass | Goal::LeastTime => 0.0,
        };
        let mut shielded = mission.clone();
        shielded.limits.min_sun_distance_au = mission.least_sun_distance_au();
        if mission.is_cislunar() {
            shielded.legs.iter_mut().for_each(allow_fixed_altitude);
        }
        let (centre, injection) = (mission.centre(), mission.injection());
        Self {
            centre,
            mu_km3_s2: centre.mu_km3_s2(),
            injection,
            homecoming: mission.homecoming(),
            least_vinf_km_s: Vec::from_iter(
                mission.bodies().map(|body| centre.least_vinf_km_s(body)),
            ),
            flybys: (0..mission.legs.len())
                .map(|leg| FlybyRules::new(&shielded, leg))
                .collect(),
            coasts_back: (0..mission.legs.len())
                .map(|leg| mission.coasts_back(leg))
                .collect(),
            launch_must_escape: mission.coasts_back(0) || could_escape_before_a_burn(mission),
            weights: mission
                .legs
                .iter()
                .map(|leg| Term::WEIGHTED.map(|term| weight(term, &leg.cost)))
                .collect(),
            // STOpS charges a low pass instead of forbidding it.
            altitude_is_a_limit: fidelity != Fidelity::Conic
                || mission.flyby_model != FlybyModel::SpeedMatch,
            slack_km_s: 0.0,
            low_pass_cost: 0.0,
            aim: None,
            mission: shielded,
            synodic_period_days: mission.synodic_period_days(),
            north: equator_pole(injection.map_or(Planet::Earth, |end| end.planet)),
        }
    }

    /// The same, with every limit drawn in a little.
    pub(crate) fn cautious(mut self) -> Self {
        self.slack_km_s = SEARCH_SLACK_KM_S;
        // This model raises a low pass to the limit itself, which must then count as keeping it.
        if self.mission.flyby_model != FlybyModel::PeriapsisAndTurn {
            for flyby in &mut self.flybys {
                flyby.min_periapsis_km *= SEARCH_PERIAPSIS_FACTOR;
            }
        }
        self
    }

    /// About what one km/s is worth in this cost, which puts violations on the cost's scale.
    pub(crate) fn cost_per_km_s(&self) -> f64 {
        let craft = &self.mission.spacecraft;
        if let (Goal::DeliveredMass, Some(exhaust_km_s)) =
            (self.mission.goal, craft.exhaust_speed_km_s())
        {
            return craft.mass_kg / exhaust_km_s;
        }
        let worth = |(term, weight): (&Term, &f64)| match term {
            Term::Time => weight / KM_S_PER_DAY,
            Term::Periapsis => weight * 1e4,
            Term::Energy => weight * 20.0,
            _ => *weight,
        };
        let most = self
            .weights
            .iter()
            .flat_map(|leg| Term::WEIGHTED.iter().zip(leg).map(worth))
            .fold(0.0, f64::max);
        if most > 0.0 { most } else { 1.0 }
    }

    /// The mass that leaves: the wet mass, or what the launcher can send if that is less.
    #[inline(always)]
    pub(crate) fn start_mass_kg<R: Real>(&self, c3: R) -> R {
        let craft = &self.mission.spacecraft;
        let mut mass_kg = c3.splat(
            craft
                .launcher
                .first()
                .map_or(craft.mass_kg, |first| first.1),
        );
        for pair in craft.launcher.windows(2) {
            let (width, rise_kg) = (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1);
            mass_kg = mass_kg + (c3 - pair[0].0).at_least(0.0).at_most(width) * (rise_kg / width);
        }
        mass_kg.at_most(craft.mass_kg)
    }

    pub(crate) fn launch_takes_propellant(&self) -> bool {
        self.mission.spacecraft.launcher.is_empty()
    }
}

/// An integrated flyby can be aimed at one altitude, if that is given a little room.
fn allow_fixed_altitude(leg: &mut Leg) {
    const ROOM_KM: f64 = 0.1;
    let least_km = leg.lowest_altitude_km();
    if let Some(most_km) = leg.max_altitude_km.filter(|km| km - least_km < ROOM_KM) {
        (leg.min_altitude_km, leg.max_altitude_km) =
            (Some(least_km - ROOM_KM), Some(most_km + ROOM_KM));
    }
}

/// A launcher too weak for the least v∞ is the user's own choice, and gets a warning instead.
fn could_escape_before_a_burn(mission: &Mission) -> bool {
    let (launch, first) = (&mission.launch, &mission.legs[0]);
    let least_km_s = mission.centre().least_vinf_km_s(&launch.body);
    let can_escape = |c3: f64| c3.sqrt() > least_km_s + 2.0 * SEARCH_SLACK_KM_S;
    launch.body.can_assist()
        && first.dsm
        && !(first.low_thrust || launch.is_shared)
        && mission.most_c3().is_none_or(can_escape)
}

/// What a day beyond a limit on time counts for. Limits of different kinds are added up in km/s, each
/// as roughly the Δv that would remove its excess.
pub(crate) const KM_S_PER_DAY: f64 = 0.01;
/// What a planet's radius beyond a limit on the periapsis counts for: about the burn at apoapsis that
/// would mend it.
pub(super) const KM_S_PER_RADIUS: f64 = 0.2;
/// What an AU beyond a limit on distance counts for: about the Δv that would mend it.
pub(crate) const KM_S_PER_AU: f64 = 30.0;
