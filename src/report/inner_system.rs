//! The middle of a map, where the events of a tour that goes far out would be a knot.

use super::globe::Sight;
use super::solar_system::{Camera, Side, SolarSystem, marked_burns};
use super::text;
use crate::astro::{AU_KM, Vec3};
use crate::mission::Centre;
use crate::plot::{Figure, Glyph, Inset};

/// Short of Jupiter.
const INNER_SYSTEM_KM: f64 = 4.0 * AU_KM;
/// Beyond Mars at its aphelion, so that an inset has all four inner planets.
const LEAST_INSET_KM: f64 = 1.7 * AU_KM;
/// Two events within this share of the whole map's radius are a knot.
const KNOT_SHARE: f64 = 0.4;
/// Within this share, even a launch alone is lost.
const SPECK_SHARE: f64 = 0.08;
/// From the farthest event in the knot to the edge of its map.
const BORDER: f64 = 1.2;
/// About the radius of an inset in points, which decides the orbits that are large enough for it.
const INSET_RADIUS_POINTS: f64 = 130.0;

impl SolarSystem<'_> {
    /// The radius that holds the events near the centre, if they are a knot in a map of `subject_km`.
    fn knot_radius_km(&self, subject_km: &[Vec3]) -> Option<f64> {
        let (centre, itinerary) = (self.centre(), &self.scene?.design.itinerary);
        let whole_km = subject_km.iter().map(Vec3::norm).fold(0.0, f64::max);
        let met = (itinerary.encounters.iter()).filter(|met| !centre.is(&met.body));
        let events = (met.map(|met| met.body_state.r_km))
            .chain(marked_burns(itinerary).map(|burn| burn.r_km));
        let inner_km: Vec<f64> = (events.map(|r_km| Vec3::from(r_km).norm()))
            .filter(|km| *km < (KNOT_SHARE * whole_km).min(INNER_SYSTEM_KM))
            .collect();
        let farthest_km = inner_km.iter().copied().reduce(f64::max)?;
        (inner_km.len() > 1 || farthest_km < SPECK_SHARE * whole_km).then_some(BORDER * farthest_km)
    }

    pub(super) fn inset(&self, camera: &Camera, subject_km: &[Vec3]) -> Option<Inset> {
        let knot_km = self.knot_radius_km(subject_km)?;
        let (radius_km, title) = match self.centre() {
            Centre::Sun => {
                let radius_au = (10.0 * knot_km.max(LEAST_INSET_KM) / AU_KM).round() / 10.0;
                (radius_au * AU_KM, format!("Near the Sun, ±{radius_au} AU"))
            }
            Centre::Planet(planet) => {
                let radii = (knot_km / planet.radius_km()).ceil();
                let title = format!("Near {planet}, ±{} radii", text::grouped(radii));
                (radii * planet.radius_km(), title)
            }
        };
        let (radius, mut backdrop) = (radius_km / camera.unit_km, Figure::default());
        self.planets(
            &mut backdrop,
            &Sight::clear(camera),
            radius / INSET_RADIUS_POINTS,
        );
        Some(Inset {
            title,
            radius,
            series: backdrop.series,
            marks: backdrop.marks,
        })
    }

    /// The knot near the Sun as a figure of its own, if there is one.
    pub(super) fn inner_map(&self, point_au: impl FnOnce(&Figure) -> f64) -> Option<Figure> {
        let knot_km = self.knot_radius_km(&self.subject_km());
        let radius_au = knot_km.filter(|_| self.centre().is_sun())? / AU_KM;
        let mut figure = Figure::with_equal_axes("Near the Sun", "x, AU", "y, AU");
        figure.crop([[-radius_au, radius_au]; 2]);
        let point_au = point_au(&figure);
        self.draw(&mut figure, &Camera::on(Side::North, Centre::Sun), point_au);
        // Where the planets are years later would only crowd the encounters.
        (figure.marks).retain(|mark| mark.essential || mark.glyph == Glyph::Sun);
        Some(figure)
    }
}
