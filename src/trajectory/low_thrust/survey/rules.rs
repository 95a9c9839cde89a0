//! What the encounters charge and allow, as smooth functions of a speed.

use crate::astro::Vec3;
use crate::astro::flyby::{LEAST_VINF_KM_S, half_turn_sine};
use crate::cost::charges::{EncounterKind, FlybyRules, arrival_dv_km_s, launch_dv_km_s};
use crate::cost::propulsion::{Craft, Source};
use crate::itinerary::BurnKind;
use crate::mission::ThrustModel;

/// Between the knots of a charge's spline, over which its corners are rounded.
const KNOT_KM_S: f64 = 0.1;
/// Beyond the last, a charge is a straight line.
const KNOTS: usize = 300;

/// A charge against a speed, in km/s of z = c ln(m₀/m): the quadratic B-spline of its values, which
/// keeps it convex.
#[derive(Clone, Debug)]
pub(super) struct Charge(Vec<f64>);

impl Charge {
    fn of(charge: impl Fn(f64) -> f64) -> Self {
        Self(
            (0..KNOTS)
                .map(|knot| charge(knot as f64 * KNOT_KM_S))
                .collect(),
        )
    }

    /// With its first and second derivatives.
    pub(super) fn at(&self, speed_km_s: f64) -> [f64; 3] {
        let knot = ((speed_km_s / KNOT_KM_S).round() as usize).min(KNOTS - 2);
        let [before, here, after] = [knot.abs_diff(1), knot, knot + 1].map(|knot| self.0[knot]);
        let (along, slope) = (speed_km_s / KNOT_KM_S - knot as f64, (after - before) / 2.0);
        let bend = if along > 0.5 {
            0.0
        } else {
            after - 2.0 * here + before
        };
        [
            here + along * slope + (along * along / 2.0 + 0.125) * bend,
            (slope + along * bend) / KNOT_KM_S,
            bend.max(0.0) / (KNOT_KM_S * KNOT_KM_S),
        ]
    }
}

/// What one encounter asks of its excess velocities.
#[derive(Clone)]
pub(super) struct Rules {
    /// The least and the greatest speed on the way in and out.
    pub(super) speeds_km_s: [(f64, f64); 2],
    pub(super) change: Change,
}

/// What it asks of the change from one to the other. At an end, one of them is zero.
#[derive(Clone)]
pub(super) enum Change {
    Burn {
        charge: Option<Charge>,
        most_km_s: f64,
    },
    Assist {
        flyby: FlybyRules,
        /// What a km/s at periapsis costs; none with no chemical engine.
        exhaust_ratio: Option<f64>,
    },
}

const ANY_SPEED: (f64, f64) = (0.0, f64::INFINITY);

impl Rules {
    pub(super) fn at(craft: &Craft, encounter: usize) -> Self {
        let (mission, costs) = (craft.mission(), &craft.cost_model);
        let Some(leg) = encounter.checked_sub(1) else {
            let most_km_s = mission.most_c3().map_or(f64::INFINITY, f64::sqrt);
            let change = match craft.source(BurnKind::Launch, 0, ThrustModel::Segments) {
                Source::Launcher => Change::Burn {
                    charge: Some(Charge::of(|speed| {
                        craft.log_mass_km_s(costs.start_mass_kg(speed * speed))
                    })),
                    most_km_s: f64::INFINITY,
                },
                source => burn(craft, source, |speed| {
                    launch_dv_km_s(&mission.launch, speed)
                }),
            };
            return Self {
                speeds_km_s: [ANY_SPEED, (0.0, most_km_s)],
                change,
            };
        };
        let (flyby, source) = (
            costs.flybys[leg],
            craft.source(BurnKind::Flyby, leg, ThrustModel::Segments),
        );
        let asked = mission.legs[leg].vinf_km_s.unwrap_or(ANY_SPEED);
        let within = |(least, most): (f64, f64)| (least.max(asked.0), most.min(asked.1));
        let (speeds_km_s, change) = if encounter == mission.legs.len() {
            let speeds = within(mission.limits.arrival_speed_km_s.unwrap_or(ANY_SPEED));
            (
                [speeds, ANY_SPEED],
                burn(craft, source, |speed| arrival_dv_km_s(mission, speed)),
            )
        } else if flyby.kind == EncounterKind::GravityAssist {
            let exhaust_ratio = (source != Source::Missing).then(|| craft.exhaust_ratio(source));
            (
                [within((LEAST_VINF_KM_S, f64::INFINITY)); 2],
                Change::Assist {
                    flyby,
                    exhaust_ratio,
                },
            )
        } else {
            let charge = |speed| flyby.pass([0.0; 3].into(), [speed, 0.0, 0.0].into()).1;
            ([asked, ANY_SPEED], burn(craft, source, charge))
        };
        Self {
            speeds_km_s,
            change,
        }
    }

    /// The greatest speed that an end allows.
    pub(super) fn most_km_s(&self) -> f64 {
        let most_km_s = self.speeds_km_s[0].1.min(self.speeds_km_s[1].1);
        match self.change {
            Change::Burn {
                most_km_s: burn_km_s,
                ..
            } => most_km_s.min(burn_km_s),
            Change::Assist { .. } => most_km_s,
        }
    }

    /// Roughly what these velocities would cost, with the engine making up for what is not allowed.
    pub(super) fn misfit_km_s(&self, [vinf_in, vinf_out]: [Vec3; 2]) -> f64 {
        let outside =
            |(speed, (least, most)): (f64, (f64, f64))| (least - speed).max(speed - most).max(0.0);
        let speeds = [vinf_in.norm(), vinf_out.norm()];
        let change_km_s = (vinf_out - vinf_in).norm();
        let own_km_s = match &self.change {
            Change::Burn { charge, most_km_s } => {
                let charged = charge
                    .as_ref()
                    .map_or(0.0, |charge| charge.at(change_km_s)[0]);
                charged.min(change_km_s) + (change_km_s - most_km_s).max(0.0)
            }
            Change::Assist { flyby, .. } => {
                (change_km_s - greatest_change_km_s(flyby, speeds)).max(0.0)
                    + (speeds[1] - speeds[0]).abs()
            }
        };
        own_km_s
            + speeds
                .into_iter()
                .zip(self.speeds_km_s)
                .map(outside)
                .sum::<f64>()
    }
}

/// With no engine for it, the speed may be no more than is had for nothing.
fn burn(craft: &Craft, source: Source, dv_km_s: impl Fn(f64) -> f64) -> Change {
    let most_burn_km_s = match source {
        Source::Missing => Some(dv_km_s(0.0)),
        _ => craft.mission().limits.max_burn_km_s,
    };
    let (mut low, mut high) = (0.0, 1000.0);
    for _ in 0..40 {
        let middle = f64::midpoint(low, high);
        match most_burn_km_s.is_none_or(|most| dv_km_s(middle) <= most) {
            true => low = middle,
            false => high = middle,
        }
    }
    Change::Burn {
        charge: (source != Source::Missing)
            .then(|| Charge::of(|speed| craft.exhaust_ratio(source) * dv_km_s(speed))),
        most_km_s: if high == 1000.0 { f64::INFINITY } else { low },
    }
}

/// Of the excess velocity, on the lowest pass with these speeds in and out.
pub(super) fn greatest_change_km_s(flyby: &FlybyRules, [before, after]: [f64; 2]) -> f64 {
    let half_sine = half_turn_sine(
        before.midpoint(after),
        flyby.min_periapsis_km,
        flyby.mu_km3_s2,
    );
    ((after - before).powi(2) + 4.0 * before * after * half_sine * half_sine).sqrt()
}
