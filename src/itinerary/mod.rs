//! The one description of a trajectory that every kind of leg and every fidelity yields.

mod orbits;
mod path;
mod thrust;
mod violation;

use serde::{Deserialize, Serialize};

use crate::astro::frames::{latitude_deg, right_ascension_and_declination_deg};
use crate::astro::time::Epoch;
use crate::astro::{DAY_S, State, Vec3};
use crate::bodies::Body;
use crate::mission::{Centre, Fidelity, Term, equator_pole};
pub(crate) use orbits::{OrbitShape, revolutions_per_s};
pub(crate) use path::{Sample, SampledPath, hermite};
pub(crate) use thrust::{ThrustArc, ThrustHistory};
pub(crate) use violation::SUN_RADIUS_AU;
pub use violation::{Limit, Violation};

/// A trajectory with its cost: encounters, the coasts between them, and burns.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Itinerary {
    /// The model that produced it.
    pub fidelity: Fidelity,
    pub(crate) centre: Centre,
    /// From launch to arrival.
    pub encounters: Vec<Encounter>,
    /// In time order, split at every burn and encounter.
    pub arcs: Vec<CoastArc>,
    /// In time order: one for each encounter, even if it is zero, and those in deep space.
    pub burns: Vec<Burn>,
    /// The sum of the terms' costs.
    pub cost: f64,
    /// The terms that count.
    pub terms: Vec<TermCost>,
    /// The limits that it breaks; none if it is feasible.
    pub violations: Vec<Violation>,
    /// The mass after the last burn, if the mission gives a specific impulse.
    pub final_mass_kg: Option<f64>,
    /// The largest mismatch that a corrector left where two pieces join; none for conics.
    /// For low thrust, the largest miss of a leg that is integrated with continuous thrust.
    pub gap: Option<Gap>,
    pub(crate) thrust: Option<ThrustHistory>,
    /// The flight of a second spacecraft on the same launch. Its cost is part of this one's.
    pub companion: Option<Box<Itinerary>>,
}

/// A mismatch between the end of one piece of a trajectory and the start of the next.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Gap {
    /// In position.
    pub position_km: f64,
    /// In velocity, apart from listed burns.
    pub velocity_km_s: f64,
}

impl Itinerary {
    /// An itinerary that still has to go through [`crate::cost::price`].
    pub(crate) fn unpriced(
        fidelity: Fidelity,
        encounters: Vec<Encounter>,
        arcs: Vec<CoastArc>,
        burns: Vec<Burn>,
    ) -> Self {
        Self {
            fidelity,
            centre: Centre::Sun,
            encounters,
            arcs,
            burns,
            cost: 0.0,
            terms: Vec::new(),
            violations: Vec::new(),
            final_mass_kg: None,
            gap: None,
            thrust: None,
            companion: None,
        }
    }

    /// The same, with its states measured from this centre.
    pub(crate) fn about(self, centre: Centre) -> Self {
        Self { centre, ..self }
    }

    /// The body that its states are measured from: the Sun, or the planet among whose moons it flies.
    pub fn centre(&self) -> Body {
        self.centre.body()
    }

    /// The state from the planet just after the burn, if it leaves a parking orbit for one of that
    /// planet's moons. Such a launch has no v∞.
    pub(crate) fn injection(&self) -> Option<State> {
        let (launch, arc) = (self.encounters.first()?, self.arcs.first()?);
        (launch.vinf_out_km_s.is_none()).then(|| arc.start.minus(launch.body_state))
    }

    /// The last state, if it ends at the central planet. Such an arrival has no v∞.
    pub(crate) fn homecoming(&self) -> Option<State> {
        let (last, arc) = (self.encounters.last()?, self.arcs.last()?);
        self.centre.is(&last.body).then_some(arc.end)
    }

    /// Of the parking orbit of an [`Self::injection`], to the planet's equator.
    pub(crate) fn parking_inclination_deg(&self) -> Option<f64> {
        let (state, planet) = (self.injection()?, self.encounters[0].body.planet()?);
        Some(90.0 - latitude_deg(state.r().cross(&state.v()), equator_pole(planet)))
    }

