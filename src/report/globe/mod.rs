//! A planet or a moon to scale: lit by the Sun, with its rings, and hiding what is behind it.
//!
//! A flattened globe is a sphere that has been squashed. Limbs, terminators and shadows survive a
//! linear map, so all is worked out on the unit sphere and then squashed back.

use std::f64::consts::{PI, TAU};

use super::camera::Camera;
use crate::analysis::{MapAxes, towards_sun};
use crate::astro::Vec3;
use crate::bodies::rings::{self, Ring};
use crate::bodies::shape::Shape;
use crate::bodies::{Body, Ephemeris};
use crate::plot::{BREAK, Figure, Ink, Style, ink};

/// The steps of brightness from the terminator to noon.
const SHADES: u32 = 32;
/// The angle from one corner of a curve to the next.
const STEP_RAD: f64 = TAU / 120.0;
/// The share of its colour that the night side keeps, so that it is seen against a dark sky.
const NIGHT: f64 = 0.2;

/// Vectors are along the map's axes.
pub(super) struct Globe {
    centre_km: Vec3,
    radius_km: f64,
    /// The polar radius over the equatorial.
    roundness: f64,
    pole: Vec3,
    /// None where the ephemeris does not say, and then the globe is lit from the viewer.
    towards_sun: Option<Vec3>,
    ink: Ink,
    rings: &'static [Ring],
}

impl Globe {
    pub(super) fn of(
        body: &Body,
        centre_km: Vec3,
        (axes, tdb_s): (&MapAxes, f64),
        ephemeris: &Ephemeris,
    ) -> Self {
        let turned = |ecliptic: Vec3| axes.of(tdb_s, ecliptic, ephemeris);
        let shape = body.planet().map(|planet| Shape::of(planet, tdb_s));
        Self {
            centre_km,
            radius_km: body.radius_km(),
            roundness: shape.map_or(1.0, |it| it.polar_radius_km / it.equatorial_radius_km),
            pole: shape.map_or(Vec3::z(), |shape| turned(shape.pole)),
            towards_sun: towards_sun(body, tdb_s, ephemeris).map(turned),
            ink: ink::of_body(body),
            rings: body.planet().map_or(&[], rings::of),
        }
    }

    fn on_sphere(&self, offset_km: Vec3) -> Vec3 {
        let polar = self.pole * offset_km.dot(&self.pole);
        (offset_km + polar * (1.0 / self.roundness - 1.0)) / self.radius_km
    }

    fn project(&self, camera: &Camera, on_sphere: Vec3) -> [f64; 2] {
        let polar = self.pole * on_sphere.dot(&self.pole);
        let offset_km = (on_sphere + polar * (self.roundness - 1.0)) * self.radius_km;
        camera.project_beside(self.centre_km, offset_km)
    }

    /// The shares of the way along a segment between which the globe hides it.
    fn hidden_part(&self, camera: &Camera, ends_km: [Vec3; 2]) -> Option<[f64; 2]> {
        let ends = ends_km.map(|r_km| self.on_sphere(camera.stretched(r_km - self.centre_km)));
        hidden_part(ends, self.on_sphere(camera.towards_viewer()).normalize())
    }

    fn draw(&self, figure: &mut Figure, camera: &Camera) {
        let viewer = self.on_sphere(camera.towards_viewer()).normalize();
        let sun = (self.towards_sun).map_or(viewer, |sun| self.on_sphere(sun).normalize());
        let (near, far): (Vec<_>, Vec<_>) = (self.ring_tiles(sun).into_iter())
            .partition(|(_, corners)| corners.iter().sum::<Vec3>().dot(&viewer) > 0.0);
        for (colour, corners) in (far.into_iter().chain(self.shading(viewer, sun))).chain(near) {
            let corners = corners.into_iter().map(|at| self.project(camera, at));
            figure.add("", colour, Style::Filled, corners);
        }
        // The edges are all that is seen of a narrow ring, or of any ring from the side.
        for ring in self.rings {
            for radius_km in &ring.radii_km[..1 + usize::from(is_broad(ring))] {
                let radius = radius_km / self.radius_km;
                let shadow_rad = self.shadow_rad(radius, sun);
                let lit = arc([shadow_rad, TAU - shadow_rad]);
                let edge = lit.map(|angle_rad| self.ring_point(radius, angle_rad, sun));
                let project = |at| self.project(camera, at);
                let seen = cut(edge, |ends| hidden_part(ends, viewer).into_iter(), project);
                figure.add("", ring_ink(ring, 1.0), Style::Thin, seen);
            }
        }
    }

