//! The electric engine, and how the legs that use it are modelled.

use serde::{Deserialize, Serialize};

use super::spacecraft::STANDARD_GRAVITY_KM_S2;
use super::{Mission, is_default};
use crate::search::{Setting, Value, choice};

/// On one leg.
pub(crate) const MAX_SEGMENTS: usize = 200;
/// Cells lose efficiency in dim, cold light (Oldenhuis 2010, section 3.4.4).
const DIM_LIGHT_AU2: f64 = 13.67;
/// Thrust fades to nothing over this share of the least power, since a step has no slope to follow.
const FADE_SHARE: f64 = 0.1;

choice! {
    /// How far a low-thrust design is taken.
    #[derive(Default)]
    ThrustModel {
        /// Exponential sinusoids alone, which heed neither the thrust limit nor the ends' velocities.
        Estimate = "Sinusoid estimate",
        /// An impulse in the middle of each segment, after Sims and Flanagan.
        Segments = "Sims-Flanagan",
        /// The segments, and then a continuous thrust history that is integrated.
        #[default]
        Continuous = "Continuous thrust",
    }
}

/// What the legs marked `low_thrust` share.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct LowThrust {
    pub(crate) engine: Engine,
    /// The share of the time for which the engine may run.
    pub(crate) duty_cycle: f64,
    /// On each leg.
    pub(crate) segments: usize,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) model: ThrustModel,
}

impl Default for LowThrust {
    fn default() -> Self {
        Self {
            engine: Engine::KINDS[0],
            duty_cycle: 1.0,
            segments: 40,
            model: ThrustModel::default(),
        }
    }
}

impl LowThrust {
    pub(crate) fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![
            Setting::new(
                "duty_cycle",
                "Duty cycle",
                "The share of the time for which the engine may run. Designs often keep a tenth for talking to Earth.",
                Value::Real(&mut self.duty_cycle, 0.01..=1.0),
            ),
            Setting::new(
                "segments",
                "Segments a leg",
                "Each has one throttle and direction. Allow ten or more for each turn about the Sun.",
                Value::Count(&mut self.segments, 4..=MAX_SEGMENTS),
            ),
            Setting::new(
                "model",
                "Model",
                "Where to stop: at the shaped estimate, at the optimised segments, or at the integrated thrust history.",
                Value::Choice(&mut self.model),
            ),
        ]
    }
}

/// An electric engine with its source of power.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) enum Engine {
    Constant {
        thrust_n: f64,
        isp_s: f64,
    },
    SolarElectric {
        /// From new arrays at 1 AU.
        power_kw: f64,
        isp_s: f64,
        #[serde(default = "efficiency")]
        efficiency: f64,
        #[serde(default = "array_loss")]
        yearly_loss: f64,
        /// What the rest of the spacecraft takes first.
        #[serde(default)]
        bus_kw: f64,
        /// Below this the engine is off.
        #[serde(default)]
        min_kw: f64,
        /// The most that the engine can take.
        #[serde(default = "ample_kw")]
        max_kw: f64,
    },
    NuclearElectric {
        /// At launch.
        power_kw: f64,
        isp_s: f64,
        #[serde(default = "efficiency")]
        efficiency: f64,
        #[serde(default = "generator_loss")]
        yearly_loss: f64,
    },
}

const fn efficiency() -> f64 {
    0.6
}

const fn array_loss() -> f64 {
    0.0114
}

/// Oldenhuis's Stirling generators, which decay as exp(−0.01772 t).
const fn generator_loss() -> f64 {
    0.017_564
}

const fn ample_kw() -> f64 {
    100_000.0
}

impl Engine {
    /// One of each kind, with usual values.
    pub(crate) const KINDS: [Self; 3] = [
        Self::Constant {
            thrust_n: 0.3,
            isp_s: 3000.0,
        },
        Self::SolarElectric {
            power_kw: 10.0,
            isp_s: 3000.0,
            efficiency: efficiency(),
            yearly_loss: array_loss(),
            bus_kw: 0.0,
            min_kw: 0.0,
            max_kw: 10.0,
        },
        Self::NuclearElectric {
            power_kw: 10.0,
            isp_s: 3000.0,
            efficiency: efficiency(),
            yearly_loss: generator_loss(),
        },
    ];

    pub(crate) fn exhaust_speed_km_s(self) -> f64 {
        let (Self::Constant { isp_s, .. }
        | Self::SolarElectric { isp_s, .. }
        | Self::NuclearElectric { isp_s, .. }) = self;
        isp_s * STANDARD_GRAVITY_KM_S2
    }

    /// What the arrays or the generators give; none for an engine that is stated by its thrust.
    pub(crate) fn power_kw(self, sun_distance_au: f64, age_years: f64) -> Option<f64> {
        let aged = |power_kw: f64, loss: f64| power_kw * (1.0 - loss).powf(age_years);
        match self {
            Self::Constant { .. } => None,
            Self::SolarElectric {
                power_kw,
                yearly_loss,
                ..
            } => {
                let light = sun_distance_au.powi(-2);
                Some(aged(power_kw, yearly_loss) * light * -(-DIM_LIGHT_AU2 * light).exp_m1())
            }
            Self::NuclearElectric {
                power_kw,
                yearly_loss,
                ..
            } => Some(aged(power_kw, yearly_loss)),
        }
    }