    /// Whether it has no launch, as a tour of moons has none.
    pub(crate) fn starts_in_flight(&self) -> bool {
        (self.encounters.first()).is_some_and(|first| first.vinf_in_km_s.is_some())
    }

    /// Whether it keeps every limit.
    pub fn is_feasible(&self) -> bool {
        self.violations.is_empty()
    }

    /// The sum of all burns, with what the launch and the arrival are charged.
    pub fn total_dv_km_s(&self) -> f64 {
        let companion_km_s = self.companion.as_deref().map_or(0.0, Self::total_dv_km_s);
        self.burns.iter().map(|burn| burn.dv_km_s).sum::<f64>() + companion_km_s
    }

    /// The square of the excess speed at launch, in km²/s². It is twice the orbit's energy, and so
    /// negative on the way to a moon.
    pub fn launch_c3(&self) -> f64 {
        if let Some(state) = self.injection() {
            let mu_km3_s2 = self.encounters[0].body.mu_km3_s2();
            return state.v().norm_squared() - 2.0 * mu_km3_s2 / state.r().norm();
        }
        let vinf = self
            .encounters
            .first()
            .and_then(|launch| launch.vinf_out_km_s);
        vinf.map_or(0.0, |vinf| Vec3::from(vinf).norm_squared())
    }

    /// The right ascension and declination of the launch asymptote, RLA and DLA; none if it has no speed,
    /// or leaves a moon of the central planet.
    fn launch_asymptote_deg(&self) -> Option<(f64, f64)> {
        /// A metre a second, below which the direction is only rounding.
        const STILL_KM_S: f64 = 1e-3;
        let vinf = Vec3::from(self.encounters.first()?.vinf_out_km_s?);
        (vinf.norm() >= STILL_KM_S && self.centre.is_sun())
            .then(|| right_ascension_and_declination_deg(vinf))
    }

    pub(crate) fn launch_rla_deg(&self) -> Option<f64> {
        Some(self.launch_asymptote_deg()?.0)
    }

    pub(crate) fn launch_dla_deg(&self) -> Option<f64> {
        Some(self.launch_asymptote_deg()?.1)
    }

    pub(crate) fn arcs_on(&self, leg: usize) -> impl Iterator<Item = &CoastArc> {
        self.arcs.iter().filter(move |arc| arc.leg == leg)
    }

    pub(crate) fn deep_space_burns_on(&self, leg: usize) -> impl Iterator<Item = &Burn> {
        let is_on_leg = move |burn: &&Burn| burn.leg == leg && burn.kind.is_in_deep_space();
        self.burns.iter().filter(is_on_leg)
    }

    /// The time of each leg.
    pub(crate) fn leg_days(&self) -> impl Iterator<Item = f64> {
        (self.encounters.windows(2)).map(|ends| (ends[1].tdb_s - ends[0].tdb_s) / DAY_S)
    }

    /// The time from launch to arrival.
    pub fn flight_days(&self) -> f64 {
        (self.arrival_tdb_s() - self.launch_tdb_s()) / DAY_S
    }

    pub(crate) fn launch_tdb_s(&self) -> f64 {
        self.encounters.first().map_or(0.0, |launch| launch.tdb_s)
    }

    pub(crate) fn arrival_tdb_s(&self) -> f64 {
        self.encounters.last().map_or(0.0, |arrival| arrival.tdb_s)
    }
}

/// A launch, a flyby, either end of a stay, or an arrival.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Encounter {
    /// The body that is met.
    pub body: Body,
    /// Seconds of TDB since J2000.
    pub tdb_s: f64,
    /// The body's own state at that time, from the itinerary's centre. For the Sun or a distance, where it is met, at rest.
    pub body_state: State,
    /// The excess velocity on the way in; none at launch, at the end of a stay, or at the central planet.
    pub vinf_in_km_s: Option<[f64; 3]>,
    /// The excess velocity on the way out; none at the start of a stay, at an arrival whose target
    /// is no orbit, or at a launch towards a moon of the planet that is left.
    pub vinf_out_km_s: Option<[f64; 3]>,
    /// The least distance from the body's centre, where the model has one.
    pub periapsis_km: Option<f64>,
    /// What the encounter is charged.
    pub dv_km_s: f64,
}

