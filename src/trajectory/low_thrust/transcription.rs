//! The transcription: a trajectory given by its dates and by the positions of its impulses.
//!
//! Lambert arcs join the positions, so it always joins up, and the impulses follow from it. What an
//! optimiser has to mend is only that they are too large.

use super::mesh::{self, Density, Timing, is_forced_coast};
use crate::astro::lanes::LaneState;
use crate::astro::time::Epoch;
use crate::astro::{Direction, Revolutions, SUN_MU_KM3_S2, State, Vec3, lambert, propagate};
use crate::bodies::Ephemeris;
use crate::cost::low_thrust::{Standing, price_thrust};
use crate::cost::propulsion::Craft;
use crate::itinerary::{Burn, BurnKind, CoastArc, Itinerary, ThrustArc, ThrustHistory};
use crate::mission::{Leg, MAX_REVS, ThrustModel};
use crate::trajectory::conic::builder::{ItineraryBuilder, conic_arc};
use crate::trajectory::conic::flight::{LaneEncounter, Observer};

/// Where the power is out, any impulse is infinitely many times too large.
const MOST_THROTTLE: f64 = 1000.0;

/// An impulse between two encounters.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    /// See [`Timing`].
    pub(super) share: f64,
    pub(super) r_km: Vec3,
}

/// One leg: many nodes for low thrust, one for a deep-space burn, or none.
#[derive(Clone, Debug, Default)]
pub(super) struct LegNodes {
    pub(super) nodes: Vec<Node>,
    /// For low thrust, the shares between which the nodes lie midway.
    pub(super) edges: Vec<f64>,
    /// Of each arc of an impulsive leg. The arcs between segments go the short way.
    pub(super) branches: Vec<(Direction, Revolutions)>,
}

#[derive(Clone, Debug)]
pub(super) struct Transcription {
    pub(super) dates_tdb_s: Vec<f64>,
    pub(super) legs: Vec<LegNodes>,
}

/// A transcription with its priced itinerary.
#[derive(Clone, Debug)]
pub(super) struct Iterate {
    pub(super) design: Transcription,
    pub(super) itinerary: Itinerary,
    pub(super) standing: Standing,
}

impl LegNodes {
    /// The segments between these edges, on a path that is given by the share.
    pub(super) fn between(
        edges: Vec<f64>,
        place_km: impl FnMut(f64) -> Option<Vec3>,
    ) -> Option<Self> {
        let shares = || edges.array_windows().map(|[from, to]| from.midpoint(*to));
        let node = |(share, r_km): (f64, Option<Vec3>)| Some(Node { share, r_km: r_km? });
        Some(Self {
            nodes: shares()
                .zip(shares().map(place_km))
                .map(node)
                .collect::<Option<_>>()?,
            edges,
            branches: Vec::new(),
        })
    }

    /// Segments on a path that is given by the date.
    pub(super) fn along(
        craft: &Craft,
        (leg, timing): (usize, Timing),
        density: Density,
        place_km: &dyn Fn(f64) -> Option<Vec3>,
    ) -> Option<Self> {
        let edges = mesh::edges(craft, (leg, timing), density, place_km)?;
        Self::between(edges, |share| place_km(timing.tdb_s(share)))
    }

    /// Those of an impulsive leg with these arcs.
    pub(super) fn joining(arcs: &[CoastArc]) -> Option<Self> {
        let (start_s, end_s) = (arcs.first()?.start_tdb_s, arcs.last()?.end_tdb_s);
        let node = |arc: &CoastArc| Node {
            share: (arc.start_tdb_s - start_s) / (end_s - start_s),
            r_km: arc.start.r(),
        };
        Some(Self {
            nodes: arcs[1..].iter().map(node).collect(),
            edges: Vec::new(),
            branches: arcs.iter().map(branch).collect::<Option<_>>()?,
        })
    }

