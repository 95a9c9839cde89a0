//! The Sun, the planets, the design and the overlays, as the 2D and 3D views both draw them.

use egui::{Align2, Area, Order, Ui};

use crate::analysis::Scene;
use crate::astro::time::Epoch;
use crate::astro::{AU_KM, Vec3};
use crate::bodies::Body;
use crate::gui::plot::{Chart, Drawn, Glyph, Mark};
use crate::gui::state::Workspace;
use crate::gui::text;
use crate::gui::theme::{self, body_ink, ink};
use crate::gui::widgets::complaint;
use crate::itinerary::{BurnKind, Itinerary};
use crate::plot::Style;
use crate::report::thrust::{thrust_arcs, thrust_arrows_km};

/// An orbit smaller than this many points is left out with its planet.
const LEAST_ORBIT_POINTS: f64 = 9.0;
/// Nearer the Sun, a name could be taken for a neighbour's.
const LEAST_NAMED_ORBIT_POINTS: f64 = 36.0;
/// Beyond this size an orbit's corners would show, and it would miss its own planet.
const LARGEST_ORBIT_POINTS: f64 = 30_000.0;
const HOVER_POINTS: f32 = 8.0;

/// A parallel projection from heliocentric km to a chart in AU.
#[derive(Clone, Copy)]
pub(super) struct Camera {
    pub(super) origin_km: Vec3,
    pub(super) right: Vec3,
    pub(super) up: Vec3,
}

impl Camera {
    pub(super) fn from_above() -> Self {
        Self {
            origin_km: Vec3::zeros(),
            right: Vec3::x(),
            up: Vec3::y(),
        }
    }

    pub(super) fn project(&self, r_km: impl Into<Vec3>) -> [f64; 2] {
        let offset_au = (r_km.into() - self.origin_km) / AU_KM;
        [offset_au.dot(&self.right), offset_au.dot(&self.up)]
    }
}

pub(super) fn position_km(workspace: &Workspace, body: &Body, tdb_s: f64) -> Option<Vec3> {
    let of_design = workspace.scene.as_ref().map(|scene| &scene.ephemeris);
    let state = of_design
        .unwrap_or(&workspace.options.ephemeris)
        .state(body, Epoch::from_tdb_s(tdb_s));
    state.ok().map(|state| state.r())
}

/// What a view shows until it is zoomed: the Sun with the design, or else the overlays,
/// or else the orbits of the mission's bodies.
pub(super) fn subject_km(workspace: &Workspace) -> Vec<Vec3> {
    let mut points: Vec<Vec3> = workspace
        .scene
        .iter()
        .flat_map(|scene| std::iter::once(&scene.path).chain(&scene.companion))
        .flat_map(|path| path.samples())
        .map(|(_, state)| state.r())
        .collect();
    if points.is_empty() {
        points.extend(
            workspace
                .overlays
                .iter()
                .flat_map(|overlay| overlay.outline.iter().map(|&r_km| Vec3::from(r_km))),
        );
    }
    if points.is_empty() {
        let visited = workspace.orbits.iter().filter(|orbit| {
            workspace
                .shown_mission()
                .bodies()
                .any(|body| *body == orbit.body)
        });
        points.extend(visited.flat_map(|orbit| &orbit.points_km));
    }
    for scene in workspace.scene.iter() {
        let arrows = thrust_arrows_km(&scene.design.itinerary, |tdb_s| scene.path.state_at(tdb_s));
        points.extend(arrows.into_iter().flatten());
    }
    points.push(Vec3::zeros());
    points
}

