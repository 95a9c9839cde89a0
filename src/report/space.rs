//! The solar system in three dimensions, and the path near one body as that body sees it.

use std::f64::consts::TAU;

use super::solar_system::{Camera, SolarSystem};
use super::text;
use crate::analysis::Scene;
use crate::astro::Vec3;
use crate::plot::{Figure, Glyph, Scale, Style, circle, ink};

/// The lines from the path down to the map's plane divide the flight into so many equal times.
const DROP_LINES: u32 = 60;
/// Once the subject is this many points wide, the cues to depth are too far apart to help.
const LARGEST_CUED_POINTS: f64 = 20_000.0;

/// What is drawn to give a sense of depth.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum DepthCues {
    /// In the map's plane, from the centre.
    Spokes,
    /// With them, the path's shadow on that plane and lines down to it.
    DropLines,
}

/// An empty figure, framed about the camera's origin so that what is followed stays in the middle.
pub(crate) fn framed(camera: &Camera, subject_km: &[Vec3]) -> Figure {
    let mut figure = Figure::with_equal_axes("Trajectory in 3D", "", "");
    (figure.x.scale, figure.y.scale, figure.moves) = (Scale::Hidden, Scale::Hidden, true);
    let points = subject_km.iter().map(|&r_km| camera.project(r_km));
    figure.frame(points.flat_map(|[x, y]| [[x, y], [-x, -y]]));
    figure
}

impl SolarSystem<'_> {
    /// `reach_km` is the subject's greatest distance from the centre.
    pub(crate) fn draw_in_depth(
        &self,
        figure: &mut Figure,
        camera: &Camera,
        point_size: f64,
        reach_km: f64,
        cues: DepthCues,
    ) {
        let on_plane = |r_km: Vec3| camera.project([r_km.x, r_km.y, 0.0]);
        let is_cued = reach_km / camera.unit_km / point_size < LARGEST_CUED_POINTS;
        for spoke in (0..12).filter(|_| is_cued) {
            let (sin, cos) = (TAU * f64::from(spoke) / 12.0).sin_cos();
            let ends = [Vec3::zeros(), Vec3::new(cos, sin, 0.0) * 3.0 * reach_km];
            figure.add("", ink::FAINT, Style::Thin, ends.map(on_plane));
        }
        if let (Some(Scene { path, .. }), DepthCues::DropLines, true) = (self.scene, cues, is_cued)
        {
            let shadow = path
                .samples()
                .map(|(tdb_s, state)| on_plane(self.placed(*tdb_s, state.r_km)));
            figure.add("", ink::AHEAD, Style::Thin, shadow);
            let (first_s, last_s) = path.span_s();
            let time_s =
                |step| first_s + (last_s - first_s) * f64::from(step) / f64::from(DROP_LINES);
            let at = |tdb_s| Some(self.placed(tdb_s, path.state_at(tdb_s)?.r_km));
            for r_km in (0..=DROP_LINES).map(time_s).filter_map(at) {
                let ends = [camera.project(r_km), on_plane(r_km)];
                figure.add("", ink::AHEAD, Style::Thin, ends);
            }
        }
        self.draw(figure, camera, point_size);
    }

    /// The body of encounter `index` to scale at the origin, and the path relative to it.
    pub(crate) fn draw_near(
        &self,
        figure: &mut Figure,
        camera: &Camera,
        scene: &Scene,
        index: usize,
    ) {
        let met = &scene.design.itinerary.encounters[index];
        let (body, samples) = (&met.body, &scene.near_bodies[index].samples);
        let is_passing =
            matches!(samples[..], [first, .., last] if (first.0..=last.0).contains(&self.now_s));
        let body_km = self.position_km(body).unwrap_or_default();
        let here_km = (self.spacecraft_km().filter(|_| is_passing)).map(|r_km| r_km - body_km);

        let influence = body.sphere_of_influence_km() / camera.unit_km;
        figure.add("", ink::ORBIT, Style::Dashed, circle(influence));
        let rim = figure.mark([influence, 0.0], Glyph::None, ink::GREY);
        rim.named("sphere of influence");
        let placed = samples
            .iter()
            .map(|&(tdb_s, r_km)| (tdb_s, self.placed(tdb_s, r_km)));
        self.path(figure, camera, "", placed, here_km);
        let colour = ink::of_body(body);
        figure.add(
            "",
            colour,
            Style::Filled,
            circle(body.radius_km() / camera.unit_km),
        );
        let centre = figure.mark([0.0; 2], Glyph::Disc(2.0), colour);
        centre.captioned(body.name(), &text::date_about(self.centre(), met.tdb_s));
        let mut add_spacecraft = |offset_km: Vec3, ink, name: &str| {
            let mark = figure.mark(camera.project(offset_km), Glyph::Spacecraft, ink);
            mark.named(name);
        };
        for overlay in self.overlays {
            if let Some(r_km) = self.overlaid_km(overlay) {
                add_spacecraft(r_km - body_km, overlay.ink, &overlay.name);
            }
        }
        if let Some(here_km) = here_km {
            add_spacecraft(here_km, ink::BLACK, &text::distance(here_km.norm()));
        }
    }
}
