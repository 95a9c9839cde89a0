//! Other trajectories that are drawn beside the design.

use crate::bodies::Ephemeris;
use crate::mission::Centre;
use crate::plot::{Ink, ink};
use crate::report::overlay::Overlay;
use crate::study::flown::FlownMission;

/// The series' colours, less those of the design.
const INKS: [Ink; 5] = [
    ink::VERMILION,
    ink::GREEN,
    ink::PURPLE,
    ink::AMBER,
    ink::GREY,
];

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
        overlay.name = self.free_name(&overlay, &overlay.name);
        self.0.push(overlay);
    }

    fn free_name(&self, overlay: &Overlay, plain: &str) -> String {
        let (mut name, mut copy) = (plain.to_owned(), 1);
        while (self.iter()).any(|other| other != overlay && other.name == name) {
            copy += 1;
            name = format!("{plain} ({copy})");
        }
        name
    }

    pub(crate) fn rename(&mut self, overlay: &Overlay, name: &str) {
        let name = self.free_name(overlay, name);
        if let Some(own) = self.0.iter_mut().find(|own| *own == overlay) {
            own.name = name;
        }
    }

    pub(crate) fn draw_about(&mut self, centre: Centre, ephemeris: &Ephemeris) {
        (self.0.iter_mut()).for_each(|overlay| overlay.draw_about(centre, ephemeris));
    }

    pub(crate) fn remove(&mut self, overlay: &Overlay) {
        self.0.retain(|other| other != overlay);
    }

    pub(crate) fn find_flown(&self, flown: &FlownMission) -> Option<&Overlay> {
        self.iter()
            .find(|overlay| overlay.flown.is_some_and(|own| own.name == flown.name))
    }
}
