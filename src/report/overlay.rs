//! Another trajectory, drawn beside the design.

use std::sync::Arc;

use super::text;
use crate::analysis;
use crate::bodies::Ephemeris;
use crate::formats::track::Track;
use crate::itinerary::{Itinerary, SampledPath};
use crate::mission::{Centre, Mission};
use crate::plot::{Ink, ink};
use crate::study::flown::FlownMission;

/// A track may have millions of states; no more than about this many are drawn.
const MAX_OUTLINE_POINTS: usize = 3000;

type Outline = Arc<[(f64, [f64; 3])]>;

#[derive(Clone)]
pub(crate) struct Overlay {
    pub(crate) name: String,
    pub(crate) ink: Ink,
    pub(crate) path: Arc<SampledPath>,
    /// What the path is measured from.
    pub(crate) centre: Centre,
    /// The times and positions to draw, in km from the centre that was last asked for.
    outline: Option<(Centre, Outline)>,
    pub(crate) itinerary: Option<Arc<Itinerary>>,
    pub(crate) flown: Option<&'static FlownMission>,
}

impl PartialEq for Overlay {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.path, &other.path)
    }
}

impl Overlay {
    /// Makes its outline ready for a map about this centre.
    pub(crate) fn draw_about(&mut self, centre: Centre, ephemeris: &Ephemeris) {
        if self.outline.as_ref().is_some_and(|(own, _)| *own == centre) {
            return;
        }
        let samples = || self.path.samples();
        let kept = samples()
            .step_by(samples().count() / MAX_OUTLINE_POINTS + 1)
            .chain(samples().next_back());
        let moved = |&(tdb_s, state): &_| {
            let state =
                analysis::recentred_state((tdb_s, state), [self.centre, centre], ephemeris)?;
            Some((tdb_s, state.r_km))
        };
        self.outline = Some((centre, kept.filter_map(moved).collect()));
    }

    /// Empty until it has been made ready.
    pub(super) fn outline_about(&self, centre: Centre) -> &[(f64, [f64; 3])] {
        let ready = self.outline.as_ref().filter(|(own, _)| *own == centre);
        ready.map_or(&[], |(_, outline)| outline)
    }

    fn new(name: String, centre: Centre, path: SampledPath) -> Self {
        Self {
            name,
            ink: ink::VERMILION,
            centre,
            outline: None,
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
                flown.itinerary().centre,
                flown.path().clone(),
            )
        }
    }

    pub(crate) fn of_track(track: Track) -> Self {
        Self::new(track.name, track.centre, track.path)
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
            ..Self::new(name, itinerary.centre, path)
        })
    }
}
