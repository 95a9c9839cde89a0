//! Numbers, dates and routes as the window and the captions of plots write them.

use crate::astro::time::Epoch;
use crate::astro::{AU_KM, DAY_S, YEAR_S};
use crate::mission::{Centre, Fidelity, Mission};

/// In the cell of a value that does not apply.
pub(crate) const NONE: &str = "–";

pub(crate) fn fidelity_label(fidelity: Fidelity) -> &'static str {
    match fidelity {
        Fidelity::Conic => "Conic",
        Fidelity::Perturbed => "Perturbed",
        Fidelity::Continuous => "Continuous",
    }
}

pub(crate) fn date(tdb_s: f64) -> String {
    Epoch::from_tdb_s(tdb_s).date_text()
}

/// With the time of day about a planet, where a day is much of a leg.
pub(crate) fn date_about(centre: Centre, tdb_s: f64) -> String {
    match centre {
        Centre::Sun => date(tdb_s),
        Centre::Planet(_) => format!("{:.16}", Epoch::from_tdb_s(tdb_s).utc_text()),
    }
}

/// A whole number, its thousands set apart by narrow spaces, which no country takes for a point.
pub(crate) fn grouped(value: f64) -> String {
    let digits = format!("{:.0}", value.abs());
    let mut text = String::from(if value.round() < 0.0 { "−" } else { "" });
    for (index, digit) in digits.chars().enumerate() {
        if digits.len() > 4 && index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push('\u{202f}');
        }
        text.push(digit);
    }
    text
}

/// To so many decimals, with no sign on a zero.
pub(super) fn rounded(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    match text.trim_matches(['-', '0', '.']) {
        "" => text.replace('-', ""),
        _ => text,
    }
}

pub(crate) fn fixed(value: impl Into<Option<f64>>, decimals: usize) -> String {
    match value.into().filter(|value| value.is_finite()) {
        None => NONE.into(),
        Some(value) if decimals == 0 => grouped(value),
        Some(value) => rounded(value, decimals).replace('-', "−"),
    }
}

/// About `digits` significant digits, in scientific notation when very large or small.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    if value == 0.0 || !value.is_finite() {
        return fixed(value, 0);
    }
    let exponent = value.abs().log10().floor() as i32;
    if (-3..10).contains(&exponent) {
        fixed(value, (digits as i32 - 1 - exponent).max(0) as usize)
    } else {
        format!("{value:.*e}", digits.min(3) - 1).replace('-', "−")
    }
}

/// Four decimals, as on the command line, unless the cost is too large for them to matter.
pub(crate) fn cost(cost: f64) -> String {
    if cost.abs() < 1e4 {
        fixed(cost, 4)
    } else {
        significant(cost, 7)
    }
}

/// `2.1 M`, `340 k` or `512`.
pub(crate) fn count(count: f64) -> String {
    match count {
        ..1e4 => grouped(count),
        ..1e6 => format!("{:.0} k", count / 1e3),
        ..1e9 => format!("{:.1} M", count / 1e6),
        _ => format!("{:.2} G", count / 1e9),
    }
}

pub(crate) fn distance(km: f64) -> String {
    if km < 0.05 * AU_KM {
        format!("{} km", significant(km, 3))
    } else {
        format!("{:.2} AU", km / AU_KM)
    }
}

/// In whole km. A flyby that hardly turns can pass absurdly far off.
pub(crate) fn altitude(km: f64) -> String {
    match km {
        1e10.. => significant(km, 3),
        _ => fixed(km, 0),
    }
}

pub(crate) fn duration(days: f64) -> String {
    if days < 20.0 {
        format!("{days:.1} days")
    } else if days < 1000.0 {
        format!("{days:.0} days")
    } else {
        format!("{:.2} years", days * DAY_S / YEAR_S)
    }
}

/// `Earth – Jupiter – Saturn`.
pub(crate) fn route(mission: &Mission) -> String {
    let names: Vec<_> = mission.bodies().map(|body| body.name()).collect();
    names.join(" – ")
}

/// The mission's name, or else its route.
pub(crate) fn title(mission: &Mission) -> String {
    match mission.name.trim() {
        "" => route(mission),
        name => name.to_owned(),
    }
}

/// A message that begins with a capital.
pub(crate) fn sentence(message: impl ToString) -> String {
    let message = message.to_string();
    let mut letters = message.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).collect()
}

/// A message cut to what a banner can hold.
pub(crate) fn brief(message: &str) -> String {
    let lines: usize = message
        .split_inclusive('\n')
        .take(6)
        .map(|line| line.chars().count())
        .sum();
    shortened(message, lines.min(700))
}

pub(crate) fn shortened(text: &str, most_letters: usize) -> String {
    match text.char_indices().nth(most_letters) {
        Some((end, _)) => format!("{}…", text[..end].trim_end()),
        None => text.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_written_for_reading() {
        assert_eq!(grouped(-1_234_567.8), "−1\u{202f}234\u{202f}568");
        assert_eq!(grouped(1234.0), "1234");
        assert_eq!(grouped(-0.2), "0");
        assert_eq!([-0.04, -0.1].map(|value| fixed(value, 1)), ["0.0", "−0.1"]);
        assert_eq!(significant(0.012_345, 3), "0.0123");
        assert_eq!(significant(1.5e-9, 4), "1.50e−9");
        assert_eq!(cost(f64::INFINITY), NONE);
        assert_eq!(count(2_140_000.0), "2.1 M");
    }
}
