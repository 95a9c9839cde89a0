//! The legs of a solar Oberth manoeuvre: a dive that ends exactly at perihelion, and a climb from it
//! to a given distance. To a body or a fixed point, the climb is an ordinary Lambert arc instead.
//!
//! Both need the conic of perihelion q that is at the distance r a time t from perihelion, within one
//! turn. With the universal anomaly χ, z = χ²/a and Stumpff's functions cₙ(z):
//!
//! ```text
//! r = q c₀ + χ² c₂,    √μ t = q χ c₁ + χ³ c₃.
//! ```
//!
//! 1. For any z the first equation gives χ, and the second then gives t. That rises from 0 at
//!    z = −arcosh²(r/q), a straight line, to infinity at z = 4π², a whole turn. Bisect on z.
//! 2. Then e = 1 − q z/χ² and p = q (1 + e). At the far end, of true anomaly ν,
//!    r cos ν = q − χ² c₂, r sin ν = √p χ c₁ and r ṙ = √μ e χ c₁.
//! 3. Turn the conic into its plane. The search chooses a dive's q, and its tilt about the line from
//!    the Sun to its start. A climb keeps the plane and the perihelion of the dive.
//!
//! The universal variables are those of R. H. Battin, "An Introduction to the Mathematics and Methods
//! of Astrodynamics" (AIAA, 1999), chapter 4.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::{FlownLeg, LegStart};
use crate::astro::flyby::Cone;
use crate::astro::kepler::stumpff;
use crate::astro::lanes::{LaneState, Real, Vector};
use crate::astro::{AU_KM, Direction, SUN_MU_KM3_S2};
use crate::mission::Mission;
use crate::trajectory::conic::batch::{DecisionVector, SearchSpace, Variable};
use crate::trajectory::conic::meaning::Meaning;

/// Enough to halve the range of the anomaly down to rounding.
const BISECTIONS: usize = 54;
/// Keeps the lowest perihelion inside the search's own margin on the limit.
const CLEARANCE_AU: f64 = 1e-6;
/// A perihelion is at most this share of the distance at which the dive begins.
const HIGHEST_SHARE: f64 = 0.95;

/// The far end of a coast from perihelion.
struct FarEnd<R> {
    /// Of its true anomaly.
    cos: R,
    sin: R,
    outward_km_s: R,
    momentum_km2_s: R,
}

impl<R: Real> FarEnd<R> {
    /// The one conic of this perihelion that is at a greater distance after a time, within one turn.
    #[inline(always)]
    fn reaching(perihelion_km: R, distance_km: R, time_s: R) -> Self {
        let root_mu = SUN_MU_KM3_S2.sqrt();
        let ratio = distance_km / perihelion_km;
        let straight = (ratio + (ratio * ratio - 1.0).sqrt()).ln();
        let (mut low, mut high) = (-straight.squared(), ratio.splat(TAU * TAU));
        let (mut z, mut chi, mut c1, mut c2) = (low, low, low, low);
        for _ in 0..BISECTIONS {
            z = (low + high) * 0.5;
            let c = stumpff(z);
            (c1, c2) = (c[1], c[2]);
            chi = ((distance_km - perihelion_km * c[0]) / c2)
                .at_least(0.0)
                .sqrt();
            let is_early = (chi * (perihelion_km * c1 + chi * chi * c[3])).lt(time_s * root_mu);
            (low, high) = (R::select(is_early, z, low), R::select(is_early, high, z));
        }
        let eccentricity = -perihelion_km * z / (chi * chi) + 1.0;
        let root_latus = (perihelion_km * (eccentricity + 1.0)).sqrt();
        Self {
            cos: (perihelion_km - chi * chi * c2) / distance_km,
            sin: root_latus * chi * c1 / distance_km,
            outward_km_s: eccentricity * chi * c1 * root_mu / distance_km,
            momentum_km2_s: root_latus * root_mu,
        }
    }
}

#[derive(Clone)]
pub(super) struct Dive {
    log_perihelion: Variable,
    /// Of the dive's plane, about the line from the Sun to its start.
    tilt_rad: Variable,
    direction: Direction,
}

