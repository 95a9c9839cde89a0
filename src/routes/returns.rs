//! The legs that come back to a body in the plane of its orbit, at another point of it: coasts, and
//! v∞-leveraging legs with one tangential burn at an apse (J. Sims, J. Longuski and A. Staugler, Journal of
//! Guidance, Control, and Dynamics 20, 1997).
//!
//! The body is on an ellipse, whose semi-major axis and μ are the units. A departure is a level of v∞ and
//! a pump angle α. After a burn at an apse of radius ρ, the one conic that keeps that apse and passes the
//! body's orbit at an angle φ from it and a radius r has
//!
//! ```text
//! e = (r − ρ) / (ρ − r cos φ),    p = ρ (1 + e),
//! ```
//!
//! with e negative if the apse is an apoapsis. The body is there too if
//!
//! ```text
//! F(α) = (the spacecraft's time − the body's time to that point) / 2π
//! ```
//!
//! is a whole number. F is sampled in α, and each crossing is a leg. A coast meets the body's orbit at one
//! other point, which takes the place of φ.
//!
//! A *backflip* leaves that plane. It flies the body's own ellipse, tilted by i about the radius, with
//! v∞ = 2 V sin(i/2) for a transverse speed V, and meets the body again half a turn later.

use std::f64::consts::{PI, TAU};
use std::sync::OnceLock;

use super::conic::{Conic, difference};
use super::leg::{LegKind, Velocity};
use super::root::{Accuracy, root};
use crate::astro::{State, Vec3};

/// Samples of the pump angle.
const PUMP_ANGLES: usize = 64;
/// The largest leveraging burn, as a share of the body's speed.
const MOST_BURN: f64 = 0.04;
/// A burn must change v∞ by so many times its size, or a flyby could do as well.
const LEAST_LEVERAGE: f64 = 2.0;
/// Above this share of the body's speed, v∞ is hardly worth a burn to change.
const FASTEST_LEVERAGED: f64 = 0.45;
/// More eccentric orbits take too long to come back.
const MOST_ECCENTRICITY: f64 = 0.95;
/// Departure points round an orbit, for the root of its eccentricity: enough that the body's speed differs
/// little within one. Coasts need more, since they have no burn to take up the error.
const PHASES: (f64, f64) = (60.0, 30.0);
/// No leg has more levels of v∞.
const MOST_LEVELS: usize = 512;
/// In the body's years.
const TIMING: Accuracy = Accuracy {
    tolerance: 2e-4,
    max_iterations: 5,
};

/// One leg, with each v∞ as its radial, transverse and normal parts where it is met.
#[derive(Clone, Copy, Debug)]
pub(super) struct Return {
    /// Of unit length.
    pub(super) direction_out: Velocity,
    pub(super) vinf_in_km_s: Velocity,
    pub(super) time_s: f32,
    pub(super) burn_km_s: f32,
    pub(super) kind: LegKind,
}

/// The returns to one body, by its true anomaly at departure and the level of v∞. Each list is made when
/// it is first asked for.
pub(crate) struct ReturnTable {
    orbit: Conic,
    mu_km3_s2: f64,
    axis_km: f64,
    level_km_s: f64,
    longest_s: f64,
    least_distance_km: f64,
    max_revs: u32,
    /// Of the body's orbit, at which a leveraging leg may end.
    arrival_points: usize,
    phases: usize,
    lists: Vec<OnceLock<Vec<Return>>>,
}

/// Its columns are the radial, the transverse and the normal direction.
pub(super) type Axes = nalgebra::Matrix3<f32>;

pub(super) fn local_axes(body: State) -> Axes {
    let (radial, normal) = (body.r().normalize(), body.r().cross(&body.v()).normalize());
    Axes::from_columns(&[radial, normal.cross(&radial), normal].map(|axis| axis.cast()))
}