    /// Convex patches, each within the one before: caps about whichever of noon and midnight is in sight.
    fn shading(&self, viewer: Vec3, sun: Vec3) -> Vec<(Ink, Vec<Vec3>)> {
        // The eye's scale of brightness is about the 0.6th power of the light's.
        let cosine = |shade: u32| (f64::from(shade) / f64::from(SHADES)).powf(1.0 / 0.6);
        let colour = |shade: u32| {
            ink::lit(
                self.ink,
                NIGHT + (1.0 - NIGHT) * f64::from(shade) / f64::from(SHADES),
            )
        };
        if sun.dot(&viewer) >= 0.0 {
            let day = (0..SHADES).map(|shade| (colour(shade + 1), cap(sun, cosine(shade), viewer)));
            let night = (colour(0), cap(viewer, 0.0, viewer));
            [night].into_iter().chain(day).collect()
        } else {
            let on_limb = sun.cross(&viewer).norm();
            let brightest = (0..SHADES).find(|&shade| cosine(shade) >= on_limb);
            let shades = (0..=brightest.unwrap_or(SHADES)).rev();
            (shades.map(|shade| (colour(shade), cap(-sun, -cosine(shade), viewer)))).collect()
        }
    }

    /// In the equator, at an angle from midnight.
    fn ring_point(&self, radius: f64, angle_rad: f64, sun: Vec3) -> Vec3 {
        let dusk = square_to(self.pole, -sun);
        (dusk.cross(&self.pole) * angle_rad.cos() + dusk * angle_rad.sin()) * radius
    }

    /// How far the globe's shadow reaches each way from midnight, on a ring of so many radii.
    fn shadow_rad(&self, radius: f64, sun: Vec3) -> f64 {
        let cosine = (1.0 - radius.powi(-2)).sqrt() / sun.cross(&self.pole).norm();
        cosine.min(1.0).acos()
    }

    /// The broad rings as convex tiles, which overlap so that no seam shows.
    fn ring_tiles(&self, sun: Vec3) -> Vec<(Ink, Vec<Vec3>)> {
        let mut tiles = Vec::new();
        for ring in self.rings.iter().filter(|ring| is_broad(ring)) {
            let radii = ring.radii_km.map(|radius_km| radius_km / self.radius_km);
            let shadow_rad = radii.map(|radius| self.shadow_rad(radius, sun));
            let night = shadow_rad.map(|rad| [-rad - STEP_RAD, rad + STEP_RAD]);
            let day = shadow_rad.map(|rad| [rad, TAU - rad]);
            for (light, spans_rad) in [(NIGHT, night), (1.0, day)] {
                let steps = ((spans_rad[0][1] - spans_rad[0][0]) / STEP_RAD).ceil();
                let corner = |edge: usize, step: f64| {
                    let [from, to] = spans_rad[edge];
                    self.ring_point(
                        radii[edge],
                        from + (to - from) * step.min(steps) / steps,
                        sun,
                    )
                };
                let is_cast = light == 1.0 || shadow_rad[0] > 0.0;
                for step in (0..steps as u32).filter(|_| is_cast).map(f64::from) {
                    let corners = [(0, step), (1, step), (1, step + 2.0), (0, step + 2.0)];
                    let corners = corners.map(|(edge, step)| corner(edge, step));
                    tiles.push((ring_ink(ring, light), corners.into()));
                }
            }
        }
        tiles
    }
}

fn is_broad(ring: &Ring) -> bool {
    ring.radii_km[0] < ring.radii_km[1]
}

fn ring_ink(ring: &Ring, light: f64) -> Ink {
    ink::lit(ink::RINGS, light * (0.4 + 0.6 * ring.brightness))
}

/// Angles from the first to the last.
fn arc([from, to]: [f64; 2]) -> impl Iterator<Item = f64> {
    let steps = ((to - from).abs() / STEP_RAD).ceil().max(1.0);
    (0..=steps as u32).map(move |step| from + (to - from) * f64::from(step) / steps)
}

/// The unit vector along a × b, or if they are parallel any that is square to them.
fn square_to(a: Vec3, b: Vec3) -> Vec3 {
    let normals = [b, Vec3::x(), Vec3::y()].map(|other| a.cross(&other).try_normalize(1e-6));
    normals.into_iter().flatten().next().unwrap_or_default()
}

/// The outline of what is seen of the unit sphere's cap u·axis > cosine. The axis must not point away
/// from the viewer, or the outline would be a crescent.
fn cap(axis: Vec3, cosine: f64, viewer: Vec3) -> Vec<Vec3> {
    let (side, sine) = (square_to(axis, viewer), (1.0 - cosine * cosine).sqrt());
    let tilt = axis.cross(&viewer).norm().max(1e-9);
    // The cosine of the angle round the cap's rim at which that goes behind the limb.
    let setting = -cosine * axis.dot(&viewer) / (sine * tilt).max(1e-12);
    let round = |first: Vec3, half_rad: f64| {
        arc([-half_rad, half_rad]).map(move |rad| first * rad.cos() + side * rad.sin())
    };
    let rim = |half_rad| round(side.cross(&axis), half_rad).map(|way| axis * cosine + way * sine);
    let limb = |half_rad: f64| round(viewer.cross(&side), -half_rad);
    match setting {
        ..=-1.0 => rim(PI).collect(),
        1.0.. => limb(PI).collect(),
        _ if tilt < 1e-6 => limb(PI).collect(),
        _ => {
            let limb = limb((cosine / tilt).clamp(-1.0, 1.0).acos());
            rim(setting.acos()).chain(limb).collect()
        }
    }
}

