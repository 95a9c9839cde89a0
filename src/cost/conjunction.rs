//! The spacecraft as Earth sees it. Within a few degrees of the Sun, no command gets through.

use std::sync::OnceLock;

use super::approach::{angle_deg, mean_earth_km};
use crate::astro::lanes::{Mask, Real, Vector};
use crate::astro::{StateTable, Vec3};
use crate::bodies::{Body, Ephemeris, Planet};
use crate::mission::Centre;

/// A hundred-thousandth of a degree at half an AU, which is far inside a search's slack.
const TABLE_TOLERANCE_KM: f64 = 10.0;

/// A planet over the whole built-in ephemeris, so that an itinerary is priced without one. Only a mission
/// with a limit that needs it pays for it.
#[inline(never)]
fn table_of(planet: Planet) -> &'static (StateTable, [f64; 2]) {
    static TABLES: [OnceLock<(StateTable, [f64; 2])>; Planet::ALL.len()] =
        [const { OnceLock::new() }; Planet::ALL.len()];
    TABLES[planet as usize].get_or_init(|| {
        let ephemeris = Ephemeris::default();
        let (first, last) = ephemeris.span(&planet.into());
        let motion = |tdb_s| ephemeris.planet_state(planet, tdb_s);
        let table = StateTable::sample(first.tdb_s(), last.tdb_s(), TABLE_TOLERANCE_KM, motion);
        (
            table.expect("the built-in ephemeris covers its own span"),
            [first.tdb_s(), last.tdb_s()],
        )
    })
}

/// From the Sun, of a position from the centre.
#[inline(always)]
pub(super) fn heliocentric<R: Real>(centre: Centre, r_km: Vector<R>, tdb_s: R) -> Vector<R> {
    match centre {
        Centre::Sun => r_km,
        Centre::Planet(planet) => r_km + table_of(planet).0.at(tdb_s).r,
    }
}

/// The angle at Earth between the Sun and a heliocentric position.
#[inline(always)]
pub(super) fn sun_earth_probe_deg<R: Real>(r_km: Vector<R>, tdb_s: R) -> R {
    tdb_s.outlined(
        #[inline(always)]
        || {
            let (table, [first_s, last_s]) = table_of(Planet::Earth);
            let mut earth_km = table.at(tdb_s).r;
            let is_outside = tdb_s.below(*first_s) | tdb_s.above(*last_s);
            if is_outside.any() {
                earth_km = Vector::select(is_outside, mean_earth_km(tdb_s), earth_km);
            }
            angle_deg(earth_km, earth_km - r_km)
        },
    )
}

/// Whether an encounter is so near Earth that the Sun cannot come between.
pub(crate) fn is_at_home(body: &Body) -> bool {
    matches!(body.planet(), Some(Planet::Earth | Planet::Moon))
}

/// From the built-in ephemeris or, beyond its span, from mean elements.
pub(crate) fn earth_km(tdb_s: f64) -> Vec3 {
    let state = Ephemeris::default().planet_state(Planet::Earth, tdb_s);
    state.map_or_else(
        |_| <[f64; 3]>::from(mean_earth_km(tdb_s)).into(),
        |state| state.r(),
    )
}

/// Where a centre is from the Sun, likewise. Beyond the span it is not a number, but for Earth.
pub(crate) fn centre_km(centre: Centre, tdb_s: f64) -> Vec3 {
    match centre {
        Centre::Sun => Vec3::zeros(),
        Centre::EARTH => earth_km(tdb_s),
        Centre::Planet(planet) => {
            (Ephemeris::default().planet_position(planet, tdb_s)).unwrap_or(Vec3::repeat(f64::NAN))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::astro::time::Epoch;

    /// From DE440, read with jplephem.
    #[test]
    fn mars_is_behind_the_sun_in_october_2021() {
        let date: Epoch = "2021-10-08 TDB".parse().unwrap();
        let mars = Ephemeris::default().planet_state(Planet::Mars, date.tdb_s());
        let angle_deg = sun_earth_probe_deg(mars.unwrap().r_km.into(), date.tdb_s());
        assert!((angle_deg - 0.655).abs() < 5e-4, "{angle_deg}");
    }
}
