//! The launch, the legs, the arrival and the limits of a mission.

use serde::{Deserialize, Serialize};

use super::centre::Centre;
use super::cost::LegWeights;
use super::final_orbit::OrbitRanges;
use super::is_default;
use super::stay::Stay;
use crate::astro::time::Epoch;
use crate::astro::{DAY_S, Direction};
use crate::bodies::{Body, Planet};
use crate::search::choice;

/// The entry interface of NASA's capsules, 400,000 feet, and the angle in the middle of Apollo's corridor.
pub(super) const USUAL_ENTRY: (f64, f64) = (122.0, -6.5);

/// Where and when a mission starts, and what leaving costs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Launch {
    #[serde(default = "earth")]
    pub(crate) body: Body,
    pub(crate) earliest: Epoch,
    pub(crate) latest: Epoch,
    /// Charge the burn from this circular orbit instead of the excess speed.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) parking_altitude_km: Option<f64>,
    /// Makes the parking orbit an ellipse, with its periapsis at that altitude.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) parking_eccentricity: f64,
    /// The least and the greatest, to the planet's equator, of a parking orbit that is left for a moon.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) parking_inclination_deg: Option<(f64, f64)>,
    /// Charge only what exceeds this C3, in km²/s².
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) free_c3: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) max_c3: Option<f64>,
    /// Least and greatest declination of the outgoing asymptote, from Earth's equator of J2000.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) declination_deg: Option<(f64, f64)>,
    /// A declination beyond it costs the launcher mass, and is warned of.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) site_latitude_deg: Option<f64>,
    /// Whether it is a companion's, whose excess velocity the main spacecraft sets and pays for.
    #[serde(skip)]
    pub(crate) is_shared: bool,
}

fn earth() -> Body {
    Planet::Earth.into()
}

impl Launch {
    /// The parking orbit that a designer would first try: a low one, at a planet.
    pub(crate) fn customary_parking_km(body: &Body) -> Option<f64> {
        /// A usual low Earth orbit.
        const AT_EARTH_KM: f64 = 200.0;
        body.planet().map(|planet| match planet {
            Planet::Earth => AT_EARTH_KM,
            _ => planet.safe_altitude_km(),
        })
    }

    /// The earliest and the latest launch.
    pub(crate) fn window_tdb_s(&self) -> (f64, f64) {
        (self.earliest.tdb_s(), self.latest.tdb_s())
    }

    pub(crate) fn new(body: Body, earliest: Epoch, latest: Epoch) -> Self {
        Self {
            body,
            earliest,
            latest,
            parking_altitude_km: None,
            parking_eccentricity: 0.0,
            parking_inclination_deg: None,
            free_c3: None,
            max_c3: None,
            declination_deg: None,
            site_latitude_deg: None,
            is_shared: false,
        }
    }
}

/// The way from one encounter to the next.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Leg {
    pub(crate) to: Body,
    /// Makes this leg a stay at the body that the one before reached.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) stay: Option<Stay>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) days: Option<(f64, f64)>,
    /// Of the flyby at `to`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) min_altitude_km: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) max_altitude_km: Option<f64>,
    /// The least and the greatest excess speed at `to`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) vinf_km_s: Option<(f64, f64)>,
    /// Makes this leg a return after so many revolutions of the body and of the spacecraft.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) resonance: Option<(u32, u32)>,
    /// Whole revolutions about the centre. A resonant return makes at least one.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) max_revs: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) direction: Direction,
    /// Whether the leg may have a deep-space manoeuvre. The flyby before it is then unpowered.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) dsm: bool,
    /// Whether the electric engine may run on this leg.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) low_thrust: bool,
    /// The whole revolutions about the Sun that a low-thrust leg makes. Without it they are searched.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) revolutions: Option<u32>,
    /// Weights that differ from the mission's on this leg and the flyby that ends it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) cost: LegWeights,
}

impl Leg {
    pub(crate) fn to(body: Body) -> Self {
        Self {
            to: body,
            stay: None,
            days: None,
            min_altitude_km: None,
            max_altitude_km: None,
            vinf_km_s: None,
            resonance: None,
            max_revs: 0,
            direction: Direction::Prograde,
            dsm: false,
            low_thrust: false,
            revolutions: None,
            cost: LegWeights::default(),
        }
    }

    /// The lowest flyby altitude, with the default filled in.
    pub(crate) fn lowest_altitude_km(&self) -> f64 {
        self.min_altitude_km
            .unwrap_or_else(|| self.to.safe_altitude_km())
    }

    /// The whole revolutions that its Lambert arc may make. After a burn, a resonance needs all but one.
    pub(crate) fn most_revs(&self) -> u32 {
        let needed = self.resonance.filter(|_| self.dsm);
        self.max_revs
            .max(needed.map_or(0, |(_, revolutions)| revolutions))
    }

    pub(crate) fn min_periapsis_km(&self) -> f64 {
        self.to.radius_km() + self.lowest_altitude_km()
    }
}

/// The time in which two bodies return to the same angle, or one body's own period.
pub(crate) fn synodic_days(centre: Centre, a: &Body, b: &Body) -> f64 {
    let [a_s, b_s] = [a, b].map(|body| centre.period_s(body));
    let beat_hz = (1.0 / a_s - 1.0 / b_s).abs();
    let in_step = beat_hz * a_s < 1e-3;
    (if in_step { a_s } else { 1.0 / beat_hz }) / DAY_S
}

