//! Where a figure's values lie on a page or a screen. Places are in points, with y downwards.

use super::clip::{self, Xy};

/// A rectangle, by its top left and bottom right corners.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Area {
    pub(crate) min: Xy,
    pub(crate) max: Xy,
}

impl Area {
    pub(crate) fn from_corner(min: Xy, size: Xy) -> Self {
        let max = [min[0] + size[0], min[1] + size[1]];
        Self { min, max }
    }

    pub(crate) fn around(centre: Xy, size: Xy) -> Self {
        Self::from_corner([0, 1].map(|k| centre[k] - size[k] / 2.0), size)
    }

    pub(crate) fn size(self) -> Xy {
        [0, 1].map(|k| self.max[k] - self.min[k])
    }

    pub(crate) fn grown(self, margin: f64) -> Self {
        Self {
            min: self.min.map(|edge| edge - margin),
            max: self.max.map(|edge| edge + margin),
        }
    }

    pub(crate) fn moved(self, by: Xy) -> Self {
        Self::from_corner([0, 1].map(|k| self.min[k] + by[k]), self.size())
    }

    pub(crate) fn contains(self, [x, y]: Xy) -> bool {
        self.min[0] <= x && x <= self.max[0] && self.min[1] <= y && y <= self.max[1]
    }

    pub(crate) fn encloses(self, other: Self) -> bool {
        self.contains(other.min) && self.contains(other.max)
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        (0..2).all(|k| self.min[k] < other.max[k] && other.min[k] < self.max[k])
    }

    /// Its point that is nearest to `place`.
    pub(crate) fn nearest(self, place: Xy) -> Xy {
        [0, 1].map(|k| place[k].max(self.min[k]).min(self.max[k]))
    }

    pub(crate) fn distance_to(self, place: Xy) -> f64 {
        distance(self.nearest(place), place)
    }

    /// Clockwise from the top left.
    pub(crate) fn corners(self) -> [Xy; 4] {
        let Self { min, max } = self;
        [min, [max[0], min[1]], max, [min[0], max[1]]]
    }

    /// The corners, and the first again.
    pub(crate) fn outline(self) -> Vec<Xy> {
        self.corners().into_iter().cycle().take(5).collect()
    }
}

pub(crate) fn distance(a: Xy, b: Xy) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

/// Places at most `step` apart along a segment, both ends among them.
pub(super) fn along([from, to]: [Xy; 2], step: f64) -> impl Iterator<Item = Xy> {
    let steps = (distance(from, to) / step).ceil().max(1.0);
    (0..=steps as u32)
        .map(move |index| [0, 1].map(|k| from[k] + (to[k] - from[k]) * f64::from(index) / steps))
}

/// A frame, and the values that it spans across and up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Projection {
    pub(crate) frame: Area,
    pub(crate) ranges: [[f64; 2]; 2],
}

impl Projection {
    /// Along each axis.
    pub(crate) fn units_per_point(&self) -> [f64; 2] {
        [0, 1].map(|k| (self.ranges[k][1] - self.ranges[k][0]) / self.frame.size()[k])
    }

    pub(crate) fn place(&self, [x, y]: [f64; 2]) -> Xy {
        let [across, up] = self.units_per_point();
        [
            self.frame.min[0] + (x - self.ranges[0][0]) / across,
            self.frame.max[1] - (y - self.ranges[1][0]) / up,
        ]
    }

    pub(crate) fn value(&self, [x, y]: Xy) -> [f64; 2] {
        let [across, up] = self.units_per_point();
        [
            self.ranges[0][0] + (x - self.frame.min[0]) * across,
            self.ranges[1][0] + (self.frame.max[1] - y) * up,
        ]
    }

    pub(crate) fn places(&self, values: &[[f64; 2]]) -> Vec<Xy> {
        values.iter().map(|&value| self.place(value)).collect()
    }

    /// Where these values lie.
    pub(crate) fn area_of(&self, [across, up]: [[f64; 2]; 2]) -> Area {
        Area {
            min: self.place([across[0], up[1]]),
            max: self.place([across[1], up[0]]),
        }
    }

    /// Widened so that a unit is as long across as it is up.
    pub(super) fn with_equal_scales(self) -> Self {
        let [across, up] = self.units_per_point();
        let ranges = [0, 1].map(|k| {
            let middle = self.ranges[k][0].midpoint(self.ranges[k][1]);
            [-0.5, 0.5].map(|side| middle + side * across.max(up) * self.frame.size()[k])
        });
        Self { ranges, ..self }
    }

    /// With the picture moved by so many points in its frame.
    pub(super) fn slid(self, by: Xy) -> Self {
        let [across, up] = self.units_per_point();
        let shift = [-by[0] * across, by[1] * up];
        let ranges = [0, 1].map(|k| self.ranges[k].map(|end| end + shift[k]));
        Self { ranges, ..self }
    }

    /// Visits places at most `step` apart along those parts of a line that lie `within` an area.
    pub(super) fn trace(
        &self,
        line: &[[f64; 2]],
        within: Area,
        step: f64,
        mut visit: impl FnMut(Xy),
    ) {
        for run in clip::line(&self.places(line), [within.min, within.max]) {
            for &segment in run.array_windows() {
                along(segment, step).for_each(&mut visit);
            }
        }
    }
}
