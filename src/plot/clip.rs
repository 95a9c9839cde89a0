//! Cuts shapes to a frame. A zoomed view has points millions of pages away, which renderers mishandle.

/// Across and up, in whatever units the frame has.
pub(crate) type Xy = [f64; 2];

/// The part of a frame's edge that decides what is inside.
#[derive(Clone, Copy)]
struct Edge {
    axis: usize,
    at: f64,
    inwards: f64,
}

impl Edge {
    fn all([least, most]: [Xy; 2]) -> [Self; 4] {
        [
            (0, least, 1.0),
            (1, least, 1.0),
            (0, most, -1.0),
            (1, most, -1.0),
        ]
        .map(|(axis, corner, inwards)| Self {
            axis,
            at: corner[axis],
            inwards,
        })
    }

    fn holds(self, point: Xy) -> bool {
        (point[self.axis] - self.at) * self.inwards >= 0.0
    }

    fn crossing(self, from: Xy, to: Xy) -> Xy {
        let share = (self.at - from[self.axis]) / (to[self.axis] - from[self.axis]);
        [0, 1].map(|axis| {
            if axis == self.axis {
                self.at
            } else {
                from[axis] + share * (to[axis] - from[axis])
            }
        })
    }
}

fn is_drawable(point: &Xy) -> bool {
    point.iter().all(|value| value.abs() < 1e100)
}

/// The runs of a line that lie inside the frame, which is given by its least and its greatest corner.
/// A point that is not finite breaks the line.
pub(crate) fn line(points: &[Xy], frame: [Xy; 2]) -> Vec<Vec<Xy>> {
    let visible = |pair: &[Xy]| {
        Edge::all(frame)
            .into_iter()
            .try_fold([pair[0], pair[1]], |[from, to], edge| {
                match (edge.holds(from), edge.holds(to)) {
                    (true, true) => Some([from, to]),
                    (true, false) => Some([from, edge.crossing(from, to)]),
                    (false, true) => Some([edge.crossing(to, from), to]),
                    (false, false) => None,
                }
            })
    };
    let mut runs: Vec<Vec<Xy>> = Vec::new();
    for [from, to] in points
        .windows(2)
        .filter(|pair| pair.iter().all(is_drawable))
        .filter_map(visible)
    {
        match runs.last_mut() {
            Some(run) if run.last() == Some(&from) => run.push(to),
            _ => runs.push(vec![from, to]),
        }
    }
    runs
}

/// Sutherland and Hodgman's method.
pub(crate) fn polygon(mut points: Vec<Xy>, frame: [Xy; 2]) -> Vec<Xy> {
    points.retain(is_drawable);
    Edge::all(frame).into_iter().fold(points, |points, edge| {
        let sides = points.iter().zip(points.iter().cycle().skip(1));
        let kept = sides.flat_map(|(&from, &to)| {
            [
                edge.holds(from).then_some(from),
                (edge.holds(from) != edge.holds(to)).then(|| edge.crossing(from, to)),
            ]
        });
        kept.flatten().collect()
    })
}
