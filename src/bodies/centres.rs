//! The points that other programs measure from, by NAIF number and name.

use super::embedded;
use super::planet::Planet;
use crate::astro::{SUN_MU_KM3_S2, State};

pub(crate) const SOLAR_SYSTEM_BARYCENTRE: i32 = 0;
pub(crate) const SUN: i32 = 10;
const EARTH_MOON_BARYCENTRE: i32 = 3;

/// The moons that missions visit, by NAIF number. As a track's centre, only a kernel can place them.
const MOONS: [(i32, &str); 24] = [
    (401, "Phobos"),
    (402, "Deimos"),
    (501, "Io"),
    (502, "Europa"),
    (503, "Ganymede"),
    (504, "Callisto"),
    (505, "Amalthea"),
    (601, "Mimas"),
    (602, "Enceladus"),
    (603, "Tethys"),
    (604, "Dione"),
    (605, "Rhea"),
    (606, "Titan"),
    (607, "Hyperion"),
    (608, "Iapetus"),
    (609, "Phoebe"),
    (701, "Ariel"),
    (702, "Umbriel"),
    (703, "Titania"),
    (704, "Oberon"),
    (705, "Miranda"),
    (801, "Triton"),
    (802, "Nereid"),
    (901, "Charon"),
];

/// The number and the name of the moon that is called so, and its planet.
pub(crate) fn moon_named(text: &str) -> Option<(i32, &'static str, Planet)> {
    let (id, name) =
        (MOONS.into_iter()).find(|(_, name)| name.eq_ignore_ascii_case(text.trim()))?;
    Some((id, name, planet(id / 100)?))
}

/// Such as `Titan (606)` or `Spacecraft (-82)`.
pub(crate) fn label(id: i32) -> String {
    let moon = MOONS.iter().find(|(moon, _)| *moon == id);
    let kind = moon.map_or(
        match id {
            ..0 => "Spacecraft",
            400..1000 => "Satellite",
            _ => "Body",
        },
        |(_, name)| name,
    );
    format!("{} ({id})", name(id).as_deref().unwrap_or(kind))
}

/// The barycentre that may be taken for this planet's centre. Earth is too far from its own.
pub(super) fn barycentre_near(id: i32) -> Option<i32> {
    ((199..=999).contains(&id) && id % 100 == 99 && id != 399).then_some(id / 100)
}

/// The gravitational parameter of what lies at a centre that we know.
pub(crate) fn mu_km3_s2(id: i32) -> Option<f64> {
    match id {
        SUN | SOLAR_SYSTEM_BARYCENTRE => Some(SUN_MU_KM3_S2),
        EARTH_MOON_BARYCENTRE => Some(Planet::Earth.mu_km3_s2()),
        _ => planet(id).map(Planet::mu_km3_s2),
    }
}

/// The planet at this number. A planet's centre is taken for the barycentre of its system, which is
/// within about 300 km of it (Pluto: 2,100 km).
pub(super) fn planet(id: i32) -> Option<Planet> {
    Planet::ALL
        .into_iter()
        .find(|planet| id == planet.naif_id() || id == planet.naif_id() * 100 + 99)
}

/// The heliocentric state, where the built-in ephemeris has it.
pub(crate) fn state(id: i32, tdb_s: f64) -> Option<State> {
    match id {
        SUN => Some(State {
            r_km: [0.0; 3],
            v_km_s: [0.0; 3],
        }),
        _ if !embedded::is_fitted(tdb_s) => None,
        SOLAR_SYSTEM_BARYCENTRE => Some(embedded::solar_system_barycentre(tdb_s)),
        EARTH_MOON_BARYCENTRE => Some(embedded::earth_moon_barycentre(tdb_s)),
        _ => planet(id).map(|planet| embedded::state(planet, tdb_s)),
    }
}

/// The name of a centre that we know.
pub(crate) fn name(id: i32) -> Option<String> {
    Some(match id {
        SUN => "Sun".into(),
        SOLAR_SYSTEM_BARYCENTRE => "Solar system barycentre".into(),
        1..=9 => format!(
            "{} barycentre",
            planet(id * 100 + 99).unwrap_or(Planet::Earth)
        ),
        _ => planet(id)?.name().into(),
    })
}

/// The number of a centre that we know, from a name such as `MARS BARYCENTER`, `SSB` or `399`.
pub(crate) fn id(text: &str) -> Option<i32> {
    let plain = |text: &str| {
        text.to_lowercase()
            .replace("center", "centre")
            .replace([' ', '\u{a0}', '_', '-'], "")
    };
    match plain(text).as_str() {
        "sol" | "heliocentric" => Some(SUN),
        "luna" => Some(301),
        "ssb" => Some(SOLAR_SYSTEM_BARYCENTRE),
        "emb" | "earthmoonbarycentre" => Some(EARTH_MOON_BARYCENTRE),
        wanted => (0..=SUN)
            .chain([301])
            .chain((199..=999).step_by(100))
            .find(|id| {
                text.trim() == id.to_string()
                    || name(*id).is_some_and(|name| plain(&name) == wanted)
            }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn centres_are_found_by_the_names_that_naif_gives_them() {
        let ids = [
            "SUN",
            "Earth",
            "MARS BARYCENTER",
            "SOLAR_SYSTEM_BARYCENTER",
            "Earth-Moon Barycenter",
            "599",
            "Titan",
        ]
        .map(id);
        assert_eq!(
            ids,
            [
                Some(10),
                Some(399),
                Some(4),
                Some(0),
                Some(3),
                Some(599),
                None
            ]
        );
    }
}
