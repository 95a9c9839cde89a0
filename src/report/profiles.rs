//! Distance, speed and energy about the Sun against time.

use super::solar_system::marked_burns;
use super::thrust;
use crate::analysis::{Scene, energy_km2_s2, escape_speed_km_s};
use crate::astro::{AU_KM, State};
use crate::plot::{Axis, Figure, Glyph, Style, ink};

pub(super) fn distance(scene: &Scene) -> Figure {
    let distance_au = |state: &State| state.r().norm() / AU_KM;
    profile(scene, "Distance from the Sun", "Distance, AU", distance_au)
}

pub(crate) fn speed(scene: &Scene) -> Figure {
    let speed_km_s = |state: &State| state.v().norm();
    let mut figure = profile(scene, "Speed about the Sun", "Speed, km/s", speed_km_s);
    let name = "Speed that escapes the Sun";
    let escape = along(scene, escape_speed_km_s);
    figure.add(name, ink::VERMILION, Style::Dashed, escape);
    figure
}

pub(crate) fn energy(scene: &Scene) -> Figure {
    let mut figure = profile(
        scene,
        "Energy about the Sun",
        "Energy, km²/s²",
        energy_km2_s2,
    );
    let name = "Energy that escapes the Sun";
    figure.add(name, ink::VERMILION, Style::Dashed, along(scene, |_| 0.0));
    figure
}

fn along(scene: &Scene, value: fn(&State) -> f64) -> impl Iterator<Item = [f64; 2]> {
    (scene.path.samples()).map(move |(tdb_s, state)| [*tdb_s, value(state)])
}

/// The encounters and burns are marked at the value just after them.
fn profile(scene: &Scene, title: &str, label: &str, value: fn(&State) -> f64) -> Figure {
    let mut figure = Figure::against_time(title, Axis::linear(label));
    figure.add(title, ink::BLUE, Style::Line, along(scene, value));
    let place = |tdb_s, state: &State| [tdb_s, value(state)];
    thrust::add_arcs(&mut figure, scene, f64::INFINITY, place);
    let at = |tdb_s| Some(place(tdb_s, &scene.path.state_at(tdb_s)?));
    for at in marked_burns(&scene.design.itinerary).filter_map(|burn| at(burn.tdb_s)) {
        figure.mark(at, Glyph::Burn, ink::VERMILION).named("burn");
    }
    for met in &scene.design.itinerary.encounters {
        if let Some(at) = at(met.tdb_s) {
            let mark = figure.mark(at, Glyph::Disc(4.0), ink::of_body(&met.body));
            mark.captioned(met.body.name(), "");
        }
    }
    figure
}
