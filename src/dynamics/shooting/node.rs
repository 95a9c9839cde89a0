//! The points at which a trajectory is cut, and the variables that move each of them.

use nalgebra::{Rotation3, Unit};
use serde::{Deserialize, Serialize};

use crate::astro::time::Epoch;
use crate::astro::{SUN_MU_KM3_S2, State, Vec3, propagate};
use crate::bodies::{Body, Planet};
use crate::dynamics::FlightError;
use crate::dynamics::coast::Start;
use crate::dynamics::flyby::Hyperbola;
use crate::dynamics::force_model::ForceModel;
use crate::dynamics::near_body::{NearBody, point_mass_mu_km3_s2};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Role {
    Departure,
    Flyby,
    Arrival,
    DeepSpace,
}

/// One way to move a node. Each is scaled so that a change of 1 is worth very roughly 1 km/s.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FreeVariable {
    Time,
    /// The excess speed, in km/s.
    Speed,
    /// The asymptote, within the plane of the pass.
    Yaw,
    /// The asymptote, out of that plane.
    Pitch,
    /// The plane, about the asymptote.
    Roll,
    Radius,
    /// The tangential burn at a periapsis, in km/s.
    Burn,
    Position(usize),
    /// In km/s.
    Velocity(usize),
    /// In km/s.
    Impulse(usize),
}

/// A real periapsis, described by its hyperbola so that the far ends of its arcs answer almost
/// linearly to the variables.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Periapsis {
    pub planet: Planet,
    /// Outgoing at a departure, otherwise incoming.
    pub vinf_km_s: Vec3,
    /// The unit vector along the angular momentum, square to the asymptote.
    pub normal: Vec3,
    /// From the planet's own centre.
    pub radius_km: f64,
    pub burn_km_s: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Anchor {
    /// At the centre of a body too small to pull.
    Body(Body),
    Free {
        r_km: Vec3,
    },
}

/// Why there is an impulse.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Duty {
    #[default]
    Designed,
    /// It makes up for what the design left out, and is to be as small as it can.
    Correction,
}

/// An impulse in any direction.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Point {
    pub anchor: Anchor,
    /// Before the impulse, relative to the anchor.
    pub v_km_s: Vec3,
    pub impulse_km_s: Vec3,
    /// A limit on the impulse, for whoever optimises the chain.
    #[serde(skip)]
    pub most_km_s: Option<f64>,
    #[serde(skip)]
    pub duty: Duty,
    /// The position and velocity that the conic model gave the anchor, less its real ones.
    /// A weakened force model keeps a share of this error.
    #[serde(skip)]
    pub anchor_error: (Vec3, Vec3),
}

