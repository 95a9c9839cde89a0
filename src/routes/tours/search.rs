//! Runs the stages of a tour search in slices, and gathers the front.
//!
//! Each price of time has a guide and a beam of its own. They share nothing as they run, so the result is the
//! same on any number of threads.

use std::ops::{ControlFlow, RangeInclusive};

use rayon::prelude::*;

use super::dated::Beam;
use super::front::Front;
use super::guide::{Guide, Prices};
use super::openings::openings;
use super::outlook::Outlook;
use super::phase_free::PhaseFree;
use super::system::{Calendar, System};
use super::table::Table;
use super::tour::Tour;
use crate::astro::DAY_S;

/// One m/s for each day.
const UNIT_PRICE_KM_S2: f64 = 1e-3 / DAY_S;
/// The prices of time that span a phase-free front, in that unit.
const PHASE_FREE_PRICES: [f64; 12] = [
    0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1.0, 1.4, 2.0, 5.0, 20.0,
];
const DATED_PRICES: [f64; 4] = [0.15, 0.4, 1.0, 3.0];
/// A dated tour's guide needs only every other level.
const DATED_SPACING: f64 = 2.0;
/// About what it waits for another moon, in periods of the slower of the two.
const WAIT_PERIODS: f64 = 1.0;
/// Beams are run in turn, each as much wider as the budget allows. The first soon has tours to show.
const WIDTHS: (f64, f64) = (5.0, 300.0);
const WIDENING: RangeInclusive<f64> = 2.0..=12.0;
/// The legs that may be aimed.
const BUDGET: f64 = 400_000.0;
/// What each beam takes from its queue between two reports.
const SLICE: usize = 2000;
const GUIDES_IN_A_SLICE: usize = 4;
/// No more evaluations than this are made between two reports.
pub(crate) const MOST_IN_A_SLICE: u64 = 15_000;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    /// The price of time that matters most. Others are searched besides.
    pub(crate) price_km_s2: f64,
    /// Multiplies the work. The usual is 1.
    pub(crate) effort: f64,
}

/// What a search has found so far.
#[derive(Default)]
pub(crate) struct Progress {
    pub(crate) fraction: f64,
    /// The dated legs that were aimed, or the phase-free tours that were put together.
    pub(crate) evaluations: u64,
    front: Front<Tour>,
}

impl Progress {
    /// Fastest first. Each is cheaper than the one before.
    pub(crate) fn tours(&self) -> impl Iterator<Item = &Tour> {
        self.front.iter().map(|(_, tour)| tour)
    }
}

type Watcher<'a> = &'a mut dyn FnMut(&Progress) -> ControlFlow<()>;

struct Search<'a> {
    system: &'a System,
    settings: Settings,
    progress: Progress,
    watcher: Watcher<'a>,
}

/// Dated if there is a calendar, and else phase-free. Stopped by the watcher, it keeps what it has.
pub(crate) fn search(
    system: &System,
    calendar: Option<&Calendar>,
    settings: Settings,
    watcher: Watcher<'_>,
) -> Progress {
    let mut search = Search {
        system,
        settings,
        progress: Progress::default(),
        watcher,
    };
    let ending = match calendar {
        Some(calendar) => search.dated(calendar),
        None => search.phase_free(),
    };
    if ending.is_continue() {
        search.progress.fraction = 1.0;
    }
    search.progress
}

impl Search<'_> {
    fn report(&mut self, fraction: f64) -> ControlFlow<()> {
        self.progress.fraction = fraction;
        (self.watcher)(&self.progress)
    }

    /// It takes this share of the whole search.
    fn table(&mut self, spacing: f64, share: f64) -> ControlFlow<(), Table> {
        Table::new(self.system, spacing, &mut |done| self.report(share * done))
    }

    /// The mission's own price first, in place of any usual one within a factor `near` of it.
    fn prices(&self, usual: &[f64], near: f64) -> Vec<f64> {
        let own = self
            .settings
            .price_km_s2
            .max(0.5 * usual[0] * UNIT_PRICE_KM_S2);
        let others = usual.iter().map(|price| price * UNIT_PRICE_KM_S2);
        [own]
            .into_iter()
            .chain(others.filter(|price| (price / own).ln().abs() > near.ln()))
            .collect()
    }

    fn guides(&self, table: &Table, prices: &[f64], transfer_periods: f64) -> Vec<Guide> {
        let system = self.system;
        let guide = |&time_km_s2: &f64| {
            Guide::new(
                system,
                table,
                Prices {
                    time_km_s2,
                    transfer_periods,
                },
            )
        };
        prices.par_iter().map(guide).collect()
    }

    fn phase_free(&mut self) -> ControlFlow<()> {
        const TABLE_SHARE: f64 = 0.6;
        let table = self.table(
            self.settings.effort.powf(-0.4).clamp(0.75, 2.5),
            TABLE_SHARE,
        )?;
        let (search, prices) = (
            PhaseFree::new(self.system, &table),
            self.prices(&PHASE_FREE_PRICES, 1.001),
        );
        let mut guides = Vec::new();
        for slice in prices.chunks(GUIDES_IN_A_SLICE) {
            self.report(
                TABLE_SHARE + (1.0 - TABLE_SHARE) * guides.len() as f64 / prices.len() as f64,
            )?;
            for guide in self.guides(&table, slice, 0.0) {
                guides.push(guide);
                self.progress.evaluations += search.enter(&guides, &mut self.progress.front);
            }
        }
        ControlFlow::Continue(())
    }

    fn dated(&mut self, calendar: &Calendar) -> ControlFlow<()> {
        const TABLE_SHARE: f64 = 0.1;
        let (system, table) = (self.system, self.table(DATED_SPACING, TABLE_SHARE)?);
        let guides = self.guides(&table, &self.prices(&DATED_PRICES, 1.5), WAIT_PERIODS);
        self.report(TABLE_SHARE)?;
        let openings = openings(system, calendar, &mut || self.report(TABLE_SHARE))?;
        let effort = self.settings.effort;
        let spent = |legs: u64| legs as f64 / (BUDGET * effort);
        let mut width = (WIDTHS.0 * effort.min(1.0)).max(2.0);
        loop {
            let outlook = |guide| Outlook {
                system,
                calendar,
                table: &table,
                guide,
            };
            let beam = |guide| Beam::new(outlook(guide), &openings, width as u32);
            let mut beams: Vec<_> = guides.par_iter().map(beam).collect();
            let before = self.progress.evaluations;
            loop {
                for (point, tour) in beams.iter().flat_map(|beam| beam.front.iter()) {
                    self.progress.front.enter(*point, || Some(tour.clone()));
                }
                self.progress.evaluations =
                    before + beams.iter().map(|beam| beam.aimed).sum::<u64>();
                if beams.iter().all(Beam::is_done) {
                    break;
                }
                self.report(
                    TABLE_SHARE + (1.0 - TABLE_SHARE) * spent(self.progress.evaluations).min(0.99),
                )?;
                beams.par_iter_mut().for_each(|beam| beam.advance(SLICE));
            }
            // A beam's work grows about as its width does.
            let (all, last) = (
                spent(self.progress.evaluations),
                spent(self.progress.evaluations) - spent(before),
            );
            let widening = ((1.0 - all) / last).min(WIDTHS.1 * effort / width);
            if widening < *WIDENING.start() {
                return ControlFlow::Continue(());
            }
            width *= widening.min(*WIDENING.end());
        }
    }
}
