//! The limits that a trajectory can break, and how a broken one is worded.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::astro::time::Epoch;
use crate::astro::{AU_KM, DAY_S};
use crate::bodies::place::SUN_RADIUS_KM;

/// A limit that a trajectory can break.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Limit {
    /// The launch C3, in km²/s².
    LaunchC3,
    /// The highest C3 on the launcher's curve, in km²/s².
    LauncherC3,
    /// The declination of the launch asymptote, in degrees.
    Declination,
    /// A flyby's altitude, in km.
    FlybyAltitude,
    /// The whole flight time, in days.
    FlightTime,
    /// The arrival, in days of TDB since J2000.
    ArrivalDate,
    /// One burn, in km/s.
    Burn,
    /// All the spacecraft's burns, in km/s.
    TotalDv,
    /// The least distance from the Sun, in AU.
    SunDistance,
    /// The delivered mass, in kg.
    DryMass,
    /// The whole flight time, from below, in days.
    LeastFlightTime,
    /// The excess speed at the last body, in km/s.
    ArrivalSpeed,
    /// The angle at the last body between the Sun and the arriving spacecraft, in degrees.
    PhaseAngle,
    /// The angle at Earth between the Sun and the last body, in degrees.
    Elongation,
    /// The Δv that a leg asks of the electric engine beyond its thrust, in km/s.
    Thrust,
    /// A burn for which there is no chemical engine, in km/s.
    Impulse,
    /// The same, to set out on a leg.
    DepartureSpeed,
    /// How far a leg flown with continuous thrust ends from its target, in km.
    PositionMiss,
    /// The same in velocity, in km/s.
    VelocityMiss,
    /// How far the companion's arrival is on the wrong side of the main spacecraft's, in days.
    ArrivalOrder,
    /// How many limits the companion breaks. Its own itinerary lists them.
    Companion,
    /// The excess speed at a gravity assist, at either end of a return to a planet, or at a launch before a deep-space burn, from below, in km/s.
    FlybySpeed,
    /// The angle at Earth between the Sun and an encounter, in degrees.
    EncounterConjunction,
    /// The same for a deep-space burn.
    BurnConjunction,
    /// The time between a deep-space burn and the nearer encounter, in days.
    BurnSpacing,
    /// How far the arrival of a day of a launch period is from the date that is held, in days.
    HeldArrival,
    /// A flyby's altitude, from above, in km.
    HighestAltitude,
    /// The excess speed at an encounter, in km/s.
    EncounterSpeed,
    /// The spacecraft's revolutions on a resonant leg.
    Revolutions,
    /// Of the orbit after the last flyby, in AU.
    Perihelion,
    /// Of the same orbit, in AU.
    Aphelion,
    /// Of the same orbit, in days.
    Period,
    /// Of the same orbit, to the ecliptic, in degrees.
    Inclination,
    /// The least distance from the centre of the central planet, against its radius, in km.
    PlanetSurface,
    /// The same, against the mission's own limit.
    Periapsis,
    /// Of the parking orbit, to the planet's equator, in degrees.
    ParkingInclination,
    /// The revolutions of a low-thrust leg about the Sun, whose whole number is given.
    WholeRevolutions,
    /// A thrust history that is only an estimate, or whose integration was cut short: 1 where 0 is allowed.
    Unflown,
}

