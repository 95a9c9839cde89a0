//! Cuts lines to what is in sight. Uncut, a line zoomed in on would be millions of points long,
//! beyond the precision of the screen's coordinates, and its dashes would never end.

use egui::Vec2;

use super::viewport::Viewport;

/// A point that is nearer than this to both its neighbours is left out.
const LEAST_STEP_POINTS: f64 = 1.5;

pub(super) fn is_finite(point: &[f64; 2]) -> bool {
    point[0].is_finite() && point[1].is_finite()
}

/// The runs of a line that lie in `viewport`. A point that is not finite breaks the line.
pub(super) fn visible_pieces(
    points: &[[f64; 2]],
    viewport: Viewport,
    size: Vec2,
) -> Vec<Vec<[f64; 2]>> {
    let ranges = viewport.zoomed(0.98, viewport.centre).ranges();
    let least_step =
        [0, 1].map(|side| LEAST_STEP_POINTS * 2.0 * viewport.half[side] / f64::from(size[side]));
    let mut pieces: Vec<Vec<[f64; 2]>> = Vec::new();
    for pair in points.windows(2) {
        let Some([from, to]) = clip_segment(pair[0], pair[1], ranges) else {
            continue;
        };
        match pieces.last_mut() {
            Some(piece) if piece.last() == Some(&from) => {
                let is_near = |other: [f64; 2]| {
                    (0..2).all(|side| (from[side] - other[side]).abs() < least_step[side])
                };
                if is_near(piece[piece.len() - 2]) && is_near(to) {
                    piece.pop();
                }
                piece.push(to);
            }
            _ => pieces.push(vec![from, to]),
        }
    }
    pieces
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

/// Liang and Barsky's clipping.
fn clip_segment(from: [f64; 2], to: [f64; 2], ranges: [[f64; 2]; 2]) -> Option<[[f64; 2]; 2]> {
    let change = [to[0] - from[0], to[1] - from[1]];
    if !is_finite(&change) || change == [0.0; 2] {
        return None;
    }
    let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
    for side in 0..2 {
        let [low, high] = ranges[side].map(|edge| (edge - from[side]) / change[side]);
        enters = enters.max(low.min(high));
        leaves = leaves.min(low.max(high));
    }
    let at = |share: f64| match share {
        1.0 => to,
        _ => [0, 1].map(|side| from[side] + share * change[side]),
    };
    (enters < leaves).then(|| [at(enters), at(leaves)])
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
