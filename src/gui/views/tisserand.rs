//! The tour on a Tisserand graph.

use egui::Ui;

use super::view::{View, scene_or_advice};
use crate::analysis::{OrbitShape, Scene};
use crate::astro::{AU_KM, Vec3};
use crate::bodies::Body;
use crate::gui::plot::{Chart, Glyph, Mark, PlotArea};
use crate::gui::state::Workspace;
use crate::gui::tabs::ViewKind;
use crate::gui::theme::ink;
use crate::gui::widgets::note;
use crate::plot::{Axis, Scale, Style};

/// The excess speeds of the faint curves.
const GRID_KM_S: [f64; 6] = [3.0, 6.0, 9.0, 12.0, 15.0, 18.0];
/// Speeds nearer than this share one bold curve.
const SAME_SPEED_KM_S: f64 = 0.15;
/// The least that is shown around the tour: in decades of perihelion, and in km²/s².
const MARGIN: [f64; 2] = [0.08, 45.0];

#[derive(Default)]
pub(super) struct Tisserand {
    plot: PlotArea,
}

impl View for Tisserand {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let Some(scene) = scene_or_advice(ui, workspace, ViewKind::Tisserand) else {
            return;
        };
        note(
            ui,
            "Each dot is an orbit of the tour. A flyby slides it along the planet's curve of one excess speed; only a burn leaves that curve. Faint curves are 3 km/s apart. The curves take the planets' orbits for circles in one plane, so the dots miss them a little.",
        );
        let mut chart = Chart::new(
            "Tisserand graph",
            Axis::new("Perihelion, AU", Scale::Log10),
            Axis::new("Energy, km²/s²", Scale::Linear),
        );
        curves(&mut chart, &scene);
        tour(&mut chart, &scene);
        self.plot.show(ui, chart, workspace);
    }

    fn follows_clock(&self) -> bool {
        false
    }
}

fn point(orbit: OrbitShape) -> [f64; 2] {
    [(orbit.perihelion_km / AU_KM).log10(), orbit.energy_km2_s2]
}

fn curves(chart: &mut Chart, scene: &Scene) {
    let (mut planets, mut speeds) = (Vec::new(), Vec::<(&Body, f64)>::new());
    for met in scene
        .design
        .itinerary
        .encounters
        .iter()
        .filter(|met| met.body.planet().is_some())
    {
        if !planets.contains(&&met.body) {
            planets.push(&met.body);
            for vinf_km_s in GRID_KM_S {
                chart.add(
                    "",
                    ink::FAINT,
                    Style::Thin,
                    OrbitShape::meeting(&met.body, vinf_km_s).map(point),
                );
            }
        }
        for vinf_km_s in [met.vinf_in_km_s, met.vinf_out_km_s]
            .into_iter()
            .flatten()
            .map(|vinf| Vec3::from(vinf).norm())
        {
            if !speeds.iter().any(|&(body, other_km_s)| {
                *body == met.body && (other_km_s - vinf_km_s).abs() < SAME_SPEED_KM_S
            }) {
                speeds.push((&met.body, vinf_km_s));
            }
        }
    }
    for (index, &(body, vinf_km_s)) in speeds.iter().enumerate() {
        // A planet's second curve has its colour, so it gets another stroke.
        let earlier = speeds[..index]
            .iter()
            .filter(|(other, _)| *other == body)
            .count();
        let style = [Style::Line, Style::Dashed][earlier % 2];
        chart.add(
            &format!("{} {vinf_km_s:.1} km/s", body.name()),
            ink::series(
                1 + planets
                    .iter()
                    .position(|planet| *planet == body)
                    .unwrap_or(0),
            ),
            style,
            OrbitShape::meeting(body, vinf_km_s).map(point),
        );
    }
}

fn tour(chart: &mut Chart, scene: &Scene) {
    let (shapes, mission) = (scene.orbit_shapes(), &scene.design.mission);
    let points = || shapes.iter().map(|&(_, orbit)| point(orbit));
    chart.add("", ink::BLACK, Style::Thin, points());
    for (index, &(leg, orbit)) in shapes.iter().enumerate() {
        let is_of_leg =
            |other: Option<&(usize, OrbitShape)>| other.is_some_and(|other| other.0 == leg);
        let (follows_burn, ends_in_burn) = (
            is_of_leg(shapes[..index].last()),
            is_of_leg(shapes.get(index + 1)),
        );
        let from = if follows_burn {
            "burn"
        } else {
            mission.body(leg).name()
        };
        let to = if ends_in_burn {
            "burn"
        } else {
            mission.body(leg + 1).name()
        };
        if !(follows_burn && ends_in_burn) {
            chart.mark(
                Mark::new(point(orbit), Glyph::Disc(4.0), ink::BLACK)
                    .captioned("", format!("{from} to {to}")),
            );
        }
    }
    chart.frame(
        points().flat_map(|[x, y]| {
            [-1.0, 1.0].map(|sign| [x + sign * MARGIN[0], y + sign * MARGIN[1]])
        }),
    );
}