/// `point_au` is the length of one point of the screen.
pub(super) fn draw(chart: &mut Chart, workspace: &Workspace, camera: &Camera, point_au: f64) {
    let now_s = workspace.now_s();
    chart.mark(Mark::new(
        camera.project(Vec3::zeros()),
        Glyph::Sun,
        ink::SUN,
    ));
    planets(chart, workspace, camera, point_au);
    if let Some(scene) = &workspace.scene {
        let name = if workspace.overlays.iter().len() > 0 {
            "Design"
        } else {
            ""
        };
        let samples = scene
            .path
            .samples()
            .map(|(tdb_s, state)| (*tdb_s, state.r()));
        let here = scene.path.state_at(now_s).map(|state| state.r());
        path(chart, camera, name, samples, now_s, here);
        thrust(chart, scene, camera, now_s);
        events(chart, &scene.design.itinerary, 0, camera);
        if let (Some(path), Some(flight)) = (&scene.companion, &scene.design.itinerary.companion) {
            chart.add(
                "Companion",
                ink::PURPLE,
                Style::Dashed,
                path.samples().map(|(_, state)| camera.project(state.r_km)),
            );
            events(chart, flight, 1, camera);
        }
    }
    for overlay in workspace.overlays.iter() {
        chart.add(
            &overlay.name,
            overlay.ink,
            Style::Dashed,
            overlay.outline.iter().map(|&r_km| camera.project(r_km)),
        );
        if let Some(state) = overlay.path.state_at(now_s) {
            chart.mark(Mark::new(
                camera.project(state.r_km),
                Glyph::Spacecraft,
                overlay.ink,
            ));
        }
    }
    if let Some(state) = workspace
        .scene
        .as_ref()
        .and_then(|scene| scene.path.state_at(now_s))
        .filter(|_| workspace.clock.is_set())
    {
        chart.mark(Mark::new(
            camera.project(state.r_km),
            Glyph::Spacecraft,
            ink::BLACK,
        ));
    }
}

fn planets(chart: &mut Chart, workspace: &Workspace, camera: &Camera, point_au: f64) {
    let now_s = workspace.now_s();
    for orbit in workspace.orbits.iter() {
        let body = &orbit.body;
        let size_points = body.semi_major_axis_km() / AU_KM / point_au;
        if size_points < LEAST_ORBIT_POINTS {
            continue;
        }
        if size_points < LARGEST_ORBIT_POINTS {
            chart.add(
                "",
                ink::ORBIT,
                Style::Thin,
                orbit.points_km.iter().map(|&r_km| camera.project(r_km)),
            );
        }
        let encounters = workspace
            .scene
            .iter()
            .flat_map(|scene| &scene.design.itinerary.encounters);
        let is_being_met = encounters
            .into_iter()
            .any(|met| met.body == *body && (met.tdb_s - now_s).abs() < 1.0);
        if let Some(r_km) = position_km(workspace, body, now_s).filter(|_| !is_being_met) {
            let radius = if body.radius_km() > 20_000.0 {
                4.5
            } else {
                3.2
            };
            let name = if size_points < LEAST_NAMED_ORBIT_POINTS {
                ""
            } else {
                body.name()
            };
            chart.mark(
                Mark::new(camera.project(r_km), Glyph::Disc(radius), body_ink(body)).named(name),
            );
        }
    }
}

/// Bold as far as it has been flown by `now_s`, where it is at `here_km`, and pale beyond.
pub(super) fn path(
    chart: &mut Chart,
    camera: &Camera,
    name: &str,
    samples: impl Iterator<Item = (f64, Vec3)>,
    now_s: f64,
    here_km: Option<Vec3>,
) {
    let (flown, ahead): (Vec<_>, Vec<_>) = samples.partition(|&(tdb_s, _)| tdb_s <= now_s);
    let ahead = here_km
        .into_iter()
        .chain(ahead.into_iter().map(|(_, r_km)| r_km));
    chart.add(
        "",
        ink::AHEAD,
        Style::Line,
        ahead.map(|r_km| camera.project(r_km)),
    );
    let flown = flown.into_iter().map(|(_, r_km)| r_km).chain(here_km);
    chart.add(
        name,
        ink::BLUE,
        Style::Line,
        flown.map(|r_km| camera.project(r_km)),
    );
}

