//! Tours on the real moons, by a beam search in the order of A*.
//!
//! A node is a flyby: a moon, a time and an incoming v∞. Its rank is its cost so far plus the guide's
//! cost-to-go. A guessed leg waits in the queue at the rank that the guide promises, and is aimed only when
//! its turn comes.
//!
//! The guide is too hopeful, so by rank alone the search would never leave the first flybys. The beam
//! therefore limits how many nodes are expanded in each *cell*, which is a band of cost-to-go, a moon and a
//! range of v∞. Nodes then compete only with those that have come as far by a like road.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::aim::{Aimed, Arrival, Guess, aim};
use super::front::Front;
use super::openings::Opening;
use super::outlook::{Heading, Outlook};
use super::phase_free::MOST_FLYBYS;
use super::tour::{Event, Tour};
use super::unplanned::meets_a_moon;
use crate::astro::Vec3;

/// Between the cost-to-go of the start and the least of all.
const BANDS: f64 = 60.0;
/// The ranges of v∞, for each factor of e.
const SPEEDS_IN_AN_E_FOLD: f32 = 16.0;
/// A search ends when all that waits ranks so far behind its best tour.
const MARGIN_KM_S: f64 = 0.02;
/// Flybys count as one within this share of the moon's period, this share of v∞, and these shares of the
/// largest turn in pump and in tilt.
const SAME: [f64; 4] = [0.1, 0.02, 0.2, 0.5];

struct Node {
    /// The node before, or at the first flyby the opening.
    parent: u32,
    flybys: u8,
    start_tdb_s: f64,
    dv_km_s: f64,
    to_go_km_s: f32,
    /// The leg that ends here. At the first flyby only its arrival means anything.
    leg: Aimed,
}

/// What waits in the queue.
#[derive(Clone, Copy)]
enum Waiting {
    Node(u32),
    Guess {
        parent: u32,
        guess: Guess,
        cell: Cell,
    },
}

/// A band, and within it a moon and a range of v∞.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Cell {
    band: i16,
    moon: u8,
    speed: i8,
}

pub(super) struct Beam<'a> {
    outlook: Outlook<'a>,
    openings: &'a [Opening],
    /// The most nodes that are expanded in one cell.
    width: u32,
    band_km_s: f32,
    nodes: Vec<Node>,
    waiting: Vec<Waiting>,
    /// The bits of a rank, which order as it does, and a place in `waiting`.
    queue: BinaryHeap<Reverse<(u32, u32)>>,
    in_cell: FxHashMap<Cell, u32>,
    /// The flybys that were expanded, rounded, so that none is expanded twice.
    seen: FxHashSet<[i32; 5]>,
    pub(super) front: Front<Tour>,
    pub(super) aimed: u64,
}

impl<'a> Beam<'a> {
    pub(super) fn new(outlook: Outlook<'a>, openings: &'a [Opening], width: u32) -> Self {
        let mut beam = Self {
            outlook,
            openings,
            width,
            band_km_s: 1.0,
            nodes: Vec::new(),
            waiting: Vec::new(),
            queue: BinaryHeap::new(),
            in_cell: FxHashMap::default(),
            seen: FxHashSet::default(),
            front: Front::default(),
            aimed: 0,
        };
        for (parent, opening) in (0..).zip(openings) {
            let leg = Aimed {
                vinf_out: opening.arrival.vinf,
                burn: None,
                arrival: opening.arrival,
            };
            beam.add(parent, 1, opening.start_tdb_s, opening.dv_km_s, leg);
        }
        let best = (beam.nodes.iter()).min_by(|a, b| beam.rank(a).total_cmp(&beam.rank(b)));
        let least_km_s = outlook.system.finish_km_s(outlook.system.goal, 0.0);
        let range_km_s = best.map_or(0.0, |node| f64::from(node.to_go_km_s) - least_km_s);
        beam.band_km_s = (range_km_s / BANDS).max(1e-3) as f32;
        beam
    }

    pub(super) fn is_done(&self) -> bool {
        self.queue.is_empty()
    }

    fn spent_km_s(&self, node: &Node) -> f64 {
        let time_s = node.leg.arrival.tdb_s - node.start_tdb_s;
        node.dv_km_s + self.outlook.guide.prices.time_km_s2 * time_s
    }

    fn rank(&self, node: &Node) -> f32 {
        self.spent_km_s(node) as f32 + node.to_go_km_s
    }

    fn cell(&self, to_go_km_s: f32, moon: usize, vinf_km_s: f32) -> Cell {
        Cell {
            band: (to_go_km_s / self.band_km_s) as i16,
            moon: moon as u8,
            speed: (vinf_km_s.ln() * SPEEDS_IN_AN_E_FOLD).floor() as i8,
        }
    }

    fn has_room(&self, cell: Cell) -> bool {
        self.in_cell
            .get(&cell)
            .is_none_or(|count| *count < self.width)
    }

    fn wait(&mut self, rank: f32, waiting: Waiting) {
        self.queue
            .push(Reverse((rank.to_bits(), self.waiting.len() as u32)));
        self.waiting.push(waiting);
    }