impl Dive {
    pub(super) fn new(mission: &Mission, leg: usize, space: &mut SearchSpace) -> Self {
        let lowest_km = (mission.lowest_perihelion_au(leg) + CLEARANCE_AU) * AU_KM;
        let highest_km = (HIGHEST_SHARE * mission.body(leg).semi_major_axis_km()).max(lowest_km);
        Self {
            log_perihelion: Variable::new(
                space,
                Meaning::LogPerihelion,
                lowest_km.ln(),
                highest_km.ln(),
            ),
            tilt_rad: Variable::new(space, Meaning::DiveTilt, -FRAC_PI_2, FRAC_PI_2),
            direction: mission.legs[leg].direction,
        }
    }

    #[inline(always)]
    pub(super) fn fly<R: Real>(
        &self,
        x: DecisionVector<'_, R>,
        start: LegStart<R>,
        time_s: R,
    ) -> FlownLeg<R> {
        let (zero, distance_km) = (x.zero, start.body.r.norm());
        let perihelion_km = (x.read(self.log_perihelion).exp()).min(distance_km * HIGHEST_SHARE);
        let far = zero.outlined(
            #[inline(always)]
            || FarEnd::reaching(perihelion_km, distance_km, time_s),
        );
        let (sin, cos) = x.read(self.tilt_rad).sin_cos();
        let westwards = if self.direction == Direction::Prograde {
            -cos
        } else {
            cos
        };
        let ahead = Cone::about(start.body.r, north(zero)).vector(zero, westwards, sin);
        let outwards = start.body.r.unit();
        let leaving = ahead * (far.momentum_km2_s / distance_km) - outwards * far.outward_km_s;
        let perihelion = LaneState {
            r: (outwards * far.cos + ahead * far.sin) * perihelion_km,
            v: (ahead * far.cos - outwards * far.sin) * (far.momentum_km2_s / perihelion_km),
        };
        coasting(start, leaving, time_s, perihelion)
    }

    pub(super) fn encode(&self, leaving: LaneState<f64>, perihelion_km: f64, point: &mut [f64]) {
        let [_, westwards, sin] = Cone::about(leaving.r, north(0.0)).components(leaving.v);
        self.tilt_rad.write(point, sin.atan2(westwards.abs()));
        self.log_perihelion.write(point, perihelion_km.ln());
    }
}

/// From perihelion to a greater distance, after a burn along the velocity.
#[inline(always)]
pub(super) fn climb<R: Real>(start: LegStart<R>, distance_km: f64, time_s: R) -> FlownLeg<R> {
    let (perihelion_km, distance_km) = (start.body.r.norm(), time_s.splat(distance_km));
    let far = time_s.outlined(
        #[inline(always)]
        || FarEnd::reaching(perihelion_km, distance_km, time_s),
    );
    let (first, second) = (
        start.body.r.unit(),
        start.vinf_in.unwrap_or(start.body.v).unit(),
    );
    let outwards = first * far.cos + second * far.sin;
    let ahead = second * far.cos - first * far.sin;
    let end = LaneState {
        r: outwards * distance_km,
        v: outwards * far.outward_km_s + ahead * (far.momentum_km2_s / distance_km),
    };
    let mut flown = coasting(
        start,
        second * (far.momentum_km2_s / perihelion_km),
        time_s,
        end,
    );
    flown.solved = flown.solved & perihelion_km.lt(distance_km);
    flown
}

/// A leg with no burn that ends at a place, which is at rest.
#[inline(always)]
fn coasting<R: Real>(
    start: LegStart<R>,
    leaving: Vector<R>,
    time_s: R,
    end: LaneState<R>,
) -> FlownLeg<R> {
    let from = (start.tdb_s, start.body.with_velocity(leaving));
    let solved = end.v.norm_squared().below(f64::MAX);
    FlownLeg::ballistic(from, (start.tdb_s + time_s, end), at_rest(end.r), solved)
}

#[inline(always)]
pub(super) fn at_rest<R: Real>(r: Vector<R>) -> LaneState<R> {
    let zero = r.x.splat(0.0);
    LaneState {
        r,
        v: Vector::new(zero, zero, zero),
    }
}

#[inline(always)]
fn north<R: Real>(zero: R) -> Vector<R> {
    Vector::new(zero, zero, zero + 1.0)
}
