//! The views, which show what was found and change nothing of the mission.

mod alternatives;
mod bodies;
mod compare;
mod convergence;
mod fidelities;
mod flyby;
mod forces;
mod itinerary;
mod map;
mod pareto;
mod porkchop;
mod sequences;
mod solar_system;
mod space;
mod speed;
mod thrust;
mod timeline;
mod tisserand;

use std::sync::Arc;

use egui::Ui;

use super::command::Command;
use super::state::Workspace;
use super::tabs::tabs;
use super::text;
use super::widgets::{complaint, empty_state};
use crate::analysis::Scene;
pub(super) use convergence::Convergence;
pub(super) use itinerary::itinerary;
pub(super) use timeline::timeline;

pub(super) trait View {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace);

    /// Whether the time slider belongs under it.
    fn follows_clock(&self) -> bool {
        true
    }

    /// Whether it has a tab. One that few missions need keeps out of the way of the others.
    fn is_offered(&self, _: &Workspace) -> bool {
        true
    }
}

tabs!(ViewKind of View {
    Map(map::Map), "2D", "The path from above the plane of Earth's orbit.";
    Space(space::Space), "3D", "The path from any side. Follow a body and zoom in to its flyby.";
    Pareto(pareto::Pareto), "Pareto", "The trade-off between the objectives. A click on a point shows its trajectory.";
    Thrust(thrust::Thrust), "Thrust", "The electric engine's throttle, the mass and the power against time.";
    Porkchop(porkchop::Porkchop), "Porkchop", "The cost of a direct transfer by its launch and arrival dates. A click takes one.";
    Speed(speed::Speed), "Speed", "Speed and energy about the Sun against time: what each flyby gives.";
    Flyby(flyby::Flyby), "Flyby", "One flyby from close by: its hyperbola, its velocities and its B-plane.";
    Tisserand(tisserand::Tisserand), "Tisserand", "The orbits of the tour, and the curves along which flybys move them.";
    Forces(forces::Forces), "Forces", "The size of each force along the way, and how far a conic would miss.";
    Fidelities(fidelities::Fidelities), "Fidelities", "The same trajectory in the three models, side by side.";
    Compare(compare::Compare), "Compare", "The design against a flown mission or another overlay.";
    Alternatives(alternatives::Alternatives), "Alternatives", "The best trajectories with other launch dates, and the next opportunity.";
    Sequences(sequences::Sequences), "Sequences", "The ranked list of a sequence search.";
    Bodies(bodies::Bodies), "Bodies", "The ranking of a scan, and the asteroids and comets that pass near the design.";
});

/// The design on show. Without one, says what the view would show and how to get it.
fn scene_or_advice(ui: &mut Ui, workspace: &mut Workspace, kind: ViewKind) -> Option<Arc<Scene>> {
    if let Some(failure) = &workspace.scene_failure {
        complaint(ui, format!("The path cannot be drawn: {failure}"));
    } else if workspace.studies.design.is_none() {
        let title = if workspace.studies.is_running() {
            "Searching…"
        } else {
            "No trajectory yet"
        };
        empty_state(ui, title, kind.help(), |ui| run_button(ui, workspace));
    }
    workspace.scene.clone()
}

/// Has its own words, so that it is not taken for the button in the top bar.
fn run_button(ui: &mut Ui, workspace: &mut Workspace) {
    const LABEL: &str = "Find the best trajectory";
    let button = super::widgets::primary_button(ui, Some(super::widgets::Icon::Play), LABEL);
    Command::Run
        .add(ui, workspace, button.min_size(egui::vec2(0.0, 28.0)))
        .accessible_name(LABEL);
}

/// What the worker computed for a view, or else a word on why it is not there.
fn answered<T>(ui: &mut Ui, answer: Option<Result<Arc<T>, String>>) -> Option<Arc<T>> {
    match &answer {
        None => drop(ui.weak("Computing…")),
        Some(Err(failure)) => complaint(ui, text::sentence(failure)),
        Some(Ok(_)) => {}
    }
    answer?.ok()
}

/// The frame of a part of a view that stands beside its main plot.
fn side_frame() -> egui::Frame {
    egui::Frame::new().inner_margin(egui::Margin::symmetric(8, 0))
}
