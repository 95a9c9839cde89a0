//! The flight as an animation, with the spacecraft and the planets moving.

use super::plots::scene_of;
use super::solar_system::{Side, SolarSystem};
use super::{prose, text};
use crate::analysis::Backdrop;
use crate::bodies::Ephemeris;
use crate::formats::FileError;
use crate::plot::{FRAMES, Figure, animate};
use crate::study::Outcome;

pub(super) fn write(outcome: &Outcome, ephemeris: &Ephemeris) -> Result<Vec<u8>, FileError> {
    let scene = scene_of(outcome, ephemeris)?;
    let orbits = Backdrop::of_design(&outcome.mission, &outcome.itinerary).outlines(ephemeris);
    let mut system = SolarSystem::of(&scene, &orbits);
    system.shows_spacecraft = true;
    let (first_s, last_s) = (scene.path.span_s().0, system.now_s);
    let title = prose::title(&outcome.mission);
    let frames = (0..FRAMES).map(|frame| {
        let share = frame as f64 / (FRAMES - 1) as f64;
        system.now_s = (first_s + (last_s - first_s) * share).min(last_s);
        Figure {
            title: format!(
                "{title:.60}: {}",
                text::date_about(system.centre(), system.now_s)
            ),
            ..system.map(Side::North, Figure::units_per_page_point)
        }
    });
    animate(&frames.collect::<Vec<_>>())
}
