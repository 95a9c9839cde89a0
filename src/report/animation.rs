//! The flight as an animation, with the spacecraft and its bodies moving.

use super::plots::Plot;
use crate::astro::time::Epoch;
use crate::astro::{AU_KM, State};
use crate::bodies::Ephemeris;
use crate::formats::FileError;
use crate::plot::{FRAMES, Figure, Series, Style, animate};
use crate::study::Outcome;

const BODY_COLOUR: [u8; 3] = [0, 158, 115];
const SPACECRAFT_COLOUR: [u8; 3] = [204, 121, 167];

pub(super) fn write(outcome: &Outcome, ephemeris: &Ephemeris) -> Result<Vec<u8>, FileError> {
    let (still, track) = (
        Plot::Path.figure(outcome, ephemeris)?,
        crate::report::track(outcome, ephemeris)?,
    );
    let (first_s, last_s) = track.path.span_s();
    let on_map = |state: State| [state.r_km[0] / AU_KM, state.r_km[1] / AU_KM];
    let frames = (0..FRAMES).map(|frame| {
        let tdb_s = (first_s + (last_s - first_s) * frame as f64 / (FRAMES - 1) as f64).min(last_s);
        let date = Epoch::from_tdb_s(tdb_s);
        let bodies = outcome
            .mission
            .bodies()
            .filter_map(|body| ephemeris.state(body, date).ok());
        let mut figure = Figure {
            title: format!(
                "{:.60}: {}",
                crate::report::title(outcome),
                date.date_text()
            ),
            ..still.clone()
        };
        figure.series.extend([
            Series::new("Bodies now", BODY_COLOUR, Style::Points, bodies.map(on_map)),
            Series::new(
                "Spacecraft now",
                SPACECRAFT_COLOUR,
                Style::Points,
                track.path.state_at(tdb_s).map(on_map),
            ),
        ]);
        figure
    });
    animate(&frames.collect::<Vec<_>>())
}