    /// Its arcs from one body to the next; none if Lambert's problem has no answer.
    pub(super) fn arcs(
        &self,
        (leg, timing): (usize, Timing),
        [from_km, to_km]: [Vec3; 2],
    ) -> Option<Vec<CoastArc>> {
        let timed = |node: &Node| (timing.tdb_s(node.share), node.r_km);
        let points = self.nodes.iter().map(timed).chain([(timing.end_s, to_km)]);
        let mut start = (timing.start_s, from_km);
        let arc = |(index, end): (usize, (f64, Vec3))| {
            let start = std::mem::replace(&mut start, end);
            let short_way = Direction::short_way(start.1, end.1);
            let branch = self.branches.get(index).copied();
            let (direction, revolutions) = branch.unwrap_or((short_way, Revolutions::Zero));
            let (r1, r2, time_s) = (start.1.into(), end.1.into(), end.0 - start.0);
            let arc = lambert(r1, r2, time_s, SUN_MU_KM3_S2, direction, revolutions).ok()?;
            let state = |r_km, v_km_s| LaneState::from(State { r_km, v_km_s });
            Some(conic_arc(
                leg,
                (start.0, state(r1, arc.v1_km_s)),
                (end.0, state(r2, arc.v2_km_s)),
            ))
        };
        points.enumerate().map(arc).collect()
    }
}

/// The solution of Lambert's problem that sets out as an arc does.
fn branch(arc: &CoastArc) -> Option<(Direction, Revolutions)> {
    let direction = Direction::short_way(arc.start.r(), arc.start.v());
    let (r1, r2, time_s) = (
        arc.start.r_km,
        arc.end.r_km,
        arc.end_tdb_s - arc.start_tdb_s,
    );
    let all = std::iter::once(Revolutions::Zero).chain(Revolutions::whole(MAX_REVS));
    let misses = all.map_while(|revolutions| {
        let solved = lambert(r1, r2, time_s, SUN_MU_KM3_S2, direction, revolutions).ok()?;
        Some((
            (Vec3::from(solved.v1_km_s) - arc.start.v()).norm(),
            revolutions,
        ))
    });
    Some((direction, misses.min_by(|a, b| a.0.total_cmp(&b.0))?.1))
}

/// The conics of a transcription.
#[derive(Clone, Debug)]
pub(super) struct Conics {
    /// At each encounter.
    pub(super) bodies: Vec<State>,
    /// By leg.
    pub(super) arcs: Vec<Vec<CoastArc>>,
}

impl Conics {
    /// Into an encounter and out of it, where there is such a velocity.
    pub(super) fn vinfs_km_s(&self, encounter: usize) -> [Option<Vec3>; 2] {
        let before = (encounter.checked_sub(1)).and_then(|leg| self.arcs[leg].last());
        let after = self.arcs.get(encounter).and_then(|arcs| arcs.first());
        [before.map(|arc| arc.end), after.map(|arc| arc.start)]
            .map(|state| Some(state?.v() - self.bodies[encounter].v()))
    }
}

pub(super) fn locate(
    craft: &Craft,
    ephemeris: &Ephemeris,
    dates_tdb_s: &[f64],
) -> Option<Vec<State>> {
    let locate = |(body, &tdb_s)| ephemeris.state(body, Epoch::from_tdb_s(tdb_s)).ok();
    (craft.mission().bodies().zip(dates_tdb_s))
        .map(locate)
        .collect()
}

impl Transcription {
    /// On the path of each leg's arcs, which is continued past its ends if the dates are other ones.
    pub(super) fn following(
        craft: &Craft,
        arcs: &[impl AsRef<[CoastArc]>],
        mut dates_tdb_s: Vec<f64>,
        density: Density,
    ) -> Option<Self> {
        craft.bound_dates(&mut dates_tdb_s);
        let leg_nodes = |(leg, spec): (usize, &Leg)| {
            let (arcs, timing) = (
                arcs.get(leg)?.as_ref(),
                Timing::of(craft, leg, &dates_tdb_s),
            );
            match spec {
                _ if spec.stay.is_some() => Some(LegNodes::default()),
                _ if spec.low_thrust => LegNodes::along(craft, (leg, timing), density, &|tdb_s| {
                    Some(state_at(arcs, tdb_s)?.r())
                }),
                _ => LegNodes::joining(arcs),
            }
        };
        let legs = craft.mission().legs.iter().enumerate().map(leg_nodes);
        Some(Self {
            legs: legs.collect::<Option<_>>()?,
            dates_tdb_s,
        })
    }

