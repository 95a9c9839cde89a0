//! One convex step of the Sims-Flanagan model, and the transcription that its solution gives.

use super::boundary::{self, SPEED_STEP_KM_S, linearised};
use super::impulses::{Arc, Impulses};
use super::model::{ConvexModel, TrustRegion};
use super::program::{Accuracy, Affine, AffineVector};
use super::slopes::moved_along_its_orbit;
use super::transcription::{Iterate, Transcription};
use crate::astro::kepler::least_distance_km;
use crate::astro::{SUN_MU_KM3_S2, State, Vec3, propagate};
use crate::bodies::Ephemeris;
use crate::cost::propulsion::Craft;
use crate::itinerary::CoastArc;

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
    accuracy: Accuracy,
) -> Option<Step> {
    let model = ConvexModel::new(craft, ephemeris, &iterate.itinerary, region);
    let mut impulses = Impulses::new(model, &iterate.design)?;
    impulses.burn();
    boundary::keep_limits(&mut impulses.model);
    for (arc, moving) in iterate.itinerary.arcs.iter().zip(&impulses.arcs) {
        if craft.mission().legs[arc.leg].stay.is_none() {
            let distance_km = || least_distance(arc, moving);
            boundary::keep_from_sun(&mut impulses.model, arc.least_sun_distance_km, distance_km);
        }
    }
    let solution = impulses.model.program.solve(accuracy)?;
    Some(step(&impulses, &solution.unknowns, solution.cost))
}

fn step(impulses: &Impulses<'_>, unknowns: &[f64], merit: f64) -> Step {
    let (model, old, mut design) = (&impulses.model, impulses.design, impulses.design.clone());
    let mut moves_s: Vec<f64> = (model.encounters.iter())
        .map(|met| met.delay_s.at(unknowns))
        .collect();
    design.dates_tdb_s = model.dates_tdb_s(unknowns);
    let mut shifts = Vec::new();
    for (leg, leg_nodes) in design.legs.iter_mut().enumerate() {
        let (mut later_s, ends_s) = (0.0, (moves_s[leg], moves_s[leg + 1]));
        let arcs: Vec<&CoastArc> = model.itinerary.arcs_on(leg).collect();
        for ((node, variation), arcs) in
            (leg_nodes.nodes.iter_mut().zip(&impulses.nodes[leg])).zip(arcs.array_windows())
        {
            let shift_km = variation.shift_km.at(unknowns);
            shifts.push(shift_km / node.r_km.norm());
            node.r_km = moved_along_its_orbit(*arcs, shift_km);
            if !model.craft.mission().legs[leg].low_thrust {
                later_s =
                    variation.delay_s.at(unknowns) - ends_s.0 - node.share * (ends_s.1 - ends_s.0);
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

fn least_distance(arc: &CoastArc, moving: &Arc) -> Affine {
    let time_s = arc.end_tdb_s - arc.start_tdb_s;
    let (end_km, end_distance_km) = (arc.end.r(), arc.end.r().norm());
    if arc.least_sun_distance_km >= end_distance_km * (1.0 - 1e-12) {
        return moving.to.shift_km.dot(end_km / end_distance_km) + end_distance_km;
    }
    let start_km = AffineVector::from(arc.start.r())
        .plus(&nalgebra::Matrix3::identity(), &moving.from.shift_km);
    linearised(
        [&start_km, &moving.leaving_km_s],
        [10.0, SPEED_STEP_KM_S],
        |[r, v]| {
            let start = State::from_vectors(r, v);
            let end = propagate(start, time_s, SUN_MU_KM3_S2).unwrap_or(arc.end);
            least_distance_km(start.into(), end.into(), time_s, SUN_MU_KM3_S2)
        },
    )
}
