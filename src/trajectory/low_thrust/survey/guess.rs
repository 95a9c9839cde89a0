//! Starts for the survey: drawn at random, or filled in from a route's outline.

use std::f64::consts::TAU;
use std::ops::Range;

use nalgebra::{Rotation3, Unit};
use rand::RngExt;

use super::blend::{Blend, part_revolution};
use super::relax::{DENSITY, Draft, Drafter};
use super::rules::{Change, greatest_change_km_s};
use crate::astro::{DAY_S, Revolutions, SUN_MU_KM3_S2, State, Vec3, lambert, propagate};
use crate::itinerary::{CoastArc, Itinerary};
use crate::search::random::Stream;
use crate::trajectory::conic::builder::conic_arc;
use crate::trajectory::low_thrust::mesh::Timing;
use crate::trajectory::low_thrust::transcription::{LegNodes, Transcription, locate};

/// Shapes drawn for each leg, of which the one that looks cheapest is kept.
const SHAPES_A_LEG: usize = 3;
/// Of those of a low-thrust leg, the share that are conics where there is one.
const CONIC_SHARE: f64 = 0.3;
/// A raw spiral asks for about twice the Δv that it does once relaxed.
const RAW_SHARE: f64 = 0.5;
/// A leg makes from this share of the slower body's revolutions to that of the faster's.
const REVOLUTION_SHARES: (f64, f64) = (0.45, 1.25);
/// Of a launch that nothing limits.
const USUAL_LAUNCH_KM_S: f64 = 4.0;

/// The surroundings of a leg that is to be drawn.
pub(super) struct Gap {
    leg: usize,
    timing: Timing,
    pub(super) bodies: [State; 2],
    /// The excess velocity into its first encounter.
    before_km_s: Vec3,
    /// That out of its last, if the next leg is kept.
    after_km_s: Option<Vec3>,
}

