//! The terms of the smooth merit at one node or encounter, and the velocities that they depend on.

use nalgebra::{Matrix3, SMatrix};

use super::normal::{LOCAL, Local, Row};
use crate::astro::Vec3;
use crate::cost::propulsion::Craft;
use crate::trajectory::low_thrust::mesh::date_weights;
use crate::trajectory::low_thrust::slopes::{
    VelocitySlopes, cylinder_axes, gravity_km_s2, velocity_slopes,
};
use crate::trajectory::low_thrust::transcription::{Conics, Transcription};

/// One unit of a date's unknown: about the time in which Earth turns a radian. A node's unknowns are
/// shares of its distance from the Sun, outwards, ahead and north.
pub(super) const DATE_UNIT_S: f64 = 5e6;
/// Where the dates begin among a site's unknowns.
pub(super) const FIRST_DATE: usize = 9;

pub(super) type Jacobian = SMatrix<f64, 3, LOCAL>;

/// The derivatives of the velocity at an end of an arc: by its two nodes, and by its leg's two dates.
type ArcJacobian = SMatrix<f64, 3, 8>;

/// For each arc of each leg, at its start and at its end.
pub(super) struct Jacobians(Vec<Vec<[ArcJacobian; 2]>>);

impl Jacobians {
    pub(super) fn of(craft: &Craft, design: &Transcription, conics: &Conics) -> Option<Self> {
        let of_leg = |leg: usize| {
            let bodies = [conics.bodies[leg], conics.bodies[leg + 1]];
            let nodes = &design.legs[leg].nodes;
            // How a point moves with its own unknowns, and with the leg's two dates; and its delay.
            let point = |index: usize| match index.checked_sub(1).map(|index| nodes.get(index)) {
                None => (Matrix3::zeros(), [bodies[0].v(), Vec3::zeros()], [1.0, 0.0]),
                Some(None) => (Matrix3::zeros(), [Vec3::zeros(), bodies[1].v()], [0.0, 1.0]),
                Some(Some(node)) => (
                    cylinder_axes(node.r_km) * node.r_km.norm(),
                    [Vec3::zeros(); 2],
                    date_weights(node.share),
                ),
            };
            let of_arc = |(index, arc)| {
                let (from, to) = (point(index), point(index + 1));
                let jacobian = |slopes: VelocitySlopes| {
                    let mut jacobian = ArcJacobian::zeros();
                    jacobian
                        .fixed_columns_mut::<3>(0)
                        .copy_from(&(slopes.by_start * from.0));
                    jacobian
                        .fixed_columns_mut::<3>(3)
                        .copy_from(&(slopes.by_end * to.0));
                    for date in 0..2 {
                        let moved = slopes.by_start * from.1[date] + slopes.by_end * to.1[date];
                        let delayed = slopes.by_time * (to.2[date] - from.2[date]);
                        jacobian.set_column(6 + date, &((moved + delayed) * DATE_UNIT_S));
                    }
                    jacobian
                };
                Some(velocity_slopes(arc)?.map(jacobian))
            };
            match craft.mission().legs[leg].stay {
                Some(_) => Some(Vec::new()),
                None => conics.arcs[leg].iter().enumerate().map(of_arc).collect(),
            }
        };
        Some(Self(
            (0..design.legs.len()).map(of_leg).collect::<Option<_>>()?,
        ))
    }

    /// Of the impulse at a node, whose site has it in the middle, and its leg's first date too.
    pub(super) fn of_impulse(&self, leg: usize, node: usize) -> Jacobian {
        let ([_, before], [after, _]) = (&self.0[leg][node], &self.0[leg][node + 1]);
        placed(after, 3, 1) - placed(before, 0, 1)
    }

    /// Of the excess velocities into and out of an encounter, whose site has its date in the middle, and
    /// the first node after it.
    pub(super) fn of_vinfs(
        &self,
        craft: &Craft,
        conics: &Conics,
        encounter: usize,
    ) -> [Jacobian; 2] {
        let before = (encounter.checked_sub(1)).and_then(|leg| self.0[leg].last());
        let after = self.0.get(encounter).and_then(|arcs| arcs.first());
        let is_in_orbit = craft.mission().body(encounter).place().is_none();
        let mut body = Jacobian::zeros();
        let pull_km_s2 = gravity_km_s2(conics.bodies[encounter].r()) * f64::from(is_in_orbit);
        body.set_column(FIRST_DATE + 1, &(pull_km_s2 * DATE_UNIT_S));
        [
            before.map(|arc| placed(&arc[1], 0, 0)),
            after.map(|arc| placed(&arc[0], 0, 1)),
        ]
        .map(|velocity| velocity.map_or(Jacobian::zeros(), |velocity| velocity - body))
    }
}

