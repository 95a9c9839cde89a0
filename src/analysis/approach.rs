//! How a body is approached: the aim point, the orbit's plane, the rings and an entry.
//!
//! S is the incoming asymptote's direction, T = S × (the ecliptic's pole), normalised, and R = S × T.
//! A hyperbola of periapsis rₚ with the unit angular momentum h is aimed at
//!
//! ```text
//! B = b S × h,    b² = rₚ (rₚ + 2μ/v∞²),
//! ```
//!
//! and meets the radius r at the speed v = √(v∞² + 2μ/r) and the flight-path angle cos γ = b v∞/(r v).

use std::f64::consts::PI;

use crate::astro::Vec3;
use crate::astro::frames::latitude_deg;
use crate::bodies::shape::{Shape, reference_pole};
use crate::bodies::{Body, Planet};
use crate::dynamics::flyby::{Hyperbola, turning_normal};
use crate::itinerary::{Encounter, Itinerary};
use crate::mission::{Arrival, Fidelity, Mission};

/// The inner and outer radius of the rings that no spacecraft should cross, from the tables of the PDS
/// Ring-Moon Systems Node: Saturn's D ring to its F ring, and Uranus's ring 6 to the far side of its ε ring.
pub(crate) fn rings_km(planet: Planet) -> Option<(f64, f64)> {
    match planet {
        Planet::Saturn => Some((66_900.0, 140_600.0)),
        Planet::Uranus => Some((41_800.0, 51_600.0)),
        _ => None,
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Approach {
    /// Of the incoming v∞, from the planet's equator or, at a small body, from the ecliptic. A moon of
    /// Jupiter or Saturn shares its planet's. None at the central planet, where there is no v∞.
    pub(crate) declination_deg: Option<f64>,
    /// None where the model has no periapsis.
    pub(crate) aim: Option<Aim>,
    pub(crate) entry: Option<Entry>,
}

/// The hyperbola about a planet. Angles are from its IAU north pole and equator.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Aim {
    pub(crate) b_dot_t_km: f64,
    pub(crate) b_dot_r_km: f64,
    pub(crate) inclination_deg: f64,
    pub(crate) periapsis_latitude_deg: f64,
    /// At a planet with rings, the crossing of their plane that is in them or nearest to them.
    pub(crate) ring_crossing: Option<RingCrossing>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct RingCrossing {
    pub(crate) radius_km: f64,
    pub(crate) is_in_rings: bool,
    pub(crate) rings_km: (f64, f64),
    /// Where the plane is the designer's to choose: B·T and B·R of the nearest aim that clears the rings.
    pub(crate) clear_aim_km: Option<[f64; 2]>,
}

/// At the entry altitude, relative to the planet's centre and not to its turning air.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Entry {
    /// After any braking.
    pub(crate) speed_km_s: f64,
    pub(crate) flight_path_deg: f64,
}

impl Approach {
    /// None where nothing arrives, and at a mere point in space.
    pub(crate) fn at(mission: &Mission, itinerary: &Itinerary, encounter: usize) -> Option<Self> {
        let met = itinerary.encounters.get(encounter)?;
        if encounter > 0 && itinerary.centre.is(&met.body) {
            return Self::home(mission, itinerary);
        }
        let vinf = Vec3::from(met.vinf_in_km_s?);
        if met.body.place().is_some() || vinf.norm() < 1e-3 {
            return None;
        }
        let pole = reference_pole(spinning_with(&met.body), met.tdb_s);
        let arrival =
            (mission.stay_at(encounter)).map_or(mission.arrival, |stay| stay.arrival_at(&met.body));
        let ending = met.vinf_out_km_s.is_none().then_some(arrival);
        let entry = ending.and_then(|arrival| entry(met, vinf.norm(), arrival));
        let pass = spinning_with(&met.body).and_then(|planet| {
            let periapsis_km = entry
                .map(|(_, periapsis_km)| periapsis_km)
                .or(met.periapsis_km)?;
            Some(Pass::of(itinerary, encounter, planet, periapsis_km, ending))
        });
        Some(Self {
            declination_deg: Some(latitude_deg(vinf, pole)),
            aim: pass.map(|pass| pass.aim()),
            entry: entry.map(|(entry, _)| entry),
        })
    }

    /// An entry at the central planet, as it was flown.
    fn home(mission: &Mission, itinerary: &Itinerary) -> Option<Self> {
        let is_entry = matches!(mission.arrival, Arrival::Entry { .. } | Arrival::Rendezvous);
        let (state, last) = (itinerary.homecoming()?, itinerary.encounters.last()?);
        is_entry.then(|| Self {
            declination_deg: None,
            aim: None,
            entry: Some(Entry {
                speed_km_s: state.v().norm() - last.dv_km_s,
                flight_path_deg: latitude_deg(state.v(), state.r().normalize()),
            }),
        })
    }
}

/// The planet whose pole a body has: itself or, within a degree or so, the one that it keeps its face to.
fn spinning_with(body: &Body) -> Option<Planet> {
    (body.planet()).or(body.satellite().map(|moon| moon.planet()))
}

/// With the periapsis of the path as it would be without air. Unless the mission states an angle, that
/// grazes the surface, which is near what capsules fly: −8° at Earth.
fn entry(met: &Encounter, vinf_km_s: f64, arrival: Arrival) -> Option<(Entry, f64)> {
    let Arrival::Entry {
        max_speed_km_s,
        altitude_km,
        flight_path_deg,
    } = arrival
    else {
        return None;
    };
    let (mu, surface_km) = (met.body.mu_km3_s2(), met.body.radius_km());
    let speed_km_s = |r_km: f64| (vinf_km_s.powi(2) + 2.0 * mu / r_km).sqrt();
    let entry_km = surface_km + altitude_km;
    let most_momentum = entry_km * speed_km_s(entry_km);
    let cos = flight_path_deg.map_or_else(
        || (surface_km * speed_km_s(surface_km) / most_momentum).min(1.0),
        |angle_deg| angle_deg.to_radians().cos(),
    );
    let (b_km, semi_axis_km) = (most_momentum * cos / vinf_km_s, mu / vinf_km_s.powi(2));
    let entry = Entry {
        speed_km_s: speed_km_s(entry_km).min(max_speed_km_s),
        flight_path_deg: flight_path_deg.unwrap_or(-cos.acos().to_degrees()),
    };
    (surface_km > 0.0).then_some((entry, b_km.hypot(semi_axis_km) - semi_axis_km))
}

/// B·T and B·R.
pub(super) fn aim_point_km(inbound: &Hyperbola) -> [f64; 2] {
    let s = inbound.vinf_in_km_s.normalize();
    let t = turning_normal(s, Vec3::z());
    let b_km = s.cross(&inbound.normal) * impact_parameter_km(inbound, inbound.periapsis_km);
    [b_km.dot(&t), b_km.dot(&s.cross(&t))]
}

/// How far from the centre the hyperbola would be aimed to have this periapsis.
pub(super) fn impact_parameter_km(inbound: &Hyperbola, periapsis_km: f64) -> f64 {
    let semi_axis_km = inbound.mu_km3_s2 / inbound.vinf_in_km_s.norm_squared();
    (periapsis_km * (periapsis_km + 2.0 * semi_axis_km)).sqrt()
}

/// The two-body path near a planet.
#[derive(Clone, Copy)]
struct Pass {
    rings_km: Option<(f64, f64)>,
    pole: Vec3,
    inbound: Hyperbola,
    /// Of the conic after periapsis; none if the flight ends before.
    outbound_eccentricity: Option<f64>,
    /// Whether the plane may be turned about the asymptote at no cost.
    is_plane_free: bool,
}

impl Pass {
    /// An arrival's plane is as it was integrated or else as a refinement would begin it: with the
    /// planet's spin, as near its equator as the asymptote allows.
    fn of(
        itinerary: &Itinerary,
        encounter: usize,
        planet: Planet,
        periapsis_km: f64,
        ending: Option<Arrival>,
    ) -> Self {
        let met = &itinerary.encounters[encounter];
        let (shape, mu_km3_s2) = (Shape::of(planet, met.tdb_s), met.body.mu_km3_s2());
        let [incoming, outgoing] =
            [met.vinf_in_km_s, met.vinf_out_km_s].map(|vinf| Vec3::from(vinf.unwrap_or_default()));
        let flown = (itinerary.arcs.iter().rfind(|arc| arc.leg + 1 == encounter))
            .filter(|_| itinerary.fidelity == Fidelity::Continuous)
            .map(|arc| {
                (arc.end.r() - met.body_state.r()).cross(&(arc.end.v() - met.body_state.v()))
            });
        let normal = match ending {
            None => turning_normal(incoming, outgoing),
            Some(_) => turning_normal(incoming, flown.unwrap_or(shape.spin_axis()))
                .cross(&incoming)
                .normalize(),
        };
        let unpowered = |vinf: Vec3| 1.0 + periapsis_km * vinf.norm_squared() / mu_km3_s2;
        Self {
            rings_km: met.body.planet().and_then(rings_km),
            pole: shape.pole,
            inbound: Hyperbola {
                mu_km3_s2,
                vinf_in_km_s: incoming,
                periapsis_km,
                normal,
            },
            outbound_eccentricity: match ending {
                None => Some(unpowered(outgoing)),
                Some(Arrival::Capture { eccentricity, .. }) => Some(eccentricity),
                Some(Arrival::Entry { .. }) => None,
                Some(_) => Some(unpowered(incoming)),
            },
            is_plane_free: ending.is_some(),
        }
    }

    fn aim(&self) -> Aim {
        let [b_dot_t_km, b_dot_r_km] = aim_point_km(&self.inbound);
        Aim {
            b_dot_t_km,
            b_dot_r_km,
            inclination_deg: 90.0 - latitude_deg(self.inbound.normal, self.pole),
            periapsis_latitude_deg: latitude_deg(self.inbound.towards_periapsis(), self.pole),
            ring_crossing: self
                .rings_km
                .and_then(|rings_km| self.ring_crossing(rings_km)),
        }
    }

    /// The radii at which the equator's plane is crossed: r = rₚ(1 + e)/(1 + e cos ν) at each node's
    /// true anomaly ν, if the path gets there.
    fn crossings_km(&self) -> impl Iterator<Item = f64> {
        let (inbound, node) = (self.inbound, self.pole.cross(&self.inbound.normal));
        let x = inbound.towards_periapsis();
        let after_rad = node
            .dot(&inbound.normal.cross(&x))
            .atan2(node.dot(&x))
            .rem_euclid(PI);
        let nodes = [
            (after_rad - PI, Some(inbound.eccentricity())),
            (after_rad, self.outbound_eccentricity),
        ];
        nodes.into_iter().filter_map(move |(anomaly_rad, e)| {
            let divisor = 1.0 + e? * anomaly_rad.cos();
            (divisor > 0.0).then_some(inbound.periapsis_km * (1.0 + e?) / divisor)
        })
    }

    fn ring_crossing(&self, rings_km: (f64, f64)) -> Option<RingCrossing> {
        let clearance_km = |r_km: &f64| (rings_km.0 - r_km).max(r_km - rings_km.1);
        let is_clear = |pass: &Self| pass.crossings_km().all(|r_km| clearance_km(&r_km) > 0.0);
        let radius_km = self
            .crossings_km()
            .min_by(|a, b| clearance_km(a).total_cmp(&clearance_km(b)))?;
        let is_in_rings = !is_clear(self);
        let turns_deg = (1..=180).flat_map(|turn_deg| [turn_deg, -turn_deg]);
        let clear = (turns_deg.take_while(|_| is_in_rings && self.is_plane_free))
            .map(|turn_deg| self.turned(f64::from(turn_deg).to_radians()))
            .find(is_clear);
        Some(RingCrossing {
            radius_km,
            is_in_rings,
            rings_km,
            clear_aim_km: clear.map(|pass| aim_point_km(&pass.inbound)),
        })
    }

    /// With its plane turned about the incoming asymptote.
    fn turned(mut self, angle_rad: f64) -> Self {
        let Hyperbola {
            vinf_in_km_s,
            normal,
            ..
        } = self.inbound;
        self.inbound.normal =
            normal * angle_rad.cos() + vinf_in_km_s.normalize().cross(&normal) * angle_rad.sin();
        self
    }
}
