//! A leg with a deep-space manoeuvre (MGA-1DSM): a free departure, a coast, a burn.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::turn::FreeTurn;
use super::{FirstCoast, LegStart, angle_variable, launch_speed_variable};
use crate::astro::flyby::Cone;
use crate::astro::lanes::{LaneState, Real, Vector};
use crate::cost::charges::EncounterKind;
use crate::itinerary::BurnKind;
use crate::mission::Mission;
use crate::trajectory::conic::batch::{DecisionVector, SearchSpace, Variable};
use crate::trajectory::conic::meaning::Meaning;

#[derive(Clone)]
pub(super) struct DeepSpace {
    /// The share of the leg's time before the burn.
    coast_share: Variable,
    departure: Departure,
}

#[derive(Clone)]
enum Departure {
    /// Angles from the planet's velocity and from its orbit's plane.
    Launch {
        speed_km_s: Variable,
        longitude_rad: Variable,
        latitude_sine: Variable,
    },
    Flyby(FreeTurn),
    /// With the velocity that it has: past a body too light to turn the path, or on another's launch.
    Straight,
}

impl DeepSpace {
    pub(super) fn new(
        mission: &Mission,
        leg: usize,
        fastest_km_s: f64,
        space: &mut SearchSpace,
    ) -> Self {
        let previous = leg.checked_sub(1).map(|previous| {
            (
                EncounterKind::after(mission, previous),
                &mission.legs[previous],
            )
        });
        let departure = match previous {
            None if mission.launch.is_shared => Departure::Straight,
            Some((EncounterKind::Waypoint, _)) => Departure::Straight,
            None | Some((EncounterKind::Stay(_), _)) => Departure::Launch {
                speed_km_s: launch_speed_variable(fastest_km_s, space),
                longitude_rad: angle_variable(space, Meaning::DepartureLongitude, FRAC_PI_2),
                latitude_sine: Variable::new(space, Meaning::DepartureLatitudeSine, -1.0, 1.0),
            },
            Some((EncounterKind::GravityAssist, previous)) => {
                Departure::Flyby(FreeTurn::new(previous, space))
            }
        };
        Self {
            coast_share: Variable::new(space, Meaning::CoastShare, 0.001, 0.98),
            departure,
        }
    }

    #[inline(always)]
    pub(super) fn first_coast<R: Real>(
        &self,
        x: DecisionVector<'_, R>,
        start: LegStart<R>,
        leg_s: R,
    ) -> FirstCoast<R> {
        let (vinf_out, periapsis_km) = match self.departure {
            Departure::Straight => (start.vinf_in.unwrap_or(start.body.v), Some(x.zero)),
            Departure::Launch {
                speed_km_s,
                longitude_rad,
                latitude_sine,
            } => {
                let direction =
                    launch_direction(start.body, x.read(longitude_rad), x.read(latitude_sine));
                (direction * x.read(speed_km_s), None)
            }
            Departure::Flyby(ref turn) => {
                let vinf_in = start.vinf_in.unwrap_or(start.body.v);
                let (vinf_out, periapsis_km) = turn.fly(x, vinf_in, start.body.v);
                (vinf_out, Some(periapsis_km))
            }
        };
        let time_s = leg_s * x.read(self.coast_share);
        FirstCoast {
            wanted: x.zero.below(1.0),
            vinf_out,
            time_s,
            kind: BurnKind::DeepSpace,
            periapsis_km,
        }
    }

    pub(super) fn encode(
        &self,
        start: LegStart<f64>,
        vinf_out: Vector<f64>,
        coast_share: f64,
        point: &mut [f64],
    ) {
        self.coast_share.write(point, coast_share);
        match self.departure {
            Departure::Straight => {}
            Departure::Launch {
                speed_km_s,
                longitude_rad,
                latitude_sine,
            } => {
                let [ahead, south, inward] =
                    Cone::about(start.body.v, start.body.r).components(vinf_out.unit());
                speed_km_s.write(point, vinf_out.norm());
                longitude_rad.write(
                    point,
                    (inward.atan2(ahead) + FRAC_PI_2).rem_euclid(TAU) - FRAC_PI_2,
                );
                latitude_sine.write(point, -south);
            }
            Departure::Flyby(ref turn) => {
                let vinf_in = start.vinf_in.unwrap_or(start.body.v);
                turn.encode([vinf_in, vinf_out], start.body.v, point);
            }
        }
    }
}

/// A unit vector by its angle from the planet's velocity towards the Sun, and its height over the orbit's plane.
#[inline(always)]
pub(crate) fn launch_direction<R: Real>(
    planet: LaneState<R>,
    longitude_rad: R,
    latitude_sine: R,
) -> Vector<R> {
    let (sin, cos) = longitude_rad.sin_cos();
    let level = (-latitude_sine * latitude_sine + 1.0).at_least(0.0).sqrt();
    Cone::about(planet.v, planet.r).vector(cos * level, -latitude_sine, sin * level)
}
