//! Another trajectory, drawn beside the design.

use std::sync::Arc;

use super::text;
use crate::analysis;
use crate::bodies::Ephemeris;
use crate::formats::track::Track;
use crate::itinerary::{Itinerary, SampledPath};
use crate::mission::Mission;
use crate::plot::{Ink, ink};
use crate::study::flown::FlownMission;

/// A track may have millions of states; no more than about this many are drawn.
const MAX_OUTLINE_POINTS: usize = 3000;

#[derive(Clone)]
pub(crate) struct Overlay {
    pub(crate) name: String,
    pub(crate) ink: Ink,
    pub(crate) path: Arc<SampledPath>,
    /// The positions to draw, in km.
    pub(crate) outline: Arc<[[f64; 3]]>,
    pub(crate) itinerary: Option<Arc<Itinerary>>,
    pub(crate) flown: Option<&'static FlownMission>,
}

impl PartialEq for Overlay {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.path, &other.path)
    }
}

impl Overlay {
    fn new(name: String, path: SampledPath) -> Self {
        let samples = || path.segments.iter().flatten();
        let kept = samples()
            .step_by(samples().count() / MAX_OUTLINE_POINTS + 1)
            .chain(samples().next_back());
        let outline = kept.map(|(_, state)| state.r_km).collect();
        Self {
            name,
            ink: ink::VERMILION,
            outline,
            path: Arc::new(path),
            itinerary: None,
            flown: None,
        }
    }

    pub(crate) fn of_flown(flown: &'static FlownMission) -> Self {
        Self {
            itinerary: Some(Arc::new(flown.itinerary().clone())),
            flown: Some(flown),
            ..Self::new(
                format!("{} (reconstruction)", flown.name),
                flown.path().clone(),
            )
        }
    }

    pub(crate) fn of_track(track: Track) -> Self {
        Self::new(track.name, track.path)
    }

    pub(crate) fn of_result(
        mission: &Mission,
        itinerary: &Itinerary,
        ephemeris: &Ephemeris,
    ) -> Result<Self, String> {
        let path =
            analysis::path(mission, ephemeris, itinerary).map_err(|error| error.to_string())?;
        let name = format!(
            "{}, cost {}",
            text::title(mission),
            text::cost(itinerary.cost)
        );
        Ok(Self {
            itinerary: Some(Arc::new(itinerary.clone())),
            ..Self::new(name, path)
        })
    }
}
