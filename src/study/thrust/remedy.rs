//! Finds about how much thrust, or how much time, would make an infeasible low-thrust mission feasible.

use super::design::{Brief, SLIGHT_SHORTFALL, basins, race, step_until};
use super::survey::Starts;
use super::work::Work;
use crate::astro::AU_KM;
use crate::itinerary::{Itinerary, Limit, Violation};
use crate::mission::{Engine, Goal, Leg, Mission};
use crate::trajectory::low_thrust::Scvx;

/// Of each survey here, as a share of a normal one's.
const BREADTH: f64 = 0.2;
/// The multiples of the thrust that are tried in turn.
const FACTORS: [f64; 5] = [1.5, 3.0, 10.0, 50.0, 1000.0];
/// The bracket is halved until its ends are within this ratio.
const CLOSE_RATIO: f64 = 1.06;
/// The same for the longest time of each low-thrust leg.
const STRETCHES: [f64; 2] = [2.5, 8.0];
/// No leg is made longer than about thirty years.
const LONGEST_DAYS: f64 = 11_000.0;
/// What is advised has this much to spare, since it was found on a coarse mesh.
const MARGIN: f64 = 1.02;

/// Of Δv, in km/s.
fn is_lack(broken: &Violation) -> bool {
    matches!(
        broken.limit,
        Limit::Thrust | Limit::Impulse | Limit::DepartureSpeed
    )
}

/// Leaves out of a nearest miss what its optimiser had no reason to close, beside a real lack of Δv.
pub(super) fn drop_trifles(miss: &mut Itinerary) {
    const TRIFLING_SHARE: f64 = 0.01;
    const TRIFLING_KM: f64 = 1.0;
    let lacks_km_s = miss
        .violations
        .iter()
        .filter(|broken| is_lack(broken))
        .map(|broken| broken.value);
    let least_km_s = TRIFLING_SHARE * lacks_km_s.fold(0.0, f64::max);
    miss.violations.retain(|broken| match broken.limit {
        _ if is_lack(broken) => broken.value >= least_km_s,
        Limit::FlybyAltitude if least_km_s > 0.0 => broken.allowed - broken.value > TRIFLING_KM,
        _ => true,
    });
}

/// A sentence for the user. None if the nearest miss does not lack thrust, or the work is cut short.
pub(super) fn advice(
    work: &mut Work<'_, '_>,
    mission: &Mission,
    miss: &Itinerary,
) -> Option<String> {
    miss.violations.iter().find(|broken| {
        is_lack(broken) || matches!(broken.limit, Limit::PositionMiss | Limit::VelocityMiss)
    })?;
    let mut mission = mission.clone();
    // With a chemical engine, the least time would burn whatever the tanks allowed.
    if mission.spacecraft.isp_s.is_none() {
        mission.spacecraft.dry_mass_kg = None;
    }
    let stronger = enough_thrust(work, &mission, miss).map(|(factor, left_kg)| {
        let thrust_n = factor * mission.low_thrust.engine.thrust_n(1.0, 0.0);
        let thrust = match mission.low_thrust.engine {
            Engine::Constant { .. } => format!("{} N", rounded_up(thrust_n)),
            _ => format!("{} N at 1 AU, with power to match", rounded_up(thrust_n)),
        };
        format!("about {} times the thrust ({thrust}) would do, and would deliver about {left_kg:.0} kg", rounded_up(factor))
    });
    let slower = enough_time(work, &mission, miss).map(|days| {
        let days: Vec<String> = days.iter().map(|days| format!("{days:.0}")).collect();
        match &days[..] {
            [only] => format!("this engine needs a flight of about {only} days"),
            _ => format!("this engine needs legs of about {} days", days.join(", ")),
        }
    });
    work.may_step().then_some(())?;
    let is_unlit = miss.thrust_segments().iter().any(|segment| {
        let au = segment.start.r().norm() / AU_KM;
        segment.throttle_share() > 1.0 && mission.low_thrust.engine.thrust_n(au, 0.0) == 0.0
    });
    Some(match (stronger, slower) {
        (Some(stronger), Some(slower)) => format!("the engine is too weak for this mission: {stronger}; or {slower}"),
        (Some(one), None) | (None, Some(one)) => format!("the engine is too weak for this mission: {one}"),
        (None, None) if is_unlit => "the arrays give the engine no power where it is needed; lower min_kw or bus_kw, or raise power_kw".into(),
        (None, None) => "neither more thrust nor more time was found to help: look at the forced coasts, the legs without low_thrust, and the limits".into(),
    })
}

