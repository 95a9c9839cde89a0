//! The one palette, as it is on paper; the window brightens it for its dark theme.
//! The series follow Okabe and Ito's colours, which colour-blind eyes can tell apart.

use crate::bodies::{Body, Planet, Satellite};

/// Red, green and blue.
pub(crate) type Ink = [u8; 3];

pub(crate) const BLUE: Ink = [0, 114, 178];
pub(crate) const VERMILION: Ink = [213, 94, 0];
pub(crate) const GREEN: Ink = [0, 148, 108];
pub(crate) const PURPLE: Ink = [190, 96, 155];
pub(crate) const AMBER: Ink = [214, 150, 0];
pub(crate) const SKY: Ink = [86, 180, 233];
pub(crate) const BLACK: Ink = [23, 32, 51];
pub(crate) const GREY: Ink = [125, 135, 153];
/// Orbits, and other lines that stay in the background.
pub(crate) const ORBIT: Ink = [178, 187, 203];
/// Grids.
pub(crate) const FAINT: Ink = [226, 230, 238];
/// The part of a path that is still to be flown.
pub(crate) const AHEAD: Ink = [158, 200, 226];
pub(crate) const SUN: Ink = [240, 176, 0];
pub(crate) const RINGS: Ink = [214, 198, 166];
/// Stands out against every colour of the [`ramp`].
pub(crate) const MAGENTA: Ink = [204, 60, 140];

const SERIES: [Ink; 8] = [BLUE, VERMILION, GREEN, PURPLE, AMBER, SKY, BLACK, GREY];

pub(crate) fn series(index: usize) -> Ink {
    SERIES[index % SERIES.len()]
}

/// From cheap to dear, with lightness and hue changing together for colour-blind eyes.
const RAMP: [[f64; 3]; 5] = [
    [88.0, 108.0, 232.0],
    [22.0, 140.0, 190.0],
    [30.0, 160.0, 120.0],
    [200.0, 160.0, 30.0],
    [222.0, 100.0, 40.0],
];

/// The colour at a `share`, from 0 to 1, of the way from cheap to dear.
pub(crate) fn ramp(share: f64) -> Ink {
    let place = share * (RAMP.len() - 1) as f64;
    let below = (place as usize).min(RAMP.len() - 2);
    [0, 1, 2].map(|channel| {
        let (from, to) = (RAMP[below][channel], RAMP[below + 1][channel]);
        (from + (to - from) * (place - below as f64)).round() as u8
    })
}

/// Bodies look like themselves, and are always named too.
pub(crate) fn of_body(body: &Body) -> Ink {
    match body.planet() {
        Some(Planet::Venus) => [222, 178, 96],
        Some(Planet::Earth) => [66, 140, 235],
        Some(Planet::Mars) => [219, 104, 66],
        Some(Planet::Jupiter) => [207, 146, 98],
        Some(Planet::Saturn) => [204, 180, 112],
        Some(Planet::Uranus) => [92, 192, 200],
        Some(Planet::Neptune) => [104, 122, 232],
        _ => body.satellite().map_or(ROCK, of_moon),
    }
}

/// A surface of this colour in a share, from 0 to 1, of full sunlight.
pub(crate) fn lit(surface: Ink, light: f64) -> Ink {
    const DARKNESS: [f64; 3] = [14.0, 18.0, 34.0];
    [0, 1, 2].map(|k| (DARKNESS[k] + light * (f64::from(surface[k]) - DARKNESS[k])).round() as u8)
}

const ROCK: Ink = [156, 150, 146];

/// Most are grey, but those of one tour must be told apart.
fn of_moon(moon: Satellite) -> Ink {
    match moon {
        Satellite::Io | Satellite::Titan => [224, 170, 48],
        Satellite::Europa | Satellite::Enceladus => [92, 192, 200],
        Satellite::Ganymede | Satellite::Dione => [196, 120, 168],
        Satellite::Tethys => [96, 176, 120],
        Satellite::Callisto | Satellite::Rhea => ROCK,
    }
}
