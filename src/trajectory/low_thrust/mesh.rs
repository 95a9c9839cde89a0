//! Where a low-thrust leg is cut into segments.
//!
//! A place on a leg is a share: from 0 to 1 through the time in which the engine may run, from −1 to 0
//! through the forced coast before that, and from 1 to 2 through the one after. The coasts then keep
//! their lengths when the dates move.
//!
//! Segments are even in an anomaly τ. It runs at the mean motion of a circular orbit at the present
//! distance, and faster where the engine changes the velocity sooner than the Sun does:
//!
//! ```text
//! dτ/dt = √(μ/r³) + 2 (T/m) / √(μ/r).
//! ```

use std::f64::consts::TAU;

use crate::astro::{SUN_MU_KM3_S2, Vec3};
use crate::cost::propulsion::Craft;
use crate::mission::MAX_TOTAL_SEGMENTS;

/// With fewer, an arc between two segments could go the wrong way round the Sun.
const LEAST_SEGMENTS_A_TURN: f64 = 5.0;
/// A shorter leg has the segments of so many turns.
const LEAST_TURNS: f64 = 0.75;
/// The share of a result's segments that an unrefined mesh may use.
const UNREFINED_SHARE: f64 = 0.7;
/// Of the anomaly, in summing it.
const STEP_RAD: f64 = 0.15;
/// A path that takes more steps than this is falling into the Sun.
const MOST_STEPS: usize = 5000;

/// The times of one leg.
#[derive(Clone, Copy, Debug)]
pub(super) struct Timing {
    pub(super) start_s: f64,
    pub(super) end_s: f64,
    coasts_s: [f64; 2],
}

impl Timing {
    pub(super) fn of(craft: &Craft, leg: usize, dates_tdb_s: &[f64]) -> Self {
        Self {
            start_s: dates_tdb_s[leg],
            end_s: dates_tdb_s[leg + 1],
            coasts_s: craft.coasts_s(leg),
        }
    }

    /// The time in which the engine may run.
    pub(super) fn window_s(self) -> f64 {
        self.end_s - self.start_s - self.coasts_s[0] - self.coasts_s[1]
    }

    pub(super) fn tdb_s(self, share: f64) -> f64 {
        let [first_s, last_s] = self.coasts_s;
        match share {
            ..=0.0 => self.start_s + first_s * (share + 1.0),
            1.0.. => self.end_s - last_s * (2.0 - share),
            _ => self.start_s + first_s + share * self.window_s(),
        }
    }

    pub(super) fn share(self, tdb_s: f64) -> f64 {
        /// A time this near the end of a coast is that end.
        const ROUNDING_S: f64 = 1e-3;
        let (opens_s, closes_s) = (self.tdb_s(0.0), self.tdb_s(1.0));
        if tdb_s < opens_s + ROUNDING_S {
            let early_s = Some(opens_s - tdb_s).filter(|early_s| *early_s > ROUNDING_S);
            early_s.map_or(0.0, |early_s| -(early_s / self.coasts_s[0]).min(1.0))
        } else if tdb_s > closes_s - ROUNDING_S {
            let late_s = Some(tdb_s - closes_s).filter(|late_s| *late_s > ROUNDING_S);
            late_s.map_or(1.0, |late_s| 1.0 + (late_s / self.coasts_s[1]).min(1.0))
        } else {
            (tdb_s - opens_s) / self.window_s()
        }
    }
}

/// How the time at a share follows the leg's first date and its last.
pub(super) fn date_weights(share: f64) -> [f64; 2] {
    let share = share.clamp(0.0, 1.0);
    [1.0 - share, share]
}

/// Of a segment, by its middle.
pub(super) fn is_forced_coast(share: f64) -> bool {
    !(0.0..=1.0).contains(&share)
}

/// How finely a leg is cut, apart from its forced coasts.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Density {
    /// So many for each turn of the anomaly.
    PerTurn(f64),
    /// So many on each leg, if its turns allow so few.
    Count(usize),
}

/// The shares at which the segments along a path begin and end.
pub(super) fn edges(
    craft: &Craft,
    (leg, timing): (usize, Timing),
    density: Density,
    place_km: &dyn Fn(f64) -> Option<Vec3>,
) -> Option<Vec<f64>> {
    let legs = craft
        .mission()
        .legs
        .iter()
        .filter(|leg| leg.low_thrust)
        .count();
    let most = UNREFINED_SHARE * (MAX_TOTAL_SEGMENTS / legs.max(1)) as f64;
    let mut edges = Vec::new();
    for first in [-1.0, 0.0, 1.0] {
        let span_s = (timing.tdb_s(first), timing.tdb_s(first + 1.0));
        if span_s.1 <= span_s.0 {
            continue;
        }
        let is_coast = first != 0.0;
        let anomalies = anomalies(craft, leg, span_s, is_coast, place_km)?;
        let whole_rad = anomalies.last()?.1;
        let turns = whole_rad / TAU;
        let wanted = match density {
            _ if is_coast => 2.0 * LEAST_SEGMENTS_A_TURN * turns,
            Density::PerTurn(count) => (count * turns.max(LEAST_TURNS)).min(most),
            Density::Count(count) => (count as f64).max((LEAST_SEGMENTS_A_TURN * turns).min(most)),
        };
        let count = wanted.ceil().max(1.0) as usize;
        edges.pop();
        edges.push(first);
        for index in 1..count {
            let anomaly_rad = whole_rad * index as f64 / count as f64;
            let after = anomalies.partition_point(|sum| sum.1 < anomaly_rad);
            let (from, to) = (anomalies.get(after.checked_sub(1)?)?, anomalies.get(after)?);
            edges.push(first + from.0 + (to.0 - from.0) * (anomaly_rad - from.1) / (to.1 - from.1));
        }
        edges.push(first + 1.0);
    }
    Some(edges)
}

/// Shares of a span of time, each with the anomaly that has passed by then.
fn anomalies(
    craft: &Craft,
    leg: usize,
    (from_s, to_s): (f64, f64),
    is_coast: bool,
    place_km: &dyn Fn(f64) -> Option<Vec3>,
) -> Option<Vec<(f64, f64)>> {
    /// However strong the engine, it adds no more than this.
    const MOST_THRUST_RAD: f64 = TAU;
    let (span_s, mass_kg) = (
        to_s - from_s,
        craft.mission().spacecraft.mass_kg * craft.load(leg),
    );
    let rate_rad = |share: f64| {
        let distance_km = place_km(from_s + share * span_s)?.norm();
        let speed_km_s = (SUN_MU_KM3_S2 / distance_km).sqrt();
        let thrust_n = if is_coast {
            0.0
        } else {
            craft.thrust_n(distance_km, 0.0)
        };
        let thrust_rad = (2e-3 * thrust_n * span_s / (mass_kg * speed_km_s)).min(MOST_THRUST_RAD);
        Some(speed_km_s * span_s / distance_km + thrust_rad)
    };
    let (mut sums, mut rate) = (vec![(0.0, 0.0)], rate_rad(0.0)?);
    while sums.len() < MOST_STEPS {
        let (share, anomaly_rad) = *sums.last()?;
        if share == 1.0 {
            return Some(sums);
        }
        let next = (share + (STEP_RAD / rate).min(0.1)).min(1.0);
        let before = std::mem::replace(&mut rate, rate_rad(next)?);
        sums.push((next, anomaly_rad + (next - share) * before.midpoint(rate)));
    }
    None
}
