//! Other trajectories that are drawn beside the design.

use std::sync::Arc;

use crate::analysis;
use crate::bodies::Ephemeris;
use crate::formats::track::Track;
use crate::gui::text;
use crate::gui::theme::{Ink, ink};
use crate::itinerary::{Itinerary, SampledPath};
use crate::mission::Mission;
use crate::study::flown::FlownMission;

/// A track may have millions of states; no more than about this many are drawn.
const MAX_OUTLINE_POINTS: usize = 3000;
const INKS: [Ink; 5] = [
    ink::VERMILION,
    ink::GREEN,
    ink::PURPLE,
    ink::AMBER,
    ink::GREY,
];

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
            ink: INKS[0],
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

#[derive(Default)]
pub(crate) struct Overlays(Vec<Overlay>);

impl Overlays {
    pub(crate) fn iter(&self) -> std::slice::Iter<'_, Overlay> {
        self.0.iter()
    }

    /// Gives it the colour that is least used, and a name of its own.
    pub(crate) fn add(&mut self, mut overlay: Overlay) {
        if overlay
            .flown
            .is_some_and(|flown| self.find_flown(flown).is_some())
        {
            return;
        }
        let uses = |ink: &Ink| self.iter().filter(|other| other.ink == *ink).count();
        overlay.ink = INKS.into_iter().min_by_key(uses).unwrap_or(overlay.ink);
        let plain = overlay.name.clone();
        let mut copy = 1;
        while self.iter().any(|other| other.name == overlay.name) {
            copy += 1;
            overlay.name = format!("{plain} ({copy})");
        }
        self.0.push(overlay);
    }

    pub(crate) fn remove(&mut self, overlay: &Overlay) {
        self.0.retain(|other| other != overlay);
    }

    pub(crate) fn find_flown(&self, flown: &FlownMission) -> Option<&Overlay> {
        self.iter()
            .find(|overlay| overlay.flown.is_some_and(|own| own.name == flown.name))
    }
}
