//! The files that a result can be written as.

use super::plots::{Plot, lacking, unflyable};
use super::{animation, front, html, itinerary, plain, prose, thrust};
use crate::analysis;
use crate::bodies::Ephemeris;
use crate::formats::track::{Columns, Track};
use crate::formats::{FileError, oem};
use crate::mission::Mission;
use crate::study::Outcome;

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
}

impl Export {
    pub(crate) const ALL: [Self; 11] = [
        Self::Text,
        Self::Csv,
        Self::Json,
        Self::States,
        Self::Oem,
        Self::Html,
        Self::Svg,
        Self::Png,
        Self::Gif,
        Self::Thrust,
        Self::Front,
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
        let text = match self {
            _ if !self.applies_to(&outcome.mission) => return Err(lacking(self.name())),
            Self::Thrust => thrust::table(&outcome.itinerary).csv(),
            Self::Front => front::front_table(&outcome.front).csv(),
            Self::Text => plain::write(outcome),
            Self::Csv => {
                itinerary::events(&outcome.itinerary, &prose::title(&outcome.mission)).csv()
            }
            Self::Json => outcome.to_json()?,
            Self::States => track(outcome, ephemeris)?.csv(Columns::States),
            Self::Oem => oem::write(&track(outcome, ephemeris)?, outcome.itinerary.fidelity),
            Self::Html => html::write(outcome, ephemeris)?,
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
    Ok(Track::new(prose::title(&outcome.mission), path.segments))
}