impl ReturnTable {
    /// None for a body that is not on an ellipse. With no `arrival_points`, no leg has a burn.
    pub(crate) fn new(
        body: State,
        mu_km3_s2: f64,
        level_km_s: f64,
        (longest_s, least_distance_km): (f64, f64),
        max_revs: u32,
        arrival_points: usize,
    ) -> Option<Self> {
        let axis_km = (2.0 / body.r().norm() - body.v().norm_squared() / mu_km3_s2).recip();
        let p = body.r().cross(&body.v()).norm_squared() / (mu_km3_s2 * axis_km);
        let eccentricity = (1.0 - p).max(0.0).sqrt();
        let phases = (if arrival_points == 0 {
            PHASES.0
        } else {
            PHASES.1
        } * eccentricity.sqrt())
        .ceil()
        .max(1.0) as usize;
        (axis_km > 0.0 && eccentricity < MOST_ECCENTRICITY).then(|| Self {
            orbit: Conic { p, eccentricity },
            mu_km3_s2,
            axis_km,
            level_km_s,
            longest_s,
            least_distance_km,
            max_revs,
            arrival_points,
            phases,
            lists: (0..phases * MOST_LEVELS).map(|_| OnceLock::new()).collect(),
        })
    }

    /// Which of the table's departure points is nearest to the body.
    pub(super) fn phase(&self, body: State) -> usize {
        let (r, momentum) = (body.r().norm(), body.r().cross(&body.v()).norm());
        let sine = momentum * body.r().dot(&body.v()) / (r * self.mu_km3_s2);
        let anomaly = sine.atan2(momentum * momentum / (r * self.mu_km3_s2) - 1.0);
        (anomaly.rem_euclid(TAU) / TAU * self.phases as f64 + 0.5) as usize % self.phases
    }

    pub(super) fn legs(&self, phase: usize, level: usize) -> &[Return] {
        if level >= MOST_LEVELS {
            return &[];
        }
        self.lists[phase * MOST_LEVELS + level].get_or_init(|| {
            let departures = Departures {
                table: self,
                anomaly: TAU * phase as f64 / self.phases as f64,
                speed: level as f64 * self.level_km_s / self.unit_km_s(),
            };
            departures.legs()
        })
    }

    fn unit_km_s(&self) -> f64 {
        (self.mu_km3_s2 / self.axis_km).sqrt()
    }

    fn unit_s(&self) -> f64 {
        self.axis_km / self.unit_km_s()
    }
}

/// The orbit on which a leg sets out.
#[derive(Clone, Copy)]
struct Outbound {
    conic: Conic,
    /// From the body's periapsis to the spacecraft's.
    apse_line: (f64, f64),
    since_periapsis: f64,
}

/// A leg with no whole revolution yet.
#[derive(Clone, Copy)]
struct Attempt {
    /// To the burn, and from there to the body's orbit.
    times: [f64; 2],
    body_time: f64,
    period: f64,
    burn: f64,
    vinf_in: [f64; 2],
    periapsis: f64,
}

impl Attempt {
    /// F, with so many revolutions added.
    fn body_revolutions(&self, revs: u32) -> f64 {
        (self.times[0] + self.times[1] + f64::from(revs) * self.period - self.body_time) / TAU
    }
}

/// Those at one point of the body's orbit with one v∞.
struct Departures<'a> {
    table: &'a ReturnTable,
    anomaly: f64,
    speed: f64,
}

