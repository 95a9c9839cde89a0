//! The best transfers of a plot: overall, for each launch date, and for each launch window.

use super::Porkchop;
use crate::astro::DAY_S;
use crate::trajectory::conic::transfers::DirectTransfer;

/// A run of launch dates that each have a transfer under a cap.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LaunchWindow {
    pub(crate) opens_tdb_s: f64,
    pub(crate) closes_tdb_s: f64,
    pub(crate) best: DirectTransfer,
}

impl Porkchop {
    fn keeps_flight_time(&self, place: [f64; 2], (shortest, longest): (f64, f64)) -> bool {
        const ROUNDING_DAYS: f64 = 1e-6;
        let days = (self.request.vertical.arrival_tdb_s(place) - place[0]) / DAY_S;
        (shortest - ROUNDING_DAYS..=longest + ROUNDING_DAYS).contains(&days)
    }

    /// For each column, its launch and its best transfer, if it has any within the mission's flight times.
    pub(crate) fn best_by_launch(&self) -> Vec<(f64, Option<DirectTransfer>)> {
        let ([columns, rows], days) = (self.request.points, self.request.mission.leg_days(0));
        let best = |column| {
            let allowed =
                (0..rows).filter(|row| self.keeps_flight_time(self.place(column, *row), days));
            let row =
                allowed.min_by(|a, b| self.value(column, *a).total_cmp(&self.value(column, *b)))?;
            self.descend(self.place(column, row), &[1])
        };
        (0..columns)
            .map(|column| (self.place(column, 0)[0], best(column)))
            .collect()
    }

    /// The best of some transfers, followed down between the grid's points.
    pub(crate) fn least(
        &self,
        by_launch: &[(f64, Option<DirectTransfer>)],
    ) -> Option<DirectTransfer> {
        let value = |crossing: &DirectTransfer| crossing.value(self.request.quantity);
        let best = by_launch
            .iter()
            .filter_map(|(_, best)| *best)
            .min_by(|a, b| value(a).total_cmp(&value(b)))?;
        self.descend(
            self.request
                .vertical
                .place(best.launch_tdb_s, best.arrival_tdb_s),
            &[0, 1],
        )
    }

    /// To the nearest column.
    pub(crate) fn windows(
        &self,
        by_launch: &[(f64, Option<DirectTransfer>)],
        cap: f64,
    ) -> Vec<LaunchWindow> {
        let is_open = |(_, best): &(f64, Option<DirectTransfer>)| {
            best.is_some_and(|best| best.value(self.request.quantity) <= cap)
        };
        let window = |run: &[(f64, Option<DirectTransfer>)]| {
            let (first, last) = (run.first().filter(|first| is_open(first))?, run.last()?);
            Some(LaunchWindow {
                opens_tdb_s: first.0,
                closes_tdb_s: last.0,
                best: self.least(run)?,
            })
        };
        by_launch
            .chunk_by(|a, b| is_open(a) == is_open(b))
            .filter_map(window)
            .collect()
    }

    /// A compass search along some of the axes, from the grid's step down to a thousandth of it.
    fn descend(&self, mut place: [f64; 2], axes: &[usize]) -> Option<DirectTransfer> {
        /// Only a guard: the step has shrunk to nothing long before.
        const MAX_MOVES: usize = 200;
        let (request, days) = (&self.request, self.request.mission.leg_days(0));
        let (mut best, mut share) = (self.crossing(place)?, 0.5);
        for _ in 0..MAX_MOVES {
            let moved = |(axis, sign): (usize, f64)| {
                let ([low, high], mut next) = (request.ranges[axis], place);
                next[axis] =
                    (place[axis] + sign * (request.coordinate(axis, share) - low)).clamp(low, high);
                let crossing = self
                    .crossing(next)
                    .filter(|_| self.keeps_flight_time(next, days))?;
                (crossing.value(request.quantity) < best.value(request.quantity))
                    .then_some((next, crossing))
            };
            match axes
                .iter()
                .flat_map(|axis| [(*axis, 1.0), (*axis, -1.0)])
                .find_map(moved)
            {
                Some(better) => (place, best) = better,
                None if share < 1e-3 => break,
                None => share /= 2.0,
            }
        }
        Some(best)
    }
}
