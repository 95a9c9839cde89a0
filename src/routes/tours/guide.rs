//! The cost-to-go of a phase-free tour at one price of time, by Dijkstra's method from the goal backwards.
//!
//! A leg's *value* is its Δv, plus the price of its time, plus the least value among the legs that the next
//! flyby can turn onto. Legs are taken in order of value, so the first that reaches an arrival is its best.
//! Arrivals lie in order of pump angle, a flyby reaches an interval of them, and a union–find structure
//! skips those that are done. The result is exact on the table.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f32::consts::{PI, TAU};
use std::ops::Range;

use super::legs::Leg;
use super::system::System;
use super::table::Table;

/// Keeps a flyby above its least altitude, although angles are rounded to single precision.
const TURN_MARGIN_RAD: f32 = 2e-6;
/// Departures are filed in bins of this share of the largest turn.
const BIN_SHARE_OF_TURN: f32 = 0.125;
/// The best legs of each bin are kept, as choices for a dated tour.
const KEPT_IN_A_BIN: usize = 3;

/// What time and a change of moon cost.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prices {
    pub(super) time_km_s2: f64,
    /// A dated tour must wait for the next moon, so many periods of the slower of the two.
    pub(super) transfer_periods: f64,
}

/// A leg that leaves a level, with its value in km/s.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub(super) value: f32,
    pub(super) leg: Leg,
}

pub(super) struct Guide {
    pub(super) prices: Prices,
    /// For each level, in order of the pump angle on leaving. They include the best of every interval.
    choices: Vec<Vec<Choice>>,
}

/// A leg with a value. They order by it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    /// The bits of a number that is not negative order as it does.
    value_bits: u32,
    /// Its level and its place among the arrivals there, or `FINISH`.
    to: u16,
    place: u32,
    from: u16,
    pump_out_bits: u32,
}

/// The place that stands for ending the tour at a level.
const FINISH: u32 = u32::MAX;

impl Entry {
    fn finishing(level: usize, value: f32) -> Self {
        Self {
            value_bits: value.to_bits(),
            to: level as u16,
            place: FINISH,
            from: 0,
            pump_out_bits: 0,
        }
    }

    fn pump_out_rad(&self) -> f32 {
        f32::from_bits(self.pump_out_bits)
    }

    fn bin(&self, count: usize) -> usize {
        (((self.pump_out_rad() + PI) / TAU * count as f32) as usize).min(count - 1)
    }
}

/// The state of Dijkstra's method.
struct Backwards<'a> {
    system: &'a System,
    table: &'a Table,
    prices: Prices,
    heap: BinaryHeap<Reverse<Entry>>,
    /// For each arrival, itself if it has no value yet, or else a later one.
    next_open: Vec<Vec<u32>>,
    /// The best departures of each level, by bin of pump angle.
    bins: Vec<Vec<[Entry; KEPT_IN_A_BIN]>>,
    /// Those that are best for some pump angle, and every coast.
    kept: Vec<Entry>,
}

/// The places, in a list in order of angle, of what lies within an interval that may wrap round.
fn within<T>(list: &[T], angle: impl Fn(&T) -> f32, (low, high): (f32, f32)) -> [Range<usize>; 2] {
    let span = |low: f32, high: f32| {
        list.partition_point(|item| angle(item) < low)
            ..list.partition_point(|item| angle(item) <= high)
    };
    match (low < -PI, high > PI) {
        (true, _) => [span(-PI, high), span(low + TAU, PI)],
        (_, true) => [span(low, PI), span(-PI, high - TAU)],
        _ => [span(low, high), 0..0],
    }
}

/// The pump angles that a flyby at a level reaches.
pub(super) fn reach(table: &Table, level: usize, pump_rad: f32) -> (f32, f32) {
    let turn_rad = table.levels[level].turn_rad as f32 - TURN_MARGIN_RAD;
    (pump_rad - turn_rad, pump_rad + turn_rad)
}

