//! The tour on a Tisserand graph.

use crate::analysis::{OrbitShape, Scene};
use crate::astro::{AU_KM, Vec3};
use crate::bodies::Body;
use crate::plot::{Axis, Figure, Glyph, Scale, Style, ink};

/// The excess speeds of the faint curves.
const GRID_KM_S: [f64; 6] = [3.0, 6.0, 9.0, 12.0, 15.0, 18.0];
/// Speeds nearer than this share one bold curve.
const SAME_SPEED_KM_S: f64 = 0.15;
/// The least that is shown around the tour: in decades of perihelion, and in km²/s².
const MARGIN: [f64; 2] = [0.08, 45.0];

pub(crate) fn figure(scene: &Scene) -> Figure {
    let x = Axis::new("Perihelion, AU", Scale::Log10);
    let mut figure = Figure::new("Tisserand graph", x, Axis::linear("Energy, km²/s²"));
    curves(&mut figure, scene);
    tour(&mut figure, scene);
    figure
}

fn point(orbit: OrbitShape) -> [f64; 2] {
    [(orbit.perihelion_km / AU_KM).log10(), orbit.energy_km2_s2]
}

fn curves(figure: &mut Figure, scene: &Scene) {
    let curve = |body, vinf_km_s| OrbitShape::meeting(body, vinf_km_s).map(point);
    // Each planet, with the speeds at which it is met.
    let mut planets: Vec<(&Body, Vec<f64>)> = Vec::new();
    let encounters = scene.design.itinerary.encounters.iter();
    for met in encounters.filter(|met| met.body.planet().is_some()) {
        let known = planets.iter().position(|(body, _)| **body == met.body);
        let index = known.unwrap_or(planets.len());
        planets.extend(known.is_none().then(|| (&met.body, Vec::new())));
        for vinf in [met.vinf_in_km_s, met.vinf_out_km_s].into_iter().flatten() {
            let (vinf_km_s, speeds) = (Vec3::from(vinf).norm(), &mut planets[index].1);
            if !(speeds.iter()).any(|other| (other - vinf_km_s).abs() < SAME_SPEED_KM_S) {
                speeds.push(vinf_km_s);
            }
        }
    }
    for (body, _) in &planets {
        for vinf_km_s in GRID_KM_S {
            figure.add("", ink::FAINT, Style::Thin, curve(body, vinf_km_s));
        }
    }
    for (index, (body, speeds)) in planets.iter().enumerate() {
        // A planet's second curve has its colour, so it gets another stroke.
        for (&vinf_km_s, &style) in speeds
            .iter()
            .zip([Style::Line, Style::Dashed].iter().cycle())
        {
            let name = format!("{body} {vinf_km_s:.1} km/s");
            figure.add(&name, ink::series(1 + index), style, curve(body, vinf_km_s));
        }
    }
}

fn tour(figure: &mut Figure, scene: &Scene) {
    let (shapes, mission) = (scene.orbit_shapes(), &scene.design.mission);
    let points = || shapes.iter().map(|&(_, orbit)| point(orbit));
    figure.add("", ink::BLACK, Style::Thin, points());
    for (index, &(leg, orbit)) in shapes.iter().enumerate() {
        // An arc ends at a body, unless its neighbour is of the same leg.
        let end = |neighbour: Option<&(usize, OrbitShape)>, body: usize| {
            let is_burn = neighbour.is_some_and(|other| other.0 == leg);
            (!is_burn).then(|| mission.body(body).name())
        };
        let from = end(shapes[..index].last(), leg);
        let to = end(shapes.get(index + 1), leg + 1);
        if from.or(to).is_some() {
            let words = [from, to].map(|end| end.unwrap_or("burn")).join(" to ");
            let mark = figure.mark(point(orbit), Glyph::Disc(4.0), ink::BLACK);
            mark.captioned("", &words);
        }
    }
    let around =
        |[x, y]: [f64; 2]| [-1.0, 1.0].map(|sign| [x + sign * MARGIN[0], y + sign * MARGIN[1]]);
    figure.frame(points().flat_map(around));
}
