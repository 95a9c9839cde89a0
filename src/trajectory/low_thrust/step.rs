//! One convex step: the unknowns, the linearised arcs, and the transcription that the solution gives.

use nalgebra::Matrix3;

use super::boundary;
use super::model::{Arc, ConvexModel, TrustRegion, Variation};
use super::program::{Affine, AffineVector, Program};
use super::transcription::{Iterate, Transcription, longitude_rad};
use crate::astro::time::Epoch;
use crate::astro::{DAY_S, SUN_MU_KM3_S2, Vec3};
use crate::bodies::Ephemeris;
use crate::cost::propulsion::Craft;
use crate::dynamics::transition;
use crate::itinerary::CoastArc;

/// One unit of a position's unknowns: about what a planet covers in a day.
const PLACE_UNIT_KM: f64 = 3e6;
/// One unit of a date's unknown, which changes velocities about as much as one of a position.
const DATE_UNIT_S: f64 = DAY_S;
/// Steps are taken about the Sun, so that one along the orbit bends with it and can be long.
const ALONG_TRACK_DAMPING: f64 = 0.05;
/// A deep-space burn stays between these shares of its leg.
const BURN_SHARES: (f64, f64) = (0.001, 0.99);

pub(super) struct Step {
    pub(super) design: Transcription,
    /// In the order of [`TrustRegion::step_bounds_s`].
    pub(super) moves_s: Vec<f64>,
    /// Of every node, as shares of its distance from the Sun.
    pub(super) shifts: Vec<Vec3>,
    /// What the convex model expects of it.
    pub(super) merit: f64,
}

/// None if the solver fails.
pub(super) fn best_step(
    craft: &Craft,
    ephemeris: &Ephemeris,
    iterate: &Iterate,
    region: &TrustRegion,
) -> Option<Step> {
    let mut model = ConvexModel {
        craft,
        iterate,
        region,
        program: Program::default(),
        encounters: Vec::new(),
        bodies_km_s: Vec::new(),
        nodes: Vec::new(),
        arcs: Vec::new(),
    };
    model.free_dates(ephemeris);
    for leg in 0..iterate.design.legs.len() {
        model.free_nodes(leg);
        model.join(leg)?;
    }
    model.burn();
    boundary::keep_limits(&mut model);
    let solution = model.program.solve()?;
    Some(model.step(&solution.unknowns, solution.cost))
}

impl ConvexModel<'_> {
    fn free_dates(&mut self, ephemeris: &Ephemeris) {
        let (mission, dates_s) = (self.craft.mission(), &self.iterate.design.dates_tdb_s);
        let mut before = (0.0, Affine::default());
        for (index, encounter) in self.iterate.itinerary.encounters.iter().enumerate() {
            let (least_s, most_s) = interval_s(self.craft, index);
            let mut delay_s = before.1.clone();
            if least_s < most_s {
                delay_s = self.free_time(index);
                let interval = &(delay_s.clone() - &before.1 + (dates_s[index] - before.0));
                let bounds = (least_s / DATE_UNIT_S, most_s / DATE_UNIT_S);
                (self.program).require_within(&(interval * DATE_UNIT_S.recip()), bounds);
            }
            // From the ephemeris, since the Moon swings Earth and a fixed point feels no Sun.
            let velocity = |after_s: f64| {
                let then = Epoch::from_tdb_s(encounter.tdb_s + after_s);
                let state = ephemeris.state(mission.body(index), then);
                state.unwrap_or(encounter.body_state).v()
            };
            let (v_km_s, a_km_s2) = (velocity(0.0), (velocity(60.0) - velocity(-60.0)) / 120.0);
            (self.bodies_km_s).push(AffineVector::from(v_km_s).plus_along(a_km_s2, &delay_s));
            self.encounters.push(Variation {
                shift_km: AffineVector::default().plus_along(v_km_s, &delay_s),
                delay_s: delay_s.clone(),
            });
            before = (dates_s[index], delay_s);
        }
    }

    fn free_time(&mut self, slot: usize) -> Affine {
        // Just enough to keep still a date that makes no difference.
        let days = self.program.damped(1e-6);
        let bound = self.region.step_bounds_s[slot] / DATE_UNIT_S;
        self.program.require_within(&days, (-bound, bound));
        &days * DATE_UNIT_S
    }

    fn free_nodes(&mut self, leg: usize) {
        let design = &self.iterate.design;
        let (nodes, mut points) = (&design.legs[leg].nodes, Vec::new());
        let leg_s = design.dates_tdb_s[leg + 1] - design.dates_tdb_s[leg];
        for node in nodes {
            let mut delay_s = (&self.encounters[leg].delay_s * (1.0 - node.share))
                .plus(node.share, &self.encounters[leg + 1].delay_s);
            if !self.craft.mission().legs[leg].low_thrust {
                let later_s = self.free_time(design.dates_tdb_s.len() + leg);
                let share = &later_s * leg_s.recip() + node.share;
                self.program.require_within(&share, BURN_SHARES);
                delay_s = delay_s + &later_s;
            }
            let damping = self.region.damping * self.craft.load(leg) / nodes.len() as f64
                * (PLACE_UNIT_KM / node.r_km.norm()).powi(2);
            let mut shift_km = AffineVector::default();
            for (axis, weight) in
                cylinder_axes(node.r_km)
                    .into_iter()
                    .zip([1.0, ALONG_TRACK_DAMPING, 1.0])
            {
                let unknown = self.program.damped(damping * weight);
                shift_km = shift_km.plus_along(axis * PLACE_UNIT_KM, &unknown);
            }
            points.push(Variation { delay_s, shift_km });
        }
        self.nodes.push(points);
    }

    fn join(&mut self, leg: usize) -> Option<()> {
        let points: Vec<&Variation> = std::iter::once(&self.encounters[leg])
            .chain(&self.nodes[leg])
            .chain([&self.encounters[leg + 1]])
            .collect();
        let arcs = self.iterate.itinerary.arcs_on(leg);
        for (arc, &[from, to]) in arcs.zip(points.array_windows()) {
            let [leaving_km_s, arriving_km_s] = match self.craft.mission().legs[leg].stay {
                Some(_) => [leg, leg + 1].map(|index| self.bodies_km_s[index].clone()),
                None => lambert_velocities(arc, from, to)?,
            };
            self.arcs.push(Arc {
                from: from.clone(),
                to: to.clone(),
                leaving_km_s,
                arriving_km_s,
            });
        }
        Some(())
    }

    fn step(&self, unknowns: &[f64], merit: f64) -> Step {
        let (old, mut design) = (&self.iterate.design, self.iterate.design.clone());
        let delay_s = |variation: &Variation| variation.delay_s.at(unknowns);
        let mut moves_s: Vec<f64> = self.encounters.iter().map(delay_s).collect();
        let mut before_s = 0.0;
        for (index, date_s) in design.dates_tdb_s.iter_mut().enumerate() {
            let (least_s, most_s) = interval_s(self.craft, index);
            *date_s = (*date_s + moves_s[index]).clamp(before_s + least_s, before_s + most_s);
            before_s = *date_s;
        }
        let mut shifts = Vec::new();
        for (leg, leg_nodes) in design.legs.iter_mut().enumerate() {
            let (mut later_s, ends_s) = (0.0, (moves_s[leg], moves_s[leg + 1]));
            for (node, variation) in leg_nodes.nodes.iter_mut().zip(&self.nodes[leg]) {
                let shift_km = variation.shift_km.at(unknowns);
                shifts.push(shift_km / node.r_km.norm());
                node.r_km = moved_about_the_sun(node.r_km, shift_km);
                if !self.craft.mission().legs[leg].low_thrust {
                    later_s = delay_s(variation) - ends_s.0 - node.share * (ends_s.1 - ends_s.0);
                    node.share += later_s / (old.dates_tdb_s[leg + 1] - old.dates_tdb_s[leg]);
                }
            }
            moves_s.push(later_s);
        }
        Step {
            design,
            moves_s,
            shifts,
            merit,
        }
    }
}