impl Point {
    pub(crate) fn new(anchor: Anchor, v_km_s: Vec3, impulse_km_s: Vec3) -> Self {
        Self {
            anchor,
            v_km_s,
            impulse_km_s,
            most_km_s: None,
            duty: Duty::Designed,
            anchor_error: Default::default(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum NodeKind {
    Periapsis(Periapsis),
    Point(Point),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Node {
    pub role: Role,
    pub tdb_s: f64,
    #[serde(rename = "place")]
    pub kind: NodeKind,
    /// The variables that the solver may move.
    #[serde(skip)]
    pub free: Vec<FreeVariable>,
    /// The distance from the Sun at the outset, which sets the scales of time and position.
    sun_distance_km: f64,
}

/// A node's states, and its excess velocities if it is at a body.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sides {
    pub before: Start,
    pub after: Start,
    pub vinf_in_km_s: Vec3,
    pub vinf_out_km_s: Vec3,
}

impl Node {
    /// A departure or an arrival keeps its radius and its plane; all else starts out free.
    pub(crate) fn new(role: Role, tdb_s: f64, kind: NodeKind, sun_distance_km: f64) -> Self {
        use FreeVariable::*;
        let mut free = vec![Time];
        let has_burn = matches!(role, Role::Flyby | Role::DeepSpace);
        match &kind {
            NodeKind::Periapsis(_) if has_burn => {
                free.extend([Speed, Yaw, Pitch, Roll, Radius, Burn])
            }
            NodeKind::Periapsis(_) => free.extend([Speed, Yaw, Pitch]),
            NodeKind::Point(point) => {
                free.extend(
                    (0..3)
                        .map(Position)
                        .filter(|_| matches!(point.anchor, Anchor::Free { .. })),
                );
                free.extend((0..3).map(Velocity));
                free.extend((0..3).map(Impulse).filter(|_| has_burn));
            }
        }
        Self {
            role,
            tdb_s,
            kind,
            free,
            sun_distance_km,
        }
    }

    /// An arrival that flies by with no burn, and so may choose its plane and its radius.
    pub(crate) fn aimed(mut self) -> Self {
        if let NodeKind::Periapsis(periapsis) = &mut self.kind {
            periapsis.burn_km_s = 0.0;
            self.free.extend([FreeVariable::Roll, FreeVariable::Radius]);
        }
        self
    }

    /// A burn in deep space, made from the heliocentric state `before`.
    pub(crate) fn burn(tdb_s: f64, before: State, impulse_km_s: Vec3) -> Self {
        let point = Point::new(Anchor::Free { r_km: before.r() }, before.v(), impulse_km_s);
        Self::new(
            Role::DeepSpace,
            tdb_s,
            NodeKind::Point(point),
            before.r().norm(),
        )
    }

    /// Whether the spacecraft remains at this node's body until the next node, if there is one.
    pub(crate) fn begins_stay(&self) -> bool {
        self.role == Role::Arrival
    }

    pub(crate) fn hold(&mut self, variable: FreeVariable) {
        self.free.retain(|&free| free != variable);
    }

    /// The time in which a circular orbit here turns by a radian.
    pub(super) fn time_scale_s(&self) -> f64 {
        (self.sun_distance_km.powi(3) / SUN_MU_KM3_S2).sqrt()
    }

    pub(crate) fn nudge(&mut self, variable: FreeVariable, amount: f64) {
        let time_scale_s = self.time_scale_s();
        match (&mut self.kind, variable) {
            // Such a point slides along its own arc.
            (
                NodeKind::Point(Point {
                    anchor: Anchor::Free { r_km },
                    v_km_s,
                    ..
                }),
                FreeVariable::Time,
            ) => {
                let later_tdb_s = self.tdb_s + amount * 0.3 * time_scale_s;
                if let Ok(later) = propagate(
                    State::from_vectors(*r_km, *v_km_s),
                    later_tdb_s - self.tdb_s,
                    SUN_MU_KM3_S2,
                ) {
                    (self.tdb_s, *r_km, *v_km_s) = (later_tdb_s, later.r(), later.v());
                }
            }
            // The time in which a planet here changes its velocity by 1 km/s.
            (_, FreeVariable::Time) => {
                self.tdb_s += amount * self.sun_distance_km.powi(2) / SUN_MU_KM3_S2
            }
            (NodeKind::Periapsis(periapsis), _) => periapsis.nudge(variable, amount),
            (
                NodeKind::Point(Point {
                    anchor: Anchor::Free { r_km },
                    ..
                }),
                FreeVariable::Position(axis),
            ) => r_km[axis] += amount * time_scale_s,
            (NodeKind::Point(point), FreeVariable::Velocity(axis)) => point.v_km_s[axis] += amount,
            (NodeKind::Point(point), FreeVariable::Impulse(axis)) => {
                point.impulse_km_s[axis] += amount
            }
            (NodeKind::Point(_), _) => {}
        }
    }

    pub(crate) fn sides(&self, forces: &ForceModel) -> Result<Sides, FlightError> {
        let point = match &self.kind {
            NodeKind::Periapsis(periapsis) => {
                return Ok(periapsis.sides(self.role, self.tdb_s, forces));
            }
            NodeKind::Point(point) => point,
        };
        let anchor = match &point.anchor {
            Anchor::Body(body) => forces
                .ephemeris()
                .state(body, Epoch::from_tdb_s(self.tdb_s))?,
            Anchor::Free { r_km } => State::from_vectors(*r_km, Vec3::zeros()),
        };
        let (vinf_in_km_s, vinf_out_km_s) = (point.v_km_s, point.v_km_s + point.impulse_km_s);
        let error_share = forces.mass_share().map_or(0.0, |share| 1.0 - share);
        let r_km = anchor.r() + point.anchor_error.0 * error_share;
        let anchor_km_s = anchor.v() + point.anchor_error.1 * error_share;
        let side = |v_km_s: Vec3| {
            Start::heliocentric(self.tdb_s, State::from_vectors(r_km, anchor_km_s + v_km_s))
        };
        Ok(Sides {
            before: side(vinf_in_km_s),
            after: side(vinf_out_km_s),
            vinf_in_km_s,
            vinf_out_km_s,
        })
    }
}

impl Periapsis {
    fn nudge(&mut self, variable: FreeVariable, amount: f64) {
        let speed_km_s = self.vinf_km_s.norm();
        let (axis, angle_rad) = match variable {
            FreeVariable::Yaw => (self.normal, amount / speed_km_s),
            FreeVariable::Pitch => (self.vinf_km_s.cross(&self.normal), amount / speed_km_s),
            FreeVariable::Roll => (self.vinf_km_s, 0.2 * amount),
            FreeVariable::Speed => return self.vinf_km_s *= 1.0 + amount / speed_km_s,
            FreeVariable::Radius => return self.radius_km *= (0.3 * amount).exp(),
            FreeVariable::Burn => return self.burn_km_s += amount,
            _ => return,
        };
        let turn = Rotation3::from_axis_angle(&Unit::new_normalize(axis), angle_rad);
        (self.vinf_km_s, self.normal) = (turn * self.vinf_km_s, turn * self.normal);
    }

    /// After a pass with no burn.
    pub(crate) fn unpowered_vinf_out_km_s(&self) -> Vec3 {
        let hyperbola = Hyperbola {
            mu_km3_s2: point_mass_mu_km3_s2(self.planet),
            vinf_in_km_s: self.vinf_km_s,
            periapsis_km: self.radius_km,
            normal: self.normal,
        };
        hyperbola.vinf_out_km_s(self.vinf_km_s.norm())
    }

    /// The speed at periapsis comes from the energy in the planet's real field. Taken from a
    /// two-body hyperbola, it would misstate the excess speed of a low pass of Saturn by 0.4 km/s.
    fn sides(&self, role: Role, tdb_s: f64, forces: &ForceModel) -> Sides {
        // A departure is an arrival run backwards.
        let sense = if role == Role::Departure { -1.0 } else { 1.0 };
        let hyperbola = Hyperbola {
            mu_km3_s2: point_mass_mu_km3_s2(self.planet),
            vinf_in_km_s: self.vinf_km_s * sense,
            periapsis_km: self.radius_km,
            normal: self.normal * sense,
        };
        let outward = hyperbola.towards_periapsis();
        let near = NearBody::new(self.planet, forces.perturbations(), tdb_s)
            .on(forces.ephemeris().moons());
        // Shrunk with the planet's mass, the hyperbola keeps its speeds and its turn.
        let radius_km = self.radius_km * forces.mass_share().unwrap_or(1.0);
        let r_km = near.centre_km(tdb_s, self.radius_km) + outward * radius_km;
        let escape_km2_s2 = 2.0 * near.potential_km2_s2(outward * self.radius_km);
        let before_km_s = (self.vinf_km_s.norm_squared() + escape_km2_s2).sqrt();
        let after_km_s = before_km_s + self.burn_km_s;
        let side = |speed_km_s: f64| Start {
            tdb_s,
            centre: Some(self.planet),
            state: State::from_vectors(r_km, self.normal.cross(&outward) * speed_km_s),
        };
        let vinf_out_km_s = match role {
            Role::Flyby => {
                hyperbola.vinf_out_km_s((after_km_s.powi(2) - escape_km2_s2).max(0.0).sqrt())
            }
            _ => self.vinf_km_s,
        };
        Sides {
            before: side(before_km_s),
            after: side(after_km_s),
            vinf_in_km_s: self.vinf_km_s,
            vinf_out_km_s,
        }
    }
}
