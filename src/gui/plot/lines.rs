//! Prepares lines for the screen. Uncut, a line zoomed in on would be millions of points long,
//! beyond the precision of the screen's coordinates, and its dashes would never end.

use egui::Vec2;

use super::viewport::Viewport;
use crate::plot::clip;

/// A point that is nearer than this to both its neighbours is left out.
const LEAST_STEP_POINTS: f64 = 1.5;

/// The runs of a line that lie in `viewport`. A point that is not finite breaks the line.
pub(super) fn visible_pieces(
    points: &[[f64; 2]],
    viewport: Viewport,
    size: Vec2,
) -> Vec<Vec<[f64; 2]>> {
    let ranges = viewport.zoomed(0.98, viewport.centre).ranges();
    let least_step =
        [0, 1].map(|side| LEAST_STEP_POINTS * 2.0 * viewport.half[side] / f64::from(size[side]));
    let is_near = |a: [f64; 2], b: [f64; 2]| (0..2).all(|k| (a[k] - b[k]).abs() < least_step[k]);
    let thinned = |mut run: Vec<[f64; 2]>| {
        run.dedup();
        let mut kept = Vec::new();
        for next in run {
            if matches!(kept[..], [.., before, last] if is_near(before, last) && is_near(last, next))
            {
                kept.pop();
            }
            kept.push(next);
        }
        (kept.len() > 1).then_some(kept)
    };
    let runs = clip::line(points, [0, 1].map(|end| ranges.map(|range| range[end])));
    runs.into_iter().filter_map(thinned).collect()
}

/// Cuts a line where it doubles back, since the mitre of such a corner would be a long spike.
pub(super) fn split_at_hairpins(
    line: &[[f64; 2]],
    viewport: Viewport,
    size: Vec2,
) -> Vec<&[[f64; 2]]> {
    let step = |index: usize, side: usize| {
        (line[index][side] - line[index - 1][side]) * f64::from(size[side]) / viewport.half[side]
    };
    let (mut runs, mut start) = (Vec::new(), 0);
    for corner in 1..line.len().saturating_sub(1) {
        if (0..2)
            .map(|side| step(corner, side) * step(corner + 1, side))
            .sum::<f64>()
            < 0.0
        {
            runs.push(&line[start..=corner]);
            start = corner;
        }
    }
    runs.push(&line[start..]);
    runs
}

#[cfg(test)]
mod tests {
    use egui::vec2;

    use super::*;

    fn pieces(points: &[[f64; 2]]) -> Vec<Vec<[f64; 2]>> {
        let viewport = Viewport {
            centre: [0.0; 2],
            half: [0.98; 2],
        };
        visible_pieces(points, viewport, vec2(100.0, 100.0))
    }

    #[test]
    fn a_line_is_cut_at_the_edges_and_broken_where_it_is_not_finite() {
        let crossing = pieces(&[[-1024.0, 0.5], [1024.0, 0.5], [1024.0, 5.0], [0.0, 5.0]]);
        assert_eq!(crossing, [[[-1.0, 0.5], [1.0, 0.5]]]);
        let broken = pieces(&[
            [0.0, 0.0],
            [0.5, 0.0],
            [f64::NAN, 0.0],
            [0.5, 0.5],
            [0.0, 0.5],
        ]);
        assert_eq!(broken.len(), 2);
    }

    #[test]
    fn a_dense_line_is_thinned_but_keeps_its_ends() {
        let dense: Vec<_> = (0..=100_000)
            .map(|step| [f64::from(step) / 2e5, 0.0])
            .collect();
        let [piece] = &pieces(&dense)[..] else {
            panic!("it is one line")
        };
        assert!(piece.len() < 25, "{}", piece.len());
        assert_eq!([piece[0], piece[piece.len() - 1]], [[0.0, 0.0], [0.5, 0.0]]);
    }
}
