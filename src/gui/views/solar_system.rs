//! What the 2D and 3D views both do over the solar system: pick a date, and invite a first run.

use egui::{Align2, Area, Order, Ui};

use super::view::run_button;
use crate::analysis::MapAxes;
use crate::gui::plot::Drawn;
use crate::gui::state::Workspace;
use crate::gui::theme;
use crate::gui::widgets::complaint;
use crate::itinerary::Sample;
use crate::report::solar_system::Camera;
use crate::report::text;

/// The path is under the pointer within so many points of the screen.
const HOVER_POINTS: f32 = 8.0;

/// Tells the date of the path under the pointer; a click sets the clock to it.
pub(super) fn pick_date(drawn: &Drawn, workspace: &mut Workspace, camera: &Camera, axes: &MapAxes) {
    let Some((scene, pointer)) = workspace.scene.as_ref().zip(drawn.response.hover_pos()) else {
        return;
    };
    let lens = drawn.lens_at(pointer);
    let on_screen = |(tdb_s, state): &Sample| {
        lens.screen(camera.project(axes.of(*tdb_s, state.r(), &scene.ephemeris)))
    };
    let pieces = scene
        .path
        .segments
        .iter()
        .flat_map(|segment| segment.windows(2))
        .map(|pair| {
            let [from, to] = [0, 1].map(|end| on_screen(&pair[end]));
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
        drawn.response.clone().on_hover_text_at_pointer(format!(
            "{}\nClick to set the clock.",
            text::date_about(scene.design.itinerary.centre, tdb_s)
        ));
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
            if workspace.studies.phase_free_tour().is_some() {
                ui.weak("A phase-free tour has no path to draw. Make it dated, and run it again.");
                return;
            }
            ui.weak(match workspace.document.mission.tour {
                Some(_) => "The search chooses the flybys of the moons, and their dates.",
                None => "The search tries the launch dates and leg times that the panel allows.",
            });
            ui.add_space(4.0);
            run_button(ui, workspace);
        });
    });
}