impl Encounter {
    /// When it happens.
    pub fn epoch(&self) -> Epoch {
        Epoch::from_tdb_s(self.tdb_s)
    }

    pub(crate) fn altitude_km(&self) -> Option<f64> {
        self.periapsis_km
            .map(|radius_km| radius_km - self.body.radius_km())
    }

    /// The angle between the two excess velocities of a flyby.
    pub(crate) fn turn_rad(&self) -> Option<f64> {
        let (incoming, outgoing) = (
            Vec3::from(self.vinf_in_km_s?),
            Vec3::from(self.vinf_out_km_s?),
        );
        Some(
            incoming
                .cross(&outgoing)
                .norm()
                .atan2(incoming.dot(&outgoing)),
        )
    }
}

/// A coast. Its states are measured from the itinerary's centre.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CoastArc {
    /// The leg that it belongs to, counted from 0.
    pub leg: usize,
    /// Seconds of TDB since J2000.
    pub start_tdb_s: f64,
    /// Seconds of TDB since J2000.
    pub end_tdb_s: f64,
    /// The state at its start.
    pub start: State,
    /// The state at its end.
    pub end: State,
    /// Its nearest approach to that centre, which is the Sun's unless the flight is about a planet.
    pub least_sun_distance_km: f64,
    /// The bodies that pull on it besides the centre.
    pub third_bodies: Vec<Body>,
}

/// Why a burn is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum BurnKind {
    /// What the launch is charged.
    Launch,
    /// At the flyby that ends the leg.
    Flyby,
    /// A deep-space manoeuvre.
    DeepSpace,
    /// The small correction with which a resonant return meets its planet exactly.
    Trim,
    /// What the arrival is charged.
    Arrival,
    /// At the end of the leg before a stay.
    Insertion,
    /// At the end of a stay.
    Departure,
    /// What the electric engine gives in one segment, as an impulse in its middle.
    Thrust,
    /// At the periapsis of the central planet's hyperbola, which begins a tour of its moons.
    Capture,
}

impl BurnKind {
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Launch => "Launch",
            Self::Flyby => "Flyby burn",
            Self::DeepSpace => "Deep-space burn",
            Self::Trim => "Trim burn",
            Self::Arrival => "Arrival",
            Self::Insertion => "Stay begins",
            Self::Departure => "Stay ends",
            Self::Thrust => "Thrust arc",
            Self::Capture => "Capture burn",
        }
    }

    pub(crate) fn is_in_deep_space(self) -> bool {
        matches!(
            self,
            Self::DeepSpace | Self::Trim | Self::Thrust | Self::Capture
        )
    }
}

/// An impulse.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Burn {
    /// Why it is made.
    pub kind: BurnKind,
    /// The leg that it starts (launch), lies on, or ends (flyby, arrival), counted from 0.
    pub leg: usize,
    /// Seconds of TDB since J2000.
    pub tdb_s: f64,
    /// Where it is made.
    pub r_km: [f64; 3],
    /// Its size.
    pub dv_km_s: f64,
    /// What it takes from the tanks, if the mission gives a specific impulse.
    pub propellant_kg: Option<f64>,
    /// The spacecraft's mass afterwards, likewise.
    pub mass_after_kg: Option<f64>,
}

impl Burn {
    pub(crate) fn new(
        kind: BurnKind,
        leg: usize,
        tdb_s: f64,
        r_km: [f64; 3],
        dv_km_s: f64,
    ) -> Self {
        Self {
            kind,
            leg,
            tdb_s,
            r_km,
            dv_km_s,
            propellant_kg: None,
            mass_after_kg: None,
        }
    }
}

/// One term's share of the cost.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TermCost {
    /// Which term.
    pub term: Term,
    /// Its size in its own unit, before weighting.
    pub value: f64,
    /// What it adds to the cost.
    pub cost: f64,
}