impl Limit {
    /// The mission's field that sets it, or else what it limits.
    pub(crate) fn field(self) -> &'static str {
        let what = self.wording().0;
        let field = what
            .strip_suffix(')')
            .and_then(|what| what.rsplit_once('('));
        field.map_or(what, |(_, field)| field)
    }

    /// What is limited, with the mission's field; its unit, as it follows a number; and its usual decimals.
    pub(crate) fn wording(self) -> (&'static str, &'static str, usize) {
        match self {
            Self::LaunchC3 => ("the launch C3 (max_c3)", " km²/s²", 2),
            Self::LauncherC3 => ("the launch C3 (launcher)", " km²/s²", 2),
            Self::Declination => ("the launch declination (declination_deg)", "°", 2),
            Self::FlybyAltitude => ("the flyby altitude (min_altitude_km)", " km", 1),
            Self::FlightTime => ("the flight time (max_days)", " days", 1),
            Self::ArrivalDate => ("the arrival (latest_arrival)", " days", 1),
            Self::Burn => ("a burn (max_burn_km_s)", " km/s", 4),
            Self::TotalDv => ("the total Δv (max_total_dv_km_s)", " km/s", 4),
            Self::SunDistance => ("the distance from the Sun (min_sun_distance_au)", " AU", 4),
            Self::DryMass => ("the delivered mass (dry_mass_kg)", " kg", 1),
            Self::LeastFlightTime => ("the flight time (min_days)", " days", 1),
            Self::ArrivalSpeed => ("the arrival speed (arrival_speed_km_s)", " km/s", 4),
            Self::PhaseAngle => (
                "the phase angle of the approach (max_phase_angle_deg)",
                "°",
                2,
            ),
            Self::Elongation => (
                "the target's angle from the Sun (min_elongation_deg)",
                "°",
                2,
            ),
            Self::Thrust => ("the Δv beyond the engine's thrust", " km/s", 4),
            Self::Impulse | Self::DepartureSpeed => ("a burn with no engine", " km/s", 4),
            Self::PositionMiss => ("the miss of the integrated thrust", " km", 0),
            Self::VelocityMiss => ("the miss of the integrated thrust", " km/s", 4),
            Self::ArrivalOrder => ("the order of arrival (companion.arrives)", " days", 1),
            Self::Companion => ("the limits that the companion breaks", "", 0),
            Self::HeldArrival => ("the miss of the held arrival", " days", 2),
            Self::HighestAltitude => ("the flyby altitude (max_altitude_km)", " km", 1),
            Self::EncounterSpeed => ("the v∞ (vinf_km_s)", " km/s", 4),
            Self::Revolutions => ("the count of revolutions (resonance)", "", 2),
            Self::WholeRevolutions => ("the count of revolutions (revolutions)", "", 2),
            Self::Unflown => ("thrust histories that were not flown", "", 0),
            Self::Perihelion => ("the final perihelion (perihelion_au)", " AU", 4),
            Self::Aphelion => ("the final aphelion (aphelion_au)", " AU", 4),
            Self::Period => ("the final period (period_days)", " days", 2),
            Self::Inclination => ("the final inclination (inclination_deg)", "°", 2),
            Self::PlanetSurface => ("the distance from the planet's centre", " km", 0),
            Self::Periapsis => ("the periapsis (min_periapsis_km)", " km", 0),
            Self::ParkingInclination => (
                "the parking orbit's inclination (parking_inclination_deg)",
                "°",
                2,
            ),
            Self::FlybySpeed => ("the v∞ that leaves the planet", " km/s", 3),
            Self::EncounterConjunction => (
                "the encounter's angle from the Sun (min_sun_earth_probe_deg)",
                "°",
                2,
            ),
            Self::BurnConjunction => (
                "the burn's angle from the Sun (min_sun_earth_probe_deg)",
                "°",
                2,
            ),
            Self::BurnSpacing => (
                "the time between the burn and an encounter (min_days_from_encounter)",
                " days",
                1,
            ),
        }
    }
}

/// A broken limit. Its message says which, where and by how much.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Violation {
    /// Which limit.
    pub limit: Limit,
    /// The leg on which, or at whose end, it is broken, counted from 0.
    pub leg: Option<usize>,
    /// What the trajectory has, in the limit's unit.
    pub value: f64,
    /// What the mission allows.
    pub allowed: f64,
}

/// At least the `usual` decimals, and as many as show that a miss is not zero.
fn decimals_for(miss: f64, usual: usize) -> usize {
    const MOST: usize = 12;
    (usual..MOST)
        .find(|decimals| miss >= 0.1_f64.powi(*decimals as i32))
        .unwrap_or(MOST)
}

impl Violation {
    /// Counted from 1.
    fn leg_number(&self) -> usize {
        self.leg.unwrap_or(0) + 1
    }