fn placed(arc: &ArcJacobian, first_node_column: usize, first_date: usize) -> Jacobian {
    let mut jacobian = Jacobian::zeros();
    (jacobian.fixed_columns_mut::<6>(first_node_column)).copy_from(&arc.fixed_columns::<6>(0));
    (jacobian.fixed_columns_mut::<2>(FIRST_DATE + first_date))
        .copy_from(&arc.fixed_columns::<2>(6));
    jacobian
}

/// The length of a velocity, with its derivatives.
pub(super) struct Speed {
    pub(super) km_s: f64,
    pub(super) row: Row,
    /// The Jacobian of the velocity's part that is square to itself.
    sideways: Jacobian,
}

impl Speed {
    pub(super) fn of(v_km_s: Vec3, jacobian: Option<Jacobian>) -> Self {
        let km_s = v_km_s.norm().max(1e-12);
        let (row, sideways) = jacobian.map_or_else(Default::default, |jacobian| {
            let row = jacobian.tr_mul(&(v_km_s / km_s));
            (row, jacobian - v_km_s / km_s * row.transpose())
        });
        Self {
            km_s,
            row,
            sideways,
        }
    }
}

/// In km/s.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Totals {
    /// What the steps lower.
    pub(super) merit: f64,
    /// The propellant, as z = c ln(m₀/m) weighted for any cargo.
    pub(super) spent: f64,
    /// What it would cost to keep the limits, to first order: each excess times its multiplier.
    pub(super) owed: f64,
    /// The duality gap: what the rounding spends on impulses that are not worth their propellant, and leaves
    /// unused of segments that are.
    pub(super) wasted: f64,
}

pub(super) struct Site<'a> {
    pub(super) totals: &'a mut Totals,
    /// None if only the merit is wanted.
    pub(super) local: Option<Local>,
    /// The weight of all its terms, for any cargo.
    pub(super) load: f64,
}

impl Site<'_> {
    /// Adds a function of a quantity whose gradient is `row`, from its value and two derivatives.
    pub(super) fn add(&mut self, [value, slope, curvature]: [f64; 3], row: &Row) {
        self.totals.merit += self.load * value;
        if let Some(local) = &mut self.local {
            local.gradient += row * (self.load * slope);
            local.hessian += row * (self.load * curvature) * row.transpose();
        }
    }

    /// Adds the curvature that a speed has sideways, in a term with this slope.
    pub(super) fn bend(&mut self, speed: &Speed, slope: f64) {
        if let Some(local) = self.local.as_mut().filter(|_| slope > 0.0) {
            local.hessian +=
                (speed.sideways.transpose() * (self.load * slope / speed.km_s)) * speed.sideways;
        }
    }

    /// Charges `price` for a size x, rounded to √(x² + ε²). Returns the slope.
    pub(super) fn spend(&mut self, size: f64, row: &Row, price: f64, rounding: f64) -> f64 {
        let root = (size * size + rounding * rounding).sqrt();
        // Between Newton's curvature, which overshoots far from zero, and that of reweighted least squares.
        let curvature = price * rounding / (root * root);
        self.add(
            [price * (root - rounding), price * size / root, curvature],
            row,
        );
        price * size / root
    }

    /// Charges h²/2s for an excess e over a limit, with h = (e + √(e² + w²))/2. Returns the slope.
    pub(super) fn limit(&mut self, excess: f64, row: &Row, give: f64, width: f64) -> f64 {
        let root = (excess * excess + width * width).sqrt().max(1e-300);
        let (over, slope) = ((excess + root) / 2.0, (1.0 + excess / root) / 2.0);
        let curvature = slope * slope + over * width * width / (2.0 * root.powi(3)).max(1e-300);
        self.totals.owed += self.load * excess.max(0.0) * over * slope / give;
        self.add(
            [
                over * over / (2.0 * give),
                over * slope / give,
                curvature / give,
            ],
            row,
        );
        over * slope / give
    }

    /// The same for a speed's upper limit.
    pub(super) fn limit_speed(&mut self, speed: &Speed, most_km_s: f64, give: f64) {
        if most_km_s.is_finite() {
            let slope = self.limit(
                speed.km_s - most_km_s,
                &speed.row,
                give,
                give.min(0.3 * most_km_s),
            );
            self.bend(speed, slope);
        }
    }
}
