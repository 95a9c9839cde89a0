//! What the user asks for: plain data, defaults and validation. Knows nothing of how it is solved.

mod bounds;
mod centre;
pub(crate) mod companion;
mod cost;
mod engine;
mod final_orbit;
mod heat_shield;
pub(crate) mod launcher;
mod leg_times;
mod low_thrust;
mod margins;
mod pareto;
mod planet_ends;
pub(crate) mod route;
mod sequences;
mod solar_array;
mod spacecraft;
pub(crate) mod stay;
mod tour;
pub(crate) mod validate;

use serde::{Deserialize, Serialize};

use crate::astro::time::Epoch;
use crate::bodies::{Body, Planet};
use crate::search::{Archipelago, choice};
pub(crate) use bounds::{Bounds, Edition, End};
pub(crate) use centre::{Centre, equator_pole};
pub(crate) use companion::{Arrives, Companion};
pub use cost::Term;
pub(crate) use cost::{CostWeights, Goal, LegWeights};
pub(crate) use engine::Engine;
pub(crate) use final_orbit::OrbitRanges;
pub(crate) use launcher::Launcher;
pub(crate) use low_thrust::{
    FIRST_EDITION_SEGMENTS, LowThrust, MAX_SEGMENTS, MAX_TOTAL_SEGMENTS, ThrustModel,
};
pub(crate) use margins::Margins;
pub(crate) use pareto::{Criterion, Pareto};
pub(crate) use planet_ends::PlanetEnd;
pub(crate) use route::{Arrival, FlybyModel, Launch, Leg, Limits, synodic_days};
pub(crate) use sequences::SequenceSearch;
pub(crate) use solar_array::ArrayLaw;
pub(crate) use spacecraft::{STANDARD_GRAVITY_KM_S2, Spacecraft};
pub(crate) use stay::Stay;
pub(crate) use tour::{MAX_TOUR_LEGS, PosedTour, Tour, TourModel, TourOrder};
pub use validate::InvalidMission;
pub(crate) use validate::{Fault, MAX_LEGS, MAX_REVS, MAX_SEQUENCE_FLYBYS};

/// The version of the mission format that this program writes.
pub(crate) const FORMAT: u32 = 1;

/// How faithfully a trajectory is modelled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Fidelity {
    /// Lambert legs joined by instant flybys.
    #[default]
    Conic,
    /// The same, with legs corrected and flybys integrated under the chosen forces.
    Perturbed,
    /// One unbroken trajectory through each real periapsis.
    Continuous,
}

impl Fidelity {
    pub(crate) const ALL: [Self; 3] = [Self::Conic, Self::Perturbed, Self::Continuous];

    /// Its name on the command line and in results.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Conic => "conic",
            Self::Perturbed => "perturbed",
            Self::Continuous => "continuous",
        }
    }
}

choice! {
    /// How much of a search at the perturbed fidelity is itself perturbed.
    #[derive(Default)]
    PerturbedSearch {
        /// Search with conics, then go on, perturbed, around the best basins.
        #[default]
        BestBasins = "Around the best conic basins",
        /// Every evaluation is perturbed, as in STOpS.
        Whole = "The whole search",
    }
}

/// The forces that act besides the Sun's point mass. Ignored at the conic fidelity.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Forces {
    /// The planets and the Moon.
    pub(crate) planets: bool,
    /// The large moons, during a flyby of their planet.
    pub(crate) moons: bool,
    pub(crate) radiation: bool,
    pub(crate) j2: bool,
    pub(crate) relativity: bool,
    pub(crate) drag: bool,
    /// Planets that do not pull although `planets` is on.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) without: Vec<Body>,
}

impl Default for Forces {
    fn default() -> Self {
        Self {
            planets: true,
            moons: true,
            radiation: true,
            j2: true,
            relativity: true,
            drag: true,
            without: Vec::new(),
        }
    }
}

