//! The Pareto front as it grows, beside the trajectory of the point that is picked.

use egui::Ui;

use super::map::MapView;
use super::view::{View, is_narrow, run_button};
use crate::analysis::Design;
use crate::gui::plot::{Drawn, PlotArea};
use crate::gui::state::Workspace;
use crate::gui::tabs::ViewKind;
use crate::gui::widgets::empty_state;
use crate::itinerary::Itinerary;
use crate::mission::{Criterion, Mission};
use crate::plot::{Glyph, ink};
use crate::report::{front, text};
use crate::search::Choice;

/// A point is under the pointer within so many points of the screen.
const HOVER_POINTS: f32 = 14.0;

#[derive(Default)]
pub(super) struct ParetoView {
    plot: PlotArea,
    map: MapView,
}

impl View for ParetoView {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let (outcome, design) = (
            workspace.studies.outcome.clone(),
            workspace.studies.design.clone(),
        );
        let growing = (workspace.studies.progress.as_ref()).map(|progress| progress.front.clone());
        let (mission, front) = match (&outcome, &design, &growing) {
            (Some(outcome), ..) => (&outcome.mission, &outcome.front[..]),
            (None, Some(design), Some(front)) => (&*design.mission, &front[..]),
            _ => return advise(ui, workspace),
        };
        let objectives = &mission.pareto.objectives;
        let Some(mut figure) = front::figure(objectives, front).filter(|_| !front.is_empty())
        else {
            return advise(ui, workspace);
        };
        if let Some(design) = &design {
            let at = front::place(objectives, &design.itinerary);
            let mark = figure.mark(at, Glyph::Encounter, ink::VERMILION);
            mark.captioned("", "on show");
        }
        ui.columns(if is_narrow(ui) { 1 } else { 2 }, |columns| {
            let drawn = self.plot.show(&mut columns[0], figure, workspace);
            pick(&drawn, mission, front, workspace);
            if let Some(beside) = columns.get_mut(1) {
                self.map.show(beside, workspace);
            }
        });
    }

    fn is_offered(&self, workspace: &Workspace) -> bool {
        workspace.document.mission.pareto.is_wanted()
            || workspace.shown_mission().pareto.is_wanted()
    }
}

/// Tells of the point under the pointer; a click puts its trajectory on show.
fn pick(drawn: &Drawn, mission: &Mission, front: &[Itinerary], workspace: &mut Workspace) {
    let Some(pointer) = drawn
        .response
        .hover_pos()
        .filter(|_| !drawn.response.dragged())
    else {
        return;
    };
    let objectives = &mission.pareto.objectives;
    let distance = |point: &Itinerary| {
        drawn
            .screen(front::place(objectives, point))
            .distance(pointer)
    };
    let near = front.iter().filter(|point| distance(point) < HOVER_POINTS);
    let Some(point) = near.min_by(|a, b| distance(a).total_cmp(&distance(b))) else {
        return;
    };
    let line = |criterion: &Criterion| {
        let value = text::significant(point.measure(*criterion), 5);
        format!("{} {value} {}\n", criterion.label(), criterion.unit())
    };
    let figures: String = objectives.iter().map(line).collect();
    let launch = text::date(point.launch_tdb_s());
    let response = drawn.response.clone();
    let response = response.on_hover_text_at_pointer(format!(
        "{figures}Launch {launch}\nClick to show it in every view."
    ));
    if response.clicked() {
        workspace.studies.design = Some(Design::new(mission, point));
        response.ctx.request_repaint();
    }
}

fn advise(ui: &mut Ui, workspace: &mut Workspace) {
    if !workspace.document.mission.pareto.is_wanted() {
        let advice = "Tick Trace a Pareto front in the Cost panel, and run the mission.";
        return empty_state(ui, "This mission asks for no front", advice, |_| {});
    }
    let title = if workspace.studies.is_running() {
        "Searching…"
    } else {
        "No front yet"
    };
    empty_state(ui, title, ViewKind::Pareto.help(), |ui| {
        run_button(ui, workspace)
    });
}