/// The arcs on which the engine has run by `now_s`, with arrows along its thrust.
fn thrust(chart: &mut Chart, scene: &Scene, camera: &Camera, now_s: f64) {
    let (itinerary, state_at) = (&scene.design.itinerary, |tdb_s| {
        scene.path.state_at(tdb_s).filter(|_| tdb_s <= now_s)
    });
    for arc in thrust_arcs(itinerary, state_at) {
        let points = arc.iter().map(|(_, state)| camera.project(state.r_km));
        chart.add("", ink::VERMILION, Style::Line, points);
    }
    for arrow in thrust_arrows_km(itinerary, state_at) {
        chart.add(
            "",
            ink::VERMILION,
            Style::Thin,
            arrow.map(|r_km| camera.project(r_km)),
        );
    }
}

/// The encounters from number `first` on, and the burns.
fn events(chart: &mut Chart, itinerary: &Itinerary, first: usize, camera: &Camera) {
    for met in itinerary.encounters.iter().skip(first) {
        let mark = Mark::new(
            camera.project(met.body_state.r_km),
            Glyph::Encounter,
            body_ink(&met.body),
        );
        chart.mark(mark.captioned(met.body.name(), text::date(met.tdb_s)));
    }
    for burn in itinerary
        .burns
        .iter()
        .filter(|burn| burn.kind.is_in_deep_space() && burn.dv_km_s >= 0.001)
        .filter(|burn| burn.kind != BurnKind::Thrust)
    {
        let mark = Mark::new(camera.project(burn.r_km), Glyph::Burn, ink::VERMILION);
        chart.mark(mark.captioned("", format!("burn {:.0} m/s", 1000.0 * burn.dv_km_s)));
    }
}

/// Tells the date of the path under the pointer; a click sets the clock to it.
pub(super) fn pick_date(drawn: &Drawn, workspace: &mut Workspace, camera: &Camera) {
    let Some((scene, pointer)) = workspace.scene.as_ref().zip(drawn.response.hover_pos()) else {
        return;
    };
    let pieces = scene
        .path
        .segments
        .iter()
        .flat_map(|segment| segment.windows(2))
        .map(|pair| {
            let [from, to] = [0, 1].map(|end| drawn.screen(camera.project(pair[end].1.r_km)));
            let share =
                ((pointer - from).dot(to - from) / from.distance_sq(to).max(1e-6)).clamp(0.0, 1.0);
            (
                pair[0].0 + f64::from(share) * (pair[1].0 - pair[0].0),
                from.lerp(to, share).distance(pointer),
            )
        });
    let nearest = pieces
        .filter(|(_, distance)| *distance < HOVER_POINTS)
        .min_by(|a, b| a.1.total_cmp(&b.1));
    if let Some((tdb_s, _)) = nearest.filter(|_| !drawn.response.dragged()) {
        drawn
            .response
            .clone()
            .on_hover_text_at_pointer(format!("{}\nClick to set the clock.", text::date(tdb_s)));
        if drawn.response.clicked() {
            workspace.clock.set(tdb_s);
        }
    }
}

/// A card over the empty solar system, which says what to do first.
pub(super) fn invite(ui: &Ui, drawn: &Drawn, workspace: &mut Workspace) {
    let is_empty = workspace.studies.design.is_none()
        && !workspace.studies.is_running()
        && workspace.overlays.iter().len() == 0;
    if !is_empty && workspace.scene_failure.is_none() {
        return;
    }
    let corner = drawn.frame().left_top() + egui::vec2(12.0, 12.0);
    let area = Area::new(ui.make_persistent_id("invitation"))
        .order(Order::Middle)
        .pivot(Align2::LEFT_TOP)
        .fixed_pos(corner);
    area.fade_in(false).show(ui.ctx(), |ui| {
        theme::card(ui).inner_margin(12).show(ui, |ui| {
            ui.set_width(200.0);
            if let Some(failure) = &workspace.scene_failure {
                return complaint(ui, format!("The path cannot be drawn: {failure}"));
            }
            ui.label(theme::bold(text::route(&workspace.document.mission)));
            ui.weak("The search tries the launch dates and leg times that the panel allows.");
            ui.add_space(4.0);
            crate::gui::views::view::run_button(ui, workspace);
        });
    });
}
