//! Lambert's problem between Earth and the Moon, integrated.
//!
//! A design states what the conics state: the times, and the angle φ by which each leg's plane is turned
//! about the line to the Moon. The unknowns are each leg's osculating v∞ at the Moon. They fix the perilune,
//! from which the leg is flown to its low end at Earth, backwards if it is the way out. Three equations
//! hold there for each leg:
//!
//! ```text
//! t = the design's time,    (h·e₁, h·e₂) = √(H² − (h·m)²) (cos φ, sin φ),    H = r v cos γ.
//! ```
//!
//! Here h is the angular momentum, m points to the Moon, e₁ and e₂ are square to it, and H is what h must be
//! for the end to have the radius r at the flight-path angle γ. Far from Earth h is all but linear in v∞,
//! unlike a radius or an inclination, so Newton's method converges from the conics' own v∞.

use nalgebra::{DMatrix, DVector};

use crate::astro::flyby::Turn;
use crate::astro::{DAY_S, State, Vec3};
use crate::bodies::Planet;
use crate::bodies::shape::Shape;
use crate::dynamics::flyby::{Hyperbola, turning_normal};
use crate::dynamics::{EarthMoon, FlightError};
use crate::itinerary::Itinerary;
use crate::mission::{Arrival, Launch, Mission, PlanetEnd, equator_pole};
use crate::trajectory::conic::legs::planet_end::{Way, conic};

const MOON_MU: f64 = Planet::Moon.mu_km3_s2();
/// Of the misses, which are scaled to the km/s of v∞ that would mend them: a millisecond, or a few decimetres.
const CLOSED_KM_S: f64 = 3e-9;
const MAX_ITERATIONS: usize = 40;
/// A Newton step in v∞ is cut to this.
const LONGEST_STEP_KM_S: f64 = 0.25;
/// For differences: in km/s, days or radians.
pub(super) const STEP: f64 = 1e-5;

/// A leg that is flown.
#[derive(Clone, Copy)]
pub(super) struct Crossing {
    pub leg: usize,
    pub way: Way,
    pub end: PlanetEnd,
}

impl Crossing {
    pub(super) fn at_moon(&self) -> usize {
        self.leg + usize::from(self.way == Way::Up)
    }

    pub(super) fn at_earth(&self) -> usize {
        self.leg + usize::from(self.way == Way::Down)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Design {
    /// By encounter.
    pub times_tdb_s: Vec<f64>,
    /// By crossing, as are the others.
    pub planes_rad: Vec<f64>,
    /// Three numbers each.
    pub vinfs_km_s: DVector<f64>,
}

impl Design {
    pub(super) fn vinf_km_s(&self, crossing: usize) -> Vec3 {
        self.vinfs_km_s.fixed_rows::<3>(3 * crossing).into()
    }
}

/// One crossing, flown. States are from Earth.
#[derive(Clone, Copy)]
pub(super) struct Ends {
    pub moon: State,
    pub perilune: State,
    pub perilune_km: f64,
    /// Moved to the radius that was asked for, with its energy kept.
    pub low: State,
    /// How far that and the design's time are from where the flight ended.
    pub gap_km: f64,
    pub gap_km_s: f64,
}

#[derive(Clone)]
pub(super) struct Shot {
    pub design: Design,
    pub ends: Vec<Ends>,
    /// The tangential burn of a flyby, negative if it brakes; zero if there is no flyby.
    pub burn_km_s: f64,
    pub misses_km_s: DVector<f64>,
}

pub(super) struct Shooting<'a> {
    pub mission: &'a Mission,
    pub forces: EarthMoon<'a>,
    pub crossings: Vec<Crossing>,
}

/// e₁ and e₂: the normal of the least inclined plane that holds the Moon, and that of the polar one.
fn plane_axes(moon_km: Vec3) -> [Vec3; 2] {
    let polar = moon_km.cross(&equator_pole(Planet::Earth)).normalize();
    [polar.cross(&moon_km.normalize()), polar]
}

/// The angle φ of the plane with this normal.
pub(super) fn plane_rad(moon_km: Vec3, normal: Vec3) -> f64 {
    let [cos, sin] = plane_axes(moon_km).map(|axis| axis.dot(&normal));
    sin.atan2(cos)
}

impl<'a> Shooting<'a> {
    pub(super) fn new(mission: &'a Mission, forces: EarthMoon<'a>) -> Self {
        let crossing = |leg: usize| {
            let is_outbound = mission.legs[leg].to.planet() == Some(Planet::Moon);
            let way = if is_outbound { Way::Up } else { Way::Down };
            Some(Crossing {
                leg,
                way,
                end: mission.planet_end_of(leg)?,
            })
        };
        Self {
            mission,
            forces,
            crossings: (0..mission.legs.len()).filter_map(crossing).collect(),
        }
    }

    /// Whether two crossings share one perilune.
    pub(super) fn has_flyby(&self) -> bool {
        self.crossings.len() == 2 && !self.mission.has_stay()
    }