    /// The same, for an itinerary.
    pub(super) fn imitating(
        craft: &Craft,
        model: &Itinerary,
        dates_tdb_s: Vec<f64>,
        density: Density,
    ) -> Option<Self> {
        let arcs: Vec<_> = model.arcs.chunk_by(|a, b| a.leg == b.leg).collect();
        Self::following(craft, &arcs, dates_tdb_s, density)
    }

    /// Between these states of its bodies.
    pub(super) fn conics(&self, craft: &Craft, bodies: Vec<State>) -> Option<Conics> {
        let arcs = |(leg, leg_nodes): (usize, &LegNodes)| {
            let (timing, from, to) = (
                Timing::of(craft, leg, &self.dates_tdb_s),
                bodies[leg],
                bodies[leg + 1],
            );
            match craft.mission().legs[leg].stay {
                Some(_) => Some(vec![conic_arc(
                    leg,
                    (timing.start_s, from.into()),
                    (timing.end_s, to.into()),
                )]),
                None => leg_nodes.arcs((leg, timing), [from.r(), to.r()]),
            }
        };
        let arcs = self
            .legs
            .iter()
            .enumerate()
            .map(arcs)
            .collect::<Option<_>>()?;
        Some(Conics { bodies, arcs })
    }

    pub(super) fn fly(
        self,
        craft: &Craft,
        ephemeris: &Ephemeris,
        model: ThrustModel,
    ) -> Option<Iterate> {
        let conics = self.conics(craft, locate(craft, ephemeris, &self.dates_tdb_s)?)?;
        let mut builder = ItineraryBuilder::new(craft.mission());
        for (encounter, &tdb_s) in self.dates_tdb_s.iter().enumerate() {
            let vinfs_km_s = conics.vinfs_km_s(encounter).map(Option::unwrap_or_default);
            add_encounter(
                craft,
                &mut builder,
                (tdb_s, conics.bodies[encounter]),
                vinfs_km_s,
            );
            if let Some(arcs) = conics.arcs.get(encounter) {
                add_leg(
                    &craft.mission().legs[encounter],
                    arcs,
                    &mut builder.itinerary,
                );
            }
        }
        let mut itinerary = builder.itinerary;
        let standing = write_history(craft, &self, &mut itinerary, model)?;
        standing.merit(1.0).is_finite().then_some(Iterate {
            design: self,
            itinerary,
            standing,
        })
    }
}

/// At a join, on the later arc.
fn state_at(arcs: &[CoastArc], tdb_s: f64) -> Option<State> {
    let begun = arcs.partition_point(|arc| arc.start_tdb_s <= tdb_s);
    let arc = arcs.get(begun.saturating_sub(1))?;
    propagate(arc.start, tdb_s - arc.start_tdb_s, SUN_MU_KM3_S2).ok()
}

/// The next one, with its burn.
pub(super) fn add_encounter(
    craft: &Craft,
    builder: &mut ItineraryBuilder<'_>,
    (tdb_s, body): (f64, State),
    vinfs_km_s: [Vec3; 2],
) {
    let [vinf_in, vinf_out] = vinfs_km_s.map(|vinf| <[f64; 3]>::from(vinf).into());
    let (mission, body) = (craft.mission(), body.into());
    match builder.itinerary.encounters.len().checked_sub(1) {
        None => builder.launched(&LaneEncounter::launch(mission, tdb_s, body, vinf_out)),
        Some(leg) if leg + 1 < mission.legs.len() => {
            let (periapsis_km, dv_km_s) = craft.cost_model.flybys[leg].pass(vinf_in, vinf_out);
            let flyby = LaneEncounter {
                tdb_s,
                body,
                vinf_in,
                vinf_out,
                periapsis_km,
                dv_km_s,
            };
            builder.passed(leg, &flyby);
        }
        Some(_) => builder.arrived(&LaneEncounter::arrival(mission, tdb_s, body, vinf_in)),
    }
}

