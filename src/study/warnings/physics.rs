//! Where an itinerary keeps its limits, but is not what it seems.

use crate::astro::Vec3;
use crate::astro::time::Epoch;
use crate::bodies::{Body, Planet};
use crate::cost::charges::burn_under_surcharge_km_s;
use crate::itinerary::{BurnKind, Encounter, Itinerary, Limit};
use crate::mission::{Arrival, Centre, Fidelity, FlybyModel, Mission};

/// A burn below this is not worth a remark.
const NOTABLE_KM_S: f64 = 0.02;
/// A burn above this, where a trim was expected, is worth letting the search place.
const WORTH_PLACING_KM_S: f64 = 0.05;
/// A burn at a flyby above this is worth trying to replace by a smaller one far from the planet.
const WORTH_LEVERAGING_KM_S: f64 = 0.1;

pub(super) fn warnings(mission: &Mission, itinerary: &Itinerary) -> Vec<String> {
    let result = Inspected { mission, itinerary };
    let flybys = || (0..mission.legs.len().saturating_sub(1)).filter_map(|leg| result.flyby(leg));
    let mut warnings: Vec<_> = flybys()
        .filter_map(|flyby| result.impossible(flyby))
        .collect();
    warnings.extend(flybys().filter_map(|flyby| result.idle_or_surcharged(flyby)));
    warnings.extend(result.unbound_orbits());
    warnings.extend(result.lunar());
    warnings.extend(result.idle_launch());
    warnings.extend(result.slow_ends());
    warnings.extend((0..mission.legs.len()).filter_map(|leg| result.hampered_return(leg)));
    warnings
}

struct Inspected<'a> {
    mission: &'a Mission,
    itinerary: &'a Itinerary,
}

/// The gravity assist that ends a leg.
#[derive(Clone, Copy)]
struct Flyby<'a> {
    leg: usize,
    encounter: &'a Encounter,
    periapsis_km: f64,
    slower_km_s: f64,
}

impl Flyby<'_> {
    fn name(self) -> String {
        format!(
            "the flyby of {} on {}",
            self.encounter.body,
            self.encounter.epoch().date_text()
        )
    }
}

