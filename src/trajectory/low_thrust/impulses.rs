//! The unknowns of a Sims-Flanagan step: the places of the impulses, and the arcs that join them.

use super::mesh::date_weights;
use super::model::{ConvexModel, Variation};
use super::program::AffineVector;
use super::slopes::{VelocitySlopes, cylinder_axes, velocity_slopes};
use super::transcription::Transcription;
use crate::itinerary::{BurnKind, CoastArc};

/// One unit of a position's unknowns: about what a planet covers in a day.
const PLACE_UNIT_KM: f64 = 3e6;
/// A step along the orbit changes it least, and so may be longest.
pub(super) const AXIS_DAMPINGS: [f64; 3] = [1.0, 0.05, 1.0];
/// A deep-space burn stays between these shares of its leg.
const BURN_SHARES: (f64, f64) = (0.001, 0.99);

/// An arc's two ends and its velocities there.
pub(super) struct Arc {
    pub(super) from: Variation,
    pub(super) to: Variation,
    pub(super) leaving_km_s: AffineVector,
    pub(super) arriving_km_s: AffineVector,
}

pub(super) struct Impulses<'a> {
    pub(super) model: ConvexModel<'a>,
    pub(super) design: &'a Transcription,
    /// By leg.
    pub(super) nodes: Vec<Vec<Variation>>,
    /// Each burn but the last is followed by the arc of the same index.
    pub(super) arcs: Vec<Arc>,
}

impl<'a> Impulses<'a> {
    /// None if an arc has no slopes.
    pub(super) fn new(model: ConvexModel<'a>, design: &'a Transcription) -> Option<Self> {
        let mut impulses = Self {
            model,
            design,
            nodes: Vec::new(),
            arcs: Vec::new(),
        };
        for leg in 0..design.legs.len() {
            impulses.free_nodes(leg);
            impulses.join(leg)?;
        }
        for (index, burn) in impulses.model.itinerary.burns.iter().enumerate() {
            if matches!(burn.kind, BurnKind::DeepSpace | BurnKind::Trim) {
                (impulses.model.deep_space_burns).push((index, impulses.arcs[index].from.clone()));
            }
        }
        Some(impulses)
    }

    fn free_nodes(&mut self, leg: usize) {
        let (model, design) = (&mut self.model, self.design);
        let (nodes, mut points) = (&design.legs[leg].nodes, Vec::new());
        let leg_s = design.dates_tdb_s[leg + 1] - design.dates_tdb_s[leg];
        for node in nodes {
            let mut delay_s = model.delay_s(leg, date_weights(node.share));
            if !model.craft.mission().legs[leg].low_thrust {
                let later_s = model.free_time(design.dates_tdb_s.len() + leg);
                let share = &later_s * leg_s.recip() + node.share;
                model.program.require_within(&share, BURN_SHARES);
                delay_s = delay_s + &later_s;
            }
            let damping = model.region.damping * model.craft.load(leg) / nodes.len() as f64
                * (PLACE_UNIT_KM / node.r_km.norm()).powi(2);
            let mut shift_km = AffineVector::default();
            for (axis, weight) in cylinder_axes(node.r_km).column_iter().zip(AXIS_DAMPINGS) {
                let unknown = model.program.damped(damping * weight);
                shift_km = shift_km.plus_along(axis * PLACE_UNIT_KM, &unknown);
            }
            points.push(Variation { delay_s, shift_km });
        }
        self.nodes.push(points);
    }

    fn join(&mut self, leg: usize) -> Option<()> {
        let (model, first) = (&mut self.model, self.arcs.len());
        let points: Vec<&Variation> = std::iter::once(&model.encounters[leg])
            .chain(&self.nodes[leg])
            .chain([&model.encounters[leg + 1]])
            .collect();
        for (arc, &[from, to]) in model.itinerary.arcs_on(leg).zip(points.array_windows()) {
            let [leaving_km_s, arriving_km_s] = match model.craft.mission().legs[leg].stay {
                Some(_) => [leg, leg + 1].map(|index| model.bodies_km_s[index].clone()),
                None => lambert_velocities(arc, from, to)?,
            };
            self.arcs.push(Arc {
                from: from.clone(),
                to: to.clone(),
                leaving_km_s,
                arriving_km_s,
            });
        }
        model.vinfs_km_s[leg][1] = self.arcs[first].leaving_km_s.minus(&model.bodies_km_s[leg]);
        model.vinfs_km_s[leg + 1][0] =
            (self.arcs.last()?.arriving_km_s).minus(&model.bodies_km_s[leg + 1]);
        Some(())
    }
}

fn lambert_velocities(
    arc: &CoastArc,
    from: &Variation,
    to: &Variation,
) -> Option<[AffineVector; 2]> {
    let ([leaving, arriving], longer_s) =
        (velocity_slopes(arc)?, to.delay_s.clone() - &from.delay_s);
    let velocity = |now_km_s, slopes: VelocitySlopes| {
        AffineVector::from(now_km_s)
            .plus(&slopes.by_start, &from.shift_km)
            .plus(&slopes.by_end, &to.shift_km)
            .plus_along(slopes.by_time, &longer_s)
    };
    Some([
        velocity(arc.start.v(), leaving),
        velocity(arc.end.v(), arriving),
    ])
}