impl Drafter<'_> {
    /// Anywhere within the bounds.
    pub(crate) fn guess(&self, stream: &mut Stream) -> Option<Draft> {
        let legs = self.rules.len() - 1;
        let mut dates_s = vec![0.0; legs + 1];
        self.draw_dates(&mut dates_s, 0..legs + 1, stream);
        self.redrawn(None, dates_s, 0..legs, stream)
    }

    /// Through the encounters of a route, with its excess velocities.
    pub(crate) fn outlined(&self, route: &Itinerary, stream: &mut Stream) -> Option<Draft> {
        let mut dates_s: Vec<f64> = route.encounters.iter().map(|met| met.tdb_s).collect();
        self.craft.bound_dates(&mut dates_s);
        let bodies = locate(self.craft, self.ephemeris, &dates_s)?;
        let leg_nodes = |(leg, ends): (usize, &[crate::itinerary::Encounter])| {
            let gap = self.gap(leg, &dates_s, &bodies, Vec3::zeros(), None);
            if !self.craft.mission().legs[leg].low_thrust {
                return self.shape(&gap, stream);
            }
            let vinfs = [ends[0].vinf_out_km_s?, ends[1].vinf_in_km_s?].map(Vec3::from);
            let states = [0, 1].map(|end| moving(gap.bodies[end], vinfs[end]));
            let revolutions = mean_revolutions(states, gap.timing.end_s - gap.timing.start_s);
            self.blended(
                &gap,
                states,
                self.whole_revolutions(&gap, revolutions[0].midpoint(revolutions[1])),
            )
        };
        let legs = route.encounters.windows(2).enumerate().map(leg_nodes);
        self.draft(Transcription {
            legs: legs.collect::<Option<_>>()?,
            dates_tdb_s: dates_s,
        })
    }

    /// Draws some dates in a row, so that the later ones can stay as they are.
    pub(super) fn draw_dates(&self, dates_s: &mut [f64], drawn: Range<usize>, stream: &mut Stream) {
        let (craft, count) = (self.craft, dates_s.len());
        let limits = &craft.mission().limits;
        for index in drawn.clone() {
            let before_s = index.checked_sub(1).map_or(0.0, |before| dates_s[before]);
            let (least_s, most_s) = craft.interval_s(index);
            let (mut first_s, mut last_s) = (before_s + least_s, before_s + most_s);
            let onwards =
                (index + 1..count.min(drawn.end + 1)).map(|later| craft.interval_s(later));
            let (shortest_s, longest_s) =
                onwards.fold((0.0, 0.0), |sum, one| (sum.0 + one.0, sum.1 + one.1));
            if let Some(kept_s) = dates_s.get(drawn.end) {
                (first_s, last_s) = (
                    first_s.max(kept_s - longest_s),
                    last_s.min(kept_s - shortest_s),
                );
            } else {
                let by_days = limits
                    .max_days
                    .filter(|_| index > 0)
                    .map(|days| dates_s[0] + days * DAY_S);
                let ends_s = by_days
                    .into_iter()
                    .chain(limits.latest_arrival.map(|latest| latest.tdb_s()));
                last_s = ends_s.fold(last_s, |last_s, end_s| last_s.min(end_s - shortest_s));
            }
            // Many optima lie on a bound, so some draws go beyond the ends.
            let share = stream.random_range(-0.05..1.1_f64).clamp(0.0, 1.0);
            dates_s[index] = first_s + share * (last_s - first_s).max(0.0);
        }
        craft.bound_dates(dates_s);
    }

    pub(super) fn redrawn(
        &self,
        parent: Option<&Draft>,
        dates_s: Vec<f64>,
        drawn: Range<usize>,
        stream: &mut Stream,
    ) -> Option<Draft> {
        let bodies = locate(self.craft, self.ephemeris, &dates_s)?;
        let kept = |encounter: usize, side: usize| parent?.conics.vinfs_km_s(encounter)[side];
        let mut legs = parent.map_or_else(
            || vec![LegNodes::default(); drawn.end],
            |parent| parent.design.legs.clone(),
        );
        let mut before_km_s = kept(drawn.start, 0).unwrap_or_default();
        for leg in drawn.clone() {
            if self.craft.mission().legs[leg].stay.is_some() {
                before_km_s = Vec3::zeros();
                continue;
            }
            let after_km_s = kept(leg + 1, 1).filter(|_| leg + 1 == drawn.end);
            let gap = self.gap(leg, &dates_s, &bodies, before_km_s, after_km_s);
            let judged = (0..SHAPES_A_LEG).filter_map(|_| {
                let nodes = self.shape(&gap, stream)?;
                let arcs = nodes.arcs((leg, gap.timing), gap.bodies.map(|body| body.r()))?;
                Some((
                    self.raw_cost_km_s(&gap, &arcs)?,
                    nodes,
                    arcs.last()?.end.v() - gap.bodies[1].v(),
                ))
            });
            (_, legs[leg], before_km_s) = judged.min_by(|a, b| a.0.total_cmp(&b.0))?;
        }
        self.draft(Transcription {
            dates_tdb_s: dates_s,
            legs,
        })
    }

    pub(super) fn gap(
        &self,
        leg: usize,
        dates_s: &[f64],
        bodies: &[State],
        before_km_s: Vec3,
        after_km_s: Option<Vec3>,
    ) -> Gap {
        let legs = &self.craft.mission().legs;
        let is_an_end = legs.get(leg + 1).is_none_or(|next| next.stay.is_some());
        Gap {
            leg,
            timing: Timing::of(self.craft, leg, dates_s),
            bodies: [bodies[leg], bodies[leg + 1]],
            before_km_s,
            after_km_s: if is_an_end {
                Some(Vec3::zeros())
            } else {
                after_km_s
            },
        }
    }

    fn raw_cost_km_s(&self, gap: &Gap, arcs: &[CoastArc]) -> Option<f64> {
        let impulses_km_s = arcs
            .array_windows()
            .map(|[before, after]| (after.start.v() - before.end.v()).norm());
        let leaving_km_s = arcs.first()?.start.v() - gap.bodies[0].v();
        let arriving_km_s = arcs.last()?.end.v() - gap.bodies[1].v();
        let ending_km_s = (gap.after_km_s).map_or(0.0, |after| {
            self.rules[gap.leg + 1].misfit_km_s([arriving_km_s, after])
        });
        Some(
            RAW_SHARE * impulses_km_s.sum::<f64>()
                + self.rules[gap.leg].misfit_km_s([gap.before_km_s, leaving_km_s])
                + ending_km_s,
        )
    }

    /// A spiral, or a conic.
    fn shape(&self, gap: &Gap, stream: &mut Stream) -> Option<LegNodes> {
        let (spec, time_s) = (
            &self.craft.mission().legs[gap.leg],
            gap.timing.end_s - gap.timing.start_s,
        );
        let [first, last] = mean_revolutions(gap.bodies, time_s);
        let (fewest, most) = (
            REVOLUTION_SHARES.0 * first.min(last),
            REVOLUTION_SHARES.1 * first.max(last),
        );
        let whole = self.whole_revolutions(gap, fewest + (most - fewest) * stream.random::<f64>());
        let leaving = moving(gap.bodies[0], self.across(gap.leg, gap.before_km_s, stream));
        if !spec.low_thrust {
            let share = if spec.dsm {
                stream.random_range(0.1..0.8)
            } else {
                0.0
            };
            let burn = (
                gap.timing.tdb_s(share),
                propagate(leaving, share * time_s, SUN_MU_KM3_S2).ok()?,
            );
            let coast = conic_arc(
                gap.leg,
                (gap.timing.start_s, leaving.into()),
                (burn.0, burn.1.into()),
            );
            let last = self.conic(
                gap,
                (burn.0, burn.1.r()),
                stream.random_range(0..=spec.max_revs),
                stream,
            )?;
            return LegNodes::joining(&[coast, last][usize::from(!spec.dsm)..]);
        }
        if stream.random_bool(CONIC_SHARE)
            && let Some(conic) =
                self.conic(gap, (gap.timing.start_s, gap.bodies[0].r()), whole, stream)
        {
            let place_km = |tdb_s| {
                Some(
                    propagate(conic.start, tdb_s - conic.start_tdb_s, SUN_MU_KM3_S2)
                        .ok()?
                        .r(),
                )
            };
            return LegNodes::along(self.craft, (gap.leg, gap.timing), DENSITY, &place_km);
        }
        let is_free = self.rules[gap.leg + 1].most_km_s().is_infinite()
            && gap.after_km_s == Some(Vec3::zeros());
        let arriving = match gap.after_km_s.filter(|_| !is_free || stream.random()) {
            Some(after_km_s) => moving(gap.bodies[1], self.across(gap.leg + 1, after_km_s, stream)),
            None => passing(gap.bodies[1].r(), stream),
        };
        self.blended(gap, [leaving, arriving], whole)
    }

    /// Those that the mission gives, or else those that come nearest to so many in all.
    pub(super) fn whole_revolutions(&self, gap: &Gap, revolutions: f64) -> u32 {
        let spec = &self.craft.mission().legs[gap.leg];
        let part = part_revolution(gap.bodies[0].r(), gap.bodies[1].r(), spec.direction);
        spec.revolutions
            .unwrap_or((revolutions - part).round() as u32)
    }

    pub(super) fn blended(
        &self,
        gap: &Gap,
        ends: [State; 2],
        whole_revolutions: u32,
    ) -> Option<LegNodes> {
        let Timing { start_s, end_s, .. } = gap.timing;
        let direction = self.craft.mission().legs[gap.leg].direction;
        let blend = Blend::new(ends, direction, whole_revolutions, end_s - start_s);
        let place_km = |tdb_s| Some(blend.place_km((tdb_s - start_s) / (end_s - start_s)));
        LegNodes::along(self.craft, (gap.leg, gap.timing), DENSITY, &place_km)
    }

    /// From a time and a place to the end of the leg.
    fn conic(
        &self,
        gap: &Gap,
        (from_s, from_km): (f64, Vec3),
        whole: u32,
        stream: &mut Stream,
    ) -> Option<CoastArc> {
        let revolutions = match whole {
            0 => Revolutions::Zero,
            _ if stream.random() => Revolutions::SmallerOrbit(whole),
            _ => Revolutions::LargerOrbit(whole),
        };
        let (r1, r2, direction) = (
            from_km.into(),
            gap.bodies[1].r_km,
            self.craft.mission().legs[gap.leg].direction,
        );
        let arc = lambert(
            r1,
            r2,
            gap.timing.end_s - from_s,
            SUN_MU_KM3_S2,
            direction,
            revolutions,
        )
        .ok()?;
        let state = |r_km, v_km_s| State { r_km, v_km_s }.into();
        Some(conic_arc(
            gap.leg,
            (from_s, state(r1, arc.v1_km_s)),
            (gap.timing.end_s, state(r2, arc.v2_km_s)),
        ))
    }

    /// An excess velocity that an encounter allows on its other side.
    fn across(&self, encounter: usize, vinf_km_s: Vec3, stream: &mut Stream) -> Vec3 {
        let (rules, speed_km_s) = (&self.rules[encounter], vinf_km_s.norm());
        let (sin, cos) = stream.random_range(0.0..TAU).sin_cos();
        let direction = Vec3::new(cos, sin, stream.random_range(-0.4..0.4)).normalize();
        match &rules.change {
            Change::Assist { flyby, .. } if speed_km_s > 0.0 => {
                let half_sine = greatest_change_km_s(flyby, [speed_km_s; 2]) / (2.0 * speed_km_s);
                let turn_rad = 2.0 * half_sine.min(1.0).asin() * stream.random_range(0.3..1.0);
                Rotation3::from_axis_angle(
                    &Unit::new_normalize(vinf_km_s.cross(&direction)),
                    turn_rad,
                ) * vinf_km_s
            }
            _ if rules.most_km_s().is_finite() => {
                vinf_km_s + direction * rules.most_km_s() * stream.random_range(0.3..1.0)
            }
            _ if encounter == 0 => direction * USUAL_LAUNCH_KM_S * stream.random::<f64>(),
            _ => vinf_km_s,
        }
    }
}

pub(super) fn moving(body: State, vinf_km_s: Vec3) -> State {
    State::from_vectors(body.r(), body.v() + vinf_km_s)
}

/// On some orbit of moderate eccentricity through a place.
fn passing(r_km: Vec3, stream: &mut Stream) -> State {
    let (outwards, circular_km_s) = (r_km.normalize(), (SUN_MU_KM3_S2 / r_km.norm()).sqrt());
    let ahead = Vec3::z().cross(&outwards).normalize();
    let heading =
        ahead * stream.random_range(0.65..1.25) + outwards * stream.random_range(-0.3..0.3);
    State::from_vectors(r_km, heading * circular_km_s)
}

/// What each state's own orbit makes in a time. One that is hardly bound counts as a circle four times as far out.
fn mean_revolutions(states: [State; 2], time_s: f64) -> [f64; 2] {
    states.map(|state| {
        let distance_km = state.r().norm();
        let per_axis =
            (2.0 / distance_km - state.v().norm_squared() / SUN_MU_KM3_S2).max(0.25 / distance_km);
        time_s * (SUN_MU_KM3_S2 * per_axis.powi(3)).sqrt() / TAU
    })
}
