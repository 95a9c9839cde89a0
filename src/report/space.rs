//! The solar system in three dimensions, and the path near one body as that body sees it.

use std::f64::consts::TAU;

use super::globe::Sight;
use super::solar_system::{
    Camera, LARGEST_ORBIT_POINTS, LEAST_GLOBE_POINTS, LEAST_NAMED_ORBIT_POINTS, LEAST_ORBIT_POINTS,
    SolarSystem,
};
use super::text;
use crate::analysis::{Scene, neighbours};
use crate::astro::Vec3;
use crate::bodies::Body;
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

    /// The body of encounter `index` to scale, with its system and the path relative to it.
    /// The camera's places are from that body.
    pub(crate) fn draw_near(
        &self,
        figure: &mut Figure,
        camera: &Camera,
        point_size: f64,
        (scene, index): (&Scene, usize),
    ) {
        let met = &scene.design.itinerary.encounters[index];
        let (body, near) = (&met.body, &scene.near_bodies[index]);
        let sight = self.draw_system(figure, camera, point_size, body);

        let [x, y] = camera.project(Vec3::zeros());
        let influence = body.sphere_of_influence_km() / camera.unit_km;
        let sphere = circle(influence).map(|rim| [x + rim[0], y + rim[1]]);
        figure.add("", ink::ORBIT, Style::Dashed, sphere);
        let rim = figure.mark([x + influence, y], Glyph::None, ink::GREY);
        rim.named("sphere of influence");
        let here_km = (near.at(self.now_s)).map(|r_km| self.placed(self.now_s, r_km));
        let placed = (near.samples.iter()).map(|&(tdb_s, r_km)| (tdb_s, self.placed(tdb_s, r_km)));
        self.path(figure, &sight, "", placed, here_km);
        let (at, glyph) = anchor(camera, point_size, body, Vec3::zeros());
        let date = text::date_about(self.centre(), met.tdb_s);
        (figure.mark(at, glyph, ink::of_body(body))).captioned(body.name(), &date);

        let mut add_spacecraft = |offset_km: Vec3, ink, name: &str| {
            if let Some(at) = sight.point(offset_km) {
                figure.mark(at, Glyph::Spacecraft, ink).named(name);
            }
        };
        let body_km = self.position_km(body).unwrap_or_default();
        for overlay in self.overlays {
            if let Some(r_km) = self.overlaid_km(overlay) {
                add_spacecraft(r_km - body_km, overlay.ink, &overlay.name);
            }
        }
        if let Some(here_km) = here_km {
            add_spacecraft(here_km, ink::BLACK, &text::distance(here_km.norm()));
        }
    }

    /// Draws `body` and the rest of its system as they are now, and returns what is seen past them.
    fn draw_system(
        &self,
        figure: &mut Figure,
        camera: &Camera,
        point_size: f64,
        body: &Body,
    ) -> Sight {
        let (system, point_km) = (
            neighbours(body, self.now_s, self.ephemeris),
            point_size * camera.unit_km,
        );
        let placed = |r_km: Vec3| self.placed(self.now_s, r_km);
        let large =
            (system.iter()).filter(|it| it.body.radius_km() >= LEAST_GLOBE_POINTS * point_km);
        let sight = Sight {
            camera: *camera,
            globes: large
                .map(|it| self.globe(&it.body, placed(it.r_km)))
                .collect(),
        };
        sight.draw_globes(figure);
        for neighbour in &system {
            let orbit = neighbour.body.moon_orbit();
            let size_points = orbit.map_or(f64::INFINITY, |orbit| orbit.radius_km / point_km);
            if (LEAST_ORBIT_POINTS..LARGEST_ORBIT_POINTS).contains(&size_points) {
                let outline = sight.line(neighbour.orbit_km.iter().copied().map(placed));
                figure.add("", ink::ORBIT, Style::Thin, outline);
            }
            let r_km = placed(neighbour.r_km);
            // Just clear of its own globe.
            let front_km = r_km + camera.towards_viewer() * 1.01 * neighbour.body.radius_km();
            if neighbour.body != *body
                && size_points >= LEAST_ORBIT_POINTS
                && sight.point(front_km).is_some()
            {
                let (at, glyph) = anchor(camera, point_size, &neighbour.body, r_km);
                let mark = figure.mark(at, glyph, ink::of_body(&neighbour.body));
                if size_points >= LEAST_NAMED_ORBIT_POINTS {
                    mark.named(neighbour.body.name());
                }
            }
        }
        sight
    }
}

/// What a body's caption is tied to: a dot, or the top of its globe.
fn anchor(camera: &Camera, point_size: f64, body: &Body, r_km: Vec3) -> ([f64; 2], Glyph) {
    let ([x, y], radius) = (camera.project(r_km), body.radius_km() / camera.unit_km);
    match radius < LEAST_GLOBE_POINTS * point_size {
        true => ([x, y], Glyph::Disc(LEAST_GLOBE_POINTS as f32)),
        false => ([x, y + radius], Glyph::None),
    }
}
