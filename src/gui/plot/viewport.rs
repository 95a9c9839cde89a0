//! The part of a figure that is in sight. It is always finite and never empty, however it is zoomed.

use egui::Vec2;

use crate::plot::{Figure, is_finite};

/// The least that the user can zoom in on, as a share of the whole figure.
const NEAREST: f64 = 1e-7;
/// How far the user can zoom out and pan, in sizes of the whole figure.
const FARTHEST: f64 = 300.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Viewport {
    pub(super) centre: [f64; 2],
    pub(super) half: [f64; 2],
}

impl Viewport {
    pub(super) fn fitting(figure: &Figure) -> Self {
        let ranges = figure.ranges();
        Self {
            centre: ranges.map(|[low, high]| low.midpoint(high)),
            half: ranges.map(|[low, high]| (high - low) / 2.0),
        }
    }

    pub(super) fn ranges(self) -> [[f64; 2]; 2] {
        [0, 1].map(|side| [-1.0, 1.0].map(|sign| self.centre[side] + sign * self.half[side]))
    }

    /// Widened so that a unit is as long across a plot of `size` as it is up.
    pub(super) fn with_equal_scales(self, size: Vec2) -> Self {
        let size = [size.x, size.y].map(f64::from);
        let scale = (self.half[0] / size[0]).max(self.half[1] / size[1]);
        Self {
            half: size.map(|points| points * scale),
            ..self
        }
    }

    /// After a drag by `share` of the plot's size, with y downwards.
    pub(super) fn panned(self, share: Vec2) -> Self {
        let share = [-share.x, share.y].map(f64::from);
        let centre = [0, 1].map(|side| self.centre[side] + 2.0 * share[side] * self.half[side]);
        Self { centre, ..self }
    }

    pub(super) fn zoomed(self, factor: f64, anchor: [f64; 2]) -> Self {
        Self {
            centre: [0, 1].map(|side| anchor[side] + (self.centre[side] - anchor[side]) / factor),
            half: self.half.map(|half| half / factor),
        }
    }

    /// Kept to a size and a place from which `whole` can be found again.
    pub(super) fn clamped_to(self, whole: Self) -> Self {
        if !is_finite(&self.centre) || !is_finite(&self.half) {
            return whole;
        }
        let centre = [0, 1].map(|side| {
            let reach = FARTHEST * whole.half[side];
            self.centre[side].clamp(whole.centre[side] - reach, whole.centre[side] + reach)
        });
        let half = [0, 1].map(|side| {
            let least = (NEAREST * whole.half[side]).max(1e-11 * centre[side].abs());
            self.half[side].min(FARTHEST * whole.half[side]).max(least)
        });
        Self { centre, half }
    }
}

#[cfg(test)]
mod tests {
    use egui::vec2;

    use super::*;
    use crate::plot::Style;

    fn fitting(points: &[[f64; 2]]) -> Viewport {
        let mut figure = Figure::default();
        figure.add("", [0; 3], Style::Line, points.iter().copied());
        Viewport::fitting(&figure)
    }

    fn is_usable(viewport: Viewport) -> bool {
        viewport
            .ranges()
            .iter()
            .all(|[low, high]| low < high && (high - low).is_finite())
    }

    #[test]
    fn any_data_gets_a_usable_viewport() {
        let cases: [&[[f64; 2]]; 4] = [
            &[],
            &[[0.0, 7e8]],
            &[[f64::NAN, 1.0], [2.0, f64::INFINITY]],
            &[[-f64::MAX, 0.0], [f64::MAX, 0.0]],
        ];
        for points in cases {
            assert!(is_usable(fitting(points)), "{points:?}");
        }
    }

    #[test]
    fn endless_zooming_and_dragging_stay_in_bounds() {
        let whole = fitting(&[[-7e8, 1.0], [-3e8, 2.0]]);
        for factor in [0.0, 1e-3, 1e3, f64::INFINITY] {
            let mut viewport = whole;
            for _ in 0..500 {
                let moved = viewport.zoomed(factor, [-4e8, 1.5]).panned(vec2(3.0, -3.0));
                viewport = moved.clamped_to(whole);
                assert!(is_usable(viewport), "{viewport:?}");
                assert!(viewport.half[0] <= FARTHEST * whole.half[0]);
            }
        }
    }

    #[test]
    fn equal_scales_keep_all_that_was_in_sight() {
        let viewport = Viewport {
            centre: [0.0; 2],
            half: [3.0, 2.0],
        };
        assert_eq!(
            viewport.with_equal_scales(vec2(800.0, 200.0)).half,
            [8.0, 2.0]
        );
    }
}
