//! The files that a result can be written as.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::plots::{Plot, lacking, scene_of, unflyable};
use super::{
    animation, budget, front, geometry, html, itinerary, launch_period, plain, prose, thrust,
};
use crate::analysis::{self, Budget};
use crate::bodies::Ephemeris;
use crate::formats::track::{Columns, Track};
use crate::formats::{FileError, oem, spk};
use crate::mission::{Centre, Fidelity, Mission};
use crate::study::launch_period::{LaunchPeriod, Request};
use crate::study::{Outcome, RunOptions};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Export {
    Text,
    Csv,
    Json,
    States,
    Oem,
    Html,
    Svg,
    Png,
    Gif,
    Thrust,
    Front,
    Spk,
    Period,
    Budget,
    Limits,
    Earth,
}

impl Export {
    pub(crate) const ALL: [Self; 16] = [
        Self::Text,
        Self::Csv,
        Self::Json,
        Self::States,
        Self::Oem,
        Self::Spk,
        Self::Html,
        Self::Svg,
        Self::Png,
        Self::Gif,
        Self::Thrust,
        Self::Front,
        Self::Period,
        Self::Budget,
        Self::Limits,
        Self::Earth,
    ];

    /// Its name on the command line.
    pub(crate) fn name(self) -> &'static str {
        self.texts().0
    }

    pub(crate) fn extension(self) -> &'static str {
        self.texts().1
    }

    pub(crate) fn label(self) -> &'static str {
        self.texts().2
    }

    fn texts(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Text => ("text", "txt", "Itinerary as text"),
            Self::Csv => ("csv", "csv", "Itinerary as CSV"),
            Self::Json => ("json", "json", "Result as JSON"),
            Self::States => ("states", "csv", "Sampled states as CSV"),
            Self::Oem => ("oem", "oem", "Trajectory as CCSDS OEM"),
            Self::Html => ("html", "html", "Report as HTML"),
            Self::Svg => ("svg", "svg", "Trajectory plot as SVG"),
            Self::Png => ("png", "png", "Trajectory plot as PNG"),
            Self::Gif => ("gif", "gif", "Animation as GIF"),
            Self::Thrust => ("thrust", "csv", "Thrust history as CSV"),
            Self::Front => ("front", "csv", "Pareto front as CSV"),
            Self::Spk => ("spk", "bsp", "Trajectory as SPICE kernel"),
            Self::Period => ("period", "csv", "Launch period as CSV"),
            Self::Budget => ("budget", "csv", "Budget as CSV"),
            Self::Limits => ("limits", "csv", "Distance to each limit as CSV"),
            Self::Earth => ("earth", "csv", "View from Earth as CSV"),
        }
    }

    pub(crate) fn applies_to(self, mission: &Mission) -> bool {
        match self {
            Self::Thrust => mission.has_low_thrust(),
            Self::Front => mission.pareto.is_wanted(),
            _ => true,
        }
    }

    /// The content of the file.
    pub(crate) fn render(
        self,
        outcome: &Outcome,
        ephemeris: &Ephemeris,
    ) -> Result<Vec<u8>, FileError> {
        self.render_with(outcome, None, ephemeris)
    }

    /// The same with a launch period that has been found, if that is this result's.
    pub(crate) fn render_with(
        self,
        outcome: &Outcome,
        found: Option<Arc<LaunchPeriod>>,
        ephemeris: &Ephemeris,
    ) -> Result<Vec<u8>, FileError> {
        let found = found.filter(|period| period.is_about(&outcome.itinerary));
        let period = || found.map_or_else(|| usual_period(outcome, ephemeris), Ok);
        let text = match self {
            _ if !self.applies_to(&outcome.mission) => return Err(lacking(self.name())),
            Self::Thrust => thrust::table(&outcome.itinerary).csv(),
            Self::Front => front::front_table(&outcome.front).csv(),
            Self::Text => plain::write(outcome),
            Self::Csv => itinerary::events(&outcome.itinerary, &prose::title(&outcome.mission))
                .beside(geometry::of_events(&outcome.mission, &outcome.itinerary))
                .csv(),
            Self::Period => launch_period::table(&*period()?).csv(),
            Self::Budget => budget::lines(
                &outcome.mission,
                &Budget::of(&outcome.mission, &outcome.itinerary),
            )
            .csv(),
            Self::Limits => budget::limits(&outcome.mission, &outcome.itinerary).csv(),
            Self::Earth => geometry::along_path(&scene_of(outcome, ephemeris)?.earth_view).csv(),
            Self::Spk => return kernel(outcome, ephemeris, spk::USUAL_NAIF_ID),
            Self::Json => outcome.to_json()?,
            Self::States => track(outcome, ephemeris)?.csv(Columns::States),
            Self::Oem => oem::write(&track(outcome, ephemeris)?, outcome.itinerary.fidelity),
            Self::Html => html::write(outcome, period(), ephemeris)?,
            Self::Svg => Plot::Path.figure(outcome, ephemeris)?.svg(),
            Self::Png => return Plot::Path.figure(outcome, ephemeris)?.png(),
            Self::Gif => return animation::write(outcome, ephemeris),
        };
        Ok(text.into_bytes())
    }
}

/// The path of a result, with a segment for each coast.
pub(crate) fn track(outcome: &Outcome, ephemeris: &Ephemeris) -> Result<Track, FileError> {
    let path = analysis::path_for_export(&outcome.mission, ephemeris, &outcome.itinerary)
        .map_err(unflyable)?;
    Ok(Track::new(prose::title(&outcome.mission), path.segments).about(outcome.itinerary.centre))
}

/// A track as it is from the Sun.
pub(crate) fn heliocentric(track: Track, ephemeris: &Ephemeris) -> Result<Track, FileError> {
    let path = analysis::recentred(&track.path, [track.centre, Centre::Sun], ephemeris);
    if path.samples().count() < track.path.samples().count() {
        return Err(unflyable(format!(
            "the ephemeris lacks {} on some of its dates",
            track.centre
        )));
    }
    Ok(Track { path, ..track }.about(Centre::Sun))
}

/// The path of a result as an SPK kernel of one body.
pub(crate) fn kernel(
    outcome: &Outcome,
    ephemeris: &Ephemeris,
    naif_id: i32,
) -> Result<Vec<u8>, FileError> {
    let path = analysis::path_for_kernel(&outcome.mission, ephemeris, &outcome.itinerary)
        .map_err(unflyable)?;
    let track =
        Track::new(prose::title(&outcome.mission), path.segments).about(outcome.itinerary.centre);
    Ok(spk::write(&track, outcome.itinerary.fidelity, naif_id))
}

/// With conics, so that it is quick.
fn usual_period(outcome: &Outcome, ephemeris: &Ephemeris) -> Result<Arc<LaunchPeriod>, FileError> {
    let request = Request {
        fidelity: Some(Fidelity::Conic),
        ..Request::default()
    };
    let options = RunOptions {
        ephemeris: ephemeris.clone(),
        ..RunOptions::default()
    };
    LaunchPeriod::find(outcome, request, &options, &mut |_| {
        ControlFlow::Continue(())
    })
    .map(Arc::new)
    .map_err(|cause| FileError::because(format!("no launch period can be found: {cause}")))
}