    fn add(&mut self, parent: u32, flybys: u8, start_tdb_s: f64, dv_km_s: f64, leg: Aimed) {
        let (system, heading) = (self.outlook.system, Heading::of(&leg.arrival));
        let time_s = leg.arrival.tdb_s - start_tdb_s;
        let to_go_km_s = self.outlook.cost_to_go_km_s(&heading) as f32;
        if time_s > system.longest_s || !to_go_km_s.is_finite() {
            return;
        }
        let node = Node {
            parent,
            flybys,
            start_tdb_s,
            dv_km_s,
            to_go_km_s,
            leg,
        };
        let finish_km_s = system.finish_km_s(heading.moon, heading.vinf_km_s);
        let mut front = std::mem::take(&mut self.front);
        front.enter([time_s, dv_km_s + finish_km_s], || {
            self.is_clear(&node)
                .then(|| self.tour(&node, finish_km_s))?
        });
        self.front = front;
        if finish_km_s > 0.0 && usize::from(flybys) < MOST_FLYBYS {
            self.wait(self.rank(&node), Waiting::Node(self.nodes.len() as u32));
            self.nodes.push(node);
        }
    }

    fn parent(&self, node: &Node) -> Option<&Node> {
        (node.flybys > 1).then(|| &self.nodes[node.parent as usize])
    }

    /// The events since the flyby before, or since the start, without this one.
    fn events_before(&self, node: &Node) -> Option<Vec<Event>> {
        let Some(parent) = self.parent(node) else {
            return self.openings[node.parent as usize].events(self.outlook.system.mu_km3_s2);
        };
        let flyby = flyby(&parent.leg.arrival, node.leg.vinf_out);
        Some([flyby].into_iter().chain(node.leg.burn).collect())
    }

    /// Whether the leg that ends at a node keeps away from every moon.
    fn is_clear(&self, node: &Node) -> bool {
        let Outlook {
            system, calendar, ..
        } = self.outlook;
        self.events_before(node).is_some_and(|mut events| {
            events.push(flyby(&node.leg.arrival, node.leg.arrival.vinf));
            let is_clear = |ends: &[Event]| !meets_a_moon(system, calendar, [&ends[0], &ends[1]]);
            events.windows(2).all(is_clear)
        })
    }

    fn tour(&self, last: &Node, insertion_km_s: f64) -> Option<Tour> {
        let mut events = vec![flyby(&last.leg.arrival, last.leg.arrival.vinf)];
        for node in std::iter::successors(Some(last), |node| self.parent(node)) {
            events.extend(self.events_before(node)?.into_iter().rev());
        }
        events.reverse();
        Some(Tour {
            events,
            insertion_km_s,
        })
    }

    fn expand(&mut self, index: u32) {
        let node = &self.nodes[index as usize];
        let (arrival, heading) = (node.leg.arrival, Heading::of(&node.leg.arrival));
        let cell = self.cell(node.to_go_km_s, arrival.moon, heading.vinf_km_s as f32);
        let moon = &self.outlook.system.moons[arrival.moon];
        let turn_rad = moon.most_turn_rad(heading.vinf_km_s).min(0.5);
        let rounded = [
            arrival.moon as f64,
            arrival.tdb_s / (SAME[0] * moon.period_s),
            heading.vinf_km_s.ln() / SAME[1],
            heading.pump_rad / (SAME[2] * turn_rad),
            heading.tilt_rad / (SAME[3] * turn_rad),
        ]
        .map(|part| part.floor() as i32);
        if !self.has_room(cell) || self.seen.contains(&rounded) || !self.is_clear(node) {
            return;
        }
        let spent_km_s = self.spent_km_s(node) as f32;
        let left_s = self.outlook.system.longest_s - (arrival.tdb_s - node.start_tdb_s);
        self.seen.insert(rounded);
        *self.in_cell.entry(cell).or_default() += 1;
        let mut prospects = Vec::new();
        self.outlook.returns(&heading, &mut prospects);
        self.outlook.transfers(&arrival, &heading, &mut prospects);
        for prospect in prospects {
            let (guess, to_go_km_s) = (prospect.guess, prospect.to_go_km_s);
            let cell = self.cell(to_go_km_s, guess.moon.into(), prospect.vinf_km_s);
            if f64::from(guess.time_s) < left_s && self.has_room(cell) {
                let waiting = Waiting::Guess {
                    parent: index,
                    guess,
                    cell,
                };
                self.wait(spent_km_s + prospect.cost_km_s + to_go_km_s, waiting);
            }
        }
    }

    /// Takes so many from the queue.
    pub(super) fn advance(&mut self, steps: usize) {
        let Outlook {
            system,
            calendar,
            guide,
            ..
        } = self.outlook;
        let best_km_s = self.front.least_cost(guide.prices.time_km_s2);
        for _ in 0..steps {
            let Some(Reverse((rank, place))) = self.queue.pop() else {
                return;
            };
            if f64::from(f32::from_bits(rank)) > best_km_s + MARGIN_KM_S {
                return self.queue.clear();
            }
            match self.waiting[place as usize] {
                Waiting::Node(index) => self.expand(index),
                Waiting::Guess {
                    parent,
                    guess,
                    cell,
                } if self.has_room(cell) => {
                    self.aimed += 1;
                    let from = &self.nodes[parent as usize];
                    if let Some(leg) = aim(system, calendar, &from.leg.arrival, &guess) {
                        let dv_km_s = from.dv_km_s + leg.burn.map_or(0.0, |burn| burn.burn_km_s());
                        self.add(parent, from.flybys + 1, from.start_tdb_s, dv_km_s, leg);
                    }
                }
                Waiting::Guess { .. } => {}
            }
        }
    }
}

fn flyby(arrival: &Arrival, vinf_out: Vec3) -> Event {
    Event::flyby(
        arrival.moon,
        arrival.tdb_s,
        arrival.moon_state,
        [arrival.vinf, vinf_out],
    )
}
