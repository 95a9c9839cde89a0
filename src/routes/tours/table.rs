//! Every leg between the levels of a system, filed by where it arrives.

use std::ops::{ControlFlow, Range};

use rayon::prelude::*;

use super::legs::{Leg, Pair};
use super::levels::{LEAST_TURN_RAD, Level, levels};
use super::system::System;

/// No burn changes v∞ by more than so many times its size.
const MOST_LEVERAGE: f64 = 15.0;
/// Of the faster level. One burn that takes off more is never the cheap way down.
const MOST_SHARE_LEVERAGED: f64 = 0.5;
/// Every pair of levels has its legs, up to so many apart.
const NEAR_LEVELS: usize = 12;
/// The levels that are tabulated between two reports.
const LEVELS_IN_A_SLICE: usize = 8;

pub(super) struct Table {
    pub(super) levels: Vec<Level>,
    /// For each level, in order of the pump angle on arrival.
    pub(super) arrivals: Vec<Vec<Leg>>,
}

impl Table {
    /// `spacing` multiplies the steps between levels. `on_progress` hears of the share that is done.
    pub(super) fn new(
        system: &System,
        spacing: f64,
        on_progress: &mut dyn FnMut(f64) -> ControlFlow<()>,
    ) -> ControlFlow<(), Self> {
        let levels = levels(system, spacing);
        let mut arrivals = vec![Vec::new(); levels.len()];
        for first in (0..levels.len()).step_by(LEVELS_IN_A_SLICE) {
            on_progress(first as f64 / levels.len() as f64)?;
            let slice = (first..levels.len().min(first + LEVELS_IN_A_SLICE)).into_par_iter();
            let found: Vec<_> = slice.map(|from| legs_of(system, &levels, from)).collect();
            for leg in found.into_iter().flatten() {
                arrivals[usize::from(leg.to)].push(leg);
            }
        }
        (arrivals.par_iter_mut())
            .for_each(|legs| legs.sort_by(|a, b| a.pump_in_rad.total_cmp(&b.pump_in_rad)));
        ControlFlow::Continue(Self { levels, arrivals })
    }

    pub(super) fn levels_of(&self, moon: usize) -> Range<usize> {
        let start = self.levels.partition_point(|level| level.moon < moon);
        start..self.levels.partition_point(|level| level.moon <= moon)
    }

    /// The level of a moon on either side of a speed, or the nearest one twice.
    pub(super) fn levels_around(&self, moon: usize, vinf_km_s: f64) -> Option<[usize; 2]> {
        let range = Some(self.levels_of(moon)).filter(|range| !range.is_empty())?;
        let slower = self.levels[range.clone()].partition_point(|at| at.vinf_km_s <= vinf_km_s);
        let above = range.start + slower;
        Some([above.max(range.start + 1) - 1, above.min(range.end - 1)])
    }
}

/// The returns between one level and each faster one, and its transfers to other moons.
fn legs_of(system: &System, levels: &[Level], from: usize) -> Vec<Leg> {
    let (mut legs, here) = (Vec::new(), levels[from]);
    // No tour goes on from where it can end for nothing.
    let goes_on = system.finish_km_s(here.moon, here.vinf_km_s) > 0.0;
    for (to, there) in levels.iter().enumerate() {
        let pair = Pair::new(system, levels, [from, to]);
        if there.moon == here.moon {
            let most_gain_km_s =
                (MOST_LEVERAGE * system.most_burn_km_s).min(MOST_SHARE_LEVERAGED * there.vinf_km_s);
            if (0.0..=most_gain_km_s).contains(&(there.vinf_km_s - here.vinf_km_s))
                && system.finish_km_s(there.moon, there.vinf_km_s) > 0.0
                && there.turn_rad >= 0.5 * LEAST_TURN_RAD
                // The further apart two levels are, the fewer of their pairs are needed.
                && (from + to).is_multiple_of(1 + (to - from) / NEAR_LEVELS)
            {
                pair.returns(&mut legs);
            }
        } else if goes_on && system.successors(here.moon).any(|next| next == there.moon) {
            pair.transfers(&mut legs);
        }
    }
    legs
}