/// What happens at the last body.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) enum Arrival {
    /// Match its velocity: the whole excess speed is charged.
    #[default]
    Rendezvous,
    /// Pass it, for free.
    Flyby,
    /// Burn at periapsis into this orbit. The periapsis is a radius.
    Capture {
        periapsis_km: f64,
        eccentricity: f64,
    },
    /// Brake to at most this speed at the entry altitude.
    Entry {
        max_speed_km_s: f64,
        #[serde(default = "entry_altitude_km")]
        altitude_km: f64,
        /// At that altitude, negative downwards. It sets the aim point, and costs nothing.
        #[serde(default, skip_serializing_if = "is_default")]
        flight_path_deg: Option<f64>,
    },
    /// Fly by it, for free, onto an orbit about the Sun.
    Orbit(OrbitRanges),
}

impl Arrival {
    pub(crate) fn orbit(&self) -> Option<&OrbitRanges> {
        match self {
            Self::Orbit(ranges) => Some(ranges),
            _ => None,
        }
    }

    /// What a designer would first try.
    pub(crate) fn customary_at(body: &Body) -> Self {
        match body.can_assist() {
            true => Self::customary_capture(body),
            false => Self::Rendezvous,
        }
    }

    /// The same at the central planet, from one of its moons.
    pub(crate) fn customary_return(planet: &Body) -> Self {
        let (altitude_km, angle_deg) = USUAL_ENTRY;
        match planet.planet() {
            Some(Planet::Earth) => Self::Entry {
                // A little over the speed of any return from the Moon.
                max_speed_km_s: 11.2,
                altitude_km,
                flight_path_deg: Some(angle_deg),
            },
            _ => Self::Flyby,
        }
    }

    /// The cheapest capture that is safely bound.
    pub(crate) fn customary_capture(body: &Body) -> Self {
        /// Even where the sphere of influence has room for a longer orbit.
        const MOST_ECCENTRICITY: f64 = 0.95;
        let periapsis_km = (body.radius_km() + body.safe_altitude_km()).ceil();
        let apoapsis_km = body.sphere_of_influence_km() / 2.0;
        let widest = (apoapsis_km - periapsis_km) / (apoapsis_km + periapsis_km);
        Self::Capture {
            periapsis_km,
            eccentricity: ((widest * 100.0).floor() / 100.0).clamp(0.0, MOST_ECCENTRICITY),
        }
    }
}

impl Stay {
    /// Its beginning, as the end of a one-way mission.
    pub(crate) fn arrival_at(self, body: &Body) -> Arrival {
        self.orbit()
            .map_or(Arrival::Rendezvous, |(altitude_km, eccentricity)| {
                Arrival::Capture {
                    periapsis_km: body.radius_km() + altitude_km,
                    eccentricity,
                }
            })
    }

    /// Its end, as the start of a one-way mission.
    pub(crate) fn launch_from(self, body: &Body, earliest: Epoch, latest: Epoch) -> Launch {
        Launch {
            parking_altitude_km: self.altitude_km,
            parking_eccentricity: self.eccentricity,
            ..Launch::new(body.clone(), earliest, latest)
        }
    }
}

fn entry_altitude_km() -> f64 {
    100.0
}

choice! {
    /// How a flyby between two Lambert arcs is charged.
    #[derive(Default)]
    FlybyModel {
        /// A tangential burn at periapsis; below the minimum altitude is infeasible.
        #[default]
        Periapsis = "Periapsis burn",
        /// STOpS's penalty, which is not a physical burn.
        SpeedMatch = "Speed match (STOpS)",
        /// As `Periapsis`, but a turn that gravity cannot give is bought at the sphere of influence.
        PeriapsisAndTurn = "Periapsis burn and turn",
    }
}

/// Limits that a feasible result keeps.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Limits {
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) max_days: Option<f64>,
    /// Equal to `max_days`, it fixes the whole time.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) min_days: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) latest_arrival: Option<Epoch>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) max_burn_km_s: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) max_total_dv_km_s: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) min_sun_distance_au: Option<f64>,
    /// The least distance from the central planet's centre, as rings or radiation may ask.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) min_periapsis_km: Option<f64>,
    /// The least and greatest excess speed at the last body.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) arrival_speed_km_s: Option<(f64, f64)>,
    /// At the last body, between the Sun and the arriving spacecraft.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) max_phase_angle_deg: Option<f64>,
    /// At Earth, between the Sun and the last body on arrival.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) min_elongation_deg: Option<f64>,
    /// At Earth, between the Sun and the spacecraft, at each deep-space burn and each encounter away from Earth.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) min_sun_earth_probe_deg: Option<f64>,
    /// Between a deep-space burn and the encounters on either side of it.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) min_days_from_encounter: Option<f64>,
}

impl Limits {
    /// The longest flight that these allow after a launch on this date.
    pub(crate) fn most_days_from(&self, launch: Epoch) -> Option<f64> {
        let until_latest =
            (self.latest_arrival).map(|latest| (latest.tdb_s() - launch.tdb_s()) / DAY_S);
        [self.max_days, until_latest]
            .into_iter()
            .flatten()
            .reduce(f64::min)
    }

    pub(crate) fn bound_operations(&self) -> bool {
        (self
            .min_sun_earth_probe_deg
            .or(self.min_days_from_encounter))
        .is_some()
    }

    pub(crate) fn bound_the_approach(&self) -> bool {
        self.arrival_speed_km_s.is_some()
            || self
                .max_phase_angle_deg
                .or(self.min_elongation_deg)
                .is_some()
    }
}
