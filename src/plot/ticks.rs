//! Round values along an axis.

use super::figure::Scale;
use crate::astro::time::{Epoch, TimeScale};
use crate::astro::{DAY_S, YEAR_S};

const MONTH_S: f64 = YEAR_S / 12.0;
/// The round steps that are shorter than a month.
const CLOCK_STEPS_S: [f64; 15] = [
    1.0,
    5.0,
    15.0,
    60.0,
    300.0,
    900.0,
    1800.0,
    3600.0,
    10_800.0,
    21_600.0,
    43_200.0,
    DAY_S,
    2.0 * DAY_S,
    7.0 * DAY_S,
    14.0 * DAY_S,
];

impl Scale {
    /// Values within `range`, with their labels.
    pub(crate) fn ticks(self, range: [f64; 2], at_most: usize) -> Vec<(f64, String)> {
        // With one step fewer than ticks, both ends may have one.
        let least_step = (range[1] - range[0]) / at_most.saturating_sub(1).max(1) as f64;
        if !least_step.is_normal() || least_step < 0.0 {
            return Vec::new();
        }
        let mut ticks = match self {
            Self::Linear => linear(range, round_step(least_step)),
            Self::Log10 => logarithmic(range, least_step),
            Self::Date => dates(range, least_step),
            Self::Hidden => Vec::new(),
        };
        ticks.retain(|(value, _)| (range[0]..=range[1]).contains(value));
        ticks.truncate(at_most);
        ticks
    }
}

/// One, two or five times a power of ten.
fn round_step(least: f64) -> f64 {
    let power = 10f64.powf(least.log10().floor());
    power
        * [1.0, 2.0, 5.0]
            .into_iter()
            .find(|factor| factor * power >= least)
            .unwrap_or(10.0)
}

fn multiples([low, high]: [f64; 2], step: f64) -> impl Iterator<Item = f64> {
    // Adding zero turns −0 into 0.
    let first = (low / step).ceil() + 0.0;
    (0..1000)
        .map(move |index| (first + f64::from(index)) * step)
        .take_while(move |value| *value <= high)
}

fn linear(range: [f64; 2], step: f64) -> Vec<(f64, String)> {
    let step_exponent = (step.log10() + 1e-9).floor();
    let largest = range[0].abs().max(range[1].abs());
    let text = |value: f64| {
        if (1e-4..1e7).contains(&largest) || value == 0.0 {
            let decimals = if (1e-4..1e7).contains(&largest) {
                (-step_exponent).clamp(0.0, 15.0)
            } else {
                0.0
            } as usize;
            format!("{value:.decimals$}")
        } else {
            let decimals =
                ((value.abs().log10() + 1e-9).floor() - step_exponent).clamp(0.0, 15.0) as usize;
            format!("{value:.decimals$e}")
        }
    };
    multiples(range, step)
        .map(|value| (value, text(value)))
        .collect()
}

fn logarithmic(range: [f64; 2], least_step: f64) -> Vec<(f64, String)> {
    let text = |exponent: f64, factor: f64| match exponent {
        -3.0..=4.0 => format!(
            "{:.*}",
            (-exponent).max(0.0) as usize,
            factor * 10f64.powf(exponent)
        ),
        _ => format!("{factor}e{exponent}"),
    };
    if range[1] - range[0] < 1.0 {
        let values = range.map(|exponent| 10f64.powf(exponent));
        let step = round_step((values[1] - values[0]) * least_step / (range[1] - range[0]));
        return linear(values, step)
            .into_iter()
            .map(|(value, text)| (value.log10(), text))
            .collect();
    }
    let factors: &[f64] = if least_step < 0.3 {
        &[1.0, 2.0, 5.0]
    } else {
        &[1.0]
    };
    multiples(
        [range[0].floor(), range[1]],
        round_step(least_step.max(1.0)),
    )
    .flat_map(|exponent| {
        factors
            .iter()
            .map(move |factor| (exponent + factor.log10(), text(exponent, *factor)))
    })
    .collect()
}

fn dates(range: [f64; 2], least_step_s: f64) -> Vec<(f64, String)> {
    if let Some(&step_s) = CLOCK_STEPS_S.iter().find(|step_s| **step_s >= least_step_s) {
        return clock_times(range, step_s);
    }
    let step = [1.0, 2.0, 3.0, 6.0, 12.0]
        .into_iter()
        .find(|months| months * MONTH_S >= least_step_s);
    let step = step.unwrap_or_else(|| 12.0 * round_step(least_step_s / YEAR_S));
    let months = range.map(|tdb_s| 2000.0 * 12.0 + tdb_s / MONTH_S);
    let tick = |months: f64| {
        let (year, month) = ((months / 12.0).floor(), months.rem_euclid(12.0) + 1.0);
        let start: Epoch = format!("{year:04}-{month}-1").parse().ok()?;
        Some((
            start.tdb_s(),
            if step < 12.0 {
                format!("{year}-{month:02}")
            } else {
                year.to_string()
            },
        ))
    };
    multiples([months[0] - 1.0, months[1] + 1.0], step)
        .filter_map(tick)
        .collect()
}

/// Steps shorter than a month are laid out on the clock of TDB, and each reading is then taken as UTC.
fn clock_times(range: [f64; 2], step_s: f64) -> Vec<(f64, String)> {
    /// More than UTC is behind TDB.
    const MOST_UTC_LAG_S: f64 = 120.0;
    let since_midnight_s = range.map(|tdb_s| tdb_s + DAY_S / 2.0);
    let tick = |reading_s: f64| {
        let text = Epoch::from_tdb_s(reading_s - DAY_S / 2.0).text_in(TimeScale::Tdb, 0);
        let shown = match step_s {
            DAY_S.. => text.get(..10),
            60.0.. => text.get(5..16),
            _ => text.get(11..),
        };
        Some((text.parse::<Epoch>().ok()?.tdb_s(), shown?.to_owned()))
    };
    multiples(
        [since_midnight_s[0] - MOST_UTC_LAG_S, since_midnight_s[1]],
        step_s,
    )
    .filter_map(tick)
    .collect()
}
