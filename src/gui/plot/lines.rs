//! Prepares lines for the screen. Uncut, a line zoomed in on would be millions of points long,
//! beyond the precision of the screen's coordinates, and its dashes would never end.

use egui::Pos2;

use super::drawn::position;
use crate::plot::{Projection, Xy, clip, is_finite};

/// A point that is nearer than this to both its neighbours is left out.
const LEAST_STEP_POINTS: f32 = 1.5;
/// A line is cut so far outside the frame that its end is not seen.
pub(super) const OVERHANG_POINTS: f64 = 4.0;

/// Visits the runs of a line that are in sight. A point that is not finite breaks the line.
pub(super) fn visible_runs(
    values: &[[f64; 2]],
    projection: &Projection,
    mut visit: impl FnMut(Vec<Pos2>),
) {
    let frame = projection.frame.grown(OVERHANG_POINTS);
    for line in projection.places(values).split(|at| !is_finite(at)) {
        let is_beyond = |k: usize| {
            line.iter().all(|at| at[k] < frame.min[k]) || line.iter().all(|at| at[k] > frame.max[k])
        };
        if line.iter().all(|&at| frame.contains(at)) {
            thin(line, &mut visit);
        } else if !is_beyond(0) && !is_beyond(1) {
            for run in clip::line(line, [frame.min, frame.max]) {
                thin(&run, &mut visit);
            }
        }
    }
}

/// It also cuts a line where it doubles back, since the mitre of such a corner would be a long spike.
fn thin(run: &[Xy], visit: &mut impl FnMut(Vec<Pos2>)) {
    let is_near = |a: Pos2, b: Pos2| (a - b).abs().max_elem() < LEAST_STEP_POINTS;
    let mut kept: Vec<Pos2> = Vec::with_capacity(run.len());
    for next in run.iter().map(|&at| position(at)) {
        match kept[..] {
            [.., last] if last == next => continue,
            [.., before, last] if is_near(before, last) && is_near(last, next) => {
                kept.pop();
                if before == next {
                    continue;
                }
            }
            [.., before, last] if (last - before).dot(next - last) < 0.0 => {
                visit(std::mem::replace(&mut kept, vec![last]));
            }
            _ => {}
        }
        kept.push(next);
    }
    if kept.len() > 1 {
        visit(kept);
    }
}

#[cfg(test)]
mod tests {
    use egui::pos2;

    use super::*;
    use crate::plot::Area;

    fn runs(values: &[[f64; 2]]) -> Vec<Vec<Pos2>> {
        let projection = Projection {
            frame: Area::from_corner([0.0; 2], [100.0; 2]),
            ranges: [[-1.0, 1.0]; 2],
        };
        let mut runs = Vec::new();
        visible_runs(values, &projection, |run| runs.push(run));
        runs
    }

    #[test]
    fn a_line_is_cut_at_the_edges_and_broken_where_it_is_not_finite() {
        let crossing = runs(&[[-1024.0, 0.5], [1024.0, 0.5], [1024.0, 5.0], [0.0, 5.0]]);
        assert_eq!(crossing, [[pos2(-4.0, 25.0), pos2(104.0, 25.0)]]);
        let broken = runs(&[
            [0.0, 0.0],
            [0.5, 0.0],
            [f64::NAN, 0.0],
            [0.5, 0.5],
            [0.0, 0.5],
        ]);
        assert_eq!(broken.len(), 2);
    }

    #[test]
    fn a_line_is_cut_where_it_doubles_back() {
        let [start, tip, end] = [pos2(50.0, 50.0), pos2(75.0, 50.0), pos2(25.0, 50.0)];
        assert_eq!(
            runs(&[[0.0, 0.0], [0.5, 0.0], [-0.5, 0.0]]),
            [[start, tip], [tip, end]]
        );
    }

    #[test]
    fn a_dense_line_is_thinned_but_keeps_its_ends() {
        let dense: Vec<_> = (0..=100_000)
            .map(|step| [f64::from(step) / 2e5, 0.0])
            .collect();
        let [run] = &runs(&dense)[..] else {
            panic!("it is one line")
        };
        assert!(run.len() < 25, "{}", run.len());
        assert_eq!(
            [run[0], run[run.len() - 1]],
            [pos2(50.0, 50.0), pos2(75.0, 50.0)]
        );
    }
}
