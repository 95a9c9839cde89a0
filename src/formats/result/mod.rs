//! Result files, in JSON. The best itinerary's fields are at the top level.

mod derived;
mod itinerary;

use std::path::Path;

use serde::{Deserialize, Deserializer, Serialize};

use super::error::FileError;
use super::text::{line_at, without_title};
use super::{disk, json};
use crate::analysis::{Conjunction, conjunctions};
use crate::astro::YEAR_S;
use crate::bodies::provenance::{BodySource, KernelRecord, Provenance};
use crate::itinerary::{BurnKind, Itinerary};
use crate::mission::{Bounds, Mission};
use crate::search::History;
use crate::study::{Ending, Outcome};
pub(crate) use itinerary::{ItineraryRecord, ViolationRecord};

const FORMAT: u32 = 1;
/// More than any mission has, so that a damaged file cannot fill the memory.
const MAX_ARCS: usize = 1000;
/// JPL's longest ephemeris, DE441, reaches about 15,200 years each way.
const MAX_YEARS_FROM_J2000: f64 = 20_000.0;

/// Written with the best itinerary flattened into it, but that is read in a pass of its own, because
/// serde loses the line of an error inside a flattened field.
#[derive(Serialize, Deserialize)]
struct ResultRecord {
    format: u32,
    version: String,
    seed: u64,
    evaluations: u64,
    ending: Ending,
    times_found: u32,
    warnings: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    kernels: Option<Vec<KernelRecord>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    sources: Vec<BodySource>,
    /// Null for a result that came from no search. Only the first release left it out.
    #[serde(default, deserialize_with = "present")]
    bounds: Option<Option<Bounds>>,
    #[serde(flatten, skip_deserializing)]
    best: Option<ItineraryRecord>,
    /// Of the best.
    #[serde(skip_deserializing)]
    conjunctions: Option<Vec<Conjunction>>,
    alternatives: Vec<ItineraryRecord>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    front: Vec<ItineraryRecord>,
    mission: Mission,
    #[serde(default)]
    history: History,
}

fn present<'de, D: Deserializer<'de>>(field: D) -> Result<Option<Option<Bounds>>, D::Error> {
    Option::deserialize(field).map(Some)
}

#[derive(Deserialize)]
struct Versions {
    format: u64,
}

impl Outcome {
    /// The text of a result file. Every number reads back exactly.
    pub fn to_json(&self) -> Result<String, FileError> {
        // Its fields are public, so it may no longer be of its mission.
        let is_sound = |itinerary: &Itinerary| inconsistency(&self.mission, itinerary).is_none();
        let record = |itinerary: &Itinerary| match is_sound(itinerary) {
            true => ItineraryRecord::of(&self.mission, itinerary),
            false => itinerary.clone().into(),
        };
        let text = json::write(&ResultRecord {
            format: FORMAT,
            version: env!("CARGO_PKG_VERSION").to_owned(),
            seed: self.seed,
            evaluations: self.evaluations,
            ending: self.ending,
            times_found: self.times_found,
            warnings: self.warnings.clone(),
            kernels: self.provenance.kernels.clone(),
            sources: self.provenance.sources.clone(),
            bounds: Some(self.bounds.clone()),
            best: Some(record(&self.itinerary)),
            conjunctions: is_sound(&self.itinerary)
                .then(|| conjunctions(&self.mission, &self.itinerary))
                .flatten(),
            alternatives: self.alternatives.iter().map(record).collect(),
            front: self.front.iter().map(record).collect(),
            mission: self.mission.clone(),
            history: finite_part(self.history.clone()),
        })?;
        // JSON has no NaN or infinity: such a file would be saved now and found unreadable later.
        Self::from_json(&text).map_err(|error| {
            FileError::writing(format!(
                "the result cannot be saved, as it would not open again ({error})"
            ))
        })?;
        Ok(text)
    }

