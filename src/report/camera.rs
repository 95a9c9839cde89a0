//! A parallel projection from km along a map's axes to a figure.

use super::scale;
use crate::astro::Vec3;
use crate::mission::Centre;

/// Whence a map looks at the plane of its axes.
#[derive(Clone, Copy)]
pub(crate) enum Side {
    North,
    Edge,
}

#[derive(Clone, Copy)]
pub(crate) struct Camera {
    /// The length of one unit of the figure.
    pub(crate) unit_km: f64,
    pub(crate) origin_km: Vec3,
    /// A unit vector, square to `up`.
    pub(crate) right: Vec3,
    pub(crate) up: Vec3,
    /// How many times heights are stretched. Bodies keep their shapes.
    pub(crate) exaggeration: f64,
}

impl Camera {
    pub(crate) fn on(side: Side, centre: Centre) -> Self {
        Self {
            unit_km: scale::unit_km(centre),
            origin_km: Vec3::zeros(),
            right: Vec3::x(),
            up: match side {
                Side::North => Vec3::y(),
                Side::Edge => Vec3::z(),
            },
            exaggeration: 1.0,
        }
    }

    pub(crate) fn project(&self, r_km: impl Into<Vec3>) -> [f64; 2] {
        self.project_beside(r_km.into(), Vec3::zeros())
    }

    /// Of a point of a body, at `offset_km` from its centre.
    pub(super) fn project_beside(&self, centre_km: Vec3, offset_km: Vec3) -> [f64; 2] {
        let offset = (self.stretched(centre_km - self.origin_km) + offset_km) / self.unit_km;
        [offset.dot(&self.right), offset.dot(&self.up)]
    }

    pub(super) fn stretched(&self, r_km: Vec3) -> Vec3 {
        Vec3::new(r_km.x, r_km.y, self.exaggeration * r_km.z)
    }

    pub(super) fn towards_viewer(&self) -> Vec3 {
        self.right.cross(&self.up)
    }
}