/// A mission to design: the bodies to visit, the bounds on its dates, and what matters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Mission {
    pub(crate) format: u32,
    #[serde(default)]
    pub(crate) name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) description: String,
    /// Read it through [`Self::centre`], which fills in the default.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) centre: Option<Centre>,
    pub(crate) launch: Launch,
    pub(crate) legs: Vec<Leg>,
    #[serde(default)]
    pub(crate) arrival: Arrival,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) companion: Option<Companion>,
    #[serde(default)]
    pub(crate) flyby_model: FlybyModel,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) goal: Goal,
    #[serde(default)]
    pub(crate) cost: CostWeights,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) limits: Limits,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) spacecraft: Spacecraft,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) margins: Margins,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) low_thrust: LowThrust,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) pareto: Pareto,
    #[serde(default)]
    pub(crate) fidelity: Fidelity,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) forces: Forces,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) perturbed_search: PerturbedSearch,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) search: Archipelago,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) sequences: SequenceSearch,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) tour: Option<Tour>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Mission {
    /// A mission that leaves `origin` between two dates. Add its legs with [`Self::then`].
    pub fn new(origin: Body, earliest: Epoch, latest: Epoch) -> Self {
        Self {
            format: FORMAT,
            name: String::new(),
            description: String::new(),
            centre: None,
            launch: Launch::new(origin, earliest, latest),
            legs: Vec::new(),
            arrival: Arrival::default(),
            companion: None,
            flyby_model: FlybyModel::default(),
            goal: Goal::default(),
            cost: CostWeights::default(),
            limits: Limits::default(),
            spacecraft: Spacecraft::default(),
            margins: Margins::default(),
            low_thrust: LowThrust::default(),
            pareto: Pareto::default(),
            fidelity: Fidelity::default(),
            forces: Forces::default(),
            perturbed_search: PerturbedSearch::default(),
            search: Archipelago::default(),
            sequences: SequenceSearch::default(),
            tour: None,
        }
    }

    /// Adds a leg to `body` that lasts between `min_days` and `max_days`.
    #[must_use]
    pub fn then(mut self, body: Body, min_days: f64, max_days: f64) -> Self {
        self.legs.push(Leg {
            days: Some((min_days, max_days)),
            ..Leg::to(body)
        });
        self
    }

    /// The name that the user gave it, which may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The body met at an encounter: 0 is the launch, and leg `n` joins `n` to `n + 1`.
    pub(crate) fn body(&self, encounter: usize) -> &Body {
        match encounter.checked_sub(1) {
            None => &self.launch.body,
            Some(leg) => &self.legs[leg].to,
        }
    }

    pub(crate) fn target(&self) -> &Body {
        self.body(self.legs.len())
    }

    /// Every body from launch to arrival.
    pub(crate) fn bodies(&self) -> impl Iterator<Item = &Body> {
        (0..=self.legs.len()).map(|encounter| self.body(encounter))
    }

    /// The greatest launch C3 that both the stated limit and the launcher allow.
    pub(crate) fn most_c3(&self) -> Option<f64> {
        let launcher_c3 = self.spacecraft.launcher.last().map(|last| last.0);
        let stated = [self.launch.max_c3, launcher_c3];
        stated.into_iter().flatten().reduce(f64::min)
    }

    /// That of a run which asks for no other. Between Earth and the Moon, conics are only a first guess.
    pub(crate) fn usual_fidelity(&self) -> Fidelity {
        match self.fidelity {
            Fidelity::Conic if self.is_cislunar() => Fidelity::Continuous,
            stated => stated,
        }
    }

    /// Whether its cost is minus the delivered mass.
    pub(crate) fn seeks_mass(&self) -> bool {
        self.goal == Goal::DeliveredMass || (self.has_low_thrust() && self.goal != Goal::LeastTime)
    }

    /// Whether a leg leaves a planet or a moon and comes back to it with no electric engine.
    pub(crate) fn coasts_back(&self, leg: usize) -> bool {
        let this = &self.legs[leg];
        let is_return = this.to.can_assist() && *self.body(leg) == this.to;
        is_return && !this.low_thrust && this.stay.is_none()
    }

    /// After a change of the first or the last body: an orbit that was made for the old one gives way
    /// to the new one's customary orbit.
    pub(crate) fn follow_new_ends(&mut self, old_origin: &Body, old_target: &Body) {
        if self.launch.parking_altitude_km == Launch::customary_parking_km(old_origin) {
            self.launch.parking_altitude_km = Launch::customary_parking_km(&self.launch.body);
        }
        if self.launch.parking_altitude_km.is_none() {
            self.launch.parking_eccentricity = 0.0;
        }
        let was_for_old = matches!(self.arrival, Arrival::Capture { .. })
            || self.arrival == Arrival::customary_at(old_target);
        if was_for_old && self.target() != old_target {
            self.arrival = match self.centre().is(self.target()) {
                true => Arrival::customary_return(self.target()),
                false => Arrival::customary_at(self.target()),
            };
        }
    }

    /// Puts a first route about another centre in place of its own, unless its bodies suit that centre.
    pub(crate) fn move_to(&mut self, centre: Centre) {
        self.centre = None;
        if self.centre() == centre {
            return;
        }
        let moons = centre.moons();
        let (origin, target) = match &moons[..] {
            [] => (Planet::Earth.into(), Planet::Mars.into()),
            [moon] => (centre.body(), moon.clone()),
            [.., inner, outer] => (outer.clone(), inner.clone()),
        };
        *self = Self {
            name: std::mem::take(&mut self.name),
            arrival: Arrival::customary_at(&target),
            legs: vec![Leg::to(target)],
            search: self.search.clone(),
            ..Self::new(origin, self.launch.earliest, self.launch.latest)
        };
        self.launch.parking_altitude_km = Launch::customary_parking_km(&self.launch.body);
    }

    /// The period of the synodicity term, with the default filled in.
    pub(crate) fn synodic_period_days(&self) -> f64 {
        self.cost
            .synodic_period_days
            .unwrap_or_else(|| route::synodic_days(self.centre(), &self.launch.body, self.target()))
    }
}
