//! Tours on circular orbits in one plane, where each moon is wherever a leg from another needs it.
//!
//! Following one guide gives the best tour at its price of time. These lie on the convex hull of the front.
//! The tours between them, which a limit on time may need, follow one guide and then change to another.

use super::capture::{Approach, Approaches, PERIOD_SHARES};
use super::circle::{Apse, Circle};
use super::front::Front;
use super::guide::{Guide, reach};
use super::legs::Leg;
use super::orbit::{Axes, Orbit};
use super::system::{Start, System};
use super::table::Table;
use super::tour::{Event, Purpose, Tour};
use crate::astro::{State, Vec3};

/// No tour has more flybys. It also ends a circle of legs that cost nothing.
pub(super) const MOST_FLYBYS: usize = 150;

/// How a tour gets to its first level.
#[derive(Clone, Copy)]
struct Opening {
    level: usize,
    pump_rad: f64,
    /// Time and Δv.
    spent: [f64; 2],
    /// With the period after the burn, and the velocity after the next one.
    capture: Option<(Approach, f64, Vec3)>,
}

pub(super) struct PhaseFree<'a> {
    system: &'a System,
    table: &'a Table,
    openings: Vec<Opening>,
}

impl<'a> PhaseFree<'a> {
    pub(super) fn new(system: &'a System, table: &'a Table) -> Self {
        let mut search = Self {
            system,
            table,
            openings: Vec::new(),
        };
        search.openings = match system.start {
            Start::Flyby {
                moon,
                vinf_km_s,
                pump_rad,
            } => Vec::from_iter(
                table
                    .levels_around(moon, vinf_km_s)
                    .map(|[level, _]| Opening {
                        level,
                        pump_rad,
                        spent: [0.0; 2],
                        capture: None,
                    }),
            ),
            Start::Approach {
                vinf_km_s,
                longest_period_s,
                ..
            } => {
                let approaches = Approaches {
                    system,
                    vinf_km_s,
                    direction: None,
                    longest_period_s,
                };
                search.captures(&approaches.phase_free(), longest_period_s)
            }
        };
        search
    }

    /// The cheapest for each period, each level and each side of the planet.
    fn captures(&self, approaches: &[Approach], longest_period_s: f64) -> Vec<Opening> {
        let levels = (self.system.first_moons()).flat_map(|moon| self.table.levels_of(moon));
        let ways = levels.flat_map(|level| [(level, 1.0), (level, -1.0)]);
        let cheapest = |(level, side), share: f64| {
            let each = |approach| self.capture(approach, share * longest_period_s, level, side);
            (approaches.iter().filter_map(each)).min_by(|a, b| a.spent[1].total_cmp(&b.spent[1]))
        };
        (ways
            .flat_map(|way| PERIOD_SHARES.map(|share| cheapest(way, share)))
            .flatten())
        .collect()
    }

    fn capture(
        &self,
        approach: &Approach,
        period_s: f64,
        level: usize,
        side: f64,
    ) -> Option<Opening> {
        let (mu, met) = (self.system.mu_km3_s2, &self.table.levels[level]);
        let (circle, apoapsis) = (
            Circle::of(&self.system.moons[met.moon], mu),
            approach.apoapsis(period_s, mu),
        );
        let radius = Some(apoapsis.r().norm() / circle.unit_km).filter(|radius| *radius > 1.0)?;
        let orbit =
            circle.crossing_from(met.vinf_km_s / circle.unit_km_s, Apse::Apoapsis, radius)?;
        let raised = apoapsis.v().normalize() * (orbit.conic.p.sqrt() / radius * circle.unit_km_s);
        let falling_s = (0.5 * orbit.period + side * orbit.since_periapsis) * circle.unit_s();
        let is_clear = orbit.conic.periapsis() * circle.unit_km >= self.system.least_periapsis_km;
        is_clear.then(|| Opening {
            level,
            pump_rad: side * orbit.cos_pump.acos(),
            spent: [
                approach.tdb_s - approach.start_tdb_s() + 0.5 * period_s + falling_s,
                approach.burn(period_s, mu).burn_km_s() + (raised - apoapsis.v()).norm(),
            ],
            capture: Some((*approach, period_s, raised)),
        })
    }

    fn finish_km_s(&self, level: usize) -> f64 {
        let level = &self.table.levels[level];
        self.system.finish_km_s(level.moon, level.vinf_km_s)
    }

    /// The cost-to-go, and the leg that has it unless the tour should end here.
    fn next(&self, guide: &Guide, level: usize, pump_rad: f32) -> (f64, Option<Leg>) {
        let finish_km_s = self.finish_km_s(level);
        let best = guide.best(level, reach(self.table, level, pump_rad));
        let onward = best.filter(|choice| f64::from(choice.value) < finish_km_s);
        onward.map_or((finish_km_s, None), |choice| {
            (choice.value.into(), Some(choice.leg))
        })
    }