    /// The message for Δv that no engine on board gives.
    fn lack(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause = match self.limit {
            Limit::Thrust => "more than the engine can give; it needs more thrust or more time",
            Limit::DepartureSpeed => {
                "at its start, which neither the launcher (max_c3) nor a chemical engine (spacecraft.isp_s) gives"
            }
            _ => "in one burn, which only a chemical engine (spacecraft.isp_s) could give",
        };
        let number = self.leg_number();
        let (amount, unit) = if self.value < 0.1 {
            (1e3 * self.value, "m/s")
        } else {
            (self.value, "km/s")
        };
        write!(f, "leg {number} asks for {amount:.3} {unit} {cause}")
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { value, allowed, .. } = *self;
        let miss = (value - allowed).abs();
        let (what, unit, decimals) = match self.limit {
            Limit::FlybyAltitude if value <= -1.0 => {
                return write!(
                    f,
                    "leg {}: the flyby passes {:.0} km under the surface, {miss:.0} km under the limit (min_altitude_km) of {allowed} km",
                    self.leg_number(),
                    -value
                );
            }
            Limit::SunDistance if allowed <= SUN_RADIUS_AU => {
                return write!(f, "leg {} passes through the Sun", self.leg_number());
            }
            Limit::PlanetSurface => {
                let number = self.leg_number();
                return write!(
                    f,
                    "leg {number} passes through the planet, {miss:.0} km under its surface"
                );
            }
            Limit::FlybySpeed => {
                return write!(
                    f,
                    "leg {}: with a v∞ of {:.3} km/s the spacecraft only rides along with the planet; a flyby, a return or a coast to a deep-space burn needs at least {allowed} km/s",
                    self.leg_number(),
                    (value * 1e3).floor() / 1e3
                );
            }
            Limit::ArrivalOrder => {
                let decimals = decimals_for(miss, 1);
                return write!(
                    f,
                    "the companion arrives out of order (companion.arrives), by {miss:.decimals$} days"
                );
            }
            Limit::Aphelion | Limit::Period if value > 1e8 => {
                let (what, unit, _) = self.limit.wording();
                return write!(
                    f,
                    "the final orbit escapes the Sun, but {what} may be {allowed}{unit} at most"
                );
            }
            Limit::Unflown => {
                return write!(f, "the thrust is only estimated, and has not been flown");
            }
            Limit::Companion => return write!(f, "the companion breaks {value} of its limits"),
            Limit::Thrust | Limit::Impulse | Limit::DepartureSpeed => return self.lack(f),
            Limit::ArrivalDate => {
                let [date, latest] =
                    [value, allowed].map(|days| Epoch::from_tdb_s(days * DAY_S).utc_text());
                let decimals = decimals_for(miss, 1);
                return write!(
                    f,
                    "the arrival (latest_arrival) is at {date} UTC, {miss:.decimals$} days after the limit of {latest}"
                );
            }
            limit => limit.wording(),
        };
        let decimals = decimals_for(miss, decimals);
        let allowed = (allowed * 1e9).round() / 1e9;
        if let Some(leg) = self.leg {
            write!(f, "leg {}: ", leg + 1)?;
        }
        let side = if value > allowed { "over" } else { "under" };
        write!(
            f,
            "{what} is {value:.decimals$}{unit}, {miss:.decimals$}{unit} {side} the limit of {allowed}{unit}"
        )
    }
}

/// No path may pass nearer.
pub(crate) const SUN_RADIUS_AU: f64 = SUN_RADIUS_KM / AU_KM;

#[cfg(test)]
mod tests {
    use super::*;

    fn message(limit: Limit, value: f64, allowed: f64) -> String {
        let leg = Some(0);
        Violation {
            limit,
            leg,
            value,
            allowed,
        }
        .to_string()
    }

    #[test]
    fn a_small_miss_is_never_printed_as_zero() {
        assert_eq!(
            message(Limit::FlybyAltitude, 299.996, 300.0),
            "leg 1: the flyby altitude (min_altitude_km) is 299.996 km, 0.004 km under the limit of 300 km"
        );
        assert!(message(Limit::LaunchC3, 2e-5, 0.0).contains(" 0.00002 km²/s² over"));
    }

    #[test]
    fn the_suns_own_radius_is_not_quoted_as_a_limit() {
        assert_eq!(
            message(Limit::SunDistance, 0.001, SUN_RADIUS_AU),
            "leg 1 passes through the Sun"
        );
        assert!(message(Limit::SunDistance, 0.01, 0.1 / 3.0).ends_with("0.033333333 AU"));
    }
}
