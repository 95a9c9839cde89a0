//! The checks of the spacecraft, its launcher and its companion.

use super::{Check, MASS_KG, MAX_LEGS};
use crate::bodies::Ephemeris;
use crate::mission::Fidelity;
use crate::mission::cost::Goal;

/// Every evaluation walks the whole curve.
const MAX_LAUNCHER_POINTS: usize = 100;

impl Check<'_> {
    pub(super) fn spacecraft(&mut self) {
        let craft = &self.mission.spacecraft;
        self.within("spacecraft.mass_kg", craft.mass_kg, MASS_KG);
        self.within(
            "spacecraft.dry_mass_kg",
            craft.dry_mass_kg,
            *MASS_KG.start()..=craft.mass_kg.max(*MASS_KG.start()),
        );
        self.within("spacecraft.isp_s", craft.isp_s, 10.0..=1e6);
        let counts_mass = self.mission.goal == Goal::DeliveredMass || craft.dry_mass_kg.is_some();
        self.require(
            "spacecraft.isp_s",
            craft.isp_s.is_some() || !counts_mass || self.mission.has_low_thrust(),
            || "is missing; a dry mass and the goal of delivered mass need it, in seconds".into(),
        );
        self.within("spacecraft.area_m2", craft.area_m2, 0.0..=1e6);
        self.within("spacecraft.reflectivity", craft.reflectivity, 0.0..=1.0);
        self.within(
            "spacecraft.drag_coefficient",
            craft.drag_coefficient,
            0.0..=10.0,
        );
        if !craft.launcher.is_empty() {
            self.count(
                "spacecraft.launcher",
                craft.launcher.len(),
                2..=MAX_LAUNCHER_POINTS,
            );
        }
        let (mut previous_c3, c3s) = (f64::NEG_INFINITY, self.c3_range());
        for (index, &(c3, mass_kg)) in craft.launcher.iter().enumerate().take(MAX_LAUNCHER_POINTS) {
            let field = format!("spacecraft.launcher[{index}]");
            self.require(&field, c3s.contains(&c3) && MASS_KG.contains(&mass_kg), || {
                format!("is ({c3}, {mass_kg}); it must be a C3 from {} to {} and a mass from {} to {} kg", c3s.start(), c3s.end(), MASS_KG.start(), MASS_KG.end())
            });
            self.require(&field, c3.is_nan() || c3 > previous_c3, || {
                format!("has C3 {c3}; it must be above the previous point's {previous_c3}")
            });
            previous_c3 = previous_c3.max(c3);
        }
    }

    pub(super) fn margins(&mut self) {
        let margins = self.mission.margins;
        self.within("margins.burn_percent", margins.burn_percent, 0.0..=1000.0);
        self.within("margins.flyby_km_s", margins.flyby_km_s, 0.0..=1.0);
    }

    pub(super) fn companion(&mut self, ephemeris: &Ephemeris) {
        let mission = self.mission;
        let Some(companion) = mission.companion_mission() else {
            return;
        };
        let is_launch_sound = self
            .faults
            .iter()
            .all(|fault| !fault.field.starts_with("launch"));
        let is_own = |field: &str| {
            ["legs", "arrival", "limits"]
                .iter()
                .any(|own| field.starts_with(own))
        };
        for fault in companion
            .faults(ephemeris)
            .into_iter()
            .filter(|fault| is_launch_sound && is_own(&fault.field))
        {
            self.refuse(format_args!("companion.{}", fault.field), fault.complaint);
        }
        let legs = mission.legs.len() + companion.legs.len();
        self.require("companion.legs", legs <= MAX_LEGS, || {
            format!("makes {legs} legs in all; the limit is {MAX_LEGS}")
        });
        self.require("fidelity", mission.fidelity == Fidelity::Conic, || {
            format!(
                "is {}; a mission with a companion must be conic",
                mission.fidelity.name()
            )
        });
        self.require("goal", mission.goal == Goal::LeastCost, || {
            "must be the least cost in a mission with a companion, whose mass is not modelled"
                .into()
        });
    }
}