    /// Smooth bounds on the thrust, of which the least holds. They may be negative or infinite.
    pub(crate) fn thrust_bounds_n(self, sun_distance_au: f64, age_years: f64) -> [f64; 3] {
        const NONE: f64 = f64::INFINITY;
        let power_kw = self.power_kw(sun_distance_au, age_years).unwrap_or(0.0);
        let thrust_n = |efficiency: f64, kw: f64| 2.0 * efficiency * kw / self.exhaust_speed_km_s();
        match self {
            Self::Constant { thrust_n, .. } => [thrust_n, NONE, NONE],
            Self::NuclearElectric { efficiency, .. } => {
                [thrust_n(efficiency, power_kw), NONE, NONE]
            }
            Self::SolarElectric {
                efficiency,
                bus_kw,
                min_kw,
                max_kw,
                ..
            } => {
                let spare_kw = power_kw - bus_kw;
                let fading_kw = (spare_kw - min_kw) * (1.0 + FADE_SHARE) / FADE_SHARE;
                [spare_kw, max_kw, fading_kw].map(|kw| thrust_n(efficiency, kw))
            }
        }
    }

    /// At full throttle.
    pub(crate) fn thrust_n(self, sun_distance_au: f64, age_years: f64) -> f64 {
        let [a, b, c] = self.thrust_bounds_n(sun_distance_au, age_years);
        a.min(b).min(c).max(0.0)
    }

    pub(crate) fn settings(&mut self) -> Vec<Setting<'_>> {
        let real = |field, label, help, value, range| {
            Setting::new(field, label, help, Value::Real(value, range))
        };
        let isp = |value| {
            let help = "The exhaust speed over standard gravity. For a given power, more of it means less thrust.";
            real("isp_s", "Specific impulse, s", help, value, 100.0..=1e5)
        };
        let source = |help, power_kw, efficiency, yearly_loss| {
            let jet = "The share of the engine's power that ends in the jet.";
            let loss = "The share of the power that is lost in each year after launch.";
            [
                real("power_kw", "Power, kW", help, power_kw, 0.001..=1e5),
                real("efficiency", "Efficiency", jet, efficiency, 0.01..=1.0),
                real("yearly_loss", "Yearly loss", loss, yearly_loss, 0.0..=0.9),
            ]
        };
        match self {
            Self::Constant { thrust_n, isp_s } => {
                let help = "At full throttle, at any distance and age.";
                vec![
                    real("thrust_n", "Thrust, N", help, thrust_n, 1e-6..=1e4),
                    isp(isp_s),
                ]
            }
            Self::NuclearElectric {
                power_kw,
                isp_s,
                efficiency,
                yearly_loss,
            } => {
                let help = "What the engine gets at launch.";
                let source = source(help, power_kw, efficiency, yearly_loss);
                source.into_iter().chain([isp(isp_s)]).collect()
            }
            Self::SolarElectric {
                power_kw,
                isp_s,
                efficiency,
                yearly_loss,
                bus_kw,
                min_kw,
                max_kw,
            } => {
                let help = "What new arrays give at 1 AU. It falls with the square of the distance, and faster beyond 2 AU.";
                let (bus, least, most) = (
                    "What the rest of the spacecraft takes before the engine gets any.",
                    "With less than this the engine is off.",
                    "The engine can use no more than this.",
                );
                let floor_kw = min_kw.clamp(0.001, 1e5);
                let rest = [
                    isp(isp_s),
                    real("bus_kw", "Bus, kW", bus, bus_kw, 0.0..=1e5),
                    real("min_kw", "Least input, kW", least, min_kw, 0.0..=1e5),
                    real("max_kw", "Most input, kW", most, max_kw, floor_kw..=1e5),
                ];
                let source = source(help, power_kw, efficiency, yearly_loss);
                source.into_iter().chain(rest).collect()
            }
        }
    }
}

impl Mission {
    /// Such a mission is always optimised for its final mass.
    pub(crate) fn has_low_thrust(&self) -> bool {
        self.legs.iter().any(|leg| leg.low_thrust)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn engine(text: &str) -> Engine {
        ron::from_str(text).unwrap()
    }

    /// Oldenhuis 2010, sections 3.4.4 and 12.1.
    #[test]
    fn power_falls_with_distance_and_age_as_in_the_thesis() {
        let arrays = engine("SolarElectric(power_kw: 5, isp_s: 3000)");
        assert!((arrays.power_kw(5.2, 2.0).unwrap() - 0.071_71).abs() < 5e-6);
        let generators = engine("NuclearElectric(power_kw: 0.22, isp_s: 3000)");
        assert!((generators.power_kw(200.0, 25.0).unwrap() - 0.141_26).abs() < 5e-6);
    }

    /// Wagner 2014, table 7.1, gives 1.08 N for a thruster of 20 kW; his figures are rounded.
    #[test]
    fn thrust_follows_the_power_between_the_engines_limits() {
        let engine = engine(
            "SolarElectric(power_kw: 41, isp_s: 2750, efficiency: 0.73, bus_kw: 1, min_kw: 4, max_kw: 20)",
        );
        assert!((engine.thrust_n(1.0, 0.0) - 1.08).abs() < 0.005);
        assert_eq!(engine.thrust_n(0.5, 0.0), engine.thrust_n(1.0, 0.0));
        let spare_kw = engine.power_kw(2.0, 0.0).unwrap() - 1.0;
        let share = engine.thrust_n(2.0, 0.0) / engine.thrust_n(1.0, 0.0);
        assert!((share - spare_kw / 20.0).abs() < 1e-12);
        assert_eq!(engine.thrust_n(3.0, 0.0), 0.0);
    }
}
