//! Our fit to JPL's DE440, compiled into the program.

use std::ops::RangeInclusive;

use super::chebyshev::Series;
use super::planet::Planet;
use crate::astro::{DAY_S, State, Vec3};

/// 1900-01-01 00:00 TDB to 2200-12-31 23:59:59 UTC.
pub(super) const SPAN_S: RangeInclusive<f64> = -36_524.5 * DAY_S..=73_413.5 * DAY_S + 68.2;
/// The fit holds this much longer at each end, so that an arc may step a little past a limit.
const MARGIN_S: f64 = 3.0 * DAY_S;

/// The Moon's part of the mass of Earth and Moon, from DE440's mass ratio.
const MOON_SHARE: f64 = 1.0 / (1.0 + 81.300_568_221_497_22);

/// In the order of `Planet`. Earth's place holds the Earth-Moon barycentre; the Moon's is geocentric.
/// The solar-system barycentre comes last.
static SERIES: [Series; 11] = {
    let (_signature, mut bytes) =
        include_bytes!("../../assets/ephemeris/de440-fit.bin").split_at(8);
    let mut all = [Series::split_from(bytes).0; 11];
    let mut index = 0;
    while index < all.len() {
        (all[index], bytes) = Series::split_from(bytes);
        index += 1;
    }
    assert!(bytes.is_empty());
    all
};

pub(super) fn is_fitted(tdb_s: f64) -> bool {
    (SPAN_S.start() - MARGIN_S..=SPAN_S.end() + MARGIN_S).contains(&tdb_s)
}

/// How far along the Earth-Moon line a body is from the barycentre.
fn lunar_weight(planet: Planet) -> Option<f64> {
    match planet {
        Planet::Earth => Some(-MOON_SHARE),
        Planet::Moon => Some(1.0 - MOON_SHARE),
        _ => None,
    }
}

pub(super) fn position(planet: Planet, tdb_s: f64) -> Vec3 {
    let of = |planet: Planet| SERIES[planet as usize].position(tdb_s);
    match lunar_weight(planet) {
        Some(weight) => of(Planet::Earth) + of(Planet::Moon) * weight,
        None => of(planet),
    }
}

pub(super) fn state(planet: Planet, tdb_s: f64) -> State {
    let of = |planet: Planet| SERIES[planet as usize].state(tdb_s);
    let Some(weight) = lunar_weight(planet) else {
        return of(planet);
    };
    let (barycentre, moon) = (of(Planet::Earth), of(Planet::Moon));
    State::from_vectors(
        barycentre.r() + moon.r() * weight,
        barycentre.v() + moon.v() * weight,
    )
}

pub(super) fn solar_system_barycentre(tdb_s: f64) -> State {
    SERIES[Planet::ALL.len()].state(tdb_s)
}

/// The barycentre of Earth and Moon.
pub(super) fn earth_moon_barycentre(tdb_s: f64) -> State {
    SERIES[Planet::Earth as usize].state(tdb_s)
}
