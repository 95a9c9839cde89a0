//! Writes a CCSDS Orbit Ephemeris Message (CCSDS 502.0-B-2), in the key-value layout.

use std::time::{SystemTime, UNIX_EPOCH};

use super::track::Track;
use crate::astro::frames::icrf_from_ecliptic;
use crate::astro::time::{Epoch, TimeScale};
use crate::astro::{DAY_S, State};
use crate::mission::Fidelity;

const UNIX_EPOCH_JD: f64 = 2_440_587.5;

/// One segment for each of the track's, so that no reader interpolates across a burn.
pub(crate) fn write(track: &Track, fidelity: Fidelity) -> String {
    let version = env!("CARGO_PKG_VERSION");
    let header = format!(
        "CCSDS_OEM_VERS = 2.0\nCOMMENT Designed with Grand Tour {version} at the {} fidelity\nCREATION_DATE = {}\nORIGINATOR = GRAND TOUR\n",
        fidelity.name(),
        now()
    );
    // The standard allows only printable ASCII, and short lines.
    let name = track
        .name
        .replace(|c: char| !c.is_ascii_graphic() && c != ' ' || c == '=', "_");
    track.path.segments.iter().fold(header, |text, samples| {
        text + &segment(
            &format!("{name:.80}"),
            &track.centre.name().to_uppercase(),
            samples,
        )
    })
}

fn now() -> String {
    let days = SystemTime::now()
        .duration_since(UNIX_EPOCH)
        .unwrap_or_default()
        .as_secs_f64()
        / DAY_S;
    let now = format!("JD {}", UNIX_EPOCH_JD + days)
        .parse()
        .unwrap_or(Epoch::from_tdb_s(0.0));
    now.utc_text().replace(' ', "T")
}

fn segment(name: &str, centre: &str, samples: &[(f64, State)]) -> String {
    let stamp = |tdb_s: f64| {
        Epoch::from_tdb_s(tdb_s)
            .text_in(TimeScale::Tdb, 6)
            .replace(' ', "T")
    };
    let mut rows: Vec<(String, &State)> = samples
        .iter()
        .map(|(tdb_s, state)| (stamp(*tdb_s), state))
        .collect();
    rows.dedup_by(|next, kept| next.0 == kept.0);
    let [(start, _), .., (stop, _)] = &rows[..] else {
        return String::new();
    };
    let degree = if rows.len() >= 4 { 7 } else { 3 };
    let metadata = format!(
        "\nMETA_START\nOBJECT_NAME = {name}\nOBJECT_ID = UNKNOWN\nCENTER_NAME = {centre}\nREF_FRAME = ICRF\nTIME_SYSTEM = TDB\n\
         START_TIME = {start}\nSTOP_TIME = {stop}\nINTERPOLATION = HERMITE\nINTERPOLATION_DEGREE = {degree}\nMETA_STOP\n\n"
    );
    rows.iter().fold(metadata, |text, (time, state)| {
        let (r, v) = (icrf_from_ecliptic(state.r()), icrf_from_ecliptic(state.v()));
        let numbers =
            (r.iter().map(|km| fixed(*km, 6))).chain(v.iter().map(|km_s| fixed(*km_s, 12)));
        text + &format!("{time} {}\n", Vec::from_iter(numbers).join(" "))
    })
}

/// With fewer decimals where the number would pass the standard's 16 digits.
fn fixed(value: f64, decimals: usize) -> String {
    const MAX_DIGITS: usize = 16;
    let whole_digits = format!("{:.0}", value.abs().ceil()).len();
    format!(
        "{value:.*}",
        decimals.min(MAX_DIGITS.saturating_sub(whole_digits))
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_number_has_more_than_sixteen_digits() {
        assert_eq!(fixed(-149_597_870.7, 6), "-149597870.700000");
        assert_eq!(fixed(-29_919_574_140.25, 6), "-29919574140.25000");
    }
}