/// To two digits.
fn rounded_up(value: f64) -> f64 {
    let digits = 1 - value.max(1e-12).log10().floor() as i32;
    let (scale, whole) = (
        10.0_f64.powi(digits.abs()),
        (value * 10.0_f64.powi(digits)).ceil(),
    );
    if digits >= 0 {
        whole / scale
    } else {
        whole * scale
    }
}

/// Coarse segments that keep the mission's limits, the dry mass apart, if a brief search finds any.
fn within_limits(
    work: &mut Work<'_, '_>,
    mission: &Mission,
    paths: Vec<Itinerary>,
    breadth: f64,
) -> Option<Itinerary> {
    let starts = Starts {
        paths,
        outlines: Vec::new(),
    };
    let brief = Brief {
        starts: &starts,
        breadth: BREADTH * BREADTH,
        wanted: 1,
        apart_s: 0.0,
    };
    let (craft, basins) = basins(work, mission, &starts, breadth);
    let (mut best, _) = race(work, &craft, &basins, &brief).into_iter().next()?;
    let is_within =
        |best: &Scvx<'_>| best.has_settled() && best.shortfall() < SLIGHT_SHORTFALL / 4.0;
    step_until(work, &mut best, |best| best.has_ended() || is_within(best));
    is_within(&best).then(|| best.itinerary().clone())
}

/// The multiple of the thrust, and the mass that it delivers.
fn enough_thrust(
    work: &mut Work<'_, '_>,
    mission: &Mission,
    miss: &Itinerary,
) -> Option<(f64, f64)> {
    let mut attempt = |factor: f64, paths: Vec<Itinerary>, breadth: f64| {
        let mut stronger = mission.clone();
        // The duty cycle scales the thrust and the flow of every kind of engine alike.
        stronger.low_thrust.duty_cycle *= factor;
        stronger.goal = Goal::DeliveredMass;
        within_limits(work, &stronger, paths, breadth)
    };
    let mut low = 1.0;
    let (mut high, mut enough) = FACTORS.into_iter().find_map(|factor| {
        let found = attempt(factor, vec![miss.clone()], BREADTH);
        low = if found.is_none() { factor } else { low };
        Some((factor, found?))
    })?;
    while high / low > CLOSE_RATIO {
        let factor = (low * high).sqrt();
        match attempt(factor, vec![miss.clone(), enough.clone()], 0.0) {
            Some(found) => (high, enough) = (factor, found),
            None => low = factor,
        }
    }
    Some((high * MARGIN, enough.final_mass_kg?))
}

/// The legs' times of the quickest flight, with no limit on the whole time.
fn enough_time(work: &mut Work<'_, '_>, mission: &Mission, miss: &Itinerary) -> Option<Vec<f64>> {
    let mut slower = mission.clone();
    let is_bounded = mission.spacecraft.isp_s.is_none() || mission.spacecraft.dry_mass_kg.is_some();
    slower.goal = if is_bounded {
        Goal::LeastTime
    } else {
        Goal::DeliveredMass
    };
    (slower.limits.max_days, slower.limits.latest_arrival) = (None, None);
    let quickest = STRETCHES.into_iter().find_map(|stretch| {
        for (leg, spec) in slower.legs.iter_mut().enumerate() {
            let (least, most) = mission.widest_leg_days(leg);
            spec.days = Some((
                least,
                if spec.low_thrust {
                    (most * stretch).min(LONGEST_DAYS).max(most)
                } else {
                    most
                },
            ));
        }
        within_limits(work, &slower, vec![miss.clone()], 2.0 * BREADTH)
    })?;
    let spare =
        |(spec, days): (&Leg, f64)| (days * if spec.low_thrust { MARGIN } else { 1.0 }).ceil();
    Some(
        mission
            .legs
            .iter()
            .zip(quickest.leg_days())
            .map(spare)
            .collect(),
    )
}

#[cfg(test)]
mod tests {
    #[test]
    fn advice_is_rounded_up_to_two_digits() {
        assert_eq!(
            [0.01234, 0.5, 1.81, 437.0].map(super::rounded_up),
            [0.013, 0.5, 1.9, 440.0]
        );
    }
}
