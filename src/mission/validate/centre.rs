//! The checks of the centre: that the bodies belong to it, and that nothing is asked which needs another.

use super::{ALTITUDE_KM, Check, MAX_LEGS};
use crate::bodies::{Body, Planet};
use crate::mission::centre::{Centre, LEAST_LOOP_DAYS};
use crate::mission::route::Arrival;
use crate::mission::{Fidelity, FlybyModel, Term};

/// No orbit with less energy reaches the Moon, even at its perigee.
const LEAST_LUNAR_C3: f64 = -2.2;

/// The field that names the body of an encounter.
fn body_field(encounter: usize) -> String {
    match encounter.checked_sub(1) {
        None => "launch.body".into(),
        Some(leg) => format!("legs[{leg}].to"),
    }
}

impl Check<'_> {
    pub(super) fn centre(&mut self) {
        let mission = self.mission;
        if mission.legs.len() > MAX_LEGS {
            return;
        }
        match mission.centre() {
            Centre::Sun => {
                self.satellites();
                self.lunar_legs();
                self.left_out(
                    "limits.min_periapsis_km",
                    mission.limits.min_periapsis_km.is_some(),
                    "it is for a flight about a planet; about the Sun, give min_sun_distance_au",
                );
            }
            Centre::Planet(planet) => {
                self.system(planet);
                self.about_planet(planet);
            }
        }
        self.planet_ends();
    }

    fn left_out(&mut self, field: impl std::fmt::Display, is_given: bool, cause: &str) {
        self.require(field, !is_given, || format!("is given, but {cause}"));
    }

    /// An arc about the Sun cannot reach a moon deep in its planet's well.
    fn satellites(&mut self) {
        let mission = self.mission;
        let planet_of = |body: &Body| body.satellite().map(|moon| moon.planet());
        let first = mission.bodies().find(|body| body.satellite().is_some());
        for (encounter, body) in mission.bodies().enumerate() {
            let Some((planet, first)) = planet_of(body).zip(first) else {
                continue;
            };
            let cause = match planet_of(first).filter(|other| *other != planet) {
                Some(other) => format!(
                    "{first} is a moon of {other}, and no leg joins the moons of two planets"
                ),
                None if mission.natural_centre() != Centre::Sun => {
                    "the centre is the Sun; leave centre out".into()
                }
                None => format!(
                    "this flight goes round the Sun; write {planet} instead, and fly among its moons as a mission of its own"
                ),
            };
            // Where two planets' moons are mixed, that is the one thing to say.
            let is_mixed = (mission.bodies().filter_map(planet_of)).any(|other| other != planet);
            if !is_mixed || planet_of(first) != Some(planet) {
                let complaint = format!("is {body}, a moon of {planet}, but {cause}");
                self.refuse(body_field(encounter), complaint);
            }
        }
    }

    /// Refuses the legs between Earth and the Moon that a flight about the Sun cannot have.
    ///
    /// JUICE flew two kinds that are allowed: a loop about the Sun from Earth to a flyby of the Moon,
    /// and from there a hop of a day to a flyby of Earth, too fast for Earth to bend it much. The third is
    /// the way out from a parking orbit.
    fn lunar_legs(&mut self) {
        let mission = self.mission;
        let is_flyby = |encounter: usize| {
            (1..mission.legs.len()).contains(&encounter) && mission.stay_at(encounter).is_none()
        };
        let departs = mission.has_lunar_departure();
        for (index, leg) in mission.legs.iter().enumerate() {
            if !mission.joins_earth_and_moon(index) || (departs && index == 0) {
                continue;
            }
            let at_moon = index + usize::from(leg.to.planet() == Some(Planet::Moon));
            let is_hop = is_flyby(index) && is_flyby(index + 1) && !(departs && index == 1);
            let is_loop = is_flyby(at_moon) && mission.is_long_flight(index);
            self.require(body_field(index + 1), is_hop || is_loop, || {
                let remedy = match mission.natural_centre() {
                    Centre::Sun => format!("About the Sun, the Moon can be flown by on the way out from the launch, just before or after a flyby of Earth, or on a loop whose days are at least {LEAST_LOOP_DAYS}"),
                    Centre::Planet(_) => "Leave centre out".into(),
                };
                format!(
                    "is {}, from {}: that flight is an orbit about Earth, and this mission's centre is the Sun. {remedy}",
                    leg.to,
                    mission.body(index)
                )
            });
        }
        if departs {
            let cause = "the Moon is flown by on the way out";
            let onward = &mission.legs[1];
            self.require("legs[1].dsm", !onward.dsm, || {
                format!("is true, but {cause}, and the leg after that must be a plain coast")
            });
            self.require("legs[1].to", onward.to.place().is_none(), || {
                format!("is {}, but {cause}, and must lead to a body", onward.to)
            });
            self.require("legs[1].to", onward.to != mission.legs[0].to, || {
                format!("is Moon again, but {cause}, and must lead to another body")
            });
            self.require("fidelity", mission.fidelity != Fidelity::Perturbed, || {
                format!("is perturbed, whose legs leave out Earth's pull, but {cause}; it must be conic or continuous")
            });
            self.chemical_and_alone(cause);
        }
    }

    /// Every body is a moon of the planet, but for the planet itself at either end.
    fn system(&mut self, planet: Planet) {
        let (mission, centre) = (self.mission, Centre::Planet(planet));
        for (encounter, body) in mission.bodies().enumerate() {
            let is_end = encounter == 0 || encounter == mission.legs.len();
            let complaint = if !centre.is(body) && !centre.has_moon(body) {
                let moons = Vec::from_iter(centre.moons().iter().map(Body::to_string));
                format!(
                    "the centre is {planet}; it must be {planet} or {}",
                    moons.join(", ")
                )
            } else if centre.is(body) && !is_end {
                "it is the centre, which can only be the first or the last body".into()
            } else if centre.is(body) && encounter > 0 && centre.is(mission.body(encounter - 1)) {
                "it is the centre, and the leg begins there too; a moon must come between".into()
            } else {
                continue;
            };
            self.refuse(body_field(encounter), format!("is {body}, but {complaint}"));
        }
    }

    /// Refuses what is modelled about the Sun alone.
    fn about_planet(&mut self, planet: Planet) {
        let (mission, limits) = (self.mission, &self.mission.limits);
        let about = format!("the centre is {planet}");
        self.chemical_and_alone(&about);
        self.within(
            "limits.min_periapsis_km",
            limits.min_periapsis_km,
            planet.radius_km()..=*ALTITUDE_KM.end(),
        );
        self.left_out(
            "limits.min_sun_distance_au",
            limits.min_sun_distance_au.is_some(),
            &format!("{about}; min_periapsis_km keeps a flight away from that"),
        );
        self.left_out(
            "launch.declination_deg",
            mission.launch.declination_deg.is_some() && mission.injection().is_none(),
            &format!("{about}, and no asymptote leaves Earth"),
        );
        self.require("arrival", mission.arrival.orbit().is_none(), || {
            format!("is an Orbit about the Sun, but {about}")
        });
        let leaves_earth = mission.is_cislunar() && mission.injection().is_some();
        let least_c3 = mission.spacecraft.launcher.first().map(|first| first.0);
        self.require(
            "spacecraft.launcher",
            least_c3.is_none_or(|c3| leaves_earth && c3 <= LEAST_LUNAR_C3),
            || match leaves_earth {
                true => format!("has no mass for a C3 under {}; a flight to the Moon needs a list that begins at {LEAST_LUNAR_C3} km²/s² or lower", least_c3.unwrap_or(0.0)),
                false => format!("is given, but {about}, and the flight does not begin on Earth"),
            },
        );
        if !mission.is_cislunar() {
            self.require("fidelity", mission.fidelity == Fidelity::Conic, || {
                format!(
                    "is {}, but {about}, where only conics are solved; it must be conic",
                    mission.fidelity.name()
                )
            });
            return;
        }
        self.require("fidelity", mission.fidelity != Fidelity::Perturbed, || {
            "is perturbed, but the Moon's pull reaches too far for its instant flybys; leave it out, and the flight is integrated whole".into()
        });
        self.require("flyby_model", mission.flyby_model == FlybyModel::Periapsis, || {
            "must be Periapsis between Earth and the Moon, where the flyby is integrated with its real burn".into()
        });
        for (index, leg) in mission.legs.iter().enumerate() {
            let is_return = mission.coasts_back(index) && leg.to.planet() == Some(Planet::Moon);
            self.require(body_field(index + 1), !is_return, || {
                "is Moon, from the Moon; about Earth, only the way there and the way home are solved, with a flyby or a stay between".into()
            });
        }
        self.left_out(
            "pareto.objectives",
            mission.pareto.is_wanted(),
            "a front is traced with conics, which are too rough between Earth and the Moon; give cost.time a weight instead",
        );
        for (name, limit) in [
            ("min_sun_earth_probe_deg", limits.min_sun_earth_probe_deg),
            ("min_elongation_deg", limits.min_elongation_deg),
        ] {
            self.left_out(
                format_args!("limits.{name}"),
                limit.is_some(),
                "the Sun cannot come between Earth and the Moon",
            );
        }
    }

    fn chemical_and_alone(&mut self, cause: &str) {
        let mission = self.mission;
        for (index, leg) in mission.legs.iter().enumerate() {
            self.require(
                format_args!("legs[{index}].low_thrust"),
                !leg.low_thrust,
                || {
                    format!(
                        "is true, but {cause}, and low thrust is flown under the Sun's pull alone"
                    )
                },
            );
        }
        self.left_out(
            "companion",
            mission.companion.is_some(),
            &format!(
                "{cause}, and a companion shares only a launch straight into orbit about the Sun"
            ),
        );
    }

    /// A leg between a planet and its moon is one coast of less than a revolution.
    fn planet_ends(&mut self) {
        let (mission, launch) = (self.mission, &self.mission.launch);
        let (injection, homecoming) = (mission.injection(), mission.homecoming());
        let field = "launch.parking_inclination_deg";
        self.bounds(field, launch.parking_inclination_deg, 0.0..=180.0);
        self.left_out(
            field,
            launch.parking_inclination_deg.is_some() && injection.is_none(),
            "only a parking orbit that is left for one of the planet's moons has a plane; bound declination_deg instead",
        );
        for (name, is_given) in [
            ("declination_deg", launch.declination_deg.is_some()),
            ("site_latitude_deg", launch.site_latitude_deg.is_some()),
        ] {
            self.left_out(
                format_args!("launch.{name}"),
                is_given && injection.is_some(),
                "a flight to a moon has no asymptote; give parking_inclination_deg instead",
            );
        }
        for (index, leg) in mission.legs.iter().enumerate() {
            let Some(end) = mission.planet_end_of(index) else {
                continue;
            };
            let cause = format!(
                "a leg between {} and a moon is one coast, of less than a revolution",
                end.planet
            );
            self.left_out(format_args!("legs[{index}].dsm"), leg.dsm, &cause);
            self.left_out(
                format_args!("legs[{index}].max_revs"),
                leg.max_revs > 0,
                &cause,
            );
            let is_outbound = injection.is_some() && index == 0;
            let moon = mission.body(index + usize::from(is_outbound));
            let Some(highest_km) = moon.moon_orbit().map(|orbit| 0.5 * orbit.radius_km) else {
                continue;
            };
            let field = if is_outbound {
                "launch.parking_altitude_km"
            } else {
                "arrival"
            };
            self.require(field, end.radius_km <= highest_km, || {
                format!(
                    "is {:.0} km from the centre of {}; it must be within {highest_km:.0} km, half way to {moon}",
                    end.radius_km, end.planet
                )
            });
        }
        self.left_out(
            "cost.synodicity",
            mission.cost.synodicity > 0.0
                && !mission.cost.off.contains(&Term::Synodicity)
                && injection.or(homecoming).is_some(),
            "it compares the v∞ at the two ends, and a flight between a planet and its moon has none at the planet",
        );
        let (Some(end), Some(last)) = (homecoming, mission.legs.len().checked_sub(1)) else {
            return;
        };
        let cause = format!(
            "the flight never leaves {}, and so has no v∞ there",
            end.planet
        );
        let limits = &mission.limits;
        for (field, is_given) in [
            (
                format!("legs[{last}].vinf_km_s"),
                mission.legs[last].vinf_km_s.is_some(),
            ),
            (
                "limits.arrival_speed_km_s".into(),
                limits.arrival_speed_km_s.is_some(),
            ),
            (
                "limits.max_phase_angle_deg".into(),
                limits.max_phase_angle_deg.is_some(),
            ),
        ] {
            self.left_out(field, is_given, &cause);
        }
        let is_defined = mission.arrival != Arrival::Rendezvous || end.planet == Planet::Earth;
        self.require("arrival", is_defined, || {
            format!("is Rendezvous, but {cause}; it must be Entry, Capture or Flyby")
        });
        self.require(
            "arrival.flight_path_deg",
            end.flight_path_rad.cos() > 0.01,
            || "is straight down, where the orbit has no plane; it must be from -89 to 0".into(),
        );
    }
}