    /// The planes of an itinerary of any fidelity.
    pub(super) fn planes_rad(&self, itinerary: &Itinerary) -> Vec<f64> {
        let plane = |crossing: &Crossing| {
            let low = match crossing.way {
                Way::Up => itinerary.injection(),
                Way::Down => itinerary.homecoming(),
            };
            let moon_km = itinerary.encounters[crossing.at_moon()].body_state.r();
            low.map_or(0.0, |low| plane_rad(moon_km, low.r().cross(&low.v())))
        };
        self.crossings.iter().map(plane).collect()
    }

    /// With the v∞ of the conics to the Moon's centre.
    pub(super) fn guess(
        &self,
        times_tdb_s: &[f64],
        planes_rad: &[f64],
    ) -> Result<Design, FlightError> {
        /// What the Moon's pull takes off the time to it, about.
        const HASTE_S: f64 = 0.15 * DAY_S;
        let mut vinfs_km_s = Vec::new();
        for (crossing, plane_rad) in self.crossings.iter().zip(planes_rad) {
            let moon = self.forces.moon(times_tdb_s[crossing.at_moon()])?;
            let [level, polar] = plane_axes(moon.r());
            let normal = level * plane_rad.cos() + polar * plane_rad.sin();
            let time_s = times_tdb_s[crossing.leg + 1] - times_tdb_s[crossing.leg];
            let states = conic(
                &crossing.end,
                crossing.way,
                moon.r(),
                normal,
                time_s + HASTE_S.min(0.05 * time_s),
            )
            .ok_or(FlightError::NeverReaches(Planet::Earth))?;
            let far = states[usize::from(crossing.way == Way::Up)];
            vinfs_km_s.extend((far.v() - moon.v()).iter());
        }
        Ok(Design {
            times_tdb_s: times_tdb_s.into(),
            planes_rad: planes_rad.into(),
            vinfs_km_s: vinfs_km_s.into(),
        })
    }

    /// The state from the Moon at each crossing's perilune, and the burn between the two of a flyby.
    fn perilunes(&self, design: &Design) -> (Vec<State>, f64) {
        let at_periapsis = |vinf_in_km_s, periapsis_km, normal| {
            let hyperbola = Hyperbola {
                mu_km3_s2: MOON_MU,
                vinf_in_km_s,
                periapsis_km,
                normal,
            };
            hyperbola.at(0.0).1
        };
        if self.has_flyby() {
            let [incoming, outgoing] = [0, 1].map(|crossing| design.vinf_km_s(crossing));
            let lanes = |vinf: Vec3| <[f64; 3]>::from(vinf).into();
            let radius_km = Turn::<f64>::between(lanes(incoming), lanes(outgoing))
                .powered_periapsis_km(MOON_MU);
            let before = at_periapsis(incoming, radius_km, turning_normal(incoming, outgoing));
            let speed_km_s = (outgoing.norm_squared() + 2.0 * MOON_MU / radius_km).sqrt();
            let after = State::from_vectors(before.r(), before.v().normalize() * speed_km_s);
            return (vec![before, after], speed_km_s - before.v().norm());
        }
        let alone = |(index, crossing): (usize, &Crossing)| {
            // A departure is an arrival flown backwards.
            let sense = if crossing.way == Way::Up { 1.0 } else { -1.0 };
            let vinf = design.vinf_km_s(index) * sense;
            // Behind the Moon and against its spin, as Apollo flew.
            let south = -Shape::of(Planet::Moon, design.times_tdb_s[0]).pole * sense;
            let normal = turning_normal(vinf, south).cross(&vinf).normalize();
            let state = at_periapsis(vinf, self.perilune_km(crossing.at_moon()), normal);
            State::from_vectors(state.r(), state.v() * sense)
        };
        (self.crossings.iter().enumerate().map(alone).collect(), 0.0)
    }

    /// Where the mission begins, stays or ends. If it names no radius, the lowest that it allows.
    fn perilune_km(&self, encounter: usize) -> f64 {
        let (mission, moon) = (self.mission, self.mission.body(encounter));
        let Some(leg) = encounter.checked_sub(1) else {
            let altitude_km =
                (mission.launch.parking_altitude_km).or(Launch::customary_parking_km(moon));
            return moon.radius_km() + altitude_km.unwrap_or_default();
        };
        match (mission.stay_at(encounter)).map_or(mission.arrival, |stay| stay.arrival_at(moon)) {
            Arrival::Capture { periapsis_km, .. } => periapsis_km,
            Arrival::Entry { altitude_km, .. } => moon.radius_km() + altitude_km,
            Arrival::Rendezvous | Arrival::Flyby | Arrival::Orbit(_) => {
                mission.legs[leg].min_periapsis_km()
            }
        }
    }

