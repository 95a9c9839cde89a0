//! Distance, speed and energy about the centre against time.

use super::solar_system::{is_crowded, marked_burns};
use super::{scale, thrust};
use crate::analysis::{Scene, energy_about_km2_s2, escape_speed_km_s};
use crate::astro::State;
use crate::plot::{Axis, Figure, Glyph, Style, ink};

pub(super) fn distance(scene: &Scene) -> Figure {
    let centre = scene.design.itinerary.centre;
    let distance = |state: &State| state.r().norm() / scale::unit_km(centre);
    profile(
        scene,
        &format!("Distance from {centre}"),
        &scale::label("Distance", centre),
        &distance,
    )
}

pub(crate) fn speed(scene: &Scene) -> Figure {
    let (centre, speed_km_s) = (scene.design.itinerary.centre, |state: &State| {
        state.v().norm()
    });
    let mut figure = profile(
        scene,
        &format!("Speed about {centre}"),
        "Speed, km/s",
        &speed_km_s,
    );
    let escape = |state: &State| escape_speed_km_s(state, centre.mu_km3_s2());
    let name = format!("Speed that escapes {centre}");
    figure.add(&name, ink::VERMILION, Style::Dashed, along(scene, &escape));
    figure
}

pub(crate) fn energy(scene: &Scene) -> Figure {
    let centre = scene.design.itinerary.centre;
    let energy = |state: &State| energy_about_km2_s2(state, centre.mu_km3_s2());
    let mut figure = profile(
        scene,
        &format!("Energy about {centre}"),
        "Energy, km²/s²",
        &energy,
    );
    let name = format!("Energy that escapes {centre}");
    figure.add(&name, ink::VERMILION, Style::Dashed, along(scene, &|_| 0.0));
    figure
}

fn along(scene: &Scene, value: &dyn Fn(&State) -> f64) -> impl Iterator<Item = [f64; 2]> {
    (scene.path.samples()).map(move |(tdb_s, state)| [*tdb_s, value(state)])
}

/// The encounters and burns are marked at the value just after them.
fn profile(scene: &Scene, title: &str, label: &str, value: &dyn Fn(&State) -> f64) -> Figure {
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
            match is_crowded(&scene.design.itinerary) {
                true => mark.named(met.body.name()),
                false => mark.captioned(met.body.name(), ""),
            }
        }
    }
    figure
}