/// With a burn wherever two of its arcs meet.
pub(super) fn add_leg(leg: &Leg, arcs: &[CoastArc], itinerary: &mut Itinerary) {
    let kind = if leg.low_thrust {
        BurnKind::Thrust
    } else {
        BurnKind::DeepSpace
    };
    for [before, after] in arcs.array_windows() {
        let dv_km_s = (after.start.v() - before.end.v()).norm();
        let burn = Burn::new(
            kind,
            after.leg,
            after.start_tdb_s,
            after.start.r_km,
            dv_km_s,
        );
        itinerary.burns.push(burn);
    }
    itinerary.arcs.extend_from_slice(arcs);
}

/// A segment between two shares of its leg, with all that follows from where its burn is.
pub(super) fn idle_segment(
    craft: &Craft,
    dates_tdb_s: &[f64],
    burn: &Burn,
    edges: [f64; 2],
    start: State,
) -> ThrustArc {
    let timing = Timing::of(craft, burn.leg, dates_tdb_s);
    let (distance_km, age_s) = (Vec3::from(burn.r_km).norm(), burn.tdb_s - dates_tdb_s[0]);
    let may_thrust = !is_forced_coast(edges[0].midpoint(edges[1]));
    ThrustArc {
        leg: burn.leg,
        start_tdb_s: timing.tdb_s(edges[0]),
        end_tdb_s: timing.tdb_s(edges[1]),
        start,
        start_mass_kg: 0.0,
        end_mass_kg: 0.0,
        throttle: [0.0; 3],
        full_thrust_n: if may_thrust {
            craft.thrust_n(distance_km, age_s)
        } else {
            0.0
        },
        power_kw: craft.power_kw(distance_km, age_s),
        isp_s: craft.throttled_isp_s(distance_km, age_s),
    }
}

/// Prices the itinerary, and gives each of the engine's impulses as the throttle that burns as much.
fn write_history(
    craft: &Craft,
    design: &Transcription,
    itinerary: &mut Itinerary,
    model: ThrustModel,
) -> Option<Standing> {
    let is_thrust = |burn: &&Burn| burn.kind == BurnKind::Thrust;
    // Each burn but the last is followed by the arc of the same index.
    let segment = |((index, burn), edges): ((usize, &Burn), &[f64; 2])| {
        let (before, after) = (&itinerary.arcs[index - 1], &itinerary.arcs[index]);
        let mut segment = idle_segment(craft, &design.dates_tdb_s, burn, *edges, before.end);
        segment.start =
            propagate(before.end, segment.start_tdb_s - burn.tdb_s, SUN_MU_KM3_S2).ok()?;
        segment.throttle = (after.start.v() - before.end.v()).into();
        Some(segment)
    };
    let burns = itinerary
        .burns
        .iter()
        .enumerate()
        .filter(|(_, burn)| is_thrust(burn));
    let segments = burns
        .zip(design.legs.iter().flat_map(|leg| leg.edges.array_windows()))
        .map(segment);
    itinerary.thrust = Some(ThrustHistory {
        model,
        final_mass_kg: 0.0,
        segments: segments.collect::<Option<_>>()?,
    });
    let standing = price_thrust(craft, itinerary);
    let history = itinerary.thrust.as_mut()?;
    history.final_mass_kg = itinerary.final_mass_kg?;
    for (segment, burn) in
        (history.segments.iter_mut()).zip(itinerary.burns.iter().filter(is_thrust))
    {
        let (burnt_kg, left_kg) = (burn.propellant_kg?, burn.mass_after_kg?);
        (segment.start_mass_kg, segment.end_mass_kg) = (left_kg + burnt_kg, left_kg);
        let most_kg =
            1e-3 * segment.full_thrust_n * segment.time_s() / craft.exhaust_at_km_s(segment.isp_s);
        let is_idle = burn.dv_km_s < 1e-7;
        let scale = if is_idle {
            0.0
        } else {
            (burnt_kg / most_kg).min(MOST_THROTTLE) / burn.dv_km_s
        };
        segment.throttle = segment.throttle.map(|dv_km_s| dv_km_s * scale);
    }
    Some(standing)
}
