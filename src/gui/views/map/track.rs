//! A body's orbit as a curve on the map against time, along which a point can slide.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use crate::analysis::MapAxes;
use crate::bodies::{Body, Ephemeris};
use crate::mission::Centre;
use crate::plot::Xy;
use crate::report::solar_system::{Camera, Side};

/// A step along the orbit, as a share of the distance from the centre. On a circle it is 1.7°.
const STEP: f64 = 0.03;
/// Bounds the work of one frame. It is two turns of a circle.
const MOST_STEPS: usize = 420;
/// Each narrows the date by a third, and all of them by a factor of 10⁹.
const NARROWINGS: usize = 52;

pub(super) struct Track {
    pub(super) body: Body,
    pub(super) centre: Centre,
    pub(super) ephemeris: Ephemeris,
}

impl Track {
    /// The place on the map, and the time of a step from there. None where the ephemeris ends.
    fn sample(&self, tdb_s: f64) -> Option<(Xy, f64)> {
        let state = (self.centre.state_of(&self.body, tdb_s, &self.ephemeris)).ok()?;
        let r_km = MapAxes::inertial(self.centre).of(tdb_s, state.r(), &self.ephemeris);
        // Near a comet's aphelion the speed alone would give steps of half a period.
        let circular_km_s = (self.centre.mu_km3_s2() / state.r().norm()).sqrt();
        let step_s = STEP * state.r().norm() / state.v().norm().max(circular_km_s);
        Some((Camera::on(Side::North, self.centre).project(r_km), step_s))
    }

    pub(super) fn place(&self, tdb_s: f64) -> Option<Xy> {
        Some(self.sample(tdb_s)?.0)
    }

    /// The dates and places from `from_s` towards `to_s`, both included if the ephemeris has them.
    fn walk(&self, from_s: f64, to_s: f64) -> impl Iterator<Item = (f64, Xy)> {
        let at = move |tdb_s: f64| Some((tdb_s, self.sample(tdb_s)?));
        let next = move |&(tdb_s, (_, step_s)): &(f64, (Xy, f64))| match to_s - tdb_s {
            0.0 => None,
            left_s if left_s.abs() < step_s => at(to_s),
            left_s => at(tdb_s + step_s.copysign(left_s)),
        };
        let steps = std::iter::successors(at(from_s), next).take(MOST_STEPS);
        steps.map(|(tdb_s, (place, _))| (tdb_s, place))
    }

    /// As much of the orbit between two dates as lies within half a turn of `near_s`.
    pub(super) fn arc(&self, dates_s: &RangeInclusive<f64>, near_s: f64) -> Vec<Xy> {
        if dates_s.is_empty() {
            return Vec::new();
        }
        let middle_s = near_s.clamp(*dates_s.start(), *dates_s.end());
        let half_turn = (TAU / 2.0 / STEP) as usize + 2;
        let side = |end_s: f64| self.walk(middle_s, end_s).take(half_turn).map(|(_, at)| at);
        let mut arc = Vec::from_iter(side(*dates_s.start()));
        arc.reverse();
        arc.extend(side(*dates_s.end()).skip(1));
        arc
    }

    /// The date at which a bead on the orbit comes to rest, if it is drawn from `from_s` towards `target`.
    ///
    /// It goes only where it gets nearer. So the date never jumps to another turn, or to the far side of
    /// a narrow orbit, and a pointer that circles the centre adds a period with each turn.
    pub(super) fn slide(&self, from_s: f64, target: Xy, dates_s: &RangeInclusive<f64>) -> f64 {
        let gap = |[x, y]: Xy| (x - target[0]).hypot(y - target[1]);
        let descend = |end_s: f64| {
            let mut best = (f64::INFINITY, from_s);
            for (tdb_s, place) in self.walk(from_s, end_s) {
                if gap(place) >= best.0 {
                    break;
                }
                best = (gap(place), tdb_s);
            }
            best
        };
        let [back, on] = [*dates_s.start(), *dates_s.end()].map(descend);
        let (_, rest_s) = if back.0 < on.0 { back } else { on };
        let neighbour_s = |end_s: f64| {
            self.walk(rest_s, end_s)
                .nth(1)
                .map_or(rest_s, |step| step.0)
        };
        let (mut early_s, mut late_s) =
            (neighbour_s(*dates_s.start()), neighbour_s(*dates_s.end()));
        let gap_at = |tdb_s: f64| self.place(tdb_s).map_or(f64::INFINITY, gap);
        for _ in 0..NARROWINGS {
            let third_s = (late_s - early_s) / 3.0;
            if gap_at(early_s + third_s) < gap_at(late_s - third_s) {
                late_s -= third_s;
            } else {
                early_s += third_s;
            }
        }
        early_s.midpoint(late_s)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bodies::Planet;

    /// A pointer that runs along the orbit itself must give back the dates that it was placed by.
    #[test]
    fn a_pointer_on_the_orbit_gives_its_dates_over_more_than_a_turn_either_way() {
        let jupiter = Centre::Planet(Planet::Jupiter);
        for (name, centre) in [
            ("Mercury", Centre::Sun),
            ("Halley", Centre::Sun),
            ("Pallas", Centre::Sun),
            ("Europa", jupiter),
        ] {
            let track = Track {
                body: name.parse().unwrap(),
                centre,
                ephemeris: Ephemeris::default(),
            };
            let period_s = centre.period_s(&track.body);
            for turns in [1.3, -1.3] {
                let (mut tdb_s, mut true_s) = (1e9, 1e9);
                while (true_s - 1e9) / period_s / turns < 1.0 {
                    true_s += 3.3 * track.sample(true_s).unwrap().1.copysign(turns);
                    let all = f64::NEG_INFINITY..=f64::INFINITY;
                    tdb_s = track.slide(tdb_s, track.place(true_s).unwrap(), &all);
                    assert!(
                        (tdb_s - true_s).abs() < 1e-6 * period_s,
                        "{name}: {tdb_s} for {true_s}"
                    );
                }
            }
            let far_s = 1e9 + 0.01 * period_s;
            let stop_s = track.slide(1e9, track.place(far_s).unwrap(), &(0.0..=1e9 + 60.0));
            assert!((stop_s - 1e9 - 60.0).abs() < 1.0, "{name}");
        }
    }
}