    pub(super) fn fly(&self, design: Design) -> Result<Shot, FlightError> {
        let (perilunes, burn_km_s) = self.perilunes(&design);
        let (mut ends, mut misses_km_s) = (Vec::new(), Vec::new());
        for ((crossing, near), plane_rad) in
            self.crossings.iter().zip(perilunes).zip(&design.planes_rad)
        {
            let (end, tdb_s) = (&crossing.end, design.times_tdb_s[crossing.at_moon()]);
            let due_s = design.times_tdb_s[crossing.at_earth()] - tdb_s;
            let moon = self.forces.moon(tdb_s)?;
            let perilune = moon.plus(near);
            let (taken_s, low) = (self.forces).fall_to_earth(
                (tdb_s, perilune),
                -end.flight_path_rad,
                3.0 * due_s,
            )?;

            let c3 = low.v().norm_squared() - 2.0 * end.planet.mu_km3_s2() / low.r().norm();
            let speed_km_s = (c3 + end.escape_squared()).max(0.0).sqrt();
            let (momentum, wanted) = (
                low.r().cross(&low.v()),
                end.radius_km * speed_km_s * end.flight_path_rad.cos(),
            );
            let along = momentum.dot(&moon.r().normalize());
            let across = (wanted * wanted - along * along)
                .max(0.25 * wanted * wanted)
                .sqrt();
            let [level, polar] = plane_axes(moon.r()).map(|axis| momentum.dot(&axis));
            let distance_km = moon.r().norm();
            misses_km_s.extend([
                (level - across * plane_rad.cos()) / distance_km,
                (polar - across * plane_rad.sin()) / distance_km,
                (taken_s - due_s) * distance_km / (due_s * due_s),
            ]);
            let (late_s, radius_km) = ((taken_s - due_s).abs(), low.r().norm());
            ends.push(Ends {
                moon,
                perilune,
                perilune_km: near.r().norm(),
                low: State::from_vectors(
                    low.r() * (end.radius_km / radius_km),
                    low.v().normalize() * speed_km_s,
                ),
                gap_km: (radius_km - end.radius_km).hypot(late_s * speed_km_s),
                gap_km_s: (speed_km_s - low.v().norm())
                    .hypot(late_s * end.planet.mu_km3_s2() / radius_km.powi(2)),
            });
        }
        Ok(Shot {
            design,
            ends,
            burn_km_s,
            misses_km_s: misses_km_s.into(),
        })
    }

    /// The shots with each component of v∞ nudged by [`STEP`].
    pub(super) fn neighbours(&self, shot: &Shot) -> Result<Vec<Shot>, FlightError> {
        let nudged = |column: usize| {
            let mut design = shot.design.clone();
            design.vinfs_km_s[column] += STEP;
            self.fly(design)
        };
        (0..shot.misses_km_s.len()).map(nudged).collect()
    }

    /// Newton's method on the v∞, with steps halved until the misses shrink. A `jacobian` of a shot nearby
    /// is used, and corrected by Broyden's update, for as long as it serves.
    pub(super) fn close(
        &self,
        design: Design,
        mut jacobian: Option<DMatrix<f64>>,
    ) -> Result<Shot, FlightError> {
        const HALVINGS: i32 = 8;
        let mut shot = self.fly(design)?;
        for _ in 0..MAX_ITERATIONS {
            let miss_km_s = shot.misses_km_s.norm();
            if miss_km_s < CLOSED_KM_S {
                return Ok(shot);
            }
            let is_fresh = jacobian.is_none();
            let slopes = match jacobian.take() {
                Some(slopes) => slopes,
                None => differences(&shot, &self.neighbours(&shot)?, |shot| {
                    shot.misses_km_s.clone()
                }),
            };
            let Some(step) = slopes.clone().lu().solve(&-&shot.misses_km_s) else {
                break;
            };
            let step = step.cap_magnitude(LONGEST_STEP_KM_S);
            let tried = |halvings: i32| {
                let mut design = shot.design.clone();
                design.vinfs_km_s += &step * 0.5_f64.powi(halvings);
                self.fly(design)
                    .ok()
                    .filter(|next| next.misses_km_s.norm() < miss_km_s)
            };
            match (0..if is_fresh { HALVINGS } else { 1 }).find_map(tried) {
                Some(next) => {
                    let moved = &next.design.vinfs_km_s - &shot.design.vinfs_km_s;
                    let unexplained = &next.misses_km_s - &shot.misses_km_s - &slopes * &moved;
                    let serves = next.misses_km_s.norm() < 0.3 * miss_km_s;
                    jacobian = serves
                        .then(|| slopes + unexplained * moved.transpose() / moved.norm_squared());
                    shot = next;
                }
                None if is_fresh => break,
                None => {}
            }
        }
        let miss_km = shot.ends.iter().map(|ends| ends.gap_km).fold(0.0, f64::max);
        Err(FlightError::Misses { miss_km })
    }
}

/// The derivatives of some `values`, with a column for each of the shots that are a [`STEP`] away.
pub(super) fn differences(
    shot: &Shot,
    neighbours: &[Shot],
    values: impl Fn(&Shot) -> DVector<f64>,
) -> DMatrix<f64> {
    let here = values(shot);
    let columns = neighbours.iter().map(|near| (values(near) - &here) / STEP);
    DMatrix::from_columns(&Vec::from_iter(columns))
}
