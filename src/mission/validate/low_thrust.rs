//! The checks of the electric engine and of the legs that use it.

use super::{Check, MASS_KG, MAX_LEGS};
use crate::mission::cost::Goal;
use crate::mission::engine::ThrottleLevel;
use crate::mission::{ArrayLaw, Arrival, Engine, MAX_SEGMENTS, MAX_TOTAL_SEGMENTS};

/// Of a throttle table or of an array's.
const MAX_ROWS: usize = 100;
/// With more, a leg would need more segments than a result holds.
const MAX_REVOLUTIONS: u32 = 50;

impl Check<'_> {
    pub(super) fn low_thrust(&mut self) {
        let mission = self.mission;
        let mut low_thrust = mission.low_thrust.clone();
        self.settings("low_thrust.engine", &low_thrust.engine.settings());
        self.settings("low_thrust", &low_thrust.settings());
        let legs = mission.legs.iter().filter(|leg| leg.low_thrust).count();
        if let Some(segments) = low_thrust.segments {
            self.require(
                "low_thrust.segments",
                (4..=MAX_SEGMENTS).contains(&segments),
                || format!("is {segments}; it must be from 4 to {MAX_SEGMENTS}, or be left out"),
            );
            let most = MAX_TOTAL_SEGMENTS / legs.max(1);
            self.require("low_thrust.segments", segments <= most || legs <= 4, || {
                format!("is {segments}; with {legs} low-thrust legs it must be at most {most}")
            });
        }
        if let Engine::ThrottleTable { levels, .. } = &low_thrust.engine {
            self.throttle_levels(levels);
        }
        if let Some(ArrayLaw::Table(rows)) = low_thrust.engine.array() {
            self.array_rows(rows);
        }
        self.revolutions_and_coasts();
        self.thrust_goal();
        let has_companion = mission.companion.is_some();
        self.require(
            "companion",
            !has_companion || (legs == 0 && !mission.pareto.is_wanted()),
            || {
                "is given; a mission with low thrust or a Pareto front has one spacecraft only"
                    .into()
            },
        );
        for (index, leg) in mission.legs.iter().enumerate() {
            let field = |name: &str| format!("legs[{index}].{name}");
            let is_plain = !leg.dsm && leg.stay.is_none();
            self.require(field("low_thrust"), is_plain || !leg.low_thrust, || {
                "is true; such a leg is neither a stay nor has a deep-space burn (dsm)".into()
            });
            if let Some(stay) = leg.stay {
                let field = field("stay.pick_up_kg");
                self.within(&field, stay.pick_up_kg, 0.0..=*MASS_KG.end());
                self.require(&field, stay.pick_up_kg == 0.0 || legs > 0, || {
                    format!(
                        "is {}; it needs a leg with low_thrust: true",
                        stay.pick_up_kg
                    )
                });
            }
            self.require(field("to"), legs == 0 || !leg.to.is_placed_by_search(), || {
                format!("is {}; a mission with low thrust needs a body or a fixed point, such as \"200 AU at 75.4°, -7.5°\"", leg.to)
            });
        }
    }

    fn throttle_levels(&mut self, levels: &[ThrottleLevel]) {
        self.count("low_thrust.engine.levels", levels.len(), 1..=MAX_ROWS);
        let mut before = (0.0, 0.0);
        for (index, &(kw, thrust_n, isp_s)) in levels.iter().enumerate().take(MAX_ROWS) {
            let field = format!("low_thrust.engine.levels[{index}]");
            let is_in_range = (0.001..=1e5).contains(&kw)
                && (1e-6..=1e4).contains(&thrust_n)
                && (100.0..=1e5).contains(&isp_s);
            self.require(&field, is_in_range, || {
                format!("is ({kw}, {thrust_n}, {isp_s}); it must be an input from 0.001 to 100000 kW, a thrust from 0.000001 to 10000 N and a specific impulse from 100 to 100000 s")
            });
            self.require(&field, !is_in_range || (kw > before.0 && thrust_n >= before.1), || {
                format!("has {kw} kW and {thrust_n} N; the input must be above the previous level's {} kW, and the thrust no less than its {} N", before.0, before.1)
            });
            before = (kw, thrust_n);
        }
    }

    fn array_rows(&mut self, rows: &[(f64, f64)]) {
        self.count("low_thrust.engine.array", rows.len(), 1..=MAX_ROWS);
        let mut before_au = 0.0;
        for (index, &(au, share)) in rows.iter().enumerate().take(MAX_ROWS) {
            let field = format!("low_thrust.engine.array[{index}]");
            let is_in_range = (0.01..=1000.0).contains(&au) && (1e-9..=1000.0).contains(&share);
            self.require(&field, is_in_range, || {
                format!("is ({au}, {share}); it must be a distance from 0.01 to 1000 AU and a share of power_kw above 0 and up to 1000")
            });
            self.require(&field, !is_in_range || au > before_au, || {
                format!("is at {au} AU; it must be beyond the previous row's {before_au} AU")
            });
            before_au = au;
        }
    }

    fn revolutions_and_coasts(&mut self) {
        let mission = self.mission;
        for (index, leg) in mission.legs.iter().enumerate().take(MAX_LEGS) {
            if let Some(count) = leg.revolutions {
                let field = format!("legs[{index}].revolutions");
                self.require(&field, leg.low_thrust, || {
                    format!(
                        "is {count}, which needs low_thrust: true; for another leg, give max_revs"
                    )
                });
                self.require(&field, count <= MAX_REVOLUTIONS, || {
                    format!("is {count}; it must be from 0 to {MAX_REVOLUTIONS}")
                });
            }
            let (needed, [first, last]) = (
                mission.least_thrusting_days(index),
                mission.forced_coast_days(index),
            );
            let most = mission.widest_leg_days(index).1;
            self.require(format!("legs[{index}].days"), needed == 0.0 || needed <= most || most.is_nan(), || {
                format!("is at most {most}, but the forced coasts of {first} and {last} days need {needed}; shorten them, lengthen the leg, or fly it without low_thrust")
            });
        }
    }

    fn thrust_goal(&mut self) {
        let mission = self.mission;
        let capture_km_s = mission.low_thrust.weak_capture_km_s;
        let can_capture = mission.arrival == Arrival::Rendezvous || !mission.has_low_thrust();
        self.require(
            "low_thrust.weak_capture_km_s",
            capture_km_s == 0.0 || can_capture,
            || format!("is {capture_km_s}, which needs arrival: Rendezvous"),
        );
        let is_hurried = mission.goal == Goal::LeastTime;
        self.require("goal", !is_hurried || mission.has_low_thrust(), || {
            "is LeastTime, which needs a leg with low_thrust: true; without one, give cost.time a weight".into()
        });
        let (craft, limits) = (&mission.spacecraft, &mission.limits);
        let is_bounded = craft.dry_mass_kg.or(limits.max_total_dv_km_s).is_some();
        let seeks_time = (is_hurried || mission.pareto.is_wanted()) && mission.has_low_thrust();
        self.require("spacecraft.dry_mass_kg", !seeks_time || craft.isp_s.is_none() || is_bounded, || {
            "is missing; for the least time, the chemical engine would burn the whole spacecraft".into()
        });
    }
}