    /// Adds the legs that a guide chooses after these.
    fn follow(&self, guide: &Guide, opening: &Opening, legs: &mut Vec<Leg>) {
        while legs.len() < MOST_FLYBYS {
            let first = (opening.level, opening.pump_rad as f32);
            let (level, pump_rad) =
                (legs.last()).map_or(first, |leg| (leg.to.into(), leg.pump_in_rad));
            let Some(leg) = self.next(guide, level, pump_rad).1 else {
                return;
            };
            legs.push(leg);
        }
    }

    /// Enters the tours that begin by the last guide and end by any, or the other way round. Returns
    /// how many there were.
    pub(super) fn enter(&self, guides: &[Guide], front: &mut Front<Tour>) -> u64 {
        let Some(newest) = guides.last() else {
            return 0;
        };
        let mut count = 0;
        for (first, second) in guides
            .iter()
            .flat_map(|other| [(newest, other), (other, newest)])
        {
            let cost = |opening: &Opening| {
                let to_go = self.next(first, opening.level, opening.pump_rad as f32).0;
                opening.spent[1] + first.prices.time_km_s2 * opening.spent[0] + to_go
            };
            let costs = self.openings.iter().map(|opening| (cost(opening), opening));
            let Some((_, opening)) = costs.min_by(|a, b| a.0.total_cmp(&b.0)) else {
                break;
            };
            let mut beginning = Vec::new();
            self.follow(first, opening, &mut beginning);
            for change in 0..=beginning.len() {
                let mut legs = beginning[..change].to_vec();
                self.follow(second, opening, &mut legs);
                let last = legs.last().map_or(opening.level, |leg| leg.to.into());
                let sum = |part: fn(&Leg) -> f32| {
                    legs.iter().map(|leg| f64::from(part(leg))).sum::<f64>()
                };
                let time_s = opening.spent[0] + sum(|leg| leg.time_s);
                let dv_km_s = opening.spent[1] + sum(|leg| leg.burn_km_s) + self.finish_km_s(last);
                front.enter([time_s, dv_km_s], || self.fly(opening, &legs));
                count += 1;
            }
        }
        count
    }

    fn fly(&self, opening: &Opening, legs: &[Leg]) -> Option<Tour> {
        let (system, levels, mu) = (self.system, &self.table.levels, self.system.mu_km3_s2);
        let (mut level, mut pump_rad) = (levels[opening.level], opening.pump_rad);
        let (mut events, mut tdb_s, mut longitude_rad) = (Vec::new(), 0.0, 0.0);
        if let Some((approach, period_s, raised)) = opening.capture {
            events = approach.events(period_s, raised, mu)?;
            let orbit = Orbit::through(events.last()?.after(), mu)?;
            let anomaly_rad = orbit.anomaly_at_rad(system.moons[level.moon].orbit_km);
            let there = orbit
                .after(std::f64::consts::PI + anomaly_rad.copysign(pump_rad))
                .1;
            tdb_s = approach.start_tdb_s() + opening.spent[0];
            longitude_rad = there.r_km[1].atan2(there.r_km[0]);
        }
        let vinf = |moon: State, speed_km_s: f64, pump_rad: f64| {
            Axes::of(moon).vector([pump_rad.sin(), pump_rad.cos(), 0.0]) * speed_km_s
        };
        for leg in legs.iter().map(Some).chain([None]) {
            let shape = leg.map_or(Some(None), |leg| leg.shape(system, levels).map(Some))?;
            let (moon, pumps) = (
                &system.moons[level.moon],
                shape.map(|shape| shape.pumps_rad()),
            );
            let state = moon.at_longitude(longitude_rad);
            let turn = [pump_rad, pumps.map_or(pump_rad, |pumps| pumps[0])];
            let vinfs = turn.map(|pump_rad| vinf(state, level.vinf_km_s, pump_rad));
            let flyby = Event::flyby(level.moon, tdb_s, state, vinfs);
            events.push(flyby);
            let (Some(leg), Some(shape), Some(pumps)) = (leg, shape, pumps) else {
                break;
            };
            let (circle, angles_rad) = (Circle::of(moon, mu), shape.angles_rad());
            if leg.burn_km_s > 0.0 {
                let (time_s, before) = Orbit::through(flyby.after(), mu)?.after(angles_rad[0]);
                let dv_km_s = before.v().normalize() * (shape.burn() * circle.unit_km_s);
                events.push(Event::burn(
                    Purpose::Leverage,
                    tdb_s + time_s,
                    before,
                    dv_km_s,
                ));
            }
            tdb_s += shape.times().iter().sum::<f64>() * circle.unit_s();
            longitude_rad += angles_rad[0] + angles_rad[1];
            (level, pump_rad) = (levels[usize::from(leg.to)], pumps[1]);
        }
        Some(Tour {
            events,
            insertion_km_s: system.finish_km_s(level.moon, level.vinf_km_s),
        })
    }
}