impl Inspected<'_> {
    fn flyby(&self, leg: usize) -> Option<Flyby<'_>> {
        let encounter =
            (self.itinerary.encounters.get(leg + 1)).filter(|met| met.body.can_assist())?;
        let speeds =
            [encounter.vinf_in_km_s?, encounter.vinf_out_km_s?].map(|vinf| Vec3::from(vinf).norm());
        Some(Flyby {
            leg,
            encounter,
            periapsis_km: encounter.periapsis_km?,
            slower_km_s: speeds[0].min(speeds[1]),
        })
    }

    fn breaks(&self, limit: Limit, leg: usize) -> bool {
        (self.itinerary.violations.iter())
            .any(|broken| (broken.limit, broken.leg) == (limit, Some(leg)))
    }

    fn impossible(&self, flyby: Flyby<'_>) -> Option<String> {
        let (name, body) = (flyby.name(), &flyby.encounter.body);
        let altitude_km = flyby.periapsis_km - body.radius_km();
        let lowest_km = self.mission.legs[flyby.leg].lowest_altitude_km();
        let least_km_s = self.itinerary.centre.least_vinf_km_s(body);
        // A limit that is broken has told of it already.
        let is_unlimited = !self.breaks(Limit::FlybyAltitude, flyby.leg);
        let is_only_charged = self.mission.flyby_model == FlybyModel::SpeedMatch && is_unlimited;
        let remedy = if is_only_charged {
            "; SpeedMatch only charges for a low pass, while flyby_model: Periapsis forbids it"
        } else {
            ""
        };
        if altitude_km <= -1.0 && is_unlimited {
            Some(format!(
                "{FATAL}: {name} passes {:.0} km under the surface{remedy}",
                -altitude_km
            ))
        } else if flyby.slower_km_s < least_km_s * (1.0 - 1e-9)
            && !self.breaks(Limit::FlybySpeed, flyby.leg)
        {
            Some(format!(
                "{FATAL}: {name} has a v∞ of {:.3} km/s, so the spacecraft never leaves the planet; a gravity assist needs at least {least_km_s} km/s. Run the mission again",
                flyby.slower_km_s
            ))
        } else {
            (is_only_charged && altitude_km <= lowest_km - 1.0).then(|| {
                format!("{name} is at an altitude of {altitude_km:.0} km, below its lowest of {lowest_km:.0} km{remedy}")
            })
        }
    }

    fn idle_or_surcharged(&self, flyby: Flyby<'_>) -> Option<String> {
        let (name, encounter) = (flyby.name(), flyby.encounter);
        let sphere_km = encounter.body.sphere_of_influence_km();
        if flyby.periapsis_km > sphere_km {
            return Some(format!(
                "{name} is at {}, outside the sphere of influence of {}, so its gravity does nothing; try the route without it",
                distance_text(flyby.periapsis_km),
                distance_text(sphere_km)
            ));
        }
        let burn_km_s = burn_under_surcharge_km_s(self.mission, flyby.leg, encounter)
            .filter(|burn_km_s| encounter.dv_km_s - burn_km_s > NOTABLE_KM_S)?;
        Some(format!(
            "{name} is charged {:.3} km/s for a burn of {burn_km_s:.3}, which is what the launch or the arrival beside it would be charged for the same change of v∞",
            encounter.dv_km_s
        ))
    }

    /// The parking orbits at launch and of stays, and the capture orbit.
    fn unbound_orbits(&self) -> Vec<String> {
        let (mission, launch) = (self.mission, &self.mission.launch);
        let parked = |body: &Body, (altitude_km, eccentricity): (f64, f64)| {
            unbound(
                "parking",
                body,
                body.radius_km() + altitude_km,
                eccentricity,
            )
        };
        let at_launch = (launch.parking_altitude_km).and_then(|altitude_km| {
            parked(&launch.body, (altitude_km, launch.parking_eccentricity))
        });
        let at_stays = mission
            .legs
            .iter()
            .filter_map(|leg| parked(&leg.to, leg.stay?.orbit()?));
        let at_arrival = match mission.arrival {
            Arrival::Capture {
                periapsis_km,
                eccentricity,
            } if mission.target().place().is_none() => {
                unbound("capture", mission.target(), periapsis_km, eccentricity)
            }
            _ => None,
        };
        at_launch
            .into_iter()
            .chain(at_stays)
            .chain(at_arrival)
            .collect()
    }

    fn lunar(&self) -> Option<String> {
        let meets_moon = self
            .mission
            .bodies()
            .any(|body| body.planet() == Some(Planet::Moon));
        let is_about_earth =
            self.itinerary.injection().is_some() || !self.itinerary.centre.is_sun();
        (meets_moon && self.itinerary.fidelity != Fidelity::Continuous).then(|| match is_about_earth {
            true => "these conics let the Moon pull only for an instant, so its encounter is off by hours and its altitude is rough; only the continuous fidelity puts that right".into(),
            false => "the Moon is met as if Earth did not pull, which only the continuous fidelity puts right".into(),
        })
    }

    /// With a deep-space burn to come, a conic may wait beside its planet for a better date.
    fn idle_launch(&self) -> Option<String> {
        let (itinerary, origin) = (self.itinerary, &self.mission.launch.body);
        let burn = itinerary
            .burns
            .get(1)
            .filter(|burn| burn.kind == BurnKind::DeepSpace)?;
        let vinf_km_s = itinerary.launch_c3().sqrt();
        let is_idle = origin.can_assist()
            && vinf_km_s < 0.99 * itinerary.centre.least_vinf_km_s(origin)
            && !self.breaks(Limit::FlybySpeed, 0);
        is_idle.then(|| {
            format!(
                "with a launch v∞ of {vinf_km_s:.3} km/s the spacecraft only waits beside {origin} for its burn of {}; a launch window or a launch energy that allows leaving then would be more realistic",
                Epoch::from_tdb_s(burn.tdb_s).date_text()
            )
        })
    }

    /// Those of a refined low-thrust flight, at which a planet is met at its centre.
    fn slow_ends(&self) -> impl Iterator<Item = String> {
        let is_refined =
            self.itinerary.thrust.is_some() && self.itinerary.fidelity == Fidelity::Continuous;
        let is_unfelt = |met: &&Encounter| {
            let mut beside = (self.itinerary.arcs.iter())
                .filter(|arc| self.mission.legs[arc.leg].stay.is_none())
                .filter(|arc| arc.start_tdb_s == met.tdb_s || arc.end_tdb_s == met.tdb_s);
            met.body.planet().is_some() && beside.any(|arc| !arc.third_bodies.contains(&met.body))
        };
        let ends = self.itinerary.encounters.iter().filter(move |_| is_refined);
        ends.filter(is_unfelt).map(|met| {
            format!(
                "the v∞ at {body} on {} is too low to fly from a periapsis, so {body} does not pull on that half of the leg, and the spiral or weak capture there is left out",
                met.epoch().date_text(),
                body = met.body
            )
        })
    }

    /// Without a burn a return comes back with the v∞ that it left with, and without a revolution it
    /// cannot be resonant.
    fn hampered_return(&self, leg: usize) -> Option<String> {
        let (wish, itinerary) = (&self.mission.legs[leg], self.itinerary);
        if wish.dsm || !self.mission.coasts_back(leg) {
            return None;
        }
        let burns_km_s = |kind: BurnKind, legs: &[usize]| -> f64 {
            let burns = itinerary
                .burns
                .iter()
                .filter(|burn| burn.kind == kind && legs.contains(&burn.leg));
            burns.map(|burn| burn.dv_km_s).sum()
        };
        let unasked_km_s = burns_km_s(BurnKind::DeepSpace, &[leg]);
        let at_ends_km_s = burns_km_s(BurnKind::Flyby, &[leg.saturating_sub(1), leg]);
        let is_terminal = leg == 0 || leg + 1 == self.mission.legs.len();
        let start = format!("leg {} returns to {}", leg + 1, wish.to);
        if unasked_km_s > WORTH_PLACING_KM_S {
            Some(format!(
                "{start} by a deep-space burn of {:.0} m/s, too large for a trim; dsm: true would let the search place it where it does most",
                1e3 * unasked_km_s
            ))
        } else if wish.max_revs == 0
            && wish.resonance.is_none()
            && (is_terminal || at_ends_km_s > NOTABLE_KM_S || !itinerary.is_feasible())
        {
            Some(format!(
                "{start} with neither a deep-space burn nor a whole revolution; such a return usually gains from a burn (dsm: true) or a resonance (max_revs: 1)"
            ))
        } else {
            (at_ends_km_s > WORTH_LEVERAGING_KM_S).then(|| {
                format!("{start} and burns {at_ends_km_s:.3} km/s at the flybys beside it; a deep-space burn (dsm: true) usually changes v∞ for much less")
            })
        }
    }
}