/// The shares of a segment between which it is in the unit sphere, or behind it.
fn hidden_part([from, to]: [Vec3; 2], viewer: Vec3) -> Option<[f64; 2]> {
    let within_one = |start: Vec3, way: Vec3| {
        let length_squared = way.norm_squared();
        if length_squared < 1e-24 {
            return (start.norm() < 1.0).then_some([0.0, 1.0]);
        }
        let nearest = -start.dot(&way) / length_squared;
        let half = ((1.0 - (start + way * nearest).norm_squared()) / length_squared).sqrt();
        (half > 0.0).then_some([nearest - half, nearest + half])
    };
    let flat = |vector: Vec3| vector - viewer * vector.dot(&viewer);
    let way = to - from;
    let over_disc = within_one(flat(from), flat(way))?.map(|share| share.clamp(0.0, 1.0));
    // At each end of its way over the disc it is behind, or else it is hidden from where it goes in.
    let inside = within_one(from, way);
    let [first, last] = [0, 1].map(
        |end| match (from + way * over_disc[end]).dot(&viewer) < 0.0 {
            true => Some(over_disc[end]),
            false => inside.map(|shares| shares[end].clamp(0.0, 1.0)),
        },
    );
    Some([first?, last?]).filter(|[first, last]| first < last)
}

/// A line, broken wherever a part of a segment is `hidden`. The parts must come in order.
fn cut<Parts: Iterator<Item = [f64; 2]>>(
    points: impl Iterator<Item = Vec3>,
    hidden: impl Fn([Vec3; 2]) -> Parts,
    project: impl Fn(Vec3) -> [f64; 2],
) -> Vec<[f64; 2]> {
    let points: Vec<Vec3> = points.collect();
    let (mut line, mut is_drawing) = (Vec::new(), false);
    for &[from, to] in points.array_windows() {
        let mut start = 0.0;
        for [first, last] in hidden([from, to]).chain([[1.0; 2]]) {
            if first > start {
                if !is_drawing {
                    line.push(project(from.lerp(&to, start)));
                }
                line.push(project(from.lerp(&to, first)));
                is_drawing = true;
            }
            if last > first && std::mem::take(&mut is_drawing) {
                line.push(BREAK);
            }
            start = last.max(start);
        }
    }
    line
}

/// What a camera sees, with some globes in its way.
pub(super) struct Sight {
    pub(super) camera: Camera,
    pub(super) globes: Vec<Globe>,
}

impl Sight {
    pub(super) fn clear(camera: &Camera) -> Self {
        Self {
            camera: *camera,
            globes: Vec::new(),
        }
    }

    /// From the farthest to the nearest. Lines go over them.
    pub(super) fn draw_globes(&self, figure: &mut Figure) {
        let nearness = |globe: &Globe| globe.centre_km.dot(&self.camera.towards_viewer());
        let mut globes = Vec::from_iter(&self.globes);
        globes.sort_by(|a, b| nearness(a).total_cmp(&nearness(b)));
        for globe in globes {
            globe.draw(figure, &self.camera);
        }
    }

    /// Its place in the figure, unless it is hidden.
    pub(super) fn point(&self, r_km: Vec3) -> Option<[f64; 2]> {
        let hides = |globe: &Globe| globe.hidden_part(&self.camera, [r_km; 2]).is_some();
        (!self.globes.iter().any(hides)).then(|| self.camera.project(r_km))
    }

    /// Broken where it is hidden.
    pub(super) fn line(&self, points_km: impl IntoIterator<Item = Vec3>) -> Vec<[f64; 2]> {
        let (points_km, project) = (points_km.into_iter(), |r_km| self.camera.project(r_km));
        if self.globes.is_empty() {
            return points_km.map(project).collect();
        }
        let hidden = |ends_km| {
            let hidden_by = |globe: &Globe| globe.hidden_part(&self.camera, ends_km);
            let mut parts = Vec::from_iter(self.globes.iter().filter_map(hidden_by));
            parts.sort_by(|a, b| a[0].total_cmp(&b[0]));
            parts.into_iter()
        };
        cut(points_km, hidden, project)
    }
}

#[cfg(test)]
mod tests;
