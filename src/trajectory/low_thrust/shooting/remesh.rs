//! Splits the segments on which a held throttle wastes the most. The parts keep the throttle, so the
//! flight is the same until it is optimised again.
//!
//! A segment of Δv on which the best direction turns by θ wastes Δv θ²/24. One that holds a switch of the
//! thrust wastes Δv times the change of the switching function through it, which goes as its anomaly.

use super::controls::{Controls, Steering};
use super::flight::Flight;
use crate::astro::{SUN_MU_KM3_S2, Vec3};
use crate::itinerary::{BurnKind, ThrustArc};
use crate::mission::MAX_TOTAL_SEGMENTS;

/// The waste that is left to one segment, as a share of the whole flight's Δv.
const WASTE_SHARE: f64 = 6e-7;
/// The share of its Δv that a switch wastes for each radian of its segment.
const SWITCH_WASTE: f64 = 0.03;
const MOST_PARTS: f64 = 4.0;
/// Throttles nearer than this are the same setting.
const SAME_THROTTLE: f64 = 0.05;

/// None if no segment needs it, or a result has no room for more.
pub(super) fn split(flight: &Flight) -> Option<Controls> {
    let (itinerary, segments) = (&flight.itinerary, flight.itinerary.thrust_segments());
    let thrusts = itinerary
        .burns
        .iter()
        .filter(|burn| burn.kind == BurnKind::Thrust);
    let dvs_km_s: Vec<f64> = thrusts.map(|burn| burn.dv_km_s).collect();
    let wastes_km_s: Vec<f64> = (0..segments.len())
        .map(|index| waste_km_s(segments, &dvs_km_s, index))
        .collect();
    let parts = |allowed_km_s: f64| -> Vec<usize> {
        let count = |waste_km_s: &f64| {
            (waste_km_s / allowed_km_s)
                .cbrt()
                .ceil()
                .clamp(1.0, MOST_PARTS) as usize
        };
        wastes_km_s.iter().map(count).collect()
    };
    let allowed_km_s = WASTE_SHARE * (dvs_km_s.iter().sum::<f64>() + 0.1);
    let parts = (0..30)
        .map(|doublings| parts(allowed_km_s * 2.0_f64.powi(doublings)))
        .find(|parts| parts.iter().sum::<usize>() <= MAX_TOTAL_SEGMENTS)
        .filter(|parts| parts.iter().any(|count| *count > 1))?;
    let (mut controls, mut first) = (flight.controls.clone(), 0);
    for leg in segments.chunk_by(|a, b| a.leg == b.leg) {
        split_leg(
            &mut controls.legs[leg[0].leg],
            &parts[first..first + leg.len()],
        );
        first += leg.len();
    }
    Some(controls)
}

fn waste_km_s(segments: &[ThrustArc], dvs_km_s: &[f64], index: usize) -> f64 {
    let own = &segments[index];
    if own.full_thrust_n <= 0.0 {
        return 0.0;
    }
    let anomaly_rad = own.time_s() * (SUN_MU_KM3_S2 / own.start.r().norm().powi(3)).sqrt();
    let is_partial = (SAME_THROTTLE..1.0 - SAME_THROTTLE).contains(&own.throttle_share());
    let is_weak = own.throttle_share() < SAME_THROTTLE;
    let mut waste_km_s =
        SWITCH_WASTE * anomaly_rad * dvs_km_s[index] * f64::from(is_partial || is_weak);
    for other in [index.wrapping_sub(1), index + 1] {
        let Some(next) = segments
            .get(other)
            .filter(|next| next.leg == own.leg && next.full_thrust_n > 0.0)
        else {
            continue;
        };
        let width = own.time_s() / own.time_s().midpoint(next.time_s());
        if (own.throttle_share() - next.throttle_share()).abs() > 1.0 - SAME_THROTTLE {
            let dv_km_s = dvs_km_s[index].max(dvs_km_s[other] * own.time_s() / next.time_s());
            waste_km_s = waste_km_s.max(SWITCH_WASTE * anomaly_rad * dv_km_s);
        }
        if own.is_thrusting() {
            let turn_rad = match next.is_thrusting() {
                true => Vec3::from(own.throttle).angle(&Vec3::from(next.throttle)) * width,
                false => anomaly_rad,
            };
            waste_km_s = waste_km_s.max(dvs_km_s[index] * turn_rad * turn_rad / 24.0);
        }
    }
    waste_km_s
}

fn split_leg(steering: &mut Steering, parts: &[usize]) {
    let (edges, throttles) = (
        std::mem::take(&mut steering.edges),
        std::mem::take(&mut steering.throttles),
    );
    for (([from, to], throttle), &count) in edges.array_windows().zip(throttles).zip(parts) {
        (steering.edges)
            .extend((0..count).map(|part| from + (to - from) * part as f64 / count as f64));
        steering
            .throttles
            .extend(std::iter::repeat_n(throttle, count));
    }
    steering.edges.extend(edges.last());
    steering.meeting = parts[..steering.meeting].iter().sum();
}