/// The bounds on the time to an encounter from the one before, or for the launch from J2000.
fn interval_s(craft: &Craft, encounter: usize) -> (f64, f64) {
    let mission = craft.mission();
    let launch = mission.launch.window_tdb_s();
    encounter.checked_sub(1).map_or(launch, |leg| {
        let (least, most) = mission.widest_leg_days(leg);
        (least * DAY_S, most * DAY_S)
    })
}

/// How the velocities at an arc's ends follow its places and its time, by the transition matrix.
fn lambert_velocities(
    arc: &CoastArc,
    from: &Variation,
    to: &Variation,
) -> Option<[AffineVector; 2]> {
    let phi = transition(arc.start, arc.end_tdb_s - arc.start_tdb_s, SUN_MU_KM3_S2).ok()?;
    let block = |row, column| -> Matrix3<f64> { phi.fixed_view::<3, 3>(row, column).into() };
    let (steering, longer_s) = (
        block(0, 3).try_inverse()?,
        to.delay_s.clone() - &from.delay_s,
    );
    let leaving = AffineVector::from(arc.start.v())
        .plus(&steering, &to.shift_km)
        .plus(&(-steering * block(0, 0)), &from.shift_km)
        .plus_along(-steering * arc.end.v(), &longer_s);
    let gravity = arc.end.r() * (-SUN_MU_KM3_S2 / arc.end.r().norm().powi(3));
    let arriving = AffineVector::from(arc.end.v())
        .plus(&block(3, 0), &from.shift_km)
        .plus(&block(3, 3), &leaving.change())
        .plus_along(gravity, &longer_s);
    Some([leaving, arriving])
}

/// Outwards, ahead and north.
fn cylinder_axes(r_km: Vec3) -> [Vec3; 3] {
    let (sin, cos) = longitude_rad(r_km).sin_cos();
    [
        Vec3::new(cos, sin, 0.0),
        Vec3::new(-sin, cos, 0.0),
        Vec3::z(),
    ]
}

fn moved_about_the_sun(r_km: Vec3, shift_km: Vec3) -> Vec3 {
    let [outwards, ahead, north] = cylinder_axes(r_km).map(|axis| axis.dot(&shift_km));
    let radius_km = r_km.xy().norm();
    let (sin, cos) = (longitude_rad(r_km) + ahead / radius_km).sin_cos();
    let radius_km = radius_km * (outwards / radius_km).exp();
    Vec3::new(radius_km * cos, radius_km * sin, r_km.z + north)
}
