//! Where the islands and their links lie on the screen.

use std::f32::consts::TAU;

use egui::{Pos2, Rect, Vec2, vec2};

use crate::search::{Archipelago, MAX_ISLANDS, Topology};

/// From one island to another, counted from 0.
pub(super) type IslandLink = (usize, usize);

/// Where the islands are on the screen.
pub(super) struct IslandMap {
    /// Where their centres may be.
    sea: Rect,
    pub(super) radius: f32,
    pub(super) centres: Vec<Pos2>,
    pub(super) links: Vec<IslandLink>,
}

impl IslandMap {
    pub(super) fn new(canvas: Rect, search: &Archipelago) -> Self {
        let count = search.islands.len().min(MAX_ISLANDS);
        let radius = (280.0 / count as f32).clamp(8.0, 26.0);
        let sea = canvas
            .shrink2(vec2(radius + 14.0, radius + 9.0))
            .with_max_y(canvas.bottom() - radius - 20.0);
        let centres = (0..count).map(|index| {
            let (x, y) = position(search, index);
            sea.lerp_inside(vec2(x, y))
        });
        Self {
            sea,
            radius,
            centres: centres.collect(),
            links: search.topology.edges(count),
        }
    }

    pub(super) fn position_of(&self, pointer: Pos2) -> (f32, f32) {
        let share = (self.sea.clamp(pointer) - self.sea.min) / self.sea.size();
        (
            (share.x * 1000.0).round() / 1000.0,
            (share.y * 1000.0).round() / 1000.0,
        )
    }

    pub(super) fn island_at(&self, pointer: Pos2) -> Option<usize> {
        self.centres
            .iter()
            .rposition(|centre| centre.distance(pointer) <= self.radius + 4.0)
    }

    /// From shore to shore, beside the link that comes back if there is one.
    pub(super) fn ends(&self, (from, to): IslandLink) -> [Pos2; 2] {
        let along = (self.centres[to] - self.centres[from]).normalized();
        let aside = if self.links.binary_search(&(to, from)).is_ok() {
            3.5 * along.rot90()
        } else {
            Vec2::ZERO
        };
        let shore = along * (self.radius + 2.0);
        [
            self.centres[from] + shore + aside,
            self.centres[to] - shore + aside,
        ]
    }

    pub(super) fn link_at(&self, pointer: Pos2) -> Option<IslandLink> {
        let distances = self.links.iter().map(|&link| {
            let [start, end] = self.ends(link);
            let share = ((pointer - start).dot(end - start) / start.distance_sq(end).max(1.0))
                .clamp(0.0, 1.0);
            (link, pointer.distance(start.lerp(end, share)))
        });
        distances
            .filter(|(_, distance)| *distance < 6.0)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(link, _)| link)
    }
}

/// From 0 to 1 each way: where the user put the island, or else where its topology does.
pub(super) fn position(search: &Archipelago, index: usize) -> (f32, f32) {
    if let Some((x, y)) = search.islands[index]
        .position
        .filter(|(x, y)| x.is_finite() && y.is_finite())
    {
        return (x.clamp(0.0, 1.0), y.clamp(0.0, 1.0));
    }
    let count = search.islands.len().min(MAX_ISLANDS);
    let on_ring = |index: usize, count: usize| {
        let (sin, cos) = (TAU * index as f32 / count as f32).sin_cos();
        (0.5 + 0.5 * sin, 0.5 - 0.5 * cos)
    };
    let spread = |index: usize, count: usize| {
        if count > 1 {
            index as f32 / (count - 1) as f32
        } else {
            0.5
        }
    };
    match search.topology {
        _ if count == 1 => (0.5, 0.5),
        Topology::Star if index == 0 => (0.5, 0.5),
        Topology::Star => on_ring(index - 1, count - 1),
        Topology::Lattice => {
            let columns = Topology::lattice_columns(count);
            (
                spread(index % columns, columns),
                spread(index / columns, count.div_ceil(columns)),
            )
        }
        _ => on_ring(index, count),
    }
}