fn unbound(role: &str, body: &Body, periapsis_km: f64, eccentricity: f64) -> Option<String> {
    let apoapsis_km = periapsis_km * (1.0 + eccentricity) / (1.0 - eccentricity);
    let sphere_km = body.sphere_of_influence_km();
    let cause = if body.mu_km3_s2() == 0.0 {
        "the body has no mass (mu_km3_s2) to hold it".to_owned()
    } else if eccentricity >= 1.0 {
        "it is a parabola, and leaves the sphere of influence".to_owned()
    } else {
        format!(
            "its apoapsis of {} is outside the sphere of influence of {}, where {} takes the spacecraft away",
            distance_text(apoapsis_km),
            distance_text(sphere_km),
            body.moon_orbit()
                .map_or(Centre::Sun, |orbit| Centre::Planet(orbit.planet))
        )
    };
    (apoapsis_km > sphere_km).then(|| format!("the {role} orbit at {body} is not bound: {cause}"))
}

fn distance_text(km: f64) -> String {
    match km {
        ..1e6 => format!("{km:.0} km"),
        ..1e9 => format!("{:.1} million km", km / 1e6),
        _ => format!("{km:.1e} km"),
    }
}

/// Heads the warnings that no reader may miss.
const FATAL: &str = "THIS CANNOT BE FLOWN";

/// Whether a warning says that the result is impossible, although it keeps the mission's limits.
pub(crate) fn is_fatal(warning: &str) -> bool {
    warning.contains(FATAL)
}
