//! One leg of an estimate: its shape, and that shape cut into nodes.

use std::f64::consts::TAU;

use super::transcription::LegNodes;
use crate::astro::lanes::LaneState;
use crate::astro::sinusoid::{Family, Sinusoid};
use crate::astro::{Direction, Revolutions, SUN_MU_KM3_S2, State, Vec3, lambert, propagate};
use crate::mission::{MAX_REVS, Mission};
use crate::trajectory::conic::batch::{DecisionVector, SearchSpace, Variable};
use crate::trajectory::conic::builder::conic_arc;
use crate::trajectory::conic::legs::{FlownLeg, LegStart};
use crate::trajectory::conic::meaning::Meaning;

/// The range of a sinusoid's k₂.
const WINDINGS: (f64, f64) = (0.01, 1.0);
/// The variable reaches this far below that range, where it chooses a conic: a sinusoid cannot coast.
const CONIC_BAND: f64 = 0.3;

/// The two variables of a low-thrust leg besides its time.
#[derive(Clone, Copy)]
pub(super) struct ShapeVariables {
    turns: Variable,
    winding: Variable,
    direction: Direction,
}

/// One leg as estimated.
pub(super) struct ShapedLeg {
    pub(super) flown: FlownLeg<f64>,
    /// With the unit vectors from the Sun to its start and a quarter turn on.
    sinusoid: Option<(Sinusoid, [Vec3; 2])>,
    pub(super) dv_km_s: f64,
}

impl ShapeVariables {
    /// Allows as many turns as the faster of the two bodies makes in the longest time.
    pub(super) fn new(
        mission: &Mission,
        leg: usize,
        longest_s: f64,
        space: &mut SearchSpace,
    ) -> Self {
        let period_s = (mission.body(leg).period_s()).min(mission.body(leg + 1).period_s());
        let spec = &mission.legs[leg];
        let most = (longest_s / period_s)
            .floor()
            .max(spec.max_revs.into())
            .min(MAX_REVS.into());
        let searched = (0.0, if most > 0.0 { most + 0.999 } else { 0.0 });
        let (least, most) =
            (spec.revolutions).map_or(searched, |given| (given.into(), given.into()));
        Self {
            turns: Variable::new(space, Meaning::Revolutions(leg), least, most),
            winding: Variable::new(
                space,
                Meaning::Winding(leg),
                WINDINGS.0 - CONIC_BAND,
                WINDINGS.1,
            ),
            direction: spec.direction,
        }
    }

    pub(super) fn shaped(
        self,
        x: DecisionVector<'_, f64>,
        start: LegStart<f64>,
        time_s: f64,
        target: LaneState<f64>,
    ) -> Option<ShapedLeg> {
        let (turns, winding) = (x.read(self.turns).floor(), x.read(self.winding));
        let (from_km, to_km) = (State::from(start.body).r(), State::from(target).r());
        let leg = |[leaving, arriving]: [[f64; 3]; 2]| {
            let from = (start.tdb_s, start.body.with_velocity(leaving.into()));
            let to = (start.tdb_s + time_s, target.with_velocity(arriving.into()));
            FlownLeg::ballistic(from, to, target, true)
        };
        if winding < WINDINGS.0 {
            let revolutions = match turns as u32 {
                0 => Revolutions::Zero,
                turns if winding < WINDINGS.0 - CONIC_BAND / 2.0 => {
                    Revolutions::SmallerOrbit(turns)
                }
                turns => Revolutions::LargerOrbit(turns),
            };
            let (r1, r2) = (from_km.into(), to_km.into());
            let arc = lambert(r1, r2, time_s, SUN_MU_KM3_S2, self.direction, revolutions).ok()?;
            return Some(ShapedLeg::coasting(leg([arc.v1_km_s, arc.v2_km_s])));
        }
        let (axes, angle_rad) = plane(from_km, to_km, self.direction)?;
        let family = Family {
            end_radius: to_km.norm() / from_km.norm(),
            sweep_rad: angle_rad + turns * TAU,
            winding,
        };
        let unit_km_s = (SUN_MU_KM3_S2 / from_km.norm()).sqrt();
        let shape = family.taking(time_s * unit_km_s / from_km.norm())?;
        let velocity = |angle_rad: f64| {
            let point = shape.at(angle_rad);
            let heading =
                turned(axes, angle_rad + TAU / 4.0) + turned(axes, angle_rad) * point.slope;
            (heading * (unit_km_s * point.radius / point.time_per_rad)).into()
        };
        Some(ShapedLeg {
            flown: leg([0.0, family.sweep_rad].map(velocity)),
            sinusoid: Some((shape, axes)),
            dv_km_s: shape.dv() * unit_km_s,
        })
    }
}

impl ShapedLeg {
    pub(super) fn coasting(flown: FlownLeg<f64>) -> Self {
        Self {
            flown,
            sinusoid: None,
            dv_km_s: 0.0,
        }
    }

    /// Into segments of equal time.
    pub(super) fn cut(&self, segments: usize) -> Option<LegNodes> {
        let start = State::from(self.flown.departure);
        let time_s = self.flown.end_tdb_s - self.flown.start_tdb_s;
        let share = |index: f64| index / segments as f64;
        let edges = (0..=segments).map(|index| share(index as f64)).collect();
        let Some((shape, axes)) = &self.sinusoid else {
            let place = |share| Some(propagate(start, share * time_s, SUN_MU_KM3_S2).ok()?.r());
            return LegNodes::between(edges, place);
        };
        let middles = (0..segments).map(|index| share(index as f64 + 0.5));
        let place = |angle| turned(*axes, angle) * shape.at(angle).radius * start.r().norm();
        let mut places = shape.angles_at(middles).into_iter().map(place);
        LegNodes::between(edges, |_| places.next())
    }
}

/// The axes of the plane through two places, and the angle from the first to the second.
fn plane(from_km: Vec3, to_km: Vec3, direction: Direction) -> Option<([Vec3; 2], f64)> {
    let normal = from_km.cross(&to_km).try_normalize(0.0)?;
    let is_short_way = (normal.z >= 0.0) == (direction == Direction::Prograde);
    let first = from_km.normalize();
    let second = normal.cross(&first) * if is_short_way { 1.0 } else { -1.0 };
    let angle_rad = to_km.dot(&second).atan2(to_km.dot(&first));
    Some(([first, second], angle_rad.rem_euclid(TAU)))
}

fn turned([first, second]: [Vec3; 2], angle_rad: f64) -> Vec3 {
    first * angle_rad.cos() + second * angle_rad.sin()
}

pub(super) fn impulsive_nodes(flown: &FlownLeg<f64>) -> Option<LegNodes> {
    let (start, end) = (
        (flown.start_tdb_s, flown.departure),
        (flown.end_tdb_s, flown.arrival),
    );
    LegNodes::joining(&match flown.burn.filter(|burn| burn.made) {
        Some(burn) => vec![
            conic_arc(0, start, (burn.tdb_s, burn.before)),
            conic_arc(0, (burn.tdb_s, burn.after), end),
        ],
        None => vec![conic_arc(0, start, end)],
    })
}