    /// Reads the text of a result file.
    pub fn from_json(text: &str) -> Result<Self, FileError> {
        let text = without_title(text.trim_start_matches('\u{feff}'), |line| {
            line.starts_with('{')
        });
        let line_of = |field: &str| line_at(&text, text.find(&format!("\"{field}\"")).unwrap_or(0));
        let Versions { format } = json::read(&text)?;
        if format > FORMAT.into() {
            return Err(FileError::newer_format(line_of("format"), format, FORMAT));
        }
        let best: ItineraryRecord = json::read(&text)?;
        let record: ResultRecord = json::read(&text)?;
        let is_of_first_release = record.bounds.is_none();
        let (itinerary, mut mission) = (Itinerary::from(best), record.mission);
        // The first release flew to the Moon about the Sun.
        if mission.centre.is_none() && itinerary.centre.is_sun() && !mission.centre().is_sun() {
            mission.centre = Some(itinerary.centre);
        }
        let outcome = Self {
            mission,
            seed: record.seed,
            evaluations: record.evaluations,
            itinerary,
            alternatives: record.alternatives.into_iter().map(Into::into).collect(),
            front: record.front.into_iter().map(Into::into).collect(),
            warnings: record.warnings,
            ending: record.ending,
            times_found: record.times_found,
            bounds: record.bounds.flatten(),
            history: record.history,
            provenance: Provenance {
                kernels: record.kernels,
                sources: record.sources,
            },
        };
        let mut itineraries = std::iter::once(&outcome.itinerary)
            .chain(&outcome.alternatives)
            .chain(&outcome.front);
        let fault = super::mission::oversized_list(&outcome.mission).or_else(|| {
            itineraries.find_map(|itinerary| inconsistency(&outcome.mission, itinerary))
        });
        let is_misfit =
            (outcome.bounds.as_ref()).is_some_and(|bounds| !bounds.fits(&outcome.mission));
        let misfit = || {
            (
                "bounds",
                "the bounds must be a range for each leg of the mission".into(),
            )
        };
        match fault.or_else(|| is_misfit.then(misfit)) {
            Some((field, cause)) => Err(FileError::at_line(line_of(field), cause)),
            None if is_of_first_release => Ok(outcome.with_missing_warnings()),
            None => Ok(outcome),
        }
    }

    /// Reads a result file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, FileError> {
        disk::read_text(path.as_ref(), Self::from_json)
    }

    /// Writes a result file. If that fails, any older file is left whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        disk::save(path.as_ref(), self.to_json()?.as_bytes())
    }
}

/// A generation in which nothing could be evaluated has no cost to plot.
fn finite_part(mut history: History) -> History {
    for series in std::iter::once(&mut history.overall).chain(&mut history.islands) {
        series.samples.retain(|sample| {
            [sample.best, sample.mean, sample.worst]
                .iter()
                .all(|cost| cost.is_finite())
        });
    }
    history
}

/// The first broken rule among those that plots and exports rely on: its field, and the message.
fn inconsistency(mission: &Mission, itinerary: &Itinerary) -> Option<(&'static str, String)> {
    let Itinerary {
        encounters,
        arcs,
        burns,
        ..
    } = itinerary;
    let legs = mission.legs.len();
    let in_order = |times_s: Vec<f64>| {
        times_s.is_sorted()
            && times_s
                .iter()
                .all(|time_s| time_s.abs() < MAX_YEARS_FROM_J2000 * YEAR_S)
    };
    let encounter_burns = burns
        .iter()
        .filter(|burn| !burn.kind.is_in_deep_space())
        .count();
    let segments = itinerary.thrust_segments();
    let thrusts = burns.iter().filter(|burn| burn.kind == BurnKind::Thrust);
    let rules = [
        (
            "encounters",
            "be the mission's bodies",
            legs > 0
                && encounters
                    .iter()
                    .map(|encounter| &encounter.body)
                    .eq(mission.bodies()),
        ),
        (
            "encounters",
            "be in time order, within 20,000 years of today",
            in_order(encounters.iter().map(|encounter| encounter.tdb_s).collect()),
        ),
        (
            "centre",
            "be the mission's",
            itinerary.centre == mission.centre(),
        ),
        ("arcs", "number at most 1000", arcs.len() <= MAX_ARCS),
        (
            "arcs",
            "cover each leg of the mission, and no other",
            arcs.chunk_by(|a, b| a.leg == b.leg)
                .map(|leg| leg[0].leg)
                .eq(0..legs),
        ),
        (
            "arcs",
            "each end after they start, within 20,000 years of today",
            arcs.iter()
                .all(|arc| in_order(vec![arc.start_tdb_s, arc.end_tdb_s])),
        ),
        (
            "arcs",
            "be in time order",
            arcs.is_sorted_by_key(|arc| arc.start_tdb_s),
        ),
        (
            "burns",
            "include one for each encounter",
            encounter_burns == encounters.len(),
        ),
        (
            "burns",
            "lie on the mission's legs",
            burns.iter().all(|burn| burn.leg < legs),
        ),
        (
            "thrust",
            "have a segment around each burn of that kind",
            segments.len() == thrusts.clone().count()
                && thrusts.zip(segments).all(|(burn, segment)| {
                    segment.leg == burn.leg
                        && in_order(vec![segment.start_tdb_s, burn.tdb_s, segment.end_tdb_s])
                }),
        ),
        (
            "violations",
            "lie on the mission's legs",
            itinerary
                .violations
                .iter()
                .all(|violation| violation.leg.is_none_or(|leg| leg < legs)),
        ),
        (
            "companion",
            "be there if the mission has one, and only then",
            itinerary.companion.is_some() == mission.companion.is_some(),
        ),
    ];
    rules
        .into_iter()
        .find(|(.., holds)| !holds)
        .map(|(field, rule, _)| (field, format!("the {field} must {rule}")))
        .or_else(|| {
            inconsistency(
                &mission.companion_mission()?,
                itinerary.companion.as_deref()?,
            )
        })
}