impl Departures<'_> {
    fn legs(&self) -> Vec<Return> {
        let samples: Vec<_> = (0..=PUMP_ANGLES)
            .map(|sample| self.outbound(pump_rad(sample as f64)))
            .collect();
        let mut legs = Vec::new();
        self.find(&samples, &|outbound| self.coast(outbound), &mut legs);
        for point in (0..self.table.arrival_points).filter(|_| self.speed < FASTEST_LEVERAGED) {
            let anomaly =
                self.anomaly + TAU * (point as f64 + 0.5) / self.table.arrival_points as f64;
            let arrival = (anomaly.sin_cos(), self.body_time(anomaly.sin_cos()));
            for side in [1.0, -1.0] {
                let leveraged = |outbound: &Outbound| self.leveraged(outbound, side, arrival);
                self.find(&samples, &leveraged, &mut legs);
            }
        }
        // Lambert's problem has no plane for half a turn, so only a leg that may have a burn can fly one.
        if self.table.arrival_points > 0 {
            legs.extend(
                [1.0, -1.0]
                    .into_iter()
                    .filter_map(|north| self.backflip(north)),
            );
        }
        legs
    }

    fn backflip(&self, north: f64) -> Option<Return> {
        let (table, opposite) = (self.table, (self.anomaly + PI).sin_cos());
        let [here, there] =
            [self.anomaly.sin_cos(), opposite].map(|at| table.orbit.velocity(at)[1]);
        let sin = Some(0.5 * self.speed / here).filter(|sin| *sin < 1.0)?;
        let direction = |north: f64| Vec3::new(0.0, -sin, north * (1.0 - sin * sin).sqrt());
        Some(Return {
            direction_out: direction(north).cast(),
            vinf_in_km_s: (direction(-north) * (2.0 * sin * there * table.unit_km_s())).cast(),
            time_s: (self.body_time(opposite) * table.unit_s()) as f32,
            burn_km_s: 0.0,
            kind: LegKind::Leveraging {
                burn_256ths: 128,
                revs: 0,
                is_long: false,
            },
        })
    }

    fn outbound(&self, pump_rad: f64) -> Option<Outbound> {
        let (body, (sin, cos)) = (self.table.orbit, self.anomaly.sin_cos());
        let (r, [radial, transverse]) = (body.radius(cos), body.velocity((sin, cos)));
        let velocity = [
            radial + self.speed * pump_rad.sin(),
            transverse + self.speed * pump_rad.cos(),
        ];
        let (conic, own) = Conic::through(r, velocity);
        (velocity[1] > 0.0 && conic.eccentricity < MOST_ECCENTRICITY).then(|| Outbound {
            conic,
            apse_line: difference((sin, cos), own),
            since_periapsis: conic.time(own),
        })
    }

    /// From the departure to a point of the body's orbit, within one revolution.
    fn body_time(&self, anomaly: (f64, f64)) -> f64 {
        let body = self.table.orbit;
        (body.time(anomaly) - body.time(self.anomaly.sin_cos())).rem_euclid(TAU)
    }

    fn vinf_in(&self, conic: Conic, own: (f64, f64), anomaly: (f64, f64)) -> [f64; 2] {
        let (craft, body) = (conic.velocity(own), self.table.orbit.velocity(anomaly));
        [craft[0] - body[0], craft[1] - body[1]]
    }

    /// 1/r of two conics differs by A + B cos θ + C sin θ, whose two zeros lie either side of atan2(C, B).
    fn coast(&self, outbound: &Outbound) -> Option<Attempt> {
        let (conic, body, (sin, cos)) = (outbound.conic, self.table.orbit, outbound.apse_line);
        let ours = conic.eccentricity / conic.p;
        let middle = (ours * sin).atan2(ours * cos - body.eccentricity / body.p);
        let anomaly = (2.0 * middle - self.anomaly).sin_cos();
        let own = difference(anomaly, outbound.apse_line);
        let time = (conic.time(own) - outbound.since_periapsis).rem_euclid(conic.period());
        Some(Attempt {
            times: [0.0, time],
            body_time: self.body_time(anomaly),
            period: conic.period(),
            burn: 0.0,
            vinf_in: self.vinf_in(conic, own, anomaly),
            periapsis: conic.periapsis(),
        })
    }

    /// With the burn at the next periapsis if `side` is 1, or the next apoapsis if it is −1.
    fn leveraged(
        &self,
        outbound: &Outbound,
        side: f64,
        (anomaly, body_time): ((f64, f64), f64),
    ) -> Option<Attempt> {
        let (before, (sin, cos)) = (outbound.conic, outbound.apse_line);
        let own = difference(anomaly, (sin * side, cos * side));
        let (apse, r) = (before.radius(side), self.table.orbit.radius(anomaly.1));
        let eccentricity = (r - apse) / (apse - r * own.1);
        let after = Conic {
            p: apse * (1.0 + eccentricity),
            eccentricity,
        };
        if eccentricity.abs() >= MOST_ECCENTRICITY {
            return None;
        }
        let burn = (after.p.sqrt() - before.p.sqrt()).abs() / apse;
        // A neighbouring sample of a wanted leg may have a larger burn.
        (burn < 2.0 * MOST_BURN).then(|| {
            let apse_time = before.period() * (0.75 + 0.25 * side);
            Attempt {
                times: [
                    (apse_time - outbound.since_periapsis).rem_euclid(before.period()),
                    after.time(own),
                ],
                body_time,
                period: after.period(),
                burn,
                vinf_in: self.vinf_in(after, own, anomaly),
                periapsis: before.periapsis().min(after.periapsis()),
            }
        })
    }

    /// Adds a leg wherever F crosses a whole number between two samples.
    fn find(
        &self,
        samples: &[Option<Outbound>],
        attempt: &impl Fn(&Outbound) -> Option<Attempt>,
        legs: &mut Vec<Return>,
    ) {
        let most_years = self.table.longest_s / self.table.unit_s() / TAU;
        let mut last = None;
        for (sample, outbound) in samples.iter().enumerate() {
            let next = outbound.as_ref().and_then(attempt);
            let (Some(a), Some(b)) = (std::mem::replace(&mut last, next), next) else {
                continue;
            };
            for revs in 0..=self.table.max_revs {
                let (from, to) = (a.body_revolutions(revs), b.body_revolutions(revs));
                let last_year = from.max(to).min(most_years - a.body_time / TAU).floor();
                for years in from.min(to).ceil().max(0.0) as i32..=last_year as i32 {
                    let miss =
                        |attempt: &Attempt| attempt.body_revolutions(revs) - f64::from(years);
                    let ends = [(sample as f64 - 1.0, miss(&a)), (sample as f64, miss(&b))];
                    let at = |sample| attempt(&self.outbound(pump_rad(sample))?);
                    if let Some((sample, found)) = root(ends, at, miss, TIMING) {
                        legs.extend(self.leg(pump_rad(sample), &found, years, revs));
                    }
                }
            }
        }
    }

    fn leg(&self, pump_rad: f64, found: &Attempt, years: i32, revs: u32) -> Option<Return> {
        let (table, [radial, transverse]) = (self.table, found.vinf_in);
        let time = found.body_time + TAU * f64::from(years);
        let burn_share = found.times[0] / time;
        let gain = (radial.hypot(transverse) - self.speed).abs();
        let (kind, is_useful) = match revs as u8 {
            revs if found.burn == 0.0 => (LegKind::Coast { revs }, true),
            revs => (
                LegKind::Leveraging {
                    burn_256ths: (burn_share * 256.0) as u8,
                    revs,
                    is_long: found.body_time < PI,
                },
                found.burn < MOST_BURN
                    && gain > LEAST_LEVERAGE * found.burn
                    && (0.03..0.95).contains(&burn_share),
            ),
        };
        let is_clear = found.periapsis * table.axis_km > table.least_distance_km;
        (is_useful && is_clear).then(|| Return {
            direction_out: Vec3::new(pump_rad.sin(), pump_rad.cos(), 0.0).cast(),
            vinf_in_km_s: (Vec3::new(radial, transverse, 0.0) * table.unit_km_s()).cast(),
            time_s: (time * table.unit_s()) as f32,
            burn_km_s: (found.burn * table.unit_km_s()) as f32,
            kind,
        })
    }
}

/// No sample is exactly along the body's velocity, where the two orbits touch.
fn pump_rad(sample: f64) -> f64 {
    TAU * (sample + 0.5) / PUMP_ANGLES as f64 - PI
}