impl Backwards<'_> {
    /// Gives a leg its value, and queues it.
    fn offer(&mut self, level: usize, place: usize, to_go: f32) {
        let (leg, levels) = (&self.table.arrivals[level][place], &self.table.levels);
        let moons = [usize::from(leg.from), level].map(|level| levels[level].moon);
        let mut value = to_go + leg.burn_km_s + self.prices.time_km_s2 as f32 * leg.time_s;
        if moons[0] != moons[1] {
            let [a, b] = moons.map(|moon| self.system.moons[moon].period_s);
            let wait_s = self.prices.transfer_periods * a.max(b);
            value += (self.prices.time_km_s2 * wait_s) as f32;
        }
        let entry = Entry {
            value_bits: value.to_bits(),
            to: leg.to,
            place: place as u32,
            from: leg.from,
            pump_out_bits: leg.pump_out_rad.to_bits(),
        };
        let bins = &mut self.bins[usize::from(leg.from)];
        let bin = entry.bin(bins.len());
        if let Some(rank) = bins[bin].iter().position(|kept| entry < *kept) {
            bins[bin][rank..].rotate_right(1);
            bins[bin][rank] = entry;
        }
        if leg.from == leg.to {
            self.kept.push(entry);
        }
        if !self.is_hidden(&entry) {
            self.heap.push(Reverse(entry));
        }
    }

    /// Whether better legs on both sides reach all that it does. They do if they are within two turns of
    /// each other.
    fn is_hidden(&self, entry: &Entry) -> bool {
        let bins = &self.bins[usize::from(entry.from)];
        let (bin, beside) = (
            entry.bin(bins.len()),
            (1.0 / BIN_SHARE_OF_TURN) as usize - 1,
        );
        let is_better_towards = |side: f32, [best, ..]: &[Entry; KEPT_IN_A_BIN]| {
            best.value_bits < entry.value_bits
                && side * (best.pump_out_rad() - entry.pump_out_rad()) >= 0.0
        };
        (bins[..=bin].iter().rev().take(beside + 1)).any(|bin| is_better_towards(-1.0, bin))
            && (bins[bin..].iter().take(beside + 1)).any(|bin| is_better_towards(1.0, bin))
    }

    fn first_open(&mut self, level: usize, mut place: usize) -> usize {
        let next = &mut self.next_open[level];
        while next[place] as usize != place {
            next[place] = next[next[place] as usize];
            place = next[place] as usize;
        }
        place
    }

    /// Says whether any of these arrivals had no value yet.
    fn settle(&mut self, level: usize, places: Range<usize>, to_go: f32) -> bool {
        let mut place = self.first_open(level, places.start);
        let is_any = place < places.end;
        while place < places.end {
            self.next_open[level][place] += 1;
            self.offer(level, place, to_go);
            place = self.first_open(level, place + 1);
        }
        is_any
    }

    fn run(&mut self) {
        let table = self.table;
        for (index, level) in table.levels.iter().enumerate() {
            let value = self.system.finish_km_s(level.moon, level.vinf_km_s) as f32;
            (self.heap).extend(
                value
                    .is_finite()
                    .then(|| Reverse(Entry::finishing(index, value))),
            );
        }
        while let Some(Reverse(entry)) = self.heap.pop() {
            let (value, [from, to]) = (
                f32::from_bits(entry.value_bits),
                [entry.from, entry.to].map(usize::from),
            );
            if entry.place == FINISH {
                self.settle(to, 0..table.arrivals[to].len(), value);
            } else if !self.is_hidden(&entry) {
                let reached = reach(table, from, entry.pump_out_rad());
                let [main, wrapped] = within(&table.arrivals[from], |leg| leg.pump_in_rad, reached);
                if self.settle(from, main, value) | self.settle(from, wrapped, value) {
                    self.kept.push(entry);
                }
            }
        }
    }
}

impl Guide {
    pub(super) fn new(system: &System, table: &Table, prices: Prices) -> Self {
        let bins = table.levels.iter().map(|level| {
            let count = TAU / (BIN_SHARE_OF_TURN * level.turn_rad.max(0.01) as f32);
            vec![[Entry::finishing(0, f32::INFINITY); KEPT_IN_A_BIN]; count.ceil() as usize]
        });
        let places = |legs: &Vec<Leg>| (0..=legs.len() as u32).collect();
        let mut search = Backwards {
            system,
            table,
            prices,
            heap: BinaryHeap::new(),
            next_open: table.arrivals.iter().map(places).collect(),
            bins: bins.collect(),
            kept: Vec::new(),
        };
        search.run();
        let mut kept = search.kept;
        kept.extend((search.bins.iter().flatten().flatten()).filter(|entry| entry.place != FINISH));
        kept.sort_unstable();
        kept.dedup();
        let mut choices = vec![Vec::new(); table.levels.len()];
        for entry in kept {
            let (value, leg) = (
                f32::from_bits(entry.value_bits),
                table.arrivals[usize::from(entry.to)][entry.place as usize],
            );
            choices[usize::from(leg.from)].push(Choice { value, leg });
        }
        for list in &mut choices {
            list.sort_by(|a: &Choice, b| a.leg.pump_out_rad.total_cmp(&b.leg.pump_out_rad));
        }
        Self { prices, choices }
    }

    /// Those that leave a level within an interval of pump angles.
    pub(super) fn choices(&self, level: usize, pumps: (f32, f32)) -> impl Iterator<Item = &Choice> {
        let list = &self.choices[level];
        let places = within(list, |choice| choice.leg.pump_out_rad, pumps);
        places.into_iter().flat_map(|places| &list[places])
    }

    pub(super) fn best(&self, level: usize, pumps: (f32, f32)) -> Option<&Choice> {
        (self.choices(level, pumps)).min_by(|a, b| a.value.total_cmp(&b.value))
    }
}
