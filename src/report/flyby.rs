//! One flyby from close by: its hyperbola, its velocity triangles and its B-plane.

use super::text;
use crate::analysis::CloseUp;
use crate::astro::Vec3;
use crate::plot::{Figure, Glyph, Style, circle, ink};

/// The figures are in thousands of km.
const UNIT_KM: f64 = 1000.0;
/// The hyperbola is framed out to this many periapsis radii.
const REACH: f64 = 3.5;

fn length([x, y]: [f64; 2]) -> f64 {
    x.hypot(y)
}

/// `from`, moved by `distance` along `direction`.
fn moved(from: [f64; 2], direction: [f64; 2], distance: f64) -> [f64; 2] {
    [0, 1].map(|side| from[side] + direction[side] * distance / length(direction))
}

fn add_planet(figure: &mut Figure, flyby: &CloseUp) {
    let disc = circle(flyby.body.radius_km() / UNIT_KM);
    figure.add("", ink::of_body(&flyby.body), Style::Filled, disc);
}

fn caption_speed(figure: &mut Figure, at: [f64; 2], title: &str, speed_km_s: f64) {
    let mark = figure.mark(at, Glyph::None, ink::GREY);
    mark.captioned(title, &format!("{speed_km_s:.2} km/s"));
}

/// In the plane of the flyby, with the spacecraft where it is at `now_s`.
pub(crate) fn hyperbola(flyby: &CloseUp, now_s: f64) -> Figure {
    let scaled = |at_km: [f64; 2]| at_km.map(|km| km / UNIT_KM);
    let [radius, periapsis] = scaled([flyby.body.radius_km(), flyby.periapsis_km]);
    let reach = REACH * periapsis.max(radius);
    let mut figure = Figure::with_equal_axes("Flyby", "1000 km", "");
    add_planet(&mut figure, flyby);
    let conic = flyby.hyperbola.iter().map(|&(_, at_km)| scaled(at_km));
    figure.add("", ink::BLUE, Style::Line, conic.clone());
    if !flyby.flown.is_empty() {
        let flown = flyby.flown.iter().map(|&(_, at_km)| scaled(at_km));
        figure.add("Under all forces", ink::BLACK, Style::Dashed, flown);
    }
    let lowest = figure.mark([periapsis, 0.0], Glyph::Disc(3.0), ink::BLUE);
    lowest.named("periapsis");

    let mut framed: Vec<_> = conic.filter(|&at| length(at) < reach).collect();
    if let [entry, .., exit] = framed[..] {
        let (vinf_in, vinf_out) = (flyby.vinf_in_km_s, flyby.vinf_out_km_s);
        let inwards = [moved(entry, vinf_in, -0.45 * reach), entry];
        let outwards = [exit, moved(exit, vinf_out, 0.45 * reach)];
        for (ink, title, vinf, [from, to]) in [
            (ink::VERMILION, "v∞ in", vinf_in, inwards),
            (ink::GREEN, "v∞ out", vinf_out, outwards),
        ] {
            figure.arrow(ink, [from, to], 0.14 * reach);
            let middle = [0, 1].map(|side| from[side].midpoint(to[side]));
            caption_speed(&mut figure, middle, title, length(vinf));
            framed.extend([from, to]);
        }
    }
    let sunward = [flyby.towards_sun[0], flyby.towards_sun[1]];
    let ray = [radius, 0.6 * reach].map(|distance| moved([0.0; 2], sunward, distance));
    figure.add("", ink::SUN, Style::Thin, ray);
    let sun = figure.mark(ray[1], Glyph::Disc(2.5), ink::SUN);
    sun.named("to the Sun");
    if let Some(here_km) = flyby.position_km(now_s) {
        figure.mark(scaled(here_km), Glyph::Spacecraft, ink::BLACK);
    }
    figure.frame(framed.into_iter().chain(circle(radius)));
    figure
}

/// The planet's velocity plus v∞, before and after.
pub(crate) fn triangles(flyby: &CloseUp) -> Figure {
    let mut figure = Figure::with_equal_axes("Velocity triangles", "km/s", "");
    let planet = [flyby.planet_velocity_km_s[0], flyby.planet_velocity_km_s[1]];
    let plus_planet = |[x, y]: [f64; 2]| [planet[0] + x, planet[1] + y];
    let head = 0.06 * (length(planet) + length(flyby.vinf_in_km_s));
    let rim = circle(length(flyby.vinf_in_km_s)).map(plus_planet);
    figure.add("", ink::ORBIT, Style::Thin, rim);
    let sides = [
        (ink::VERMILION, "Before", plus_planet(flyby.vinf_in_km_s)),
        (ink::GREEN, "After", plus_planet(flyby.vinf_out_km_s)),
    ];
    for ((ink, title, tip), speed_km_s) in sides.into_iter().zip(flyby.sun_speeds_km_s()) {
        figure.add("", ink, Style::Dashed, [planet, tip]);
        figure.arrow(ink, [[0.0; 2], tip], head);
        caption_speed(&mut figure, tip, title, speed_km_s);
    }
    figure.arrow(ink::GREY, [[0.0; 2], planet], head);
    let planet_km_s = Vec3::from(flyby.planet_velocity_km_s).norm();
    caption_speed(&mut figure, planet, flyby.body.name(), planet_km_s);
    figure
}

/// With R downwards, as navigators draw it.
pub(crate) fn b_plane(flyby: &CloseUp) -> Figure {
    let mut figure = Figure::with_equal_axes("B-plane", "B·T, 1000 km", "−B·R");
    let aim = [flyby.b_t_km / UNIT_KM, -flyby.b_r_km / UNIT_KM];
    let capture = flyby.capture_radius_km / UNIT_KM;
    add_planet(&mut figure, flyby);
    figure.add("", ink::VERMILION, Style::Dashed, circle(capture));
    figure.add("", ink::BLUE, Style::Line, [[0.0; 2], aim]);
    let [t, r] = [flyby.b_t_km, flyby.b_r_km].map(text::grouped);
    let mark = figure.mark(aim, Glyph::Spacecraft, ink::BLUE);
    mark.captioned("Aim point", &format!("B·T {t} km\nB·R {r} km"));
    let rim = figure.mark([0.0, -capture.copysign(aim[1])], Glyph::None, ink::GREY);
    rim.captioned("", "inside this, it hits");
    figure.frame(circle(1.1 * length(aim).max(capture)));
    figure
}
