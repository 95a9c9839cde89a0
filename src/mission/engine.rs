//! The electric engine and its source of power.

use serde::{Deserialize, Serialize};

use super::is_default;
use super::solar_array::ArrayLaw;
use super::spacecraft::STANDARD_GRAVITY_KM_S2;
use crate::search::{Setting, Value};

/// Thrust fades to nothing over this share of the least power, since a step has no slope to follow.
const FADE_SHARE: f64 = 0.1;

/// A row of a throttle table: the input in kW, the thrust in N and the specific impulse in s.
pub(crate) type ThrottleLevel = (f64, f64, f64);

/// An electric engine with its source of power.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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
        #[serde(default, skip_serializing_if = "is_default")]
        array: ArrayLaw,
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
    /// A solar-electric engine whose thrust and flow are linear in its input between the levels.
    ThrottleTable {
        /// From new arrays at 1 AU.
        power_kw: f64,
        /// By rising input. Below the first the engine is off, and it takes no more than the last.
        levels: Vec<ThrottleLevel>,
        #[serde(default = "array_loss")]
        yearly_loss: f64,
        #[serde(default)]
        bus_kw: f64,
        #[serde(default, skip_serializing_if = "is_default")]
        array: ArrayLaw,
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

impl Default for Engine {
    fn default() -> Self {
        Self::Constant {
            thrust_n: 0.3,
            isp_s: 3000.0,
        }
    }
}

/// The thrust in N and the flow in N s/km at an input. Beyond the last level they stay as there.
fn between_levels(levels: &[ThrottleLevel], input_kw: f64) -> (f64, f64) {
    let output = |&(_, thrust_n, isp_s): &ThrottleLevel| {
        (thrust_n, thrust_n / (isp_s * STANDARD_GRAVITY_KM_S2))
    };
    let above = levels.partition_point(|level| level.0 < input_kw);
    let (Some(low), Some(high)) = (levels[..above].last(), levels.get(above)) else {
        let nearest = levels.get(above).or(levels.last());
        return nearest.map_or((0.0, 1.0), output);
    };
    let (share, low, high) = (
        (input_kw - low.0) / (high.0 - low.0),
        output(low),
        output(high),
    );
    (
        low.0 + share * (high.0 - low.0),
        low.1 + share * (high.1 - low.1),
    )
}

impl Engine {
    /// One of each kind, with usual values.
    pub(crate) fn kinds() -> [Self; 4] {
        [
            Self::default(),
            Self::SolarElectric {
                power_kw: 10.0,
                isp_s: 3000.0,
                efficiency: efficiency(),
                yearly_loss: array_loss(),
                bus_kw: 0.0,
                min_kw: 0.0,
                max_kw: 10.0,
                array: ArrayLaw::default(),
            },
            Self::NuclearElectric {
                power_kw: 10.0,
                isp_s: 3000.0,
                efficiency: efficiency(),
                yearly_loss: generator_loss(),
            },
            Self::ThrottleTable {
                power_kw: 15.0,
                levels: vec![
                    (1.0, 0.04, 1900.0),
                    (3.0, 0.12, 3000.0),
                    (7.0, 0.24, 4100.0),
                ],
                yearly_loss: array_loss(),
                bus_kw: 0.0,
                array: ArrayLaw::default(),
            },
        ]
    }

    /// With all the power that it can take.
    pub(crate) fn exhaust_speed_km_s(&self) -> f64 {
        match self {
            Self::Constant { isp_s, .. }
            | Self::SolarElectric { isp_s, .. }
            | Self::NuclearElectric { isp_s, .. } => isp_s * STANDARD_GRAVITY_KM_S2,
            Self::ThrottleTable { levels, .. } => {
                let (thrust_n, flow) = between_levels(levels, f64::MAX);
                thrust_n / flow
            }
        }
    }

    /// None if it is the same at any power.
    pub(crate) fn throttled_exhaust_km_s(
        &self,
        sun_distance_au: f64,
        age_years: f64,
    ) -> Option<f64> {
        let Self::ThrottleTable { levels, bus_kw, .. } = self else {
            return None;
        };
        let spare_kw = self.power_kw(sun_distance_au, age_years)? - bus_kw;
        let (thrust_n, flow) = between_levels(levels, spare_kw);
        Some(thrust_n / flow)
    }

    pub(crate) fn array(&self) -> Option<&ArrayLaw> {
        match self {
            Self::SolarElectric { array, .. } | Self::ThrottleTable { array, .. } => Some(array),
            Self::Constant { .. } | Self::NuclearElectric { .. } => None,
        }
    }

    /// What the arrays or the generators give; none for an engine that is stated by its thrust.
    pub(crate) fn power_kw(&self, sun_distance_au: f64, age_years: f64) -> Option<f64> {
        let (Self::SolarElectric {
            power_kw,
            yearly_loss,
            ..
        }
        | Self::ThrottleTable {
            power_kw,
            yearly_loss,
            ..
        }
        | Self::NuclearElectric {
            power_kw,
            yearly_loss,
            ..
        }) = self
        else {
            return None;
        };
        let light = self.array().map_or(1.0, |law| law.share(sun_distance_au));
        Some(power_kw * (1.0 - yearly_loss).powf(age_years) * light)
    }

    /// Bounds on the thrust, of which the least holds. They may be negative or infinite, and are smooth
    /// but for the corners of a table.
    pub(crate) fn thrust_bounds_n(&self, sun_distance_au: f64, age_years: f64) -> [f64; 3] {
        const NONE: f64 = f64::INFINITY;
        let power_kw = self.power_kw(sun_distance_au, age_years).unwrap_or(0.0);
        let thrust_n = |efficiency: f64, kw: f64| 2.0 * efficiency * kw / self.exhaust_speed_km_s();
        match *self {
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
            Self::ThrottleTable {
                ref levels, bus_kw, ..
            } => {
                let (spare_kw, least_kw) = (
                    power_kw - bus_kw,
                    levels.first().map_or(1.0, |first| first.0),
                );
                let level_n = between_levels(levels, spare_kw).0;
                let faded = (spare_kw / least_kw - 1.0) / FADE_SHARE;
                [level_n, NONE, level_n * faded]
            }
        }
    }

    /// At full throttle.
    pub(crate) fn thrust_n(&self, sun_distance_au: f64, age_years: f64) -> f64 {
        let [a, b, c] = self.thrust_bounds_n(sun_distance_au, age_years);
        a.min(b).min(c).max(0.0)
    }

    /// Quantities of which one passes through zero wherever the slope of the thrust jumps.
    pub(crate) fn corners(&self, sun_distance_au: f64, age_years: f64) -> Vec<f64> {
        let (bus_kw, least_kw, mut inputs_kw) = match self {
            Self::Constant { .. } | Self::NuclearElectric { .. } => return Vec::new(),
            Self::SolarElectric {
                bus_kw,
                min_kw,
                max_kw,
                ..
            } => (bus_kw, *min_kw, vec![*min_kw, *max_kw]),
            Self::ThrottleTable { levels, bus_kw, .. } => (
                bus_kw,
                levels.first().map_or(0.0, |first| first.0),
                levels.iter().map(|level| level.0).collect(),
            ),
        };
        inputs_kw.push(least_kw * (1.0 + FADE_SHARE));
        let spare_kw = self.power_kw(sun_distance_au, age_years).unwrap_or(0.0) - bus_kw;
        let rows = self.array().into_iter().flat_map(ArrayLaw::rows);
        (inputs_kw.into_iter().map(|kw| spare_kw - kw))
            .chain(rows.map(|row| sun_distance_au - row.0))
            .collect()
    }

    pub(crate) fn settings(&mut self) -> Vec<Setting<'_>> {
        let real = |field, label, help, value, range| {
            Setting::new(field, label, help, Value::Real(value, range))
        };
        let isp = |value| {
            let help = "The exhaust speed over standard gravity. For a given power, more of it means less thrust.";
            real("isp_s", "Specific impulse, s", help, value, 100.0..=1e5)
        };
        let power = |help, value| real("power_kw", "Power, kW", help, value, 0.001..=1e5);
        let loss = |value| {
            let help = "The share of the power that is lost in each year after launch.";
            real("yearly_loss", "Yearly loss", help, value, 0.0..=0.9)
        };
        let bus = |value| {
            let help = "What the rest of the spacecraft takes before the engine gets any.";
            real("bus_kw", "Bus, kW", help, value, 0.0..=1e5)
        };
        let source = |help, power_kw, efficiency, yearly_loss| {
            let jet = "The share of the engine's power that ends in the jet.";
            [
                power(help, power_kw),
                real("efficiency", "Efficiency", jet, efficiency, 0.01..=1.0),
                loss(yearly_loss),
            ]
        };
        let sunlit = "What new arrays give at 1 AU. Elsewhere it follows the array's law.";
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
                ..
            } => {
                let (least, most) = (
                    "With less than this the engine is off.",
                    "The engine can use no more than this.",
                );
                let floor_kw = min_kw.clamp(0.001, 1e5);
                let rest = [
                    isp(isp_s),
                    bus(bus_kw),
                    real("min_kw", "Least input, kW", least, min_kw, 0.0..=1e5),
                    real("max_kw", "Most input, kW", most, max_kw, floor_kw..=1e5),
                ];
                let source = source(sunlit, power_kw, efficiency, yearly_loss);
                source.into_iter().chain(rest).collect()
            }
            Self::ThrottleTable {
                power_kw,
                yearly_loss,
                bus_kw,
                ..
            } => vec![power(sunlit, power_kw), loss(yearly_loss), bus(bus_kw)],
        }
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

    #[test]
    fn a_throttle_table_is_linear_in_thrust_and_flow_between_its_levels() {
        let engine = engine(
            "ThrottleTable(power_kw: 9, bus_kw: 1, array: InverseSquare, levels: [(1, 0.04, 2000), (5, 0.2, 4000)])",
        );
        let isp_s = |au| engine.throttled_exhaust_km_s(au, 0.0).unwrap() / STANDARD_GRAVITY_KM_S2;
        assert_eq!(
            (engine.thrust_n(1.0, 0.0), engine.thrust_n(2.2, 0.0)),
            (0.2, 0.0)
        );
        // At 1.5 AU the engine has 3 kW, halfway between the levels.
        assert!((engine.thrust_n(1.5, 0.0) - 0.12).abs() < 1e-12);
        assert!((isp_s(1.5) - 0.24 / (0.04 / 2000.0 + 0.2 / 4000.0)).abs() < 1e-8);
        assert!((isp_s(0.7) - 4000.0).abs() < 1e-8);
    }
}
